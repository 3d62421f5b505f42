"""The sparse methods against the dense reference, on models that leave one or two large blocks.

The reference could not afford blocks on which those methods win, so their work is made cheap.
``SEEDS=0:200 pytest tests/differential/test_large_blocks.py`` tries more than the quick seeds.
"""

import os
from itertools import pairwise

import numpy as np
import pytest
import qutip as qt
from dense import Dense
from families import damping, decades, on_sites, state
from test_against_dense import (
    MEASURES,
    Gap,
    check_crossings,
    check_curves,
    check_verdict,
    fine_grids,
)

import mpemba_lib as ml
from mpemba_lib._numerics import arnoldi, blocks, krylov

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:4").split(":")))


def dephased_chain(rng):
    """Slow diffusion beside fast dephasing, and degenerate modes if there is no disorder."""
    size = int(rng.integers(11, 14))
    rate = decades(rng, -0.5, 0.5)
    energies = rng.choice([0, 1, 3]) * rng.uniform(-1, 1, size)
    H = qt.Qobj(np.diag(energies) + np.eye(size, k=1) + np.eye(size, k=-1))
    return H, [np.sqrt(rate) * qt.fock_dm(size, site) for site in range(size)]


def driven_spins(rng):
    """No narrow band, and degenerate modes if the spins are alike."""
    X, Z, lower = (on_sites(op, 4) for op in (qt.sigmax(), qt.sigmaz(), qt.sigmam()))
    drives = 1 + rng.choice([0, 0.5]) * rng.uniform(-1, 1, 4)
    H = sum(h * x for h, x in zip(drives, X, strict=True))
    H += rng.choice([0, 0.3, 1]) * sum(a * b for a, b in pairwise(Z))
    rate = decades(rng, -0.3, 0.5)
    photons = rng.choice([0, 0.3])
    return H, [jump for op in lower for jump in damping(op, rate, photons)]


def kerr(rng):
    """Nearly empty levels, ill-conditioned modes, and two parities if the drive is of pairs."""
    a = qt.destroy(int(rng.integers(15, 17)))
    pairs = rng.random() < 0.4
    drive = decades(rng, -0.7, 0) * (a * a / 4 if pairs else a)
    H = rng.choice([-1, 0.5, 2]) * a.dag() * a + rng.choice([0, 0.1]) * a.dag() ** 2 * a**2
    return H + drive + drive.dag(), damping(a, decades(rng, -0.3, 0.3), rng.choice([0, 0.1, 0.5]))


def detuned_qubit(rng):
    """A slow mode that rotates fast, far from the many that are nearer to 0."""
    a = qt.destroy(6) & qt.qeye(2)
    s = qt.qeye(6) & qt.destroy(2)
    H = rng.uniform(5, 15) * s.dag() * s + (a + a.dag()) * (0.3 + rng.choice([0.2, 1]) * s)
    return H + H.dag(), damping(a, 1, 0.2) + damping(s, decades(rng, -1.5, 0), 0.1)


FAMILIES = [dephased_chain, driven_spins, kerr, detuned_qubit]


@pytest.fixture
def iterated(monkeypatch):
    """Send blocks of 100 entries down the sparse path, and list those whose modes it gives."""
    spend = krylov.Budget.spend
    found = []

    def spend_little(budget, matrix, products):
        spend(budget, matrix, products / 300)

    def slow_modes(*arguments):
        found.append(arnoldi.slow_modes(*arguments))
        return found[-1]

    monkeypatch.setattr(blocks, "ALWAYS_DENSE", 100)
    monkeypatch.setattr(blocks, "slow_modes", slow_modes)
    monkeypatch.setattr(krylov.Budget, "spend", spend_little)
    return found


def check_slow_modes(gen, ref, count=8):
    values = gen.spectrum(count).eigenvalues
    np.testing.assert_allclose(values.real, ref.values[:count].real, atol=1e-7 * ref.speed)
    assert np.abs(values[:, None] - ref.values).min(axis=1).max() < 1e-7 * ref.speed


@pytest.mark.filterwarnings("ignore:these modes are ill-cond")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_model_in_large_blocks(seed, iterated, record_property):
    rng = np.random.default_rng(seed)
    name = MEASURES[(seed + seed // 4) % 4]
    H, c_ops = FAMILIES[seed % 4](rng)
    gen = ml.LindbladGenerator(H, c_ops)
    states = [state(rng, H.full()) for _ in range(2)]
    ref = Dense(H.full(), [c.full() for c in c_ops], gen.eigenbasis.full())
    check_curves(gen, ref, states[0])
    gap = Gap(ref, name, states, fine_grids(ref, states))
    if gap.signs[0] < 0:
        gap.states = states[::-1]
        gap.signs = -gap.signs
    verdict = ml.compare(gen, *gap.states, measure=name)
    record_property("outcome", verdict.reason)
    check_verdict(verdict, gap)
    if verdict.decided and verdict.reason != "not_higher":
        check_crossings(gen, gap)
    check_slow_modes(gen, ref)
    assert iterated
