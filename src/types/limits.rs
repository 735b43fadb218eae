//! The stated limits on input. They keep a short text from asking for unbounded time or memory.

use crate::{Error, Result};

pub(crate) const MOST_ROWS: usize = 8192;
pub(crate) const MOST_COLUMNS: usize = 1 << 20;
pub(crate) const MOST_ENTRIES: usize = 1 << 25;
pub(crate) const MOST_DIGITS: usize = 10_000_000;
pub(crate) const LARGEST_EXPONENT: u64 = 1_000_000;
/// Bits that the powers in one input may produce.
pub(crate) const MOST_EXPANDED_BITS: u64 = 1 << 28;
/// Bits of all entries over their common denominator, or of a generated matrix.
pub(crate) const MOST_BITS: u64 = 1 << 33;
/// One walk along a cycle cannot be interrupted.
pub(crate) const MOST_CYCLE_STEPS: usize = 10_000;
pub(crate) const DEEPEST_NESTING: usize = 32;

pub(crate) fn within<T: PartialOrd + std::fmt::Display>(value: T, limit: T, what: &str) -> Result<()> {
    if value <= limit { Ok(()) } else { Err(Error::Limit(format!("{what}: the limit is {limit}"))) }
}

pub(crate) fn check_shape(rows: usize, columns: usize) -> Result<()> {
    within(rows, MOST_ROWS, "too many rows")?;
    within(columns, MOST_COLUMNS, "too many columns")?;
    within(rows * columns, MOST_ENTRIES, "too many entries")
}
