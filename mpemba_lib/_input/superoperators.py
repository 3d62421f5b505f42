"""Superoperators as QuTiP gives them, and the test that one is a Lindblad generator."""

import math
from typing import Any

import numpy as np
import scipy.sparse as sp
from qutip import Qobj
from scipy.sparse.csgraph import connected_components

from . import checks
from .checks import EPS, Array
from .limits import LIMITS, require
from .spaces import Space

LARGEST = LIMITS["a dense superoperator"].most  # the levels of one that could be a plain matrix
SUM_ROUNDINGS = 10  # in each term of a sum over the levels
LEAK = (
    "A sum of QuTiP's dissipators of two operators a and b can leak, since each has a^dagger b "
    "where the trace needs b^dagger a. Diagonalise the matrix of their rates, and pass one jump "
    "operator for each eigenvector. A loss term in H leaks too: pass its jump operator instead"
)
NEGATIVE = "Pass H and its jump operators, or use BathGenerator for a heat bath"


def is_superoperator(value: Any) -> bool:
    return isinstance(value, Qobj) and value.issuper


def refuse_bare_superoperator(value: Any, name: str) -> None:
    """Refuse a plain matrix that conserves the trace as a Liouvillian does, and is not Hermitian.

    It cannot be taken as one, since nothing says whether it stacks rows or columns. Refuse a
    tensor that comes with a basis too.
    """
    kinds = [part.type for part in value if isinstance(part, Qobj)] if type(value) is tuple else []
    if kinds == ["super", "oper"]:
        raise ValueError(
            f"{name} is a tuple that holds a superoperator, as qutip.bloch_redfield_tensor returns "
            "one with its basis; call that with fock_basis=True, and pass the tensor alone"
        )
    size = math.isqrt(checks.levels(value))
    if is_superoperator(value) or size**2 != checks.levels(value) or not 2 <= size <= LARGEST:
        return
    matrix = checks.operator(value, name)
    noise = checks.SINGLE_ERROR * size * np.abs(matrix).max()
    trace_change = np.abs(np.eye(size).ravel() @ matrix).max()
    if trace_change <= noise < np.abs(matrix - matrix.conj().T).max():
        raise ValueError(
            f"{name} looks like a Liouvillian on {size} levels, given as a plain matrix; if it "
            "acts on stacked columns, make it a superoperator with "
            f"qutip.Qobj(L, dims=[[[{size}], [{size}]]] * 2)"
        )


def superoperator(value: Qobj, name: str, space: Space) -> Any:
    """Return a superoperator on ``space`` as a sparse matrix that acts on stacked rows."""
    if value.superrep != "super" or value.dims[0] != value.dims[1]:
        raise ValueError(
            f"{name} is a map between spaces or in the {value.superrep!r} form, not a generator; "
            "pass the result of qutip.liouvillian or qutip.lindblad_dissipator"
        )
    checks.match(value, checks.levels(value), space, name)
    stored = value.data_as(copy=False)
    matrix = sp.csr_array(stored if sp.issparse(stored) else value.full(), copy=True)
    require("a sparse superoperator", matrix.nnz, name)
    checks.numbers(matrix.data, name)
    flip = np.arange(space.size**2).reshape(space.size, -1).T.ravel()
    return matrix[flip][:, flip]


def reshuffle(matrix: Any) -> Any:
    """Exchange the indices (a b, c d) of a generator for (a c, b d), those of its Choi matrix."""
    matrix = sp.coo_array(matrix)
    size = math.isqrt(matrix.shape[0])
    a, b = np.divmod(matrix.row, size)
    c, d = np.divmod(matrix.col, size)
    return sp.csr_array((matrix.data, (a * size + c, b * size + d)), shape=matrix.shape)


def lindblad_hamiltonian(generator: Any, name: str) -> Array:
    """Refuse a superoperator that is not of Lindblad form, and return its traceless Hamiltonian.

    With traceless jump operators c, the Choi matrix is K + |G><1| + |1><G|, where K is the sum of
    |c><c| and G = -iH - sum c^dagger c / 2. So the form holds if and only if K >= 0.
    """
    size = math.isqrt(generator.shape[0])
    choi = reshuffle(generator)
    one = sp.csr_array(np.eye(size).reshape(-1, 1))
    no_jump = (choi @ one - one * (one.T @ choi @ one).sum() / (2 * size)) / size
    jumps = choi - no_jump @ one.T - one @ no_jump.conj().T
    # Each entry of G is a sum of ``size`` terms.
    noise = SUM_ROUNDINGS * size * EPS * abs(choi).max()
    tolerance = noise + checks.ROUNDING * abs(jumps).max()

    if abs(one.T @ generator).max() > tolerance:
        fault = f"it does not preserve the trace. {LEAK}"
    elif abs(choi - choi.conj().T).max() > tolerance:
        fault = f"it does not keep states Hermitian; {checks.LOSS}"
    elif (rate := _least_eigenvalue(jumps * (abs(jumps) > noise), name)) < -size * tolerance:
        fault = f"it has the negative rate {rate:.3g}, as a Redfield tensor can. {NEGATIVE}"
    else:
        matrix = no_jump.toarray().reshape(size, size)
        matrix = 0.5j * (matrix - matrix.conj().T)
        return checks.numbers(matrix * (np.abs(matrix) > noise), name)
    _refuse_block_diagonal(generator, name)
    raise ValueError(f"{name} is not a Lindblad generator: {fault}")


def _refuse_block_diagonal(generator: Any, name: str) -> None:
    """Recognise one that damps the coherences within some blocks of levels, and none between."""
    size = math.isqrt(generator.shape[0])
    damped = generator.diagonal().real.reshape(size, size) != 0
    sizes = np.bincount(connected_components(sp.csr_array(damped), directed=False)[1])
    if len(sizes) > 1 and sizes.max() > 1 and (damped.diagonal().sum() > sizes.max()):
        raise ValueError(
            f"{name} damps no coherence between its {len(sizes)} blocks of levels, so it is a "
            "generator only on block-diagonal states, as the Liouvillian of QuTiP's PIQS is; build "
            "the spins on their full space with models.on_each_site, or, if every term is "
            "collective, build one block with qutip.jmat"
        )


def _least_eigenvalue(matrix: Any, name: str) -> float:
    """Return that of a sparse Hermitian matrix, from the connected parts of its graph."""
    matrix.eliminate_zeros()
    labels = connected_components(abs(matrix), directed=False)[1]
    least = matrix.diagonal().real.min()
    sizes = np.bincount(labels)
    require("a dense operator or state", sizes.max(), f"the dissipative part of {name}")
    for label in np.flatnonzero(sizes > 1):
        part = np.flatnonzero(labels == label)
        least = min(least, np.linalg.eigvalsh(matrix[part][:, part].toarray())[0])
    return float(least)
