//! Reduction of bases, generating sets and positive semidefinite Gram matrices.

mod babai;
mod block;
mod engine;
mod goal;
mod kernel;
mod koy_schnorr;
mod lift;
pub(crate) mod lll;
mod pace;
mod polish;
mod profile;
mod small;
mod triangular;
mod truncation;
mod windows;

pub(crate) use block::{EXACT_LIMIT, FloatBlock, TRANSFORM_LIMIT};
pub(crate) use engine::{Engine, shorten};
pub(crate) use goal::Goal;
