//! What one zero leads to: a given value of a form, and all points of a conic.

use super::Solver;
use super::zero::OrPlace;
use crate::arith::add_multiple;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::reduce::definite::shorten;
use crate::reduce::indefinite::sublattice::{completed, split_radical};
use crate::reduce::lattice::Lattice;

impl Solver {
    /// (x, d) with Q(x/d) = `value`, which is not zero.
    pub fn representation(
        &mut self,
        gram: &IntMatrix,
        value: &Integer,
    ) -> Stoppable<OrPlace<(Vec<Integer>, Integer)>> {
        let mut lattice = Lattice::of_gram(gram.clone());
        let rank = split_radical(&mut lattice, &self.control)?;
        let (regular, basis) = (lattice.leading_gram(rank), lattice.into_parts().1.row_range(0..rank));
        let mut zero = match self.zero(&regular.direct_sum(&IntMatrix::diagonal(&[-value])))? {
            Ok(zero) => zero,
            Err(place) => return Ok(Err(place)),
        };
        let mut denominator = zero.pop().unwrap_or_default();
        let products = regular.combination(&zero);
        if let Some(i) = products.iter().position(|x| !x.is_zero() && denominator.is_zero()) {
            // The form itself has the zero e, and Q(eᵢ + t·e) is linear in t.
            let factor = value - &regular[i][i];
            denominator = &products[i] << 1u32;
            zero.iter_mut().for_each(|x| *x *= &factor);
            zero[i] += &denominator;
        }
        Ok(Ok((basis.combination(&zero), denominator)))
    }
}

/// P such that (s², st, t²)·P runs through all points of a smooth conic: the second points on the lines
/// through a primitive `zero`.
pub(crate) fn parametrization(gram: &IntMatrix, zero: &[Integer], control: &Control) -> Stoppable<IntMatrix> {
    let directions = completed(zero, control)?.row_range(1..3);
    // Directions that meet the zero with small products give small coefficients.
    let products = directions.times(&IntMatrix::from_row(&gram.combination(zero)).transposed());
    let directions =
        shorten(directions.beside(&products.map(|x| x >> gram.bits())), control)?.1.times(&directions);
    let coefficient = |pairs: &[(usize, usize)]| {
        let mut sum = vec![Integer::ZERO; 3];
        for (u, v) in pairs.iter().map(|&(i, j)| (&directions[i], &directions[j])) {
            add_multiple(&mut sum, &gram.pairing(u, v), zero);
            add_multiple(&mut sum, &(-gram.pairing(zero, u) << 1u32), v);
        }
        sum
    };
    Ok(IntMatrix::from_rows(
        3,
        vec![coefficient(&[(0, 0)]), coefficient(&[(0, 1), (1, 0)]), coefficient(&[(1, 1)])],
    )
    .primitive())
}
