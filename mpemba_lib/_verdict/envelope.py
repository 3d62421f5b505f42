"""How fast, and by how much, a curve can oscillate."""

import numpy as np
from scipy.special import logsumexp

from .._dynamics.dynamics import Dynamics
from .._dynamics.mode_sum import right_mode_entries
from .._input.checks import Array
from .excitation import UNSEEN, Excitation
from .measures import Measure

GRID = np.r_[0, np.geomspace(1e-6, 1e12, 300)]  # in lifetimes of the slowest mode
FAINTEST = -300  # a logarithm whose square still does not underflow
FASTEST = 4  # times the largest entry of the generator: the frequency of a mode that is not listed
ROOM_SHARE = 1 / 8  # for each curve of a pair: half, over 2 for a square and 2 for a full swing


class Envelope:
    """An upper bound on the part of rho - tau that oscillates, for each octave of frequencies.

    Mode k adds at most |a_k| |r_k| exp(-rate_k t), in a norm that bounds the measure. The
    logarithm of a sum of these is convex in t, so interpolating it on a grid errs on the safe side.
    """

    def __init__(self, dynamics: Dynamics, measure: Measure, excitation: Excitation) -> None:
        self._order = measure.order
        self._grid = GRID / excitation.rate
        self._octaves: list[tuple[float, Array]] = []  # its top frequency, and ln of the bound
        if dynamics.thermal:  # nothing oscillates in its rotating frame
            return
        size = dynamics.space.size
        modes = excitation.modes
        log_tau = dynamics.steady.logs
        turning = np.flatnonzero(excitation.amplitudes * modes.beats)
        # A distance is at most N |X|, and the root of D at most |tau^-1/4 X tau^-1/4|.
        largest = np.log(size)
        norms = modes.norms[turning]
        if measure.entropic:
            largest = -log_tau.min() / 2
            mode, entry, logs = right_mode_entries(dynamics, modes, turning)
            weighted = logs.real - (log_tau[entry // size] + log_tau[entry % size]) / 4 - largest
            norms = np.sqrt(np.bincount(mode, np.exp(2 * np.maximum(weighted, FAINTEST))))

        sizes = np.log(np.abs(excitation.amplitudes[turning]) * norms) + largest
        rates = modes.rates[turning]
        frequencies = np.abs(modes.beats[turning])
        if not excitation.complete:  # the modes beyond the table may have any frequency
            sizes = np.r_[sizes, UNSEEN + largest]
            rates = np.r_[rates, modes.rates[-1]]
            frequencies = np.r_[frequencies, FASTEST * dynamics.speed]
        octaves = np.frexp(frequencies)[1]
        for octave in np.unique(octaves):
            own = octaves == octave
            bound = logsumexp(sizes[own] - np.outer(self._grid, rates[own]), axis=1)
            self._octaves.append((frequencies[own].max(), bound))

    def frequency(self, times: Array, values: Array, room: Array) -> Array:
        """Return the highest frequency that can move the logarithms ``values`` by ``room``."""
        least = np.minimum(values / self._order, 0) + np.log(room * ROOM_SHARE)
        highest = np.zeros(len(times))
        for frequency, bound in self._octaves:
            highest[np.interp(times, self._grid, bound) > least] = frequency
        return highest
