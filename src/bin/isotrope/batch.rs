//! One matrix on each line in, one result on each line out, in order.

use crate::common::Answer;
use crate::failure::{BAD_INPUT, Failure, INTERRUPTED, LIMIT, Outcome};
use isotrope::{Options, Parsed, Ring, Value};
use rayon::prelude::*;

/// The lines that are neither blank nor comments, with their numbers.
pub fn lines(text: &str) -> Vec<(usize, &str)> {
    let numbered = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    numbered.filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#')).collect()
}

pub fn run(
    text: &str,
    ring: Option<Ring>,
    threads: usize,
    options: &Options,
    job: impl Fn(&Parsed, &Options) -> Outcome<Answer> + Sync,
) -> Answer {
    let lines = lines(text);
    let answer = |&(number, line): &(usize, &str)| {
        let parsed = isotrope::parse(line.as_bytes(), ring).map_err(Failure::from);
        parsed.and_then(|input| job(&input, options)).unwrap_or_else(|failure| {
            let cause = failure
                .message
                .strip_prefix("line 1")
                .map_or_else(|| format!(": {}", failure.message), String::from);
            let text = format!("{{\"error\":{}}}", Value::Text(format!("line {number}{cause}")).to_json());
            Answer { text, failure: Some(failure), ..Answer::default() }
        })
    };
    let answers: Vec<Answer> =
        match rayon::ThreadPoolBuilder::new().num_threads(threads.min(1024)).stack_size(16 << 20).build() {
            Ok(pool) => pool.install(|| lines.par_iter().map(answer).collect()),
            Err(_) => lines.iter().map(answer).collect(),
        };
    let statuses: Vec<u8> =
        answers.iter().filter_map(|answer| Some(answer.failure.as_ref()?.status)).collect();
    let worst = [INTERRUPTED, BAD_INPUT, LIMIT].into_iter().find(|status| statuses.contains(status));
    let failure = worst.map(|status| Failure {
        status,
        message: format!("{} of {} lines have no complete result", statuses.len(), lines.len()),
    });
    Answer {
        text: answers.into_iter().map(|answer| answer.text + "\n").collect(),
        failure,
        ..Answer::default()
    }
}
