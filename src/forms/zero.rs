//! A zero of a form, or a place where it has none. This file chooses the method, by dimension.

use super::minimize::Similar;
use super::{conic, subforms, summand};
use crate::arith::factor::Factorizer;
use crate::arith::local::{Place, places};
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::arith::random::Random;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::reduce::indefinite::majorant::{self, Majorant};
use crate::reduce::indefinite::sublattice::split_radical;
use crate::reduce::lattice::Lattice;
use malachite_base::num::factorization::traits::Primes;

/// `Err` is an obstruction, which is an answer too.
pub(crate) type OrPlace<T> = Result<T, Place>;

pub(crate) struct Solver {
    pub factorizer: Factorizer,
    pub random: Random,
    pub control: Control,
}

impl Solver {
    pub fn new(seed: u64, known_factors: &[Integer], control: &Control) -> Self {
        let mut factorizer = Factorizer::default();
        known_factors.iter().for_each(|factor| factorizer.hint(factor));
        Self { factorizer, random: Random::new(seed), control: control.clone() }
    }

    /// A primitive zero of any form.
    pub fn zero(&mut self, gram: &IntMatrix) -> Stoppable<OrPlace<Vec<Integer>>> {
        let n = gram.rows();
        if let Some(i) = (0..n).find(|&i| gram[i][i].is_zero()) {
            return Ok(Ok((0..n).map(|j| u8::from(i == j).into()).collect()));
        }
        if n <= 3 && !crate::matrix::elimination::determinant(gram).is_zero() {
            return self.zero_of_regular(&gram.primitive());
        }
        let mut lattice = Lattice::of_gram(gram.primitive());
        if split_radical(&mut lattice, &self.control)? < n {
            return Ok(Ok(primitive(&lattice.into_parts().1[n - 1])));
        }
        let step = majorant::transform(&lattice.matrix, &self.control)?;
        Ok(self
            .zero_of_regular(&lattice.matrix.in_basis(&step))?
            .map(|zero| primitive(&step.combination(&zero))))
    }

    /// For a non-degenerate form, which from dimension 4 on should have small entries.
    pub(super) fn zero_of_regular(&mut self, gram: &IntMatrix) -> Stoppable<OrPlace<Vec<Integer>>> {
        let n = gram.rows();
        if n >= 5
            && let Some(zero) = self.in_subform(gram)?
        {
            return Ok(Ok(zero));
        }
        let diagonal = diagonalize(gram, false, &self.control)?;
        let norms = diagonal.norms();
        if !Place::Real.has_zero(&norms) {
            return Ok(Err(Place::Real));
        }
        match gram.entries() {
            [a, b, _, c] => Ok(conic::binary_zero(a, b, c).ok_or_else(|| place_of_non_square(&norms))),
            _ if n <= 4 => self.zero_by_factoring(gram, &norms, &diagonal.minors[n - 1]),
            _ => self.zero_in_five_dimensions(gram).map(Ok),
        }
    }

    fn in_subform(&mut self, gram: &IntMatrix) -> Stoppable<Option<Vec<Integer>>> {
        Ok(subforms::zeros(gram, 1, &mut self.random, &self.control)?.into_iter().next())
    }

    /// In dimensions 3 and 4, factoring is the last resort.
    fn zero_by_factoring(
        &mut self,
        gram: &IntMatrix,
        norms: &[Integer],
        determinant: &Integer,
    ) -> Stoppable<OrPlace<Vec<Integer>>> {
        let obstruction =
            |primes: &[Integer]| places(primes).into_iter().find(|place| !place.has_zero(norms));
        let (primes, composites) = self.factorizer.easy_factors(determinant);
        if let Some(place) = obstruction(&primes) {
            return Ok(Err(place));
        }
        if gram.rows() == 3 && composites.is_empty() {
            return conic::zero(gram, &primes, &self.control).map(Ok);
        }
        if gram.rows() == 4
            && let Some(zero) = self.in_subform(gram)?
        {
            return Ok(Ok(zero));
        }
        let mut form = Similar::new(gram);
        self.simplify(&mut form)?;
        let primes = self.factorizer.primes_of(&form.determinant(&self.control)?, &self.control)?;
        if let Some(place) = obstruction(&primes) {
            return Ok(Err(place));
        }
        let zero = match gram.rows() {
            3 if form.divisor == 1 => return conic::zero(gram, &primes, &self.control).map(Ok),
            3 => conic::zero(&form.gram, &primes, &self.control)?,
            _ => summand::isotropic_subspace(&form.gram, &primes, &self.control)?[0].to_vec(),
        };
        Ok(Ok(primitive(&form.basis.combination(&zero))))
    }

    /// By Meyer's theorem, any indefinite sub-form of dimension 5 will do.
    fn zero_in_five_dimensions(&mut self, gram: &IntMatrix) -> Stoppable<Vec<Integer>> {
        let (n, majorant) = (gram.rows(), Majorant::new(gram, &self.control)?);
        let mut rows = IntMatrix::identity(n);
        if n > 5 {
            let signed = [1, -1].map(|sign| majorant.vector_of_sign(gram, sign, &self.control));
            let signed = IntMatrix::from_rows(n, signed.into_iter().collect::<Stoppable<_>>()?);
            // Three random vectors beside them nearly always give a non-degenerate form.
            while rows.rows() > 5 || crate::matrix::modular::rank_at_least(&gram.in_basis(&rows)) < 5 {
                rows = signed.clone().stacked(IntMatrix::from_fn(3, n, |_, _| self.random.within(1)));
            }
        }
        let mut form = Similar::new(&gram.in_basis(&rows));
        self.simplify(&mut form)?;
        let zero = match self.in_subform(&form.gram)? {
            Some(zero) => zero,
            None => self.castel_zero(&form.gram)?,
        };
        Ok(primitive(&rows.combination(&form.basis.combination(&zero))))
    }
}

/// A number that is no square is a non-residue of half of all primes.
fn place_of_non_square(norms: &[Integer]) -> Place {
    u64::primes()
        .map(|prime| Place::Prime(prime.into()))
        .find(|place| !place.has_zero(norms))
        .unwrap_or(Place::Real)
}
