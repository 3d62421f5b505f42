"""The Davies generator of a given coupling to a bath."""

from collections.abc import Callable, Sequence, Sized
from typing import Any, TypeAlias

import numpy as np
from qutip import BosonicEnvironment

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.limits import require
from .._input.provenance import provenance
from .._numerics.basis import Basis, cluster, eigenbasis, merge_clusters, transposed
from .._numerics.blocks import Blocks
from .._numerics.steady import SteadyState
from . import thermal
from .thermal import ThermalDynamics, ThermalGenerator, bose_factors, coherence_blocks, gibbs_state

ZERO_RATE = 1e-13  # of the fastest rate: a mode slower than this cannot be told from a steady one
ZERO_COUPLING = 1e-11  # of a coupling's largest entry: what the change of basis leaves of a zero
PROBES = 1e-10, 1e-12  # of the energy scale: two frequencies at which J is its leading power
UNBALANCED = 1e-3  # of the largest rate: an environment's rates may differ from ours by this much
OHMIC = 0.01  # J(w) / w has a finite, non-zero limit if it changes by less between them

SpectralDensity: TypeAlias = Callable[[float], float]
Bath: TypeAlias = SpectralDensity | BosonicEnvironment


class SecularGenerator(ThermalGenerator):
    r"""The Davies generator derived from coupling operators, each with a bath of its own.

    A coupling A splits into parts :math:`A(\omega)` that lower the energy by one Bohr frequency
    each, and these are the jump operators. For :math:`\omega > 0` the rate is
    :math:`J(\omega)(1 + n)` down and :math:`J(\omega)\,n` up, where n is the Bose occupation. At
    :math:`\omega = 0` it is their common limit. There is no Lamb shift.

    The secular approximation holds only if any two Bohr frequencies are equal, or much further
    apart than the decay rates. That is not checked, and the gap can otherwise be wrong by orders of
    magnitude. The recipe "Is the secular equation valid here?" has a check and a remedy.

    Degenerate levels and degenerate gaps are handled exactly. Two frequencies count as equal if
    they differ by less than about 1e-12 of the bandwidth of H, or 1e-6 in single precision.

    Args:
        hamiltonian: The Hermitian operator H.
        couplings: The Hermitian operators through which the baths act.
        temperature: Of all the baths, positive and finite.
        spectral_density: A function that gives :math:`J(\omega) \ge 0` for one positive
            frequency, or a QuTiP environment, or a list with one of these for each coupling.
            An environment keeps QuTiP's rates, :math:`2J(1 + n)` and :math:`2Jn`: twice those
            of its ``spectral_density`` passed as a function. Where the spline through a table
            dips below zero, the rate is zero.

    Raises:
        ValueError: If a symmetry leaves more than one steady state, or if an environment has
            another temperature.

    Warns:
        UserWarning: If an environment's own rates are negative or break detailed balance, as
            those of an approximation by a few exponents do.

    Example:
        >>> H = ml.models.ising_chain(sites=3, h=0.5)
        >>> baths = ml.models.on_each_site(qutip.sigmaz(), sites=3)
        >>> gen = ml.SecularGenerator(H, baths, temperature=1, spectral_density=lambda w: 0.1 * w)
        >>> (gen.steady_state - ml.states.thermal_state(H, 1)).norm() < 1e-12
        True
    """

    def __init__(
        self,
        hamiltonian: OperatorLike,
        couplings: Sequence[OperatorLike],
        temperature: float,
        spectral_density: Bath | Sequence[Bath],
    ) -> None:
        temperature = checks.bath_temperature(temperature, bose=True)
        require("SecularGenerator", checks.levels(hamiltonian), "hamiltonian")
        named = checks.several(couplings, "couplings")
        if not named:
            raise ValueError("couplings is empty, which leaves more than one steady state; add one")
        baths = _one_each(spectral_density, named)
        matrix, space, error = checks.hamiltonian(hamiltonian)
        energy = eigenbasis(matrix, error)
        steady = gibbs_state(energy, temperature)

        gaps, stacks = _bohr_frequencies(energy)
        jumps = []
        for (value, name), bath in zip(named, baths, strict=True):
            density = _density(bath, temperature, gaps)
            coupling = energy.into(checks.hermitian(value, name, space))
            jumps.append(_jumps(coupling, gaps, temperature, density))
            space = space.shared_with(value)
        loss = sum(jump.conj().T @ jump for jump in jumps) * (gaps == 0)
        blocks = [_static_block(gaps, jumps, loss, steady)]
        for entries in stacks:
            dissipator, frequency = _dissipator(entries, jumps, loss), gaps.flat[entries[:, 0]]
            blocks.append(coherence_blocks(entries, dissipator, frequency, steady))
        origin = provenance([hamiltonian, *(value for value, _ in named)])
        self._dynamics = ThermalDynamics(space, energy, steady, blocks, origin, temperature)


def _bohr_frequencies(energy: Basis) -> tuple[Array, list[Array]]:
    """Return the energy lost in a jump from column to row, and the entries that share each.

    The flat indices of one positive frequency form a row, and rows of one length are stacked.
    """
    gaps = energy.values - energy.values[:, None]
    labels = cluster(np.abs(gaps).ravel(), energy.resolution)
    gaps = np.sign(gaps) * merge_clusters(np.abs(gaps).ravel(), labels).reshape(gaps.shape)
    upper = np.flatnonzero(gaps > 0)
    upper = upper[np.argsort(labels[upper], kind="stable")]
    widths = np.bincount(labels[upper], minlength=1)[labels[upper]]
    total = int(widths.sum()) + int(np.count_nonzero(gaps == 0)) ** 2
    require("a set of secular blocks", total, "hamiltonian")
    return gaps, [upper[widths == width].reshape(-1, width) for width in np.unique(widths)]


def _static_block(gaps: Array, jumps: list[Array], loss: Array, steady: SteadyState) -> Blocks:
    """Return the block of zero frequency, if it has only one steady state."""
    size, entries = len(gaps), np.flatnonzero(gaps == 0)
    degenerate = entries[entries < transposed(entries, size)]
    to_real = thermal.static_coordinates(size, degenerate)[:, entries]
    matrix = (to_real @ _dissipator(entries, jumps, loss) @ to_real.conj().T).real.copy()
    # Summing the outflow afresh avoids the cancellation of a large pure dephasing.
    populations = matrix[:size, :size]
    np.fill_diagonal(populations, 0)
    np.fill_diagonal(populations, -populations.sum(axis=0))
    block = thermal.static_block(matrix, degenerate, steady)
    count = np.count_nonzero(block.solve(size).values >= -ZERO_RATE * np.abs(loss).max())
    if count > 1:
        raise ValueError(
            f"couplings leave more than one steady state ({count}, to rounding): a symmetry "
            "of H commutes with all of them, or some rates vanish; add a coupling that breaks "
            "the symmetry, or restrict H and the couplings to one sector"
        )
    return block


def _one_each(given: Bath | Sequence[Bath], couplings: Sized) -> Sequence[Bath]:
    baths = given if isinstance(given, Sequence) else [given] * len(couplings)
    if len(baths) != len(couplings):
        raise ValueError(
            f"spectral_density lists {len(baths)} functions for {len(couplings)} couplings; "
            "pass one function, or one for each coupling"
        )
    return baths


def _density(bath: Any, temperature: float, gaps: Array) -> SpectralDensity:
    """Return the J for which a bath's rates are J (1 + n) and J n."""
    if isinstance(bath, BosonicEnvironment):
        if bath.T is not None and abs(bath.T - temperature) > checks.ROUNDING * temperature:
            raise ValueError(
                f"spectral_density is an environment at temperature {bath.T:.12g}, but "
                f"temperature is {temperature:.12g}; give both the same. {checks.TWO_BATHS}"
            )
        if bath.T is not None and gaps.any():
            _warn_if_unbalanced(bath, np.unique(gaps[gaps != 0]))
        return lambda w: 2 * max(bath.spectral_density(w), 0)
    if not callable(bath):
        raise TypeError(
            "spectral_density is not a function or a bosonic QuTiP environment; pass one such as "
            "lambda w: 0.1 * w"
        )
    return bath


def _warn_if_unbalanced(bath: BosonicEnvironment, gaps: Array) -> None:
    """Hold the rates that follow from an environment's J against its own power spectrum."""
    rates = 2 * np.maximum(bath.spectral_density(np.abs(gaps)), 0) * bose_factors(gaps, bath.T)
    difference = np.abs(rates - bath.power_spectrum(gaps)).max()
    if difference > UNBALANCED * rates.max():
        checks.warn(
            "spectral_density is an environment whose rates are negative or break detailed "
            f"balance; those used here do neither, and differ from them by up to {difference:.2g}. "
            "Pass the exact environment, or one with more exponents or a finer table"
        )


def _jumps(coupling: Array, gaps: Array, temperature: float, density: SpectralDensity) -> Array:
    """Return the sum of a coupling's jump operators: each entry times the root of its rate."""
    coupling = coupling - coupling.diagonal().mean() * np.eye(len(gaps))  # a constant does nothing
    moves = gaps != 0
    frequencies, which = np.unique(np.abs(gaps[moves]), return_inverse=True)
    rates, each = np.zeros(gaps.shape), frequencies.tolist()
    values = (checks.non_negative(density(w), f"spectral_density({w:g})") for w in each)
    rates[moves] = np.fromiter(values, float)[which]
    rates[moves] *= bose_factors(gaps[moves], temperature)

    if np.abs(coupling[~moves]).max() > ZERO_COUPLING * np.abs(coupling).max():
        scale = min(temperature, gaps.max() or temperature)
        rates[~moves] = temperature * _slope_at_zero(density, scale)
    return np.sqrt(rates) * coupling


def _slope_at_zero(density: SpectralDensity, scale: float) -> float:
    """Return the limit of J(w) / w, judged from two frequencies far below ``scale``.

    A spline through a table of a steep J can undershoot there. The limit is then zero.
    """
    probes = [scale * probe for probe in PROBES]
    far, near = (max(checks.real(density(w), f"spectral_density({w:g})") / w, 0) for w in probes)
    if near > (1 + OHMIC) * far:
        raise ValueError(
            "spectral_density falls more slowly than w as w -> 0, so the rate between "
            "degenerate levels and of pure dephasing diverges; pass an Ohmic or steeper one"
        )
    return near if near > (1 - OHMIC) * far else 0


def _dissipator(entries: Array, jumps: list[Array], loss: Array) -> Array:
    """Return the dissipator between entries (a, b) and (c, d) that share a Bohr frequency.

    The jumps c -> a and d -> b then share one too, so they belong to the same jump operator.
    """
    a, b = np.divmod(entries[..., :, None], len(loss))
    c, d = np.divmod(entries[..., None, :], len(loss))
    gain = sum(jump[a, c] * jump[b, d].conj() for jump in jumps)
    return gain - (loss[a, c] * (b == d) + loss[d, b] * (a == c)) / 2
