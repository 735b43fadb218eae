//! Python's matrices and numbers to the library's. Long integers cross as bytes.

use crate::call::library_error;
use isotrope::{Matrix, Number, Ring};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyComplex, PyDict, PyFloat, PyInt, PyList, PySet, PyString, PyTuple};
use std::str::FromStr;

/// An endless iterator is refused at about the library's limit on entries.
const MOST_ITEMS: usize = 1 << 25;

type Object<'py> = Bound<'py, PyAny>;

fn value_error(error: isotrope::Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn choice<T: FromStr<Err = isotrope::Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(value_error)
}

fn type_error<T>(object: &Object, role: &str) -> PyResult<T> {
    Err(PyTypeError::new_err(format!("{} cannot be {role}", object.get_type().name()?)))
}

pub fn matrix(object: &Object, ring: Option<&str>) -> PyResult<Matrix> {
    let (py, ring) = (object.py(), ring.map(choice::<Ring>).transpose()?);
    let parsed = |bytes: &[u8]| {
        isotrope::parse(bytes, ring).map(|parsed| parsed.matrix).map_err(|error| library_error(py, error))
    };
    if let Ok(text) = object.cast::<PyString>() {
        return parsed(text.to_str()?.as_bytes());
    }
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return parsed(bytes.as_bytes());
    }
    let (mut rows, mut count) = (Vec::new(), 0);
    for (i, row) in rows_of(object)?.iter().enumerate() {
        let entries = items(row, "a row")?;
        let mut numbers = Vec::with_capacity(entries.len());
        for (j, entry) in entries.iter().enumerate() {
            let pushed = match ring {
                Some(ring) => element(entry, ring).map(|coordinates| numbers.extend(coordinates)),
                None => number(entry).map(|number| numbers.push(number)),
            };
            pushed.map_err(|error| located(py, error, i, j))?;
        }
        count += numbers.len();
        if count > MOST_ITEMS {
            return Err(PyValueError::new_err(format!("too many entries: the limit is {MOST_ITEMS}")));
        }
        rows.push(numbers);
    }
    let matrix = Matrix::from_rows(rows).map_err(value_error)?;
    if let Some(ring) = ring { matrix.over(ring).map_err(value_error) } else { Ok(matrix) }
}

fn located(py: Python, error: PyErr, i: usize, j: usize) -> PyErr {
    let message = format!("entry [{i}][{j}]: {}", error.value(py));
    match () {
        () if error.is_instance_of::<PyValueError>(py) => PyValueError::new_err(message),
        () if error.is_instance_of::<PyTypeError>(py) => PyTypeError::new_err(message),
        () => error,
    }
}

fn rows_of<'py>(object: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
    if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        return items(object, "a matrix");
    }
    // NumPy, SymPy and python-flint; then pandas, whose iteration gives labels.
    if object.hasattr("tolist")? {
        return items(&object.call_method0("tolist")?, "a matrix");
    }
    if object.hasattr("to_numpy")? {
        return rows_of(&object.call_method1("to_numpy", ("object",))?);
    }
    // fpylll and Sage.
    if let (Some(rows), Some(columns)) = (attribute(object, "nrows")?, attribute(object, "ncols")?) {
        let columns: usize = columns.extract()?;
        let row = |i: usize| {
            Ok(PyList::new(
                object.py(),
                (0..columns).map(|j| object.get_item((i, j))).collect::<PyResult<Vec<_>>>()?,
            )?
            .into_any())
        };
        return (0..rows.extract()?).map(row).collect();
    }
    items(object, "a matrix")
}

/// An attribute, or what the method of that name returns.
fn attribute<'py>(object: &Object<'py>, name: &str) -> PyResult<Option<Object<'py>>> {
    object
        .getattr_opt(name)?
        .map(|found| if found.is_callable() { found.call0() } else { Ok(found) })
        .transpose()
}

pub fn items<'py>(object: &Object<'py>, role: &str) -> PyResult<Vec<Object<'py>>> {
    if let Ok(list) = object.cast::<PyList>() {
        return Ok(list.iter().collect());
    }
    // These iterate, but not over entries in order.
    let is_misleading = object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyDict>()
        || object.is_instance_of::<PySet>();
    match object.try_iter() {
        Ok(iterator) if !is_misleading => iterator.take(MOST_ITEMS + 1).collect(),
        _ => type_error(object, role),
    }
}

fn integer(value: &Object) -> PyResult<Number> {
    if let Ok(small) = value.extract::<i64>() {
        return Ok(small.into());
    }
    let length = value.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    let bytes = value.call_method(
        "to_bytes",
        (length, "little"),
        Some(&[("signed", true)].into_py_dict(value.py())?),
    )?;
    Ok(Number::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()))
}

fn exact_float(value: f64) -> PyResult<Number> {
    if value.fract() == 0.0 && value.abs() < 2f64.powi(53) {
        return Ok((value as i64).into());
    }
    Err(PyValueError::new_err(format!(
        "the float {value:e} may have lost digits; use an int, a Fraction or a string"
    )))
}

pub fn number(value: &Object) -> PyResult<Number> {
    if value.is_instance_of::<PyInt>() {
        return integer(value);
    }
    if let Ok(float) = value.cast::<PyFloat>() {
        return exact_float(float.value());
    }
    if value.is_instance_of::<PyString>() || value.get_type().name()? == "Decimal" {
        return value.str()?.to_str()?.parse().map_err(value_error);
    }
    let index = |value: &Object| integer(&value.py().import("operator")?.call_method1("index", (value,))?);
    if value.hasattr("__index__")?
        && let Ok(whole) = index(value)
    {
        return Ok(whole);
    }
    match (attribute(value, "numerator")?, attribute(value, "denominator")?) {
        (Some(numerator), Some(denominator)) => {
            index(&numerator)?.divided_by(&index(&denominator)?).map_err(value_error)
        }
        _ => type_error(value, "an exact number"),
    }
}

/// From its coordinates, its text, a rational integer or, for the Gaussian integers, a complex number.
fn element(value: &Object, ring: Ring) -> PyResult<Vec<Number>> {
    if let Ok(text) = value.cast::<PyString>() {
        let parsed = isotrope::parse(format!("[[({}),]]", text.to_str()?).as_bytes(), Some(ring))
            .map_err(value_error)?;
        let coordinates = parsed.matrix.to_rows().concat();
        return if coordinates.len() == ring.degree() {
            Ok(coordinates)
        } else {
            Err(PyValueError::new_err("one element is needed"))
        };
    }
    if let (Ok(complex), Ring::Gaussian) = (value.cast::<PyComplex>(), ring) {
        return Ok(vec![exact_float(complex.real())?, exact_float(complex.imag())?]);
    }
    match items(value, "an element") {
        Ok(coordinates) if coordinates.len() == ring.degree() => coordinates.iter().map(number).collect(),
        Ok(_) => Err(PyValueError::new_err(format!(
            "an element of the {ring} ring has {} coordinates",
            ring.degree()
        ))),
        Err(_) => {
            Ok([number(value)?].into_iter().chain(vec![Number::default(); ring.degree() - 1]).collect())
        }
    }
}
