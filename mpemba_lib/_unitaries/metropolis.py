"""The unitary Metropolis search of App. D.

Along one angle x, an overlap is a polynomial of degree 4 in exp(ix / 2). Five evaluations fix it,
and each step then takes a few scalar operations.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator as Random

from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, Seed, StateLike
from .._input.limits import require
from .annealing import Annealer, Callback
from .search import SearchResult, left_modes, progress_range, rotated, search_result, total_overlap
from .sites import dimensions_around, kron, site_sizes, undivided

LEVELLED_OFF = 1e-3  # a relative gain that no plot would show

# Along one angle x an overlap is a polynomial of degree 4 in exp(ix/2), up to a phase.
_NODES = 4 * np.pi * np.arange(5) / 5
_INTERPOLATE = np.exp(-0.5j * np.outer(np.arange(-2, 3), _NODES)) / 5


def site_unitary(angles: Array, d: int) -> Array:
    """Return a product of two-level rotations exp(i alpha) Rz(beta) Rx(gamma) Rz(delta).

    The last axis of ``angles`` holds four for each rotation. The d(d - 1)/2 rotations act on
    neighbouring levels, in the triangular order that reaches every unitary.
    """
    halves = angles.reshape(*angles.shape[:-1], -1, 4, 1, 1) / 2
    alpha, beta, gamma, delta = (halves[..., k, :, :] for k in range(4))
    z = np.array([1, -1])
    phases = np.exp(1j * (2 * alpha - beta * z[:, None] - delta * z))
    gates = phases * np.where(z[:, None] == z, np.cos(gamma), -1j * np.sin(gamma))
    total = np.tile(np.eye(d, dtype=complex), (*angles.shape[:-1], 1, 1))
    for g, k in enumerate(k for top in range(d - 1, 0, -1) for k in range(top)):
        total[..., k : k + 2, :] = gates[..., g, :, :] @ total[..., k : k + 2, :]
    return total


def _environment(left: Array, rho: Array, factors: list[Array], site: int) -> Array:
    """Return T, such that overlap k is u . T[k] . conj(u) for the flattened unitary u of a site."""
    shape = dimensions_around([len(u) for u in factors], site) * 2
    d = len(factors[site])
    others = rotated(rho, kron([*factors[:site], np.eye(d), *factors[site + 1 :]]))
    # Trace out the sites before (p, r) and after (q, s). The indices a to d are this site's.
    operands = left.reshape(-1, *shape), others.reshape(shape)
    return np.einsum("kpaqrbs,rcspdq->kbcad", *operands, optimize=True).reshape(-1, d * d, d * d)


def _along_angle(environment: Array, angles: Array, which: int) -> list[list[complex]]:
    """Return each overlap's polynomial coefficients, so that five evaluations serve a loop."""
    trial = np.tile(angles, (len(_NODES), 1))
    trial[:, which] = _NODES
    u = site_unitary(trial, math.isqrt(environment.shape[-1])).reshape(len(_NODES), -1)
    return (((u @ environment) * u.conj()).sum(axis=-1) @ _INTERPOLATE.T).tolist()


def unitary_metropolis(
    generator: Generator,
    rho: StateLike,
    modes: Sequence[int],
    seed: Seed = 0,
    *,
    cooling: float = 0.999,
    threshold: float = 1e-6,
    nano: int = 200,
    micro: int = 20,
    macro: int = 20,
    fermionic: bool = False,
    maximize: bool = False,
    sites: Sequence[int] | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> SearchResult:
    r"""Anneal a product of one-site unitaries until it cancels ``modes`` (App. D).

    A qubit's unitary is :math:`e^{i\alpha} R_z(\beta) R_x(\gamma) R_z(\delta)`, and a site of
    dimension d has d(d - 1)/2 such two-level rotations. The defaults are the paper's.

    Args:
        generator: Any generator.
        rho: The state to rotate.
        modes: The indices of the modes whose overlaps make up the cost.
        seed: For ``numpy.random.default_rng``.
        cooling: Multiplies the effective temperature, which starts at 1, after each accepted move.
        threshold: The search stops once the cost is below this.
        nano: Moves tried on one angle.
        micro: Angles tried on one site.
        macro: Sites tried, divided by the number of sites.
        fermionic: Multiply site j of L by :math:`(\sigma^z)^{L - j}`, the paper's fermionic ansatz.
        maximize: Raise the cost instead. The search then takes every step, and it has converged
            if their last quarter gained less than 0.1%.
        sites: The dimension of each site. By default these are the ``dims`` of H. If H is a plain
            array they are qubits where its dimension allows, and otherwise one site. The
            message says so if that one site could be split, since its unitary may then entangle.
        callback: Called with the step number and all the angles, site by site, at the start and
            after each accepted move.
        progress: Show a progress bar.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=10, statistics="bose")
        >>> rho = ml.states.bloch_state([0.5, 0, 0])
        >>> ml.unitary_metropolis(gen, rho, modes=[1, 2], threshold=1e-3).converged
        True
    """
    dynamics = dynamics_of(generator)
    state = dynamics.state(rho)
    space = dynamics.space.shared_with(rho)
    dims = site_sizes(space, sites)
    require("one site in unitary Metropolis", max(dims), "the largest of sites")
    string = _fermionic_string(dims) if fermionic else np.eye(len(state))
    annealer = Annealer(cooling, threshold, maximize, callback)
    rng = checks.random_generator(seed)
    nano = checks.integer(nano, "nano", 1)
    micro = checks.integer(micro, "micro", 1)
    visits = checks.integer(macro, "macro", 1) * len(dims)
    require("one visit to a site", nano * micro, "nano x micro")
    require("the history of a search", nano * micro * visits, "nano x micro x macro")
    left = left_modes(dynamics, modes)
    start = rotated(state, string)

    angles = rng.uniform(0, 2 * np.pi, sum(2 * d * (d - 1) for d in dims))
    annealer.move_to(angles, total_overlap(left, rotated(start, kron(_factors(angles, dims)))))
    for _ in progress_range(visits, progress):
        site = int(rng.integers(len(dims)))
        environment = _environment(left, start, _factors(angles, dims), site)
        own = _by_site(angles, dims)[site]
        for cost in _turn_site(environment, own, annealer, rng, micro, nano):
            annealer.move_to(angles, cost)
        if annealer.done:
            break

    unitary = kron(_factors(annealer.best, dims)) @ string
    wrapped = space.qobj(unitary), space.qobj(rotated(state, unitary))
    result = search_result(*wrapped, annealer.best_cost, annealer.threshold, annealer.history)
    result = _as_maximum(result) if maximize else result
    return replace(result, message=f"{result.message} {undivided(dims, sites)}".strip())


def _by_site(angles: Array, dims: Sequence[int]) -> list[Array]:
    """Return a view of the angles of each site."""
    return np.split(angles, np.cumsum([2 * d * (d - 1) for d in dims[:-1]], dtype=int))


def _factors(angles: Array, dims: Sequence[int]) -> list[Array]:
    return list(map(site_unitary, _by_site(angles, dims), dims))


def _turn_site(
    environment: Array, angles: Array, annealer: Annealer, rng: Random, micro: int, nano: int
) -> Iterator[float]:
    """Pick ``micro`` of a site's angles in turn, and try ``nano`` moves on each.

    An accepted move changes ``angles`` in place, and yields its cost.
    """
    # Drawn ahead, so that the stream does not depend on which moves are accepted.
    picks = rng.integers(len(angles), size=micro)
    moves = rng.uniform(0, 2 * np.pi, (micro, nano)).tolist()
    lucks = rng.standard_exponential((micro, nano)).tolist()
    for which, increments, draws in zip(picks, moves, lucks, strict=True):
        polynomials = _along_angle(environment, angles, which)
        angle = float(angles[which])
        for increment, luck in zip(increments, draws, strict=True):
            if annealer.done:
                return
            z = cmath.exp(0.5j * (angle + increment))
            trial = 0.0
            for c0, c1, c2, c3, c4 in polynomials:
                trial += abs(c0 + z * (c1 + z * (c2 + z * (c3 + z * c4))))
            if annealer.accepts(trial, luck):
                angles[which] = angle = (angle + increment) % (4 * np.pi)
                yield trial


def _fermionic_string(dims: Sequence[int]) -> Array:
    """Return the product of sigma_z to the power L - j on each site j."""
    if set(dims) != {2}:
        raise ValueError(f"fermionic=True needs two-level sites, but sites are {list(dims)}")
    return kron([np.diag([1, (-1) ** power]) for power in reversed(range(len(dims)))])


def _as_maximum(result: SearchResult) -> SearchResult:
    """Judge a search that maximised, by what the last quarter of its steps gained."""
    best = result.cost
    steps = result.iterations
    converged = bool(best - result.history[: 1 + 3 * steps // 4].max() <= LEVELLED_OFF * best)
    verdict = "Converged" if converged else "Not converged (still rising)"
    message = f"{verdict}: the largest overlap in {steps:,} iterations was {best:.4g}."
    return replace(result, converged=converged, message=message)
