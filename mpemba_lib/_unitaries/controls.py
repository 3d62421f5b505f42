"""The search for the shortest wait among the pulses that some controls can make."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.spaces import Space
from .._verdict.goals import Goal
from .descent import GAIN, Descent
from .optimise import NUDGE, Cost
from .search import progress_range, rotated

DRAWS = 1000  # random pulses in each stage
STARTS = 12  # from the best of these
EVALUATIONS = 100  # of the cost, for each angle, in one step of a descent
FLAT = 1e-7  # a descent ends when the cost changes by less
CLOSE = 0.1  # of the mean spacing: closer eigenvalues of a control give it a second, slow scale
ZOOM = 20  # by which the last stage narrows the slow scale
WORTH_IT = 0.02  # of the wait: what the long pulses of that scale must save


class Stage(NamedTuple):
    """A box of angles to search."""

    reach: Array  # (controls,): how far it extends to either side
    starts: int = STARTS
    gain: float = GAIN  # the share of the wait that a pulse from it must save
    around_best: bool = False  # or else around zero
    wraps: bool = False  # it is one period of every control


class Controls:
    """Turns about Hermitian operators, one after another. A pulse is an angle for each.

    Attributes:
        half_periods: (controls,): pi over the least spacing of each one's eigenvalues, but for
            those that are ``CLOSE``.
        stages: Small angles come first, and so win a tie. They are easier to make, and an error
            in them does less harm.
    """

    def __init__(self, controls: Sequence[OperatorLike], space: Space) -> None:
        named = checks.several(controls, "controls")
        if not named:
            raise ValueError("controls is empty; pass Hermitian operators, or None for any unitary")
        self._operators = np.array([checks.hermitian(*both, space) for both in named])
        self._values, self._vectors = np.linalg.eigh(self._operators)
        spreads = np.ptp(self._values, axis=1)
        for (_, name), spread, values in zip(named, spreads, self._values, strict=True):
            if spread <= checks.ROUNDING * np.abs(values).max():
                raise ValueError(f"{name} is a multiple of the identity, which does nothing")

        spacings = np.diff(self._values)  # (controls, N - 1)
        error = max(checks.ROUNDING, *(checks.input_error(value) for value, _ in named))
        spacings[spacings <= error * np.c_[spreads]] = np.nan
        wide = np.where(spacings > CLOSE * np.c_[spreads] / (space.size - 1), spacings, np.nan)
        self.half_periods = half = np.pi / np.nanmin(wide, axis=1)
        slow = np.pi / np.nanmin(spacings, axis=1)
        turns = np.nan_to_num(spacings * np.c_[half] / np.pi)
        periodic = np.allclose(turns, turns.round()) and (slow == half).all()
        self.stages = [Stage(half / 2, STARTS // 2), Stage(half, wraps=periodic)]
        if not periodic:
            self.stages.append(Stage(2 * half, 2 * STARTS))
        if (slow > half).any():
            self.stages.append(Stage(slow, gain=WORTH_IT))
            self.stages.append(Stage(np.maximum(slow / ZOOM, half), around_best=True))

    def _turns(self, angles: Array) -> Array:
        """Return exp(-i theta C), as (..., controls, N, N)."""
        phases = np.exp(-1j * angles[..., None] * self._values)
        return (self._vectors * phases[..., None, :]) @ self._vectors.conj().mT

    def unitary(self, angles: Array) -> Array:
        return reduce(lambda before, turn: turn @ before, np.moveaxis(self._turns(angles), -3, 0))

    def lower(self, rho: Array, stage: Stage, centre: Array, cost: Cost, angles: Array) -> Array:
        """Return angles near a local minimum of the cost, within the box of a stage."""

        def objective(shares: Array) -> tuple[float, Array]:
            turns = self._turns(centre + shares * stage.reach)
            state = reduce(rotated, turns, rho)
            value, slope = cost(state)
            # Undo one turn at a time. Its angle changes the cost by Tr(C i [W, rho]).
            commutator = 1j * (slope @ state - state @ slope)
            gradient = np.zeros(len(turns))
            for k in reversed(range(len(turns))):
                gradient[k] = np.vdot(self._operators[k], commutator).real
                commutator = rotated(commutator, turns[k].conj().T)
            return value, gradient * stage.reach

        fit = minimize(
            objective,
            (angles - centre) / stage.reach,
            method="TNC",
            jac=True,
            bounds=None if stage.wraps else [(-1, 1)] * len(angles),
            options={"maxfun": EVALUATIONS * len(angles), "ftol": FLAT},
        )
        return centre + ((fit.x + 1) % 2 - 1 if stage.wraps else fit.x) * stage.reach


def search_controls(
    goal: Goal, rho: Array, controls: Controls, rng: np.random.Generator, progress: bool
) -> Descent:
    """Descend from near the best pulse so far, and from the best of many random ones."""
    count = len(controls.half_periods)
    descent = Descent(goal, rho, controls.unitary, np.zeros(count))
    for k in progress_range(len(controls.stages), progress):
        stage = controls.stages[k]
        # Only a pulse on the slow scale needs a closer look.
        is_slow = (np.abs(descent.pulse) > 2 * controls.half_periods).any()
        if not descent.wait or (stage.around_best and not is_slow):
            break
        centre = descent.pulse * stage.around_best
        steps = rng.uniform(-1, 1, (DRAWS, count)) * stage.reach
        # Pulses that cancel a slow mode lie in narrow valleys. These are wider at an earlier time.
        times = descent.wait / 3, descent.wait
        ranks = [descent.shortfalls(centre + steps, time).argsort().argsort() for time in times]
        best = centre + steps[np.minimum(*ranks).argsort()[: stage.starts]]
        for start in descent.pulse + NUDGE * steps[0], *best:
            descent.descend(partial(controls.lower, rho, stage, centre), start, stage.gain)

    # If it costs no time, an angle is made positive, then whole quarter periods, then 0.
    quarters = controls.half_periods / 2
    for k in np.flatnonzero(descent.pulse).tolist():
        for change in np.abs, np.round, np.zeros_like:
            angles = descent.pulse.copy()
            angles[k] = change(angles[k] / quarters[k]) * quarters[k]
            descent.offer(angles, gain=-GAIN / 2)
    return descent
