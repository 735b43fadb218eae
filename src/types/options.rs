//! Options of all calls.

use crate::arith::fraction_parts;
use crate::arith::prelude::*;
use crate::certify::segments::Segments;
use crate::control::{Control, ProgressCallback};
use crate::error::{Result, invalid};
use crate::{Cancellation, Matrix, Number, Progress};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A reduction algorithm. The manual's page on algorithms states what each guarantees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Any input. Definite: (δ, 0.51)-LLL-reduced. Indefinite: meets Joux's Theorem 11.
    #[default]
    Auto,
    /// Definite input; (δ, 1/2)-LLL-reduced, in exact arithmetic.
    Lll,
    /// Definite input; Koy and Schnorr's Definition 2.
    Segment,
    /// Definite input; their section 4.
    StrongSegment,
    /// Definite input; their Definition 3.
    IteratedSegment,
    /// Definite input; their section 6.
    StrongIteratedSegment,
    /// Any symmetric matrix; Joux's Algorithm 2.
    Joux,
    /// Any symmetric matrix; Lovász's condition on absolute values, or a stop at an isotropic vector.
    Simon,
    /// A non-degenerate form; reduced with no isotropic Gram–Schmidt vector.
    IvanyosSzanto,
    /// Any symmetric matrix; Hermite's reduction, with all entries small.
    Majorant,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &'static [Self] = &[
        Self::Auto,
        Self::Lll,
        Self::Segment,
        Self::StrongSegment,
        Self::IteratedSegment,
        Self::StrongIteratedSegment,
        Self::Joux,
        Self::Simon,
        Self::IvanyosSzanto,
        Self::Majorant,
    ];

    /// As on the command line.
    pub fn name(self) -> &'static str {
        let names = [
            "auto",
            "lll",
            "segment",
            "strong-segment",
            "iterated-segment",
            "strong-iterated-segment",
            "joux",
            "simon",
            "ivanyos-szanto",
            "majorant",
        ];
        names[self as usize]
    }

    /// Koy and Schnorr's conditions for these segment sizes, if this is one of their algorithms.
    pub(crate) fn segments(self, sizes: Vec<usize>) -> Option<Segments> {
        let is_iterated = matches!(self, Self::IteratedSegment | Self::StrongIteratedSegment);
        let is_strong = matches!(self, Self::StrongSegment | Self::StrongIteratedSegment);
        (is_iterated || is_strong || self == Self::Segment).then_some(Segments {
            sizes,
            is_iterated,
            is_strong,
        })
    }
}

/// Options for any call, set by chaining. A call ignores those that belong to other jobs.
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) delta: Rational,
    pub(crate) with_transform: bool,
    pub(crate) cycle_steps: usize,
    pub(crate) sign_strategy: bool,
    pub(crate) removes_planes: bool,
    pub(crate) segment_size: Option<usize>,
    pub(crate) levels: Vec<usize>,
    pub(crate) sort_rounds: usize,
    pub(crate) factors: Vec<Number>,
    pub(crate) seed: u64,
    threads: usize,
    time_limit: Option<Duration>,
    cancellation: Option<Cancellation>,
    progress: Option<ProgressCallback>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            delta: Rational::const_from_unsigneds(99, 100),
            with_transform: true,
            cycle_steps: 10,
            sign_strategy: true,
            removes_planes: false,
            segment_size: None,
            levels: Vec::new(),
            sort_rounds: 0,
            factors: Vec::new(),
            seed: 0,
            threads: 0,
            time_limit: None,
            cancellation: None,
            progress: None,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The reduction algorithm; [`Algorithm::Auto`] by default.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Lovász's δ, Joux's γ or Napias's C₂: above 1/4 and at most 1; 99/100 by default.
    pub fn delta(self, delta: Number) -> Self {
        Self { delta: delta.0, ..self }
    }

    /// Whether a reduction returns its transform, as it does by default. Leaving it out saves time.
    pub fn transform(self, with_transform: bool) -> Self {
        Self { with_transform, ..self }
    }

    /// Joux's M: how far to walk along a cycle of reduced binary forms; 10 by default.
    pub fn cycle_steps(self, cycle_steps: usize) -> Self {
        Self { cycle_steps, ..self }
    }

    /// Whether Joux's algorithm favours alternating signs, as it does by default.
    pub fn sign_strategy(self, sign_strategy: bool) -> Self {
        Self { sign_strategy, ..self }
    }

    /// Whether to diagonalise hyperbolic planes where Joux's Appendix B allows it; off by default.
    pub fn remove_planes(self, removes_planes: bool) -> Self {
        Self { removes_planes, ..self }
    }

    /// Koy and Schnorr's k; about the square root of the dimension by default.
    pub fn segment_size(self, size: usize) -> Self {
        Self { segment_size: Some(size), ..self }
    }

    /// Koy and Schnorr's k₁, k₂, …: vectors in a segment, segments in one of the next level, and so on.
    pub fn levels(self, levels: impl IntoIterator<Item = usize>) -> Self {
        Self { levels: levels.into_iter().collect(), ..self }
    }

    /// Over a ring, how often at most to sort by norm and reduce again; 0 by default.
    pub fn sort_rounds(self, sort_rounds: usize) -> Self {
        Self { sort_rounds, ..self }
    }

    /// Known divisors of a determinant, which spare their factoring. They need not be prime.
    pub fn factors(self, factors: impl IntoIterator<Item = Number>) -> Self {
        Self { factors: factors.into_iter().collect(), ..self }
    }

    /// The seed of all random choices; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of threads; 0, the default, means one for each core. Results do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// How long each call may take.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// A handle that stops the call.
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation: Some(cancellation), ..self }
    }

    /// Called often during long runs, from any thread.
    pub fn progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// Runs a job on `input`, with threads unless it is too small to gain from them.
    pub(crate) fn run<T: Send>(&self, input: &Matrix, job: impl FnOnce(&Control) -> T + Send) -> T {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let control =
            Control { deadline, cancellation: self.cancellation.clone(), progress: self.progress.clone() };
        let is_small = input.numerators.entries().len() <= 400 && input.bits() <= 32;
        crate::parallel::with_threads(if is_small { 1 } else { self.threads }, || job(&control))
    }

    pub(crate) fn known_factors(&self) -> Result<Vec<Integer>> {
        match self.factors.iter().find(|factor| !factor.is_integer() || factor.0 <= 1u32) {
            Some(factor) => {
                invalid(format!("a known factor must be an integer above 1, and {factor} is not"))
            }
            None => Ok(self.factors.iter().map(|factor| fraction_parts(&factor.0).0).collect()),
        }
    }
}
