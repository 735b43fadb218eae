//! Removal of hyperbolic planes, after Appendix B of Joux's paper.
//!
//! A vector u of norm a beside a plane (v, w) with product ±a spans the same lattice as three
//! orthogonal vectors of norms −a, a, a.

use crate::arith::prelude::*;
use crate::matrix::IntMatrix;
use crate::reduce::lattice::Lattice;

/// Removes each plane that is orthogonal to the rest, if a vector of its size is orthogonal to the rest too.
pub(crate) fn remove(lattice: &mut Lattice) {
    let (n, mut gram) = (lattice.size(), lattice.matrix.clone());
    let mut step = IntMatrix::identity(n);
    let only_partner = |gram: &IntMatrix, i: usize| {
        let mut partners = (0..n).filter(|&j| !gram[i][j].is_zero());
        partners.next().filter(|_| partners.next().is_none())
    };
    for v in 0..n {
        let Some(w) = only_partner(&gram, v).filter(|&w| w > v && only_partner(&gram, w) == Some(v)) else {
            continue;
        };
        let fits = |&u: &usize| only_partner(&gram, u) == Some(u) && gram[u][u].cmp_abs(&gram[v][w]).is_eq();
        let Some(u) = (0..n).find(fits) else { continue };
        let sign = i64::from(gram[u][u].signum() * gram[v][w].signum());
        let local = IntMatrix::from_small(&[[1, 1, 0], [1, 1, -sign], [1, 0, -sign]]);
        let indices = [u, v, w];
        let (rows, block) =
            (local.times(&step.select_rows(&indices)), gram.select_principal(&indices).in_basis(&local));
        for (place, &i) in indices.iter().enumerate() {
            step[i].clone_from_slice(&rows[place]);
            indices.iter().zip(&block[place]).for_each(|(&j, entry)| gram[i][j] = entry.clone());
        }
    }
    lattice.matrix = gram;
    lattice.record(0, &step);
}
