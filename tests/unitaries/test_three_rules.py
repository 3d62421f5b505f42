"""The three rules for an answer, in manual/library.md. They need no reference, so they are tested
far from the middle of the parameters. ``SEEDS=0:1000`` tries more systems than the quick ones.
"""

import os
from itertools import permutations

import numpy as np
import pytest
from helpers import hopping, ladder, random_hermitian, random_state

import mpemba_lib as ml

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:24").split(":")))
MEASURES = ["relative_entropy", "trace_distance", "hilbert_schmidt_distance"]
pytestmark = pytest.mark.filterwarnings("ignore:these modes are ill-conditioned")


class System:
    """Levels of order 1 in a bath from 0.01 to 10^7, so ln tau spans up to 200, and two states."""

    def __init__(self, seed, most_levels=5):
        rng, self.kind = np.random.default_rng(seed), ["fermi", "bose", "secular", "hops"][seed % 4]
        size = int(rng.integers(2, most_levels + 1))
        self.energies = np.sort(rng.choice(1024, size, replace=False)) / 512  # exact with an offset
        self.temperature = 10 ** rng.uniform(*[(-2, 0), (0, 7)][rng.integers(2)])
        self.coupling = random_hermitian(size, seed).full() * (1 - np.eye(size))
        self.order, self.measure = rng.permutation(size), MEASURES[seed % 3]
        weights = np.exp((self.energies[0] - self.energies) / self.temperature)
        self.tau, self.polarisation = np.diag(weights / weights.sum()), 10 ** rng.uniform(-7, 0)
        self.far = [
            [
                random_state(size, 2 * seed + k).full(),
                np.diag(rng.dirichlet(np.ones(size))),
                np.diag(np.eye(size)[rng.integers(size)]),
            ][rng.integers(3)]
            for k in range(2)
        ]
        self.near = [self.tau + self.polarisation * (rho - self.tau) for rho in self.far]
        self.pair = self.near if rng.random() < 0.6 else self.far

    def generator(self, unit=1, speed=1, offset=0, order=slice(None)):
        e, T = np.eye(len(self.energies))[order].T, unit * self.temperature
        H = np.diag(unit * (self.energies + offset) @ e)
        if self.kind == "secular":
            coupling = e.T @ self.coupling @ e
            return ml.SecularGenerator(
                H, [coupling], T, lambda w: speed * w / unit, weak_limit=True
            )
        if self.kind == "hops":
            up = np.exp(-np.diff(self.energies) / self.temperature)
            down = speed * (1 + self.energies[1:])
            return hopping(ladder(up * down, down), e)
        return ml.DaviesGenerator(H, T, self.kind, gamma=speed)

    def rewritten(self, states):
        """Return the same problem in other units, with an offset and renumbered levels."""
        gen = self.generator(2.0**-70, 1e6, 2.0**20, self.order)
        return gen, *(rho[self.order][:, self.order] for rho in states)


def assert_same(first, second, speed=1):
    assert first.reason == second.reason
    assert (first.rate, first.rate_prime) == pytest.approx(
        (second.rate / speed, second.rate_prime / speed), rel=1e-6, abs=0
    )
    assert not first.genuine or first.crossing_time == pytest.approx(
        speed * second.crossing_time, rel=1e-3, abs=0
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_verdict_does_not_depend_on_how_the_problem_is_written(seed):
    system = System(seed, most_levels=12)
    gen, by = system.generator(), {"measure": system.measure}
    for pair in system.pair, system.pair[::-1]:
        assert_same(ml.compare(gen, *pair, **by), ml.compare(*system.rewritten(pair), **by), 1e6)
    # A distance is proportional to rho - tau, so the size of that changes nothing.
    far, near = (ml.compare(gen, *p, measure="trace_distance") for p in (system.far, system.near))
    resolved = min(np.abs(rho - system.tau).max() for rho in system.far) > 0.01
    if far.head_start and resolved and "taken for rounding" not in near.explanation:
        assert_same(far, near)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_verdict_agrees_with_the_curves(seed):
    system = System(seed, most_levels=12)
    gen, by = system.generator(), {"measure": system.measure}
    for pair in system.pair, system.pair[::-1]:
        verdict = ml.compare(gen, *pair, **by)
        if not verdict.head_start:
            continue
        times = np.r_[0, np.geomspace(1e-3, 12, 30)] / max(verdict.rate, verdict.rate_prime)
        first, second = (getattr(gen.evolve(rho, times), system.measure) for rho in pair)
        assert second[0] / first[0] - 1 == pytest.approx(verdict.head_start)
        clear = np.abs(second / first - 1) > 1e-5
        flips = np.searchsorted(ml.crossings(gen, *pair, times[-1], **by), times)
        assert (np.sign(second - first) * (-1) ** flips == np.sign(verdict.head_start))[clear].all()
        if verdict.genuine:
            assert (second < first)[clear & (times > verdict.crossing_time)].all()
        assert verdict.reason != "never_below" or not flips.any()
        assert ("swap" in verdict.explanation) == ml.compare(gen, *pair[::-1], **by).genuine


@pytest.mark.parametrize("seed", SEEDS)
def test_a_proof_agrees_with_every_verdict_however_it_is_written(seed):
    system = System(seed, most_levels=4)
    gen, rho, by = system.generator(), system.pair[0], {"measure": system.measure}
    if seed % 2 and system.temperature > 1:  # as little polarised as the bath
        rho = system.far[0] / system.temperature + (1 - 1 / system.temperature) * np.eye(
            len(rho)
        ) / len(rho)
    found = ml.accelerate(gen, rho, goal="genuine", **by)
    others = [
        ml.accelerate(*system.rewritten([rho]), goal="genuine", **by),
        ml.accelerate(gen, rho.astype(np.complex64), goal="genuine", **by),
    ]
    assert ml.compare(gen, rho, found.state, **by).genuine == found.converged
    if found.converged:
        assert not others[0].ruled_out and (
            not others[1].ruled_out or "steady" in others[1].message or found.head_start < 1e-3
        )
        ceiling = ml.relative_entropy_ceiling(gen, rho, found.modes)
        assert gen.evolve(found.state, [0]).relative_entropy[0] <= ceiling * (1 + 1e-9)
    if found.ruled_out:
        assert not others[0].converged
        for weights in permutations(np.linalg.eigvalsh(rho)):
            assert not ml.compare(gen, rho, np.diag(weights), **by).genuine
