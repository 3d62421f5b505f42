"""A curve that is found by propagating the state, and for how long that is accurate."""

from dataclasses import dataclass

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import EPS, Array
from .accuracy import NEGLIGIBLE
from .asymptote import Asymptote
from .excitation import Excitation
from .measures import Measure

FLOOR = 1e-280  # propagated curves are followed down to here
STRAY = 1e-3  # the share of rho - tau at which a neglected amplitude starts to show
UNSURE = 10  # lifetimes for which a curve stays far above rounding, even if its rate is not known


@dataclass(frozen=True, eq=False)
class Propagated:
    """The logarithm of a measure. It uses no modes, but to say when rounding spoils it."""

    dynamics: Dynamics
    measure: Measure
    excitation: Excitation
    asymptote: Asymptote

    def __call__(self, times: Array) -> Array:
        values = self.dynamics.curve(self.measure.name, self.excitation.start, times)
        return np.log(np.maximum(values, FLOOR))

    def clean_until(self, log_share: float) -> float:
        """Return when rounding on a slower mode may have grown to this share of rho - tau."""
        state = self.excitation
        modes = state.modes
        rate = self.asymptote.rate
        (later,) = self.dynamics.flow(state.start, np.array([1 / rate]))
        entries = np.abs(self.dynamics.columns(later)[:, 0])
        fed = abs(modes.left) @ entries > 0  # exact zeros stay so
        slower = fed & (modes.rates > 0) & (modes.rates < rate)
        residue = (np.abs(state.neglected) * modes.norms)[slower] + EPS
        headroom = log_share + min(self.asymptote.size, np.log(state.norm)) - np.log(residue)
        return (np.maximum(headroom, 1) / (rate - modes.rates[slower])).min(initial=np.inf)

    def holds_until(self) -> float:
        """Return when the curve nears ``FLOOR``, or a neglected slower mode shows."""
        rate = self.asymptote.rate
        if not self.excitation.sure:
            return UNSURE / rate
        lowest = (np.log(FLOOR) + 2 * NEGLIGIBLE) / self.measure.order
        e_folds = np.log(self.asymptote.amplitude) - lowest
        return min(max(e_folds, UNSURE) / rate, self.clean_until(np.log(STRAY)))
