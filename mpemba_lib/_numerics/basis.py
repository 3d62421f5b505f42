"""Eigenbases that come out the same on every machine, and changes of basis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._input.checks import DOUBLE_ERROR, Array

EQUAL_LEVELS = 1e-12  # of the bandwidth: above the eigensolver's error, even with 4,096 levels


def cluster(values: Array, tolerance: float | Array) -> Array:
    """Label values in ascending order, with one label for neighbours within ``tolerance``."""
    order = np.argsort(values, kind="stable")
    reach = np.broadcast_to(tolerance, values.shape)[order]
    labels = np.zeros(len(values), dtype=int)
    labels[order[1:]] = np.cumsum(np.diff(values[order]) > np.maximum(reach[1:], reach[:-1]))
    return labels


def merge_clusters(values: Array, labels: Array) -> Array:
    """Give all values with one label the value of the first of them."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return values[first][inverse]


def degenerate_slices(labels: Array) -> Iterator[slice]:
    """Yield each stretch of two or more equal labels."""
    edges = np.flatnonzero(np.r_[True, labels[1:] != labels[:-1], True])
    for k in np.flatnonzero(np.diff(edges) > 1):
        yield slice(edges[k], edges[k + 1])


def canonical_basis(rows: Array) -> Array:
    """Return orthonormal rows that depend only on the span of the orthonormal ``rows``.

    They diagonalise one fixed diagonal operator, whose irrational entries no symmetry preserves.
    """
    marker = np.sqrt(np.arange(rows.shape[1]) + np.pi)
    return np.linalg.eigh((rows * marker) @ rows.conj().T)[1].conj().T @ rows


def leading_phases(rows: Array) -> Array:
    """Return the phase of each row's first large entry. The largest is often tied by symmetry."""
    size = np.abs(rows)
    first = (size > size.max(axis=1, keepdims=True) / np.e).argmax(axis=1)
    entry = rows[np.arange(len(rows)), first]
    return (entry / np.abs(entry))[:, None]


@dataclass(frozen=True, eq=False)
class Basis:
    """The eigenbasis of a Hermitian matrix, with eigenvalues ``offset + values`` ascending."""

    values: Array
    offset: float
    vectors: Array  # columns, or just the index of each one's 1 if the matrix was diagonal
    resolution: float  # eigenvalues closer than this count as equal

    @property
    def exact(self) -> bool:
        """Whether the change of basis is a permutation, and so free of rounding."""
        return self.vectors.ndim == 1

    @property
    def arbitrary(self) -> bool:
        """Whether some equal eigenvalues have eigenvectors outside the given basis."""
        if self.exact:
            return False
        equal = np.diff(self.values) == 0
        degenerate = self.vectors[:, np.r_[equal, False] | np.r_[False, equal]]
        return bool((np.abs(degenerate).max(axis=0) < 1 - EQUAL_LEVELS).any())

    @property
    def matrix(self) -> Array:
        return np.eye(len(self.values))[:, self.vectors] if self.exact else self.vectors

    def then(self, inner: "Basis") -> "Basis":
        """Return a basis whose vectors were given in this one, as seen from the user's."""
        return replace(inner, vectors=self.matrix @ inner.matrix)

    def into(self, matrices: Array) -> Array:
        """Take a matrix, or a stack of them, from the user's basis into this one."""
        if self.exact:
            return matrices.take(self.vectors, axis=-2).take(self.vectors, axis=-1)
        return self.vectors.conj().T @ matrices @ self.vectors

    def out(self, matrices: Any) -> Array:
        """Take a matrix, which may be sparse, or a stack from this basis to the user's."""
        if self.exact:
            back = np.argsort(self.vectors)
            dense = matrices.toarray() if sp.issparse(matrices) else matrices
            return dense.take(back, axis=-2).take(back, axis=-1)
        return self.vectors @ matrices @ self.vectors.conj().T


class GivenBasis(Basis):
    """The basis that matrices are in already. Changing to it costs nothing, not even a copy."""

    def __init__(self, size: int) -> None:
        super().__init__(np.zeros(size), offset=0, vectors=np.arange(size), resolution=0)

    def into(self, matrices: Array) -> Array:
        return matrices

    def out(self, matrices: Any) -> Any:
        return matrices


def eigenbasis(
    matrix: Array, error: float = DOUBLE_ERROR, resolution: float | None = None
) -> Basis:
    """Diagonalise a Hermitian matrix, fixing the phases and the basis of each eigenspace.

    ``error`` is the relative error that its entries came with. It widens the default
    ``resolution``, so that equal levels and equal gaps stay equal in single precision.
    """
    diagonal = matrix.diagonal().real
    exact = np.count_nonzero(matrix) == np.count_nonzero(diagonal)
    # Without its offset, the matrix loses no digits to a large constant.
    offset = 0.0 if exact else float(diagonal.mean())
    values, vectors = (
        (diagonal, matrix) if exact else np.linalg.eigh(matrix - offset * np.eye(len(matrix)))
    )
    if resolution is None:
        resolution = float(EQUAL_LEVELS * np.ptp(values) + error / 4 * abs(values + offset).max())
    labels = cluster(values, resolution)
    order = np.argsort(labels, kind="stable")
    if not exact:
        rows = vectors.T
        for run in degenerate_slices(labels):
            rows[run] = canonical_basis(rows[run])
        rows /= leading_phases(rows)
    values = merge_clusters(values, labels)[order]
    return Basis(values, offset, vectors=order if exact else vectors, resolution=resolution)


def log_gibbs(energies: Array, temperature: float) -> Array:
    """Return ln tau from ascending energies, which stays finite where tau underflows."""
    exponents = (energies[0] - energies) / temperature
    return exponents - np.log1p(np.exp(exponents[1:]).sum())


def hermitian_coordinates(size: int, diagonal: Array, upper: Array) -> Any:
    """Return the sparse isometry from a row-stacked Hermitian matrix to real coordinates.

    These are its entries at the flat indices ``diagonal``, then sqrt(2) Re and sqrt(2) Im of those
    at ``upper``. A generator is a real matrix in them.
    """
    levels = len(diagonal)
    count = len(upper)
    pair = np.r_[upper, transposed(upper, size)]
    re = levels + np.tile(np.arange(count), 2)
    weights = np.r_[np.ones(levels), np.repeat([1, 1, -1j, 1j], count) / np.sqrt(2)]
    where = np.r_[np.arange(levels), re, re + count], np.r_[diagonal, pair, pair]
    return sp.csr_array((weights, where), shape=(levels + 2 * count, size**2))


def transposed(flat: Array, size: int) -> Array:
    """Map the flat index of entry (a, b) to that of (b, a)."""
    return flat % size * size + flat // size
