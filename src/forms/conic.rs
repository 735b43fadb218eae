//! Conics after Gauss and Simon: minimise to a unimodular form, reduce, and read off a zero.

use super::minimize::Similar;
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::arith::{max_bits, primitive};
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::determinant;
use crate::reduce::definite::shorten;
use crate::reduce::indefinite::majorant::Majorant;
use crate::reduce::indefinite::simon;
use crate::reduce::lattice::Lattice;

/// A small zero of a ternary form that has one. `primes` are those of its determinant.
pub(super) fn zero(gram: &IntMatrix, primes: &[Integer], control: &Control) -> Stoppable<Vec<Integer>> {
    let minimal = Similar::minimal(gram, primes, control)?;
    // Reducing for a majorant of the given form, not of the minimal one, keeps the zero small.
    let is_balanced = determinant(gram).bits() + 6 >= 3 * gram.bits();
    let rows = if is_balanced {
        minimal.basis.clone()
    } else {
        minimal.basis.times(&Majorant::new(gram, control)?.coordinates)
    };
    let step = shorten(rows, control)?.1;
    let (reduced, basis) = (minimal.gram.in_basis(&step), step.times(&minimal.basis));
    let smallest = nearby_zeros(&reduced)
        .into_iter()
        .map(|x| primitive(&basis.combination(&x)))
        .min_by_key(|x| max_bits(x));
    match smallest {
        Some(zero) => Ok(zero),
        None => Ok(primitive(&basis.combination(&unimodular_zero(&reduced, control)?))),
    }
}

/// The zeros with coordinates from −2 to 2, up to sign.
fn nearby_zeros(gram: &IntMatrix) -> Vec<[Integer; 3]> {
    if gram.bits() > 50 {
        return Vec::new();
    }
    let g = gram.map(|x| i64::try_from(x).unwrap_or_default());
    let points = (63..125).map(|code: i64| [code / 25 - 2, code / 5 % 5 - 2, code % 5 - 2]);
    let value = |x: &[i64; 3]| (0..9).map(|t| g[t / 3][t % 3] * x[t / 3] * x[t % 3]).sum::<i64>();
    points.filter(|x| value(x) == 0).map(|x| x.map(Integer::from)).collect()
}

/// A zero of a binary form, if its discriminant is a square.
pub(super) fn binary_zero(a: &Integer, b: &Integer, c: &Integer) -> Option<Vec<Integer>> {
    if a.is_zero() {
        return Some(vec![Integer::ONE, Integer::ZERO]);
    }
    Some(primitive(&[(b.square() - a * c).exact_sqrt()? - b, a.clone()]))
}

/// A zero of an indefinite unimodular form of small dimension.
pub(super) fn unimodular_zero(gram: &IntMatrix, control: &Control) -> Stoppable<Vec<Integer>> {
    let (n, delta) = (gram.rows(), Rational::from_unsigneds(99u32, 100));
    let (mut lattice, mut random) = (Lattice::of_gram(gram.clone()), Random::new(0));
    // Simon shows that up to dimension 9 his algorithm nearly always meets a zero or ends with ±1 on
    // the diagonal. In the other cases a fresh start does.
    loop {
        let met = simon::reduce(&mut lattice, &delta, &control.silent())?;
        let form = &lattice.matrix;
        let in_pair = |(i, j): (usize, usize)| {
            let zero = binary_zero(&form[i][i], &form[i][j], &form[j][j])?;
            Some(IntMatrix::identity(n).select_rows(&[i, j]).combination(&zero))
        };
        if let Some(zero) = met.or_else(|| (0..n).flat_map(|i| (0..i).map(move |j| (i, j))).find_map(in_pair))
        {
            return Ok(lattice.into_parts().1.combination(&zero));
        }
        let shear =
            IntMatrix::from_fn(n, n, |i, j| if j > i { random.within(1) } else { u8::from(i == j).into() });
        lattice.apply(0, &shear);
    }
}
