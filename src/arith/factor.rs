//! Factoring: the only file that knows the sieve library. Every factor that it returns is verified.

use super::prelude::*;
use super::primes::{SMALL_PRIME_BOUND, is_prime, trial_division};
use crate::control::{Control, Stop, Stoppable};
use malachite_base::num::factorization::traits::{ExpressAsPower, Factor};
use rusqsieve::{FactorConfig, Parallelism, ProgressAction};
use std::time::Duration;

const SIEVE_LIMBS: usize = 16;

/// Remembers every divisor that it is told or finds, so that nothing is factored twice.
#[derive(Default)]
pub(crate) struct Factorizer {
    known: Vec<Integer>,
}

impl Factorizer {
    /// Takes note of a number that may share factors with later ones. It need not be prime.
    pub fn hint(&mut self, divisor: &Integer) {
        let divisor = divisor.abs();
        if divisor > 1 && !self.known.contains(&divisor) {
            self.known.push(divisor);
        }
    }

    /// The primes of `value` ≠ 0 that cost next to nothing, and the composites that remain.
    pub fn easy_factors(&self, value: &Integer) -> (Vec<Integer>, Vec<Integer>) {
        let (mut primes, rest) = trial_division(value, if value.bits() > 64 { SMALL_PRIME_BOUND } else { 0 });
        let (mut pending, mut composites) = (vec![rest], Vec::new());
        // Each number is settled or replaced by proper divisors.
        while let Some(number) = pending.pop() {
            let mut shared = self.known.iter().map(|known| known.common_divisor(&number));
            if let Ok(word) = u64::try_from(&number) {
                primes.extend(word.factor().into_iter().map(|(prime, _)| Integer::from(prime)));
            } else if let Some(divisor) = shared.find(|gcd| *gcd > 1 && *gcd < number) {
                pending.extend([number.split_power(&divisor).1, divisor]);
            } else if is_prime(&number) {
                primes.push(number);
            } else if let Some((root, _)) = number.unsigned_abs_ref().express_as_power() {
                pending.push(root.into());
            } else {
                composites.push(number);
            }
        }
        for list in [&mut primes, &mut composites] {
            list.sort();
            list.dedup();
        }
        (primes, composites)
    }

    /// The primes that divide `value` ≠ 0, in increasing order.
    pub fn primes_of(&mut self, value: &Integer, control: &Control) -> Stoppable<Vec<Integer>> {
        // Each round learns a proper divisor of a remaining composite.
        loop {
            let (primes, composites) = self.easy_factors(value);
            let Some(composite) = composites.first() else { return Ok(primes) };
            let divisors = sieve(composite, control);
            if divisors.is_empty() {
                return Err(match control.check() {
                    Err(Stop::Cancelled) => Stop::Cancelled,
                    _ => Stop::Unfactored(composite.to_string()),
                });
            }
            divisors.iter().for_each(|divisor| self.hint(divisor));
        }
    }
}

/// Proper divisors of `composite`; none if it is out of reach or the run is stopped.
fn sieve(composite: &Integer, control: &Control) -> Vec<Integer> {
    let bytes: Vec<u8> = composite.unsigned_abs_ref().limbs().flat_map(u64::to_le_bytes).collect();
    let Ok(input) = rusqsieve::Natural::<SIEVE_LIMBS>::from_le_bytes(&bytes) else { return Vec::new() };
    let threads = if rayon::current_thread_index().is_some() { rayon::current_num_threads() } else { 1 };
    let config = FactorConfig::default()
        .with_parallelism(Parallelism::threads(threads).unwrap_or(Parallelism::Auto))
        .with_progress_interval(Duration::from_millis(50));
    let observer = |_: &rusqsieve::ProgressSnapshot| match control.report("factoring", 0.0) {
        Ok(()) => ProgressAction::Continue,
        Err(_) => ProgressAction::Cancel,
    };
    let Ok(factors) = rusqsieve::factor_with_progress(input, config, observer) else { return Vec::new() };
    let parsed = factors.expanded().filter_map(|factor| factor.to_string().parse::<Integer>().ok());
    parsed.filter(|factor| *factor > 1 && factor < composite && composite.divisible_by(factor)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn finds_repeated_and_large_primes() {
        let mut random = Random::new(1);
        let primes = [Integer::TWO, random.prime(20), random.prime(45), random.prime(50)];
        let value = -(&primes[0]).pow(9) * (&primes[1]).pow(3) * &primes[2] * &primes[3];
        assert_eq!(Factorizer::default().primes_of(&value, &Control::default()).unwrap(), primes);
    }

    #[test]
    fn a_hint_unlocks_what_is_out_of_reach() {
        let mut random = Random::new(2);
        let primes = [random.prime(600), random.prime(601)];
        let (value, mut factorizer) = (&primes[0] * &primes[1], Factorizer::default());
        let refusal = factorizer.primes_of(&value, &Control::default());
        assert_eq!(refusal, Err(Stop::Unfactored(value.to_string())));
        factorizer.hint(&primes[1]);
        assert_eq!(factorizer.primes_of(&value, &Control::default()).unwrap(), primes);
    }
}
