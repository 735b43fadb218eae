//! `isotrope check`.

use crate::common::{Common, Factors, OverRing};
use crate::failure::{BAD_INPUT, FALSE_CLAIM, Failure, Outcome, usage};
use crate::files::{self, Sink};
use crate::watch;
use isotrope::{Options, Value, Verdict};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  isotrope reduce --format json basis.txt | isotrope check basis.txt -
  isotrope check a.txt b.txt equivalence.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "isotrope check [OPTIONS] INPUT [B] RESULT")]
pub struct Arguments {
    /// The input, for an equivalence optionally the second form, and the JSON result
    #[arg(num_args = 2..=3, required = true, value_name = "FILES")]
    paths: Vec<PathBuf>,
    /// The form that the input was reduced under, in place of the result's copy
    #[arg(long, value_name = "G")]
    form: Option<PathBuf>,
    /// Accepted for symmetry with reduce; the result's keys tell what the input is
    #[arg(long)]
    gram: bool,
    #[command(flatten)]
    over: OverRing,
    #[command(flatten)]
    factors: Factors,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let [input, middle @ .., result] = &arguments.paths[..] else {
        return usage("an input and a result are needed");
    };
    let second = middle
        .first()
        .or(arguments.form.as_ref())
        .map(|path| files::read_matrix(Some(path), None))
        .transpose()?;
    let (output, inputs, results) =
        (Sink::open(common.output.as_deref())?, files::read(Some(input))?, files::read(Some(result))?);
    let (options, bar) = watch::watched(arguments.factors.options(common), false);
    let verdict = |given: &[u8], claimed: &[u8], options: &Options| -> Outcome<Verdict> {
        let named = isotrope::ring_of_result(claimed).map_err(|error| about(error, result))?;
        let given =
            isotrope::parse(given, arguments.over.ring.or(named)).map_err(|error| about(error, input))?;
        Ok(isotrope::check(&given.matrix, second.as_ref().map(|second| &second.matrix), claimed, options)?)
    };
    let verdicts = if common.batch {
        let (inputs, results) = (isotrope::decode(&inputs)?, isotrope::decode(&results)?);
        let (inputs, results) = (crate::batch::lines(&inputs), crate::batch::lines(&results));
        if inputs.len() != results.len() {
            return usage(format!("there are {} inputs but {} results", inputs.len(), results.len()));
        }
        inputs
            .iter()
            .zip(results)
            .map(|(given, claimed)| verdict(given.1.as_bytes(), claimed.1.as_bytes(), &options))
            .collect()
    } else {
        vec![Ok(verdict(&inputs, &results, &options)?)]
    };
    drop(bar);
    output
        .write(&verdicts.iter().map(|verdict| line(verdict, common.is_json()) + "\n").collect::<String>())?;
    let statuses = verdicts.iter().filter_map(|verdict| {
        verdict.as_ref().map_or(Some(BAD_INPUT), |verdict| (!verdict.holds).then_some(FALSE_CLAIM))
    });
    statuses.max().map_or(Ok(()), |status| Err(Failure { status, message: String::new() }))
}

fn about(error: isotrope::Error, path: &Path) -> Failure {
    Failure::from(error).about(files::name(Some(path)))
}

fn line(verdict: &Outcome<Verdict>, is_json: bool) -> String {
    let quoted = |message: &str| Value::Text(message.into()).to_json();
    match verdict {
        Ok(Verdict { holds, message, .. }) if is_json => {
            format!("{{\"holds\":{holds},\"message\":{}}}", quoted(message))
        }
        Ok(Verdict { holds, message, .. }) => format!("{}: {message}", if *holds { "ok" } else { "false" }),
        Err(failure) => format!("{{\"error\":{}}}", quoted(&failure.message)),
    }
}
