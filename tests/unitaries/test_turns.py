"""``accelerate`` does as well as plain turns of two levels, whatever the cutoff and the seed."""

from functools import partial
from itertools import combinations

import numpy as np
import pytest
import qutip
from helpers import assert_close, random_hermitian, random_state
from scipy.optimize import brentq

import mpemba_lib as ml
from mpemba_lib._unitaries import turns

TRACE = "trace_distance"
davies = partial(ml.SecularGenerator, weak_limit=True)


def fluxonium(size):
    """E_J = 4 GHz and E_C = E_L = 1 GHz, at half flux and 25 mK."""
    a = qutip.destroy(60)
    phase = 8**0.25 / 2**0.5 * (a + a.dag())
    energies, kets = np.linalg.eigh((8**0.5 * a.dag() * a + 4 * phase.cosm()).full())
    coupling = kets[:, :size].conj().T @ phase.full() @ kets[:, :size]
    return davies(np.diag(energies[:size]), [coupling], 0.5209, lambda w: 1e-6 * w**2)


def transmon(size):
    a = qutip.destroy(size)
    H = 5 * a.dag() * a - 0.125 * a.dag() ** 2 * a**2
    return davies(H, [a + a.dag()], 1.04, lambda w: 1e-6 * w)


def rabi(cutoff):
    a = qutip.destroy(cutoff) & qutip.qeye(2)
    x, z = (qutip.qeye(cutoff) & op for op in (qutip.sigmax(), qutip.sigmaz()))
    H = a.dag() * a + z / 2 + (a + a.dag()) * x / 2
    return davies(H, [a + a.dag(), x], 0.2, lambda w: 1e-6 * w)


def magnet():
    x, y, z = qutip.jmat(3)
    H = 0.1 * z - 0.5 * z**2 + 0.02 * (x**2 - y**2)
    return davies(H, [x * z + z * x, y * z + z * y], 1.5, lambda w: 1e-9 * w**3)


def cancelling_kets(gen, pairs):
    """Yield the superpositions of two levels that leave the slowest real mode empty."""
    modes, levels = gen.spectrum(12), gen.eigenbasis.full().T
    left = modes.left(np.flatnonzero(modes.eigenvalues.imag == 0)[1]).full()
    for a, b in pairs:

        def ket(angle, a=a, b=b):
            return np.cos(angle) * levels[a] + np.sin(angle) * levels[b]

        def amplitude(angle, ket=ket):
            return np.vdot(ket(angle), left @ ket(angle)).real

        if amplitude(0) * amplitude(np.pi / 2) < 0:
            yield ket(brentq(amplitude, 0, np.pi / 2, xtol=1e-16))


@pytest.mark.parametrize("size", [4, 5, 8])
def test_the_head_start_is_at_least_half_that_of_any_swap(size):
    gen, rho = fluxonium(size), qutip.basis(size, 1)
    swaps = [ml.compare(gen, rho, level, measure=TRACE) for level in np.eye(size)]
    best = max(verdict.head_start for verdict in swaps if verdict.genuine)
    found = ml.accelerate(gen, rho, measure=TRACE)
    assert found.outcome == "genuine" and found.head_start >= best / 2 > 0.08


@pytest.mark.parametrize("seed", [0, 1])
def test_the_l1_head_start_is_at_least_half_that_of_a_half_turn(seed):
    gen, levels = transmon(5), np.eye(5)
    half = ml.compare(gen, levels[2], (levels[1] + levels[2]) / 2**0.5, measure="l1_distance")
    found = ml.accelerate(gen, levels[2], seed, measure="l1_distance")
    assert half.genuine and found.head_start >= half.head_start / 2 > 0.2


def test_a_strong_effect_starts_about_as_high_as_any_turn():
    gen, rho = magnet(), qutip.basis(7, 2)
    kets = cancelling_kets(gen, combinations(range(7), 2))
    verdicts = [ml.compare(gen, rho, ket, measure=TRACE) for ket in kets]
    best = max(verdict.head_start for verdict in verdicts if verdict.genuine)
    found = ml.accelerate(gen, rho, measure=TRACE)
    assert "strong" in found.message and found.head_start >= best / 2


@pytest.mark.parametrize(
    "model, size, seed",
    [(transmon, 8, 0), (transmon, 12, 1), (rabi, 4, 0), (rabi, 8, 2), (rabi, 30, 0)],
)
def test_the_rate_is_at_least_that_of_any_turn_of_the_ground_state(model, size, seed):
    gen = model(size)
    rho = np.eye(len(gen.energies))[1 if model is transmon else 0]
    kets = cancelling_kets(gen, [(0, level) for level in range(1, 8)])
    best = max(ml.compare(gen, rho, ket).rate_prime for ket in kets)
    verdict = ml.accelerate(gen, rho, seed, goal="fastest").verdict
    assert verdict.rate_prime >= best > verdict.rate


def test_the_rate_of_a_transmon_does_not_depend_on_the_seed():
    gen, rho = transmon(8), qutip.basis(8, 1)
    found = [ml.accelerate(gen, rho, seed, goal="fastest").verdict for seed in range(4)]
    assert {verdict.rate_prime for verdict in found} == {found[0].rate_prime}
    assert found[0].rate_prime > 1.5 * found[0].rate


def test_the_scan_finds_the_means_that_whole_matrices_give():
    rho = random_state(4, 0).full()
    observable = (random_hermitian(4, 1) + 1j * random_hermitian(4, 2)).full()
    levels, start = (np.linalg.eigh(random_hermitian(4, seed).full())[1] for seed in (3, 4))
    scanned = []

    def cost(means):
        scanned.append(np.abs(means[..., 0]))
        return scanned[-1]

    found = turns.best_turns(rho, [start], levels, observable[None], cost)
    means = [abs(np.trace(observable @ u @ rho @ u.conj().T)) for u in found]
    assert_close(means, np.sort(scanned[0].min(axis=1)))
