"""Optimise a product of unitaries, using exact derivatives. A global one has a single factor.

A step takes each factor u_j to (1 + i K_j / 2)^-1 (1 - i K_j / 2) u_j. This Cayley transform is
unitary like exp(-i K_j), and cheaper. The real vector ``x`` holds Re K_j + Im K_j for each site,
which fixes the Hermitian K_j.

The amplitudes to cancel are the means f of orthonormal observables O_k, with the gradients
J_k = i [O_k, rho]. A Levenberg-Marquardt step is K = -J^T (J J^T + mu)^-1 f, with mu proportional
to |f|^2: Yamashita and Fukushima, Computing Suppl. 15, 239 (2001). The energy is raised by an
augmented Lagrangian: Nocedal and Wright, Numerical Optimization, ch. 17.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.linalg import polar
from scipy.optimize import minimize

from .._input.checks import EPS, Array, Seed, random_generator
from .._verdict.accuracy import RESIDUE
from .search import overlaps, progress_range, rotated, total_overlap
from .sites import dimensions_around, kron
from .transforms import zeroing_unitary

THRESHOLD = RESIDUE  # so that a verdict has nothing to report of what is left
NUDGE = 0.05  # radians: enough to leave a saddle point, and too little to lose what was gained
DEPENDENT = 1e-11  # conditions that differ by less than this are one, told apart only by rounding
MOST_STEPS = 300  # a search that converges takes a few tens
STALL_STEPS = 25
STALL_RATIO = 0.9  # a search whose residual falls no further in those steps has failed
SAFELY_BELOW = 100  # times under the threshold, where one more Newton step puts the cost
NEARLY_REAL = THRESHOLD / 10  # an imaginary part of an amplitude that no search would notice
ROUNDS = 10  # of raising the energy: a fixed budget, since that may end anywhere
EVALUATIONS = 100  # in each round
CONVERGED = {"ftol": 1e-13, "gtol": 1e-9}  # near rounding, so that the budget ends a round

#: Given a unitary, it returns an observable for each inequality that fails. To first order about
#: that unitary, the inequality holds where the mean of the observable is zero.
Constraint = Callable[[Array], list[Array]]
#: Given a state, it returns a value and the Hermitian W for which that changes by Tr(W d rho).
Cost = Callable[[Array], tuple[Any, Array]]


def unconstrained(unitary: Array) -> list[Array]:
    return []


def is_hermitian(mode: Array) -> bool:
    return bool(np.abs(mode - mode.conj().T).max() < NEARLY_REAL)


def _hermitian(real: Array) -> Array:
    """Return the Hermitian matrices K with Re K + Im K = ``real``."""
    half = real * (1 + 1j) / 2
    return half + half.conj().mT


def _resolvent(x: Array, size: int) -> Array:
    """Return A = (1 + i K / 2)^-1. The step is 2 A - 1, and its derivative is -i A dK A."""
    return np.linalg.inv(np.eye(size) + 0.5j * _hermitian(x.reshape(size, size)))


def _turned(factors: Sequence[Array], x: Array) -> list[Array]:
    parts = np.split(x, np.cumsum([u.size for u in factors])[:-1])
    return [2 * _resolvent(part, len(u)) @ u - u for u, part in zip(factors, parts, strict=True)]


def _root(rho: Array) -> Array:
    """Return W with W W^dagger = rho. A state of low rank has few columns, which saves work."""
    values, vectors = np.linalg.eigh(rho)
    kept = values > len(rho) * EPS
    return vectors[:, kept] * np.sqrt(values[kept])


def _gradients(observables: Array, root: Array, dims: Sequence[int]) -> Array:
    """Return the derivatives of each <O> at x = 0: the partial traces of i [O, W W^dagger]."""
    stacked = observables.reshape(-1, len(root))
    columns = []
    products = np.linalg.multi_dot([stacked, root, (1 + 1j) * root.conj().T])
    for site in range(len(dims)):
        local = np.einsum("kpaqpbq->kab", products.reshape(-1, *dimensions_around(dims, site) * 2))
        # With the factor 1 + i above, this is Re + Im of the commutator.
        columns.append((local.real - local.imag.mT).reshape(len(observables), -1))
    return np.hstack(columns)


def nudge(factors: Sequence[Array], rng: np.random.Generator) -> list[Array]:
    """Return unitaries a random step away. Diagonal states are saddle points of most costs."""
    x = np.concatenate([rng.normal(scale=NUDGE / np.sqrt(len(u)), size=u.size) for u in factors])
    return _turned(factors, x)


def conditions(left: Array) -> Array:
    """Return orthonormal Hermitian matrices whose expectations vanish when all the overlaps do."""
    if not len(left):
        return left
    parts = np.concatenate([left, 1j * left])
    parts = parts + parts.conj().mT
    flat = (parts.real + parts.imag).reshape(len(parts), -1)
    columns, sizes, _ = np.linalg.svd(flat.T, full_matrices=False)
    return _hermitian(columns.T[sizes > DEPENDENT * sizes[0]].reshape(-1, *left.shape[1:]))


class Solver:
    """Cancels modes of one state, and keeps the cost of each trial in ``history``."""

    def __init__(self, rho: Array, seed: Seed, threshold: float) -> None:
        self.rho = rho
        self.rng = random_generator(seed)
        self.threshold = threshold
        self.history: list[float] = []

    def descend(
        self, left: Array, factors: list[Array], constraint: Constraint = unconstrained
    ) -> tuple[float, Array]:
        """Return the cost that Levenberg-Marquardt steps reach from ``factors``, and its unitary.

        With far fewer conditions than unknowns, a step solves for one number a condition, and
        starts from x = 0, where derivatives are commutators. SciPy's solver can do neither.
        """
        fixed = conditions(left)
        root = _root(self.rho)
        dims = [len(u) for u in factors]

        def evaluate(trial: Array) -> tuple[Array, Array, float]:
            state = rotated(self.rho, trial)
            extra = constraint(trial)
            observables = np.r_[fixed, extra] if extra else fixed
            residual = overlaps(observables, state).real
            lag = float(np.abs(residual[len(fixed) :]).sum())
            self.history.append(total_overlap(left, state) + lag)
            return observables, residual, self.history[-1]

        observables, residual, cost = evaluate(kron(factors))
        radius = 1.0
        moved = True
        errors = [float(residual @ residual)]
        while cost > max(self.threshold / SAFELY_BELOW, EPS) and not _exhausted(errors):
            if moved:
                jacobian = _gradients(observables, kron(factors) @ root, dims)
                gram = jacobian @ jacobian.T
            # This damping keeps the step within the radius. It fades, so convergence is quadratic.
            damping = errors[-1] / (2 * radius) ** 2 + EPS * gram.trace()
            weights = np.linalg.solve(gram + damping * np.eye(len(gram)), residual)
            trial = _turned(factors, -weights @ jacobian)
            observables, new_residual, new_cost = evaluate(kron(trial))
            gain = errors[-1] - new_residual @ new_residual
            foreseen = errors[-1] - damping**2 * weights @ weights
            if gain > foreseen * 3 / 4:
                radius *= 2
            elif gain <= foreseen / 4:
                radius *= 1 / 3
            if moved := gain > 0:
                factors, residual, cost = trial, new_residual, new_cost
            errors.append(float(residual @ residual))
        return cost, kron(factors)

    def search(
        self,
        left: Array,
        starts: list[list[Array]],
        attempts: int,
        progress: bool = False,
        constraint: Constraint = unconstrained,
    ) -> tuple[float, Array]:
        """Return the best that ``descend`` reaches from ``starts``, and then from random ones."""
        dims = [len(u) for u in starts[0]]
        trials = [kron(start) for start in starts]
        closed_form = len(dims) == len(left) == 1 and is_hermitian(left[0])
        if closed_form:
            trials.append(zeroing_unitary(self.rho, left[0]))
        found = []
        for unitary in trials:
            self.history.append(total_overlap(left, rotated(self.rho, unitary)))
            found.append((np.inf if constraint(unitary) else self.history[-1], unitary))
            if found[-1][0] < self.threshold:
                return found[-1]
        if closed_form and self.history[-1] >= self.threshold:
            return found[-1]  # no unitary does better
        for k in progress_range(attempts, progress):
            if k < len(starts):
                start = nudge(starts[k], self.rng)
            else:
                start = [random_unitary(size, self.rng) for size in dims]
            found.append(self.descend(left, start, constraint))
            if found[-1][0] < self.threshold:
                break
        return min(found, key=lambda pair: pair[0])


def random_unitary(size: int, rng: np.random.Generator) -> Array:
    """Return the unitary factor of a Gaussian matrix, which is Haar-random."""
    return polar(rng.normal(size=(size, size, 2)) @ [1, 1j])[0]


def _exhausted(squares: list[float]) -> bool:
    stalled = len(squares) > STALL_STEPS and squares[-1] > STALL_RATIO**2 * squares[-STALL_STEPS]
    return stalled or len(squares) >= MOST_STEPS


def lower(cost: Cost, rho: Array, unitary: Array, evaluations: int) -> Array:
    """Return a unitary near a local minimum of the cost of U rho U^dagger."""
    centre = unitary @ _root(rho)

    def objective(x: Array) -> tuple[float, Array]:
        resolvent = _resolvent(x, len(rho))
        halfway = resolvent @ centre
        moved = 2 * halfway - centre
        value, slope = cost(moved @ moved.conj().T)
        product = (1 + 1j) * halfway @ (moved.conj().T @ slope @ resolvent)
        return value, (product.imag.T - product.real).ravel()

    # L-BFGS-B gets as far, but it wakes SciPy's BLAS threads, which compete with NumPy's.
    options = {"maxfun": evaluations, **CONVERGED}
    fit = minimize(objective, np.zeros(rho.size), method="TNC", jac=True, options=options)
    return _turned([unitary], fit.x)[0]


def raise_energy(rho: Array, left: Array, energy: Array, unitary: Array) -> Array:
    """Raise <energy> while ``left`` stays nearly cancelled, by an augmented Lagrangian."""
    observables = np.concatenate([energy[None], conditions(left)])
    # Scaled so that the problem is not flat for a nearly mixed state.
    observables /= max(np.ptp(np.linalg.eigvalsh(rho)), np.sqrt(EPS))
    multipliers = np.zeros(len(observables) - 1)
    stiffness = 10.0

    def lagrangian(state: Array) -> tuple[float, Array]:
        values = overlaps(observables, state).real
        total = (multipliers + stiffness * values[1:] / 2) @ values[1:] - values[0]
        return total, np.tensordot(np.r_[-1, multipliers + stiffness * values[1:]], observables, 1)

    for _ in range(ROUNDS):
        unitary = lower(lagrangian, rho, unitary, EVALUATIONS)
        multipliers += stiffness * overlaps(observables[1:], rotated(rho, unitary)).real
        stiffness *= 2
    return unitary
