//! Fraction-free elimination after Bareiss: every intermediate entry is a minor.

use super::IntMatrix;
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::control::{Control, Stoppable};
use crate::parallel;

/// `row = (pivot·row − factor·pivot_row) / previous`.
fn combine(
    row: &mut [Integer],
    factor: &Integer,
    pivot_row: &[Integer],
    pivot: &Integer,
    previous: &Integer,
) {
    for (x, y) in row.iter_mut().zip(pivot_row).filter(|(x, y)| !x.is_zero() || !y.is_zero()) {
        *x *= pivot;
        x.sub_mul_assign(factor, y);
        x.div_exact_assign(previous);
    }
}

/// A reduced row echelon form, scaled so that every pivot is the same integer.
pub(crate) struct Echelon {
    pub rows: IntMatrix,
    pub pivot_columns: Vec<usize>,
    /// The determinant, for a square matrix of full rank.
    pub pivot: Integer,
}

pub(crate) fn echelon(mut rows: IntMatrix, control: &Control) -> Stoppable<Echelon> {
    let (mut pivot_columns, mut previous) = (Vec::new(), Integer::ONE);
    for column in 0..rows.columns() {
        let rank = pivot_columns.len();
        let Some(found) = (rank..rows.rows()).find(|&i| !rows[i][column].is_zero()) else { continue };
        control.check()?;
        if found != rank {
            rows.swap_rows(rank, found);
            rows[found].iter_mut().for_each(NegAssign::neg_assign);
        }
        let (pivot_row, work) = (rows[rank].to_vec(), rows.entries().len() * (50 + previous.bits() as usize));
        parallel::map(rows.iter_mut().enumerate().filter(|(i, _)| *i != rank), work, |(_, row)| {
            combine(row, &row[column].clone(), &pivot_row, &pivot_row[column], &previous);
        });
        previous.clone_from(&pivot_row[column]);
        pivot_columns.push(column);
    }
    Ok(Echelon { rows, pivot_columns, pivot: previous })
}

/// For small matrices; `modular::determinant` is for large ones.
pub(crate) fn determinant(matrix: &IntMatrix) -> Integer {
    match matrix.entries() {
        [a, b, c, d] => a * d - b * c,
        [a, b, c, d, e, f, g, h, i] => a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g),
        _ => match echelon(matrix.clone(), &Control::default()) {
            Ok(form) if form.pivot_columns.len() == matrix.rows() => form.pivot,
            _ => Integer::ZERO,
        },
    }
}

/// (X, d) with `square`·X = d·`right` and d the determinant, unless that is zero.
pub(crate) fn solve(
    square: &IntMatrix,
    right: &IntMatrix,
    control: &Control,
) -> Stoppable<Option<(IntMatrix, Integer)>> {
    let n = square.rows();
    let form = echelon(square.beside(right), control)?;
    let is_regular = form.pivot_columns.iter().copied().eq(0..n);
    Ok(is_regular.then(|| (form.rows.block(0..n, n..n + right.columns()), form.pivot)))
}

/// Primitive rows that span, over Q, the x with x·`matrix` = 0.
pub(crate) fn left_kernel(matrix: &IntMatrix, control: &Control) -> Stoppable<IntMatrix> {
    let (n, form) = (matrix.rows(), echelon(matrix.transposed(), control)?);
    let vector = |free: usize| {
        let mut x = vec![Integer::ZERO; n];
        x[free] = form.pivot.clone();
        form.pivot_columns.iter().zip(form.rows.iter()).for_each(|(&j, row)| x[j] = -&row[free]);
        primitive(&x)
    };
    Ok(IntMatrix::from_rows(n, (0..n).filter(|j| !form.pivot_columns.contains(j)).map(vector).collect()))
}

/// A symmetric matrix made diagonal over Q.
pub(crate) struct Diagonal {
    /// The non-zero leading minors after pivoting; the last is the determinant at full rank.
    pub minors: Vec<Integer>,
    /// Mutually orthogonal rows: row i has norm minors[i − 1]·minors[i], and the radical comes last.
    /// Without columns unless it was asked for.
    pub basis: IntMatrix,
}

impl Diagonal {
    /// The norms of the rows of `basis` outside the radical.
    pub fn norms(&self) -> Vec<Integer> {
        self.minors
            .first()
            .cloned()
            .into_iter()
            .chain(self.minors.windows(2).map(|pair| &pair[0] * &pair[1]))
            .collect()
    }

    /// Of the part outside the radical.
    pub fn determinant(&self) -> Integer {
        self.minors.last().cloned().unwrap_or(Integer::ONE)
    }

    /// The numbers of positive and of negative squares.
    pub fn inertia(&self) -> (usize, usize) {
        let previous = std::iter::once(1).chain(self.minors.iter().map(Integer::signum));
        let positive = previous.zip(&self.minors).filter(|(sign, minor)| *sign == minor.signum()).count();
        (positive, self.minors.len() - positive)
    }
}

pub(crate) fn diagonalize(gram: &IntMatrix, with_basis: bool, control: &Control) -> Stoppable<Diagonal> {
    let n = gram.rows();
    // Only the upper triangle of the remaining block is kept current.
    let mut form = gram.clone();
    let mut basis = if with_basis { IntMatrix::identity(n) } else { IntMatrix::zeros(n, 0) };
    let mut minors: Vec<Integer> = Vec::new();
    for k in 0..n {
        control.check()?;
        if form[k][k].is_zero() && !bring_pivot(&mut form, &mut basis, k) {
            break;
        }
        let (pivot_row, previous) = (form[k].to_vec(), minors.last().unwrap_or(&Integer::ONE).clone());
        let (pivot, work) = (&pivot_row[k], (n - k) * (n - k) * (50 + previous.bits() as usize));
        parallel::map(form.iter_mut().enumerate().skip(k + 1), work, |(i, row)| {
            combine(&mut row[i..], &pivot_row[i], &pivot_row[i..], pivot, &previous);
        });
        let pivot_vector = basis[k].to_vec();
        parallel::map(basis.iter_mut().enumerate().skip(k + 1), work, |(i, row)| {
            combine(row, &pivot_row[i], &pivot_vector, pivot, &previous);
        });
        minors.push(pivot.clone());
    }
    Ok(Diagonal { minors, basis })
}

/// Makes entry (k, k) non-zero by a unimodular change of the remaining vectors, unless they are the radical.
fn bring_pivot(form: &mut IntMatrix, basis: &mut IntMatrix, k: usize) -> bool {
    let n = form.rows();
    let pairs = || (k..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
    pairs().for_each(|(i, j)| form[j][i] = form[i][j].clone());
    let chosen = (k..n).find(|&i| !form[i][i].is_zero()).or_else(|| {
        let (i, j) = pairs().find(|&(i, j)| !form[i][j].is_zero())?;
        form.add_vector_multiple(i, &Integer::ONE, j);
        basis.add_row_multiple(i, &Integer::ONE, j);
        Some(i)
    });
    if let Some(i) = chosen {
        form.swap_rows(k, i);
        form.swap_columns(k, i);
        basis.swap_rows(k, i);
    }
    chosen.is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::small_forms;

    #[test]
    fn diagonal_forms_kernels_and_inverses_are_what_they_claim() {
        let control = Control::default();
        for gram in small_forms(0, 1000) {
            let (n, diagonal) = (gram.rows(), diagonalize(&gram, true, &control).unwrap());
            let mut norms = diagonal.norms();
            let kernel = left_kernel(&gram, &control).unwrap();
            assert!(kernel.times(&gram).is_zero() && kernel.rows() + norms.len() == n);
            norms.resize(n, Integer::ZERO);
            assert_eq!(gram.in_basis(&diagonal.basis), IntMatrix::diagonal(&norms));
            assert!(!determinant(&diagonal.basis).is_zero());
            match solve(&gram, &IntMatrix::identity(n), &control).unwrap() {
                Some((adjugate, d)) => {
                    assert!(gram.times(&adjugate).divided(&d).is_identity());
                    assert_eq!(Some(&d), diagonal.minors.last());
                }
                None => assert!(kernel.rows() > 0),
            }
        }
    }
}
