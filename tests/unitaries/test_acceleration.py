import numpy as np
import pytest
import qutip
from helpers import KINDS, assert_close, atom_in_cavity, random_generator, random_state, rotate
from scipy.optimize import linprog

import mpemba_lib as ml


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size, rank", [(2, 2), (3, 1), (4, 2), (4, 4)])
def test_never_worse_than_inverting_or_nothing(kind, size, rank):
    (gen, H), rho = random_generator(kind, size, rank), random_state(size, size, rank)
    found = ml.accelerate(gen, rho, goal="fastest")
    assert_close(found.state, rotate(found.unitary, rho))
    assert_close(gen.spectrum().amplitudes(found.state)[list(found.modes)], 0)
    entropy = gen.evolve(found.state, [0]).relative_entropy[0]
    for rival in [rho, rotate(ml.inverting_unitary(rho, H), rho)]:
        verdict = ml.compare(gen, rival, found.state)
        assert verdict.rate_prime >= verdict.rate
        if found.outcome == "neither":
            assert not ml.compare(gen, rho, rival).genuine
            assert_close(found.unitary, np.eye(size))
        elif verdict.rate_prime == verdict.rate:
            assert entropy >= gen.evolve(rival, [0]).relative_entropy[0] - 1e-9
    verdict = ml.compare(gen, rho, found.state)
    faster = "speed-up" if verdict.rate_prime > verdict.rate else "neither"
    assert found.outcome == ("genuine" if verdict.genuine else faster)


def test_the_free_energy_reaches_the_bound_of_a_linear_program():
    """With one diagonal mode to cancel, the populations range over a doubly stochastic image."""
    H = ml.models.ising_chain(3, 1)
    gen = ml.DaviesGenerator(H, 4, "bose")
    rho, modes = ml.states.thermal_state(H, 1), gen.spectrum(2)
    assert modes.eigenvalues[1].imag == 0
    p, left = rho.eigenenergies(), rotate(gen.eigenbasis.dag(), modes.left(1)).diag().real
    sums = np.r_[np.kron(np.eye(8), np.ones(8)), np.kron(np.ones(8), np.eye(8))]
    best = linprog(-np.kron(gen.energies, p), A_eq=[*sums, np.kron(left, p)], b_eq=[1] * 16 + [0])
    found = ml.accelerate(gen, rho, goal="fastest", max_modes=1)
    assert found.modes[0] == 1
    assert qutip.expect(H, found.state) == pytest.approx(-best.fun, abs=1e-4)


@pytest.mark.parametrize(
    "r, outcome, why",
    [
        ([0.1, 0, 0], "genuine", "No unitary cancels the mode of rate 4.083"),
        ([0, 0, 0.1], "neither", "No unitary cancels the mode of rate 4.083"),
        ([np.tanh(0.25), 0, 0], "speed-up", "Every mode is cancelled"),
    ],
)
def test_each_outcome_is_explained(r, outcome, why):
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    found = ml.accelerate(gen, ml.states.bloch_state(r), goal="fastest")
    assert found.outcome == outcome and why in repr(found)


@pytest.mark.parametrize("kind", KINDS)
def test_states_that_no_unitary_helps(kind):
    gen = random_generator(kind, 3, 0)[0]
    for rho in [gen.steady_state, qutip.maximally_mixed_dm(3)]:
        assert ml.accelerate(gen, rho, goal="fastest").outcome == "neither"


def test_a_pure_steady_state():
    gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
    assert_close(ml.accelerate(gen, [0.6, 0.8], goal="fastest").state, gen.steady_state, 1e-9)


@pytest.mark.parametrize("photons", [0, 0.5])
def test_a_steady_state_one_unitary_away_is_found(photons):
    H, c_ops = atom_in_cavity(3, photons)
    gen = ml.LindbladGenerator(H, c_ops)
    rho = rotate(qutip.rand_unitary([3, 2], seed=1), qutip.steadystate(H, c_ops))
    for start in [rho] if photons else [rho, qutip.basis([3, 2], [0, 1])]:
        assert ml.accelerate(gen, start, goal="fastest").verdict.rate_prime == np.inf


@pytest.mark.parametrize(
    "r, outcome", [([1, 0, 0], "speed-up"), ([0.5, 0, 0], "speed-up"), ([0, 0, -0.5], "undecided")]
)
def test_undecided_is_never_turned_into_no(r, outcome):
    gen = ml.LindbladGenerator(qutip.sigmaz() / 2, [qutip.sigmam()])
    found = ml.accelerate(gen, ml.states.bloch_state(r), goal="fastest")
    assert found.outcome == outcome and not found.verdict.decided
    assert 'measure="trace_distance"' in found.message and "undecided" in found.message
    assert "not a genuine" not in found.message and "Neither" not in found.message


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("measure", ["trace_distance", "hilbert_schmidt_distance", "l1_distance"])
def test_the_outcome_is_that_of_the_measure_asked_for(kind, measure):
    gen, rho = random_generator(kind, 3, 1)[0], random_state(3, 1)
    found = ml.accelerate(gen, rho, goal="fastest", measure=measure)
    assert found.verdict.measure == measure
    times = [0, 30 / found.verdict.rate + 2 * (found.verdict.crossing_time or 0)]
    first, second = (getattr(gen.evolve(state, times), measure) for state in (rho, found.state))
    assert (found.outcome == "genuine") == (
        second[0] > 1.000001 * first[0] and second[1] < first[1]
    )


@pytest.mark.parametrize("seed", [np.random.SeedSequence(1), np.random.PCG64(1), [1], np.uint8(1)])
def test_any_seed_that_numpy_takes(seed):
    gen, rho = random_generator("lindblad", 3, 0)[0], random_state(3, 0)
    want = ml.cancel_modes(gen, rho, [1, 2], seed=1).unitary
    assert_close(ml.cancel_modes(gen, rho, [1, 2], seed=seed).unitary, want, atol=0)
