"""Searches and proofs under ``BathGenerator``, where populations and coherences feed each other."""

import numpy as np
import pytest
import qutip
from helpers import assert_close, random_state
from rival import best_gain

import mpemba_lib as ml

HS = "hilbert_schmidt_distance"
TEMPERATURES = {"warm": 0.6, "zero": 0, "two": [0.4, 2]}
LEVELS = np.linalg.eigh(random_state(3, 0).full())[1]  # so that no basis is the energy basis


def atom(temperature):
    """Two excited levels, as far apart as they are broad, decay into one bath."""
    H = np.diag([0, 1, 1.01])
    both, one = np.zeros((2, 3, 3))
    both[0, 1:] = both[1:, 0] = 1, 0.8
    one[0, 1] = one[1, 0] = 0.4
    H, both, one = (LEVELS @ op @ LEVELS.conj().T for op in (H, both, one))
    return ml.BathGenerator(H, [both, one], TEMPERATURES[temperature], lambda w: 0.005 * w)


def distances(gen, rho, times):
    return [(state - gen.steady_state).norm("fro") for state in evolved(gen, rho, times)]


def evolved(gen, rho, times):
    return [(time * gen.liouvillian()).expm()(qutip.Qobj(rho)) for time in times]


@pytest.mark.parametrize("temperature", TEMPERATURES)
def test_an_effect_is_one_under_the_whole_liouvillian(temperature):
    gen, rho = atom(temperature), random_state(3, 1)
    found = ml.accelerate(gen, rho, measure=HS)
    assert found.outcome == "genuine"
    times = np.r_[0, found.verdict.crossing_time * np.linspace(1.01, 2, 8)]
    first, second = (np.array(distances(gen, state, times)) for state in (rho, found.state))
    assert second[0] > first[0] and (second[1:] < first[1:]).all()


@pytest.mark.parametrize("temperature", TEMPERATURES)
def test_the_fastest_state_leaves_the_slower_modes_empty(temperature):
    gen = atom(temperature)
    verdict = (found := ml.accelerate(gen, random_state(3, 1, 2), goal="fastest")).verdict
    values, right = np.linalg.eig(gen.liouvillian().full())
    amplitudes = np.linalg.solve(right, (found.state - gen.steady_state).full().ravel("F"))
    assert verdict.rate_prime > verdict.rate
    assert_close(amplitudes[-values.real < 0.999 * verdict.rate_prime], 0, 1e-9)


@pytest.mark.parametrize("temperature", TEMPERATURES)
def test_each_search_reports_the_amplitude_that_is_left(temperature):
    gen, rho = atom(temperature), LEVELS @ np.diag([0.2, 0.7, 0.1]) @ LEVELS.conj().T
    values, left = np.linalg.eig(gen.liouvillian().full().T)
    slowest = left[:, np.argsort(-values.real)[1]]
    for found in (
        ml.cancel_modes(gen, rho, [1]),
        ml.unitary_metropolis(gen, rho, [1], macro=1, micro=4),
        ml.swap_metropolis(gen, rho, [1], max_steps=50),
    ):
        assert found.cost == pytest.approx(abs(slowest @ found.state.full().ravel("F")), abs=1e-10)


@pytest.mark.parametrize("temperature", TEMPERATURES)
def test_a_proof_holds_against_a_dense_search(temperature):
    """A ladder whose two steps are so alike that one coherence feeds the other."""
    a = qutip.destroy(3).full()
    H, x = (LEVELS @ op @ LEVELS.conj().T for op in (np.diag([0, 1, 2.002]), a + a.T))
    gen = ml.BathGenerator(H, [x, x / 2], TEMPERATURES[temperature], lambda w: 1e-3 * w)
    change = np.kron(LEVELS.conj().T, LEVELS.T)
    matrix = change @ gen.liouvillian().full().conj() @ change.conj().T
    tau = (LEVELS.conj().T @ gen.steady_state.full() @ LEVELS).diagonal().real
    for populations, proved in ([0.4, 0.35, 0.25], True), ([0.35, 0.25, 0.4], False):
        rho = np.diag(populations)
        found = ml.accelerate(gen, LEVELS @ rho @ LEVELS.conj().T, measure=HS)
        assert found.ruled_out == proved != found.converged
        assert (best_gain(matrix, tau, rho, entropic=False, climbs=1) < 1e-7) == proved
