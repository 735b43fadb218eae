//! What the stand-ins for fplll and flatter share: their input, their layout and their way with flags.

use crate::failure::{Failure, Outcome, usage};
use crate::reduce::finished_or_partial;
use crate::{files, watch};
use isotrope::{Matrix, Number, Options, Reduction};
use std::ffi::OsString;
use std::path::Path;

/// The number after a flag.
pub fn number(flag: &str, value: Option<&OsString>) -> Outcome<Number> {
    let Some(text) = value.and_then(|value| value.to_str()) else {
        return usage(format!("{flag} needs a value"));
    };
    text.parse().map_err(|error| Failure::from(error).about(flag))
}

pub fn unsupported<T>(flag: &str, program: &str) -> Outcome<T> {
    usage(format!("{program}'s flag {flag} is not supported; see isotrope {program} -h"))
}

pub fn read(path: Option<&Path>) -> Outcome<Matrix> {
    let input = files::read_matrix(path, None)?;
    if input.is_gram { usage("a basis is needed, and the input is a form") } else { Ok(input.matrix) }
}

/// Runs `job` with Ctrl-C caught, so that an unfinished result is still written.
pub fn reduce(
    options: Options,
    is_verbose: bool,
    job: impl FnOnce(&Options) -> isotrope::Result<Reduction>,
) -> Outcome<(Reduction, Option<Failure>)> {
    let (options, _bar) = watch::watched(options, is_verbose);
    finished_or_partial(job(&options))
}

/// `after_row` is a space for fplll, and nothing for flatter.
pub fn layout(rows: &[Vec<Number>], after_row: &str) -> String {
    let row = |row: &Vec<Number>| {
        format!("[{}{after_row}]\n", row.iter().map(Number::to_string).collect::<Vec<_>>().join(" "))
    };
    format!("[{}]\n", rows.iter().map(row).collect::<String>())
}
