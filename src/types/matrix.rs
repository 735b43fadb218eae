//! An exact matrix over the rationals or over a ring.

use super::limits::{self, MOST_BITS};
use crate::arith::order::EuclideanRing;
use crate::arith::prelude::*;
use crate::arith::{content, fraction_parts};
use crate::control::Control;
use crate::error::{Result, invalid};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::matrix::modular::unimodular_inverse;
use crate::{Number, Ring};

/// A matrix of exact numbers, or of elements of a [`Ring`]. It parses from every format that
/// [`parse`](crate::parse) knows, and displays in fplll's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    /// Over a ring, one column for each coordinate.
    pub(crate) numerators: IntMatrix,
    /// The least one, and positive.
    pub(crate) denominator: Integer,
    pub(crate) ring: Option<Ring>,
}

impl Matrix {
    /// From rows of equal length.
    pub fn from_rows<T: Into<Number>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self> {
        let (mut entries, mut count, mut columns) = (Vec::new(), 0, 0);
        for row in rows {
            entries.extend(row.into_iter().map(|entry| entry.into().0));
            columns = if count == 0 { entries.len() } else { columns };
            count += 1;
            limits::check_shape(count, columns)?;
            if entries.len() != count * columns {
                return invalid(format!(
                    "row {count} has {} entries, but row 1 has {columns}",
                    entries.len() - (count - 1) * columns
                ));
            }
        }
        Self::from_rationals(count, columns, entries)
    }

    /// Reads every [`Ring::degree`] neighbouring entries as the coordinates of one element.
    pub fn over(self, ring: Ring) -> Result<Self> {
        let degree = ring.degree();
        if self.ring.is_some() || !self.numerators.columns().is_multiple_of(degree) {
            return invalid(format!("each element of the {} ring needs {degree} coordinates", ring.name()));
        }
        if let Some(place) = self.numerators.entries().iter().position(|x| !x.divisible_by(&self.denominator))
        {
            let (i, j) = (place / self.numerators.columns(), place % self.numerators.columns() / degree);
            return invalid(format!(
                "the entry in row {}, column {} is outside the {} ring",
                i + 1,
                j + 1,
                ring.name()
            ));
        }
        limits::check_shape(self.rows() * degree, self.columns())?;
        Ok(Self { ring: Some(ring), ..self })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.numerators.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.numerators.columns() / self.degree()
    }

    /// The ring of the entries, unless they are rational.
    pub fn ring(&self) -> Option<Ring> {
        self.ring
    }

    /// The entries, row by row. Over a ring, each element gives all its coordinates in turn.
    pub fn to_rows(&self) -> Vec<Vec<Number>> {
        self.numerators
            .iter()
            .map(|row| row.iter().map(|x| Number::fraction(x, &self.denominator)).collect())
            .collect()
    }

    /// The bits of the longest entry, over the common denominator.
    pub fn bits(&self) -> u64 {
        self.numerators.bits()
    }

    /// Whether the matrix is symmetric or, over a ring, Hermitian.
    pub fn is_symmetric(&self) -> bool {
        self.rows() == self.columns() && self.asymmetry().is_none()
    }

    /// Whether the matrix is rational and symmetric, and takes both signs on its diagonal, on a pair of
    /// coordinates, or on its first 24 coordinates. This is a quick test, which can miss a large form.
    pub fn is_plainly_indefinite(&self) -> bool {
        let (n, gram) = (self.rows(), &self.numerators);
        let pair_is_indefinite = |i: usize, j: usize| &gram[i][i] * &gram[j][j] < (&gram[i][j]).square();
        let corner = gram.principal(0..n.min(self.columns()).min(24));
        self.as_form().is_ok()
            && ((0..n).any(|i| (0..i).any(|j| pair_is_indefinite(i, j)))
                || corner.bits() < 2000
                    && diagonalize(&corner, false, &Control::default())
                        .is_ok_and(|form| form.inertia().0.min(form.inertia().1) > 0))
    }

    /// B·G·Bᵀ, for B = `self` and a symmetric G.
    pub fn gram_under(&self, form: &Self) -> Result<Self> {
        if self.ring.is_some() {
            return invalid("a form cannot be combined with a ring; give the Hermitian Gram matrix instead");
        }
        if self.rows() == 0 {
            return form.as_form().map(|_| self.clone());
        }
        if form.as_form()?.rows() != self.columns() {
            return invalid(format!(
                "the form has dimension {}, but the rows have {} entries",
                form.rows(),
                self.columns()
            ));
        }
        Ok(Self::fraction(
            form.numerators.in_basis(&self.numerators),
            &((&self.denominator).square() * &form.denominator),
        ))
    }

    /// The inverse of an integer matrix of determinant ±1, such as a reduction's transform.
    pub fn unimodular_inverse(&self) -> Result<Self> {
        let is_candidate = self.ring.is_none() && self.denominator == 1 && self.rows() == self.columns();
        match is_candidate
            .then(|| unimodular_inverse(&self.numerators, &Control::default()))
            .transpose()?
            .flatten()
        {
            Some(inverse) => Ok(Self::integral(inverse, None)),
            None => invalid("the matrix is not a square integer matrix of determinant 1 or -1"),
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.ring.map_or(1, Ring::degree)
    }

    pub(crate) fn from_rationals(rows: usize, columns: usize, entries: Vec<Rational>) -> Result<Self> {
        let mut denominator = Natural::ONE;
        for entry in entries.iter().filter(|entry| *entry.denominator_ref() != 1u32) {
            denominator.lcm_assign(entry.denominator_ref());
            limits::within(
                denominator.significant_bits() * entries.len() as u64,
                MOST_BITS,
                "too many bits over the common denominator",
            )?;
        }
        let numerator = |entry: Rational| match denominator == 1u32 {
            true => Integer::from_sign_and_abs(entry >= 0u32, entry.into_numerator()),
            false => {
                fraction_parts(&entry).0 * Integer::from((&denominator).div_exact(entry.denominator_ref()))
            }
        };
        let numerators = IntMatrix::from_entries(rows, columns, entries.into_iter().map(numerator).collect());
        Ok(Self { numerators, denominator: denominator.into(), ring: None })
    }

    pub(crate) fn integral(numerators: IntMatrix, ring: Option<Ring>) -> Self {
        Self { numerators, denominator: Integer::ONE, ring }
    }

    pub(crate) fn fraction(numerators: IntMatrix, denominator: &Integer) -> Self {
        if *denominator == 1 {
            return Self::integral(numerators, None);
        }
        let common =
            content(numerators.entries()).common_divisor(denominator) * Integer::from(denominator.signum());
        Self {
            numerators: numerators.divided(&common),
            denominator: denominator.div_exact(&common),
            ring: None,
        }
    }

    fn asymmetry(&self) -> Option<(usize, usize)> {
        let (n, d, entries) = (self.rows(), self.degree(), &self.numerators);
        let differs = |&(i, j): &(usize, usize)| match self.ring {
            Some(ring) => ring.order().conjugate(&entries[i][j * d..][..d]) != entries[j][i * d..][..d],
            None => entries[i][j] != entries[j][i],
        };
        (0..n).flat_map(|i| (i..n).map(move |j| (i, j))).find(differs)
    }

    /// The numerators, if the matrix is symmetric or Hermitian.
    pub(crate) fn as_gram(&self) -> Result<&IntMatrix> {
        if self.rows() != self.columns() {
            return invalid(format!(
                "a Gram matrix must be square, and this one is {} by {}",
                self.rows(),
                self.columns()
            ));
        }
        match (self.asymmetry().map(|(i, j)| (i + 1, j + 1)), self.ring) {
            (None, _) => Ok(&self.numerators),
            (Some((i, j)), None) => invalid(format!(
                "the matrix is not symmetric: row {i}, column {j} differs from row {j}, column {i}"
            )),
            (Some((i, j)), _) => invalid(format!(
                "the matrix is not Hermitian: row {i}, column {j} is not the conjugate of row {j}, column {i}"
            )),
        }
    }

    /// The numerators of a symmetric rational matrix: a positive multiple of the form.
    pub(crate) fn as_form(&self) -> Result<&IntMatrix> {
        if self.ring.is_some() {
            return invalid("this job needs a rational form; pass to the trace form first");
        }
        self.as_gram()
    }

    /// The form times the square of its denominator, which is integral and equivalent to it over Q.
    pub(crate) fn equivalent_form(&self) -> Result<IntMatrix> {
        Ok(self.as_form()?.scaled(&self.denominator))
    }
}
