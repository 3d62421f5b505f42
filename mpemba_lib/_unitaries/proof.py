"""Prove that no unitary gives a genuine effect, or else narrow down where one may lie.

A rotated state wins if it starts higher than rho and ends lower. For that it must leave empty each
mode that is slower than rho. And its *tail*, the late curve that its slowest amplitudes give, must
be no higher than rho's. ``ceiling.bound`` limits how high such a state can start, by Lagrangian
duality. A proof is a bound that allows no gain.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from .._input.checks import Array
from .._numerics.basis import cluster
from .._numerics.modes import ILL_CONDITIONED
from .._verdict import caveats
from .._verdict.accuracy import APART, COARSE, CURVE_ERROR
from .._verdict.excitation import Excitation
from .ceiling import bound, sum_error
from .optimise import THRESHOLD
from .problem import Problem, slower_modes
from .search import overlaps
from .tail import tail_operators
from .transforms import level_swaps
from .turns import DIGITS

MOST_CASES = 200  # of assigning the eigenvalues of rho to levels: five levels have 120
MOST_SWAPS = 15  # against which a proof is held: all those of six levels
ROUGHEST = 0.01  # of the measure: no proof is given if rounding could hide a larger head start
FAINT = 1e-4  # of the measure: a smaller gain in a bound may be all due to its widened limits
CLEAR_OF_NOISE = 3  # times the share of noise: a measure may go as the square of rho - tau
SUMS = 10  # a gain is a difference of a few sums over eigenvalues, after a few changes of basis


class Case(NamedTuple):
    """The rotated states that put the same eigenvalues of rho on some levels."""

    start: Array  # (N, N): the unitary of one of them
    bound: Callable[..., float]  # ``ceiling.bound`` for these states, given the limits
    gain: float  # the most by which one within the limits can start higher than rho


class Rivals:
    """The rotated states that could overtake rho. Their *gain* is their height less rho's.

    Args:
        original: The amplitudes of rho, with or without what may be noise.

    Attributes:
        slower, no_faster: How many modes are slower than rho, and how many no faster.
        height: That of rho.
        distance: The measure of rho, in the unit of the heights.
        largest_gain: That of the highest state, if the measure is not L1.
        least_gain: A gain that a verdict is sure to see.
        gain_error: A gain that the input is too imprecise to mean.
        scale: What a gain must be small beside: the distance, or the span of the heights if less.
    """

    def __init__(self, problem: Problem, original: Excitation) -> None:
        self.problem = problem
        self.dynamics = problem.dynamics
        self.accuracy = problem.accuracy
        self.original = original
        self.slower, self.no_faster = slower_modes(original)
        self.height, slope = problem.tangent(problem.identity)
        top = problem.height(problem.highest)
        self.largest_gain = top - self.height
        self.distance = self.original.norm**2 if problem.measure.linear else self.height
        if problem.measure.entropic:
            self.distance = self.dynamics.start_entropy(self.original.start)

        # In a very hot bath all heights are close. If tau is fully mixed, their span is rounding.
        steady = self.dynamics.steady
        span = top - problem.height(problem.lowest)
        log_error = APART * self.accuracy.noise if steady.from_solver else steady.error
        fully_mixed = np.ptp(steady.logs) <= log_error
        self.scale = self.distance if fully_mixed else min(self.distance, span)

        # A gain has a relative error, at which a verdict calls a tie, and an absolute one.
        tie = self.accuracy.tie(2, [max(self.original.norm, self.accuracy.state_error)] * 2)
        rounding = SUMS * sum_error(len(slope)) * np.linalg.norm(slope, 2)
        self.least_gain = 2 * tie * self.distance + rounding
        self.gain_error = min(tie, COARSE) * self.scale + rounding

        # A verdict also doubts a head start that may be noise, or drops it if a tolerance says so.
        noise = self.accuracy.noise_share * self.distance
        self.least_gain += CLEAR_OF_NOISE * noise
        if not self.accuracy.doubts_noise:
            self.gain_error += noise

    def disproof(self) -> str:
        """Return why no unitary gives a genuine effect, with any caveats, or "" if not proved."""
        argument = self.argument()
        if not argument or self.simple_winner is not self.problem.identity:
            return ""
        if self.problem.doubted() or self.split_decides():
            return ""
        if APART * CURVE_ERROR * self.distance < self.gain_error < ROUGHEST * self.distance:
            share = self.gain_error / self.distance
            argument += f"\nRounding could hide a head start of {share:.1g}."
        return argument

    def split_decides(self) -> bool:
        """Whether a proof fails once the rates that noise could split from rho's count as equal."""
        tied = self.problem.with_tied_rates(self.original)
        if tied is self.original or not self.argument():
            return False
        return not Rivals(self.problem, tied).argument()

    @cached_property
    def simple_winner(self) -> Array:
        """Return a swap of two levels, or the highest state, if it wins; or else the identity.

        These rest on no bound, so they check a proof. The smallest gains come first.
        """
        problem = self.problem
        steady = self.dynamics.steady
        populations = self.original.start.populations[0]
        gains = np.triu((populations - populations[:, None]) * (steady.logs - steady.logs[:, None]))
        smallest = np.argsort(gains[gains > 0], kind="stable")[:MOST_SWAPS]
        trials = list(level_swaps(steady.frame.matrix, np.argwhere(gains > 0)[smallest]))
        if self.largest_gain > 0:
            trials.append(problem.highest)
        rate = self.original.rate
        as_fast = (u for u in trials if problem.excitation(u, without_noise=True).rate >= rate)
        return problem.first_winner(as_fast)

    def argument(self) -> str:
        """Return the first of the three arguments that holds, or ""."""
        words = self.problem.measure.in_words(self.dynamics)
        if self.original.norm <= self.accuracy.noise:
            return "rho is already the steady state, to within rounding."
        if self._is_highest():
            return f"rho already has the highest {words} that one can give it."
        if self._every_gain_is_slower():
            rate = self.original.rate
            rates = self.problem.with_tied_rates(self.original).modes.rates
            nearest = np.abs(rates - rate)[rates != rate].min()
            reason = f"any that raises the {words} also raises the amplitude of a slow mode."
            return "\n".join([reason, *caveats.near_rates(self.dynamics, rate, nearest)])
        return ""

    def _is_highest(self) -> bool:
        """Whether rho pairs its eigenvalues with those of tau in opposite order.

        That maximises D (the paper's App. A), and every unitarily invariant norm of their
        difference (Lidskii's theorem).
        """
        known = self._heights_are_known() and self._gains_are_resolved()
        return known and self.largest_gain <= self.gain_error

    def _every_gain_is_slower(self) -> bool:
        """Whether each state that starts higher also has a slower mode, or a higher tail."""
        if not self._heights_are_known() or not self._bound_applies():
            return False
        # If a qubit's rho - tau decays as a whole, its late curve rises with its upper population,
        # as its height does. That needs no bound.
        modes = self.original.modes
        if len(self.problem.rho) == 2 and not np.ptp(modes.rates[1:]) and not modes.beats.any():
            return True
        return self._gains_are_resolved() and not self.open_cases

    def _heights_are_known(self) -> bool:
        """Whether the measure exists and has a known maximum, and rho is precise enough."""
        measure = self.problem.measure
        if measure.entropic and self.dynamics.steady.doubt is not None:
            return False
        allowed_error = min(COARSE * self.problem.reach, self.original.norm / APART)
        return measure.unitarily_invariant and self.accuracy.state_error <= allowed_error

    def _gains_are_resolved(self) -> bool:
        return self.gain_error <= ROUGHEST * self.distance

    def _bound_applies(self) -> bool:
        """Whether the bound holds for this measure, and the slow modes are known well enough."""
        original = self.original
        problem = self.problem
        if not problem.measure.linear or self.no_faster > problem.most or np.isinf(original.rate):
            return False
        if not original.sure or caveats.dropped(original, original.rate, self.accuracy).any():
            return False
        return original.modes.norms[: self.no_faster + 1].max() <= ILL_CONDITIONED

    def any_gain_is_unseen(self) -> bool:
        """Whether any winner would start higher by less than a verdict can see."""
        gain = self.largest_gain if self.problem.measure.unitarily_invariant else np.inf
        if self._bound_applies() and self.open_cases:
            gain = min(gain, self.open_cases[0].gain)
        return bool(gain < self.least_gain)

    @cached_property
    def tail(self) -> Array:
        """The operators, (modes, N, N), whose means have the tail as their norm."""
        return tail_operators(self.problem, self.original)

    @cached_property
    def open_cases(self) -> list[Case]:
        """Return the cases in which a winner is not ruled out, the highest first.

        A level whose coherences must all vanish holds one eigenvalue. The others share the rest.
        """
        weights, vectors = np.linalg.eigh(self.problem.rho)
        alone, orders = _assign_eigenvalues(weights, self._decoupled_levels())
        rest = np.setdiff1d(np.arange(len(weights)), alone)
        means = np.r_[[self.problem.energy], self.problem.targets(self.slower), self.tail]
        means = self.dynamics.to_blocks(means)
        diagonals = means[:, alone, alone]
        inner = means[:, rest[:, None], rest]
        levels = self.dynamics.basis.matrix
        # Each slower mode has a limit of its own, and those of the tail share one.
        group = np.minimum(np.arange(len(means) - 1), self.slower)
        cases = []
        for order in orders:
            offsets = diagonals @ weights[order[: len(alone)]]
            offsets[0] -= np.vdot(self.problem.energy, self.problem.rho)
            own_bound = partial(bound, weights[order[len(alone) :]], inner, offsets, group)
            start = levels[:, np.r_[alone, rest]] @ vectors[:, order].conj().T
            cases.append(Case(start, own_bound, np.inf))
        return [case for case in self.narrowed(cases, 1) if not self._closed_at_exact_limits(case)]

    def narrowed(self, cases: list[Case], share: float) -> list[Case]:
        """Return those that may hold a winner with this share of rho's tail, the highest first."""
        # A verdict cannot tell the limits from slightly wider ones. It overlooks what a search
        # leaves on a slower mode, and takes tails that differ by the error of two curves for equal.
        limits = self._limits(share) * (1 + 2 * CURVE_ERROR * (share >= 1))
        limits[:-1] += THRESHOLD * self.accuracy.shrinkage()
        limits += sum_error(len(self.problem.rho) + 1)
        # Under a measure that is not linear, the bound only ranks the cases.
        enough = self.gain_error if self.problem.measure.linear else -np.inf
        cases = [case._replace(gain=case.bound(limits, enough)) for case in cases]
        cases = [case for case in cases if case.gain > enough]
        return sorted(cases, key=lambda case: -round(case.gain / self.problem.unit, DIGITS))

    def _limits(self, share: float) -> Array:
        """Return rho's own amplitudes on the slower modes, and then this share of its tail."""
        slower = np.abs(overlaps(self.problem.targets(self.slower), self.problem.rho))
        return np.r_[slower, share * np.linalg.norm(overlaps(self.tail, self.problem.rho))]

    def _closed_at_exact_limits(self, case: Case) -> bool:
        """Whether a faint gain is only due to the wider limits, as where two levels are close."""
        faint = self.problem.measure.linear and case.gain < FAINT * self.scale
        return faint and case.bound(self._limits(1), self.gain_error) <= self.gain_error

    def _decoupled_levels(self) -> Array:
        """Return the levels, in the basis of the blocks, whose every coherence is a slower mode."""
        size = len(self.problem.rho)
        left = self.original.modes.left[1 : self.slower + 1]
        support = left.toarray().reshape(-1, size, size) != 0
        support = support | support.mT
        single = support.sum(axis=(1, 2)) == 2
        empty = support[single].sum(axis=0) == 2  # its real and its imaginary part
        return np.flatnonzero((empty | np.eye(size, dtype=bool)).all(axis=1))[: size - 1]


def _assign_eigenvalues(weights: Array, levels: Array) -> tuple[Array, list[list[int]]]:
    """List the distinct ways to give one eigenvalue to each level, or to as many as are affordable.

    Return those levels, and for each way the indices of their eigenvalues, then the rest ascending.
    """
    labels = cluster(weights, sum_error(1))
    orders = [list(range(len(weights)))]
    for k in range(len(levels)):
        longer = [
            [*order[:k], order[j], *order[k:j], *order[j + 1 :]]
            for order in orders
            for j in k + np.unique(labels[order[k:]], return_index=True)[1]
        ]
        if len(longer) > MOST_CASES:
            return levels[:k], orders
        orders = longer
    return levels, orders
