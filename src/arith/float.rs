//! Floats with a separate exponent, for integers beyond the range of `f64`.

use super::prelude::*;
use malachite_base::num::conversion::traits::IntegerMantissaAndExponent;

/// `value · 2^exponent`, going to zero or infinity outside the range.
#[inline]
pub(crate) fn scale(value: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    if exponent.abs() <= 1000 {
        return value * power(exponent);
    }
    let bounded = exponent.clamp(-3000, 3000);
    let third = bounded / 3;
    value * power(third) * power(third) * power(bounded - 2 * third)
}

/// `value / 2^shift`, with relative error below 2⁻⁵² unless it leaves the range.
#[inline]
pub(crate) fn to_float(value: &Integer, shift: i64) -> f64 {
    let (magnitude, exponent) = match *value.unsigned_abs_ref().as_limbs_asc() {
        [] => return 0.0,
        [only] => (only as f64, 0),
        [ref rest @ .., low, high] => {
            let spare = high.leading_zeros();
            let top = ((u128::from(high) << 64 | u128::from(low)) << spare >> 64) as u64;
            (top as f64, 64 * (rest.len() as i64 + 1) - i64::from(spare))
        }
    };
    scale(if *value < 0 { -magnitude } else { magnitude }, exponent - shift)
}

/// The nearest integer to `value · 2^shift`; zero for a value that is not finite.
pub(crate) fn from_float(value: f64, shift: i64) -> Integer {
    if shift == 0 && value.abs() < 1e15 {
        return Integer::from(nearest(value) as i64);
    }
    if value == 0.0 || !value.is_finite() {
        return Integer::ZERO;
    }
    let (mantissa, exponent): (u64, i64) = value.abs().integer_mantissa_and_exponent();
    let signed = Integer::from_sign_and_abs(value > 0.0, mantissa.into());
    signed.shl_round(exponent + shift, RoundingMode::Nearest).0
}

/// log₂|value|.
pub(crate) fn log2(value: &Integer) -> f64 {
    let bits = value.bits() as i64;
    to_float(value, bits).abs().log2() + bits as f64
}

/// `numerator / denominator`, with relative error below 2⁻⁵⁰ unless it leaves the range.
pub(crate) fn ratio(numerator: &Integer, denominator: &Integer) -> f64 {
    let (top, bottom) = (numerator.bits() as i64, denominator.bits() as i64);
    scale(to_float(numerator, top) / to_float(denominator, bottom), top - bottom)
}

/// The nearest integer for |value| < 2⁵¹, and some integer close by beyond. Needs no SSE4.
#[inline(always)]
pub(crate) fn nearest(value: f64) -> f64 {
    const SHIFTER: f64 = 6_755_399_441_055_744.0;
    (value + SHIFTER) - SHIFTER
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversions_round_trip_far_outside_the_range() {
        for shift in [0, 1, 63, 64, 65, 5000] {
            let value = Integer::from(-123_456_789_012_345i64) << shift;
            assert_eq!(to_float(&value, shift), -123_456_789_012_345.0);
            assert_eq!(from_float(-123_456_789_012_345.0, shift), value);
            assert_eq!(ratio(&(&value * Integer::from(3)), &value), 3.0);
        }
        assert_eq!(to_float(&Integer::ONE, 100_000), 0.0);
        assert_eq!(log2(&(Integer::ONE << 5000u32)), 5000.0);
    }
}
