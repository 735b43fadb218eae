//! Rigorous bounds on the Gram–Schmidt data of a positive definite form, at any precision.
//!
//! Let L̃ be a computed Cholesky factor of A, and Δ = A − L̃·L̃ᵀ. The true factor is
//! L = (L̃ + Δ·L̃⁻ᵀ)·C⁻ᵀ, where C is the Cholesky factor of I + H and H = L̃⁻¹·Δ·L̃⁻ᵀ. For ‖H‖ ≤ h ≤ 1/100 in
//! the Frobenius norm, ‖C⁻¹ − I‖ ≤ 2h. Both L̃⁻ᵀ and C⁻ᵀ are upper triangular, so
//! |Lᵢⱼ − L̃ᵢⱼ| ≤ 2‖(Δ·L̃⁻ᵀ)ᵢ‖ + 2h·‖L̃ᵢ‖ with both rows cut off after column j.
//! The bound on ‖L̃⁻¹‖ comes from a second factorisation, which shows that A − c·diag(A) is positive.

use crate::arith::float::{ratio, scale, to_float};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::cholesky::cholesky;
use crate::matrix::float::{norm, triangle_inverse};
use crate::matrix::{FloatMatrix, IntMatrix};

/// Covers the rounding of the few float operations that turn a bound into an interval.
pub(super) const SLACK: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const UNKNOWN: Self = Self { low: 0.0, high: f64::INFINITY };

    /// Of |x/y|, where x is within `error` of `quotient` times ỹ, and y within a share `spread` of ỹ.
    pub(super) fn of_quotient(quotient: f64, error: f64, spread: f64) -> Self {
        let (size, error) = (quotient.abs().min(1e100), error + SLACK);
        if !(spread < 0.5 && error < 1e150) || quotient.is_nan() {
            return Self::UNKNOWN;
        }
        let high = if size < 1e100 { (size + error) / (1.0 - spread) * (1.0 + SLACK) } else { f64::INFINITY };
        Self { low: (size - error).max(0.0) / (1.0 + spread) * (1.0 - SLACK), high }
    }

    pub(super) fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }
}

/// What is known about vector i, for i ≥ 1.
#[derive(Clone, Debug)]
pub(crate) struct RowBounds {
    /// The largest |μᵢⱼ|.
    pub largest: Interval,
    /// |μ| against the previous vector.
    pub adjacent: Interval,
    /// The length of its Gram–Schmidt vector over that of the previous one.
    pub growth: Interval,
}

pub(crate) struct Enclosure {
    pub rows: Vec<RowBounds>,
}

/// Works with `precision` bits below the shortest row. `None` if that is too few, or the form is not positive.
/// Over a ring of this degree, |μ| is the length of the part of a vector in the span of `degree` directions.
pub(crate) fn enclose(
    gram: &IntMatrix,
    degree: usize,
    precision: u64,
    control: &Control,
) -> Stoppable<Option<Enclosure>> {
    let n = gram.rows();
    // Row i is shorter than 2^lengths[i].
    let lengths: Vec<i64> = (0..n).map(|i| gram[i][i].bits().div_ceil(2) as i64).collect();
    let shortest = lengths.iter().copied().min().unwrap_or(0);
    let unit = shortest - precision as i64;
    let Some(lower) = cholesky(gram, unit, |_| Integer::ZERO, control)? else { return Ok(None) };
    let scaled = FloatMatrix::from_fn(n, n, |i, j| to_float(&lower[i][j], lengths[i] - unit));
    // With rows scaled to length 1, the entries of Δ are below 4·2^−precision, and its norm below 2^residual.
    let log_size = i64::from(n.next_power_of_two().ilog2());
    let residual = 2 + log_size - precision as i64;
    let inverse_bits = estimate_inverse_bits(&scaled);
    let floor = -2 * inverse_bits - 3;
    let h = scale(1.0, residual - floor);
    if h > 0.01 {
        return Ok(None);
    }
    // Success shows that the scaled A has eigenvalues above 4·2^floor − 2^floor, so L̃·L̃ᵀ above 2^floor.
    let coarse = shortest - (2 + log_size - floor);
    let shift = |i: usize| -(Integer::ONE << (2 * (lengths[i] - coarse) + floor + 2));
    if cholesky(gram, coarse, shift, control)?.is_none() {
        return Ok(None);
    }
    // In units, |Δᵢₖ| ≤ 4·2^lengths[k], so ‖(Δ·L̃⁻ᵀ)ᵢ‖ ≤ 4·√n·2^(−floor/2).
    let drift_bits = 4 + (log_size - floor + 1) / 2;
    let sizes: Vec<i64> = (0..n).map(|j| lower[j][j].bits() as i64 - 1).collect();
    let error = |prefix_bits: i64, j: usize| {
        scale(1.0, drift_bits - sizes[j])
            + scale(1.0, residual - floor + 1 + (log_size + 1) / 2 + prefix_bits - sizes[j])
    };
    let row_bits = |i: usize| crate::arith::max_bits(&lower[i]) as i64;
    let spreads: Vec<f64> = (0..n).map(|j| error(row_bits(j), j)).collect();
    let rows = crate::parallel::map((degree..n).step_by(degree), n * n * 50, |i| {
        let (mut prefix_bits, mut largest, mut adjacent) =
            (0, Interval { low: 0.0, high: 0.0 }, Interval::UNKNOWN);
        for j in (0..i).step_by(degree) {
            let part = &lower[i][j..j + degree];
            prefix_bits = prefix_bits.max(crate::arith::max_bits(part) as i64);
            let length = part.iter().map(|x| ratio(x, &lower[j][j]).powi(2)).sum::<f64>().sqrt();
            adjacent = Interval::of_quotient(length, degree as f64 * error(prefix_bits, j), spreads[j]);
            largest = largest.max(adjacent);
        }
        let growth = ratio(&lower[i][i], &lower[i - degree][i - degree]).min(1e100);
        RowBounds {
            largest,
            adjacent,
            growth: Interval::of_quotient(growth, growth * spreads[i], spreads[i - degree]),
        }
    });
    Ok(Some(Enclosure { rows }))
}

/// A guess at log₂‖L⁻¹‖, to be proved by the caller.
fn estimate_inverse_bits(scaled: &FloatMatrix) -> i64 {
    let size = norm(triangle_inverse(scaled).entries());
    if size.is_finite() { size.log2().ceil().max(0.0) as i64 } else { 1 << 40 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::matrix::gram_schmidt::GramSchmidt;

    /// Precisions near the least that works make the intervals wide, so that a wrong bound would show.
    #[test]
    fn both_enclosures_contain_the_exact_values() {
        let (mut random, control, mut tested) = (Random::new(0), Control::default(), 0);
        for round in 0..600 {
            let n = 2 + random.below(7);
            let mut basis = IntMatrix::from_fn(n, n + 1, |_, _| random.signed_bits(30));
            for i in 1..n {
                basis.add_row_multiple(i, &random.signed_bits(round % 23), i - 1);
            }
            let (gram, precision) = (basis.gram(), 20 + random.below(150) as u64);
            let exact = GramSchmidt::of_admissible_part(&gram, &control).unwrap();
            let precise = enclose(&gram, 1, precision, &control).unwrap();
            for enclosure in precise.into_iter().chain([super::super::float_enclosure::enclose(&basis)]) {
                for (i, bounds) in (1..n).zip(&enclosure.rows) {
                    let mu = |j: usize| ratio(&exact.lambda[i][j], &exact.minors[j + 1]).abs();
                    let d = &exact.minors;
                    let growth = ratio(&(&d[i + 1] * &d[i - 1]), &(&d[i]).square()).sqrt();
                    let largest = (0..i).map(mu).fold(0.0, f64::max);
                    for (value, interval) in
                        [(largest, bounds.largest), (mu(i - 1), bounds.adjacent), (growth, bounds.growth)]
                    {
                        assert!(
                            interval.low <= value && value <= interval.high,
                            "{value} outside {interval:?}"
                        );
                        tested += usize::from(interval.high.is_finite());
                    }
                }
            }
        }
        assert!(tested > 3000, "{tested}");
    }
}
