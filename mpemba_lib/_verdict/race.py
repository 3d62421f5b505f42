"""The steps from two expanded states to what their curves do."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import ROUNDINGS, Array
from . import caveats
from .accuracy import APART, COARSE, NEAR_RATES, Accuracy
from .crossing_search import FEWEST_SAMPLES, CrossingSearch
from .curves import LogCurve
from .ending import ends_below, final_sign, horizon
from .excitation import Excitation, drift
from .measures import Measure
from .wording import ENDS_LOWER, LEAD, LEADS_AGAIN, SWAP, Undecided, depth_in_words

NAMES = "rho", "rho_prime"


class Finding(NamedTuple):
    reason: str  # a key of FINDINGS or of DOUBTS
    head_start: float | None = None
    time: float | None = None  # of the last crossing, if the effect is genuine
    depth: float | None = None  # the powers of ten by which rho has fallen by then
    caveats: Sequence[str] = ()
    hints: Sequence[str] = ()  # what the states do, where that is no genuine effect


class Race:
    """Two states under one measure. Any step may raise ``Undecided``.

    Raises:
        Unresolved: If the measure does not exist.
    """

    def __init__(
        self, dynamics: Dynamics, measure: Measure, pair: list[Excitation], accuracy: Accuracy
    ) -> None:
        self.dynamics = dynamics
        self.measure = measure
        self.pair = pair
        self.accuracy = accuracy
        dynamics.require_defined(measure.name)
        self.starts = [dynamics.curve(measure.name, state.start, np.zeros(1))[0] for state in pair]
        self.at_rest = [NAMES[k] for k, state in enumerate(pair) if np.isinf(state.rate)]
        self.sure = all(state.sure for state in pair)

    @cached_property
    def curves(self) -> list[LogCurve]:
        return [LogCurve(self.dynamics, self.measure, state, self.accuracy) for state in self.pair]

    @cached_property
    def search(self) -> CrossingSearch:
        return CrossingSearch(self.dynamics, self.curves, horizon(*self.curves))

    @cached_property
    def crossing_time(self) -> float | None:
        """The time after which rho_prime, having started as the higher, stays the lower."""
        if not ends_below(self.search, *self.curves):
            return None
        return self.search.roots(last_only=True).item()

    def require_resolved(self) -> None:
        """Refuse a first state that is not the steady state, but cannot well be told from it."""
        norm = self.pair[0].norm
        accuracy = self.accuracy
        if accuracy.noise < norm and (norm < APART * accuracy.state_error or "rho" in self.at_rest):
            raise Undecided("too_small", what=f"rho is only {norm:.1g} from the steady state")

    def crossings(self, until: float) -> Array:
        trusted = min(curve.trusted for curve in self.curves)
        search = CrossingSearch(self.dynamics, self.curves, min(until, trusted))
        search.refine()
        if until > trusted and not (self.sure and search.signs[-1] * final_sign(*self.curves) > 0):
            raise Undecided("ill_conditioned", time=trusted)
        return search.roots()

    def finding(self, hints: bool) -> Finding:
        """Return what the two curves do."""
        if not self.sure:
            raise Undecided("rates_unknown")
        self.require_resolved()
        if self.at_rest:
            return Finding(f"{self.at_rest[0]}_at_rest")
        lead = float(np.log(self.starts[1] / self.starts[0]))
        tie = self.accuracy.tie(self.measure.order, [state.norm for state in self.pair])
        if abs(lead) <= tie:
            if tie > COARSE:
                raise Undecided("too_small", what="which of the two starts higher is not known")
            lower = [NAMES[k] for k in (0, 1) if hints and self._ends_lower(k)]
            return Finding("not_higher", 0.0, hints=[ENDS_LOWER.format(name=one) for one in lower])
        head_start = float(np.expm1(lead))
        if lead < 0:
            return Finding("not_higher", head_start, hints=[SWAP] * (hints and self._ends_lower(0)))

        time = self.crossing_time
        if time is not None:
            depth = self.depth(time)
            return Finding("overtakes", head_start, time, depth, self._caveats(1, time))
        reason = _way_of_losing(self.search)
        rests_on = self._caveats(0, self.search.brackets().max(initial=0))
        lead_in_words = self._first_lead() if hints else []
        return Finding(reason, head_start, caveats=rests_on, hints=lead_in_words)

    def depth(self, time: float) -> float:
        """Return by how many powers of ten the measure of rho has fallen at this time."""
        logarithm = self.curves[0](np.array([time])).item()
        return float(np.log10(self.starts[0]) - logarithm / np.log(10))

    def _first_lead(self) -> list[str]:
        """Say when rho_prime is first the lower, if a search that costs little sees that end."""
        ends = self.search.brackets()[1]
        if len(ends) < 2:
            return []
        search = CrossingSearch(self.dynamics, self.curves, ends[1])
        search.budget = FEWEST_SAMPLES
        with suppress(Undecided):
            search.refine()
            if len(times := search.roots()) > 1:
                span = LEAD.format(start=times[0], end=times[1])
                again = [LEADS_AGAIN] * (len(ends) > 2 or len(times) > 2)
                return [span, depth_in_words(self.measure.words, self.depth(times[1])), *again]
        return []

    def _ends_lower(self, k: int) -> bool:
        """Whether state k is seen to end below the other, by a search that costs little."""
        own, other = self.pair[k], self.pair[1 - k]
        if abs(own.rate - other.rate) > NEAR_RATES * own.rate:
            return own.rate > other.rate
        with suppress(Undecided):
            curves = [self.curves[1 - k], self.curves[k]]
            search = CrossingSearch(self.dynamics, curves, horizon(*curves))
            search.budget = FEWEST_SAMPLES
            return bool(search.signs.any()) and ends_below(search, *curves)
        return False

    def _caveats(self, lower: int, last_change: float) -> list[str]:
        """Return what it rests on that state ``lower`` is not the higher in the end."""
        dynamics = self.dynamics
        state = self.pair[lower]
        rate = self.pair[1 - lower].rate
        sizes = caveats.dropped(state, rate, self.accuracy)
        usual_drift = drift(dynamics, state.modes) / ROUNDINGS  # it seldom exceeds one rounding
        if (sizes > np.maximum(usual_drift, self.accuracy.floor(state.norm))).any():
            raise Undecided("drift", name=NAMES[lower])
        split = caveats.deciding_split(self.pair, last_change)
        return [
            *caveats.near_rates(dynamics, min(rate, state.rate), split),
            *caveats.extrapolated(self.curves),
            *caveats.dropped_amplitude(NAMES[lower], state, rate, self.accuracy),
        ]


def _way_of_losing(search: CrossingSearch) -> str:
    """Say whether a curve that does not end below the other ever dips below it."""
    reason = "never_below"
    if (search.signs >= 0).all():
        search.budget = FEWEST_SAMPLES
        try:
            search.refine()
        except Undecided:
            reason = "ends_above"
    return "crosses_back" if (search.signs < 0).any() else reason
