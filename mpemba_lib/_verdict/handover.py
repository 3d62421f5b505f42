"""When a sum over the slow modes may take over from propagation."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from .._dynamics.mode_sum import ModeSum
from .._input.checks import Array
from .._numerics.modes import ILL_CONDITIONED
from .accuracy import CURVE_ERROR
from .propagated import FLOOR, Propagated
from .trend import DOUBLINGS, PER_E_FOLD, dies_out, log_grid

KEPT_RATES = 3  # times the slowest: in a cold bath, populations twice as fast still rival it in D
MISMATCH = 0.1  # of the logarithm: a sum over modes that never comes this close is not used
EXACT = CURVE_ERROR / 10  # a smaller mismatch is rounding, and leaves no room for another rate


class Handover(NamedTuple):
    """The change from propagation to a sum over modes. Its time is infinite if there is none."""

    time: float
    error: float  # of the logarithm: how far the two forms differ then
    mode_sum: Callable[[Array], Array] | None = None

    def error_at(self, times: Array) -> Array:
        return self.error * (times > self.time)


NO_HANDOVER = Handover(np.inf, 0)


def hand_over(curve: Propagated) -> Handover:
    """Build the sum over the slow modes, short of the first that is ill-conditioned."""
    state = curve.excitation
    modes = state.modes
    excited = state.excited
    rates = modes.rates[excited]
    ill_conditioned = modes.conditions[excited] > ILL_CONDITIONED
    limit = rates[ill_conditioned].min(initial=KEPT_RATES * state.rate)
    if limit <= state.rate or not state.sure:
        return NO_HANDOVER

    sum_over = partial(ModeSum, curve.dynamics, curve.measure.name, modes, state.amplitudes)
    slow = rates < limit
    handover = _closest_match(curve, sum_over(excited[slow]))
    # Under weak damping the slow modes are hundreds, and most have faded by then.
    faded = curve.asymptote.fading < handover.time
    if handover is NO_HANDOVER or not faded[slow].any():
        return handover
    return handover._replace(mode_sum=sum_over(excited[slow & ~faded]))


def _closest_match(curve: Propagated, mode_sum: ModeSum) -> Handover:
    """Hold the sum over modes against propagation, and return where it may take over.

    The two draw together as the omitted fast modes die. They must then stay together for as long
    as propagation is clean. If they part, the match was an accident, and the sum has missed
    something: such as the term t exp(-rate t) of two modes that have nearly coalesced.
    """
    asymptote = curve.asymptote
    times = log_grid(1, -np.log(FLOOR)) / asymptote.rate
    mismatch = np.zeros(0)
    for e_fold in np.array_split(times, len(times) // PER_E_FOLD):
        mismatch = np.r_[mismatch, _mismatch(curve, mode_sum, e_fold)]
        if mismatch.min() < EXACT or np.isinf(mismatch[-1]):
            break

    best = int(mismatch.argmin())
    least = mismatch[best]
    if EXACT <= least < MISMATCH:
        # A stray mode counts for up to N times its norm, and in D for more on a rare level.
        log_share = np.log(least / curve.dynamics.space.size) - asymptote.rarity / 2
        clean = times[: len(mismatch)] <= curve.clean_until(log_share)
        last = np.flatnonzero(clean & np.isfinite(mismatch)).max(initial=-1)
        if last >= best:  # propagation is the surer form, so it is kept until then
            best = last
            late = times[last] * DOUBLINGS
            noise = least + curve.measure.order * asymptote.rate_error * late[-1]
            if not dies_out(curve(late) - mode_sum(late), noise):
                return NO_HANDOVER
    if mismatch[best] < MISMATCH:
        return Handover(times[best], mismatch[best], mode_sum)
    return NO_HANDOVER


def _mismatch(curve: Propagated, mode_sum: ModeSum, times: Array) -> Array:
    """Return how far the two forms differ, or may yet differ while the omitted modes live."""
    propagated = curve(times)
    omitted = np.exp((1 - KEPT_RATES) * curve.asymptote.rate * times)
    mismatch = np.maximum(np.abs(propagated - mode_sum(times)), omitted)
    return np.where(propagated > np.log(FLOOR), mismatch, np.inf)
