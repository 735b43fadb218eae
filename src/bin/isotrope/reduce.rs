//! `isotrope reduce`.

use crate::common::{Answer, Common, Files, OverRing, choice};
use crate::failure::{Failure, Outcome, usage};
use crate::files;
use isotrope::{Algorithm, Matrix, Number, Options, Parsed, Reduction};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  isotrope reduce basis.txt -o reduced.txt --transform u.txt
  isotrope reduce --gram --algorithm joux --plot profile.svg form.txt
  echo '[[3+i 1] [5 2-i]]' | isotrope reduce --ring gaussian";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The input; standard input if missing or -
    file: Option<PathBuf>,
    /// The input is a symmetric or Hermitian matrix, not a basis
    #[arg(long)]
    gram: bool,
    /// Reduce the rows under the symmetric matrix in this file
    #[arg(long, value_name = "G", conflicts_with_all = ["gram", "ring"])]
    form: Option<PathBuf>,
    #[command(flatten)]
    over: OverRing,
    /// How to reduce
    #[arg(long, default_value = "auto", value_parser = choice(Algorithm::ALL, Algorithm::name))]
    algorithm: Algorithm,
    /// Lovász's parameter: above 1/4 and at most 1
    #[arg(long, default_value = "0.99", allow_hyphen_values = true)]
    delta: Number,
    /// Also write the unimodular transform to this file
    #[arg(long, value_name = "FILE")]
    transform: Option<PathBuf>,
    /// Draw the Gram–Schmidt profile before and after
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Steps along each cycle of indefinite binary forms
    #[arg(long, value_name = "M", default_value_t = 10)]
    cycle_steps: usize,
    /// Do not favour alternating signs in Joux's algorithm
    #[arg(long)]
    no_sign_strategy: bool,
    /// Diagonalise each hyperbolic plane that has a vector of its size beside it
    #[arg(long)]
    remove_planes: bool,
    /// Vectors in a segment [default: about √n]
    #[arg(long, value_name = "K")]
    segment_size: Option<usize>,
    /// Vectors in a segment, segments in one of the next level, and so on
    #[arg(long, value_name = "K1,K2,...", value_delimiter = ',')]
    levels: Vec<usize>,
    /// Over a ring, sort by norm and reduce again, at most so often
    #[arg(long, value_name = "N", default_value_t = 0)]
    sort_rounds: usize,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let mut options = common
        .options()
        .algorithm(arguments.algorithm)
        .delta(arguments.delta.clone())
        .transform(common.is_json() || arguments.transform.is_some())
        .cycle_steps(arguments.cycle_steps)
        .sign_strategy(!arguments.no_sign_strategy)
        .remove_planes(arguments.remove_planes)
        .levels(arguments.levels.iter().copied())
        .sort_rounds(arguments.sort_rounds);
    if let Some(size) = arguments.segment_size {
        options = options.segment_size(size);
    }
    let form = arguments.form.as_deref().map(|path| files::read_matrix(Some(path), None)).transpose()?;
    let files = Files {
        input: arguments.file.as_deref(),
        ring: arguments.over.ring,
        transform: arguments.transform.as_deref(),
        plot: arguments.plot.as_deref(),
    };
    common.run(&files, options, |input, options| {
        answer(arguments, common, input, form.as_ref().map(|form| &form.matrix), options)
    })
}

fn answer(
    arguments: &Arguments,
    common: &Common,
    input: &Parsed,
    form: Option<&Matrix>,
    options: &Options,
) -> Outcome<Answer> {
    let (matrix, is_gram) = (&input.matrix, arguments.gram || input.is_gram);
    if !is_gram && form.is_none() && !common.batch && matrix.is_plainly_indefinite() {
        common.hint("this matrix is symmetric and indefinite, and is reduced as a basis; if it is a Gram matrix, add --gram");
    }
    let outcome = match form {
        Some(_) if is_gram => return usage("--form needs vectors to reduce, and the input is itself a form"),
        Some(form) => isotrope::reduce_with_form(matrix, form, options),
        None if is_gram => isotrope::reduce_gram(matrix, options),
        None => isotrope::reduce(matrix, options),
    };
    let (result, mut failure) = finished_or_partial(outcome)?;
    for (round, norms) in result.rounds.iter().enumerate() {
        common.hint(&format!("norms after round {round}: {}", isotrope::Format::Rows.write_vector(norms)));
    }
    if let Some(zero) = &result.isotropic_vector {
        common.hint(&format!(
            "Simon's algorithm stopped at the isotropic vector {}",
            input.format.write_vector(zero)
        ));
    }
    let plot = match arguments
        .plot
        .as_ref()
        .filter(|_| result.complete)
        .map(|_| plot(arguments, matrix, form, &result, options))
    {
        Some(Err(error)) => {
            failure = Some(Failure::from(error).about("the result is complete, but the plot is not drawn"));
            None
        }
        drawn => drawn.and_then(Result::ok),
    };
    let transform = result
        .transform
        .as_ref()
        .filter(|_| arguments.transform.is_some())
        .map(|matrix| common.matrix(matrix, false, input));
    Ok(Answer {
        text: common.shown(result, |result| common.matrix(result.matrix(), is_gram, input)),
        transform,
        plot,
        failure,
    })
}

/// A stopped reduction still has a matrix to write, beside its failure.
pub fn finished_or_partial(outcome: isotrope::Result<Reduction>) -> Outcome<(Reduction, Option<Failure>)> {
    outcome.map(|result| (result, None)).or_else(|error| {
        let (partial, mut failure) = (error.partial().cloned(), Failure::from(error));
        let Some(partial) = partial else { return Err(failure) };
        failure.message += "; the output is valid but only partly reduced, so reduce it again to go on";
        Ok((partial, Some(failure)))
    })
}

fn plot(
    arguments: &Arguments,
    input: &Matrix,
    form: Option<&Matrix>,
    result: &Reduction,
    options: &Options,
) -> isotrope::Result<String> {
    let is_gram = result.gram.is_some();
    let before = match form {
        Some(form) => isotrope::profile(&input.gram_under(form)?, true, options)?,
        None => isotrope::profile(input, is_gram, options)?,
    };
    let after = isotrope::profile(result.gram.as_ref().unwrap_or(result.matrix()), is_gram, options)?;
    let name = arguments
        .file
        .as_ref()
        .and_then(|path| path.file_name())
        .map_or("standard input".into(), |name| name.to_string_lossy());
    Ok(isotrope::plot_profiles(&format!("{name}, reduced by {}", result.algorithm), &before, &after))
}
