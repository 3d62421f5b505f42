"""A target for the mean of an observable.

In the laboratory <O> may turn millions of times as it decays. It is a sum of parts, one for each
frequency of the rotating frame, whose sizes change slowly. The sum of these sizes is an envelope.
From where it falls below the target, the search goes backwards with a tighter one, in which the
closest frequencies are added with their phases. That repeats until all are, and <O> itself is left.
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
from .goals import TRACE, Goal, UnknownWait
from .passage import Frequency, last_above, time_to_fall

LAST_INSTANT = 1e-7  # of the wait: in it, the envelope is too near the target to search for a peak
WIDENING = 4  # of the stretch of time that is searched, after each failure
PROBES = 9  # times in such a stretch, at which the sizes of the parts are read
MARGIN = 8  # parts that together are this much smaller than a difference cannot close it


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
        terms = dynamics.to_frame(matrix).diagonal().real * dynamics.steady.weights
        self.at_rest = terms.sum()
        self._spread = max(np.ptp(values) / unit, EPS)
        self._room = self.level - abs(self.at_rest)
        if self._room <= 0:
            raise ValueError(
                f"target is {target:g}, which equilibrium does not meet: the steady state has "
                f"|<O>| = {abs(self.at_rest) * unit:.6g}; pass a larger target, or subtract the "
                "steady value from the operator"
            )
        exact = dynamics.steady.frame.exact and not dynamics.steady.from_solver
        if self._room <= BASIS_ROUNDING * (np.abs(terms).sum() if exact else 1):
            raise UnknownWait("target is within rounding of the steady value; pass a larger one")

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

    def _envelope(
        self, start: Snapshots, groups: Array, offsets: Array, begin: float, delays: Array
    ) -> Array:
        """Return the sum over the groups of their sizes, at ``begin + delays``.

        Args:
            groups: (parts,): ascending labels. Group 0 has the part that does not turn.
            offsets: (parts,): the frequency of each part, as seen from its group.
        """
        firsts = np.unique(groups, return_index=True)[1]
        sizes = []
        for some in batches(delays, self.rows.shape[1]):
            # As two factors, the phase follows even a delay below the rounding of ``begin``.
            phases = np.exp(-1j * np.outer(offsets, some)) * np.exp(-1j * begin * np.c_[offsets])
            sums = np.add.reduceat(self._parts(start, begin + some) * phases, firsts)
            sizes.append(np.abs(sums[0].real) + np.abs(sums[1:]).sum(axis=0))
        return np.concatenate(sizes)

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

        count = len(self.frequencies)
        envelope = partial(self._envelope, start, np.arange(count), np.zeros(count), 0)
        end = last_above(dynamics, envelope, self.level, until, beats)
        for spacing in np.unique(10 ** np.ceil(np.log10(np.diff(self.frequencies)))):
            end = end and self._tighten(start, beats, spacing, end)
        return end

    def _tighten(self, start: Snapshots, beats: Frequency, spacing: float, end: float) -> float:
        """Group frequencies that lie this close, and search ever further back from ``end``."""
        groups = cluster(self.frequencies, spacing)
        stop = end * (1 - LAST_INSTANT)
        length = 2 * np.pi / spacing
        while True:
            length = min(WIDENING * length, stop)
            begin = stop - length
            sizes = np.abs(self._parts(start, np.linspace(begin, stop, PROBES))).max(axis=1)
            # Each group turns with its largest part, but for the first, which does not turn.
            by_size = np.lexsort((-sizes, groups))
            leaders = np.r_[0, by_size[np.unique(groups, return_index=True)[1]][1:]]
            offsets = self.frequencies - self.frequencies[leaders[groups]]
            envelope = partial(self._envelope, start, groups, offsets, begin)
            frequency = partial(_frequency, np.abs(offsets), sizes / self.level, beats, begin)
            delay = last_above(self.dynamics, envelope, self.level, length, frequency)
            if delay or not begin:
                return end if delay == length else begin + delay


def _frequency(
    offsets: Array,
    sizes: Array,
    beats: Frequency,
    begin: float,
    delays: Array,
    logs: Array,
    room: Array,
) -> Array:
    """Return the ``frequency`` of a ``Curve``, given the offsets and the sizes of its parts."""
    fastest_first = np.argsort(-offsets)
    negligible = np.searchsorted(np.cumsum(sizes[fastest_first]), room / MARGIN)
    return np.r_[offsets[fastest_first], 0][negligible] + beats(begin + delays, logs, room)
