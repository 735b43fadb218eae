//! Napias's conditions: N(μ) ≤ C₁ + 1/100, and Lovász's for C₂.

use super::lll::{Bounds, Verdict, approximate, judge_gram};
use crate::arith::order::{EuclideanRing, Order};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::is_below;
use crate::matrix::over_ring::RingGramSchmidt;

/// From the trace form, where the vectors of one element's Z-basis together stand for one vector.
/// Only `Reduced` is final: the bound on μ is rounded down.
pub(crate) fn judge_trace_form(
    gram: &IntMatrix,
    order: &Order,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Verdict> {
    let eta =
        Rational::from_unsigneds((1e6 * (approximate(&order.covering) + 0.01).sqrt()) as u64 - 1, 1_000_000);
    judge_gram(gram, &Bounds { delta: delta.clone(), eta, degree: order.degree }, control)
}

/// `Unknown` only if the form is not positive definite.
pub(crate) fn judge_exactly(
    hermitian: &IntMatrix,
    order: &Order,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Verdict> {
    let data = RingGramSchmidt::of_positive_part(order, hermitian, control)?;
    if data.minors.iter().any(|minor| *minor <= 0) {
        return Ok(Verdict::Unknown);
    }
    let inverse = (&order.covering + Rational::from_unsigneds(1u32, 100)).reciprocal();
    let is_long = |i: usize, j: usize| {
        is_below(&(&data.minors[j + 1]).square(), &inverse, &order.norm(&data.lambda[i][j]))
    };
    let fails = |&i: &usize| {
        is_below(&data.swapped_minor(order, i), delta, &data.minors[i]) || (0..i).any(|j| is_long(i, j))
    };
    Ok((1..hermitian.rows()).find(fails).map_or(Verdict::Reduced, Verdict::NotReduced))
}
