//! Cholesky factors in fixed point, at any precision.
//!
//! Dot products are exact and each entry is rounded once. So, with A the Gram matrix in units of
//! 4^unit and the shift added, |A − L·Lᵀ| ≤ 2·L_jj + 2 at every (i, j) with j ≤ i.

use super::IntMatrix;
use crate::arith::dot;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::parallel;

/// Columns finished between two meetings of the threads.
const PANEL: usize = 16;
const DIGIT_BITS: u64 = 56;
/// Beyond this many digits, or entries times digits, rows are multiplied as big integers.
const MOST_DIGITS: usize = 12;
const MOST_TERMS: usize = 1 << 16;

/// The lower triangular L with L·Lᵀ ≈ gram/4^unit + diag(shift), or `None` if a pivot is not positive.
pub(crate) fn cholesky(
    gram: &IntMatrix,
    unit: i64,
    shift: impl Fn(usize) -> Integer,
    control: &Control,
) -> Stoppable<Option<IntMatrix>> {
    let n = gram.rows();
    let diagonal: Vec<Integer> = (0..n).map(|i| (&gram[i][i] >> (2 * unit)) + shift(i)).collect();
    let widest = crate::arith::max_bits(&diagonal) / 2 + 2;
    let digits = (widest + 2).div_ceil(DIGIT_BITS) as usize;
    let planes = if digits <= MOST_DIGITS && n * digits <= MOST_TERMS { digits } else { 0 };
    let mut rows: Vec<Row> = (0..n).map(|i| Row::new(i + 1, planes)).collect();
    let extend = |row: &mut Row, i: usize, pivot_row: &Row| {
        let j = row.entries.len();
        let entry =
            ((&gram[i][j] >> (2 * unit)) - row.dot(pivot_row)).nearest_quotient(&pivot_row.entries[j]);
        // A longer entry already makes the row's pivot negative.
        (entry.bits() <= widest).then(|| row.push(entry)).is_some()
    };
    for start in (0..n).step_by(PANEL) {
        control.check()?;
        let end = n.min(start + PANEL);
        for i in start..end {
            let (done, row) = rows[..=i].split_at_mut(i);
            let row = &mut row[0];
            if !done[start..].iter().all(|pivot_row| extend(row, i, pivot_row)) {
                return Ok(None);
            }
            let square = &diagonal[i] - row.dot(row);
            if square <= 0 {
                return Ok(None);
            }
            row.push(square.floor_sqrt());
        }
        let (done, below) = rows.split_at_mut(end);
        let work = below.len() * PANEL * (end * digits * digits + 500);
        let extended = parallel::map(below.iter_mut().zip(end..), work, |(row, i)| {
            control.check().map(|()| done[start..].iter().all(|pivot_row| extend(row, i, pivot_row)))
        });
        if extended.into_iter().collect::<Stoppable<Vec<bool>>>()?.contains(&false) {
            return Ok(None);
        }
    }
    let mut lower = IntMatrix::zeros(n, n);
    for (i, row) in rows.into_iter().enumerate() {
        lower.set_block(i, 0, IntMatrix::from_entries(1, i + 1, row.entries));
    }
    Ok(Some(lower))
}

/// A row, and the same numbers as planes of signed digits whose products add up without carries.
struct Row {
    entries: Vec<Integer>,
    planes: Vec<Vec<i64>>,
    /// Planes beyond this many are zero so far.
    used: usize,
}

impl Row {
    fn new(length: usize, planes: usize) -> Self {
        let planes = (0..planes).map(|_| Vec::with_capacity(length)).collect();
        Self { entries: Vec::with_capacity(length), planes, used: 0 }
    }

    fn push(&mut self, entry: Integer) {
        let limbs = entry.unsigned_abs_ref().as_limbs_asc();
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        let mut carry = 0;
        for (place, plane) in self.planes.iter_mut().enumerate() {
            let start = place * DIGIT_BITS as usize;
            let window = (limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64);
            let unbalanced = (window as i64 & ((1 << DIGIT_BITS) - 1)) + carry;
            carry = (unbalanced + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
            let digit = unbalanced - (carry << DIGIT_BITS);
            plane.push(if entry < 0 { -digit } else { digit });
            if digit != 0 {
                self.used = self.used.max(place + 1);
            }
        }
        self.entries.push(entry);
    }

    /// Over the entries that `self` has so far.
    fn dot(&self, other: &Self) -> Integer {
        if self.planes.is_empty() {
            return dot(&self.entries, &other.entries);
        }
        let mut sums = [0i128; 2 * MOST_DIGITS];
        for (s, a) in self.planes[..self.used].iter().enumerate() {
            for (t, b) in other.planes[..other.used].iter().enumerate() {
                sums[s + t] += a.iter().zip(b).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>();
            }
        }
        let places = self.used + other.used + 2;
        let mut limbs = vec![0u64; (places * DIGIT_BITS as usize).div_ceil(64) + 1];
        let mut carry = 0;
        for place in 0..(limbs.len() * 64).div_ceil(DIGIT_BITS as usize) {
            carry += sums.get(place).unwrap_or(&0);
            let start = place * DIGIT_BITS as usize;
            let window = ((carry & ((1 << DIGIT_BITS) - 1)) as u128) << (start % 64);
            limbs[start / 64] |= window as u64;
            if let Some(next) = limbs.get_mut(start / 64 + 1) {
                *next |= (window >> 64) as u64;
            }
            carry >>= DIGIT_BITS;
        }
        Integer::from_owned_twos_complement_limbs_asc(limbs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_residual_is_within_its_bound() {
        let mut random = Random::new(0);
        for (n, bits, unit) in [(1, 3, -5), (7, 10, -45), (17, 55, -56), (40, 200, 30), (35, 20, -900)] {
            let gram = IntMatrix::from_fn(n, n + 3, |_, _| random.signed_bits(bits)).gram();
            let lower = cholesky(&gram, unit, |_| Integer::ZERO, &Control::default()).unwrap().unwrap();
            let residual = gram.map(|x| x >> (2 * unit)).minus(&lower.gram());
            for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                assert!((&residual[i][j]).abs() <= &lower[j][j] * Integer::TWO);
            }
        }
    }

    #[test]
    fn an_indefinite_form_has_no_factor() {
        let gram = IntMatrix::from_small(&[[1, 1 << 60], [1 << 60, 1]]);
        assert_eq!(cholesky(&gram, -60, |_| Integer::ZERO, &Control::default()), Ok(None));
    }
}
