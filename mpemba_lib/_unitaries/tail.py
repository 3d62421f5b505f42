"""The late curve of D, or of the squared Hilbert-Schmidt distance, as a quadratic form."""

import numpy as np
from scipy.special import exprel

from .._dynamics.mode_sum import right_mode_entries
from .._input.checks import Array
from .._numerics.basis import cluster
from .._verdict.accuracy import beat_error
from .._verdict.excitation import Excitation
from .problem import Problem


def _log_metric(problem: Problem) -> Array:
    """Return ln w, (N, N). Near tau, the measure goes as the sum of w |rho - tau|^2."""
    logs = problem.dynamics.steady.logs * problem.measure.entropic
    return -np.maximum.outer(logs, logs) - np.log(exprel(-np.abs(logs - logs[:, None])))


def tail_operators(problem: Problem, state: Excitation) -> Array:
    """Return (modes, N, N) mixtures of the left modes that have the state's rate.

    Averaged over time, the late curve of a state with that rate goes as the squared norm of their
    means. Modes that beat against each other do not interfere in that average.
    """
    dynamics = problem.dynamics
    tied = np.flatnonzero(state.modes.rates == state.rate)
    mode, entry, logs = right_mode_entries(dynamics, state.modes, tied)
    logs = logs + _log_metric(problem).flat[entry] / 2
    beat = cluster(state.modes.beats[tied], beat_error(dynamics, state.rate))[mode]
    row = np.unique(beat * problem.rho.size + entry, return_inverse=True)[1]
    weighted = np.zeros((row.max() + 1, len(tied)), dtype=complex)
    weighted[row, mode] = np.exp(logs - logs.real.max())
    mixing = np.linalg.qr(weighted).R
    left = problem.targets(tied[-1])[-len(tied) :]
    return np.tensordot(mixing / np.linalg.norm(mixing, 2), left, 1)
