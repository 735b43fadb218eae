//! The rational theory of quadratic forms: minimisation, zeros, isotropic subspaces, equivalence.

mod castel;
mod conic;
pub(crate) mod equivalence;
pub(crate) mod integral;
pub(crate) mod minimize;
pub(crate) mod represent;
mod residual;
pub(crate) mod subforms;
pub(crate) mod subspace;
mod summand;
mod zero;

pub(crate) use zero::Solver;
