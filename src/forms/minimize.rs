//! Minimisation: a similar form of least determinant (Watkins, "Some comments about Indefinite LLL", 2.3).
//!
//! Both moves at a prime p pass to the sublattice W + p·L. If the form vanishes on W modulo p², it can
//! be divided by p², which lowers the valuation of the determinant by 2·dim W. If it vanishes modulo p
//! and W has more than half the dimension, dividing by p lowers it too. When neither applies, the
//! valuation is the dimension of the kernel modulo p, and at most 2.

use super::Solver;
use super::residual::{self, OrDivisor};
use crate::arith::content;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::reduce::indefinite::majorant;

/// `gram` is basis·G·basisᵀ/divisor, for a non-degenerate form G.
pub(crate) struct Similar {
    pub gram: IntMatrix,
    pub basis: IntMatrix,
    pub divisor: Integer,
}

impl Similar {
    pub fn new(gram: &IntMatrix) -> Self {
        Self { gram: gram.clone(), basis: IntMatrix::identity(gram.rows()), divisor: Integer::ONE }
    }

    pub fn minimal(gram: &IntMatrix, primes: &[Integer], control: &Control) -> Stoppable<Self> {
        let mut form = Self::new(gram);
        for prime in primes {
            // A prime has no divisor to find.
            let _ = form.minimize_at(prime, true, control)?;
        }
        Ok(form)
    }

    /// Without `is_prime`, only the moves that need no square root are made.
    fn minimize_at(
        &mut self,
        modulus: &Integer,
        is_prime: bool,
        control: &Control,
    ) -> Stoppable<OrDivisor<()>> {
        // Each move divides the determinant by the modulus at least.
        for moves in 1.. {
            control.check()?;
            match self.make_move(modulus, is_prime) {
                Ok(true) if moves % 16 == 0 => self.reduce(control)?,
                Ok(true) => {}
                Ok(false) => break,
                Err(divisor) => return Ok(Err(divisor)),
            }
        }
        Ok(Ok(()))
    }

    fn make_move(&mut self, modulus: &Integer, is_prime: bool) -> OrDivisor<bool> {
        let vanishing = if is_prime { residual::isotropic_subspace } else { residual::kernel };
        let kernel = residual::kernel(&self.gram, modulus)?;
        if kernel.rows() == 0 {
            return Ok(false);
        }
        let deeper = vanishing(&self.gram.in_basis(&kernel).divided(modulus), modulus)?;
        if deeper.rows() > 0 {
            return self.restrict(&deeper.times(&kernel), modulus, modulus.square()).map(|()| true);
        }
        let subspace = vanishing(&self.gram, modulus)?;
        let is_large = 2 * subspace.rows() > self.gram.rows();
        if is_large {
            self.restrict(&subspace, modulus, modulus.clone())?;
        }
        Ok(is_large)
    }

    pub(super) fn restrict(
        &mut self,
        subspace: &IntMatrix,
        modulus: &Integer,
        divisor: Integer,
    ) -> OrDivisor<()> {
        let (rows, pivots) = residual::echelon(subspace, modulus)?;
        let mut step = IntMatrix::diagonal(&vec![modulus.clone(); self.gram.rows()]);
        for (&j, row) in pivots.iter().zip(rows.iter()) {
            step[j].clone_from_slice(row);
        }
        self.gram = self.gram.in_basis(&step).divided(&divisor);
        self.basis = step.times(&self.basis);
        self.divisor *= divisor;
        Ok(())
    }

    /// Makes the entries small.
    pub fn reduce(&mut self, control: &Control) -> Stoppable {
        let (step, common) = (majorant::transform(&self.gram, control)?, content(self.basis.entries()));
        let common = if (&self.divisor).divisible_by((&common).square()) { common } else { Integer::ONE };
        self.gram = self.gram.in_basis(&step);
        self.basis = step.times(&self.basis.divided(&common));
        self.divisor.div_exact_assign(common.square());
        Ok(())
    }

    pub fn determinant(&self, control: &Control) -> Stoppable<Integer> {
        Ok(diagonalize(&self.gram, false, control)?.determinant())
    }
}

impl Solver {
    /// Minimises as far as that needs no hard factoring. Returns the composites that are still in the way.
    pub(super) fn simplify(&mut self, form: &mut Similar) -> Stoppable<Vec<Integer>> {
        // A round that is not the last lowers the determinant or splits one of its divisors.
        loop {
            let before = form.determinant(&self.control)?;
            let (primes, composites) = self.factorizer.easy_factors(&before);
            let mut has_split = false;
            for (modulus, is_prime) in
                primes.iter().map(|p| (p, true)).chain(composites.iter().map(|n| (n, false)))
            {
                if let Err(divisor) = form.minimize_at(modulus, is_prime, &self.control)? {
                    self.factorizer.hint(&divisor);
                    has_split = true;
                }
            }
            form.reduce(&self.control)?;
            if !has_split && form.determinant(&self.control)? == before {
                return Ok(composites);
            }
        }
    }

    pub fn minimize(&mut self, gram: &IntMatrix) -> Stoppable<Similar> {
        let mut form = Similar::new(gram);
        // Once a composite is factored, `simplify` sees its primes.
        while let Some(composite) = self.simplify(&mut form)?.first() {
            self.factorizer.primes_of(composite, &self.control)?;
        }
        Ok(form)
    }
}
