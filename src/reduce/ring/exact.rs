//! Napias's two algorithms in one fraction-free loop, for any Euclidean ring.
//!
//! On a basis it is her first algorithm. A dependent generator has B = 0, and is swapped as in her
//! second, which is Euclid's algorithm on the projections, until it has become the zero vector.

use crate::arith::all_zero;
use crate::arith::order::EuclideanRing;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::is_below;
use crate::matrix::over_ring::RingGramSchmidt;

/// Follows every step in `transform`. Returns the rank, or `None` for a form that is not positive semidefinite.
pub(super) fn reduce<R: EuclideanRing>(
    ring: &R,
    gram: IntMatrix,
    transform: &mut IntMatrix,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Option<usize>> {
    let (mut k, mut rank) = (0, gram.rows());
    let mut state = State { ring, gram, transform, data: RingGramSchmidt::new() };
    // A swap shrinks a positive minor by δ, or moves a dependent vector towards the front.
    while k < rank {
        control.report("exact reduction", state.data.lambda.len() as f64 / rank as f64)?;
        if state.data.lambda.len() == k {
            state.data.push(ring, &state.gram[k]);
        }
        if state.data.minors[k + 1] < 0 {
            return Ok(None);
        }
        (0..k).rev().for_each(|j| state.size_reduce(k, j));
        if state.gram[k][k * ring.degree()].is_zero() {
            if !all_zero(&state.gram[k]) {
                return Ok(None);
            }
            (k + 1..rank).for_each(|i| state.exchange(i));
            state.data.truncate(k);
            rank -= 1;
            continue;
        }
        match (k > 0).then(|| state.data.swapped_minor(ring, k)) {
            Some(minor) if is_below(&minor, delta, &state.data.minors[k]) => {
                state.swap(k, minor);
                k -= 1;
            }
            _ => k += 1,
        }
    }
    Ok(Some(rank))
}

struct State<'a, R> {
    ring: &'a R,
    gram: IntMatrix,
    transform: &'a mut IntMatrix,
    data: RingGramSchmidt,
}

fn subtract(target: &mut [Integer], term: Vec<Integer>) {
    target.iter_mut().zip(term).for_each(|(x, y)| *x -= y);
}

impl<R: EuclideanRing> State<'_, R> {
    fn size_reduce(&mut self, k: usize, j: usize) {
        let (ring, d) = (self.ring, self.ring.degree());
        let factor = ring.nearest(&self.data.lambda[k][j], &self.data.minors[j + 1]);
        if all_zero(&factor) {
            return;
        }
        let (before, row) = self.data.lambda.split_at_mut(k);
        row[0].iter_mut().zip(&before[j]).for_each(|(x, y)| subtract(x, ring.product(&factor, y)));
        subtract(&mut row[0][j], factor.iter().map(|c| c * &self.data.minors[j + 1]).collect());
        for matrix in [&mut self.gram, &mut *self.transform] {
            let (target, source) = matrix.two_rows(k, j);
            target
                .chunks_mut(d)
                .zip(source.chunks(d))
                .for_each(|(x, y)| subtract(x, ring.product(&factor, y)));
        }
        // The product is conjugate-linear in its second vector, with the factor on the right.
        let conjugate = ring.conjugate(&factor);
        for row in self.gram.iter_mut() {
            let term = ring.product(&row[j * d..][..d], &conjugate);
            subtract(&mut row[k * d..], term);
        }
    }

    /// Of vectors k − 1 and k, leaving the Gram–Schmidt data to the caller.
    fn exchange(&mut self, k: usize) {
        let d = self.ring.degree();
        self.transform.swap_rows(k - 1, k);
        self.gram.swap_rows(k - 1, k);
        self.gram.iter_mut().for_each(|row| row[(k - 1) * d..(k + 1) * d].rotate_left(d));
    }

    fn swap(&mut self, k: usize, minor: Integer) {
        self.exchange(k);
        let (ring, RingGramSchmidt { minors, lambda }) = (self.ring, &mut self.data);
        let (before, rest) = lambda.split_at_mut(k);
        before[k - 1].swap_with_slice(&mut rest[0][..k - 1]);
        let (old, conjugate) = (rest[0][k - 1].clone(), ring.conjugate(&rest[0][k - 1]));
        for row in &mut rest[1..] {
            let (first, second) = (ring.product(&row[k - 1], &conjugate), ring.product(&row[k], &old));
            let new_first = row[k]
                .iter()
                .zip(first)
                .map(|(x, y)| (x * &minors[k - 1] + y).div_exact(&minors[k]))
                .collect();
            row[k] = row[k - 1]
                .iter()
                .zip(second)
                .map(|(x, y)| (x * &minors[k + 1] - y).div_exact(&minors[k]))
                .collect();
            row[k - 1] = new_first;
        }
        rest[0][k - 1] = conjugate;
        minors[k] = minor;
        if minors[k].is_zero() {
            self.data.truncate(k);
        }
    }
}
