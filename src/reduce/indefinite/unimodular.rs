//! Indefinite unimodular forms in standard shape: ±1 on the diagonal if odd (Watkins, "Some comments
//! about Indefinite LLL", 3.2), and planes beside copies of ±E8 if even.

use super::flag::unit_zero;
use super::sublattice::short_kernel_first;
use super::{ZeroFinder, majorant, planes};
use crate::arith::prelude::*;
use crate::arith::random::Random;
use crate::arith::{add_multiple, content, dot, primitive};
use crate::control::{Control, Stoppable};
use crate::matrix::IntMatrix;
use crate::matrix::elimination::solve;
use crate::reduce::definite::Engine;
use crate::reduce::lattice::Lattice;

/// Diagonalises an odd unimodular form whose first `units` ≥ 2 vectors are unit planes or ±1, orthogonal
/// to a definite remainder.
pub(crate) fn diagonalize_odd(
    lattice: &mut Lattice,
    units: usize,
    random: &mut Random,
    control: &Control,
) -> Stoppable {
    let (n, start) = (lattice.size(), units - 2);
    // The last pair joins the remainder, which is made positive. Each pass splits off vectors of norm 1.
    let sign = if units < n { lattice.matrix[units][units].signum() } else { 1 };
    let (mut gram, size) = (lattice.matrix.principal(start..n).scaled(&sign.into()), n - start);
    if gram.is_even_form() {
        // An earlier unit vector makes the last plane diagonal.
        planes::remove(lattice);
        gram = lattice.matrix.principal(start..n).scaled(&sign.into());
    }
    let (mut basis, mut done) = (IntMatrix::identity(size), IntMatrix::zeros(0, size));
    let mut zero = vec![Integer::ZERO; size];
    zero[0] = Integer::ONE;
    zero[1] = Integer::from(u8::from(!gram[0][0].is_zero()));
    while gram.rows() > 1 {
        control.report("diagonalising", 1.0 - (gram.rows() as f64 / size as f64).powi(2))?;
        let m = gram.rows();
        let Some(step) = split_signs(&gram, &zero, control)? else {
            // Only the first pair can be in the other order, and it is then diagonal.
            if gram[0][0] > 0 {
                let order: Vec<usize> = [1, 0].into_iter().chain(2..m).collect();
                (gram, basis) = (gram.select_principal(&order), basis.select_rows(&order));
            }
            zero = square_norm_zero(&gram, random, control)?;
            continue;
        };
        gram = gram.in_basis(&step);
        let ones: Vec<usize> = (0..m)
            .filter(|&i| gram[i][i] == 1 && gram[i].iter().filter(|x| !x.is_zero()).count() == 1)
            .collect();
        let others: Vec<usize> = (0..m).filter(|i| !ones.contains(i)).collect();
        basis = step.times(&basis);
        done = done.stacked(basis.select_rows(&ones));
        (gram, basis) = (gram.select_principal(&others), basis.select_rows(&others));
        if gram.rows() > 1 {
            zero = square_norm_zero(&gram, random, control)?;
        }
    }
    lattice.apply(start, &basis.stacked(done));
    planes::remove(lattice);
    Ok(())
}

/// For ⟨−1⟩ beside a positive form: a vector of square norm gives a zero.
fn square_norm_zero(gram: &IntMatrix, random: &mut Random, control: &Control) -> Stoppable<Vec<Integer>> {
    let m = gram.rows();
    // A positive unimodular form takes square values, and the sums tried get longer and longer.
    for attempt in 0usize.. {
        control.check()?;
        let mut vector = vec![Integer::ZERO; m];
        (0..2 + attempt / 256).for_each(|_| vector[1 + random.below(m - 1)] += random.within(1));
        if let Some(root) = gram.value(&vector).exact_sqrt().filter(|root| !root.is_zero()) {
            vector[0] = root;
            return Ok(primitive(&vector));
        }
    }
    Ok(Vec::new())
}

/// For signature (m − 1, 1): a basis with norms −1 and 1 first, orthogonal to a reduced positive form.
/// `None` if every partner of the zero has even norm.
fn split_signs(gram: &IntMatrix, zero: &[Integer], control: &Control) -> Stoppable<Option<IntMatrix>> {
    let (m, values) = (gram.rows(), gram.combination(zero));
    let perpendicular = short_kernel_first(&values, control)?;
    let sign = dot(&perpendicular[m - 1], &values);
    let mut partner: Vec<Integer> = perpendicular[m - 1].iter().map(|x| x * &sign).collect();
    if gram.value(&partner).even() {
        let Some(odd) = perpendicular.iter().take(m - 1).find(|x| gram.value(x).odd()) else {
            return Ok(None);
        };
        add_multiple(&mut partner, &Integer::ONE, odd);
    }
    let excess = gram.value(&partner) >> 1u32;
    add_multiple(&mut partner, &-excess, zero);
    let negative = partner.iter().zip(zero).map(|(f, e)| f - e).collect();
    let pair = IntMatrix::from_rows(m, vec![negative, partner]);
    let inner = perpendicular.row_range(0..m - 1);
    let shifts = inner.times(&IntMatrix::from_row(&gram.combination(&pair[1])).transposed());
    // These m − 1 vectors span the complement, with one relation that LLL turns into a zero row.
    let generators = inner.minus(&shifts.times(&IntMatrix::from_row(zero)));
    let (mut complement, delta) =
        (Lattice::of_gram(gram.in_basis(&generators)), Rational::from_unsigneds(99u32, 100));
    Engine::lll(&delta, &control.silent()).reduce(&mut complement)?;
    Ok(Some(pair.stacked(complement.into_parts().1.row_range(0..m - 2).times(&generators))))
}

/// Where each root of E8 hangs on an earlier one, so that they span A1, A2, A3, A4, D5, E6, E7, E8 in turn.
const ATTACHED_TO: [usize; 8] = [0, 0, 1, 2, 2, 3, 0, 6];

pub(crate) fn e8() -> IntMatrix {
    IntMatrix::from_fn(8, 8, |i, j| {
        if i == j { 2 } else { -i32::from(ATTACHED_TO[i.max(j)] == i.min(j)) }.into()
    })
}

/// A basis of ±E8 in an even unimodular form of signature (8k + 1, 1) or its negative, then a basis of the
/// complement. `None` if the search for zeros fails.
pub(crate) fn split_e8(
    gram: &IntMatrix,
    sign: i32,
    find: &mut ZeroFinder,
    control: &Control,
) -> Stoppable<Option<IntMatrix>> {
    let (m, gram) = (gram.rows(), gram.scaled(&sign.into()));
    let (mut roots, mut complement) = (IntMatrix::zeros(0, m), IntMatrix::identity(m));
    for count in 0..8 {
        complement = majorant::transform(&gram.in_basis(&complement), control)?.times(&complement);
        let local = gram.in_basis(&complement);
        let Some(mut root) = glued(&local, &roots, &complement, count, control)? else { return Ok(None) };
        let Some(zero) = unit_zero(&local, find)? else { return Ok(None) };
        let partner = short_kernel_first(&local.combination(&zero), control)?[local.rows() - 1].to_vec();
        let (zero, partner) = (complement.combination(&zero), complement.combination(&partner));
        // Once its product with the zero is 1, multiples of the zero give the vector any even norm.
        let missing = (Integer::ONE - gram.pairing(&root, &zero)) * gram.pairing(&partner, &zero);
        add_multiple(&mut root, &missing, &partner);
        let excess = (gram.value(&root) >> 1u32) - Integer::ONE;
        add_multiple(&mut root, &-excess, &zero);
        let values = complement.transposed().combination(&gram.combination(&root));
        complement = short_kernel_first(&values, control)?.row_range(0..values.len() - 1).times(&complement);
        roots = roots.stacked(IntMatrix::from_row(&root));
    }
    let complement = majorant::transform(&gram.in_basis(&complement), control)?.times(&complement);
    Ok(Some(roots.stacked(complement)))
}

/// A lattice vector with the products that root `count` must have with the earlier roots: their dual
/// vector, glued to a small dual vector of the complement. The glue group is cyclic of order at most 5.
fn glued(
    local: &IntMatrix,
    roots: &IntMatrix,
    complement: &IntMatrix,
    count: usize,
    control: &Control,
) -> Stoppable<Option<Vec<Integer>>> {
    let wanted = e8().block(0..count, count..count + 1);
    let Some((weight, order)) = solve(&e8().principal(0..count), &wanted, control)? else { return Ok(None) };
    let Some((duals, _)) = solve(local, &IntMatrix::identity(local.rows()), control)? else {
        return Ok(None);
    };
    let known = roots.combination(weight.entries());
    let multiples = (1..=5).flat_map(|t| duals.iter().map(move |dual| (Integer::from(t), dual)));
    let mut candidates = multiples.map(|(t, dual)| {
        let mut sum =
            complement.combination(&dual.iter().map(|x| (x * &t).centered(&order)).collect::<Vec<_>>());
        add_multiple(&mut sum, &Integer::ONE, &known);
        sum
    });
    let integral = candidates.find(|sum| content(sum).divisible_by(&order));
    Ok(integral.map(|sum| sum.into_iter().map(|x| x.div_exact(&order)).collect()))
}
