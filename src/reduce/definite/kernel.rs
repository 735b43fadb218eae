//! LLL on one small triangular block of floats, where nearly all swaps happen.
//!
//! Rows have a width fixed at compile time, so every row operation is straight-line vector code.
//! A vector is reduced only against its neighbour; whole rows are reduced when coefficients have grown.

use super::block::{EXACT_LIMIT, FloatBlock, TRANSFORM_LIMIT};
use crate::arith::float::nearest;
use crate::matrix::FloatMatrix;
use crate::matrix::float::{largest, vectorized};

pub(super) const WIDEST: usize = 40;
/// The size of a coefficient μ at which whole rows are reduced. It trades precision for speed.
const GROWTH_LIMIT: f64 = 256.0;

/// The block's transform must be the identity.
pub(super) fn reduce(block: &mut FloatBlock, delta: f64) {
    match block.size() {
        0..=4 => run::<4>(block, delta),
        5..=8 => run::<8>(block, delta),
        9..=16 => run::<16>(block, delta),
        17..=24 => run::<24>(block, delta),
        25..=32 => run::<32>(block, delta),
        _ => run::<WIDEST>(block, delta),
    }
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Row<const W: usize> {
    lower: [f64; W],
    transform: [f64; W],
    /// Keeps the stride off a power of two, or a column would fall into a few cache sets.
    _padding: [f64; 4],
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Aligned<const W: usize>([f64; W]);

struct Kernel<const W: usize> {
    rows: Vec<Row<W>>,
    /// Row j is direction j in the old coordinates. Empty when nobody needs it.
    rotation: Vec<Aligned<W>>,
    reciprocals: Aligned<W>,
}

fn run<const W: usize>(block: &mut FloatBlock, delta: f64) {
    let n = block.size();
    let padded = |row: &[f64]| std::array::from_fn(|j| row.get(j).copied().unwrap_or(0.0));
    let row = |i: usize| Row {
        lower: padded(&block.lower[i]),
        transform: padded(&block.transform[i]),
        _padding: [0.0; 4],
    };
    let mut kernel = Kernel::<W> {
        rows: (0..n).map(row).collect(),
        rotation: block.rotation.iter().flat_map(FloatMatrix::iter).map(|row| Aligned(padded(row))).collect(),
        reciprocals: Aligned(std::array::from_fn(|j| if j < n { 1.0 / block.lower[j][j] } else { 0.0 })),
    };
    let is_finished = vectorized(
        #[inline(always)]
        || kernel.reduce(delta),
    );
    // Comparisons pass over a value that is not a number, but it stays in its row.
    let is_sound = kernel.rows.iter().all(|row| largest(&row.transform) < EXACT_LIMIT);
    block.exhausted |= !is_finished || !is_sound;
    if is_sound {
        for (i, row) in kernel.rows.iter().enumerate() {
            block.lower[i].copy_from_slice(&row.lower[..n]);
            block.transform[i].copy_from_slice(&row.transform[..n]);
        }
        for (target, row) in block.rotation.iter_mut().flat_map(FloatMatrix::iter_mut).zip(&kernel.rotation) {
            target.copy_from_slice(&row.0[..n]);
        }
    }
}

impl<const W: usize> Kernel<W> {
    /// Whether the block is now reduced. No step is taken that would make the transform inexact.
    #[inline(always)]
    fn reduce(&mut self, delta: f64) -> bool {
        let n = self.rows.len();
        // The largest entries that the transform has had, in four lanes.
        let mut peak = [1.0; 4];
        let (mut k, mut lowest, mut highest) = (1, 1, n);
        // Swaps shrink the potential by δ; the count only guards against floats gone wrong.
        for _ in 0..(1usize << 12) * n * n {
            if k >= n {
                break;
            }
            let (head, tail) = self.rows.split_at_mut(k);
            let (previous, current) = (&mut head[k - 1], &mut tail[0]);
            let (pivot, below) = (previous.lower[k - 1], current.lower[k]);
            let factor = nearest(current.lower[k - 1] * self.reciprocals.0[k - 1]);
            let beside = current.lower[k - 1] - factor * pivot;
            let square = beside * beside + below * below;
            let is_shorter = square < delta * pivot * pivot;
            if !is_shorter {
                k += 1;
                continue;
            }
            let is_exact = |size: f64| (factor.abs() + 1.0) * size < EXACT_LIMIT;
            if !is_exact(largest_lane(&peak))
                && !is_exact(largest(&previous.transform).max(largest(&current.transform)))
            {
                break;
            }
            let mut growth = [0.0f64; 4];
            for j in 0..W {
                let reduced = current.lower[j] - factor * previous.lower[j];
                (current.lower[j], previous.lower[j]) = (previous.lower[j], reduced);
                growth[j % 4] = larger(growth[j % 4], (reduced * self.reciprocals.0[j]).abs());
            }
            for j in 0..W {
                let reduced = current.transform[j] - factor * previous.transform[j];
                (current.transform[j], previous.transform[j]) = (previous.transform[j], reduced);
                peak[j % 4] = larger(peak[j % 4], reduced.abs());
            }
            self.rotate(k, beside, below, square, pivot);
            (lowest, highest) = (lowest.min(k - 1), highest.max(k + 1));
            if growth.iter().fold(false, |grown, &g| grown | (g > GROWTH_LIMIT)) {
                self.size_reduce(lowest..highest, &mut peak);
                (lowest, highest) = (n, 0);
                if largest_lane(&peak) > TRANSFORM_LIMIT {
                    break;
                }
            }
            k = (k - 1).max(1);
        }
        let is_size_reduced = self.size_reduce(1..n, &mut peak);
        is_size_reduced && k >= n
    }

    /// Restores the triangle after rows k − 1 and k were exchanged.
    #[inline(always)]
    fn rotate(&mut self, k: usize, beside: f64, below: f64, square: f64, pivot: f64) {
        let length = square.sqrt();
        let reciprocal = length * (1.0 / square);
        let (cosine, sine) = (beside * reciprocal, below * reciprocal);
        self.rows[k - 1].lower[k - 1..=k].copy_from_slice(&[length, 0.0]);
        self.rows[k].lower[k - 1..=k].copy_from_slice(&[cosine * pivot, sine * pivot]);
        self.reciprocals.0[k - 1..=k].copy_from_slice(&[reciprocal, 1.0 / (sine * pivot)]);
        for row in &mut self.rows[k + 1..] {
            let (x, y) = (row.lower[k - 1], row.lower[k]);
            row.lower[k - 1..=k].copy_from_slice(&[cosine * x + sine * y, sine * x + -cosine * y]);
        }
        if let Some([first, second]) = self.rotation.get_mut(k - 1..=k) {
            for j in 0..W {
                let (x, y) = (first.0[j], second.0[j]);
                (first.0[j], second.0[j]) = (cosine * x + sine * y, sine * x - cosine * y);
            }
        }
    }

    /// Whether every row's result fitted. One that did not is left as it was.
    #[inline(always)]
    fn size_reduce(&mut self, rows: std::ops::Range<usize>, peak: &mut [f64; 4]) -> bool {
        let mut is_complete = true;
        for k in rows {
            let (head, tail) = self.rows.split_at_mut(k);
            let (current, mut weight) = (&mut tail[0], 1.0);
            let affordable = EXACT_LIMIT / largest_lane(peak);
            let (mut factors, original) = ([[0.0; 4]; WIDEST / 4], *current);
            // Four coefficients are settled in scalars, and only then is the rest of the row updated.
            for group in (0..k.div_ceil(4)).rev() {
                let mut entries: [f64; 4] = current.lower.as_chunks::<4>().0[group];
                let (count, q) = ((k - 4 * group).min(4), &mut factors[group]);
                for lane in (0..count).rev() {
                    let j = 4 * group + lane;
                    q[lane] = nearest(entries[lane] * self.reciprocals.0[j]);
                    let source = head[j].lower.as_chunks::<4>().0[group];
                    entries = std::array::from_fn(|t| entries[t] - q[lane] * source[t]);
                }
                let size = (q[0].abs() + q[1].abs()) + (q[2].abs() + q[3].abs());
                if size != 0.0 {
                    weight += size;
                    current.lower.as_chunks_mut::<4>().0[group] = entries;
                    let sources: [&Row<W>; 4] =
                        std::array::from_fn(|lane| &head[4 * group + lane.min(count - 1)]);
                    subtract_four(&mut current.lower[..4 * group], *q, sources.map(|row| &row.lower));
                    subtract_four(&mut current.transform, *q, sources.map(|row| &row.transform));
                }
            }
            if weight >= affordable {
                current.transform = subtracted_in_words(&original.transform, factors.as_flattened(), head);
                if largest(&current.transform) >= EXACT_LIMIT {
                    (*current, is_complete) = (original, false);
                }
            }
            for j in 0..W {
                peak[j % 4] = larger(peak[j % 4], current.transform[j].abs());
            }
        }
        is_complete
    }
}

#[inline(always)]
fn subtract_four<const W: usize>(target: &mut [f64], q: [f64; 4], sources: [&[f64; W]; 4]) {
    for (j, x) in target.iter_mut().enumerate().take(W) {
        *x -= (q[0] * sources[0][j] + q[1] * sources[1][j]) + (q[2] * sources[2][j] + q[3] * sources[3][j]);
    }
}

/// For when partial sums could pass 2⁵³ and cancel again.
#[cold]
fn subtracted_in_words<const W: usize>(row: &[f64; W], factors: &[f64], sources: &[Row<W>]) -> [f64; W] {
    let word = |x: f64| i128::from(x.clamp(-EXACT_LIMIT, EXACT_LIMIT) as i64);
    let term = |j: usize| {
        factors.iter().zip(sources).map(|(&q, source)| word(q) * word(source.transform[j])).sum::<i128>()
    };
    std::array::from_fn(|j| (word(row[j]) - term(j)) as f64)
}

#[inline(always)]
fn largest_lane(lanes: &[f64; 4]) -> f64 {
    larger(larger(lanes[0], lanes[1]), larger(lanes[2], lanes[3]))
}

/// Compiles to one instruction, unlike `f64::max`.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
