//! What the engines work on: a basis or a Gram matrix, and the transform so far.

use crate::arith::all_zero;
use crate::matrix::IntMatrix;

/// A product of unimodular matrices. Factors are merged only with others of their own size, as in a
/// product tree, so that a long run of small steps costs about as much as one large product.
#[derive(Clone)]
pub(crate) struct Transform {
    size: usize,
    /// Earliest first, with their sizes in bits.
    factors: Vec<(IntMatrix, u64)>,
}

impl Transform {
    pub fn new(size: usize) -> Self {
        Self { size, factors: Vec::new() }
    }

    /// Follows with `step` on the rows from `start` on.
    pub fn push(&mut self, start: usize, step: &IntMatrix) {
        let mut bits = step.bits();
        match self.factors.last_mut().filter(|last| last.1 <= bits.max(32) * 3 / 2) {
            Some(last) => {
                last.0.transform_rows(start, step);
                last.1 = last.0.bits();
                bits = last.1;
            }
            None if step.rows() == self.size => self.factors.push((step.clone(), bits)),
            None => {
                let mut whole = IntMatrix::identity(self.size);
                whole.set_block(start, start, step.clone());
                self.factors.push((whole, bits));
            }
        }
        while self.factors.len() > 1 && self.factors[self.factors.len() - 2].1 <= bits * 3 / 2 {
            bits = self.merge_last();
        }
    }

    fn merge_last(&mut self) -> u64 {
        let (Some((later, _)), Some(earlier)) = (self.factors.pop(), self.factors.last_mut()) else {
            return 0;
        };
        earlier.0 = later.times(&earlier.0);
        earlier.1 = earlier.0.bits();
        earlier.1
    }

    pub fn into_matrix(mut self) -> IntMatrix {
        while self.factors.len() > 1 {
            self.merge_last();
        }
        self.factors.pop().map_or_else(|| IntMatrix::identity(self.size), |only| only.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Basis,
    Gram,
}

/// Every change is unimodular and made whole, so a lattice is valid whenever an engine stops.
#[derive(Clone)]
pub(crate) struct Lattice {
    pub shape: Shape,
    pub matrix: IntMatrix,
    pub transform: Option<Transform>,
}

impl Lattice {
    pub fn new(shape: Shape, matrix: IntMatrix, with_transform: bool) -> Self {
        Self { shape, transform: with_transform.then(|| Transform::new(matrix.rows())), matrix }
    }

    pub fn of_gram(gram: IntMatrix) -> Self {
        Self::new(Shape::Gram, gram, true)
    }

    pub fn of_basis(basis: IntMatrix) -> Self {
        Self::new(Shape::Basis, basis, true)
    }

    pub fn size(&self) -> usize {
        self.matrix.rows()
    }

    /// Applies `step` to the vectors from `start` on.
    pub fn apply(&mut self, start: usize, step: &IntMatrix) {
        if !step.is_identity() {
            match self.shape {
                Shape::Basis => self.matrix.transform_rows(start, step),
                Shape::Gram => self.matrix.transform_form(start, step),
            }
            self.record(start, step);
        }
    }

    /// For a step that is already in `matrix`.
    pub fn record(&mut self, start: usize, step: &IntMatrix) {
        if let Some(transform) = &mut self.transform {
            transform.push(start, step);
        }
    }

    /// Vector i becomes the old vector `order[i]`.
    pub fn permute(&mut self, order: &[usize]) {
        if order.iter().enumerate().any(|(i, &old)| i != old) {
            self.matrix = match self.shape {
                Shape::Basis => self.matrix.select_rows(order),
                Shape::Gram => self.matrix.select_principal(order),
            };
            if self.transform.is_some() {
                self.record(0, &IntMatrix::identity(order.len()).select_rows(order));
            }
        }
    }

    /// Returns the number of other rows.
    pub fn move_zero_rows_last(&mut self) -> usize {
        let (zero, mut order): (Vec<usize>, Vec<usize>) =
            (0..self.size()).partition(|&i| all_zero(&self.matrix[i]));
        let count = order.len();
        order.extend(zero);
        self.permute(&order);
        count
    }

    /// Of the first `count` vectors.
    pub fn leading_gram(&self, count: usize) -> IntMatrix {
        match self.shape {
            Shape::Basis => self.matrix.row_range(0..count).gram(),
            Shape::Gram => self.matrix.principal(0..count),
        }
    }

    /// The matrix and the transform, which is empty unless it was kept.
    pub fn into_parts(self) -> (IntMatrix, IntMatrix) {
        (self.matrix, self.transform.map(Transform::into_matrix).unwrap_or_default())
    }
}
