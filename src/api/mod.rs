//! The public functions: they validate, choose an engine, and package its result.

pub(crate) mod check;
mod classical;
pub(crate) mod diagonalize;
pub(crate) mod generate;
pub(crate) mod info;
pub(crate) mod reduce;
pub(crate) mod solve;
mod validate;
