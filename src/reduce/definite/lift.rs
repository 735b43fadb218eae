//! Long entries, a few dozen bits at a time, with floats alone.
//!
//! Beside the integer rows X stands a float factor F, which starts as a large multiple of the
//! identity. A step shrinks F by 2^t, absorbs X into it, reduces it, and applies the transform to X.
//! So F is always the factor of X beside a fading regulariser, and well enough conditioned for f64.
//! Its rounding errors only change the regulariser. Once shrinking changes nothing, X is nearly
//! reduced, and its dependent rows have become zero.
//!
//! Shrinking F by b bits only looks at the top b bits of X. As in the half-GCD, the steps therefore
//! run on truncated copies, recursively, and the cost is nearly linear in the length of the entries.

use super::block::FloatBlock;
use super::{Engine, profile};
use crate::arith::{all_zero, max_bits};
use crate::arith::float::{from_float, scale, to_float};
use crate::arith::prelude::*;
use crate::control::Stoppable;
use crate::matrix::float::largest;
use crate::matrix::lq::absorb;
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::reduce::lattice::Lattice;
use crate::tune;

/// Bits kept below what a run of steps can see.
const MARGIN: i64 = 20;
/// A step shorter than this cannot tell whether the regulariser still matters.
const SHORTEST_STEP: i64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The regulariser still shapes the lattice.
    Unfinished,
    Saturated,
    /// Even the reduced factor is too ill-conditioned for floats.
    Stalled,
}

/// Nearly reduces the rows of a lattice given as a basis. Zero rows may end up anywhere.
pub(super) fn lift(lattice: &mut Lattice, engine: &Engine) -> Stoppable<Outcome> {
    let (n, bits) = (lattice.size(), lattice.matrix.bits() as i64);
    let mut state =
        Lift { engine, factor: FloatMatrix::identity(n), exponents: vec![bits; n], faded: 0, short_steps: 0, transform_bits: 24.0, caution: 0 };
    // By Hadamard's bound no Gram–Schmidt vector is further down than this.
    let deepest = 2 * (n as i64 + 1) * (bits + 64);
    while state.faded < deepest {
        engine
            .control
            .report("reducing", 1.0 - state.lowest_exponent(&lattice.matrix) as f64 / bits as f64)?;
        let mut outcome = state.step(lattice, i64::MAX);
        let budget = (state.lowest_exponent(&lattice.matrix) - 64) / 2;
        if outcome == Outcome::Unfinished && budget > leaf_bits() / 2 {
            let stalled = state.on_truncation(lattice, budget)? == Outcome::Stalled;
            outcome = if stalled { Outcome::Stalled } else { outcome };
        }
        if outcome != Outcome::Unfinished {
            return Ok(outcome);
        }
    }
    Ok(Outcome::Stalled)
}

fn leaf_bits() -> i64 {
    tune("LEAFBITS", 200.0) as i64
}

struct Lift<'a> {
    engine: &'a Engine<'a>,
    /// Row i of F is this row times 2^exponents[i].
    factor: FloatMatrix,
    exponents: Vec<i64>,
    /// Bits by which the regulariser has shrunk so far.
    faded: i64,
    short_steps: usize,
    /// Of the last float transform. Cancellation inside a step costs most of these bits.
    transform_bits: f64,
    /// Further bits held back since a step went wrong.
    caution: i64,
}

impl Lift<'_> {
    /// Fades by `budget` bits, working on only as many leading bits of the rows as that needs.
    fn on_truncation(&mut self, lattice: &mut Lattice, budget: i64) -> Stoppable<Outcome> {
        let cut = (self.lowest_exponent(&lattice.matrix) - self.condition_bits() - budget - MARGIN).max(0);
        let mut top = Lattice::of_basis(truncated(&lattice.matrix, cut as u64));
        self.exponents.iter_mut().for_each(|exponent| *exponent -= cut);
        let outcome = self.fade(&mut top, budget);
        self.exponents.iter_mut().for_each(|exponent| *exponent += cut);
        lattice.apply(0, &top.into_parts().1);
        outcome
    }

    fn fade(&mut self, lattice: &mut Lattice, budget: i64) -> Stoppable<Outcome> {
        let (goal, mut outcome) = (self.faded + budget, Outcome::Unfinished);
        // Every step fades by at least one bit.
        while self.faded + SHORTEST_STEP < goal && outcome != Outcome::Stalled {
            self.engine.control.check()?;
            let left = goal - self.faded;
            if budget > leaf_bits() && left > 64 && outcome == Outcome::Unfinished {
                outcome = self.on_truncation(lattice, left.min(budget / 2 + 8))?;
            } else {
                outcome = self.step(lattice, left);
                if outcome == Outcome::Saturated && self.skip(&lattice.matrix, goal - self.faded) {
                    break;
                }
            }
        }
        Ok(outcome)
    }

    /// When saturated, fading only shrinks the zero rows. If they come first, it is done in one go.
    fn skip(&mut self, rows: &IntMatrix, bits: i64) -> bool {
        let zeros = rows.iter().take_while(|row| all_zero(row)).count();
        if rows.iter().skip(zeros).any(all_zero) {
            return false;
        }
        self.exponents[..zeros].iter_mut().for_each(|exponent| *exponent -= bits);
        self.factor
            .iter_mut()
            .skip(zeros)
            .for_each(|row| row[..zeros].iter_mut().for_each(|x| *x = scale(*x, -bits)));
        self.faded += bits;
        true
    }

    fn lowest_exponent(&self, rows: &IntMatrix) -> i64 {
        rows.iter().zip(&self.exponents).filter(|(row, _)| !all_zero(row)).map(|(_, &e)| e).min().unwrap_or(0)
    }

    /// An estimate, which holds because the factor is reduced in Seysen's sense.
    fn condition_bits(&self) -> i64 {
        let n = self.factor.rows();
        let shortest = (0..n).map(|i| self.factor[i][i].abs()).fold(1.0, f64::min);
        ((n as f64).sqrt() / shortest).log2().min(1000.0) as i64 + self.engine.goal.hidden_condition_bits(n)
    }

    /// Shrinks by at most `most` bits. Without a bound, a saturated factor is left unreduced.
    fn step(&mut self, lattice: &mut Lattice, most: i64) -> Outcome {
        let room = tune("ROOM", 48.0) as i64 - self.condition_bits();
        self.short_steps = if room < 2 * SHORTEST_STEP { self.short_steps + 1 } else { 0 };
        if self.short_steps > 4 {
            return Outcome::Stalled;
        }
        let lost = (tune("ALPHA", 0.75) * self.transform_bits) as i64 + self.caution;
        let mut bits = (room - lost).clamp(SHORTEST_STEP, tune("STEP", 40.0) as i64).min(most);
        if tune("TRACE", 0.0) > 0.0 { eprintln!("step n={} faded={} bits={bits} room={room} caution={} xbits={} e={:?}..{:?}", lattice.size(), self.faded, self.caution, lattice.matrix.bits(), self.exponents.iter().min(), self.exponents.iter().max()); }
        let before = std::mem::take(&mut self.factor);
        // A long step can blur the gaps of a rising profile, which then no longer fits one scale.
        let units = loop {
            let shrink = scale(1.0, -bits);
            self.factor = before.map(|x| x * shrink);
            let columns = self.visible_columns(&lattice.matrix);
            absorb(&mut self.factor, columns);
            if !largest(self.factor.entries()).is_finite() || self.factor.diagonal_entries().contains(&0.0) {
                return Outcome::Stalled;
            }
            let units = self.units();
            let rise = self.exponents.iter().zip(&units).map(|(exponent, unit)| exponent - unit).max().unwrap_or(0);
            if rise <= 16 || bits <= SHORTEST_STEP {
                break units;
            }
            bits = (bits / 2).max(SHORTEST_STEP);
        };
        self.faded += bits;
        let has_held = |i: usize| 4.0 * self.factor[i][i].abs() >= before[i][i].abs() || all_zero(&lattice.matrix[i]);
        let is_saturated = bits >= SHORTEST_STEP && (0..lattice.size()).all(has_held);
        if is_saturated && most == i64::MAX {
            return Outcome::Saturated;
        }
        let Some(transform) = self.reduce_factor(&units) else { return Outcome::Stalled };
        lattice.apply(0, &transform);
        // Rows longer than the factor predicts show that rounding errors took over.
        let excess = lattice.matrix.iter().zip(&self.exponents).filter(|(row, _)| !all_zero(row)).map(|(row, e)| max_bits(row) as i64 - e);
        self.caution = (self.caution + excess.max().map_or(0, |excess| if excess > 2 { excess } else { -1 })).clamp(0, 24);
        if is_saturated { Outcome::Saturated } else { Outcome::Unfinished }
    }

    /// The columns of X, in the scale of F, that are large enough to change it.
    fn visible_columns(&self, rows: &IntMatrix) -> FloatMatrix {
        let is_visible = |&j: &usize| {
            rows.iter()
                .zip(&self.exponents)
                .any(|(row, e)| !row[j].is_zero() && row[j].bits() as i64 > e - 56)
        };
        let visible: Vec<usize> = (0..rows.columns()).filter(is_visible).collect();
        FloatMatrix::from_fn(rows.rows(), visible.len(), |i, j| {
            to_float(&rows[i][visible[j]], self.exponents[i])
        })
    }

    /// A scale for each row, as an exponent, that closes the gaps in the profile.
    fn units(&self) -> Vec<i64> {
        let n = self.factor.rows();
        let lengths: Vec<f64> = (0..n).map(|i| self.factor[i][i].abs().log2() + self.exponents[i] as f64).collect();
        let mut units = vec![self.exponents[0]; n];
        for (i, gap) in profile::gaps(&lengths).into_iter().enumerate().skip(1) {
            units[i] = units[i - 1] + gap as i64;
        }
        units
    }

    /// Rows beyond a gap are scaled down, so they are size-reduced only coarsely.
    fn reduce_factor(&mut self, units: &[i64]) -> Option<IntMatrix> {
        let n = self.factor.rows();
        for ((row, exponent), unit) in self.factor.iter_mut().zip(&self.exponents).zip(units) {
            let multiplier = scale(1.0, exponent - unit);
            row.iter_mut().for_each(|x| *x *= multiplier);
        }
        let mut block = FloatBlock::new(std::mem::take(&mut self.factor));
        self.engine.propose_roughly(&mut block);
        if tune("TRACE", 0.0) > 0.0 { eprintln!("   exhausted={} V={:.1}", block.exhausted, largest(block.transform.entries()).log2()); }
        self.factor = block.lower;
        for ((row, exponent), unit) in self.factor.iter_mut().zip(&mut self.exponents).zip(units) {
            let size = largest(row).log2().ceil().clamp(-2000.0, 2000.0) as i64;
            let multiplier = scale(1.0, -size);
            row.iter_mut().for_each(|x| *x *= multiplier);
            *exponent = unit + size;
        }
        let transform = block.transform;
        self.transform_bits = largest(transform.entries()).log2();
        let crosses =
            |i: usize| (i + 1..n).rev().take_while(|&j| units[j] > units[i]).any(|j| transform[i][j] != 0.0);
        let entry = |i: usize, j: usize| from_float(transform[i][j], units[i] - units[j]);
        (!(0..n).any(crosses)).then(|| IntMatrix::from_fn(n, n, entry))
    }
}

/// Without the lowest `bits` bits, and without the columns that this leaves empty.
fn truncated(rows: &IntMatrix, bits: u64) -> IntMatrix {
    let kept: Vec<usize> =
        (0..rows.columns()).filter(|&j| rows.iter().any(|row| row[j].bits() > bits)).collect();
    let top = |x: &Integer| Integer::from_sign_and_abs(*x >= 0, x.unsigned_abs_ref() >> bits);
    IntMatrix::from_fn(rows.rows(), kept.len(), |i, j| top(&rows[i][kept[j]]))
}
