"""The search for the shortest wait among the pulses that some controls can make."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np
from scipy.optimize import minimize

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.spaces import Space
from .._verdict.goals import Goal
from .descent import GAIN, Descent
from .optimise import NUDGE, Cost
from .search import progress_range, rotated

# The largest angles, in half periods. Small ones come first, and so win a tie: they are easier to
# make, and an error in them does less harm.
REACHES = 0.5, 1, 2
DRAWS = 1000  # random pulses within each reach
STARTS = 12  # from the best of these, for each half period of reach
EVALUATIONS = 100  # of the cost, in one step of a descent


class Controls:
    """Turns about Hermitian operators, one after another. A pulse is an angle for each.

    Attributes:
        half_periods: (controls,): pi over the least spacing of each one's eigenvalues.
        periodic: Whether every turn repeats after two of them, up to a phase.
    """

    def __init__(self, controls: Sequence[OperatorLike], space: Space) -> None:
        named = checks.several(controls, "controls")
        if not named:
            raise ValueError("controls is empty; pass Hermitian operators, or None for any unitary")
        self._operators = np.array([checks.hermitian(*both, space) for both in named])
        self._values, self._vectors = np.linalg.eigh(self._operators)
        spacings = [
            _least_spacing(v, name) for v, (_, name) in zip(self._values, named, strict=True)
        ]
        self.half_periods = np.pi / np.array(spacings)
        steps = np.diff(self._values) / np.c_[spacings]
        self.periodic = np.allclose(steps, steps.round())

    def _turns(self, angles: Array) -> Array:
        """Return exp(-i theta C), as (..., controls, N, N)."""
        phases = np.exp(-1j * angles[..., None] * self._values)
        return (self._vectors * phases[..., None, :]) @ self._vectors.conj().mT

    def unitary(self, angles: Array) -> Array:
        return reduce(lambda before, turn: turn @ before, np.moveaxis(self._turns(angles), -3, 0))

    def lower(self, rho: Array, reach: float, cost: Cost, angles: Array) -> Array:
        """Return angles near a local minimum of the cost, within ``reach`` half periods."""

        def objective(shares: Array) -> tuple[float, Array]:
            turns = self._turns(shares * self.half_periods)
            state = reduce(rotated, turns, rho)
            value, slope = cost(state)
            # Undo one turn at a time. Its angle changes the cost by Tr(C i [W, rho]).
            commutator = 1j * (slope @ state - state @ slope)
            gradient = np.zeros(len(turns))
            for k in reversed(range(len(turns))):
                gradient[k] = np.vdot(self._operators[k], commutator).real
                commutator = rotated(commutator, turns[k].conj().T)
            return value, gradient * self.half_periods

        wraps = self.periodic and reach >= 1
        fit = minimize(
            objective,
            angles / self.half_periods,
            method="TNC",
            jac=True,
            bounds=None if wraps else [(-reach, reach)] * len(angles),
            options={"maxfun": EVALUATIONS * len(angles), "ftol": 1e-7},
        )
        return ((fit.x + 1) % 2 - 1 if wraps else fit.x) * self.half_periods


def _least_spacing(values: Array, name: str) -> float:
    """Eigenvalues that lie ten times closer than the mean count as one."""
    if np.ptp(values) <= checks.ROUNDING * np.abs(values).max():
        raise ValueError(f"{name} is a multiple of the identity, which does nothing; leave it out")
    spacings = np.diff(values)
    return spacings[spacings > spacings.mean() / 10].min()


def search_controls(
    goal: Goal, rho: Array, controls: Controls, rng: np.random.Generator, progress: bool
) -> Descent:
    """Descend from near the best pulse so far, and from the best of many random ones."""
    count = len(controls.half_periods)
    descent = Descent(goal, rho, controls.unitary, np.zeros(count))
    reaches = REACHES[:-1] if controls.periodic else REACHES
    for stage in progress_range(len(reaches), progress):
        if not descent.wait:
            break
        reach = reaches[stage]
        draws = rng.uniform(-reach, reach, (DRAWS, count)) * controls.half_periods
        # Pulses that cancel a slow mode lie in narrow valleys. These are wider at an earlier time.
        times = descent.wait / 3, descent.wait
        ranks = [descent.shortfalls(draws, time).argsort().argsort() for time in times]
        best = draws[np.minimum(*ranks).argsort()[: int(STARTS * reach)]]
        for start in descent.pulse + NUDGE * draws[0], *best:
            descent.descend(partial(controls.lower, rho, reach), start)
    # A control that is not needed gets the angle 0, and one that is nearly a swap becomes one.
    quarters = controls.half_periods / 2
    for k in np.flatnonzero(descent.pulse):
        for angle in 0, quarters[k] * np.round(descent.pulse[k] / quarters[k]):
            descent.offer(np.where(np.arange(count) == k, angle, descent.pulse), gain=-GAIN / 2)
    return descent
