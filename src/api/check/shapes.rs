//! The claims of a diagonalisation, a minimisation and a description.

use super::equations::has_independent_rows;
use super::{Checked, Failure, ensure};
use crate::arith::factor::Factorizer;
use crate::arith::fraction_parts;
use crate::arith::local::Place;
use crate::arith::prelude::*;
use crate::control::Control;
use crate::formats::json::Stored;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::matrix::modular::unimodular_inverse;
use crate::{Matrix, Options, Report};

/// The stored form and transform, once the form is `scale` times the transformed input.
fn transformed(
    input: &Matrix,
    scale: &Rational,
    stored: &Stored,
    control: &Control,
) -> Checked<(Matrix, Matrix)> {
    let (n, gram, transform) =
        (input.rows(), stored.required_matrix("gram", None)?, stored.required_matrix("transform", None)?);
    let is_square = transform.rows() == n && transform.columns() == n;
    ensure(
        is_square && has_independent_rows(&transform.numerators, control)?,
        "the transform is not an invertible matrix of the right size",
    )?;
    let (numerator, denominator) = fraction_parts(scale);
    let denominator = denominator * &input.denominator * (&transform.denominator).square();
    let expected =
        Matrix::fraction(input.as_form()?.in_basis(&transform.numerators).scaled(&numerator), &denominator);
    ensure(gram == expected, "gram is not the transform applied to the input")?;
    Ok((gram, transform))
}

pub(super) fn diagonalization(input: &Matrix, stored: &Stored, control: &Control) -> Checked<String> {
    let (gram, transform) = transformed(input, &Rational::ONE, stored, control)?;
    let (form, is_integral) = (&gram.numerators, stored.flag("integral")? == Some(true));
    if is_integral {
        let is_unimodular = |matrix: &Matrix| {
            Ok::<_, Failure>(
                matrix.denominator == 1 && unimodular_inverse(&matrix.numerators, control)?.is_some(),
            )
        };
        ensure(
            is_unimodular(&transform)? && is_unimodular(&gram)?,
            "the transform or the form is not unimodular",
        )?;
    }
    if is_integral && form.is_even_form() {
        return even_shape(form, control).map(|()| "the form is a sum of planes and copies of E8".into());
    }
    ensure(*form == IntMatrix::diagonal(&form.diagonal_entries()), "gram is not diagonal")?;
    Ok("the form is diagonal, and equivalent to the input".into())
}

/// A definite even unimodular block of dimension 8 is ±E8.
fn even_shape(form: &IntMatrix, control: &Control) -> Checked {
    let (n, mut start) = (form.rows(), 0);
    while start < n {
        let end = n.min(start + if form[start][start].is_zero() { 2 } else { 8 });
        let (block, signs) =
            (form.principal(start..end), diagonalize(&form.principal(start..end), false, control)?.inertia());
        let is_standard =
            matches!(signs, (8, 0) | (0, 8)) || block == IntMatrix::from_small(&[[0, 1], [1, 0]]);
        ensure(
            is_standard && form.block(start..end, end..n).is_zero(),
            "gram is not a sum of planes and copies of E8",
        )?;
        start = end;
    }
    Ok(())
}

pub(super) fn minimization(
    input: &Matrix,
    stored: &Stored,
    options: &Options,
    control: &Control,
) -> Checked<String> {
    let scale = stored.number("scale")?.unwrap_or_default().0;
    let (gram, _) = transformed(input, &scale, stored, control)?;
    let diagonal = diagonalize(&gram.numerators, false, control)?;
    let (rank, norms) = (diagonal.minors.len(), diagonal.norms());
    ensure(
        scale != 0u32 && gram.denominator == 1 && gram.numerators.leading_rows() == rank,
        "gram is not integral with its radical last",
    )?;
    let (determinant, mut factorizer) = (&diagonal.determinant(), Factorizer::default());
    options.known_factors()?.iter().for_each(|factor| factorizer.hint(factor));
    for prime in factorizer.primes_of(determinant, control)? {
        // Scaling keeps the anisotropic part's dimension, and in even dimension the parity of the valuation.
        let (power, anisotropic) =
            (determinant.split_power(&prime).0, Place::Prime(prime.clone()).anisotropic_dimension(&norms));
        let least = if rank % 2 == 0 && power % 2 == 1 {
            1
        } else if prime == 2 {
            0
        } else {
            anisotropic.saturating_sub(2) as u64
        };
        ensure(power == least, &format!("the determinant can be lowered at {prime}"))?;
    }
    Ok("the form is similar to the input, and has the least determinant".into())
}

pub(super) fn info(input: &Matrix, stored: &Stored, options: &Options) -> Checked<String> {
    let describe = if stored.flag("is_gram")? == Some(true) { crate::info_gram } else { crate::info };
    let mut report = Report::from(describe(input, options)?);
    if stored.has("places") {
        report = report.merged(crate::local_invariants(input, options)?.into());
    }
    match stored.first_difference(&Stored::read(report.to_json().as_bytes())?) {
        Some(key) => Err(Failure::False(format!("{key} is wrong"))),
        None => Ok("the description is right".into()),
    }
}
