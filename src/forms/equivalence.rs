//! Rational equivalence (Watkins, 2.7): T·A·Tᵀ = B exactly if the graph of T is isotropic in A ⊕ −B.

use super::Solver;
use crate::arith::local::{Place, places};
use crate::arith::prelude::*;
use crate::arith::primes::trial_division;
use crate::arith::{add_multiple, dot};
use crate::control::Stoppable;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::{diagonalize, solve};
use crate::matrix::modular::rank_at_least;
use crate::reduce::definite::shorten;
use crate::reduce::indefinite::majorant;
use crate::reduce::lattice::Lattice;

pub(crate) enum Difference {
    Dimension,
    Rank,
    Determinant,
    At(Place),
}

impl Solver {
    /// (X, d) for T = X/d, which is invertible.
    pub fn equivalence(
        &mut self,
        a: &IntMatrix,
        b: &IntMatrix,
    ) -> Stoppable<Result<(IntMatrix, Integer), Difference>> {
        let (n, control) = (a.rows(), self.control.clone());
        if b.rows() != n {
            return Ok(Err(Difference::Dimension));
        }
        let (mut first, mut second) = (Lattice::of_gram(a.clone()), Lattice::of_gram(b.clone()));
        let rank = majorant::reduce(&mut first, &control)?;
        if majorant::reduce(&mut second, &control)? != rank {
            return Ok(Err(Difference::Rank));
        }
        let (a, b) = (first.leading_gram(rank), second.leading_gram(rank));
        if let Some(difference) = self.evident_difference(&a, &b)? {
            return Ok(Err(difference));
        }
        let sum = a.direct_sum(&b.negated());
        let (graph, place) = if a == b {
            (IntMatrix::identity(rank).beside(&IntMatrix::identity(rank)), Place::Real)
        } else {
            self.isotropic_subspace(&sum)?
        };
        if graph.rows() < rank {
            return Ok(Err(Difference::At(place)));
        }
        let (graph, radical) = (self.transversal(graph, &sum)?, IntMatrix::identity(n - rank));
        let from = graph.block(0..rank, 0..rank).direct_sum(&radical).times(&first.into_parts().1);
        let to = graph.block(0..rank, rank..2 * rank).direct_sum(&radical).times(&second.into_parts().1);
        Ok(solve(&to, &from, &control)?.ok_or(Difference::Rank))
    }

    /// What differs among the invariants that need no factoring.
    fn evident_difference(&self, a: &IntMatrix, b: &IntMatrix) -> Stoppable<Option<Difference>> {
        let (a, b) = (diagonalize(a, false, &self.control)?, diagonalize(b, false, &self.control)?);
        let product: Integer = a.minors.last().into_iter().chain(b.minors.last()).product();
        if a.inertia() != b.inertia() {
            return Ok(Some(Difference::At(Place::Real)));
        }
        if product.exact_sqrt().is_none() {
            return Ok(Some(Difference::Determinant));
        }
        let (a, b) = (a.norms(), b.norms());
        let mut small = places(&trial_division(&product, 1000).0).into_iter();
        Ok(small.find(|place| place.hasse_invariant(&a) != place.hasse_invariant(&b)).map(Difference::At))
    }

    /// Moves an isotropic subspace of half the dimension until it is a graph.
    fn transversal(&mut self, mut graph: IntMatrix, sum: &IntMatrix) -> Stoppable<IntMatrix> {
        let n = graph.rows();
        let rank = |graph: &IntMatrix| rank_at_least(&graph.block(0..n, n..2 * n));
        let mut reached = rank(&graph);
        // A reflection moves the subspace in one direction, and a random one nearly always raises the rank.
        while reached < n {
            self.control.check()?;
            let mirror = self.random.vector(2 * n, 2);
            let (image, mut reflected) = (sum.combination(&mirror), graph.scaled(&sum.value(&mirror)));
            for (row, old) in reflected.iter_mut().zip(graph.iter()) {
                add_multiple(row, &(-dot(old, &image) << 1u32), &mirror);
            }
            if rank(&reflected) > reached {
                // All but one of the reduced rows lie in the mirror, and lose the common factor again.
                let reduced = shorten(reflected, &self.control)?.0;
                graph = IntMatrix::from_rows(2 * n, reduced.iter().map(crate::arith::primitive).collect());
                reached = rank(&graph);
            }
        }
        Ok(graph)
    }
}
