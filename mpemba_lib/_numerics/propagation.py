"""Apply exp(A t) to a deviation from the steady state, keeping its relative accuracy.

The powers exp(2^k h A) are stored, and a time is reached through the binary digits of t / h and a
Taylor series for the rest. This is scaling and squaring: Moler and Van Loan, SIAM Rev. 45, 3
(2003). It uses no eigenvectors, so exceptional points need no special care. Its rounding in each
entry is relative to that entry, so a cold bath needs none either.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._input.checks import Array
from .eigenmodes import one_norm

STORE_ALL = 2**16  # entries, up to which every square is stored; beyond, every third
TAYLOR_TERMS = 18  # for a norm below 1 the next term, 1/19!, is below rounding
FOREVER = 1e200  # steps, by when everything has decayed; more would overflow


class FixedPoint(NamedTuple):
    """A steady state in real coordinates, of which the first ``levels`` add up to the trace."""

    vector: Array
    levels: int

    def remove(self, columns: Array) -> Array:
        """Subtract the part that never decays. In a deviation, only rounding puts it there."""
        return columns - np.multiply.outer(self.vector, columns[: self.levels].sum(axis=0))


def _taylor(matrix: Array, start: Array, times: Array) -> Array:
    """Return exp(A t) start for |A t| <= 1, as one column for each time.

    ``expm_multiply`` takes no stacks, and unevenly spaced times only one a call.
    """
    terms = [start[..., None]]
    for order in range(1, TAYLOR_TERMS + 1):
        terms.append(matrix @ terms[-1] / order)
    return np.concatenate(terms, axis=-1) @ np.vander(times, len(terms), increasing=True).T


def exponential(matrix: Array) -> Array:
    """Return exp(A) for a norm below 1: twenty Taylor terms, in seven products.

    ``scipy.linalg.expm`` is slow on a stack of small blocks. It also wakes SciPy's BLAS threads,
    which compete with NumPy's.
    """
    square = matrix @ matrix
    powers = [np.eye(matrix.shape[-1]), matrix, square, square @ matrix]
    fourth = square @ square

    def four_terms(first: int) -> Any:
        return sum(power / math.factorial(first + k) for k, power in enumerate(powers))

    total = four_terms(16)
    for first in (12, 8, 4, 0):
        total = four_terms(first) + fourth @ total
    return total


def _squared(power: Array, mixed: bool, fixed: FixedPoint | None) -> tuple[Array, bool]:
    """Square a propagator. It is ``mixed`` once the steady state has been taken out of it."""
    power = power @ power
    if fixed is None or mixed:
        return power, mixed
    # Restoring the trace stops fast rates from leaking error into slow ones.
    power[:, : fixed.levels] /= power[: fixed.levels, : fixed.levels].sum(axis=0)
    decaying = fixed.remove(power)
    # No rescaling of the entries changes this sum. Under detailed balance it is that of
    # exp(-2 rate t) over the modes.
    if np.abs(decaying * decaying.T).sum() < 0.25:
        return decaying, True
    return power, False


def propagator(matrix: Array, time: float, fixed: FixedPoint | None) -> Array:
    """Return a matrix, or a stack, that acts as exp(A t) on a deviation from the steady state."""
    doublings = max(np.frexp(time * one_norm(matrix).max())[1].item(), 0)
    power = exponential(matrix * (time / 2.0**doublings))
    mixed = False
    for _ in range(doublings):
        power, mixed = _squared(power, mixed, fixed)
    return power


class SquaringPropagator:
    """The propagator of a dense matrix, or of a stack of them, by scaling and squaring.

    Power k is exp(A h b^k), and a time is reached through its digits in base b, so the cost grows
    with log t. A rate matrix has non-negative powers, whose products keep even a 1e-200 entry
    accurate. Once its slowest mode has halved, a power is stored without the steady state, whose
    rounding would otherwise bury the tail.
    """

    def __init__(self, matrix: Array, fixed: FixedPoint | None = None) -> None:
        self.matrix = matrix
        self.fixed = fixed
        # A power of two divides a time without rounding.
        self.step = 2.0 ** -np.frexp(one_norm(matrix).max())[1].item()
        self._bits = 1 if matrix.size <= STORE_ALL else 3
        self._powers: list[tuple[Array, bool]] = []

    def _power(self, k: int) -> Array:
        powers = list(self._powers)  # replaced whole, so that threads may share a generator
        if not powers:
            powers.append((exponential(self.matrix * self.step), False))
        while len(powers) <= k:
            power, mixed = powers[-1]
            for _ in range(self._bits):
                power, mixed = _squared(power, mixed, self.fixed)
            powers.append((power, mixed))
        self._powers = powers
        return powers[k][0]

    def at(self, start: Array, times: Array) -> Array:
        """Return exp(A t) start. For a start of shape (..., width), that is (..., width, times)."""
        times = np.minimum(times, FOREVER * self.step)
        if start.shape[-1] == 1:
            return start[..., None] * np.exp(self.matrix * times)
        steps, rest = np.divmod(times, self.step)
        columns = _taylor(self.matrix * self.step, start, rest / self.step)
        k = 0
        while columns[..., steps > 0].any():
            steps, digits = np.divmod(steps, 2**self._bits)
            for digit in range(int(digits.max())):
                due = digits > digit
                columns[..., due] = self._power(k) @ columns[..., due]
            k += 1
        return columns if self.fixed is None else self.fixed.remove(columns)
