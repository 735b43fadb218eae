"""Indefinite reduction: single large inputs, and the experiment that Joux's paper asks for in section 5.4."""

import random
from dataclasses import dataclass
from fnmatch import fnmatch
from math import log2
from statistics import median

import isotrope as package
import verify
from flint import fmpz_mat
from plot import plot
from product import (
    ROOT,
    Matrix,
    Settings,
    figure,
    from_text,
    generate,
    heading,
    integers,
    isotrope,
    row,
    to_text,
)

INPUTS = {
    **{f"random-{n}": f"random -n {n}" for n in (20, 50, 100, 200)},
    "random-20-1000bit": "random -n 20 --bits 1000",
    "lorentzian-30": "lorentzian -n 30",
    "steepest-30": "steepest -n 30 --scramble 8",
    "unimodular-99-1": "unimodular -n 100 --scramble 134",
}
TOO_LARGE_FOR_JOUX = {"random-100", "random-200", "unimodular-99-1"}
ALGORITHMS = ("simon", "joux", "auto")
DIMENSIONS = (10, 20, 30, 40)
SEEDS = 15


@dataclass
class Quality:
    seconds: float
    megabytes: float
    first: int
    # log₂ of the first vector's norm over |det|^(1/n).
    lead: float
    unit_rows: int
    alternation: float
    transform_bits: int
    has_stopped: bool


def measure(text: str, algorithm: str) -> Quality:
    run = isotrope(f"reduce --gram --algorithm {algorithm} --format json", text)
    answer, given = run.json(), from_text(text)
    gram, transform = integers(answer["gram"]), integers(answer["transform"])
    verify.congruent(given, transform, gram)
    verify.require(package.check(given, run.output), "not reduced")
    n, first, signs = len(gram), abs(next(x for x in gram[0] if x)), package.info(gram, gram=True).signs
    return Quality(
        seconds=run.seconds,
        megabytes=run.megabytes,
        first=first,
        lead=log2(first) - log2(abs(int(fmpz_mat(given).det()))) / n,
        unit_rows=sum(max(map(abs, vector)) == 1 for vector in gram),
        alternation=sum(a * b != 1 for a, b in zip(signs, signs[1:], strict=False)) / (n - 1),
        transform_bits=verify.bits(transform),
        has_stopped="isotropic_vector" in answer,
    )


def large(settings: Settings) -> None:
    heading("Indefinite forms", "input", "algorithm", "seconds", "first", "unit rows", "bits of U", "MB")
    for name in (name for name in INPUTS if fnmatch(name, settings.pattern)):
        text = generate(INPUTS[name], settings.seed)
        for algorithm in ["auto"] if name in TOO_LARGE_FOR_JOUX else ["auto", "joux"]:
            q = measure(text, algorithm)
            first = q.first if q.first < 10**6 else f"2^{q.first.bit_length()}"
            row(name, algorithm, figure(q.seconds), first, q.unit_rows, q.transform_bits, figure(q.megabytes))


def with_signature(rng: random.Random, n: int, negatives: int) -> Matrix:
    """A sum of random signed squares, rounded so that its determinant has no structure."""
    while True:
        factor = fmpz_mat([[rng.randint(-100, 100) + 600 * (i == j) for j in range(n)] for i in range(n)])
        signed = fmpz_mat(
            [[-x if j < negatives else x for j, x in enumerate(vector)] for vector in factor.tolist()]
        )
        order = rng.sample(range(n), n)
        product = signed * factor.transpose()
        form = [[int(product[i, j]) // 1000 for j in order] for i in order]
        if package.info(form, gram=True).signature == [n - negatives, negatives, 0]:
            return form


def experiment(settings: Settings) -> None:
    columns = ["log₂ first/det^(1/n)", "unit rows", "alternation", "bits of U", "ms"]
    heading("Heuristic 17, as simon / joux / auto", "signature", *columns, "simon stops")
    rng, leads = random.Random(settings.seed), {}
    for n in DIMENSIONS:
        for kind, negatives in (("balanced", n // 2), ("a fifth negative", n // 5), ("one negative", 1)):
            texts = [to_text(with_signature(rng, n, negatives)) for _ in range(SEEDS)]
            runs = [[measure(text, algorithm) for text in texts] for algorithm in ALGORITHMS]

            def cell(field: str, style: str, factor: int = 1, runs: list[list[Quality]] = runs) -> str:
                return " / ".join(
                    format(factor * median(getattr(q, field) for q in run), style) for run in runs
                )

            cells = (
                cell("lead", ".1f"),
                cell("unit_rows", ".0f"),
                cell("alternation", ".2f"),
                cell("transform_bits", ".0f"),
            )
            row(
                f"({n - negatives}, {negatives})",
                *cells,
                cell("seconds", ".0f", 1000),
                sum(q.has_stopped for q in runs[0]),
            )
            for algorithm, run in zip(ALGORITHMS, runs, strict=True):
                leads[kind, algorithm, n] = [q.lead for q in run]
    (ROOT / "docs/heuristic-17.svg").write_text(plot(leads))
