//! The claims of a reduction.

use super::{Checked, Failure, claim, ensure};
use crate::api::validate::validate_delta;
use crate::arith::all_zero;
use crate::arith::prelude::*;
use crate::certify::lll::{Bounds, Verdict, judge_gram};
use crate::certify::{exact, ring, segments};
use crate::control::Control;
use crate::error::invalid;
use crate::formats::json::Stored;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::matrix::gram_schmidt::GramSchmidt;
use crate::matrix::modular::unimodular_inverse;
use crate::{Algorithm, Matrix, Options, Ring};

pub(super) fn check(
    input: &Matrix,
    form: Option<&Matrix>,
    stored: &Stored,
    control: &Control,
) -> Checked<String> {
    if stored.text("ring")?.is_some_and(|name| Some(name.as_str()) != input.ring.map(Ring::name)) {
        invalid("the result is over another ring than the input; name the ring")?;
    }
    let gram = transformed_gram(input, form, stored, control)?;
    if stored.flag("complete")? == Some(false) {
        return Ok("the transform is right; the result does not claim to be reduced".into());
    }
    let algorithm: Algorithm = stored.text("algorithm")?.map_or(Ok(Algorithm::Auto), |name| name.parse())?;
    let delta = stored.number("delta")?.map_or(Options::new().delta, |delta| delta.0);
    validate_delta(&delta, input.ring)?;
    let (n, count, degree) = (gram.rows(), gram.leading_rows(), input.degree());
    let is_negative = count > 0 && gram[0][0] < 0;
    let core =
        gram.block(0..count, 0..count * degree).scaled(&Integer::from(if is_negative { -1 } else { 1 }));
    let verdict = definite_verdict(&core, input.ring, algorithm, &delta, stored, control)?;
    let (positive, negative, planes) = match verdict {
        Some(Verdict::Reduced) => {
            if is_negative {
                (0, count, Vec::new())
            } else {
                (count, 0, Vec::new())
            }
        }
        Some(Verdict::NotReduced(i)) => {
            return Err(Failure::False(format!("vector {} is not reduced against those before it", i + 1)));
        }
        Some(Verdict::Unknown) => {
            return Err(Failure::False(
                "the vectors before the zero rows are not independent, or the form is indefinite".into(),
            ));
        }
        None => indefinite_facts(input, &gram, algorithm, &delta, stored, control)?,
    };
    let matches = |key: &str, truth: Vec<usize>| {
        Ok::<_, Failure>(stored.counts(key)?.is_none_or(|claimed| claimed == truth))
    };
    ensure(matches("rank", vec![positive + negative])?, "the rank is wrong")?;
    ensure(
        matches("signature", vec![positive, negative, n - positive - negative])?,
        "the signature is wrong",
    )?;
    ensure(matches("hyperbolic_planes", planes)?, "the list of hyperbolic planes is wrong")?;
    Ok(format!("the transform is unimodular, and the result is reduced as {} promises", algorithm.name()))
}

/// Checks the transform and what it was applied to, and returns a positive multiple of the result's Gram matrix.
fn transformed_gram(
    input: &Matrix,
    form: Option<&Matrix>,
    stored: &Stored,
    control: &Control,
) -> Checked<IntMatrix> {
    let (n, order) = (input.rows(), input.ring.map(Ring::order));
    let transform = stored.required_matrix("transform", input.ring)?;
    ensure(transform.rows() == n && transform.columns() == n, "the transform has the wrong size")?;
    let over_z =
        order.map_or_else(|| transform.numerators.clone(), |order| order.expanded(&transform.numerators));
    ensure(
        transform.denominator == 1 && unimodular_inverse(&over_z, control)?.is_some(),
        "the transform is not unimodular",
    )?;
    let like_input = |numerators: IntMatrix| Matrix {
        ring: input.ring,
        ..Matrix::fraction(numerators, &input.denominator)
    };
    let (transform, claimed_gram) = (&transform.numerators, stored.matrix("gram", input.ring)?);
    let Some(claimed_basis) = stored.matrix("basis", input.ring)? else {
        let given = input.as_gram()?;
        let gram = like_input(
            order.map_or_else(|| given.in_basis(transform), |order| order.in_basis(given, transform)),
        );
        ensure(claimed_gram.as_ref() == Some(&gram), "gram is not the transform applied to the input")?;
        return Ok(gram.numerators);
    };
    let basis = like_input(order.map_or_else(
        || transform.times(&input.numerators),
        |order| order.times(transform, &input.numerators),
    ));
    ensure(claimed_basis == basis, "basis is not the transform applied to the input")?;
    let gram = match (form.cloned().or(stored.matrix("form", None)?), order) {
        (Some(form), _) => basis.gram_under(&form)?,
        (None, Some(order)) => Matrix::integral(order.gram(&basis.numerators), input.ring),
        (None, None) => Matrix::fraction(basis.numerators.gram(), &basis.denominator.square()),
    };
    ensure(claimed_gram.is_none_or(|claimed| claimed == gram), "gram is not the Gram matrix of the basis")?;
    Ok(gram.numerators)
}

/// `None` if the form is to be judged as an indefinite one.
fn definite_verdict(
    gram: &IntMatrix,
    ring: Option<Ring>,
    algorithm: Algorithm,
    delta: &Rational,
    stored: &Stored,
    control: &Control,
) -> Checked<Option<Verdict>> {
    if let Some(order) = ring.map(Ring::order) {
        let is_proved =
            ring::judge_trace_form(&order.trace_gram(gram), order, delta, control)? == Verdict::Reduced;
        return Ok(Some(if is_proved {
            Verdict::Reduced
        } else {
            ring::judge_exactly(gram, order, delta, control)?
        }));
    }
    if let Some(plan) = algorithm.segments(stored.counts("segment_sizes")?.unwrap_or_default()) {
        let is_chain = plan.sizes.windows(2).all(|pair| pair[0] < pair[1] && pair[1].is_multiple_of(pair[0]));
        if plan.sizes.first().is_none_or(|&size| size == 0) || !is_chain {
            invalid("the result needs segment_sizes, each a proper multiple of the one before")?;
        }
        return Ok(Some(segments::judge(gram, &plan, delta, control)?));
    }
    let bounds = match algorithm {
        Algorithm::Auto => Bounds::relaxed(delta),
        Algorithm::Lll => Bounds::strict(delta),
        _ => return Ok(None),
    };
    let verdict = match judge_gram(gram, &bounds, control)? {
        Verdict::Unknown => exact::judge_lll(gram, &bounds, control)?,
        verdict => verdict,
    };
    Ok((verdict != Verdict::Unknown || algorithm == Algorithm::Lll).then_some(verdict))
}

/// The positive and negative squares, and the planes.
fn indefinite_facts(
    input: &Matrix,
    gram: &IntMatrix,
    algorithm: Algorithm,
    delta: &Rational,
    stored: &Stored,
    control: &Control,
) -> Checked<(usize, usize, Vec<usize>)> {
    let (data, count) = (GramSchmidt::of_admissible_part(gram, control)?, gram.leading_rows());
    let (positive, negative) =
        if data.len() == count { data.inertia() } else { diagonalize(gram, false, control)?.inertia() };
    let (zero, is_rearranged) =
        (stored.vector("isotropic_vector")?, stored.flag("planes_removed")? == Some(true));
    match (algorithm, zero) {
        (Algorithm::Simon, Some(zero)) => {
            let is_basis = stored.has("basis");
            let form = stored.matrix("form", None)?;
            let given = match form {
                Some(form) => input.gram_under(&form)?.numerators,
                None if is_basis => input.numerators.gram(),
                None => input.numerators.clone(),
            };
            let zero = zero.numerators.entries();
            ensure(
                zero.len() == given.rows() && !all_zero(zero) && given.value(zero).is_zero(),
                "isotropic_vector is not a zero of the input",
            )?;
        }
        (Algorithm::Simon | Algorithm::IvanyosSzanto, _) => {
            claim(exact::absolute_lovasz(&data, gram.rows(), delta, algorithm == Algorithm::IvanyosSzanto))?;
        }
        (Algorithm::Majorant, _) => {
            ensure(positive + negative == count, "the radical is not split off last")?
        }
        // Removing a plane can put two vectors of one sign side by side, which only loosens the bound.
        _ if is_rearranged => ensure(
            data.len() == count && exact::meets_theorem_11(&data, delta),
            "the result breaks Joux's Theorem 11",
        )?,
        _ => claim(exact::joux(&data, count, delta))?,
    }
    Ok((positive, negative, data.planes()))
}
