"""What a state's slowest modes say of the end of its curve."""

from typing import NamedTuple

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import Array
from .._numerics.eigenmodes import rate_tolerance
from .accuracy import NEGLIGIBLE, beat_error
from .excitation import UNSEEN, Excitation
from .measures import Measure


class Asymptote(NamedTuple):
    """In the end rho - tau is about exp(size - rate t), and may beat."""

    rate: float  # of the slowest excited modes
    rate_error: float  # a bound on the error of that rate
    amplitude: float  # the largest |a| of those modes
    magnification: float  # their largest |r|
    size: float  # their largest ln |a| |r|
    beats: Array  # their frequencies, in the rotating frame
    beat_error: float  # frequencies that differ by less count as equal
    rarity: float  # the e-folds by which the measure may weigh one level above another
    margin: float  # the e-folds by which a mode must trail another, for the measure not to show it
    fading: Array  # (excited modes,): when each trails by that margin; never, for the slowest
    all_beats: Array  # (excited modes,): the frequency of each
    settled: float  # the time after which only the slowest modes show


def asymptote_of(dynamics: Dynamics, measure: Measure, excitation: Excitation) -> Asymptote:
    modes = excitation.modes
    rate = excitation.rate
    excited = excitation.excited
    amplitudes = np.abs(excitation.amplitudes[excited])
    sizes = np.log(amplitudes * modes.norms[excited])
    lag = modes.rates[excited] - rate
    slowest = excitation.slowest
    size = sizes[lag == 0].max()

    # In D, a mode on a rare level counts for more, and a cold bath takes long to reach tau.
    rarity = np.ptp(dynamics.steady.logs) * measure.entropic
    margin = NEGLIGIBLE + rarity
    fading = np.full(len(excited), np.inf)
    np.divide(sizes - size + margin, lag, out=fading, where=lag > 0)
    settled = fading[lag > 0].max(initial=margin / rate)
    if not excitation.complete:
        settled = max(settled, (UNSEEN - size + margin) / (modes.rates[-1] - rate))

    shifts = (modes.errors * modes.conditions)[slowest]
    return Asymptote(
        rate=rate,
        rate_error=float(rate_tolerance(modes.rates[slowest], shifts).max()),
        amplitude=amplitudes[lag == 0].max(),
        magnification=modes.norms[slowest].max(),
        size=size,
        beats=modes.beats[slowest],
        beat_error=beat_error(dynamics, rate),
        rarity=rarity,
        margin=margin,
        fading=fading,
        all_beats=modes.beats[excited],
        settled=settled,
    )
