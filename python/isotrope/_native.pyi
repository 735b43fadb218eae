from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict, final

from typing_extensions import Unpack

__version__: str

# Rows of entries, a matrix of another library, or text in any format that the command line reads.
_Matrix: TypeAlias = object
_Exact: TypeAlias = int | Fraction
_Number: TypeAlias = SupportsIndex | Fraction | str
# Entries are int or Fraction or, over a ring, lists of coordinates.
_Rows: TypeAlias = list[list[Any]]
_Ring: TypeAlias = Literal["gaussian", "eisenstein", "sqrt-2", "sqrt-7", "sqrt-11", "hurwitz", "quaternion-3"]

class _Options(TypedDict, total=False):
    algorithm: str
    delta: _Number | float
    transform: bool
    cycle_steps: int
    sign_strategy: bool
    no_sign_strategy: bool
    remove_planes: bool
    segment_size: int | None
    levels: Sequence[int]
    sort_rounds: int
    factors: Iterable[_Number]
    seed: int
    threads: int
    time_limit: float | None
    progress: Callable[[str, float], object] | None

@final
class Result:
    """Has the attributes of its own kind of result. One that does not apply to this answer is None."""

    basis: _Rows
    gram: _Rows
    transform: _Rows
    rank: int
    signature: list[int]
    hyperbolic_planes: list[int]
    algorithm: str
    delta: _Exact
    complete: bool
    planes_removed: bool
    ring: _Ring | None
    isotropic_vector: list[int] | None
    segment_sizes: list[int] | None
    rounds: list[list[int]] | None
    form: _Rows | None
    solvable: bool
    vector: list[_Exact] | None
    obstruction: str | int | None
    subspace: _Rows
    maximal_at: str | int | None
    parametrization: _Rows | None
    value: _Exact | None
    equivalent: bool
    target: _Rows
    integral: bool
    scale: _Exact
    is_gram: bool
    rows: int
    columns: int
    determinant: _Exact | None
    gram_determinant: _Exact
    profile: list[float | None]
    signs: list[int]
    places: list[str | int]
    hasse_witt: list[int]
    hilbert_symbols: list[int]
    locally_solvable: list[bool]
    local_indices: list[int]
    isotropy_index: int
    def __new__(cls, fields: dict[str, Any]) -> Result: ...
    def to_dict(self) -> dict[str, Any]: ...
    def to_json(self) -> str: ...

class TimeLimitError(TimeoutError):
    partial: Result | None

class FactorizationError(ArithmeticError):
    composite: int

def reduce(
    basis: _Matrix, *, form: _Matrix | None = None, ring: _Ring | None = None, **options: Unpack[_Options]
) -> Result: ...
def reduce_gram(gram: _Matrix, *, ring: _Ring | None = None, **options: Unpack[_Options]) -> Result: ...
def solve(
    gram: _Matrix,
    *,
    value: _Number | None = None,
    maximal: bool = False,
    parametrize: bool = False,
    **options: Unpack[_Options],
) -> Result: ...
def isotropic_subspace(gram: _Matrix, **options: Unpack[_Options]) -> Result: ...
def equivalent(a: _Matrix, b: _Matrix, **options: Unpack[_Options]) -> Result: ...
def diagonalize(gram: _Matrix, *, integral: bool = False, **options: Unpack[_Options]) -> Result: ...
def minimize(gram: _Matrix, **options: Unpack[_Options]) -> Result: ...
def info(
    matrix: _Matrix,
    *,
    gram: bool | None = None,
    local: bool = False,
    ring: _Ring | None = None,
    **options: Unpack[_Options],
) -> Result: ...
def check(
    matrix: _Matrix, result: Result | str, *, second: _Matrix | None = None, **options: Unpack[_Options]
) -> bool: ...
def find_error(
    matrix: _Matrix, result: Result | str, *, second: _Matrix | None = None, **options: Unpack[_Options]
) -> str | None: ...
def generate(
    family: str,
    dimension: int = 10,
    *,
    bits: int | None = None,
    negatives: int = 1,
    scramble: int = 0,
    ring: _Ring | None = None,
    **options: Unpack[_Options],
) -> _Rows: ...
def trace_form(matrix: _Matrix, ring: _Ring, *, gram: bool = False) -> _Rows: ...
def parse(text: str | bytes, *, ring: _Ring | None = None) -> _Rows: ...
def to_text(matrix: _Matrix, format: str = "fplll", *, ring: _Ring | None = None) -> str: ...
