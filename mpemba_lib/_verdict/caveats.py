"""What a verdict or a proof rests on, where that may be an artefact of the input."""

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import DOUBLE_ERROR, Array
from .accuracy import NEAR_RATES, RESIDUE, Accuracy
from .curves import LogCurve
from .excitation import Excitation


def deciding_split(pair: list[Excitation], last_change: float) -> float:
    """Return the difference of rates that decides a race, whose order last changed at this time."""
    if split := abs(pair[0].rate - pair[1].rate):
        return split
    # The next rate decides nothing, unless the order changes once it has had time to lag.
    rates = np.concatenate([state.modes.rates[state.excited] for state in pair])
    split = rates[rates > pair[0].rate].min(initial=np.inf) - pair[0].rate
    return split if last_change > NEAR_RATES / split else np.inf


def near_rates(dynamics: Dynamics, rate: float, split: float) -> list[str]:
    """Return a sentence if two rates are nearly equal."""
    sentence = f"This rests on two rates that differ by only a relative {split / rate:.1g}."
    if dynamics.space.size > 2:
        sentence += " If the model has a Fock cutoff, which can split equal rates, raise it."
    return [sentence] if split < NEAR_RATES * rate else []


def extrapolated(curves: list[LogCurve]) -> list[str]:
    """Return a sentence if neither the rates nor the modes say which curve ends the lower."""
    end = min(curve.trusted for curve in curves)
    sentence = f"After t = {end:.3g}, their order is inferred from the trend of the curves."
    return [sentence] if np.isfinite(end) and curves[0].rate == curves[1].rate else []


def dropped(state: Excitation, rate: float, accuracy: Accuracy) -> Array:
    """Return the sizes of the amplitudes below ``rate`` that count as zero, and may be real."""
    residue = RESIDUE * accuracy.shrinkage(state.norm)
    sizes = np.abs(state.neglected) * state.modes.norms / state.modes.conditions
    return sizes * (state.modes.rates < rate) * (sizes > max(accuracy.noise, residue, DOUBLE_ERROR))


def dropped_amplitude(name: str, state: Excitation, rate: float, accuracy: Accuracy) -> list[str]:
    """Return a sentence if a state is taken to be no slower than ``rate``, and may be slower."""
    sizes = dropped(state, rate, accuracy)
    sentence = (
        f"{name} has an amplitude of {sizes.max():.1g} on a slower mode, of rate "
        f"{state.modes.rates[sizes.argmax()]:.3g}. It was taken for rounding; if it is real, it "
        "can reverse this."
    )
    return [sentence] if sizes.any() else []
