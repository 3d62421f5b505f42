"""What unitaries can do to a state, in closed form."""

import numpy as np
from qutip import Qobj

from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, OperatorLike, StateLike
from .._numerics.basis import eigenbasis
from .search import left_modes


def align(rho: Array, columns: Array) -> Array:
    """Return the unitary that puts the n-th smallest eigenvalue of rho on the n-th column."""
    return columns @ eigenbasis(rho).matrix.conj().T


def level_swaps(levels: Array, pairs: Array) -> Array:
    """Return the swap of each pair of columns: the reflection along their difference."""
    across = (levels[:, pairs[:, 0]] - levels[:, pairs[:, 1]]).T  # (pairs, N)
    return np.eye(len(levels)) - across[:, :, None] * across[:, None].conj()


def inverting_unitary(rho: StateLike, hamiltonian: OperatorLike) -> Qobj:
    """Return the unitary that gives ``rho`` its highest free energy (App. A).

    It maps the eigenvector of the :math:`n`-th smallest eigenvalue of ``rho`` to the
    :math:`n`-th lowest energy level, which leaves no coherence in the energy basis.

    Example:
        >>> rho = ml.states.bloch_state([0.6, 0, 0])
        >>> U = ml.inverting_unitary(rho, ml.models.qubit(5))
        >>> print((U * rho * U.dag()).diag().real)
        [0.8 0.2]
    """
    matrix, space, error = checks.hamiltonian(hamiltonian)
    unitary = align(checks.state(rho, "rho", space), eigenbasis(matrix, error).matrix)
    return space.shared_with(rho).qobj(unitary)


def extremes(rho: Array, observable: Array) -> tuple[float, float]:
    """Return the least and the greatest expectation value over all unitaries."""
    weights, values = np.linalg.eigvalsh(rho), np.linalg.eigvalsh(observable)
    return float(weights[::-1] @ values), float(weights @ values)


def zeroing_unitary(rho: Array, observable: Array) -> Array:
    """Return the unitary that brings an expectation value as near to zero as any can.

    Turning each pair of eigenvectors (n, N - 1 - n) of the observable by one angle takes the
    value from its greatest to its least as high cos^2 + low sin^2.
    """
    low, high = extremes(rho, observable)
    share = np.clip(high / (high - low), 0, 1) if high > low else 0.0
    size = len(rho)
    turn = np.eye(size)
    first = np.arange(size // 2)
    last = size - 1 - first
    turn[first, first] = turn[last, last] = np.sqrt(1 - share)
    turn[first, last], turn[last, first] = np.sqrt(share), -np.sqrt(share)
    return align(rho, eigenbasis(observable).matrix @ turn)


def overlap_range(generator: Generator, rho: StateLike, mode: int = 1) -> tuple[float, float]:
    r"""Return the exact range of :math:`\mathrm{Tr}(l_k U\rho U^\dagger)` over all unitaries U.

    By the trace inequality, its ends pair the sorted eigenvalues of :math:`l_k` and of
    :math:`\rho` in opposite and in equal order. Every value between them is reached, so the mode
    can be cancelled if and only if the range contains zero.

    Args:
        generator: Any generator.
        rho: The state.
        mode: The index k of a mode with a real eigenvalue.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=1, statistics="bose")
        >>> low, high = ml.overlap_range(gen, ml.states.bloch_state([0.5, 0, 0]), mode=3)
        >>> low <= 0 <= high
        False
    """
    dynamics = dynamics_of(generator)
    state = dynamics.state(rho)
    mode = checks.integer(mode, "mode", 1, state.size - 1)
    if (eigenvalue := dynamics.modes(mode + 1).eigenvalues[mode]).imag:
        raise ValueError(
            f"mode {mode} has the complex eigenvalue {eigenvalue:.6g}, so its "
            "amplitude is not real and has no range; choose a real mode, or use cancel_modes"
        )
    return extremes(state, left_modes(dynamics, [mode])[0])
