//! Joux's Algorithm 2, from "Indefiniteness makes lattice reduction easier".
//!
//! The vectors before position k are always admissible. Every step back lowers one of their minors by
//! the factor γ and leaves the earlier ones alone, with α·d standing in for the middle minor of a
//! plane. Minors are non-zero integers, so the run ends.

use super::binary::{Finding, Rules, Walked};
use super::float_rule::Rule;
use crate::arith::float::{from_float, ratio};
use crate::arith::prelude::*;
use crate::arith::{add_multiple, dot};
use crate::certify::lll::approximate;
use crate::control::{Control, Stoppable};
use crate::matrix::gram_schmidt::{Block, Role, is_below};
use crate::reduce::exact::{Change, Exact};
use crate::reduce::lattice::Lattice;

#[derive(Clone)]
pub(crate) struct Settings {
    pub gamma: Rational,
    pub cycle_steps: usize,
    pub sign_strategy: bool,
}

impl Settings {
    /// Still enough for Theorem 11, and the transform stays small.
    pub fn without_cycle_steps(&self) -> Self {
        Self { cycle_steps: 0, ..self.clone() }
    }
}

/// Leaves the radical last, and returns the rank.
pub(crate) fn reduce(lattice: &mut Lattice, settings: &Settings, control: &Control) -> Stoppable<usize> {
    let gamma = approximate(&settings.gamma);
    let rule = Rule { gamma, cycle_steps: Some(settings.cycle_steps), sign_strategy: settings.sign_strategy };
    rule.prepare(lattice, control)?;
    Exact::run(lattice, lattice.size(), |state| Joux { state, settings, gamma }.run(control))
}

struct Joux<'a> {
    state: &'a mut Exact,
    settings: &'a Settings,
    gamma: f64,
}

enum Next {
    Vector,
    Plane,
    /// All that remains is the radical.
    Nothing,
}

impl Joux<'_> {
    fn run(&mut self, control: &Control) -> Stoppable<usize> {
        let (mut k, mut visits, n) = (0, 0u64, self.state.size());
        while k < n {
            visits += 1;
            if visits % 64 == 0 || self.state.data.minors[k].bits() > 4096 {
                control.report("indefinite reduction", self.state.data.len() as f64 / n as f64)?;
            }
            let next = match self.bring_next(k) {
                Next::Nothing => break,
                Next::Plane => self.place_plane(k),
                Next::Vector => self.place_vector(k),
            };
            if self.state.settle(k) {
                self.reduce_later_vectors(k.min(next));
            }
            k = next;
        }
        Ok(k)
    }

    /// Vectors that wait would otherwise grow with the transform of those before them.
    fn reduce_later_vectors(&mut self, k: usize) {
        let state = &mut *self.state;
        let known =
            state.data.len().saturating_sub(usize::from(state.data.minors[state.data.len()].is_zero()));
        state.data.truncate(known);
        (k + 1..known).for_each(|i| state.size_reduce(i, 0..i - 1));
        (known..state.size()).for_each(|i| state.reduce_outsider(i, known));
    }

    /// Moves to position k the first vector that is not a G-zero, or else a pair of G-zeros that is a plane.
    fn bring_next(&mut self, k: usize) -> Next {
        let (n, state) = (self.state.size(), &mut *self.state);
        state.reach(k);
        if state.data.roles[k] == Role::PlaneStart {
            return Next::Plane;
        }
        if !state.is_adherent(k) {
            return Next::Vector;
        }
        state.data.truncate(k);
        let mut pair = None;
        for i in k..n {
            state.reduce_outsider(i, k);
            if !state.is_null_against(i, k) {
                state.move_up(i, k);
                state.reach(k);
                return Next::Vector;
            }
            if i > k && !state.gram[i - 1][i].is_zero() {
                pair = Some((i - 1, i));
                break;
            }
        }
        let mut pairs = (k..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
        let Some((i, j)) = pair.or_else(|| pairs.find(|&(i, j)| !state.gram[i][j].is_zero())) else {
            return Next::Nothing;
        };
        state.move_up(i, k);
        state.move_up(j, k + 1);
        state.data.push_plane(&state.gram[k][k + 1]);
        Next::Plane
    }

    /// Whether |Bₖ| < γ·|Bₖ₋₁|, where a plane counts as |α|.
    fn is_out_of_order(&self, k: usize) -> bool {
        let minors = &self.state.data.minors;
        is_below(&(&minors[k + 1] * &minors[k - 1]), &self.settings.gamma, &(&minors[k]).square())
    }

    /// Each `place` function returns the next position.
    fn place_plane(&mut self, k: usize) -> usize {
        if k == 0 || !self.is_out_of_order(k) {
            return k + 2;
        }
        let start = self.state.start_of(k - 1);
        self.state.move_up(k, start);
        self.state.move_up(k + 1, start + 1);
        start
    }

    fn place_vector(&mut self, k: usize) -> usize {
        if self.state.is_adherent(k) {
            return self.place_adherent(k);
        }
        if k == 0 {
            return 1;
        }
        if self.state.data.roles[k - 1] == Role::PlaneEnd {
            return self.place_after_plane(k);
        }
        if self.state.data.sign(k - 1) != self.state.data.sign(k) {
            return self.place_in_indefinite_block(k);
        }
        self.state.size_reduce(k, 0..k);
        let block = self.state.data.block(k);
        if !is_below(&block.c, &self.settings.gamma, &block.a) {
            return k + 1;
        }
        self.state.swap_pair(k, block);
        k - 1
    }

    /// An adherent vector that is no G-zero divides the last vector or plane that it leans on.
    fn place_adherent(&mut self, k: usize) -> usize {
        let state = &mut *self.state;
        state.size_reduce(k, 0..k);
        let Some(j) = state.data.lambda[k].iter().rposition(|x| !x.is_zero()) else { return k };
        if state.data.roles[j] != Role::Single {
            let start = state.start_of(j);
            return self.break_plane(k, start);
        }
        state.move_up(k, j + 1);
        state.reach(j + 1);
        // The two projections are parallel, in the ratio a : b, so one step finds their common divisor.
        let Block { a, b, .. } = state.data.block(j + 1);
        let (gcd, x, y) = a.bezout(&b);
        let change = [[x, y], [-(&b).div_exact(&gcd), (&a).div_exact(&gcd)]];
        let divided = Block { a: gcd.square().div_exact(&a), b: Integer::ZERO, c: Integer::ZERO };
        state.transform_pair(j + 1, &change, divided);
        j
    }

    fn place_after_plane(&mut self, k: usize) -> usize {
        self.state.size_reduce(k, 0..k);
        if self.state.gram[k][k - 2..k].iter().any(|product| !product.is_zero()) {
            return self.break_plane(k, k - 2);
        }
        if !self.is_out_of_order(k) {
            return k + 1;
        }
        self.state.move_up(k, k - 2);
        k - 2
    }

    /// Puts vector k before a plane that it meets with a product 0 < |β| ≤ |α|/2, and cuts its norm to |β|.
    fn break_plane(&mut self, k: usize, start: usize) -> usize {
        let state = &mut *self.state;
        if state.gram[k][start].is_zero() {
            state.move_up(start + 1, start);
        }
        state.move_up(k, start);
        state.reach(start);
        let step = (&state.gram[start][start + 1] * &state.data.minors[start]) << 1u32;
        let factor = -state.data.minors[start + 1].nearest_quotient(&step);
        state.data.truncate(start);
        state.add_to_vector(start, &[(factor, start + 1)]);
        start
    }

    /// The sign that the block's first coefficient needs, to differ from the last single vector before it.
    fn wanted_sign(&self, k: usize) -> i32 {
        let data = &self.state.data;
        let before = (0..k - 1).rev().map(|i| data.sign(i)).find(|&sign| sign != 0).unwrap_or(0);
        if self.settings.sign_strategy { -before * data.minors[k - 1].signum() } else { 0 }
    }

    fn place_in_indefinite_block(&mut self, k: usize) -> usize {
        let finding = self.search_in_floats(k).unwrap_or_else(|| self.search_exactly(k));
        match finding {
            Finding::Shorter(found) => self.state.transform_pair(k, &found.change, found.form),
            Finding::Isotropic(found) => {
                if let Some(next) = self.use_isotropic(k, found) {
                    return next;
                }
                self.state.size_reduce(k, 0..k - 1);
                return k + 1;
            }
            Finding::Nothing => {
                self.state.size_reduce(k, 0..k - 1);
                return k + 1;
            }
        }
        k - 1
    }

    /// Both searches first apply the clean-up. `None` leaves the decision to exact arithmetic.
    fn search_in_floats(&mut self, k: usize) -> Option<Finding<Integer>> {
        let data = &self.state.data;
        let (a, sign) = (&data.minors[k], f64::from(data.minors[k].signum()));
        let (b, discriminant) = (
            ratio(&data.lambda[k][k - 1], a),
            -ratio(&data.minors[k + 1], a) * ratio(&data.minors[k - 1], a),
        );
        let overdue_by = self.gamma * self.gamma / discriminant;
        if !(1e-9..1e9).contains(&discriminant) || (overdue_by - 1.0).abs() < 1e-9 {
            return None;
        }
        // Cleaning up first, and deriving c afresh, avoids a cancellation.
        let root = discriminant.sqrt();
        let t = Walked::new(Block { a: sign, b: sign * b, c: 0.0 }).clean_up(&root)?;
        let form = Block { a: sign, b: sign * (b + t), c: sign * ((b + t).powi(2) - discriminant) };
        let (cycle_steps, wanted) = (self.settings.cycle_steps, self.wanted_sign(k));
        let rules = Rules { gamma: &self.gamma, cycle_steps, wanted, is_overdue: overdue_by > 1.0 };
        let finding = Walked::new(form).search(&root, &rules)?;
        self.state.add_multiple(k, from_float(t, 0), k - 1);
        match finding {
            Finding::Nothing if !rules.is_overdue => Some(Finding::Nothing),
            Finding::Shorter(found) => {
                let (old, change) =
                    (self.state.data.block(k), found.change.map(|row| row.map(|x| from_float(x, 0))));
                let form = changed(&old, &change);
                let is_shorter = !form.a.is_zero() && is_below(&form.a, &self.settings.gamma, &old.a);
                is_shorter.then_some(Finding::Shorter(Walked { form, change }))
            }
            _ => None,
        }
    }

    fn search_exactly(&mut self, k: usize) -> Finding<Integer> {
        let (data, gamma) = (&self.state.data, &self.settings.gamma);
        let discriminant = -(&data.minors[k + 1] * &data.minors[k - 1]);
        let is_overdue = is_below(&discriminant, &gamma.square(), &(&data.minors[k]).square());
        let rules =
            Rules { gamma, cycle_steps: self.settings.cycle_steps, wanted: self.wanted_sign(k), is_overdue };
        let (root, mut walked) = (discriminant.floor_sqrt(), Walked::new(data.block(k)));
        self.state.add_multiple(k, walked.clean_up(&root).unwrap_or_default(), k - 1);
        Walked::new(walked.form).search(&root, &rules).unwrap_or(Finding::Nothing)
    }

    /// The block has a square discriminant, and `found` has an isotropic second vector.
    fn use_isotropic(&mut self, k: usize, mut found: Walked<Integer>) -> Option<usize> {
        found.slide_to_shortest();
        if !self.is_g_zero(k, &found.change[1]) {
            found.turn();
        } else if !found.form.a.is_zero()
            && !is_below(&found.form.a, &self.settings.gamma, &self.state.data.minors[k])
        {
            return None;
        }
        // A first coefficient of zero is an adherent vector or a plane, and the next visit finds which.
        self.state.transform_pair(k, &found.change, found.form);
        Some(k - 1)
    }

    /// Whether this combination of vectors k − 1 and k projects onto a lattice vector before them.
    fn is_g_zero(&self, k: usize, [x, y]: &[Integer; 2]) -> bool {
        let data = &self.state.data;
        let mut row: Vec<Integer> =
            (0..k - 1).map(|j| (x * &data.lambda[k - 1][j]).add_mul(y, &data.lambda[k][j])).collect();
        (0..k - 1).rev().all(|j| {
            let (factor, remainder) = (&row[j]).div_rem(&data.minors[j + 1]);
            add_multiple(&mut row[..j], &-factor, &data.lambda[j]);
            remainder.is_zero()
        })
    }
}

fn changed(Block { a, b, c }: &Block<Integer>, change: &Change) -> Block<Integer> {
    let image = |[x, y]: &[Integer; 2]| [(x * a).add_mul(y, b), (x * b).add_mul(y, c)];
    let first = image(&change[0]);
    Block { a: dot(&first, &change[0]), b: dot(&first, &change[1]), c: dot(&image(&change[1]), &change[1]) }
}
