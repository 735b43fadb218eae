//! The names of choices, as the command line and JSON spell them.

use crate::error::{Error, Result, invalid};
use crate::{Algorithm, Family, Format, Ring};
use std::fmt;
use std::str::FromStr;

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Fplll,
        Self::Pari,
        Self::Python,
        Self::Magma,
        Self::Mathematica,
        Self::Csv,
        Self::CsvSemicolon,
        Self::Tsv,
        Self::Rows,
        Self::BracketedRows,
        Self::Json,
        Self::Polynomial,
    ];

    /// As on the command line.
    pub fn name(self) -> &'static str {
        let names = [
            "fplll",
            "pari",
            "python",
            "magma",
            "mathematica",
            "csv",
            "csv-semicolon",
            "tsv",
            "rows",
            "bracketed-rows",
            "json",
            "polynomial",
        ];
        names[self as usize]
    }
}

macro_rules! named {
    ($($choice:ty: $what:literal),*) => {$(
        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                match Self::ALL.iter().find(|choice| choice.name() == name) {
                    Some(choice) => Ok(*choice),
                    None => {
                        let names: Vec<&str> = Self::ALL.iter().map(|choice| choice.name()).collect();
                        invalid(format!("unknown {} {}; choose from {}", $what, super::source::quoted(name), names.join(", ")))
                    }
                }
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    )*};
}
named!(Algorithm: "algorithm", Family: "family", Format: "format", Ring: "ring");
