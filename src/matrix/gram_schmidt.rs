//! Exact, fraction-free Gram–Schmidt data, generalised to hyperbolic planes.
//!
//! With dᵢ the Gram determinant of the first i vectors, the squared norm Bᵢ is dᵢ₊₁/dᵢ and the
//! coefficient μᵢⱼ is λᵢⱼ/dⱼ₊₁, with all d and λ integers. A hyperbolic plane (0 α; α 0) at j, j + 1 is
//! orthogonal to everything before it. Its middle minor is zero, and α·dⱼ stands in for it, so that
//! both formulas hold there too, with B = ±α.

use super::IntMatrix;
use crate::arith::add_multiple;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Single,
    PlaneStart,
    PlaneEnd,
}

/// The projection of two neighbours off the vectors before them is (a b; b c)/d, for d their minor.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block<T> {
    pub a: T,
    pub b: T,
    pub c: T,
}

/// Data of the leading vectors. Only the last of them may have minor zero.
#[derive(Clone, Debug)]
pub(crate) struct GramSchmidt {
    pub minors: Vec<Integer>,
    pub lambda: Vec<Vec<Integer>>,
    pub roles: Vec<Role>,
}

impl GramSchmidt {
    pub fn new() -> Self {
        Self { minors: vec![Integer::ONE], lambda: Vec::new(), roles: Vec::new() }
    }

    /// The data of the longest admissible run of leading vectors: each has a non-zero minor, or lies
    /// in a plane that is orthogonal to all before it.
    pub fn of_admissible_part(gram: &IntMatrix, control: &Control) -> Stoppable<Self> {
        let mut data = Self::new();
        while data.len() < gram.rows() {
            control.check()?;
            let k = data.len();
            let is_clear = |i: usize| crate::arith::all_zero(&gram[i][..k]) && gram[i][i].is_zero();
            if k + 1 < gram.rows() && is_clear(k) && is_clear(k + 1) && !gram[k][k + 1].is_zero() {
                data.push_plane(&gram[k][k + 1]);
                continue;
            }
            data.push(&gram[k][..k], &gram[k][k]);
            if data.minors[k + 1].is_zero() {
                data.truncate(k);
                break;
            }
        }
        Ok(data)
    }

    pub fn len(&self) -> usize {
        self.lambda.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.minors.truncate(length + 1);
        self.lambda.truncate(length);
        self.roles.truncate(length);
    }

    /// Appends a vector, given its products with the vectors so far and with itself.
    pub fn push(&mut self, products: &[Integer], norm: &Integer) {
        let k = self.len();
        // Leading vectors that it is orthogonal to only contribute their minor.
        let mut start = products.iter().position(|x| !x.is_zero()).unwrap_or(k);
        start -= usize::from(self.roles.get(start) == Some(&Role::PlaneEnd));
        let mut row = vec![Integer::ZERO; k];
        for j in start..k {
            row[j] = match self.roles[j] {
                Role::Single => self.projected_product(&products[j], &row[..j], &self.lambda[j], start),
                Role::PlaneStart => &products[j + 1] * &self.minors[j],
                Role::PlaneEnd => -(&products[j - 1] * &self.minors[j]),
            };
        }
        self.minors.push(self.projected_product(norm, &row, &row, start));
        self.lambda.push(row);
        self.roles.push(Role::Single);
    }

    /// The product of two vectors after projection off the first `x.len()`, times that minor.
    fn projected_product(&self, product: &Integer, x: &[Integer], y: &[Integer], start: usize) -> Integer {
        let mut value = product * &self.minors[start];
        for j in start..x.len() {
            let before = match self.roles[j] {
                Role::PlaneStart => continue,
                Role::Single => j,
                Role::PlaneEnd => j - 1,
            };
            value *= &self.minors[j + 1];
            value.sub_mul_assign(&x[j], &y[before]);
            if before != j {
                value.sub_mul_assign(&x[before], &y[j]);
            }
            value.div_exact_assign(&self.minors[before]);
        }
        value
    }

    pub fn push_plane(&mut self, alpha: &Integer) {
        let k = self.len();
        let middle = alpha * &self.minors[k];
        self.minors.extend([middle.clone(), -(middle * alpha)]);
        self.lambda.extend([vec![Integer::ZERO; k], vec![Integer::ZERO; k + 1]]);
        self.roles.extend([Role::PlaneStart, Role::PlaneEnd]);
    }

    /// Follows the addition of `factor` times vector j to vector k > j.
    pub fn add_multiple(&mut self, k: usize, factor: &Integer, j: usize) {
        let (before, row) = self.lambda.split_at_mut(k);
        add_multiple(&mut row[0], factor, &before[j]);
        row[0][j].add_mul_assign(factor, &self.minors[j + 1]);
    }

    /// Of the single vectors k − 1 and k.
    pub fn block(&self, k: usize) -> Block<Integer> {
        let (a, b) = (&self.minors[k], &self.lambda[k][k - 1]);
        let c = (&self.minors[k + 1] * &self.minors[k - 1]).add_mul(b, b).div_exact(a);
        Block { a: a.clone(), b: b.clone(), c }
    }

    /// Follows a change of the single vectors k − 1 and k, which leaves them the block `new`.
    pub fn transform_pair(&mut self, k: usize, change: &[[Integer; 2]; 2], new: Block<Integer>) {
        let (before, rest) = self.lambda.split_at_mut(k);
        let old_b = std::mem::replace(&mut rest[0][k - 1], new.b.clone());
        mix(&mut before[k - 1], &mut rest[0][..k - 1], change);
        let old_a = std::mem::replace(&mut self.minors[k], new.a.clone());
        if new.a.is_zero() {
            return self.truncate(k);
        }
        let (previous, next) = (&self.minors[k - 1], &self.minors[k + 1]);
        let [[p, q], [r, s]] = change;
        let is_swap = p.is_zero() && s.is_zero() && *q == 1 && *r == 1;
        for row in rest[1..].iter_mut().filter(|row| !row[k - 1].is_zero() || !row[k].is_zero()) {
            let (x, z) = (&row[k - 1], &row[k]);
            let y = (z * previous).add_mul(x, &old_b).div_exact(&old_a);
            (row[k - 1], row[k]) = if is_swap {
                (y, (x * next).sub_mul(z, &old_b).div_exact(&old_a))
            } else {
                let (x, y) = ((p * x).add_mul(q, &y), (r * x).add_mul(s, &y));
                let z = (y * &new.a).sub_mul(&x, &new.b).div_exact(previous);
                (x, z)
            };
        }
    }

    /// The sign of Bᵢ; zero inside a plane.
    pub fn sign(&self, i: usize) -> i32 {
        if self.roles[i] == Role::Single { self.minors[i].signum() * self.minors[i + 1].signum() } else { 0 }
    }

    pub fn norm(&self, i: usize) -> Rational {
        Rational::from_integers_ref(&self.minors[i + 1], &self.minors[i])
    }

    pub fn planes(&self) -> Vec<usize> {
        (0..self.len()).filter(|&i| self.roles[i] == Role::PlaneStart).collect()
    }

    /// The numbers of positive and of negative squares.
    pub fn inertia(&self) -> (usize, usize) {
        let count = |sign| (0..self.len()).filter(|&i| self.sign(i) == sign).count();
        (count(1) + count(0) / 2, count(-1) + count(0) / 2)
    }
}

/// Replaces two rows by their combinations.
pub(crate) fn mix(first: &mut [Integer], second: &mut [Integer], change: &[[Integer; 2]; 2]) {
    for (x, y) in first.iter_mut().zip(second) {
        mix_entries(x, y, change);
    }
}

#[inline]
pub(crate) fn mix_entries(x: &mut Integer, y: &mut Integer, [[p, q], [r, s]]: &[[Integer; 2]; 2]) {
    if p.is_zero() && *q == 1 && *r == 1 {
        std::mem::swap(x, y);
        if !s.is_zero() {
            y.add_mul_assign(s, &*x);
        }
    } else if !x.is_zero() || !y.is_zero() {
        let first = (p * &*x).add_mul(q, &*y);
        *y *= s;
        y.add_mul_assign(r, &*x);
        *x = first;
    }
}

/// Whether |small| < fraction·|large|.
pub(crate) fn is_below(small: &Integer, fraction: &Rational, large: &Integer) -> bool {
    small.unsigned_abs_ref() * fraction.denominator_ref()
        < large.unsigned_abs_ref() * fraction.numerator_ref()
}
