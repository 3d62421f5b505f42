"""Which of two curves is the lower in the end."""

import numpy as np

from .._input.checks import Array
from .accuracy import CURVE_ERROR, NEAR_RATES
from .crossing_search import CrossingSearch
from .curves import LogCurve
from .trend import DOUBLINGS, dies_out
from .wording import Undecided

CLEARANCE = 4  # a difference within this many times its recent change may yet reach zero
ROUGH = 1000 * CURVE_ERROR  # curves with a larger error may seem to merge, and yet be well apart
SAME_DEGREE = 1.01  # one more power of t doubles the growth of a rise; 1% of that is let pass


def final_sign(first: LogCurve, second: LogCurve) -> float:
    """Return the sign that the rates give ln m' - ln m in the end, or 0 if they are equal."""
    trusted = min(first.trusted, second.trusted)
    if np.isfinite(trusted) and 0 < abs(first.rate - second.rate) < NEAR_RATES * first.rate:
        raise Undecided("ill_conditioned", time=trusted)
    return np.sign(first.rate - second.rate)


def horizon(first: LogCurve, second: LogCurve) -> float:
    """Return a time whose second half shows how the curves behave for ever after."""
    trusted = min(first.trusted, second.trusted)
    one, other = first.asymptote, second.asymptote
    if one.rate != other.rate:  # the slower must make up any lead of the other
        wait = (abs(one.size - other.size) + one.margin) / abs(one.rate - other.rate)
    elif np.isfinite(trusted):  # the modes cannot say, so look as far as the curves are known
        wait = trusted
    else:
        wait = 2 * _longest_period(np.r_[one.beats, other.beats], one.beat_error)
    return min(2 * max(one.settled, other.settled, wait), trusted)


def _longest_period(frequencies: Array, resolution: float) -> float:
    """Return the longest period at which two of these frequencies beat, or 0 if none do."""
    spacings = np.diff(np.sort(frequencies))
    return 2 * np.pi / spacings[spacings > resolution].min(initial=np.inf)


def ends_below(search: CrossingSearch, first: LogCurve, second: LogCurve) -> bool:
    """Whether the second curve stays the lower after a last crossing, which ``search`` brackets.

    The second starts as the higher, and ``search`` reaches to the horizon.
    """
    sign = final_sign(first, second)
    if sign > 0:
        return False
    search.refine(last_only=True)
    if sign == 0:
        return _ends_below_at_equal_rates(search, first, second)
    if search.signs[-1] >= 0:  # it is the faster, but the curves are not known for long enough
        raise Undecided("ill_conditioned", time=search.times[-1])
    return True


def _ends_below_at_equal_rates(search: CrossingSearch, first: LogCurve, second: LogCurve) -> bool:
    """Judge by the second half of the time in which the curves can be told apart.

    That half must stand for all later times. Each of three checks raises if it may not.
    """
    distinct = search.signs != 0
    last = np.flatnonzero(distinct)[-1]
    end = search.times[last]
    late = search.difference[distinct & (search.times >= end / 2)]
    if end <= search.times[-1] / 2:
        _check_merged_curves(search, last, late)
    elif np.isfinite(min(first.trusted, second.trusted)):
        _check_trend(search, first, second, end, late)
    _check_beats(first, second, late)
    return bool(late.max() < 0)


def _changes_sign(values: Array) -> bool:
    return bool(values.min() < 0 < values.max())


def _check_merged_curves(search: CrossingSearch, last: int, late: Array) -> None:
    """The curves agree after sample ``last``. Raise if they could go on crossing unseen."""
    end = search.times[last]
    if search.handover_error(search.times[last + 1]) > ROUGH:
        raise Undecided("rough_tail", time=end)
    oscillates = search.frequency(slice(last, last + 1), abs(late[-1])).any()
    if oscillates or _changes_sign(late):
        raise Undecided("merging", time=end)


def _check_trend(
    search: CrossingSearch, first: LogCurve, second: LogCurve, end: float, late: Array
) -> None:
    """The curves are known only up to ``end``. Raise unless their trend keeps them in order."""
    lower, upper = (second, first) if late[-1] < 0 else (first, second)
    # Just past an exceptional point, the modes look merged until they have had time to beat.
    one, other = first.asymptote, second.asymptote
    lasting = np.r_[one.all_beats[one.fading > end], other.all_beats[other.fading > end]]
    unseen = _longest_period(lasting, max(one.rate_error, other.rate_error)) > end / 2
    if unseen or _changes_sign(late) or not _order_lasts(lower, upper, end):
        raise Undecided("ill_conditioned", time=search.times[-1])


def _check_beats(first: LogCurve, second: LogCurve, late: Array) -> None:
    """With several frequencies the difference never repeats. Raise if it may yet peak above 0."""
    beats = np.abs(np.r_[first.asymptote.beats, second.asymptote.beats])
    several = beats.any() and np.ptp(beats[beats > 0]) > first.asymptote.beat_error
    if several and 0 < -late.max() < np.ptp(late) / CLEARANCE:
        raise Undecided("near_miss")


def _order_lasts(lower: LogCurve, upper: LogCurve, end: float) -> bool:
    """Whether two curves with one rate, which are known only up to ``end``, keep their order.

    Modes that have coalesced multiply exp(-rate t) by a polynomial in t. The lower polynomial
    must then have no steeper a slope than the upper, now or as far as the ratio of the slopes may
    yet move, and no higher a degree.
    """
    logs = np.array([curve.prefactor(end * DOUBLINGS) for curve in (lower, upper)])
    low, high = np.exp(logs - logs.max())
    noise = CURVE_ERROR * low[-1]
    # A polynomial that falls will pass through zero, and then its modulus rises.
    low_rise = np.abs(np.diff(low))
    high_rise = np.diff(high)
    closing = low_rise[1] - high_rise[1]
    if dies_out(low, noise):
        clear = dies_out(high, noise) and CLEARANCE * closing < high[2] - low[2]
        return bool(closing <= 0 or clear)
    if closing >= 0 or high_rise[0] <= 0:
        return False
    before, now = low_rise / high_rise
    higher_degree = now > SAME_DEGREE * before
    return bool(CLEARANCE * (now - before) < 1 - now and not higher_degree)
