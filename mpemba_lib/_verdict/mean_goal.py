"""A target for the mean of an observable.

In the laboratory <O> may turn millions of times as it decays. It is a sum of parts, one for each
frequency of the rotating frame, whose sizes change slowly. The sum of these sizes is an envelope.
The last peak above the target is sought backwards from where the envelope falls below it.
"""

from functools import partial

import numpy as np
import scipy.sparse as sp

from .._dynamics.dynamics import BASIS_ROUNDING, Dynamics, batches
from .._input import checks
from .._input.checks import EPS, Array, OperatorLike
from .._numerics.basis import cluster
from .._numerics.snapshots import Snapshots
from .accuracy import Accuracy
from .envelope import Envelope
from .excitation import expand
from .goals import TRACE, Goal
from .passage import Frequency, last_above, time_to_fall

LAST_INSTANT = 1e-7  # of the wait: in it, the envelope is too near the target to search for a peak


class MeanGoal(Goal):
    """A target for |<O>|.

    Attributes:
        level: The target, over the norm of O. ``at_rest`` and ``rows`` are in that unit too.
        at_rest: <O> in the steady state.
        rows: Sparse (parts, N^2). Each gives a part, from rho - tau in the basis of the blocks.
        frequencies: (parts,), ascending from 0. <O> is the real part of the sum of the parts, each
            times exp(-i frequency t).
    """

    def __init__(
        self, dynamics: Dynamics, accuracy: Accuracy, target: float, operator: OperatorLike
    ) -> None:
        super().__init__(dynamics, accuracy, target)
        matrix = dynamics.to_blocks(checks.hermitian(operator, "measure", dynamics.space))
        values = np.linalg.eigvalsh(matrix)
        unit = np.abs(values).max() or 1
        matrix = matrix / unit
        self.level = target / unit
        self.at_rest = dynamics.to_frame(matrix).diagonal().real @ dynamics.steady.weights
        self._spread = max(np.ptp(values) / unit, EPS)
        self._room = self.level - abs(self.at_rest)
        if self._room <= BASIS_ROUNDING:
            raise ValueError(
                f"target is {target:g}, which equilibrium does not meet: the steady state has "
                f"|<O>| = {abs(self.at_rest) * unit:.6g}, to within {BASIS_ROUNDING * unit:.1g}; "
                "pass a larger target, or subtract the steady value from the operator"
            )

        # An entry that turns one way stands for its conjugate too, and so counts twice.
        turning = np.subtract.outer(dynamics.rotation, dynamics.rotation).ravel()
        entries = np.union1d(
            0, np.flatnonzero(matrix.T.ravel() * (turning >= -dynamics.resolution))
        )
        labels = cluster(turning[entries], dynamics.resolution)
        weights = matrix.T.flat[entries] * np.where(labels == 0, 1, 2)
        self.rows = sp.csr_array((weights, (labels, entries)), (labels.max() + 1, matrix.size))
        self.frequencies = turning[entries][np.unique(labels, return_index=True)[1]]

    def _parts(self, start: Snapshots, times: Array) -> Array:
        """Return (parts, times), for one batch of times."""
        flow = self.dynamics.flow(start, times)
        parts = np.hstack([self.rows @ self.dynamics.columns(states) for states in flow])
        parts[0] += self.at_rest
        return parts

    def _envelope(self, start: Snapshots, times: Array) -> Array:
        some = batches(times, self.rows.shape[1])
        return np.concatenate([np.abs(self._parts(start, t)).sum(axis=0) for t in some])

    def _mean(self, start: Snapshots, begin: float, delays: Array) -> Array:
        """Return |<O>| at ``begin + delays``. The phase follows even a delay below its rounding."""
        means = []
        for some in batches(delays, self.rows.shape[1]):
            phases = np.exp(-1j * np.outer(self.frequencies, some))
            parts = self._parts(start, begin + some) * phases
            means.append(np.abs((np.exp(-1j * self.frequencies * begin) @ parts).real))
        return np.concatenate(means)

    def _last_passage(self, start: Snapshots) -> float:
        dynamics = self.dynamics
        until = self._time_to_fall(TRACE.name, start, self._room / self._spread)
        if until in (0, np.inf):
            return until
        (state,) = expand(dynamics, [start], self.accuracy)
        modes = state.modes
        visible = abs(self.rows @ modes.right.T).sum(axis=0) + EPS * modes.norms  # of each r_k in O
        if state.complete and state.sure:  # the modes give a second bound, which may end sooner
            sizes = np.abs(state.amplitudes + state.neglected) * visible

            def bound(times: Array) -> Array:
                return np.exp(-np.outer(times, modes.rates)) @ sizes

            until = min(until, time_to_fall(bound, self._room, 1 / dynamics.speed))
        seen = state._replace(amplitudes=state.amplitudes * visible / modes.norms)
        beats = Envelope(dynamics, TRACE, seen).frequency
        end = last_above(dynamics, partial(self._envelope, start), self.level, until, beats)
        return self._last_peak(start, end, beats) if end and len(self.frequencies) > 1 else end

    def _last_peak(self, start: Snapshots, end: float, beats: Frequency) -> float:
        """Search ever longer stretches of time before the envelope falls to the target."""
        stop = end * (1 - LAST_INSTANT)
        length = 2 * np.pi / self.frequencies[-1]
        while True:
            length = min(4 * length, stop)
            begin = stop - length
            sizes = np.abs(self._parts(start, np.linspace(begin, stop, 9))).max(axis=1)
            frequency = partial(self._frequency, sizes, beats, begin)
            mean = partial(self._mean, start, begin)
            delay = last_above(self.dynamics, mean, self.level, length, frequency)
            if delay or not begin:
                return end if delay == length else begin + delay

    def _frequency(
        self, sizes: Array, beats: Frequency, begin: float, delays: Array, logs: Array, room: Array
    ) -> Array:
        """Return the highest frequency that can move <O> by ``room``, given its parts' sizes."""
        from_top = np.cumsum(sizes[:0:-1])
        negligible = np.searchsorted(from_top, room * self.level / 8)
        return self.frequencies[-1 - negligible] + beats(begin + delays, logs, room)
