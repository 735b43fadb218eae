"""The other tools. fplll and flatter are timed as processes, the libraries around their call."""

import multiprocessing
import os
import shutil
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from flint import fmpz_mat
from product import Matrix, execute, from_text, to_text
from verify import bits, pari, to_pari

Timed = tuple[float, Any]


def timed(call: Callable[[], Any]) -> Timed:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def within(limit: float, job: Callable[[], Timed]) -> Timed | str:
    """Runs `job` in a child that can be killed. A string says why there is no result."""

    def child(pipe: Connection) -> None:
        pipe.send(job())

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=child, args=(theirs,))
    process.start()
    theirs.close()
    try:
        outcome: Timed | str = ours.recv() if ours.poll(limit) else f">{limit:.0f}"
    except EOFError:
        outcome = "fails"
    process.kill()
    process.join()
    return outcome


def rows(matrix: Any) -> Matrix:
    return [[int(x) for x in row] for row in matrix]


def with_pari(basis: Matrix) -> Timed:
    columns = to_pari(basis).mattranspose()
    is_dependent = len(basis) > len(basis[0])
    seconds, reduced = timed(
        lambda: columns * pari.qflll(columns) if is_dependent else pari.qflll(columns, 3)
    )
    return seconds, rows(reduced)


def with_flint(basis: Matrix) -> Timed:
    seconds, reduced = timed(fmpz_mat(basis).lll)
    return seconds, rows(reduced.tolist())


def with_blaster(basis: Matrix) -> Timed:
    import numpy
    from blaster.blaster import reduce

    columns = numpy.ascontiguousarray(numpy.array(basis, dtype=numpy.int64).T)
    seconds, (_, reduced, _) = timed(lambda: reduce(columns, cores=os.cpu_count(), use_seysen=True))
    return seconds, reduced.T.tolist()


LIBRARIES = {"PARI": with_pari, "FLINT": with_flint, "BLASter": with_blaster}
REDUCERS = ["PARI", "FLINT", "fplll", "BLASter", "flatter"]


def reduce(tool: str, basis: Matrix, limit: float) -> Timed | str:
    if tool == "BLASter" and bits(basis) > 62 or tool not in LIBRARIES and not shutil.which(tool):
        return "n/a"
    if tool in LIBRARIES:
        return within(limit, lambda: LIBRARIES[tool](basis))
    try:
        run = execute([tool], to_text(basis), limit)
    except TimeoutError:
        return f">{limit:.0f}"
    except RuntimeError:
        return "fails"
    return run.seconds, from_text(run.output)


def solve(forms: list[Matrix]) -> Timed:
    given = [to_pari(form) for form in forms]
    seconds, found = timed(lambda: [pari.qfsolve(form) for form in given])
    return seconds, rows(x[0] if x.type() == "t_MAT" else x for x in found if x.type() != "t_INT")
