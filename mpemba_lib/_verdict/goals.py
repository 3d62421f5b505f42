"""A target, and the time after which a state stays within it.

No generator of Lindblad form raises the trace distance, and that distance bounds every other
measure. So it gives a time after which nothing can exceed the target, and the search ends there.
"""

from abc import ABC, abstractmethod
from functools import partial

import numpy as np

from .._dynamics.dynamics import SAFE_TAIL, Dynamics
from .._input.checks import Array
from .._numerics.snapshots import Snapshots
from .accuracy import COARSE, Accuracy
from .asymptote import asymptote_of
from .envelope import Envelope
from .excitation import expand
from .measures import measure_named
from .passage import last_above, time_to_fall
from .propagated import Propagated
from .wording import Undecided

TRACE = measure_named("trace_distance")


class UnknownWait(ValueError):
    """The wait exists, but cannot be found."""

    def __init__(self, why: str) -> None:
        super().__init__(f"the wait cannot be known, because {why}")


class Goal(ABC):
    """A target that the steady state meets."""

    monotone = False  # whether the curve never rises

    def __init__(self, dynamics: Dynamics, accuracy: Accuracy, target: float) -> None:
        self.dynamics = dynamics
        self.accuracy = accuracy
        self.target = target

    def wait(self, rho: Array) -> float:
        """Return the wait of a checked state, or raise ``UnknownWait``."""
        start = self.dynamics.start(rho)
        try:
            time = self._last_passage(start)
        except Undecided:
            raise UnknownWait(
                "the measure oscillates too often to follow; use the trace distance or the "
                "relative entropy, which never rise"
            ) from None
        if np.isinf(time):
            raise UnknownWait("it is over 1e200 times the generator's shortest time scale")
        if time and self._rests_on_rounding(start, time):
            raise UnknownWait("rounding decides it; pass a larger target")
        return time

    @abstractmethod
    def _last_passage(self, start: Snapshots) -> float: ...

    def _time_to_fall(self, name: str, start: Snapshots, level: float) -> float:
        curve = partial(self.dynamics.curve, name, start)
        return time_to_fall(curve, level, 1 / self.dynamics.speed)

    def _rests_on_rounding(self, start: Snapshots, time: float) -> bool:
        """Whether rounding in rho, on a slower mode than its own, may show by this time."""
        left = self.dynamics.curve(TRACE.name, start, np.array([time]))[0]
        if left > max(SAFE_TAIL, self.accuracy.state_error / COARSE):
            return False
        (state,) = expand(self.dynamics, [start], self.accuracy)
        if np.isinf(state.rate):
            return True
        asymptote = asymptote_of(self.dynamics, TRACE, state)
        return time > Propagated(self.dynamics, TRACE, state, asymptote).holds_until()


class MeasureGoal(Goal):
    """A target for the relative entropy or a distance."""

    def __init__(self, dynamics: Dynamics, accuracy: Accuracy, target: float, name: str) -> None:
        super().__init__(dynamics, accuracy, target)
        self.measure = measure_named(name)
        self.monotone = self.measure.rise == 0
        dynamics.require_defined(name)

    def _last_passage(self, start: Snapshots) -> float:
        dynamics = self.dynamics
        measure = self.measure
        if self.monotone:
            return self._time_to_fall(measure.name, start, self.target)
        # The most that this distance can be, in units of the trace distance.
        most = np.sqrt(2) * (1 if measure.unitarily_invariant else dynamics.space.size)
        until = self._time_to_fall(TRACE.name, start, self.target / most)
        if until in (0, np.inf):
            return until
        envelope = Envelope(dynamics, measure, *expand(dynamics, [start], self.accuracy))
        curve = partial(dynamics.curve, measure.name, start)
        return last_above(dynamics, curve, self.target, until, envelope.frequency)
