//! The options of all commands, and the way from an input to its printed answer.

use crate::failure::{Failure, Outcome, say, usage};
use crate::files::{self, Sink};
use crate::{batch, watch};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use isotrope::{Format, Matrix, Number, Options, Parsed, Report, Ring};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

/// Lets clap list and complete the names of a choice.
pub fn choice<T: FromStr<Err = isotrope::Error> + Copy + Send + Sync + 'static>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T> {
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(|name| name.parse::<T>())
}

fn format_or_text() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(["text"].into_iter().chain(Format::ALL.iter().map(|format| format.name())))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0).ok_or("a number of seconds is needed")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The output's format; text is the input's own, and json is the whole result
    #[arg(long, global = true, default_value = "text", value_parser = format_or_text())]
    format: String,
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Read one matrix on each line, and write one result on each line
    #[arg(long, global = true)]
    pub batch: bool,
    /// Threads to use; 0 is one for each core
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// The seed of all random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this long; with --batch, for each line
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// No progress bar and no hints
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(clap::Args)]
pub struct Factors {
    /// Known prime factors of the determinant, with commas between
    #[arg(long, value_delimiter = ',', value_name = "P,Q,...")]
    factors: Vec<Number>,
}

impl Factors {
    pub fn options(&self, common: &Common) -> Options {
        common.options().factors(self.factors.iter().cloned())
    }
}

#[derive(clap::Args)]
pub struct OverRing {
    /// The ring of the entries
    #[arg(long, value_parser = choice(Ring::ALL, Ring::name))]
    pub ring: Option<Ring>,
}

/// What a command has to show for one input.
#[derive(Default)]
pub struct Answer {
    pub text: String,
    /// For the file of `--transform`.
    pub transform: Option<String>,
    /// For the file of `--plot`.
    pub plot: Option<String>,
    /// Why the run ends badly, although there is something to write.
    pub failure: Option<Failure>,
}

impl From<String> for Answer {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

/// A command's files.
#[derive(Default)]
pub struct Files<'a> {
    pub input: Option<&'a Path>,
    pub ring: Option<Ring>,
    pub transform: Option<&'a Path>,
    pub plot: Option<&'a Path>,
}

impl Common {
    pub fn options(&self) -> Options {
        let options = Options::new().threads(self.threads).seed(self.seed);
        match self.time_limit {
            Some(limit) => options.time_limit(limit),
            None => options,
        }
    }

    pub fn is_json(&self) -> bool {
        self.format == "json"
    }

    /// The format that was asked for, or else this one.
    pub fn format_or(&self, default: Format) -> Format {
        self.format.parse().unwrap_or(default)
    }

    /// In the chosen format or like the input; only a form can be a polynomial.
    pub fn matrix(&self, matrix: &Matrix, is_form: bool, input: &Parsed) -> String {
        match self.format_or(input.format) {
            Format::Polynomial if is_form && input.format == Format::Polynomial => input.write_alike(matrix),
            format => {
                let format = if format == Format::Polynomial && !is_form { Format::Fplll } else { format };
                if self.batch { matrix.to_line(format) } else { matrix.to_text(format) }
            }
        }
    }

    /// The whole result as JSON if that was asked for, or else `text`.
    pub fn shown<T: Into<Report>>(&self, result: T, text: impl FnOnce(&T) -> String) -> String {
        if self.is_json() { result.into().to_json() } else { text(&result) }
    }

    pub fn hint(&self, message: &str) {
        if !self.quiet && !self.batch {
            say(message);
        }
    }

    /// Reads the input, runs `job` on it or on each of its lines, and writes the answers.
    pub fn run(
        &self,
        files: &Files,
        options: Options,
        job: impl Fn(&Parsed, &Options) -> Outcome<Answer> + Sync,
    ) -> Outcome {
        let others = [files.transform, files.plot];
        if self.batch && others.iter().any(Option::is_some) {
            return usage(
                "--transform and --plot need a single input; with --batch, --format json holds each transform",
            );
        }
        let named: Vec<&Path> = others
            .into_iter()
            .chain([self.output.as_deref()])
            .flatten()
            .filter(|path| *path != Path::new("-"))
            .collect();
        if (1..named.len()).any(|i| named[..i].contains(&named[i])) {
            return usage("two outputs name the same file");
        }
        let output = Sink::open(self.output.as_deref())?;
        let [transform, plot] = others.map(|path| path.map(|path| Sink::open(Some(path))).transpose());
        let (transform, plot) = (transform?, plot?);
        let answer = if self.batch {
            let text = isotrope::decode(&files::read(files.input)?)?;
            batch::run(&text, files.ring, self.threads, &watch::watched(options, false).0, job)
        } else {
            let input = files::read_matrix(files.input, files.ring)?;
            if !input.variables.is_empty() {
                self.hint(&format!("the variables are taken in the order {}", input.variables.join(", ")));
            }
            let (options, _bar) = watch::watched(options, !self.quiet);
            job(&input, &options)?
        };
        // Each output is tried, so that one failure does not lose the others.
        let pairs = [(Some(output), Some(answer.text)), (transform, answer.transform), (plot, answer.plot)];
        let written =
            pairs.map(|(sink, text)| sink.zip(text).map_or(Ok(()), |(sink, text)| sink.write(&text)));
        written.into_iter().collect::<Outcome>().and(answer.failure.map_or(Ok(()), Err))
    }
}
