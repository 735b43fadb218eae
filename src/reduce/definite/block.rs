//! A lattice in local coordinates: a triangular factor in floats, and the exact transform so far.
//!
//! Windows on the diagonal are reduced as blocks of their own, and their transforms and rotations
//! are carried back by matrix products. Seysen's reduction then keeps the whole well conditioned.

use crate::arith::float::{from_float, nearest, to_float};
use crate::matrix::float::{divide_by_triangle, largest, multiply, vectorized};
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::parallel;
use faer::Accum;
use std::ops::Range;

/// Integers below this add and multiply exactly.
pub(crate) const EXACT_LIMIT: f64 = (1u64 << 53) as f64;
/// Past this size a transform has used up the factor's precision, and is handed back.
pub(crate) const TRANSFORM_LIMIT: f64 = (1u64 << 44) as f64;

/// What the 53 bits of a float can bear, after the growth that Seysen's reduction allows.
const AMPLIFICATION_LIMIT: f64 = (1u64 << 40) as f64;

pub(crate) struct FloatBlock {
    pub lower: FloatMatrix,
    /// Always unimodular, whatever rounding does to `lower`.
    pub transform: FloatMatrix,
    /// Row j is direction j in the old coordinates. Only a window needs it.
    pub rotation: Option<FloatMatrix>,
    /// Whether work was left undone for lack of precision.
    pub exhausted: bool,
    /// The largest entry in any window's transform. Carrying it back cancelled that much precision.
    pub largest_carried: f64,
}

impl FloatBlock {
    pub fn new(lower: FloatMatrix) -> Self {
        Self {
            transform: FloatMatrix::identity(lower.rows()),
            lower,
            rotation: None,
            exhausted: false,
            largest_carried: 1.0,
        }
    }

    pub fn size(&self) -> usize {
        self.lower.rows()
    }

    pub fn integer_transform(&self) -> IntMatrix {
        self.transform.map(|&x| from_float(x, 0))
    }

    /// log₂ of the Gram–Schmidt lengths.
    pub fn profile(&self) -> Vec<f64> {
        (0..self.size()).map(|i| self.lower[i][i].abs().log2()).collect()
    }

    /// What every swap lowers.
    pub fn potential(&self) -> f64 {
        self.profile().iter().rev().zip(0..).map(|(length, later)| length * f64::from(later)).sum()
    }

    /// Whether Lovász's condition holds between all neighbours in the window.
    pub fn is_clean(&self, window: Range<usize>, delta: f64) -> bool {
        window.skip(1).all(|k| {
            let pivot = self.lower[k - 1][k - 1];
            let (mu, growth) = (self.lower[k][k - 1] / pivot, self.lower[k][k] / pivot);
            (mu - nearest(mu)).powi(2) + growth * growth >= delta
        })
    }

    /// Runs `reduce` on disjoint windows at once, and carries the results back.
    pub fn reduce_windows(
        &mut self,
        windows: &[Range<usize>],
        rotates: bool,
        reduce: impl Fn(&mut Self) + Sync,
    ) {
        let work = windows.iter().map(|window| 8 * window.len().pow(3)).sum();
        let reduced = parallel::map(windows, work, |window| {
            let mut inner = Self::new(self.lower.principal(window.clone()));
            inner.rotation = rotates.then(|| inner.transform.clone());
            reduce(&mut inner);
            self.carried_rows(window, &inner).map(|rows| (inner, rows))
        });
        self.exhausted |= reduced.iter().any(Option::is_none);
        let mut rotations = Vec::new();
        for (window, outcome) in windows.iter().zip(reduced) {
            let Some((inner, (left, transform, rotation))) = outcome else { continue };
            self.largest_carried = self.largest_carried.max(inner.largest_in_transform(0..inner.size()));
            self.lower.set_block(window.start, 0, left);
            self.lower.set_block(window.start, window.start, inner.lower);
            self.transform.set_block(window.start, 0, transform);
            if let (Some(whole), Some(rows)) = (&mut self.rotation, rotation) {
                whole.set_block(window.start, 0, rows);
            }
            rotations.extend(inner.rotation.map(|rotation| (window, rotation)));
        }
        let n = self.size();
        let turned = parallel::map(&rotations, work / 8, |(window, rotation)| {
            FloatMatrix::product(
                self.lower.part(window.end..n, (*window).clone()),
                rotation.view().transpose(),
            )
        });
        for ((window, _), below) in rotations.iter().zip(turned) {
            self.lower.set_block(window.end, window.start, below);
        }
    }

    /// The window's rows of `lower` (left of it), `transform` and `rotation`, unless exactness is lost.
    fn carried_rows(
        &self,
        window: &Range<usize>,
        inner: &Self,
    ) -> Option<(FloatMatrix, FloatMatrix, Option<FloatMatrix>)> {
        let rows = |factor: &FloatMatrix, matrix: &FloatMatrix, columns: usize| {
            FloatMatrix::product(factor.view(), matrix.part(window.clone(), 0..columns))
        };
        let transform = if self.largest_sum(&inner.transform, window.clone()) < EXACT_LIMIT {
            rows(&inner.transform, &self.transform, self.size())
        } else {
            exact_product(&inner.transform, &self.transform.row_range(window.clone()))?
        };
        let rotation = inner.rotation.as_ref().zip(self.rotation.as_ref());
        let rotation = rotation.map(|(inner, outer)| rows(inner, outer, self.size()));
        Some((rows(&inner.transform, &self.lower, window.start), transform, rotation))
    }

    /// A bound on every partial sum in `factors` times these rows of the transform.
    fn largest_sum(&self, factors: &FloatMatrix, rows: Range<usize>) -> f64 {
        vectorized(
            #[inline(always)]
            || {
                let (mut sizes, mut sums) =
                    (Vec::with_capacity(rows.len()), Vec::with_capacity(factors.rows()));
                for i in rows {
                    sizes.push(largest(&self.transform[i]));
                }
                for i in 0..factors.rows() {
                    sums.push(crate::matrix::float::absolute_dot(&factors[i], &sizes));
                }
                largest(&sums)
            },
        )
    }

    /// Ends the work once the transform could magnify the rounding errors to the length of a row.
    pub fn watch_precision(&mut self) {
        self.exhausted |=
            self.largest_in_transform(0..self.size()) * self.largest_carried > AMPLIFICATION_LIMIT;
    }

    fn largest_in_transform(&self, rows: Range<usize>) -> f64 {
        let entries = &self.transform.entries()[rows.start * self.size()..rows.end * self.size()];
        vectorized(
            #[inline(always)]
            || largest(entries),
        )
    }

    /// Seysen's reduction between the runs of rows that `cuts` bounds, each already reduced in itself.
    /// From left to right: a run that was not yet reduced would multiply the others' rounding errors.
    pub fn merge(&mut self, cuts: &[usize]) {
        cuts[1..].windows(2).for_each(|run| self.reduce_against(run[0]..run[1], 0..run[0]));
    }

    /// Subtracts from `rows` the rounded combination of `others` that matches them in those columns.
    pub fn reduce_against(&mut self, rows: Range<usize>, others: Range<usize>) {
        let mut factors = self.lower.block(rows.clone(), others.clone());
        divide_by_triangle(factors.view_mut(), self.lower.part(others.clone(), others.clone()));
        let size = vectorized(
            #[inline(always)]
            || {
                factors.entries_mut().iter_mut().for_each(|x| *x = nearest(*x));
                largest(factors.entries())
            },
        );
        if size == 0.0 {
            return;
        }
        let n = self.size();
        let is_exact = self.largest_sum(&factors, others.clone()) + self.largest_in_transform(rows.clone())
            < EXACT_LIMIT;
        if !is_exact {
            let sources =
                self.transform.row_range(others.clone()).stacked(self.transform.row_range(rows.clone()));
            let step = factors.map(|x| -x).beside(&FloatMatrix::identity(rows.len()));
            match exact_product(&step, &sources) {
                Some(reduced) => self.transform.set_block(rows.start, 0, reduced),
                None => return self.exhausted = true,
            }
        }
        let subtract = |matrix: &mut FloatMatrix, columns: usize| {
            let (above, below) = matrix.part_mut(0..rows.end, 0..columns).split_at_row_mut(rows.start);
            let sources = above.as_ref().subrows(others.start, others.len());
            multiply(below, Accum::Add, factors.view(), sources, -1.0);
        };
        let work = factors.entries().len() * n / 8;
        parallel::join(
            work,
            || subtract(&mut self.lower, others.end),
            || is_exact.then(|| subtract(&mut self.transform, n)),
        );
    }
}

/// For when partial sums could pass 2⁵³ and cancel again. `None` if the result does not fit either.
fn exact_product(left: &FloatMatrix, right: &FloatMatrix) -> Option<FloatMatrix> {
    let integers = |matrix: &FloatMatrix| matrix.map(|&x| from_float(x, 0));
    let product = (largest(left.entries()) < EXACT_LIMIT).then(|| integers(left).times(&integers(right)))?;
    (product.bits() <= 50).then(|| product.map(|x| to_float(x, 0)))
}
