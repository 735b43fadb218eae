//! The three kinds of reduction, and the choice of algorithm.

use super::validate::validate;
use crate::arith::prelude::*;
use crate::arith::primitive;
use crate::arith::random::Random;
use crate::certify::segments::Segments;
use crate::control::{Control, Stop, Stoppable};
use crate::error::{Error, Result, invalid};
use crate::forms::subforms;
use crate::matrix::IntMatrix;
use crate::matrix::elimination::diagonalize;
use crate::matrix::gram_schmidt::GramSchmidt;
use crate::reduce::definite::{Engine, lll};
use crate::reduce::indefinite::auto::Auto;
use crate::reduce::indefinite::joux::{self, Settings};
use crate::reduce::indefinite::{ivanyos_szanto, majorant, planes, simon};
use crate::reduce::lattice::{Lattice, Shape};
use crate::reduce::ring::{Module, sorting};
use crate::{Algorithm, Matrix, Number, Options, Reduction, Ring};

/// Reduces the rows of a basis or generating set, over the matrix's ring if it has one.
pub fn reduce(basis: &Matrix, options: &Options) -> Result<Reduction> {
    options.run(basis, |control| match basis.ring {
        Some(ring) => over_ring(basis, ring, Shape::Basis, options, control),
        None if is_for_definite_forms(options.algorithm) => run(basis, Shape::Basis, options, control),
        None => {
            let gram = Matrix::integral(basis.numerators.gram(), None);
            with_basis(basis, &gram, options, control, |result| result.gram = None)
        }
    })
}

/// Reduces any symmetric matrix or, over a ring, a semidefinite Hermitian one.
pub fn reduce_gram(gram: &Matrix, options: &Options) -> Result<Reduction> {
    gram.as_gram()?;
    options.run(gram, |control| match gram.ring {
        Some(ring) => over_ring(gram, ring, Shape::Gram, options, control),
        None => run(gram, Shape::Gram, options, control),
    })
}

/// Reduces the rows of `basis` under any symmetric `form`.
pub fn reduce_with_form(basis: &Matrix, form: &Matrix, options: &Options) -> Result<Reduction> {
    let gram = basis.gram_under(form)?;
    options.run(&gram, |control| {
        with_basis(basis, &gram, options, control, |result| result.form = Some(form.clone()))
    })
}

fn is_for_definite_forms(algorithm: Algorithm) -> bool {
    !matches!(algorithm, Algorithm::Joux | Algorithm::Simon | Algorithm::IvanyosSzanto | Algorithm::Majorant)
}

/// Reduces the Gram matrix of a basis, and carries the transform over.
fn with_basis(
    basis: &Matrix,
    gram: &Matrix,
    options: &Options,
    control: &Control,
    finish: impl Fn(&mut Reduction),
) -> Result<Reduction> {
    let mut outcome = run(gram, Shape::Gram, &options.clone().transform(true), control);
    let result = match &mut outcome {
        Ok(result) => result,
        Err(Error::TimeLimit { partial: Some(result) } | Error::Cancelled { partial: Some(result) }) => {
            result
        }
        Err(_) => return outcome,
    };
    let mut transform = result.transform.take().map(|matrix| matrix.numerators).unwrap_or_default();
    let mut rows = transform.times(&basis.numerators);
    // Within the radical, dependent rows become zero rows.
    let radical = result.gram.as_ref().map_or(0, |gram| gram.numerators.leading_rows())..rows.rows();
    if result.complete && !rows.rows_are_zero(radical.clone()) {
        let mut tail = Lattice::of_basis(rows.row_range(radical.clone()));
        Engine::lll(&options.delta, &Control::default()).reduce(&mut tail)?;
        let step = tail.into_parts().1;
        [&mut rows, &mut transform]
            .into_iter()
            .for_each(|matrix| matrix.transform_rows(radical.start, &step));
    }
    result.basis = Some(Matrix::fraction(rows, &basis.denominator));
    result.transform = options.with_transform.then(|| Matrix::integral(transform, None));
    finish(result);
    outcome
}

/// What a finished run knows beside the lattice.
#[derive(Default)]
struct Facts {
    positive: usize,
    negative: usize,
    planes: Vec<usize>,
    /// In the reduced basis.
    isotropic: Option<Vec<Integer>>,
    rounds: Vec<Vec<Integer>>,
}

/// The inner `Err` says why the algorithm does not suit the input.
type Outcome = Stoppable<std::result::Result<Facts, String>>;

fn run(input: &Matrix, shape: Shape, options: &Options, control: &Control) -> Result<Reduction> {
    let segments = validate(input, options)?;
    let needs_transform = options.with_transform || options.algorithm == Algorithm::Simon;
    let mut lattice = Lattice::new(shape, input.numerators.clone(), needs_transform);
    let outcome = choose(&mut lattice, segments.as_ref(), options, control);
    let (matrix, transform) = lattice.into_parts();
    let mut result =
        package(Matrix::fraction(matrix, &input.denominator), transform, shape, outcome, options);
    if let (Ok(result), Some(segments)) = (&mut result, segments) {
        result.segment_sizes = segments.sizes;
    }
    result
}

fn package(
    matrix: Matrix,
    transform: IntMatrix,
    shape: Shape,
    outcome: Outcome,
    options: &Options,
) -> Result<Reduction> {
    let (facts, stop): (Facts, Option<Stop>) = match outcome {
        Ok(facts) => (facts.map_err(Error::Invalid)?, None),
        Err(stop) => (Facts::default(), Some(stop)),
    };
    let (rank, ring) = (facts.positive + facts.negative, matrix.ring);
    let numbers = |vector: Vec<Integer>| vector.into_iter().map(Number::of).collect();
    let signature = [facts.positive, facts.negative, if stop.is_none() { matrix.rows() - rank } else { 0 }];
    let (basis, gram) = if shape == Shape::Basis { (Some(matrix), None) } else { (None, Some(matrix)) };
    let result = Reduction {
        basis,
        gram,
        isotropic_vector: facts.isotropic.map(|vector| numbers(primitive(&transform.combination(&vector)))),
        transform: options.with_transform.then(|| Matrix::integral(transform, ring)),
        rank,
        signature,
        hyperbolic_planes: facts.planes,
        algorithm: options.algorithm,
        delta: Number(options.delta.clone()),
        complete: stop.is_none(),
        segment_sizes: Vec::new(),
        rounds: facts.rounds.into_iter().map(numbers).collect(),
        planes_removed: options.removes_planes && facts.positive.min(facts.negative) > 0,
        form: None,
    };
    match stop {
        None => Ok(result),
        Some(stop) => Err(Error::stopped(stop, Some(Box::new(result)))),
    }
}

fn choose(
    lattice: &mut Lattice,
    segments: Option<&Segments>,
    options: &Options,
    control: &Control,
) -> Outcome {
    let (delta, algorithm) = (&options.delta, options.algorithm);
    if is_for_definite_forms(algorithm) {
        let facts = as_definite(lattice, |lattice| match segments {
            Some(goal) => Engine { delta, goal, control }.reduce(lattice),
            None if algorithm == Algorithm::Lll => lll::reduce(lattice, delta, control),
            None => Engine::lll(delta, control).reduce(lattice),
        })?;
        if facts.is_some() || algorithm != Algorithm::Auto {
            let message = || {
                format!(
                    "the form is indefinite, and {} needs a semidefinite one; use auto or joux",
                    algorithm.name()
                )
            };
            return Ok(facts.ok_or_else(message));
        }
    }
    let settings = Settings {
        gamma: delta.clone(),
        cycle_steps: options.cycle_steps,
        sign_strategy: options.sign_strategy,
    };
    let mut isotropic = None;
    match algorithm {
        Algorithm::Joux => _ = joux::reduce(lattice, &settings, control)?,
        Algorithm::Simon => isotropic = simon::reduce(lattice, delta, control)?,
        Algorithm::Majorant => _ = majorant::reduce(lattice, control)?,
        Algorithm::IvanyosSzanto => {
            if !ivanyos_szanto::reduce(lattice, delta, control)? {
                return Ok(Err(
                    "the form is degenerate, and ivanyos-szanto needs a non-degenerate one; use auto or joux"
                        .into(),
                ));
            }
        }
        _ => {
            let mut random = Random::new(options.seed);
            let find =
                &mut |gram: &IntMatrix, count: usize| subforms::zeros(gram, count, &mut random, control);
            Auto { settings: &settings, find, random: Random::new(options.seed), control }.reduce(lattice)?;
        }
    }
    if options.removes_planes && isotropic.is_none() {
        planes::remove(lattice);
    }
    let data = GramSchmidt::of_admissible_part(&lattice.matrix, control)?;
    let is_whole = data.len() == lattice.matrix.leading_rows();
    let (positive, negative) =
        if is_whole { data.inertia() } else { diagonalize(&lattice.matrix, false, control)?.inertia() };
    Ok(Ok(Facts { positive, negative, planes: data.planes(), isotropic, ..Facts::default() }))
}

/// Runs an algorithm for positive forms on the form or its negative. An indefinite form is left as it was.
fn as_definite(
    lattice: &mut Lattice,
    algorithm: impl FnOnce(&mut Lattice) -> Stoppable<Option<usize>>,
) -> Stoppable<Option<Facts>> {
    if lattice.shape == Shape::Basis {
        return Ok(algorithm(lattice)?.map(|positive| Facts { positive, ..Facts::default() }));
    }
    let signs: Vec<i32> = lattice.matrix.diagonal_entries().iter().map(Integer::signum).collect();
    if signs.contains(&1) && signs.contains(&-1) {
        return Ok(None);
    }
    let (is_negative, mut trial) = (signs.contains(&-1), lattice.clone());
    let orient = |matrix: &mut IntMatrix| {
        matrix.entries_mut().iter_mut().filter(|_| is_negative).for_each(NegAssign::neg_assign)
    };
    orient(&mut trial.matrix);
    let outcome = algorithm(&mut trial);
    if outcome != Ok(None) {
        orient(&mut trial.matrix);
        *lattice = trial;
    }
    Ok(outcome?.map(|rank| Facts::definite(rank, is_negative)))
}

impl Facts {
    fn definite(rank: usize, is_negative: bool) -> Self {
        if is_negative {
            Self { negative: rank, ..Self::default() }
        } else {
            Self { positive: rank, ..Self::default() }
        }
    }
}

fn over_ring(
    input: &Matrix,
    ring: Ring,
    shape: Shape,
    options: &Options,
    control: &Control,
) -> Result<Reduction> {
    if !matches!(options.algorithm, Algorithm::Auto | Algorithm::Lll) {
        return invalid(format!(
            "over a ring the algorithms are auto and lll, not {}",
            options.algorithm.name()
        ));
    }
    validate(input, options)?;
    let is_negative =
        shape == Shape::Gram && (0..input.rows()).any(|i| input.numerators[i][i * ring.degree()] < 0);
    let sign = Integer::from(if is_negative { -1 } else { 1 });
    let mut module = Module::new(ring.order(), shape, input.numerators.scaled(&sign));
    let mut attempt = || -> Outcome {
        let Some(rank) = module.reduce(&options.delta, options.algorithm == Algorithm::Lll, control)? else {
            let advice = "reduce its trace form over Z instead: isotrope trace --gram --ring";
            return Ok(Err(format!(
                "the Hermitian form is indefinite; {advice} {} | isotrope reduce --gram",
                ring.name()
            )));
        };
        let mut facts = Facts::definite(rank, is_negative);
        if options.sort_rounds > 0 {
            let rounds = sorting::repeat(
                &mut module,
                rank,
                options.sort_rounds,
                &options.delta,
                &mut Random::new(options.seed),
                control,
            )?;
            facts.rounds = rounds
                .into_iter()
                .map(|norms| norms.into_iter().map(|norm| norm * &sign).collect())
                .collect();
        }
        Ok(Ok(facts))
    };
    let outcome = attempt();
    package(
        Matrix::integral(module.matrix.scaled(&sign), Some(ring)),
        module.transform,
        shape,
        outcome,
        options,
    )
}
