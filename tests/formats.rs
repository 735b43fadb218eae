//! Reading and writing matrices as people have them.

mod common;

use common::*;
use isotrope::{Error, Format, Matrix, Ring, parse};

fn refusal(text: &str) -> String {
    parse(text.as_bytes(), None).map(|parsed| parsed.matrix.to_string()).unwrap_err().to_string()
}

#[test]
fn every_way_to_write_a_matrix_gives_the_same_one() {
    let expected = Matrix::from_rows([[1, -20, 3], [4, 5, 600]]).unwrap();
    for text in [
        "[[1 -20 3]\n[4 5 600]]",
        "[[1 -20 3 ]\r\n[4 5 600 ]\r\n]\r\n",
        "%7 = [1, -20, 3; 4, 5, 6*10^2]",
        "[[1, -20, 3], [4, 5, 600],]",
        r#"[["1","-20","3"],[4,5,"600"]]"#,
        r#"{"basis": [["1","-20","3"],[4,5,6e2]], "rank": 2}"#,
        "Out[3]= {{1, -20, 3}, {4, 5, 6*^2}} (* a comment *)",
        "[  1 -20   3]\n[  4   5 600]",
        "[  1|-20   3]\n[---+-------]\n[  4|  5 600]",
        "matrix(ZZ, 2, 3, [1, -20, 3, 4, 5, 600])",
        "B := Matrix(Integers(), 2, 3, [1, -20, 3,\n 4, 5, 6\\\n00]); // Magma",
        "Basis:\n( 1 -20   3)\n( 4   5 600)",
        "array([[  1, -20,   3],\n       [  4,   5, 600]], dtype=object)",
        "[[  1. -20.   3.]\n [  4.   5. 600.]]",
        "Matrix([\n[1, -20, 3],\n[4, 5, 600]])",
        "[[np.int64(1), Fraction(-40, 2), 3], [4, 5, 1200/2]]",
        "# saved by NumPy\n1.000000000000000000e+00 -2.000000000000000000e+01 3\n4 5 6.0e+02",
        "My lattice, run 7\n\na,b,c\n1,−20,3\n,,\n4,5,600,\n",
        "sep=;\n\"1\";\"-20\";3,0\n4;5;600",
        ",0,1,2\n0,1,-20,3\n1,4,5,600",
        "\u{feff}1\t-20\t3\r4\t5\t600",
        "```text\n1,-20,3\n4,5,600\n```",
        "2 3\n1 -20 3\n4 5 +600 # the last row",
        "Test basis [draft]\n[[1 -20 3] [4 5 600]]",
    ] {
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{}", text.trim_start_matches('\u{feff}'))
                .encode_utf16()
                .flat_map(bytes)
                .collect::<Vec<u8>>()
        };
        for bytes in [
            text.as_bytes().to_vec(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
        ] {
            assert_eq!(
                parse(&bytes, None).unwrap_or_else(|error| panic!("{text}: {error}")).matrix,
                expected,
                "{text}"
            );
        }
    }
    let header = b"\x93NUMPY\x01\x00\x3a\x00{'descr': '<i2', 'fortran_order': True, 'shape': (2, 3), }";
    let npy: Vec<u8> = header
        .iter()
        .copied()
        .chain([1i16, 4, -20, 5, 3, 600].into_iter().flat_map(i16::to_le_bytes))
        .collect();
    assert_eq!(parse(&npy, None).unwrap().matrix, expected);
}

#[test]
fn decimals_are_exact() {
    assert_eq!(
        matrix("[[0.25 1e30 -.1e-2 2^-3 -2^2]]").to_string(),
        "[[1/4 1000000000000000000000000000000 -1/1000 1/8 -4]]"
    );
}

#[test]
fn a_polynomial_is_its_gram_matrix() {
    for text in [
        "4*x^2 - 14*x*y + 3*y^2",
        "Q(x, y) := 3y² − 14 x y + 4x²;",
        "A form\n4*a2**2\n - 14*a2*a10 == -3*a10^2",
        "(2*x - 3*y)^2 - 2*y*(x + 3*y) = 0",
    ] {
        assert_eq!(matrix(text), matrix("[[4 -7] [-7 3]]"), "{text}");
    }
    let parsed = parse(b"w^2 + x*z + 0*y^2", None).unwrap();
    assert!(parsed.is_gram && parsed.variables == ["x", "y", "z", "w"]);
    assert_eq!(parsed.write_alike(&parsed.matrix), "x*z + w^2 + 0*y^2");
}

#[test]
fn what_is_written_reads_back() {
    let mut random = Random(0);
    let plain = ["[]", "[[5]]", "[[1 -2/3]]", "[[1] [2]]", "[[1/2 -3] [-3 0]]", "[[0 0] [0 0]]"].map(matrix);
    let over_rings: Vec<Matrix> = Ring::ALL
        .iter()
        .flat_map(|&ring| {
            [1, 9].map(|radius| random.matrix(3, 2 * ring.degree(), radius).over(ring).unwrap())
        })
        .collect();
    for (original, &format) in plain
        .iter()
        .chain(&over_rings)
        .flat_map(|original| Format::ALL.iter().map(move |format| (original, format)))
    {
        for text in [original.to_text(format), original.to_line(format)] {
            assert_eq!(
                &parse(text.as_bytes(), original.ring())
                    .unwrap_or_else(|error| panic!("{text}: {error}"))
                    .matrix,
                original,
                "{text}"
            );
        }
    }
    for &format in Format::ALL {
        assert_eq!(parse(plain[4].to_text(format).as_bytes(), None).unwrap().format, format);
    }
}

#[test]
fn doubtful_input_is_refused_with_its_cause_and_place() {
    for (text, expected) in [
        ("[[1 2]\n[3]]", "line 2, column 1: row 2 has 1 entries"),
        ("[[1 2]\n[3 4", "line 2, column 1: this bracket is never closed"),
        ("[[1 2]\n[3 4]", "line 1, column 1: this bracket is never closed"),
        ("[[1 2 ... 9]]", "line 1, column 7: `...`"),
        ("[[1 2]\n ...\n [3 4]]", "line 2, column 2: `...`"),
        ("[[1 2x]]", "line 1, column 6: `x` is not a number"),
        ("[[1/0]]", "division by zero"),
        ("[[1,,2]]", "line 1, column 5: an entry is missing"),
        ("[[1,234 5,678]]", "unexpected `5`"),
        ("[[1 2]] [[3 4]]", "a second matrix"),
        ("-[[1 2]]", "unexpected `-` before"),
        ("2*[1,2;3,4]", "unexpected `2*` before"),
        ("[1,2;3,4]~", "unexpected `~` after"),
        ("[1 2;3 4]'", "unexpected `'` after"),
        ("SymmetricMatrix([1,2,3])", "unexpected `SymmetricMatrix`"),
        ("matrix(ZZ, 2, [1,2,3,4,5,6])", "state both sizes"),
        ("[[[1,2]]]", "name the ring"),
        ("1,2\n3,,4", "line 2, column 3: an entry is missing"),
        ("l,2\n3,4", "line 1, column 1: `l` is not a number"),
        ("nan,nan\n3,4", "`nan` is not a number"),
        ("1,#N/A\n3,#N/A", "spreadsheet's error"),
        ("1;1.234\n3;4", "line 1, column 3: `1.234` could be a decimal"),
        ("1,\"1,234\"\n3,4", "thousands"),
        ("1,1.23457E+17\n3,4", "lost digits"),
        ("1.234567890123456768e+18 1", "lost digits"),
        ("0,1,2\n1,0,0\n0,1,0\n0,0,1", "header of column numbers"),
        ("1\u{a0}234 5", "no-break space"),
        ("1,(2)\n3,4", "negative number"),
        ("1,5\t1.250\n3\t4", "thousands"),
        ("1,2;3,4", "in brackets"),
        ("[[0.(3)]]", "unexpected `(3)`"),
        ("x^2 + xy + y^2", "line 1, column 7: the term in `xy` has degree 1"),
        ("Q =0^2 ", "no variable"),
        ("x^3 + y^2", "degree above 2"),
        ("x^2 + y^2 = 5", "constant term"),
        (" \n# nothing\n", "no matrix"),
        (r#"{"basis": [[1]], "version": 2}"#, "later release"),
    ] {
        assert!(refusal(text).contains(expected), "{text}: {}", refusal(text));
    }
}

#[test]
fn input_past_a_limit_is_refused_before_it_is_expanded() {
    let nested = |open: &str, close: &str| format!("[[{}1{}]]", open.repeat(100_000), close.repeat(100_000));
    let denominators = format!("[[{}]]", (2..200_000).map(|d| format!("1/{d} ")).collect::<String>());
    for text in [
        "[[1e999999999999]]".into(),
        "[[9^9^9]]".into(),
        "[[(10^999999)^999999]]".into(),
        nested("(", ")"),
        nested("[", "]"),
        nested("-", ""),
        "[1]".repeat(9000),
        format!("[[{}]]", "7".repeat(10_000_001)),
        "matrix(99999999999, 99999999999, [])".into(),
        denominators,
    ] {
        assert!(
            matches!(parse(text.as_bytes(), None), Err(Error::Limit(_))),
            "{}",
            &text[..text.len().min(40)]
        );
    }
}

/// Whatever is accepted must survive being written and read again.
#[test]
fn mutated_input_never_panics() {
    let seeds = [
        "[[1 2]\n[3 4]]",
        "[1,2;3,4]",
        "{{1/2, 2^3}, {.5, 1e2}}",
        "a;b\n\"1\";2,5\n3;4",
        ",0\n0,1",
        "Q = x^2 - 3*(x+y)*y = 0;",
        "Matrix(ZZ, 1, 2, [1\\\n2, 3])",
        r#"{"gram":[[["1",0]]],"ring":"gaussian"}"#,
        "[[(1+i+j+k)/2 [1,0,0,1]]]",
        "(1 2)\n(3 4) /* c */",
    ];
    let pieces: Vec<&str> = "[ ] { } ( ) , ; \" ' - + / * ^ . = : | \\ # % e E 0 9 x i w − ² é … \n \t \r \u{a0} \\\n Out[ Fraction(".split(' ').chain([" "]).collect();
    let (mut random, rounds) =
        (Random(0), std::env::var("FUZZ_ROUNDS").map_or(60_000, |rounds| rounds.parse().unwrap()));
    for _ in 0..rounds {
        let mut chars: Vec<String> = seeds[random.below(seeds.len())].chars().map(String::from).collect();
        for _ in 0..=random.below(4) {
            let (at, piece) = (random.below(chars.len()), pieces[random.below(pieces.len())]);
            match random.below(7) {
                0..3 => chars.insert(at, piece.into()),
                3..5 => chars[at] = piece.into(),
                5 => chars[at].clear(),
                _ => chars.truncate(at + 1),
            }
        }
        let (text, ring) = (chars.concat(), [None, None, Some(Ring::Hurwitz)][random.below(3)]);
        let outcome =
            std::panic::catch_unwind(|| parse(text.as_bytes(), ring)).unwrap_or_else(|_| panic!("{text:?}"));
        if let Ok(parsed) = outcome {
            let again = parse(parsed.write_alike(&parsed.matrix).as_bytes(), parsed.matrix.ring());
            assert!(again.is_ok_and(|again| again.matrix == parsed.matrix), "{text:?}");
        }
    }
}

#[test]
fn a_title_stays_text_in_a_plot() {
    let svg = isotrope::plot_profiles("<script>&\u{0}", &[], &[]);
    assert!(svg.contains("&lt;script&gt;&amp;</text>") && !svg.contains("<script>"));
}
