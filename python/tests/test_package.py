"""The Python package."""

import copy
import doctest
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction

import flint
import fpylll
import isotrope
import numpy
import pytest
import sympy

BASIS = [[101, 0, 5], [37, 1, -2], [9, 9, 9]]


class Indexable:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize(
    "convert",
    [
        copy.deepcopy,
        lambda rows: tuple(map(tuple, rows)),
        numpy.array,
        lambda rows: numpy.array(rows, dtype=float),
        lambda rows: list(numpy.array(rows, dtype=numpy.int8)),
        sympy.Matrix,
        flint.fmpz_mat,
        flint.fmpq_mat,
        fpylll.IntegerMatrix.from_matrix,
        lambda rows: [[Indexable(x) for x in row] for row in rows],
        lambda rows: [[Decimal(x) for x in row] for row in rows],
        str,
    ],
)
def test_every_kind_of_matrix_gives_the_same_result_and_is_left_alone(convert):
    given = convert(BASIS)
    result = isotrope.reduce(given)
    assert result == isotrope.reduce(BASIS)
    assert (numpy.array(result.transform) @ BASIS).tolist() == result.basis != BASIS
    assert isotrope.parse(isotrope.to_text(given)) == BASIS


@pytest.mark.parametrize("third", [Fraction(1, 3), sympy.Rational(1, 3), flint.fmpq(1, 3), "1/3"])
def test_fractions_go_in_and_come_out(third):
    assert isotrope.reduce_gram([[third, 0], [0, 2]]).gram == [[Fraction(1, 3), 0], [0, 2]]


def test_integers_past_the_limit_on_decimal_text_cross_exactly():
    for value in [2**63, -(2**63), 2**64 - 1, -(2**64), -(7**20000), Fraction(-(3**20000), 2**20001)]:
        result = isotrope.reduce([[value, 0]])
        assert result.basis == [[value, 0]] and repr(result).startswith("Result(basis=")


def test_every_command_has_a_result_that_pickles_and_checks():
    conic, odd = [[1, 0, 0], [0, 1, 0], [0, 0, -13]], [[0, 1], [1, 1]]
    gaussian = [[3 + 1j, 1], ["5", [2, -1]]]
    for given, result in [
        (BASIS, isotrope.reduce(BASIS, algorithm="segment", segment_size=2, delta=0.75)),
        (BASIS, isotrope.reduce(BASIS, form=conic)),
        (gaussian, isotrope.reduce(gaussian, ring="gaussian", sort_rounds=2)),
        (conic, isotrope.reduce_gram(conic, algorithm="joux", cycle_steps=2, sign_strategy=False)),
        (conic, isotrope.solve(conic, parametrize=True)),
        (conic, isotrope.solve(conic, value=Fraction(5, 7))),
        (conic, isotrope.isotropic_subspace(conic)),
        (odd, isotrope.equivalent(odd, [[2, 0], [0, -2]])),
        (odd, isotrope.diagonalize(odd, integral=True)),
        (conic, isotrope.minimize(conic)),
        (conic, isotrope.info(conic, local=True)),
    ]:
        restored = pickle.loads(pickle.dumps(result))
        assert restored == result and isotrope.check(given, restored)
        assert json.loads(result.to_json()).keys() - {"version"} == result.to_dict().keys()
    assert (
        isotrope.find_error(conic, '{"solvable": true, "vector": [1, 1, 1]}')
        == "the vector does not solve the equation"
    )
    assert isotrope.trace_form([["1+w"]], "eisenstein") == [[2, -1], [-1, 2]]


def test_json_is_that_of_the_command_line(run):
    assert (
        isotrope.reduce(BASIS).to_json() == run("reduce", "--format", "json", text=str(BASIS)).stdout.strip()
    )


def test_an_unsolvable_form_names_its_place():
    result = isotrope.solve([[1, 0], [0, 1]])
    assert (result.solvable, result.vector, result.obstruction) == (False, None, "real")
    assert isotrope.isotropic_subspace([[1, 0], [0, -3]]).subspace == []


@pytest.mark.parametrize(
    ("given", "options", "error", "cause"),
    [
        ([[1, 2], [3]], {}, ValueError, "row 2 has 1"),
        ([[1, 2], [3, 4]], {}, ValueError, "not symmetric"),
        ([[0.1]], {}, ValueError, r"entry \[0\]\[0\].*lost digits"),
        ([[1e30]], {}, ValueError, "lost digits"),
        ([[None]], {}, TypeError, "NoneType"),
        ([1, 2], {}, TypeError, "cannot be a row"),
        (["12", "21"], {}, TypeError, "cannot be a row"),
        (5, {}, TypeError, "cannot be a matrix"),
        ([[1]], {"algorithm": "bkz"}, ValueError, "unknown algorithm"),
        ([[1]], {"delta": 2}, ValueError, "delta"),
        ([[1]], {"seed": -1}, ValueError, "seed"),
        ([[1]], {"detla": 0.9}, TypeError, "detla"),
        ([["1/2"]], {"ring": "gaussian"}, ValueError, "outside"),
    ],
)
def test_bad_input_raises_with_its_cause(given, options, error, cause):
    with pytest.raises(error, match=cause):
        isotrope.reduce_gram(given, **options)


def test_limits_raise_with_what_is_needed_to_go_on():
    basis = isotrope.generate("knapsack", 20, bits=2000)
    with pytest.raises(isotrope.TimeLimitError) as stopped:
        isotrope.reduce(basis, time_limit=0)
    partial = pickle.loads(pickle.dumps(stopped.value)).partial
    assert not partial.complete and isotrope.check(basis, partial)
    p, q = 2**521 - 1, 2**607 - 1
    conic = [[1, 0, 0], [0, -2, 0], [0, 0, -p * q]]
    with pytest.raises(isotrope.FactorizationError) as unfactored:
        isotrope.solve(conic)
    assert unfactored.value.composite == p * q and isotrope.solve(conic, factors=[p]).solvable


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_call():
    basis, is_running = isotrope.generate("qary", 300, bits=1000), threading.Event()
    interrupter = threading.Thread(target=lambda: is_running.wait() and os.kill(os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupter.start()
    with pytest.raises(KeyboardInterrupt) as interrupted:
        isotrope.reduce(basis, transform=False, progress=lambda stage, fraction: is_running.set())
    signal.signal(signal.SIGINT, previous)
    assert not interrupted.value.partial.complete


def test_the_dask_example_runs_on_a_local_cluster(root):
    done = subprocess.run(
        [sys.executable, root / "examples/dask_sweep.py"], capture_output=True, text=True, check=True
    )
    factors = [float(line.split()[1]) for line in done.stdout.splitlines()]
    assert len(factors) == 3 and all(1.005 < factor < 1.025 for factor in factors)


def test_the_docstring_is_true():
    assert doctest.testmod(isotrope) == (0, 3)
