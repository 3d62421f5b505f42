"""The slowest modes of a set of blocks, in one table."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from .._input.checks import Array
from .basis import cluster, merge_clusters, transposed
from .blocks import Blocks, Solution
from .eigenmodes import rate_tolerance, slowest_first

ILL_CONDITIONED = 1e6  # the norm of a right mode, beyond which a sum over modes loses six digits
RESOLVED = 300  # times the bound on its rounding error, which leaves a rate good to about 0.1%
TIED = 1 + 1 / RESOLVED  # times a rate: rounding may hide that a rate up to this is the same
COALESCED = 1e-3  # relative: rounding splits a fourfold eigenvalue by about a tenth of this


@dataclass(frozen=True, eq=False)
class ModeTable:
    """The modes of a generator on N levels, slowest first, starting with the steady state."""

    eigenvalues: Array  # (modes,)
    rates: Array  # (modes,): -Re of the eigenvalues, made identical where they count as equal
    beats: Array  # (modes,): Im of the eigenvalues in the rotating frame
    left: Any  # sparse (modes, N^2): an amplitude is a row times the row-stacked state
    right: Any  # sparse (modes, N^2): each row is the row-stacked r_k
    graded: Array  # (modes,): whether even the smallest entries of the mode are accurate
    errors: Array  # (modes,): the error that the eigenvalue would have if well conditioned

    def __len__(self) -> int:
        return len(self.eigenvalues)

    def first(self, count: int) -> "ModeTable":
        if count >= len(self):
            return self
        return ModeTable(*(getattr(self, field.name)[:count] for field in fields(self)))

    @cached_property
    def norms(self) -> Array:
        """The norm of each right mode. The left ones have unit norm."""
        return np.sqrt(abs(self.right).power(2).sum(axis=1))

    @cached_property
    def conditions(self) -> Array:
        """The factor by which each mode has magnified the rounding of its solver."""
        return np.where(self.graded, 1, self.norms)

    def coalesces(self, k: int, within: float = COALESCED) -> bool:
        """Whether another mode has nearly the same eigenvalue and direction as mode k."""
        near = np.abs(self.eigenvalues - self.eigenvalues[k]) < within * self.rates[k]
        overlaps = abs(self.right[np.flatnonzero(near)] @ self.right[[k]].conj().T).toarray()[:, 0]
        parallel = overlaps > (1 - COALESCED) * self.norms[near] * self.norms[k]
        return bool(parallel.sum() > 1)

    def any_lost(self, chosen: Array) -> bool:
        """Whether rounding may have moved one of the ``chosen`` eigenvalues by over 0.1%.

        The condition number bounds that, but modes that coalesce have only moved as far as apart.
        """
        moved = self.conditions * self.errors > COALESCED * self.rates
        suspects = np.flatnonzero(chosen & moved & (self.conditions > ILL_CONDITIONED))
        # The modes of a long chain are nearly parallel too, but lie further apart than this.
        return not all(self.coalesces(k, COALESCED / 100) for k in suspects.tolist())


class _Candidates(NamedTuple):
    """Eigenvalues as the blocks list them, with one entry for a real mode or a conjugate pair."""

    place: Array  # (entries, 3): which stack of blocks, which block in it, and which mode of that
    rotating: Array  # the eigenvalue in the rotating frame of its block
    value: Array  # the eigenvalue outside that frame
    error: Array  # a bound on the rounding error of a well-conditioned eigenvalue
    paired: Array  # whether the adjoint of the mode is a second mode, which is not listed


def slowest_modes(
    blocks: Sequence[Blocks], count: int, steady: Any, resolution: float, input_error: float
) -> ModeTable:
    """Return the ``count`` slowest modes of ``blocks``, or all if they have fewer.

    Args:
        blocks: The first is the static one, whose slowest mode is the steady state.
        count: How many modes, the steady state included.
        steady: The steady state, (N, N), in the basis of the blocks.
        resolution: Frequencies that differ by less count as equal.
        input_error: The relative error of the generator's entries, and so of its rates.
    """
    blocks, solutions = solve_slow_blocks(blocks, count)
    candidates = _slow_candidates(blocks, solutions, count)
    frequencies = np.abs(candidates.value.imag)
    upper = candidates.value.real + 1j * np.where(frequencies > resolution, frequencies, 0)
    order = slowest_first(upper, candidates.error, resolution)[0]

    # From here each array is (modes,). A pair takes two adjacent rows, positive frequency first.
    source = np.repeat(order, 1 + candidates.paired[order])[: max(count - 1, 1)]
    place, rotating, value, error, paired = (column[source] for column in candidates)
    second = np.diff(source, prepend=-1) == 0
    values = np.where(second, upper[source].conj(), upper[source]) + 0.0  # 0.0 turns -0 into 0
    # Its block holds one member of the pair, and the other is the adjoint of that.
    is_adjoint = second != (value.imag < -resolution)
    own, adjoint = _mixture(is_adjoint, real_pair=paired & (values.imag == 0))

    left, right, graded = _eigenvectors(blocks, solutions, place)
    rates = -values.real
    equal_rates = cluster(rates, rate_tolerance(values, error + input_error * rates))
    beats = np.where(np.abs(rotating.imag) > resolution, rotating.imag, 0)
    return ModeTable(
        eigenvalues=np.r_[0, values],
        rates=np.r_[0, merge_clusters(rates, equal_rates)],
        beats=np.r_[0, np.where(is_adjoint, -beats, beats)],
        left=_table_rows(sp.eye_array(steady.shape[0]), left, own, adjoint),
        right=_table_rows(steady, right, own.conj(), adjoint.conj()),
        graded=np.r_[False, graded],
        errors=np.r_[0, error],
    )


def solve_slow_blocks(blocks: Sequence[Blocks], count: int) -> tuple[list[Blocks], list[Solution]]:
    """Solve the blocks that may hold one of the ``count`` slowest modes. Return both, in order."""
    solved: dict[int, Solution] = {}
    # Dense blocks come first, since each solution may spare a sparse block its iteration.
    for k in sorted(range(len(blocks)), key=lambda k: sp.issparse(blocks[k].matrix)):
        if k and sp.issparse(blocks[k].matrix):
            rates = np.sort([-z.real for one in solved.values() for z in one.values.flat])
            if len(rates) >= count and blocks[k].is_faster_than(rates[max(count - 1, 1)] * TIED):
                continue
        solved[k] = blocks[k].solve(count)
    return [blocks[k] for k in sorted(solved)], [solved[k] for k in sorted(solved)]


def _slow_candidates(
    blocks: Sequence[Blocks], solutions: Sequence[Solution], count: int
) -> _Candidates:
    """List, of what may be millions, those that are among the slowest or could be tied with one."""
    rates = [-solution.values.real for solution in solutions]  # each (blocks, modes)
    rates[0][0, 0] = np.inf  # the steady state
    flat = np.concatenate(rates, axis=None)
    last = min(count, len(flat) - 2)
    cutoff = np.partition(flat, last)[last] * TIED
    parts = []
    for k, (group, solution) in enumerate(zip(blocks, solutions, strict=True)):
        errors = np.broadcast_to(solution.error, rates[k].shape)
        _require_resolved(rates[k], RESOLVED * errors)
        block, mode = np.nonzero(rates[k] <= cutoff)
        place = np.c_[np.full_like(block, k), block, mode]
        rotating = solution.values[block, mode]
        value = rotating + 1j * group.frequency[block]
        paired = group.paired | (rotating.imag > 0)
        parts.append((place, rotating, value, errors[block, mode], paired))
    return _Candidates(*map(np.concatenate, zip(*parts, strict=True)))


def _require_resolved(rates: Array, least: Array) -> None:
    if (rates <= least).any():
        raise ValueError(
            f"generator has rates too far apart: the slowest is below "
            f"{least[rates <= least].max():.1g}, where rounding in the fastest terms "
            "hides it; bring the scales closer, or use evolve(), which needs no modes"
        )


def _mixture(is_adjoint: Array, real_pair: Array) -> tuple[Array, Array]:
    """Return the weights of a block's mode X and of its adjoint, in each mode of the table.

    A pair with a real eigenvalue gives way to the Hermitian X + X^dagger and i (X - X^dagger).
    """
    hermitian = np.where(is_adjoint, 1j, 1) / np.sqrt(2)
    own = np.where(real_pair, hermitian, ~is_adjoint)
    return own, np.where(real_pair, hermitian.conj(), is_adjoint)


def _eigenvectors(blocks: Sequence[Blocks], solved: Sequence[Solution], place: Array) -> list[Any]:
    """Return the left and right modes at these places, sparse (modes, N^2), and ``graded``."""
    stack = place[:, 0]
    found = [blocks[k].eigenvectors(solved[k], *place[stack == k, 1:].T) for k in np.unique(stack)]
    row = np.argsort(np.argsort(stack, kind="stable"))  # undoes the grouping by stack
    *sides, graded = zip(*found, strict=True)
    return [*(sp.vstack(side, format="csr")[row] for side in sides), np.concatenate(graded)[row]]


def _table_rows(first: Any, rows: Any, own: Array, adjoint: Array) -> Any:
    """Return the (N, N) matrix ``first`` as a row, then own_k X_k + adjoint_k X_k^dagger."""
    flipped = rows.data.conj(), transposed(rows.indices, first.shape[0]), rows.indptr.copy()
    adjoints = sp.csr_array(flipped, shape=rows.shape)
    combined = sp.diags_array(own) @ rows + sp.diags_array(adjoint) @ adjoints
    return sp.vstack([sp.coo_array(first).reshape((1, -1)), combined], format="csr")
