"""One state's measure at any time, with its error."""

from collections.abc import Callable

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import EPS, Array
from .accuracy import CURVE_ERROR, Accuracy
from .asymptote import asymptote_of
from .envelope import Envelope
from .excitation import Excitation
from .handover import NO_HANDOVER, hand_over
from .measures import Measure
from .propagated import Propagated

RATE_ROUNDING = 200 * EPS  # relative: of a rate, and so of a large logarithm
MAGNIFIED = 10  # the most by which a large right mode is taken to magnify noise; tuned


class LogCurve:
    """The logarithm of a measure: propagated up to a handover, and from the slow modes after it.

    Attributes:
        rate: That of the slowest excited mode.
        asymptote: What the modes with that rate say of its end.
        rise: The most by which it can rise, between any two times.
        kinked: Whether its slope can jump.
        handover: When the sum over modes takes over, and with what error.
        trusted: The time up to which the curve holds. It is finite if there is no handover.
    """

    def __init__(
        self, dynamics: Dynamics, measure: Measure, excitation: Excitation, accuracy: Accuracy
    ) -> None:
        asymptote = asymptote_of(dynamics, measure, excitation)
        propagated = Propagated(dynamics, measure, excitation, asymptote)
        handover = hand_over(propagated)

        self.rate = excitation.rate
        self.asymptote = asymptote
        self.rise = measure.rise * np.log(dynamics.space.size)
        self.kinked = measure.kinked
        self.handover = handover
        self.trusted = propagated.holds_until() if handover is NO_HANDOVER else np.inf
        self._propagated = propagated
        self._envelope = Envelope(dynamics, measure, excitation)
        self._order = measure.order
        self._norm = excitation.norm
        self._input_error = accuracy.state_error
        # Each radian of a fast rotation adds a rounding error.
        self._error_rate = 0 if dynamics.thermal else EPS * dynamics.speed

    def __call__(self, times: Array) -> Array:
        if self.handover.mode_sum is None:
            return self._propagated(times)
        forms: list[Callable[[Array], Array]] = [self._propagated, self.handover.mode_sum]
        return np.piecewise(times, [times <= self.handover.time], forms)

    def prefactor(self, times: Array) -> Array:
        """Return ln p, where rho - tau has the size p(t) exp(-rate t) in this measure."""
        return self(times) / self._order + self.rate * times

    def error(self, times: Array, values: Array) -> Array:
        """Return a bound on the error of ``values``: this curve at ``times``, which start at 0."""
        error = CURVE_ERROR / 2 + RATE_ROUNDING * np.abs(values) + self.handover.error_at(times)
        error += self._error_rate * np.minimum(times, self.handover.time)
        return error + self._order * self._input_error / self._undecayed(times, values)

    def noise(self, times: Array, values: Array, share: float) -> Array:
        """Return how far this share of rho - tau could move ``values``, on the slowest modes."""
        moved = self._norm * share * min(self.asymptote.magnification, MAGNIFIED)
        return self._order * np.maximum(moved / self._undecayed(times, values), share)

    def frequency(self, times: Array, values: Array, room: Array) -> Array:
        """Return the highest frequency that can move ``values`` by ``room``, after each time."""
        return self._envelope.frequency(times, values, room)

    def _undecayed(self, times: Array, values: Array) -> Array:
        """Return the norm of rho - tau over exp(-rate t).

        An error in the input decays with the slowest mode, so it is a growing share of rho - tau.
        """
        fallen = np.exp(np.minimum((values - values[0]) / self._order + self.rate * times, 0))
        return np.maximum(self._norm * fallen, self.asymptote.amplitude)
