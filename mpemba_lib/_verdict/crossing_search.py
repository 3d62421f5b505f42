"""The one search for the times at which two curves cross.

From a logarithmic grid, an interval is halved until it cannot hide a crossing. Either one curve
ends it far above where the other starts, and no measure can rise by more than a known factor. Or
the samples follow every mode whose envelope could close the difference, and show too little
curvature for it to turn back.

The L1 or the trace distance has a kink where an entry or an eigenvalue of rho - tau passes through
zero, and any measure has a narrow dip where all of them nearly do. Two curves may have theirs in
one interval, and their difference then looks straight. So each curve is searched for them alone.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy.optimize.elementwise import find_root

from .._dynamics.dynamics import Dynamics
from .._input.checks import Array
from .accuracy import CURVE_ERROR, SAME_TIME
from .handover import Handover
from .trend import PER_E_FOLD, log_grid
from .wording import Undecided

EARLIEST = 1e-3  # of the shortest time scale: before it, the curves are straight lines
RADIANS = 0.6  # of the fastest mode in one interval: five samples in a period of its square
SAFETY = 8  # times the sag that the samples show, which must fit between the curves
DIP = 0.1  # a kink this deep at the samples may be a dip towards zero, and so of any depth
ROOT_ERRORS = {"xrtol": 1e-12, "fatol": 1e-14}  # relative in the time, or in the difference
# The budget of a search, which bounds its work to some tens of seconds.
WORK = 2**26  # entries of all the sampled states together
FEWEST_SAMPLES = 4000
MOST_SAMPLES = 400_000
COSTLY = 100  # levels, from which the grid is left coarse wherever the curves are far apart


class Curve(Protocol):
    """What a search needs of a curve. Its values are logarithms, and all arrays are (times,)."""

    rise: float  # the most by which it can rise between any two times, which may be infinite
    kinked: bool  # whether its slope can jump
    handover: Handover  # where its error jumps, or ``NO_HANDOVER``

    def __call__(self, times: Array) -> Array:
        """Return its values, which must be finite."""

    def error(self, times: Array, values: Array) -> Array:
        """Return a bound on the error of its values at these times, which ascend from 0."""

    def frequency(self, times: Array, values: Array, room: Array) -> Array:
        """Return the highest frequency that can move it by ``room``, after each of these times."""


class CrossingSearch:
    """Samples of the difference ln m' - ln m of two curves, from t = 0 to ``until``.

    Attributes:
        times: (samples,), ascending.
        values: (2, samples), of the two curves.
        difference: (samples,).
        signs: Of the difference, or 0 where the curves agree to within their errors.
        budget: The most samples that ``refine`` may reach.
    """

    def __init__(self, dynamics: Dynamics, curves: Sequence[Curve], until: float) -> None:
        self._curves = curves
        self.budget = min(max(WORK // dynamics.space.size**2, FEWEST_SAMPLES), MOST_SAMPLES)
        self.times = np.zeros(0)
        self.values = np.zeros((2, 0))
        self.signs = np.zeros(0)
        grid = np.r_[0, log_grid(EARLIEST * min(until, 1 / dynamics.speed), until)]
        if dynamics.space.size < COSTLY:
            self._sample(grid)
            return
        self._sample(np.r_[grid[:-1:PER_E_FOLD], until])
        interval = np.searchsorted(self.times, grid[1:]) - 1
        needed = ~self._apart()[interval] & (grid[1:] < self.times[interval + 1])
        if needed.any():
            self._sample(grid[1:][needed])

    def refine(self, last_only: bool = False) -> None:
        """Halve each interval that could hide a crossing, or raise ``Undecided`` at the budget.

        With ``last_only``, leave alone what lies before the last time at which m' is the higher.
        """
        budget = self.budget
        while True:
            doubtful, lacking = self._doubtful_intervals()
            if last_only:
                doubtful[: np.flatnonzero(self.signs > 0).max(initial=0)] = False
            if not doubtful.any():
                return
            # The estimate is rough while samples are few, so it cannot end a search before then.
            count = len(self.times) + np.count_nonzero(doubtful)
            if count > budget or (count > FEWEST_SAMPLES and lacking[doubtful].sum() > budget):
                raise Undecided("too_many_oscillations", budget=budget)
            self._sample((self.times[:-1] + np.diff(self.times) / 2)[doubtful])

    def ignore(self, differences: Array) -> None:
        """Count the curves as equal at each sample where they differ by no more than this."""
        self.signs = self.signs * (np.abs(self.difference) > differences)

    def brackets(self) -> Array:
        """Return the samples just before and just after each change of sign, as (2, changes)."""
        distinct = self.signs != 0
        changes = np.flatnonzero(np.diff(self.signs[distinct]))
        return self.times[distinct][np.array([changes, changes + 1])]

    def roots(self, last_only: bool = False) -> Array:
        """Return the time of each change of sign, by the method of Chandrupatla (1997)."""
        brackets = tuple(self.brackets()[:, -1 if last_only else 0 :])
        if not len(brackets[0]):
            return np.zeros(0)
        first, second = self._curves
        found = find_root(lambda t: second(t) - first(t), brackets, tolerances=ROOT_ERRORS)
        if not found.success.all():
            raise Undecided("no_root", time=brackets[0][~found.success][0])
        # The error of a handover moves a root by itself over the slope, which must stay small.
        rise = np.abs(np.diff(np.interp(brackets, self.times, self.difference), axis=0))[0]
        shift = self.handover_error(found.x) * (brackets[1] - brackets[0]) / rise
        if (rough := shift > SAME_TIME * found.x).any():
            raise Undecided("rough_tail", time=brackets[0][rough][0])
        return found.x

    def handover_error(self, times: Array) -> Array:
        return np.add(*(curve.handover.error_at(times) for curve in self._curves))

    def frequency(self, samples: slice, room: Array | float) -> Array:
        """Return how fast the difference may oscillate by ``room``, after each of these samples."""
        times = self.times[samples]
        room = np.maximum(room, CURVE_ERROR)
        pairs = zip(self._curves, self.values[:, samples], strict=True)
        return np.maximum(*(curve.frequency(times, logs, room) for curve, logs in pairs))

    def _sample(self, new: Array) -> None:
        times = np.r_[self.times, new]
        order = np.argsort(times)
        values = np.c_[self.values, np.array([curve(new) for curve in self._curves])]
        self.times = times[order]
        self.values = values[:, order]
        self.difference = self.values[1] - self.values[0]
        pairs = zip(self._curves, self.values, strict=True)
        self._error = np.add(*(curve.error(self.times, logs) for curve, logs in pairs))
        self.signs = np.sign(self.difference) * (np.abs(self.difference) > self._error)

    def _apart(self) -> Array:
        """Whether one curve ends each interval above the other's start by more than both rise."""
        first, second = self.values
        rise = sum(curve.rise for curve in self._curves)
        return np.maximum(first[1:] - second[:-1], second[1:] - first[:-1]) > rise

    def _doubtful_intervals(self) -> tuple[Array, Array]:
        """Return whether each interval could hide a crossing, and about how many samples it lacks.

        Both are (samples - 1,). An interval is safe if it passes any one of three tests.
        """
        first, second = self.values
        signs = self.signs
        widths = np.diff(self.times)
        nearest = np.minimum(np.abs(self.difference[1:]), np.abs(self.difference[:-1]))
        same_side = signs[1:] == signs[:-1]

        # 1. One curve stays below the other's end.
        apart = self._apart()
        # 2. The samples follow every oscillation that matters, and show too little curvature for
        # the difference to reach zero or, where it changes sign, to turn back.
        radians = widths * self.frequency(slice(None, -1), nearest * same_side)
        room = np.where(same_side & (signs[1:] != 0), nearest, np.abs(np.diff(self.difference)))
        kinks = _kink_depth(widths, first) + _kink_depth(widths, second) - self._error[1:]
        sag = _sag(widths, self.difference)
        if any(curve.kinked for curve in self._curves):
            sag += np.maximum(kinks, 0)
        smooth = (radians <= RADIANS) & (sag <= np.maximum(room, self._error[1:]) / SAFETY)
        if (dips := smooth & (kinks > DIP)).any():  # or else an oscillation that is not followed
            smooth &= ~dips | (widths * self.frequency(slice(None, -1), DIP) > RADIANS)
        # 3. The curves are equal at both ends.
        equal = same_side & (signs[1:] == 0)

        # Halving ends with whichever of the first two tests is passed sooner.
        until_apart = np.abs(np.diff(first)) / np.maximum(nearest, CURVE_ERROR)
        return ~(apart | smooth | equal), np.minimum(until_apart, radians / RADIANS)


def _curvature(widths: Array, values: Array) -> Array:
    """Return the second derivative at each sample but the first and the last."""
    slopes = np.diff(values) / widths
    return np.diff(slopes) * 2 / (widths[1:] + widths[:-1])


def _sag(widths: Array, values: Array) -> Array:
    """Return how far a parabola with the curvature at its ends leaves each chord."""
    curvature = np.pad(np.abs(_curvature(widths, values)), 1)
    return np.maximum(curvature[:-1], curvature[1:]) * widths * widths / 8


def _kink_depth(widths: Array, values: Array) -> Array:
    """Return about how far a kink could take a curve from each chord.

    A kink adds curvature at the two ends of its interval only. So the curvature jumps, across that
    interval or one of its neighbours. On a smooth curve the result falls as the cube of the width.
    """
    jumps = np.pad(np.abs(np.diff(_curvature(widths, values))), 2)
    return np.max([jumps[:-2], jumps[1:-1], jumps[2:]], axis=0) * widths * widths / 4
