//! `isotrope diagonalize` and `isotrope minimize`, which both give a form and its transform.

use crate::common::{Answer, Common, Factors, Files};
use crate::failure::Outcome;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '[[0 1] [1 1]]' | isotrope diagonalize --integral --transform u.txt"
)]
pub struct Arguments {
    /// Over Z, for an indefinite unimodular form: ±1 if it is odd, copies of E8 and planes if it is even
    #[arg(long)]
    integral: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct Shared {
    /// A Gram matrix or a polynomial; standard input if missing or -
    file: Option<PathBuf>,
    /// Also write the transform to this file
    #[arg(long, value_name = "FILE")]
    transform: Option<PathBuf>,
    #[command(flatten)]
    factors: Factors,
}

impl Shared {
    fn files(&self) -> Files<'_> {
        Files { input: self.file.as_deref(), transform: self.transform.as_deref(), ..Files::default() }
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let diagonalize = if arguments.integral { isotrope::diagonalize_integral } else { isotrope::diagonalize };
    common.run(&arguments.shared.files(), arguments.shared.factors.options(common), |input, options| {
        let result = diagonalize(&input.matrix, options)?;
        let transform = Some(common.matrix(&result.transform, false, input));
        Ok(Answer {
            transform,
            ..common.shown(result, |result| common.matrix(&result.gram, true, input)).into()
        })
    })
}

pub fn minimize(arguments: &Shared, common: &Common) -> Outcome {
    common.run(&arguments.files(), arguments.factors.options(common), |input, options| {
        let result = isotrope::minimize(&input.matrix, options)?;
        if arguments.transform.is_some() {
            common.hint(&format!("the result is {} times T*G*T^t", result.scale));
        }
        let transform = Some(common.matrix(&result.transform, false, input));
        Ok(Answer {
            transform,
            ..common.shown(result, |result| common.matrix(&result.gram, true, input)).into()
        })
    })
}
