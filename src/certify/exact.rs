//! Each algorithm's own definition of "reduced", tested in exact arithmetic.

use super::lll::{Bounds, Verdict};
use super::{Claim, require};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::{GramSchmidt, Role, is_below};
use std::ops::Range;

pub(crate) fn is_size_reduced(data: &GramSchmidt, i: usize, others: Range<usize>, eta: &Rational) -> bool {
    let inverse = eta.reciprocal();
    others.into_iter().all(|j| !is_below(&data.minors[j + 1], &inverse, &data.lambda[i][j]))
}

fn half() -> Rational {
    Rational::ONE >> 1u32
}

/// `Unknown` only if the form is not positive definite.
pub(crate) fn judge_lll(gram: &IntMatrix, bounds: &Bounds, control: &Control) -> Stoppable<Verdict> {
    let data = GramSchmidt::of_admissible_part(gram, control)?;
    if data.inertia() != (gram.rows(), 0) {
        return Ok(Verdict::Unknown);
    }
    Ok(first_violation(&data, bounds, false).map_or(Verdict::Reduced, Verdict::NotReduced))
}

fn first_violation(data: &GramSchmidt, bounds: &Bounds, spares_isotropic: bool) -> Option<usize> {
    (1..data.len()).find(|&i| {
        let block = data.block(i);
        // The shortest vector that could replace the first, if the second is isotropic.
        let rival = if spares_isotropic && block.c.is_zero() { block.b << 1u32 } else { block.c };
        is_below(&rival, &bounds.delta, &block.a) || !is_size_reduced(data, i, 0..i, &bounds.eta)
    })
}

/// Size reduction and Lovász's condition on absolute values, with no isotropic Gram–Schmidt vector.
/// Ivanyos and Szántó spare a swap that would make one.
pub(crate) fn absolute_lovasz(
    data: &GramSchmidt,
    n: usize,
    delta: &Rational,
    spares_isotropic: bool,
) -> Claim {
    require(data.len() == n && data.planes().is_empty(), || "a Gram–Schmidt vector is isotropic".into())?;
    let violation = first_violation(data, &Bounds::strict(delta), spares_isotropic);
    violation.map_or(Ok(()), |i| Err(format!("vector {} is not reduced against those before it", i + 1)))
}

/// What Joux's algorithm guarantees of the vectors before the radical. The conditions between
/// neighbours multiply to Theorem 11, which is tested as well.
pub(crate) fn joux(data: &GramSchmidt, rank: usize, gamma: &Rational) -> Claim {
    require(data.len() == rank, || {
        format!("vector {} is isotropic outside a hyperbolic plane", data.len() + 1)
    })?;
    for i in (1..rank).filter(|&i| data.roles[i] != Role::PlaneEnd) {
        let (before, after) = (data.norm(i - 1).abs(), data.norm(i).abs());
        let (allowed, reduced_to) = match data.sign(i - 1) * data.sign(i) {
            1 => (gamma - (Rational::ONE >> 2u32), i),
            -1 => (gamma.square(), i - 1),
            _ => (gamma.clone(), i),
        };
        let is_reduced = allowed * before <= after && is_size_reduced(data, i, 0..reduced_to, &half());
        require(is_reduced, || format!("vector {} is not reduced against those before it", i + 1))?;
    }
    require(meets_theorem_11(data, gamma), || "the first vector breaks the bound of Joux's Theorem 11".into())
}

pub(crate) fn meets_theorem_11(data: &GramSchmidt, gamma: &Rational) -> bool {
    let rank = data.len() as u64;
    let definite_blocks = (1..data.len()).filter(|&i| data.sign(i - 1) * data.sign(i) == 1);
    let exponent: u64 = definite_blocks.map(|i| rank - i as u64).sum();
    rank == 0 || {
        // γ^(−r(r−1))·(γ²/(γ − 1/4))^exponent, moved to the other side.
        let allowance =
            gamma.pow(rank * (rank - 1) - 2 * exponent) * (gamma - (Rational::ONE >> 2u32)).pow(exponent);
        Rational::from((&data.minors[1]).abs().pow(rank)) * allowance <= (&data.minors[data.len()]).abs()
    }
}
