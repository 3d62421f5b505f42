"""A generator as independent blocks, each acting on some entries of the density matrix.

The static block holds the populations and whatever mixes with them. Like any block that is its own
mirror image, it is a real matrix in Hermitian coordinates. The other blocks come in conjugate
pairs, of which one is stored, in a frame that rotates at its frequency.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from .._input.checks import Array
from .._input.limits import LIMITS, require
from .arnoldi import ITERATION_NOISE, all_faster, slow_modes
from .balance import balanced_modes, is_balanced, symmetrise
from .basis import EQUAL_LEVELS, cluster, hermitian_coordinates, merge_clusters, transposed
from .eigenmodes import Modes, diagonalise, eig_error, standardise
from .krylov import Budget, KrylovPropagator
from .propagation import FixedPoint, SquaringPropagator
from .time_scales import TimeScale, best_rates, time_scales

ALWAYS_DENSE = 512  # entries in a block, up to which dense methods are about as fast as any
FILLED = 1 / 8  # of its entries: a sparse product with more is slower than a dense one
NEVER_DENSE = LIMITS["a dense superoperator"].most ** 2
KRYLOV_SHARE = 1 / 8  # of width^3: dense products are quick, and then serve every later call


class Solution(NamedTuple):
    """The slow end of the spectrum of each block in a stack."""

    values: Array  # (blocks, modes): eigenvalues of ``matrix``, slowest first
    error: Array  # (blocks, 1) or (blocks, modes): a bound on the error of a well-conditioned one
    modes: Sequence[Modes] = ()  # of each block, unless they are left until they are needed
    enough_for: float = np.inf  # how many modes it holds with their adjoints, if not all


class Blocks:
    """One block, or a stack of blocks of one size.

    Args:
        coordinates: The sparse map from a row-stacked matrix to what the blocks act on.
        matrix: Of shape (width, width), and then possibly sparse, or (blocks, width, width).
        frequency: For conjugate pairs, the generator of each is ``matrix + 1j * frequency``.
        fixed: The steady state, for the static block.

    Attributes:
        log_weights: Of each coordinate, once ``balance`` has found detailed balance.
    """

    def __init__(
        self,
        coordinates: Any,
        matrix: Any,
        frequency: Array | None = None,
        fixed: FixedPoint | None = None,
    ) -> None:
        self.coordinates = coordinates
        self.matrix = matrix
        self.log_weights: Array | None = None
        self.paired = frequency is not None
        self.frequency = np.zeros(1) if frequency is None else frequency
        self.fixed = fixed
        self.width = matrix.shape[-1]
        # What a sparse method may spend before a dense one takes over.
        self._operations = self.width**3 if self.width <= NEVER_DENSE else np.inf
        self._solved: Solution | None = None
        self._least_rate = 0.0  # that every mode is known to exceed

    def weights(self, log_tau: Array) -> Array:
        """Return ln sqrt(tau_a tau_b) for the entry (a, b) of each coordinate."""
        a, b = np.divmod(self.coordinates.indices[self.coordinates.indptr[:-1]], len(log_tau))
        return (log_tau[a] + log_tau[b]).reshape(self.matrix.shape[:-1]) / 2

    def balance(self, log_tau: Array, known: bool = False) -> "Blocks":
        """Keep the ``weights``, if they give, or are known to give, detailed balance."""
        if self.width > 1 and not sp.issparse(self.matrix):
            weights = self.weights(log_tau)
            if known or is_balanced(self.matrix, weights):
                self.log_weights = weights
        return self

    def read(self, flat: Array) -> Array:
        """Return the coordinates of a row-stacked matrix, or of columns of them."""
        values = (self.coordinates @ flat).reshape(*self.matrix.shape[:-1], *flat.shape[1:])
        return values if self.paired else values.real

    @cached_property
    def _krylov(self) -> KrylovPropagator:
        project = self.fixed.remove if self.fixed else np.asarray
        return KrylovPropagator(self.matrix, project, Budget(KRYLOV_SHARE * self._operations))

    @cached_property
    def _squaring(self) -> SquaringPropagator:
        return SquaringPropagator(dense(self.matrix), self.fixed)

    @cached_property
    def _scales(self) -> list[TimeScale]:
        """Those of a static block in detailed balance. Any other block has none."""
        if self.fixed is None or self.log_weights is None:
            return []
        return time_scales(self.matrix, self.log_weights, self.fixed.levels)

    def propagate(self, start: Array, times: Array) -> Array:
        """Return the coordinates at these times, with time as the last axis."""
        if sp.issparse(self.matrix):
            with suppress(np.linalg.LinAlgError):  # its budget is spent
                return self._krylov.at(start, times)
        return self._squaring.at(start, times)

    def is_faster_than(self, rate: float) -> bool:
        """Whether this is a sparse block, not yet solved, that has no mode as slow as ``rate``."""
        if not sp.issparse(self.matrix) or self._solved is not None:
            return False
        if rate > self._least_rate and all_faster(self.matrix, rate, self._operations):
            self._least_rate = rate
        return rate <= self._least_rate

    def solve(self, count: int) -> Solution:
        """Return at least the ``count`` slowest eigenvalues of each block."""
        noise = np.reshape(eig_error(self.matrix), (-1, 1))
        if self.width == 1:
            return Solution(self.matrix.reshape(-1, 1), noise)
        if self._scales:
            rates, errors = best_rates(self._scales)
            return Solution(-rates[None], errors[None])
        if self.log_weights is not None:
            rates = np.linalg.eigvalsh(-symmetrise(self.matrix, self.log_weights))
            return Solution(-np.atleast_2d(rates), noise)
        solved = self._solved  # read once and replaced whole, so that threads may share it
        if solved is None or solved.enough_for < count:
            solved = self._solved = self._iterate(count, noise) or self._diagonalise(noise)
        return solved

    def _iterate(self, count: int, noise: Array) -> Solution | None:
        """Return the slow modes of a sparse block, or None to leave it to a dense solver."""
        if not sp.issparse(self.matrix):
            return None
        require("the modes of a Lindblad block", min(count, self.width) * self.width, "count")
        try:
            modes = slow_modes(self.matrix, max(count, 2), self._operations)
        except np.linalg.LinAlgError:
            if self.width > NEVER_DENSE:
                raise
            return None
        found = len(modes.values) + np.count_nonzero(self.paired | (modes.values.imag > 0))
        return Solution(modes.values[None], ITERATION_NOISE * noise, [modes], int(found))

    def _diagonalise(self, noise: Array) -> Solution:
        stack = dense(self.matrix).reshape(-1, self.width, self.width)
        modes = [standardise(one) for one in map(diagonalise, stack, noise[:, 0])]
        return Solution(np.array([one.values for one in modes]), noise, modes)

    def eigenvectors(self, solution: Solution, block: Array, mode: Array) -> tuple[Any, ...]:
        """Return some left and right modes as sparse row-stacked matrices, and which are graded."""
        sides = np.ones((2, len(mode), self.width), dtype=complex)
        graded = np.zeros_like(mode, bool)
        for here, modes in self._modes_at(solution, block, mode) if self.width > 1 else ():
            sides[:, here] = modes.left[mode[here]], modes.right[mode[here]]
            graded[here] = np.broadcast_to(modes.graded, self.width)[mode[here]]
        if not self.paired and self.log_weights is not None:
            sides = sides.real
        columns = block[:, None] * self.width + np.arange(self.width)
        layout = columns.ravel(), np.arange(len(mode) + 1) * self.width
        shape = len(mode), self.coordinates.shape[0]
        left, right = (sp.csr_array((side.ravel(), *layout), shape=shape) for side in sides)
        return left @ self.coordinates, right @ self.coordinates.conj(), graded

    def _modes_at(
        self, solution: Solution, block: Array, mode: Array
    ) -> Iterator[tuple[Array, Modes]]:
        """Yield a mask of the modes asked for, and the modes of the matrix that gives those."""
        if self.log_weights is None:
            yield from ((block == b, solution.modes[b]) for b in np.unique(block))
            return
        matrices = self.matrix.reshape(-1, self.width, self.width)
        source = block
        if self._scales:  # each mode comes from the slowest scale that holds it
            matrices = [scale.matrix for scale in self._scales]
            source = np.sum([mode < len(scale.rates) for scale in self._scales], axis=0) - 1
        weights = np.broadcast_to(self.log_weights, (len(matrices), self.width))
        for k in np.unique(source):
            here = source == k
            yield here, balanced_modes(matrices[k], weights[k], mode[here].max() + 1)


def dense(matrix: Any) -> Array:
    return matrix.toarray() if sp.issparse(matrix) else matrix


def selection(entries: Array, size: int) -> Any:
    """Return the coordinates that are simply the entries at these flat indices."""
    layout = np.ones(entries.size), entries.ravel(), np.arange(entries.size + 1)
    return sp.csr_array(layout, shape=(entries.size, size**2))


class Assembler:
    """Builds Hermitian matrices from the coordinates of some blocks."""

    def __init__(self, blocks: Sequence[Blocks], size: int) -> None:
        # Adding the adjoint supplies the other block of a pair, and doubles any other.
        halves = [b.coordinates if b.paired else b.coordinates.conj() / 2 for b in blocks]
        self._write = sp.vstack(halves, format="csr").T
        self._size = size

    def __call__(self, parts: Sequence[Array]) -> Array:
        """Return a stack of matrices, given each block's coordinates with time as the last axis."""
        columns = np.concatenate([part.reshape(-1, part.shape[-1]) for part in parts])
        half = (self._write @ columns).T.reshape(-1, self._size, self._size)
        return half + half.conj().swapaxes(1, 2)


def superoperator(blocks: Sequence[Blocks], size: int) -> Any:
    """Return the sparse generator on row-stacked matrices that the blocks make up."""
    total = sp.csr_array((size**2, size**2))
    mirror = transposed(np.arange(size**2), size)
    for b in blocks:
        diagonal = b.matrix
        if b.matrix.ndim == 3:
            places = np.arange(len(b.matrix) + 1)
            diagonal = sp.bsr_array((b.matrix, places[:-1], places))
        diagonal = sp.csr_array(diagonal) + sp.diags_array(1j * np.repeat(b.frequency, b.width))
        part = sp.csr_array(b.coordinates.conj().T @ diagonal @ b.coordinates)
        total = total + (part + part[mirror][:, mirror].conj() if b.paired else part)
    return total


def find_blocks(generator: Any, hamiltonian: Array) -> tuple[list[Blocks], Array]:
    """Split a sparse generator into the connected components of its graph, the static one first.

    Also return the energies of the rotating frame.
    """
    size = len(hamiltonian)
    diagonal = np.arange(size) * (size + 1)
    # Joining the populations keeps them in one block, where a second steady state will show.
    joined = sp.csr_array((np.ones(size), (diagonal, 0 * diagonal)), shape=generator.shape)
    labels = connected_components(abs(generator) + joined, directed=False)[1]
    rotation = _symmetric_part(hamiltonian, labels)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])

    blocks = []
    by_width: dict[int, list[Array]] = {}
    for label, entries in enumerate(members):
        mirror = labels[transposed(entries[0], size)]
        if mirror == label:
            a, b = np.divmod(entries, size)
            coordinates = hermitian_coordinates(size, entries[a == b], entries[a < b])
            matrix = sp.csr_array((coordinates @ generator @ coordinates.conj().T).real).copy()
            matrix.eliminate_zeros()
            blocks.append(Blocks(coordinates, matrix if _is_sparse(matrix) else matrix.toarray()))
        elif mirror > label and len(entries) > ALWAYS_DENSE:
            blocks.append(_conjugate_pairs(generator, entries[None], rotation))
        elif mirror > label:
            by_width.setdefault(len(entries), []).append(entries)
    blocks += [_conjugate_pairs(generator, np.array(same), rotation) for same in by_width.values()]
    return blocks, rotation


def _is_sparse(matrix: Any) -> bool:
    """Whether a block is large and empty enough for sparse methods to be the quicker."""
    width = matrix.shape[0]
    return width > NEVER_DENSE or (width > ALWAYS_DENSE and matrix.nnz < FILLED * width**2)


def _conjugate_pairs(generator: Any, entries: Array, rotation: Array) -> Blocks:
    """Return the blocks on the rows of ``entries``, each in its rotating frame."""
    size = len(rotation)
    width = entries.shape[1]
    a, b = np.divmod(entries[:, 0], size)
    frequency = rotation[b] - rotation[a]
    matrix = generator[entries.ravel()][:, entries.ravel()]
    if len(entries) == 1 and _is_sparse(matrix):
        matrix = sp.csr_array(matrix - 1j * frequency[0] * sp.eye_array(width))
    else:
        own = matrix.tocoo()
        matrix = np.zeros((len(entries), width, width), dtype=complex)
        matrix[own.row // width, own.row % width, own.col % width] = own.data
        matrix -= 1j * frequency[:, None, None] * np.eye(width)
    return Blocks(selection(entries, size), matrix, frequency)


def _symmetric_part(hamiltonian: Array, labels: Array) -> Array:
    """Return the diagonal K nearest to H whose rotation exp(-iKt) changes no distance.

    It commutes with the generator if K_a - K_b is constant on every block. It must commute with H
    too, since the L1 distance is summed in the energy basis, and a jump operator with a trace can
    hide a term of H from the generator. Equal levels need no more: ``canonical_basis`` chooses
    among them with a diagonal operator, which commutes with K.

    For an atom in a cavity, K is the number of excitations times their frequency.
    """
    size = len(hamiltonian)
    energies = hamiltonian.diagonal().real
    one = np.ones((size, 1))
    each = sp.eye_array(size)
    differences = sp.kron(each, one, "csr") - sp.kron(one, each, "csr")  # from K to K_a - K_b
    weights = np.bincount(labels)[labels] ** -0.5
    means = sp.csr_array((weights, (labels, np.arange(size**2)))) @ differences
    coupled = differences[np.flatnonzero(hamiltonian)]
    # A quadratic form in K: the variance within the blocks, and the differences that H forbids.
    penalty = differences.T @ differences - means.T @ means + coupled.T @ coupled
    values, vectors = np.linalg.eigh(penalty.toarray())
    allowed = vectors[:, values < 1e-9]  # the others are above 1 / size^2
    nearest = allowed @ (allowed.T @ (energies - energies.mean()))
    # A rounding error between levels that share a frame would grow into a false phase.
    return merge_clusters(nearest, cluster(nearest, EQUAL_LEVELS * np.ptp(energies)))
