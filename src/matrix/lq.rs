//! The triangular factor L of B = L·Q, by Householder reflections.
//!
//! The one operation is to absorb columns X into a factor: L′·L′ᵀ = L·Lᵀ + X·Xᵀ. Reflection i touches
//! only column i of L and the columns of X, so a few columns cost O(n²). Unlike a library QR it
//! never skips a nearly dependent row, and it commutes with scaling the rows.

use super::float::{FloatMatrix, dot, multiply, subtract_multiple, vectorized};
use faer::Accum;
use std::ops::Range;

/// Rows reflected one by one; larger panels are split, and applied to each other by products.
const PANEL: usize = 16;
const BLOCK: usize = 64;

pub(crate) fn lower_factor(rows: FloatMatrix) -> FloatMatrix {
    let mut lower = FloatMatrix::zeros(rows.rows(), rows.rows());
    absorb(&mut lower, rows);
    lower
}

/// The diagonal of the result may have either sign.
pub(crate) fn absorb(lower: &mut FloatMatrix, mut extra: FloatMatrix) {
    let n = lower.rows();
    if extra.columns() == 0 {
        return;
    }
    let mut weights = vec![0.0; n];
    for block in (0..n).step_by(BLOCK).map(|start| start..n.min(start + BLOCK)) {
        for panel in block.clone().step_by(PANEL).map(|start| start..n.min(start + PANEL)) {
            vectorized(
                #[inline(always)]
                || reflect_panel(lower, &mut extra, &mut weights, panel.clone()),
            );
            apply_reflections(lower, &mut extra, &weights, panel.clone(), panel.end..block.end);
        }
        apply_reflections(lower, &mut extra, &weights, block.clone(), block.end..n);
    }
}

/// Leaves reflection i as I − w·(eᵢ + v)ᵀ(eᵢ + v), with w in `weights` and v in row i of `extra`.
#[inline(always)]
fn reflect_panel(lower: &mut FloatMatrix, extra: &mut FloatMatrix, weights: &mut [f64], panel: Range<usize>) {
    for i in panel.clone() {
        let (pivot, squares) = (lower[i][i], dot(&extra[i], &extra[i]));
        if squares == 0.0 {
            continue;
        }
        let image = -(pivot * pivot + squares).sqrt().copysign(pivot);
        let normalizer = 1.0 / (pivot - image);
        extra[i].iter_mut().for_each(|x| *x *= normalizer);
        (weights[i], lower[i][i]) = ((image - pivot) / image, image);
        for below in i + 1..panel.end {
            let (direction, row) = extra.two_rows(i, below);
            let amount = weights[i] * (lower[below][i] + dot(direction, row));
            lower[below][i] -= amount;
            subtract_multiple(row, amount, direction);
        }
    }
}

fn apply_reflections(
    lower: &mut FloatMatrix,
    extra: &mut FloatMatrix,
    weights: &[f64],
    panel: Range<usize>,
    rows: Range<usize>,
) {
    if rows.is_empty() {
        return;
    }
    let (directions, width) = (extra.row_range(panel.clone()), extra.columns());
    let overlaps = FloatMatrix::product(directions.view(), directions.view().transpose());
    let mut amounts = lower.block(rows.clone(), panel.clone());
    multiply(
        amounts.view_mut(),
        Accum::Add,
        extra.part(rows.clone(), 0..width),
        directions.view().transpose(),
        1.0,
    );
    vectorized(
        #[inline(always)]
        || {
            for (row, amounts) in rows.clone().zip(amounts.iter_mut()) {
                for (j, column) in panel.clone().enumerate() {
                    let amount = amounts[j] * weights[column];
                    amounts[j] = amount;
                    subtract_multiple(&mut amounts[j + 1..], amount, &overlaps[j][j + 1..]);
                    lower[row][column] -= amount;
                }
            }
        },
    );
    multiply(extra.part_mut(rows, 0..width), Accum::Add, amounts.view(), directions.view(), -1.0);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn absorbing_adds_the_gram_matrices() {
        let mut random = Random::new(0);
        for (n, first, second) in [(1, 1, 1), (5, 2, 7), (17, 17, 1), (127, 130, 3), (130, 40, 100)] {
            let rows = FloatMatrix::from_fn(n, first + second, |_, _| random.below(21) as f64 - 10.0);
            let mut lower = lower_factor(rows.block(0..n, 0..first));
            absorb(&mut lower, rows.block(0..n, first..first + second));
            for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                assert!((dot(&lower[i], &lower[j]) - dot(&rows[i], &rows[j])).abs() < 1e-9);
                assert!(i == j || lower[j][i] == 0.0);
            }
        }
    }
}
