//! Small bases of kernels, and the radical.

use crate::arith::max_bits;
use crate::arith::prelude::*;
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::modular::rank_at_least;
use crate::reduce::definite::{Engine, shorten};
use crate::reduce::lattice::Lattice;

/// A unimodular V such that V·`values`ᵀ is zero but for its last entry, the gcd up to sign, and
/// V·`rows` is short. `values` must not be zero.
pub(crate) fn kernel_first(rows: &IntMatrix, values: &[Integer], control: &Control) -> Stoppable<IntMatrix> {
    let n = rows.rows();
    let mut weight = rows.bits() + max_bits(values) + n as u64 / 8 + 8;
    // Once the weight exceeds a basis of the kernel by LLL's factor, the kernel comes first.
    loop {
        let column = IntMatrix::from_fn(n, 1, |i, _| &values[i] << weight);
        let (reduced, transform) = shorten(rows.beside(&column), control)?;
        let outside: Vec<usize> = (0..n).filter(|&i| !reduced[i][rows.columns()].is_zero()).collect();
        if let [last] = outside[..] {
            return Ok(
                transform.select_rows(&(0..n).filter(|&i| i != last).chain([last]).collect::<Vec<_>>())
            );
        }
        weight *= 2;
    }
}

/// The same, with V itself short.
pub(crate) fn short_kernel_first(values: &[Integer], control: &Control) -> Stoppable<IntMatrix> {
    kernel_first(&IntMatrix::identity(values.len()), values, control)
}

/// Moves the radical of a form to the end, and returns the rank.
pub(crate) fn split_radical(lattice: &mut Lattice, control: &Control) -> Stoppable<usize> {
    let count = lattice.move_zero_rows_last();
    let gram = lattice.leading_gram(count);
    if rank_at_least(&gram) == count {
        return Ok(count);
    }
    // The kernel is that of the rows. The proof of their reduction shows that the others are independent.
    let (mut rows, delta) = (Lattice::of_basis(gram), Rational::from_unsigneds(3u32, 4));
    let control = control.silent();
    let rank = Engine::lll(&delta, &control).reduce(&mut rows)?;
    lattice.apply(0, &rows.into_parts().1);
    Ok(rank.unwrap_or(count))
}

/// A short unimodular matrix whose first row is the primitive `vector`, up to sign.
pub(crate) fn completed(vector: &[Integer], control: &Control) -> Stoppable<IntMatrix> {
    let n = vector.len();
    // The dual basis of a kernel and its partner has the vector last.
    let dual = short_kernel_first(vector, control)?;
    let basis = crate::matrix::modular::unimodular_inverse(&dual, control)?.unwrap_or(dual).transposed();
    Ok(basis.select_rows(&(0..n).rev().collect::<Vec<_>>()))
}
