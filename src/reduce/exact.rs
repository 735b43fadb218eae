//! The steps that all exact algorithms share, with the Gram–Schmidt data updated in place.

use super::lattice::{Lattice, Shape, Transform};
use crate::arith::prelude::*;
use crate::arith::{all_zero, max_bits, primitive};
use crate::control::Stoppable;
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::{Block, GramSchmidt, Role, mix, mix_entries};
use std::ops::Range;

/// Row operations work on a transform of about this many bits, which then joins the product tree.
const RECENT_BITS: u64 = 250;

pub(crate) type Change = [[Integer; 2]; 2];

pub(crate) fn swap() -> Change {
    [[Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]]
}

pub(crate) struct Exact {
    pub gram: IntMatrix,
    /// Of a leading run of the vectors, extended on demand.
    pub data: GramSchmidt,
    recent: IntMatrix,
    earlier: Transform,
}

impl Exact {
    /// Runs `algorithm` on the first `count` vectors. What it did is kept also if it is stopped.
    pub fn run<T>(
        lattice: &mut Lattice,
        count: usize,
        algorithm: impl FnOnce(&mut Self) -> Stoppable<T>,
    ) -> Stoppable<T> {
        let (gram, recent) = (lattice.leading_gram(count), IntMatrix::identity(count));
        let mut state = Self { gram, data: GramSchmidt::new(), recent, earlier: Transform::new(count) };
        let outcome = algorithm(&mut state);
        if !state.recent.is_identity() {
            state.earlier.push(0, &state.recent);
        }
        let step = state.earlier.into_matrix();
        if lattice.shape == Shape::Gram && count == lattice.size() {
            lattice.matrix = state.gram;
            lattice.record(0, &step);
        } else {
            lattice.apply(0, &step);
        }
        outcome
    }

    pub fn size(&self) -> usize {
        self.gram.rows()
    }

    /// Makes the data reach vector k. The vectors before it must be admissible and known.
    pub fn reach(&mut self, k: usize) {
        if self.data.len() == k {
            self.data.push(&self.gram[k][..k], &self.gram[k][k]);
        }
    }

    /// Whether the Gram–Schmidt vector k has norm zero.
    pub fn is_adherent(&self, k: usize) -> bool {
        self.data.minors[k + 1].is_zero()
    }

    /// Brings |μ| of vector k against each of `others` down to 1/2.
    pub fn size_reduce(&mut self, k: usize, others: Range<usize>) {
        self.reduce_row(k, k, others);
    }

    /// Size-reduces `vector` against the first k vectors without keeping its data, which must end at k.
    pub fn reduce_outsider(&mut self, vector: usize, k: usize) {
        self.data.push(&self.gram[vector][..k], &self.gram[vector][vector]);
        self.reduce_row(vector, k, 0..k);
        self.data.truncate(k);
    }

    fn reduce_row(&mut self, vector: usize, row: usize, others: Range<usize>) {
        let mut steps = Vec::new();
        for j in others.rev() {
            let factor = -self.data.lambda[row][j].nearest_quotient(&self.data.minors[j + 1]);
            if !factor.is_zero() {
                self.data.add_multiple(row, &factor, j);
                steps.push((factor, j));
            }
        }
        self.add_to_vector(vector, &steps);
    }

    /// Adds `factor` times vector j to vector k > j.
    pub fn add_multiple(&mut self, k: usize, factor: Integer, j: usize) {
        if !factor.is_zero() {
            self.data.add_multiple(k, &factor, j);
            self.add_to_vector(k, &[(factor, j)]);
        }
    }

    /// Adds multiples of other vectors to vector k, leaving the Gram–Schmidt data to the caller.
    pub fn add_to_vector(&mut self, k: usize, steps: &[(Integer, usize)]) {
        if steps.is_empty() {
            return;
        }
        for (factor, j) in steps {
            self.gram.add_row_multiple(k, factor, *j);
            self.recent.add_row_multiple(k, factor, *j);
        }
        for (factor, j) in steps {
            let crossed = factor * &self.gram[k][*j];
            self.gram[k][k] += crossed;
        }
        self.gram.mirror_row(k);
    }

    /// Replaces the single vectors k − 1 and k by the combinations `change`, whose block is `new`.
    pub fn transform_pair(&mut self, k: usize, change: &Change, new: Block<Integer>) {
        self.data.transform_pair(k, change, new);
        self.mix_pair(k, change);
    }

    /// The same, leaving the Gram–Schmidt data to the caller.
    pub fn mix_pair(&mut self, k: usize, change: &Change) {
        for matrix in [&mut self.recent, &mut self.gram] {
            let (first, second) = matrix.two_rows(k - 1, k);
            mix(first, second, change);
        }
        let is_swap = *change == swap();
        for i in (0..self.size()).filter(|&i| is_swap || i + 1 == k || i == k) {
            let (left, right) = self.gram[i].split_at_mut(k);
            mix_entries(&mut left[k - 1], &mut right[0], change);
        }
        if !is_swap {
            self.gram.mirror_row(k - 1);
            self.gram.mirror_row(k);
        }
    }

    /// Exchanges the single vectors k − 1 and k, whose block is `old`.
    pub fn swap_pair(&mut self, k: usize, old: Block<Integer>) {
        self.transform_pair(k, &swap(), Block { a: old.c, b: old.b, c: old.a });
    }

    /// Moves vector `from` to position `to`, and forgets the data from there on.
    pub fn move_up(&mut self, from: usize, to: usize) {
        self.data.truncate(to);
        if from != to {
            self.recent.move_row_up(from, to);
            self.gram.move_row_up(from, to);
            self.gram.iter_mut().for_each(|row| row[to..=from].rotate_right(1));
        }
    }

    /// Hands the recent steps to the product tree if vector k shows that they have grown. Says whether it did.
    pub fn settle(&mut self, k: usize) -> bool {
        let has_grown = max_bits(&self.recent[k]) > RECENT_BITS;
        if has_grown {
            self.earlier.push(0, &self.recent);
            self.recent = IntMatrix::identity(self.size());
        }
        has_grown
    }

    /// Whether vector i has norm zero and is orthogonal to the first k.
    pub fn is_null_against(&self, i: usize, k: usize) -> bool {
        self.gram[i][i].is_zero() && all_zero(&self.gram[i][..k])
    }

    /// Where the single vector or plane that holds vector i starts.
    pub fn start_of(&self, i: usize) -> usize {
        i - usize::from(self.data.roles[i] == Role::PlaneEnd)
    }

    /// A primitive multiple of the Gram–Schmidt vector k, in the current basis. There must be no planes.
    pub fn orthogonalized(&self, k: usize) -> Vec<Integer> {
        let mut coefficients = vec![Integer::ZERO; self.size()];
        coefficients[k] = self.data.minors[k].clone();
        for j in (0..k).rev() {
            let sum: Integer = (j + 1..=k).map(|i| &coefficients[i] * &self.data.lambda[i][j]).sum();
            coefficients[j] = -sum.div_exact(&self.data.minors[j + 1]);
        }
        primitive(&coefficients)
    }
}
