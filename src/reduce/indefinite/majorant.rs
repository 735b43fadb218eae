//! Hermite's reduction: LLL for a positive form that bounds the given one.
//!
//! Write G = Σ ±zᵀz over n real rows z. Then M = Σ zᵀz has |x·G·yᵀ|² ≤ M(x)·M(y) and the same |det|, so
//! a basis that is reduced for M has small entries in G. With complete pivoting, after Bunch and
//! Parlett, M is not much larger than G, and the transform is small too.

use super::sublattice::split_radical;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::parallel;
use crate::reduce::definite::shorten;
use crate::reduce::lattice::Lattice;

/// Bits by which every pivot must exceed the rounding errors.
const GUARD_BITS: u64 = 40;

/// G is a positive multiple of Z·diag(signs)·Zᵀ, up to rounding.
pub(crate) struct Majorant {
    pub coordinates: IntMatrix,
    pub signs: Vec<i32>,
}

/// Leaves the radical last, and returns the rank.
pub(crate) fn reduce(lattice: &mut Lattice, control: &Control) -> Stoppable<usize> {
    let rank = split_radical(lattice, control)?;
    control.report("reducing a majorant", 0.0)?;
    lattice.apply(0, &transform(&lattice.leading_gram(rank), control)?);
    Ok(rank)
}

/// For a non-degenerate form.
pub(crate) fn transform(gram: &IntMatrix, control: &Control) -> Stoppable<IntMatrix> {
    Ok(shorten(Majorant::new(gram, control)?.coordinates, control)?.1)
}

impl Majorant {
    /// The form must be non-degenerate.
    pub fn new(gram: &IntMatrix, control: &Control) -> Stoppable<Self> {
        let mut precision = 2 * GUARD_BITS;
        // No pivot is below 2^−(n·bits), so some precision suffices.
        loop {
            if let Some(majorant) = Self::at_precision(gram, precision, control)? {
                return Ok(majorant);
            }
            precision = (2 * precision).max(gram.bits());
        }
    }

    /// The largest entry gets `precision` bits. A step errs by about the square root of that.
    fn at_precision(gram: &IntMatrix, precision: u64, control: &Control) -> Stoppable<Option<Self>> {
        let n = gram.rows();
        let shift = 2 * precision as i64 - gram.bits() as i64;
        let mut rest = gram.map(|x| x << shift);
        let (mut active, mut columns, mut signs): (Vec<usize>, _, _) =
            ((0..n).collect(), Vec::new(), Vec::new());
        while !active.is_empty() {
            control.check()?;
            let pairs = active
                .iter()
                .flat_map(|&i| active.iter().take_while(move |&&j| j <= i).map(move |&j| (i, j)));
            let by_size = |a: &(usize, usize), b: &(usize, usize)| rest[a.0][a.1].cmp_abs(&rest[b.0][b.1]);
            let (i, j) = pairs.max_by(by_size).unwrap_or_default();
            let (k, _) = active.iter().map(|&i| (i, i)).max_by(by_size).unwrap_or_default();
            // A large entry off the diagonal gives two pivots: the sum of its vectors, then one of them.
            let is_pair = (&rest[k][k] << 1u32).cmp_abs(&rest[i][j]).is_lt();
            let pivots = if is_pair { vec![vec![i, j], vec![i]] } else { vec![vec![k]] };
            for pivot in &pivots {
                let product = |t: usize| pivot.iter().map(|&p| &rest[t.max(p)][t.min(p)]).sum::<Integer>();
                let norm: Integer = pivot.iter().map(|&p| product(p)).sum();
                if norm.bits() < precision + GUARD_BITS {
                    return Ok(None);
                }
                let (root, mut column) = ((&norm).abs().floor_sqrt(), vec![Integer::ZERO; n]);
                active.iter().for_each(|&t| column[t] = product(t) / &root);
                let rows = rest.iter_mut().enumerate().filter(|(t, _)| !column[*t].is_zero());
                parallel::map(rows, active.len().pow(2) * precision as usize, |(t, row)| {
                    let factor = if norm < 0 { column[t].clone() } else { -&column[t] };
                    crate::arith::add_multiple(&mut row[..=t], &factor, &column);
                });
                signs.push(norm.signum());
                columns.push(column);
            }
            active.retain(|t| !pivots[0].contains(t));
        }
        Ok(Some(Self { coordinates: IntMatrix::from_rows(n, columns).transposed(), signs }))
    }

    /// A short vector whose norm has this sign, which must occur.
    pub fn vector_of_sign(&self, gram: &IntMatrix, sign: i32, control: &Control) -> Stoppable<Vec<Integer>> {
        let (n, mut weight) = (gram.rows(), 1u64);
        // Weighting the other sign's coordinates drives short vectors towards this sign's subspace.
        loop {
            let entry = |i: usize, j: usize| {
                &self.coordinates[i][j] << if self.signs[j] == sign { 0 } else { weight }
            };
            let basis = shorten(IntMatrix::from_fn(n, n, entry), control)?.1;
            if let Some(vector) = basis.iter().find(|x| gram.value(x).signum() == sign) {
                return Ok(vector.to_vec());
            }
            weight += weight.div_ceil(2);
        }
    }
}
