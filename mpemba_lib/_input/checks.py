"""Check and convert what users pass in. Every function here returns a fresh copy."""

import math
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray
from qutip import Qobj

from .limits import require
from .spaces import Space, dims_of, factors_of, space_of

Array: TypeAlias = NDArray[Any]
OperatorLike: TypeAlias = Qobj | sp.sparray | sp.spmatrix | ArrayLike
StateLike: TypeAlias = OperatorLike
Seed: TypeAlias = Any  # whatever numpy.random.default_rng takes

EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)

ROUNDINGS = 16  # that input may have been through, which gives its relative error in each precision
DOUBLE_ERROR = ROUNDINGS * EPS
SINGLE_ERROR = ROUNDINGS * float(np.finfo(np.float32).eps)
ROUNDING = 1e-10  # the relative error of input that was computed in double precision
SOLVER_ERROR = 1e-5  # in a state: ten times the default tolerance of qutip.mesolve
TYPING_ERROR = 2.000001e-3  # in a norm or a trace typed to three digits; 0.998 itself passes
OFFSET_ERROR = 8 * EPS  # of a large diagonal: what a change of basis spreads over the entries
LOSS = (
    "if H has a loss term -i c^dagger c / 2, take it out, and pass the jump operator c to "
    "LindbladGenerator in its place. Lost population needs a level to go to"
)
TWO_BATHS = (
    "For baths at several temperatures, give BathGenerator a list, with one for each coupling"
)


def warn(message: str) -> None:
    """Warn at the user's line, however deep in the library the cause was found."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mpemba_lib."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _time_dependent(value: Any) -> bool:
    """Recognise a QobjEvo, a function, [H0, H1] and [H0, [H1, f]]. A Qobj is callable."""
    if isinstance(value, list | tuple):
        pairs = (part[:2] for part in value if isinstance(part, list | tuple))
        return any(map(callable, value)) or any(any(map(callable, pair)) for pair in pairs)
    return callable(value) and not isinstance(value, Qobj)


def require_short(value: Any, name: str) -> None:
    """Refuse a sequence that is too long to read. A range or a view takes no memory until then."""
    if hasattr(value, "shape"):
        require("a list or an array", math.prod(value.shape), name)
    elif isinstance(value, range):  # whose length may be too much even for len()
        require("a list or an array", (value.stop - value.start) // value.step, name)


def numbers(value: Any, name: str) -> Array:
    """Return finite double-precision numbers, real unless an imaginary part is present."""
    if _time_dependent(value):
        raise TypeError(
            f"{name} looks time-dependent (a QobjEvo, a function or a list of terms); pass one "
            "constant array or Qobj (of constant terms, their sum; of an operator of another "
            "package, its toarray() or to_matrix()), or use qutip.mesolve if it depends on time"
        )
    if isinstance(value, Qobj) and value.type not in ("oper", "ket", "bra", "scalar"):
        raise TypeError(f"{name} is a Qobj of type {value.type!r}; pass an operator or a ket")
    if len(getattr(value, "shape", ())) == 2:
        require("a dense operator or state", min(value.shape), name)
    require_short(value, name)
    if isinstance(value, Qobj):
        value = value.dag().full() if value.isbra else value.full()
    elif sp.issparse(value):
        value = value.toarray()
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is ragged; give every row the same length") from error
    if array.dtype.kind not in "biufc":
        raise TypeError(
            f"{name} must hold numbers, but got {type(value).__name__} ({array.dtype}); "
            "pass a Qobj, a list of numbers or an array (of an operator, its toarray() or the like)"
        )
    if not np.isfinite(array).all():
        raise ValueError(f"{name} contains NaN or infinity; every entry must be finite")
    if array.dtype.kind == "c" and array.imag.any():
        return np.array(array, dtype=complex, order="C")
    return np.array(array.real, dtype=float, order="C")


def fits_single(array: Array) -> bool:
    with np.errstate(over="ignore"):
        return np.array_equal(array, array.astype(np.complex64))


def precision(array: Array) -> float:
    """Return the relative error that a check forgives: more if the array fits single precision."""
    return SINGLE_ERROR if fits_single(array) else ROUNDING


def input_error(value: Any) -> float:
    """Return the relative error of an array, which its type decides. A ``Qobj`` is double."""
    typed = value if sp.issparse(value) else np.asarray(0 if isinstance(value, Qobj) else value)
    return SINGLE_ERROR if typed.dtype in (np.float32, np.complex64) else DOUBLE_ERROR


def match(value: Any, size: int, space: Space | None, name: str) -> None:
    """Refuse a value of ``size`` levels that is not on ``space``."""
    if space is None:
        return
    factors = factors_of(value, size)
    both_products = len(factors) > 1 and len(space.factors) > 1
    if size != space.size or (both_products and factors != space.factors):
        raise ValueError(
            f"{name} has dimensions {dims_of(value, size)}, but the Hamiltonian has {space.dims}; "
            "give both on the same space"
        )


def _square(array: Array, name: str) -> Array:
    if array.ndim != 2 or array.shape[0] != array.shape[1] or len(array) < 2:
        raise ValueError(
            f"{name} has shape {array.shape}; pass a square matrix of dimension 2 or more"
        )
    return array


def operator(value: OperatorLike, name: str, space: Space | None = None) -> Array:
    """Return a square matrix, on ``space`` if that is given."""
    array = _square(numbers(value, name), name)
    match(value, len(array), space, name)
    return array


def _hermitian_part(array: Array, name: str, tolerance: float, if_lossy: str = "") -> Array:
    """Refuse more than ``tolerance``. Any loss or gain shows as an imaginary diagonal."""
    adjoint = array.conj().T
    errors = np.abs(array - adjoint)
    tolerance += OFFSET_ERROR * np.abs(array.diagonal()).max()
    if errors.max() > tolerance:
        remedy = "check its entries, or pass its Hermitian part"
        if if_lossy and errors.diagonal().max() > tolerance / len(array):
            remedy = if_lossy
        raise ValueError(
            f"{name} is not Hermitian: it differs from its adjoint by {errors.max():.3g}; {remedy}"
        )
    return (array + adjoint) / 2


def hermitian(
    value: OperatorLike, name: str, space: Space | None = None, if_lossy: str = ""
) -> Array:
    """Return a Hermitian matrix. A constant offset does not loosen the test."""
    array = operator(value, name, space)
    spread = np.abs(array)
    np.fill_diagonal(spread, np.ptp(array.diagonal().real))
    return _hermitian_part(array, name, precision(array) * spread.max(), if_lossy)


def hamiltonian(value: OperatorLike) -> tuple[Array, Space, float]:
    """Return a Hamiltonian, its space, and its relative error."""
    matrix = hermitian(value, "hamiltonian H", if_lossy=LOSS)
    return matrix, space_of(value, len(matrix)), input_error(value)


def several(values: Any, name: str) -> list[tuple[Any, str]]:
    """Return each operator of a list with its name. A lone operator counts as a list."""
    lone = isinstance(values, Qobj) or getattr(values, "ndim", None) == 2
    if lone or callable(values):
        return [(values, name)]
    if not np.iterable(values) or isinstance(values, str):
        raise TypeError(f"{name} is of type {type(values).__name__}; pass a list of operators")
    return [(value, f"{name}[{k}]") for k, value in enumerate(values)]


def require_unit(value: float, what: str, remedy: str) -> None:
    """Refuse a norm or a trace that is not 1, or warn if it is only as far off as typing is."""
    if abs(value) <= ROUNDING:
        remedy = "pass the whole state, not its deviation from another such as I / N"
    if abs(value - 1) > TYPING_ERROR:
        raise ValueError(f"{what} {value:.12g}; {remedy}")
    if abs(value - 1) > SOLVER_ERROR:
        warn(f"{what} {value:.6g}, and has been normalised; to avoid this warning, {remedy}")


def state(value: StateLike, name: str, space: Space) -> Array:
    """Return a density matrix, freed of errors as small as those of a solver."""
    array = numbers(value, name)
    if array.ndim == 1 or (array.ndim == 2 and 1 in array.shape):
        ket = array.ravel()
        match(value, len(ket), space, name)
        norm = float(np.linalg.norm(ket))
        remedy = "divide it by its norm (for a list of populations, pass numpy.diag of it)"
        require_unit(norm, f"{name} is a ket of norm", remedy)
        return np.outer(ket, ket.conj()) / norm**2
    match(value, len(_square(array, name)), space, name)
    rho = _hermitian_part(array, name, 2 * SOLVER_ERROR)
    require_unit(rho.trace().real, f"{name} has trace", "divide it by its trace")
    rho = _positive_part(rho, name)
    return rho / rho.trace().real


def _positive_part(rho: Array, name: str) -> Array:
    with suppress(np.linalg.LinAlgError):
        np.linalg.cholesky(rho + ROUNDING * np.eye(len(rho)))
        return rho
    values, vectors = np.linalg.eigh(rho)
    if values[0] < -SOLVER_ERROR - ROUNDING:
        raise ValueError(
            f"{name} has the negative eigenvalue {values[0]:.3g}; pass a positive semidefinite "
            "density matrix. If it came from a solver, tighten the tolerances. If from tomography, "
            'take the nearest state, as the recipe "A measured state" in the book does'
        )
    return rho - (vectors * np.minimum(values, 0)) @ vectors.conj().T


def markov_chain(rates: OperatorLike, probabilities: StateLike) -> tuple[Array, Array]:
    """Return a classical rate matrix W, with dp/dt = W p, and a probability vector."""
    matrix = operator(rates, "generator")
    if np.iscomplexobj(matrix) or (matrix - np.diag(matrix.diagonal())).min() < 0:
        raise ValueError(
            "generator, read as a classical rate matrix, has a negative or complex rate off its "
            "diagonal; pass W with dp/dt = W p, or a generator object"
        )
    if (np.abs(matrix.sum(0)) > precision(matrix) * np.abs(matrix).sum(0)).any():
        raise ValueError(
            "generator, read as a classical rate matrix, has a column that does not sum to 0; "
            "pass W with dp/dt = W p (transpose it if its rows sum to 0)"
        )
    p = numbers(probabilities, "rho").squeeze()
    if p.shape != (len(matrix),):
        raise ValueError(f"rho has shape {p.shape}; pass a vector of {len(matrix)} probabilities")
    if np.iscomplexobj(p) or p.min() < -SOLVER_ERROR:
        raise ValueError("rho is not a probability vector; pass non-negative numbers that sum to 1")
    require_unit(p.sum(), "rho is a probability vector of sum", "divide it by its sum")
    return matrix, np.maximum(p, 0) / np.maximum(p, 0).sum()


def real(value: Any, name: str, *, infinite: bool = False) -> float:
    """Return a real number, finite unless ``infinite`` allows otherwise."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} is {value!r}; pass a real number")
    if math.isnan(value) or (math.isinf(value) and not infinite):
        raise ValueError(f"{name} is {value} (NaN or infinite); pass a finite number")
    return float(value)


def non_negative(value: Any, name: str, *, infinite: bool = False) -> float:
    """Return a real number that is zero or positive."""
    number = real(value, name, infinite=infinite)
    if number < 0:
        raise ValueError(f"{name} is negative ({number:g}); pass a positive value")
    return number


def bath_temperature(value: Any, *, bose: bool) -> float:
    """Return a temperature at which the rates and the relative entropy are finite."""
    if isinstance(value, list | tuple | np.ndarray) and np.size(value) > 1:
        raise TypeError(f"temperature is {value!r}; pass one number. {TWO_BATHS}")
    temperature = non_negative(value, "temperature", infinite=True)
    if temperature == 0:
        raise ValueError(
            "temperature is 0, where the relative entropy of any excited state is infinite; "
            "pass a small positive temperature (thermal weights may underflow safely), or use "
            "BathGenerator and a distance"
        )
    if bose and math.isinf(temperature):
        raise ValueError(
            "temperature is infinite, where Bose rates diverge; pass a large finite temperature, "
            "or use Fermi rates"
        )
    return temperature


def integer(value: Any, name: str, low: int, high: float = math.inf) -> int:
    """Return an integer from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} is {value!r}; pass an integer")
    if not low <= int(value) <= high:
        span = f"of at least {low}" if math.isinf(high) else f"from {low} to {high}"
        raise ValueError(f"{name} is {value}, which is out of range; pass an integer {span}")
    return int(value)


def choice(value: Any, name: str, options: Sequence[str]) -> str:
    """Return one of ``options``, which ``value`` may spell in any letter case."""
    if not isinstance(value, str) or value.lower() not in options:
        raise ValueError(f"{name} is {value!r}; pass {' or '.join(map(repr, options))}")
    return value.lower()


def times(value: ArrayLike) -> Array:
    """Return non-negative times, in the order given."""
    array = np.atleast_1d(numbers(value, "times"))
    if array.ndim != 1 or not array.size or np.iscomplexobj(array):
        raise ValueError("times is empty, complex or not flat; pass a flat list of real numbers")
    if array.min() < 0:
        raise ValueError(f"times has the negative entry {array.min():g}; rho is the state at t = 0")
    return array


def modes(value: Any, total: int) -> list[int]:
    """Return distinct indices of decaying modes, out of ``total`` modes."""
    require_short(value, "modes")
    label = "modes (counted from 0, the steady state, which cannot be cancelled)"
    indices = [integer(k, label, 1, total - 1) for k in (value if np.iterable(value) else [value])]
    if not indices or len(set(indices)) < len(indices):
        raise ValueError(f"modes is {indices}; list at least one mode, and each only once")
    return indices


def random_generator(seed: Seed) -> np.random.Generator:
    """Return NumPy's generator for ``seed``."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise type(error)(f"seed is {seed!r}; pass an integer of at least 0") from None


def levels(value: OperatorLike) -> int:
    """Return the levels that an operator acts on, without converting it, or 0 if it has none."""
    if isinstance(value, Qobj) and value.issuper:
        return math.isqrt(value.shape[0])
    shape = getattr(value, "shape", None)
    return shape[0] if shape else len(value) if isinstance(value, list | tuple) else 0
