//! Indefinite binary forms ax² + 2bxy + cy², with D = b² − ac > 0: Joux's clean-up and the walk along
//! the cycle of reduced forms (his Algorithms 3 to 5).
//!
//! The walk is written once for floats and integers. Floats decline wherever a tie is near.

use crate::arith::float::nearest;
use crate::arith::prelude::*;
use crate::matrix::gram_schmidt::{Block, is_below};

pub(super) trait Coefficient: Clone + From<i8> {
    type Fraction;
    /// `self + x·y`.
    fn plus_product(&self, x: &Self, y: &Self) -> Self;
    fn negated(&self) -> Self;
    fn sign_of(&self) -> i32;
    fn is_at_most(&self, other: &Self) -> bool;
    /// Whether |self| < fraction·|other|.
    fn is_short(&self, fraction: &Self::Fraction, other: &Self) -> bool;
    /// The t that puts b + t·a in (√D − |a|, √D], or nearest to zero if |a| > 2√D.
    fn shift(a: &Self, b: &Self, root: &Self) -> Option<Self>;
    fn is_reliable(&self) -> bool;
}

impl Coefficient for Integer {
    type Fraction = Rational;

    fn plus_product(&self, x: &Self, y: &Self) -> Self {
        self.add_mul(x, y)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn sign_of(&self) -> i32 {
        self.signum()
    }

    fn is_at_most(&self, other: &Self) -> bool {
        self.cmp_abs(other).is_le()
    }

    fn is_short(&self, fraction: &Rational, other: &Self) -> bool {
        is_below(self, fraction, other)
    }

    fn shift(a: &Self, b: &Self, root: &Self) -> Option<Self> {
        let is_long = (a.abs() >> 1u32) > *root;
        // (a, 0, −a) is the reduced form of its class, rather than (a, ±a, 0).
        if is_long || a.cmp_abs(root).is_eq() && b.divisible_by(a) {
            return Some(-b.nearest_quotient(a));
        }
        let steps = (root - b).div_round(a.abs(), RoundingMode::Floor).0;
        Some(if *a < 0 { -steps } else { steps })
    }

    fn is_reliable(&self) -> bool {
        true
    }
}

impl Coefficient for f64 {
    type Fraction = f64;

    fn plus_product(&self, x: &f64, y: &f64) -> f64 {
        self + x * y
    }

    fn negated(&self) -> f64 {
        -self
    }

    fn sign_of(&self) -> i32 {
        i32::from(*self > 0.0) - i32::from(*self < 0.0)
    }

    fn is_at_most(&self, other: &f64) -> bool {
        self.abs() <= other.abs()
    }

    fn is_short(&self, fraction: &f64, other: &f64) -> bool {
        self.abs() < fraction * other.abs()
    }

    fn shift(a: &f64, b: &f64, root: &f64) -> Option<f64> {
        let is_long = a.abs() > 2.0 * root;
        let quotient = if is_long { 0.5 - b / a.abs() } else { (root - b) / a.abs() };
        let steps = nearest(quotient - 0.5);
        ((quotient - steps - 0.5).abs() < 0.4999 && steps.is_reliable()).then(|| steps * a.signum())
    }

    /// A form's error grows with the square of the change of basis.
    fn is_reliable(&self) -> bool {
        self.abs() < 1e5
    }
}

pub(super) struct Rules<'a, T: Coefficient> {
    pub gamma: &'a T::Fraction,
    pub cycle_steps: usize,
    /// The sign that the sign strategy wants of a, or zero.
    pub wanted: i32,
    /// Whether γ²a² > D. Theorem 11 then needs a shorter a, whatever its sign and the step limit.
    pub is_overdue: bool,
}

/// A form with the change of basis that led to it.
#[derive(Clone)]
pub(super) struct Walked<T> {
    pub form: Block<T>,
    pub change: [[T; 2]; 2],
}

pub(super) enum Finding<T> {
    Nothing,
    Shorter(Walked<T>),
    /// With c = 0.
    Isotropic(Walked<T>),
}

impl<T: Coefficient> Walked<T> {
    pub fn new(form: Block<T>) -> Self {
        Self { form, change: [[1.into(), 0.into()], [0.into(), 1.into()]] }
    }

    /// Adds t times the first vector to the second.
    pub fn shear(&mut self, t: &T) {
        let Block { a, b, c } = &mut self.form;
        let moved = b.plus_product(t, a);
        *c = c.plus_product(t, b).plus_product(t, &moved);
        *b = moved;
        let [first, second] = &mut self.change;
        *second = [0, 1].map(|j| second[j].plus_product(t, &first[j]));
    }

    /// (v, w) becomes (w, −v).
    pub fn turn(&mut self) {
        let Block { a, b, c } = &mut self.form;
        std::mem::swap(a, c);
        *b = b.negated();
        self.change.swap(0, 1);
        self.change[1] = self.change[1].each_ref().map(T::negated);
    }

    /// `root` is √D, rounded down for integers.
    pub fn clean_up(&mut self, root: &T) -> Option<T> {
        let t = T::shift(&self.form.a, &self.form.b, root)?;
        self.shear(&t);
        self.change[1].iter().all(T::is_reliable).then_some(t)
    }

    fn step(&mut self, root: &T) -> Option<()> {
        self.turn();
        self.clean_up(root).map(drop)
    }

    /// Of a cleaned-up form: |a| < √D + b.
    fn is_reduced(&self, root: &T) -> bool {
        self.form.b.sign_of() >= 0 && self.form.a.is_at_most(&root.plus_product(&1.into(), &self.form.b))
    }

    /// Looks for a first coefficient shorter by γ, from a cleaned-up form. `None` if floats cannot tell.
    pub fn search(mut self, root: &T, rules: &Rules<T>) -> Option<Finding<T>> {
        let start = self.form.a.clone();
        let is_shorter = |a: &T| a.is_short(rules.gamma, &start);
        let has_sign = |a: &T| a.sign_of() * rules.wanted >= 0;
        let mut cycle_steps = rules.cycle_steps;
        // Until it is reduced, |a| falls by a constant factor every two steps.
        while !self.is_reduced(root) && self.form.c.sign_of() != 0 {
            cycle_steps = 0;
            self.step(root)?;
            let Block { a, c, .. } = &self.form;
            let is_halved = a.plus_product(&1.into(), a).is_at_most(&start);
            if !(self.is_reduced(root) || is_halved && has_sign(a)) {
                continue;
            }
            if !has_sign(a) && c.sign_of() != 0 && is_shorter(c) && c.is_at_most(root) {
                self.step(root)?;
            }
            if is_shorter(&self.form.a) {
                return Some(Finding::Shorter(self));
            }
        }
        // Of two neighbours in the cycle one has a² ≤ D, so two steps settle an overdue form.
        let mut of_wrong_sign = None;
        for taken in 0.. {
            if self.form.c.sign_of() == 0 {
                return Some(Finding::Isotropic(self));
            }
            if taken >= cycle_steps.max(if rules.is_overdue { 2 } else { 0 }) {
                break;
            }
            self.step(root)?;
            if is_shorter(&self.form.a) {
                if has_sign(&self.form.a) {
                    return Some(Finding::Shorter(self));
                }
                of_wrong_sign = of_wrong_sign.or_else(|| rules.is_overdue.then(|| self.clone()));
            }
            if self.form.b.sign_of() == 0 && taken >= 1 {
                break;
            }
        }
        Some(of_wrong_sign.map_or(Finding::Nothing, Finding::Shorter))
    }
}

impl Walked<Integer> {
    /// For c = 0: adds t times the second vector to the first, which changes a by 2tb.
    pub fn slide(&mut self, t: &Integer) {
        self.form.a.add_mul_assign(t << 1u32, &self.form.b);
        let [first, second] = &mut self.change;
        *first = [0, 1].map(|j| first[j].plus_product(t, &second[j]));
    }

    /// For c = 0: makes |a| ≤ |b|.
    pub fn slide_to_shortest(&mut self) {
        self.slide(&-self.form.a.nearest_quotient(&(&self.form.b << 1u32)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn walk(a: i64, b: i64, c: i64) -> (Walked<Integer>, Integer) {
        let form = Block { a: Integer::from(a), b: Integer::from(b), c: Integer::from(c) };
        let root = ((&form.b).square() - &form.a * &form.c).floor_sqrt();
        (Walked::new(form), root)
    }

    #[test]
    fn the_form_of_remark_5_is_reduced_in_few_steps() {
        let (mut walked, root) = walk(5133516356526721720, -5133515988396719824, 5133515620266744327);
        walked.clean_up(&root);
        let steps = (0..40).position(|_| walked.step(&root).is_some() && walked.is_reduced(&root));
        assert!(steps.is_some());
    }

    #[test]
    fn a_cycle_of_length_two_has_nothing_shorter() {
        let (mut walked, root) = walk(1, 3, -6);
        let (start, gamma) = (walked.form.clone(), Rational::from_unsigneds(99u32, 100));
        let rules = Rules { gamma: &gamma, cycle_steps: 10, wanted: -1, is_overdue: false };
        assert!(matches!(walked.clone().search(&root, &rules), Some(Finding::Nothing)));
        walked.step(&root);
        assert_eq!(walked.form, walk(-6, 3, 1).0.form);
        walked.step(&root);
        assert_eq!(walked.form, start);
    }

    #[test]
    fn an_overdue_form_is_shortened_with_no_cycle_steps_and_against_the_sign() {
        let (walked, root) = walk(3, 1, -2);
        let gamma = Rational::from_unsigneds(99u32, 100);
        let rules = Rules { gamma: &gamma, cycle_steps: 0, wanted: 1, is_overdue: true };
        assert!(matches!(walked.search(&root, &rules), Some(Finding::Shorter(found)) if found.form.a == -2));
    }
}
