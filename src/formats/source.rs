//! Bytes to clean text: encodings, comments and look-alike characters. Lines and columns stay as they were.

use super::algebra::Elements;
use super::expression::{evaluate, integer};
use crate::arith::prelude::*;
use crate::error::{Error, Result, invalid};
use crate::types::limits;
use crate::{Matrix, Ring};
use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

/// How Magma and GP break a long number across lines.
pub(super) const CONTINUATION: &str = "\\\n";

pub(super) fn decode(input: &[u8]) -> Result<Cow<'_, str>> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks::<2>();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>())
            .ok()
            .filter(|_| rest.is_empty());
        text.map_or_else(|| invalid("the input is damaged UTF-16"), |text| Ok(Cow::Owned(text)))
    };
    match input {
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(String::from_utf8_lossy(rest)),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => invalid("the input is UTF-32; save it as UTF-8"),
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => {
            invalid("the input is a compressed archive or a workbook; unpack it, or save it as CSV")
        }
        [1..=127, 0, ..] => wide(input, u16::from_le_bytes),
        [0, 1..=127, ..] => wide(input, u16::from_be_bytes),
        // A legacy code page can only matter in a title or comment; elsewhere its characters are refused.
        _ => Ok(String::from_utf8_lossy(input)),
    }
}

/// A short piece of the user's text that is safe to show on a terminal.
pub(super) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(30).map(|c| if c.is_control() { '?' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(30).is_some() { "…" } else { "" })
}

pub(super) struct Source<'a> {
    pub text: Cow<'a, str>,
    pub ring: Option<Ring>,
    /// Bits that powers have produced so far.
    pub expanded: Cell<u64>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, ring: Option<Ring>) -> Result<Self> {
        let is_plain = text.bytes().all(|b| b.is_ascii_digit() || b"[], -\n".contains(&b));
        let mut source = Self { text: Cow::Borrowed(text), ring, expanded: Cell::new(0) };
        if !is_plain {
            source.text = Cow::Owned(source.cleaned()?);
        }
        Ok(source)
    }

    fn cleaned(&self) -> Result<String> {
        let (text, mut clean, mut at) = (&*self.text, String::with_capacity(self.text.len()), 0);
        if text.starts_with("%%MatrixMarket") {
            return invalid("Matrix Market files are not read; save the matrix as CSV");
        }
        while let Some(c) = text[at..].chars().next() {
            let rest = &text[at..];
            let starts_line =
                || clean.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
            let closing = match rest.as_bytes() {
                [b'#', b'A'..=b'Z', ..] if is_spreadsheet_error(rest) => {
                    return Err(self.error(at, "a spreadsheet's error stands in place of a number"));
                }
                [b'#', ..] | [b'\\', b'\\', ..] | [b'`', b'`', b'`', ..] => Some(""),
                // Between digits, this is more likely a division than a comment.
                [b'/', b'/', ..]
                    if !rest[2..].trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())
                        || starts_line() =>
                {
                    Some("")
                }
                [b'%', next, ..] if !next.is_ascii_digit() && starts_line() => Some(""),
                [b'/', b'*', ..] => Some("*/"),
                [b'(', b'*', ..] => Some("*)"),
                _ => None,
            };
            if let Some(closing) = closing {
                let length = match closing {
                    "" => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                    _ => {
                        rest[2..]
                            .find(closing)
                            .ok_or_else(|| self.error(at, "this comment is never closed"))?
                            + 4
                    }
                };
                clean.extend(rest[..length].chars().map(|c| if c == '\n' { c } else { ' ' }));
                at += length;
                continue;
            }
            at += c.len_utf8();
            let is_in_number = || {
                clean.ends_with(|c: char| c.is_ascii_digit())
                    && text[at..].starts_with(|c: char| c.is_ascii_digit())
            };
            match c {
                '\r' if text[at..].starts_with('\n') => {}
                '\r' | '\u{85}' | '\u{2028}' => clean.push('\n'),
                '−' | '–' | '‐' | '‑' | '－' => clean.push('-'),
                '·' | '×' => clean.push('*'),
                '“' | '”' => clean.push('"'),
                '\u{a0}' | '\u{202f}' | '\u{2009}' if is_in_number() => {
                    return Err(self.error(at - c.len_utf8(), "a no-break space between digits could group thousands or part two entries; remove it, or use a plain space"));
                }
                '\t' | '\n' => clean.push(c),
                _ if c.is_whitespace()
                    || c == '\u{1a}'
                    || (matches!(c, '\u{feff}' | '\u{200b}') && !is_in_number()) =>
                {
                    clean.push(' ')
                }
                _ => clean.push(c),
            }
        }
        Ok(clean)
    }

    pub fn error(&self, at: usize, message: impl Into<String>) -> Error {
        let before = &self.text[..self.text.floor_char_boundary(at)];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
        Error::Parse { line: before.matches('\n').count() + 1, column, message: message.into() }
    }

    /// Without the white space at its ends.
    pub fn trimmed(&self, span: Range<usize>) -> Range<usize> {
        let text = &self.text[span.clone()];
        let start = span.end - text.trim_ascii_start().len();
        start..start + text.trim_ascii().len()
    }

    /// Appends the entry's coordinates: one number, unless there is a ring.
    pub fn push_entry(&self, span: Range<usize>, entries: &mut Vec<Rational>) -> Result<()> {
        let mut span = self.trimmed(span);
        if matches!(self.text[span.clone()].as_bytes(), [b'"', .., b'"'] | [b'\'', .., b'\'']) {
            span = self.trimmed(span.start + 1..span.end - 1);
        }
        let text = &self.text[span.clone()];
        let digits = text.strip_prefix('-').unwrap_or(text);
        if self.ring.is_none() && !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
            let value = integer(digits)?;
            entries.push(if digits.len() < text.len() { -value } else { value }.into());
            return Ok(());
        }
        let coordinates = evaluate(self, span.clone(), &Elements(self.ring))?;
        if let Some(ring) = self.ring.filter(|_| coordinates.iter().any(|c| *c.denominator_ref() != 1u32)) {
            return Err(
                self.error(span.start, format!("{} is outside the {} ring", quoted(text), ring.name()))
            );
        }
        entries.extend(coordinates);
        Ok(())
    }
}

fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?", "#NULL!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// Collects rows, and names the place of one whose length differs.
pub(super) struct Rows<'a> {
    source: &'a Source<'a>,
    pub entries: Vec<Rational>,
    count: usize,
    width: usize,
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        Self { source, entries: Vec::new(), count: 0, width: 0 }
    }

    pub fn push(&mut self, span: Range<usize>) -> Result<()> {
        limits::within(
            self.entries.len() - self.count * self.width,
            limits::MOST_COLUMNS,
            "too many columns",
        )?;
        self.source.push_entry(span, &mut self.entries)
    }

    /// Ends the row that started at this offset.
    pub fn end_row(&mut self, start: usize) -> Result<()> {
        let (length, degree) =
            (self.entries.len() - self.count * self.width, self.source.ring.map_or(1, Ring::degree));
        self.width = if self.count == 0 { length } else { self.width };
        self.count += 1;
        if length != self.width {
            let message = format!(
                "row {} has {} entries, but row 1 has {}",
                self.count,
                length / degree,
                self.width / degree
            );
            return Err(self.source.error(start, message));
        }
        limits::check_shape(self.count, self.width)
    }

    pub fn finish(self) -> Result<Matrix> {
        let matrix = Matrix::from_rationals(self.count, self.width, self.entries)?;
        if let Some(ring) = self.source.ring { matrix.over(ring) } else { Ok(matrix) }
    }
}
