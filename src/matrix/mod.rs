//! Exact and float matrices: products, factorisations and elimination.

pub(crate) mod cholesky;
pub(crate) mod elimination;
pub(crate) mod float;
pub(crate) mod gram_schmidt;
mod grid;
mod integer;
pub(crate) mod lq;
pub(crate) mod modular;
pub(crate) mod over_ring;
mod product;
pub(crate) mod profile;
pub(crate) mod projection;

pub(crate) use float::FloatMatrix;
pub(crate) use grid::Grid;
pub(crate) use integer::IntMatrix;
