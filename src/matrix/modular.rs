//! Exact facts about large matrices through word-sized primes: determinants and unimodular inverses.

use super::{Grid, IntMatrix};
use crate::arith::dot;
use crate::arith::float::log2;
use crate::arith::prelude::*;
use crate::arith::primes::word_primes;
use crate::control::{Control, Stoppable};
use crate::parallel;

/// Row-reduces the first `width` columns, and returns the rank and the determinant of those columns.
fn eliminate(matrix: &mut Grid<u64>, width: usize, prime: u64, also_above: bool) -> (usize, u64) {
    let (mut rank, mut determinant) = (0, 1u64);
    for column in 0..width {
        let Some(found) = (rank..matrix.rows()).find(|&i| matrix[i][column] != 0) else {
            determinant = 0;
            continue;
        };
        matrix.swap_rows(rank, found);
        let pivot = matrix[rank][column];
        determinant = determinant.mod_mul(if found == rank { pivot } else { prime - pivot }, prime);
        let inverse = pivot.mod_inverse(prime).unwrap_or(0);
        matrix[rank][column..].iter_mut().for_each(|x| x.mod_mul_assign(inverse, prime));
        for i in (if also_above { 0 } else { rank }..matrix.rows()).filter(|&i| i != rank) {
            let (row, pivot_row) = matrix.two_rows(i, rank);
            if row[column] != 0 {
                add_multiple(&mut row[column..], prime, &pivot_row[column..]);
            }
        }
        rank += 1;
    }
    (rank, determinant)
}

/// Clears the first entry of `row` with `pivot_row`, which starts with 1, by Shoup's multiplication.
fn add_multiple(row: &mut [u64], prime: u64, pivot_row: &[u64]) {
    let factor = prime - row[0];
    let scaled = ((u128::from(factor) << 64) / u128::from(prime)) as u64;
    for (x, &y) in row.iter_mut().zip(pivot_row) {
        let quotient = ((u128::from(scaled) * u128::from(y)) >> 64) as u64;
        let sum = *x + factor.wrapping_mul(y).wrapping_sub(quotient.wrapping_mul(prime));
        let sum = sum.min(sum.wrapping_sub(prime));
        *x = sum.min(sum.wrapping_sub(prime));
    }
}

fn first_prime() -> u64 {
    (1 << 62) - 57
}

/// A lower bound on the rank, which is nearly always the rank.
pub(crate) fn rank_at_least(matrix: &IntMatrix) -> usize {
    let prime = first_prime();
    eliminate(&mut matrix.map(|x| x.residue(prime)), matrix.columns(), prime, false).0
}

/// Hadamard's bound on the bits of every minor.
fn minor_bits(matrix: &IntMatrix) -> u64 {
    matrix.iter().map(|row| log2(&dot(row, row)).max(0.0) / 2.0).sum::<f64>() as u64 + 2
}

pub(crate) fn determinant(matrix: &IntMatrix, control: &Control) -> Stoppable<Integer> {
    let n = matrix.rows();
    let primes: Vec<u64> = word_primes().take(minor_bits(matrix) as usize / 61 + 1).collect();
    let residues = parallel::map(&primes, primes.len() * n * n * n, |&prime| {
        control.check().map(|()| eliminate(&mut matrix.map(|x| x.residue(prime)), n, prime, false).1)
    });
    let (mut value, mut modulus) = (Integer::ZERO, Integer::ONE);
    for (&prime, residue) in primes.iter().zip(residues) {
        let inverse = modulus.residue(prime).mod_inverse(prime).unwrap_or(0);
        value +=
            Integer::from(residue?.mod_sub(value.residue(prime), prime).mod_mul(inverse, prime)) * &modulus;
        modulus *= Integer::from(prime);
    }
    Ok(value.centered(&modulus))
}

/// The inverse of a square matrix if that is integral, by Newton's iteration from its residue.
pub(crate) fn unimodular_inverse(matrix: &IntMatrix, control: &Control) -> Stoppable<Option<IntMatrix>> {
    let (n, prime) = (matrix.rows(), first_prime());
    let mut augmented = matrix.map(|x| x.residue(prime)).beside(&Grid::identity(n));
    let determinant = eliminate(&mut augmented, n, prime, true).1;
    if determinant != 1 && determinant != prime - 1 {
        return Ok(None);
    }
    let mut modulus = Integer::from(prime);
    let mut inverse = IntMatrix::from_fn(n, n, |i, j| Integer::from(augmented[i][n + j]).centered(&modulus));
    let enough = minor_bits(matrix) + 1;
    loop {
        control.check()?;
        let excess = matrix.times(&inverse).minus(&IntMatrix::identity(n));
        if excess.is_zero() || modulus.bits() > enough {
            return Ok(excess.is_zero().then_some(inverse));
        }
        let excess = excess.map(|x| x.div_exact(&modulus).centered(&modulus));
        let correction = inverse.times(&excess).scaled(&modulus);
        modulus.square_assign();
        inverse = inverse.minus(&correction).map(|x| x.centered(&modulus));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::matrix::elimination;

    #[test]
    fn determinants_agree_with_exact_elimination() {
        let mut random = Random::new(0);
        for (n, bits) in (0..12).flat_map(|n| [(n, 0), (n, 100)]) {
            let matrix = IntMatrix::from_fn(n, n, |_, _| random.signed_bits(bits));
            assert_eq!(determinant(&matrix, &Control::default()).unwrap(), elimination::determinant(&matrix));
        }
    }

    #[test]
    fn only_unimodular_matrices_have_inverses() {
        let (mut random, mut matrix) = (Random::new(1), IntMatrix::identity(6));
        (0..60).for_each(|step| matrix.add_row_multiple(step % 6, &random.signed_bits(20), (step + 1) % 6));
        let inverse = unimodular_inverse(&matrix, &Control::default()).unwrap().unwrap();
        assert!(inverse.times(&matrix).is_identity());
        let disguised = IntMatrix::diagonal(&[Integer::from(first_prime() + 1), Integer::ONE]);
        assert_eq!(unimodular_inverse(&disguised, &Control::default()), Ok(None));
    }
}
