//! `isotrope flatter`: flatter's flags and output.

use crate::drop_in::{self, layout, number, unsupported};
use crate::failure::{Outcome, usage};
use crate::files::Sink;
use isotrope::{Matrix, Options};
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

const HELP: &str = "\
Usage: isotrope flatter [-v] [-q] [-p] [-alpha ALPHA | -rhf RHF | -delta DELTA] [INFILE [OUTFILE]]
  -alpha, -rhf, -delta  the quality: a root Hermite factor of 1.02 or more (default 1.0219)
  -q                    do not print the lattice
  -p                    print the profiles to standard error
  -v                    a progress bar on a terminal
Example:
  isotrope flatter -rhf 1.03 basis.txt reduced.txt";

/// What LLL reaches in practice as δ nears 1. Anything better needs block reduction.
const BEST_FACTOR: f64 = 1.02;
const DEFAULT_FACTOR: f64 = 1.0219;

pub fn run(arguments: &[OsString]) -> Outcome {
    let (mut is_verbose, mut is_quiet, mut shows_profiles) = (false, false, false);
    let (mut factor, mut paths, mut arguments) = (None, Vec::new(), arguments.iter());
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Sink::Standard.write(HELP),
            "-v" => is_verbose = true,
            "-q" => is_quiet = true,
            "-p" => shows_profiles = true,
            "-alpha" | "-rhf" | "-delta" if factor.is_some() => {
                return usage("give only one of -alpha, -rhf and -delta");
            }
            flag @ ("-alpha" | "-rhf" | "-delta") => {
                factor = Some(root_hermite_factor(flag, number(flag, arguments.next())?.to_f64())?)
            }
            flag if flag.starts_with('-') && flag != "-" => return unsupported(flag, "flatter"),
            _ => paths.push(Path::new(argument)),
        }
    }
    if paths.len() > 2 || paths.len() == 2 && is_quiet {
        return usage("flatter takes an input file and, without -q, an output file");
    }
    let (output, basis) = (Sink::open(paths.get(1).copied())?, drop_in::read(paths.first().copied())?);
    let delta = if factor.unwrap_or(DEFAULT_FACTOR) < DEFAULT_FACTOR { "0.999" } else { "0.99" };
    let options = Options::new().delta(delta.parse()?).transform(false);
    let (result, failure) =
        drop_in::reduce(options, is_verbose, |options| isotrope::reduce(&basis, options))?;
    if !is_quiet {
        output.write(&layout(&result.matrix().to_rows(), ""))?;
    }
    if shows_profiles && failure.is_none() {
        show_profile("Input", &basis)?;
        show_profile("Output", result.matrix())?;
    }
    failure.map_or(Ok(()), Err)
}

/// By flatter's own conversions.
fn root_hermite_factor(flag: &str, value: f64) -> Outcome<f64> {
    let factor = match flag {
        "-rhf" => value,
        "-alpha" => (value / 2.0).exp2(),
        _ => ((0.255 / value).powi(2) / 2.0).exp2(),
    };
    if factor < BEST_FACTOR || value <= 0.0 {
        return usage(format!(
            "{flag} {value} cannot be reached: LLL's root Hermite factor is {BEST_FACTOR} at best"
        ));
    }
    Ok(factor)
}

fn show_profile(name: &str, basis: &Matrix) -> Outcome {
    let points = isotrope::profile(basis, false, &Options::new())?;
    let lengths: Vec<String> =
        points.iter().map(|point| point.log2_length.unwrap_or(f64::NEG_INFINITY).to_string()).collect();
    let _ = writeln!(std::io::stderr(), "{name} profile:\n{}", lengths.join(" "));
    Ok(())
}
