//! Time limits, cancellation and progress for long runs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// A handle that stops a running call from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every call that holds a clone of this handle to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where a running call is. Stages and estimates are for display, and may change between releases.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: &'static str,
    /// The estimated share of the stage that is done, from 0 to 1.
    pub fraction: f64,
}

pub(crate) type ProgressCallback = Arc<dyn Fn(Progress) + Send + Sync>;

/// Why an engine gave up. What it leaves behind is always valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    TimeLimit,
    Cancelled,
    /// A composite, in decimal, that was needed in factors.
    Unfactored(String),
}

pub(crate) type Stoppable<T = ()> = Result<T, Stop>;

#[derive(Clone, Default)]
pub(crate) struct Control {
    pub deadline: Option<Instant>,
    pub cancellation: Option<Cancellation>,
    pub progress: Option<ProgressCallback>,
}

impl Control {
    pub fn check(&self) -> Stoppable {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            return Err(Stop::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::TimeLimit);
        }
        Ok(())
    }

    /// Reports progress, then checks whether to go on.
    pub fn report(&self, stage: &'static str, fraction: f64) -> Stoppable {
        if let Some(callback) = &self.progress {
            let fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
            callback(Progress { stage, fraction });
        }
        self.check()
    }

    /// The same limits for an inner call, whose progress would only confuse.
    pub fn silent(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }
}
