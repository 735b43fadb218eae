//! Matrices and vectors as text.

use super::algebra::write_element;
use super::{Format, polynomial};
use crate::arith::prelude::*;
use crate::{Matrix, Number, parallel};
use std::fmt::{self, Write};

/// What stands around the matrix, around a row, between rows and between entries.
struct Layout {
    outer: (String, &'static str),
    row: (&'static str, &'static str),
    between_rows: &'static str,
    between_entries: &'static str,
}

impl Matrix {
    /// The matrix in a format, with no line break at the end. What a format cannot hold, such as an
    /// unsymmetric matrix as a polynomial, is written in fplll's.
    pub fn to_text(&self, format: Format) -> String {
        let is_bare = matches!(
            format,
            Format::Csv
                | Format::CsvSemicolon
                | Format::Tsv
                | Format::Rows
                | Format::BracketedRows
                | Format::Polynomial
        );
        let is_form = self.ring.is_none() && self.is_symmetric();
        if is_bare && self.numerators.entries().is_empty() || format == Format::Polynomial && !is_form {
            return self.to_text(Format::Fplll);
        }
        if format == Format::Polynomial {
            return polynomial::write(self, &(1..=self.rows()).map(|i| format!("x{i}")).collect::<Vec<_>>());
        }
        let layout = self.layout(format);
        let rows = parallel::map(self.numerators.iter(), self.numerators.entries().len() * 100, |row| {
            let mut text = layout.row.0.to_string();
            for (j, entry) in row.chunks(self.degree()).enumerate() {
                text += if j > 0 { layout.between_entries } else { "" };
                self.write_entry(&mut text, entry, format);
            }
            text + layout.row.1
        });
        layout.outer.0 + &rows.join(layout.between_rows) + layout.outer.1
    }

    /// The same on one line. Formats that need a line for each row give way to fplll's.
    pub fn to_line(&self, format: Format) -> String {
        let needs_lines = matches!(format, Format::Csv | Format::CsvSemicolon | Format::Tsv | Format::Rows)
            && self.rows() > 1;
        self.to_text(if needs_lines { Format::Fplll } else { format }).replace('\n', "")
    }

    fn layout(&self, format: Format) -> Layout {
        let (rows, columns) = (self.rows(), self.columns());
        let magma = format!(
            "Matrix({}(), {rows}, {columns}, [",
            if self.denominator == 1 { "Integers" } else { "Rationals" }
        );
        let (outer, row, between_rows, between_entries) = match format {
            // GP needs these to tell a matrix from a vector.
            Format::Pari if rows * columns == 0 => (("[;", "]"), ("", ""), "", ""),
            Format::Pari if rows == 1 => (("Mat([", "])"), ("", ""), "", ","),
            Format::Pari => (("[", "]"), ("", ""), ";", ","),
            Format::Python => (("[", "]"), ("[", "]"), ",\n ", ", "),
            Format::Magma if self.ring.is_none() => {
                ((magma.as_str(), "])"), ("", ""), if columns > 0 { ",\n " } else { "" }, ", ")
            }
            Format::Magma => (("Matrix([", "])"), ("[", "]"), ",\n ", ", "),
            Format::Mathematica => (("{", "}"), ("{", "}"), ",\n ", ", "),
            Format::Csv => (("", ""), ("", ""), "\n", ","),
            Format::CsvSemicolon => (("", ""), ("", ""), "\n", ";"),
            Format::Tsv => (("", ""), ("", ""), "\n", "\t"),
            Format::Rows => (("", ""), ("", ""), "\n", " "),
            Format::BracketedRows => (("", ""), ("[", "]"), "\n", " "),
            Format::Json => (("[", "]"), ("[", "]"), ",", ","),
            Format::Fplll | Format::Polynomial => (("[", "]"), ("[", "]"), "\n", " "),
        };
        Layout { outer: (outer.0.into(), outer.1), row, between_rows, between_entries }
    }

    fn write_entry(&self, text: &mut String, entry: &[Integer], format: Format) {
        let quote = if format == Format::Json { "\"" } else { "" };
        // Writing to a string cannot fail.
        let _ = match self.ring {
            Some(_) if matches!(format, Format::Json | Format::Python) => {
                write!(
                    text,
                    "[{}]",
                    entry.iter().map(|c| format!("{quote}{c}{quote}")).collect::<Vec<_>>().join(",")
                )
            }
            Some(ring) => {
                let needs_stars = matches!(format, Format::Pari | Format::Magma | Format::Mathematica);
                text.write_str(&write_element(ring, entry, if needs_stars { "*" } else { "" }))
            }
            None if self.denominator == 1 => match i64::try_from(&entry[0]) {
                Ok(small) => write!(text, "{quote}{small}{quote}"),
                Err(_) => write!(text, "{quote}{}{quote}", entry[0]),
            },
            None => match Number::fraction(&entry[0], &self.denominator) {
                number if format == Format::Python && !number.is_integer() => {
                    write!(text, "Fraction({})", number.to_string().replace('/', ", "))
                }
                number => write!(text, "{quote}{number}{quote}"),
            },
        };
    }
}

impl Format {
    /// A vector in this format.
    pub fn write_vector(self, vector: &[Number]) -> String {
        let Ok(matrix) = Matrix::from_rows([vector.iter().cloned()]) else { return format!("{vector:?}") };
        let layout = matrix.layout(self);
        let text = matrix.to_text(if self == Self::Polynomial { Self::Fplll } else { self });
        let inside =
            &text[layout.outer.0.len().min(text.len())..text.len().saturating_sub(layout.outer.1.len())];
        if matches!(self, Self::Pari | Self::Magma) { format!("[{inside}]") } else { inside.into() }
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Format::Fplll))
    }
}
