"""Shorten a wait step by step.

The shortest wait is the first time at which some pulse meets the target. So lower the measure at
the time of the best wait so far. If it falls below the target, that pulse waits less: move the time
to its wait, and repeat. Every wait is found afresh from its state, so the search may miss a gain
but cannot report a false one.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial

import numpy as np

from .._dynamics.dynamics import batches
from .._input.checks import Array
from .._numerics.entropy import Unresolved
from .._verdict.goals import Goal, UnknownWait
from .optimise import Cost
from .search import rotated
from .shortfall import shortfall_of

SOFT, SHARP, EXACT = 0.1, 3e-3, 1e-9  # by what share of the target kinks are rounded off
PROMISING = 0.2  # a shortfall that the step from soft to sharp may still make up
TIED = 1e-9  # of the wait: a smaller saving is rounding
GAIN = 1e-4  # of the wait: a descent that saves less has converged


class Descent:
    """The best pulse so far, and its wait. A pulse is an array, which stands for a unitary.

    Args:
        unitary: Gives the unitary of a pulse, or of each of a stack.
        pulse: The pulse that does nothing.
    """

    def __init__(
        self, goal: Goal, rho: Array, unitary: Callable[[Array], Array], pulse: Array
    ) -> None:
        self.goal = goal
        self.rho = rho
        self.unitary = unitary
        self.pulse = pulse
        self.wait = self.wait_before = goal.wait(rho)
        self._shortfall = lru_cache(1)(partial(shortfall_of, goal))

    def wait_after(self, pulse: Array) -> float:
        """Return the wait after a pulse, or NaN if it cannot be known."""
        with suppress(UnknownWait, Unresolved):
            return self.goal.wait(rotated(self.rho, self.unitary(pulse)))
        return np.nan

    def offer(self, pulse: Array, gain: float = TIED) -> bool:
        """Keep a pulse if its wait is shorter by this share, which may be negative."""
        wait = self.wait_after(pulse)
        limit = min((1 - gain) * self.wait, self.wait_before)
        if better := wait < limit or (gain < 0 and wait == limit):
            self.pulse = pulse
            self.wait = wait
        return better

    def shortfalls(self, pulses: Array, time: float) -> Array:
        """Return by how much each of a stack of pulses misses the target, from this time on."""
        shortfall = self._shortfall(time)
        states = (rotated(self.rho, self.unitary(some)) for some in batches(pulses, shortfall.size))
        return np.concatenate([shortfall(some, EXACT)[0] for some in states])

    def descend(
        self, lower: Callable[[Cost, Array], Array], pulse: Array, gain: float = GAIN
    ) -> None:
        """Let ``lower`` move a pulse downhill, while it shortens the wait, at first by ``gain``.

        Where a curve oscillates, a step gains little more than it is asked for. So the time is
        then set a stride ahead of the wait, which grows with each success.
        """
        stride = 0.0
        while before := self.wait:
            time = before * (1 - stride)
            for softness in SOFT, SHARP:
                pulse = lower(partial(self._shortfall(time), softness=softness), pulse)
                if (missed := self.shortfalls(pulse[None], time)[0]) > PROMISING:
                    break
            if missed < 0 and self.offer(pulse, gain):
                gain = GAIN
                stride = 0 if self.goal.monotone else min(2 * (1 - self.wait / before), 1 / 2)
            elif stride > 10 * GAIN:
                stride /= 4
                pulse = self.pulse
            else:
                return
