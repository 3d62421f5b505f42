"""The error model: how well an amplitude, a rate and a curve are known. See manual/library.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._input import checks
from .._input.checks import EPS, Array, StateLike

TOLERANCE = 1e-10  # far above what double precision or cancel_modes leaves of an amplitude
NOISE = checks.SOLVER_ERROR  # the share of rho - tau below which, by default, no verdict may rest
RESIDUE = 1e-12  # what a search may leave of one: a little above the rounding of a sum of them
NEAR_TAU = 1e-3  # the norm of rho - tau, below which that tolerance shrinks in proportion
CURVE_ERROR = 1e-9  # the relative error of a propagated curve
NEGLIGIBLE = 25  # e-folds: ln(100 / CURVE_ERROR), by which a term must trail another to be lost
NEAR_RATES = 0.02  # relative: rounding can split the rates of coalescing modes by this much
COARSE = 1e-3  # relative: curves that are known no better than this are never called equal
SAME_TIME = 0.01  # relative: crossing times that differ by less are one answer
APART = 10  # times its error: a smaller rho - tau has not one good digit


class Accuracy(NamedTuple):
    """What can be told apart, for one generator and the states that are compared under it."""

    state_error: float  # a bound on the rounding in a state, and so in each of its amplitudes
    tolerance: float  # as it was asked for, or else ``TOLERANCE``
    noise: float  # what is dropped below this is plain rounding, and is not reported
    norm: float  # of rho - tau, for the first state
    doubts_noise: bool  # whether no tolerance was asked for, so that the rule of noise.py holds

    @property
    def noise_share(self) -> float:
        """The share of rho - tau that may be noise, or that a tolerance says is."""
        if self.doubts_noise:
            return NOISE
        if self.tolerance <= TOLERANCE:
            return 0
        return self.tolerance / max(self.norm, self.tolerance / NOISE)

    def shrinkage(self, norm: float = 0) -> float:
        """Return the factor on a threshold, for a state this near tau and the first as near."""
        return min(1, max(norm, self.norm) / NEAR_TAU)

    def floor(self, norm: float = 0) -> float:
        """Return the amplitude up to which a state with this norm of rho - tau has none."""
        shrinkage = self.shrinkage(norm) if self.tolerance <= TOLERANCE else 1
        return max(self.state_error, self.tolerance * shrinkage)

    def tie(self, order: int, norms: Sequence[float]) -> float:
        """Return twice the relative error of two curves at t = 0, up to which they start equal."""
        return 2 * (CURVE_ERROR + sum(order * self.state_error / norm for norm in norms))


def beat_error(dynamics: Dynamics, rate: float) -> float:
    """Return the difference up to which the frequencies of modes with this rate count as equal."""
    return CURVE_ERROR * rate + dynamics.input_error * dynamics.speed


def read_states(
    dynamics: Dynamics, given: Sequence[StateLike], tolerance: float | None = None
) -> tuple[list[Array], Accuracy]:
    """Check rho, and perhaps rho_prime. Return them, and the accuracy of the worst input."""
    states = [*map(dynamics.state, given, ["rho", "rho_prime"])]
    doubts_noise = tolerance is None
    tolerance = TOLERANCE if tolerance is None else checks.non_negative(tolerance, "tolerance")
    steady = dynamics.steady
    size = dynamics.space.size
    # An error in H or T moves a Gibbs state in proportion to how far it is from fully mixed.
    offsets = [steady.weights - 1 / size, *(rho - np.eye(size) / size for rho in states)]
    polarisation = min(1.0, size * float(max(map(np.linalg.norm, offsets))))
    generator_error = dynamics.input_error * (polarisation if dynamics.thermal else 1)
    error = max(generator_error, *map(checks.input_error, given))
    # Dropped without a word: an entry's last bit, what a search or one rounding leaves of the
    # polarised part, the error of tau itself, and whatever the user has asked to have dropped.
    residue = polarisation * max(RESIDUE, error / checks.ROUNDINGS)
    tau_error = RESIDUE if steady.from_solver else steady.error
    noise = max(2 * EPS, residue, tau_error, tolerance if tolerance > TOLERANCE else 0)
    norm = float(np.linalg.norm(dynamics.start(states[0]).difference()))
    return states, Accuracy(error, tolerance, noise, norm, doubts_noise)
