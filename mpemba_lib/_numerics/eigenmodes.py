"""Biorthonormal eigenvectors of dense blocks. Left and right vectors are both stored as rows."""

from typing import Any, NamedTuple

import numpy as np
import scipy.linalg as la

from .._input.checks import EPS, Array
from .basis import canonical_basis, cluster, degenerate_slices, leading_phases

EIGENVALUE_NOISE = 18 * EPS  # of a matrix's norm: what LAPACK may add to a well-conditioned one
EQUAL_RATES = 1e-10  # relative; leaves room for eigenvalues with a condition number of 1e5
INDEPENDENT = 1e-4  # eigenvectors nearer than this angle give their common span to few digits
DEFECTIVE = 100  # times the tolerance: a larger singular value shows a missing eigenvector
LEAST_OVERLAP = 1e-150  # of a left and a right vector, so that the square of its inverse is finite


class Modes(NamedTuple):
    """Eigenvalues, slowest first, and a label that equal eigenvalues share."""

    values: Array
    left: Array
    right: Array
    labels: Array
    graded: Array | bool = False  # for each mode, whether even its smallest entries are accurate


def rate_tolerance(values: Array, noise: float | Array) -> Array:
    """Return how close two eigenvalues must be to count as equal, given their rounding error."""
    return EQUAL_RATES * np.abs(values.real) + noise


def one_norm(matrix: Any) -> Any:
    """Return the largest sum of moduli in a column, for each stacked matrix."""
    return abs(matrix).sum(axis=-2).max(axis=-1)


def eig_error(matrix: Any) -> Any:
    """Return a bound on the error of a well-conditioned eigenvalue, for each stacked matrix."""
    return EIGENVALUE_NOISE * one_norm(matrix)


def slowest_first(values: Array, noise: float | Array, resolution: float) -> tuple[Array, Array]:
    """Return the order by rate, then frequency, then position, and labels of equal values."""
    rate = cluster(-values.real, rate_tolerance(values, noise))
    frequency = cluster(values.imag, rate_tolerance(values, resolution))
    order = np.lexsort((frequency, rate))
    return order, (rate * (len(values) + 1) + frequency)[order]


def _span(rows: Array, real: bool) -> Array | None:
    """Return orthonormal rows with the same span, or None if ``rows`` are nearly dependent."""
    _, sizes, basis = np.linalg.svd(np.r_[rows.real, rows.imag] if real else rows, False)
    return basis[: len(rows)] if sizes[len(rows) - 1] > INDEPENDENT * sizes[0] else None


def diagonalise(matrix: Array, noise: float) -> Modes:
    """Return the modes of a matrix, as LAPACK gives them apart from degenerate ones.

    Of each conjugate pair of a real matrix, only the one with the positive frequency is kept.
    """
    # The shift turns LAPACK's balancing off. It would symmetrise a cold rate matrix, and the
    # way back multiplies rounding errors by ratios of thermal weights.
    shift = one_norm(matrix)
    values, left, right = la.eig(matrix - shift * np.eye(len(matrix)), left=True)
    values = values + shift
    values.imag[np.abs(values.imag) <= rate_tolerance(values, noise)] = 0
    order = np.argsort(-values.imag, kind="stable")
    order = order[values.imag[order] >= 0] if np.isrealobj(matrix) else order
    inner, labels = slowest_first(values[order], noise, noise)
    order = order[inner]
    values, left, right = values[order], left.T.conj()[order], right.T[order]
    for run in degenerate_slices(labels):
        value = values[run].mean()
        count = run.stop - run.start
        real = np.isrealobj(matrix) and value.imag == 0
        spans = _span(left[run], real), _span(right[run], real)
        if spans[0] is None or spans[1] is None:
            shifted = matrix - (value.real if real else value) * np.eye(len(matrix))
            u, sizes, vh = np.linalg.svd(shifted)
            if sizes[-count] > DEFECTIVE * rate_tolerance(value, noise):
                labels[run] = -1 - np.arange(run.start, run.stop)  # defective: no eigenspace
                continue
            spans = u.T[-count:].conj(), vh[-count:].conj()
        left[run], right[run] = spans
    return Modes(values, left, right, labels)


def standardise(modes: Modes) -> Modes:
    """Return unit left vectors with a fixed phase and basis, and the right vectors dual to them."""
    left = modes.left / np.linalg.norm(modes.left, axis=1, keepdims=True)
    right = modes.right.copy()
    for run in degenerate_slices(modes.labels):
        rows = left[run] if left[run].imag.any() else left[run].real
        left[run] = canonical_basis(np.linalg.qr(rows.T)[0].T)
        right[run] = np.linalg.lstsq(right[run] @ left[run].T, right[run])[0]
    left /= leading_phases(left)
    overlap = (left * right).sum(axis=1, keepdims=True)
    # At an exceptional point the overlap vanishes; Spectrum reports the huge norm that results.
    right = right / np.where(np.abs(overlap) < LEAST_OVERLAP, LEAST_OVERLAP, overlap)
    return Modes(modes.values, left, right, modes.labels)
