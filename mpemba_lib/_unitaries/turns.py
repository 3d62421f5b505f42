"""A scan of the unitaries that turn one level into another, and leave the rest alone.

On a long ladder, a random unitary spreads a state over all the levels, and a search that starts
there seldom finds its way to such a turn.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import repeat

import numpy as np

from .._input.checks import Array
from .search import overlaps, rotated

DIGITS = 12  # to which numbers are ranked, so that rounding breaks no tie
MOST_PAIRS = 300  # of levels, the fullest first: 25 levels have that many
# The share of a level that a turn moves. A cold ladder needs very small ones, and 1 is a swap.
SHARES = np.r_[np.geomspace(1e-4, 0.05, 7), np.linspace(0.1, 1, 10)]
PHASES = np.array([1, 1j, -1, -1j])
COHERENCES = np.repeat(np.sqrt(SHARES * (1 - SHARES)), len(PHASES))  # that each turn makes

CostOfMeans = Callable[[Array], Array]


def _gates() -> Array:
    """Return the turns of two levels, as (turns, 2, 2)."""
    cos = np.repeat(np.sqrt(1 - SHARES), len(PHASES))
    sin = np.outer(np.sqrt(SHARES), PHASES).ravel()
    return np.moveaxis(np.array([[cos, -sin.conj()], [sin, cos]]), -1, 0)


def _means(state: Array, observables: Array, pairs: Array, gates: Array) -> Array:
    """Return Tr(O U rho U^dagger), as (pairs, turns, observables).

    U is 1 + X, where X is zero outside one 2 by 2 block, so each term needs only that block.
    """
    block = ..., pairs[:, :, None], pairs[:, None, :]
    x = gates - np.eye(2)
    inner = x @ state[block][:, None] @ x.conj().mT  # (pairs, turns, 2, 2)
    return (
        overlaps(observables, state)
        + np.einsum("tab,kpba->ptk", x, (state @ observables)[block], optimize=True)
        + np.einsum("tba,kpba->ptk", x.conj(), (observables @ state)[block], optimize=True)
        + np.einsum("ptab,kpba->ptk", inner, observables[block], optimize=True)
    )


def best_turns(
    rho: Array, starts: Sequence[Array], levels: Array, observables: Array, cost: CostOfMeans
) -> Iterator[Array]:
    """Yield the best turn of each pair of levels after each start, in order of their finite cost.

    Args:
        rho: (N, N): the state.
        starts: Unitaries, one of which comes before the turn. It is part of what is yielded.
        levels: (N, N): the levels, as columns.
        observables: (K, N, N): the operators whose means decide.
        cost: Takes those means, (pairs, turns, K), to a cost, (pairs, turns).
    """
    observables = rotated(observables, levels.conj().T)
    gates = _gates()
    found: list[tuple[float, Array, Array, Array]] = []
    for start in starts:
        state = rotated(rho, levels.conj().T @ start)
        pairs = _fullest_pairs(state.diagonal().real)
        costs = cost(_means(state, observables, pairs, gates))  # (pairs, turns)
        found += zip(costs.min(axis=1), pairs, gates[costs.argmin(axis=1)], repeat(start))
    for least, pair, gate, start in sorted(found, key=lambda turn: turn[0]):
        if np.isfinite(least):
            turn = np.eye(len(rho), dtype=complex)
            turn[np.ix_(pair, pair)] = gate
            yield rotated(turn, levels) @ start


def _fullest_pairs(populations: Array) -> Array:
    """Return pairs of levels that are not both empty, as (pairs, 2)."""
    pairs = np.transpose(np.triu_indices(len(populations), 1))
    weights = populations[pairs].sum(axis=1).round(DIGITS)
    return pairs[np.argsort(-weights, kind="stable")[: min(MOST_PAIRS, np.count_nonzero(weights))]]
