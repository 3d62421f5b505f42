"""The search for the shortest wait among all unitaries."""

from collections.abc import Iterable

import numpy as np

from .._dynamics.dynamics import batches
from .._input.checks import Array
from .._verdict.goals import TRACE, Goal
from .descent import GAIN, Descent
from .optimise import Cost, lower, nudge, random_unitary
from .problem import Problem
from .search import progress_range
from .transforms import align, level_swaps

TIMED = 30  # swaps whose waits are found: those that come nearest to the target
STARTS = 4  # from the best simple pulses, and as many from random unitaries
SMALL = 16  # levels, above which there are half as many starts, to save time
EVALUATIONS = 600  # of the cost, in one step of a descent
MOST_MODES = 200  # from which a residue is removed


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
        descent.shortfalls(level_swaps(levels, some), descent.wait)
        for some in batches(pairs, rho.size)
    ]
    swaps = level_swaps(levels, pairs[np.argsort(np.concatenate(by_swap), kind="stable")[:TIMED]])
    simple = np.array([np.eye(len(rho)), *special, *swaps])
    ranked = simple[np.argsort(descent.shortfalls(simple, descent.wait), kind="stable")]
    for pulse in swaps:
        descent.offer(pulse)

    def lower_any(cost: Cost, pulse: Array) -> Array:
        return lower(cost, rho, pulse, EVALUATIONS)

    simple_wait = descent.wait
    count = STARTS if len(rho) <= SMALL else STARTS // 2
    starts = [nudge([pulse], rng)[0] for pulse in ranked[:count]]
    starts += [random_unitary(len(rho), rng) for _ in range(count)]
    for k in progress_range(len(starts), progress):
        descent.descend(lower_any, starts[k])
    if descent.wait < simple_wait:
        descent.offer(_without_residue(goal, rho, descent.pulse), gain=-GAIN / 2)
    return descent


def _without_residue(goal: Goal, rho: Array, pulse: Array) -> Array:
    """Cancel the modes that are slower than rho. A descent leaves some noise on them.

    That noise hardly changes the wait, but it would decide whether the effect is genuine.
    """
    problem = Problem(goal.dynamics, rho, TRACE, seed=0, max_modes=MOST_MODES, tolerance=None)
    count = problem.slow_modes(problem.identity)[0]
    if not 0 < count <= problem.most:
        return pulse
    return problem.solver.descend(problem.targets(count), [pulse])[1]
