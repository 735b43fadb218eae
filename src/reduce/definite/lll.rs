//! LLL in exact integer arithmetic, for positive semidefinite forms. The reference for the rest.

use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::gram_schmidt::is_below;
use crate::reduce::exact::Exact;
use crate::reduce::lattice::Lattice;

/// Makes the vectors (δ, 1/2)-reduced, with zero rows last, and returns the rank.
/// Returns `None` on finding that the form is not positive semidefinite.
pub(crate) fn reduce(lattice: &mut Lattice, delta: &Rational, control: &Control) -> Stoppable<Option<usize>> {
    Exact::run(lattice, lattice.size(), |state| run(state, delta, control))
}

fn run(state: &mut Exact, delta: &Rational, control: &Control) -> Stoppable<Option<usize>> {
    let (mut k, mut rank, mut steps) = (0, state.size(), 0u64);
    // A swap shrinks a positive minor by δ, or moves a dependent vector towards the front.
    while k < rank {
        steps += 1;
        if steps % 64 == 0 || state.data.minors[k].bits() > 4096 {
            control.report("exact reduction", state.data.len() as f64 / rank as f64)?;
        }
        state.reach(k);
        if state.data.minors[k + 1] < 0 {
            return Ok(None);
        }
        state.size_reduce(k, 0..k);
        state.settle(k);
        if state.gram[k][k].is_zero() {
            if !state.gram.rows_are_zero(k..k + 1) {
                return Ok(None);
            }
            (k + 1..rank).for_each(|i| state.move_up(i, i - 1));
            state.data.truncate(k);
            rank -= 1;
            continue;
        }
        match (k > 0).then(|| state.data.block(k)) {
            Some(block) if is_below(&block.c, delta, &block.a) => {
                state.swap_pair(k, block);
                k -= 1;
            }
            _ => k += 1,
        }
    }
    Ok(Some(rank))
}
