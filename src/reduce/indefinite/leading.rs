//! A short first vector for a form with no unit plane in reach.

use super::ZeroFinder;
use super::flag::MOST_BITS_FOR_FIRST_ZERO;
use super::joux::{self, Settings};
use super::sublattice::{completed, short_kernel_first};
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::arith::{add_multiple, content, primitive};
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::gram_schmidt::GramSchmidt;
use crate::reduce::lattice::Lattice;

/// Cycle steps make the transform grow with the square of the dimension, so they get only this many vectors.
pub(super) const WINDOW: usize = 12;
/// Up to this dimension Joux's algorithm is cheap enough to be run as a rival.
const MOST_ROWS_FOR_RIVAL: usize = 32;

/// |G₁₁|, or |G₁₂| for a leading plane.
fn first(gram: &IntMatrix) -> Integer {
    gram[0].iter().find(|x| !x.is_zero()).map_or(Integer::ZERO, |x| x.abs())
}

/// Leaves a non-degenerate form reduced in Joux's sense.
pub(super) fn shorten_first(
    lattice: &mut Lattice,
    settings: &Settings,
    find: &mut ZeroFinder,
    random: &mut Random,
    control: &Control,
) -> Stoppable {
    let brief = settings.without_cycle_steps();
    if lattice.matrix.bits() <= MOST_BITS_FOR_FIRST_ZERO
        && let Some(vector) = beside_zeros(&lattice.matrix, find, random, control)?
    {
        lattice.apply(0, &completed(&vector, control)?);
    }
    joux::reduce(lattice, &brief, control)?;
    // Each round that is kept lowers a positive integer; two rounds rarely leave much.
    for _ in 0..4 {
        let mut trial = Lattice::of_gram(lattice.matrix.clone());
        insert_scarce_sign(&mut trial, control)?;
        let mut window = Lattice::of_gram(trial.leading_gram(WINDOW.min(trial.size())));
        joux::reduce(&mut window, settings, control)?;
        trial.apply(0, &window.into_parts().1);
        if !adopt(lattice, trial, &brief, control)? {
            break;
        }
    }
    Ok(())
}

/// Runs Joux's algorithm on the input, if that is affordable and could do better, and adopts a shorter start.
pub(super) fn challenge(
    lattice: &mut Lattice,
    input: &IntMatrix,
    settings: &Settings,
    control: &Control,
) -> Stoppable {
    if lattice.size() > MOST_ROWS_FOR_RIVAL || first(&lattice.matrix) <= 1 {
        return Ok(());
    }
    let mut rival = Lattice::of_gram(input.clone());
    joux::reduce(&mut rival, settings, control)?;
    if first(&rival.matrix) < first(&lattice.matrix) {
        *lattice = rival;
    }
    Ok(())
}

/// Takes the trial's first vector if it is shorter, and rebases the others on the old, small basis.
fn adopt(lattice: &mut Lattice, trial: Lattice, brief: &Settings, control: &Control) -> Stoppable<bool> {
    let (gram, transform) = trial.into_parts();
    if gram[0].iter().all(Integer::is_zero) || first(&gram) >= first(&lattice.matrix) {
        return Ok(false);
    }
    let before = first(&lattice.matrix);
    let mut rebased = Lattice::of_gram(lattice.matrix.clone());
    rebased.apply(0, &if gram[0][0].is_zero() { transform } else { completed(&transform[0], control)? });
    joux::reduce(&mut rebased, brief, control)?;
    let is_shorter = first(&rebased.matrix) < before;
    if is_shorter {
        lattice.apply(0, &rebased.into_parts().1);
    }
    Ok(is_shorter)
}

/// Deep insertion: alternates the Gram–Schmidt signs at the front, where Joux's steps gain the most.
fn insert_scarce_sign(lattice: &mut Lattice, control: &Control) -> Stoppable {
    let data = GramSchmidt::of_admissible_part(&lattice.matrix, control)?;
    let (mut order, mut seen): (Vec<usize>, [usize; 3]) = ((0..lattice.size()).collect(), [0; 3]);
    let turns: Vec<usize> = (0..lattice.size())
        .map(|i| {
            let count = &mut seen[if i < data.len() { (data.sign(i) + 1) as usize } else { 1 }];
            *count += 1;
            *count
        })
        .collect();
    order.sort_by_key(|&i| turns[i]);
    lattice.permute(&order);
    Ok(())
}

/// Adding multiples of a zero e to x changes its norm by any multiple of 2·x·e. This finds a primitive
/// vector of small non-zero norm that way.
fn beside_zeros(
    gram: &IntMatrix,
    find: &mut ZeroFinder,
    random: &mut Random,
    control: &Control,
) -> Stoppable<Option<Vec<Integer>>> {
    let (n, zeros) = (gram.rows(), find(gram, if gram.bits() > 200 { 1 } else { 24 })?);
    let Some(zero) = zeros.iter().min_by_key(|zero| content(&gram.combination(zero))) else {
        return Ok(None);
    };
    let basis = short_kernel_first(&gram.combination(zero), control)?;
    let (local, modulus) = (gram.in_basis(&basis), gram.pairing(zero, &basis[n - 1]) << 1u32);
    let candidates = (0..400).map(|_| [random.vector(n - 1, 2), vec![Integer::ONE]].concat());
    let with_norm = candidates.map(|x| (local.value(&x).centered(&modulus).abs(), x));
    let Some((_, chosen)) = with_norm.filter(|(norm, _)| !norm.is_zero()).min() else { return Ok(None) };
    let mut vector = basis.combination(&chosen);
    add_multiple(&mut vector, &-local.value(&chosen).nearest_quotient(&modulus), zero);
    Ok(Some(primitive(&vector)))
}
