//! Matrices in brackets or braces: fplll, PARI, Python, Mathematica, and what Sage, Magma and NumPy print.

use super::source::{CONTINUATION, Rows, Source, quoted};
use super::{Format, Parsed};
use crate::error::Result;
use crate::types::limits;
use std::ops::Range;

/// Words that may stand around a matrix without changing it.
const HARMLESS_WORDS: [&str; 31] = [
    "matrix",
    "mat",
    "array",
    "np",
    "numpy",
    "sympy",
    "flint",
    "fmpz_mat",
    "fmpq_mat",
    "integermatrix",
    "from_matrix",
    "immutablematrix",
    "matrixform",
    "zz",
    "qq",
    "integers",
    "integerring",
    "rationals",
    "rationalfield",
    "dtype",
    "object",
    "int",
    "int8",
    "int16",
    "int32",
    "int64",
    "uint8",
    "uint16",
    "uint32",
    "uint64",
    "float64",
];

/// The first bracket that opens a matrix. One that holds a single word belongs to a title or a prompt.
pub(super) fn start(source: &Source) -> Option<usize> {
    let text = &source.text;
    text.match_indices(['[', '{']).map(|(at, _)| at).find(|&at| {
        let after_word = text[at + 1..].trim_start_matches(char::is_alphabetic);
        let is_word =
            after_word.len() < text.len() - at - 1 && after_word.starts_with(']') && source.ring.is_none();
        !is_word && !text[..at].ends_with("Out")
    })
}

pub(super) fn read(source: &Source, start: usize) -> Result<Parsed> {
    let mut reader = Reader {
        source,
        text: source.text.as_bytes(),
        at: start,
        rows: Rows::new(source),
        format: Format::Fplll,
    };
    let dimensions = reader.prefix(start)?;
    if matches!(reader.text[start + 1..].trim_ascii_start().first(), Some(b'[' | b'{')) {
        reader.nested()?;
    } else {
        reader.flat(&dimensions)?;
    }
    reader.surroundings(reader.at..reader.text.len(), "after").and_then(|numbers| match numbers.first() {
        Some(&(at, _)) => Err(source.error(at, "unexpected number after the matrix")),
        None => Ok(()),
    })?;
    let (format, matrix) = (reader.format, reader.rows.finish()?);
    if let Some(&(at, _)) = dimensions.first().filter(|_| {
        !dimensions
            .iter()
            .map(|d| d.1)
            .eq([matrix.rows(), matrix.columns()].into_iter().take(dimensions.len()))
    }) {
        return Err(source.error(
            at,
            format!(
                "the stated size does not fit the matrix, which is {} by {}",
                matrix.rows(),
                matrix.columns()
            ),
        ));
    }
    Ok(Parsed::new(matrix, format))
}

/// GP writes a matrix of one entry as `Mat(7)`.
pub(super) fn read_scalar(source: &Source) -> Result<Option<Parsed>> {
    let span = source.trimmed(0..source.text.len());
    if !source.text[span.clone()].starts_with("Mat(") || !source.text[span.clone()].ends_with(')') {
        return Ok(None);
    }
    let mut rows = Rows::new(source);
    rows.push(span.start + "Mat(".len()..span.end - 1)?;
    rows.end_row(span.start)?;
    Ok(Some(Parsed::new(rows.finish()?, Format::Pari)))
}

struct Reader<'a> {
    source: &'a Source<'a>,
    text: &'a [u8],
    at: usize,
    rows: Rows<'a>,
    format: Format,
}

/// Numbers with their offsets.
type Dimensions = Vec<(usize, usize)>;

impl Reader<'_> {
    fn peek(&mut self) -> Option<u8> {
        self.at = self.text.len() - self.text[self.at..].trim_ascii_start().len();
        self.text.get(self.at).copied()
    }

    /// Titles, an assignment and a constructor may come first. Returns the constructor's dimensions.
    fn prefix(&self, start: usize) -> Result<Dimensions> {
        let before = &self.source.text[..start];
        // An open call may have begun on an earlier line.
        let is_in_call = before.matches('(').count() > before.matches(')').count();
        let line_start = before[..if is_in_call { before.find('(').unwrap_or(0) } else { start }]
            .rfind('\n')
            .map_or(0, |at| at + 1);
        let mut offset = 0;
        for line in before[..line_start].split_inclusive('\n') {
            if !line.contains(char::is_alphabetic)
                && (line.contains([']', '}']) || line.contains(|c: char| c.is_ascii_digit()))
                && !line.trim_start().starts_with('%')
            {
                return Err(self
                    .source
                    .error(offset, "unexpected numbers before the matrix's first bracket"));
            }
            offset += line.len();
        }
        let call = before[line_start..].rfind(['=', ':']).map_or(line_start, |at| line_start + at + 1);
        self.surroundings(call..start, "before")
    }

    /// Refuses whatever could change the matrix's meaning, such as a sign, a factor or a transpose.
    fn surroundings(&self, span: Range<usize>, side: &str) -> Result<Dimensions> {
        let (mut numbers, mut at) = (Vec::new(), span.start);
        for piece in
            self.source.text[span].split(|c: char| c.is_ascii_whitespace() || "(),.;=\"'".contains(c))
        {
            // A lone apostrophe after the matrix is a transpose.
            let is_transposed = side == "after"
                && self.text.get(at + piece.len()) == Some(&b'\'')
                && self.text[at + piece.len() - 1] == b']';
            if let Ok(number) = piece.parse() {
                numbers.push((at, number));
            } else if piece.starts_with(['[', '{']) {
                return Err(self.source.error(
                    at,
                    "a second matrix starts here; give one matrix, or one on each line in batch mode",
                ));
            } else if is_transposed
                || !piece.is_empty() && !HARMLESS_WORDS.contains(&piece.to_lowercase().as_str())
            {
                return Err(self.source.error(
                    at,
                    format!(
                        "unexpected {} {side} the matrix",
                        quoted(if is_transposed { "'" } else { piece })
                    ),
                ));
            }
            at += piece.len() + 1;
        }
        Ok(numbers)
    }

    fn unclosed(&self, open: usize) -> crate::Error {
        self.source.error(open, "this bracket is never closed; the matrix is unfinished")
    }

    /// A list of rows.
    fn nested(&mut self) -> Result<()> {
        let (open, close) = (self.at, self.text[self.at] + 2);
        self.at += 1;
        loop {
            let (next, start) = (self.peek(), self.at);
            match next {
                None => return Err(self.unclosed(open)),
                Some(b'[' | b'{') => {
                    self.entries(false)?.into_iter().try_for_each(|span| self.push(span))?;
                    self.rows.end_row(start)?;
                    if self.peek() == Some(b',') {
                        self.at += 1;
                        self.format = if self.format == Format::Fplll { Format::Python } else { self.format };
                    }
                }
                Some(found) if found == close => break,
                Some(b'.') => return self.source.push_entry(start..self.word_end(start), &mut Vec::new()),
                _ => {
                    return Err(self.source.error(
                        start,
                        format!(
                            "expected a row in brackets, and found {}",
                            quoted(&self.source.text[start..self.word_end(start)])
                        ),
                    ));
                }
            }
        }
        self.at += 1;
        self.format = if close == b'}' { Format::Mathematica } else { self.format };
        Ok(())
    }

    fn word_end(&self, start: usize) -> usize {
        self.text[start..]
            .iter()
            .position(u8::is_ascii_whitespace)
            .map_or(self.text.len(), |length| start + length)
    }

    /// PARI's rows between semicolons, a constructor's list of all entries, or one bracket for each row.
    fn flat(&mut self, dimensions: &Dimensions) -> Result<()> {
        let open = self.at;
        let spans = self.entries(true)?;
        if let [(at, rows), ..] = dimensions[..] {
            let columns = dimensions.get(1).map_or(rows, |dimension| dimension.1);
            limits::check_shape(rows, columns)?;
            if spans.len() != rows * columns {
                return Err(self.source.error(
                    at,
                    format!(
                        "a {rows} by {columns} matrix cannot have {} entries; state both sizes",
                        spans.len()
                    ),
                ));
            }
            self.format = Format::Magma;
            return (0..rows).try_for_each(|i| self.row(&spans[i * columns..][..columns], open));
        }
        if self.text[open..self.at].contains(&b';') {
            self.format = Format::Pari;
            let rows = spans
                .split(|span| self.text.get(span.start) == Some(&b';') && span.len() == 1)
                .collect::<Vec<_>>();
            let is_empty = rows.iter().all(|row| row.is_empty());
            return rows
                .iter()
                .filter(|_| !is_empty)
                .try_for_each(|row| self.row(row, row.first().map_or(open, |span| span.start)));
        }
        if spans.is_empty() {
            return Ok(());
        }
        self.format =
            if self.text[open..self.at].contains(&b',') { Format::Pari } else { Format::BracketedRows };
        self.row(&spans, open)?;
        while self.format == Format::BracketedRows && self.peek() == Some(b'[') {
            let (start, spans) = (self.at, self.entries(false)?);
            // Sage draws a rule between the blocks of a block matrix.
            if !self.text[start + 1..self.at - 1].iter().all(|c| b"-+".contains(c)) || spans.is_empty() {
                self.row(&spans, start)?;
            }
        }
        Ok(())
    }

    fn row(&mut self, spans: &[Range<usize>], start: usize) -> Result<()> {
        spans.iter().try_for_each(|span| self.push(span.clone()))?;
        self.rows.end_row(start)
    }

    /// An entry that is itself a list holds the coordinates of a ring's element.
    fn push(&mut self, span: Range<usize>) -> Result<()> {
        self.format = if self.text.get(span.start) == Some(&b'"') { Format::Json } else { self.format };
        if self.text.get(span.start) != Some(&b'[') || span.is_empty() {
            return self.rows.push(span);
        }
        let Some(ring) = self.source.ring else {
            return Err(self.source.error(
                span.start,
                "a list stands in place of an entry; for entries in a ring, name the ring",
            ));
        };
        let resume = std::mem::replace(&mut self.at, span.start);
        let coordinates = self.entries(false)?;
        if coordinates.len() != ring.degree() || self.at != span.end {
            return Err(self.source.error(
                span.start,
                format!("an element of the {} ring has {} coordinates", ring.name(), ring.degree()),
            ));
        }
        for coordinate in coordinates {
            self.rows.push(coordinate.clone())?;
            let kept = self.rows.entries.len() + 1 - ring.degree();
            if self.rows.entries.drain(kept..).any(|part| part != 0u32) {
                return Err(self.source.error(coordinate.start, "a coordinate must be an integer"));
            }
        }
        (self.at, self.format) = (resume, Format::Json);
        Ok(())
    }

    /// The entries inside the bracket that opens here: between commas if there are any, or else between
    /// spaces. A semicolon counts as an entry of its own.
    fn entries(&mut self, allows_semicolons: bool) -> Result<Vec<Range<usize>>> {
        let (open, mut depth) = (self.at, 0);
        let (mut cuts, mut has_commas) = (Vec::new(), false);
        for (at, &c) in self.text.iter().enumerate().skip(open + 1).filter(|(_, c)| !c.is_ascii_digit()) {
            match c {
                b'(' | b'[' | b'{' => {
                    depth += 1;
                    limits::within(depth, limits::DEEPEST_NESTING, "brackets are nested too deeply")?;
                }
                b')' | b']' | b'}' if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                _ if c == self.text[open] + 2 => {
                    self.at = at + 1;
                    return Ok(self.pieces(open, &cuts, has_commas));
                }
                b';' if !allows_semicolons => {
                    return Err(self.source.error(at, "unexpected `;` inside a row"));
                }
                b',' | b';' | b' ' | b'\t' | b'\n' | b'|' => {
                    has_commas |= c == b',';
                    limits::within(cuts.len(), 4 * limits::MOST_ENTRIES, "too many entries")?;
                    cuts.extend((!self.source.text[..=at].ends_with(CONTINUATION)).then_some(at));
                }
                _ => {}
            }
        }
        Err(self.unclosed(open))
    }

    fn pieces(&mut self, open: usize, cuts: &[usize], has_commas: bool) -> Vec<Range<usize>> {
        let (mut spans, mut start, close) = (Vec::new(), open + 1, self.at - 1);
        self.format = if has_commas && self.format == Format::Fplll { Format::Python } else { self.format };
        for &cut in cuts.iter().filter(|&&cut| !has_commas || b",;".contains(&self.text[cut])).chain([&close])
        {
            let span = self.source.trimmed(start..cut);
            // Only a last comma may have nothing after it.
            if !span.is_empty() || has_commas && cut != close {
                spans.push(span);
            }
            spans.extend((self.text[cut] == b';').then_some(cut..cut + 1));
            start = cut + 1;
        }
        spans
    }
}
