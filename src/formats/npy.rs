//! NumPy's binary `.npy` files of two dimensions.

use crate::Matrix;
use crate::arith::prelude::*;
use crate::error::{Error, Result, invalid};
use crate::types::limits;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

struct Header {
    kind: char,
    size: usize,
    is_big_endian: bool,
    is_by_columns: bool,
    shape: Vec<usize>,
}

fn header(input: &[u8]) -> Option<(Header, &[u8])> {
    let (length, rest) = input.get(8..)?.split_at_checked(if input[6] == 1 { 2 } else { 4 })?;
    let (text, data) =
        rest.split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    let field = |key: &str| {
        Some(std::str::from_utf8(text).ok()?.split_once(key)?.1.trim_start_matches([':', ' ', '\'', '(']))
    };
    let mut code = field("'descr'")?.split('\'').next()?.chars();
    let sizes =
        field("'shape'")?.split(')').next()?.split(',').map(str::trim).filter(|size| !size.is_empty());
    let header = Header {
        is_big_endian: code.next()? == '>',
        kind: code.next()?,
        size: code.as_str().parse().unwrap_or(0),
        is_by_columns: field("'fortran_order'")?.starts_with("True"),
        shape: sizes.map(|size| size.parse().ok()).collect::<Option<_>>()?,
    };
    Some((header, data))
}

pub(super) fn read(input: &[u8]) -> Result<Matrix> {
    let Some((header, data)) = header(input) else { return invalid("the .npy file has a damaged header") };
    let [rows, columns] = header.shape[..] else { return invalid("the .npy array must have two dimensions") };
    if !matches!((header.kind, header.size), ('i' | 'u', 1 | 2 | 4 | 8) | ('f', 8)) {
        return invalid("the .npy array must hold integers or float64; save an array of objects as text");
    }
    limits::check_shape(rows, columns)?;
    if data.len() != rows * columns * header.size {
        return invalid("the .npy file is cut short, or longer than its header says");
    }
    let entry = |place: usize| {
        let (i, j, spare) = (place / columns, place % columns, 64 - 8 * header.size);
        let bytes =
            &data[if header.is_by_columns { j * rows + i } else { place } * header.size..][..header.size];
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if header.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        match (header.kind, f64::from_bits(word)) {
            ('u', _) => Ok(Rational::from(word)),
            ('i', _) => Ok(Rational::from((word << spare) as i64 >> spare)),
            (_, float) if float.fract() == 0.0 && float.abs() < 2f64.powi(53) => {
                Ok(Rational::from(float as i64))
            }
            _ => Err(Error::Invalid(format!(
                "row {}, column {} is a float that is not an exact integer, and may have lost digits",
                i + 1,
                j + 1
            ))),
        }
    };
    Matrix::from_rationals(rows, columns, (0..rows * columns).map(entry).collect::<Result<_>>()?)
}
