//! Exact, fast reduction of lattices and quadratic forms, and rational quadratic equations.
//!
//! Vectors are rows. A transform U acts as U·B on a basis and as U·G·Uᵀ on a Gram matrix, which is the
//! form Q(x) = x·G·xᵀ. Floats only propose transforms: every result is exact, and proved before it is returned.
//!
//! ```
//! use isotrope::{Matrix, Options};
//!
//! let basis: Matrix = "[[1 0 1234567] [0 1 7654321]]".parse()?;
//! let reduced = isotrope::reduce(&basis, &Options::new())?;
//! assert_eq!(reduced.rank, 2);
//!
//! let conic: Matrix = "x^2 + y^2 - 13*z^2".parse()?;
//! let solution = isotrope::solve(&conic, &Options::new())?;
//! assert!(solution.solvable);
//! # Ok::<(), isotrope::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod arith;
mod certify;
mod control;
mod error;
mod formats;
mod forms;
mod matrix;
mod parallel;
mod reduce;
#[cfg(test)]
mod testing;
mod types;

pub use api::check::{Verdict, check};
pub use api::diagonalize::{diagonalize, diagonalize_integral, minimize};
pub use api::generate::{Family, Recipe, generate};
pub use api::info::profile;
pub use api::info::{info, info_gram, local_invariants, trace_form};
pub use api::reduce::{reduce, reduce_gram, reduce_with_form};
pub use api::solve::{equivalent, isotropic_subspace, parametrize, represent, solve};
pub use arith::order::Ring;
pub use control::{Cancellation, Progress};
pub use error::{Error, Result};
pub use formats::json::ring_of_result;
pub use formats::plot::plot_profiles;
pub use formats::{Format, Parsed, decode, parse};
pub use types::matrix::Matrix;
pub use types::number::Number;
pub use types::options::{Algorithm, Options};
pub use types::report::{Report, Value};
pub use types::results::ProfilePoint;
pub use types::results::{
    Diagonalization, Equivalence, Info, LocalInvariants, Minimization, Obstruction, Reduction, Solution,
};
