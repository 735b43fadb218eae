//! Text to matrices and back. The format of an input is recognised from its content.

mod algebra;
mod brackets;
mod expression;
pub(crate) mod json;
mod names;
mod npy;
pub(crate) mod plot;
mod polynomial;
mod source;
mod table;
mod write;

use crate::error::{Result, invalid};
use crate::{Matrix, Number, Ring};
use source::Source;
use std::str::FromStr;

/// A way to write a matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// fplll's and NTL's: `[[1 2]`, newline, `[3 4]]`.
    #[default]
    Fplll,
    /// `[1,2;3,4]`.
    Pari,
    /// `[[1, 2], [3, 4]]`, with `Fraction(1, 2)`.
    Python,
    /// `Matrix(Integers(), 2, 2, [1, 2, 3, 4])`.
    Magma,
    /// `{{1, 2}, {3, 4}}`.
    Mathematica,
    /// Commas between entries.
    Csv,
    /// Semicolons between entries.
    CsvSemicolon,
    /// Tabs between entries.
    Tsv,
    /// Spaces between entries.
    Rows,
    /// One pair of brackets for each row, as Sage, Magma and GP print.
    BracketedRows,
    /// Nested lists of strings.
    Json,
    /// A symmetric matrix as its quadratic form, such as `x1^2 - 3*x1*x2`.
    Polynomial,
}

/// A matrix as it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parsed {
    /// The entries.
    pub matrix: Matrix,
    /// The closest format that can be written.
    pub format: Format,
    /// Whether the input itself says that it is a form: a polynomial, or a JSON result with only `gram`.
    pub is_gram: bool,
    /// Of a polynomial, in the order of the rows.
    pub variables: Vec<String>,
}

impl Parsed {
    fn new(matrix: Matrix, format: Format) -> Self {
        Self { matrix, format, is_gram: false, variables: Vec::new() }
    }

    /// Another matrix in the format of this one, with the same variables.
    pub fn write_alike(&self, matrix: &Matrix) -> String {
        if self.format == Format::Polynomial && matrix.rows() == self.variables.len() && matrix.is_symmetric()
        {
            return polynomial::write(matrix, &self.variables);
        }
        matrix.to_text(self.format)
    }
}

/// Reads a matrix in any known format and encoding, with entries in `ring` if that is given.
///
/// What is ambiguous or has lost digits is refused, with its line and column.
pub fn parse(input: &[u8], ring: Option<Ring>) -> Result<Parsed> {
    if input.starts_with(npy::MAGIC) {
        let matrix = npy::read(input)?;
        return Ok(Parsed::new(
            if let Some(ring) = ring { matrix.over(ring)? } else { matrix },
            Format::Python,
        ));
    }
    let text = source::decode(input)?;
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return json::Stored::read(input)?.main_matrix(ring);
    }
    let source = Source::new(&text, ring)?;
    if source.text.trim().is_empty() {
        return invalid("the input holds no matrix");
    }
    if let Some(start) = brackets::start(&source) {
        return brackets::read(&source, start);
    }
    if let Some(parsed) = brackets::read_scalar(&source)? {
        return Ok(parsed);
    }
    match polynomial::start(&source) {
        Some(start) => polynomial::read(&source, start),
        None => table::read(&source),
    }
}

/// The text of an input in UTF-8, without a byte-order mark.
pub fn decode(input: &[u8]) -> Result<String> {
    source::decode(input).map(Into::into)
}

impl FromStr for Matrix {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text.as_bytes(), None).map(|parsed| parsed.matrix)
    }
}

impl FromStr for Number {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (source, mut entries) = (Source::new(text, None)?, Vec::new());
        source.push_entry(0..source.text.len(), &mut entries)?;
        Ok(Self(entries.pop().unwrap_or_default()))
    }
}
