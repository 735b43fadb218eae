//! Zeros with no factoring: random ternary sub-forms, until one is solvable and has a determinant that is
//! smooth but for one prime (Watkins, 2.8.1). The zeros are about as long as the form's entries.

use super::conic;
use crate::arith::factor::Factorizer;
use crate::arith::local::places;
use crate::arith::prelude::*;
use crate::arith::primes::{SMALL_PRIME_BOUND, is_prime, trial_division};
use crate::arith::random::Random;
use crate::arith::{all_zero, primitive};
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::parallel;
use crate::reduce::indefinite::majorant::Majorant;

/// Definite sub-forms in a row, after which one vector of the scarce sign is put into all of them.
const PATIENCE: usize = 12;

/// Up to `count` primitive zeros of a non-degenerate form with small entries, at a bounded cost.
pub(crate) fn zeros(
    gram: &IntMatrix,
    count: usize,
    random: &mut Random,
    control: &Control,
) -> Stoppable<Vec<Vec<Integer>>> {
    let (n, bits) = (gram.rows(), gram.bits() as usize);
    match gram.entries() {
        [] | [_] => return Ok(Vec::new()),
        [a, b, _, c] => return Ok(conic::binary_zero(a, b, c).into_iter().collect()),
        _ if n == 3 => return Ok(easy_zero(gram, control)?.into_iter().collect()),
        _ => {}
    }
    let identity = IntMatrix::identity(n);
    let mut found: Vec<Vec<Integer>> =
        (0..n).filter(|&i| gram[i][i].is_zero()).take(count).map(|i| identity[i].to_vec()).collect();
    let (mut scarce, mut definite_run): (Option<Vec<Integer>>, usize) = (None, 0);
    // About one sub-form in bits/2 will do. Long ones are tested in pairs, one on each core.
    let (mut attempt, limit, batch) = (0, 100 + 5 * bits + 10 * count, if bits > 150 { 4 } else { 1 });
    while found.len() < count && attempt < limit {
        control.check()?;
        let mut candidates = Vec::new();
        for _ in 0..batch {
            let mut rows = random_rows(n, attempt + if count > 1 { n } else { 0 }, random);
            scarce.iter().for_each(|vector| rows[0].clone_from_slice(vector));
            let form = gram.in_basis(&rows);
            let (positive, negative) = diagonalize(&form, false, control)?.inertia();
            definite_run = if positive.max(negative) == 3 { definite_run + 1 } else { 0 };
            if definite_run == PATIENCE && scarce.is_none() {
                let (majorant, sign) = (Majorant::new(gram, control)?, if positive == 3 { -1 } else { 1 });
                if !majorant.signs.contains(&sign) {
                    return Ok(found);
                }
                scarce = Some(majorant.vector_of_sign(gram, sign, control)?);
            }
            candidates.extend((definite_run == 0).then_some((rows, form)));
            attempt += 1;
        }
        for outcome in parallel::map(&candidates, bits.pow(3), |(rows, form)| {
            Ok(easy_zero(form, control)?.map(|x| rows.combination(&x)))
        }) {
            found.extend(outcome?.filter(|zero| !all_zero(zero)).map(|zero| primitive(&zero)));
        }
    }
    Ok(found)
}

/// Three basis vectors, each with small multiples of a few others. Later attempts draw from more.
fn random_rows(n: usize, attempt: usize, random: &mut Random) -> IntMatrix {
    let extra = ((attempt + n) / (2 * n)).min(n - 3).min(4);
    let radius = 1 + ((attempt as f64).powf(1.0 / (3 * extra.max(1)) as f64) / 2.0) as usize;
    let mut order: Vec<usize> = (0..n).collect();
    (0..3 + extra).for_each(|i| order.swap(i, i + random.below(n - i)));
    let mut rows = IntMatrix::zeros(3, n);
    for i in 0..3 {
        rows[i][order[i]] = Integer::ONE;
        order[3..3 + extra].iter().for_each(|&j| rows[i][j] = random.within(radius));
    }
    rows
}

/// A zero of a ternary form, if there is one and its determinant needs no real factoring.
pub(super) fn easy_zero(gram: &IntMatrix, control: &Control) -> Stoppable<Option<Vec<Integer>>> {
    let diagonal = diagonalize(gram, false, control)?;
    let [_, _, determinant] = &diagonal.minors[..] else {
        return Ok(Some(primitive(&diagonalize(gram, true, control)?.basis[2])));
    };
    let norms = diagonal.norms();
    let is_solvable = |primes: &[Integer]| places(primes).iter().all(|place| place.has_zero(&norms));
    Ok(match easy_primes(determinant, is_solvable) {
        Some(primes) => Some(conic::zero(gram, &primes, control)?),
        None => None,
    })
}

/// The primes of `value`, if they are cheap and `accept` holds. It is asked about the small ones first.
pub(super) fn easy_primes(value: &Integer, accept: impl Fn(&[Integer]) -> bool) -> Option<Vec<Integer>> {
    let (mut primes, rest) = trial_division(value, (value.bits().pow(2) / 16).min(SMALL_PRIME_BOUND));
    if !accept(&primes) {
        return None;
    }
    if rest.bits() <= 48 {
        primes.extend(Factorizer::default().easy_factors(&rest).0);
    } else if is_prime(&rest) {
        primes.push(rest);
    } else {
        return None;
    }
    accept(&primes).then_some(primes)
}
