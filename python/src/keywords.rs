//! The options that every function takes as keywords.

use crate::input;
use isotrope::Options;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat};
use std::time::Duration;

pub struct Keywords<'py> {
    pub py: Python<'py>,
    pub options: Options,
    pub progress: Option<Bound<'py, PyAny>>,
    /// Whether the options leave a small input quick.
    pub are_plain: bool,
}

impl<'py> Keywords<'py> {
    pub fn read(py: Python<'py>, given: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let mut keywords = Self { py, options: Options::new(), progress: None, are_plain: true };
        for (key, value) in given.into_iter().flatten() {
            let (key, value) = (key.extract::<String>()?, value.unbind().into_bound(py));
            keywords = keywords.with(&key, value).map_err(|error| {
                match error.is_instance_of::<PyOverflowError>(py) {
                    true => PyValueError::new_err(format!("{key} is out of range")),
                    false => error,
                }
            })?;
        }
        Ok(keywords)
    }

    fn with(mut self, key: &str, value: Bound<'py, PyAny>) -> PyResult<Self> {
        let options = self.options;
        self.are_plain &= !matches!(key, "cycle_steps" | "sort_rounds");
        self.options = match key {
            "segment_size" | "time_limit" | "progress" if value.is_none() => options,
            "algorithm" => options.algorithm(input::choice(&value.extract::<String>()?)?),
            // A float here means the decimal that was typed.
            "delta" if value.is_instance_of::<PyFloat>() => {
                options.delta(input::choice(&value.extract::<f64>()?.to_string())?)
            }
            "delta" => options.delta(input::number(&value)?),
            "transform" => options.transform(value.extract()?),
            "cycle_steps" => options.cycle_steps(value.extract()?),
            "sign_strategy" => options.sign_strategy(value.extract()?),
            "no_sign_strategy" => options.sign_strategy(!value.extract::<bool>()?),
            "remove_planes" => options.remove_planes(value.extract()?),
            "segment_size" => options.segment_size(value.extract()?),
            "levels" => options.levels(value.extract::<Vec<usize>>()?),
            "sort_rounds" => options.sort_rounds(value.extract()?),
            "factors" => options.factors(
                input::items(&value, "a list of factors")?
                    .iter()
                    .map(input::number)
                    .collect::<PyResult<Vec<_>>>()?,
            ),
            "seed" => options.seed(value.extract()?),
            "threads" => options.threads(value.extract()?),
            "time_limit" => match value.extract::<f64>()? {
                seconds if seconds >= 0.0 => {
                    options.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
                }
                _ => return Err(PyValueError::new_err("time_limit must be a number of seconds")),
            },
            "progress" if value.is_callable() => {
                self.progress = Some(value);
                options
            }
            "progress" => return Err(PyTypeError::new_err("progress must be callable")),
            _ => return Err(PyTypeError::new_err(format!("unexpected keyword argument {key:?}"))),
        };
        Ok(self)
    }
}
