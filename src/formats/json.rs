//! JSON results: written from a report, and read back to be checked or resumed.

use super::source::{self, quoted};
use super::{Format, Parsed, parse};
use crate::error::{Error, Result, invalid};
use crate::{Matrix, Number, Report, Ring, Value};
use serde_json::Value as Json;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// Keys are only ever added. This number would rise if the meaning of one had to change.
const VERSION: usize = 1;

impl Report {
    /// One object on one line. Exact numbers are strings, and counts are JSON numbers.
    pub fn to_json(&self) -> String {
        let fields = self.fields().iter().map(|(key, value)| format!("\"{key}\":{},", value.to_json()));
        format!("{{{}\"version\":{VERSION}}}", fields.collect::<String>())
    }
}

impl Value {
    /// The value as [`Report::to_json`] writes it.
    pub fn to_json(&self) -> String {
        match self {
            Self::Null => "null".into(),
            Self::Bool(truth) => truth.to_string(),
            Self::Small(count) => count.to_string(),
            Self::Float(estimate) => Json::from(*estimate).to_string(),
            Self::Text(text) => Json::from(text.as_str()).to_string(),
            Self::Number(number) => format!("\"{number}\""),
            Self::Matrix(matrix) => matrix.to_text(Format::Json),
            Self::List(items) => {
                format!("[{}]", items.iter().map(Self::to_json).collect::<Vec<_>>().join(","))
            }
        }
    }
}

/// A JSON object whose values are read on demand. `null` counts as absent.
pub(crate) struct Stored(BTreeMap<String, Box<RawValue>>);

impl Stored {
    pub fn read(input: &[u8]) -> Result<Self> {
        let mut fields: BTreeMap<String, Box<RawValue>> = serde_json::from_str(&source::decode(input)?)
            .map_err(|error| {
                let message = error.to_string();
                let cause = message
                    .split(" at line ")
                    .next()
                    .unwrap_or_default()
                    .split(['"', '`'])
                    .next()
                    .unwrap_or_default();
                Error::Parse {
                    line: error.line(),
                    column: error.column().max(1),
                    message: format!("not a JSON object: {cause}"),
                }
            })?;
        fields.retain(|_, value| value.get() != "null");
        let stored = Self(fields);
        if stored.counts("version")?.is_some_and(|version| version != [VERSION]) {
            return invalid("the result was written by a later release; upgrade to read it");
        }
        Ok(stored)
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    fn get<T>(&self, key: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        self.0.get(key).map(|raw| read(raw.get())).transpose().map_err(|error| match error {
            Error::Parse { line, column, message } => {
                Error::Invalid(format!("in \"{key}\", at its line {line}, column {column}: {message}"))
            }
            Error::Invalid(message) => Error::Invalid(format!("in \"{key}\": {message}")),
            other => other,
        })
    }

    /// A string, or a number as it is written.
    pub fn text(&self, key: &str) -> Result<Option<String>> {
        self.get(key, |raw| Ok(serde_json::from_str(raw).unwrap_or_else(|_| raw.to_string())))
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.get(key, |raw| {
            raw.parse().or_else(|_| invalid(format!("{} is neither true nor false", quoted(raw))))
        })
    }

    pub fn number(&self, key: &str) -> Result<Option<Number>> {
        self.get(key, str::parse)
    }

    /// A count, or a list of them.
    pub fn counts(&self, key: &str) -> Result<Option<Vec<usize>>> {
        self.get(key, |raw| {
            let items = raw
                .trim_matches(['[', ']'])
                .split(',')
                .map(|item| item.trim().trim_matches('"'))
                .filter(|item| !item.is_empty());
            items
                .map(|item| item.parse().or_else(|_| invalid(format!("{} is not a count", quoted(item)))))
                .collect()
        })
    }

    pub fn matrix(&self, key: &str, ring: Option<Ring>) -> Result<Option<Matrix>> {
        self.get(key, |raw| {
            if raw.starts_with('[') {
                Ok(parse(raw.as_bytes(), ring)?.matrix)
            } else {
                invalid("a list of rows is needed")
            }
        })
    }

    /// As a matrix of one row.
    pub fn vector(&self, key: &str) -> Result<Option<Matrix>> {
        self.get(key, |raw| Ok(parse(format!("[{raw}]").as_bytes(), None)?.matrix))
    }

    pub fn required_matrix(&self, key: &str, ring: Option<Ring>) -> Result<Matrix> {
        self.matrix(key, ring)?.map_or_else(|| invalid(format!("the result has no \"{key}\"")), Ok)
    }

    /// The ring that a result names, unless it contradicts `given`.
    pub fn ring(&self, given: Option<Ring>) -> Result<Option<Ring>> {
        match (self.text("ring")?.map(|name| name.parse::<Ring>()).transpose()?, given) {
            (Some(named), Some(given)) if named != given => {
                invalid(format!("the JSON object is over the {named} ring, not the {given} ring"))
            }
            (named, _) => Ok(named.or(given)),
        }
    }

    /// What a stored result reduced, as the input of another job.
    pub fn main_matrix(&self, ring: Option<Ring>) -> Result<Parsed> {
        let Some(key) = ["basis", "gram", "matrix", "subspace"].into_iter().find(|key| self.has(key)) else {
            return invalid("the JSON object has none of the keys \"basis\", \"gram\" and \"matrix\"");
        };
        Ok(Parsed {
            is_gram: key == "gram",
            ..Parsed::new(self.required_matrix(key, self.ring(ring)?)?, Format::Json)
        })
    }

    /// The first key of `truth` that is here too, with another value. Estimates may differ a little.
    pub fn first_difference(&self, truth: &Self) -> Option<String> {
        fn agrees(a: &Json, b: &Json) -> bool {
            match (a, b) {
                (Json::Array(a), Json::Array(b)) => {
                    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agrees(a, b))
                }
                _ => a == b || a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() < 0.01),
            }
        }
        let value = |raw: &RawValue| serde_json::from_str(raw.get()).unwrap_or(Json::Null);
        truth
            .0
            .iter()
            .find(|(key, raw)| self.0.get(*key).is_some_and(|own| !agrees(&value(own), &value(raw))))
            .map(|(key, _)| key.clone())
    }
}

/// The ring that a JSON result names, if any. Its input must be parsed over that ring to be checked.
pub fn ring_of_result(result: &[u8]) -> Result<Option<Ring>> {
    Stored::read(result)?.ring(None)
}
