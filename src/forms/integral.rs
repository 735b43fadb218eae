//! The standard shape of an indefinite unimodular form over Z.

use super::Solver;
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::control::Stoppable;
use crate::matrix::IntMatrix;
use crate::reduce::indefinite::auto::Auto;
use crate::reduce::indefinite::joux::Settings;
use crate::reduce::indefinite::unimodular::split_e8;
use crate::reduce::lattice::Lattice;

impl Solver {
    /// An odd form gets 1s, then −1s, on the diagonal. An even one gets copies of ±E8, then planes.
    pub fn standard_shape(&mut self, gram: &IntMatrix) -> Stoppable<Lattice> {
        let (n, control) = (gram.rows(), self.control.clone());
        let settings =
            Settings { gamma: Rational::from_unsigneds(99u32, 100), cycle_steps: 0, sign_strategy: true };
        let mut find = |form: &IntMatrix, _: usize| Ok(self.zero_of_regular(form)?.into_iter().collect());
        let mut auto =
            Auto { settings: &settings, find: &mut find, random: Random::new(0), control: &control };
        let mut lattice = Lattice::of_gram(gram.clone());
        let units = auto.split_units(&mut lattice)?;
        if !gram.is_even_form() {
            let mut order: Vec<usize> = (0..n).collect();
            order.sort_by_key(|&i| lattice.matrix[i][i] < 0);
            lattice.permute(&order);
            return Ok(lattice);
        }
        // The last plane and the definite remainder come first, and give up one E8 after another.
        lattice.permute(&(units - 2..n).chain(0..units - 2).collect::<Vec<_>>());
        let (end, sign) = (n + 2 - units, lattice.matrix[2.min(n - 1)][2.min(n - 1)].signum());
        for start in (0..end - 2).step_by(8) {
            control.report("splitting off E8", start as f64 / end as f64)?;
            let step = split_e8(&lattice.matrix.principal(start..end), sign, auto.find, &control)?;
            lattice.apply(start, &step.unwrap_or_default());
        }
        let mut last = Lattice::of_gram(lattice.matrix.principal(end - 2..end));
        auto.split_units(&mut last)?;
        lattice.apply(end - 2, &last.into_parts().1);
        Ok(lattice)
    }
}
