//! What "reduced" means to the engine. LLL's definition is the default.

use super::block::FloatBlock;
use super::{babai, lll, windows};
use crate::arith::prelude::*;
use crate::certify::lll::{Bounds, Verdict, judge_basis, judge_gram};
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::reduce::lattice::{Lattice, Shape};

pub(crate) trait Goal: Sync {
    /// Reduces a block whose transform is the identity.
    fn propose(&self, block: &mut FloatBlock, delta: f64, control: &Control);

    fn judge(
        &self,
        lattice: &Lattice,
        rank: usize,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Verdict>;

    /// The last resort. Returns the rank, or `None` for a form that is not positive semidefinite.
    fn reduce_exactly(
        &self,
        lattice: &mut Lattice,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Option<usize>> {
        lll::reduce(lattice, delta, control)
    }

    /// `step`, which led to the block, followed by the block's size reduction.
    fn size_reduced(&self, block: &FloatBlock, step: IntMatrix) -> IntMatrix {
        babai::in_floats(&block.lower).times(&step)
    }

    /// So many consecutive vectors span one vector over a ring.
    fn degree(&self) -> usize {
        1
    }

    /// The whole step, from the first of every `degree` rows.
    fn completed(&self, step: IntMatrix) -> IntMatrix {
        step
    }

    /// The ill-conditioning of a proposed block of this size that its diagonal does not show.
    fn hidden_condition_bits(&self, _size: usize) -> i64 {
        0
    }
}

pub(super) struct Lll;

impl Goal for Lll {
    fn propose(&self, block: &mut FloatBlock, delta: f64, control: &Control) {
        windows::reduce(block, delta, control);
    }

    fn judge(
        &self,
        lattice: &Lattice,
        rank: usize,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Verdict> {
        match lattice.shape {
            Shape::Basis if rank == lattice.size() => {
                judge_basis(&lattice.matrix, &Bounds::relaxed(delta), control)
            }
            Shape::Basis => judge_basis(&lattice.matrix.row_range(0..rank), &Bounds::relaxed(delta), control),
            Shape::Gram => judge_gram(&lattice.leading_gram(rank), &Bounds::relaxed(delta), control),
        }
    }
}
