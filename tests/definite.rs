//! Bases, generating sets and semidefinite forms.

mod common;

use common::*;
use isotrope::{
    Algorithm, Cancellation, Error, Family, Matrix, Options, reduce, reduce_gram, reduce_with_form,
};
use malachite_base::num::arithmetic::traits::Pow;
use std::time::Duration;

const SEGMENT_ALGORITHMS: [Algorithm; 4] = [
    Algorithm::Segment,
    Algorithm::StrongSegment,
    Algorithm::IteratedSegment,
    Algorithm::StrongIteratedSegment,
];

fn gram_of(basis: &Matrix) -> Rows {
    times(&rows(basis), &transposed(&rows(basis)))
}

/// As a basis and as a Gram matrix.
fn assert_reduces(basis: &Matrix, algorithm: Algorithm, eta: &str) {
    let (options, gram) = (Options::new().algorithm(algorithm), gram_of(basis));
    let (of_basis, of_gram) =
        (reduce(basis, &options).unwrap(), reduce_gram(&from_rows(&gram), &options).unwrap());
    let [first, second] = [&of_basis, &of_gram].map(|result| rows(result.transform.as_ref().unwrap()));
    assert_eq!(times(&first, &rows(basis)), rows(of_basis.matrix()));
    assert_eq!(in_basis(&gram, &second), rows(of_gram.matrix()));
    assert_eq!(of_basis.rank, of_gram.rank);
    assert_lll(&gram_of(of_basis.matrix()), of_basis.rank, "99/100", eta);
    assert_lll(&rows(of_gram.matrix()), of_gram.rank, "99/100", eta);
    [first, second].iter().for_each(assert_unimodular);
}

#[test]
fn small_generating_sets_are_reduced_by_every_algorithm() {
    let mut random = Random(0);
    for round in 0..1000 {
        let (count, dimension, radius) =
            (1 + random.below(8), 1 + random.below(7), [1, 3, 1000, 1 << 29][round % 4]);
        let basis = random.matrix(count, dimension, radius);
        assert_reduces(&basis, Algorithm::Auto, "51/100");
        assert_reduces(&basis, Algorithm::Lll, "1/2");
        let options = Options::new().algorithm(SEGMENT_ALGORITHMS[round / 4 % 4]).segment_size(1 + round % 3);
        assert_checked(&basis, reduce(&basis, &options).unwrap());
    }
}

#[test]
fn long_entries_are_reduced_as_the_naive_test_demands() {
    for (family, n, bits) in [
        (Family::Knapsack, 3, 20_000),
        (Family::Knapsack, 12, 1500),
        (Family::Hidden, 10, 700),
        (Family::Roots, 8, 512),
        (Family::Generators, 8, 300),
        (Family::Qary, 20, 120),
    ] {
        assert_reduces(&generated(family, n, Some(bits), 0, None, 0), Algorithm::Auto, "51/100");
    }
}

#[test]
fn results_in_several_windows_are_proved_and_do_not_depend_on_threads() {
    for (family, n, bits) in [
        (Family::Qary, 41, 60),
        (Family::Qary, 127, 12),
        (Family::Svp, 65, 300),
        (Family::Generators, 33, 40),
        (Family::Qary, 210, 9),
    ] {
        let basis = generated(family, n, Some(bits), 0, None, 1);
        let result = reduce(&basis, &Options::new().threads(3)).unwrap();
        assert_eq!(result, reduce(&basis, &Options::new().threads(1)).unwrap());
        assert!(
            reduce(result.matrix(), &Options::new()).unwrap().matrix() == result.matrix(),
            "a reduced basis was changed"
        );
        assert_checked(&basis, result);
    }
}

#[test]
fn badly_scaled_and_nearly_dependent_rows_are_reduced() {
    let (mut random, two) = (Random(2), Rational::from(2));
    for shifts in [
        [0, 5000, 0, 5000, 0, 10_000],
        [3000, 2400, 1800, 1200, 600, 0],
        [0, 30, 60, 90, 120, 150],
        [1100; 6],
    ] {
        let (entries, scales) =
            (rows(&random.matrix(6, 6, 1000)), shifts.map(|shift: u64| (&two).pow(shift)));
        let scales = rows(&diagonal(&scales));
        assert_reduces(&from_rows(&times(&scales, &entries)), Algorithm::Auto, "51/100");
        assert_reduces(&from_rows(&times(&entries, &scales)), Algorithm::Auto, "51/100");
        let near: Rows = entries
            .iter()
            .map(|row| row.iter().zip(&entries[0]).map(|(x, y)| x + y * &scales[1][1]).collect())
            .collect();
        assert_reduces(&from_rows(&near), Algorithm::Auto, "51/100");
    }
}

#[test]
fn edge_shapes_fractions_and_ties() {
    for text in ["[]", "[[0 0] [0 0]]", "[[7]]", "[[1/2 0.25] [1e30 3]]", "[[6] [10] [15]]"] {
        assert_reduces(&matrix(text), Algorithm::Auto, "51/100");
    }
    let roots = from_rows(&times(&rows(&mixing(24, 300, &mut Random(3))), &rows(&diagonal(&[3; 24]))));
    assert_checked(&roots, reduce(&roots, &Options::new().delta(1.into())).unwrap());
    for delta in ["1/4", "1.01", "-1"] {
        assert!(matches!(reduce(&roots, &Options::new().delta(number(delta))), Err(Error::Invalid(_))));
    }
}

#[test]
fn negative_forms_and_given_forms() {
    let negative = reduce_gram(&matrix("[[-10 -7 0] [-7 -5 0] [0 0 0]]"), &Options::new()).unwrap();
    assert_eq!((negative.signature, negative.matrix()), ([0, 2, 1], &diagonal(&[-1, -1, 0])));
    let (basis, form) = (matrix("[[1 1 0] [2 2 0] [0 0 5] [1 2 3]]"), diagonal(&["1/2", "-3", "0"]));
    let result = reduce_with_form(&basis, &form, &Options::new()).unwrap();
    assert_eq!(result.signature, [1, 1, 2]);
    assert_eq!(rows(result.matrix())[3], [0, 0, 0]);
    assert_checked(&basis, result);
    assert!(matches!(reduce_gram(&form, &Options::new().algorithm(Algorithm::Lll)), Err(Error::Invalid(_))));
}

/// Theorems 2 and 6 bound the first and last Gram–Schmidt vectors, and Lemma 2 the first against the shortest.
#[test]
fn segment_reduction_meets_the_bounds_of_koy_and_schnorr() {
    for (algorithm, seed) in
        SEGMENT_ALGORITHMS.into_iter().flat_map(|algorithm| (0..4).map(move |seed| (algorithm, seed)))
    {
        let (n, is_iterated) = ([24, 27, 30, 17][seed], algorithm.name().contains("iterated"));
        let basis = generated([Family::Qary, Family::Knapsack][seed % 2], n, Some(70), 0, None, seed as u64);
        let options = Options::new().algorithm(algorithm).delta(number("0.9"));
        let result =
            reduce(&basis, &if is_iterated { options.levels([3, 2, 2]) } else { options.segment_size(4) })
                .unwrap();
        assert_eq!(result.segment_sizes, if is_iterated { vec![3, 6, 12] } else { vec![4] });
        let (delta, norms) = (Rational::from_signeds(9, 10), gram_schmidt(&gram_of(result.matrix()), n).0);
        let base = Rational::from(1)
            / (&delta - Rational::from_signeds(1, 4))
            / delta.pow(result.segment_sizes.len() as u64);
        let (determinant, factor) =
            (norms.iter().product::<Rational>(), (&base).pow((n * (n - 1) / 2) as u64));
        assert!(
            (&norms[0]).pow(n as u64) <= &factor * &determinant
                && (&norms[n - 1]).pow(n as u64) * factor >= determinant
        );
        assert!(
            !algorithm.name().contains("strong")
                || norms[0] <= norms.iter().min().unwrap() * base.pow(n as u64 - 1)
        );
        let claim = isotrope::Report::from(result.clone()).to_json();
        let unreduced = format!(
            "{{\"basis\":{},\"transform\":{}{}",
            basis.to_text(isotrope::Format::Json),
            diagonal(&vec![1; n]).to_text(isotrope::Format::Json),
            &claim[claim.find(",\"rank\"").unwrap()..]
        );
        assert!(holds(&basis, &claim) && !holds(&basis, &unreduced));
    }
}

#[test]
fn a_stopped_run_leaves_a_valid_basis_to_resume_from() {
    let (basis, cancellation) =
        (generated(Family::Knapsack, 20, Some(3000), 0, None, 0), Cancellation::new());
    let handle = cancellation.clone();
    let options = Options::new().cancellation(cancellation).progress(move |progress| {
        if progress.fraction > 0.3 {
            handle.cancel()
        }
    });
    let error = reduce(&basis, &options).unwrap_err();
    let partial = error.partial().unwrap();
    assert!(matches!(error, Error::Cancelled { .. }) && !partial.complete && partial.matrix().bits() < 2500);
    assert_checked(&basis, partial.clone());
    assert_checked(partial.matrix(), reduce(partial.matrix(), &Options::new()).unwrap());
    assert!(matches!(
        reduce(&basis, &Options::new().time_limit(Duration::ZERO)),
        Err(Error::TimeLimit { partial: Some(_), .. })
    ));
}
