//! Seeded inputs and naive exact arithmetic, which share no code with the library's engines.
#![allow(dead_code)]

use isotrope::{Family, Matrix, Number, Options, Recipe, Report, Ring};
use malachite_base::num::arithmetic::traits::Abs;
pub use malachite_q::Rational;

pub type Rows = Vec<Vec<Rational>>;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub fn within(&mut self, radius: usize) -> i64 {
        self.below(2 * radius + 1) as i64 - radius as i64
    }

    pub fn matrix(&mut self, rows: usize, columns: usize, radius: usize) -> Matrix {
        let mut row = || (0..columns).map(|_| self.within(radius)).collect::<Vec<_>>();
        Matrix::from_rows((0..rows).map(|_| row())).unwrap()
    }

    /// Rich in zeros, planes, square discriminants and rank defects.
    pub fn form(&mut self, largest: usize) -> Matrix {
        let (n, radius, zeros) = (1 + self.below(largest), [1, 2, 4, 30][self.below(4)], self.below(3));
        let has_diagonal = self.below(4) > 0;
        let mut entry =
            |is_free: bool| if !is_free || self.below(3) < zeros { 0 } else { self.within(radius) };
        let lower: Vec<Vec<i64>> =
            (0..n).map(|i| (0..=i).map(|j| entry(has_diagonal || j < i)).collect()).collect();
        let form =
            Matrix::from_rows((0..n).map(|i| (0..n).map(|j| lower[i.max(j)][i.min(j)]).collect::<Vec<_>>()))
                .unwrap();
        let rows = 1 + self.below(largest);
        if self.below(3) == 0 { self.matrix(rows, n, 2).gram_under(&form).unwrap() } else { form }
    }
}

pub fn matrix(text: &str) -> Matrix {
    text.parse().unwrap()
}

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

pub fn diagonal<T: ToString>(entries: &[T]) -> Matrix {
    let entry = |i: usize, j: usize| if i == j { number(&entries[i].to_string()) } else { Number::default() };
    Matrix::from_rows((0..entries.len()).map(|i| (0..entries.len()).map(move |j| entry(i, j)))).unwrap()
}

pub fn generated(
    family: Family,
    dimension: usize,
    bits: Option<u64>,
    scramble: u64,
    ring: Option<Ring>,
    seed: u64,
) -> Matrix {
    let mut recipe = Recipe::new(family);
    (recipe.dimension, recipe.bits, recipe.scramble, recipe.ring) = (dimension, bits, scramble, ring);
    isotrope::generate(&recipe, &Options::new().seed(seed)).unwrap()
}

/// A random unimodular matrix.
pub fn mixing(n: usize, steps: usize, random: &mut Random) -> Matrix {
    let mut mixed = rows(&diagonal(&vec![1; n]));
    for _ in 0..steps {
        let (i, offset, factor) =
            (random.below(n), 1 + random.below(n - 1), Rational::from(random.within(2)));
        mixed[i] = mixed[i].iter().zip(&mixed[(i + offset) % n]).map(|(a, b)| a + &factor * b).collect();
    }
    from_rows(&mixed)
}

pub fn rows(matrix: &Matrix) -> Rows {
    matrix.to_rows().iter().map(|row| vector(row)).collect()
}

pub fn vector(entries: &[Number]) -> Vec<Rational> {
    entries.iter().map(|x| x.to_string().parse().unwrap()).collect()
}

pub fn from_rows(rows: &Rows) -> Matrix {
    Matrix::from_rows(rows.iter().map(|row| row.iter().map(|x| number(&x.to_string())))).unwrap()
}

pub fn transposed(a: &Rows) -> Rows {
    (0..a.first().map_or(0, Vec::len)).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect()
}

pub fn times(a: &Rows, b: &Rows) -> Rows {
    let columns = transposed(b);
    a.iter()
        .map(|row| columns.iter().map(|column| row.iter().zip(column).map(|(x, y)| x * y).sum()).collect())
        .collect()
}

pub fn in_basis(gram: &Rows, basis: &Rows) -> Rows {
    times(&times(basis, gram), &transposed(basis))
}

pub fn value(gram: &Matrix, x: &[Number]) -> Rational {
    in_basis(&rows(gram), &vec![vector(x)])[0][0].clone()
}

/// By Gaussian elimination: the rank, and |det| of a square matrix of full rank.
pub fn rank_and_volume(a: &Rows) -> (usize, Rational) {
    let (mut rest, mut rank, mut volume) = (a.clone(), 0, Rational::from(1));
    for j in 0..a.first().map_or(0, Vec::len) {
        let Some(found) = rest.iter().position(|row| row[j] != 0) else { continue };
        let pivot = rest.remove(found);
        for row in &mut rest {
            let factor = &row[j] / &pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= &factor * y);
        }
        (rank, volume) = (rank + 1, volume * (&pivot[j]).abs());
    }
    (rank, volume)
}

pub fn assert_unimodular(transform: &Rows) {
    assert!(transform.iter().flatten().all(|x| *x.denominator_ref() == 1u32));
    assert_eq!(rank_and_volume(transform), (transform.len(), Rational::from(1)));
}

/// The norms B and the coefficients μ of the first `count` vectors, none of which may be isotropic.
pub fn gram_schmidt(gram: &Rows, count: usize) -> (Vec<Rational>, Rows) {
    let (mut norms, mut mu): (Vec<Rational>, Rows) = (Vec::new(), Vec::new());
    for row in &gram[..count] {
        let mut own: Vec<Rational> = Vec::new();
        for j in 0..norms.len() {
            own.push(
                (&row[j] - (0..j).map(|t| &own[t] * &mu[j][t] * &norms[t]).sum::<Rational>()) / &norms[j],
            );
        }
        norms
            .push(&row[norms.len()] - own.iter().zip(&norms).map(|(x, norm)| x * x * norm).sum::<Rational>());
        mu.push(own);
    }
    (norms, mu)
}

pub fn assert_lll(gram: &Rows, rank: usize, delta: &str, eta: &str) {
    let ((norms, mu), [delta, eta]) =
        (gram_schmidt(gram, rank), [delta, eta].map(|x| x.parse::<Rational>().unwrap()));
    assert!(gram[rank..].iter().flatten().all(|x| *x == 0), "zero rows are not last");
    assert!(mu.iter().flatten().all(|x| x.abs() <= eta), "not size-reduced");
    for i in 1..rank {
        assert!(
            (&norms[i] + &mu[i][i - 1] * &mu[i][i - 1] * &norms[i - 1]).abs()
                >= &delta * (&norms[i - 1]).abs(),
            "at {i}"
        );
    }
}

pub fn holds(input: &Matrix, json: &str) -> bool {
    isotrope::check(input, None, json.as_bytes(), &Options::new()).unwrap().holds
}

/// Runs the library's own checker on a result.
pub fn assert_checked(input: &Matrix, result: impl Into<Report>) {
    let json = result.into().to_json();
    let verdict = isotrope::check(input, None, json.as_bytes(), &Options::new()).unwrap();
    assert!(verdict.holds, "{}: {input} gave {json}", verdict.message);
}
