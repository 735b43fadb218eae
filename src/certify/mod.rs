//! Whether a result is what it claims. Nothing here uses the engines that made the result.

pub(crate) mod enclosure;
pub(crate) mod exact;
mod float_enclosure;
pub(crate) mod lll;
pub(crate) mod ring;
pub(crate) mod segments;
mod word_enclosure;

/// `Err` says which claim is false, and where.
pub(crate) type Claim = Result<(), String>;

pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Claim {
    if holds { Ok(()) } else { Err(otherwise()) }
}
