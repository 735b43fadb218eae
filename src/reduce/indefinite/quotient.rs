//! A growing totally isotropic sublattice E, and the form on E⊥/E.
//!
//! An orthogonal complement would multiply the size of the entries at every step. The quotient does
//! not: its basis is reduced for the Euclidean norm projected off E, whose volume stays bounded, and
//! the lifts are reduced modulo E.

use super::sublattice::kernel_first;
use crate::arith::max_bits;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::projection::reduce_modulo;
use crate::reduce::definite::shorten;

/// The rows of `isotropic`, `lifts` and `partners` together are a basis.
pub(crate) struct Quotient {
    /// A reduced basis of E.
    pub isotropic: IntMatrix,
    pub lifts: IntMatrix,
    pub partners: IntMatrix,
    /// Of the lifts.
    pub gram: IntMatrix,
}

impl Quotient {
    /// The form must be non-degenerate, and should be reduced for a majorant.
    pub fn new(gram: IntMatrix) -> Self {
        let n = gram.rows();
        Self {
            isotropic: IntMatrix::zeros(0, n),
            lifts: IntMatrix::identity(n),
            partners: IntMatrix::zeros(0, n),
            gram,
        }
    }

    /// Adds to E a primitive zero of the quotient.
    pub fn extend(&mut self, zero: &[Integer], control: &Control) -> Stoppable {
        let (m, values) = (self.gram.rows(), self.gram.combination(zero));
        let vector = IntMatrix::from_row(&self.lifts.combination(zero));
        self.isotropic = shorten(std::mem::take(&mut self.isotropic).stacked(vector), control)?.0;
        let mut precision = max_bits(zero) + 24;
        // The zero projects to nothing but rounding errors, so at some precision it comes first.
        let step = loop {
            let spare = self.isotropic.bits();
            let projected =
                reduce_modulo(self.lifts.map(|x| x << (precision + spare)), &self.isotropic, control)?;
            let step = kernel_first(&projected.map(|x| x >> spare), &values, control)?;
            let is_zero = |row: &[Integer]| crate::arith::primitive(row) == crate::arith::primitive(zero);
            if let Some(place) = step.iter().position(is_zero) {
                break step.select_rows(&(0..m).filter(|&i| i != place).collect::<Vec<_>>());
            }
            precision *= 2;
        };
        let rows = reduce_modulo(step.times(&self.lifts), &self.isotropic, control)?;
        self.gram = self.gram.in_basis(&step.row_range(0..m - 2));
        self.lifts = rows.row_range(0..m - 2);
        self.partners = std::mem::take(&mut self.partners).stacked(rows.row_range(m - 2..m - 1));
        Ok(())
    }
}
