//! Primality by Baillie–PSW, small primes, and square roots modulo a prime.

use super::prelude::*;
use malachite_base::num::factorization::traits::{IsPrime, Primes};
use malachite_base::num::logic::traits::BitIterable;
use std::sync::OnceLock;

pub(crate) const SMALL_PRIME_BOUND: u64 = 1 << 16;

/// Consecutive small primes whose product fits a word, so that one division serves them all.
struct PrimeGroup {
    product: u64,
    primes: Vec<u64>,
}

fn prime_groups() -> &'static [PrimeGroup] {
    static GROUPS: OnceLock<Vec<PrimeGroup>> = OnceLock::new();
    GROUPS.get_or_init(|| {
        let mut groups: Vec<PrimeGroup> = Vec::new();
        for prime in u64::primes_less_than(&SMALL_PRIME_BOUND) {
            match groups.last_mut().and_then(|g| Some((g.product.checked_mul(prime)?, g))) {
                Some((product, group)) => {
                    group.product = product;
                    group.primes.push(prime);
                }
                None => groups.push(PrimeGroup { product: prime, primes: vec![prime] }),
            }
        }
        groups
    })
}

/// The primes up to about `bound` that divide `value` ≠ 0, and |value| without them.
pub(crate) fn trial_division(value: &Integer, bound: u64) -> (Vec<Integer>, Integer) {
    let (mut found, mut rest) = (Vec::new(), value.abs());
    for group in prime_groups().iter().take_while(|group| group.primes[0] <= bound) {
        if rest == 1 {
            break;
        }
        let residue = rest.residue(group.product);
        for &prime in group.primes.iter().filter(|&&prime| residue.is_multiple_of(prime)) {
            found.push(Integer::from(prime));
            rest = rest.split_power(&Integer::from(prime)).1;
        }
    }
    (found, rest)
}

/// Exact below 2⁶⁴; above, Baillie–PSW, which no known composite passes.
pub(crate) fn is_prime(value: &Integer) -> bool {
    if let Ok(word) = u64::try_from(value) {
        return word.is_prime();
    }
    *value > 0
        && trial_division(value, 50).0.is_empty()
        && is_strong_probable_prime(value.unsigned_abs_ref())
        && value.exact_sqrt().is_none()
        && is_strong_lucas_probable_prime(value)
}

fn is_strong_probable_prime(n: &Natural) -> bool {
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut power = Natural::TWO.mod_pow(&minus_one >> twos, n);
    power == 1u32
        || (0..twos).any(|_| {
            let found = power == minus_one;
            power.mod_square_assign(n);
            found
        })
}

/// With Selfridge's parameters, for an odd `n` that is no square.
fn is_strong_lucas_probable_prime(n: &Integer) -> bool {
    let mut discriminant = 5i64;
    // A non-square has a non-residue, and in practice among the first few candidates.
    loop {
        match Integer::from(discriminant).jacobi_symbol(n) {
            -1 => break,
            0 => return false,
            _ => discriminant = -(discriminant + 2 * discriminant.signum()),
        }
    }
    let q = Integer::from((1 - discriminant) / 4);
    let plus_one = (n + Integer::ONE).unsigned_abs();
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    // V_k, V_(k+1) and Q^k, for P = 1.
    let (mut low, mut high, mut q_power) = (Integer::TWO, Integer::ONE, Integer::ONE);
    for bit in (plus_one >> twos).bits().rev() {
        let middle = (&low * &high - &q_power) % n;
        if bit {
            let next = &q_power * &q;
            (low, high) = (middle, (high.square() - (&next << 1u32)) % n);
            q_power = q_power * next % n;
        } else {
            (low, high) = ((low.square() - (&q_power << 1u32)) % n, middle);
            q_power = q_power.square() % n;
        }
    }
    // D·U_k = 2·V_(k+1) − V_k.
    ((high << 1u32) - &low).divisible_by(n)
        || (0..twos).any(|_| {
            let found = low.is_zero();
            low = ((&low).square() - (&q_power << 1u32)) % n;
            q_power = (&q_power).square() % n;
            found
        })
}

pub(crate) fn sqrt_modulo(value: &Integer, prime: &Integer) -> Option<Integer> {
    let residue = value.mod_op(prime);
    if residue < 2 {
        return Some(residue);
    }
    let root = Integer::from(residue.unsigned_abs_ref().mod_sqrt(prime.unsigned_abs_ref())?);
    ((&root).square() - residue).divisible_by(prime).then_some(root)
}

/// Primes just below 2⁶², for modular linear algebra.
pub(crate) fn word_primes() -> impl Iterator<Item = u64> {
    (1u64 << 61..1 << 62).rev().step_by(2).filter(|candidate| candidate.is_prime())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_halves_of_the_test_agree_with_the_word_test() {
        for n in (1001u64..30_000).step_by(2).filter(|n| n.isqrt().pow(2) != *n) {
            let big = Integer::from(n);
            let passes = is_strong_probable_prime(&n.into()) && is_strong_lucas_probable_prime(&big);
            assert_eq!(passes, n.is_prime(), "{n}");
        }
        assert!(is_strong_lucas_probable_prime(&Integer::from(5459)), "the first strong Lucas pseudoprime");
    }

    #[test]
    fn large_primes_and_pseudoprimes() {
        assert!(is_prime(&((Integer::ONE << 521u32) - Integer::ONE)));
        // Composite Mersenne numbers pass the test to base 2.
        assert!(!is_prime(&((Integer::ONE << 67u32) - Integer::ONE)));
        assert!(!is_prime(&Integer::from(-7)));
    }
}
