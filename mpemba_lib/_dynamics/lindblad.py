"""Any time-independent Lindblad generator."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._input import checks, superoperators
from .._input.checks import Array, OperatorLike
from .._input.limits import require
from .._input.spaces import Space, space_of
from .._input.superoperators import is_superoperator, refuse_bare_superoperator
from .._numerics.basis import GivenBasis, eigenbasis
from .._numerics.blocks import find_blocks
from .._numerics.steady import steady_state
from .dynamics import Dynamics
from .generator import Generator

FASTEST_ROTATION = 1e11  # radians in a lifetime, at which rounding reaches 1e-5 of the rates


class LindbladGenerator(Generator):
    r"""The generator :math:`-i[H, \rho] + \sum_c (c \rho c^\dagger - \{c^\dagger c, \rho\}/2)`.

    It has no temperature, so the relative entropy to its steady state takes the place of the free
    energy. A number or a parity that is conserved in the given basis splits the generator into
    blocks, and only those that a state excites are worked on.

    Args:
        hamiltonian: The Hermitian operator H, or a superoperator such as ``qutip.liouvillian``
            gives. H is then the traceless Hamiltonian that goes with traceless jump operators.
        c_ops: The jump operators, each multiplied by the root of its rate, as in QuTiP. A
            superoperator among them is added as it is.

    Raises:
        ValueError: If there is more than one steady state, or if the superoperators do not add
            up to a generator of Lindblad form.

    Example:
        >>> gen = ml.LindbladGenerator(qutip.sigmax() / 2, [qutip.sigmam()])
        >>> print(f"{qutip.expect(qutip.sigmaz(), gen.steady_state):.4f}")
        -0.3333
    """

    def __init__(
        self, hamiltonian: OperatorLike, c_ops: Sequence[OperatorLike] | None = None
    ) -> None:
        refuse_bare_superoperator(hamiltonian, "hamiltonian")
        require("LindbladGenerator", checks.levels(hamiltonian), "hamiltonian")
        self._matrix, matrix, space, input_error = _read(hamiltonian, c_ops)
        _require_visible_decay(self._matrix)

        energy = eigenbasis(matrix, input_error)
        blocks, rotation = find_blocks(self._matrix, matrix)
        blocks[0].fixed, steady = steady_state(blocks, energy)
        if not steady.from_solver and steady.doubt is None:
            log_tau = steady.frame.out(np.diag(steady.logs)).diagonal()
            for group in blocks:
                group.balance(log_tau)
        basis = GivenBasis(space.size)
        self._dynamics = Dynamics(
            space, energy, basis, steady.frame, steady, blocks, rotation, input_error
        )

    def _superoperator(self) -> Any:
        return self._matrix


def _read(hamiltonian: Any, c_ops: Any) -> tuple[Any, Array, Space, float]:
    """Return the generator on row-stacked states, H, its space, and the input's error."""
    whole = is_superoperator(hamiltonian)
    terms = checks.several([] if c_ops is None else c_ops, "c_ops")
    if whole:
        space = space_of(hamiltonian, checks.levels(hamiltonian))
        matrix = np.zeros((space.size,) * 2)
        terms = [(hamiltonian, "hamiltonian"), *terms]
        sources = []
    else:
        matrix, space, _ = checks.hamiltonian(hamiltonian)
        sources = [hamiltonian]
    if not terms:
        raise ValueError(
            "c_ops is empty, which leaves more than one steady state; pass at least one jump "
            "operator, or the whole Liouvillian as a QuTiP superoperator"
        )

    jumps = []
    given = {}
    for value, name in terms:
        if is_superoperator(value):
            given[name] = superoperators.superoperator(value, name, space)
            sources.append(given[name].data)
        else:
            if checks.levels(value) == space.size**2:
                refuse_bare_superoperator(value, name)
            flat = checks.operator(value, name, space).ravel()
            filled = np.flatnonzero(flat != 0)  # ten times as fast as SciPy's own conversion
            jumps.append(sp.csr_array((flat[filled], filled, [0, len(filled)]), (1, len(flat))))
            sources.append(value)
        space = space.shared_with(value)
    generator = sum(given.values(), lindblad_matrix(matrix, jumps))
    if given:
        own = superoperators.lindblad_hamiltonian(generator, " with ".join(given))
        matrix = own if whole else matrix
    return generator, matrix, space, max(map(checks.input_error, sources))


def _require_visible_decay(generator: Any) -> None:
    speed = abs(generator).max()
    damping = np.abs(generator.diagonal().real).mean()
    if speed > FASTEST_ROTATION * damping > 0:
        raise ValueError(
            f"hamiltonian has frequencies {speed / damping:.1g} times the rates of c_ops, so "
            "rounding would hide the decay; go to a rotating frame, or use a thermal generator"
        )


def lindblad_matrix(hamiltonian: Array, jumps: list[Any]) -> Any:
    """Return the generator on row-stacked states, given the jump operators as sparse rows.

    QuTiP's own builder drops entries below an absolute 1e-14, which erases a model in SI units.
    """
    size = len(hamiltonian)
    stack = sp.vstack([sp.csr_array((0, size**2)), *jumps], format="csr")
    entries = int((np.diff(stack.indptr).astype(float) ** 2).sum())
    if entries > 10 * size**4:
        stack = stack.toarray()
    column = stack.reshape(-1, size)  # the jump operators, one below another
    centred = hamiltonian - hamiltonian.diagonal().mean() * np.eye(size)
    no_jump = sp.csr_array(-1j * centred - column.conj().T @ column / 2)
    require("a sparse superoperator", min(entries + 2 * size * no_jump.nnz, size**4), "c_ops")
    gain = superoperators.reshuffle(stack.T @ stack.conj())
    one = sp.eye_array(size)
    return sp.csr_array(gain + sp.kron(no_jump, one, "csr") + sp.kron(one, no_jump.conj(), "csr"))
