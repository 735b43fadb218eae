//! Proofs that independent vectors are (δ, η)-LLL-reduced: in floats, then in wider numbers.

use super::enclosure::{self, Enclosure, SLACK};
use super::float_enclosure;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;

/// Above this rank a size-reduced basis is too ill-conditioned for the float proof to be worth a try.
const MOST_ROWS_FOR_FLOATS: usize = 200;

/// Up to this rank exact minors are cheaper than an error analysis.
const MOST_ROWS_FOR_WORDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Reduced,
    /// With the index of a vector that breaks a condition.
    NotReduced(usize),
    /// Too close to call, dependent, or not positive definite.
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub delta: Rational,
    pub eta: Rational,
    /// So many consecutive vectors span one vector over a ring.
    pub degree: usize,
}

impl Bounds {
    /// The promise of the floating-point engines.
    pub fn relaxed(delta: &Rational) -> Self {
        Self { delta: delta.clone(), eta: const { Rational::const_from_unsigneds(51, 100) }, degree: 1 }
    }

    pub fn strict(delta: &Rational) -> Self {
        Self { delta: delta.clone(), eta: Rational::ONE >> 1u32, degree: 1 }
    }
}

pub(crate) fn approximate(value: &Rational) -> f64 {
    let (numerator, denominator) = crate::arith::fraction_parts(value);
    crate::arith::float::ratio(&numerator, &denominator)
}

pub(crate) fn judge_basis(basis: &IntMatrix, bounds: &Bounds, control: &Control) -> Stoppable<Verdict> {
    if basis.rows() <= MOST_ROWS_FOR_WORDS
        && let Some(enclosure) = super::word_enclosure::enclose(basis)
        && judge(&enclosure, bounds) == Verdict::Reduced
    {
        return Ok(Verdict::Reduced);
    }
    if basis.rows() <= MOST_ROWS_FOR_FLOATS {
        let verdict = judge(&float_enclosure::enclose(basis), bounds);
        if verdict != Verdict::Unknown {
            return Ok(verdict);
        }
    }
    judge_gram(&basis.gram(), bounds, control)
}

/// `Reduced` also proves the form positive definite.
pub(crate) fn judge_gram(gram: &IntMatrix, bounds: &Bounds, control: &Control) -> Stoppable<Verdict> {
    let n = gram.rows() as u64;
    // The first precision suits typical reduced bases, and the last every one.
    let mut precision = 75 + n / 4;
    loop {
        let verdict = enclosure::enclose(gram, bounds.degree, precision, control)?
            .map_or(Verdict::Unknown, |e| judge(&e, bounds));
        if verdict != Verdict::Unknown || precision > 200 + 2 * n {
            return Ok(verdict);
        }
        precision += precision / 2;
    }
}

fn judge(enclosure: &Enclosure, bounds: &Bounds) -> Verdict {
    let (delta, eta) = (approximate(&bounds.delta), approximate(&bounds.eta));
    let mut verdict = Verdict::Reduced;
    for (i, row) in (1..).zip(&enclosure.rows) {
        if row.largest.low > eta + SLACK
            || row.adjacent.high.powi(2) + row.growth.high.powi(2) < delta - SLACK
        {
            return Verdict::NotReduced(i);
        }
        if row.largest.high > eta - SLACK || row.adjacent.low.powi(2) + row.growth.low.powi(2) < delta + SLACK
        {
            verdict = Verdict::Unknown;
        }
    }
    verdict
}
