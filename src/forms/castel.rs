//! Castel's method for dimension 5, with no factoring (Watkins, 2.8).
//!
//! Border G to a form of dimension 6 whose determinant is easy, and which has two independent zeros.
//! A combination of them lies in G. The border's determinant is z·det G − v·adj(G)·vᵀ, so the adjugate must
//! be primitive: the Smith form of G must be cyclic, and minimisation makes it so.

use super::minimize::Similar;
use super::subforms::{easy_primes, easy_zero};
use super::{Solver, residual, summand};
use crate::arith::local::anisotropic_dimension;
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::control::Stoppable;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::{diagonalize, left_kernel, solve};

impl Solver {
    /// A zero of a non-degenerate indefinite form of dimension 5.
    pub(super) fn castel_zero(&mut self, gram: &IntMatrix) -> Stoppable<Vec<Integer>> {
        let mut form = Similar::new(gram);
        self.make_cyclic(&mut form)?;
        let (adjugate, determinant) =
            solve(&form.gram, &IntMatrix::identity(5), &self.control)?.unwrap_or_default();
        let mut bordered = form.gram.direct_sum(&IntMatrix::zeros(1, 1));
        // The determinants run through arithmetic progressions, which hold primes of either sign.
        for attempt in 0.. {
            self.control.check()?;
            let border = self.random.vector(5, 2 + attempt / 8);
            let excess = adjugate.value(&border);
            bordered[5][..5].clone_from_slice(&border);
            bordered[5][5] = excess.nearest_quotient(&determinant) + self.random.within(2 + attempt / 8);
            bordered.mirror_row(5);
            let completed = &bordered[5][5] * &determinant - excess;
            let Some(primes) = (!completed.is_zero()).then(|| easy_primes(&completed, |_| true)).flatten()
            else {
                continue;
            };
            if anisotropic_dimension(&diagonalize(&bordered, false, &self.control)?.norms(), &primes) <= 2 {
                let zeros = summand::isotropic_subspace(&bordered, &primes, &self.control)?;
                let inside = left_kernel(&zeros.block(0..zeros.rows(), 5..6), &self.control)?;
                return Ok(primitive(&form.basis.combination(&zeros.combination(&inside[0])[..5])));
            }
        }
        Ok(Vec::new())
    }

    /// Where the kernel modulo a composite has dimension 2, a zero of the other three dimensions lowers it.
    fn make_cyclic(&mut self, form: &mut Similar) -> Stoppable {
        // Each round lowers the determinant or splits one of its divisors.
        'simplify: loop {
            for modulus in self.simplify(form)? {
                let outcome = match residual::echelon(&form.gram, &modulus) {
                    Ok((_, pivots)) if pivots.len() > 3 => continue,
                    Ok((_, pivots)) => {
                        let zero = self.zero_modulo(&form.gram.select_principal(&pivots), &modulus)?;
                        let row =
                            IntMatrix::from_row(&zero).times(&IntMatrix::identity(5).select_rows(&pivots));
                        let kernel = residual::kernel(&form.gram, &modulus);
                        kernel
                            .and_then(|kernel| form.restrict(&kernel.stacked(row), &modulus, modulus.clone()))
                    }
                    Err(divisor) => Err(divisor),
                };
                outcome.unwrap_or_else(|divisor| self.factorizer.hint(&divisor));
                continue 'simplify;
            }
            return Ok(());
        }
    }

    /// Pollard and Schnorr's problem: a primitive zero of a ternary form modulo a number that is not
    /// factored. Some form that is congruent to it has an easy determinant and a true zero.
    fn zero_modulo(&mut self, gram: &IntMatrix, modulus: &Integer) -> Stoppable<Vec<Integer>> {
        loop {
            self.control.check()?;
            let noise = IntMatrix::from_fn(3, 3, |_, _| self.random.within(20));
            let lifted = IntMatrix::from_fn(3, 3, |i, j| {
                gram[i][j].centered(modulus) + &noise[i.max(j)][i.min(j)] * modulus
            });
            if let Some(zero) = easy_zero(&lifted, &self.control)? {
                return Ok(zero);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::control::Control;

    #[test]
    fn zeros_are_found_for_every_smith_form_without_factoring() {
        let mut random = Random::new(0);
        let hard = random.prime(100) * random.prime(101);
        for powers in [
            [0, 0, 0, 0, 0],
            [1, 0, 0, 0, 0],
            [1, 1, 0, 0, 0],
            [1, 1, 1, 0, 0],
            [3, 2, 1, 0, 0],
            [1, 1, 1, 1, 0],
        ] {
            for negatives in 1..5 {
                let entry = |i: usize| {
                    (&hard).pow(powers[i])
                        * Integer::from([2, 3, 5, 12, 7][i] * if i < negatives { -1 } else { 1 })
                };
                let mixing =
                    IntMatrix::from_fn(
                        5,
                        5,
                        |i, j| if j < i { random.within(9) } else { u8::from(i == j).into() },
                    );
                let gram = IntMatrix::diagonal(&(0..5).map(entry).collect::<Vec<_>>()).in_basis(&mixing);
                let zero = Solver::new(0, &[], &Control::default()).castel_zero(&gram).unwrap();
                assert!(gram.value(&zero).is_zero() && crate::arith::content(&zero) == 1);
            }
        }
    }
}
