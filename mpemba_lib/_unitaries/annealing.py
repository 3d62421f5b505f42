"""The Metropolis rule with cooling, which both searches of App. D follow."""

from collections.abc import Callable

import numpy as np

from .._input import checks
from .._input.checks import Array

# A move that changes nothing is always accepted. This slack keeps rounding, which differs between
# machines, from deciding otherwise.
SLACK = 1e-14

Callback = Callable[[int, Array], object]  # given the step number and the position


class Annealer:
    """The cost of a walk, its effective temperature, and the best position that it has seen.

    Attributes:
        history: The cost at the start and after each step.
        done: Whether the cost is below the threshold. A walk that maximises is never done.
    """

    def __init__(
        self, cooling: float, threshold: float, maximize: bool = False, hook: Callback | None = None
    ) -> None:
        self._cooling = checks.real(cooling, "cooling")
        if not 0 < self._cooling <= 1:
            raise ValueError(f"cooling is {self._cooling:g}; pass a factor above 0 and at most 1")
        self.threshold = checks.non_negative(threshold, "threshold")
        self._sign = -1.0 if maximize else 1.0
        self._temperature = 1.0
        if hook is not None and not callable(hook):
            raise TypeError(f"callback is {hook!r}; pass a function of the step and the angles")
        self._hook = hook
        self.history: list[float] = []

    def accepts(self, trial: float, luck: float) -> bool:
        """Apply the rule, given an exponential variate: it exceeds x with probability exp(-x)."""
        if self._sign * (trial - self.cost) <= self._temperature * luck + SLACK:
            self._temperature *= self._cooling
            return True
        self.history.append(self.cost)
        return False

    def move_to(self, position: Array | list[int], cost: float) -> None:
        """Record the start, or an accepted move."""
        if self._hook:
            self._hook(len(self.history), np.array(position))
        self.cost = cost
        self.done = self._sign > 0 and cost < self.threshold
        if not self.history or self.done or self._sign * (self.best_cost - cost) > SLACK:
            self.best_cost: float = cost
            self.best = np.array(position)
        self.history.append(cost)
