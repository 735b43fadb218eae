//! Diagonal forms over the completions of Q: Hilbert symbols, Hasse–Witt invariants, anisotropic parts.

use super::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Real,
    Prime(Integer),
}

/// A non-zero p-adic number modulo squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Class {
    is_odd_power: bool,
    /// Modulo 8 for p = 2. Otherwise 1 for a residue and 7 for a non-residue, which multiply alike.
    unit: u64,
}

impl Class {
    const ONE: Self = Self { is_odd_power: false, unit: 1 };

    fn new(value: &Integer, prime: &Integer) -> Self {
        let (power, rest) = value.split_power(prime);
        let unit = if *prime == 2 {
            rest.residue(8)
        } else {
            rest.mod_op(prime).jacobi_symbol(prime).rem_euclid(8) as u64
        };
        Self { is_odd_power: power % 2 == 1, unit }
    }

    fn times(self, other: Self) -> Self {
        Self { is_odd_power: self.is_odd_power != other.is_odd_power, unit: self.unit * other.unit % 8 }
    }

    /// Whether the Hilbert symbol is −1.
    fn clashes(self, other: Self, prime: &Integer) -> bool {
        let is_two = *prime == 2;
        let twists = |unit: u64| if is_two { unit == 3 || unit == 5 } else { unit != 1 };
        let crossed = (self.is_odd_power && twists(other.unit)) != (other.is_odd_power && twists(self.unit));
        let both = if is_two {
            self.unit % 4 == 3 && other.unit % 4 == 3
        } else {
            self.is_odd_power && other.is_odd_power && prime.residue(4) == 3
        };
        crossed != both
    }
}

impl Place {
    /// (a, b), which is 1 if ax² + by² = z² has a non-zero solution here, and −1 if not.
    pub fn hilbert_symbol(&self, a: &Integer, b: &Integer) -> i32 {
        self.hasse_invariant(&[a.clone(), b.clone()])
    }

    /// The product of (aᵢ, aⱼ) over i < j.
    pub fn hasse_invariant(&self, diagonal: &[Integer]) -> i32 {
        let is_negative = match self {
            Self::Real => diagonal.iter().filter(|a| **a < 0).count() % 4 >= 2,
            Self::Prime(prime) => invariants(diagonal, prime).1,
        };
        if is_negative { -1 } else { 1 }
    }

    /// What is left of the dimension when all hyperbolic planes are split off.
    pub fn anisotropic_dimension(&self, diagonal: &[Integer]) -> usize {
        let Self::Prime(prime) = self else {
            return diagonal.iter().map(Integer::signum).sum::<i32>().unsigned_abs() as usize;
        };
        let ((mut determinant, mut hasse), mut n) = (invariants(diagonal, prime), diagonal.len());
        let minus_one = Class::new(&Integer::NEGATIVE_ONE, prime);
        while match n {
            0 | 1 => false,
            2 => determinant == minus_one,
            3 => hasse == minus_one.clashes(determinant.times(minus_one), prime),
            4 => determinant != Class::ONE || hasse == minus_one.clashes(minus_one, prime),
            _ => true,
        } {
            determinant = determinant.times(minus_one);
            hasse ^= minus_one.clashes(determinant, prime);
            n -= 2;
        }
        n
    }

    pub fn has_zero(&self, diagonal: &[Integer]) -> bool {
        self.anisotropic_dimension(diagonal) < diagonal.len()
    }
}

/// The determinant, and whether the Hasse–Witt invariant is −1.
fn invariants(diagonal: &[Integer], prime: &Integer) -> (Class, bool) {
    let classes = diagonal.iter().map(|entry| Class::new(entry, prime));
    classes.fold((Class::ONE, false), |(product, hasse), class| {
        (product.times(class), hasse != product.clashes(class, prime))
    })
}

/// The real place, 2, and these primes.
pub(crate) fn places(primes: &[Integer]) -> Vec<Place> {
    let odd = primes.iter().filter(|prime| prime.odd()).cloned();
    [Place::Real, Place::Prime(Integer::TWO)].into_iter().chain(odd.map(Place::Prime)).collect()
}

/// (−1)^(n(n−1)/2) times the determinant: a square for a sum of hyperbolic planes.
pub(crate) fn discriminant(diagonal: &[Integer]) -> Integer {
    let product: Integer = diagonal.iter().product();
    if diagonal.len() % 4 >= 2 { -product } else { product }
}

/// Over Q, by Hasse and Minkowski. `primes` must hold every odd prime of a determinant of the form.
pub(crate) fn anisotropic_dimension(diagonal: &[Integer], primes: &[Integer]) -> usize {
    let elsewhere = if diagonal.len() % 2 == 1 {
        1
    } else {
        2 * usize::from(discriminant(diagonal).exact_sqrt().is_none())
    };
    places(primes).iter().map(|place| place.anisotropic_dimension(diagonal)).fold(elsewhere, usize::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With square-free a and b, a primitive solution modulo p³ (2⁵ for 2) lifts.
    #[test]
    fn hilbert_symbols_agree_with_a_search_for_solutions() {
        let values = [1i64, -1, 2, -2, 3, -3, 5, -5, 6, -6, 10, -10, 15, 7, -14];
        for (p, modulus) in [(2i64, 32), (3, 27), (5, 125)] {
            let squares: Vec<i64> = (0..modulus).map(|z| z * z % modulus).collect();
            for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
                let mut pairs = (0..modulus).flat_map(|x| [(1, x), (x, 1)]);
                let solvable =
                    pairs.any(|(x, y)| squares.contains(&(a * x * x + b * y * y).rem_euclid(modulus)));
                assert_eq!(
                    Place::Prime(p.into()).hilbert_symbol(&a.into(), &b.into()) == 1,
                    solvable,
                    "({a}, {b}) at {p}"
                );
            }
        }
    }
}
