"""A state to accelerate, and the steps that both goals of ``accelerate`` take on it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from itertools import chain, filterfalse, islice

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input import checks
from .._input.checks import Array, Seed, StateLike
from .._input.limits import LIMITS
from .._verdict.accuracy import read_states
from .._verdict.comparison import Verdict, judge
from .._verdict.excitation import Excitation, expand
from .._verdict.measures import Measure
from .cancellation import obstacle
from .optimise import THRESHOLD, Constraint, Solver, nudge, raise_energy, unconstrained
from .search import left_modes, progress_range, rotated
from .transforms import align
from .turns import DIGITS, CostOfMeans, best_turns

ATTEMPTS = 4  # starting points for each further rate, before a search gives up


def slower_modes(state: Excitation) -> tuple[int, int]:
    """Count the modes that are slower than a state, and those that are no faster."""
    if np.isinf(state.rate):
        every = state.start.populations.size**2 - 1
        return every, every
    rates = state.modes.rates[1:]
    return int(np.sum(rates < state.rate)), int(np.sum(rates <= state.rate))


class Problem:
    """A state, a measure, and the unitaries that need no search. All are in the user's basis.

    The *height* of a rotated state is its measure, up to a constant. For the Hilbert-Schmidt
    distance it is the square of that.
    """

    def __init__(
        self,
        dynamics: Dynamics,
        given: StateLike,
        measure: Measure,
        seed: Seed,
        max_modes: int,
        tolerance: float | None,
    ) -> None:
        (rho,), accuracy = read_states(dynamics, [given], tolerance)
        self.dynamics = dynamics
        self.measure = measure
        self.rho = rho
        self.accuracy = accuracy
        self.solver = Solver(rho, seed, max(THRESHOLD * accuracy.shrinkage(), accuracy.state_error))
        self.capacity = LIMITS["a search over unitaries"].most // rho.size
        self.most = min(self.capacity, checks.integer(max_modes, "max_modes", 1))
        self._verdicts: dict[bytes, Verdict] = {}

        # Unitaries keep the entropy and the purity, so D rises with the mean of -ln tau, and the
        # squared Hilbert-Schmidt distance with that of -2 tau.
        steady = dynamics.steady
        heights = -(steady.logs if measure.entropic else 2 * steady.weights)
        self.energy = steady.frame.out(np.diag(heights - heights.min()))
        self.unit = float(np.ptp(heights)) or 1.0  # the norm of that observable
        self.tau = steady.matrix
        ascending = steady.frame.matrix[:, np.argsort(heights, kind="stable")]
        self.identity = np.eye(len(rho))
        self.inverting = align(rho, dynamics.energy.matrix)
        self.highest, self.lowest = align(rho, ascending), align(rho, ascending[:, ::-1])
        self.reach = float(np.linalg.norm(rotated(rho, self.highest) - self.tau))

    def excitation(self, unitary: Array, without_noise: bool = False) -> Excitation:
        """Return the amplitudes of the rotated state. With a tolerance, none is taken for noise."""
        starts = [self.dynamics.start(rotated(self.rho, unitary))]
        drop = without_noise and self.accuracy.doubts_noise
        return expand(self.dynamics, starts, self.accuracy, every_block=True, without_noise=drop)[0]

    def with_tied_rates(self, state: Excitation) -> Excitation:
        """Give a state's rate to the modes that noise could have split from it."""
        rates = state.modes.rates
        if np.isinf(state.rate):
            return state
        near = np.abs(rates - state.rate) < self.accuracy.noise_share * state.rate
        if (rates[near] == state.rate).all():
            return state
        return state._replace(modes=replace(state.modes, rates=np.where(near, state.rate, rates)))

    def verdict(self, unitary: Array) -> Verdict:
        """Return the verdict on the rotated state. It is kept, since it may take seconds."""
        if (key := sha256(unitary.tobytes()).digest()) not in self._verdicts:
            states = [self.rho, rotated(self.rho, unitary)]
            self._verdicts[key] = judge(self.dynamics, self.measure, states, self.accuracy)
        return self._verdicts[key]

    def first_winner(self, unitaries: Iterable[Array]) -> Array:
        """Return the first of them with a genuine effect, or else the identity."""
        return next((u for u in unitaries if self.verdict(u).genuine), self.identity)

    def doubted(self) -> Verdict | None:
        """Return the first verdict so far that noise decides."""
        return next((one for one in self._verdicts.values() if one.reason == "noise"), None)

    def slow_modes(self, unitary: Array) -> tuple[int, int]:
        return slower_modes(self.excitation(unitary))

    def height(self, unitary: Array) -> float:
        """Return the height, which exists even where D is infinite."""
        return self.tangent(unitary)[0]

    def rank(self, unitary: Array) -> float:
        """Return a number that rises with the height, rounded to ``DIGITS``."""
        return round(self.height(unitary) / (self.unit if self.measure.linear else 1), DIGITS)

    def tangent(self, unitary: Array) -> tuple[float, Array]:
        """Return the height Tr(W (U rho U^dagger - tau)), and the Hermitian W.

        For any other U, the same W gives the height or less.
        """
        difference = rotated(self.rho, unitary) - self.tau
        basis = self.dynamics.energy
        if self.measure.linear:
            slope = self.energy
        elif not self.measure.unitarily_invariant:
            slope = basis.out(np.sign(basis.into(difference)))
        else:
            values, vectors = np.linalg.eigh(difference)
            slope = rotated(np.diag(np.sign(values) / 2), vectors)
        return float(np.vdot(slope, difference).real), slope

    def targets(self, count: int) -> Array:
        """Return the slowest left modes, as (count, N, N)."""
        if not count:
            return np.zeros((0, *self.rho.shape))
        return left_modes(self.dynamics, range(1, count + 1))

    def cancel_slow_modes(
        self, progress: bool, constraint: Constraint = unconstrained
    ) -> tuple[Array, int, str]:
        """Cancel one more rate at a time, from the best of the simple unitaries.

        Return the fastest unitary found, how many modes to keep cancelled, and why no more.
        """
        simple = [u for u in (self.inverting, self.highest, self.lowest) if not constraint(u)]
        best = max([self.identity, *simple], key=lambda u: (self.slow_modes(u)[0], self.rank(u)))
        done, wanted = self.slow_modes(best)
        protected = done
        for _ in progress_range(self.most + 1, progress):
            if done == wanted:
                break
            if wanted > self.most:
                why = f"Going further would take {wanted} modes, above the limit of {self.most}."
                return best, protected, why
            left = self.targets(wanted)
            rates = self.dynamics.modes(wanted + 1).rates[done + 1 :]
            names = [f"the mode of rate {rate:.5g}" for rate in rates]
            if proof := obstacle(self.rho, left[done:], names, self.accuracy.floor(self.reach)):
                return best, protected, proof
            cost, unitary = self.solver.search(left, [[best]], ATTEMPTS, constraint=constraint)
            found = [unitary] if cost < self.solver.threshold else []
            trials = chain(found, self.cancelling_turns(left, constraint))
            faster = next((u for u in trials if self.slow_modes(u)[0] >= wanted), None)
            if faster is None:
                sought = "rotated state" if constraint is unconstrained else "state above rho"
                why = f"The search found no {sought} that decays faster than {rates[0]:.5g}."
                return best, protected, why
            best = faster
            done, wanted = self.slow_modes(best)
            protected = done if done <= self.most else len(left)
        return best, protected, "Every mode is cancelled."

    def cancelling_turns(self, left: Array, constraint: Constraint) -> Iterator[Array]:
        """Yield what a search reaches from the turns that come nearest to cancelling ``left``."""
        turns = self.turns(left, lambda means: np.linalg.norm(means, axis=-1))
        for turn in islice(filterfalse(constraint, turns), ATTEMPTS):
            cost, unitary = self.solver.descend(left, [turn], constraint)
            if cost < self.solver.threshold:
                yield unitary

    def turns(self, observables: Array, cost: CostOfMeans) -> Iterator[Array]:
        """Yield turns of two levels, of rho or of the lowest state, as ``best_turns`` does."""
        starts = [self.identity, self.lowest]
        if np.allclose(rotated(self.rho, self.lowest), self.rho, rtol=0, atol=THRESHOLD):
            starts.pop()
        return best_turns(self.rho, starts, self.dynamics.steady.frame.matrix, observables, cost)

    def seek_fastest(self, progress: bool) -> tuple[Array, str]:
        """Return the fastest unitary found, and what stopped the search."""
        fastest, protected, why = self.cancel_slow_modes(progress)
        best = fastest
        if self.rank(best) < self.rank(self.highest):
            best = self.move_further_away(best, self.energy / self.unit, protected)
        if not self.measure.unitarily_invariant:  # it gains from coherence
            _, slope = self.tangent(nudge([fastest], self.solver.rng)[0])
            best = self.move_further_away(best, slope / len(slope), protected)

        verdict = self.verdict(best)
        if verdict.genuine or verdict.rate_prime > verdict.rate:
            return best, why
        simple = self.verdict(self.inverting)
        may_be_genuine = not simple.decided and simple.rate_prime >= simple.rate
        if simple.genuine or (may_be_genuine and verdict.decided):
            return self.inverting, why
        # With nothing gained, a higher free energy only delays the relaxation.
        return self.identity if verdict.decided else best, why

    def move_further_away(
        self, best: Array, slope: Array, count: int, held: Array | float = 0
    ) -> Array:
        """Raise <slope> with the slowest amplitudes ``held``. Keep ``best`` if that is no gain."""
        if not 0 < count <= min(self.capacity, self.rho.size - 2):
            return best
        left = self.targets(count) - np.multiply.outer(held, self.identity)
        solver = self.solver
        raised = raise_energy(self.rho, left, slope, nudge([best], solver.rng)[0])
        cost, raised = solver.descend(left, [raised])
        return raised if cost < solver.threshold and self.rank(raised) > self.rank(best) else best
