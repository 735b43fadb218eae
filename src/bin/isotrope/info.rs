//! `isotrope info`.

use crate::common::{Common, Factors, Files, OverRing};
use crate::failure::Outcome;
use isotrope::{Report, Value};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "A symmetric matrix is taken as a Gram matrix, and any other as a basis.\n\nExample:\n  echo 'x^2 + y^2 - 3*z^2' | isotrope info --local"
)]
pub struct Arguments {
    /// The input; standard input if missing or -
    file: Option<PathBuf>,
    /// Insist that the input is a Gram matrix
    #[arg(long)]
    gram: bool,
    /// Take the input as a basis, even if it is symmetric
    #[arg(long, conflicts_with_all = ["gram", "local"])]
    basis: bool,
    /// Add Hilbert symbols, Hasse–Witt invariants, local solvability and the isotropy index; factors the determinant
    #[arg(long, conflicts_with = "ring")]
    local: bool,
    #[command(flatten)]
    over: OverRing,
    #[command(flatten)]
    factors: Factors,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let files = Files { input: arguments.file.as_deref(), ring: arguments.over.ring, ..Files::default() };
    common.run(&files, arguments.factors.options(common), |input, options| {
        let is_gram = arguments.gram || arguments.local || !arguments.basis && input.matrix.is_symmetric();
        let describe = if is_gram { isotrope::info_gram } else { isotrope::info };
        let mut report = Report::from(describe(&input.matrix, options)?);
        if arguments.local {
            report = report.merged(isotrope::local_invariants(&input.matrix, options)?.into());
        }
        let text = |report: &Report| {
            let lines = report.fields().iter().map(|(key, value)| format!("{key}: {}", plain(value)));
            lines.collect::<Vec<_>>().join(if common.batch { "; " } else { "\n" })
        };
        Ok(common.shown(report, text).into())
    })
}

fn plain(value: &Value) -> String {
    match value {
        Value::List(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        Value::Null => "-".into(),
        other => other.to_json().replace('"', ""),
    }
}
