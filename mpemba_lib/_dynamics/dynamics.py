"""A generator's inner face: what trajectories, verdicts and searches need of it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import scipy.sparse as sp

from .._input import checks
from .._input.checks import Array, StateLike
from .._input.limits import require
from .._input.spaces import Space
from .._numerics import entropy, snapshots
from .._numerics.balance import NARROW
from .._numerics.basis import Basis
from .._numerics.blocks import Assembler, Blocks
from .._numerics.eigenmodes import EIGENVALUE_NOISE
from .._numerics.modes import ModeTable, slowest_modes, solve_slow_blocks
from .._numerics.snapshots import Snapshots, split
from .._numerics.steady import SteadyState

BASIS_ROUNDING = 1e-13  # of the largest population: what a change of basis can put into an entry
SAFE_TAIL = 1e-10  # a distance that rounding of 1e-14 cannot spoil, however long it lingers
BATCH = 2**17  # numbers in one batch of states, few enough to stay in the cache
# Modes that cost little more than the first few: by Arnoldi iteration, and from dense blocks.
CHEAP_ITERATED = 6
CHEAP_ENTRIES = 2**21  # modes times the width of their block


class Dynamics:
    """The relaxation of rho - tau under a set of independent blocks, on plain arrays.

    There are three bases: the user's, that of the blocks, and the frame of the steady state, in
    which tau is diagonal. States are held as ``Snapshots`` in the last. They are also in a frame
    that rotates with the energies ``rotation``. That rotation commutes with the generator, so no
    entropy or distance depends on it.

    Args:
        frame: The frame of the steady state, as seen from the basis of the blocks.

    Attributes:
        space: The space on which H was given.
        energy: The eigenbasis of H.
        basis: The basis of the blocks.
        steady: The steady state: its frame, its weights and their logarithms.
        rotation: The diagonal Hamiltonian of the rotating frame, in the basis of the blocks.
        input_error: The relative error of the operators that it was built from. A large constant
            in H adds to it, unless H is diagonal.
        temperature: That of the bath, if there is just one.
        has_free_energy: Whether that temperature is positive and finite.
        speed: The largest rate or frequency that is left in the rotating frame.
        thermal: Whether every block is in detailed balance with a Gibbs state, in the energy
            basis. Nothing then oscillates in the rotating frame.
    """

    thermal = False

    def __init__(
        self,
        space: Space,
        energy: Basis,
        basis: Basis,
        frame: Basis,
        steady: SteadyState,
        blocks: Sequence[Blocks],
        rotation: Array,
        input_error: float,
        temperature: float | None = None,
    ) -> None:
        self.space = space
        self.energy = energy
        self.basis = basis
        self.steady = steady
        self.rotation = rotation
        bandwidth = np.ptp(energy.values) or np.inf
        self.input_error = input_error * max(1, abs(energy.offset) / bandwidth / 4)
        self.temperature = temperature
        self.has_free_energy = temperature is not None and 0 < temperature < np.inf
        self.speed = float(max(abs(group.matrix).max() for group in blocks))
        self._frame = frame
        self._blocks = blocks
        self._block_of = np.zeros(space.size**2, dtype=np.int32)  # for each entry of a state
        for k, group in enumerate(blocks[1:], 1):
            self._block_of[group.coordinates.indices] = k
        self._known: dict[tuple[int, ...], tuple[int, ModeTable]] = {}
        self._assemblers: dict[tuple[int, ...], Assembler] = {}

    @property
    def resolution(self) -> float:
        """The difference up to which two frequencies count as equal."""
        return EIGENVALUE_NOISE * (self.speed + np.ptp(self.rotation))

    def blocks(self, chosen: Sequence[int] = ()) -> Sequence[Blocks]:
        """Return the blocks that ``_chosen`` gave, or else all, the static one first."""
        return [self._blocks[k] for k in chosen] or self._blocks

    def state(self, rho: StateLike, name: str = "rho") -> Array:
        """Check a user's state, and return its density matrix in the user's basis."""
        return checks.state(rho, name, self.space)

    def to_blocks(self, matrices: Array) -> Array:
        """Take matrices from the user's basis to that of the blocks."""
        return self.basis.into(matrices)

    def from_blocks(self, matrices: Array) -> Array:
        """Take matrices from the basis of the blocks to the user's."""
        return self.basis.out(matrices)

    def to_frame(self, matrices: Array) -> Array:
        """Take matrices from the basis of the blocks to the frame of the steady state."""
        return self._frame.into(matrices)

    def columns(self, states: Snapshots) -> Array:
        """Return rho - tau in the basis of the blocks, as one row-stacked column for each time."""
        difference = self._frame.out(states.difference())
        return difference.reshape(len(difference), -1).T

    def start(self, rho: Array) -> Snapshots:
        """Return a density matrix in the user's basis as the snapshot at t = 0."""
        populations, coherences = split(self.steady.frame.into(rho)[None])
        if coherences is not None and np.abs(coherences).max() <= self._basis_error(populations):
            coherences = None
        populations = np.maximum(populations, 0)
        deviation = populations - self.steady.weights
        if self.steady.doubt is not None and coherences is None:
            # The steady state itself must not seem to occupy the levels that are in doubt.
            deviation *= np.abs(deviation).max() > self._basis_error(populations)
        return Snapshots(populations, deviation - self.steady.weights * deviation.sum(), coherences)

    def _basis_error(self, populations: Array) -> float:
        return 0 if self.steady.frame.exact else BASIS_ROUNDING * populations.max()

    def _excited(self, start: Snapshots) -> list[int]:
        """Return the indices of the blocks in which a state has more than rounding."""
        flat = self.columns(start)[:, 0]
        error = self._basis_error(start.populations)
        return np.union1d(0, self._block_of[np.abs(flat) > error]).tolist()

    def flow(self, start: Snapshots, times: Array, rotate: bool = False) -> Iterator[Snapshots]:
        """Yield the states at consecutive batches of ``times``; with ``rotate``, the true ones."""
        flat = self.columns(start)[:, 0]
        indices = tuple(self._excited(start))
        excited = [self._blocks[k] for k in indices]
        # A search returns again and again to two starts. Threads may share this, so it is replaced.
        assemblers = dict(self._assemblers)
        assemble = assemblers.pop(indices, None) or Assembler(excited, self.space.size)
        self._assemblers = dict([*assemblers.items(), (indices, assemble)][-2:])
        for batch in batches(times, self.space.size**2):
            moved = assemble([group.propagate(group.read(flat), batch) for group in excited])
            if rotate:
                phases = np.exp(-1j * np.outer(batch, self.rotation))
                moved = phases[:, :, None] * moved * phases[:, None].conj()
            yield self.snapshots(start, batch, *split(self.to_frame(moved)))

    def snapshots(
        self, start: Snapshots, times: Array, deviation: Array, coherences: Array | None
    ) -> Snapshots:
        """Complete the parts of rho - tau. At t = 0 the state is exactly the one given."""
        populations = np.maximum(self.steady.weights + deviation, 0)
        populations[times == 0] = start.populations
        deviation[times == 0] = start.deviation
        if coherences is not None:
            coherences[times == 0] = 0 if start.coherences is None else start.coherences
        return Snapshots(populations, deviation, coherences)

    def velocity(self, states: Snapshots) -> tuple[Array, Array | None]:
        """Return the diagonal of d rho / dt and the rest, in the rotating frame."""
        flat = self.columns(states)
        parts = [group.matrix @ group.read(flat) for group in self._blocks]
        return split(self.to_frame(Assembler(self._blocks, self.space.size)(parts)))

    def entropies(self, start: Snapshots, times: Array, minor: float = entropy.MINOR) -> Array:
        """Return P and C, as two rows. Below ``minor`` times P, C is only good enough for D."""
        flow = self.flow(start, times)
        return np.hstack([entropy.parts(states, self.steady, minor) for states in flow])

    def start_entropy(self, start: Snapshots) -> float:
        """Return D at t = 0, with any weight of tau that is in doubt taken as it stands."""
        return float(entropy.parts(start, self.steady._replace(doubt=None), entropy.MINOR).sum())

    def distance(self, name: str, states: Snapshots) -> Array:
        """Return the distance with this name. Only the L1 distance depends on the basis."""
        if name == "l1_distance" and self.steady.frame is not self.energy:
            difference = self.energy.into(self.steady.frame.out(states.difference()))
            states = Snapshots(states.populations, *split(difference))
        return getattr(snapshots, name)(states)

    def require_defined(self, name: str) -> None:
        """Refuse the curve with this name if it depends on a basis that nobody chose."""
        if name == "l1_distance" and self.energy.arbitrary:
            raise ValueError(
                "H has degenerate levels and is not diagonal, so the L1 distance would depend on "
                "an arbitrary basis among them; use the trace distance, or give everything in the "
                "basis that you mean, with H diagonal"
            )

    def warn_if_tail_is_lost(self, start: Snapshots, time: float) -> None:
        """Warn if rounding on nearly empty levels may outlast the true deviation at this time.

        A change of basis or a Krylov space puts it there. It matters if the slow modes magnify it.
        """
        exact = self.steady.frame.exact and not self.steady.from_solver
        sparse = any(sp.issparse(group.matrix) for group in self._blocks)
        if (exact and not sparse) or np.ptp(self.steady.logs) < NARROW:
            return
        if self.curve("hilbert_schmidt_distance", start, np.array([time]))[0] >= SAFE_TAIL:
            return
        with suppress(ValueError):  # with rates too far apart for modes, it has long faded
            modes = self.modes(min(self.cheap_modes([start]), self.space.size**2, 1000), [start])
            slow = modes.rates < 3 * modes.rates[1]
            if modes.any_lost(slow) or (slow & modes.graded & (modes.norms * SAFE_TAIL > 1)).any():
                checks.warn(
                    f"distances below about {SAFE_TAIL:g} may be wrong here, and so may the "
                    "entropies then: the steady state spans many decades, and rounding on its "
                    "emptiest levels takes long to fade; use earlier times"
                )

    def curve(self, name: str, start: Snapshots, times: Array) -> Array:
        """Return the relative entropy or a distance, by the name that a trajectory gives it."""
        if name == "relative_entropy":
            return self.entropies(start, times).sum(axis=0)
        return np.concatenate([self.distance(name, states) for states in self.flow(start, times)])

    def modes(self, count: int, starts: Sequence[Snapshots] = ()) -> ModeTable:
        """Return the ``count`` slowest modes, as rows in the basis of the blocks.

        Given ``starts``, blocks that none of them excites may be left out.
        """
        require("a spectrum", count, "count")
        chosen = self._chosen(starts)
        asked, table = self._known.get(chosen, (0, None))
        if table is None or asked < count:
            tau = self._frame.out(sp.diags_array(self.steady.weights))
            blocks = self.blocks(chosen)
            table = slowest_modes(blocks, count, tau, self.resolution, self.input_error)
            # Other threads may be reading it, so it is replaced and never changed.
            kept = {key: entry for key, entry in self._known.items() if not key}
            self._known = kept | {chosen: (count, table)}
        return table.first(count)

    def cheap_modes(self, starts: Sequence[Snapshots] = ()) -> int:
        """Return how many modes cost little more than a few do."""
        blocks = self.blocks(self._chosen(starts))
        solved, solutions = solve_slow_blocks(blocks, CHEAP_ITERATED)
        if len(solved) < len(blocks):  # more modes might need the blocks that were spared
            return CHEAP_ITERATED
        found = min(solution.enough_for for solution in solutions)
        return int(min(found, CHEAP_ENTRIES // max(group.width for group in blocks)))

    def _chosen(self, starts: Sequence[Snapshots]) -> tuple[int, ...]:
        """Return the indices of the blocks that ``starts`` need, or nothing to stand for all."""
        chosen = sorted({k for start in starts for k in self._excited(start)})
        return tuple(chosen) if len(chosen) < len(self._blocks) else ()


def batches(times: Array, size: int) -> list[Array]:
    """Split times so that the states of one batch, of ``size`` numbers each, fit in ``BATCH``."""
    width = max(1, BATCH // size)
    return [times[first : first + width] for first in range(0, len(times), width)]
