//! LLL in floats at any dimension: windows within windows, shifted by half from phase to phase.
//!
//! A swap costs in proportion to its window, so swaps happen in the smallest ones. Each level
//! gathers many small transforms into one, and the level above pays for one large product.

use super::block::FloatBlock;
use super::kernel;
use crate::control::Control;
use std::ops::Range;

/// The width that the smallest windows aim at.
const NARROWEST: usize = 32;
/// More windows in a level mean more phases of large products; fewer mean larger transforms to carry.
const MOST_WINDOWS: usize = 4;
const INNER_PHASES: usize = 4;

/// Ends with Lovász's condition between all neighbours, unless the block is exhausted or the run stopped.
pub(super) fn reduce(block: &mut FloatBlock, delta: f64, control: &Control) {
    let n = block.size();
    if n <= kernel::WIDEST {
        return kernel::reduce(block, delta);
    }
    condition(block);
    block.largest_carried = 1.0;
    let mut lowest = block.potential();
    // Two phases cover every pair of neighbours, so they lower the potential unless floats have failed.
    while !block.is_clean(0..n, delta) && !block.exhausted && control.check().is_ok() {
        run_phases(block, 2, delta, control);
        let potential = block.potential();
        block.exhausted |= potential.is_nan() || potential > lowest + delta.log2() / 4.0;
        lowest = potential;
    }
}

/// Seysen's reduction of the whole block, whose transform must be the identity.
pub(super) fn condition(block: &mut FloatBlock) {
    let n = block.size();
    if n <= NARROWEST {
        return kernel::reduce(block, 0.0);
    }
    let middle = (n / 2).next_multiple_of(8);
    block.reduce_windows(&[0..middle, middle..n], false, condition);
    block.merge(&[0, middle, n]);
}

fn run_phases(block: &mut FloatBlock, phases: usize, delta: f64, control: &Control) {
    let n = block.size();
    let width = window_width(n);
    for phase in 0..phases {
        let first = if phase % 2 == 0 { width } else { width / 2 };
        let cuts: Vec<usize> = [0].into_iter().chain((first..n).step_by(width)).chain([n]).collect();
        let windows = cuts.windows(2).map(|cut| cut[0]..cut[1]);
        let dirty: Vec<Range<usize>> =
            windows.filter(|window| !block.is_clean(window.clone(), delta)).collect();
        if dirty.is_empty() {
            continue;
        }
        // The second phase always runs, or the cuts of the first would never move.
        if block.exhausted && phase % 2 == 0 || control.check().is_err() {
            return;
        }
        block.reduce_windows(&dirty, true, |inner| {
            if inner.size() <= kernel::WIDEST {
                kernel::reduce(inner, delta);
            } else {
                run_phases(inner, INNER_PHASES, delta, control);
            }
        });
        block.merge(&cuts);
        block.watch_precision();
    }
}

fn window_width(n: usize) -> usize {
    let count = n.div_ceil(NARROWEST).next_multiple_of(2).min(MOST_WINDOWS);
    n.div_ceil(count).next_multiple_of(8)
}
