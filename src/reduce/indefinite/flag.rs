//! Reduction along an isotropic flag: unit planes are split off for as long as zeros are cheap.

use super::ZeroFinder;
use super::quotient::Quotient;
use crate::arith::content;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::modular::unimodular_inverse;
use crate::matrix::projection::reduce_modulo;
use crate::reduce::definite::shorten;
use crate::reduce::lattice::Lattice;

/// A zero costs about the fourth power of the entries' length. The first is worth more than the others.
pub(super) const MOST_BITS_FOR_FIRST_ZERO: u64 = 1100;
const MOST_BITS: u64 = 400;

/// Puts unit planes and blocks diag(1, −1) first, orthogonal to the rest, and returns how many vectors
/// they hold. The form must be non-degenerate.
pub(super) fn split_units(
    lattice: &mut Lattice,
    find: &mut ZeroFinder,
    control: &Control,
) -> Stoppable<usize> {
    let (n, mut quotient) = (lattice.size(), Quotient::new(lattice.matrix.clone()));
    while quotient.gram.bits() <= if quotient.gram.rows() == n { MOST_BITS_FOR_FIRST_ZERO } else { MOST_BITS }
    {
        control.report("splitting off planes", 1.0 - (quotient.gram.rows() as f64 / n as f64).powi(2))?;
        let Some(zero) = unit_zero(&quotient.gram, find)? else { break };
        quotient.extend(&zero, control)?;
    }
    let count = 2 * quotient.isotropic.rows();
    if count > 0 {
        control.report("orthogonalising the planes", 0.0)?;
        let Some(basis) = orthogonal_basis(&lattice.matrix, quotient, control)? else { return Ok(0) };
        lattice.apply(0, &basis);
    }
    Ok(count)
}

/// A zero whose products with the lattice are all the integers.
pub(crate) fn unit_zero(gram: &IntMatrix, find: &mut ZeroFinder) -> Stoppable<Option<Vec<Integer>>> {
    for count in [1, if gram.bits() > MOST_BITS { 2 } else { 12 }] {
        let zeros = find(gram, count)?;
        let is_hopeless = zeros.is_empty();
        let unit = zeros.into_iter().find(|zero| content(&gram.combination(zero)) == 1);
        if unit.is_some() || is_hopeless {
            return Ok(unit);
        }
    }
    Ok(None)
}

fn orthogonal_basis(gram: &IntMatrix, quotient: Quotient, control: &Control) -> Stoppable<Option<IntMatrix>> {
    let Quotient { isotropic, lifts, partners, .. } = quotient;
    let Some(inverse) = unimodular_inverse(&partners.times(&isotropic.times(gram).transposed()), control)?
    else {
        return Ok(None);
    };
    let perpendicular = shorten(isotropic.clone().stacked(lifts.clone()), control)?.0;
    let dual = reduce_modulo(inverse.times(&partners), &perpendicular, control)?;
    let images = dual.times(gram).transposed();
    let (products, k) = (dual.times(&images), dual.rows());
    // Multiples of E clear the products among the duals, and leave each a norm of 0 or 1.
    let excess =
        IntMatrix::from_fn(
            k,
            k,
            |i, j| if j > i { Integer::ZERO } else { &products[i][j] >> u32::from(i == j) },
        );
    let dual = dual.minus(&excess.times(&isotropic));
    let remainder = lifts.clone().minus(&lifts.times(&images).times(&isotropic));
    let mut order: Vec<usize> = (0..k).collect();
    order.sort_by_key(|&i| products[i][i].even());
    let pair = |i: usize| {
        let shifted = dual[i].iter().zip(&isotropic[i]).map(|(f, e)| f - e).collect();
        [dual[i].to_vec(), if products[i][i].even() { isotropic[i].to_vec() } else { shifted }]
    };
    Ok(Some(IntMatrix::from_rows(gram.rows(), order.into_iter().flat_map(pair).collect()).stacked(remainder)))
}
