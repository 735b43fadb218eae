//! The command line: arguments in, library call, result out. One file for each command.

mod batch;
mod check;
mod common;
mod diagonalize;
mod drop_in;
mod equivalent;
mod failure;
mod files;
mod flatter;
mod fplll;
mod generate;
mod info;
mod reduce;
mod solve;
mod trace;
mod watch;

use clap::{CommandFactory, Parser, Subcommand};
use common::Common;
use failure::Outcome;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  isotrope generate qary --dimension 100 | isotrope reduce
  isotrope reduce --gram --format json form.txt > result.json
  isotrope check form.txt result.json
  echo 'x^2 + y^2 - 13*z^2' | isotrope solve

Exit status: 0 an answer, 1 a false claim, 2 bad input or usage, 3 a limit was reached, 130 interrupted.";

/// Reduce any lattice and solve any rational quadratic equation, exactly.
#[derive(Parser)]
#[command(name = "isotrope", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Reduce a basis, a generating set or any symmetric matrix
    Reduce(reduce::Arguments),
    /// Find a zero of a quadratic form, or a place where there is none
    Solve(solve::Arguments),
    /// Find a rational T with T·A·Tᵀ = B, or the invariant that differs
    Equivalent(equivalent::Arguments),
    /// Diagonalise a form over Q, or a unimodular form over Z
    Diagonalize(diagonalize::Arguments),
    /// Find a rationally similar form of least determinant
    Minimize(diagonalize::Shared),
    /// Show rank, signature, determinant, profile and local invariants
    Info(info::Arguments),
    /// Verify a JSON result against its input
    Check(check::Arguments),
    /// Write a seeded input
    Generate(generate::Arguments),
    /// Write the Gram matrix over Z of a lattice over a ring
    Trace(trace::Arguments),
    /// Stand in for fplll's LLL, with its flags and layout
    Fplll,
    /// Stand in for flatter, with its flags and layout
    Flatter,
    /// Write a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let program = arguments.first().and_then(|path| Path::new(path).file_stem()?.to_str());
    // The drop-in commands have flags of their own, which must not reach the parser here.
    let outcome = match (program, arguments.get(1).and_then(|argument| argument.to_str())) {
        (Some("fplll"), _) => fplll::run(&arguments[1..]),
        (Some("flatter"), _) => flatter::run(&arguments[1..]),
        (_, Some("fplll")) => fplll::run(&arguments[2..]),
        (_, Some("flatter")) => flatter::run(&arguments[2..]),
        _ => run(Cli::parse_from(arguments)),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

fn run(Cli { command, common }: Cli) -> Outcome {
    match command {
        Command::Reduce(arguments) => reduce::run(&arguments, &common),
        Command::Solve(arguments) => solve::run(&arguments, &common),
        Command::Equivalent(arguments) => equivalent::run(&arguments, &common),
        Command::Diagonalize(arguments) => diagonalize::run(&arguments, &common),
        Command::Minimize(arguments) => diagonalize::minimize(&arguments, &common),
        Command::Info(arguments) => info::run(&arguments, &common),
        Command::Check(arguments) => check::run(&arguments, &common),
        Command::Generate(arguments) => generate::run(&arguments, &common),
        Command::Trace(arguments) => trace::run(&arguments, &common),
        Command::Fplll | Command::Flatter => {
            failure::usage("fplll and flatter must be the first argument, and take only their own flags")
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "isotrope", &mut script);
            files::Sink::open(common.output.as_deref())?.write(&String::from_utf8_lossy(&script))
        }
    }
}
