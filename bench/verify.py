"""Checks by FLINT and PARI, which share no code with isotrope. A wrong result ends the benchmark."""

import random
from math import log, log2
from statistics import linear_regression

import cypari2
from flint import fmpq_mat, fmpz_mat
from product import Matrix

pari = cypari2.Pari(size=1 << 26, sizemax=1 << 33)
pari.default("debugmem", 0)


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise SystemExit(f"wrong result: {otherwise}")


def to_pari(matrix: Matrix) -> cypari2.Gen:
    return pari.matrix(len(matrix), len(matrix[0]), [int(x) for row in matrix for x in row])


def bits(matrix: Matrix) -> int:
    return max(abs(int(x)).bit_length() for row in matrix for x in row)


def contains(basis: fmpz_mat, vectors: fmpz_mat) -> bool:
    """Whether 20 random combinations of `vectors` lie in the lattice; wrong once in 2^20."""
    mix = fmpz_mat([[random.getrandbits(16) for _ in range(vectors.nrows())] for _ in range(20)])
    targets = (mix * vectors).transpose()
    is_square = basis.nrows() == basis.ncols()
    x = basis.transpose().solve(targets) if is_square else (basis * basis.transpose()).solve(basis * targets)
    return bool(x.numer_denom()[1] == 1 and fmpq_mat(basis.transpose()) * x == fmpq_mat(targets))


def basis(given: Matrix, result: Matrix, must_be_lll: bool) -> float:
    """Requires the same lattice, and (0.99, 0.51)-reduction if asked. Returns the slope of the profile."""
    before, after = fmpz_mat(given), fmpz_mat([row for row in result if any(row)])
    n = after.nrows()
    if n == len(given):
        require(contains(before, after) and contains(after, before), "another lattice")
    else:
        require(before.rank() == n and before.hnf().tolist()[:n] == after.hnf().tolist(), "another lattice")
    gram = (after * after.transpose()).tolist()
    sizes = [int(gram[i][i]).bit_length() for i in range(n)]
    one = pari.bitprecision(pari(1.0), 192 + n // 2 + 2 * (max(sizes) - min(sizes)))
    factor = pari("qfcholesky")(to_pari(gram) * one)
    lengths = [float(pari.log(factor[i, i])) / log(2) for i in range(n)]
    for i in range(1, n if must_be_lll else 0):
        mu = [float(factor[j, i] / factor[j, j]) for j in range(i)]
        require(max(map(abs, mu)) <= 0.51 + 1e-9, "not size-reduced")
        require(
            2 * (lengths[i] - lengths[i - 1]) >= log2(0.99 - mu[-1] ** 2) - 1e-9, "Lovász's condition fails"
        )
    return linear_regression(range(n), lengths).slope


def congruent(given: Matrix, transform: Matrix, result: Matrix) -> None:
    """For a non-degenerate form, equal determinants make the transform unimodular."""
    u, before, after = fmpz_mat(transform), fmpz_mat(given), fmpz_mat(result)
    require(u * before * u.transpose() == after, "gram is not U G U^T")
    require(after.det() == before.det() != 0, "the transform is not unimodular")


def zero(gram: Matrix, vector: list[int] | None) -> None:
    if vector is None:
        require(pari.qfsolve(to_pari(gram)).type() == "t_INT", "a solvable form was refused")
    else:
        x = fmpz_mat([vector])
        require(any(vector) and (x * fmpz_mat(gram) * x.transpose())[0, 0] == 0, "not a zero")
