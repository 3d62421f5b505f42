"""The timed jobs. ``python benchmarks/cases.py NAME [SITES]`` runs one and prints JSON.

Each runs in a process of its own, so that its peak memory is its own.
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from functools import reduce
from itertools import pairwise, permutations
from typing import Any

import numpy as np
import qutip
import scipy.linalg
from scipy.special import expit, logsumexp

import mpemba_lib as ml

TEMPERATURE = 0.1


def timed(job: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """Return the shortest time of ``repeats`` runs, and the job's result."""
    best = np.inf
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        best = min(best, time.perf_counter() - start)
    return best, result


def peak_gib() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**30


def problem(sites: int) -> tuple[qutip.Qobj, qutip.Qobj]:
    H = ml.models.ising_chain(sites, h=0.5)
    return H, ml.states.random_mixed_state(H)


def with_library(H: qutip.Qobj, rho: qutip.Qobj, times: np.ndarray) -> np.ndarray:
    return ml.DaviesGenerator(H, TEMPERATURE, "fermi").evolve(rho, times).relative_entropy


def with_qutip(H: qutip.Qobj, rho: qutip.Qobj, times: np.ndarray) -> np.ndarray:
    energies, vectors = np.linalg.eigh(H.full())
    size = len(energies)
    jumps = [
        np.sqrt(expit((energies[m] - energies[n]) / TEMPERATURE))
        * qutip.projection(size, n, m, dtype="CSR")
        for n, m in permutations(range(size), 2)
    ]
    liouvillian = qutip.liouvillian(qutip.qdiags(energies, 0, dtype="CSR"), jumps)
    start = qutip.Qobj(vectors.conj().T @ rho.full() @ vectors)
    log_tau = -energies / TEMPERATURE - logsumexp(-energies / TEMPERATURE)
    states = qutip.mesolve(liouvillian, start, times).states
    return np.array([-qutip.entropy_vn(state) - state.diag().real @ log_tau for state in states])


def scaling(sites: int) -> dict[str, float]:
    H, rho = problem(sites)
    times = np.linspace(0, 20, 200)
    seconds, ours = timed(lambda: with_library(H, rho, times), 5 if sites < 9 else 1)
    if sites > 6:
        return {"library": seconds}
    # A machine's speed drifts, so the two sides take turns, and the median round counts.
    rounds = []
    for _ in range(5):
        seconds = timed(lambda: [with_library(H, rho, times) for _ in range(100)])[0] / 100
        baseline, theirs = timed(lambda: with_qutip(H, rho, times))
        rounds.append({"library": seconds, "baseline": baseline})
    np.testing.assert_allclose(theirs, ours, rtol=1e-3, atol=1e-4)
    return sorted(rounds, key=lambda one: one["baseline"] / one["library"])[2]


def ten_spins() -> dict[str, float]:
    H, rho = problem(10)
    seconds = timed(lambda: with_library(H, rho, np.linspace(0, 20, 50)), 2)[0]
    memory = peak_gib()
    h = H.full().real
    state = rho.full()
    eigh = timed(lambda: np.linalg.eigh(h), 3)[0]
    eigvalsh = timed(lambda: np.linalg.eigvalsh(state), 3)[0]
    return {"library": seconds, "baseline": eigh + 50 * eigvalsh, "memory": memory}


def twelve_spins() -> dict[str, float]:
    H = ml.models.ising_chain(12, h=0.5)
    rho = ml.states.thermal_state(H, temperature=1)

    def job() -> None:
        gen = ml.DaviesGenerator(H, TEMPERATURE, "fermi")
        gen.spectrum(count=20)
        assert (np.diff(gen.evolve(rho, np.linspace(0, 20, 50)).relative_entropy) < 0).all()

    seconds = timed(job)[0]
    memory = peak_gib()
    h = H.full().real
    return {"library": seconds, "baseline": timed(lambda: np.linalg.eigh(h))[0], "memory": memory}


def figure_5() -> tuple[ml.Generator, qutip.Qobj]:
    H = ml.models.ising_chain(5, h=1)
    return ml.DaviesGenerator(H, TEMPERATURE, "bose"), ml.states.random_mixed_state(H)


def metropolis() -> dict[str, float]:
    gen, rho = figure_5()
    seconds, found = timed(lambda: ml.unitary_metropolis(gen, rho, modes=[1, 2]), 3)
    left = [gen.spectrum(3).left(k).full().T for k in (1, 2)]
    state = rho.full()
    rng = np.random.default_rng(0)
    steps = 3000

    def rebuild() -> None:
        factors = [np.eye(2)] * 5
        for step, (a, b, c, d) in enumerate(rng.uniform(0, np.pi, (steps, 4))):
            rx = np.array([[np.cos(c), -1j * np.sin(c)], [-1j * np.sin(c), np.cos(c)]])
            factors[step % 5] = rx * np.exp(1j * (a + np.array([[-b - d, d - b], [b - d, b + d]])))
            U = reduce(np.kron, factors)
            rotated = U @ state @ U.conj().T
            sum(abs((mode * rotated).sum()) for mode in left)

    return {"library": seconds / found.iterations, "baseline": timed(rebuild, 3)[0] / steps}


def cancellation() -> dict[str, float]:
    gen, rho = figure_5()
    exact = [ml.cancel_modes(gen, rho, [1, 2], "product", seed) for seed in range(10)]
    annealed = [ml.unitary_metropolis(gen, rho, [1, 2], seed) for seed in range(10)]
    assert all(found.converged for found in exact)
    # Each evaluation of the cost is charged for a Jacobian too.
    return {
        "library": np.median([2 * len(found.history) for found in exact]),
        "baseline": np.median([len(found.history) for found in annealed]),
    }


def lindblad() -> dict[str, float]:
    H = ml.models.ising_chain(6, h=0.5)
    c_ops = ml.models.on_each_site(qutip.sigmam(), 6)
    seconds, modes = timed(lambda: ml.LindbladGenerator(H, c_ops).spectrum(count=10), 2)
    matrix = qutip.liouvillian(H, c_ops).full()
    baseline, (values, _) = timed(lambda: scipy.linalg.eig(matrix))
    assert_same_modes(modes, matrix, values)
    return {"library": seconds, "baseline": baseline}


def assert_same_modes(modes: ml.Spectrum, matrix: Any, values: np.ndarray) -> None:
    slowest = np.sort(values.real)[::-1][: len(modes)]
    np.testing.assert_allclose(modes.eigenvalues.real, slowest, atol=1e-8)
    assert np.abs(modes.eigenvalues[:, None] - values).min(axis=1).max() < 1e-8
    for k, value in enumerate(modes.eigenvalues):
        vector = modes.right(k).full().ravel(order="F")
        assert np.linalg.norm(matrix @ vector - value * vector) < 1e-8 * np.linalg.norm(vector)


def secular() -> dict[str, float]:
    H, rho = problem(8)

    def job() -> None:
        baths = ml.models.on_each_site(qutip.sigmaz(), 8)
        gen = ml.SecularGenerator(H, baths, 1, lambda w: w, weak_limit=True)
        gen.spectrum(count=20)
        assert (np.diff(gen.evolve(rho, np.linspace(0, 20, 50)).relative_entropy) < 0).all()

    return {"library": timed(job)[0], "memory": peak_gib()}


def race(
    H: qutip.Qobj, c_ops: list[qutip.Qobj], pair: list[qutip.Qobj], until: float
) -> dict[str, float]:
    """Time ``compare`` against reading the last crossing off two curves from ``mesolve``."""
    times = np.linspace(0, until, 2001)

    def by_hand() -> list[np.ndarray]:
        log_tau = qutip.steadystate(H, c_ops).logm()
        return [
            np.array([-qutip.entropy_vn(s) - qutip.expect(log_tau, s).real for s in run.states])
            for run in [qutip.mesolve(H, rho, times, c_ops) for rho in pair]
        ]

    seconds, verdict = timed(lambda: ml.compare(ml.LindbladGenerator(H, c_ops), *pair), 3)
    baseline, theirs = timed(by_hand, 2)
    gen = ml.LindbladGenerator(H, c_ops)
    first, second = (gen.evolve(rho, times).relative_entropy for rho in pair)
    np.testing.assert_allclose(theirs, [first, second], atol=1e-3)
    # At its default tolerances, mesolve blurs the cavity's shallow crossings, so use our curves.
    assert 0 <= verdict.crossing_time - times[second > first][-1] < times[1]
    return {"library": seconds, "baseline": baseline}


def cavity() -> dict[str, float]:
    a = qutip.destroy(15) & qutip.qeye(2)
    s = qutip.qeye(15) & qutip.destroy(2)
    H = 2 * np.pi * (a.dag() * a + s.dag() * s + 0.05 * (a.dag() * s + s.dag() * a))
    c_ops = [np.sqrt(0.005 * 1.75) * a, np.sqrt(0.005 * 0.75) * a.dag(), np.sqrt(0.05) * s]
    return race(H, c_ops, [qutip.basis([15, 2], n) for n in ([1, 0], [0, 1])], until=400)


def oscillator() -> dict[str, float]:
    a = qutip.destroy(60)
    pair = [qutip.thermal_dm(60, 2.5), qutip.basis(60, 2)]
    return race(a.dag() * a, [np.sqrt(3) * a, np.sqrt(2) * a.dag()], pair, until=10)


def race_by_distance(
    H: qutip.Qobj, c_ops: list[qutip.Qobj], pair: list[qutip.Qobj], repeats: int = 5
) -> dict[str, float]:
    """Time ``compare`` against ten lifetimes of ``mesolve``, which is told the lifetime."""
    H = H.to("CSR")
    c_ops = [c.to("CSR") for c in c_ops]

    def with_compare() -> ml.Verdict:
        return ml.compare(ml.LindbladGenerator(H, c_ops), *pair, measure="trace_distance")

    seconds, verdict = timed(with_compare, repeats)
    memory = peak_gib()
    times = np.linspace(0, 10 / min(verdict.rate, verdict.rate_prime), 401)

    def by_hand() -> list[list[float]]:
        tau = qutip.steadystate(H, c_ops)
        runs = [qutip.mesolve(H, rho, times, c_ops, options={"nsteps": 10**6}) for rho in pair]
        return [[qutip.tracedist(state, tau) for state in run.states] for run in runs]

    baseline, theirs = timed(by_hand, repeats)
    gen = ml.LindbladGenerator(H, c_ops)
    first, second = (gen.evolve(rho, times).trace_distance for rho in pair)
    np.testing.assert_allclose(theirs, [first, second], atol=1e-4)
    assert verdict.decided and second[0] > first[0]
    assert verdict.genuine == (second[-1] < first[-1])
    assert not verdict.genuine or 0 <= verdict.crossing_time - times[second > first][-1] < times[1]
    return {"library": seconds, "baseline": baseline, "memory": memory}


def dephased_chain(sites: int) -> dict[str, float]:
    energies = np.random.default_rng(0).uniform(-1, 1, sites)
    H = qutip.Qobj(np.diag(energies) + np.eye(sites, k=1) + np.eye(sites, k=-1))
    c_ops = [qutip.fock_dm(sites, site) for site in range(sites)]
    left_half = sum(c_ops[: sites // 2]).unit()
    return race_by_distance(H, c_ops, [left_half, c_ops[sites // 2]], repeats=1)


def driven_spins() -> dict[str, float]:
    X, Z, lower = (
        ml.models.on_each_site(op, 5) for op in (qutip.sigmax(), qutip.sigmaz(), qutip.sigmam())
    )
    drives = np.random.default_rng(0).uniform(0.5, 1.5, 5)
    H = sum(h * x for h, x in zip(drives, X, strict=True)) + sum(a * b for a, b in pairwise(Z))
    down, up = (qutip.basis([2] * 5, [level] * 5).proj() for level in (1, 0))
    return race_by_distance(H, lower, [down, up])


def kerr() -> dict[str, float]:
    a = qutip.destroy(40)
    H = -a.dag() * a + 0.1 * a.dag() ** 2 * a**2 + 1.5 * (a + a.dag())
    c_ops = [np.sqrt(1.5) * a, np.sqrt(0.5) * a.dag()]
    return race_by_distance(H, c_ops, [qutip.fock_dm(40, 0), qutip.coherent_dm(40, 3)])


def squeezed() -> dict[str, float]:
    a = qutip.destroy(48)
    H = a.dag() * a
    c_ops = [np.cosh(0.5) * a + np.sinh(0.5) * a.dag()]
    return race_by_distance(H, c_ops, [qutip.coherent_dm(48, 1), qutip.fock_dm(48, 4)])


def dicke() -> dict[str, float]:
    a = qutip.destroy(16) & qutip.qeye(5)
    x, z = (qutip.qeye(16) & qutip.jmat(2, axis) for axis in "xz")
    H = a.dag() * a + z + (a + a.dag()) * x
    c_ops = [np.sqrt(0.05) * a]
    seconds, modes = timed(lambda: ml.LindbladGenerator(H, c_ops).spectrum(4))

    matrix = qutip.liouvillian(H, c_ops).data_as("csr_matrix")
    parity = np.add.outer(np.arange(16), np.arange(5)).ravel()
    odd = np.add.outer(parity, parity).ravel() % 2 == 1
    blocks = [matrix[part][:, part].toarray() for part in (odd, ~odd)]
    baseline, values = timed(lambda: np.concatenate([scipy.linalg.eig(b)[0] for b in blocks]))
    assert_same_modes(modes, matrix, values)
    return {"library": seconds, "baseline": baseline}


def fed_chain() -> dict[str, float]:
    """The gap of seven XX spins fed at their ends. Half of all its modes share one rate."""
    s = ml.models.on_each_site(qutip.sigmam(), 7)
    H = sum(a.dag() * b + b.dag() * a for a, b in pairwise(s))
    c_ops = [0.8**0.5 * s[0].dag(), 0.2**0.5 * s[0], 0.3**0.5 * s[-1].dag(), 0.7**0.5 * s[-1]]
    seconds, modes = timed(lambda: ml.LindbladGenerator(H, c_ops).spectrum(2))

    matrix = qutip.liouvillian(H, c_ops).data_as("csr_matrix")
    ups = sum(op.dag() * op for op in s).diag().real
    change = np.subtract.outer(ups, ups).ravel()
    blocks = [matrix[change == q][:, change == q].toarray() for q in range(8)]
    baseline, values = timed(lambda: np.concatenate([scipy.linalg.eig(b)[0] for b in blocks]))
    np.testing.assert_allclose(modes.eigenvalues[1].real, np.sort(values.real)[-2], rtol=1e-8)
    return {"library": seconds, "baseline": baseline}


def acceleration() -> dict[str, float]:
    H = ml.models.ising_chain(6, h=0.5)
    rho = ml.states.random_mixed_state(H, count=3)
    seconds, found = timed(
        lambda: ml.accelerate(ml.DaviesGenerator(H, 1, "bose"), rho, goal="fastest")
    )
    assert len(found.modes) >= 38, "a search that stops early is no fair timing"
    baseline, _ = timed(lambda: with_qutip(*problem(6), np.linspace(0, 10, 200)), 3)
    return {"library": seconds, "baseline": baseline}


def rate_matrix() -> dict[str, float]:
    """A walk on a grid of 15 by 15 states, with a random rate for each hop."""
    place = np.array(list(np.ndindex(15, 15)))
    hops = np.argwhere(np.abs(place[:, None] - place).sum(axis=2) == 1)
    H = qutip.qzero(len(place))
    rng = np.random.default_rng(0)
    c_ops = [rng.uniform(0.5, 1.5) ** 0.5 * qutip.projection(len(place), *hop) for hop in hops]
    seconds, tau = timed(lambda: ml.LindbladGenerator(H, c_ops).steady_state, 3)
    baseline, expected = timed(lambda: qutip.steadystate(H, c_ops), 3)
    np.testing.assert_allclose(tau.full(), expected.full(), atol=1e-10)
    return {"library": seconds, "baseline": baseline}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*map(int, sys.argv[2:]))))
