//! What the calls return. Each result converts to a [`Report`](crate::Report) with the same field names.

use crate::arith::local::Place;
use crate::{Algorithm, Matrix, Number};
use std::fmt;

/// A reduced basis or form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduction {
    /// U·B, if a basis was given. Zero rows come last.
    pub basis: Option<Matrix>,
    /// U·G·Uᵀ, if a Gram matrix or a form was given. The radical comes last.
    pub gram: Option<Matrix>,
    /// The unimodular U, unless [`Options::transform`](crate::Options::transform) turned it off.
    pub transform: Option<Matrix>,
    /// Of the form; 0 in an unfinished result.
    pub rank: usize,
    /// The numbers of positive, negative and zero squares; zeros in an unfinished result.
    pub signature: [usize; 3],
    /// The first index of each hyperbolic plane, from 0.
    pub hyperbolic_planes: Vec<usize>,
    /// As asked for.
    pub algorithm: Algorithm,
    /// As asked for.
    pub delta: Number,
    /// False in the partial result of a stopped call, which claims only that U is right.
    pub complete: bool,
    /// The zero at which Simon's algorithm stopped, in the input's coordinates.
    pub isotropic_vector: Option<Vec<Number>>,
    /// For Koy and Schnorr's algorithms, the vectors in a segment of each level.
    pub segment_sizes: Vec<usize>,
    /// With sorting rounds: the sorted norms after the first reduction and after each round.
    pub rounds: Vec<Vec<Number>>,
    /// Whether planes were diagonalised after the reduction.
    pub planes_removed: bool,
    /// The form that the basis was reduced under, if one was given.
    pub form: Option<Matrix>,
}

impl Reduction {
    /// The reduced input: the basis if one was given, and else the Gram matrix.
    pub fn matrix(&self) -> &Matrix {
        self.basis.as_ref().or(self.gram.as_ref()).expect("a reduction holds what it reduced")
    }
}

/// Why an equation has no solution, or two forms are not equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstruction {
    /// The dimensions differ.
    Dimension,
    /// The ranks differ.
    Rank,
    /// The determinants differ by more than a square.
    Determinant,
    /// It fails over the real numbers.
    Real,
    /// It fails over the p-adic numbers.
    Prime(Number),
}

impl From<Place> for Obstruction {
    fn from(place: Place) -> Self {
        match place {
            Place::Real => Self::Real,
            Place::Prime(prime) => Self::Prime(Number::of(prime)),
        }
    }
}

impl fmt::Display for Obstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dimension => f.write_str("dimension"),
            Self::Rank => f.write_str("rank"),
            Self::Determinant => f.write_str("determinant"),
            Self::Real => f.write_str("real"),
            Self::Prime(prime) => fmt::Display::fmt(prime, f),
        }
    }
}

/// The answer to a quadratic equation.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether there is a non-zero solution.
    pub solvable: bool,
    /// A primitive zero or, for a value, a rational vector that has it.
    pub vector: Option<Vec<Number>>,
    /// A place where there is no solution.
    pub obstruction: Option<Obstruction>,
    /// If asked for: an LLL-reduced basis of a largest totally isotropic subspace, radical included.
    pub subspace: Option<Matrix>,
    /// With `subspace`: a place where there is no larger one.
    pub maximal_at: Option<Obstruction>,
    /// If asked for: P such that (s², st, t²)·P runs through all points of the conic.
    pub parametrization: Option<Matrix>,
    /// The value that was asked for, if any.
    pub value: Option<Number>,
}

/// Whether two forms are equivalent over Q.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equivalence {
    /// The answer.
    pub equivalent: bool,
    /// An invertible T with T·A·Tᵀ = B.
    pub transform: Option<Matrix>,
    /// The invariant that differs.
    pub obstruction: Option<Obstruction>,
    /// B.
    pub target: Matrix,
}

/// A form in diagonal or standard shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagonalization {
    /// T·G·Tᵀ.
    pub gram: Matrix,
    /// T, which is integral and invertible over Q.
    pub transform: Matrix,
    /// Whether T is unimodular, and `gram` the standard shape of a unimodular form.
    pub integral: bool,
}

/// A similar integral form of least determinant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimization {
    /// scale·T·G·Tᵀ, with the radical last.
    pub gram: Matrix,
    /// T, which is integral and invertible over Q.
    pub transform: Matrix,
    /// A positive rational.
    pub scale: Number,
}

/// One Gram–Schmidt vector.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfilePoint {
    /// log₂ of the length, which is √|B|, or √|α| in a plane. `None` for an isotropic or dependent vector.
    pub log2_length: Option<f64>,
    /// The sign of the norm B; 0 in a hyperbolic plane, or with no length.
    pub sign: i32,
}

/// The basic facts about a basis or form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// Whether the input was taken as a Gram matrix.
    pub is_gram: bool,
    /// Of the input.
    pub rows: usize,
    /// Of the input.
    pub columns: usize,
    /// Of the form.
    pub rank: usize,
    /// The numbers of positive, negative and zero squares.
    pub signature: [usize; 3],
    /// Of a square rational input, or of a Hermitian matrix.
    pub determinant: Option<Number>,
    /// Of the Gram matrix.
    pub gram_determinant: Number,
    /// Of the vectors in the order given.
    pub profile: Vec<ProfilePoint>,
}

/// The invariants of a form's non-degenerate part at each place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalInvariants {
    /// The real place, 2 and the primes of the determinant and denominators. Elsewhere the Hasse–Witt invariant is 1.
    pub places: Vec<Obstruction>,
    /// At each place, the product of the Hilbert symbols (aᵢ, aⱼ) over i < j in a diagonal form.
    pub hasse_witt: Vec<i32>,
    /// At each place, the Hilbert symbol (−1, −determinant).
    pub hilbert_symbols: Vec<i32>,
    /// At each place, the dimension of a largest totally isotropic subspace, radical included.
    /// The form has a zero there if it is positive.
    pub local_indices: Vec<usize>,
    /// The same over Q.
    pub isotropy_index: usize,
}
