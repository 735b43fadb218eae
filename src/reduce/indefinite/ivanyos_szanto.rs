//! Ivanyos and Szántó's variant of Simon's rule, as Watkins and Joux describe it: an isotropic
//! Gram–Schmidt vector is avoided by adding another basis vector to it.

use super::binary::Walked;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::gram_schmidt::is_below;
use crate::reduce::exact::Exact;
use crate::reduce::lattice::Lattice;

/// Returns false on finding that the form is degenerate.
pub(crate) fn reduce(lattice: &mut Lattice, delta: &Rational, control: &Control) -> Stoppable<bool> {
    Exact::run(lattice, lattice.size(), |state| {
        let mut k = 0;
        // Each minor is made non-zero once, and from then on only shrinks, by δ.
        while k < state.size() {
            control.report("indefinite reduction", state.data.len() as f64 / state.size() as f64)?;
            state.reach(k);
            if state.is_adherent(k) && !make_anisotropic(state, k) {
                return Ok(false);
            }
            state.size_reduce(k, 0..k);
            state.settle(k);
            match (k > 0).then(|| rival(state, k)) {
                Some(rival) if is_below(&rival.form.a, delta, &state.data.minors[k]) => {
                    state.transform_pair(k, &rival.change, rival.form);
                    k -= 1;
                }
                _ => k += 1,
            }
        }
        Ok(true)
    })
}

/// The block swapped or, if that would put an isotropic vector first, shortened along that vector.
fn rival(state: &Exact, k: usize) -> Walked<Integer> {
    let mut walked = Walked::new(state.data.block(k));
    if walked.form.c.is_zero() {
        walked.slide_to_shortest();
        if walked.form.a.is_zero() {
            walked.slide(&Integer::ONE);
        }
    } else {
        walked.turn();
    }
    walked
}

/// If neither sum nor difference with any later vector has a non-zero norm, vector k gives the radical.
fn make_anisotropic(state: &mut Exact, k: usize) -> bool {
    let n = state.size();
    let mut add = |factor: i32, j: usize| {
        state.data.truncate(k);
        state.add_to_vector(k, &[(factor.into(), j)]);
        state.reach(k);
        !state.is_adherent(k)
    };
    (k + 1..n).any(|j| add(1, j) || add(-2, j) || add(1, j))
}
