//! Seeded random numbers. The stream is fixed, so a seed names the same input on every platform.

use super::prelude::*;
use super::primes::is_prime;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// Uniform from `-radius` to `radius`.
    pub fn within(&mut self, radius: usize) -> Integer {
        Integer::from(self.below(2 * radius + 1) as i64 - radius as i64)
    }

    pub fn vector(&mut self, length: usize, radius: usize) -> Vec<Integer> {
        (0..length).map(|_| self.within(radius)).collect()
    }

    /// Uniform from 0 to 2^bits − 1.
    pub fn bits(&mut self, bits: u64) -> Integer {
        let limbs = (0..bits.div_ceil(64)).map(|_| self.0.next_u64()).collect();
        Natural::from_owned_limbs_asc(limbs).mod_power_of_2(bits).into()
    }

    /// Uniform from −2^bits to 2^bits − 1.
    pub fn signed_bits(&mut self, bits: u64) -> Integer {
        self.bits(bits + 1) - (Integer::ONE << bits)
    }

    pub fn residue(&mut self, modulus: &Integer) -> Integer {
        self.bits(modulus.bits() + 64) % modulus
    }

    /// An odd prime of exactly `bits` ≥ 2 bits.
    pub fn prime(&mut self, bits: u64) -> Integer {
        // About one candidate in bits/3 is prime.
        loop {
            let candidate = self.bits(bits) | (Integer::ONE << (bits - 1)) | Integer::ONE;
            if is_prime(&candidate) {
                return candidate;
            }
        }
    }
}
