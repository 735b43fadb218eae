//! Forms modulo a prime, or modulo a number that passes for one until an inverse fails.

use crate::arith::add_multiple;
use crate::arith::prelude::*;
use crate::arith::primes::sqrt_modulo;
use crate::matrix::IntMatrix;

/// `Err` is a proper divisor of the modulus.
pub(super) type OrDivisor<T> = Result<T, Integer>;

fn reduce_row(row: &mut [Integer], modulus: &Integer) {
    row.iter_mut().for_each(|x| x.mod_assign(modulus));
}

/// The non-zero rows of the reduced echelon form, and their pivot columns.
pub(super) fn echelon(matrix: &IntMatrix, modulus: &Integer) -> OrDivisor<(IntMatrix, Vec<usize>)> {
    let (mut rows, mut pivots) = (matrix.map(|x| x.mod_op(modulus)), Vec::new());
    for column in 0..rows.columns() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.rows()).find(|&i| !rows[i][column].is_zero()) else { continue };
        rows.swap_rows(rank, found);
        let inverse = rows[rank][column].inverse_modulo(modulus)?;
        rows[rank].iter_mut().for_each(|x| *x = (&*x * &inverse).mod_op(modulus));
        for i in (0..rows.rows()).filter(|&i| i != rank) {
            let factor = -&rows[i][column];
            rows.add_row_multiple(i, &factor, rank);
            reduce_row(&mut rows[i], modulus);
        }
        pivots.push(column);
    }
    Ok((rows.row_range(0..pivots.len()), pivots))
}

/// Of a symmetric matrix.
pub(super) fn kernel(gram: &IntMatrix, modulus: &Integer) -> OrDivisor<IntMatrix> {
    let (n, (rows, pivots)) = (gram.rows(), echelon(gram, modulus)?);
    let vector = |free: usize| {
        let mut x = vec![Integer::ZERO; n];
        x[free] = Integer::ONE;
        pivots.iter().zip(rows.iter()).for_each(|(&j, row)| x[j] = -&row[free]);
        x
    };
    Ok(IntMatrix::from_rows(n, (0..n).filter(|j| !pivots.contains(j)).map(vector).collect()))
}

/// A largest subspace on which the bilinear form vanishes modulo a prime, kernel included.
pub(super) fn isotropic_subspace(gram: &IntMatrix, prime: &Integer) -> OrDivisor<IntMatrix> {
    let (mut isotropic, mut diagonal) = split(gram, prime)?;
    let combine = |terms: [(&Integer, &[Integer]); 2], start: &[Integer]| {
        let mut sum = start.to_vec();
        terms.iter().for_each(|(factor, vector)| add_multiple(&mut sum, factor, vector));
        reduce_row(&mut sum, prime);
        sum
    };
    let nothing = vec![Integer::ZERO; gram.rows()];
    // Three squares always have a zero, which leaves one square beside its plane.
    while let (Some((a, u)), Some((b, v))) = (diagonal.pop(), diagonal.pop()) {
        let inverse = -a.inverse_modulo(prime)?;
        let Some((c, w)) = diagonal.pop() else {
            isotropic.extend(
                sqrt_modulo(&(&b * inverse), prime)
                    .map(|x| combine([(&x, &u), (&Integer::ONE, &v)], &nothing)),
            );
            break;
        };
        let root = |y: u32| {
            Some((sqrt_modulo(&((&b * Integer::from(y * y) + &c) * &inverse), prime)?, Integer::from(y)))
        };
        // Every other candidate is a square.
        let Some((x, y)) = (0..1 << 16).find_map(root) else { break };
        isotropic.push(combine([(&x, &u), (&y, &v)], &w));
        if !diagonal.is_empty() {
            diagonal.push((
                (-(&a * &b) * c).mod_op(prime),
                combine([(&(&b * y), &u), (&-(&a * x), &v)], &nothing),
            ));
        }
    }
    Ok(IntMatrix::from_rows(gram.rows(), isotropic))
}

/// Mutually orthogonal vectors: isotropic ones, and others with their norms. Only the partners of
/// isotropic vectors are missing from a basis.
type Split = (Vec<Vec<Integer>>, Vec<(Integer, Vec<Integer>)>);

fn split(gram: &IntMatrix, prime: &Integer) -> OrDivisor<Split> {
    let n = gram.rows();
    // Each row holds a vector's products with the original basis, then the vector.
    let mut rows = gram.map(|x| x.mod_op(prime)).beside(&IntMatrix::identity(n));
    let (mut active, mut isotropic, mut diagonal): (Vec<usize>, _, _) =
        ((0..n).collect(), Vec::new(), Vec::new());
    while let Some(&first) = active.first() {
        let i = active.iter().copied().find(|&i| !rows[i][i].is_zero()).unwrap_or(first);
        let is_square = !rows[i][i].is_zero();
        let partner =
            if is_square { Some(i) } else { active.iter().copied().find(|&j| !rows[i][j].is_zero()) };
        active.retain(|&k| k != i && Some(k) != partner);
        if let Some(j) = partner {
            let inverse = rows[i][j].inverse_modulo(prime)?;
            for (&k, (column, source)) in active.iter().flat_map(|k| [(k, (j, i)), (k, (i, j))]) {
                let factor = -(&rows[k][column] * &inverse) % prime;
                rows.add_row_multiple(k, &factor, source);
                reduce_row(&mut rows[k], prime);
            }
        }
        if is_square {
            diagonal.push((rows[i][i].clone(), rows[i][n..].to_vec()));
        } else {
            isotropic.push(rows[i][n..].to_vec());
        }
    }
    Ok((isotropic, diagonal))
}
