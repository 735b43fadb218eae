//! The default for indefinite forms: the radical, a majorant, unit planes along an isotropic flag, and
//! Joux's algorithm on what is left. The last pass covers the whole form, so Theorem 11 holds.

use super::joux::{self, Settings};
use super::leading::{self, WINDOW};
use super::sublattice::split_radical;
use super::{ZeroFinder, flag, majorant, unimodular};
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::control::{Control, Stoppable};
use crate::matrix::gram_schmidt::GramSchmidt;
use crate::reduce::definite::Engine;
use crate::reduce::lattice::Lattice;

pub(crate) struct Auto<'a, 'b> {
    pub settings: &'a Settings,
    pub find: &'a mut ZeroFinder<'b>,
    pub random: Random,
    pub control: &'a Control,
}

impl Auto<'_, '_> {
    /// Leaves the radical last, and returns the rank.
    pub fn reduce(&mut self, lattice: &mut Lattice) -> Stoppable<usize> {
        let rank = split_radical(lattice, self.control)?;
        let mut core = Lattice::of_gram(lattice.leading_gram(rank).primitive());
        let outcome = self.reduce_core(&mut core);
        lattice.apply(0, &core.into_parts().1);
        outcome.map(|()| rank)
    }

    fn reduce_core(&mut self, lattice: &mut Lattice) -> Stoppable {
        let input = lattice.matrix.clone();
        let units = self.split_units(lattice)?;
        if units == 0 {
            leading::shorten_first(lattice, self.settings, self.find, &mut self.random, self.control)?;
            return leading::challenge(lattice, &input, self.settings, self.control);
        }
        joux::reduce(lattice, &self.settings.without_cycle_steps(), self.control).map(drop)
    }

    /// For a non-degenerate form. Returns the number of leading vectors that lie in unit planes or have norm
    /// ±1, and leaves the remainder reduced.
    pub fn split_units(&mut self, lattice: &mut Lattice) -> Stoppable<usize> {
        lattice.apply(0, &majorant::transform(&lattice.matrix, self.control)?);
        let (n, units) = (lattice.size(), flag::split_units(lattice, self.find, self.control)?);
        if units == 0 {
            return Ok(0);
        }
        let remainder = lattice.matrix.principal(units..n);
        let sign = Integer::from(if units < n && remainder[0][0] < 0 { -1 } else { 1 });
        let (mut definite, control) = (Lattice::of_gram(remainder.scaled(&sign)), self.control.silent());
        if Engine::lll(&self.settings.gamma, &control).reduce(&mut definite)?.is_none() {
            let mut rest = Lattice::of_gram(remainder);
            let settings =
                if n - units <= WINDOW { self.settings.clone() } else { self.settings.without_cycle_steps() };
            joux::reduce(&mut rest, &settings, self.control)?;
            lattice.apply(units, &rest.into_parts().1);
            return Ok(units);
        }
        let (gram, transform) = definite.into_parts();
        lattice.apply(units, &transform);
        let is_unimodular = GramSchmidt::of_admissible_part(&gram, self.control)?.minors[n - units] == 1;
        if !is_unimodular || units == n || lattice.matrix.is_even_form() {
            return Ok(units);
        }
        unimodular::diagonalize_odd(lattice, units, &mut self.random, self.control)?;
        Ok(n)
    }
}
