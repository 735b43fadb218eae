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
use super::pace::{Pace, SHORTEST_STEP};
use super::truncation::{Dyadic, Rows, Truncation};
use super::{Engine, profile};
use crate::arith::float::{from_float, scale, to_float};
use crate::arith::prelude::*;
use crate::arith::{all_zero, max_bits};
use crate::control::Stoppable;
use crate::matrix::float::largest;
use crate::matrix::lq::absorb;
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::reduce::lattice::Lattice;

/// Up to this budget, steps work directly on the rows that they are given.
const LEAF_BITS: i64 = 300;
/// Bits kept below what a run of steps can see.
const MARGIN: i64 = 20;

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
    let (factor, pace) = (FloatMatrix::identity(n), Pace::new());
    let mut state =
        Lift { engine, factor, exponents: vec![bits; n], offsets: vec![0; n], faded: 0, start: bits, pace };
    // By Hadamard's bound no Gram–Schmidt vector is further down than this.
    let deepest = 2 * (n as i64 + 1) * (bits + 64);
    while state.faded < deepest {
        state.report()?;
        let mut outcome = state.step(lattice, i64::MAX);
        let nonzero = lattice.matrix.iter().zip(&state.exponents).filter(|(row, _)| !all_zero(row));
        let budget = (nonzero.map(|(_, exponent)| *exponent).min().unwrap_or(0) - 64) / 2;
        if outcome == Outcome::Unfinished
            && budget > LEAF_BITS / 2
            && state.on_truncation(lattice, budget, false)? == Outcome::Stalled
        {
            outcome = Outcome::Stalled;
        }
        if outcome != Outcome::Unfinished {
            return Ok(outcome);
        }
    }
    Ok(Outcome::Stalled)
}

struct Lift<'a> {
    engine: &'a Engine<'a>,
    /// Row i of F is this row times 2^exponents[i].
    factor: FloatMatrix,
    exponents: Vec<i64>,
    /// Row i of X is the stored row times 2^offsets[i].
    offsets: Vec<i64>,
    /// Bits by which the regulariser has shrunk so far, from 2^start.
    faded: i64,
    start: i64,
    pace: Pace,
}

impl Lift<'_> {
    fn report(&self) -> Stoppable {
        self.engine.control.report("reducing", self.faded as f64 / self.start as f64)
    }

    /// Fades by `budget` bits, working on only as many leading bits of the rows as that needs.
    /// With `is_last`, the caller has no more use for its own rows.
    fn on_truncation(&mut self, outer: &mut dyn Rows, budget: i64, is_last: bool) -> Stoppable<Outcome> {
        let units = self.units(&self.rises(32.0));
        let depth = self.condition_bits() + budget + MARGIN
            - self.exponents.iter().zip(&units).map(|(e, unit)| e - unit).min().unwrap_or(0);
        let cuts: Vec<i64> =
            units.iter().zip(&self.offsets).map(|(unit, offset)| unit - depth - offset).collect();
        let mut inner = Truncation::new(outer.rows(), &cuts);
        self.offsets.iter_mut().zip(&cuts).for_each(|(offset, cut)| *offset += cut);
        let outcome = self.fade(&mut inner, budget);
        self.offsets.iter_mut().zip(&cuts).for_each(|(offset, cut)| *offset -= cut);
        if let Some(total) = inner.total {
            outer.transform(total.rescaled(&cuts), is_last && outcome == Ok(Outcome::Unfinished));
        }
        outcome
    }

    fn fade(&mut self, rows: &mut Truncation, budget: i64) -> Stoppable<Outcome> {
        let (goal, mut outcome) = (self.faded + budget, Outcome::Unfinished);
        // Every step fades by at least one bit. A short rest is left to the caller.
        while self.faded + 12 < goal && outcome != Outcome::Stalled {
            self.report()?;
            let left = goal - self.faded;
            if budget > LEAF_BITS && left > 64 && outcome == Outcome::Unfinished {
                let is_last = left <= budget / 2 + 32;
                outcome = self.on_truncation(rows, if is_last { left } else { budget / 2 }, is_last)?;
                if is_last && outcome == Outcome::Unfinished {
                    break;
                }
            } else {
                outcome = self.step(rows, left);
                if outcome == Outcome::Saturated && self.skip(rows.rows(), goal - self.faded) {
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

    /// An estimate, which holds because the factor is reduced in Seysen's sense.
    fn condition_bits(&self) -> i64 {
        let n = self.factor.rows();
        let shortest = (0..n).map(|i| self.factor[i][i].abs()).fold(1.0, f64::min);
        ((n as f64).sqrt() / shortest).log2().min(1000.0) as i64 + self.engine.goal.hidden_condition_bits(n)
    }

    /// Shrinks by at most `most` bits. Without a bound, a saturated factor is left unreduced.
    fn step(&mut self, rows: &mut dyn Rows, most: i64) -> Outcome {
        let Some(mut bits) = self.pace.next_step(self.condition_bits()).map(|bits| bits.min(most)) else {
            return Outcome::Stalled;
        };
        let planned = bits;
        let (before, columns) = (std::mem::take(&mut self.factor), self.visible_columns(rows.rows()));
        // A long step can blur the gaps of a rising profile, which then no longer fits one scale.
        let (rises, units) = loop {
            let shrink = scale(1.0, -bits);
            self.factor = before.map(|x| x * shrink);
            absorb(&mut self.factor, columns.clone());
            if !largest(self.factor.entries()).is_finite() || self.factor.diagonal_entries().contains(&0.0) {
                return Outcome::Stalled;
            }
            let rises = self.rises(1.0);
            let units = self.units(&rises);
            let heights =
                || self.exponents.iter().zip(&units).map(|(exponent, unit)| (exponent - unit) as f64);
            let lowest = heights()
                .enumerate()
                .map(|(i, height)| height + self.factor[i][i].abs().log2())
                .fold(f64::INFINITY, f64::min);
            let excess =
                (heights().fold(f64::NEG_INFINITY, f64::max) - lowest) as i64 - self.pace.spread as i64;
            if excess <= 0 || bits <= SHORTEST_STEP {
                break (rises, units);
            }
            bits = (bits - excess).max(bits / 2).max(SHORTEST_STEP);
        };
        self.faded += bits;
        self.pace.fitting_step = if bits < planned { bits } else { self.pace.fitting_step.max(bits) + 1 };
        let has_held =
            |i: usize| 4.0 * self.factor[i][i].abs() >= before[i][i].abs() || all_zero(&rows.rows()[i]);
        let is_saturated = bits >= SHORTEST_STEP && (0..before.rows()).all(has_held);
        if is_saturated && most == i64::MAX {
            return Outcome::Saturated;
        }
        let exponents = self.exponents.clone();
        let Some(transform) = self.reduce_factor(&rises, &units) else {
            (self.factor, self.exponents, self.pace.transform_bits, self.pace.is_busy) =
                (before, exponents, 24.0, false);
            return if self.pace.retreat() { Outcome::Unfinished } else { Outcome::Stalled };
        };
        let shifts: Vec<i64> = units.iter().zip(&self.offsets).map(|(unit, offset)| unit - offset).collect();
        rows.transform(Dyadic::new(transform).rescaled(&shifts), false);
        let nonzero = rows.rows().iter().enumerate().filter(|(_, row)| !all_zero(row));
        self.pace
            .learn(nonzero.map(|(i, row)| max_bits(row) as i64 - self.stored_exponent(i)).max().unwrap_or(0));
        if is_saturated { Outcome::Saturated } else { Outcome::Unfinished }
    }

    fn stored_exponent(&self, i: usize) -> i64 {
        self.exponents[i] - self.offsets[i]
    }

    /// The columns of X, in the scale of F, that are large enough to change it.
    fn visible_columns(&self, rows: &IntMatrix) -> FloatMatrix {
        let is_visible = |&j: &usize| {
            (0..rows.rows()).any(|i| rows[i][j].bits() as i64 > (self.stored_exponent(i) - 56).max(0))
        };
        let visible: Vec<usize> = (0..rows.columns()).filter(is_visible).collect();
        FloatMatrix::from_fn(rows.rows(), visible.len(), |i, j| {
            to_float(&rows[i][visible[j]], self.stored_exponent(i))
        })
    }

    /// For each row, the sum of the profile's gaps of more than `ignored` bits before it.
    fn rises(&self, ignored: f64) -> Vec<f64> {
        let (n, degree) = (self.factor.rows(), self.engine.goal.degree());
        let lengths: Vec<f64> =
            (0..n).map(|i| self.factor[i][i].abs().log2() + self.exponents[i] as f64).collect();
        let mut total = 0.0;
        let add = |(i, gap): (usize, f64)| {
            total += if gap > ignored && i % degree == 0 { gap } else { 0.0 };
            total
        };
        profile::gaps(&lengths).into_iter().enumerate().map(add).collect()
    }

    /// A scale for each row, as an exponent, that closes those gaps to within a bit.
    fn units(&self, rises: &[f64]) -> Vec<i64> {
        rises.iter().map(|rise| self.exponents[0] + *rise as i64).collect()
    }

    /// A transform of the rows in these units, so rows beyond a gap are size-reduced only coarsely.
    /// `None` if precision ran out at once, or a rounding error moved a row across a gap.
    fn reduce_factor(&mut self, rises: &[f64], units: &[i64]) -> Option<IntMatrix> {
        // Scaling the columns closes what is left of each gap.
        let rests: Vec<f64> = rises.iter().map(|rise| (-rise.fract()).exp2()).collect();
        for ((row, exponent), unit) in self.factor.iter_mut().zip(&self.exponents).zip(units) {
            let multiplier = scale(1.0, exponent - unit);
            row.iter_mut().zip(&rests).for_each(|(x, rest)| *x *= multiplier * rest);
        }
        let mut block = FloatBlock::new(std::mem::take(&mut self.factor));
        self.engine.propose_roughly(&mut block);
        self.factor = block.lower;
        for ((row, exponent), unit) in self.factor.iter_mut().zip(&mut self.exponents).zip(units) {
            row.iter_mut().zip(&rests).for_each(|(x, rest)| *x /= rest);
            let size = largest(row).log2().ceil().clamp(-2000.0, 2000.0) as i64;
            let multiplier = scale(1.0, -size);
            row.iter_mut().for_each(|x| *x *= multiplier);
            *exponent = unit + size;
        }
        self.pace.transform_bits = largest(block.transform.entries()).log2();
        let crosses = |(row, own): (&[f64], &i64)| {
            row.iter().zip(units).rev().take_while(|(_, unit)| *unit > own).any(|(x, _)| *x != 0.0)
        };
        self.pace.is_busy = block.exhausted;
        let has_failed = block.exhausted && !(1.0..46.0).contains(&self.pace.transform_bits)
            || block.transform.iter().zip(units).any(crosses);
        (!has_failed).then(|| block.transform.map(|&x| from_float(x, 0)))
    }
}
