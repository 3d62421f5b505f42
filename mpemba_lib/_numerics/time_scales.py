"""The rates of a rate matrix in detailed balance, each to a small error relative to itself.

An eigensolver finds a rate only to the rounding of the fastest. But P = exp(W t) is a product of
non-negative matrices, so even its smallest entries are accurate. Then (P - 1) / t is a rate matrix
too, if its diagonal is summed from the rest, as in Grassmann, Taksar and Heyman, Oper. Res. 33,
1107 (1985). It has the modes of W, and the rates (1 - exp(-rate t)) / t. None of these exceeds
1 / t, so the rates below that are no longer hidden.

The same steps serve for a block in which the populations feed coherences. But no sum gives the
diagonal entry of a coherence, so a mode keeps the error of the fastest rate for its share on those.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import log1p  # unlike NumPy's, it is accurate for complex numbers

from .._input.checks import Array
from .balance import WIDEST, symmetrise
from .eigenmodes import eig_error, one_norm
from .propagation import exponential

DOUBLINGS = 20  # of t from one scale to the next: each then gives its rates to about eight digits
MOST_SCALES = 36  # which span about 200 decades


class TimeScale(NamedTuple):
    """A rate matrix with the modes of W, which resolves those that the scale before it did not."""

    matrix: Array  # (N, N)
    rates: Array  # of the modes of W that the scale before left open, ascending from the 0 of tau
    errors: Array  # a bound on the error of each of these rates


def with_outflow(rates: Array, levels: int | None = None) -> Array:
    """Return the rate matrix with these off-diagonal entries, whose columns sum to zero.

    With ``levels``, only that many of the first coordinates are populations.
    """
    matrix = rates.copy()
    populations = matrix[:levels, :levels]
    np.fill_diagonal(populations, 0)
    np.fill_diagonal(populations, -populations.sum(axis=0))
    return matrix


def complex_rates(blocks: Array, log_weights: Array) -> Array:
    """Return minus the eigenvalues of a block or a stack, smallest first.

    Scaled by the roots of its thermal weights, a block has well-conditioned eigenvalues.
    """
    roots = np.exp(np.maximum(log_weights, -WIDEST) / 2)
    rates = -np.linalg.eigvals(blocks * roots[..., None, :] / roots[..., :, None])
    return np.take_along_axis(rates, np.abs(rates).argsort(), axis=-1)


def _rates(matrix: Array, log_weights: Array, levels: int, balanced: bool) -> tuple[Array, Array]:
    """Return the rates, smallest first, and if balanced the share of coherence in each mode."""
    if not balanced:
        return complex_rates(matrix, log_weights), np.zeros(len(matrix))
    hermitian = -symmetrise(matrix, log_weights)
    if levels == len(matrix):
        return np.linalg.eigvalsh(hermitian), np.zeros(len(matrix))
    rates, vectors = np.linalg.eigh(hermitian)
    return rates, (vectors[levels:] ** 2).sum(axis=0)


def time_scales(
    matrix: Array, log_weights: Array, levels: int, balanced: bool = True
) -> list[TimeScale]:
    """Return W itself, and then as many slower scales as its slowest rate needs.

    Args:
        matrix: A static block, whose first ``levels`` coordinates are the populations.
        log_weights: Of its coordinates.
        balanced: Whether it is in detailed balance with them. If not, its rates are complex.
    """
    noise = eig_error(matrix)
    rates, _ = _rates(matrix, log_weights, levels, balanced)
    scales = [TimeScale(matrix, rates, np.full(len(rates), noise))]
    times: list[float] = []
    while len(scales) < MOST_SCALES:
        step = 1 / one_norm(matrix)
        times.append(step * 2**DOUBLINGS)
        still_open = np.count_nonzero(np.abs(rates) * times[-1] < 1)
        if still_open < 2:
            break
        power = exponential(with_outflow(matrix, levels) * step)
        for _ in range(DOUBLINGS):
            power = power @ power
            power[:, :levels] /= power[:levels, :levels].sum(axis=0)
        matrix = with_outflow(power - np.eye(len(power)), levels) / times[-1]
        rates, shares = (
            part[:still_open] for part in _rates(matrix, log_weights, levels, balanced)
        )
        for time in reversed(times):
            rates = -log1p(-rates * time) / time
        scales.append(TimeScale(matrix, rates, np.e * eig_error(matrix) + noise * shares))
    return scales


def best_rates(scales: list[TimeScale]) -> tuple[Array, Array]:
    """Return each rate from the slowest scale that holds it, and a bound on its error."""
    rates, errors = np.zeros((2, len(scales[0].rates)))
    for scale in scales:
        rates[: len(scale.rates)] = scale.rates.real
        errors[: len(scale.rates)] = scale.errors
    return rates, errors
