"""Quadratic equations against PARI's qfsolve, and the jobs that have no peer here."""

import json
import random
import tempfile
from fnmatch import fnmatch
from functools import partial
from statistics import median

import peers
import verify
from bases import ratio, shown
from flint import fmpq, fmpq_mat, fmpz_mat
from product import Matrix, Settings, figure, from_text, generate, heading, integers, isotrope, row, to_text

EQUATIONS = {
    "3-small": "random -n 3 --bits 10 --count 5000",
    "3-2000bit": "conic --bits 2000 --scramble 500 --count 10",
    "4-30bit": "random -n 4 --bits 30 --count 50",
    "4-45bit": "random -n 4 --bits 45 --count 5",
    "5-20bit": "random -n 5 --bits 20 --count 50",
    "5-200bit": "random -n 5 --bits 200 --count 3",
    "10": "random -n 10 --count 50",
    "20": "random -n 20 --count 5",
    "50": "random -n 50 --count 2",
}


def size(zeros: Matrix) -> str:
    return f"{median(verify.bits([zero]) for zero in zeros):.0f}"


def race(settings: Settings) -> None:
    heading("Equations", "seconds", "forms", "isotrope", "PARI", "ratio", "bits of a zero", "PARI's bits")
    for name in (name for name in EQUATIONS if fnmatch(name, settings.pattern)):
        lines = generate(EQUATIONS[name], settings.seed)
        forms, ours = (
            [from_text(line) for line in lines.splitlines()],
            isotrope("solve --batch --format json", lines),
        )
        answers = [json.loads(line) for line in ours.output.splitlines()]
        zeros = [integers([answer["vector"]])[0] if answer["solvable"] else None for answer in answers]
        for form, zero in zip(forms, zeros, strict=True):
            verify.zero(form, zero)
        theirs = peers.within(settings.limit, partial(peers.solve, forms))
        sizes = size([zero for zero in zeros if zero]), "" if isinstance(theirs, str) else size(theirs[1])
        lead = ratio([theirs], ours.seconds, settings.limit)[1]
        row(f"solve-{name}", len(forms), figure(ours.seconds), shown(theirs), lead, *sizes)
    heading("Larger jobs", "job", "seconds")
    row("`equivalent`, a dense form of dimension 78 and diag(1, …, 1, 3)", figure(equivalence(settings.seed)))
    text = generate("unimodular -n 100 --scramble 134", settings.seed)
    run = isotrope("diagonalize --integral --format json", text)
    verify.congruent(from_text(text), integers(run.json()["transform"]), diagonal([1] * 99 + [-1]))
    row("`diagonalize --integral`, signature (99, 1) with 270-bit entries", figure(run.seconds))


def diagonal(entries: list[int]) -> Matrix:
    return [[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)]


def equivalence(seed: int) -> float:
    rng, target = random.Random(seed), fmpz_mat(diagonal([1] * 77 + [3]))
    mixing = fmpz_mat([[rng.randint(-5, 5) for _ in range(78)] for _ in range(78)])
    dense = mixing * target * mixing.transpose()
    with tempfile.NamedTemporaryFile("w") as second:
        second.write(to_text(target.tolist()))
        second.flush()
        run = isotrope(f"equivalent - {second.name} --format json", to_text(dense.tolist()))
    transform = fmpq_mat([[fmpq(x) for x in vector] for vector in run.json()["transform"]])
    verify.require(transform * dense * transform.transpose() == fmpq_mat(target), "T A T^T is not B")
    return run.seconds
