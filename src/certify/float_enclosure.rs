//! Rigorous bounds on the Gram–Schmidt data of a well-conditioned basis, from f64 products alone.
//!
//! For any lower triangular X, the rows of Z = X·B span the same flag as B. If ‖Z·Zᵀ − I‖ ≤ f ≤ 1/100,
//! they are within 3f of the orthonormal Gram–Schmidt vectors, so B·Zᵀ is the factor L up to 3f·‖bᵢ‖.
//! A float product of length k errs by at most k·2⁻⁵²·‖x‖·‖y‖, in any order of summation. Underflow adds
//! less than 2⁻⁹⁰⁰ relative to the rows, which are scaled to about 1.

use super::enclosure::{Enclosure, Interval, RowBounds};
use crate::arith::float::scale;
use crate::matrix::float::{norm, triangle_inverse};
use crate::matrix::lq::lower_factor;
use crate::matrix::{FloatMatrix, IntMatrix};

pub(super) fn enclose(basis: &IntMatrix) -> Enclosure {
    let (n, m) = (basis.rows(), basis.columns());
    let (rows, exponents) = FloatMatrix::with_row_exponents(basis);
    let lengths: Vec<f64> = rows.iter().map(norm).collect();
    let mut inverse = triangle_inverse(&lower_factor(rows.clone()));
    inverse.iter_mut().enumerate().for_each(|(i, row)| row[i + 1..].fill(0.0));
    let directions = FloatMatrix::product(inverse.view(), rows.view());
    let overlaps = FloatMatrix::product(directions.view(), directions.view().transpose());
    let factor = FloatMatrix::product(rows.view(), directions.view().transpose());
    // Both include the rounding of the entries to floats.
    let (short_sum, long_sum) = ((n + 4) as f64 * f64::EPSILON, (m + 4) as f64 * f64::EPSILON);
    let (mut drift_squared, mut defect_squared) = (0.0, 0.0);
    // Column j depends only on the first j + 1 rows, so early columns stay sharp in a bad basis.
    let errors: Vec<f64> = (0..n)
        .map(|j| {
            let weight: f64 = inverse[j].iter().zip(&lengths).map(|(x, length)| x.abs() * length).sum();
            drift_squared += (short_sum * weight).powi(2);
            defect_squared += 2.0 * norm(&overlaps[j][..j]).powi(2) + (overlaps[j][j] - 1.0).powi(2);
            let defect = defect_squared.sqrt() + 1.1 * long_sum * (j + 1) as f64 + 3.0 * drift_squared.sqrt();
            if defect <= 0.01 {
                3.1 * defect + 1.1 * drift_squared.sqrt() + 2.0 * long_sum
            } else {
                f64::INFINITY
            }
        })
        .collect();
    let spreads: Vec<f64> = (0..n).map(|j| errors[j] * lengths[j] / factor[j][j].abs()).collect();
    let quotient = |i: usize, column: usize, j: usize| {
        let relative = |x: f64| scale(x / factor[j][j].abs(), exponents[i] - exponents[j]);
        Interval::of_quotient(relative(factor[i][column]), relative(errors[column] * lengths[i]), spreads[j])
    };
    let bounds = |i: usize| RowBounds {
        largest: (1..i).fold(quotient(i, 0, 0), |largest, j| largest.max(quotient(i, j, j))),
        adjacent: quotient(i, i - 1, i - 1),
        growth: quotient(i, i, i - 1),
    };
    Enclosure { rows: (1..n).map(bounds).collect() }
}
