"""Rates that are read off a curve, and so do not rely on the modes."""

import numpy as np
from numpy.typing import ArrayLike


def log_slope(times: ArrayLike, curve: ArrayLike) -> float:
    """Return the slope of a straight line fitted to ln(curve): minus the rate of its decay."""
    return float(np.polyfit(np.asarray(times, float), np.log(curve), 1)[0])
