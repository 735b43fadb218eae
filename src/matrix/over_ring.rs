//! Matrices over a ring, stored as integer matrices with one column for each coordinate.

use super::IntMatrix;
use crate::arith::order::{EuclideanRing, Order};
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};

impl Order {
    /// The Z-basis of the left module: row i becomes its products with each element of the ring's basis.
    /// This turns products of matrices over the ring into products over Z.
    pub fn expanded(&self, matrix: &IntMatrix) -> IntMatrix {
        let (d, units) = (self.degree, IntMatrix::identity(self.degree));
        let multiple =
            |row: &[Integer], unit: &[Integer]| row.chunks(d).flat_map(|x| self.product(unit, x)).collect();
        IntMatrix::from_rows(
            matrix.columns(),
            matrix.iter().flat_map(|row| units.iter().map(|unit| multiple(row, unit))).collect(),
        )
    }

    pub fn compacted(&self, expanded: &IntMatrix) -> IntMatrix {
        expanded.select_rows(&(0..expanded.rows()).step_by(self.degree).collect::<Vec<_>>())
    }

    pub fn identity(&self, size: usize) -> IntMatrix {
        IntMatrix::from_fn(size, size * self.degree, |i, j| u8::from(j == i * self.degree).into())
    }

    pub fn times(&self, left: &IntMatrix, right: &IntMatrix) -> IntMatrix {
        left.times(&self.expanded(right))
    }

    /// The conjugate transpose.
    pub fn adjoint(&self, matrix: &IntMatrix) -> IntMatrix {
        let d = self.degree;
        let column = |j: usize| matrix.iter().flat_map(|row| self.conjugate(&row[j * d..][..d])).collect();
        IntMatrix::from_rows(matrix.rows() * d, (0..matrix.columns() / d).map(column).collect())
    }

    pub fn gram(&self, basis: &IntMatrix) -> IntMatrix {
        self.times(basis, &self.adjoint(basis))
    }

    pub fn in_basis(&self, hermitian: &IntMatrix, basis: &IntMatrix) -> IntMatrix {
        self.times(&self.times(basis, hermitian), &self.adjoint(basis))
    }

    /// Tr(x·y) on the Z-basis.
    pub fn trace_gram(&self, hermitian: &IntMatrix) -> IntMatrix {
        let d = self.degree;
        let forms: Vec<Vec<i64>> = self.trace_form[..d].iter().map(|row| row[..d].to_vec()).collect();
        self.with_forms(&self.expanded(hermitian), &forms)
    }

    /// The Z-basis in integer coordinates whose dot product is twice the trace form.
    pub fn embedded(&self, basis: &IntMatrix) -> IntMatrix {
        self.with_forms(&self.expanded(basis), &self.squares_of_norm())
    }

    /// Replaces each element by the values of these linear forms.
    fn with_forms(&self, matrix: &IntMatrix, forms: &[Vec<i64>]) -> IntMatrix {
        let (d, count) = (self.degree, forms.len());
        IntMatrix::from_fn(matrix.rows(), matrix.columns() / d * count, |i, j| {
            let terms = matrix[i][j / count * d..].iter().zip(&forms[j % count]);
            terms.filter(|(_, weight)| **weight != 0).map(|(x, &weight)| x * Integer::from(weight)).sum()
        })
    }
}

/// Fraction-free Gram–Schmidt data of a Hermitian form: Bᵢ = dᵢ₊₁/dᵢ and μᵢⱼ = λᵢⱼ/dⱼ₊₁, with λ in the ring.
pub(crate) struct RingGramSchmidt {
    pub minors: Vec<Integer>,
    pub lambda: Vec<Vec<Vec<Integer>>>,
}

impl RingGramSchmidt {
    pub fn new() -> Self {
        Self { minors: vec![Integer::ONE], lambda: Vec::new() }
    }

    /// Ends after the first vector whose minor is not positive.
    pub fn of_positive_part(
        ring: &impl EuclideanRing,
        hermitian: &IntMatrix,
        control: &Control,
    ) -> Stoppable<Self> {
        let mut data = Self::new();
        for row in hermitian.iter() {
            if data.minors[data.lambda.len()] > 0 {
                control.check()?;
                data.push(ring, row);
            }
        }
        Ok(data)
    }

    /// Appends a vector, given its row of the Gram matrix.
    pub fn push(&mut self, ring: &impl EuclideanRing, products: &[Integer]) {
        let (k, mut row) = (self.lambda.len(), Vec::<Vec<Integer>>::new());
        for (j, product) in products.chunks(ring.degree()).take(k + 1).enumerate() {
            let mut value = product.to_vec();
            for (t, other) in self.lambda.get(j).unwrap_or(&row).iter().enumerate() {
                let term = ring.product(&row[t], &ring.conjugate(other));
                value
                    .iter_mut()
                    .zip(term)
                    .for_each(|(x, y)| *x = (&*x * &self.minors[t + 1] - y).div_exact(&self.minors[t]));
            }
            if j < k { row.push(value) } else { self.minors.push(value.swap_remove(0)) }
        }
        self.lambda.push(row);
    }

    pub fn truncate(&mut self, length: usize) {
        self.minors.truncate(length + 1);
        self.lambda.truncate(length);
    }

    /// What minor k would become if vectors k − 1 and k were exchanged.
    pub fn swapped_minor(&self, ring: &impl EuclideanRing, k: usize) -> Integer {
        (&self.minors[k + 1] * &self.minors[k - 1] + ring.norm(&self.lambda[k][k - 1]))
            .div_exact(&self.minors[k])
    }
}
