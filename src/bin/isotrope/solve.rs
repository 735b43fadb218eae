//! `isotrope solve`.

use crate::common::{Common, Factors, Files};
use crate::failure::Outcome;
use isotrope::{Number, Obstruction, Parsed, Solution};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  echo '[[1 0 0] [0 1 0] [0 0 -13]]' | isotrope solve
  echo 'x^2 + y^2' | isotrope solve --value 13/4
  isotrope solve --maximal --format json form.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A Gram matrix or a polynomial; standard input if missing or -
    file: Option<PathBuf>,
    /// Find a largest totally isotropic subspace, radical included
    #[arg(long, group = "job")]
    maximal: bool,
    /// Find a rational x with Q(x) = C
    #[arg(long, group = "job", value_name = "C", allow_hyphen_values = true)]
    value: Option<Number>,
    /// Find P such that (s², st, t²)·P gives all points of a conic
    #[arg(long, group = "job")]
    parametrize: bool,
    #[command(flatten)]
    factors: Factors,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let files = Files { input: arguments.file.as_deref(), ..Files::default() };
    common.run(&files, arguments.factors.options(common), |input, options| {
        let solution = match &arguments.value {
            Some(value) => isotrope::represent(&input.matrix, value, options),
            None if arguments.maximal => isotrope::isotropic_subspace(&input.matrix, options),
            None if arguments.parametrize => isotrope::parametrize(&input.matrix, options),
            None => isotrope::solve(&input.matrix, options),
        }?;
        Ok(common.shown(solution, |solution| text(solution, common, input)).into())
    })
}

fn text(solution: &Solution, common: &Common, input: &Parsed) -> String {
    match (&solution.obstruction, solution.subspace.as_ref().or(solution.parametrization.as_ref())) {
        (Some(Obstruction::Prime(prime)), _) => {
            format!("no solution: there is none over the {prime}-adic numbers")
        }
        (Some(_), _) => "no solution: there is none over the real numbers".into(),
        (None, Some(matrix)) => common.matrix(matrix, false, input),
        (None, None) => {
            common.format_or(input.format).write_vector(solution.vector.as_deref().unwrap_or_default())
        }
    }
}
