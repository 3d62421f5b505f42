"""The paper's initial states."""

from typing import Literal

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike
from qutip import Qobj

from ._input import checks
from ._input.checks import OperatorLike, Seed
from ._numerics.basis import eigenbasis, log_gibbs

__all__ = ["bloch_state", "random_mixed_state", "thermal_state"]

_BATCH = 1000  # kets drawn at once
_MOST_AMPLITUDES = 2**30  # in all the kets of a random state, which take minutes to draw


def bloch_state(vector: ArrayLike) -> Qobj:
    r"""Return the qubit state :math:`(1 + \mathbf{r}\cdot\boldsymbol{\sigma})/2`.

    Example:
        >>> print(ml.states.bloch_state([0, 0, 0.5]).diag())
        [0.75 0.25]
    """
    r = checks.numbers(vector, "vector").ravel()
    if len(r) != 3 or np.iscomplexobj(r):
        raise ValueError(f"vector is {r}; pass three real components")
    length = max(1, float(np.linalg.norm(r)))
    checks.require_unit(length, "vector has norm", "give it a length of at most 1")
    x, y, z = r / length
    return Qobj(np.array([[1 + z, x - 1j * y], [x + 1j * y, 1 - z]]) / 2)


def thermal_state(hamiltonian: OperatorLike, temperature: float) -> Qobj:
    """Return the Gibbs state :math:`e^{-H/T}/Z`, for any temperature from 0 to infinity.

    Example:
        >>> print(ml.states.thermal_state(ml.models.qubit(1), temperature=0).diag())
        [0. 1.]
    """
    temperature = checks.non_negative(temperature, "temperature", infinite=True)
    matrix, space, error = checks.hamiltonian(hamiltonian)
    basis = eigenbasis(matrix, error)
    if temperature == 0:
        ground = basis.values == basis.values[0]
        weights = ground / ground.sum()
    else:
        weights = np.exp(log_gibbs(basis.values, temperature))
    return space.qobj(basis.out(sp.diags_array(weights)))


def random_mixed_state(
    hamiltonian: OperatorLike,
    count: int = 1000,
    *,
    ensemble: Literal["haar", "uniform"] = "haar",
    seed: Seed = 0,
) -> Qobj:
    """Return the average of ``count`` random pure states, as in Figs. 3 and 5.

    Args:
        hamiltonian: The pure states are drawn in its eigenbasis.
        count: How many to average. With 1 the state is pure.
        ensemble: ``"haar"`` is invariant under unitaries. ``"uniform"`` draws the real and the
            imaginary part of each amplitude from [0, 1), which favours one direction.
        seed: For ``numpy.random.default_rng``.

    Example:
        >>> rho = ml.states.random_mixed_state(ml.models.qubit(1), count=1, seed=3)
        >>> print(f"{rho.purity():.6f}")
        1.000000
    """
    haar = checks.choice(ensemble, "ensemble", ("haar", "uniform")) == "haar"
    matrix, space, error = checks.hamiltonian(hamiltonian)
    count = checks.integer(count, "count", 1, _MOST_AMPLITUDES // space.size)
    rng = checks.random_generator(seed)
    basis = eigenbasis(matrix, error)
    draw = rng.standard_normal if haar else rng.random
    total = np.zeros((space.size, space.size), dtype=complex)
    for done in range(0, count, _BATCH):
        kets = draw((min(_BATCH, count - done), space.size, 2)) @ [1, 1j]
        kets /= np.linalg.norm(kets, axis=1, keepdims=True)
        total += kets.T @ kets.conj()
    return space.qobj(basis.out(total / count))
