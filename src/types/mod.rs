//! The public data: numbers, matrices, options and results.

pub(crate) mod limits;
pub(crate) mod matrix;
pub(crate) mod number;
pub(crate) mod options;
pub(crate) mod report;
pub(crate) mod results;
