//! Verification of a JSON result against its input.

mod equations;
mod reduction;
mod shapes;

use crate::certify::Claim;
use crate::control::Stop;
use crate::error::{Error, Result};
use crate::formats::json::Stored;
use crate::{Matrix, Options};

/// What [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether every claim of the result is true.
    pub holds: bool,
    /// The first false claim, or what was verified.
    pub message: String,
}

/// Ends a check early: with a false claim, or because it cannot be carried out.
enum Failure {
    False(String),
    Error(Error),
}

type Checked<T = ()> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Error(stop.into())
    }
}

fn claim(claim: Claim) -> Checked {
    claim.map_err(Failure::False)
}

fn ensure(holds: bool, otherwise: &str) -> Checked {
    if holds { Ok(()) } else { Err(Failure::False(otherwise.into())) }
}

/// Verifies the JSON result of any job against its input.
///
/// `second` is the form of [`reduce_with_form`](crate::reduce_with_form) or the B of
/// [`equivalent`](crate::equivalent). Without it, the copy in the result is used.
pub fn check(input: &Matrix, second: Option<&Matrix>, result: &[u8], options: &Options) -> Result<Verdict> {
    let stored = Stored::read(result)?;
    let outcome = options.run(input, |control| match () {
        () if stored.has("solvable") => equations::solution(input, &stored, options, control),
        () if stored.has("equivalent") => equations::equivalence(input, second, &stored, control),
        () if stored.has("scale") => shapes::minimization(input, &stored, options, control),
        () if stored.has("is_gram") => shapes::info(input, &stored, options),
        () if stored.has("algorithm") || stored.has("basis") || stored.has("rank") => {
            reduction::check(input, second, &stored, control)
        }
        () if stored.has("gram") => shapes::diagonalization(input, &stored, control),
        () => Err(Error::Invalid("the result has none of the keys that a command writes".into()).into()),
    });
    match outcome {
        Ok(message) => Ok(Verdict { holds: true, message }),
        Err(Failure::False(message)) => Ok(Verdict { holds: false, message }),
        Err(Failure::Error(error)) => Err(error),
    }
}
