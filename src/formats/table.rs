//! One row on each line: CSV with commas, semicolons or tabs, and bare rows.

use super::source::{Rows, Source, quoted};
use super::{Format, Parsed};
use crate::error::{Result, invalid};
use crate::types::limits;
use std::ops::Range;

type Span = Range<usize>;

pub(super) fn read(source: &Source) -> Result<Parsed> {
    let (text, mut offset) = (&*source.text, 0);
    let mut lines: Vec<Span> = Vec::new();
    for line in text.split_inclusive('\n') {
        if line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c)) {
            lines.push(offset..offset + line.trim_end_matches('\n').len());
            limits::within(lines.len().saturating_sub(100), limits::MOST_ROWS, "too many rows")?;
        }
        offset += line.len();
    }
    let Some(last) = lines.last().map(|line| text[line.clone()].trim()) else {
        return invalid("the input holds no matrix");
    };
    let separators = [(b';', Format::CsvSemicolon), (b'\t', Format::Tsv), (b',', Format::Csv)];
    let is_used =
        |separator: u8| last.as_bytes().contains(&separator) && (separator != b'\t' || !last.contains(",\t"));
    let (separator, format) =
        separators.into_iter().find(|(separator, _)| is_used(*separator)).unwrap_or((b' ', Format::Rows));
    if separator == b';' && lines.len() == 1 && last.contains(',') {
        return Err(source.error(
            lines[0].start,
            "commas beside semicolons could be decimal commas or PARI's rows; put PARI's matrix in brackets",
        ));
    }
    let has_decimal_comma =
        text.as_bytes().windows(3).any(|around| matches!(around, [b'0'..=b'9', b',', b'0'..=b'9']));
    let table = Table {
        source,
        separator,
        uses_decimal_commas: separator == b';' || separator == b'\t' && has_decimal_comma,
    };
    let (skipped, has_index) = table.heading(&lines)?;
    let mut rows = Rows::new(source);
    for line in &lines[skipped..] {
        for cell in table.cells(line).into_iter().skip(usize::from(has_index)) {
            table.push(cell, &mut rows)?;
        }
        rows.end_row(line.start)?;
    }
    Ok(Parsed::new(rows.finish()?, format))
}

struct Table<'a> {
    source: &'a Source<'a>,
    separator: u8,
    /// Then a point may group thousands.
    uses_decimal_commas: bool,
}

impl Table<'_> {
    /// Without their quotes, and without empty cells at the end.
    fn cells(&self, line: &Span) -> Vec<Span> {
        let (text, is_spaced) = (self.source.text.as_bytes(), self.separator == b' ');
        let mut line = if is_spaced { self.source.trimmed(line.clone()) } else { line.clone() };
        // Magma prints the vectors of a lattice in round brackets.
        if is_spaced
            && matches!(text[line.clone()], [b'(', .., b')'])
            && text[line.clone()].iter().filter(|&&c| c == b'(').count() == 1
        {
            line = line.start + 1..line.end - 1;
        }
        let (mut cells, mut start, mut is_quoted, mut depth) = (Vec::new(), line.start, false, 0);
        for at in line.start..=line.end {
            let c = if at < line.end { text[at] } else { self.separator };
            is_quoted ^= c == b'"';
            depth += i32::from(c == b'(') - i32::from(c == b')');
            let separates = c == self.separator || is_spaced && c == b'\t';
            if at == line.end || separates && !is_quoted && depth <= 0 && cells.len() <= limits::MOST_COLUMNS
            {
                let cell = self.source.trimmed(start..at);
                let cell = if matches!(text[cell.clone()], [b'"', .., b'"']) {
                    self.source.trimmed(cell.start + 1..cell.end - 1)
                } else {
                    cell
                };
                cells.extend((!is_spaced || !cell.is_empty()).then_some(cell));
                start = at + 1;
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }

    /// Whether a cell was meant as an entry, well formed or not.
    fn is_data(&self, cell: &Span) -> bool {
        let text = &self.source.text[cell.clone()];
        let is_missing = ["nan", "inf", "na", "n/a", "null", "none"].contains(&text.to_lowercase().as_str());
        is_missing
            || !text.is_empty()
                && !text.contains(char::is_alphabetic)
                && text.contains(|c: char| c.is_ascii_digit() || c == '.')
            || self.source.push_entry(cell.clone(), &mut Vec::new()).is_ok()
    }

    /// How many lines are titles or a header, and whether the first column holds row labels.
    fn heading(&self, lines: &[Span]) -> Result<(usize, bool)> {
        let width = self.cells(&lines[lines.len() - 1]).len();
        for (count, line) in lines.iter().enumerate() {
            let cells = self.cells(line);
            let texts: Vec<&str> = cells.iter().map(|cell| &self.source.text[cell.clone()]).collect();
            let counts_up = |from: usize| {
                texts.iter().skip(from).zip(0..).all(|(text, number)| *text == number.to_string())
            };
            let (numbers, left) =
                (cells.iter().filter(|cell| self.is_data(cell)).count(), lines.len() - count - 1);
            // pandas writes an empty cell above its index column.
            if cells.len() == width
                && left > 0
                && texts.first() == Some(&"")
                && (numbers == 0 || counts_up(1))
            {
                return Ok((count + 1, true));
            }
            if width != 2 && texts == [left.to_string(), width.to_string()]
                || width > 1 && width == left && texts == [left.to_string()]
            {
                return Ok((count + 1, false));
            }
            if self.separator != b' ' && cells.len() == width && width == left && width > 2 && counts_up(0) {
                return Err(self.source.error(line.start, "this row could be data or a header of column numbers; remove it, or write the matrix in brackets"));
            }
            let is_title = numbers == 0
                || cells.len() != width && !self.is_data(&cells[0]) && 2 * numbers <= cells.len();
            if !is_title || left == 0 {
                return Ok((count, false));
            }
        }
        Ok((0, false))
    }

    fn push(&self, cell: Span, rows: &mut Rows) -> Result<()> {
        let text = &self.source.text[cell.clone()];
        let refuse = |cause: &str| Err(self.source.error(cell.start, format!("{} {cause}", quoted(text))));
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        if text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .is_some_and(|inside| is_digits(&inside.replace(['.', ','], "")))
        {
            return refuse(
                "could be a spreadsheet's way to write a negative number; use a minus sign, or no brackets",
            );
        }
        if let Some((whole, rest)) =
            text.trim_start_matches('-').split_once([',', '.']).filter(|(whole, _)| is_digits(whole))
        {
            let has_comma = text.contains(',');
            let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, ""));
            let exponent: u64 = exponent.strip_prefix('+').and_then(|size| size.parse().ok()).unwrap_or(0);
            // A spreadsheet keeps a few digits, and NumPy's `savetxt` 19, of a float that was itself rounded.
            if text.contains('E') && exponent >= 11 && (fraction.len() as u64) < exponent
                || fraction.len() == 18 && exponent >= 16
            {
                return refuse(
                    "has lost digits on its way through a float; save the entries as integers or text",
                );
            }
            let could_be_thousands =
                rest.len() == 3 && is_digits(rest) && whole.len() <= 3 && !whole.starts_with('0');
            if could_be_thousands && (has_comma || self.uses_decimal_commas) {
                return refuse(
                    "could be a decimal or have a thousands separator; write it without one, or as a fraction",
                );
            }
            if has_comma && is_digits(rest) && self.source.ring.is_none() {
                rows.entries.push(text.replacen(',', ".", 1).parse::<crate::Number>()?.0);
                return Ok(());
            }
        }
        rows.push(cell)
    }
}
