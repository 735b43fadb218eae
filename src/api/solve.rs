//! Quadratic equations over Q.

use crate::arith::prelude::*;
use crate::arith::{fraction_parts, primitive};
use crate::control::Control;
use crate::error::{Result, invalid};
use crate::forms::Solver;
use crate::forms::equivalence::Difference;
use crate::forms::represent::parametrization;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::determinant;
use crate::reduce::definite::Engine;
use crate::reduce::lattice::{Lattice, Shape};
use crate::{Equivalence, Matrix, Number, Obstruction, Options, Solution};

pub(super) fn with_solver<T: Send>(
    input: &Matrix,
    options: &Options,
    job: impl FnOnce(&mut Solver) -> Result<T> + Send,
) -> Result<T> {
    let factors = options.known_factors()?;
    options.run(input, |control: &Control| job(&mut Solver::new(options.seed, &factors, control)))
}

fn solution(answer: std::result::Result<Vec<Number>, impl Into<Obstruction>>) -> Solution {
    match answer {
        Ok(vector) => Solution { solvable: true, vector: Some(vector), ..Solution::default() },
        Err(place) => Solution { obstruction: Some(place.into()), ..Solution::default() },
    }
}

fn numbers(vector: &[Integer]) -> Vec<Number> {
    vector.iter().cloned().map(Number::of).collect()
}

/// A primitive zero of the form, or a place where it has none.
pub fn solve(gram: &Matrix, options: &Options) -> Result<Solution> {
    with_solver(gram, options, |solver| {
        Ok(solution(solver.zero(gram.as_form()?)?.map(|zero| numbers(&zero))))
    })
}

/// A largest totally isotropic subspace, radical included.
pub fn isotropic_subspace(gram: &Matrix, options: &Options) -> Result<Solution> {
    with_solver(gram, options, |solver| {
        let (rows, place) = solver.isotropic_subspace(gram.as_form()?)?;
        let mut lattice = Lattice::new(Shape::Basis, rows, false);
        Engine::lll(&Options::new().delta, &solver.control).reduce(&mut lattice)?;
        let first = lattice.matrix.iter().next().map(|row| numbers(&primitive(row)));
        let answer = solution(first.ok_or(place.clone()));
        Ok(Solution {
            subspace: Some(Matrix::integral(lattice.matrix, None)),
            maximal_at: Some(place.into()),
            ..answer
        })
    })
}

/// A non-zero rational x with Q(x) = `value`, or a place where there is none.
pub fn represent(gram: &Matrix, value: &Number, options: &Options) -> Result<Solution> {
    let answer = if value.0 == 0u32 {
        solve(gram, options)?
    } else {
        with_solver(gram, options, |solver| {
            let (numerator, denominator) = fraction_parts(&(&value.0 * Rational::from(&gram.denominator)));
            let found = solver.representation(&gram.as_form()?.scaled(&denominator), &numerator)?;
            Ok(solution(
                found.map(|(vector, divisor)| vector.iter().map(|x| Number::fraction(x, &divisor)).collect()),
            ))
        })?
    };
    Ok(Solution { value: Some(value.clone()), ..answer })
}

/// All points of a smooth conic, or a place where it has none.
pub fn parametrize(gram: &Matrix, options: &Options) -> Result<Solution> {
    let form = gram.as_form()?;
    if form.rows() != 3 || determinant(form).is_zero() {
        return invalid(
            "only a smooth conic can be parametrised: a form in 3 variables with a non-zero determinant",
        );
    }
    with_solver(gram, options, |solver| {
        let zero = solver.zero(form)?;
        let matrix =
            zero.as_ref().ok().map(|zero| parametrization(form, zero, &solver.control)).transpose()?;
        Ok(Solution {
            parametrization: matrix.map(|matrix| Matrix::integral(matrix, None)),
            ..solution(zero.map(|zero| numbers(&zero)))
        })
    })
}

/// Two forms times one positive number that makes both integral.
pub(super) fn on_common_scale(a: &Matrix, b: &Matrix) -> Result<(IntMatrix, IntMatrix)> {
    let common = a.denominator.common_divisor(&b.denominator);
    Ok((
        a.as_form()?.scaled(&(&b.denominator).div_exact(&common)),
        b.as_form()?.scaled(&(&a.denominator).div_exact(&common)),
    ))
}

/// A rational T with T·A·Tᵀ = B, or the invariant that differs.
pub fn equivalent(a: &Matrix, b: &Matrix, options: &Options) -> Result<Equivalence> {
    let (first, second) = on_common_scale(a, b)?;
    let found = with_solver(a, options, |solver| Ok(solver.equivalence(&first, &second)?))?;
    let transform = found
        .as_ref()
        .ok()
        .map(|(numerators, denominator)| Matrix::fraction(numerators.clone(), denominator));
    let obstruction = found.err().map(|difference| match difference {
        Difference::Dimension => Obstruction::Dimension,
        Difference::Rank => Obstruction::Rank,
        Difference::Determinant => Obstruction::Determinant,
        Difference::At(place) => place.into(),
    });
    Ok(Equivalence { equivalent: transform.is_some(), transform, obstruction, target: b.clone() })
}
