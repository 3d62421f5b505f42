"""The two generators that follow from a system's couplings to its baths."""

from collections.abc import Sequence

import numpy as np

from .._input import checks
from .._input.checks import OperatorLike
from .._input.limits import require
from .couplings import DensityLike, open_system
from .grouped import grouped_blocks, grouped_dynamics, grouped_jumps, is_secular, require_precise
from .secular import secular_dynamics
from .secular_check import require_secular, secular_stand_in
from .thermal import ThermalGenerator


class BathGenerator(ThermalGenerator):
    r"""A system coupled to heat baths at their real strength, for any spacing of its transitions.

    Each coupling A has a bath of its own. Across a gap :math:`\omega`, the rate is
    :math:`J(\omega)(1 + n)\,|A_{mn}|^2` down and :math:`J(\omega)\,n\,|A_{mn}|^2` up, where n is
    the Bose occupation. At :math:`\omega = 0` it is their common limit. Transitions whose
    frequencies lie close share one jump operator, and so interfere.

    The generator is of Lindblad form, and for a weak bath its rates are within 2% of those of the
    full Redfield equation. A bath is weak if the rates lie far below the frequencies over which
    they change. With one positive temperature, the steady state is the Gibbs state and the free
    energy never rises. There is no Lamb shift: add yours to H.

    Args:
        hamiltonian: The Hermitian operator H.
        couplings: The Hermitian operators through which the baths act.
        temperature: In units of energy. It may be zero, or a list with one for each coupling.
            At zero, or if they differ, there is no free energy.
        spectral_density: A function that gives :math:`J(\omega) \ge 0` for one positive
            frequency, or a QuTiP environment, or a list with one of these for each coupling.
            An environment, or its ``spectral_density`` method, keeps QuTiP's rates,
            :math:`2J(1 + n)` and :math:`2Jn`. Where the spline through a table dips below zero,
            the rate is zero.

    Raises:
        ValueError: If there is more than one steady state, or if an environment has another
            temperature, or if single precision blurs frequencies that the baths can tell apart.
            Above 64 levels, also if too many transitions lie close.

    Warns:
        UserWarning: If an environment's own rates are negative or break detailed balance, as
            those of an approximation by a few exponents do.

    Example:
        Two nearly equal qubits in one bath have a singlet that hardly decays.

        >>> X = ml.models.on_each_site(qutip.sigmax(), sites=2)
        >>> Z = ml.models.on_each_site(qutip.sigmaz(), sites=2)
        >>> H = 0.5 * Z[0] + 0.5005 * Z[1]
        >>> gen = ml.BathGenerator(H, [X[0] + X[1]], 1, lambda w: 0.01 * w)
        >>> print(f"{gen.spectrum(2).eigenvalues[1].real:.1e}")
        -2.9e-05
    """

    def __init__(
        self,
        hamiltonian: OperatorLike,
        couplings: Sequence[OperatorLike],
        temperature: float | Sequence[float],
        spectral_density: DensityLike | Sequence[DensityLike],
    ) -> None:
        require("BathGenerator", checks.levels(hamiltonian), "hamiltonian")
        system = open_system(hamiltonian, couplings, temperature, spectral_density)
        require_precise(system)
        stacks = grouped_jumps(system)
        if system.temperature and is_secular(system, stacks):
            self._dynamics = secular_dynamics(system)
            return
        blocks, rotation = grouped_blocks(system, stacks, "a block of coupled transitions")
        self._dynamics = secular_stand_in(system, blocks) or grouped_dynamics(
            system, blocks, rotation
        )


class SecularGenerator(ThermalGenerator):
    r"""The Davies generator, to which :class:`BathGenerator` tends as the baths weaken.

    A coupling A splits into parts :math:`A(\omega)` that lower the energy by one Bohr frequency
    each, and these are the jump operators. That holds only if any two frequencies are equal, or
    much further apart than the decay rates. So its rates are held against those of
    :class:`BathGenerator`. It refuses if one is more than 10% off, and never if all are right to
    2%. Above 32 levels, it also refuses what is too large to check.

    Degenerate levels and degenerate gaps are handled exactly. Two frequencies count as equal if
    they differ by less than about 1e-12 of the bandwidth of H, or 1e-6 in single precision. The
    check sees even such a difference, if the baths can.

    Args:
        hamiltonian: The Hermitian operator H.
        couplings: The Hermitian operators through which the baths act.
        temperature: Of all the baths, positive and finite.
        spectral_density: As for :class:`BathGenerator`.
        weak_limit: Skip the check. You then mean the limit of a vanishing coupling, in which the
            size of J only sets the unit of time.

    Raises:
        ValueError: If the check fails, if a symmetry leaves more than one steady state, or if an
            environment has another temperature.

    Example:
        >>> H = ml.models.ising_chain(sites=3, h=0.5)
        >>> baths = ml.models.on_each_site(qutip.sigmaz(), sites=3)
        >>> gen = ml.SecularGenerator(H, baths, temperature=1, spectral_density=lambda w: 0.01 * w)
        >>> (gen.steady_state - ml.states.thermal_state(H, 1)).norm() < 1e-12
        True
    """

    def __init__(
        self,
        hamiltonian: OperatorLike,
        couplings: Sequence[OperatorLike],
        temperature: float,
        spectral_density: DensityLike | Sequence[DensityLike],
        *,
        weak_limit: bool = False,
    ) -> None:
        temperature = checks.bath_temperature(temperature, bose=True)
        if not isinstance(weak_limit, bool | np.bool_):
            raise TypeError(f"weak_limit is {weak_limit!r}; pass True or False")
        require("SecularGenerator", checks.levels(hamiltonian), "hamiltonian")
        system = open_system(hamiltonian, couplings, temperature, spectral_density)
        self._dynamics = secular_dynamics(system)
        if not weak_limit:
            require_precise(system)
            require_secular(system, self._dynamics)
