//! Reduction over the seven rings.

mod common;

use common::*;
use isotrope::{
    Algorithm, Error, Family, Matrix, Number, Options, Ring, info, info_gram, parse, reduce, reduce_gram,
    trace_form,
};
use malachite_base::num::arithmetic::traits::Pow;

fn covering(ring: Ring) -> Rational {
    ["1/2", "1/3", "3/4", "4/7", "9/11", "1/2", "2/3"][Ring::ALL.iter().position(|r| *r == ring).unwrap()]
        .parse()
        .unwrap()
}

fn over(text: &str, ring: Ring) -> Matrix {
    parse(text.as_bytes(), Some(ring)).unwrap().matrix
}

/// The Hermitian norms of the vectors and of their Gram–Schmidt vectors, read from the trace form.
fn norms(basis: &Matrix, rank: usize) -> (Vec<Rational>, Vec<Rational>) {
    let (d, gram) = (basis.ring().unwrap().degree(), rows(&trace_form(basis, false).unwrap()));
    let projected = gram_schmidt(&gram, rank * d).0;
    (0..rank).map(|i| (&gram[i * d][i * d] >> 1u32, &projected[i * d] >> 1u32)).unzip()
}

fn volume(basis: &Matrix) -> (usize, Rational) {
    let reduced = reduce_gram(&trace_form(basis, false).unwrap(), &Options::new()).unwrap();
    rank_and_volume(&rows(reduced.matrix()))
}

#[test]
fn generating_sets_over_every_ring_have_napiass_properties() {
    let mut random = Random(0);
    for (&ring, round) in Ring::ALL.iter().flat_map(|ring| (0..60).map(move |round| (ring, round))) {
        let (count, dimension, radius) =
            (1 + random.below(5), 1 + random.below(4), [0, 1, 2, 9, 1 << 25][round % 5]);
        let basis = random.matrix(count, dimension * ring.degree(), radius).over(ring).unwrap();
        let result =
            reduce(&basis, &Options::new().algorithm([Algorithm::Auto, Algorithm::Lll][round % 2])).unwrap();
        let (n, slope) =
            (result.rank, Rational::from(1) / (Rational::from_signeds(98, 100) - covering(ring)));
        // The same volume over Z, with integral U, means the same module.
        assert_eq!(volume(result.matrix()), volume(&basis));
        assert_eq!(volume(&basis).0, n * ring.degree());
        let (lengths, projected) = norms(result.matrix(), n);
        let (determinant, product) =
            (projected.iter().product::<Rational>(), lengths.iter().product::<Rational>());
        let factor = (&slope).pow((n * n - n) as u64 / 2);
        assert!(determinant <= product && product <= &factor * &determinant);
        assert!((0..n).all(|r| (0..=r).all(|s| lengths[s] <= (&slope).pow(r as u64) * &projected[r])));
        assert!(n == 0 || (&lengths[0]).pow(n as u64) <= factor * determinant);
        assert_checked(&basis, result);
    }
}

#[test]
fn long_entries_and_larger_ranks_are_proved() {
    for &ring in Ring::ALL {
        for (family, n, bits) in
            [(Family::Knapsack, 5, 1500), (Family::Qary, 20, 30), (Family::Generators, 6, 80)]
        {
            let basis = generated(family, n, Some(bits), 0, Some(ring), 0);
            let result = reduce(&basis, &Options::new()).unwrap();
            assert_eq!(result.rank, n);
            assert_checked(&basis, result);
        }
    }
}

#[test]
fn hermitian_matrices_keep_their_determinant_in_the_right_order_of_products() {
    for (ring, text) in [
        (Ring::Gaussian, "[[10^40+1 10^20*(1+i)] [10^20*(1-i) 2]]"),
        (Ring::Hurwitz, "[[-90 7i+9j 1] [-7i-9j -3 k] [1 -k -50]]"),
        (Ring::Quaternion3, "[[900 11iw+2] [2-11iw 1]]"),
    ] {
        let gram = over(text, ring);
        let result = reduce_gram(&gram, &Options::new()).unwrap();
        assert_ne!(result.matrix(), &gram);
        assert_eq!(
            info_gram(result.matrix(), &Options::new()).unwrap().determinant,
            info_gram(&gram, &Options::new()).unwrap().determinant
        );
        assert_checked(&gram, result);
    }
    assert_eq!(over("[[ij -ji w^3 w+1]]", Ring::Hurwitz), over("[[k k 1 (1+i+j+k)/2]]", Ring::Hurwitz));
}

#[test]
fn classical_lattices_have_their_determinants_and_bases_of_minimal_vectors() {
    let (eisenstein, gaussian, hurwitz) = (Ring::Eisenstein, Ring::Gaussian, Ring::Hurwitz);
    // With the determinant over Z when scaled to the usual minimum, which is the last figure.
    let lattices = [
        (Family::E8, eisenstein, 3, 1, 2),
        (Family::E8, gaussian, 4, 1, 2),
        (Family::E8, hurwitz, 2, 1, 2),
        (Family::CoxeterTodd, eisenstein, 4, 729, 4),
        (Family::BarnesWall, hurwitz, 4, 256, 4),
        (Family::BarnesWall, gaussian, 8, 256, 4),
        (Family::Leech, eisenstein, 18, 1, 4),
    ];
    for ((family, ring, minimum, determinant, usual), seed) in
        lattices.into_iter().flat_map(|lattice| (0..5).map(move |seed| (lattice, seed)))
    {
        let basis = generated(family, 10, None, 20, Some(ring), seed);
        let (dimension, of_trace_form) = volume(&basis);
        assert_eq!(
            of_trace_form * Rational::from_signeds(usual, 2 * minimum).pow(dimension as u64),
            determinant
        );
        let result = reduce(&basis, &Options::new().sort_rounds(100)).unwrap();
        assert_eq!(
            norms(result.matrix(), result.rank).0,
            vec![Rational::from(minimum); basis.rows()],
            "{family} over {ring}"
        );
        assert_eq!(result.rounds.last().unwrap(), &vec![Number::from(minimum); basis.rows()]);
        assert_checked(&basis, result);
    }
    assert_eq!(
        info(&generated(Family::Leech, 10, None, 0, None, 0), &Options::new()).unwrap().gram_determinant,
        number("3^18")
    );
}

#[test]
fn unsuitable_input_is_refused_by_its_cause() {
    let cause = |outcome: Result<_, Error>| outcome.map(|_: isotrope::Reduction| ()).unwrap_err().to_string();
    assert!(
        parse(b"[[(1+i)/2]]", Some(Ring::Hurwitz))
            .unwrap_err()
            .to_string()
            .contains("outside the hurwitz ring")
    );
    assert!(
        cause(reduce_gram(&over("[[1 i] [i 3]]", Ring::Gaussian), &Options::new())).contains("not Hermitian")
    );
    assert!(
        cause(reduce(&over("[[1]]", Ring::SqrtMinus2), &Options::new().delta(number("3/4"))))
            .contains("C1 = 3/4")
    );
    let indefinite = over("[[1 2+i] [2-i 3]]", Ring::Gaussian);
    assert!(cause(reduce_gram(&indefinite, &Options::new())).contains("trace form"));
    assert_eq!(
        reduce_gram(&trace_form(&indefinite, true).unwrap(), &Options::new()).unwrap().signature,
        [2, 2, 0]
    );
}
