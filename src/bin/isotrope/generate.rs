//! `isotrope generate`.

use crate::common::{Common, OverRing, choice};
use crate::failure::Outcome;
use crate::files::Sink;
use isotrope::{Family, Format, Recipe};

const FAMILIES: &str = "\
Bases:  qary, svp, knapsack, generators (each also over a ring), hidden, roots
Forms:  random, lorentzian, steepest, unimodular, conic
Over a ring:  e8 (eisenstein, gaussian, hurwitz), k12 (eisenstein), bw16 (hurwitz, gaussian), leech (eisenstein)

Examples:
  isotrope generate qary --dimension 128 --bits 10 --seed 1
  isotrope generate unimodular --dimension 100 --scramble 134
  isotrope generate e8 --ring hurwitz --scramble 10";

#[derive(clap::Args)]
#[command(after_help = FAMILIES)]
pub struct Arguments {
    /// What to generate
    #[arg(value_parser = choice(Family::ALL, Family::name))]
    family: Family,
    /// The number of vectors or variables
    #[arg(short = 'n', long, visible_alias = "dim", value_name = "N", default_value_t = 10)]
    dimension: usize,
    /// The size of the modulus or the entries [default: 20; for random, entries up to 100]
    #[arg(long, value_name = "B")]
    bits: Option<u64>,
    /// Negative squares of a lorentzian or unimodular form
    #[arg(long, value_name = "S", default_value_t = 1)]
    negatives: usize,
    /// Hide the result by a unimodular transform of so many bits
    #[arg(long, value_name = "BITS", default_value_t = 0)]
    scramble: u64,
    /// Write so many, one on each line, with consecutive seeds
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    count: Option<u64>,
    #[command(flatten)]
    over: OverRing,
}

pub fn run(arguments: &Arguments, common: &Common) -> Outcome {
    let mut recipe = Recipe::new(arguments.family);
    (recipe.dimension, recipe.bits, recipe.negatives) =
        (arguments.dimension, arguments.bits, arguments.negatives);
    (recipe.scramble, recipe.ring) = (arguments.scramble, arguments.over.ring);
    let (output, format, mut text) =
        (Sink::open(common.output.as_deref())?, common.format_or(Format::Fplll), String::new());
    for index in 0..arguments.count.unwrap_or(1) {
        let matrix = isotrope::generate(&recipe, &common.options().seed(common.seed.wrapping_add(index)))?;
        text += &if arguments.count.is_some() || common.batch {
            matrix.to_line(format)
        } else {
            matrix.to_text(format)
        };
        text.push('\n');
        crate::files::within_limit(text.len(), "the output")?;
    }
    output.write(&text)
}
