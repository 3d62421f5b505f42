"""The two generators that follow from a system's couplings to its baths."""

from collections.abc import Sequence

import numpy as np

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.limits import TooLarge, require
from .._numerics.balance import WIDEST
from .._numerics.blocks import Blocks, dense
from .._numerics.eigenmodes import eig_error
from .._numerics.modes import RESOLVED
from .couplings import DensityLike, OpenSystem, open_system
from .dynamics import Dynamics
from .grouped import grouped_blocks, grouped_dynamics, grouped_jumps, is_secular
from .secular import secular_dynamics
from .thermal import ThermalGenerator

TOO_FAR_OFF = 0.05  # relative, for a rate: midway between the 2% that pass and the 10% that do not
WAYS_ON = (
    "Use BathGenerator, which takes the same arguments and holds at any spacing; or pass "
    "weak_limit=True, if you mean the Davies generator whatever the strength of the bath"
)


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
            temperature. Above 64 levels, also if too many transitions lie close.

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
        stacks = grouped_jumps(system)
        if system.temperature and is_secular(system, stacks):
            self._dynamics = secular_dynamics(system)
        else:
            self._dynamics = grouped_dynamics(system, stacks)


class SecularGenerator(ThermalGenerator):
    r"""The Davies generator, to which :class:`BathGenerator` tends as the baths weaken.

    A coupling A splits into parts :math:`A(\omega)` that lower the energy by one Bohr frequency
    each, and these are the jump operators. That holds only if any two frequencies are equal, or
    much further apart than the decay rates. So its rates are held against those of
    :class:`BathGenerator`. It refuses if one is more than 10% off, and never if all are right to
    2%. Above 32 levels, it also refuses what is too large to check.

    Degenerate levels and degenerate gaps are handled exactly. Two frequencies count as equal if
    they differ by less than about 1e-12 of the bandwidth of H, or 1e-6 in single precision.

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
            _require_secular(system, self._dynamics)


def _require_secular(system: OpenSystem, secular: Dynamics) -> None:
    """Refuse the secular equation if its decay rates, in order, are not those of the full one."""
    stacks = grouped_jumps(system)
    if is_secular(system, stacks):
        return
    try:
        require("BathGenerator", system.space.size, "hamiltonian")
        blocks, _ = grouped_blocks(system, stacks, "the check of the secular equation")
    except TooLarge:
        raise ValueError(
            "the secular equation may not hold: some transition frequencies lie close, compared "
            f"with the decay rates, and the system is too large to check by how much. {WAYS_ON}"
        ) from None
    ours, _ = _decay_rates(secular.blocks(), secular.steady.logs)
    right, error = _decay_rates(blocks, secular.steady.logs)
    off = np.abs(ours - right) > TOO_FAR_OFF * right + error
    if off.any():
        factors = np.maximum(ours, error) / np.maximum(right, error)
        worst = np.argmax(np.abs(np.log(factors)) * off)
        which = "The gap" if worst == 0 else "One rate"
        about = "about" if min(ours[worst], right[worst]) > error else "more than"
        raise ValueError(
            "the secular equation does not hold: some transition frequencies lie too close, "
            f"compared with the decay rates. {which} would be {about} "
            f"{_how_far_off(factors[worst])}. {WAYS_ON}"
        )


def _decay_rates(blocks: Sequence[Blocks], log_tau: Array) -> tuple[Array, float]:
    """Return all the rates but the steady state's, ascending, and a bound on their error."""
    rates = []
    for group in blocks:
        # Scaled by the roots of its thermal weights, a block has well-conditioned eigenvalues.
        roots = np.exp(np.maximum(group.weights(log_tau), -WIDEST) / 2)
        scaled = dense(group.matrix) * roots[..., None, :] / roots[..., :, None]
        rates += [-np.linalg.eigvals(scaled).real] * (1 + group.paired)
    error = RESOLVED * max(np.max(eig_error(group.matrix)) for group in blocks)
    return np.sort(np.concatenate(rates, axis=None))[1:], error


def _how_far_off(ratio: float) -> str:
    factor = max(ratio, 1 / ratio)
    size = f"{abs(ratio - 1):.0%}" if factor < 2 else f"{float(f'{factor:.3g}'):,g} times"
    return f"{size} too {'large' if ratio > 1 else 'small'}"
