//! Integers, their conversions to floats, primes, factoring and random numbers.

pub(crate) mod factor;
pub(crate) mod float;
pub(crate) mod local;
pub(crate) mod order;
pub(crate) mod primes;
pub(crate) mod random;

/// The big-number types with their traits, for a glob import.
pub(crate) mod prelude {
    pub(crate) use super::IntegerExt;
    pub(crate) use malachite_base::num::arithmetic::traits::*;
    pub(crate) use malachite_base::num::basic::traits::{NegativeOne, One, Two, Zero};
    pub(crate) use malachite_base::num::comparison::traits::OrdAbs;
    pub(crate) use malachite_base::num::logic::traits::SignificantBits;
    pub(crate) use malachite_base::rounding_modes::RoundingMode;
    pub(crate) use malachite_nz::integer::Integer;
    pub(crate) use malachite_nz::natural::Natural;
    pub(crate) use malachite_q::Rational;
}

use prelude::*;

pub(crate) trait IntegerExt {
    fn is_zero(&self) -> bool;
    fn is_plus_or_minus_one(&self) -> bool;
    fn bits(&self) -> u64;
    /// −1, 0 or 1.
    fn signum(&self) -> i32;
    /// The nearest integer to `self / divisor`; zero whenever |self / divisor| ≤ 1/2.
    fn nearest_quotient(&self, divisor: &Integer) -> Integer;
    /// The residue of least absolute value.
    fn centered(&self, modulus: &Integer) -> Integer;
    /// The residue from 0 to `modulus − 1`.
    fn residue(&self, modulus: u64) -> u64;
    fn common_divisor(&self, other: &Integer) -> Integer;
    /// (g, x, y) with x·self + y·other = g, the non-negative gcd.
    fn bezout(&self, other: &Integer) -> (Integer, Integer, Integer);
    /// The inverse modulo a positive number, or the common divisor that prevents it.
    fn inverse_modulo(&self, modulus: &Integer) -> Result<Integer, Integer>;
    fn exact_sqrt(&self) -> Option<Integer>;
    /// (v, u) with self = baseᵛ·u and base ∤ u, for self ≠ 0 and base ≥ 2.
    fn split_power(&self, base: &Integer) -> (u64, Integer);
}

impl IntegerExt for Integer {
    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0u32
    }

    fn is_plus_or_minus_one(&self) -> bool {
        *self.unsigned_abs_ref() == 1u32
    }

    #[inline]
    fn bits(&self) -> u64 {
        self.significant_bits()
    }

    #[inline]
    fn signum(&self) -> i32 {
        self.sign() as i32
    }

    fn nearest_quotient(&self, divisor: &Integer) -> Integer {
        if self.is_zero() || self.bits() + 2 <= divisor.bits() {
            return Integer::ZERO;
        }
        self.div_round(divisor, RoundingMode::Nearest).0
    }

    fn centered(&self, modulus: &Integer) -> Integer {
        self - self.nearest_quotient(modulus) * modulus
    }

    fn residue(&self, modulus: u64) -> u64 {
        let of_magnitude = (self.unsigned_abs_ref() % Natural::from(modulus)).limbs().next().unwrap_or(0);
        if *self < 0 && of_magnitude != 0 { modulus - of_magnitude } else { of_magnitude }
    }

    fn common_divisor(&self, other: &Integer) -> Integer {
        self.unsigned_abs_ref().gcd(other.unsigned_abs_ref()).into()
    }

    fn bezout(&self, other: &Integer) -> (Integer, Integer, Integer) {
        let (gcd, x, y) = self.extended_gcd(other);
        (gcd.into(), x, y)
    }

    fn inverse_modulo(&self, modulus: &Integer) -> Result<Integer, Integer> {
        let (gcd, inverse, _) = self.bezout(modulus);
        if gcd == 1 { Ok(inverse) } else { Err(gcd) }
    }

    fn exact_sqrt(&self) -> Option<Integer> {
        if *self < 0 { None } else { self.checked_sqrt() }
    }

    fn split_power(&self, base: &Integer) -> (u64, Integer) {
        if self.is_zero() || !self.divisible_by(base) {
            return (0, self.clone());
        }
        // Squaring the base keeps huge valuations cheap.
        let (pairs, rest) = self.div_exact(base).split_power(&base.square());
        if (&rest).divisible_by(base) { (2 * pairs + 2, rest.div_exact(base)) } else { (2 * pairs + 1, rest) }
    }
}

pub(crate) fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    let mut sum = Integer::ZERO;
    for (x, y) in a.iter().zip(b) {
        if !x.is_zero() && !y.is_zero() {
            sum.add_mul_assign(x, y);
        }
    }
    sum
}

/// `target += factor · source`.
pub(crate) fn add_multiple(target: &mut [Integer], factor: &Integer, source: &[Integer]) {
    if factor.is_zero() {
        return;
    }
    for (t, s) in target.iter_mut().zip(source) {
        if !s.is_zero() {
            t.add_mul_assign(factor, s);
        }
    }
}

/// The non-negative gcd of all entries.
pub(crate) fn content(entries: &[Integer]) -> Integer {
    let mut gcd = Integer::ZERO;
    for entry in entries {
        gcd = gcd.common_divisor(entry);
        if gcd == 1 {
            break;
        }
    }
    gcd
}

/// The vector divided by its content, with its first non-zero entry positive.
pub(crate) fn primitive(vector: &[Integer]) -> Vec<Integer> {
    let Some(leading) = vector.iter().find(|x| !x.is_zero()) else { return vector.to_vec() };
    let divisor = content(vector) * Integer::from(leading.signum());
    vector.iter().map(|x| x.div_exact(&divisor)).collect()
}

pub(crate) fn max_bits(entries: &[Integer]) -> u64 {
    entries.iter().map(Integer::bits).max().unwrap_or(0)
}

pub(crate) fn all_zero(entries: &[Integer]) -> bool {
    entries.iter().all(Integer::is_zero)
}

/// A rational's numerator, with the sign, and denominator.
pub(crate) fn fraction_parts(value: &Rational) -> (Integer, Integer) {
    let numerator = Integer::from_sign_and_abs(*value >= 0, value.to_numerator());
    (numerator, value.to_denominator().into())
}
