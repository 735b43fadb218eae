//! Reduction of any symmetric Gram matrix.

pub(crate) mod auto;
mod binary;
mod flag;
mod float_rows;
mod float_rule;
mod float_segments;
pub(crate) mod ivanyos_szanto;
pub(crate) mod joux;
mod leading;
pub(crate) mod majorant;
pub(crate) mod planes;
pub(crate) mod quotient;
pub(crate) mod simon;
pub(crate) mod sublattice;
pub(crate) mod unimodular;

use crate::arith::prelude::*;
use crate::control::Stoppable;
use crate::matrix::IntMatrix;

/// Looks for up to so many primitive zeros of a non-degenerate form, at a bounded cost.
/// The theory that finds them is built on this module, so the caller hands it in.
pub(crate) type ZeroFinder<'a> = dyn FnMut(&IntMatrix, usize) -> Stoppable<Vec<Vec<Integer>>> + 'a;
