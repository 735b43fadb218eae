//! The order of the tiers: lifting, a finish in floats, polishing in wider numbers, exact LLL.
//! Each tier only proposes. A result leaves here once it is proved.

use super::block::FloatBlock;
use super::goal::{Goal, Lll};
use super::lift::{Outcome, lift};
use super::polish::{Polished, polish};
use super::{profile, small, triangular};
use crate::arith::float::scale;
use crate::arith::prelude::*;
use crate::certify::lll::{Verdict, approximate};
use crate::control::{Control, Stoppable};
use crate::matrix::lq::lower_factor;
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::reduce::lattice::{Lattice, Shape};

/// Below this rank³·bits, exact LLL is done before floats are set up.
const MOST_WORK_FOR_EXACT: u64 = 200;
/// What a round may lose to its transforms and the profile's spread, and still size-reduce rightly.
const ACCURATE_BITS: f64 = 40.0;

pub(crate) struct Engine<'a> {
    pub delta: &'a Rational,
    pub goal: &'a dyn Goal,
    pub control: &'a Control,
}

/// A transform that makes the rows nearly reduced, with no proof, and with zero rows last.
pub(crate) fn shorten(rows: IntMatrix, control: &Control) -> Stoppable<(IntMatrix, IntMatrix)> {
    let (delta, control) = (Rational::from_unsigneds(99u32, 100), control.silent());
    let engine = Engine::lll(&delta, &control);
    if let Some(reduced) = small::propose(&rows, engine.aim()) {
        return Ok(reduced);
    }
    let mut lattice = Lattice::of_basis(rows);
    if lattice.move_zero_rows_last() > 1 && engine.reduce_in_floats(&mut lattice)?.is_none() {
        engine.reduce_gram(&mut lattice)?;
    }
    Ok(lattice.into_parts())
}

impl<'a> Engine<'a> {
    pub fn lll(delta: &'a Rational, control: &'a Control) -> Self {
        Self { delta, goal: &Lll, control }
    }

    /// Returns the rank, with zero rows last; or `None` for a form that is not positive semidefinite.
    pub fn reduce(&self, lattice: &mut Lattice) -> Stoppable<Option<usize>> {
        if lattice.shape == Shape::Basis
            && self.goal.degree() == 1
            && let Some((rows, step)) = small::propose(&lattice.matrix, self.aim())
        {
            lattice.matrix = rows;
            lattice.record(0, &step);
            if self.goal.judge(lattice, lattice.size(), self.delta, self.control)? == Verdict::Reduced {
                return Ok(Some(lattice.size()));
            }
        }
        let count = lattice.move_zero_rows_last();
        let bits = lattice.matrix.bits() / if lattice.shape == Shape::Gram { 2 } else { 1 };
        if count < 2 || (count as u64).pow(3) * bits < MOST_WORK_FOR_EXACT {
            return self.reduce_exactly(lattice);
        }
        if may_be_reduced(lattice, count, self.goal.degree())
            && self.judge(lattice, count)? == Verdict::Reduced
        {
            return Ok(Some(count));
        }
        if lattice.shape == Shape::Basis
            && let Some(rank) = self.reduce_in_floats(lattice)?
            && self.judge(lattice, rank)? == Verdict::Reduced
        {
            return Ok(Some(rank));
        }
        self.reduce_gram(lattice)
    }

    fn reduce_gram(&self, lattice: &mut Lattice) -> Stoppable<Option<usize>> {
        match polish(lattice, self)? {
            Polished::Reduced(rank) => Ok(Some(rank)),
            Polished::NotSemidefinite => Ok(None),
            Polished::Undecided => self.reduce_exactly(lattice),
        }
    }

    /// Returns the apparent rank if the basis should now be reduced.
    fn reduce_in_floats(&self, lattice: &mut Lattice) -> Stoppable<Option<usize>> {
        if self.goal.degree() == 1 && lattice.matrix.bits() > 200 {
            triangular::size_reduce(lattice, self.control)?;
        }
        let outcome = lift(lattice, self)?;
        let rank = lattice.move_zero_rows_last();
        if outcome != Outcome::Saturated || rank == 0 {
            return Ok(None);
        }
        let mut lowest = f64::INFINITY;
        // Each round starts from the exact rows again, and must lower their potential.
        loop {
            self.control.report("finishing", 0.0)?;
            let Some((mut block, unit)) = float_factor(&lattice.matrix.row_range(0..rank)) else { break };
            let potential = block.potential() + (unit * (rank * (rank - 1) / 2) as i64) as f64;
            self.propose(&mut block);
            let (step, lengths) = (block.integer_transform(), block.profile());
            let spread = -profile::lowest(&lengths);
            let is_accurate = step.bits() as f64 + block.largest_carried.log2() + spread < ACCURATE_BITS;
            let is_stuck = potential.is_nan() || potential > lowest - 0.001;
            if !block.exhausted && (is_accurate || is_stuck) {
                lattice.apply(0, &self.goal.size_reduced(&block, step));
                return Ok(Some(rank));
            }
            lattice.apply(0, &step);
            if is_stuck {
                break;
            }
            lowest = potential;
        }
        Ok(None)
    }

    /// A little past δ, so that rounding errors do not spoil the proof.
    fn aim(&self) -> f64 {
        let delta = approximate(self.delta);
        (delta + (1.0 - delta) / 50.0).min(1.0 - 1e-9)
    }

    pub(super) fn propose(&self, block: &mut FloatBlock) {
        self.goal.propose(block, self.aim(), self.control);
    }

    /// While the lattice is still changing, small gains are not worth their swaps. A ring's C₁ can be 9/11.
    pub(super) fn propose_roughly(&self, block: &mut FloatBlock) {
        self.goal.propose(block, if self.goal.degree() > 1 { 0.95 } else { 0.82 }, self.control);
    }

    pub(super) fn judge(&self, lattice: &Lattice, rank: usize) -> Stoppable<Verdict> {
        self.control.report("proving", 0.0)?;
        self.goal.judge(lattice, rank, self.delta, self.control)
    }

    fn reduce_exactly(&self, lattice: &mut Lattice) -> Stoppable<Option<usize>> {
        self.goal.reduce_exactly(lattice, self.delta, self.control)
    }
}

/// The triangular factor in units of 2^e, with e; `None` if the rows differ too much in length.
fn float_factor(basis: &IntMatrix) -> Option<(FloatBlock, i64)> {
    let (rows, exponents) = FloatMatrix::with_row_exponents(basis);
    let unit = exponents.iter().copied().max()?;
    if exponents.iter().any(|exponent| unit - exponent > 36) {
        return None;
    }
    let mut lower = lower_factor(rows);
    for (row, exponent) in lower.iter_mut().zip(&exponents) {
        let multiplier = scale(1.0, exponent - unit);
        row.iter_mut().for_each(|x| *x *= multiplier);
    }
    Some((FloatBlock::new(lower), unit))
}

/// A cheap look for a gross violation, to spare an unreduced input the attempt at a proof.
fn may_be_reduced(lattice: &Lattice, count: usize, degree: usize) -> bool {
    if lattice.shape == Shape::Gram {
        let gram = &lattice.matrix;
        return (1..count).all(|i| gram[i][0].bits() < gram[0][0].bits() + degree as u64)
            && gram[1][1].bits() + 2 >= gram[0][0].bits();
    }
    let is_plausible = |count: usize| {
        let (rows, exponents) = FloatMatrix::with_row_exponents(&lattice.matrix.row_range(0..count));
        let lower = lower_factor(rows);
        // Rounding errors grow along a size-reduced basis, so only early columns are trusted.
        (1..count).all(|i| {
            let relative = |column: usize, j: usize| {
                scale(lower[i][column] / lower[j][j], exponents[i] - exponents[j]).abs()
            };
            let is_short = |j: usize| relative(j, j) < 0.6 * degree as f64 || lower[i][j].abs() < 1e-9;
            (0..i.min(64)).all(is_short) && relative(i, i - 1) > 0.02
        })
    };
    count <= lattice.matrix.columns() && is_plausible(count.min(8)) && (count <= 8 || is_plausible(count))
}
