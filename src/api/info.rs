//! Facts about a basis or form.

use super::solve::with_solver;
use crate::arith::local::{self, places};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::error::{Result, invalid};
use crate::matrix::elimination::diagonalize;
use crate::matrix::profile::{of_form, of_positive_form};
use crate::matrix::{IntMatrix, modular};
use crate::reduce::indefinite::sublattice::split_radical;
use crate::reduce::lattice::Lattice;
use crate::{Info, LocalInvariants, Matrix, Number, Options, ProfilePoint};

/// The Gram matrix of the underlying lattice over Z: Tr(x·y) on the products of each vector with the
/// ring's Z-basis. The input is a basis, or a Hermitian matrix if `is_gram`.
pub fn trace_form(matrix: &Matrix, is_gram: bool) -> Result<Matrix> {
    match matrix.ring {
        Some(_) => Ok(Matrix::integral(real_gram(matrix, is_gram)?.0, None)),
        None => invalid("the trace form needs a matrix over a ring"),
    }
}

/// A Gram matrix over Z, and what it must be divided by to give the vectors' norms.
fn real_gram(matrix: &Matrix, is_gram: bool) -> Result<(IntMatrix, Integer)> {
    Ok(match (matrix.ring.map(|ring| ring.order()), is_gram) {
        (None, true) => (matrix.as_gram()?.clone(), matrix.denominator.clone()),
        (None, false) => (matrix.numerators.gram(), (&matrix.denominator).square()),
        (Some(order), true) => (order.trace_gram(matrix.as_gram()?), Integer::TWO),
        (Some(order), false) => (order.trace_gram(&order.gram(&matrix.numerators)), Integer::TWO),
    })
}

/// The Gram–Schmidt profile of a basis, or of a Gram matrix if `is_gram`. The lengths are estimates.
pub fn profile(matrix: &Matrix, is_gram: bool, options: &Options) -> Result<Vec<ProfilePoint>> {
    options.run(matrix, |control| {
        let (gram, divisor) = real_gram(matrix, is_gram)?;
        Ok(points(&gram, &divisor, matrix.degree(), control)?)
    })
}

fn points(
    gram: &IntMatrix,
    divisor: &Integer,
    degree: usize,
    control: &Control,
) -> Stoppable<Vec<ProfilePoint>> {
    let norms = match of_positive_form(gram, control)? {
        Some(norms) => norms,
        None => of_form(gram, control)?,
    };
    let length = |norm: f64| ((norm - crate::arith::float::log2(divisor)) * 5e3).round() / 1e4 + 0.0;
    Ok(norms
        .into_iter()
        .step_by(degree)
        .map(|(norm, sign)| ProfilePoint { log2_length: norm.map(length), sign })
        .collect())
}

/// Rank, determinant and profile of a basis or generating set.
pub fn info(basis: &Matrix, options: &Options) -> Result<Info> {
    options.run(basis, |control| describe(basis, false, control))
}

/// Rank, signature, determinant and profile of a symmetric or Hermitian matrix.
pub fn info_gram(gram: &Matrix, options: &Options) -> Result<Info> {
    options.run(gram, |control| describe(gram, true, control))
}

fn describe(matrix: &Matrix, is_gram: bool, control: &Control) -> Result<Info> {
    let ((gram, divisor), n, degree) = (real_gram(matrix, is_gram)?, matrix.rows(), matrix.degree());
    let is_square_basis = !is_gram && matrix.ring.is_none() && n == matrix.columns();
    let of_basis = is_square_basis.then(|| modular::determinant(&matrix.numerators, control)).transpose()?;
    let ((positive, negative), real_determinant) = match &of_basis {
        Some(determinant) if !determinant.is_zero() => ((n, 0), determinant.square()),
        _ => {
            let diagonal = diagonalize(&gram, false, control)?;
            let is_regular = diagonal.minors.len() == gram.rows();
            (diagonal.inertia(), if is_regular { diagonal.determinant() } else { Integer::ZERO })
        }
    };
    let (positive, negative) = (positive / degree, negative / degree);
    let gram_determinant = match matrix.ring.map(|ring| ring.order()) {
        None => Number::fraction(&real_determinant, &(&divisor).pow(n as u64)),
        Some(order) => {
            // The trace form's determinant is that of the ring's for each vector, times the Hermitian one to the degree.
            let of_ring = crate::matrix::elimination::determinant(&order.trace_gram(&order.identity(1)));
            let size = real_determinant.div_exact(of_ring.pow(n as u64)).floor_root(degree as u64);
            Number::of(if negative % 2 == 1 { -size } else { size })
        }
    };
    let of_basis =
        of_basis.map(|determinant| Number::fraction(&determinant, &(&matrix.denominator).pow(n as u64)));
    Ok(Info {
        is_gram,
        rows: n,
        columns: matrix.columns(),
        rank: positive + negative,
        signature: [positive, negative, n - positive - negative],
        determinant: if is_gram { Some(gram_determinant.clone()) } else { of_basis },
        gram_determinant,
        profile: points(&gram, &divisor, degree, control)?,
    })
}

/// Hilbert symbols, Hasse–Witt invariants, local solvability and the isotropy index of a form.
/// This needs the determinant's factors.
pub fn local_invariants(gram: &Matrix, options: &Options) -> Result<LocalInvariants> {
    let mut lattice = Lattice::of_gram(gram.equivalent_form()?);
    with_solver(gram, options, |solver| {
        let (n, rank) = (gram.rows(), split_radical(&mut lattice, &solver.control)?);
        let diagonal = diagonalize(&lattice.leading_gram(rank), false, &solver.control)?;
        let (norms, determinant) = (diagonal.norms(), &diagonal.determinant());
        solver.factorizer.hint(&gram.denominator);
        let primes = solver.factorizer.primes_of(determinant, &solver.control)?;
        let (places, index) = (places(&primes), |anisotropic: usize| n - rank + (rank - anisotropic) / 2);
        Ok(LocalInvariants {
            hasse_witt: places.iter().map(|place| place.hasse_invariant(&norms)).collect(),
            hilbert_symbols: places
                .iter()
                .map(|place| place.hilbert_symbol(&Integer::NEGATIVE_ONE, &-determinant))
                .collect(),
            local_indices: places.iter().map(|place| index(place.anisotropic_dimension(&norms))).collect(),
            isotropy_index: index(local::anisotropic_dimension(&norms, &primes)),
            places: places.into_iter().map(Into::into).collect(),
        })
    })
}
