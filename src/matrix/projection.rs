//! Rows reduced modulo a lattice, by rounding their orthogonal projection onto it.

use super::IntMatrix;
use super::cholesky::cholesky;
use crate::arith::prelude::*;
use crate::arith::{dot, max_bits};
use crate::control::{Control, Stoppable};
use crate::parallel;

/// Bits of the coefficients found in one pass. More would cost more than the passes that it saves.
const MOST_BITS: u64 = 600;

/// `targets` less the nearest combinations of `basis`, whose rows must be independent and nearly reduced.
/// The result differs from `targets` by lattice vectors, however the rounding goes.
pub(crate) fn reduce_modulo(
    mut targets: IntMatrix,
    basis: &IntMatrix,
    control: &Control,
) -> Stoppable<IntMatrix> {
    if basis.rows() == 0 || targets.rows() == 0 {
        return Ok(targets);
    }
    let (gram, transposed) = (basis.gram(), basis.transposed());
    let shortest = basis.iter().map(max_bits).min().unwrap_or(0);
    let wanted = targets.bits().saturating_sub(shortest) + 8;
    let guard = 32 + basis.rows() as u64 / 2 + 2 * (basis.bits() - shortest);
    let Some((inverse, shift)) = inverse(&gram, wanted.min(MOST_BITS) + guard, control)? else {
        return Ok(targets);
    };
    let mut products = targets.times(&transposed);
    let mut total = IntMatrix::zeros(targets.rows(), basis.rows());
    for _ in 0..wanted.div_ceil(MOST_BITS) {
        control.check()?;
        let cut = products.bits().saturating_sub(MOST_BITS + guard + 64);
        let top = products.map(|x| x >> cut).times(&inverse);
        let factors = top.map(|x| x.shl_round(cut as i64 - shift, RoundingMode::Nearest).0);
        products = products.minus(&factors.times(&gram));
        total = total.minus(&factors.negated());
    }
    targets = targets.minus(&total.times(basis));
    Ok(targets)
}

/// (X, s) with X/2^s near the inverse of a positive definite matrix.
fn inverse(gram: &IntMatrix, precision: u64, control: &Control) -> Stoppable<Option<(IntMatrix, i64)>> {
    let (n, unit) = (gram.rows(), gram.bits() as i64 / 2 - precision as i64);
    let Some(lower) = cholesky(gram, unit, |_| Integer::ZERO, control)? else { return Ok(None) };
    let columns = parallel::map(0..n, 20 * n * n * n, |j| {
        let mut column = vec![Integer::ZERO; n];
        column[j] = (Integer::ONE << (2 * precision)) / &lower[j][j];
        for i in j + 1..n {
            column[i] = -dot(&lower[i][j..i], &column[j..i]) / &lower[i][i];
        }
        column
    });
    let product = IntMatrix::from_rows(n, columns).gram().map(|x| x >> precision);
    Ok(Some((product, 3 * precision as i64 + 2 * unit)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn a_small_offset_from_a_far_lattice_point_is_recovered() {
        let mut random = Random::new(0);
        for (rank, bits) in [(1, 5), (4, 100), (9, 2000)] {
            let basis = IntMatrix::from_fn(rank, 20, |_, _| random.signed_bits(30));
            let offsets = IntMatrix::from_fn(3, 20, |_, _| random.signed_bits(10));
            let far = IntMatrix::from_fn(3, rank, |_, _| random.signed_bits(bits)).times(&basis);
            assert_eq!(
                reduce_modulo(offsets.clone().minus(&far), &basis, &Control::default()).unwrap(),
                offsets
            );
        }
    }
}
