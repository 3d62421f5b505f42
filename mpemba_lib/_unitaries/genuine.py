"""The goal "genuine": find a state that starts further away and overtakes.

A state that excites a slower mode than rho does can never end below it, under any measure. So an
effect is strong, with a higher rate, or weak, with the same rate and a lower tail.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import chain

import numpy as np

from .._input.checks import Array
from .optimise import THRESHOLD
from .problem import ATTEMPTS
from .proof import Case, Rivals
from .search import overlaps, rotated
from .turns import COHERENCES

# Shares of rho's tail that a weak effect may keep. At the last, a faster mode must decide.
SHARES = 0.5, 0.9, *(1 - 0.1 ** np.arange(2, 9)), 1 + THRESHOLD
TOKEN = 1e-3  # of the measure: a smaller head start is of no use
SECOND_TRY = 10  # times such a token: the gain to insist on, where the first search had no more
OVERSHOOT = 0.1  # of the way to a limit: a search aims this far past it, and Newton steps reach it
FAR_MORE = 2  # times the gain of a search, which aims at half of what can be had
BEST_CASES = 6  # in which a weak effect is sought
ASKED = 1 / 2, 1 / 30  # shares of the ceiling's largest gain to ask for, before any gain will do
ROOM = 1.2  # times the gain asked for, that a ceiling must allow, since it is seldom attained
TRIES = 3  # shares below 1 that are searched for each gain
MOST_UNDECIDED = 2  # goals for each gain: their verdicts are slow, and later goals are no clearer


def seek_genuine(rivals: Rivals, progress: bool) -> tuple[Array, str]:
    """Return a unitary with a genuine effect, or else the identity, and why it is no faster."""
    problem = rivals.problem
    strong, why = _strong(rivals, rivals.least_gain, progress)
    # The last rate may have cost nearly all of the head start. One rate less is then the better.
    worthwhile = max(TOKEN * min(rivals.distance, abs(rivals.largest_gain)), rivals.least_gain)
    if strong and problem.height(strong[0]) < rivals.height + worthwhile:
        better, reason = _strong(rivals, SECOND_TRY * worthwhile, progress=False)
        strong = better + strong
        why = reason if better else why
    best = problem.first_winner(chain(strong, _weak(rivals), [problem.inverting]))
    turn = _better_turn(rivals, best)
    if turn is problem.identity:
        return rivals.simple_winner if best is problem.identity else best, why
    as_fast = problem.slow_modes(turn)[0] == problem.slow_modes(best)[0]
    return turn, why if as_fast else ""


def _better_turn(rivals: Rivals, best: Array) -> Array:
    """Return a winning turn of two levels that gains far more than ``best``, or the identity.

    It must be as fast too, unless the head start of ``best`` is of no use.
    """
    problem = rivals.problem
    gain = problem.height(best) - rivals.height
    cancelled = rivals.slower if gain < TOKEN * rivals.distance else problem.slow_modes(best)[0]
    return problem.first_winner(_turns(rivals, cancelled, max(FAR_MORE * gain, rivals.least_gain)))


def _turns(rivals: Rivals, count: int, gain: float) -> list[Array]:
    """Return turns of two levels that cancel ``count`` modes, lower the tail and have this gain."""
    problem = rivals.problem
    if max(count, rivals.no_faster) > problem.most or np.isinf(rivals.original.rate):
        return []
    limit = SHARES[-1] * np.linalg.norm(overlaps(rivals.tail, problem.rho))

    def cost(means: Array) -> Array:
        energy, slower, tail = np.split(means, [1, 1 + count], axis=-1)
        wins = np.abs(slower).sum(axis=-1) < problem.solver.threshold
        wins &= np.linalg.norm(tail, axis=-1) < limit
        # The L1 distance gains from coherence, and the other measures from energy.
        merit = energy[..., 0].real if problem.measure.unitarily_invariant else COHERENCES
        return np.where(wins, -merit, np.inf)

    turns = problem.turns(np.r_[[problem.energy], problem.targets(count), rivals.tail], cost)
    higher = [turn for turn in turns if problem.height(turn) > rivals.height + gain]
    return sorted(higher, key=problem.rank, reverse=True)[:BEST_CASES]


def _strong(rivals: Rivals, gain: float, progress: bool) -> tuple[list[Array], str]:
    """Return the fastest unitary with this gain if it is faster than rho, and why no faster."""
    above = partial(_shortfall, rivals, gain, np.inf)
    problem = rivals.problem
    fastest, count, why = problem.cancel_slow_modes(progress, above)
    if count <= rivals.slower:
        return [], why
    if not problem.measure.linear and count <= problem.most:
        # Such a height has many peaks, and raising a state only climbs the nearest.
        turns = problem.cancelling_turns(problem.targets(count), above)
        fastest = max([fastest, *turns], key=problem.rank)
    return [_raised(rivals, fastest, count)], why


def _shortfall(rivals: Rivals, gain: float, share: float, unitary: Array) -> list[Array]:
    """The constraint that a state gains this height, and keeps at most this share of the tail."""
    problem = rivals.problem
    failing = []
    height, slope = problem.tangent(unitary)
    if height <= rivals.height + gain:
        target = np.vdot(slope, problem.tau).real + rivals.height + (1 + OVERSHOOT) * gain
        failing.append((slope - target * problem.identity) / (np.linalg.norm(slope) or 1))
    if share < np.inf:
        before = overlaps(rivals.tail, problem.rho)
        after = overlaps(rivals.tail, rotated(problem.rho, unitary))
        if np.linalg.norm(after) > share * np.linalg.norm(before):
            along = np.tensordot(after.conj() / np.linalg.norm(after), rivals.tail, 1)
            target = (share - OVERSHOOT * abs(1 - share)) * np.linalg.norm(before)
            failing.append((along + along.conj().T) / 2 - target * problem.identity)
    return failing


def _weak(rivals: Rivals) -> Iterator[Array]:
    """Yield unitaries that should win at rho's rate."""
    problem = rivals.problem
    solver = problem.solver
    if rivals.no_faster > problem.most or np.isinf(rivals.original.rate):
        return
    undecided = Counter[float]()
    for fixed, cases, gain, share in _weak_goals(rivals):
        if undecided[gain] >= MOST_UNDECIDED:
            continue
        starts = [[case.start] for case in cases[: ATTEMPTS - 1]] + [[problem.identity]]
        constraint = partial(_shortfall, rivals, max(gain, rivals.least_gain), share)
        cost, found = solver.search(fixed, starts, ATTEMPTS, constraint=constraint)
        if cost < solver.threshold:
            held = overlaps(problem.targets(rivals.no_faster), rotated(problem.rho, found))
            held[: rivals.slower] = 0
            yield _raised(rivals, found, rivals.no_faster, held)
            yield found
            undecided[gain] += not problem.verdict(found).decided


def _weak_goals(rivals: Rivals) -> Iterator[tuple[Array, list[Case], float, float]]:
    """Yield what to cancel, where to start, the height to gain and the share of the tail to keep.

    A lower tail costs height. So take the lowest at which the ceiling allows most of the height
    that can be had at all, and ask for half of that. If the ceiling was too hopeful, ask for less.
    """
    problem = rivals.problem
    left = problem.targets(rivals.no_faster)
    amplitudes = overlaps(left, problem.rho)[:, None, None] * problem.identity
    best = rivals.open_cases[:BEST_CASES]
    cases_within = cache(partial(rivals.narrowed, best))
    gains = [part * best[0].gain for part in ASKED] if best and problem.measure.linear else []
    for gain in [*gains, 0]:
        tries = 0
        for share in SHARES:
            cases = cases_within(share) if tries < TRIES or share > 1 else []
            if cases and not 0 < cases[0].gain < ROOM * gain:
                tries += 1
                yield left[: rivals.slower], cases, gain, share
                # A curve that beats may be lower on average and yet cross. One scaled down cannot.
                yield left - share * amplitudes, cases, gain, np.inf


def _raised(rivals: Rivals, best: Array, count: int, held: Array | float = 0) -> Array:
    """Raise a state as far as it goes, with the slowest amplitudes held at these values."""
    problem = rivals.problem
    has_top = problem.measure.unitarily_invariant
    if has_top and problem.rank(best) >= problem.rank(problem.highest):
        return best
    _, slope = problem.tangent(best)
    return problem.move_further_away(best, slope / np.linalg.norm(slope, 2), count, held)
