"""Apply exp(A t) to a vector, for a large sparse A, in one small Krylov space after another.

The method is that of Saad, SIAM J. Numer. Anal. 29, 209 (1992). Where A has a sparse LU, the space
is that of a shifted inverse: van den Eshof and Hochbruck, SIAM J. Sci. Comput. 27, 1438 (2006).
Each space holds x(t) for a window of time, which ends before the residual dx/dt - A x exceeds the
rounding error of A x. So the result is exact for a matrix that differs from A by rounding.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from .._input.checks import EPS, TINY, Array
from .eigenmodes import eig_error, one_norm
from .propagation import SquaringPropagator

DIMENSION = 64  # of a Krylov space: a larger one lasts longer, but each vector costs more
REMEMBERED = 2**24  # numbers in the windows that are kept of one path

Operator = Callable[[Array], Array]


@dataclass
class Budget:
    """The operations that a sparse method may still take. A dense one takes about width^3."""

    left: float

    def spend(self, matrix: Any, products: float) -> None:
        """Pay for products of a matrix with a vector, and for the few sums that go with each."""
        self.left -= products * (matrix.nnz + 10 * matrix.shape[0])
        if self.left < 0:
            raise la.LinAlgError("a sparse method has cost as much as a dense one would")


class Window(NamedTuple):
    """A stretch of time in which x(t) is the first column of basis @ exp(S (t - begin))."""

    begin: float
    end: float
    final: Array  # (width,): x(end)
    basis: Any = None  # (width, m): orthogonal columns, each as long as x(begin)
    small: Any = None  # the propagator of S, which is (m, m)


def is_narrow(matrix: Any) -> bool:
    """Whether reordering gives a matrix a band as narrow as a plane grid's, and so a sparse LU."""
    place = np.argsort(reverse_cuthill_mckee(sp.csr_array(abs(matrix) + abs(matrix.T)), True))
    rows, columns = matrix.nonzero()
    return bool(np.abs(place[rows] - place[columns]).max(initial=0) <= 4 * np.sqrt(len(place)))


def shifted_inverse(matrix: Any, shift: float) -> Operator:
    """Return (1 - shift A)^-1. Pivots stay on the diagonal where they can, to keep it sparse."""
    shifted = sp.csc_array(sp.eye_array(matrix.shape[0]) - shift * matrix)
    return splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0.1).solve


def _arnoldi(matrix: Any, start: Array, shift: float, project: Operator) -> tuple[Array, ...]:
    """Run Arnoldi's process on (1 - shift A)^-1 A, from a unit vector.

    Returns:
        The basis, (width, m); the matrix S that stands for A in it, (m, m); and a row r, (m,).
        If dy/dt = S y, the residual of x = basis @ y has the norm |r @ y|.
    """
    solve = shifted_inverse(matrix, shift) if shift else np.asarray
    basis = np.zeros((DIMENSION, len(start)), matrix.dtype)
    hessenberg = np.zeros((DIMENSION + 1, DIMENSION), matrix.dtype)
    new = start
    norm = 1.0
    for m in range(1, DIMENSION + 1):
        basis[m - 1] = new / norm
        new = solve(matrix @ basis[m - 1])
        # Gram-Schmidt needs a second pass to be orthogonal to rounding.
        overlaps = (basis[:m] @ new.conj()).conj()
        new = project(new - overlaps @ basis[:m])
        rest = (basis[:m] @ new.conj()).conj()
        new -= rest @ basis[:m]
        norm = la.norm(new, check_finite=False)
        hessenberg[:m, m - 1] = overlaps + rest
        hessenberg[m, m - 1] = norm
        if norm <= EPS * abs(overlaps[-1]):  # the space is invariant
            break
    inverse = np.linalg.inv(np.eye(m) + shift * hessenberg[:m, :m])
    residual = la.norm(new - shift * (matrix @ new)) * inverse[-1]
    return basis[:m].T, hessenberg[:m, :m] @ inverse, residual


class KrylovPropagator:
    """The propagator of a sparse matrix, on vectors from which ``project`` removes some modes."""

    def __init__(self, matrix: Any, project: Operator, budget: Budget) -> None:
        self.matrix = matrix
        self.project = project
        self.budget = budget
        self._narrow = is_narrow(matrix)
        self._noise = eig_error(matrix)
        self._paths: dict[bytes, list[Window]] = {}

    def windows(self, last: Window) -> Iterator[Window]:
        """Yield the windows that follow ``last``, until x underflows."""
        length = last.end - last.begin or DIMENSION / one_norm(self.matrix)  # a guess
        while (norm := la.norm(last.final)) > TINY:
            self.budget.spend(self.matrix, products=4 * DIMENSION)  # with Gram-Schmidt
            # A shift far below the length lets the space follow oscillations too.
            shift = 3 * length / DIMENSION if self._narrow else 0
            basis, reduced, residual = _arnoldi(self.matrix, last.final / norm, shift, self.project)
            times = np.r_[0, length * np.geomspace(1 / 128, 8)]
            small = SquaringPropagator(reduced)
            with np.errstate(all="ignore"):  # S may grow without limit, once it no longer holds
                path = small.at(np.eye(len(residual))[0], times)  # (m, times)
                norms = np.linalg.norm(path, axis=0)
                holds = (np.abs(residual @ path) < self._noise * norms) & np.isfinite(norms)
            good = np.logical_and.accumulate(holds).sum()  # in a row from 0
            length = times[good - 1] if good > 1 else length / 4
            if good > 1:
                final = self.project(norm * (basis @ path[:, good - 1]))
                last = Window(last.end, last.end + length, final, norm * basis, small)
                yield last

    def at(self, start: Array, times: Array) -> Array:
        """Return exp(A t) start, as (width, times)."""
        others = dict(self._paths)  # replaced whole, so that threads may share a generator
        path = others.pop(start.tobytes(), [])
        if not path or path[0].begin > times.min():
            path = [Window(0, 0, start)]
        columns = np.outer(start, times == 0).astype(self.matrix.dtype)
        for window in chain(path, self.windows(path[-1])):
            if window.end > path[-1].end:
                path = [*path[-REMEMBERED // window.basis.size :], window]
            if (inside := (window.begin < times) & (times <= window.end)).any():
                first = np.eye(window.basis.shape[1])[0]
                elapsed = times[inside] - window.begin
                columns[:, inside] = window.basis @ window.small.at(first, elapsed)
            if window.end >= times.max():
                break
        # A verdict returns again and again to two starts.
        self._paths = dict([*others.items(), (start.tobytes(), path)][-2:])
        return self.project(columns)
