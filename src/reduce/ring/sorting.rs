//! Napias's process of section 3: reduce, sort by norm, and repeat.

use super::Module;
use crate::arith::order::EuclideanRing;
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::control::{Control, Stoppable};
use crate::reduce::lattice::Shape;

fn norms(module: &Module, rank: usize) -> Vec<Integer> {
    let d = module.order.degree;
    let norm = |i: usize| match module.shape {
        Shape::Basis => module.matrix[i].chunks(d).map(|x| module.order.norm(x)).sum(),
        Shape::Gram => module.matrix[i][i * d].clone(),
    };
    (0..rank).map(norm).collect()
}

/// Starts from a reduced module, and leaves the reduced one with the least sum of norms. Returns the sorted
/// norms at the start and after each round, and ends early when they are all equal.
pub(crate) fn repeat(
    best: &mut Module,
    rank: usize,
    rounds: usize,
    delta: &Rational,
    random: &mut Random,
    control: &Control,
) -> Stoppable<Vec<Vec<Integer>>> {
    let (mut current, mut history) = (best.clone(), Vec::<Vec<Integer>>::new());
    for round in 0..=rounds {
        control.report("sorting and reducing", round as f64 / rounds as f64)?;
        let diagonal = norms(&current, rank);
        if diagonal.iter().sum::<Integer>() < norms(best, rank).into_iter().sum::<Integer>() {
            *best = current.clone();
        }
        // The paper leaves ties open. Breaking them at random keeps the process out of short cycles.
        let mut order: Vec<usize> = (0..current.matrix.rows()).collect();
        order[..rank].sort_by_cached_key(|&i| (diagonal[i].clone(), random.below(usize::MAX)));
        history.push(order[..rank].iter().map(|&i| diagonal[i].clone()).collect());
        if round == rounds || history[round].first() == history[round].last() {
            break;
        }
        current.apply(&current.order.identity(order.len()).select_rows(&order));
        current.reduce(delta, false, &control.silent())?;
    }
    Ok(history)
}
