//! How a run ends badly: a message and an exit status.

use isotrope::Error;
use std::io::Write;
use std::process::ExitCode;

pub const FALSE_CLAIM: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const LIMIT: u8 = 3;
pub const INTERRUPTED: u8 = 130;

pub struct Failure {
    pub status: u8,
    /// Empty if all has been said.
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

pub fn usage<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Failure { status: BAD_INPUT, message: message.into() })
}

/// A line on standard error. If that is closed, there is nobody to tell.
pub fn say(message: &str) {
    let printable: String = message.chars().map(|c| if c.is_control() { '?' } else { c }).collect();
    let _ = writeln!(std::io::stderr(), "isotrope: {printable}");
}

impl Failure {
    pub fn report(self) -> ExitCode {
        if !self.message.is_empty() {
            say(&self.message);
        }
        ExitCode::from(self.status)
    }

    pub fn about(self, subject: impl std::fmt::Display) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, hint) = match error {
            Error::Unfactored { .. } => (LIMIT, ", with --factors"),
            Error::Limit(_) | Error::TimeLimit { .. } => (LIMIT, ""),
            Error::Cancelled { .. } => (INTERRUPTED, ""),
            _ => (BAD_INPUT, ""),
        };
        Self {
            status,
            message: format!("{error}{hint}").replace("name the ring", "name the ring with --ring"),
        }
    }
}
