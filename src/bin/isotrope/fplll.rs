//! `isotrope fplll`: fplll's LLL flags and output, with zero rows first.

use crate::drop_in::{self, layout, number, unsupported};
use crate::failure::{Outcome, usage};
use crate::files::Sink;
use isotrope::{Algorithm, Matrix, Number, Options, Reduction};
use std::ffi::OsString;
use std::path::Path;

const HELP: &str = "\
Usage: isotrope fplll [-a lll] [-d DELTA] [-e ETA] [-of [b][u][v]] [-v] [FILE]
  -d, -delta  Lovász's parameter (default 0.99)
  -e, -eta    the bound on size reduction, at least 0.5 (default 0.51)
  -of         what to print, in order: b the basis (default), u the transform, v its inverse
  -v          a progress bar on a terminal
Example:
  latticegen q 100 50 20 p | isotrope fplll -of bu";

pub fn run(arguments: &[OsString]) -> Outcome {
    let (mut delta, mut eta, mut outputs) =
        ("0.99".parse::<Number>()?, "0.51".parse::<Number>()?, "b".to_string());
    let (mut path, mut is_verbose, mut arguments) = (None, false, arguments.iter());
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Sink::Standard.write(HELP),
            "-v" => is_verbose = true,
            flag @ ("-d" | "-delta") => delta = number(flag, arguments.next())?,
            flag @ ("-e" | "-eta") => eta = number(flag, arguments.next())?,
            flag @ ("-a" | "-of") => match arguments.next().map(|value| value.to_string_lossy()) {
                None => return usage(format!("{flag} needs a value")),
                Some(value) if flag == "-a" && value == "lll" => {}
                Some(value)
                    if flag == "-of" && !value.is_empty() && value.chars().all(|c| "buv".contains(c)) =>
                {
                    outputs = value.into()
                }
                Some(value) => return unsupported(&format!("{flag} {value}"), "fplll"),
            },
            flag if flag.starts_with('-') && flag != "-" => return unsupported(flag, "fplll"),
            _ if path.is_some() => return usage("fplll takes one input file"),
            _ => path = Some(Path::new(argument)),
        }
    }
    if eta < "0.5".parse()? {
        return usage(format!("-e {} cannot be reached: eta is at least 0.5", eta.to_f64()));
    }
    let algorithm = if eta < "0.51".parse()? { Algorithm::Lll } else { Algorithm::Auto };
    let (basis, options) =
        (drop_in::read(path)?, Options::new().algorithm(algorithm).delta(delta).transform(outputs != "b"));
    let (result, failure) =
        drop_in::reduce(options, is_verbose, |options| isotrope::reduce(&basis, options))?;
    Sink::Standard.write(&printed(&result, &outputs)?)?;
    failure.map_or(Ok(()), Err)
}

fn printed(result: &Reduction, outputs: &str) -> Outcome<String> {
    let zero_rows_first = |matrix: &Matrix| {
        let mut rows = matrix.to_rows();
        rows.rotate_left(result.rank);
        rows
    };
    let transform = result.transform.as_ref().map(zero_rows_first).unwrap_or_default();
    let rows = |output: char| -> Outcome<_> {
        Ok(match output {
            'b' => zero_rows_first(result.matrix()),
            'u' => transform.clone(),
            _ => Matrix::from_rows(transform.clone())?.unimodular_inverse()?.to_rows(),
        })
    };
    outputs.chars().map(|output| Ok(layout(&rows(output)?, " "))).collect()
}
