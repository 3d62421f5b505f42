"""Neither an effect nor a proof from ``accelerate`` rests on noise, unless a tolerance says so."""

import numpy as np
import pytest
import qutip

import mpemba_lib as ml

QUBIT = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")


def after_a_pulse():
    """The exact state is diagonal, and the solver leaves a coherence of about 1e-6."""
    start = ml.states.bloch_state([0, 0, 0.5])
    return qutip.mesolve(qutip.sigmax() / 2, start, [0, np.pi]).states[-1]


@pytest.mark.parametrize("goal", ["genuine", "fastest"])
def test_what_a_solver_leaves_gives_no_effect(goal):
    found = ml.accelerate(QUBIT, after_a_pulse(), goal=goal)
    assert found.outcome == "undecided" and not found.converged and not found.ruled_out
    assert "Only a residue" in found.message
    assert "tolerance=1e-10 if that part is real, or tolerance=1e-05 if not" in found.message


def test_either_tolerance_settles_it():
    assert ml.accelerate(QUBIT, ml.states.bloch_state([0, 0, -0.5])).ruled_out
    assert ml.accelerate(QUBIT, after_a_pulse(), tolerance=1e-5).ruled_out
    found = ml.accelerate(QUBIT, after_a_pulse(), tolerance=1e-10)
    assert found.outcome == "genuine"
    assert ml.compare(QUBIT, after_a_pulse(), found.state, tolerance=1e-10).genuine


def test_noise_hides_no_weak_effect_of_the_exact_state():
    gen = ml.DaviesGenerator(np.diag([0, 1, 1.7]), 2, "fermi")
    exact = np.diag([0.34, 0.36, 0.3])
    noisy = exact + 1e-8 * (1 - np.eye(3))
    assert ml.compare(gen, exact, noisy).rate > ml.compare(gen, exact, noisy).rate_prime
    first, second = (ml.accelerate(gen, rho) for rho in (exact, noisy))
    assert first.outcome == second.outcome == "genuine"
    assert second.head_start == pytest.approx(first.head_start, 1e-3)
    assert ml.compare(gen, exact, second.state).genuine
    assert "It is weak" in first.message and "It is weak" in second.message


def test_a_proof_stands_if_it_holds_with_or_without_the_split_of_a_cutoff():
    """The rates of n and of a^2 are equal in an oscillator, and 4e-9 apart with ten levels."""
    a = qutip.destroy(10)
    gen = ml.LindbladGenerator(0.3 * a.dag() * a, [1.05**0.5 * a, 0.05**0.5 * a.dag()])
    assert 0 < np.ptp(gen.spectrum(6).eigenvalues[3:].real) < 1e-8
    found = ml.accelerate(gen, qutip.thermal_dm(10, 1))
    assert found.ruled_out and "rests on" not in found.message


def test_a_proof_that_noise_does_not_touch_stands():
    assert ml.accelerate(QUBIT, ml.states.bloch_state([1e-6, 0, 0.5])).ruled_out


def test_a_split_of_two_rates_is_no_speed_up():
    """The coherence of this qubit decays only 1e-7 more slowly than its populations."""
    gen = ml.DaviesGenerator(ml.models.qubit(1), 0.5, "fermi", dephasing=0.5 - 1e-7)
    rho = ml.states.bloch_state([0.5, 0, 0])
    found = ml.accelerate(gen, rho, goal="fastest")
    assert found.outcome == "undecided" and not found.converged and "Fock cutoff" in found.message
    assert ml.accelerate(gen, rho, goal="fastest", tolerance=1e-10).converged
