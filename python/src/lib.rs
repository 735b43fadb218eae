//! The functions of the Python package. Their signatures are in `isotrope/_native.pyi`.

mod call;
mod input;
mod keywords;
mod output;

use call::{FactorizationError, TimeLimitError, library_error};
use isotrope::{Format, Recipe, Report};
use keywords::Keywords;
use output::Answer;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;
type Rest<'a, 'py> = &'a Bound<'py, PyDict>;

/// Reduce the rows of a basis or generating set, under `form` or over `ring` if one is given.
///
/// The result has basis, transform, rank, signature, hyperbolic_planes and algorithm.
#[pyfunction]
#[pyo3(signature = (basis, *, form = None, ring = None, **options))]
fn reduce(
    basis: Object,
    form: Option<Object>,
    ring: Option<&str>,
    options: Option<Rest>,
) -> PyResult<Answer> {
    let (keywords, matrix) = (Keywords::read(basis.py(), options)?, input::matrix(basis, ring)?);
    match form.map(|form| input::matrix(form, None)).transpose()? {
        Some(form) => keywords.answer(false, |options| isotrope::reduce_with_form(&matrix, &form, options)),
        None => keywords.answer(call::is_quick(&matrix), |options| isotrope::reduce(&matrix, options)),
    }
}

/// Reduce any symmetric matrix, or a semidefinite Hermitian one over `ring`.
///
/// The result has gram, transform, rank, signature, hyperbolic_planes and algorithm.
#[pyfunction]
#[pyo3(signature = (gram, *, ring = None, **options))]
fn reduce_gram(gram: Object, ring: Option<&str>, options: Option<Rest>) -> PyResult<Answer> {
    let matrix = input::matrix(gram, ring)?;
    Keywords::read(gram.py(), options)?
        .answer(call::is_quick(&matrix), |options| isotrope::reduce_gram(&matrix, options))
}

/// A primitive zero of the form, or a rational x with Q(x) = `value`.
///
/// The result has solvable, and vector or obstruction ("real" or a prime). With `maximal` it also has
/// subspace, and with `parametrize` a matrix P such that (s², st, t²)·P gives all points of a conic.
#[pyfunction]
#[pyo3(signature = (gram, *, value = None, maximal = false, parametrize = false, **options))]
fn solve(
    gram: Object,
    value: Option<Object>,
    maximal: bool,
    parametrize: bool,
    options: Option<Rest>,
) -> PyResult<Answer> {
    let (matrix, value) = (input::matrix(gram, None)?, value.map(input::number).transpose()?);
    if u8::from(value.is_some()) + u8::from(maximal) + u8::from(parametrize) > 1 {
        return Err(PyValueError::new_err("give only one of value, maximal and parametrize"));
    }
    let is_quick = value.is_none() && matrix.rows() <= 4 && matrix.bits() <= 14;
    Keywords::read(gram.py(), options)?.answer(is_quick, |options| match &value {
        Some(value) => isotrope::represent(&matrix, value, options),
        None if maximal => isotrope::isotropic_subspace(&matrix, options),
        None if parametrize => isotrope::parametrize(&matrix, options),
        None => isotrope::solve(&matrix, options),
    })
}

/// A largest totally isotropic subspace, radical included, as the rows of the result's subspace.
#[pyfunction]
#[pyo3(signature = (gram, **options))]
fn isotropic_subspace(gram: Object, options: Option<Rest>) -> PyResult<Answer> {
    solve(gram, None, true, false, options)
}

/// Whether two forms are equivalent over Q.
///
/// The result has equivalent, and a transform T with T·A·Tᵀ = B or the obstruction that rules one out.
#[pyfunction]
#[pyo3(signature = (a, b, **options))]
fn equivalent(a: Object, b: Object, options: Option<Rest>) -> PyResult<Answer> {
    let (first, second) = (input::matrix(a, None)?, input::matrix(b, None)?);
    Keywords::read(a.py(), options)?.answer(false, |options| isotrope::equivalent(&first, &second, options))
}

/// A diagonal form over Q or, with `integral`, the standard shape of an indefinite unimodular form over Z.
///
/// The result has gram and transform.
#[pyfunction]
#[pyo3(signature = (gram, *, integral = false, **options))]
fn diagonalize(gram: Object, integral: bool, options: Option<Rest>) -> PyResult<Answer> {
    let (matrix, job) = (
        input::matrix(gram, None)?,
        if integral { isotrope::diagonalize_integral } else { isotrope::diagonalize },
    );
    Keywords::read(gram.py(), options)?.answer(false, |options| job(&matrix, options))
}

/// A rationally similar form of least determinant. The result has gram = scale·T·G·Tᵀ, transform and scale.
#[pyfunction]
#[pyo3(signature = (gram, **options))]
fn minimize(gram: Object, options: Option<Rest>) -> PyResult<Answer> {
    let matrix = input::matrix(gram, None)?;
    Keywords::read(gram.py(), options)?.answer(false, |options| isotrope::minimize(&matrix, options))
}

/// Rank, signature, determinant and profile, and with `local` the invariants at each place.
///
/// Unless `gram` says which it is, a symmetric matrix is a Gram matrix and any other is a basis.
#[pyfunction]
#[pyo3(signature = (matrix, *, gram = None, local = false, ring = None, **options))]
fn info(
    matrix: Object,
    gram: Option<bool>,
    local: bool,
    ring: Option<&str>,
    options: Option<Rest>,
) -> PyResult<Answer> {
    let (keywords, matrix) = (Keywords::read(matrix.py(), options)?, input::matrix(matrix, ring)?);
    if local && gram == Some(false) {
        return Err(PyValueError::new_err("local invariants need a Gram matrix"));
    }
    let describe = if gram.unwrap_or_else(|| local || matrix.is_symmetric()) {
        isotrope::info_gram
    } else {
        isotrope::info
    };
    keywords.answer(false, |options| {
        let report = Report::from(describe(&matrix, options)?);
        Ok(if local { report.merged(isotrope::local_invariants(&matrix, options)?.into()) } else { report })
    })
}

/// Verify a result, or its JSON text, against its input. Returns None, or the first claim that is false.
///
/// `second` is the form of reduce or the b of equivalent, in place of the copy in the result.
#[pyfunction]
#[pyo3(signature = (matrix, result, *, second = None, **options))]
fn find_error(
    matrix: Object,
    result: Object,
    second: Option<Object>,
    options: Option<Rest>,
) -> PyResult<Option<String>> {
    let json: String = match result.cast::<Answer>() {
        Ok(answer) => answer.get().to_json(matrix.py())?,
        Err(_) => result
            .extract()
            .map_err(|_| PyTypeError::new_err("the result must be a Result or its JSON text"))?,
    };
    let ring =
        isotrope::ring_of_result(json.as_bytes()).map_err(|error| library_error(matrix.py(), error))?;
    let (given, second) = (
        input::matrix(matrix, ring.map(|ring| ring.name()))?,
        second.map(|second| input::matrix(second, None)).transpose()?,
    );
    let verdict = Keywords::read(matrix.py(), options)?
        .run(false, |options| isotrope::check(&given, second.as_ref(), json.as_bytes(), options))?;
    Ok((!verdict.holds).then_some(verdict.message))
}

/// Whether every claim of a result, or of its JSON text, is true of its input. See also find_error.
#[pyfunction]
#[pyo3(signature = (matrix, result, *, second = None, **options))]
fn check(matrix: Object, result: Object, second: Option<Object>, options: Option<Rest>) -> PyResult<bool> {
    Ok(find_error(matrix, result, second, options)?.is_none())
}

/// A seeded member of a family, such as "qary", "knapsack", "random" or "e8", as a list of rows.
#[pyfunction]
#[pyo3(signature = (family, dimension = 10, *, bits = None, negatives = 1, scramble = 0, ring = None, **options))]
fn generate<'py>(
    family: Object<'_, 'py>,
    dimension: i64,
    bits: Option<i64>,
    negatives: i64,
    scramble: i64,
    ring: Option<&str>,
    options: Option<Rest>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, count) = (family.py(), |value: i64| {
        u64::try_from(value).map_err(|_| PyValueError::new_err("a size cannot be negative"))
    });
    let mut recipe = Recipe::new(input::choice(family.extract()?)?);
    (recipe.dimension, recipe.negatives) = (count(dimension)? as usize, count(negatives)? as usize);
    (recipe.bits, recipe.scramble, recipe.ring) =
        (bits.map(count).transpose()?, count(scramble)?, ring.map(input::choice).transpose()?);
    output::matrix(
        py,
        &Keywords::read(py, options)?.run(false, |options| isotrope::generate(&recipe, options))?,
    )
}

/// The Gram matrix over Z of a basis over `ring` or, with `gram`, of a Hermitian matrix.
#[pyfunction]
#[pyo3(signature = (matrix, ring, *, gram = false))]
fn trace_form<'py>(matrix: Object<'_, 'py>, ring: &str, gram: bool) -> PyResult<Bound<'py, PyAny>> {
    let (py, given) = (matrix.py(), input::matrix(matrix, Some(ring))?);
    output::matrix(py, &Keywords::read(py, None)?.run(false, |_| isotrope::trace_form(&given, gram))?)
}

/// The rows of a matrix given as text or bytes, in any format that the command line reads.
#[pyfunction]
#[pyo3(signature = (text, *, ring = None))]
fn parse<'py>(text: Object<'_, 'py>, ring: Option<&str>) -> PyResult<Bound<'py, PyAny>> {
    output::matrix(text.py(), &input::matrix(text, ring)?)
}

/// A matrix as text in a format such as "fplll", "pari", "magma", "csv" or "json".
#[pyfunction]
#[pyo3(signature = (matrix, format = "fplll", *, ring = None))]
fn to_text(matrix: Object, format: &str, ring: Option<&str>) -> PyResult<String> {
    Ok(input::matrix(matrix, ring)?.to_text(input::choice::<Format>(format)?))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    macro_rules! add_functions {
        ($($function:ident),*) => { $(module.add_function(wrap_pyfunction!($function, module)?)?;)* };
    }
    add_functions!(reduce, reduce_gram, solve, isotropic_subspace, equivalent, diagonalize, minimize);
    add_functions!(info, check, find_error, generate, trace_form, parse, to_text);
    module.add_class::<Answer>()?;
    module.add("TimeLimitError", module.py().get_type::<TimeLimitError>())?;
    module.add("FactorizationError", module.py().get_type::<FactorizationError>())?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))
}
