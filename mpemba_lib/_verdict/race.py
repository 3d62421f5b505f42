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
from .wording import ENDS_LOWER, SWAP, Undecided

NAMES = "rho", "rho_prime"


class Finding(NamedTuple):
    reason: str  # a key of FINDINGS or of DOUBTS
    head_start: float | None = None
    time: float | None = None  # of the last crossing, if the effect is genuine
    depth: float | None = None  # the powers of ten by which rho has fallen by then
    caveats: Sequence[str] = ()
    hints: Sequence[str] = ()  # what the states do, if not in the order asked about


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

        search = CrossingSearch(self.dynamics, self.curves, horizon(*self.curves))
        if not ends_below(search, *self.curves):
            reason = _way_of_losing(search)
            last_change = search.brackets().max(initial=0)
            return Finding(reason, head_start, caveats=self._caveats(0, last_change))
        time = search.roots(last_only=True)
        depth = float(np.log10(self.starts[0]) - self.curves[0](time).item() / np.log(10))
        return Finding("overtakes", head_start, time.item(), depth, self._caveats(1, time.item()))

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
            *caveats.single_precision(dynamics, self.pair, self.accuracy),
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
