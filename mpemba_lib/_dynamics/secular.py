"""The blocks of the secular equation, in which each Bohr frequency has its own jump operators.

The method is in Breuer and Petruccione, The Theory of Open Quantum Systems, Sec. 3.3.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from .._input.checks import EPS, Array
from .._input.limits import require
from .._numerics.balance import symmetrise
from .._numerics.basis import hermitian_coordinates, transposed
from .._numerics.blocks import Blocks
from .._numerics.modes import RESOLVED
from .._numerics.steady import SteadyState
from .._numerics.time_scales import time_scales, with_outflow
from .couplings import OpenSystem
from .thermal import (
    ThermalDynamics,
    coherence_blocks,
    gibbs_state,
    static_block,
    static_coordinates,
)

ZERO_RATE = 1e-13  # of the fastest rate: an eigensolver cannot tell a slower mode from a steady one
SLOW = 1e-10  # of the fastest rate: rounding in the eigenvectors of H may show in a slower gap
KNOWN = 1e-3  # relative: the most that this rounding may move the gap


def secular_dynamics(system: OpenSystem) -> ThermalDynamics:
    """Return the secular dynamics of a system whose baths share one positive temperature."""
    temperature = system.baths[0].temperature
    steady = gibbs_state(system.energy, temperature)
    stacks = _equal_frequencies(system.gaps)
    jumps = [bath.jumps for bath in system.baths]
    loss = _loss(system.gaps, jumps)
    blocks = _static_blocks(system, jumps, loss, steady)
    for entries in stacks:
        frequency = system.gaps.flat[entries[:, 0]]
        dissipator = _dissipator(entries, jumps, loss)
        blocks.append(coherence_blocks(entries, dissipator, frequency, steady))
    return ThermalDynamics(
        system.space, system.energy, steady, blocks, system.input_error, temperature
    )


def _equal_frequencies(gaps: Array) -> list[Array]:
    """Return the flat indices of each positive frequency as a row, with equal lengths stacked."""
    upper = np.flatnonzero(gaps > 0)
    upper = upper[np.argsort(gaps.flat[upper], kind="stable")]
    counts = np.unique(gaps.flat[upper], return_counts=True)[1]
    widths = np.repeat(counts, counts)
    total = int(widths.sum()) + int(np.count_nonzero(gaps == 0)) ** 2
    require("a set of secular blocks", total, "hamiltonian")
    return [upper[widths == width].reshape(-1, width) for width in np.unique(widths)]


def _loss(gaps: Array, jumps: list[Array]) -> Array:
    """Return the sum of L^dagger L over the jump operators."""
    return sum(jump.conj().T @ jump for jump in jumps) * (gaps == 0)


def _dissipator(entries: Array, jumps: list[Array], loss: Array) -> Array:
    """Return the dissipator between entries (a, b) and (c, d) that share a Bohr frequency.

    The jumps c -> a and d -> b then share one too, so they belong to the same jump operator.
    """
    a, b = np.divmod(entries[..., :, None], len(loss))
    c, d = np.divmod(entries[..., None, :], len(loss))
    gain = sum(jump[a, c] * jump[b, d].conj() for jump in jumps)
    return gain - (loss[a, c] * (b == d) + loss[d, b] * (a == c)) / 2


def _static_matrix(gaps: Array, jumps: list[Array], loss: Array) -> tuple[Array, Array]:
    """Return the block of zero frequency, and the flat indices of the coherences in it."""
    size = len(gaps)
    entries = np.flatnonzero(gaps == 0)
    degenerate = entries[entries < transposed(entries, size)]
    to_real = static_coordinates(size, degenerate)[:, entries]
    matrix = (to_real @ _dissipator(entries, jumps, loss) @ to_real.conj().T).real
    # Summing the outflow afresh avoids the cancellation of a large pure dephasing.
    return with_outflow(matrix, size), degenerate


def _static_blocks(
    system: OpenSystem, jumps: list[Array], loss: Array, steady: SteadyState
) -> list[Blocks]:
    """Return the blocks of zero frequency, if they have one steady state and a known gap."""
    size = system.space.size
    matrix, degenerate = _static_matrix(system.gaps, jumps, loss)
    whole = static_block(matrix, degenerate, steady)
    fastest = np.abs(loss).max()
    gap = np.linalg.eigvalsh(-symmetrise(matrix, whole.weights(steady.logs)))[1]
    if gap > SLOW * fastest:
        return [whole]
    require_known_gap(system, steady)
    if matrix[size:, :size].any():  # the populations feed coherences
        slow = whole.solve(2)
        if gap <= ZERO_RATE * fastest and -slow.values[0, 1] <= RESOLVED * slow.error[0, 1]:
            raise hidden_gap(system)
        return [whole]

    # The populations obey a classical rate equation, whose slowest rates are not lost in rounding.
    blocks = [static_block(matrix[:size, :size], degenerate[:0], steady)]
    if len(degenerate):
        coordinates = hermitian_coordinates(size, degenerate[:0], degenerate)
        blocks.append(Blocks(coordinates, matrix[size:, size:]).balance(steady.logs, known=True))
        if -blocks[1].solve(1).values.max() <= ZERO_RATE * fastest:
            raise hidden_gap(system)
    return blocks


def require_known_gap(system: OpenSystem, steady: SteadyState) -> None:
    """Refuse a classical rate equation whose gap is zero, or rests on rounding in the couplings.

    The gap grows with every rate. So it lies between those of the least and the greatest rates
    that the rounding of the eigenvectors of H allows.
    """
    # To first order, an error in H mixes two levels by that error over their distance.
    error = 0 if system.energy.exact else EPS * system.gaps.max()
    mixing = error / np.where(system.gaps == 0, np.inf, np.abs(system.gaps))
    least, greatest = np.zeros((2, *mixing.shape))
    for bath in system.baths:
        sizes = np.abs(bath.coupling)
        doubt = mixing @ sizes + sizes @ mixing
        least += bath.rates * np.maximum(sizes * system.nonzero(bath) - doubt, 0) ** 2
        greatest += bath.rates * (sizes + doubt) ** 2
    if connected_components(least > 0, directed=False)[0] > 1:
        raise hidden_gap(system)
    if not system.energy.exact:
        low, high = (
            time_scales(with_outflow(w), steady.logs, len(w))[-1].rates[1]
            for w in (least, greatest)
        )
        if high > (1 + KNOWN) * low:
            raise ValueError(
                f"generator has rates too far apart: its gap lies between {low:.4g} and "
                f"{high:.4g}, and rounding in the eigenvectors of H decides where; raise the "
                "temperature, or give H as a diagonal matrix, with the couplings in that basis"
            )


def hidden_gap(system: OpenSystem) -> ValueError:
    """Return the error for a generator whose gap cannot be told from zero, with the true cause.

    At a positive temperature, the steady state is unique unless some operator commutes with H and
    every jump. That does not depend on how large the rates are, so they are all set to 1 here.
    """
    jumps = [
        bath.coupling / (np.abs(bath.coupling).max() or 1) * (bath.rates + bath.rates.T > 0)
        for bath in system.baths
    ]
    loss = _loss(system.gaps, jumps)
    rates = np.linalg.eigvalsh(-_static_matrix(system.gaps, jumps, loss)[0])
    count = np.count_nonzero(rates <= ZERO_RATE * np.abs(loss).max())
    if count > 1:
        return ValueError(
            f"couplings leave more than one steady state ({count}, to rounding): a symmetry "
            "of H commutes with all of them, or some rates vanish; add a coupling that breaks "
            "the symmetry, or restrict H and the couplings to one sector"
        )
    if not any(bath.temperature for bath in system.baths):
        return ValueError(
            "temperature is 0, which leaves more than one steady state, to rounding: the ground "
            "level is degenerate, or another has no way down; pass a positive temperature"
        )
    return ValueError(
        "generator has rates too far apart: it has one steady state, but rounding in the fastest "
        "terms hides the slowest rate; raise the temperature"
    )
