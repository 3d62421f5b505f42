"""The paper's Hamiltonians, and operators that go with them."""

import numpy as np
import scipy.sparse as sp
from qutip import Qobj

from ._input import checks
from ._input.checks import OperatorLike
from ._input.limits import require

__all__ = ["dot_annihilators", "ising_chain", "on_each_site", "quantum_dot", "qubit"]


def qubit(omega: float) -> Qobj:
    r"""Return :math:`H = \omega\sigma_z/2`. As in QuTiP, ``basis(2, 0)`` is the upper level.

    Example:
        >>> print(ml.models.qubit(5).eigenenergies())
        [-2.5  2.5]
    """
    return Qobj(np.diag([0.5, -0.5]) * checks.real(omega, "omega"))


def on_each_site(op: OperatorLike, sites: int) -> list[Qobj]:
    """Return ``op`` acting on each site of a chain in turn.

    Example:
        >>> [op.dims[0] for op in ml.models.on_each_site(qutip.sigmaz(), sites=2)]
        [[2, 2], [2, 2]]
    """
    local = checks.operator(op, "op")
    d = len(local)
    sites = checks.integer(sites, "sites", 1, 1000)
    require("a sparse model", d**sites, "sites")
    rows, columns = local.nonzero()
    values = np.repeat(local[rows, columns], d ** (sites - 1))
    index = np.arange(d**sites)
    operators = []
    for j in range(sites):
        # Row n lists the basis states in which site j is in its level n.
        states = index.reshape(d**j, d, -1).swapaxes(0, 1).reshape(d, -1)
        where = states[rows].ravel(), states[columns].ravel()
        matrix = sp.csr_matrix((values, where), shape=(d**sites,) * 2)
        operators.append(Qobj(matrix, dims=[[d] * sites] * 2))
    return operators


def ising_chain(sites: int, h: float, J: float = 1.0) -> Qobj:
    r"""Return :math:`H = -J\sum_j \sigma^z_j\sigma^z_{j+1} + h\sum_j \sigma^x_j`, with open ends.

    Example:
        >>> print(ml.models.ising_chain(sites=2, h=0).eigenenergies())
        [-1. -1.  1.  1.]
    """
    h = checks.real(h, "h")
    J = checks.real(J, "J")
    # The sums run in SciPy, because QuTiP drops sparse entries below an absolute 1e-14.
    field = sum(x.to("csr").data_as("csr_matrix") for x in on_each_site([[0, 1], [1, 0]], sites))
    spins = [z.diag().real for z in on_each_site([[1, 0], [0, -1]], sites)]
    bonds = sum((a * b for a, b in zip(spins, spins[1:], strict=False)), np.zeros(2**sites))
    return Qobj(h * field - J * sp.diags(bonds, format="csr"), dims=[[2] * sites] * 2)


def quantum_dot(energy: float, charging: float) -> Qobj:
    r"""Return :math:`H = \epsilon(n_\uparrow + n_\downarrow) + E_C n_\uparrow n_\downarrow`.

    The basis is :math:`|n_\uparrow n_\downarrow\rangle`: 00, 01, 10, 11.

    Example:
        >>> print(ml.models.quantum_dot(energy=2, charging=10).diag())
        [ 0.  2.  2. 14.]
    """
    energy = checks.real(energy, "energy")
    charging = checks.real(charging, "charging")
    return Qobj(np.diag([0, energy, energy, 2 * energy + charging]), dims=[[2, 2]] * 2)


def dot_annihilators() -> tuple[Qobj, Qobj]:
    r"""Return the dot's :math:`d_\uparrow` and :math:`d_\downarrow`, in Jordan-Wigner form.

    Example:
        >>> up, down = ml.models.dot_annihilators()
        >>> up * down == -down * up
        True
    """
    up, down = on_each_site([[0, 1], [0, 0]], 2)
    return up, on_each_site([[1, 0], [0, -1]], 2)[0] * down
