"""The search for the shortest wait among all unitaries."""

from collections.abc import Iterable

import numpy as np

from .._dynamics.dynamics import batches
from .._input.checks import Array
from .._verdict.goals import Goal
from .descent import Descent
from .optimise import Cost, lower, nudge, random_unitary
from .search import progress_range
from .transforms import align

TIMED = 30  # swaps whose waits are found: those that come nearest to the target
STARTS = 4  # from the best simple pulses, and as many from random unitaries
EVALUATIONS = 300  # of the cost, in one step of a descent


def search_any_pulse(
    goal: Goal, rho: Array, known: Iterable[Array], rng: np.random.Generator, progress: bool
) -> Descent:
    """Time the simple pulses and the ``known`` ones, and then descend from the best of them."""
    descent = Descent(goal, rho, np.asarray, np.eye(len(rho)))
    if not descent.wait:
        return descent
    levels = goal.dynamics.energy.matrix
    special = [align(rho, levels[:, ::-1]), *known]  # the first gives the passive state
    for pulse in special:
        descent.offer(pulse)
    if not descent.wait:
        return descent

    pairs = np.transpose(np.triu_indices(len(rho), 1))
    by_swap = [
        descent.shortfalls(_swaps(levels, some), descent.wait) for some in batches(pairs, rho.size)
    ]
    swaps = _swaps(levels, pairs[np.argsort(np.concatenate(by_swap), kind="stable")[:TIMED]])
    simple = np.array([np.eye(len(rho)), *special, *swaps])
    ranked = simple[np.argsort(descent.shortfalls(simple, descent.wait), kind="stable")]
    for pulse in swaps:
        descent.offer(pulse)

    def lower_any(cost: Cost, pulse: Array) -> Array:
        return lower(cost, rho, pulse, "L-BFGS-B", EVALUATIONS)

    starts = [nudge([pulse], rng)[0] for pulse in ranked[:STARTS]]
    starts += [random_unitary(len(rho), rng) for _ in range(STARTS)]
    for k in progress_range(len(starts), progress):
        descent.descend(lower_any, starts[k])
    return descent


def _swaps(levels: Array, pairs: Array) -> Array:
    """Return the swap of each pair of levels: the reflection along their difference."""
    across = (levels[:, pairs[:, 0]] - levels[:, pairs[:, 1]]).T  # (pairs, N)
    return np.eye(len(levels)) - across[:, :, None] * across[:, None].conj()
