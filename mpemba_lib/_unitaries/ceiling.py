"""How far a unitary can raise the relative entropy while it cancels some modes."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from .._dynamics.generator import Generator, dynamics_of
from .._input.checks import EPS, Array, StateLike
from .._verdict.accuracy import read_states
from .search import left_modes, overlaps, rotated

# A few modes take tens of steps. Any multipliers give a bound, so stopping early only loosens it.
RUNS = 8
STOPPING = {"ftol": EPS, "maxiter": 500}
MOST_DOUBT = 1  # in ln tau: a weight that is less sure than this has not one good digit


def relative_entropy_ceiling(generator: Generator, rho: StateLike, modes: Sequence[int]) -> float:
    r"""Return an upper bound on :math:`D(U\rho U^\dagger \Vert \tau)` where U cancels ``modes``.

    Let :math:`\rho` have the entropy S and the eigenvalues :math:`p_n`, and let the Hermitian
    :math:`O_j` be the real and imaginary parts of the left modes. For any real :math:`\mu_j`,

    .. math:: D \le \sum_n p_n\, \mathrm{eig}_n\Big(-\ln\tau + \sum_j \mu_j O_j\Big) - S ,

    with both sets of eigenvalues ascending. The ceiling is the least such bound that was found. For
    one real mode some unitary attains it. For more modes it may lie above what any unitary reaches.
    A ceiling below :math:`D(\rho \Vert \tau)` proves that no genuine effect cancels those modes.

    Args:
        generator: Any generator whose steady state has no empty level.
        rho: The state to rotate, pure or mixed.
        modes: The indices of the modes, real or complex. A mode counts as cancelled where
            :func:`compare` would count it so. With none, this is the bound of the paper's App. A.

    Returns:
        The bound, or ``-inf`` if it shows that no unitary cancels the modes.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=5, statistics="bose")
        >>> rho = ml.states.bloch_state([1, 0, 0])
        >>> [round(ml.relative_entropy_ceiling(gen, rho, modes), 4) for modes in ([1], [3], [1, 3])]
        [1.3133, 0.5822, 0.5822]
    """
    dynamics = dynamics_of(generator)
    (state,), accuracy = read_states(dynamics, [rho])
    steady = dynamics.steady
    doubt = 0 * steady.logs if steady.doubt is None else steady.doubt
    if doubt.max() > MOST_DOUBT:
        raise ValueError(
            "generator has a steady state with a level that is empty, or whose weight is lost in "
            "rounding, so a unitary can make the relative entropy infinite and it has no ceiling; "
            'warm the bath, or use accelerate with measure="trace_distance"'
        )
    left = left_modes(dynamics, modes) if np.size(modes) else np.zeros((0, *state.shape))
    heights = steady.logs.max() - steady.logs
    observables = np.r_[[steady.frame.out(np.diag(heights + doubt))], left]
    start = dynamics.start(state)
    offsets = np.zeros(len(observables))
    offsets[0] = -heights @ start.populations[0]
    weights = np.linalg.eigvalsh(state)
    reach = float(np.linalg.norm(weights - np.sort(steady.weights)[::-1]))  # the most of rho - tau
    allowed = np.full(len(left), accuracy.floor(reach) + sum_error(len(state) + 1))
    gain = bound(weights, observables, offsets, np.arange(len(left)), allowed, enough=-np.inf)
    return dynamics.start_entropy(start) + float(gain)


def sum_error(size: int) -> float:
    """Return the error of a sum over the eigenvalues of a matrix of unit norm."""
    return 4 * size * EPS


def bound(
    weights: Array, means: Array, offsets: Array, group: Array, limits: Array, enough: float
) -> float:
    """Bound the first of some means, over all states with given eigenvalues that limit the others.

    This is Lagrangian duality, with a complex multiplier mu_k for each limited mean. Adding
    Re(mu_k l_k) to the first observable moves its mean by at most |mu| times the limit.

    Args:
        weights: (N,): the eigenvalues, ascending.
        means: (1 + modes, N, N): a Hermitian observable, and then the left modes l_k.
        offsets: (1 + modes,): a constant that is added to each mean.
        group: (modes,): the index of the group that each left mode belongs to.
        limits: (groups,): the largest Euclidean norm that the means of each group may have.
        enough: A bound below this need not be lowered further.

    Returns:
        The bound, or -inf if it is below what any state gives, so that none keeps the limits.
    """
    # Only the traceless part of a state can be rotated. It is tiny in a hot bath, so rescale it.
    offsets = offsets + weights.mean() * np.trace(means, axis1=1, axis2=2)
    used = np.abs(means[1:]).max(axis=(1, 2)) + np.abs(offsets[1:]) > sum_error(1)
    left = means[1:][used]
    shifts = offsets[1:][used]
    group = group[used]
    height = float(np.linalg.norm(means[0], 2)) or 1.0
    unit = max(np.ptp(weights), np.abs(shifts).max(initial=EPS))
    weights = (weights - weights.mean()) / unit
    error = sum_error(len(weights) + 1) / unit
    first = means[0] / height
    allowed = limits / unit
    least = weights[::-1] @ np.linalg.eigvalsh(first) - error  # that any state gives
    base = offsets[0].real
    scale = height * unit

    def by_group(values: Array) -> Array:
        return np.sqrt(np.bincount(group, np.abs(values) ** 2, len(allowed)))

    def dual(x: Array) -> tuple[float, Array]:
        """Return the bound above ``base`` in units of ``scale``, and its gradient."""
        mu = x.view(complex)
        added = np.tensordot(mu, left, 1)
        values, vectors = np.linalg.eigh(first + (added + added.conj().T) / 2)
        norms = by_group(mu)
        value = weights @ values + (mu @ shifts).real / unit + norms @ allowed + error
        if value < least - 1:  # it falls without limit, and need not be followed
            return least - 1, 0 * x
        reached = overlaps(left, rotated(np.diag(weights), vectors)) + shifts / unit
        pull = (allowed / np.where(norms > 0, norms, 1))[group]
        return value, (reached.conj() + pull * mu).view(float)

    if len(weights) == 1 and (by_group(shifts / unit) > allowed).any():
        return -np.inf  # there is only one state, and it breaks a limit
    x = np.zeros(2 * len(left))
    lowest = dual(x)[0]
    # The minimum often lies on a kink, where eigenvalues meet. SLSQP gets there if it is restarted.
    for _ in range(RUNS if len(left) and len(weights) > 1 else 0):
        if lowest < least or base + scale * lowest <= enough:
            break
        x = minimize(dual, x, method="SLSQP", jac=True, options=STOPPING).x
        if dual(x)[0] > lowest - error:
            break
        lowest = dual(x)[0]
    return -np.inf if lowest < least else base + scale * lowest
