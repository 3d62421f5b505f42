"""The swap Metropolis search of App. D."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, permutations

import numpy as np

from .._dynamics.dynamics import BASIS_ROUNDING, Dynamics
from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, OperatorLike, Seed, StateLike
from .._input.limits import require
from .._numerics.eigenmodes import diagonalise, eig_error, standardise
from .._numerics.modes import RESOLVED
from .._numerics.snapshots import split
from .annealing import Annealer
from .search import SearchResult, left_modes, progress_range, rotated, search_result

_BATCH = 1000  # moves drawn at once

# A move lists pairs of a level and the level whose population it receives. It comes with the
# exponential variate that decides whether it is accepted.
Moves = Iterator[tuple[list[list[int]], float]]


def _quantum_problem(dynamics: Dynamics, state: Array, modes: Sequence[int]) -> tuple[Array, Array]:
    """Return the diagonals of the targeted l_k and of the state, in the energy basis."""
    basis = dynamics.energy
    populations, coherences = split(basis.into(state))
    # In a hot bath the populations differ by little, and a coherence as small is no mere error.
    noise = checks.SOLVER_ERROR * min(1, len(state) * np.ptp(populations)) + BASIS_ROUNDING
    if coherences is not None and np.abs(coherences).max() > noise:
        raise ValueError(
            f"rho has coherences in the energy basis (up to {np.abs(coherences).max():.3g}), and "
            "swaps act on populations only; use unitary_metropolis or cancel_modes, or apply "
            "inverting_unitary first"
        )
    indices = checks.modes(modes, state.size)
    left = [basis.into(left_modes(dynamics, [k])[0]).diagonal().copy() for k in indices]
    return np.array(left), populations


def _classical_problem(
    rates: OperatorLike, rho: StateLike, modes: Sequence[int]
) -> tuple[Array, Array]:
    """Return the targeted left eigenvectors of a rate matrix, and the probabilities."""
    matrix, probabilities = checks.markov_chain(rates, rho)
    indices = checks.modes(modes, len(matrix))
    found = diagonalise(matrix, eig_error(matrix))
    if -found.values[1].real <= RESOLVED * eig_error(matrix):
        raise ValueError(
            "generator, read as a classical rate matrix, has more than one steady state, or "
            "rates so far apart that rounding hides the slowest; add a rate that joins its "
            "separate parts, or pass one of them"
        )
    # A conjugate partner has an overlap of the same size.
    left = np.repeat(standardise(found).left, 1 + (found.values.imag > 0), axis=0)
    return left[indices], probabilities


def _distinct(rng: np.random.Generator, size: int, count: int) -> Array:
    """Return a batch of rows, each of ``count`` different integers below ``size``."""
    picks = rng.integers(size - np.arange(count), size=(_BATCH, count))
    for k in range(count - 2, -1, -1):
        picks[:, k + 1 :] += picks[:, k + 1 :] >= picks[:, [k]]
    return picks


def swap_metropolis(
    generator: Generator | OperatorLike,
    rho: StateLike,
    modes: Sequence[int],
    seed: Seed = 0,
    *,
    cooling: float = 0.998,
    threshold: float = 1e-6,
    max_steps: int = 1_000_000,
    progress: bool = False,
) -> SearchResult:
    r"""Anneal a permutation of the populations until it cancels ``modes`` (App. D).

    Each move permutes four populations, or all of them if there are fewer. There are finitely many
    permutations, so a small system may have none that reaches ``threshold``.

    Args:
        generator: Any generator, or a classical rate matrix W with :math:`\dot p = W p`.
        rho: A state that is diagonal in the energy basis. With a rate matrix it is a probability
            vector, and the result holds NumPy arrays: a permutation matrix and a vector.
        modes: The indices of the modes whose overlaps make up the cost.
        seed: For ``numpy.random.default_rng``.
        cooling: Multiplies the effective temperature, which starts at 1, after each accepted move.
        threshold: The search stops once the cost is below this.
        max_steps: The search gives up after this many moves. The paper sets no limit.
        progress: Show a progress bar.

    Example:
        >>> W = [[-1, 1, 0], [1, -2, 1], [0, 1, -1]]
        >>> print(ml.swap_metropolis(W, [0.5, 0.25, 0.25], modes=[1]).state)
        [0.25 0.5  0.25]
    """
    annealer = Annealer(cooling, threshold)
    rng = checks.random_generator(seed)
    max_steps = checks.integer(max_steps, "max_steps", 1)
    require("the history of a search", max_steps, "max_steps")

    def anneal(left: Array, populations: Array) -> Array:
        moves = islice(_moves(rng, len(populations), max_steps, progress), max_steps)
        return _anneal(left, populations, annealer, moves)

    if isinstance(generator, Generator):
        dynamics = dynamics_of(generator)
        state = dynamics.state(rho)
        space = dynamics.space.shared_with(rho)
        order = anneal(*_quantum_problem(dynamics, state, modes))
        unitary = dynamics.energy.out(np.eye(len(order))[order])
        found = space.qobj(unitary), space.qobj(rotated(state, unitary))
    else:
        left, populations = _classical_problem(generator, rho, modes)
        order = anneal(left, populations)
        found = np.eye(len(order))[order], populations[order]
    return search_result(*found, annealer.best_cost, annealer.threshold, annealer.history)


def _anneal(left: Array, populations: Array, annealer: Annealer, moves: Moves) -> Array:
    """Return the best order of the populations. Plain lists are faster here than small arrays."""
    rows = left.tolist()
    p = populations.tolist()
    order = list(range(len(populations)))
    overlaps = (left @ p).tolist()
    annealer.move_to(order, sum(map(abs, overlaps)))
    for move, luck in moves:
        if annealer.done:
            break
        trial = 0.0
        for row, overlap in zip(rows, overlaps, strict=True):
            for to, source in move:
                overlap += row[to] * (p[source] - p[to])
            trial += abs(overlap)
        if annealer.accepts(trial, luck):
            for to, value, origin in [(to, p[n], order[n]) for to, n in move]:
                p[to], order[to] = value, origin
            overlaps = (left @ p).tolist()
            annealer.move_to(order, sum(map(abs, overlaps)))
    return annealer.best


def _moves(rng: np.random.Generator, size: int, count: int, progress: bool) -> Moves:
    """Yield at least ``count`` random moves."""
    shuffles = np.array(list(permutations(range(min(4, size))))[1:])
    for _ in progress_range(math.ceil(count / _BATCH), progress):
        targets = _distinct(rng, size, shuffles.shape[1])
        sources = np.take_along_axis(targets, rng.choice(shuffles, _BATCH), axis=1)
        moves = np.stack([targets, sources], axis=-1).tolist()
        yield from zip(moves, rng.standard_exponential(_BATCH).tolist(), strict=True)
