//! Integer products through f64 GEMM, on digits so narrow that every sum is below 2⁵³ and exact.

use super::Shape;
use super::digits::{Accumulator, split};
use crate::arith::prelude::*;
use crate::matrix::{FloatMatrix, IntMatrix};
use crate::parallel;
use std::ops::Range;

/// Keeps the accumulator within its count of terms.
const MOST_LEFT_DIGITS: u64 = 40;
/// Digit columns in one product: enough for GEMM's full rate, few enough to stay in cache.
const TILE_WIDTH: usize = 256;

fn digit_count(bits: u64, width: u64) -> usize {
    bits.div_ceil(width).max(1) as usize
}

/// The cheapest digit widths for the left and the right factor, with their cost.
fn plan(shape: &Shape) -> Option<(f64, u64, u64)> {
    let room = 53 - u64::from((shape.inner as u64).next_power_of_two().ilog2());
    let fewest = shape.left_bits.div_ceil(room - 8).max(1);
    let plans = (fewest..=(2 * fewest + 1).min(MOST_LEFT_DIGITS)).map(|left_digits| {
        let left_width = shape.left_bits.div_ceil(left_digits).max(1);
        let right_digits: usize = shape.right_bits.iter().map(|&b| digit_count(b, room - left_width)).sum();
        let (tall, wide) = (shape.rows * left_digits as f64, right_digits as f64);
        let entries = shape.rows * shape.right_bits.len() as f64;
        let cost =
            tall * wide * (shape.inner / 15.0 + 2.0) + 3.0 * shape.inner * (tall + wide) + 30.0 * entries;
        (cost + 1000.0, left_width, room - left_width)
    });
    plans.min_by(|a, b| a.0.total_cmp(&b.0))
}

pub(super) fn cost(shape: &Shape) -> f64 {
    plan(shape).map_or(f64::INFINITY, |plan| plan.0)
}

pub(super) fn multiply(left: &IntMatrix, right: &IntMatrix, shape: &Shape) -> IntMatrix {
    let (cost, left_width, right_width) = plan(shape).expect("chosen only at a finite cost");
    let (rows, inner, depth) = (left.rows(), left.columns(), digit_count(shape.left_bits, left_width));
    let mut left_digits = FloatMatrix::zeros(rows * depth, inner);
    let mut digits = vec![0.0; depth];
    for (i, k) in (0..rows).flat_map(|i| (0..inner).map(move |k| (i, k))) {
        split(&left[i][k], left_width, &mut digits);
        digits.iter().enumerate().for_each(|(place, digit)| left_digits[i * depth + place][k] = *digit);
    }
    let counts: Vec<usize> = shape.right_bits.iter().map(|&bits| digit_count(bits, right_width)).collect();
    let tiles = tiles(&counts);
    let blocks = parallel::map(tiles.clone(), cost as usize / 2, |tile| {
        let mut offsets = vec![0];
        counts[tile.clone()].iter().for_each(|count| offsets.push(offsets[offsets.len() - 1] + count));
        let mut right_digits = FloatMatrix::zeros(inner, offsets[tile.len()]);
        for (row, digits) in right.iter().zip(right_digits.iter_mut()) {
            for (entry, span) in row[tile.clone()].iter().zip(offsets.windows(2)) {
                split(entry, right_width, &mut digits[span[0]..span[1]]);
            }
        }
        let sums = FloatMatrix::product(left_digits.view(), right_digits.view());
        let mut accumulator = Accumulator::default();
        IntMatrix::from_fn(rows, tile.len(), |i, j| {
            let span = offsets[j]..offsets[j + 1];
            if depth * span.len() == 1 {
                return Integer::from(sums[i][span.start] as i64);
            }
            accumulator.reset((depth as u64 - 1) * left_width + (span.len() as u64 - 1) * right_width);
            for s in 0..depth {
                for (t, sum) in sums[i * depth + s][span.clone()].iter().enumerate() {
                    accumulator.add(*sum, s as u64 * left_width + t as u64 * right_width);
                }
            }
            accumulator.total()
        })
    });
    let mut product = IntMatrix::zeros(rows, right.columns());
    tiles.iter().zip(blocks).for_each(|(tile, block)| product.set_block(0, tile.start, block));
    product
}

/// Runs of columns with about equal numbers of digits, at least two so that both cores have work.
fn tiles(counts: &[usize]) -> Vec<Range<usize>> {
    let total: usize = counts.iter().sum();
    let share = total.div_ceil(total.div_ceil(TILE_WIDTH).next_multiple_of(2).max(2));
    let (mut tiles, mut start, mut width) = (Vec::new(), 0, 0);
    for (j, count) in counts.iter().enumerate() {
        width += count;
        if width >= share || j + 1 == counts.len() {
            tiles.push(start..j + 1);
            (start, width) = (j + 1, 0);
        }
    }
    tiles
}
