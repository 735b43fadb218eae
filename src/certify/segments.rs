//! Koy and Schnorr's Definitions 2 and 3, and their strong variants.
//!
//! Each condition says that the geometric mean of B over one run of vectors exceeds that over a
//! later run by at most (α/δ^level)^d, where d is the distance between the runs' centres. For full
//! segments this is the paper's inequality, and it covers a short last segment too.

use super::enclosure::{Enclosure, SLACK, enclose};
use super::lll::{Verdict, approximate};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::{GramSchmidt, is_below};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Segments {
    /// Of the segments of level 1, 2, …; each divides the next.
    pub sizes: Vec<usize>,
    /// Definition 3, which asks only Bᵢ ≤ α·Bᵢ₊₁ inside a segment, in place of Definition 2.
    pub is_iterated: bool,
    pub is_strong: bool,
}

struct Condition {
    earlier: Range<usize>,
    later: Range<usize>,
    level: usize,
}

impl Condition {
    fn twice_distance(&self) -> usize {
        self.later.start + self.later.end - self.earlier.start - self.earlier.end
    }
}

impl Segments {
    fn conditions(&self, n: usize) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for (level, &size) in [1].iter().chain(&self.sizes).enumerate() {
            let outer = self.sizes.get(level).copied().unwrap_or(usize::MAX);
            let cuts = (size..n).step_by(size).filter(|cut| cut % outer != 0);
            conditions.extend(cuts.map(|cut| Condition {
                earlier: cut - size..cut,
                later: cut..n.min(cut + size),
                level,
            }));
        }
        let strong = (1..n).filter(|_| self.is_strong);
        conditions.extend(strong.map(|i| Condition {
            earlier: 0..1,
            later: i..i + 1,
            level: self.sizes.len(),
        }));
        conditions
    }

    fn needs_lovasz(&self, i: usize) -> bool {
        !self.is_iterated && !i.is_multiple_of(self.sizes[0])
    }
}

/// `Unknown` only if the form is not positive definite.
pub(crate) fn judge(
    gram: &IntMatrix,
    segments: &Segments,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Verdict> {
    let n = gram.rows() as u64;
    for precision in [90 + n / 2, 200 + 2 * n] {
        if enclose(gram, 1, precision, control)?
            .is_some_and(|e| surely_holds(&e, segments, approximate(delta)))
        {
            return Ok(Verdict::Reduced);
        }
    }
    judge_exactly(gram, segments, delta, control)
}

fn surely_holds(enclosure: &Enclosure, segments: &Segments, delta: f64) -> bool {
    let rows = || (1..).zip(&enclosure.rows);
    // Bounds on the rise of log₂ B from below, which is the side that every condition needs.
    let mut heights = vec![0.0];
    rows().for_each(|(i, row)| heights.push(heights[i - 1] + 2.0 * row.growth.low.log2() - 1e-9));
    let mean = |run: &Range<usize>| heights[run.clone()].iter().sum::<f64>() / run.len() as f64;
    let holds = |c: &Condition| {
        let slope = -(delta - 0.25).log2() - c.level as f64 * delta.log2();
        mean(&c.earlier) - mean(&c.later) + 1e-6 <= slope * c.twice_distance() as f64 / 2.0
    };
    rows().all(|(i, row)| {
        let lovasz = row.adjacent.low.powi(2) + row.growth.low.powi(2) >= delta + SLACK;
        row.largest.high <= 0.5 - SLACK && (lovasz || !segments.needs_lovasz(i))
    }) && segments.conditions(heights.len()).iter().all(holds)
}

pub(crate) fn judge_exactly(
    gram: &IntMatrix,
    segments: &Segments,
    delta: &Rational,
    control: &Control,
) -> Stoppable<Verdict> {
    let (n, data) = (gram.rows(), GramSchmidt::of_admissible_part(gram, control)?);
    if data.inertia() != (n, 0) {
        return Ok(Verdict::Unknown);
    }
    let breaks_lovasz =
        |i: usize| segments.needs_lovasz(i) && is_below(&data.block(i).c, delta, &data.minors[i]);
    let half = Rational::ONE >> 1u32;
    if let Some(i) =
        (1..n).find(|&i| breaks_lovasz(i) || !super::exact::is_size_reduced(&data, i, 0..i, &half))
    {
        return Ok(Verdict::NotReduced(i));
    }
    let determinant =
        |run: &Range<usize>| Rational::from_integers_ref(&data.minors[run.end], &data.minors[run.start]);
    for condition in segments.conditions(n) {
        control.check()?;
        let (first, second) = (condition.earlier.len() as u64, condition.later.len() as u64);
        let exponents = [2 * second, 2 * first, first * second * condition.twice_distance() as u64];
        let common = exponents.iter().fold(0, |gcd, &exponent| gcd.gcd(exponent));
        let inverse_base = (delta - (Rational::ONE >> 2u32)) * delta.pow(condition.level as u64);
        let left = determinant(&condition.earlier).pow(exponents[0] / common)
            * inverse_base.pow(exponents[2] / common);
        if left > determinant(&condition.later).pow(exponents[1] / common) {
            return Ok(Verdict::NotReduced(condition.later.start));
        }
    }
    Ok(Verdict::Reduced)
}
