//! The one error type.

use crate::Reduction;
use crate::control::Stop;

/// Why a call gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read as a matrix, or only ambiguously.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Parse {
        /// From 1.
        line: usize,
        /// From 1, in characters.
        column: usize,
        /// The cause.
        message: String,
    },
    /// An input or option that does not suit the job.
    #[error("{0}")]
    Invalid(String),
    /// The input is past one of the stated size limits.
    #[error("{0}")]
    Limit(String),
    /// The time limit was reached.
    #[error("the time limit was reached")]
    #[non_exhaustive]
    TimeLimit {
        /// For a reduction, the valid but unfinished result.
        partial: Option<Box<Reduction>>,
    },
    /// The call was cancelled.
    #[error("interrupted")]
    #[non_exhaustive]
    Cancelled {
        /// For a reduction, the valid but unfinished result.
        partial: Option<Box<Reduction>>,
    },
    /// The answer needs the factors of a number, which were not found in time or are out of reach.
    #[error("could not factor {composite}; give its prime factors if you know them")]
    #[non_exhaustive]
    Unfactored {
        /// In decimal.
        composite: String,
    },
}

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What a stopped reduction had reached. It spans the same lattice, so the work can resume from it.
    pub fn partial(&self) -> Option<&Reduction> {
        match self {
            Self::TimeLimit { partial } | Self::Cancelled { partial } => partial.as_deref(),
            _ => None,
        }
    }

    pub(crate) fn stopped(stop: Stop, partial: Option<Box<Reduction>>) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit { partial },
            Stop::Cancelled => Self::Cancelled { partial },
            Stop::Unfactored(composite) => Self::Unfactored { composite },
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::stopped(stop, None)
    }
}

pub(crate) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(message.into()))
}
