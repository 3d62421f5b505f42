"""``accelerate(goal="genuine")``, against random unitaries and the ceiling.

``SEEDS=0:400 pytest tests/unitaries/test_genuine.py`` tries more systems than the quick ones.
"""

import os

import numpy as np
import pytest
import qutip
from helpers import assert_close, ohmic, random_hermitian, random_state, rotate
from scipy.stats import unitary_group

import mpemba_lib as ml

MEASURES = ["relative_entropy", "trace_distance", "hilbert_schmidt_distance", "l1_distance"]
SEEDS = range(*map(int, os.environ.get("SEEDS", "0:12").split(":")))


def draw(seed):
    """Return a generator, a state and a measure. Any 12 seeds in a row hold every pairing."""
    rng = np.random.default_rng(seed)
    size, temperature = int(rng.integers(2, 6)), 10 ** rng.uniform(-0.7, 0.9)
    H, a, b = (random_hermitian(size, 3 * seed + k) for k in range(3))
    if rng.random() < 0.25:  # equal gaps and equal rates
        H = ml.models.ising_chain(2, rng.choice([0.4, 0.7, 1.5]))
        a, b = ml.models.on_each_site(qutip.sigmax() + 0.6 * qutip.sigmaz(), 2)
        size = 4
    H, a, b = H.full(), a.full(), b.full()
    if seed % 3 == 0:
        gen = ml.DaviesGenerator(H, temperature, rng.choice(["fermi", "bose"]))
    elif seed % 3 == 1:
        gen = ml.SecularGenerator(H, [a, b], temperature, ohmic, weak_limit=True)
    else:
        lower = qutip.destroy(size).full()
        gen = ml.LindbladGenerator(H, [rng.uniform(0.3, 1.5) * lower, rng.uniform(0, 0.4) * b])
    levels = gen.eigenbasis.full()
    rho = [
        random_state(size, seed).full(),
        random_state(size, seed, rank=1).full(),
        ml.states.thermal_state(H, 10 ** rng.uniform(-0.7, 0.9)).full(),
        levels @ np.diag(rng.dirichlet(np.ones(size))) @ levels.conj().T,
    ][seed % 4]
    return gen, rho, rng.choice(MEASURES, p=[0.4, 0.2, 0.2, 0.2])


def random_rival(gen, rho, measure, seed, draws=400, judged=8):
    """Whether a random unitary shows the effect. The likeliest of many are judged in full."""
    unitaries = unitary_group.rvs(len(rho), draws, random_state=seed)
    states = [rho, *(unitaries @ rho @ unitaries.conj().mT)]
    modes = gen.spectrum()
    slowest = np.isclose(modes.eigenvalues.real, modes.eigenvalues[1].real)
    sizes = [np.linalg.norm(modes.amplitudes(state)[slowest]) for state in states]
    (start,) = getattr(gen.evolve(rho, [0]), measure)
    for k in np.argsort(sizes):
        if sizes[k] >= sizes[0] or not judged:
            return False
        if getattr(gen.evolve(states[k], [0]), measure)[0] > start:
            judged -= 1
            if ml.compare(gen, rho, states[k], measure=measure).genuine:
                return True


def ceiling_shows_a_strong_effect(gen, rho):
    """It does so where the slowest mode is real and alone, since the ceiling is then attained."""
    _, first, second = gen.spectrum(3).eigenvalues
    if first.imag or np.isclose(first.real, second.real):
        return False
    (start,) = gen.evolve(rho, [0]).relative_entropy
    excited = abs(gen.spectrum(2).amplitudes(rho)[1]) > 1e-9
    return excited and ml.relative_entropy_ceiling(gen, rho, [1]) > start + 1e-5


@pytest.mark.parametrize("seed", SEEDS)
def test_an_effect_is_found_wherever_one_is_known(seed):
    gen, rho, measure = draw(seed)
    found = ml.accelerate(gen, rho, goal="genuine", measure=measure)
    verdict = ml.compare(gen, rho, found.state, measure=measure)
    assert_close(found.state, rotate(found.unitary, qutip.Qobj(rho)))
    assert verdict.genuine == (found.outcome == "genuine") == found.converged
    strong = verdict.genuine and verdict.rate_prime > verdict.rate
    if verdict.genuine:
        assert ("strong" in found.message, "weak" in found.message) == (strong, not strong)
        assert not found.ruled_out
    else:
        assert not random_rival(gen, rho, measure, seed)
        assert ("proved" in found.message) == found.ruled_out
    if measure == "relative_entropy":
        assert strong or not ceiling_shows_a_strong_effect(gen, rho)
        ceiling = ml.relative_entropy_ceiling(gen, rho, found.modes)
        assert gen.evolve(found.state, [0]).relative_entropy[0] <= ceiling


def qubit(temperature=10):
    return ml.DaviesGenerator(ml.models.qubit(5), temperature, "bose")


def heated_chain():
    H = ml.models.ising_chain(3, 1)
    return ml.DaviesGenerator(H, 4, "bose"), H


def test_it_stops_where_the_free_energy_would_fall_too_low():
    """The fastest state of this qubit is the thermal one, and the next fastest the inverted one."""
    rho = ml.states.bloch_state([np.tanh(0.25), 0, 0])
    fastest, found = ml.accelerate(qubit(), rho, goal="fastest"), ml.accelerate(qubit(), rho)
    assert fastest.outcome == "speed-up" and 'goal="genuine"' in fastest.message
    assert found.outcome == "genuine" and found.modes == (1, 2)
    assert_close(found.state, ml.states.bloch_state([0, 0, np.tanh(0.25)]))


def test_a_weak_effect_where_no_mode_can_be_cancelled():
    gen = ml.DaviesGenerator(np.diag([0, 1, 1.7]), 2, "fermi", dephasing=5)
    rho = np.diag([0.34, 0.36, 0.3])
    assert ml.relative_entropy_ceiling(gen, rho, [1]) == -np.inf
    found = ml.accelerate(gen, rho, goal="genuine")
    before, after = (abs(gen.spectrum(2).amplitudes(state)[1]) for state in (rho, found.state))
    assert found.outcome == "genuine" and "weak" in found.message and 0 < after < before


def test_inversion_is_tried_where_too_many_modes_are_slower():
    gen = ml.DaviesGenerator(np.diag([0, 1, 1.1]), 5, "fermi")
    rho = np.diag([1.0, 0, 0])
    inverted = ml.compare(gen, rho, np.diag([0, 0, 1.0]))
    assert inverted.genuine and inverted.rate == inverted.rate_prime
    assert ml.accelerate(gen, rho, max_modes=1, goal="genuine").outcome == "genuine"


@pytest.mark.parametrize("dtype", [np.complex128, np.complex64])
def test_each_proof(dtype):
    gen, H = heated_chain()
    thermal = ml.states.thermal_state(H, 1)
    inverted = rotate(ml.inverting_unitary(thermal, H), thermal)
    cases = [(inverted, measure, "already has the highest") for measure in MEASURES[:3]]
    cases.append((gen.steady_state, "relative_entropy", "already the steady state"))
    cases.append((ml.states.thermal_state(H, 20), "relative_entropy", "raises the amplitude"))
    for rho, measure, words in cases:
        found = ml.accelerate(gen, rho.full().astype(dtype), measure=measure, goal="genuine")
        assert found.ruled_out and found.outcome != "genuine"
        assert "proved" in found.message and words in found.message


def test_a_fully_mixed_steady_state_leaves_every_state_equally_far():
    gen = ml.LindbladGenerator(random_hermitian(3, 0), [random_hermitian(3, 1)])
    assert ml.accelerate(gen, random_state(3, 0), goal="genuine").ruled_out


@pytest.mark.parametrize(
    "goal, words", [("fastest", 'pass goal="genuine"'), ("genuine", "not ruled out")]
)
def test_not_found_is_not_called_impossible(goal, words):
    rho = ml.states.bloch_state([0, 0, -0.5])
    found = ml.accelerate(qubit(), rho, goal=goal, measure="trace_distance")
    assert found.outcome == "neither" and not found.ruled_out and not found.converged
    assert words in found.message and "cancelled:" not in found.message
    assert_close(found.unitary, np.eye(2))


def test_an_infinite_relative_entropy_is_undecided():
    gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
    rho = ml.states.bloch_state([0.6, 0, 0])
    found = ml.accelerate(gen, rho, goal="genuine")
    assert found.outcome == "undecided" and not found.ruled_out
    assert ml.accelerate(gen, rho, goal="genuine", measure="trace_distance").outcome == "genuine"


def test_an_unknown_goal_is_refused():
    with pytest.raises(ValueError, match="goal is 'strong'; pass 'fastest' or 'genuine'"):
        ml.accelerate(qubit(), [1, 0], goal="strong")
