"""Definite reduction: the race, growth with size, rings, and small inputs."""

import timeit
from collections.abc import Callable
from fnmatch import fnmatch
from operator import mul
from statistics import geometric_mean
from typing import Any, Literal

import isotrope as package
import peers
import verify
from flint import fmpz_mat
from product import Matrix, Settings, figure, from_text, generate, heading, isotrope, row

RACE = [
    "qary-128-10",
    "qary-256-20",
    "qary-512-24",
    "qary-128-100",
    "svp-120-1200",
    "knapsack-40-400",
    "knapsack-64-10000",
    "knapsack-8-200000",
    "knapsack-1000-400",
    "hidden-150-400",
    "roots-40-2048",
    "generators-60-100",
]
GROWTH = [f"qary-{n}-30" for n in (128, 256, 512, 1024)] + [f"knapsack-8-{10**e}" for e in (3, 4, 5, 6)]
Call = Callable[[Any], object]
Ring = Literal["gaussian", "eisenstein", "hurwitz"]
# The ring's Z-basis, and linear forms in the coordinates whose squares add up to a multiple of the norm.
EMBEDDINGS: dict[Ring, tuple[str, Matrix]] = {
    "gaussian": ("1i", [[1, 0], [0, 1]]),
    "eisenstein": ("1w", [[1, 0], [0, 1], [1, -1]]),
    "hurwitz": ("1ijw", [[2, 0, 0, -1], [0, 2, 0, 1], [0, 0, 2, 1], [0, 0, 0, 1]]),
}
RING_BITS = {10: 100, 40: 20, 100: 10}


def named(name: str, seed: int, extra: str = "") -> str:
    family, dimension, bits = name.split("-")
    return generate(f"{family} -n {dimension} --bits {bits} {extra}", seed)


def shown(outcome: peers.Timed | str) -> str:
    return outcome if isinstance(outcome, str) else figure(outcome[0])


def ratio(outcomes: list[peers.Timed | str], seconds: float, limit: float) -> tuple[float, str]:
    """Against the fastest peer; a lower bound if none finished."""
    times = [outcome[0] for outcome in outcomes if not isinstance(outcome, str)]
    value = min(times, default=limit) / seconds
    return value, ("" if times else ">") + figure(value)


def race(settings: Settings) -> None:
    columns = ["isotrope", *peers.REDUCERS, "ratio", "slope", "fplll's slope", "MB", "2nd thread"]
    heading("Bases", "seconds", *columns)
    ratios = []
    for name in (name for name in RACE if fnmatch(name, settings.pattern)):
        text = named(name, settings.seed)
        basis, ours, alone = from_text(text), isotrope("reduce", text), isotrope("reduce --threads 1", text)
        verify.require(ours.output == alone.output, "the result depends on the threads")
        slope = verify.basis(basis, from_text(ours.output), must_be_lll=True)
        limit = max(settings.limit, 3 * ours.seconds)
        theirs = {tool: peers.reduce(tool, basis, limit) for tool in peers.REDUCERS}
        slopes = {
            t: verify.basis(basis, o[1], must_be_lll=False)
            for t, o in theirs.items()
            if not isinstance(o, str)
        }
        value, lead = ratio(list(theirs.values()), ours.seconds, limit)
        ratios.append(value)
        of_fplll = f"{slopes['fplll']:.4f}" if "fplll" in slopes else ""
        times = [figure(ours.seconds), *map(shown, theirs.values())]
        row(
            name,
            *times,
            lead,
            f"{slope:.4f}",
            of_fplll,
            figure(ours.megabytes),
            figure(alone.seconds / ours.seconds),
        )
    print(f"\nGeometric mean of the ratios: {figure(geometric_mean(ratios or [1]))}.")


def growth(settings: Settings) -> None:
    heading("Growth", "input", "seconds", "slope", "MB")
    for name in (name for name in GROWTH if fnmatch(name, settings.pattern)):
        text = named(name, settings.seed)
        ours = isotrope("reduce", text)
        slope = verify.basis(from_text(text), from_text(ours.output), must_be_lll=True)
        row(name, figure(ours.seconds), f"{slope:.4f}", figure(ours.megabytes))


def rings(settings: Settings) -> None:
    columns = ["isotrope", "fplll", "FLINT", "ratio", "shortest norm, over theirs"]
    heading("Rings", "seconds", *columns)
    for ring, rank in ((ring, rank) for ring in EMBEDDINGS for rank in (10, 40, 100)):
        if not fnmatch(f"{ring}-{rank}", settings.pattern):
            continue
        text = named(f"qary-{rank}-{RING_BITS[rank]}", settings.seed, f"--ring {ring}")
        ours = isotrope(f"reduce --ring {ring}", text)
        basis, reduced = over_z(text, ring), over_z(ours.output, ring)
        verify.basis(basis, reduced, must_be_lll=False)
        verify.require(
            package.check(text, isotrope(f"reduce --ring {ring} --format json", text).output), "not reduced"
        )
        theirs = [peers.reduce(tool, basis, settings.limit) for tool in ("fplll", "FLINT")]
        norms = [shortest(outcome[1]) for outcome in theirs if not isinstance(outcome, str)]
        quality = f"{shortest(reduced) / min(norms):.2f}" if norms else ""
        lead = ratio(theirs, ours.seconds, settings.limit)[1]
        row(
            f"{ring}, qary-{rank}-{RING_BITS[rank]}", figure(ours.seconds), *map(shown, theirs), lead, quality
        )


def over_z(text: str, ring: Ring) -> Matrix:
    """An integer basis of the same lattice, up to scale."""
    units, forms = EMBEDDINGS[ring]
    vectors = [line.strip("[] ").split() for line in text.splitlines()]
    multiples = package.parse(
        str([[f"{unit}*({x})" for x in vector] for vector in vectors for unit in units]), ring=ring
    )
    return [[sum(map(mul, form, x)) for x in vector for form in forms] for vector in multiples]


def shortest(basis: Matrix) -> int:
    return min(sum(x * x for x in vector) for vector in basis)


def small(settings: Settings) -> None:
    heading("Small inputs", "microseconds each", "isotrope", "FLINT", "ratio")
    for n in (2, 4, 10):
        lines = generate(f"knapsack -n {n} --bits 30 --count 5000", settings.seed)
        bases, ours = [from_text(line) for line in lines.splitlines()], isotrope("reduce --batch", lines)
        for basis, line in zip(bases[:200], ours.output.splitlines(), strict=False):
            verify.basis(basis, from_text(line), must_be_lll=True)
        matrices = [fmpz_mat(basis) for basis in bases]
        theirs = sum(peers.timed(matrix.lll)[0] for matrix in matrices)
        row(
            f"`--batch`, knapsack-{n}-30",
            figure(200 * ours.seconds),
            figure(200 * theirs),
            figure(theirs / ours.seconds),
        )
    for family, bits in (("qary", 7), ("qary", 30)):
        bases = [package.generate(family, 4, bits=bits, seed=settings.seed + i) for i in range(1000)]
        matrices = [fmpz_mat(basis) for basis in bases]
        compare(f"Python call, {family}-4-{bits}", bases, matrices, package.reduce, fmpz_mat.lll)
        compare(
            "the same, lists in and out",
            bases,
            bases,
            lambda b: package.reduce(b).basis,
            lambda b: fmpz_mat(b).lll().tolist(),
        )


def compare(name: str, ours: list[Any], theirs: list[Any], our_call: Call, their_call: Call) -> None:
    def microseconds(call: Call, inputs: list[Any]) -> float:
        return 1e6 * min(timeit.repeat(lambda: [call(x) for x in inputs], number=1, repeat=9)) / len(inputs)

    own, other = microseconds(our_call, ours), microseconds(their_call, theirs)
    row(name, figure(own), figure(other), figure(other / own))
