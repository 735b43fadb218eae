//! Integer matrices, as bases and as quadratic forms.

use super::{Grid, product};
use crate::arith::prelude::*;
use crate::arith::{add_multiple, all_zero, content, dot, max_bits};
use std::ops::Range;

pub(crate) type IntMatrix = Grid<Integer>;

impl IntMatrix {
    pub fn from_small<const N: usize>(rows: &[[i64; N]]) -> Self {
        Self::from_fn(rows.len(), N, |i, j| rows[i][j].into())
    }

    pub fn times(&self, right: &Self) -> Self {
        product::multiply(self, right)
    }

    /// B·Bᵀ.
    pub fn gram(&self) -> Self {
        self.times(&self.transposed())
    }

    /// U·G·Uᵀ, for G = `self`.
    pub fn in_basis(&self, basis: &Self) -> Self {
        basis.times(&basis.times(self).transposed())
    }

    /// x·M, for M = `self`.
    pub fn combination(&self, coefficients: &[Integer]) -> Vec<Integer> {
        let mut sum = vec![Integer::ZERO; self.columns()];
        coefficients.iter().zip(self.iter()).for_each(|(c, row)| add_multiple(&mut sum, c, row));
        sum
    }

    /// x·G·yᵀ, for G = `self`.
    pub fn pairing(&self, x: &[Integer], y: &[Integer]) -> Integer {
        dot(&self.combination(x), y)
    }

    /// x·G·xᵀ, for G = `self`.
    pub fn value(&self, x: &[Integer]) -> Integer {
        self.pairing(x, x)
    }

    /// Replaces the rows from `start` on that `transform` covers by their combinations.
    pub fn transform_rows(&mut self, start: usize, transform: &Self) {
        if transform.rows() == self.rows() {
            *self = transform.times(self);
        } else {
            let rows = transform.times(&self.row_range(start..start + transform.rows()));
            self.set_block(start, 0, rows);
        }
    }

    /// The same change of basis on a Gram matrix.
    pub fn transform_form(&mut self, start: usize, transform: &Self) {
        let window = start..start + transform.rows();
        let rows = transform.times(&self.row_range(window.clone()));
        let inner = transform.times(&rows.block(0..rows.rows(), window).transposed());
        if rows.rows() < self.rows() {
            self.set_block(0, start, rows.transposed());
            self.set_block(start, 0, rows);
        }
        self.set_block(start, start, inner);
    }

    /// Adds `factor` times row `source` to row `target`.
    pub fn add_row_multiple(&mut self, target: usize, factor: &Integer, source: usize) {
        let (target, source) = self.two_rows(target, source);
        add_multiple(target, factor, source);
    }

    /// The same step on a Gram matrix.
    pub fn add_vector_multiple(&mut self, target: usize, factor: &Integer, source: usize) {
        self.add_row_multiple(target, factor, source);
        let crossed = factor * &self[target][source];
        self[target][target] += crossed;
        self.mirror_row(target);
    }

    /// Copies a row into the column of the same index.
    pub fn mirror_row(&mut self, target: usize) {
        for i in (0..self.rows()).filter(|&i| i != target) {
            let (row, column) = self.two_rows(target, i);
            if column[target] != row[i] {
                column[target].clone_from(&row[i]);
            }
        }
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        self.map(|entry| entry * factor)
    }

    pub fn divided(&self, divisor: &Integer) -> Self {
        self.map(|entry| entry.div_exact(divisor))
    }

    pub fn negated(&self) -> Self {
        self.map(|entry| -entry)
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.entries_mut().iter_mut().zip(other.entries()).for_each(|(a, b)| *a -= b);
        self
    }

    /// The matrix divided by the gcd of its entries.
    pub fn primitive(&self) -> Self {
        let divisor = content(self.entries());
        if divisor > 1 { self.divided(&divisor) } else { self.clone() }
    }

    pub fn bits(&self) -> u64 {
        max_bits(self.entries())
    }

    pub fn is_zero(&self) -> bool {
        all_zero(self.entries())
    }

    pub fn rows_are_zero(&self, rows: Range<usize>) -> bool {
        rows.into_iter().all(|i| all_zero(&self[i]))
    }

    /// The number of rows before the trailing zero rows.
    pub fn leading_rows(&self) -> usize {
        self.iter().rposition(|row| !all_zero(row)).map_or(0, |last| last + 1)
    }

    pub fn is_identity(&self) -> bool {
        self.iter().enumerate().all(|(i, row)| row.iter().enumerate().all(|(j, x)| *x == u32::from(i == j)))
    }

    /// Whether every value of the form is even.
    pub fn is_even_form(&self) -> bool {
        (0..self.rows()).all(|i| self[i][i].even())
    }
}
