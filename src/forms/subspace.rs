//! A largest totally isotropic subspace, one zero at a time (Watkins, 2.1).
//!
//! Only a quotient of dimension 3 or 4 can need a factorisation, and that is the last but one.

use super::Solver;
use crate::arith::local::Place;
use crate::control::Stoppable;
use crate::matrix::IntMatrix;
use crate::reduce::indefinite::majorant;
use crate::reduce::indefinite::quotient::Quotient;
use crate::reduce::lattice::Lattice;

impl Solver {
    /// A basis of the subspace's integer points, radical included, and the place that stops it from growing.
    pub fn isotropic_subspace(&mut self, gram: &IntMatrix) -> Stoppable<(IntMatrix, Place)> {
        let mut lattice = Lattice::of_gram(gram.primitive());
        let (n, rank) = (gram.rows(), majorant::reduce(&mut lattice, &self.control)?);
        let mut quotient = Quotient::new(lattice.leading_gram(rank));
        let place = loop {
            self.control
                .report("splitting off planes", 1.0 - (quotient.gram.rows() as f64 / rank as f64).powi(2))?;
            match self.zero_of_regular(&quotient.gram)? {
                Ok(zero) => quotient.extend(&zero, &self.control)?,
                Err(place) => break place,
            }
        };
        let basis = lattice.into_parts().1;
        Ok((quotient.isotropic.times(&basis.row_range(0..rank)).stacked(basis.row_range(rank..n)), place))
    }
}
