"""Read a Hamiltonian, its couplings and their baths, and give the rate of each transition."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from qutip import BosonicEnvironment, FermionicEnvironment

from .._input import checks
from .._input.checks import DOUBLE_ERROR, Array, OperatorLike
from .._input.spaces import Space
from .._numerics.basis import Basis, cluster, eigenbasis, merge_clusters
from .thermal import bose_factors

ZERO_COUPLING = 1e-11  # of a coupling's largest entry: what the change of basis leaves of a zero
PROBES = 10.0 ** -np.arange(10, 25, 2)  # of the energy scale: where J may be its leading power
UNBALANCED = 1e-3  # of the largest rate: an environment's rates may differ from ours by this much
OHMIC = 0.01  # J(w) / w has a finite, non-zero limit if it changes by less between the probes

Density: TypeAlias = Callable[[float], float]
DensityLike: TypeAlias = Density | BosonicEnvironment


class Bath(NamedTuple):
    """One bath. Entry (m, n) of each array belongs to the jump from level n to level m."""

    coupling: Array  # (N, N), in the energy basis
    rates: Array  # (N, N), for a matrix element of 1
    temperature: float

    @property
    def jumps(self) -> Array:
        """The sum of its jump operators."""
        return np.sqrt(self.rates) * self.coupling


class OpenSystem(NamedTuple):
    """A system and its baths, before any equation of motion is chosen."""

    space: Space
    energy: Basis
    gaps: Array  # (N, N): the energy lost in each jump, made identical where they count as equal
    baths: list[Bath]
    splitting: Array  # (N, N): the part of H between levels that count as equal, but for rounding
    erased: float  # the largest difference of frequencies that count as equal, but for rounding
    input_error: float

    @property
    def temperature(self) -> float | None:
        """That of all the baths, or None if they differ."""
        first = self.baths[0].temperature
        return first if all(bath.temperature == first for bath in self.baths) else None

    @property
    def escape_rates(self) -> Array:
        """That of each level, ascending."""
        return np.sort(sum((np.abs(bath.jumps) ** 2).sum(axis=0) for bath in self.baths))

    def nonzero(self, bath: Bath) -> Array:
        """Return which entries of a coupling are more than the rounding of a change of basis."""
        sizes = np.abs(bath.coupling)
        return sizes > (0 if self.energy.exact else ZERO_COUPLING * sizes.max())


def open_system(
    hamiltonian: OperatorLike, couplings: Any, temperature: Any, spectral_density: Any
) -> OpenSystem:
    """Check the arguments that ``BathGenerator`` and ``SecularGenerator`` share."""
    named = checks.several(couplings, "couplings")
    if not named:
        raise ValueError("couplings is empty, which leaves more than one steady state; add one")
    temperatures = _one_each(temperature, "temperature", len(named))
    temperatures = [checks.non_negative(value, "temperature") for value in temperatures]
    densities = _one_each(spectral_density, "spectral_density", len(named))
    matrix, space, error = checks.hamiltonian(hamiltonian)
    energy = eigenbasis(matrix, error)
    gaps = _bohr_frequencies(energy)

    baths = []
    tables: dict[tuple[int, float], Array] = {}  # baths that are alike call their J only once
    for (value, name), own, given in zip(named, temperatures, densities, strict=True):
        density = _density(given, own, gaps)
        if (id(given), own) not in tables:
            tables[id(given), own] = _jump_rates(gaps, own, density)
        coupling = energy.into(checks.hermitian(value, name, space))
        coupling -= coupling.diagonal().mean() * np.eye(space.size)  # a constant does nothing
        rates = np.where(
            gaps == 0, _static_rate(coupling, gaps, own, density), tables[id(given), own]
        )
        baths.append(Bath(coupling, rates, own))
        space = space.shared_with(value)
    input_error = max(error, *(checks.input_error(value) for value, _ in named))
    return OpenSystem(
        space, energy, gaps, baths, *_fine_structure(matrix, energy, gaps), input_error
    )


def _fine_structure(hamiltonian: Array, energy: Basis, gaps: Array) -> tuple[Array, float]:
    """Return what is lost by counting close frequencies as equal. A weak bath can resolve it."""
    levels = energy.offset + energy.values
    rounding = DOUBLE_ERROR * np.abs(levels).max() * max(1, np.sqrt(len(levels)) / 4)
    splitting = (energy.into(hamiltonian) - np.diag(levels)) * (gaps == 0)
    splitting *= np.abs(splitting) > rounding
    erased = max(
        np.abs(splitting).max(), np.abs(energy.values - energy.values[:, None] - gaps).max()
    )
    return splitting, float(erased * (erased > rounding))


def _one_each(given: Any, name: str, count: int) -> Sequence[Any]:
    if not isinstance(given, list | tuple) and np.ndim(given) == 0:
        return [given] * count
    if len(given) != count:
        raise ValueError(
            f"{name} lists {len(given)} for {count} couplings; pass a single one, or a list with "
            "one for each coupling"
        )
    return given


def _bohr_frequencies(energy: Basis) -> Array:
    gaps = energy.values - energy.values[:, None]
    sizes = np.abs(gaps).ravel()
    merged = merge_clusters(sizes, cluster(sizes, energy.resolution))
    return np.sign(gaps) * merged.reshape(gaps.shape)


def _density(given: Any, temperature: float, gaps: Array) -> Density:
    """Return the J for which a bath's rates are J (1 + n) and J n. QuTiP's rates are twice that."""
    if isinstance(given, BosonicEnvironment):
        if given.T is not None and abs(given.T - temperature) > checks.ROUNDING * temperature:
            raise ValueError(
                f"spectral_density is an environment at temperature {given.T:.12g}, but "
                f"temperature is {temperature:.12g}; give both the same. {checks.TWO_BATHS}"
            )
        if given.T is not None and gaps.any():
            _warn_if_unbalanced(given, np.unique(gaps[gaps != 0]))
        given = given.spectral_density
    owner = getattr(given, "__self__", None)
    if isinstance(owner, BosonicEnvironment) and given == owner.spectral_density:
        return lambda w: 2 * max(given(w), 0)
    if not callable(given) or isinstance(owner, BosonicEnvironment | FermionicEnvironment):
        raise TypeError(
            "spectral_density is not a function J(w), nor a bosonic QuTiP environment or its "
            "spectral_density method; pass one such as lambda w: 0.1 * w"
        )
    return given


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


def _jump_rates(gaps: Array, temperature: float, density: Density) -> Array:
    """Return J (1 + n) for each jump down, J n for each jump up, and 0 for the rest."""
    moves = gaps != 0
    frequencies, which = np.unique(np.abs(gaps[moves]), return_inverse=True)
    values = [
        checks.non_negative(density(w), f"spectral_density({w:g})") for w in frequencies.tolist()
    ]
    rates = np.zeros(gaps.shape)
    rates[moves] = np.array(values)[which] * bose_factors(gaps[moves], temperature)
    return rates


def _static_rate(coupling: Array, gaps: Array, temperature: float, density: Density) -> float:
    """Return the rate at zero frequency, T J(w) / w, where that stops rising as w falls.

    A spline through a table of a steep J can undershoot there. The limit is then zero.
    """
    sizes = np.abs(coupling)
    if temperature == 0 or sizes[gaps == 0].max() <= ZERO_COUPLING * sizes.max():
        return 0
    scale = min(temperature, gaps.max() or temperature)
    slopes = (
        max(checks.real(density(w), f"spectral_density({w:g})") / w, 0)
        for w in (scale * PROBES).tolist()
    )
    for far, near in pairwise(slopes):
        if near <= (1 + OHMIC) * far:
            return temperature * near if near > (1 - OHMIC) * far else 0
    raise ValueError(
        "spectral_density falls more slowly than w as w -> 0, so the rate between "
        "degenerate levels and of pure dephasing diverges; pass an Ohmic or steeper one"
    )
