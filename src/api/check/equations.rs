//! The claims of a solution and of an equivalence.

use super::{Checked, Failure, ensure};
use crate::api::solve::on_common_scale;
use crate::arith::local::Place;
use crate::arith::prelude::*;
use crate::arith::primes::is_prime;
use crate::arith::{all_zero, content, fraction_parts};
use crate::control::Control;
use crate::error::invalid;
use crate::formats::json::Stored;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::{diagonalize, echelon};
use crate::matrix::modular::rank_at_least;
use crate::{Matrix, Number, Options};

fn place(name: &str) -> Checked<Place> {
    if name == "real" {
        return Ok(Place::Real);
    }
    let prime =
        name.parse::<Number>().ok().filter(Number::is_integer).map(|number| fraction_parts(&number.0).0);
    prime
        .filter(is_prime)
        .map(Place::Prime)
        .ok_or_else(|| Failure::False("the place is neither real nor a prime".into()))
}

pub(super) fn has_independent_rows(matrix: &IntMatrix, control: &Control) -> Checked<bool> {
    Ok(rank_at_least(matrix) == matrix.rows()
        || echelon(matrix.clone(), control)?.pivot_columns.len() == matrix.rows())
}

pub(super) fn solution(
    input: &Matrix,
    stored: &Stored,
    options: &Options,
    control: &Control,
) -> Checked<String> {
    let (form, n) = (input.as_form()?, input.rows());
    let value =
        stored.number("value")?.map_or(Rational::ZERO, |value| value.0 * Rational::from(&input.denominator));
    let (is_solvable, subspace) = (stored.flag("solvable")? == Some(true), stored.matrix("subspace", None)?);
    if let Some(subspace) = &subspace {
        ensure(is_solvable == (subspace.rows() > 0), "solvable disagrees with the subspace")?;
        maximal_subspace(input, &subspace.numerators, stored, options, control)?;
    }
    if !is_solvable {
        let Some(name) = stored.text("obstruction")? else {
            return Err(Failure::False("no obstruction is named".into()));
        };
        let mut norms = diagonalize(form, false, control)?.norms();
        ensure(value != 0u32 || norms.len() == n, "the form is degenerate, so it has a zero")?;
        let (numerator, denominator) = fraction_parts(&value);
        norms.extend((value != 0u32).then(|| -numerator * denominator));
        ensure(!place(&name)?.has_zero(&norms), "the equation has a solution at the place that is named")?;
        return Ok(format!("there is no solution at the place {name}"));
    }
    match stored.vector("vector")? {
        None => ensure(subspace.is_some(), "no vector is given")?,
        Some(vector) => {
            let x = vector.numerators.entries();
            ensure(x.len() == n && !all_zero(x), "the vector is zero or has the wrong length")?;
            ensure(
                form.value(x) == &value * Rational::from((&vector.denominator).square()),
                "the vector does not solve the equation",
            )?;
            ensure(
                value != 0u32 || vector.denominator == 1 && content(x) == 1,
                "the vector is not primitive",
            )?;
        }
    }
    if let Some(matrix) = stored.matrix("parametrization", None)?.map(|matrix| matrix.numerators) {
        ensure(
            n == 3 && matrix.rows() == 3 && matrix.columns() == 3 && has_independent_rows(&matrix, control)?,
            "the parametrization is singular",
        )?;
        // A binary quartic that vanishes at five points is zero.
        let vanishes = |t: i64| form.value(&matrix.combination(&[1, t, t * t].map(Integer::from))).is_zero();
        ensure((0..5).all(vanishes), "the parametrization leaves the conic")?;
    }
    Ok("the solution is right".into())
}

fn maximal_subspace(
    input: &Matrix,
    rows: &IntMatrix,
    stored: &Stored,
    options: &Options,
    control: &Control,
) -> Checked {
    let (form, n) = (&input.numerators, input.rows());
    if rows.rows() > 0 {
        ensure(
            rows.columns() == n && has_independent_rows(rows, control)?,
            "the subspace's rows are dependent or have the wrong length",
        )?;
        ensure(form.in_basis(rows).is_zero(), "the subspace is not totally isotropic")?;
    }
    let index = match stored.text("maximal_at")? {
        Some(name) => {
            let norms = diagonalize(form, false, control)?.norms();
            n - (norms.len() + place(&name)?.anisotropic_dimension(&norms)) / 2
        }
        None => crate::local_invariants(input, options)?.isotropy_index,
    };
    ensure(rows.rows() == index, "the subspace is not shown to be maximal")
}

pub(super) fn equivalence(
    input: &Matrix,
    second: Option<&Matrix>,
    stored: &Stored,
    control: &Control,
) -> Checked<String> {
    let Some(target) = second.cloned().or(stored.matrix("target", None)?) else {
        return Ok(invalid("the result does not hold the second form; give it as well")?);
    };
    let ((a, b), n) = (on_common_scale(input, &target)?, input.rows());
    if stored.flag("equivalent")? == Some(true) {
        let Matrix { numerators, denominator, .. } = stored.required_matrix("transform", None)?;
        let is_square = numerators.rows() == n && numerators.columns() == n;
        ensure(
            is_square && has_independent_rows(&numerators, control)?,
            "the transform is not an invertible matrix of the right size",
        )?;
        ensure(
            a.in_basis(&numerators) == b.scaled(&denominator.square()),
            "the transform does not take the first form to the second",
        )?;
        return Ok("the transform takes the first form to the second".into());
    }
    let name = stored.text("obstruction")?.unwrap_or_default();
    let (a, b) = (diagonalize(&a, false, control)?, diagonalize(&b, false, control)?);
    let differs = match name.as_str() {
        "dimension" => n != target.rows(),
        "rank" => a.minors.len() != b.minors.len(),
        "determinant" => {
            a.minors.last().into_iter().chain(b.minors.last()).product::<Integer>().exact_sqrt().is_none()
        }
        // Forms of one rank are equivalent at a place exactly if their difference is hyperbolic there.
        _ => {
            place(&name)?.anisotropic_dimension(
                &a.norms().into_iter().chain(b.norms().into_iter().map(|x| -x)).collect::<Vec<_>>(),
            ) > 0
        }
    };
    ensure(differs, "the invariant that is named does not differ")?;
    Ok(format!("the forms differ in this invariant: {name}"))
}
