"""The one rule for noise: would the answer be different without the faintest part of rho - tau?

A solver, a search, a Fock cutoff and single precision all leave less than ``NOISE`` of it. That
can decide a race in three ways: as the head start, as the only amplitude on the slowest modes, or
as all that is left between two curves with one rate. Only the user knows whether it is real. So
by default such an answer is undecided, and a tolerance chooses between the two.
"""

import numpy as np

from .accuracy import NOISE, SAME_TIME, TOLERANCE
from .crossing_search import FEWEST_SAMPLES
from .excitation import Excitation, expand
from .race import NAMES, Finding, Race
from .wording import NOISE_REMEDY, ONLY_RESIDUE, WITHOUT_NOISE, Undecided

EFFORT = 4  # times the samples of a race, that its check may take


def without_residues(race: Race) -> Race:
    """Return the race without slowest amplitudes that may be noise, or itself if it has none."""
    if not race.accuracy.doubts_noise or not any(map(_residue, race.pair)):
        return race
    starts = [state.start for state in race.pair]
    pair = expand(race.dynamics, starts, race.accuracy, without_noise=True)
    return Race(race.dynamics, race.measure, pair, race.accuracy)


def residues(race: Race, clean: Race) -> list[str]:
    """Return a sentence for each state that owes its rate to a residue."""
    return [
        ONLY_RESIDUE.format(name=name, size=_residue(state), rate=cleaned.rate)
        for name, state, cleaned in zip(NAMES, race.pair, clean.pair, strict=True)
        if cleaned.sure and state.rate < cleaned.rate < np.inf
    ]


def other_finding(race: Race, clean: Race, found: Finding) -> Finding | None:
    """Return what the curves do without noise, or None if that is the answer that was found.

    Args:
        race: With all its noise.
        clean: What ``without_residues`` made of it. Its search is used up.
        found: The finding of ``race``.
    """
    share = clean.accuracy.noise_share
    if found.head_start is None or found.head_start <= 0 or not share:
        return None
    if found.head_start <= clean.measure.order * share:
        return None if found.time is None else Finding("not_higher", 0.0)

    try:
        if not clean.sure or clean.at_rest:
            raise Undecided("rates_unknown")
        clean.search.budget = FEWEST_SAMPLES + EFFORT * len(race.search.times)
        time = _clear_crossing(clean, share)
    except Undecided as doubt:
        return Finding(doubt.reason)
    if time == found.time or (time and found.time and abs(time / found.time - 1) < SAME_TIME):
        return None
    if time is not None:
        return Finding("overtakes", found.head_start, time, clean.depth(time))
    dips = (clean.search.signs < 0).any()
    return Finding("crosses_back" if dips else "ends_above", found.head_start)


def doubts_swap(race: Race, clean: Race, head_start: float) -> bool:
    """Whether noise may decide the race in the other order, where rho would win it."""
    rate, rate_prime = (state.rate for state in race.pair)
    apart = rate > (1 + NOISE) * rate_prime and head_start < -race.measure.order * NOISE
    if apart and clean is race:
        return False
    swapped = Race(race.dynamics, race.measure, race.pair[::-1], race.accuracy)
    swapped.curves = race.curves[::-1]
    try:
        swapped.search.budget = FEWEST_SAMPLES
        found = swapped.finding(hints=False)
        return other_finding(swapped, without_residues(swapped), found) is not None
    except Undecided:
        return True


def choice(race: Race, other: Finding) -> list[str]:
    """Say what the answer is without the noise, and which tolerance gives each of the two."""
    kind = "unknown" if other.head_start is None else "no" if other.time is None else "yes"
    residue = max(map(_residue, race.pair))
    norm = max(state.norm for state in race.pair)
    return [WITHOUT_NOISE[kind].format(time=other.time), remedy(residue, norm)]


def remedy(residue: float, norm: float) -> str:
    """Say which tolerance keeps a residue in a rho - tau of this norm, and which drops it."""
    enough = 10 ** np.ceil(np.log10(max(residue, NOISE * norm)))
    return NOISE_REMEDY.format(real=TOLERANCE, noise=enough)


def _residue(state: Excitation) -> float:
    """Return the largest amplitude of the slowest modes if they may all be noise, or else 0."""
    sizes = np.abs(state.amplitudes[state.slowest])
    return float(sizes.max(initial=0) * (sizes <= state.noise[state.slowest]).all())


def _clear_crossing(race: Race, share: float) -> float | None:
    """Return the time of a genuine effect, if curves that ``share`` could part count as equal."""
    time = race.crossing_time
    rates = [state.rate for state in race.pair]
    if np.ptp(rates) > share * min(rates):  # they draw apart without limit
        return time

    search = race.search
    order = race.measure.order
    late = search.times >= search.times[-1] / 2
    parting = order * _split(race.pair, share) * search.times
    pairs = zip(race.curves, search.values, strict=True)
    band = np.max([curve.noise(search.times, values, share) for curve, values in pairs], axis=0)
    if search.signs[late].any() and (np.abs(search.difference) <= band + parting)[late].all():
        # Noise has reached the slowest modes, and so the others. Then nothing is clear that is
        # less than this share of the start, however large it is beside what is left of the curves.
        left = np.exp((search.values.max(axis=0) - search.values[0, 0]) / order)
        search.ignore(np.where(left > share, order * share / left.clip(share), np.inf))
    search.ignore(order * share + parting)

    clear = search.signs[search.signs != 0]
    if (search.signs[late] > 0).any() or not search.brackets().size or clear[-1] > 0:
        return None
    return search.roots(last_only=True).item()


def _split(pair: list[Excitation], share: float) -> float:
    """Return the spread of the excited rates that exceed the slowest by less than this share."""
    rates = np.concatenate([state.modes.rates[state.excited] for state in pair])
    return float(np.ptp(rates[rates <= (1 + share) * rates.min()]))
