"""By how much a state misses its target from a given time on, and the derivative of that.

At a fixed time, rho(t) - tau is one matrix times rho - tau, and the adjoint of that matrix carries
a derivative back to t = 0. A curve that can rise again is read at later times as well.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._dynamics.dynamics import Dynamics
from .._input.checks import EPS, Array
from .._numerics.blocks import FILLED, Blocks, dense, superoperator
from .._numerics.propagation import propagator
from .._verdict.goals import Goal, MeasureGoal
from .._verdict.mean_goal import MeanGoal
from .search import rotated

FLOOR = 1e-2  # of the target: a search gains nothing by going far below it at one time
LIFETIMES = 3  # of the slowest mode, for which the later readings go on
READINGS = 8  # in each doubling of the time, unless an oscillation needs more
MOST_ENTRIES = 2**13  # in the readings of an observable, in one doubling
FEWEST = 4 * READINGS  # of an observable, in one doubling
TOO_FAST = 10  # times the most readings: an oscillation that needs more is left to the envelope
RADIANS = 0.25  # between two readings that follow an oscillation: they miss under 1% of a peak
SPARSE_OVERHEAD = 10_000  # entries of a dense product that take as long as any sparse one


class Shortfall(ABC):
    """The logarithm of a measure over its target, for states (..., N, N) in the user's basis.

    A sum of moduli has kinks, and so has the maximum over the times. All are rounded off, by about
    the share ``softness`` of the target.

    Args:
        readings: (times * outputs, N^2), on rho - tau in the basis of the blocks.

    Attributes:
        size: How many numbers it needs for one state.
    """

    def __init__(self, dynamics: Dynamics, readings: Any, times: int) -> None:
        self._basis = dynamics.basis.matrix
        self._tau = dynamics.steady.matrix
        self._forward = readings
        self._backward = readings.conj().T
        self._times = times
        self.size = max(readings.shape)

    def __call__(self, states: Array, softness: float) -> tuple[Array, Array]:
        """Return the shortfall, (...), and the W of ``Cost``, (..., N, N)."""
        deviations = rotated(states - self._tau, self._basis.conj().T)
        read = (self._forward @ deviations.reshape(-1, self._tau.size).T).T
        values, slopes = self._measure(read.reshape(len(read), self._times, -1), softness)

        # A high power of the values picks out the largest.
        values = values + FLOOR
        largest = values.max(axis=1)
        weights = (values / largest[:, None]) ** (1 / softness)  # (states, times)
        total = weights.sum(axis=1)
        shortfall = np.log(largest / (1 + FLOOR)) + softness * np.log(total)
        slopes = slopes * (weights / total[:, None] / values)[..., None]

        back = (self._backward @ slopes.reshape(read.shape).T).T.reshape(states.shape)
        hermitian = (back + back.conj().mT) / 2
        return shortfall.reshape(states.shape[:-2]), rotated(hermitian, self._basis)

    @abstractmethod
    def _measure(self, read: Array, softness: float) -> tuple[Array, Array]:
        """Return the measure over the target, (states, times), and its derivative by ``read``."""


class MeasureShortfall(Shortfall):
    """Each reading is the whole of rho - tau."""

    def __init__(self, goal: MeasureGoal, time: float) -> None:
        dynamics = goal.dynamics
        readings = [_propagator(dynamics, time)]
        if not goal.monotone:
            readings = _later_readings(dynamics, readings[0], time, READINGS)[0]
        stack = sp.vstack if sp.issparse(readings[0]) else np.vstack
        super().__init__(dynamics, stack(readings), len(readings))
        self._goal = goal
        # The basis in which the measure is simplest, as seen from that of the blocks.
        frame = dynamics.steady.frame if goal.measure.unitarily_invariant else dynamics.energy
        self._view = self._basis.conj().T @ frame.matrix

    def _measure(self, read: Array, softness: float) -> tuple[Array, Array]:
        target = self._goal.target
        x = rotated(read.reshape(*read.shape[:2], *self._tau.shape), self._view.conj().T)
        match self._goal.measure.name:
            case "relative_entropy":
                values, slopes = _relative_entropy(x, self._goal.dynamics)
            case "trace_distance":
                eigenvalues, vectors = np.linalg.eigh(x / 2)
                values, signs = _sum_of_moduli(eigenvalues, softness * target)
                slopes = (vectors * signs[..., None, :] / 2) @ vectors.conj().mT
            case "hilbert_schmidt_distance":
                values = np.linalg.norm(x, axis=(-2, -1)) + EPS * target
                slopes = x / values[..., None, None]
            case _:
                values, signs = _sum_of_moduli(x.reshape(read.shape), softness * target)
                slopes = signs.reshape(x.shape)
        return values / target, rotated(slopes, self._view).reshape(read.shape) / target


class MeanShortfall(Shortfall):
    """Each reading has the parts of <O>.

    Those that the readings can follow are added to the first, with their phases. The faster ones
    count with their full size, as in the envelope.
    """

    def __init__(self, goal: MeanGoal, time: float) -> None:
        dynamics = goal.dynamics
        entries = dynamics.space.size**2
        modes = dynamics.modes(min(dynamics.cheap_modes(), entries))
        needed = (
            np.abs(np.r_[goal.frequencies, modes.beats]) * (time + 1 / modes.rates[1]) / RADIANS
        )
        most = max(MOST_ENTRIES // entries, READINGS)
        count = int(needed[needed < TOO_FAST * most].max(initial=FEWEST))
        first = goal.rows.sum(axis=0) @ _propagator(dynamics, time)
        rows, times = _later_readings(dynamics, first, time, min(count, most))

        turning = np.subtract.outer(dynamics.rotation, dynamics.rotation).ravel()
        followed = np.outer(np.gradient(times), turning) <= 2 * RADIANS  # (times, N^2)
        weights = np.array(rows) * np.exp(-1j * np.outer(times, turning) * followed)
        part = np.searchsorted(goal.frequencies, turning - dynamics.resolution) * ~followed
        parts = len(goal.frequencies)
        when, entry = np.nonzero(weights)
        where = when * parts + np.minimum(part[when, entry], parts - 1), entry
        readings = sp.csr_array((weights[when, entry], where), (len(times) * parts, entries))
        super().__init__(dynamics, readings, len(times))
        self._goal = goal

    def _measure(self, read: Array, softness: float) -> tuple[Array, Array]:
        level = self._goal.level
        read[..., 0] = read[..., 0].real + self._goal.at_rest
        values, slopes = _sum_of_moduli(read, softness * level)
        return values / level, slopes / level


def shortfall_of(goal: Goal, time: float) -> Shortfall:
    if isinstance(goal, MeanGoal):
        return MeanShortfall(goal, time)
    assert isinstance(goal, MeasureGoal)
    return MeasureShortfall(goal, time)


def _propagator(dynamics: Dynamics, time: float) -> Any:
    """Return the matrix that takes a row-stacked rho - tau to this time, in the rotating frame."""
    blocks = []
    for group in dynamics.blocks():
        matrix = propagator(dense(group.matrix), time, group.fixed)
        no_rotation = np.zeros_like(group.frequency) if group.paired else None
        blocks.append(Blocks(group.coordinates, matrix, no_rotation))
    matrix = superoperator(blocks, dynamics.space.size)
    sparse = matrix.nnz + SPARSE_OVERHEAD < FILLED * matrix.shape[0] ** 2
    return matrix if sparse else matrix.toarray()


def _later_readings(dynamics: Dynamics, first: Any, time: float, count: int) -> tuple[list, Array]:
    """Continue a reading at ``time``, with ``count`` in each doubling. Return the times too."""
    readings = [first]
    times = [time]
    step = _propagator(dynamics, time / count)
    while (begin := times[-1]) < time + LIFETIMES / dynamics.modes(2).rates[1]:
        for k in range(1, count + 1):
            readings.append(readings[-1] @ step)
            times.append(begin * (1 + k / count))
        step = step @ step
    return readings, np.array(times)


def _sum_of_moduli(terms: Array, softness: float) -> tuple[Array, Array]:
    """Return the rounded sum over the last axis, and its derivative by each term."""
    rounding = softness / np.sqrt(terms.shape[-1])
    moduli = np.sqrt(terms.real**2 + terms.imag**2 + rounding**2)
    return (moduli - rounding).sum(axis=-1), terms * (1 / moduli)


def _relative_entropy(x: Array, dynamics: Dynamics) -> tuple[Array, Array]:
    """Return D and ln rho - ln tau, for rho = tau + x in the frame of the steady state.

    D is summed over pairs of eigenvectors of tau and rho, so that no large terms cancel.
    """
    p, vectors = np.linalg.eigh(x + np.diag(dynamics.steady.weights))
    p = np.maximum(p, EPS**2)[..., None, :]
    ratios = np.log(p) - dynamics.steady.logs[:, None]  # (..., tau's, rho's)
    terms = np.abs(vectors) ** 2 * p * (ratios + np.expm1(-ratios))
    return terms.sum(axis=(-2, -1)), (vectors * ratios) @ vectors.conj().mT
