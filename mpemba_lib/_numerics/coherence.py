"""The relative entropy of coherence C = S(p) - S(p + X) and its rate, however small they are.

Here p holds the populations and X the off-diagonal part of rho. There are three forms of C:
the difference of entropies while coherence is strong, a sum of positive terms over eigenvectors
when it is weak, and an integral over a resolvent when it lies on levels that are nearly empty.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import xlogy

from .._input.checks import EPS, TINY, Array
from .snapshots import join

NOTHING = 1e-295  # a C this small is about to underflow
ACCURACY = 1e-9  # the relative error allowed to each form, which decides between them
SERIES = 1e-3  # below this, four terms of phi's series are exact to 1e-13


def phi_series(x: Array) -> Array:
    """Return ((1 + x) ln(1 + x) - x) / x^2 for |x| < SERIES."""
    return 1 / 2 - x * (1 / 6 - x * (1 / 12 - x / 20))


def _shares(p: Array, x: Array) -> Array:
    """Return each level's share of C, to within a logarithm."""
    modulus = np.abs(x)
    return (modulus * (modulus / (p[..., None] + p[..., None, :] + modulus))).sum(axis=-1)


def _strong(p: Array, size: Array | float) -> Array:
    """Whether C is far above the rounding error of a difference of two entropies."""
    return ACCURACY * size > 1e-16 * (p.sum(axis=-1) + p.shape[-1] * p.max(axis=-1))


def coherence_entropy(p: Array, x: Array, floor: Array) -> Array:
    """Return C for a stack of states, each by the cheapest accurate form.

    The error allowed to a state is ``ACCURACY`` times the larger of its C and its ``floor``.
    """
    p = np.maximum(p, TINY)
    if _strong(p, floor).all():
        return _by_difference(p, x)
    shares = _shares(p, x)
    size = shares.sum(axis=1)
    entropy = np.zeros(len(p))
    scale = np.maximum(size, floor)
    strong = _strong(p, scale) & (size > NOTHING)
    if strong.any():
        entropy[strong] = _by_difference(p[strong], x[strong])
    # An eigensolver blurs populations below its rounding error, so those must not matter.
    blur = EPS * p.max(axis=1, keepdims=True) / p
    blur = np.where(blur < 1, blur, 1 - np.log(p))  # a level left out costs its logarithm too
    weak = ~strong & (size > NOTHING)
    graded = weak & ((shares * blur).sum(axis=1) > ACCURACY * scale)
    if (plain := weak & ~graded).any():
        # Their share is negligible, but their terms would divide rounding errors by p.
        seen = blur[plain] < 1
        entropy[plain] = _by_eigenvectors(p[plain], x[plain] * (seen[:, None] & seen[:, :, None]))
    for k in np.flatnonzero(graded):  # C is the integral of -ln det(1 + Y) over s
        levels = _coherent_levels(p[k], x[k], 4 * EPS)
        entropy[k] = _integrate(p[k, levels], x[k][np.ix_(levels, levels)], _minus_log_det)
    return entropy


def damped_coherence(p: Array, x: Array, decay: Array, floor: Array) -> Array:
    """Return ``coherence_entropy`` for each row of ``p``, with coherences decay_n X_nm decay_m.

    High levels lose their coherence first, so most times need only the lowest few.
    """
    p = np.maximum(p, TINY)
    squares = decay**2
    pairs = np.triu(np.abs(x) ** 2)
    # A pair m < n adds |X_mn|^2 times a factor between 1 and (1 - ln p_n) / p_m.
    least = (squares * (squares @ pairs)).sum(axis=1)
    most = squares * ((squares / p) @ pairs) * (1 - np.log(p))
    from_the_top = most[:, ::-1].cumsum(axis=1)
    needed = (from_the_top > ACCURACY * np.maximum(least, floor)[:, None]).sum(axis=1)
    # Similar sizes share a batch. Small ones cost less than a call does, so they share more widely.
    octaves = np.log2(np.maximum(needed, 4))
    classes = np.where(octaves > 4, np.ceil(2 * octaves) / 2, np.ceil(octaves))
    entropy = np.zeros(len(p))
    for size in np.unique(classes[needed > 0]):
        rows = np.flatnonzero(classes == size)
        n = needed[rows].max()
        for part in np.array_split(rows, min(len(rows), 1 + len(rows) * n**2 // 2**15)):
            a = decay[part, :n]
            damped = a[:, :, None] * a[:, None] * x[:n, :n]
            entropy[part] = coherence_entropy(p[part, :n], damped, floor[part])
    return entropy


def _by_difference(p: Array, x: Array) -> Array:
    values = np.maximum(np.linalg.eigvalsh(join(p, x)), 0)
    return (xlogy(values, values) - xlogy(p, p)).sum(axis=1)


def _by_eigenvectors(p: Array, x: Array) -> Array:
    """Return C as the sum of |V_nk|^2 (r ln(r / p) - r + p) over levels n and eigenvalues r_k.

    The small V_nk come from (r_k - p_n) V_nk = (X V)_nk, which is accurate however weak X is.
    """
    values, vectors = np.linalg.eigh(join(p, x))
    r = np.maximum(values, TINY)[:, None, :]
    p = np.repeat(p[:, :, None], p.shape[1], axis=2)
    moved = np.abs(x @ vectors)
    gap = r - p
    near = np.abs(gap) < SERIES * p
    terms = (moved / np.where(near, 1, gap)) ** 2 * (r * np.log(r / p) - gap)
    terms[near] = moved[near] * (moved[near] / p[near]) * phi_series(gap[near] / p[near])
    return terms.sum(axis=(1, 2))


def _coherent_levels(p: Array, x: Array, least_share: float) -> Array:
    """Return the levels that hold more than this share of C, or none if C nearly underflows."""
    shares = _shares(p, x)
    return np.flatnonzero((shares > least_share * shares.sum()) & (shares.sum() >= NOTHING))


def _integrate(p: Array, x: Array, integrand: Callable[[Array, Array, Array], Array]) -> float:
    """Integrate over s > 0 a function of Y = (p + s)^-1/2 X (p + s)^-1/2.

    The integrand gets 1 / sqrt(p + s), Y and the Cholesky factor of 1 + Y, stacked over s. It is
    analytic in ln s within pi of the real axis, so the trapezoid rule is good to about 1e-9:
    Trefethen and Weideman, SIAM Rev. 56, 385 (2014).
    """
    step = 0.75
    count = len(p)
    size = _shares(p, x).sum()
    # Outside these ends the integrand is a power of s, to within ACCURACY.
    low = 1e-8 * max(size / count, p.min())
    high = 1e5 * max(p.max(), size)
    while True:
        s = np.exp(np.arange(np.log(low), np.log(high) + step, step))
        weights = step * s
        weights[[0, -1]] /= 1 - np.exp(-step)  # beyond each end the terms fall geometrically
        width = max(1, 2**20 // count**2)
        total = 0.0
        try:
            for first in range(0, len(s), width):
                scale = (p + s[first : first + width, None]) ** -0.5
                y = scale[:, :, None] * x * scale[:, None, :]
                factor = np.linalg.cholesky(y + np.eye(count))
                total += weights[first : first + width] @ integrand(scale, y, factor)
            return float(total)
        except np.linalg.LinAlgError:
            low *= 100  # rounding left an eigenvalue of rho below -s, so start above it


def _minus_log_det(scale: Array, y: Array, factor: Array) -> Array:
    # Rows of the factor have unit norm, so the small part of each pivot is known directly.
    lost = (np.abs(np.tril(factor, -1)) ** 2).sum(axis=-1)
    return -np.log1p(-np.minimum(lost, 1 - EPS)).sum(axis=-1)


def coherence_rate(p: Array, x: Array, p_dot: Array, x_dot: Array) -> float:
    """Return dC/dt of one state."""
    # Beside a nearly pure state, a coherence acts in first order, and not as its square.
    levels = _coherent_levels(p, x, EPS**2)
    if not len(levels):
        return 0.0
    pairs = np.ix_(levels, levels)
    p, x, p_dot, x_dot = p[levels], x[pairs], p_dot[levels], x_dot[pairs]
    if _strong(p, _shares(p, x).sum()):
        values, flows = eigenflows(join(p, x), join(p_dot, x_dot))
        # Where the eigensolver sees nothing, an eigenvalue and its population cancel.
        logs = np.log(np.maximum([values, p], EPS * p.max() / 100))
        return float(flows @ logs[0] - p_dot @ logs[1])

    def integrand(scale: Array, y: Array, factor: Array) -> Array:
        growth = p_dot * scale**2 / 2
        y_dot = scale[:, :, None] * x_dot * scale[:, None, :]
        y_dot = y_dot - y * (growth[:, :, None] + growth[:, None, :])
        return (np.linalg.solve(y + np.eye(len(p_dot)), y) * y_dot.conj()).real.sum(axis=(1, 2))

    return _integrate(p, x, integrand)


def eigenflows(rho: Array, rho_dot: Array) -> tuple[Array, Array]:
    """Return the eigenvalues of rho and their time derivatives."""
    values, vectors = np.linalg.eigh(rho)
    return values, (vectors.conj() * (rho_dot @ vectors)).sum(axis=0).real
