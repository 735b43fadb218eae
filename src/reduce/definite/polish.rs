//! Reduction from a Gram matrix, at whatever precision it needs.
//!
//! Each round takes a fixed-point Cholesky factor of G + s·I. The shift s exceeds the rounding error,
//! so a failure proves that G is not positive semidefinite. A steep factor is lifted like any basis.
//! A gentle one has every column accurate in its own scale, which is all that the float reducer
//! needs, however far the profile falls. The shift shrinks until it no longer matters.

use super::block::FloatBlock;
use super::lift::{Outcome, lift};
use super::{Engine, babai, profile};
use crate::arith::float::{log2, to_float};
use crate::arith::prelude::*;
use crate::certify::lll::Verdict;
use crate::control::{Control, Stoppable};
use crate::matrix::cholesky::cholesky;
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::reduce::lattice::Lattice;

/// Bits that a float round can gain, and by which the shift goes down when lifting has stalled.
const ROUND_BITS: f64 = 30.0;
/// Twice the slope of a typical reduced profile.
const GENTLE_SLOPE: f64 = 0.12;
/// Rounds with no gain before the exact algorithm takes over.
const PATIENCE: usize = 4;

pub(super) enum Polished {
    /// With the rank.
    Reduced(usize),
    NotSemidefinite,
    /// Floats cannot settle it, as when a condition holds with equality.
    Undecided,
}

pub(super) fn polish(lattice: &mut Lattice, engine: &Engine) -> Stoppable<Polished> {
    let (mut depth, mut is_stalled) = (64 + lattice.size() as i64 / 8, false);
    let (mut best, mut idle_rounds) = (f64::INFINITY, 0);
    // A round lowers the potential of the shifted form, which is bounded below, or counts as idle.
    while idle_rounds < PATIENCE {
        engine.control.report("refining", 0.0)?;
        let rank = lattice.move_zero_rows_last();
        if rank == 0 {
            return Ok(Polished::Reduced(0));
        }
        let gram = lattice.leading_gram(rank);
        if gram.diagonal_entries().iter().any(|norm| *norm <= 0) {
            return Ok(Polished::NotSemidefinite);
        }
        let shortest = (0..rank).map(|i| gram[i][i].bits() as i64 / 2).min().unwrap_or(0);
        let Some((mut lower, unit)) = shifted_factor(&gram, shortest - depth, engine.control)? else {
            return Ok(Polished::NotSemidefinite);
        };
        let lengths: Vec<f64> = lower.diagonal_entries().iter().map(|x| log2(x) + unit as f64).collect();
        // No true minor is below 1, so a shift beyond Hadamard's bound can gain nothing.
        let potential =
            lengths.iter().rev().zip(1..).map(|(length, weight)| length * f64::from(weight)).sum::<f64>();
        let is_bounded = depth < 4 * (rank as i64 + 1) * (gram.bits() as i64 + 64);
        idle_rounds = if potential < best - 0.01 && is_bounded { 0 } else { idle_rounds + 1 };
        let gain = best - potential;
        best = best.min(potential);
        if !is_stalled && profile::excess_fall(&lengths, GENTLE_SLOPE) > ROUND_BITS {
            let mut factor = Lattice::of_basis(lower);
            let outcome = lift(&mut factor, engine);
            lattice.apply(0, &factor.into_parts().1);
            // A stall after real gains was an accident of the profile's shape, and a fresh start may get further.
            is_stalled = outcome? == Outcome::Stalled && gain < ROUND_BITS * (rank * rank) as f64;
            depth = if is_stalled { ROUND_BITS as i64 + rank as i64 / 16 } else { 2 * depth };
            (best, idle_rounds) = if is_stalled { (f64::INFINITY, 0) } else { (best, idle_rounds) };
            if lattice.move_zero_rows_last() < rank {
                (best, idle_rounds) = (f64::INFINITY, 0);
            }
            continue;
        }
        let coarse =
            engine.goal.completed(babai::in_integers(&mut lower, engine.goal.degree(), engine.control)?);
        let Some(mut block) = compressed(&lower) else { break };
        let before = block.profile();
        engine.propose(&mut block);
        let mut step = block.integer_transform();
        if !coarse.is_identity() {
            step = step.times(&coarse);
        }
        let after = block.profile();
        let bottom =
            profile::lowest(&(0..rank).map(|i| lengths[i] + after[i] - before[i]).collect::<Vec<_>>());
        let clearance = bottom - (shortest - depth + step.bits() as i64) as f64;
        if clearance > 12.0 && !block.exhausted {
            let was_settled = step.is_identity();
            lattice.apply(0, &engine.goal.size_reduced(&block, step));
            match engine.judge(lattice, rank)? {
                Verdict::Reduced => return Ok(Polished::Reduced(rank)),
                Verdict::Unknown if was_settled => break,
                _ => depth += depth / 2,
            }
        } else {
            lattice.apply(0, &step);
            let fall = shortest - bottom as i64;
            let is_deep_enough = clearance > 12.0 || is_stalled;
            depth = if is_deep_enough {
                fall + (ROUND_BITS as i64).max(step.bits() as i64 + 16)
            } else {
                (2 * depth).max(coarse.bits() as i64 / 2 + 64)
            };
            // Size reduction leaves the potential alone, but each such round doubles its reach.
            idle_rounds -= usize::from(idle_rounds > 0 && is_bounded && !is_stalled && !coarse.is_identity());
        }
    }
    Ok(Polished::Undecided)
}

/// The factor of G + 4^floor·I, with the exponent of its unit.
fn shifted_factor(gram: &IntMatrix, floor: i64, control: &Control) -> Stoppable<Option<(IntMatrix, i64)>> {
    let longest = (crate::arith::max_bits(&gram.diagonal_entries()) as i64 / 2).max(floor) + 2;
    let unit = 2 * floor - longest - i64::from(gram.rows().ilog2()) - 5;
    let lower = cholesky(gram, unit, |_| Integer::ONE << (2 * (floor - unit)), control)?;
    Ok(lower.map(|lower| (lower, unit)))
}

/// The factor in floats, with its columns scaled to close the gaps. `None` if it is still out of range.
fn compressed(lower: &IntMatrix) -> Option<FloatBlock> {
    let lengths: Vec<f64> = lower.diagonal_entries().iter().map(log2).collect();
    let mut offsets = profile::gaps(&lengths);
    offsets[0] = lengths[0];
    (1..offsets.len()).for_each(|j| offsets[j] += offsets[j - 1]);
    let scales: Vec<(i64, f64)> = offsets.iter().map(|x| (*x as i64, (-x.fract()).exp2())).collect();
    let entry = |i: usize, j: usize| to_float(&lower[i][j], scales[j].0) * scales[j].1;
    let is_in_range = lengths.iter().zip(&offsets).all(|(length, offset)| (length - offset).abs() < 450.0);
    is_in_range.then(|| FloatBlock::new(FloatMatrix::from_fn(lower.rows(), lower.rows(), entry)))
}
