//! Simon's algorithm, from "Reduction of indefinite quadratic forms and applications": LLL with
//! absolute values in Lovász's condition, which stops if it meets an isotropic Gram–Schmidt vector.

use super::float_rule::Rule;
use crate::arith::prelude::*;
use crate::certify::lll::approximate;
use crate::control::{Control, Stoppable};
use crate::matrix::gram_schmidt::is_below;
use crate::reduce::exact::Exact;
use crate::reduce::lattice::Lattice;

/// Returns the isotropic vector that it stopped at, if any, in the basis that it leaves.
pub(crate) fn reduce(
    lattice: &mut Lattice,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Option<Vec<Integer>>> {
    Rule { gamma: approximate(delta), cycle_steps: None, sign_strategy: false }.prepare(lattice, control)?;
    Exact::run(lattice, lattice.size(), |state| {
        let mut k = 0;
        // A swap shrinks a non-zero minor by δ.
        while k < state.size() {
            control.report("indefinite reduction", state.data.len() as f64 / state.size() as f64)?;
            state.reach(k);
            state.size_reduce(k, 0..k);
            state.settle(k);
            if state.is_adherent(k) {
                return Ok(Some(state.orthogonalized(k)));
            }
            match (k > 0).then(|| state.data.block(k)) {
                Some(block) if is_below(&block.c, delta, &block.a) => {
                    state.swap_pair(k, block);
                    k -= 1;
                }
                _ => k += 1,
            }
        }
        Ok(None)
    })
}
