//! Size reduction in Babai's sense, |μ| ≤ 1/2: the last step, since it leaves a basis ill-conditioned.

use crate::arith::float::{from_float, nearest};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::float::{multiply, subtract_multiple, vectorized};
use crate::matrix::{FloatMatrix, IntMatrix};
use faer::Accum;

const PANEL: usize = 32;
const TOLERATED_BITS: u64 = 24;

/// Every row is reduced against the given rows, not the reduced ones, so factors stay small
/// when the given rows are well conditioned.
pub(super) fn in_floats(lower: &FloatMatrix) -> IntMatrix {
    let n = lower.rows();
    let (mut rest, mut step) = (lower.clone(), FloatMatrix::zeros(n, n));
    for start in (0..n).step_by(PANEL).rev() {
        let end = n.min(start + PANEL);
        vectorized(
            #[inline(always)]
            || {
                for j in (start..end).rev() {
                    let reciprocal = 1.0 / lower[j][j];
                    for i in j + 1..n {
                        let factor = nearest(rest[i][j] * reciprocal);
                        step[i][j] = -factor;
                        subtract_multiple(&mut rest[i][start..j], factor, &lower[j][start..j]);
                    }
                }
            },
        );
        if start > 0 {
            let (factors, sources) = (step.part(start..n, start..end), lower.part(start..end, 0..start));
            multiply(rest.part_mut(start..n, 0..start), Accum::Add, factors, sources, 1.0);
        }
    }
    IntMatrix::from_fn(n, n, |i, j| if i == j { Integer::ONE } else { from_float(step[i][j], 0) })
}

/// Reduces the rows of a fixed-point factor that have a coefficient too large for floats.
/// Of every `degree` rows only the first is reduced.
pub(super) fn in_integers(lower: &mut IntMatrix, degree: usize, control: &Control) -> Stoppable<IntMatrix> {
    let mut step = IntMatrix::identity(lower.rows());
    for i in (degree..lower.rows()).step_by(degree) {
        if (0..i).any(|j| lower[i][j].bits() > lower[j][j].bits() + TOLERATED_BITS) {
            control.check()?;
            for j in (0..i).rev() {
                let factor = -lower[i][j].nearest_quotient(&lower[j][j]);
                lower.add_row_multiple(i, &factor, j);
                step.add_row_multiple(i, &factor, j);
            }
        }
    }
    Ok(step)
}
