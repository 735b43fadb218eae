//! A largest isotropic subspace by Cassels's and Simon's method, once the determinant is factored.
//!
//! Add to G the negative of its anisotropic part. The sum is hyperbolic, so it minimises to a unimodular
//! form, where reduction finds a subspace of half the dimension; its intersection with G is a largest one.
//! Simon adds a binary form, and a unary one before that in even dimension. Building the summand from
//! the local invariants serves dimension 4, odd and even alike, and never loses a dimension.

use super::conic::unimodular_zero;
use super::minimize::Similar;
use crate::arith::local::{self, Place, places};
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::{diagonalize, left_kernel};
use crate::reduce::indefinite::quotient::Quotient;
use malachite_base::num::factorization::traits::Primes;

/// For a non-degenerate form of small dimension, with the primes of its determinant.
pub(super) fn isotropic_subspace(
    gram: &IntMatrix,
    primes: &[Integer],
    control: &Control,
) -> Stoppable<IntMatrix> {
    let (n, mut diagonal) = (gram.rows(), diagonalize(gram, false, control)?.norms());
    let mut primes: Vec<Integer> =
        primes.iter().filter(|prime| prime.odd()).cloned().chain([Integer::TWO]).collect();
    for left in (1..=local::anisotropic_dimension(&diagonal, &primes)).rev() {
        let value = represented_value(&diagonal, left, &mut primes);
        diagonal.push(-value);
    }
    let mut sum = Similar::minimal(&gram.direct_sum(&IntMatrix::diagonal(&diagonal[n..])), &primes, control)?;
    sum.reduce(control)?;
    let mut quotient = Quotient::new(sum.gram);
    while quotient.gram.rows() > 0 {
        quotient.extend(&unimodular_zero(&quotient.gram, control)?, control)?;
    }
    let half = quotient.isotropic.times(&sum.basis);
    let inside = left_kernel(&half.block(0..half.rows(), n..half.columns()), control)?.times(&half);
    Ok(IntMatrix::from_rows(n, inside.iter().map(|row| primitive(&row[..n])).collect()))
}

/// A square-free value of the anisotropic part, which has this dimension.
fn represented_value(diagonal: &[Integer], dimension: usize, primes: &mut Vec<Integer>) -> Integer {
    let discriminant = local::discriminant(diagonal);
    let is_odd_power = |prime: &Integer| discriminant.split_power(prime).0 % 2 == 1;
    let (sign, factors): (i32, Vec<&Integer>) = match dimension {
        1 => (discriminant.signum(), primes.iter().filter(|prime| is_odd_power(prime)).collect()),
        2 => return value_of_binary_part(diagonal, &discriminant, primes),
        // An anisotropic ternary form misses only one class, which has the valuation of its determinant.
        _ => {
            let is_ternary =
                |prime: &Integer| Place::Prime(prime.clone()).anisotropic_dimension(diagonal) == 3;
            let excess: i32 = diagonal.iter().map(Integer::signum).sum();
            (
                if excess < 0 { -1 } else { 1 },
                primes.iter().filter(|prime| is_ternary(prime) && !is_odd_power(prime)).collect(),
            )
        }
    };
    factors.into_iter().product::<Integer>() * Integer::from(sign)
}

/// A binary form ⟨a, −ad⟩ is known by its genus characters (a, d), which see the class group modulo
/// squares. Ambiguous forms and small split primes generate that group, so linear algebra over F₂ finds a.
fn value_of_binary_part(diagonal: &[Integer], discriminant: &Integer, primes: &mut Vec<Integer>) -> Integer {
    let (places, with_one) = (places(primes), [diagonal, &[Integer::NEGATIVE_ONE]].concat());
    let mut wanted = Genus {
        value: Integer::ONE,
        characters: places.iter().map(|v| v.anisotropic_dimension(&with_one) > 1).collect(),
    };
    let ambiguous = primes.clone().into_iter().chain([Integer::NEGATIVE_ONE]);
    let split =
        u64::primes().skip(1).map(Integer::from).filter(|q| discriminant.mod_op(q).jacobi_symbol(q) == 1);
    let mut pivots: Vec<(usize, Genus)> = Vec::new();
    // By Dirichlet's theorem every genus holds a prime form.
    for value in ambiguous.chain(split) {
        if !wanted.characters.contains(&true) {
            break;
        }
        let mut genus = Genus {
            characters: places.iter().map(|v| v.hilbert_symbol(&value, discriminant) < 0).collect(),
            value: value.clone(),
        };
        pivots.iter().for_each(|(place, pivot)| genus.clear(*place, pivot));
        if let Some(place) = genus.characters.iter().position(|&character| character) {
            wanted.clear(place, &genus);
            pivots.push((place, genus));
            primes.extend((value > 0 && !primes.contains(&value)).then_some(value));
        }
    }
    wanted.value
}

struct Genus {
    value: Integer,
    /// Which characters are −1.
    characters: Vec<bool>,
}

impl Genus {
    fn clear(&mut self, place: usize, pivot: &Self) {
        if self.characters[place] {
            self.characters.iter_mut().zip(&pivot.characters).for_each(|(own, other)| *own ^= other);
            self.value =
                (&self.value * &pivot.value).div_exact(self.value.common_divisor(&pivot.value).square());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::Factorizer;
    use crate::testing::small_forms;

    #[test]
    fn the_subspace_has_the_dimension_that_the_invariants_give() {
        let control = Control::default();
        for gram in small_forms(5, 900) {
            let (n, diagonal) = (gram.rows(), diagonalize(&gram, false, &control).unwrap());
            if diagonal.minors.len() == n && n <= 6 {
                let primes = Factorizer::default().primes_of(&diagonal.minors[n - 1], &control).unwrap();
                let anisotropic = local::anisotropic_dimension(&diagonal.norms(), &primes);
                if anisotropic + n <= 8 {
                    let subspace = isotropic_subspace(&gram, &primes, &control).unwrap();
                    assert!(gram.in_basis(&subspace).is_zero());
                    assert_eq!(crate::matrix::modular::rank_at_least(&subspace), (n - anisotropic) / 2);
                }
            }
        }
    }
}
