"""The modes of a block A in detailed balance with weights w, however many decades those span.

Then S = w^-1/2 A w^1/2 is Hermitian, so the eigenvalues are well conditioned. An eigenvector v of S
gives the left mode v / w^1/2 and the right mode v w^1/2. Both magnify the small entries of v, which
an eigensolver leaves as rounding.
"""

import numpy as np

from .._input.checks import EPS, Array
from .basis import cluster
from .eigenmodes import EQUAL_RATES, Modes, diagonalise, eig_error, rate_tolerance, standardise

NARROW = 14  # of ln w: dividing by the root of a smaller weight would cost three digits
WIDEST = 680  # of ln w: the squared norm of a mode is then still a float
SWEEPS = 40  # each gains up to 16 decades, and the roots of the weights span at most 150


def symmetrise(blocks: Array, log_weights: Array) -> Array:
    """Return S, for one block or a stack."""
    drop = log_weights[..., :, None] - log_weights[..., None, :]
    scaled = blocks * np.exp(-np.abs(drop) / 2)
    # Downhill entries give the uphill ones, which may have underflowed.
    return np.where(drop >= 0, scaled, scaled.conj().swapaxes(-1, -2))


def is_balanced(blocks: Array, log_weights: Array) -> bool:
    """Whether each uphill entry is what its downhill partner and the weights make it."""
    drop = log_weights[..., :, None] - log_weights[..., None, :]
    uphill = blocks.conj().swapaxes(-1, -2) * np.exp(np.minimum(drop, 0))
    noise = np.multiply.outer(eig_error(blocks), np.eye(blocks.shape[-1]))  # of the rotating frame
    return bool((np.abs(blocks - uphill) <= EQUAL_RATES * np.abs(blocks) + noise)[drop <= 0].all())


def balanced_modes(block: Array, log_weights: Array, count: int) -> Modes:
    """Return the modes of a block, slowest first. Only the first ``count`` need be accurate."""
    noise = eig_error(block)
    span = np.ptp(log_weights)
    general = None
    if span > NARROW:
        # The general solver does not magnify, and serves where the modes are well conditioned.
        general = standardise(diagonalise(block, noise))
        if len(general.values) < len(block):  # rounding has made some eigenvalues complex
            general = None
        elif span > WIDEST or np.linalg.norm(general.right[:count], axis=1).max() < 1e3:
            return general
    hermitian = -symmetrise(block, log_weights)
    rates, vectors = np.linalg.eigh(hermitian)
    root = np.exp(np.maximum(log_weights - log_weights.max(), -WIDEST) / 2)
    labels = cluster(rates, rate_tolerance(rates, noise))
    if span <= NARROW:
        return standardise(Modes(-rates, vectors.T.conj() / root, vectors.T * root, labels))

    hermitian = (hermitian + hermitian.conj().T) / 2  # between equal weights it is so to rounding
    vectors, graded = _refine(hermitian, rates, vectors, labels, root.min())
    labels = np.arange(len(block))  # another basis among equal rates would spoil the small entries
    found = standardise(Modes(-rates, vectors.T.conj() / root, vectors.T * root, labels))
    if general is not None:
        found.left[~graded], found.right[~graded] = general.left[~graded], general.right[~graded]
    return found._replace(graded=graded & (span <= WIDEST))


def _refine(
    matrix: Array, values: Array, vectors: Array, labels: Array, least: float
) -> tuple[Array, Array]:
    """Make each entry of the eigenvectors (columns) accurate, if it is not far below ``least``.

    This is iterative refinement, from which the rows that already hold to their own rounding are
    left out. The correction, and its rounding, are then as small as the entries that are still
    wrong. Also return whether each vector got there.
    """
    gaps = np.where(labels[:, None] == labels, np.inf, values[:, None] - values)
    inverse = vectors.conj().T
    noise = eig_error(matrix)
    moduli = np.abs(matrix)
    for _ in range(SWEEPS):
        residual = matrix @ vectors - vectors * values
        sizes = np.abs(vectors)
        allowed = 100 * EPS * moduli @ sizes + noise * (sizes + least)
        residual *= np.abs(residual) > allowed
        if not residual.any():
            break
        vectors = vectors - inverse.conj().T @ (inverse @ residual / gaps)
    return vectors, ~residual.any(axis=0)
