//! Products of matrices with long entries: one Fourier transform for each entry, instead of one for
//! each pair, and a small complex matrix product at each frequency.
//!
//! An integer is a real polynomial in 2^width. It is taken modulo xᴺ − i, which packs 2N digits into
//! N complex numbers, and is a cyclic convolution after weighting by powers of i^(1/N). The width
//! keeps the transforms' worst-case rounding error below 1/2, and a residue check confirms the result.

use super::Shape;
use super::digits::{Accumulator, split};
use crate::arith::float::nearest;
use crate::arith::prelude::*;
use crate::matrix::float::vectorized;
use crate::matrix::{Grid, IntMatrix};
use crate::parallel;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::collections::BTreeMap;
use std::sync::Arc;

const LANES: usize = 4;
/// Real parts, then imaginary parts, of neighbouring frequencies.
type Packet = [[f64; LANES]; 2];

/// Complex numbers held at once, about 250 MB. Larger products are cut up.
const MOST_POINTS: usize = 1 << 24;
const CHECK_PRIME: u64 = (1 << 57) - 13;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Format {
    points: usize,
    width: u64,
}

impl Format {
    fn new(inner: f64, left_bits: u64, right_bits: u64) -> Self {
        // Balanced digits take one place more, for the last carry.
        let digits = |width: u64| (left_bits / width + 2, right_bits / width + 2);
        // The error is at most ‖a‖·‖b‖·ε·(7·log N + inner) for each of the `inner` products.
        let is_safe = |&width: &u64| {
            let (a, b) = (digits(width).0 as f64, digits(width).1 as f64);
            let amplification = 7.0 * (a + b).log2() + inner + 16.0;
            (inner * (a * b).sqrt() * amplification).log2() + 2.0 * (width - 1) as f64 <= 52.0
        };
        let width = (2..24).rev().find(is_safe).unwrap_or(2);
        let needed = (digits(width).0 + digits(width).1).div_ceil(2).max(16) as usize;
        let power = needed.next_power_of_two();
        let sizes = [power / 8 * 5, power / 4 * 3].into_iter();
        Self { points: sizes.filter(|n| n % LANES == 0).find(|&n| n >= needed).unwrap_or(power), width }
    }
}

/// The columns of the right factor, grouped by size so that short ones get short transforms.
fn groups(shape: &Shape) -> Vec<(Format, Vec<usize>)> {
    let mut classes: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    let longest = shape.left_bits + shape.right_bits.iter().max().unwrap_or(&0);
    for (j, bits) in shape.right_bits.iter().enumerate() {
        classes.entry((longest.max(1) / (shape.left_bits + bits).max(1)).max(1).ilog2()).or_default().push(j);
    }
    let with_format = |columns: Vec<usize>| {
        let widest = columns.iter().map(|&j| shape.right_bits[j]).max().unwrap_or(0);
        (Format::new(shape.inner, shape.left_bits, widest), columns)
    };
    classes.into_values().map(with_format).collect()
}

pub(super) fn cost(shape: &Shape) -> f64 {
    if shape.left_bits < 128 {
        return f64::INFINITY;
    }
    let of_group = |(format, columns): &(Format, Vec<usize>)| {
        let (columns, points) = (columns.len() as f64, format.points as f64);
        let transforms = shape.inner * (shape.rows + columns) + shape.rows * columns;
        let pointwise = 0.35 * shape.rows * shape.inner * columns;
        points * (14.0 * transforms + pointwise + 100.0) + 300.0 * transforms + 20_000.0
    };
    groups(shape).iter().map(of_group).sum()
}

/// `None` if the residue check fails, which the error bound rules out.
pub(super) fn multiply(left: &IntMatrix, right: &IntMatrix, shape: &Shape) -> Option<IntMatrix> {
    let mut product = IntMatrix::zeros(left.rows(), right.columns());
    for (format, columns) in groups(shape) {
        let left_rows: Vec<Vec<&Integer>> = left.iter().map(|row| row.iter().collect()).collect();
        let right_columns: Vec<Vec<&Integer>> =
            columns.iter().map(|&j| right.iter().map(|row| &row[j]).collect()).collect();
        let transformer = Transformer::new(format);
        let batch = (MOST_POINTS / (2 * format.points * left.columns())).max(2);
        for (indices, columns) in columns.chunks(batch).zip(right_columns.chunks(batch)) {
            let work = left.entries().len() * format.points * 64;
            let spectra = parallel::map(columns, work, |column| transformer.forward(column));
            let rows =
                parallel::map(left_rows.chunks(2), work, |rows| transformer.rows_times(rows, &spectra));
            for (target, row) in product.iter_mut().zip(rows.into_iter().flatten()) {
                indices.iter().zip(row).for_each(|(&j, entry)| target[j] = entry);
            }
        }
    }
    residues_agree(left, right, &product).then_some(product)
}

struct Transformer {
    format: Format,
    weights: Vec<Complex64>,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
}

impl Transformer {
    fn new(format: Format) -> Self {
        let (mut planner, points) = (FftPlanner::new(), format.points);
        let angle = std::f64::consts::FRAC_PI_2 / points as f64;
        let weights = (0..points).map(|k| Complex64::cis(angle * k as f64)).collect();
        Self {
            format,
            weights,
            forward: planner.plan_fft_forward(points),
            inverse: planner.plan_fft_inverse(points),
        }
    }

    /// The spectra of a row or column: a row of the result for each packet of frequencies.
    fn forward(&self, entries: &[&Integer]) -> Grid<Packet> {
        let Format { points, width } = self.format;
        let mut spectra = Grid::<Packet>::zeros(points / LANES, entries.len());
        let (mut digits, mut signal) = (vec![0.0; 2 * points], vec![Complex64::ZERO; points]);
        let mut scratch = vec![Complex64::ZERO; self.forward.get_inplace_scratch_len()];
        let (base, inverse_base) = ((1u64 << width) as f64, 1.0 / (1u64 << width) as f64);
        for (k, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            let (used, rest) = digits.split_at_mut((entry.bits() / width) as usize + 2);
            split(entry, width, used);
            rest.fill(0.0);
            // Each carry is taken from the original digit, so a digit may exceed half the base by one.
            let mut carry = 0.0;
            for digit in used {
                let next = nearest(*digit * inverse_base);
                (*digit, carry) = (*digit - next * base + carry, next);
            }
            for (t, point) in signal.iter_mut().enumerate() {
                *point = Complex64::new(digits[t], digits[t + points]) * self.weights[t];
            }
            self.forward.process_with_scratch(&mut signal, &mut scratch);
            for (row, chunk) in spectra.iter_mut().zip(signal.as_chunks::<LANES>().0) {
                row[k] = [chunk.map(|z| z.re), chunk.map(|z| z.im)];
            }
        }
        spectra
    }

    /// One or two rows of the product. Two share each load of a column's spectrum.
    fn rows_times(&self, rows: &[Vec<&Integer>], columns: &[Grid<Packet>]) -> Vec<Vec<Integer>> {
        let spectra: Vec<Grid<Packet>> = rows.iter().map(|row| self.forward(row)).collect();
        let mut signals = [(); 2].map(|()| vec![Complex64::ZERO; self.format.points]);
        let mut scratch = vec![Complex64::ZERO; self.inverse.get_inplace_scratch_len()];
        let mut accumulator = Accumulator::default();
        let mut product = vec![Vec::with_capacity(columns.len()); rows.len()];
        for column in columns {
            vectorized(
                #[inline(always)]
                || pointwise([&spectra[0], &spectra[rows.len() - 1]], column, &mut signals),
            );
            for (row, signal) in product.iter_mut().zip(&mut signals) {
                self.inverse.process_with_scratch(signal, &mut scratch);
                row.push(self.recombine(signal, &mut accumulator));
            }
        }
        product
    }

    fn recombine(&self, signal: &[Complex64], accumulator: &mut Accumulator) -> Integer {
        let Format { points, width } = self.format;
        accumulator.reset(2 * points as u64 * width);
        let normalizer = 1.0 / points as f64;
        for (t, (point, weight)) in signal.iter().zip(&self.weights).enumerate() {
            let pair = point * weight.conj() * normalizer;
            accumulator.add(nearest(pair.re), t as u64 * width);
            accumulator.add(nearest(pair.im), (t + points) as u64 * width);
        }
        accumulator.total()
    }
}

#[inline(always)]
fn pointwise(rows: [&Grid<Packet>; 2], column: &Grid<Packet>, signals: &mut [Vec<Complex64>; 2]) {
    for packet in 0..column.rows() {
        let mut sums = [Packet::default(); 2];
        for ((first, second), [re, im]) in rows[0][packet].iter().zip(&rows[1][packet]).zip(&column[packet]) {
            for (sum, factor) in sums.iter_mut().zip([first, second]) {
                for lane in 0..LANES {
                    sum[0][lane] += factor[0][lane] * re[lane] - factor[1][lane] * im[lane];
                    sum[1][lane] += factor[0][lane] * im[lane] + factor[1][lane] * re[lane];
                }
            }
        }
        // Hiding the sums keeps the compiler from vectorising across the interleaved output instead.
        for (signal, [re, im]) in signals.iter_mut().zip(std::hint::black_box(sums)) {
            for lane in 0..LANES {
                signal[packet * LANES + lane] = Complex64::new(re[lane], im[lane]);
            }
        }
    }
}

/// Whether (left·right − product)·(1, 2, 3, …)ᵀ vanishes modulo a prime.
fn residues_agree(left: &IntMatrix, right: &IntMatrix, product: &IntMatrix) -> bool {
    let image = |matrix: &IntMatrix, vector: &[Integer]| -> Vec<Integer> {
        let work = matrix.entries().len() * 1000;
        parallel::map(matrix.iter(), work, |row| crate::arith::dot(row, vector).residue(CHECK_PRIME).into())
    };
    let probe: Vec<Integer> = (1..=right.columns()).map(Integer::from).collect();
    image(left, &image(right, &probe)) == image(product, &probe)
}
