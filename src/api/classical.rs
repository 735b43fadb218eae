//! Classical lattices over rings, from their constructions (Conway and Sloane, "Sphere Packings, Lattices
//! and Groups", chapter 7).

use crate::arith::prelude::*;
use crate::control::Control;
use crate::error::{Result, invalid};
use crate::matrix::IntMatrix;
use crate::reduce::lattice::Shape;
use crate::reduce::ring::Module;
use crate::{Family, Ring};

/// Eisenstein integers, on 1 and w.
type Eisenstein = [i64; 2];
const ZERO: Eisenstein = [0, 0];
const ONE: Eisenstein = [1, 0];
const W: Eisenstein = [0, 1];
/// θ = √−3.
const THETA: Eisenstein = [1, 2];

/// The first ring is the default.
pub(super) fn rings(family: Family) -> &'static [Ring] {
    match family {
        Family::E8 => &[Ring::Eisenstein, Ring::Gaussian, Ring::Hurwitz],
        Family::BarnesWall => &[Ring::Hurwitz, Ring::Gaussian],
        Family::CoxeterTodd | Family::Leech => &[Ring::Eisenstein],
        _ => &[],
    }
}

pub(super) fn basis(family: Family, ring: Ring, control: &Control) -> Result<IntMatrix> {
    if !rings(family).contains(&ring) {
        let names: Vec<&str> = rings(family).iter().map(|ring| ring.name()).collect();
        return invalid(format!("{} is built over these rings: {}", family.name(), names.join(", ")));
    }
    Ok(match (family, ring) {
        // Construction A on the tetracode, modulo θ.
        (Family::E8, Ring::Eisenstein) => {
            construction_a(&[&[ONE, ZERO, ONE, ONE], &[ZERO, ONE, ONE, [-1, 0]]], THETA)
        }
        // Construction A on the hexacode, modulo 2.
        (Family::CoxeterTodd, _) => construction_a(
            &[&[ONE, ZERO, ZERO, ONE, W, W], &[ZERO, ONE, ZERO, W, ONE, W], &[ZERO, ZERO, ONE, W, W, ONE]],
            [2, 0],
        ),
        (Family::Leech, _) => {
            let mut module = Module::new(ring.order(), Shape::Basis, leech_generators());
            module.reduce(&Rational::from_unsigneds(3u32, 4), true, control)?;
            module.matrix.row_range(0..12)
        }
        _ => barnes_wall(ring, if family == Family::E8 { 8 } else { 16 } / ring.degree()),
    })
}

fn of_rows(rows: Vec<Vec<Eisenstein>>) -> IntMatrix {
    IntMatrix::from_rows(
        2 * rows[0].len(),
        rows.iter().map(|row| row.as_flattened().iter().map(|&c| c.into()).collect()).collect(),
    )
}

/// The vectors that reduce to a word of a code in systematic form.
fn construction_a(code: &[&[Eisenstein]], modulus: Eisenstein) -> IntMatrix {
    let n = code[0].len();
    let multiple = |i: usize| (0..n).map(|j| if i == j { modulus } else { ZERO }).collect();
    of_rows(code.iter().map(|word| word.to_vec()).chain((code.len()..n).map(multiple)).collect())
}

/// A Kronecker power of the matrix with rows (1, 1) and (0, 1 + i).
fn barnes_wall(ring: Ring, rank: usize) -> IntMatrix {
    let power = |exponent: u32| (0..exponent).fold([1i64, 0], |[a, b], _| [a - b, a + b]);
    IntMatrix::from_fn(rank, rank * ring.degree(), |i, column| {
        let (j, coordinate) = (column / ring.degree(), column % ring.degree());
        if i & j == i && coordinate < 2 { power(i.count_ones())[coordinate].into() } else { Integer::ZERO }
    })
}

/// The vectors m·(1, …, 1) + θ·c + 3·x with c in the ternary Golay code and Σx ≡ m modulo θ.
fn leech_generators() -> IntMatrix {
    const GOLAY: [i64; 11] = [-1, 0, 1, -1, 1, 1, 0, 0, 0, 0, 0];
    let vector = |entry: &dyn Fn(usize) -> Eisenstein| (0..12).map(entry).collect::<Vec<_>>();
    let words = (0..6)
        .map(|shift| vector(&|j| THETA.map(|c| c * if j == 11 { -1 } else { GOLAY[(j + 11 - shift) % 11] })));
    let differences = (1..12).map(|i| vector(&|j| [3 * (i64::from(j == i) - i64::from(j == 0)), 0]));
    let others = [
        vector(&|j| THETA.map(|c| if j == 0 { 3 * c } else { 0 })),
        vector(&|j| [if j == 0 { 4 } else { 1 }, 0]),
    ];
    of_rows(words.chain(differences).chain(others).collect())
}
