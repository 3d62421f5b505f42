"""The one search for the times at which two curves cross."""

import numpy as np
from scipy.optimize.elementwise import find_root

from .._dynamics.dynamics import Dynamics
from .._input.checks import Array
from .curves import PRECISION, LogCurve, log_grid
from .measures import Measure

EARLIEST = 1e-3  # of the shortest time scale: before it, the curves are straight lines
RADIANS = 0.6  # of the fastest mode in one interval: five samples in a period of its square
NARROWEST = 1e-9  # of the time: two crossings closer than this are one touch
# The budget of a search, which bounds its work to some tens of seconds.
WORK = 2**26  # entries of all the sampled states together
FEWEST_SAMPLES, MOST_SAMPLES = 4000, 400_000


class CrossingSearch:
    """Samples of the gap ln m' - ln m between two curves, from t = 0 to ``until``.

    Attributes:
        times: Ascending.
        gap: At each time.
        signs: Of the gap, or 0 where the curves agree to within their errors.
        budget: The most times to sample.
    """

    def __init__(
        self, dynamics: Dynamics, measure: Measure, curves: list[LogCurve], until: float
    ) -> None:
        self._curves, self._rise = curves, measure.rise * np.log(dynamics.space.size)
        self.budget = min(max(WORK // dynamics.space.size**2, FEWEST_SAMPLES), MOST_SAMPLES)
        self.times, self._values = np.zeros(0), np.zeros((2, 0))
        self._sample(np.r_[0, log_grid(EARLIEST * min(until, 1 / dynamics.speed), until)])

    def refine(self, last_only: bool = False, briefly: bool = False) -> bool:
        """Halve each interval that could hide a crossing, and return whether none is left.

        With ``last_only``, leave alone what lies before the last time at which m' is the higher.
        With ``briefly``, give up after the fewest samples that any search is allowed.
        """
        budget = FEWEST_SAMPLES if briefly else self.budget
        while True:
            needed = self._needed()
            if last_only:
                needed[: np.flatnonzero(self.signs > 0).max(initial=0)] = 0
            if not needed.any():
                return True
            count = len(self.times) + np.count_nonzero(needed)
            if count > budget or (count > FEWEST_SAMPLES and needed.sum() > budget):
                return False
            self._sample((self.times[:-1] + np.diff(self.times) / 2)[needed > 0])

    def roots(self, last_only: bool = False) -> Array:
        """Return the time of each change of sign among the samples."""
        times, signs = self.times[self.signs != 0], self.signs[self.signs != 0]
        changes = np.flatnonzero(np.diff(signs))[-1 if last_only else 0 :]
        if not len(changes):
            return np.zeros(0)

        def gap(t: Array) -> Array:
            return self._curves[1](t) - self._curves[0](t)

        tolerances = {"xrtol": 1e-12, "fatol": 1e-14}
        return find_root(gap, (times[changes], times[changes + 1]), tolerances=tolerances).x

    def frequency(self, samples: slice, room: Array) -> Array:
        """Return how fast the gap may oscillate by as much as ``room``, after each sample."""
        times, room = self.times[samples], np.maximum(room, PRECISION)
        pairs = zip(self._curves, self._values[:, samples], strict=True)
        return np.maximum(*(curve.ripple.frequency(times, values, room) for curve, values in pairs))

    def _sample(self, new: Array) -> None:
        times = np.r_[self.times, new]
        order = np.argsort(times)
        values = np.c_[self._values, np.array([curve(new) for curve in self._curves])]
        self.times, self._values = times[order], values[:, order]
        self.gap = self._values[1] - self._values[0]
        self._error = np.add(*map(LogCurve.error, self._curves, [self.times] * 2, self._values))
        self.signs = np.sign(self.gap) * (np.abs(self.gap) > self._error)

    def _needed(self) -> Array:
        """Estimate how many samples each interval lacks: none if it cannot hide a crossing."""
        (first, second), gap, signs = self._values, self.gap, self.signs
        widths = np.diff(self.times)

        # A measure cannot rise (much), so one that starts below the other's end stays below it.
        apart = np.maximum(first[1:] - second[:-1], second[1:] - first[:-1]) > 2 * self._rise

        # Otherwise the samples must follow every oscillation, and show too little curvature for
        # the gap to reach zero or to turn back. A parabola sags by an eighth of ``bend``.
        turn = np.abs(np.diff(np.diff(gap) / widths)) * 2 / (widths[1:] + widths[:-1])
        bend = np.maximum(np.r_[0, turn], np.r_[turn, 0]) * widths * widths
        nearest = np.minimum(np.abs(gap[1:]), np.abs(gap[:-1]))
        frequency = self.frequency(slice(None, -1), nearest * (signs[1:] == signs[:-1]))
        room = np.where(signs[1:] * signs[:-1] > 0, nearest, np.abs(np.diff(gap)))
        smooth = (widths * frequency <= RADIANS) & (bend <= np.maximum(room, self._error[1:]))

        equal = (signs[1:] == 0) & (signs[:-1] == 0)
        doubtful = ~(apart | smooth | equal | (widths < NARROWEST * self.times[1:]))
        to_part = np.abs(np.diff(first)) / np.maximum(nearest, PRECISION)
        return doubtful * np.maximum(np.minimum(to_part, widths * frequency / RADIANS), 1)
