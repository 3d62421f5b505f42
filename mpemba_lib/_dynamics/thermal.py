"""What the generators of a heat bath share: detailed balance with a Gibbs state."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._input.checks import Array
from .._input.limits import require
from .._input.spaces import Space
from .._numerics.basis import Basis, GivenBasis, hermitian_coordinates, log_gibbs
from .._numerics.blocks import Blocks, selection, superoperator
from .._numerics.propagation import FixedPoint
from .._numerics.snapshots import Snapshots
from .._numerics.steady import SteadyState
from .dynamics import Dynamics
from .generator import Generator

CHEAP_THERMAL = 2**16  # modes that cost little more than the first few, as most are single entries


def bose_factors(gaps: Array, temperature: float) -> Array:
    """Return 1 + n for a jump down by a positive gap, and n for a jump up (a negative gap)."""
    x = gaps / temperature if temperature else np.copysign(np.inf, gaps)
    return np.exp(np.minimum(x, 0)) / -np.expm1(-np.abs(x))


def gibbs_state(energy: Basis, temperature: float) -> SteadyState:
    logs = log_gibbs(energy.values, temperature)
    return SteadyState(frame=energy, weights=np.exp(logs), logs=logs)


def static_coordinates(size: int, degenerate: Array) -> Any:
    """Return real coordinates for the populations and the coherences between equal levels."""
    return hermitian_coordinates(size, np.arange(size) * (size + 1), degenerate)


def static_block(matrix: Array, degenerate: Array, steady: SteadyState) -> Blocks:
    """Return the block that ``matrix`` is in ``static_coordinates``."""
    size = len(steady.weights)
    fixed = FixedPoint(np.r_[steady.weights, np.zeros(2 * len(degenerate))], size)
    block = Blocks(static_coordinates(size, degenerate), matrix, fixed=fixed)
    return block.balance(steady.logs, known=True)


def coherence_blocks(
    entries: Array, dissipator: Array, frequency: Array, steady: SteadyState
) -> Blocks:
    """Return stacked blocks, each on a row of ``entries`` that share a Bohr frequency."""
    coordinates = selection(entries, len(steady.weights))
    return Blocks(coordinates, dissipator, frequency).balance(steady.logs, known=True)


class ThermalDynamics(Dynamics):
    """Blocks in detailed balance, each with one Bohr frequency, so that H itself is the frame."""

    thermal = True

    def __init__(
        self,
        space: Space,
        energy: Basis,
        steady: SteadyState,
        blocks: Sequence[Blocks],
        input_error: float,
        temperature: float,
    ) -> None:
        frame = GivenBasis(space.size)
        rotation = energy.values - energy.values[0]
        super().__init__(
            space, energy, energy, frame, steady, blocks, rotation, input_error, temperature
        )

    @property
    def resolution(self) -> float:
        return self.energy.resolution

    def cheap_modes(self, starts: Sequence[Snapshots] = ()) -> int:
        return CHEAP_THERMAL

    def _chosen(self, starts: Sequence[Snapshots]) -> tuple[int, ...]:
        """The modes are cheap, so one table of them all serves every state."""
        return ()


class ThermalGenerator(Generator):
    """A generator whose blocks act in the energy basis."""

    def _superoperator(self) -> Any:
        basis = self._dynamics.energy
        size = self._dynamics.space.size
        v = basis.matrix
        blocks = self._dynamics.blocks
        if basis.exact:
            require("a sparse superoperator", 2 * size**2, "hamiltonian")
            change = sp.kron(sp.csr_array(v), sp.csr_array(v), format="csr")
            return sp.csr_array(change @ superoperator(blocks(), size) @ change.T)
        require("a dense superoperator", size, "hamiltonian")
        tensor = superoperator(blocks(), size).toarray().reshape((size,) * 4)
        for factor in (v, v.conj(), v.conj(), v):  # each pass turns one index and moves it last
            tensor = np.tensordot(tensor, factor, axes=(0, 1))
        return tensor.reshape(size**2, size**2)
