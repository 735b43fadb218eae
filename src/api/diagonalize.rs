//! Simpler shapes of a form: diagonal, standard over Z, or of least determinant.

use super::solve::with_solver;
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::error::{Result, invalid};
use crate::matrix::{IntMatrix, elimination};
use crate::reduce::indefinite::majorant;
use crate::reduce::lattice::Lattice;
use crate::{Diagonalization, Matrix, Minimization, Number, Options};

/// A diagonal form that is equivalent over Q, with the radical last.
pub fn diagonalize(gram: &Matrix, options: &Options) -> Result<Diagonalization> {
    let form = gram.as_form()?;
    options.run(gram, |control| {
        let basis = elimination::diagonalize(form, true, control)?.basis;
        let transform = IntMatrix::from_rows(form.rows(), basis.iter().map(primitive).collect());
        let diagonal = Matrix::fraction(form.in_basis(&transform), &gram.denominator);
        Ok(Diagonalization { gram: diagonal, transform: Matrix::integral(transform, None), integral: false })
    })
}

/// The standard shape over Z of an indefinite unimodular form: 1s and then −1s on the diagonal if it is
/// odd, and copies of ±E8 and then hyperbolic planes if it is even.
pub fn diagonalize_integral(gram: &Matrix, options: &Options) -> Result<Diagonalization> {
    let form = gram.as_form()?;
    let refuse = |cause: &str| {
        invalid(format!("only an indefinite unimodular form has a standard shape over Z, and {cause}"))
    };
    if gram.denominator != 1 {
        return refuse("this one has an entry that is not an integer");
    }
    with_solver(gram, options, |solver| {
        // Elimination is much cheaper once the entries are small.
        let mut lattice = Lattice::of_gram(form.clone());
        let rank = majorant::reduce(&mut lattice, &solver.control)?;
        let diagonal = elimination::diagonalize(&lattice.matrix, false, &solver.control)?;
        let (positive, negative) = diagonal.inertia();
        if rank < form.rows()
            || diagonal.minors.last().is_some_and(|determinant| !determinant.is_plus_or_minus_one())
        {
            return refuse("this one's determinant is not 1 or -1");
        }
        if positive.min(negative) > 0 {
            let step = solver.standard_shape(&lattice.matrix)?.into_parts().1;
            lattice.apply(0, &step);
        } else if !lattice.matrix.is_identity() && !lattice.matrix.negated().is_identity() {
            return refuse("this one is definite");
        }
        let (shape, transform) = lattice.into_parts();
        Ok(Diagonalization {
            gram: Matrix::integral(shape, None),
            transform: Matrix::integral(transform, None),
            integral: true,
        })
    })
}

/// An integral form of least determinant among the rational multiples of equivalent forms.
/// This needs the determinant's factors.
pub fn minimize(gram: &Matrix, options: &Options) -> Result<Minimization> {
    let form = gram.as_form()?;
    with_solver(gram, options, |solver| {
        let mut lattice = Lattice::of_gram(form.clone());
        let (n, rank) = (form.rows(), majorant::reduce(&mut lattice, &solver.control)?);
        let minimal = solver.minimize(&lattice.leading_gram(rank))?;
        let mut transform = lattice.into_parts().1;
        transform.transform_rows(0, &minimal.basis);
        Ok(Minimization {
            gram: Matrix::integral(minimal.gram.direct_sum(&IntMatrix::zeros(n - rank, n - rank)), None),
            transform: Matrix::integral(transform, None),
            scale: Number::fraction(&gram.denominator, &minimal.divisor),
        })
    })
}
