"""The blocks of a bath at its real strength, in which nearby transitions share a jump operator.

The bath cannot tell apart two transitions whose frequencies differ by less than their decay rates.
So each coupling gets one jump operator L for each group of nearby Bohr frequencies, with the
entries sqrt(rate) A_mn. A correction to H then keeps the Gibbs state steady: Ding, Li and Lin,
Commun. Math. Phys. 406 (2025), arXiv:2404.05998. As the bath weakens, each group shrinks to one
frequency, the correction vanishes, and the secular equation is left.
"""

from typing import Any

import numpy as np
import scipy.sparse as sp

from .._input.checks import DOUBLE_ERROR, EPS, Array
from .._input.limits import require
from .._numerics.basis import Basis, GivenBasis, cluster
from .._numerics.blocks import Blocks, find_blocks
from .._numerics.propagation import FixedPoint
from .._numerics.steady import steady_state
from .couplings import Bath, OpenSystem
from .dynamics import Dynamics
from .lindblad import lindblad_matrix
from .secular import hidden_gap, require_known_gap
from .thermal import gibbs_state

APART = 100  # times the largest escape rate: a term that rotates faster moves a rate by 1e-4 of it
UNSEEN = 1e-4  # of an escape rate: a smaller detuning adds under 1e-8 of it to any rate
BLURRED = 0.01  # of an escape rate: a smaller error in a frequency adds under 1e-4 of it
BROAD = 1 / 4  # of T: from this escape rate on, the correction to H can move a rate by 0.5%


def grouped_jumps(system: OpenSystem) -> list[Any]:
    """Return the jump operators of each bath, as the rows of a sparse (groups, N^2) array."""
    size = system.space.size
    jumps = [bath.jumps * system.nonzero(bath) for bath in system.baths]
    escape = system.escape_rates[-1]
    stacks = []
    for jump in jumps:
        # An uphill rate may be zero. Its frequency still counts, so that the groups come in pairs.
        entries = np.flatnonzero((jump != 0) | (jump.T != 0))
        groups = cluster(system.gaps.flat[entries], APART * escape)
        shape = groups.max(initial=0) + 1, size**2
        stacks.append(sp.csr_array((jump.flat[entries], (groups, entries)), shape=shape))
    return stacks


def is_secular(system: OpenSystem, stacks: list[Any]) -> bool:
    """Whether each group holds a single frequency, as far as the baths can tell."""
    if system.erased > UNSEEN * system.escape_rates[1]:  # no coherence has a much lower rate
        return False
    return all(
        len(np.unique(system.gaps.flat[stack.indices])) <= stack.shape[0] for stack in stacks
    )


def require_precise(system: OpenSystem) -> None:
    """Refuse frequencies that only single precision may have parted, if the baths can tell."""
    rate = system.escape_rates[1]
    if system.input_error > DOUBLE_ERROR and system.erased > BLURRED * rate:
        raise ValueError(
            f"hamiltonian has frequencies {system.erased:.2g} apart, which in single precision may "
            f"be equal or not. That matters beside decay rates of {rate:.2g}; pass double precision"
        )


def grouped_blocks(system: OpenSystem, stacks: list[Any], limit: str) -> tuple[list[Blocks], Array]:
    """Return the blocks in the energy basis, and the energies of their rotating frame.

    Their entries are held against ``limit``, first by an estimate that costs nothing.
    """
    size = system.space.size
    pairs = sum(int((np.diff(stack.indptr).astype(float) ** 2).sum()) for stack in stacks)
    require(limit, min(pairs, size**4), "hamiltonian")
    levels = np.diag(system.energy.values)
    corrections = [_correction(system, *both) for both in zip(system.baths, stacks, strict=True)]
    generator = lindblad_matrix(levels + system.splitting + sum(corrections), stacks)
    blocks, rotation = find_blocks(generator, levels)
    require(limit, max(group.width for group in blocks) ** 2, "hamiltonian")
    return blocks, rotation


def _correction(system: OpenSystem, bath: Bath, stack: Any) -> Array:
    """Return G_mn = (i / 2) tanh((E_m - E_n) / 4T) M_mn, where M is the sum of L^dagger L.

    It is left out between levels that are broader than T and that the bath leaves empty, to
    rounding. There it would spoil the rates, and the Gibbs state is steady without it.
    """
    size = system.space.size
    if bath.temperature == 0:
        return np.zeros((size, size))
    column = stack.reshape(-1, size)  # the jump operators, one below another
    loss = (column.conj().T @ column).toarray()
    heights = system.energy.values - system.energy.values[0]
    empty = heights > -np.log(EPS) * bath.temperature
    broad = np.add.outer(loss.diagonal(), loss.diagonal()).real / 2 > BROAD * bath.temperature
    needed = ~(broad & empty & empty[:, None])
    return -0.5j * np.tanh(system.gaps / (4 * bath.temperature)) * loss * needed


def grouped_dynamics(system: OpenSystem, blocks: list[Blocks], rotation: Array) -> Dynamics:
    """Return the dynamics of a system whose baths have any temperatures."""
    energy = system.energy
    size = system.space.size
    levels = GivenBasis(size)
    try:
        blocks[0].fixed, steady = steady_state(blocks, levels)
    except ValueError:
        raise hidden_gap(system) from None

    if system.temperature:  # the steady state is known, down to its smallest weight
        frame: Basis = levels
        steady = gibbs_state(energy, system.temperature)
        blocks[0].fixed = FixedPoint(np.r_[steady.weights, np.zeros(blocks[0].width - size)], size)
        if blocks[0].width == size:
            require_known_gap(system, steady)
    else:
        frame = steady.frame
        steady = steady._replace(frame=energy if frame is levels else energy.then(frame))
    if not steady.from_solver and steady.doubt is None:
        for group in blocks:
            group.balance(steady.logs)
    return Dynamics(
        system.space,
        energy,
        energy,
        frame,
        steady,
        blocks,
        rotation,
        system.input_error,
        system.temperature,
    )
