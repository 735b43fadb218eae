//! The library's results as Python objects.

use crate::input;
use isotrope::{Matrix, Number, Report, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyType};

type Object<'py> = Bound<'py, PyAny>;

/// Keys that a result may lack, which then read as `None`.
const OPTIONAL_KEYS: &str = "basis gram transform rank signature hyperbolic_planes ring isotropic_vector segment_sizes rounds \
    form vector obstruction subspace maximal_at parametrization value determinant";
/// Keys whose integers are JSON numbers, not strings.
const COUNT_KEYS: &str = "rank signature hyperbolic_planes segment_sizes rows columns signs hasse_witt hilbert_symbols \
    local_indices isotropy_index";

pub fn number<'py>(py: Python<'py>, value: &Number) -> PyResult<Object<'py>> {
    if let Some(small) = value.to_i64() {
        return small.into_bound_py_any(py);
    }
    let bytes = PyBytes::new(py, &value.numerator_le_bytes());
    let numerator = py.get_type::<PyInt>().call_method(
        "from_bytes",
        (bytes, "little"),
        Some(&[("signed", true)].into_py_dict(py)?),
    )?;
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if value.is_integer() {
        Ok(numerator)
    } else {
        FRACTION.import(py, "fractions", "Fraction")?.call1((numerator, number(py, &value.denominator())?))
    }
}

fn list<'py, T>(
    py: Python<'py>,
    items: impl IntoIterator<Item = T>,
    each: impl FnMut(T) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    Ok(PyList::new(py, items.into_iter().map(each).collect::<PyResult<Vec<_>>>()?)?.into_any())
}

/// Over a ring, each entry is the list of its coordinates.
pub fn matrix<'py>(py: Python<'py>, matrix: &Matrix) -> PyResult<Object<'py>> {
    let numbers = |entries: &[Number]| list(py, entries, |entry| number(py, entry));
    list(py, matrix.to_rows(), |row| match matrix.ring() {
        Some(ring) => list(py, row.chunks(ring.degree()), numbers),
        None => numbers(&row),
    })
}

fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Object<'py>> {
    match value {
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Small(count) => count.into_bound_py_any(py),
        Value::Float(estimate) => estimate.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Number(exact) => number(py, exact),
        Value::Matrix(entries) => matrix(py, entries),
        Value::List(items) => list(py, items, |item| object(py, item)),
        _ => Ok(py.None().into_bound(py)),
    }
}

fn value(object: &Object, is_count: bool, depth: usize) -> PyResult<Value> {
    Ok(match object.cast::<PyList>() {
        Ok(items) if depth < 3 => {
            Value::List(items.iter().map(|item| value(&item, is_count, depth + 1)).collect::<PyResult<_>>()?)
        }
        _ if object.is_none() => Value::Null,
        _ if object.is_instance_of::<PyBool>() => Value::Bool(object.extract()?),
        _ if object.is_instance_of::<PyFloat>() => Value::Float(object.extract()?),
        _ if object.is_instance_of::<PyString>() => Value::Text(object.extract()?),
        _ if is_count => Value::Small(object.extract()?),
        _ => Value::Number(input::number(object)?),
    })
}

/// A result, with the JSON keys as attributes. Numbers are int and Fraction, and matrices lists of rows.
#[pyclass(name = "Result", module = "isotrope", frozen)]
pub struct Answer {
    report: Report,
    /// Filled on first use, so that a caller pays only for results that it looks at.
    fields: PyOnceLock<Py<PyDict>>,
}

impl Answer {
    pub fn of(report: Report) -> Self {
        Self { report, fields: PyOnceLock::new() }
    }

    fn fields<'a, 'py>(&'a self, py: Python<'py>) -> PyResult<&'a Bound<'py, PyDict>> {
        let convert = || {
            let fields = PyDict::new(py);
            self.report
                .fields()
                .iter()
                .try_for_each(|(key, value)| fields.set_item(key, object(py, value)?))?;
            PyResult::Ok(fields.unbind())
        };
        Ok(self.fields.get_or_try_init(py, convert)?.bind(py))
    }
}

#[pymethods]
impl Answer {
    #[new]
    fn new(fields: &Bound<PyDict>) -> PyResult<Self> {
        let answer = Self::of(Report::default());
        answer.fields(fields.py())?.update(fields.as_mapping())?;
        Ok(answer)
    }

    fn __getattr__<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Object<'py>> {
        match self.fields(py)?.get_item(key)? {
            Some(found) => Ok(found),
            None if key == "complete" || key == "planes_removed" => (key == "complete").into_bound_py_any(py),
            None if OPTIONAL_KEYS.split(' ').any(|known| known == key) => Ok(py.None().into_bound(py)),
            None => Err(PyAttributeError::new_err(format!("this result has no attribute {key:?}"))),
        }
    }

    /// The keys and values.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.fields(py)?.copy()
    }

    /// The result as the command line writes it.
    pub fn to_json(&self, py: Python) -> PyResult<String> {
        let field = |(key, object): (Object, Object)| {
            let key: String = key.extract()?;
            let value = value(&object, COUNT_KEYS.split(' ').any(|known| known == key), 0)?;
            Ok(format!("{}:{},", Value::Text(key).to_json(), value.to_json()))
        };
        // An empty report supplies the version key and the closing brace.
        Ok(format!(
            "{{{}{}",
            self.fields(py)?.iter().map(field).collect::<PyResult<String>>()?,
            &Report::default().to_json()[1..]
        ))
    }

    fn __dir__(&self, py: Python) -> PyResult<Vec<String>> {
        Ok([self.fields(py)?.keys().extract()?, vec!["to_dict".into(), "to_json".into()]].concat())
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyDict>,)> {
        Ok((self.to_dict(py)?,))
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        self.fields(py)?.eq(other.fields(py)?)
    }

    /// Long values are left out: Python refuses to print integers of many thousands of digits.
    fn __repr__(&self, py: Python) -> PyResult<String> {
        let shown = |(key, object): (Object, Object)| {
            let text = object.repr().map(|text| text.to_string()).ok().filter(|text| text.len() <= 200);
            format!("{key}={}", text.as_deref().unwrap_or("..."))
        };
        Ok(format!("Result({})", self.fields(py)?.iter().map(shown).collect::<Vec<_>>().join(", ")))
    }
}
