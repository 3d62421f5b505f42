"""Cancel chosen modes to rounding error."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import DOUBLE_ERROR, Array, Seed, StateLike
from .._input.limits import require
from .._verdict.accuracy import read_states
from .optimise import MOST_STEPS, THRESHOLD, Solver, is_hermitian
from .search import SearchResult, left_modes, rotated, search_result
from .sites import site_sizes, undivided
from .transforms import align, extremes


def obstacle(rho: Array, left: Array, names: Sequence[str], threshold: float) -> str:
    """Return the proof that one of the modes cannot be cancelled, or "" if there is none."""
    for name, mode in zip(names, left, strict=True):
        low, high = extremes(rho, mode) if is_hermitian(mode) else (0, 0)
        if low > threshold or high < -threshold:
            span = f"between {low:.4g} and {high:.4g}"
            return f"No unitary cancels {name}: its amplitude always lies {span}."
    return ""


def cancel_modes(
    generator: Generator,
    rho: StateLike,
    modes: Sequence[int],
    ansatz: Literal["global", "product"] = "global",
    seed: Seed = 0,
    *,
    threshold: float = THRESHOLD,
    attempts: int = 12,
    sites: Sequence[int] | None = None,
    progress: bool = False,
) -> SearchResult:
    """Find a unitary that brings the amplitudes of ``modes`` below ``threshold`` in total.

    One real mode and a global unitary take a closed construction. Anything else is solved by least
    squares with exact derivatives. If the search fails, its message says whether
    :func:`overlap_range` proves that it had to.

    Args:
        generator: Any generator.
        rho: The state to rotate, pure or mixed.
        modes: The indices of the modes, real or complex. Cancelling one of a conjugate pair
            cancels both.
        ansatz: ``"global"`` allows any unitary, and ``"product"`` one unitary for each site.
        seed: For ``numpy.random.default_rng``.
        threshold: The cost below which the search has converged.
        attempts: How many starting points to try.
        sites: The dimension of each site, with the default of :func:`unitary_metropolis`. A
            product is refused if that default is one site whose dimension could be split.
        progress: Show a progress bar.

    Example:
        >>> H = ml.models.ising_chain(sites=3, h=1)
        >>> gen = ml.DaviesGenerator(H, temperature=0.1, statistics="bose")
        >>> rho = ml.states.random_mixed_state(H, count=10)
        >>> ml.cancel_modes(gen, rho, modes=[1, 2], ansatz="product").cost < 1e-12
        True
    """
    dynamics = dynamics_of(generator)
    (state,), accuracy = read_states(dynamics, [rho])
    space = dynamics.space.shared_with(rho)
    dims = site_sizes(space, sites)
    product = checks.choice(ansatz, "ansatz", ("global", "product")) == "product"
    if product and (problem := undivided(dims, sites)):
        raise ValueError(f'ansatz is "product", but {problem}')
    threshold = checks.non_negative(threshold, "threshold")
    # Near the steady state a verdict counts smaller amplitudes, so aim lower there.
    aim = min(threshold, max(threshold * accuracy.shrinkage(), DOUBLE_ERROR))
    solver = Solver(state, seed, aim)
    attempts = checks.integer(attempts, "attempts", 1)
    require("the history of a search", attempts * MOST_STEPS, "attempts")
    modes = checks.modes(modes, state.size)
    left = left_modes(dynamics, modes)

    if product:
        starts = [[np.eye(d) for d in dims]]
    else:
        starts = [[np.eye(len(state))], [align(state, dynamics.energy.matrix)]]
    rates = dynamics.modes(max(modes) + 1).rates
    proof = obstacle(state, left, [f"mode {k}, of rate {rates[k]:.5g}" for k in modes], threshold)
    cost, unitary = solver.search(left, starts, 1 if proof else attempts, progress)
    found = space.qobj(unitary), space.qobj(rotated(state, unitary))
    return search_result(*found, cost, threshold, solver.history, proof)
