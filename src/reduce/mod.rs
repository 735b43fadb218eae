//! The reduction engines.

pub(crate) mod definite;
mod exact;
pub(crate) mod indefinite;
pub(crate) mod lattice;
pub(crate) mod ring;
