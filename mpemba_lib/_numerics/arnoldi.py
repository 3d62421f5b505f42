"""The slowest modes of a large sparse block, and a check that none is missing.

The slow eigenvalues of A lie deep inside a tall spectrum, so ARPACK is run on a function of A. A
shifted inverse is quick, but finds those nearest 0, which need not be the slowest. The slowest are
the largest eigenvalues of exp(A t), however fast they rotate: Minganti and Huybrechts, Quantum 6,
649 (2022). Neither is trusted: what they find is checked against A itself.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
from scipy.sparse.linalg import ArpackError, LinearOperator, aslinearoperator, eigs

from .._input.checks import EPS, Array
from . import krylov
from .eigenmodes import Modes, diagonalise, eig_error, one_norm, standardise

ITERATION_NOISE = 100  # times the rounding of a dense eigensolver: the largest residual accepted
UNLUCKY = 1e-6  # the chance that the check overlooks a mode which the iteration missed
ROUNDS = 10  # of iteration, which is enough to multiply the number of modes by 500
POLISHING = 150  # steps of subspace iteration, which cost about as much as a round
CLEARLY_FASTER = 1.05  # times a rate: a vector that is any slower would take too long to fade
SAME_RATE = 1.001  # times a rate: this keeps together the equal rates that a Fock cutoff splits
NEW_DIRECTION = 0.5  # the least norm, outside a space, of a unit vector that is not one of its own
TERMS = 26  # of the Taylor series of exp(A t)
REACH = 8  # the |A t| at which it is taken: the next term is 8^27 / 27! = 2e-4


def _without(space: Array, vector: Array) -> Array:
    """Remove from a vector its part along the orthonormal columns ``space``."""
    return vector - space @ (vector.conj() @ space).conj()


def _rough_exponential(matrix: Any, probe: Array) -> krylov.Operator:
    """Return about exp(A t), up to a factor. As a polynomial in A, it has exactly A's modes."""
    scaled = sp.csr_array(matrix - matrix.diagonal().real.mean() * sp.eye_array(len(probe)))
    scaled /= one_norm(scaled)
    growth = la.norm(aslinearoperator(scaled) ** TERMS @ probe) / la.norm(probe)
    scaled *= REACH / max(growth, EPS) ** (1 / TERMS)

    def advance(vector: Array) -> Array:
        moved = vector
        for order in range(TERMS, 0, -1):  # Horner's rule
            moved = vector + scaled @ moved / order
        return moved

    return advance


def _growing_spaces(matrix: Any, count: int, budget: krylov.Budget) -> Iterator[Array]:
    """Yield orthonormal columns that span about ``count`` slow modes, then twice as many each time.

    Each round looks in what is left, since one run can miss copies of a degenerate mode. ARPACK
    can also fail, or return vectors that are no modes. That round is then lost.
    """
    size = matrix.shape[0]
    rng = np.random.default_rng(0)
    functions = [_rough_exponential(matrix, rng.normal(size=size))] * ROUNDS
    if krylov.is_narrow(matrix):
        functions[:2] = [krylov.shifted_inverse(matrix, krylov.DIMENSION / one_norm(matrix))] * 2

    def deflated(function: krylov.Operator, vector: Array) -> Array:
        budget.spend(matrix, products=TERMS)
        return _without(space, function(_without(space, vector)))

    space = np.zeros((size, 0))
    for function in functions:
        operator = LinearOperator(matrix.shape, partial(deflated, function), dtype=matrix.dtype)
        if space.shape[1] + count >= size - 1:  # more than ARPACK can give
            break
        with suppress(ArpackError):
            found = eigs(operator, count, v0=rng.normal(size=size), ncv=2 * count + 50)[1]
            found = np.c_[found.real, found.imag] if np.isrealobj(matrix) else found
            grown = la.orth(np.c_[space, found], rcond=np.sqrt(EPS))
            # Near an exceptional point the vectors are nearly parallel, and their span is poorly
            # known. Subspace iteration mends it.
            for _ in range(POLISHING):
                residual = matrix @ grown - grown @ _within(grown, matrix)
                if la.norm(residual, axis=0).max() <= ITERATION_NOISE * eig_error(matrix):
                    space = grown
                    count = grown.shape[1]
                    yield space
                    break
                new = la.orth(grown - space @ (space.conj().T @ grown), rcond=NEW_DIRECTION)
                advanced = np.column_stack([space, *map(operator.matvec, new.T)])
                grown = la.qr(advanced, mode="economic")[0]
    raise la.LinAlgError(
        "the search for the generator's slow modes did not converge, as can happen near an "
        "exceptional point; move a parameter slightly, or use evolve(), which needs no modes"
    )


def _within(space: Array, matrix: Any) -> Array:
    """Return A in the basis of the orthonormal columns ``space``."""
    return space.conj().T @ (matrix @ space)


def _slower_than(cutoff: float, space: Array, matrix: Any) -> Array:
    """Return orthonormal columns for the modes in ``space`` that have rates up to ``cutoff``."""
    _, rotation, kept = la.schur(_within(space, matrix), sort=lambda z, imag=0: -z.real <= cutoff)
    return space @ rotation[:, :kept]


def _rest_is_faster(
    cutoff: float, space: Array, matrix: Any, budget: krylov.Budget, patient: bool = True
) -> bool:
    """Whether all the modes outside ``space`` are seen to have rates above ``cutoff``.

    A Gaussian vector has more than ``UNLUCKY`` of any one mode, except with about that chance. Its
    norm cannot fall below what is left of that share, whatever the frequency of the mode. The
    argument is that of Dixon, SIAM J. Numer. Anal. 20, 812 (1983).

    A vector may linger at first, though it has no slow mode. A ``patient`` check waits for that.
    """
    probe = _without(space, np.random.default_rng(space.shape[1]).normal(size=len(space)))
    rest = krylov.KrylovPropagator(matrix, partial(_without, space), budget)
    rates = [np.inf]  # at which the vector fell in each window
    for window in rest.windows(krylov.Window(0, 0, probe)):
        rate = np.log(la.norm(probe) / la.norm(window.final)) / (window.end - window.begin)
        rates.append(rate)
        probe = window.final
        slow_decay = np.exp(-cutoff * window.end)
        if la.norm(probe) < UNLUCKY * slow_decay:
            return True
        # Modes that share the last rate found are the usual ones to be missed.
        tied = np.abs(np.subtract(rates[-2:], cutoff)).max() < (CLEARLY_FASTER - 1) * cutoff
        if rate < CLEARLY_FASTER * cutoff and (tied or slow_decay < UNLUCKY or not patient):
            break
    return False


def _budget(matrix: Any, count: int, operations: float) -> krylov.Budget:
    """Give up at once if even the usual work is too much. It grows with the turns in a lifetime."""
    radians = one_norm(matrix) / abs(matrix.diagonal().real.mean())
    krylov.Budget(operations).spend(matrix, products=2 * TERMS * count * radians)
    return krylov.Budget(operations)


def all_faster(matrix: Any, rate: float, operations: float) -> bool:
    """Whether every mode is seen to decay faster than ``rate``, without finding any.

    No iteration can single out the slowest modes where thousands share one rate. This check is
    then at its quickest.
    """
    if -matrix.diagonal().real.mean() < CLEARLY_FASTER * rate:  # the mean of all the rates
        return False
    try:
        no_modes = np.zeros((matrix.shape[0], 0))
        budget = _budget(matrix, 1, operations)
        return _rest_is_faster(rate, no_modes, matrix, budget, patient=False)
    except la.LinAlgError:
        return False


def slow_modes(matrix: Any, count: int, operations: float = np.inf) -> Modes:
    """Return at least the ``count`` slowest modes of a sparse matrix, as ``diagonalise`` does.

    Raises:
        LinAlgError: If they fail their checks, or would take more than these ``operations``.
    """
    noise = ITERATION_NOISE * eig_error(matrix)
    with_spares = 2 * count - 1  # spare modes widen the gap, which shortens the check
    budget = _budget(matrix, with_spares, operations)
    for space in _growing_spaces(matrix, with_spares, budget):
        rates = np.sort(-la.eigvals(_within(space, matrix)).real)
        cutoff = SAME_RATE * rates[:count].max() + noise
        if _rest_is_faster(cutoff, space, matrix, budget):
            break
    right = _slower_than(cutoff, space, matrix)  # (width, modes)
    # The left modes need no such check, since it is now known how many there are.
    for space in _growing_spaces(matrix.T, right.shape[1], budget):
        left = _slower_than(cutoff, space, matrix.T)
        if left.shape == right.shape:
            break
    small = diagonalise(_within(right, matrix), noise)
    dual = np.linalg.solve(left.T @ right, left.T)
    return standardise(small._replace(left=small.left @ dual, right=small.right @ right.T))
