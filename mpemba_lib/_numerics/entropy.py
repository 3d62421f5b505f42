"""The relative entropy D = P + C and its rate, in forms that subtract no large terms.

Everything is in a basis where the steady state tau is diagonal. P is the sum of tau_n phi(x_n),
where x_n = rho_nn / tau_n - 1 and phi(x) = (1 + x) ln(1 + x) - x, which is never negative.
"""

import numpy as np

from .._input.checks import EPS, TINY, Array
from .coherence import SERIES, coherence_entropy, coherence_rate, eigenflows, phi_series
from .snapshots import Snapshots, join
from .steady import SteadyState

MINOR = 1e-4  # of P: in D, a smaller C is needed only to 1e-13 P, which is the error of P itself
DOUBT = 1e-4  # the most that the lost weights of tau may contribute to an entropy, relatively
UNOCCUPIED = 1e-10  # of the largest entry of rho - tau: a lost level with less counts as empty


class Unresolved(ValueError):
    """The relative entropy depends on weights of the steady state that are zero or unknown."""


def _log_ratio(states: Snapshots, log_tau: Array) -> Array:
    """Return ln(p / tau)."""
    tau = np.broadcast_to(np.exp(log_tau), states.deviation.shape)
    near = np.abs(states.deviation) < tau / 2
    ratio = np.log(np.maximum(states.populations, TINY)) - log_tau
    ratio[near] = np.log1p(states.deviation[near] / tau[near])
    return ratio


def population_entropy(states: Snapshots, log_tau: Array) -> Array:
    """Return P as the sum of p ln(p / tau) - (p - tau), whose terms are all non-negative."""
    delta = states.deviation
    tau = np.broadcast_to(np.exp(log_tau), delta.shape)
    terms = states.populations * _log_ratio(states, log_tau) - delta
    near = np.abs(delta) < SERIES * tau
    x = delta[near] / tau[near]
    terms[near] = delta[near] * x * phi_series(x)
    return np.maximum(terms.sum(axis=-1), 0)


def parts(states: Snapshots, steady: SteadyState, minor: float) -> Array:
    """Return P and C, as two rows. A C below ``minor`` times P has the error allowed to that."""
    states = _with_floor(states, steady)
    p, deviation, x = states
    classical = population_entropy(states, steady.logs)
    quantum = np.zeros(len(p)) if x is None else coherence_entropy(p, x, minor * classical)
    _require_resolved(classical + quantum, states, deviation, x, steady)
    return np.array([classical, quantum])


def production_rates(
    states: Snapshots, flow: Array, x_dot: Array | None, steady: SteadyState
) -> Array:
    """Return -dD/dt, given the time derivatives of the populations and of the coherences."""
    p, deviation, x = _with_floor(states, steady)
    # A population is tau plus a deviation, so one that rounds to 0 may be as large as this.
    states = Snapshots(np.maximum(p, np.maximum(EPS / 4 * steady.weights, TINY)), deviation, x)
    rates = -(flow * _log_ratio(states, steady.logs)).sum(axis=1)
    if x is not None and x_dot is not None:
        rates -= list(map(coherence_rate, states.populations, x, flow, x_dot))
    _require_resolved(rates, states, flow, x_dot, steady)
    return rates


def fills_kernel(start: Snapshots, flow: Array, x_dot: Array | None, noise: float) -> bool:
    """Whether probability enters an empty eigenvector of rho, which makes -dD/dt infinite."""
    if start.coherences is None:
        return bool(flow[start.populations == 0].sum() > noise)
    rho, rho_dot = join(start.populations, start.coherences)[0], join(flow, x_dot)[0]
    values, flows = eigenflows(rho, rho_dot)
    return bool(flows[values < 8 * EPS].sum() > noise)


def _with_floor(states: Snapshots, steady: SteadyState) -> Snapshots:
    """Raise the populations of lost levels by as much as their weights were raised."""
    if steady.doubt is None:
        return states
    raised = np.where(steady.doubt > 1, np.exp(steady.logs) - steady.weights, 0)
    return states._replace(populations=states.populations + raised)


def _require_resolved(
    values: Array, states: Snapshots, diagonal: Array, rest: Array | None, steady: SteadyState
) -> None:
    """Refuse ``values`` = Tr M (ln rho - ln tau) where the doubt in ln tau would change them.

    M has the parts ``diagonal`` and ``rest``. It is rho - tau for D, and d rho / dt for its rate.
    """
    if steady.doubt is None:
        return
    lost = steady.doubt > 1
    tau = np.maximum(np.exp(steady.logs), TINY)
    size = np.abs(diagonal)
    largest = np.abs(diagonal).max(axis=1)
    if rest is not None:
        largest = np.maximum(largest, np.abs(rest).max(axis=(1, 2)))
    occupied = size > UNOCCUPIED * largest[:, None]
    exposure = size * np.where(lost, occupied, np.minimum(np.abs(states.deviation), tau) / tau)
    if rest is not None and states.coherences is not None:
        # A coherence with a better occupied level m adds |X_nm|^2 / p_m times ln(p_m / p_n).
        products = np.abs(rest * states.coherences)[:, :, ~lost]
        p = np.maximum(states.populations, tau)
        exposure += (products / p[:, None, ~lost]).sum(axis=2) * tau / p  # tau's share of p_n
    if (exposure @ steady.doubt > DOUBT * np.abs(values)).any():
        raise Unresolved(
            "the state occupies a level whose weight in the steady state is zero or lost in "
            "rounding, so the relative entropy is infinite or unknown; use a distance: pass "
            'measure="trace_distance", or read trace_distance from a trajectory'
        )
