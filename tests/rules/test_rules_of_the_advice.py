"""The rules of chapters 19 and 21, on other systems than theirs, and where each one stops."""

import numpy as np
import pytest
import qutip
from helpers import ROOT, hopping, inverted, ladder, random_generator, random_state, tagged
from scipy import constants
from scipy.linalg import eigvalsh_tridiagonal
from scipy.stats import unitary_group

import mpemba_lib as ml

BLOCH = ml.states.bloch_state


@pytest.fixture(scope="module")
def chapter():
    """Return what the visible cells of chapter 21 define."""
    names = dict(np=np, qutip=qutip, ml=ml, constants=constants)
    for tag in "parameters", "reset", "fluxonium":
        exec(tagged(ROOT / "chapters" / "21_what_it_is_for.py", tag), names)
    return names


def qubit(T2, temperature=1.0):
    """Return a qubit of unit spacing, with T1 = 1."""
    return ml.DaviesGenerator(ml.models.qubit(1), temperature, "fermi", dephasing=1 / T2 - 1 / 2)


def passive(rho, H):
    return inverted(rho, -H)


def solve(jumps, rho, time):
    """Return QuTiP's state in the frame that turns with H, which leaves each distance alone."""
    options = {"atol": 1e-13, "rtol": 1e-11, "nsteps": 10**5}
    return qutip.mesolve(0 * rho, rho, [0, time], jumps, options=options).final_state


DEVICES = [(5.0, -0.25, 40, 50, 30), (3.8, -0.2, 35, 120, 200)]


@pytest.mark.parametrize("device", DEVICES)
def test_the_transmon_has_the_temperature_and_the_lifetimes_that_it_was_given(chapter, device):
    ghz, anharmonicity, millikelvin, T1, T2 = device
    H, jumps = chapter["transmon"](*device)
    hertz = 1e9 * np.array([0, ghz, 2 * ghz + anharmonicity])
    np.testing.assert_allclose(H.diag(), 2 * np.pi * hertz * 1e-6)
    weights = np.exp(-constants.h * hertz / (constants.k * millikelvin * 1e-3))
    tau = qutip.steadystate(0 * H, jumps).diag().real
    np.testing.assert_allclose(tau, weights / weights.sum(), rtol=1e-6)
    # Jumps to level 2 shift both lifetimes a little.
    excess = solve(jumps, qutip.fock_dm(3, 1), T1).diag()[1].real - tau[1]
    assert excess == pytest.approx(np.exp(-1), rel=0.02)
    coherence = solve(jumps, qutip.Qobj([1, 1, 0]).unit().proj(), T2)[0, 1]
    assert 2 * abs(coherence) == pytest.approx(np.exp(-1), rel=0.02)


def test_the_fluxonium_has_the_levels_of_its_potential(chapter):
    """The reference is the Schrödinger equation on a grid of phases."""
    phases, step = np.linspace(-12, 12, 4001, retstep=True)
    diagonal = 8 / step**2 + phases**2 / 2 + 4 * np.cos(phases)
    ghz = eigvalsh_tridiagonal(diagonal, np.full(4000, -4 / step**2), "i", (0, 4))
    np.testing.assert_allclose(np.diff(chapter["flux"].energies), 2e3 * np.pi * np.diff(ghz), 1e-4)
    assert chapter["flux"].steady_state[1, 1].real == pytest.approx(0.25, abs=0.01)


def test_two_drives_leave_the_slow_jump_little_to_do(chapter):
    """Level 1 is empty at first. By the end of the wait, level 2 has filled it."""
    flux, two = chapter["flux"], chapter["two"]
    assert two.state.diag().real == pytest.approx([0.78, 0, 0.22, 0, 0], abs=0.01)
    assert -flux.spectrum(4).eigenvalues[3].real * two.wait < 1.1


@pytest.mark.parametrize("size", [2, 3, 4, 6])
def test_no_pulse_fills_the_lowest_level_of_a_ladder_better_than_the_passive_one(size):
    rng = np.random.default_rng(size)
    gen = hopping(ladder(*10 ** rng.uniform(-2, 1, (2, size - 1))), np.eye(size))
    rho, times, lowest = random_state(size, size), [0, 0.1, 1, 10], qutip.fock_dm(size, 0)
    best = gen.evolve(passive(rho, qutip.num(size)), times).expect(lowest)
    for U in unitary_group.rvs(size, 20, rng):
        assert (gen.evolve(rho.transform(qutip.Qobj(U)), times).expect(lowest) < best + 1e-12).all()


def test_a_shortcut_lets_a_pulse_beat_the_passive_state(chapter):
    jumps = [*chapter["jumps"], qutip.projection(3, 0, 2)]
    lifted = chapter["lifted"]
    for state, time in (chapter["bit"], lifted.wait_before), (lifted.state, lifted.wait):
        assert 1 - solve(jumps, state, time)[0, 0].real == pytest.approx(0.01, rel=1e-4)
    assert lifted.wait < lifted.wait_before / 4


def test_equal_levels_let_a_pulse_beat_the_passive_state():
    """The singlet is slow to decay, so it pays to lift its population to the top level."""
    a, b = ml.models.on_each_site(qutip.sigmam(), 2)
    top, ground = qutip.basis([2, 2], [0, 0]).proj(), qutip.basis([2, 2], [1, 1]).proj()
    low = 0.4 * ground + 0.3 * qutip.triplet_states()[1].proj()
    left = [
        1 - qutip.expect(ground, solve([a + b, 0.3 * a, 0.3 * b], low + 0.3 * third, 5))
        for third in (top, qutip.singlet_state().proj())
    ]
    assert left[0] < 0.01 < left[1]


@pytest.mark.parametrize("kind", ["fermi", "bose", "secular"])
def test_from_a_thermal_state_only_a_way_up_saves_time(kind):
    gen, H = random_generator(kind, 3, 0)
    cold = ml.states.thermal_state(H, 0.3)
    found = ml.shortest_wait(gen, cold, 1e-4)
    assert found.wait < 0.99 * found.wait_before
    assert qutip.expect(H, found.state - cold) > 0
    assert len(ml.crossings(gen, cold, found.state, found.wait)) % 2 == 1


def test_a_strong_effect_saves_a_share_and_a_weak_one_a_fixed_time():
    gen = qubit(0.1, 100)
    r = np.tanh(1 / 200)
    cold, weak, strong = (BLOCH([r * np.sqrt(9 - u**2), 0, -r * u]) for u in (3, 2, 1))
    for target in 1e-4 * r**2, 1e-8 * r**2:
        before = ml.wait(gen, cold, target)
        assert before - ml.wait(gen, weak, target) == pytest.approx(np.log(2), rel=1e-3)
        assert ml.wait(gen, strong, target) < before / 8


@pytest.mark.parametrize("kind", ["fermi", "bose", "secular"])
def test_inversion_wins_if_a_coherence_outlasts_every_population_mode(kind):
    tried = 0
    for seed in range(12):
        gen, H = random_generator(kind, 2 + seed % 3, seed)
        rho = random_state(H.shape[0], seed)
        if gen.spectrum().eigenvalues[1].imag:
            tried += 1
            assert ml.compare(gen, rho, inverted(rho, H)).genuine
    assert tried >= 3


@pytest.mark.parametrize("T2", [0.1, 1, 2])
@pytest.mark.parametrize("temperature", [0.3, 100])
def test_no_pulse_helps_a_thermal_qubit_that_is_hotter_than_its_bath(T2, temperature):
    gen, times = qubit(T2, temperature), np.linspace(0, 8, 17)
    hot = ml.states.thermal_state(ml.models.qubit(1), 2 * temperature)
    alone = gen.evolve(hot, times).relative_entropy
    for angle in np.linspace(0.1, np.pi, 8):
        turned = hot.transform((-0.5j * angle * qutip.sigmax()).expm())
        assert (gen.evolve(turned, times).relative_entropy > alone).all()


def test_a_rough_pulse_keeps_a_lead_only_if_the_original_has_the_slowest_mode():
    gen, rough = qubit(2), BLOCH(0.8 * np.array([np.sin(0.01), 0, -np.cos(0.01)]))

    def late(rho):
        return gen.evolve(rho, [20]).relative_entropy[0]

    assert late(BLOCH([0, 0, -0.8])) < late(BLOCH([0, 0, 0.8])) < late(rough)
    assert late(rough) < late(BLOCH([0.8, 0, 0]))


def test_the_weights_of_a_small_deviation():
    tau = np.array([0.7, 0.25, 0.04, 0.01])
    deviation = 1e-5 * (random_state(4, 0) - random_state(4, 1)).full()
    m, n = np.triu_indices(4, 1)
    g = np.log(tau[m] / tau[n]) / (tau[m] - tau[n])
    formula = deviation.diagonal().real ** 2 @ (0.5 / tau) + g @ abs(deviation[m, n]) ** 2
    exact = qutip.entropy_relative(qutip.Qobj(np.diag(tau) + deviation), qutip.qdiags(tau, 0))
    assert formula == pytest.approx(exact, rel=1e-3)


def test_a_hot_chain_has_an_effect_in_one_bath_and_none_in_the_other():
    H = ml.models.ising_chain(5, 1.0)
    hot = ml.states.thermal_state(H, 20)
    bose, fermi = (ml.DaviesGenerator(H, 4, statistics) for statistics in ("bose", "fermi"))
    assert ml.accelerate(bose, hot, goal="genuine").ruled_out
    found = ml.accelerate(fermi, hot, goal="genuine")
    assert found.verdict.rate_prime == found.verdict.rate
    curves = [fermi.evolve(state, [0, 3]).relative_entropy for state in (hot, found.state)]
    assert list(curves[1] > curves[0]) == [True, False]
