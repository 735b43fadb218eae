//! Symmetric matrices of any signature.

mod common;

use common::*;
use isotrope::{Algorithm, Error, Family, Matrix, Options, Reduction, Report, reduce_gram};
use malachite_base::num::arithmetic::traits::{Abs, Pow};

fn first(result: &Reduction) -> Rational {
    rows(result.matrix())[0].iter().find(|x| **x != 0).map_or(0.into(), |x| x.abs())
}

fn unit_rows(result: &Reduction) -> usize {
    rows(result.matrix()).iter().filter(|row| row.iter().map(|x| x.abs()).max().unwrap() == 1).count()
}

fn reduced(gram: &Matrix, options: &Options) -> Reduction {
    let result = reduce_gram(gram, options).unwrap_or_else(|error| panic!("{error}: {gram}"));
    let transform = rows(result.transform.as_ref().unwrap());
    assert_unimodular(&transform);
    assert_eq!(in_basis(&rows(gram), &transform), rows(result.matrix()));
    assert_eq!(result.rank, rank_and_volume(&rows(gram)).0);
    assert_checked(gram, result.clone());
    result
}

/// From the rational Gram–Schmidt norms of the vectors outside the planes.
fn assert_theorem_11(result: &Reduction) {
    let (gram, rank, gamma) = (rows(result.matrix()), result.rank, Rational::from_signeds(99, 100));
    assert!(gram[rank..].iter().flatten().all(|x| *x == 0));
    let leading = |count: usize| -> Rows { gram[..count].iter().map(|row| row[..count].to_vec()).collect() };
    let in_plane = |i: usize| result.hyperbolic_planes.iter().any(|&start| i == start || i == start + 1);
    let signature =
        |count: usize| isotrope::info_gram(&from_rows(&leading(count)), &Options::new()).unwrap().signature;
    let is_definite_block =
        |&i: &usize| !in_plane(i - 1) && !in_plane(i) && signature(i + 1)[0] - signature(i - 1)[0] != 1;
    let exponent: usize = (1..rank).filter(is_definite_block).map(|i| rank - i).sum();
    let factor = (&gamma * &gamma / (&gamma - Rational::from_signeds(1, 4))).pow(exponent as u64)
        / gamma.pow((rank * rank - rank) as u64);
    assert!(first(result).pow(rank as u64) <= factor * rank_and_volume(&leading(rank)).1);
}

#[test]
fn thousands_of_small_forms_meet_each_definition() {
    let mut random = Random(0);
    for round in 0..3000 {
        let (gram, with) = (random.form(7), |algorithm| Options::new().algorithm(algorithm));
        let joux = reduced(
            &gram,
            &with(Algorithm::Joux).cycle_steps([0, 10, 2][round % 3]).sign_strategy(round % 2 == 0),
        );
        let auto = reduced(&gram, &with(Algorithm::Auto).remove_planes(round % 5 == 0));
        assert_theorem_11(&joux);
        assert_theorem_11(&auto);
        assert_eq!(auto.signature, joux.signature);
        if round % 6 == 4 && auto.signature[0].min(auto.signature[1]) > 0 {
            assert!(first(&auto) <= first(&joux), "{gram}");
        }
        assert_eq!(reduced(&gram, &with(Algorithm::Majorant)).signature, joux.signature);
        let simon = reduced(&gram, &with(Algorithm::Simon));
        match &simon.isotropic_vector {
            Some(zero) => assert_eq!(value(&gram, zero), 0),
            None => assert_lll(&rows(simon.matrix()), gram.rows(), "99/100", "1/2"),
        }
        if joux.rank == gram.rows() {
            let avoiding = reduced(&gram, &with(Algorithm::IvanyosSzanto));
            assert!(gram_schmidt(&rows(avoiding.matrix()), joux.rank).0.iter().all(|norm| *norm != 0));
        } else {
            assert!(matches!(reduce_gram(&gram, &with(Algorithm::IvanyosSzanto)), Err(Error::Invalid(_))));
        }
    }
}

#[test]
fn long_entries_take_the_float_path_to_the_same_guarantee() {
    for (n, bits, scramble) in [(2, 300, 0), (5, 200, 0), (6, 8, 100), (27, 45, 0)] {
        let gram = generated(Family::Random, n, Some(bits), scramble, None, 0);
        for algorithm in [Algorithm::Joux, Algorithm::Simon, Algorithm::Auto] {
            assert_checked(
                &gram,
                reduce_gram(&gram, &Options::new().algorithm(algorithm).cycle_steps(3)).unwrap(),
            );
        }
    }
}

#[test]
fn auto_finds_unit_planes_with_a_small_transform() {
    for seed in 0..3 {
        let result = reduced(&generated(Family::Random, 20, None, 0, None, seed), &Options::new());
        assert!(first(&result) == 1 && unit_rows(&result) >= 14 && result.transform.unwrap().bits() <= 400);
        let result = reduced(&generated(Family::Lorentzian, 30, None, 0, None, seed), &Options::new());
        assert!(first(&result) <= 2 && result.transform.unwrap().bits() <= 200);
        assert_eq!(
            unit_rows(&reduced(&generated(Family::Unimodular, 24, None, 30, None, seed), &Options::new())),
            24
        );
    }
}

#[test]
fn the_steepest_family_stops_joux_until_it_is_scrambled_but_not_auto() {
    let (plain, joux) =
        (generated(Family::Steepest, 10, None, 0, None, 0), Options::new().algorithm(Algorithm::Joux));
    assert!(first(&reduced(&plain, &joux)) > 4000 && first(&reduced(&plain, &Options::new())) <= 64);
    let short = (0..9)
        .filter(|&seed| first(&reduced(&generated(Family::Steepest, 10, None, 8, None, seed), &joux)) <= 64);
    assert!(short.count() >= 5);
}

#[test]
fn a_plane_is_kept_unless_its_removal_is_asked_for() {
    let (gram, joux) = (matrix("[[1 0 0] [0 0 1] [0 1 0]]"), Options::new().algorithm(Algorithm::Joux));
    assert_eq!(reduced(&gram, &joux).hyperbolic_planes, [1]);
    assert_eq!(reduced(&gram, &joux.remove_planes(true)).matrix(), &diagonal(&[1, -1, 1]));
}

#[test]
fn the_majorant_makes_every_entry_small() {
    let result = reduced(
        &generated(Family::Random, 12, None, 200, None, 0),
        &Options::new().algorithm(Algorithm::Majorant),
    );
    assert!(result.matrix().bits() <= 10);
}

#[test]
fn check_rejects_tampered_results() {
    let gram = matrix("[[44 25 45] [25 -78 47] [45 47 78]]");
    let json = Report::from(reduced(&gram, &Options::new())).to_json();
    for (old, new) in [
        ("\"rank\":3", "\"rank\":2"),
        ("[2,1,0]", "[1,2,0]"),
        ("\"gram\":[[\"", "\"gram\":[[\"7"),
        ("\"transform\":[[\"", "\"transform\":[[\"1+"),
        ("planes\":[", "planes\":[2"),
    ] {
        assert!(json.contains(old) && !holds(&gram, &json.replace(old, new)), "{new}");
    }
    let unreduced = r#"{"gram":[[100,0],[0,-1]],"transform":[[1,0],[0,1]],"algorithm":"joux"}"#;
    let doubled = r#"{"gram":[[4,0],[0,-4]],"transform":[[2,0],[0,2]],"algorithm":"joux"}"#;
    assert!(!holds(&diagonal(&[100, -1]), unreduced) && !holds(&diagonal(&[1, -1]), doubled));
}
