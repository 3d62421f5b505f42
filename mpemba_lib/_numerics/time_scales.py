"""The rates of a rate matrix in detailed balance, each to a small error relative to itself.

An eigensolver finds a rate only to the rounding of the fastest. But P = exp(W t) is a product of
non-negative matrices, so even its smallest entries are accurate. Then (P - 1) / t is a rate matrix
too, if its diagonal is summed from the rest, as in Grassmann, Taksar and Heyman, Oper. Res. 33,
1107 (1985). It has the modes of W, and the rates (1 - exp(-rate t)) / t. None of these exceeds
1 / t, so the rates below that are no longer hidden.
"""

from typing import NamedTuple

import numpy as np

from .._input.checks import Array
from .balance import symmetrise
from .eigenmodes import eig_error, one_norm
from .propagation import FOREVER, exponential

DOUBLINGS = 20  # of t from one scale to the next: each then gives its rates to about eight digits


class TimeScale(NamedTuple):
    """A rate matrix with the modes of W, which resolves those that the scale before it did not."""

    matrix: Array  # (N, N)
    rates: Array  # of the modes of W that the scale before left open, ascending from the 0 of tau
    error: float  # a bound on the error of these rates


def with_outflow(rates: Array) -> Array:
    """Return the rate matrix with these off-diagonal entries, whose columns sum to zero."""
    matrix = rates.copy()
    np.fill_diagonal(matrix, 0)
    np.fill_diagonal(matrix, -matrix.sum(axis=0))
    return matrix


def time_scales(matrix: Array, log_weights: Array) -> list[TimeScale]:
    """Return W itself, and then as many slower scales as its slowest rate needs."""
    rates = np.linalg.eigvalsh(-symmetrise(matrix, log_weights))
    scales = [TimeScale(matrix, rates, eig_error(matrix))]
    step = time = 1 / one_norm(matrix)
    power = None
    while time < FOREVER * step:
        time *= 2**DOUBLINGS
        still_open = np.count_nonzero(scales[-1].rates * time < 1)
        if still_open < 2:
            break
        if power is None:
            power = exponential(with_outflow(matrix) * step)
        for _ in range(DOUBLINGS):
            power = power @ power
            power /= power.sum(axis=0)
        slower = with_outflow(power) / time
        saturated = np.linalg.eigvalsh(-symmetrise(slower, log_weights))[:still_open]
        rates = -np.log1p(-saturated * time) / time
        scales.append(TimeScale(slower, rates, np.e * eig_error(slower)))
    return scales
