"""The logarithm of a measure from a state's slow modes, even where the measure underflows.

Each entry of rho - tau is summed as a logarithm: Blanchard, Higham and Higham, IMA J. Numer. Anal.
41 (2021). A distance is a norm, and is taken of the rescaled matrix. In D, a coherence adds its
squared modulus over the logarithmic mean of its two populations.
"""

import numpy as np
from scipy.special import exprel, logsumexp

from .._input.checks import EPS, Array
from .._numerics.modes import ModeTable
from .._numerics.snapshots import Snapshots, split
from .dynamics import Dynamics, batches

MODE_NOISE = 100 * EPS  # of a right mode's norm: smaller entries are an eigensolver's rounding


class ModeSum:
    """The logarithm of the curve ``name`` at any times, from the modes with the indices ``kept``.

    Each entry (a, b) of rho - tau, for a <= b, is a sum of terms exp(logarithm + eigenvalue t).
    The terms are sorted by entry, and added as in ``logsumexp``.
    """

    def __init__(
        self, dynamics: Dynamics, name: str, modes: ModeTable, amplitudes: Array, kept: Array
    ) -> None:
        self._dynamics = dynamics
        self._name = name
        size = dynamics.space.size
        mode, entry, logs = right_mode_entries(dynamics, modes, kept)
        upper = np.flatnonzero(entry // size <= entry % size)
        terms = upper[np.argsort(entry[upper], kind="stable")]
        source = kept[mode[terms]]  # (terms,): the index of each one's mode in the table
        self._logs = logs[terms] + np.log(amplitudes[source].astype(complex))
        self._eigenvalues = 1j * modes.beats[source] - modes.rates[source]
        entries, self._first_term, self._entry_of_term = np.unique(entry[terms], True, True)
        self._a, self._b = np.divmod(entries, size)

    def __call__(self, times: Array) -> Array:
        entropy = self._name == "relative_entropy"
        evaluate = self._relative_entropy if entropy else self._distance
        numbers = self._dynamics.space.size ** (1 if entropy else 2) + len(self._logs)
        return np.concatenate([evaluate(*self._entries(some)) for some in batches(times, numbers)])

    def _entries(self, times: Array) -> tuple[Array, Array]:
        """Return ``scale`` and ``factor``, (times, entries). An entry is factor * exp(scale)."""
        terms = self._logs + times[:, None] * self._eigenvalues
        scale = np.maximum.reduceat(terms.real, self._first_term, axis=1)
        scaled = np.exp(terms - scale[:, self._entry_of_term])
        return scale, np.add.reduceat(scaled, self._first_term, axis=1)

    def _distance(self, scale: Array, factor: Array) -> Array:
        """A distance is a norm, so it can be taken of a rescaled matrix."""
        top = scale.max(axis=1)
        size = self._dynamics.space.size
        values = factor * np.exp(scale - top[:, None])
        matrices = np.zeros((len(top), size, size), dtype=complex)
        matrices[:, self._b, self._a], matrices[:, self._a, self._b] = values.conj(), values
        deviation, coherences = split(matrices)
        scaled = Snapshots(deviation, deviation, coherences)
        return top + _log(self._dynamics.distance(self._name, scaled))

    def _relative_entropy(self, scale: Array, factor: Array) -> Array:
        """This is exact in the populations, and of second order in the coherences."""
        log_tau = self._dynamics.steady.logs
        log_moduli = scale + _log(np.abs(factor))
        diagonal = self._a == self._b
        levels = self._a[diagonal]
        log_x = log_moduli[:, diagonal] - log_tau[levels]
        log_ratio, log_phi = _population_logs(log_x, np.sign(factor.real[:, diagonal]))
        log_p = np.tile(log_tau, (len(scale), 1))  # (times, N)
        log_p[:, levels] += log_ratio
        # A coherence adds its square over the logarithmic mean of the two populations.
        a, b = log_p[:, self._a[~diagonal]], log_p[:, self._b[~diagonal]]
        log_means = np.maximum(a, b) + np.log(exprel(-np.abs(a - b)))
        terms = np.c_[log_tau[levels] + log_phi, 2 * log_moduli[:, ~diagonal] - log_means]
        return logsumexp(terms, axis=1)


def _population_logs(log_x: Array, sign: Array) -> tuple[Array, Array]:
    """Return ln(1 + x) and ln phi(x), for x = (p - tau) / tau = sign * exp(log_x).

    A population adds tau phi(x) to D, with phi(x) = (1 + x) ln(1 + x) - x.
    """
    # Above 1 / EPS, phi is x (ln x - 1) to rounding. Below 1e-4, x^2 exp(-x / 3) / 2 is to 1e-9.
    large = (log_x > -np.log(EPS)) & (sign > 0)
    small = log_x < np.log(1e-4)
    x = np.maximum(sign * np.exp(np.minimum(log_x, -np.log(EPS))), EPS / 2 - 1)
    log_phi = _log(np.abs((1 + x) * np.log1p(x) - x))
    log_phi = np.where(small, 2 * log_x - np.log(2) - x / 3, log_phi)
    log_phi = np.where(large, log_x + _log(np.abs(log_x - 1)), log_phi)
    return np.where(large, log_x, np.log1p(x)), log_phi


def right_mode_entries(dynamics: Dynamics, modes: ModeTable, kept: Array) -> tuple[Array, ...]:
    """List the entries of the right modes ``kept``, in the frame of the steady state.

    Return for each its place in ``kept``, its flat index, and its complex logarithm. In D an entry
    is divided by weights of tau, so rounding on a rarely occupied level would swamp the rest.
    """
    size = dynamics.space.size
    log_tau = dynamics.steady.logs
    right = modes.right[kept]
    if not dynamics.thermal:  # leave out what is only rounding
        rows = dynamics.to_frame(right.toarray().reshape(-1, size, size)).reshape(-1, size**2)
        noise = MODE_NOISE * modes.norms[kept] * ~modes.graded[kept]
        mode, entry = np.nonzero(np.abs(rows) > noise[:, None])
        return mode, entry, np.log(rows[mode, entry].astype(complex))

    # By detailed balance, r is proportional to tau^1/2 l^dagger tau^1/2, and l is accurate on the
    # rare levels. The factor is read off where the product of the two is largest.
    left = modes.left[kept]
    mode, entry = (abs(left) + abs(right)).nonzero()
    log_l, log_r = (_log(np.asarray(side[mode, entry], dtype=complex)) for side in (left, right))
    log_weight = (log_tau[entry // size] + log_tau[entry % size]) / 2
    by_product = np.lexsort((-(log_l + log_r).real, mode))
    peak_of_mode = by_product[np.unique(mode[by_product], return_index=True)[1]]
    peak = peak_of_mode[mode]
    from_left = log_r[peak] + (log_l - log_l[peak]).conj() + (log_weight - log_weight[peak])
    return mode, entry, np.where(log_weight < log_weight[peak], from_left, log_r)


def _log(values: Array) -> Array:
    """Return a logarithm, with a finite stand-in for ln 0 that sums and differences survive."""
    return np.where(values == 0, -1e300, np.log(np.where(values == 0, 1, values)))
