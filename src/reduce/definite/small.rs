//! LLL for a few short rows, held exactly in floats, with none of the engine's set-up.

use super::block::EXACT_LIMIT;
use crate::arith::float::{nearest, to_float};
use crate::arith::prelude::*;
use crate::matrix::float::subtract_multiple;
use crate::matrix::{FloatMatrix, IntMatrix};

pub(super) const MOST_ROWS: usize = 10;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The nearly reduced rows and their transform. `None` if the rows are too many, too long or dependent.
pub(super) fn propose(basis: &IntMatrix, delta: f64) -> Option<(IntMatrix, IntMatrix)> {
    let (n, m) = (basis.rows(), basis.columns());
    if n > MOST_ROWS.min(m) || m > 4 * MOST_ROWS || basis.bits() > 50 {
        return None;
    }
    // Each row is followed by its row of the transform.
    let mut rows =
        FloatMatrix::from_fn(
            n,
            m + n,
            |i, j| if j < m { to_float(&basis[i][j], 0) } else { f64::from(j == m + i) },
        );
    let (mut directions, mut norms, mut k) = (FloatMatrix::zeros(n, m), [0.0; MOST_ROWS], 0);
    // Swaps shrink the potential by δ; the count only guards against floats gone wrong.
    for _ in 0..1000 * n * n {
        if k == n {
            let part = |start: usize, width: usize| {
                IntMatrix::from_fn(n, width, |i, j| Integer::from(rows[i][start + j] as i64))
            };
            return Some((part(0, m), part(m, n)));
        }
        directions[k].copy_from_slice(&rows[k][..m]);
        let (mut swapped, mut is_rough) = (0.0, false);
        for j in (0..k).rev() {
            let (direction, earlier) = directions.two_rows(k, j);
            let mut mu = dot(direction, earlier) / norms[j];
            if mu.abs() > 0.501 {
                let (factor, (row, source)) = (nearest(mu), rows.two_rows(k, j));
                if row.iter().zip(&*source).any(|(x, y)| x.abs() + (factor * y).abs() >= EXACT_LIMIT) {
                    return None;
                }
                subtract_multiple(row, factor, source);
                subtract_multiple(direction, factor, source);
                (mu, is_rough) = (mu - factor, is_rough || factor.abs() > 1e4);
            }
            subtract_multiple(direction, mu, earlier);
            swapped += if j + 1 == k { mu * mu * norms[j] } else { 0.0 };
        }
        norms[k] = dot(&directions[k], &directions[k]);
        if is_rough {
            continue;
        } else if k > 0 && norms[k] + swapped < delta * norms[k - 1] {
            rows.swap_rows(k - 1, k);
            k -= 1;
        } else if norms[k].is_normal() {
            k += 1;
        } else {
            break;
        }
    }
    None
}
