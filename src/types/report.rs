//! Results as named values, which is how JSON and Python see them.

use super::results::{
    Diagonalization, Equivalence, Info, LocalInvariants, Minimization, Obstruction, Reduction, Solution,
};
use crate::{Matrix, Number};

/// One value of a [`Report`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// A truth value.
    Bool(bool),
    /// A count or a sign.
    Small(i64),
    /// An estimate.
    Float(f64),
    /// A name.
    Text(String),
    /// An exact number of any size.
    Number(Number),
    /// A matrix.
    Matrix(Matrix),
    /// A list.
    List(Vec<Value>),
}

/// A result as keys and values, in a fixed order. Later releases may add keys.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    fields: Vec<(&'static str, Value)>,
}

impl Report {
    /// The keys and values.
    pub fn fields(&self) -> &[(&'static str, Value)] {
        &self.fields
    }

    /// The fields of both reports.
    #[must_use]
    pub fn merged(mut self, other: Self) -> Self {
        self.fields.extend(other.fields);
        self
    }

    fn with(self, key: &'static str, value: Value) -> Self {
        self.maybe(key, Some(value))
    }

    fn maybe(mut self, key: &'static str, value: Option<Value>) -> Self {
        self.fields.extend(value.map(|value| (key, value)));
        self
    }
}

fn count(value: usize) -> Value {
    Value::Small(value as i64)
}

fn list<T>(items: impl IntoIterator<Item = T>, each: impl FnMut(T) -> Value) -> Value {
    Value::List(items.into_iter().map(each).collect())
}

fn vector(entries: Vec<Number>) -> Value {
    list(entries, Value::Number)
}

fn place(obstruction: Obstruction) -> Value {
    match obstruction {
        Obstruction::Prime(prime) => Value::Number(prime),
        other => Value::Text(other.to_string()),
    }
}

impl From<Reduction> for Report {
    fn from(result: Reduction) -> Self {
        let (ring, is_complete) = (result.matrix().ring(), result.complete);
        Self { fields: Vec::with_capacity(8) }
            .maybe("basis", result.basis.map(Value::Matrix))
            .maybe("gram", result.gram.map(Value::Matrix))
            .maybe("transform", result.transform.map(Value::Matrix))
            .maybe("rank", is_complete.then(|| count(result.rank)))
            .maybe("signature", is_complete.then(|| list(result.signature, count)))
            .maybe("hyperbolic_planes", is_complete.then(|| list(result.hyperbolic_planes, count)))
            .with("algorithm", Value::Text(result.algorithm.name().into()))
            .with("delta", Value::Number(result.delta))
            .maybe("complete", (!is_complete).then_some(Value::Bool(false)))
            .maybe("ring", ring.map(|ring| Value::Text(ring.name().into())))
            .maybe("isotropic_vector", result.isotropic_vector.map(vector))
            .maybe(
                "segment_sizes",
                (!result.segment_sizes.is_empty()).then(|| list(result.segment_sizes, count)),
            )
            .maybe("rounds", (!result.rounds.is_empty()).then(|| list(result.rounds, vector)))
            .maybe("planes_removed", result.planes_removed.then_some(Value::Bool(true)))
            .maybe("form", result.form.map(Value::Matrix))
    }
}

impl From<Solution> for Report {
    fn from(result: Solution) -> Self {
        Self::default()
            .with("solvable", Value::Bool(result.solvable))
            .maybe("vector", result.vector.map(vector))
            .maybe("obstruction", result.obstruction.map(place))
            .maybe("subspace", result.subspace.map(Value::Matrix))
            .maybe("maximal_at", result.maximal_at.map(place))
            .maybe("parametrization", result.parametrization.map(Value::Matrix))
            .maybe("value", result.value.map(Value::Number))
    }
}

impl From<Equivalence> for Report {
    fn from(result: Equivalence) -> Self {
        Self::default()
            .with("equivalent", Value::Bool(result.equivalent))
            .maybe("transform", result.transform.map(Value::Matrix))
            .maybe("obstruction", result.obstruction.map(place))
            .with("target", Value::Matrix(result.target))
    }
}

impl From<Diagonalization> for Report {
    fn from(result: Diagonalization) -> Self {
        Self::default()
            .with("gram", Value::Matrix(result.gram))
            .with("transform", Value::Matrix(result.transform))
            .with("integral", Value::Bool(result.integral))
    }
}

impl From<Minimization> for Report {
    fn from(result: Minimization) -> Self {
        Self::default()
            .with("gram", Value::Matrix(result.gram))
            .with("transform", Value::Matrix(result.transform))
            .with("scale", Value::Number(result.scale))
    }
}

impl From<Info> for Report {
    fn from(result: Info) -> Self {
        Self::default()
            .with("is_gram", Value::Bool(result.is_gram))
            .with("rows", count(result.rows))
            .with("columns", count(result.columns))
            .with("rank", count(result.rank))
            .with("signature", list(result.signature, count))
            .maybe("determinant", result.determinant.map(Value::Number))
            .with("gram_determinant", Value::Number(result.gram_determinant))
            .with(
                "profile",
                list(&result.profile, |point| point.log2_length.map_or(Value::Null, Value::Float)),
            )
            .with("signs", list(&result.profile, |point| Value::Small(point.sign.into())))
    }
}

impl From<LocalInvariants> for Report {
    fn from(result: LocalInvariants) -> Self {
        let signs = |signs: Vec<i32>| list(signs, |sign| Value::Small(sign.into()));
        Self::default()
            .with("places", list(result.places, place))
            .with("hasse_witt", signs(result.hasse_witt))
            .with("hilbert_symbols", signs(result.hilbert_symbols))
            .with("locally_solvable", list(&result.local_indices, |&index| Value::Bool(index > 0)))
            .with("local_indices", list(result.local_indices, count))
            .with("isotropy_index", count(result.isotropy_index))
    }
}
