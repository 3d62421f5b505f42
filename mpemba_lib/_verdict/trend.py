"""Grids of times, and what three late values say of a curve's trend."""

import numpy as np

from .._input.checks import Array

PER_E_FOLD = 8  # times in a logarithmic grid
DOUBLINGS = np.array([0.25, 0.5, 1])  # shares of a late time, at which a trend is read
DYING = 0.8  # a change that shrinks by this in each doubling of t has only 4 times itself to go


def log_grid(first: float, last: float) -> Array:
    return np.geomspace(first, last, 2 + int(PER_E_FOLD * np.log(last / first)))


def dies_out(values: Array, noise: float) -> bool:
    """Whether values at the times ``DOUBLINGS`` tend to a limit. No power of t does, nor ln t."""
    earlier, later = np.abs(np.diff(values))
    return bool(later <= noise + DYING * earlier)
