"""Exact, fast reduction of lattices and quadratic forms, and rational quadratic equations.

Vectors are rows. A matrix is a list of rows, a NumPy, SymPy, python-flint or fpylll matrix, or text.

>>> import isotrope
>>> isotrope.reduce([[101, 0], [37, 1]]).basis
[[-10, -3], [7, -8]]
>>> isotrope.solve("x^2 + y^2 - 3*z^2").obstruction
2

Every function that computes takes these keywords: algorithm, delta, transform, cycle_steps,
sign_strategy, remove_planes, segment_size, levels, sort_rounds, factors, seed, threads, time_limit
and progress.
"""

from ._native import (
    FactorizationError,
    Result,
    TimeLimitError,
    __version__,
    check,
    diagonalize,
    equivalent,
    find_error,
    generate,
    info,
    isotropic_subspace,
    minimize,
    parse,
    reduce,
    reduce_gram,
    solve,
    to_text,
    trace_form,
)

__all__ = [
    "FactorizationError",
    "Result",
    "TimeLimitError",
    "__version__",
    "check",
    "diagonalize",
    "equivalent",
    "find_error",
    "generate",
    "info",
    "isotropic_subspace",
    "minimize",
    "parse",
    "reduce",
    "reduce_gram",
    "solve",
    "to_text",
    "trace_form",
]
