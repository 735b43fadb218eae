//! LLL in floats at any dimension: windows within windows, shifted by half from phase to phase.
//!
//! A swap costs in proportion to its window, so swaps happen in the smallest ones. Each level
//! gathers many small transforms into one, and the level above pays for one large product.

use super::block::FloatBlock;
use super::kernel;
use crate::control::Control;
use crate::tune;
use std::ops::Range;

/// Ends with Lovász's condition between all neighbours, unless the block is exhausted or the run stopped.
pub(super) fn reduce(block: &mut FloatBlock, delta: f64, control: &Control) {
    let n = block.size();
    if n <= tune("LEAF", 40.0) as usize {
        return kernel::reduce(block, delta);
    }
    condition(block);
    block.largest_carried = 1.0;
    let mut lowest = block.potential();
    // Two phases cover every pair of neighbours, so they lower the potential unless floats have failed.
    while !block.is_clean(0..n, delta) && !block.exhausted && control.check().is_ok() {
        run_phases(block, 2, delta, control);
        crate::STATS[3].fetch_add(2, std::sync::atomic::Ordering::Relaxed);
        let potential = block.potential();
        block.exhausted |= potential.is_nan() || potential > lowest + delta.log2() / 4.0;
        lowest = potential;
    }
    if tune("TRACE", 0.0) > 0.0 { static T: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new(); eprintln!("   swaps,calls,rows,phases={:?} t={:?} delta={delta}", crate::STATS, T.get_or_init(std::time::Instant::now).elapsed()); }
}

/// Seysen's reduction of the whole block, whose transform must be the identity.
pub(super) fn condition(block: &mut FloatBlock) {
    let n = block.size();
    if n <= 32 {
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
            if inner.size() <= tune("LEAF", 40.0) as usize {
                kernel::reduce(inner, delta);
            } else {
                run_phases(inner, tune("PHASES", 4.0) as usize, delta, control);
            }
        });
        block.merge(&cuts);
        block.watch_precision();
    }
}

fn window_width(n: usize) -> usize {
    let count = n.div_ceil(tune("WIDTH", 32.0) as usize).next_multiple_of(2).min(tune("RATIO", 4.0) as usize);
    n.div_ceil(count).next_multiple_of(8)
}
