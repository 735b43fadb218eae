//! Zeros, isotropic subspaces, equivalence, and simpler shapes over Q.

mod common;

use common::*;
use isotrope::{
    Error, Family, Matrix, Obstruction, Options, equivalent, isotropic_subspace, local_invariants, solve,
};
use std::time::Duration;

/// Primes whose product is far out of the sieve's reach.
const P: &str = "(2^521-1)";
const Q: &str = "(2^607-1)";

fn has_small_zero(gram: &Matrix, radius: i64) -> bool {
    let (n, width) = (gram.rows(), 2 * radius + 1);
    let entries: Vec<i64> = gram.to_rows().iter().flatten().map(|x| x.to_i64().unwrap()).collect();
    (0..width.pow(n as u32) / 2).any(|code| {
        let x: Vec<i64> = (0..n).map(|i| code / width.pow(i as u32) % width - radius).collect();
        (0..n * n).map(|t| entries[t] * x[t / n] * x[t % n]).sum::<i64>() == 0
    })
}

/// Returns whether the form is solvable, once the zero or the obstruction has been verified.
fn decided(gram: &Matrix) -> bool {
    let solution = solve(gram, &Options::new()).unwrap();
    assert!(solution.vector.iter().all(|zero| value(gram, zero) == 0));
    assert_checked(gram, solution.clone());
    solution.solvable
}

fn index(gram: &Matrix) -> usize {
    let solution = isotropic_subspace(gram, &Options::new()).unwrap();
    let subspace = rows(solution.subspace.as_ref().unwrap());
    assert!(in_basis(&rows(gram), &subspace).iter().flatten().all(|x| *x == 0));
    assert_lll(&times(&subspace, &transposed(&subspace)), subspace.len(), "99/100", "51/100");
    assert_checked(gram, solution);
    subspace.len()
}

#[test]
fn decisions_agree_with_brute_force_and_with_the_invariants() {
    let mut random = Random(0);
    for _ in 0..1500 {
        let gram = random.form(7);
        let expected = local_invariants(&gram, &Options::new()).unwrap().isotropy_index;
        assert_eq!((decided(&gram), index(&gram)), (expected > 0, expected), "{gram}");
        assert!(expected > 0 || gram.rows() > 4 || !has_small_zero(&gram, 4), "{gram}");
        assert_checked(&gram, isotrope::diagonalize(&gram, &Options::new()).unwrap());
        assert_checked(&gram, isotrope::minimize(&gram, &Options::new()).unwrap());
        assert_checked(
            &gram,
            isotrope::represent(&gram, &number(&format!("{}/4", random.within(30))), &Options::new())
                .unwrap(),
        );
    }
}

/// By Holzer's theorem a solvable conic with coefficients this small has a zero in the box.
#[test]
fn diagonal_conics_are_solvable_exactly_when_a_search_succeeds() {
    for (a, b, c) in (1..12).flat_map(|a| (a..12).flat_map(move |b| (1..12).map(move |c| (a, b, -c)))) {
        let gram = diagonal(&[a, b, c]);
        assert_eq!(decided(&gram), has_small_zero(&gram, 11), "{gram}");
    }
}

#[test]
fn high_prime_powers_change_no_decision() {
    let mut random = Random(1);
    for round in 0..200 {
        let (n, prime) = (3 + round % 4, [2, 2, 3, 7][random.below(4)]);
        let terms: Vec<(i64, usize)> = (0..n).map(|_| (2 * random.within(5) + 1, random.below(40))).collect();
        let form = |modulus: usize| {
            diagonal(
                &terms
                    .iter()
                    .map(|(unit, power)| format!("{unit}*{prime}^{}", power % modulus))
                    .collect::<Vec<_>>(),
            )
        };
        let gram = mixing(n, 20, &mut random).gram_under(&form(40)).unwrap();
        assert_eq!((decided(&gram), index(&gram)), (decided(&form(2)), index(&form(2))));
        assert_checked(&gram, isotrope::minimize(&gram, &Options::new()).unwrap());
    }
}

#[test]
fn the_subspace_is_maximal_where_simons_is_not() {
    for tail in ["z^2 + w^2 + t^2 - 3*s^2", "z^2 + w^2 - 2*t^2 - 3*s^2"] {
        assert_eq!(index(&matrix(&format!("2*x*y + {tail}"))), 2);
    }
}

#[test]
fn from_dimension_five_on_nothing_is_factored() {
    let hard = |power: usize, unit: i64| format!("{unit}*((2^89-1)*(2^107-1)*(2^127-1))^{power}");
    let options = Options::new()
        .time_limit(Duration::from_secs(600))
        .progress(|progress| assert_ne!(progress.stage, "factoring"));
    for powers in [[1, 1, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0], [2, 1, 1, 1, 1, 0]] {
        for n in [5, 6] {
            let entries: Vec<String> = powers[6 - n..]
                .iter()
                .zip([3, 5, -7, 2, 11, 1])
                .map(|(&power, unit)| hard(power, unit))
                .collect();
            let gram = mixing(n, 30, &mut Random(2)).gram_under(&diagonal(&entries)).unwrap();
            assert_checked(&gram, solve(&gram, &options).unwrap());
        }
    }
}

#[test]
fn a_conic_that_needs_factors_names_the_composite_and_takes_hints() {
    let gram = diagonal(&["1".into(), "-2".into(), format!("-{P}*{Q}")]);
    let composite = number(&format!("{P}*{Q}")).to_string();
    assert!(
        matches!(solve(&gram, &Options::new()), Err(Error::Unfactored { composite: named, .. }) if named == composite)
    );
    assert_eq!(value(&gram, &solve(&gram, &Options::new().factors([number(P)])).unwrap().vector.unwrap()), 0);
}

#[test]
fn equivalent_forms_get_a_transform_and_others_an_invariant() {
    let mut random = Random(3);
    for _ in 0..400 {
        let a = random.form(6);
        let (n, other) = (a.rows(), random.form(3));
        let b = random.matrix(n, n, 3).gram_under(&a).unwrap();
        let result = equivalent(&a, &b, &Options::new()).unwrap();
        assert_eq!(
            result.equivalent,
            rank_and_volume(&rows(&a)).0 == rank_and_volume(&rows(&b)).0,
            "{a} {b}"
        );
        assert!(result.transform.iter().all(|transform| in_basis(&rows(&a), &rows(transform)) == rows(&b)));
        assert_checked(&a, result);
        assert_checked(&a, equivalent(&a, &other, &Options::new()).unwrap());
    }
    let obstruction = |a: &[&str], b: &[&str]| {
        equivalent(&diagonal(a), &diagonal(b), &Options::new()).unwrap().obstruction.unwrap()
    };
    assert!(
        matches!(obstruction(&["3", "1/3"], &["1", "1"]), Obstruction::Prime(_)),
        "3 cancels out of the determinant"
    );
    assert_eq!(obstruction(&["1", "2"], &["1", "1"]), Obstruction::Determinant);
    assert_eq!(obstruction(&["-1", "-1"], &["1", "1"]), Obstruction::Real);
    assert_eq!(obstruction(&["1019*1031", "1019*1031"], &["1", "1"]), Obstruction::Prime(1019.into()));
}

#[test]
fn a_dense_form_is_equivalent_to_its_diagonal_without_factoring() {
    let target = diagonal(&[[1; 19].as_slice(), &[3]].concat());
    let dense = Random(4).matrix(20, 20, 1000).gram_under(&target).unwrap();
    let result = equivalent(
        &dense,
        &target,
        &Options::new().progress(|progress| assert_ne!(progress.stage, "factoring")),
    )
    .unwrap();
    assert!(result.equivalent);
    assert_checked(&dense, result);
}

#[test]
fn a_parametrization_reaches_the_points_of_the_conic() {
    for seed in 0..20 {
        let gram = generated(Family::Conic, 3, Some(10 + 5 * seed), 8, None, seed);
        let solution = isotrope::parametrize(&gram, &Options::new()).unwrap();
        let point = times(&rows(&matrix("[[49 35 25]]")), &rows(solution.parametrization.as_ref().unwrap()));
        assert_eq!(in_basis(&rows(&gram), &point), [[0]]);
        assert_checked(&gram, solution);
    }
}

#[test]
fn unimodular_forms_get_their_standard_shape() {
    let e8 = rows(&matrix(
        "[[2 -1 0 0 0 0 0 0] [-1 2 -1 0 0 0 0 0] [0 -1 2 -1 0 0 0 -1] [0 0 -1 2 -1 0 0 0] [0 0 0 -1 2 -1 0 0] [0 0 0 0 -1 2 -1 0] [0 0 0 0 0 -1 2 0] [0 0 -1 0 0 0 0 2]]",
    ));
    let (plane, one, minus) = (rows(&matrix("[[0 1] [1 0]]")), rows(&diagonal(&[1])), rows(&diagonal(&[-1])));
    let negative: Rows = e8.iter().map(|row| row.iter().map(|x| -x).collect()).collect();
    let sums = [
        vec![&plane],
        vec![&one, &minus],
        vec![&plane, &minus],
        vec![&e8, &minus],
        vec![&negative, &plane, &plane],
        vec![&e8, &e8, &e8, &plane],
        vec![&e8, &negative],
        vec![&e8, &e8, &plane, &one],
        vec![&negative, &one, &one],
    ];
    for (blocks, steps) in sums.iter().flat_map(|blocks| [(blocks, 0), (blocks, 200)]) {
        let n = blocks.iter().map(|block| block.len()).sum();
        let (mut sum, mut start) = (vec![vec![Rational::from(0); n]; n], 0);
        for block in blocks {
            block
                .iter()
                .enumerate()
                .for_each(|(i, row)| sum[start + i][start..start + row.len()].clone_from_slice(row));
            start += block.len();
        }
        let gram = mixing(n, steps, &mut Random(5)).gram_under(&from_rows(&sum)).unwrap();
        assert_checked(&gram, isotrope::diagonalize_integral(&gram, &Options::new()).unwrap());
    }
    for unsuitable in [from_rows(&e8), diagonal(&[1, -2]), diagonal(&["1/2", "-2"]), diagonal(&[1, -1, 0])] {
        assert!(matches!(
            isotrope::diagonalize_integral(&unsuitable, &Options::new()),
            Err(Error::Invalid(_))
        ));
    }
}

#[test]
fn check_rejects_false_answers() {
    let (solvable, unsolvable) = (diagonal(&[1, 1, -2, -2]), diagonal(&[1, 1, -3]));
    assert!(
        holds(&unsolvable, r#"{"solvable":false,"obstruction":"3"}"#)
            && holds(&solvable, r#"{"solvable":true,"vector":[1,1,1,0]}"#)
    );
    for place in ["5", "9", "real"] {
        assert!(!holds(&unsolvable, &format!(r#"{{"solvable":false,"obstruction":"{place}"}}"#)));
    }
    for claim in [
        r#""vector":[0,0,0,0]"#,
        r#""vector":[1,1,1,1]"#,
        r#""vector":[2,2,2,0]"#,
        r#""vector":[1,1,1]"#,
        r#""subspace":[[1,1,1,0]]"#,
    ] {
        assert!(!holds(&solvable, &format!(r#"{{"solvable":true,{claim}}}"#)), "{claim}");
    }
    assert!(!holds(&diagonal(&[1, 1]), r#"{"equivalent":false,"obstruction":"2","target":[[2,0],[0,2]]}"#));
    assert!(!holds(&diagonal(&[1, 9]), r#"{"gram":[[1,0],[0,9]],"transform":[[1,0],[0,1]],"scale":"1"}"#));
    assert!(!holds(&diagonal(&[1, 9]), r#"{"is_gram":true,"determinant":"8"}"#));
}
