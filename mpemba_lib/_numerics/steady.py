"""The steady state of a set of blocks, and how well each of its weights is known."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from scipy.special import logsumexp

from .._input.checks import DOUBLE_ERROR, EPS, Array
from .arnoldi import ITERATION_NOISE, slow_modes
from .basis import Basis, eigenbasis
from .blocks import NEVER_DENSE, Assembler, Blocks, dense
from .eigenmodes import eig_error
from .krylov import is_narrow
from .propagation import FixedPoint

SINGULAR = 1e12  # a solver that magnifies its input by more leaves fewer than four digits
COMMUTING = 1e-13  # coherences of tau in the energy basis up to this are taken for rounding
LOST = 10  # times its rounding error: a smaller weight has not one good digit
SURE = 900  # times its rounding error: a larger weight has about three, and carries no doubt
UNKNOWN_LOG = 20  # how far below the floor we take ln tau to lie, on average over the lost levels
EMPTY = 1e100  # the doubt in the logarithm of a weight that is exactly zero


class SteadyState(NamedTuple):
    """A steady state tau, in a ``frame`` in which it is diagonal."""

    frame: Basis
    weights: Array
    logs: Array  # ln tau, finite where a weight underflows, and a floor where it is lost
    doubt: Array | None = None  # the possible error of each logarithm, if any matters
    error: float = 0  # the relative error of each weight, unless a solver gave them
    from_solver: bool = False  # the error is then absolute, and largest along the slowest modes

    @property
    def matrix(self) -> Array:
        """tau in the user's basis."""
        return self.frame.out(sp.diags_array(self.weights))


def steady_state(blocks: Sequence[Blocks], energy: Basis) -> tuple[FixedPoint, SteadyState]:
    """Return the only steady state, in the static block's coordinates and in its eigenbasis."""
    size = len(energy.values)
    static = blocks[0].matrix
    _require_decay(blocks[1:], energy.resolution)
    logs = None
    if abs(static[size:, :size]).sum() == 0:  # the populations obey a classical rate equation
        if blocks[0].width > size:
            _solver(static[size:, size:])
        logs = _log_stationary(dense(static[:size, :size]))
        vector = np.r_[np.exp(logs), np.zeros(blocks[0].width - size)]
        sample = np.zeros_like(vector)
    else:
        vector, sample = _null_vector(static, size)
    tau, tau_error = Assembler(blocks[:1], size)([np.c_[vector, sample]])

    frame = energy
    if np.abs(np.triu(energy.into(tau), 1)).max() > COMMUTING:
        frame = eigenbasis(tau, resolution=5 * EPS)
    diagonal = frame.into(tau)
    weights = np.maximum(diagonal.diagonal().real, 0)
    if logs is not None and frame.exact:  # each weight is accurate, even if it underflows
        logs = logs[frame.vectors]
        doubt = EMPTY * np.isinf(logs)
        logs = np.where(np.isinf(logs), np.log(EPS), logs)
        error = DOUBLE_ERROR * (1 + np.ptp(logs))
        from_solver = False
    else:
        errors = np.abs(frame.into(tau_error)) + np.abs(np.triu(diagonal, 1))
        weak = weights < np.sqrt(EPS)
        noise = max(EPS / 2, errors[weak][:, weak].max(initial=0))
        floored = np.maximum(weights, LOST * noise)
        doubt = np.where(weights < floored, UNKNOWN_LOG, noise / floored * (weights < SURE * noise))
        logs = np.log(floored)
        error = 0
        from_solver = True
    steady = SteadyState(frame, weights, logs, doubt if doubt.any() else None, error, from_solver)
    return FixedPoint(vector, size), steady


def _not_unique() -> ValueError:
    return ValueError(
        "c_ops leave more than one steady state, or rates so far apart that rounding hides the "
        "slowest; add a jump operator that joins the separate sectors, or restrict H and c_ops "
        "to one of them"
    )


def _require_decay(blocks: Sequence[Blocks], resolution: float) -> None:
    """Refuse blocks of coherences that hold a steady state.

    One that rotates need not be tried: if it did not decay, the static block would show that too.
    """
    for group in blocks:
        suspect = group.width > 1 or group.matrix.ravel() == 0  # a lone entry needs no solver
        for k in np.flatnonzero((np.abs(group.frequency) <= resolution) & suspect):
            matrix = group.matrix[k] if group.matrix.ndim == 3 else group.matrix
            if _solver(matrix) is None:
                _require_slow_modes(matrix, steady=0)


def _require_slow_modes(matrix: Any, steady: int) -> Array:
    """Return the slowest right mode by iteration, if just ``steady`` modes do not decay."""
    if not matrix.diagonal().real.any():
        raise _not_unique()
    modes = slow_modes(matrix, 1)
    if (-modes.values[steady:].real < LOST * ITERATION_NOISE * eig_error(matrix)).any():
        raise _not_unique()
    return modes.right[0]


def _solver(matrix: Any) -> Callable[[Array], Array] | None:
    """Return a function that solves A x = b, or None if A is too large to factorise."""
    size = matrix.shape[0]
    scale = dense(abs(matrix).max(axis=1)).ravel()
    if not scale.all():
        raise _not_unique()
    matrix = sp.diags_array(1 / scale) @ matrix
    solve = None
    if sp.issparse(matrix) and is_narrow(matrix[1:, 1:]):
        with suppress(RuntimeError):  # an exactly singular factor
            solve = splu(matrix.tocsc()).solve
    elif size <= NEVER_DENSE:
        matrix = dense(matrix)
        *factors, singular = la.get_lapack_funcs("getrf", [matrix])(matrix)
        solve = None if singular else lambda b: la.lu_solve(factors, b)
    else:
        return None
    if solve is None or not np.abs(solve(np.cos(np.arange(size)))).max() < SINGULAR:
        raise _not_unique()
    return lambda b: solve(b / scale)


def _null_vector(static: Any, size: int) -> tuple[Array, Array]:
    """Return the null vector of unit trace, and a sample of its rounding error."""
    index = np.arange(static.shape[0])
    trace = 1.0 * (index < size)
    target = 1.0 * (index == 0)
    # One equation is redundant, so ask for the trace in its place.
    system = sp.vstack([sp.csr_array(trace[None]), sp.csr_array(static)[1:]], format="csr")
    solve = _solver(system if sp.issparse(static) else system.toarray())
    if solve is None:
        vector = _require_slow_modes(static, steady=1)
        return (vector / vector[:size].sum()).real, ITERATION_NOISE * EPS / 2 * trace
    vector = solve(target)
    vector += solve(target - system @ vector)  # refined once, so a second step finds only noise
    return vector, solve(target - system @ vector)


def _log_stationary(rates: Array) -> Array:
    """Return the logarithm of a rate matrix's steady state, accurate however small a weight is.

    This is the elimination of Grassmann, Taksar and Heyman, Oper. Res. 33, 1107 (1985), which
    never subtracts, done on logarithms.
    """
    count, labels = connected_components(sp.csr_array(rates > 0), connection="strong")
    to, source = np.nonzero(rates > 0)
    closed = np.setdiff1d(np.arange(count), labels[source][labels[to] != labels[source]])
    if len(closed) > 1:
        raise _not_unique()
    occupied = np.flatnonzero(labels == closed[0])
    rates = rates[np.ix_(occupied, occupied)]
    log_rates = np.log(rates, out=np.full(rates.shape, -np.inf), where=rates > 0)
    for n in range(len(occupied) - 1, 0, -1):
        log_rates[n, :n] -= np.logaddexp.reduce(log_rates[:n, n])
        detour = log_rates[:n, n, None] + log_rates[n, :n]
        log_rates[:n, :n] = np.logaddexp(log_rates[:n, :n], detour)
    unnormalised = np.zeros(len(occupied))
    for n in range(1, len(occupied)):
        unnormalised[n] = np.logaddexp.reduce(unnormalised[:n] + log_rates[n, :n])
    logs = np.full(len(labels), -np.inf)
    logs[occupied] = unnormalised - logsumexp(unnormalised)
    return logs
