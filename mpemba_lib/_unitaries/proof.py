"""Where a state that overtakes rho could lie. If nowhere, that proves there is no genuine effect.

A winner leaves empty each mode that is slower than rho, and its slowest amplitudes give a curve
that ends no higher. The ceiling bounds how high such a state can start.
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
from .ceiling import bound, sum_error
from .optimise import THRESHOLD
from .problem import Problem
from .search import overlaps
from .tail import tail_operators
from .turns import DIGITS

MOST_WAYS = 200  # of sharing out the eigenvalues of rho: five levels have 120
MOST_SWAPS = 15  # against which a proof is held: all those of six levels
ROUGHEST = 0.01  # of the measure: no proof is given if rounding could hide a larger head start
FAINT = 1e-4  # of the measure: a smaller gain in a ceiling may be all due to its slack
SUMS = 10  # a gain is a difference of a few sums over eigenvalues, after a few changes of basis


class Way(NamedTuple):
    """A set of rotated states, which give the same eigenvalues of rho to some levels."""

    start: Array  # the unitary of one of them
    ceiling: Callable[..., float]  # ``bound`` for this set, given the limits
    gain: float  # the most by which one within the limits can start higher than rho


class Rivals:
    """The rotated states that could overtake rho.

    Attributes:
        slower, no_faster: How many modes are slower than rho, and how many no faster.
        height, level: The height of rho, and its measure in the same unit.
        headroom: How much higher than rho the highest state is, if the measure is not L1.
        scale: What a gain must be small beside: the level, or the span of the heights if less.
        visible: A gain in height that a verdict is sure to see.
        margin: A gain in height that the input is too imprecise to mean.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.dynamics = problem.dynamics
        self.accuracy = problem.accuracy
        self.original = problem.excitation(problem.identity)
        self.slower, self.no_faster = problem.slow_modes(problem.identity)
        self.height, slope = problem.tangent(problem.identity)
        top = problem.height(problem.highest)
        self.headroom = top - self.height
        self.level = self.original.norm**2 if problem.measure.linear else self.height
        if problem.measure.entropic:
            self.level = self.dynamics.start_entropy(self.original.start)

        # In a very hot bath all heights are close. If tau is fully mixed, their span is rounding.
        steady = self.dynamics.steady
        span = top - problem.height(problem.lowest)
        blur = APART * self.accuracy.noise if steady.from_solver else steady.error
        self.scale = self.level if np.ptp(steady.logs) <= blur else min(self.level, span)

        # A gain has a relative error, at which a verdict calls a tie, and an absolute one.
        tie = self.accuracy.tie(2, [max(self.original.norm, self.accuracy.state_error)] * 2)
        rounding = SUMS * sum_error(len(slope)) * np.linalg.norm(slope, 2)
        self.visible = 2 * tie * self.level + rounding
        self.margin = min(tie, COARSE) * self.scale + rounding

    def disproof(self) -> str:
        """Return why no unitary gives a genuine effect, with any caveats, or "" if not proved."""
        argument = self._argument()
        if not argument or self.plain_winner is not self.problem.identity:
            return ""
        if APART * CURVE_ERROR * self.level < self.margin < ROUGHEST * self.level:
            argument += f"\nRounding could hide a head start of {self.margin / self.level:.1g}."
        return argument

    @cached_property
    def plain_winner(self) -> Array:
        """Return a swap of two levels, or the highest state, if it wins; or else the identity.

        These rest on no bound, so they check a proof. The smallest gains come first.
        """
        problem = self.problem
        steady = self.dynamics.steady
        populations = self.original.start.populations[0]
        gains = np.triu((populations - populations[:, None]) * (steady.logs - steady.logs[:, None]))
        swaps = sorted(np.argwhere(gains > 0), key=lambda pair: gains[*pair])[:MOST_SWAPS]
        steps = [problem.identity[low] - problem.identity[high] for low, high in swaps]
        trials = [steady.frame.out(problem.identity - np.outer(step, step)) for step in steps]
        if self.headroom > 0:
            trials.append(problem.highest)
        return problem.first_winner(u for u in trials if problem.slow_modes(u)[0] >= self.slower)

    def _argument(self) -> str:
        problem = self.problem
        original = self.original
        accuracy = self.accuracy
        words = problem.measure.in_words(self.dynamics)
        if original.norm <= accuracy.noise:
            return "rho is already the steady state, to within rounding."
        in_doubt = problem.measure.entropic and self.dynamics.steady.doubt is not None
        rough = accuracy.state_error > min(COARSE * problem.reach, original.norm / APART)
        if in_doubt or rough or not problem.measure.unitarily_invariant:
            return ""
        resolved = self.margin <= ROUGHEST * self.level
        # Pairing the eigenvalues of rho and tau in opposite order maximises D (the paper's App. A),
        # and every unitarily invariant norm of their difference (Lidskii's theorem).
        if resolved and self.headroom <= self.margin:
            return f"rho already has the highest {words} that one can give it."

        if not self._bounded:
            return ""
        modes = original.modes
        rate = original.rate
        # If a qubit's rho - tau decays as a whole, its late curve rises with its upper population,
        # as its height does. That needs no ceiling.
        as_a_whole = len(problem.rho) == 2 and not np.ptp(modes.rates[1:]) and not modes.beats.any()
        if not as_a_whole and (not resolved or self.open_ways):
            return ""
        split = np.abs(modes.rates - rate)[modes.rates != rate].min()
        lines = [f"any that raises the {words} also raises the amplitude of a slow mode."]
        lines += caveats.near_rates(self.dynamics, rate, split)
        return "\n".join(lines)

    def too_close(self) -> bool:
        """Whether any winner would start higher by less than a verdict can see."""
        gain = self.headroom if self.problem.measure.unitarily_invariant else np.inf
        if self._bounded and self.open_ways:
            gain = min(gain, self.open_ways[0].gain)
        return bool(gain < self.visible)

    @property
    def _bounded(self) -> bool:
        """Whether the ceiling holds for this measure, and the slow modes are known well enough."""
        original = self.original
        problem = self.problem
        if not problem.measure.linear or self.no_faster > problem.most or np.isinf(original.rate):
            return False
        doubted = not original.sure or caveats.dropped(original, original.rate, self.accuracy).any()
        return not doubted and original.modes.norms[: self.no_faster + 1].max() <= ILL_CONDITIONED

    @cached_property
    def tail(self) -> Array:
        return tail_operators(self.problem, self.original)

    @cached_property
    def open_ways(self) -> list[Way]:
        """Return the ways of sharing out rho's eigenvalues in which a winner is not ruled out.

        A level whose coherences must all vanish holds one eigenvalue. The others share the rest.
        """
        weights, vectors = np.linalg.eigh(self.problem.rho)
        lone, orders = _share_out(weights, self._lone_levels())
        rest = np.setdiff1d(np.arange(len(weights)), lone)
        means = np.r_[[self.problem.energy], self.problem.targets(self.slower), self.tail]
        means = self.dynamics.to_blocks(means)
        diagonals = means[:, lone, lone]
        inner = means[:, rest[:, None], rest]
        levels = self.dynamics.basis.matrix
        # Each slower mode has a limit of its own, and those of the tail share one.
        group = np.minimum(np.arange(len(means) - 1), self.slower)
        ways = []
        for order in orders:
            offsets = diagonals @ weights[order[: len(lone)]]
            offsets[0] -= np.vdot(self.problem.energy, self.problem.rho)
            ceiling = partial(bound, weights[order[len(lone) :]], inner, offsets, group)
            start = levels[:, np.r_[lone, rest]] @ vectors[:, order].conj().T
            ways.append(Way(start, ceiling, np.inf))
        return [way for way in self.narrowed(ways, 1) if not self._only_by_slack(way)]

    def narrowed(self, ways: list[Way], share: float) -> list[Way]:
        """Return those that may hold a winner with this share of rho's tail, the highest first."""
        # A verdict cannot tell the limits from slightly wider ones. It overlooks what a search
        # leaves on a slower mode, and takes tails that differ by the error of two curves for equal.
        limits = self._limits(share) * (1 + 2 * CURVE_ERROR * (share >= 1))
        limits[:-1] += THRESHOLD * self.accuracy.shrinkage()
        limits += sum_error(len(self.problem.rho) + 1)
        # Under a measure that is not linear, the ceiling only ranks the ways.
        enough = self.margin if self.problem.measure.linear else -np.inf
        ways = [way._replace(gain=way.ceiling(limits, enough)) for way in ways]
        ways = [way for way in ways if way.gain > enough]
        return sorted(ways, key=lambda way: -round(way.gain / self.problem.unit, DIGITS))

    def _limits(self, share: float) -> Array:
        """Return rho's own amplitudes on the slower modes, and then this share of its tail."""
        slower = np.abs(overlaps(self.problem.targets(self.slower), self.problem.rho))
        return np.r_[slower, share * np.linalg.norm(overlaps(self.tail, self.problem.rho))]

    def _only_by_slack(self, way: Way) -> bool:
        """Whether a faint gain is gone at the exact limits, as where two levels are close."""
        faint = self.problem.measure.linear and way.gain < FAINT * self.scale
        return faint and way.ceiling(self._limits(1), self.margin) <= self.margin

    def _lone_levels(self) -> Array:
        """Return the levels, in the basis of the blocks, whose every coherence is a slower mode."""
        size = len(self.problem.rho)
        left = self.original.modes.left[1 : self.slower + 1]
        support = left.toarray().reshape(-1, size, size) != 0
        support = support | support.mT
        single = support.sum(axis=(1, 2)) == 2
        empty = support[single].sum(axis=0) == 2  # its real and its imaginary part
        return np.flatnonzero((empty | np.eye(size, dtype=bool)).all(axis=1))[: size - 1]


def _share_out(weights: Array, levels: Array) -> tuple[Array, list[list[int]]]:
    """List the distinct ways to give one eigenvalue to each level, or to as many as are affordable.

    Return those levels, and for each way the indices of their eigenvalues, then the rest ascending.
    """
    labels = cluster(weights, sum_error(1))
    ways = [list(range(len(weights)))]
    for k in range(len(levels)):
        longer = [
            [*way[:k], way[j], *way[k:j], *way[j + 1 :]]
            for way in ways
            for j in k + np.unique(labels[way[k:]], return_index=True)[1]
        ]
        if len(longer) > MOST_WAYS:
            return levels[:k], ways
        ways = longer
    return levels, ways
