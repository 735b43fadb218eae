//! Simon's steps, and Joux's without cycle steps, in floats and segment by segment.
//!
//! A round factors the exact Gram matrix as μ·B·μᵀ, as far as no pivot cancels, and reduces each segment
//! in its own coordinates until its transform has used up the precision.

use super::binary::Walked;
use super::float_rule::{CANCELLATION, Rule, is_long};
use crate::arith::float::{from_float, nearest, to_float};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::float::{largest, subtract_multiple};
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::parallel;
use crate::reduce::lattice::Lattice;

const SEGMENT: usize = 24;
/// The error of a norm grows with the square of the transform.
const TRANSFORM_LIMIT: f64 = 4096.0;

pub(super) fn run(lattice: &mut Lattice, rule: Rule, control: &Control) -> Stoppable {
    let (mut lowest, mut idle_rounds) = (f64::INFINITY, 0);
    // The potential is bounded below on any fixed number of vectors, and a missing one counts heavily.
    for round in 0.. {
        let (n, bits) = (lattice.size(), lattice.matrix.bits());
        if idle_rounds == 3 || !is_long(&lattice.matrix) {
            break;
        }
        control.report("indefinite reduction in floats", 0.0)?;
        let unit = lattice.matrix[0][0].bits() as i64;
        let mut whole = Segment::of_form(&lattice.matrix, unit);
        let count = whole.norms.len();
        let height =
            |i: usize| whole.norms.get(i).map_or(2.0 * bits as f64, |norm| norm.abs().log2() + unit as f64);
        let potential: f64 = (0..n).map(|i| height(i) * (n - i) as f64).sum();
        idle_rounds = if potential < lowest - 0.01 { 0 } else { idle_rounds + 1 };
        lowest = lowest.min(potential);
        (1..n).for_each(|k| whole.size_reduce(k, k.min(count)));
        let first = if count <= SEGMENT || round % 2 == 0 { SEGMENT } else { SEGMENT / 2 };
        let cuts: Vec<usize> =
            [0].into_iter().chain((first..count).step_by(SEGMENT)).chain([count]).collect();
        let steps = parallel::map(cuts.windows(2), n * n * 100, |cut| {
            let window = cut[0]..cut[1];
            let mut segment = Segment {
                mu: whole.mu.principal(window.clone()),
                norms: whole.norms[window.clone()].to_vec(),
                transform: FloatMatrix::identity(window.len()),
            };
            segment.reduce(rule, cut[0].checked_sub(1).map_or(0.0, |i| whole.norms[i]));
            // Cleaned-up blocks make a long chain ill-conditioned, which the next factorisation would feel.
            (1..window.len()).for_each(|k| segment.size_reduce(k, k));
            segment.transform.map(|&x| from_float(x, 0))
        });
        let mut step = whole.transform.map(|&x| from_float(x, 0));
        cuts.iter().zip(&steps).for_each(|(&start, local)| step.transform_rows(start, local));
        lattice.apply(0, &step);
    }
    Ok(())
}

struct Segment {
    /// Unit lower triangular.
    mu: FloatMatrix,
    norms: Vec<f64>,
    transform: FloatMatrix,
}

impl Segment {
    /// `norms` ends before the first pivot that cannot be trusted.
    fn of_form(gram: &IntMatrix, unit: i64) -> Self {
        let n = gram.rows();
        let (mut mu, mut norms) = (FloatMatrix::identity(n), Vec::<f64>::new());
        for i in 0..n {
            let mut products: Vec<f64> = gram[i][..=i].iter().map(|x| to_float(x, unit)).collect();
            let mut terms = products[i].abs();
            for j in 0..norms.len() {
                products[j] -= crate::matrix::float::dot(&products[..j], &mu[j]);
                mu[i][j] = products[j] / norms[j];
                let term = products[j] * mu[i][j];
                (products[i], terms) = (products[i] - term, terms + term.abs());
            }
            if norms.len() == i && products[i].abs() > CANCELLATION * terms && products[i].is_normal() {
                norms.push(products[i]);
            }
        }
        Self { mu, norms, transform: FloatMatrix::identity(n) }
    }

    /// Declines a step that could make the transform inexact.
    fn subtract(&mut self, k: usize, factor: f64, j: usize) {
        if factor != 0.0 && factor.abs() * largest(&self.transform[j]) + largest(&self.transform[k]) < 4e15 {
            for matrix in [&mut self.mu, &mut self.transform] {
                let (target, source) = matrix.two_rows(k, j);
                subtract_multiple(target, factor, source);
            }
        }
    }

    fn size_reduce(&mut self, k: usize, count: usize) {
        (0..count).rev().for_each(|j| self.subtract(k, nearest(self.mu[k][j]), j));
    }

    /// `before` is the norm of the vector before the segment, or zero.
    fn reduce(&mut self, rule: Rule, before: f64) {
        let (n, mut k) = (self.norms.len(), 1);
        for _ in 0..1000 * n * n {
            if k >= n || largest(&self.transform[k]) > TRANSFORM_LIMIT {
                return;
            }
            let (shift, found) =
                rule.propose(&self.norms[..=k], before, self.mu[k][k - 1]).unwrap_or((0.0, None));
            self.subtract(k, -shift, k - 1);
            self.size_reduce(k, k - 1);
            match found {
                Some(found) if largest(&self.transform[k]).max(largest(&self.transform[k - 1])) < 1e10 => {
                    self.transform_pair(k, &found);
                    k = (k - 1).max(1);
                }
                _ => k += 1,
            }
        }
    }

    fn transform_pair(&mut self, k: usize, Walked { form, change: [[p, q], [r, s]] }: &Walked<f64>) {
        let (old_mu, growth) = (self.mu[k][k - 1], self.norms[k] / self.norms[k - 1]);
        let n = self.norms.len();
        for (matrix, width) in [(&mut self.mu, k - 1), (&mut self.transform, n)] {
            let (first, second) = matrix.two_rows(k - 1, k);
            for (x, y) in first[..width].iter_mut().zip(second) {
                (*x, *y) = (p * *x + q * *y, r * *x + s * *y);
            }
        }
        // The new first vector is `along` times the old one plus q times the old second Gram–Schmidt vector.
        let (along, determinant) = (p + q * old_mu, p * s - q * r);
        for row in self.mu.iter_mut().skip(k + 1) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = ((x * along + y * q * growth) / form.a, (y * along - x * q) * determinant);
        }
        self.mu[k][k - 1] = form.b / form.a;
        (self.norms[k - 1], self.norms[k]) = (self.norms[k - 1] * form.a, self.norms[k] / form.a);
    }
}
