"""Which modes a state excites."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input.checks import DOUBLE_ERROR, Array
from .._numerics.modes import ILL_CONDITIONED, ModeTable
from .._numerics.snapshots import Snapshots
from .accuracy import COARSE, NOISE, Accuracy

UNSEEN = 5  # ln |a| |r| of the one term that stands for all the modes beyond a table
# A table is lengthened, while it is short, until its end is this much faster than the state. The
# modes beyond it then fade while the curve can still be propagated.
CLEAR = 1.1
SHORT = 100


class Excitation(NamedTuple):
    """A state, and its amplitudes on enough modes to hold the slowest that it excites."""

    start: Snapshots
    norm: float  # of rho - tau, which no amplitude exceeds
    modes: ModeTable
    amplitudes: Array  # (modes,): zero for the steady state, and wherever they count as zero
    neglected: Array  # (modes,): the amplitudes that were set to zero
    noise: Array  # (modes,): the most of each amplitude that may be noise
    complete: bool  # whether the state can excite no modes but these
    sure: bool  # whether rounding has left it known which mode is the slowest, and its rate

    @property
    def excited(self) -> Array:
        """The indices of the modes that have an amplitude."""
        return np.flatnonzero(self.amplitudes)

    @property
    def rate(self) -> float:
        """The decay rate of the slowest excited mode, or infinity if there is none."""
        return float(self.modes.rates[self.excited].min(initial=np.inf))

    @property
    def slowest(self) -> Array:
        """The indices of the excited modes with that rate."""
        return self.excited[self.modes.rates[self.excited] == self.rate]


def excite(dynamics: Dynamics, states: Sequence[Array], accuracy: Accuracy) -> list[Excitation]:
    """Do what ``expand`` does, for density matrices in the user's basis."""
    return expand(dynamics, [*map(dynamics.start, states)], accuracy)


def expand(
    dynamics: Dynamics,
    starts: Sequence[Snapshots],
    accuracy: Accuracy,
    every_block: bool = False,
    without_noise: bool = False,
) -> list[Excitation]:
    """Expand states in a table of modes, which grows until it is long enough for each.

    The table has only the blocks that the states still waiting touch, unless ``every_block`` is
    set. States with equal rates stop waiting together, so their rates are the same number.
    ``without_noise`` drops every amplitude that is slower than the first which cannot be noise.
    """
    waiting = dict(enumerate(starts))
    found = {}
    total = dynamics.space.size**2
    count = 0
    while waiting:
        within = [] if every_block else list(waiting.values())
        count = max(2 * count, dynamics.cheap_modes(within))
        modes = dynamics.modes(min(count, total), within)
        complete = count >= total or len(modes) < count
        for k, start in list(waiting.items()):
            state = _in_table(dynamics, start, modes, complete, accuracy)
            state = _without_noise(state) if without_noise else state
            reach = modes.rates[-1] / (CLEAR if count < SHORT else 1)
            if complete or state.rate < reach or _at_rest(state.norm, accuracy):
                found[k] = state
                del waiting[k]
    return [found[k] for k in range(len(starts))]


def _at_rest(norm: float, accuracy: Accuracy) -> bool:
    return norm <= max(accuracy.floor(), accuracy.noise)


def drift(dynamics: Dynamics, modes: ModeTable) -> Array:
    """Return how far a solver may have moved tau along each mode: its rounding over the rate."""
    change = DOUBLE_ERROR * dynamics.speed * dynamics.steady.from_solver
    return change / np.where(modes.rates > 0, modes.rates, np.inf)


def _in_table(
    dynamics: Dynamics, start: Snapshots, modes: ModeTable, complete: bool, accuracy: Accuracy
) -> Excitation:
    deviation = dynamics.columns(start)[:, 0]  # (N^2,)
    norm = float(np.linalg.norm(deviation))
    values = (modes.left @ deviation) * (modes.rates > 0)
    if _at_rest(norm, accuracy):
        none = np.zeros(len(modes))
        return Excitation(start, norm, modes, none, values, none, complete, sure=True)

    # A change of basis puts rounding on the rare levels, and graded modes are large there.
    exposed = modes.graded & (not dynamics.steady.frame.exact)
    floors = _floors(dynamics, start, modes, max(accuracy.floor(norm), dynamics.steady.error))
    floors = np.maximum(floors, accuracy.state_error * exposed)
    amplitudes = values * (np.abs(values) > floors)

    # The slowest mode is unknown in three cases. A state far above every floor excites none; or
    # an amplitude that is magnified has too few good digits; or an eigenvalue has.
    missing = not amplitudes.any() and norm > len(deviation) * max(floors.max(), accuracy.floor())
    blurred = (modes.norms > ILL_CONDITIONED) & (COARSE * np.abs(values) < accuracy.state_error)
    slow = modes.rates <= modes.rates[amplitudes != 0].min(initial=np.inf)
    sure = not (missing or (exposed & blurred)[slow].any() or modes.any_lost(slow))
    noise = _noise(dynamics, start, modes)
    return Excitation(start, norm, modes, amplitudes, values - amplitudes, noise, complete, sure)


def _without_noise(state: Excitation) -> Excitation:
    rates = state.modes.rates
    slowest_clear = rates[np.abs(state.amplitudes) > state.noise].min(initial=np.inf)
    dropped = state.amplitudes * (rates < slowest_clear)
    kept = state.amplitudes - dropped
    return state._replace(amplitudes=kept, neglected=state.neglected + dropped)


def _moduli(dynamics: Dynamics, start: Snapshots) -> tuple[Array, Array]:
    """Return the moduli of the entries of rho - tau, and of rho, each (N^2,)."""
    whole = start._replace(deviation=start.populations)
    return np.abs(dynamics.columns(start)[:, 0]), np.abs(dynamics.columns(whole)[:, 0])


def _noise(dynamics: Dynamics, start: Snapshots, modes: ModeTable) -> Array:
    """Return the most of each amplitude that a part below ``NOISE`` of rho - tau could explain.

    Noise is what is left where terms cancel, or where an entry of rho should be empty. An exact
    zero holds none, so the amplitude that it owes to a tiny thermal weight is not in doubt.
    """
    deviation, entries = _moduli(dynamics, start)
    norm = np.linalg.norm(deviation)
    in_entries = NOISE * deviation + np.minimum(entries, NOISE * norm)
    # Where a right mode is huge, a small amplitude is no small part of rho - tau.
    return np.minimum(abs(modes.left) @ in_entries, norm * np.minimum(NOISE, COARSE / modes.norms))


def _floors(dynamics: Dynamics, start: Snapshots, modes: ModeTable, least: float) -> Array:
    """Return the amplitude up to which each mode counts as empty, if that is usually ``least``.

    A graded left mode may be large only on levels where the state is not, and then its floor is
    lower. Its amplitude is still zero if its terms cancel. It is zero too if it comes from entries
    of rho that are themselves below the floor, and adds less than that to rho - tau.
    """
    # Where modes nearly coalesce, a tiny amplitude multiplies a huge right mode.
    floors = drift(dynamics, modes).clip(least) / np.maximum(1, modes.conditions / ILL_CONDITIONED)
    if not modes.graded.any():
        return floors
    deviation, entries = _moduli(dynamics, start)
    from_terms = abs(modes.left) @ deviation / np.linalg.norm(deviation)
    from_faint_entries = abs(modes.left) @ np.minimum(entries / floors.max(), 1)
    share = np.maximum(from_terms, np.minimum(from_faint_entries, 1 / modes.norms))
    return floors * np.where(modes.graded, np.minimum(share, 1), 1)
