//! Float matrices, and their products through faer.

use super::{Grid, IntMatrix};
use crate::arith::float::to_float;
use crate::arith::max_bits;
use crate::parallel;
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par};
use std::ops::Range;

pub(crate) type FloatMatrix = Grid<f64>;

/// Multiply-adds from which a product is cut in two. Below, the second core gains nothing.
const SPLIT_WORK: usize = 1 << 21;

impl FloatMatrix {
    /// Each row divided by the power of two, returned beside it, that brings it into (−1, 1).
    pub fn with_row_exponents(matrix: &IntMatrix) -> (Self, Vec<i64>) {
        let exponents: Vec<i64> = matrix.iter().map(|row| max_bits(row) as i64).collect();
        (
            Self::from_fn(matrix.rows(), matrix.columns(), |i, j| to_float(&matrix[i][j], exponents[i])),
            exponents,
        )
    }

    pub fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_row_major_slice(self.entries(), self.rows(), self.columns())
    }

    pub fn view_mut(&mut self) -> MatMut<'_, f64> {
        let (rows, columns) = (self.rows(), self.columns());
        MatMut::from_row_major_slice_mut(self.entries_mut(), rows, columns)
    }

    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> MatRef<'_, f64> {
        self.view().submatrix(rows.start, columns.start, rows.len(), columns.len())
    }

    pub fn part_mut(&mut self, rows: Range<usize>, columns: Range<usize>) -> MatMut<'_, f64> {
        self.view_mut().submatrix_mut(rows.start, columns.start, rows.len(), columns.len())
    }

    pub fn product(left: MatRef<f64>, right: MatRef<f64>) -> Self {
        let mut product = Self::zeros(left.nrows(), right.ncols());
        multiply(product.view_mut(), Accum::Replace, left, right, 1.0);
        product
    }
}

/// `target = factor·left·right`, or `+=`. Large products are cut the same way on any number of threads.
pub(crate) fn multiply(target: MatMut<f64>, mode: Accum, left: MatRef<f64>, right: MatRef<f64>, factor: f64) {
    let (rows, columns) = (target.nrows(), target.ncols());
    let work = rows * columns * left.ncols();
    let halves = if work < SPLIT_WORK || rows.max(columns) < 128 {
        // faer's kernels want the target's columns contiguous, which holds for the transpose.
        let (target, left, right) = (target.transpose_mut(), right.transpose(), left.transpose());
        return faer::linalg::matmul::matmul(target, mode, left, right, factor, Par::Seq);
    } else if rows >= columns {
        let (targets, lefts) = (target.split_at_row_mut(rows / 2), left.split_at_row(rows / 2));
        ((targets.0, lefts.0, right), (targets.1, lefts.1, right))
    } else {
        let (targets, rights) = (target.split_at_col_mut(columns / 2), right.split_at_col(columns / 2));
        ((targets.0, left, rights.0), (targets.1, left, rights.1))
    };
    let (a, b) = halves;
    parallel::join(work, || multiply(a.0, mode, a.1, a.2, factor), || multiply(b.0, mode, b.1, b.2, factor));
}

/// Replaces `rows` by rows·L⁻¹, for a lower triangular L.
pub(crate) fn divide_by_triangle(mut rows: MatMut<f64>, lower: MatRef<f64>) {
    let (count, work) = (rows.nrows(), rows.nrows() * lower.nrows() * lower.nrows() / 2);
    if work >= SPLIT_WORK && count >= 128 {
        let (top, bottom) = rows.split_at_row_mut(count / 2);
        parallel::join(work, || divide_by_triangle(top, lower), || divide_by_triangle(bottom, lower));
    } else {
        let columns = rows.rb_mut().transpose_mut();
        faer::linalg::triangular_solve::solve_upper_triangular_in_place(lower.transpose(), columns, Par::Seq);
    }
}

pub(crate) fn triangle_inverse(lower: &FloatMatrix) -> FloatMatrix {
    let mut inverse = FloatMatrix::identity(lower.rows());
    divide_by_triangle(inverse.view_mut(), lower.view());
    inverse
}

const LANES: usize = 8;

/// Folds in independent lanes, which is what lets the compiler use vector registers.
#[inline(always)]
fn fold_lanes(a: &[f64], b: &[f64], step: impl Fn(f64, f64, f64) -> f64) -> [f64; LANES] {
    let mut lanes = [0.0; LANES];
    let ((a_chunks, a_rest), (b_chunks, b_rest)) =
        (a.as_chunks::<LANES>(), b[..a.len()].as_chunks::<LANES>());
    for (x, y) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            lanes[lane] = step(lanes[lane], x[lane], y[lane]);
        }
    }
    for (x, y) in a_rest.iter().zip(b_rest) {
        lanes[0] = step(lanes[0], *x, *y);
    }
    lanes
}

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    fold_lanes(a, b, |sum, x, y| sum + x * y).iter().sum()
}

#[inline(always)]
pub(crate) fn absolute_dot(a: &[f64], b: &[f64]) -> f64 {
    fold_lanes(a, b, |sum, x, y| sum + (x * y).abs()).iter().sum()
}

#[inline(always)]
pub(crate) fn norm(entries: &[f64]) -> f64 {
    dot(entries, entries).sqrt()
}

/// The largest absolute value; infinity if an entry is not a number.
#[inline(always)]
pub(crate) fn largest(entries: &[f64]) -> f64 {
    // As integers, magnitudes sort like their values, with NaN on top.
    let top = entries.iter().fold(0, |top, x| top.max(x.abs().to_bits() as i64));
    f64::from_bits(top as u64).min(f64::INFINITY)
}

/// `target -= factor · source`.
#[inline(always)]
pub(crate) fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t -= factor * s);
}

/// Runs `job`, compiled for the widest vector instructions that this processor has.
/// Only what is inlined into `job` gains, so mark the closure `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorized<T>(job: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(job)
}
