//! LLL over Euclidean rings, after Napias, "A generalization of the LLL-algorithm over euclidean rings
//! or orders".
//!
//! The module goes to the definite engine as a lattice over Z, which brings long entries, Gram matrices
//! and dependent generators. Every step that the engine takes is linear over the ring.

mod exact;
mod floats;
pub(crate) mod sorting;

use super::definite::{Engine, FloatBlock, Goal};
use super::lattice::{Lattice, Shape};
use crate::arith::order::Order;
use crate::arith::prelude::*;
use crate::certify::lll::Verdict;
use crate::certify::ring::judge_trace_form;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::solve;

/// A basis or Hermitian matrix over a ring, with the transform so far.
#[derive(Clone)]
pub(crate) struct Module {
    pub order: &'static Order,
    pub shape: Shape,
    pub matrix: IntMatrix,
    pub transform: IntMatrix,
}

impl Module {
    pub fn new(order: &'static Order, shape: Shape, matrix: IntMatrix) -> Self {
        Self { order, shape, transform: order.identity(matrix.rows()), matrix }
    }

    pub fn apply(&mut self, step: &IntMatrix) {
        self.matrix = match self.shape {
            Shape::Basis => self.order.times(step, &self.matrix),
            Shape::Gram => self.order.in_basis(&self.matrix, step),
        };
        self.transform = self.order.times(step, &self.transform);
    }

    /// Returns the rank, with zero rows last; or `None` for a form that is not positive semidefinite.
    pub fn reduce(
        &mut self,
        delta: &Rational,
        is_exact: bool,
        control: &Control,
    ) -> Stoppable<Option<usize>> {
        let order = self.order;
        let mut lattice = match self.shape {
            Shape::Basis => Lattice::of_basis(order.embedded(&self.matrix)),
            Shape::Gram => Lattice::of_gram(order.trace_gram(&self.matrix)),
        };
        let outcome = if is_exact {
            order.reduce_exactly(&mut lattice, delta, control)
        } else {
            Engine { delta, goal: order, control }.reduce(&mut lattice)
        };
        self.apply(&order.compacted(&lattice.into_parts().1));
        Ok(outcome?.map(|rank| rank / order.degree))
    }
}

impl Goal for Order {
    fn propose(&self, block: &mut FloatBlock, delta: f64, control: &Control) {
        match self.degree {
            2 => floats::reduce::<2>(self, block, delta, control),
            _ => floats::reduce::<4>(self, block, delta, control),
        }
    }

    fn judge(
        &self,
        lattice: &Lattice,
        rank: usize,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Verdict> {
        judge_trace_form(&lattice.leading_gram(rank), self, delta, control)
    }

    fn reduce_exactly(
        &self,
        lattice: &mut Lattice,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Option<usize>> {
        // A multiple of the Hermitian matrix comes back from the trace form through the form's adjugate.
        let (n, d) = (lattice.size(), self.degree);
        let form = IntMatrix::from_fn(d, d, |s, t| self.trace_form[s][t].into());
        let adjugate = solve(&form, &IntMatrix::identity(d), control)?.unwrap_or_default().0;
        let traces = IntMatrix::from_entries(
            n * n / (d * d),
            d,
            self.compacted(&lattice.leading_gram(n)).into_entries(),
        );
        let hermitian = IntMatrix::from_entries(n / d, n, traces.times(&adjugate).into_entries()).primitive();
        let mut step = self.identity(n / d);
        let outcome = exact::reduce(self, hermitian, &mut step, delta, control);
        lattice.apply(0, &self.expanded(&step));
        Ok(outcome?.map(|rank| rank * d))
    }

    fn size_reduced(&self, _: &FloatBlock, step: IntMatrix) -> IntMatrix {
        step
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn completed(&self, step: IntMatrix) -> IntMatrix {
        self.expanded(&self.compacted(&step))
    }

    /// A size-reduced basis loses about a fifth of a bit for each vector.
    fn hidden_condition_bits(&self, size: usize) -> i64 {
        (size / self.degree / 5) as i64
    }
}
