//! Integers to float digits, and sums of shifted digits back to integers.

use crate::arith::prelude::*;

/// Writes the digits of |value| in base 2^width, least first, each with the sign of `value`.
#[inline]
pub(super) fn split(value: &Integer, width: u64, digits: &mut [f64]) {
    let limbs = value.unsigned_abs_ref().as_limbs_asc();
    let (mask, sign) = ((1u64 << width) - 1, if *value < 0 { -1.0 } else { 1.0 });
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    for (place, digit) in digits.iter_mut().enumerate() {
        let start = place * width as usize;
        let window = (limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64);
        *digit = (window as u64 & mask) as i64 as f64 * sign;
    }
}

/// A sum of up to 512 terms for each limb, every term below 2⁵⁴ before its shift.
#[derive(Default)]
pub(super) struct Accumulator {
    slots: Vec<i128>,
}

impl Accumulator {
    /// Starts a sum whose terms are shifted by at most `reach` bits.
    #[inline]
    pub fn reset(&mut self, reach: u64) {
        self.slots.clear();
        self.slots.resize(reach as usize / 64 + 1, 0);
    }

    #[inline]
    pub fn add(&mut self, term: f64, shift: u64) {
        self.slots[shift as usize / 64] += i128::from(term as i64) << (shift % 64);
    }

    pub fn total(&self) -> Integer {
        if let [only] = self.slots[..] {
            return i64::try_from(only).map_or_else(|_| Integer::from(only), Integer::from);
        }
        let mut limbs = Vec::with_capacity(self.slots.len() + 1);
        let mut carry = 0i128;
        for slot in &self.slots {
            carry += slot;
            limbs.push(carry as u64);
            carry >>= 64;
        }
        limbs.push(carry as u64);
        Integer::from_owned_twos_complement_limbs_asc(limbs)
    }
}
