//! `isotrope trace`.

use crate::common::{Common, Files, OverRing};
use crate::failure::Outcome;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  isotrope generate e8 --ring hurwitz | isotrope trace --ring hurwitz | isotrope reduce --gram"
)]
pub struct Arguments {
    /// A basis over the ring; standard input if missing or -
    file: Option<PathBuf>,
    /// The input is a Hermitian matrix, which may be indefinite
    #[arg(long)]
    gram: bool,
    #[command(flatten)]
    over: OverRing,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let files = Files { input: arguments.file.as_deref(), ring: arguments.over.ring, ..Files::default() };
    common.run(&files, common.options(), |input, _| {
        let text = common.matrix(
            &isotrope::trace_form(&input.matrix, arguments.gram || input.is_gram)?,
            true,
            input,
        );
        Ok(if common.is_json() { format!("{{\"gram\":{text}}}") } else { text }.into())
    })
}
