//! The four algorithms of Koy and Schnorr, "Segment and Strong Segment LLL-Reduction of Lattice Bases".
//!
//! Two neighbouring segments are reduced in their own coordinates, by LLL at the lowest level and by
//! the same walk over subsegments above it, and the transform is then carried one level up. The plain
//! algorithms are the case of one level. The last segment of a level may be short.

use super::block::FloatBlock;
use super::goal::Goal;
use super::windows;
use crate::arith::prelude::*;
use crate::certify::lll::Verdict;
use crate::certify::segments::{self, Segments};
use crate::control::{Control, Stoppable};
use crate::reduce::lattice::Lattice;
use std::ops::Range;

impl Goal for Segments {
    fn propose(&self, block: &mut FloatBlock, delta: f64, control: &Control) {
        reduce(block, self, delta, control);
    }

    fn judge(
        &self,
        lattice: &Lattice,
        rank: usize,
        delta: &Rational,
        control: &Control,
    ) -> Stoppable<Verdict> {
        segments::judge(&lattice.leading_gram(rank), self, delta, control)
    }
}

/// Returns the number of local reductions at the top level.
fn reduce(block: &mut FloatBlock, segments: &Segments, delta: f64, control: &Control) -> usize {
    let walk = Walk { sizes: &segments.sizes, is_strong: segments.is_strong, delta, control };
    windows::condition(block);
    block.largest_carried = 1.0;
    walk.reduce(block, segments.sizes.len())
}

struct Walk<'a> {
    /// Of the segments of level 1, 2, …
    sizes: &'a [usize],
    is_strong: bool,
    delta: f64,
    control: &'a Control,
}

impl Walk<'_> {
    /// The fall of the profile from one vector to the next that a level allows: half of log₂(α/δ^level).
    fn slope(&self, level: usize) -> f64 {
        -((self.delta - 0.25).log2() + level as f64 * self.delta.log2()) / 2.0
    }

    fn reduce(&self, block: &mut FloatBlock, level: usize) -> usize {
        if level == 0 {
            windows::reduce(block, self.delta, self.control);
            return 0;
        }
        let (n, size) = (block.size(), self.sizes[level - 1]);
        let cuts: Vec<usize> = (0..n).step_by(size).chain([n]).collect();
        let pair = |l: usize| cuts[l - 1]..cuts[(l + 1).min(cuts.len() - 1)];
        let (mut count, mut l, last) = (0, 1, (cuts.len() - 2).max(1));
        let mut lowest = f64::INFINITY;
        // A step back lowers the segments' determinants by a fixed factor (Theorem 3), and a pass for a
        // weak segment lowers the potential. The limit only guards against floats gone wrong.
        while count < 1000 * cuts.len().pow(2) && !block.exhausted && self.control.check().is_ok() {
            if l > last {
                let potential = block.potential();
                match self.last_weak_vector(block).filter(|_| potential < lowest + self.delta.log2() / 4.0) {
                    Some(weak) => (l, lowest) = ((weak / size).max(1), potential),
                    None => return count,
                }
                // Pairs further on are left alone unless this one disturbs them.
                count += self.repair(block, level, &cuts, l);
                l = last + 1;
                continue;
            }
            self.reduce_pair(block, level, pair(l));
            count += 1;
            l = if l > 1 && self.is_steep(block, level, &cuts[l - 2..=l]) { l - 1 } else { l + 1 };
        }
        block.exhausted = true;
        count
    }

    /// Reduces pair `l`, then every pair whose determinants are out of order. Returns how many it did.
    fn repair(&self, block: &mut FloatBlock, level: usize, cuts: &[usize], l: usize) -> usize {
        let (mut next, mut count) = (Some(l), 0);
        while let Some(l) = next.filter(|_| count < 1000 * cuts.len().pow(2) && !block.exhausted) {
            self.reduce_pair(block, level, cuts[l - 1]..cuts[(l + 1).min(cuts.len() - 1)]);
            count += 1;
            next = (1..cuts.len() - 1).find(|&l| self.is_steep(block, level, &cuts[l - 1..=l + 1]));
        }
        count
    }

    fn reduce_pair(&self, block: &mut FloatBlock, level: usize, pair: Range<usize>) {
        if block.is_clean(pair.clone(), self.delta) {
            return;
        }
        let n = block.size();
        block.reduce_windows(std::slice::from_ref(&pair), true, |inner| _ = self.reduce(inner, level - 1));
        for (rows, others) in [(pair.clone(), 0..pair.start), (pair.end..n, 0..pair.end)] {
            if !rows.is_empty() && !others.is_empty() {
                block.reduce_against(rows, others);
            }
        }
        block.watch_precision();
    }

    /// Whether the two segments between three cuts break the condition on their determinants.
    fn is_steep(&self, block: &FloatBlock, level: usize, cuts: &[usize]) -> bool {
        let mean = |from: usize, to: usize| {
            (from..to).map(|i| block.lower[i][i].abs().log2()).sum::<f64>() / (to - from) as f64
        };
        mean(cuts[0], cuts[1]) - mean(cuts[1], cuts[2]) > self.slope(level) * (cuts[2] - cuts[0]) as f64 / 2.0
    }

    /// Inner levels are made strong too, so that a weak pair always changes when it is reduced.
    fn last_weak_vector(&self, block: &FloatBlock) -> Option<usize> {
        let level = self.sizes.iter().filter(|&&size| size < block.size()).count().max(1);
        let (profile, slope) = (block.profile(), self.slope(level));
        (1..block.size()).rfind(|&i| self.is_strong && profile[0] - profile[i] > slope * i as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::matrix::FloatMatrix;

    #[test]
    fn the_count_of_local_reductions_meets_theorem_3() {
        let mut random = Random::new(0);
        for (segments, k) in [(2, 4), (6, 4), (12, 2), (5, 8), (8, 6)] {
            let (n, modulus, delta) = (segments * k, 1usize << 16, 0.75f64);
            let lower = FloatMatrix::from_fn(n, n, |i, j| match (i == j, j < n / 2 && i >= n / 2) {
                (true, _) => (if i < n / 2 { modulus } else { 1 }) as f64,
                (_, true) => random.below(modulus) as f64,
                _ => 0.0,
            });
            let (mut block, plan) =
                (FloatBlock::new(lower), Segments { sizes: vec![k], is_iterated: false, is_strong: false });
            let count = reduce(&mut block, &plan, delta, &Control::default());
            let steps_back = (count - (segments - 1)) / 2;
            let log_size = 16.0 * n as f64 / -delta.log2();
            assert!(!block.exhausted && count == segments - 1 + 2 * steps_back);
            assert!(steps_back as f64 <= 2.0 * n as f64 * log_size / (k as f64).powi(3));
            assert!(segments == 2 || steps_back > 0);
        }
    }
}
