//! Exact size reduction of a triangular basis, as Coppersmith's method builds them.
//!
//! Its Gram–Schmidt vectors are known for free. Left to the lifting, a row that is a huge multiple of
//! shorter ones would lose that multiple a few bits at a time.

use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::reduce::lattice::Lattice;

/// Does nothing unless, from the top or from the bottom, each row adds exactly one new column.
pub(super) fn size_reduce(lattice: &mut Lattice, control: &Control) -> Stoppable {
    let n = lattice.size();
    let orders: [Vec<usize>; 2] = [(0..n).collect(), (0..n).rev().collect()];
    let Some(pivots) = orders.iter().find_map(|order| pivots(&lattice.matrix, order)) else { return Ok(()) };
    let mut step = lattice.transform.is_some().then(|| IntMatrix::identity(n));
    let outcome = (1..n).try_for_each(|place| {
        let i = pivots[place].0;
        for &(j, column) in pivots[..place].iter().rev() {
            let factor = -lattice.matrix[i][column].nearest_quotient(&lattice.matrix[j][column]);
            if factor.bits() > 1 {
                control.check()?;
                step.iter_mut()
                    .chain([&mut lattice.matrix])
                    .for_each(|matrix| matrix.add_row_multiple(i, &factor, j));
            }
        }
        Ok(())
    });
    step.iter().for_each(|step| lattice.record(0, step));
    outcome
}

/// The rows in this order, each with its new column.
fn pivots(rows: &IntMatrix, order: &[usize]) -> Option<Vec<(usize, usize)>> {
    let mut is_used = vec![false; rows.columns()];
    let pivot = |&i: &usize| {
        let mut new = (0..rows.columns()).filter(|&j| !is_used[j] && !rows[i][j].is_zero());
        let column = new.next().filter(|_| new.next().is_none())?;
        is_used[column] = true;
        Some((i, column))
    };
    order.iter().map(pivot).collect()
}
