//! `isotrope equivalent`.

use crate::common::{Common, Factors, Files};
use crate::failure::Outcome;
use crate::files;
use isotrope::{Equivalence, Obstruction};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  isotrope equivalent a.txt b.txt --format json")]
pub struct Arguments {
    /// The first form, or - for standard input; with --batch, one on each line
    a: PathBuf,
    /// The second form
    b: PathBuf,
    #[command(flatten)]
    factors: Factors,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let target = files::read_matrix(Some(&arguments.b), None)?.matrix;
    let files = Files { input: Some(&arguments.a), ..Files::default() };
    common.run(&files, arguments.factors.options(common), |input, options| {
        let text = |result: &Equivalence| match (&result.transform, &result.obstruction) {
            (Some(transform), _) => common.matrix(transform, false, input),
            (_, Some(Obstruction::Prime(prime))) => {
                format!("not equivalent: the Hasse-Witt invariants at {prime} differ")
            }
            (_, Some(Obstruction::Determinant)) => {
                "not equivalent: the determinants differ by more than a square".into()
            }
            (_, Some(Obstruction::Dimension)) => "not equivalent: the dimensions differ".into(),
            (_, Some(Obstruction::Rank)) => "not equivalent: the ranks differ".into(),
            _ => "not equivalent: the signatures differ".into(),
        };
        Ok(common.shown(isotrope::equivalent(&input.matrix, &target, options)?, text).into())
    })
}
