//! Seeded inputs for the unit tests.

use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::matrix::IntMatrix;

/// Symmetric matrices of size up to 7, rich in zeros, planes, square discriminants and rank defects.
pub(crate) fn small_forms(seed: u64, count: usize) -> impl Iterator<Item = IntMatrix> {
    let mut random = Random::new(seed);
    (0..count).map(move |_| {
        let (n, radius, zeros) = (1 + random.below(7), [1, 2, 4, 30][random.below(4)], random.below(3));
        let has_diagonal = random.below(4) > 0;
        let mut form = IntMatrix::zeros(n, n);
        for i in 0..n {
            for j in 0..i + usize::from(has_diagonal) {
                form[i][j] = if random.below(3) < zeros { Integer::ZERO } else { random.within(radius) };
                form[j][i] = form[i][j].clone();
            }
        }
        match random.below(3) {
            0 => form.in_basis(&IntMatrix::from_fn(1 + random.below(7), n, |_, _| random.within(2))),
            _ => form,
        }
    })
}
