//! Seeded inputs: the papers' families and the usual benchmark lattices.

use super::classical;
use crate::arith::max_bits;
use crate::arith::order::EuclideanRing;
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::control::{Control, Stoppable};
use crate::error::{Result, invalid};
use crate::matrix::IntMatrix;
use crate::types::limits::{self, MOST_BITS};
use crate::{Matrix, Options, Ring};

const MOST_PRIME_BITS: u64 = 10_000;
const MOST_SCRAMBLE_BITS: u64 = 100_000;

/// A family of inputs. With n the dimension and b the bits of the [`Recipe`]:
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// A q-ary basis with n/2 equations modulo a prime of b bits; also over a ring.
    Qary,
    /// The same with one equation, as in the SVP challenge; also over a ring.
    Svp,
    /// Random weights of b bits beside the identity; also over a ring.
    Knapsack,
    /// A basis with entries from −4 to 4, scrambled by a transform of b bits.
    Hidden,
    /// Howgrave-Graham's basis for a small root modulo an unknown divisor of a number of b bits.
    Roots,
    /// 3n/2 random vectors of b bits; also over a ring.
    Generators,
    /// A symmetric matrix with entries from −100 to 100, or of b bits.
    Random,
    /// A random positive form beside a random negative one; of signature (n − 1, 1) by default.
    Lorentzian,
    /// Joux's reduced forms whose profile falls as fast as it can.
    Steepest,
    /// A diagonal of 1s and −1s, to be scrambled.
    Unimodular,
    /// x² + y² − p·z², for a prime p ≡ 1 (mod 4) of b bits.
    Conic,
    /// E8 over the Eisenstein, Gaussian or Hurwitz integers.
    E8,
    /// K12 over the Eisenstein integers.
    CoxeterTodd,
    /// Λ16 over the Hurwitz or Gaussian integers.
    BarnesWall,
    /// The Leech lattice over the Eisenstein integers.
    Leech,
}

impl Family {
    /// Every family.
    pub const ALL: &'static [Self] = &[
        Self::Qary,
        Self::Svp,
        Self::Knapsack,
        Self::Hidden,
        Self::Roots,
        Self::Generators,
        Self::Random,
        Self::Lorentzian,
        Self::Steepest,
        Self::Unimodular,
        Self::Conic,
        Self::E8,
        Self::CoxeterTodd,
        Self::BarnesWall,
        Self::Leech,
    ];

    /// As on the command line.
    pub fn name(self) -> &'static str {
        let names = [
            "qary",
            "svp",
            "knapsack",
            "hidden",
            "roots",
            "generators",
            "random",
            "lorentzian",
            "steepest",
            "unimodular",
            "conic",
            "e8",
            "k12",
            "bw16",
            "leech",
        ];
        names[self as usize]
    }

    /// Whether the family's members are Gram matrices, not bases.
    pub fn is_gram(self) -> bool {
        matches!(self, Self::Random | Self::Lorentzian | Self::Steepest | Self::Unimodular | Self::Conic)
    }
}

/// What to generate. Start from [`Recipe::new`] and set the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The kind of input.
    pub family: Family,
    /// 10 by default. Conics and the classical lattices have their own.
    pub dimension: usize,
    /// The size that the family describes; 20 if not given.
    pub bits: Option<u64>,
    /// The negative squares of a Lorentzian or unimodular form; 1 by default.
    pub negatives: usize,
    /// If positive, the result is hidden by a random unimodular transform of so many bits.
    pub scramble: u64,
    /// For the families that exist over a ring.
    pub ring: Option<Ring>,
}

impl Recipe {
    /// The family's default member.
    pub fn new(family: Family) -> Self {
        Self { family, dimension: 10, bits: None, negatives: 1, scramble: 0, ring: None }
    }

    fn validate(&self) -> Result<()> {
        let (family, n, bits) = (self.family, self.dimension, self.bits.unwrap_or(20));
        limits::check_shape(n, n)?;
        limits::within(
            self.scramble.max(if family == Family::Hidden { bits } else { 0 }),
            MOST_SCRAMBLE_BITS,
            "too many bits in the transform",
        )?;
        if matches!(family, Family::Qary | Family::Svp | Family::Conic) {
            limits::within(bits, MOST_PRIME_BITS, "too many bits in the prime")?;
        }
        let (n, entries) =
            (n as u64, if family == Family::Knapsack && self.scramble == 0 { n } else { n * n } as u64);
        let width = if family == Family::Roots {
            bits.saturating_mul(n)
        } else {
            bits.saturating_add(2 * self.scramble)
        };
        limits::within(entries.saturating_mul(width), MOST_BITS, "too many bits in all")?;
        if n < 2 || bits < 3 || self.negatives as u64 > n {
            return invalid(
                "the dimension must be at least 2 and at least the number of negatives, and the bits at least 3",
            );
        }
        if family == Family::Steepest && n % 2 == 1 {
            return invalid("the steepest family needs an even dimension");
        }
        if self.ring.is_some() && (family.is_gram() || matches!(family, Family::Hidden | Family::Roots)) {
            return invalid(format!("the {} family does not exist over a ring", family.name()));
        }
        Ok(())
    }
}

/// A member of a family. The same recipe and [`Options::seed`] give the same matrix everywhere.
pub fn generate(recipe: &Recipe, options: &Options) -> Result<Matrix> {
    recipe.validate()?;
    let (family, random) = (recipe.family, &mut Random::new(options.seed));
    let ring = recipe.ring.or(classical::rings(family).first().copied());
    options.run(&Matrix::integral(IntMatrix::default(), None), |control| {
        let matrix = match ring.filter(|_| !classical::rings(family).is_empty()) {
            Some(ring) => classical::basis(family, ring, control)?,
            None => unscrambled(recipe, random),
        };
        let hidden = if family == Family::Hidden { recipe.bits.unwrap_or(20) } else { 0 };
        let bits = recipe.scramble.max(hidden);
        if bits == 0 {
            return Ok(Matrix::integral(matrix, ring));
        }
        let mixing = unimodular(matrix.rows(), bits, ring, random, control)?;
        let scrambled = match ring {
            Some(ring) => ring.order().times(&mixing, &matrix),
            None if family.is_gram() => matrix.in_basis(&mixing),
            None => mixing.times(&matrix),
        };
        Ok(Matrix::integral(scrambled, ring))
    })
}

fn unscrambled(recipe: &Recipe, random: &mut Random) -> IntMatrix {
    let (n, bits, d) = (recipe.dimension, recipe.bits.unwrap_or(20), recipe.ring.map_or(1, Ring::degree));
    let unit = |i: usize, column: usize| Integer::from(u8::from(column == i * d));
    match recipe.family {
        Family::Qary | Family::Svp => {
            let (q, k) = (random.prime(bits), if recipe.family == Family::Svp { 1 } else { n / 2 });
            IntMatrix::from_fn(n, n * d, |i, j| {
                if i < k {
                    &q * unit(i, j)
                } else if j < k * d {
                    random.residue(&q)
                } else {
                    unit(i, j)
                }
            })
        }
        Family::Knapsack => {
            IntMatrix::from_fn(n, (n + 1) * d, |i, j| if j < d { random.bits(bits) } else { unit(i + 1, j) })
        }
        Family::Hidden => IntMatrix::from_fn(n, n, |_, _| random.within(4)),
        Family::Roots => small_roots(n, bits, random),
        Family::Generators => IntMatrix::from_fn(3 * n / 2, n * d, |_, _| random.bits(bits)),
        Family::Random => {
            let mut lower = IntMatrix::from_fn(n, n, |_, _| match recipe.bits {
                Some(bits) => random.signed_bits(bits),
                None => random.within(100),
            });
            (0..n).for_each(|i| lower.mirror_row(i));
            lower
        }
        Family::Lorentzian => {
            let mut positive = |size: usize| IntMatrix::from_fn(size, size, |_, _| random.within(10)).gram();
            let (first, second) = (positive(n - recipe.negatives), positive(recipe.negatives));
            let shift = IntMatrix::diagonal(
                &(0..recipe.negatives)
                    .map(|_| Integer::from(50 + random.below(51)).square())
                    .collect::<Vec<_>>(),
            );
            first.direct_sum(&second.negated().minus(&shift))
        }
        Family::Steepest => steepest(n / 2, 16).direct_sum(&steepest(n / 2, 12).negated()),
        Family::Unimodular => IntMatrix::diagonal(
            &(0..n).map(|i| if i + recipe.negatives < n { 1 } else { -1 }.into()).collect::<Vec<_>>(),
        ),
        _ => {
            let prime = std::iter::repeat_with(|| random.prime(bits)).find(|prime| prime.residue(4) == 1);
            IntMatrix::diagonal(&[Integer::ONE, Integer::ONE, -prime.unwrap_or_default()])
        }
    }
}

/// Rows are N^(m − i)·(xX + a)^i for i ≤ m, and then shifts of the last of those.
fn small_roots(n: usize, bits: u64, random: &mut Random) -> IntMatrix {
    let (modulus, a) = (random.bits(bits) | Integer::ONE << (bits - 1), random.bits(bits / 2));
    let (m, bound_bits) = (n / 2, bits * 23 / 100);
    let mut basis = IntMatrix::zeros(n, n);
    basis[0][0] = (&modulus).pow(m as u64);
    for i in 1..n {
        let (row, previous) = basis.two_rows(i, i - 1);
        for j in 0..=i {
            let shifted = if j > 0 { &previous[j - 1] << bound_bits } else { Integer::ZERO };
            row[j] = if i <= m { (shifted + &a * &previous[j]).div_exact(&modulus) } else { shifted };
        }
    }
    basis
}

/// Tridiagonal, with every block a multiple of (2 1; 1 2), so that each norm is 3/4 of the one before.
fn steepest(size: usize, base: u32) -> IntMatrix {
    let term =
        |i: usize| (Integer::from(base).pow(size as u64 - 1) * Integer::from(3).pow(i as u64)) >> (2 * i);
    IntMatrix::from_fn(size, size, |i, j| match i.abs_diff(j) {
        0 => term(i.saturating_sub(1)) << 1u32,
        1 => term(i.min(j)),
        _ => Integer::ZERO,
    })
}

/// Random elementary row operations, until an entry has `bits` bits.
fn unimodular(
    n: usize,
    bits: u64,
    ring: Option<Ring>,
    random: &mut Random,
    control: &Control,
) -> Stoppable<IntMatrix> {
    let mut matrix = ring.map_or_else(|| IntMatrix::identity(n), |ring| ring.order().identity(n));
    loop {
        control.check()?;
        let target = random.below(n);
        let source = (target + 1 + random.below(n - 1)) % n;
        match ring.map(Ring::order) {
            None => matrix.add_row_multiple(target, &[-2, -1, 1, 2][random.below(4)].into(), source),
            Some(order) => {
                let factor = random.vector(order.degree, 1);
                let multiple: Vec<Integer> =
                    matrix[source].chunks(order.degree).flat_map(|x| order.product(&factor, x)).collect();
                crate::arith::add_multiple(&mut matrix[target], &Integer::ONE, &multiple);
            }
        }
        if max_bits(&matrix[target]) >= bits {
            return Ok(matrix);
        }
    }
}
