"""The paper's generator (App. C)."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from qutip import Qobj
from scipy.special import expit

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.limits import require
from .._input.spaces import Space
from .._numerics.basis import Basis, eigenbasis
from .._numerics.blocks import Blocks
from .._numerics.coherence import damped_coherence
from .._numerics.entropy import MINOR, population_entropy
from .._numerics.snapshots import Snapshots
from .._numerics.time_scales import with_outflow
from .dynamics import batches
from .thermal import (
    CHEAP_THERMAL,
    ThermalDynamics,
    ThermalGenerator,
    bose_factors,
    coherence_blocks,
    gibbs_state,
    static_block,
)


class DaviesGenerator(ThermalGenerator):
    r"""The generator of App. C, whose bath joins every pair of energy levels equally.

    Across a gap :math:`\omega`, the rate is :math:`\gamma f` up and :math:`\gamma(1 \mp f)` down,
    with :math:`f = 1/(e^{\omega/T} \pm 1)`: upper signs for Fermi, lower signs for Bose. The
    populations then follow a classical rate equation, and each coherence decays by itself.

    Between degenerate levels Bose rates diverge, and Fermi rates depend on the basis chosen in
    the eigenspace. So such levels are refused, except with Fermi rates and a diagonal H, whose
    basis is then the choice. :class:`BathGenerator` has neither problem.

    Args:
        hamiltonian: The Hermitian operator H.
        temperature: Of the bath, in units of energy. It is positive, and with Fermi rates it may
            be infinite.
        statistics: ``"fermi"`` or ``"bose"``.
        gamma: The rate :math:`\gamma`. App. C writes it as :math:`\gamma^2`.
        dephasing: Added to the decay rate of every coherence.

    Example:
        >>> H = ml.models.ising_chain(sites=5, h=0.5)
        >>> gen = ml.DaviesGenerator(H, temperature=0.1, statistics="fermi")
        >>> print(f"{gen.spectrum(count=2).eigenvalues[1]:.3f}")
        -0.500+0.047j
    """

    _dynamics: "DaviesDynamics"

    def __init__(
        self,
        hamiltonian: OperatorLike,
        temperature: float,
        statistics: Literal["fermi", "bose"],
        gamma: float = 1.0,
        dephasing: float = 0.0,
    ) -> None:
        bose = checks.choice(statistics, "statistics", ("fermi", "bose")) == "bose"
        temperature = checks.bath_temperature(temperature, bose=bose)
        gamma = checks.non_negative(gamma, "gamma")
        if gamma == 0:
            raise ValueError("gamma is 0, which leaves more than one steady state; raise it")
        dephasing = checks.non_negative(dephasing, "dephasing")
        matrix, space, error = checks.hamiltonian(hamiltonian)
        energy = eigenbasis(matrix, error)
        _require_distinct_levels(energy, bose)
        rates = gamma * _rate_matrix(energy.values, temperature, bose)
        self._dynamics = DaviesDynamics(space, energy, temperature, rates, dephasing, error)

    @property
    def population_block(self) -> Array:
        r"""The rate matrix W in :math:`\dot p = W p`, for levels of ascending energy."""
        return self._dynamics.static.matrix.copy()

    @property
    def coherence_block(self) -> Array:
        r"""The matrix G in :math:`\dot\rho_{nm} = G_{nm}\rho_{nm}`, with zeros on its diagonal.

        The coherence block is diagonal, and these are its eigenvalues.
        """
        energies = self._dynamics.energy.values
        block = 1j * (energies - energies[:, None]) - self._dynamics.coherence_rates()
        np.fill_diagonal(block, 0)
        return block

    def jump_operators(self) -> list[Qobj]:
        """Return the jump operators, ready to be QuTiP's ``c_ops``."""
        space = self._dynamics.space
        require("a dense superoperator", space.size, "hamiltonian")
        rates = self.population_block
        v = self._dynamics.energy.matrix
        np.fill_diagonal(rates, self._dynamics.dephasing)
        return [
            space.qobj(np.sqrt(rates[n, m]) * np.outer(v[:, n], v[:, m].conj()))
            for n, m in np.argwhere(rates)
        ]


def _require_distinct_levels(energy: Basis, bose: bool) -> None:
    spacings = np.diff(energy.values)
    if bose and not spacings.all():
        n = spacings.argmin()
        raise ValueError(
            f"hamiltonian has degenerate levels ({n} and {n + 1}), between which Bose rates "
            "diverge; lift the degeneracy, or use BathGenerator"
        )
    if energy.arbitrary:
        raise ValueError(
            "hamiltonian has degenerate levels and is not diagonal, so Fermi rates would depend on "
            "an arbitrary basis among them; lift the degeneracy, give H as a diagonal matrix in "
            "the basis that you mean, or use BathGenerator"
        )


def _rate_matrix(energies: Array, temperature: float, bose: bool) -> Array:
    """Return W for gamma = 1."""
    gaps = energies - energies[:, None]  # the energy lost in a jump from column to row
    np.fill_diagonal(gaps, 1)  # any number but zero: the outflow replaces these entries
    rates = bose_factors(gaps, temperature) if bose else expit(gaps / temperature)
    return with_outflow(rates)


class DaviesDynamics(ThermalDynamics):
    """The fast path: coherence (n, m) decays at damping_n + damping_m, so it needs no block."""

    def __init__(
        self,
        space: Space,
        energy: Basis,
        temperature: float,
        rates: Array,
        dephasing: float,
        input_error: float,
    ) -> None:
        steady = gibbs_state(energy, temperature)
        self.static = static_block(rates, np.zeros(0, dtype=int), steady)
        self.dephasing = dephasing
        self.damping = (dephasing - rates.diagonal()) / 2
        super().__init__(space, energy, steady, [self.static], input_error, temperature)

    def warn_if_tail_is_lost(self, start: Snapshots, time: float) -> None:
        """It never is, since every level falls straight to the ground state."""

    def coherence_rates(self) -> Array:
        return self.damping[:, None] + self.damping

    def _chosen(self, starts: Sequence[Snapshots]) -> tuple[int, ...]:
        """Return the flat indices of the entries that ``starts`` have, if those are few."""
        present = np.zeros(self.space.size**2, dtype=bool)
        for start in starts:
            present |= np.abs(self.columns(start)[:, 0]) > self._basis_error(start.populations)
        present[0] = True  # it stands for the populations
        few = starts and np.count_nonzero(present) < CHEAP_THERMAL < len(present)
        return tuple(np.flatnonzero(present).tolist()) if few else ()

    def blocks(self, chosen: Sequence[int] = ()) -> Sequence[Blocks]:
        n, m = np.divmod(chosen or np.arange(self.space.size**2), self.space.size)
        n, m = n[n < m], m[n < m]
        entries = n * self.space.size + m
        rates = self.damping[n] + self.damping[m]
        frequency = self.energy.values[m] - self.energy.values[n]
        singles = coherence_blocks(entries[:, None], -rates[:, None, None], frequency, self.steady)
        return [self.static, singles] if len(n) else [self.static]

    def _populations(self, start: Snapshots, times: Array) -> Snapshots:
        moved = self.static.propagate(start.deviation[0], times)
        return self.snapshots(start, times, moved.T, None)

    def flow(self, start: Snapshots, times: Array, rotate: bool = False) -> Iterator[Snapshots]:
        exponent = -self.damping - 1j * self.rotation if rotate else -self.damping
        size = self.space.size ** (1 if start.coherences is None else 2)
        for batch in batches(times, size):
            states = self._populations(start, batch)
            if start.coherences is not None:
                factor = np.exp(np.outer(batch, exponent))
                coherences = factor[:, :, None] * start.coherences * factor[:, None].conj()
                states = states._replace(coherences=coherences)
            yield states

    def entropies(self, start: Snapshots, times: Array, minor: float = MINOR) -> Array:
        rows = []
        for batch in batches(times, self.space.size):
            states = self._populations(start, batch)
            classical = population_entropy(states, self.steady.logs)
            quantum = np.zeros(len(batch))
            if start.coherences is not None:
                x = start.coherences[0]
                decay = np.exp(-np.outer(batch, self.damping))
                quantum = damped_coherence(states.populations, x, decay, minor * classical)
            rows.append([classical, quantum])
        return np.hstack(rows)

    def velocity(self, states: Snapshots) -> tuple[Array, Array | None]:
        x_dot = None if states.coherences is None else -self.coherence_rates() * states.coherences
        return states.deviation @ self.static.matrix.T, x_dot
