//! The seven Euclidean rings, each given by its Z-basis inside a quaternion algebra.

use super::float::nearest;
use super::prelude::*;
use std::sync::OnceLock;

/// A Euclidean ring of imaginary quadratic integers, or a maximal order of quaternions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ring {
    /// Z-basis 1, i.
    Gaussian,
    /// Z-basis 1, w = (−1 + √−3)/2.
    Eisenstein,
    /// Z-basis 1, w = √−2.
    SqrtMinus2,
    /// Z-basis 1, w = (1 + √−7)/2.
    SqrtMinus7,
    /// Z-basis 1, w = (1 + √−11)/2.
    SqrtMinus11,
    /// Z-basis 1, i, j, w = (−1 + i + j + k)/2, with i² = j² = −1 and k = ij.
    Hurwitz,
    /// Z-basis 1, i, w = (−1 + j)/2, iw, with i² = −1 and j² = −3.
    Quaternion3,
}

impl Ring {
    /// Every ring.
    pub const ALL: &'static [Self] = &[
        Self::Gaussian,
        Self::Eisenstein,
        Self::SqrtMinus2,
        Self::SqrtMinus7,
        Self::SqrtMinus11,
        Self::Hurwitz,
        Self::Quaternion3,
    ];

    /// As on the command line.
    pub fn name(self) -> &'static str {
        ["gaussian", "eisenstein", "sqrt-2", "sqrt-7", "sqrt-11", "hurwitz", "quaternion-3"][self as usize]
    }

    /// The number of coordinates of an element: 2 or 4.
    pub fn degree(self) -> usize {
        self.order().degree
    }

    pub(crate) fn order(self) -> &'static Order {
        static ORDERS: OnceLock<[Order; 7]> = OnceLock::new();
        const ONE: [i64; 4] = [2, 0, 0, 0];
        const I: [i64; 4] = [0, 2, 0, 0];
        &ORDERS.get_or_init(|| {
            [
                Order::new((1, 1), &[ONE, I], &["", "i"], 2, (1, 2)),
                Order::new((3, 1), &[ONE, [-1, 1, 0, 0]], &["", "w"], 1, (1, 3)),
                Order::new((2, 1), &[ONE, I], &["", "w"], 1, (3, 4)),
                Order::new((7, 1), &[ONE, [1, 1, 0, 0]], &["", "w"], 1, (4, 7)),
                Order::new((11, 1), &[ONE, [1, 1, 0, 0]], &["", "w"], 1, (9, 11)),
                Order::new((1, 1), &[ONE, I, [0, 0, 2, 0], [-1, 1, 1, 1]], &["", "i", "j", "w"], 3, (1, 2)),
                Order::new((1, 3), &[ONE, I, [-1, 0, 1, 0], [0, -1, 0, 1]], &["", "i", "w", "iw"], 2, (2, 3)),
            ]
        })[self as usize]
    }
}

/// What Napias's algorithms need of a ring. Elements are their coordinates on a Z-basis that starts with 1.
pub(crate) trait EuclideanRing {
    fn degree(&self) -> usize;
    fn product(&self, x: &[Integer], y: &[Integer]) -> Vec<Integer>;
    fn conjugate(&self, x: &[Integer]) -> Vec<Integer>;
    fn norm(&self, x: &[Integer]) -> Integer;
    /// An element nearest to x/divisor, for a positive divisor. Zero if that is one.
    fn nearest(&self, x: &[Integer], divisor: &Integer) -> Vec<Integer>;
}

pub(crate) struct Order {
    pub degree: usize,
    pub symbols: &'static [&'static str],
    /// C₁: the largest norm of the distance to the ring.
    pub covering: Rational,
    /// Twice the basis, on 1, i, j, k. Lower triangular.
    pub doubled: Vec<[i64; 4]>,
    /// The coordinates of each product of two basis elements.
    pub table: [[[i64; 4]; 4]; 4],
    /// Tr(x·conj(y)) on the basis: twice the norm form.
    pub trace_form: [[i64; 4]; 4],
    /// So many leading basis elements are orthonormal. The nearest element has each later coordinate
    /// rounded down or up, and these rounded to fit.
    orthonormal: usize,
    /// −i² and −j².
    squares: (i64, i64),
}

impl Order {
    fn new(
        squares: (i64, i64),
        doubled: &[[i64; 4]],
        symbols: &'static [&str],
        orthonormal: usize,
        covering: (u32, u32),
    ) -> Self {
        let (degree, (a, b)) = (doubled.len(), squares);
        let (mut table, mut trace_form) = ([[[0; 4]; 4]; 4], [[0; 4]; 4]);
        for (s, t) in (0..degree).flat_map(|s| (0..degree).map(move |t| (s, t))) {
            let (x, y) = (doubled[s], doubled[t]);
            let mut fourfold = [
                x[0] * y[0] - a * x[1] * y[1] - b * x[2] * y[2] - a * b * x[3] * y[3],
                x[0] * y[1] + x[1] * y[0] + b * (x[2] * y[3] - x[3] * y[2]),
                x[0] * y[2] + x[2] * y[0] + a * (x[3] * y[1] - x[1] * y[3]),
                x[0] * y[3] + x[3] * y[0] + x[1] * y[2] - x[2] * y[1],
            ];
            for u in (0..degree).rev() {
                table[s][t][u] = fourfold[u] / (2 * doubled[u][u]);
                (0..4).for_each(|v| fourfold[v] -= 2 * table[s][t][u] * doubled[u][v]);
            }
            trace_form[s][t] = (x[0] * y[0] + a * x[1] * y[1] + b * x[2] * y[2] + a * b * x[3] * y[3]) / 2;
        }
        let covering = Rational::from_unsigneds(covering.0, covering.1);
        Self { degree, symbols, covering, doubled: doubled.to_vec(), table, trace_form, orthonormal, squares }
    }

    /// Integer linear forms whose squares add up to four times the norm.
    pub fn squares_of_norm(&self) -> Vec<Vec<i64>> {
        let (a, b) = self.squares;
        let mut forms = Vec::new();
        for (axis, mut weight) in [1, a, b, a * b].into_iter().enumerate().take(self.degree) {
            while weight > 0 {
                let root = weight.isqrt();
                forms.push(self.doubled.iter().map(|element| root * element[axis]).collect());
                weight -= root * root;
            }
        }
        forms
    }

    pub fn trace(&self, x: &[Integer]) -> Integer {
        x.iter().zip(self.trace_form[0]).map(|(c, weight)| c * Integer::from(weight)).sum()
    }

    #[inline(always)]
    pub fn float_norm<const D: usize>(&self, x: &[f64; D]) -> f64 {
        (0..D).map(|s| x[s] * (0..D).map(|t| self.trace_form[s][t] as f64 * x[t]).sum::<f64>()).sum::<f64>()
            / 2.0
    }

    #[inline(always)]
    pub fn float_nearest<const D: usize>(&self, x: &[f64; D]) -> [f64; D] {
        let (mut best, mut least) = ([0.0; D], self.float_norm(x) - 1e-6);
        if least < 0.25 {
            return best;
        }
        let free = self.orthonormal;
        for ups in 0..1 << (D - free) {
            let mut candidate = [0.0; D];
            (free..D).for_each(|s| candidate[s] = nearest(x[s] - 0.5) + f64::from(ups >> (s - free) & 1));
            for t in 0..free {
                let offset: f64 =
                    (free..D).map(|s| (x[s] - candidate[s]) * self.trace_form[s][t] as f64).sum();
                candidate[t] = nearest(x[t] + offset / 2.0);
            }
            let distance = self.float_norm::<D>(&std::array::from_fn(|s| x[s] - candidate[s]));
            if distance < least {
                (best, least) = (candidate, distance);
            }
        }
        best
    }
}

impl EuclideanRing for Order {
    fn degree(&self) -> usize {
        self.degree
    }

    fn product(&self, x: &[Integer], y: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::ZERO; self.degree];
        for (a, rules) in x.iter().zip(&self.table).filter(|(a, _)| !a.is_zero()) {
            for (b, rule) in y.iter().zip(rules).filter(|(b, _)| !b.is_zero()) {
                let term = a * b;
                let targets = product.iter_mut().zip(rule).filter(|(_, weight)| **weight != 0);
                targets.for_each(|(sum, &weight)| sum.add_mul_assign(&term, Integer::from(weight)));
            }
        }
        product
    }

    fn conjugate(&self, x: &[Integer]) -> Vec<Integer> {
        let mut conjugate: Vec<Integer> = x.iter().map(|c| -c).collect();
        conjugate[0] += self.trace(x);
        conjugate
    }

    fn norm(&self, x: &[Integer]) -> Integer {
        self.product(x, &self.conjugate(x)).swap_remove(0)
    }

    fn nearest(&self, x: &[Integer], divisor: &Integer) -> Vec<Integer> {
        let (free, zero) = (self.orthonormal, vec![Integer::ZERO; self.degree]);
        if super::max_bits(x) + 4 < divisor.bits() {
            return zero;
        }
        let candidate = |ups: u32| {
            let mut element = zero.clone();
            for s in free..self.degree {
                element[s] =
                    (&x[s]).div_round(divisor, RoundingMode::Floor).0 + Integer::from(ups >> (s - free) & 1);
            }
            for t in 0..free {
                let offsets = (free..self.degree)
                    .map(|s| (&x[s] - &element[s] * divisor) * Integer::from(self.trace_form[s][t]));
                element[t] =
                    (offsets.sum::<Integer>() + (&x[t] << 1u32)).nearest_quotient(&(divisor << 1u32));
            }
            element
        };
        let distance = |element: &Vec<Integer>| {
            self.norm(&x.iter().zip(element).map(|(c, e)| c - e * divisor).collect::<Vec<_>>())
        };
        [zero.clone()]
            .into_iter()
            .chain((0..1 << (self.degree - free)).map(candidate))
            .min_by_key(distance)
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_nearest_element_agrees_with_brute_force_and_is_within_the_covering_bound() {
        let mut random = Random::new(0);
        for (order, _) in Ring::ALL.iter().flat_map(|ring| (0..60).map(|round| (ring.order(), round))) {
            let (d, divisor) = (order.degree, 1 + random.below(24));
            let (x, divisor) = (random.vector(d, divisor), Integer::from(divisor));
            let distance = |e: &[Integer]| {
                order.norm(&x.iter().zip(e).map(|(c, e)| c - e * &divisor).collect::<Vec<_>>())
            };
            let boxed = (0..5i32.pow(d as u32)).map(|code| {
                (0..d).map(|s| Integer::from(code / 5i32.pow(s as u32) % 5 - 2)).collect::<Vec<_>>()
            });
            let least = distance(&order.nearest(&x, &divisor));
            assert_eq!(boxed.map(|element| distance(&element)).min(), Some(least.clone()));
            assert!(least <= &order.covering * Rational::from(divisor.square()));
        }
    }

    #[test]
    fn products_are_associative_and_norms_multiply() {
        let mut random = Random::new(1);
        for order in Ring::ALL.iter().map(|ring| ring.order()) {
            let [x, y, z] = [(); 3].map(|()| random.vector(order.degree, 50));
            let xy = order.product(&x, &y);
            assert_eq!(order.product(&xy, &z), order.product(&x, &order.product(&y, &z)));
            assert_eq!(order.norm(&xy), order.norm(&x) * order.norm(&y));
            assert_eq!(xy == order.product(&y, &x), order.degree == 2);
        }
    }
}
