"""The last time at which a curve is above a level."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from .._dynamics.dynamics import Dynamics
from .._input.checks import EPS, TINY, Array
from .._numerics.propagation import FOREVER
from .accuracy import CURVE_ERROR
from .crossing_search import CrossingSearch
from .handover import NO_HANDOVER

TIME_ERROR = 1e-11  # relative, for a root
OVERSTEP = 1.2  # of the time at which the fall so far would end, if it went on exponentially
LONGEST_STEP = 64  # times the time so far

Values = Callable[[Array], Array]  # of a curve at some times; they are never negative
Frequency = Callable[[Array, Array, Array], Array]  # as in ``Curve``


def time_to_fall(values: Values, level: float, first: float) -> float:
    """Return when a curve that never rises reaches a level. ``first`` is its shortest time scale.

    The result is infinite if that takes more than ``FOREVER`` such times.
    """

    @cache
    def excess(time: float) -> float:
        return float(np.log(max(values(np.array([time]))[0], TINY) / level))

    if excess(0) <= 0:
        return 0.0
    low, high = 0.0, first
    while excess(high) > 0:
        if high > FOREVER * first:
            return np.inf
        share_done = max(1 - excess(high) / excess(0), EPS)
        low, high = high, high * min(max(OVERSTEP / share_done, 2), LONGEST_STEP)
    return brentq(excess, low, high, xtol=EPS * high, rtol=TIME_ERROR)


@dataclass(frozen=True)
class _Softened:
    """The ``Curve`` ln sqrt(m^2 + level^2), which stays smooth where m passes through zero."""

    values: Values
    level: float
    frequency: Frequency
    rise = np.inf
    kinked = True
    handover = NO_HANDOVER

    def __call__(self, times: Array) -> Array:
        return np.log(np.hypot(self.values(times), self.level))

    def error(self, times: Array, values: Array) -> Array:
        return np.full(len(times), CURVE_ERROR / 2)


def last_above(
    dynamics: Dynamics, values: Values, level: float, until: float, frequency: Frequency
) -> float:
    """Return the last time up to ``until`` at which any curve is above a level, or else 0.

    Raises:
        Undecided: If it oscillates too often.
    """
    if until == 0:
        return 0.0
    flat = _Softened(lambda times: np.full(len(times), level), level, frequency)
    search = CrossingSearch(dynamics, [flat, _Softened(values, level, frequency)], until)
    search.refine(last_only=True)
    above = np.flatnonzero(search.signs > 0)
    if not len(above):
        return 0.0
    below = np.flatnonzero(search.difference[above[-1] :] < -TIME_ERROR)
    if not len(below):
        return until
    low, high = search.times[above[-1] + np.r_[0, below[0]]]
    return brentq(lambda t: values(np.array([t]))[0] - level, low, high, xtol=TIME_ERROR * high)
