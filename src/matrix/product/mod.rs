//! Exact integer matrix products. This file only chooses the method, by estimated cost.

mod digits;
mod fourier;
mod slices;

use super::IntMatrix;
use crate::arith::prelude::*;
use crate::parallel;

pub(super) fn multiply(left: &IntMatrix, right: &IntMatrix) -> IntMatrix {
    assert_eq!(left.columns(), right.rows());
    let (rows, inner, columns) = (left.rows(), left.columns(), right.columns());
    if rows.min(inner).min(columns) < 3 {
        return schoolbook(left, right);
    }
    let (left_bits, right_bits) = (left.bits(), column_bits(right));
    let widest = right_bits.iter().copied().max().unwrap_or(0);
    if left_bits + widest + u64::from(inner.ilog2()) < 126
        && left_bits.max(widest) < 63
        && rows * inner * columns < 1 << 13
    {
        return in_words(left, right);
    }
    if left_bits > 2 * widest + 64 {
        // The slicing methods adapt to the columns of the right factor, so that should be the wide one.
        return multiply(&right.transposed(), &left.transposed()).transposed();
    }
    let shape = Shape { rows: rows as f64, inner: inner as f64, left_bits, right_bits };
    let (by_slices, by_fourier) = (slices::cost(&shape), fourier::cost(&shape));
    if schoolbook_cost(left, right) < by_slices.min(by_fourier) {
        schoolbook(left, right)
    } else if by_slices <= by_fourier {
        slices::multiply(left, right, &shape)
    } else {
        fourier::multiply(left, right, &shape).unwrap_or_else(|| schoolbook(left, right))
    }
}

/// What the costs, all in rough nanoseconds, depend on.
struct Shape {
    rows: f64,
    inner: f64,
    left_bits: u64,
    /// For each column of the right factor.
    right_bits: Vec<u64>,
}

fn column_bits(matrix: &IntMatrix) -> Vec<u64> {
    let mut bits = vec![0; matrix.columns()];
    for row in matrix.iter() {
        bits.iter_mut().zip(row).for_each(|(most, entry)| *most = entry.bits().max(*most));
    }
    bits
}

/// Counts only non-zero entries, at their own sizes, so sparse and lopsided factors are seen as cheap.
fn schoolbook_cost(left: &IntMatrix, right: &IntMatrix) -> f64 {
    let tally = |entries: &mut dyn Iterator<Item = &Integer>| {
        let limbs = entries.filter(|x| !x.is_zero()).map(|x| x.bits().div_ceil(64));
        limbs.fold((0, 0), |(count, sum), size| (count + 1, sum + size))
    };
    let term = |k: usize| {
        let (a, b) = (tally(&mut left.iter().map(|row| &row[k])), tally(&mut right[k].iter()));
        let shorter = (a.1 / a.0.max(1)).min(b.1 / b.0.max(1)) as f64;
        let karatsuba = (32.0 / shorter.max(32.0)).sqrt();
        20.0 * (a.0 * b.0) as f64
            + 0.9 * a.1 as f64 * b.1 as f64 * karatsuba
            + (a.0 as usize * right.columns()) as f64
    };
    (0..left.columns()).map(term).sum()
}

fn schoolbook(left: &IntMatrix, right: &IntMatrix) -> IntMatrix {
    let limbs = right.entries().first().map_or(0, |x| x.bits() as usize / 64);
    let work = left.entries().len() * right.columns() * (20 + limbs);
    IntMatrix::from_rows(right.columns(), parallel::map(left.iter(), work, |row| right.combination(row)))
}

/// For entries that fit `i64` and sums that fit `i128`.
fn in_words(left: &IntMatrix, right: &IntMatrix) -> IntMatrix {
    let word = |x: &Integer| i64::try_from(x).unwrap_or_default();
    let (left, right) = (left.map(word), right.map(word).transposed());
    IntMatrix::from_fn(left.rows(), right.rows(), |i, j| {
        let sum: i128 = left[i].iter().zip(&right[j]).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
        i64::try_from(sum).map_or_else(|_| Integer::from(sum), Integer::from)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn every_method_agrees_with_the_schoolbook() {
        let mut random = Random::new(0);
        let sizes = [0, 1, 20, 26, 52, 53, 62, 63, 64, 65, 200, 1500];
        for _ in 0..150 {
            let [rows, inner, columns] = [(); 3].map(|()| 1 + random.below(18));
            let left_size = sizes[random.below(sizes.len())];
            let right_sizes: Vec<u64> = (0..columns).map(|_| sizes[random.below(sizes.len())]).collect();
            let left = IntMatrix::from_fn(rows, inner, |_, _| random.signed_bits(left_size));
            let right = IntMatrix::from_fn(inner, columns, |_, j| random.signed_bits(right_sizes[j]));
            assert_all_methods(&left, &right);
        }
    }

    #[test]
    fn the_largest_digits_do_not_overflow() {
        for (size, bits) in [(127, 22u32), (128, 23), (33, 300), (9, 20_000)] {
            let all_ones = (Integer::ONE << bits) - Integer::ONE;
            for entry in [&all_ones / Integer::from(3), all_ones] {
                let matrix = IntMatrix::from_fn(size, size, |_, _| entry.clone());
                assert_all_methods(&matrix.row_range(0..4), &matrix);
            }
        }
    }

    fn assert_all_methods(left: &IntMatrix, right: &IntMatrix) {
        let expected = schoolbook(left, right);
        let (rows, inner) = (left.rows() as f64, left.columns() as f64);
        let shape = Shape { rows, inner, left_bits: left.bits(), right_bits: column_bits(right) };
        assert_eq!(multiply(left, right), expected);
        assert_eq!(fourier::multiply(left, right, &shape).as_ref(), Some(&expected));
        if slices::cost(&shape).is_finite() {
            assert_eq!(slices::multiply(left, right, &shape), expected);
        }
    }
}
