//! Bounds on the Gram–Schmidt data of a few short rows, from their exact minors.

use super::enclosure::{Enclosure, Interval, RowBounds};
use crate::arith::float::ratio;
use crate::arith::prelude::*;
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::GramSchmidt;

/// `None` if the rows are dependent, or their products do not fit 128 bits.
pub(super) fn enclose(basis: &IntMatrix) -> Option<Enclosure> {
    if basis.bits() > 50 || basis.columns() > 1 << 20 {
        return None;
    }
    let words = basis.map(|x| i64::try_from(x).unwrap_or_default());
    let (mut data, mut products) = (GramSchmidt::new(), Vec::with_capacity(basis.rows()));
    for (i, row) in words.iter().enumerate() {
        products.clear();
        products.extend(words.iter().take(i + 1).map(|other| {
            let sum: i128 = row.iter().zip(other).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
            i64::try_from(sum).map_or_else(|_| Integer::from(sum), Integer::from)
        }));
        data.push(&products[..i], &products[i]);
        if data.minors[i + 1].is_zero() {
            return None;
        }
    }
    // A quotient of exact numbers errs by less than the slack that every interval has.
    let (minors, exactly) = (&data.minors, |quotient: f64| Interval::of_quotient(quotient, 0.0, 0.0));
    let bounds = |i: usize| {
        let mu = |j: usize| ratio(&data.lambda[i][j], &minors[j + 1]).abs();
        RowBounds {
            largest: exactly((0..i).map(mu).fold(0.0, f64::max)),
            adjacent: exactly(mu(i - 1)),
            growth: exactly((ratio(&minors[i + 1], &minors[i]) / ratio(&minors[i], &minors[i - 1])).sqrt()),
        }
    };
    Some(Enclosure { rows: (1..basis.rows()).map(bounds).collect() })
}
