//! Joux's steps in floats, row by row, for long entries with cycle steps.
//!
//! One walk along a cycle can use up a float's precision, so a segment would hold only one step.
//! Instead every step goes to the exact Gram matrix at once, and each visit derives its row of the
//! Gram–Schmidt data afresh. At the first doubt the exact algorithm takes over.

use super::float_rule::{CANCELLATION, Rule};
use crate::arith::float::{from_float, nearest, to_float};
use crate::arith::max_bits;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::FloatMatrix;
use crate::matrix::float::{dot, subtract_multiple};
use crate::reduce::exact::Exact;

struct Rows<'a> {
    state: &'a mut Exact,
    mu: FloatMatrix,
    /// In units of 2^unit.
    norms: Vec<f64>,
    unit: i64,
}

pub(super) fn run(state: &mut Exact, rule: Rule, control: &Control) -> Stoppable {
    let (n, unit) = (state.size(), state.gram[0][0].bits() as i64);
    let mut rows = Rows { state, mu: FloatMatrix::identity(n), norms: vec![0.0; n], unit };
    let (mut k, mut reached, mut bound) = (0, 0, f64::INFINITY);
    // Each step back is seen to lower a norm, so the potential falls as in the exact algorithm.
    while k < n && rows.refresh(k).is_some() && rows.norms[k].abs() < bound {
        reached = reached.max(k);
        control.report("indefinite reduction in floats", reached as f64 / n as f64)?;
        if rows.state.settle(k) {
            // Vectors that wait would otherwise grow with the transform of those before them.
            (k + 1..n).for_each(|i| _ = rows.size_reduce(i, k + 1));
        }
        let proposal = (k > 0).then(|| rule.propose(&rows.norms[..=k], 0.0, rows.mu[k][k - 1])).flatten();
        let Some((shift, Some(found))) = proposal else {
            (k, bound) = (k + 1, f64::INFINITY);
            continue;
        };
        let change = found.change.map(|[x, y]| [from_float(x + shift * y, 0), from_float(y, 0)]);
        rows.state.mix_pair(k, &change);
        (k, bound) = (k - 1, rows.norms[k - 1].abs() * (1.0 + rule.gamma) / 2.0);
    }
    Ok(())
}

impl Rows<'_> {
    /// `None` if the norm is lost in cancellation.
    fn refresh(&mut self, k: usize) -> Option<()> {
        self.size_reduce(k, k)?;
        let (mut norm, mut terms) = (to_float(&self.state.gram[k][k], self.unit), 0.0);
        for term in self.mu[k][..k].iter().zip(&self.norms).map(|(mu, norm)| mu * mu * norm) {
            (norm, terms) = (norm - term, terms + term.abs());
        }
        self.norms[k] = norm;
        (norm.is_normal() && norm.abs() > CANCELLATION * terms).then_some(())
    }

    /// Against the first `count` vectors, a few dozen bits at a time. `None` if that does not converge.
    fn size_reduce(&mut self, i: usize, count: usize) -> Option<()> {
        for _ in 0..8 + max_bits(&self.state.gram[i][..count]).saturating_sub(self.unit as u64) / 8 {
            let excess = (max_bits(&self.state.gram[i][..count]) as i64 - self.unit - 200).max(0);
            let mut products: Vec<f64> =
                self.state.gram[i][..count].iter().map(|x| to_float(x, self.unit + excess)).collect();
            for j in 0..count {
                products[j] -= dot(&products[..j], &self.mu[j]);
                self.mu[i][j] = products[j] / self.norms[j];
            }
            let mut steps = Vec::new();
            for j in (0..count).rev() {
                let (row, source) = self.mu.two_rows(i, j);
                if row[j].abs() > 0.51 {
                    let factor = if row[j].abs() < 1e15 { nearest(row[j]) } else { row[j] };
                    subtract_multiple(&mut row[..=j], factor, source);
                    steps.push((from_float(-factor, excess), j));
                }
            }
            if steps.is_empty() {
                return Some(());
            }
            self.state.add_to_vector(i, &steps);
        }
        None
    }
}
