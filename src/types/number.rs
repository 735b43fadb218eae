//! An exact rational number.

use crate::arith::fraction_parts;
use crate::arith::prelude::*;
use crate::error::{Result, invalid};
use std::fmt;

/// An integer or fraction of any size. It parses from text such as `-12`, `3/4`, `0.25` or `1e30`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Rational);

impl Number {
    /// An integer from its two's complement bytes, least significant first.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        let fill = if bytes.last().is_some_and(|top| top & 0x80 != 0) { 0xff } else { 0 };
        let limb =
            |chunk: &[u8]| u64::from_le_bytes(std::array::from_fn(|i| chunk.get(i).copied().unwrap_or(fill)));
        Self(Integer::from_owned_twos_complement_limbs_asc(bytes.chunks(8).map(limb).collect()).into())
    }

    /// The numerator's two's complement bytes, least significant first.
    pub fn numerator_le_bytes(&self) -> Vec<u8> {
        fraction_parts(&self.0)
            .0
            .into_twos_complement_limbs_asc()
            .into_iter()
            .flat_map(u64::to_le_bytes)
            .collect()
    }

    /// The quotient, unless the divisor is zero.
    pub fn divided_by(&self, divisor: &Self) -> Result<Self> {
        if divisor.0 == 0u32 { invalid("division by zero") } else { Ok(Self(&self.0 / &divisor.0)) }
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> Self {
        Self(self.0.to_denominator().into())
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        *self.0.denominator_ref() == 1u32
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        let magnitude = u64::try_from(self.0.numerator_ref()).ok().filter(|_| self.is_integer())?;
        i64::try_from(if self.0 < 0u32 { -i128::from(magnitude) } else { i128::from(magnitude) }).ok()
    }

    /// A float close to the value; infinite beyond the range.
    pub fn to_f64(&self) -> f64 {
        crate::certify::lll::approximate(&self.0)
    }

    pub(crate) fn of(value: Integer) -> Self {
        Self(value.into())
    }

    pub(crate) fn fraction(numerator: &Integer, denominator: &Integer) -> Self {
        Self(if *denominator == 1 {
            numerator.into()
        } else {
            Rational::from_integers_ref(numerator, denominator)
        })
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Number {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_primitive!(i32, i64, i128, u32, u64, u128);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
