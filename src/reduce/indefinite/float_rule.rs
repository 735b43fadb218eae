//! Simon's or Joux's decision on one block, in floats, and the choice of a float pass.
//!
//! The passes only prepare. The exact algorithm runs afterwards, and decides every near-zero and tie.

use super::binary::{Finding, Rules, Walked};
use super::{float_rows, float_segments};
use crate::arith::float::nearest;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::Block;
use crate::reduce::exact::Exact;
use crate::reduce::lattice::Lattice;

/// A norm that has lost this share of its terms' size is not trusted.
pub(super) const CANCELLATION: f64 = 1e-8;

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub gamma: f64,
    /// `None` for Simon's rule.
    pub cycle_steps: Option<usize>,
    pub sign_strategy: bool,
}

/// With shorter entries exact arithmetic is as fast, and meets ties at once.
pub(super) fn is_long(gram: &IntMatrix) -> bool {
    gram.bits() >= 40 && gram[0][0].bits() >= 20
}

impl Rule {
    pub fn prepare(mut self, lattice: &mut Lattice, control: &Control) -> Stoppable {
        self.gamma = self.gamma.min(0.999);
        match self.cycle_steps {
            _ if !is_long(&lattice.matrix) => Ok(()),
            Some(1..) => Exact::run(lattice, lattice.size(), |state| float_rows::run(state, self, control)),
            _ => float_segments::run(lattice, self, control),
        }
    }

    /// For the last two of `norms`: the multiple of the first vector to add to the second, and a shorter
    /// form that follows, in units of the first norm. `before` precedes `norms`, or is zero.
    pub fn propose(&self, norms: &[f64], before: f64, mu: f64) -> Option<(f64, Option<Walked<f64>>)> {
        let [earlier @ .., first, second] = norms else { return None };
        let (growth, previous) = (second / first, earlier.last().unwrap_or(&before));
        let block = |mu: f64| Walked::new(Block { a: 1.0, b: mu, c: mu * mu + growth });
        let (shift, found) = match self.cycle_steps.filter(|_| growth < 0.0) {
            Some(cycle_steps) => {
                let root = (-growth).sqrt();
                let shift = block(mu).clean_up(&root)?;
                let wanted = if self.sign_strategy && *previous != 0.0 {
                    -(previous.signum() * first.signum()) as i32
                } else {
                    0
                };
                let rules = Rules { gamma: &self.gamma, cycle_steps, wanted, is_overdue: self.gamma > root };
                let Finding::Shorter(found) = block(mu + shift).search(&root, &rules)? else {
                    return Some((shift, None));
                };
                (shift, found)
            }
            None => {
                let mut swapped = block(mu - nearest(mu));
                swapped.turn();
                (-nearest(mu), swapped)
            }
        };
        Some((shift, (CANCELLATION..self.gamma).contains(&found.form.a.abs()).then_some(found)))
    }
}
