//! The leading bits of a basis, each row in a scale of its own, and exact transforms in those scales.
//!
//! A row far longer than others is reduced by huge multiples of them, of which only the leading bits
//! matter. Between scaled rows those multiples are short, at the price of a few binary places.

use crate::arith::prelude::*;
use crate::matrix::IntMatrix;
use crate::parallel;
use crate::reduce::lattice::Lattice;

/// `numerators` over 2^places, in lowest terms.
pub(super) struct Dyadic {
    numerators: IntMatrix,
    places: u64,
}

impl Dyadic {
    pub fn new(numerators: IntMatrix) -> Self {
        Self { numerators, places: 0 }
    }

    /// The same transform, for rows that are 2^shifts times as long.
    pub fn rescaled(mut self, shifts: &[i64]) -> Self {
        if self.places == 0 && shifts.iter().all(|shift| *shift == shifts[0]) {
            return self;
        }
        let exponent = |i: usize, j: usize| shifts[i] - shifts[j] - self.places as i64;
        let pairs = (0..shifts.len()).flat_map(|i| (0..shifts.len()).map(move |j| (i, j)));
        let lowest = pairs
            .clone()
            .filter_map(|(i, j)| Some(self.numerators[i][j].trailing_zeros()? as i64 + exponent(i, j)))
            .min();
        let places = -lowest.unwrap_or(0).min(0);
        pairs.for_each(|(i, j)| self.numerators[i][j] <<= exponent(i, j) + places);
        Self { numerators: self.numerators, places: places as u64 }
    }

    fn times(&self, right: &Self) -> Self {
        let product =
            Self { numerators: self.numerators.times(&right.numerators), places: self.places + right.places };
        product.rescaled(&vec![0; self.numerators.rows()])
    }
}

/// Rows that lifting works on: a lattice's own, or a truncated copy.
pub(super) trait Rows {
    fn rows(&self) -> &IntMatrix;
    /// After the last step, only the total transform of a truncated copy is used.
    fn transform(&mut self, step: Dyadic, is_last: bool);
}

impl Rows for Lattice {
    fn rows(&self) -> &IntMatrix {
        &self.matrix
    }

    /// In the true scale every step is an integer matrix.
    fn transform(&mut self, step: Dyadic, _: bool) {
        debug_assert_eq!(step.places, 0);
        self.apply(0, &step.numerators);
    }
}

pub(super) struct Truncation {
    rows: IntMatrix,
    pub total: Option<Dyadic>,
}

/// Rounds towards zero, so that what is too small to matter becomes zero.
fn shortened(value: &Integer, cut: i64) -> Integer {
    Integer::from_sign_and_abs(*value >= 0, value.unsigned_abs_ref() >> cut)
}

impl Truncation {
    /// Each row divided by 2^cut, without the columns that this leaves empty.
    pub fn new(rows: &IntMatrix, cuts: &[i64]) -> Self {
        let is_left = |&j: &usize| rows.iter().zip(cuts).any(|(row, &cut)| row[j].bits() as i64 > cut.max(0));
        let kept: Vec<usize> = (0..rows.columns()).filter(is_left).collect();
        Self {
            rows: IntMatrix::from_fn(rows.rows(), kept.len(), |i, j| shortened(&rows[i][kept[j]], cuts[i])),
            total: None,
        }
    }
}

impl Rows for Truncation {
    fn rows(&self) -> &IntMatrix {
        &self.rows
    }

    fn transform(&mut self, step: Dyadic, is_last: bool) {
        if step.places == 0 && step.numerators.is_identity() {
            return;
        }
        let work = self.rows.entries().len() * self.rows.rows() * 4;
        let (product, total) = parallel::join(
            work,
            || (!is_last).then(|| step.numerators.times(&self.rows)),
            || self.total.as_ref().map(|earlier| step.times(earlier)),
        );
        if let Some(product) = product {
            self.rows =
                if step.places > 0 { product.map(|x| shortened(x, step.places as i64)) } else { product };
        }
        self.total = total.or(Some(step));
    }
}
