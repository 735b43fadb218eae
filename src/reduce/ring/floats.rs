//! Napias's algorithm in floats, on the coefficients μ read from a real factor of the trace form.

use crate::arith::order::Order;
use crate::control::Control;
use crate::matrix::float::{largest, vectorized};
use crate::matrix::{FloatMatrix, Grid};
use crate::reduce::definite::{EXACT_LIMIT, FloatBlock, TRANSFORM_LIMIT};
use std::array::from_fn;
use std::ops::Range;

/// The size of a coefficient at which whole rows are reduced.
const GROWTH_LIMIT: f64 = 64.0;

type Element<const D: usize> = [f64; D];
/// Multiplication by an element, as a matrix that acts on coordinates.
type Action<const D: usize> = [[f64; D]; D];

struct Reducer<'a, const D: usize> {
    order: &'a Order,
    table: [Action<D>; D],
    /// With 1 on the diagonal.
    mu: Grid<Element<D>>,
    norms: Vec<f64>,
    transform: Grid<Element<D>>,
    /// The largest entry that the transform has had, and a bound on its partial sums.
    peak: f64,
    largest_sum: f64,
}

pub(super) fn reduce<const D: usize>(order: &Order, block: &mut FloatBlock, delta: f64, control: &Control) {
    let (n, lower) = (block.size() / D, &block.lower);
    let unit = |is_one: bool| from_fn(|t| f64::from(is_one && t == 0));
    let coefficient = |i: usize, j: usize| {
        let mut x: Element<D> = from_fn(|t| lower[i * D][j * D + t]);
        for t in (0..D).rev() {
            let row = &lower[j * D + t][j * D..];
            x[t] /= row[t];
            (0..t).for_each(|s| x[s] -= x[t] * row[s]);
        }
        x
    };
    let mut reducer = Reducer::<D> {
        order,
        table: from_fn(|s| from_fn(|t| from_fn(|u| order.table[s][t][u] as f64))),
        mu: Grid::from_fn(n, n, |i, j| if j < i { coefficient(i, j) } else { unit(i == j) }),
        norms: (0..n).map(|i| lower[i * D][i * D].powi(2)).collect(),
        transform: Grid::from_fn(n, n, |i, j| unit(i == j)),
        peak: 1.0,
        largest_sum: 0.0,
    };
    let is_finished = vectorized(
        #[inline(always)]
        || reducer.run(delta, control),
    );
    let is_exact = 64.0 * reducer.largest_sum < EXACT_LIMIT
        && largest(reducer.transform.entries().as_flattened()).is_finite();
    block.exhausted = !is_finished || !is_exact;
    if is_exact {
        reducer.write(block);
    }
}

#[inline(always)]
fn act<const D: usize>(x: &Element<D>, action: &Action<D>) -> Element<D> {
    let mut image = [0.0; D];
    for s in 0..D {
        for u in 0..D {
            image[u] += x[s] * action[s][u];
        }
    }
    image
}

impl<const D: usize> Reducer<'_, D> {
    /// x ↦ q·x.
    #[inline(always)]
    fn left_action(&self, q: &Element<D>) -> Action<D> {
        from_fn(|t| act(q, &from_fn(|s| self.table[s][t])))
    }

    /// x ↦ x·q.
    #[inline(always)]
    fn right_action(&self, q: &Element<D>) -> Action<D> {
        from_fn(|s| act(q, &self.table[s]))
    }

    #[inline(always)]
    fn run(&mut self, delta: f64, control: &Control) -> bool {
        let n = self.norms.len();
        self.size_reduce(1..n);
        let (mut k, mut touched) = (1, n..0);
        // Swaps shrink the potential by δ; the count only guards against floats gone wrong.
        for step in 1..(1usize << 12) * n * n {
            if k >= n || self.peak > TRANSFORM_LIMIT / 64.0 || step % 4096 == 0 && control.check().is_err() {
                break;
            }
            let factor = self.order.float_nearest(&self.mu[k][k - 1]);
            let rest: Element<D> = from_fn(|t| self.mu[k][k - 1][t] - factor[t]);
            let swapped = self.norms[k] + self.order.float_norm(&rest) * self.norms[k - 1];
            if swapped >= delta * self.norms[k - 1] || swapped.is_nan() {
                k += 1;
                continue;
            }
            self.subtract(k, &factor, k - 1);
            self.swap(k, swapped);
            touched = touched.start.min(k - 1)..touched.end.max(k + 1);
            if largest(self.mu[k - 1][..k].as_flattened()) > GROWTH_LIMIT {
                self.size_reduce(std::mem::replace(&mut touched, n..0));
            }
            k = (k - 1).max(1);
        }
        self.size_reduce(1..n);
        k >= n
    }

    #[inline(always)]
    fn size_reduce(&mut self, rows: Range<usize>) {
        for k in rows {
            for j in (0..k).rev() {
                self.subtract(k, &self.order.float_nearest(&self.mu[k][j]), j);
            }
        }
    }

    #[inline(always)]
    fn subtract(&mut self, k: usize, factor: &Element<D>, j: usize) {
        if *factor == [0.0; D] {
            return;
        }
        let (action, n) = (self.left_action(factor), self.norms.len());
        self.largest_sum = self.largest_sum.max(self.peak * (1.0 + largest(factor)));
        for (matrix, width) in [(&mut self.mu, j + 1), (&mut self.transform, n)] {
            let (target, source) = matrix.two_rows(k, j);
            for (x, y) in target[..width].iter_mut().zip(source) {
                let term = act(y, &action);
                *x = from_fn(|t| x[t] - term[t]);
            }
        }
        self.peak = self.peak.max(largest(self.transform[k].as_flattened()));
    }

    #[inline(always)]
    fn swap(&mut self, k: usize, swapped: f64) {
        let (old, share) = (self.mu[k][k - 1], self.norms[k - 1] / swapped);
        let trace: f64 = (0..D).map(|t| old[t] * self.order.trace_form[0][t] as f64).sum();
        let new: Element<D> = from_fn(|t| (if t == 0 { trace } else { 0.0 } - old[t]) * share);
        let (first, second) = self.mu.two_rows(k - 1, k);
        first[..k - 1].swap_with_slice(&mut second[..k - 1]);
        second[k - 1] = new;
        self.transform.swap_rows(k - 1, k);
        let kept = self.norms[k] / swapped;
        (self.norms[k - 1], self.norms[k]) = (swapped, self.norms[k] * share);
        let (by_old, by_new) = (self.right_action(&old), self.right_action(&new));
        for row in self.mu.iter_mut().skip(k + 1) {
            let (x, y) = (row[k - 1], row[k]);
            let (turned_x, turned_y) = (act(&x, &by_new), act(&y, &by_old));
            (row[k - 1], row[k]) = (from_fn(|t| turned_x[t] + kept * y[t]), from_fn(|t| x[t] - turned_y[t]));
        }
    }

    /// Back to the Z-basis, whose triangular shape is the same for every vector.
    fn write(&self, block: &mut FloatBlock) {
        let forms = self.order.squares_of_norm();
        let shape = crate::matrix::lq::lower_factor(FloatMatrix::from_fn(D, forms.len(), |s, f| {
            forms[f][s] as f64 / 2.0
        }));
        let shape: Action<D> = from_fn(|s| from_fn(|t| shape[s][t]));
        let n = self.norms.len();
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let (multiples, coefficients) =
                (self.right_action(&self.transform[i][j]), self.right_action(&self.mu[i][j]));
            for s in 0..D {
                block.transform[i * D + s][j * D..][..D].copy_from_slice(&multiples[s]);
                block.lower[i * D + s][j * D..][..D]
                    .copy_from_slice(&act(&coefficients[s], &shape).map(|x| x * self.norms[j].sqrt()));
            }
        }
    }
}
