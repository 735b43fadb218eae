//! Estimates of the Gram–Schmidt norms, for display.

use super::IntMatrix;
use super::cholesky::cholesky;
use super::gram_schmidt::GramSchmidt;
use crate::arith::float::log2;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};

/// For each vector, log₂|B| unless B is zero, and the sign of B. A plane has |α| and the sign 0.
pub(crate) type Profile = Vec<(Option<f64>, i32)>;

/// From two Cholesky factors that agree. `None` if no moderate precision gives that.
pub(crate) fn of_positive_form(gram: &IntMatrix, control: &Control) -> Stoppable<Option<Profile>> {
    let (n, mut previous) = (gram.rows(), Vec::<f64>::new());
    for precision in [1, 2, 4]
        .map(|factor| factor * (gram.bits() as i64 + 64 + n as i64 / 4))
        .into_iter()
        .filter(|_| n > 32)
    {
        let unit = gram.bits() as i64 / 2 - precision;
        let Some(lower) = cholesky(gram, unit, |_| Integer::ZERO, control)? else { continue };
        let norms: Vec<f64> = (0..n).map(|i| 2.0 * (log2(&lower[i][i]) + unit as f64)).collect();
        if !previous.is_empty() && norms.iter().zip(&previous).all(|(a, b)| (a - b).abs() < 1e-3) {
            return Ok(Some(norms.into_iter().map(|norm| (Some(norm), 1)).collect()));
        }
        previous = norms;
    }
    Ok(None)
}

/// An isotropic vector outside a plane is passed over, and later ones are projected off the others.
pub(crate) fn of_form(gram: &IntMatrix, control: &Control) -> Stoppable<Profile> {
    let (n, mut data) = (gram.rows(), GramSchmidt::new());
    let (mut profile, mut kept) = (Profile::new(), Vec::<usize>::new());
    while profile.len() < n {
        control.check()?;
        let (i, k) = (profile.len(), kept.len());
        let is_clear = |v: usize| kept.iter().chain([&v]).all(|&j| gram[v][j].is_zero());
        if i + 1 < n && is_clear(i) && is_clear(i + 1) && !gram[i][i + 1].is_zero() {
            data.push_plane(&gram[i][i + 1]);
            kept.extend([i, i + 1]);
            profile.extend([(Some(log2(&gram[i][i + 1])), 0); 2]);
            continue;
        }
        data.push(&kept.iter().map(|&j| gram[i][j].clone()).collect::<Vec<_>>(), &gram[i][i]);
        if data.minors[k + 1].is_zero() {
            data.truncate(k);
            profile.push((None, 0));
        } else {
            kept.push(i);
            profile.push((Some(log2(&data.minors[k + 1]) - log2(&data.minors[k])), data.sign(k)));
        }
    }
    Ok(profile)
}
