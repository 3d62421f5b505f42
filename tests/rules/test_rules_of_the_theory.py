"""The rules of chapters 1, 2, 4, 5 and 6 on other systems, and where each one stops."""

from itertools import combinations, permutations

import numpy as np
import pytest
import qutip
from helpers import inverted, ohmic, random_hermitian, random_state

import mpemba_lib as ml

BLOCH = ml.states.bloch_state


def race(gen, rho, H):
    return ml.compare(gen, rho, inverted(rho, H))


def eigenvalues(H, jumps):
    """Return QuTiP's eigenvalues, slowest first, without the steady state's."""
    values = np.linalg.eigvals(qutip.liouvillian(H, jumps).full())
    return values[np.argsort(-values.real)][1:]


def escape_rates(H, jumps):
    return qutip.expect(sum(L.dag() * L for L in jumps), list(H.eigenstates()[1]))


def test_a_coherence_with_its_own_jumps_dies_at_the_mean_escape_rate():
    H, rng = qutip.num(4), np.random.default_rng(0)  # even with equal spacings
    jumps = [rng.uniform() * qutip.projection(4, n, m) for n, m in permutations(range(4), 2)]
    values = eigenvalues(H, jumps)
    means = [np.mean(pair) for pair in combinations(escape_rates(H, jumps), 2)]
    np.testing.assert_allclose(-values[values.imag > 1e-6].real, sorted(means))


def test_an_oscillator_shares_its_jumps_and_outlives_that_mean():
    H, a = qutip.num(18), qutip.destroy(18)
    jumps = [np.sqrt(2) * a, a.dag()]  # one thermal photon
    assert np.mean(escape_rates(H, jumps)[:2]) == pytest.approx(2.5)
    assert eigenvalues(H, jumps)[0].real == pytest.approx(-0.5, rel=0.01)


@pytest.mark.parametrize("diagonal, frequency", [(0, 1), (3, 0)])
def test_a_coupling_that_also_dephases_makes_a_cold_gap_real(diagonal, frequency):
    H = qutip.qdiags([0, 1, 2.5], 0)
    coupling = qutip.Qobj(1 - np.eye(3)) + diagonal * qutip.num(3)
    gen = ml.SecularGenerator(
        H, [coupling], temperature=0.2, spectral_density=ohmic, weak_limit=True
    )
    assert abs(gen.spectrum().eigenvalues[1].imag) == pytest.approx(frequency, abs=1e-9)


@pytest.mark.parametrize("statistics", ["fermi", "bose"])
def test_cooling_brings_the_gain_to_two_and_hides_the_crossing(statistics):
    H = qutip.qdiags([0, 1, 1.8, 3.1], 0)
    rho = random_state(4, 0)
    gains, depths = [], []
    for temperature in (0.4, 0.1, 0.05):
        gen = ml.DaviesGenerator(H, temperature, statistics)
        verdict = race(gen, rho, H)
        start, then = gen.evolve(rho, [0, verdict.crossing_time]).relative_entropy
        gains.append(verdict.rate_prime / verdict.rate)
        depths.append(then / start)
    assert gains[0] < gains[-1] == pytest.approx(2)
    assert depths[0] > 10 * depths[1] > 100 * depths[2]


@pytest.mark.parametrize("temperature", [0.02, 0.01])
def test_a_cold_qubit_crosses_at_a_time_that_grows_as_the_inverse_temperature(temperature):
    # Until p nears its thermal value, D = exp(-t) [p (1/T - t) + |c|² t] to leading order.
    H, (x, z) = ml.models.qubit(1), (0.6, 0.2)
    gain, coherence = (np.hypot(x, z) - z) / 2, x / 2
    verdict = race(ml.DaviesGenerator(H, temperature, "bose"), BLOCH([x, 0, z]), H)
    expected = gain / (gain + coherence**2) / temperature
    assert verdict.crossing_time == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("temperature, length", [(0.2, 0.9), (3, 0.2)])
def test_a_qubit_tilted_further_south_crosses_later(temperature, length):
    H = ml.models.qubit(1)
    gen = ml.DaviesGenerator(H, temperature, "fermi")
    states = [BLOCH([length * np.sin(tilt), 0, length * np.cos(tilt)]) for tilt in (0.3, 1.5, 3)]
    assert np.all(np.diff([race(gen, rho, H).crossing_time for rho in states]) > 0)


@pytest.mark.parametrize("dephasing, genuine", [(0.45, True), (0.5, False), (0.55, False)])
def test_dephasing_of_half_the_rate_ends_the_effect_in_a_qubit(dephasing, genuine):
    H = ml.models.qubit(1)
    gen = ml.DaviesGenerator(H, 0.7, "fermi", dephasing=dephasing)  # the populations relax at 1
    assert race(gen, BLOCH([0.7, 0, -0.4]), H).genuine == genuine


@pytest.mark.parametrize("middle, frequency", [(0.15, 0), (0.3, 1)])
def test_another_order_can_win_if_the_gap_is_real_or_its_coherence_absent(middle, frequency):
    H = qutip.qdiags([0, middle, 1], 0)
    gen = ml.DaviesGenerator(H, 2, "bose")
    assert abs(eigenvalues(H, gen.jump_operators())[0].imag) == pytest.approx(frequency, abs=1e-9)
    rho = 0.7 * qutip.Qobj([1, 1, 0]).unit().proj() + 0.1 * qutip.qeye(3)
    assert not race(gen, rho, H).genuine
    assert ml.compare(gen, rho, qutip.qdiags([0.1, 0.8, 0.1], 0)).genuine


@pytest.mark.parametrize("seed", range(3))
def test_with_a_complex_gap_inversion_wins_even_if_levels_coincide(seed):
    H = qutip.qdiags([0, 1, 2.5, 2.5], 0)
    couplings = [random_hermitian(4, seed + k) for k in (10, 20)]
    couplings = [A - qutip.qdiags(A.diag(), 0) for A in couplings]
    gen = ml.SecularGenerator(
        H, couplings, temperature=0.2, spectral_density=ohmic, weak_limit=True
    )
    assert abs(gen.spectrum().eigenvalues[1].imag) > 0.5
    verdict = race(gen, random_state(4, seed), H)
    assert verdict.genuine and verdict.rate_prime > 1.01 * verdict.rate


def test_a_slow_coherence_between_degenerate_levels_is_not_enough():
    H = qutip.qdiags([0, 0, 1], 0)
    gen = ml.DaviesGenerator(H, 0.2, "fermi")
    rho = qutip.Qobj([[0.1, 0.05, 0], [0.05, 0.1, 0], [0, 0, 0.8]])
    verdict = race(gen, rho, H)
    assert verdict.rate == pytest.approx(-eigenvalues(H, gen.jump_operators())[0].real)
    assert not verdict.genuine  # the energy is already the highest


@pytest.mark.parametrize("sites, field, wins", [(3, 1.5, False), (5, 1.5, False), (5, 0.25, True)])
def test_the_ground_state_at_another_field_gains_no_rate_from_inversion(sites, field, wins):
    H = ml.models.ising_chain(sites, h=0.5)
    gen = ml.DaviesGenerator(H, 0.1, "fermi")
    assert abs(gen.spectrum(count=2).eigenvalues[1].imag) > 0.01
    rho = ml.models.ising_chain(sites, h=field).groundstate()[1].proj()
    entries = np.abs((gen.eigenbasis.dag() * rho * gen.eigenbasis).full())
    assert entries[0, 1] < 1e-12 and entries[0, 1:].max() > 0.1
    verdict = race(gen, rho, H)
    assert verdict.genuine == wins and verdict.rate_prime < 1.01 * verdict.rate


def test_the_free_energy_can_rise_if_the_jumps_ignore_a_coupling():
    X = ml.models.on_each_site(qutip.sigmax(), sites=2)
    lower = ml.models.on_each_site(qutip.sigmam(), sites=2)
    free, f = sum(L.dag() * L for L in lower), 1 / np.expm1(1 / 0.5)
    jumps = [np.sqrt(1 + f) * L for L in lower] + [np.sqrt(f) * L.dag() for L in lower]
    for coupling, rises in ((0, False), (0.5, True)):
        H = free + coupling * X[0] * X[1]
        tau = ml.states.thermal_state(H, 0.5)
        later = qutip.liouvillian(H, jumps).expm()(tau)
        assert (qutip.entropy_relative(later, tau) > 1e-6) == rises


def test_the_time_saved_grows_as_the_logarithm_of_the_target():
    H, rho = ml.models.qubit(1), BLOCH([0.7, 0, -0.4])
    gen, times = ml.DaviesGenerator(H, 0.7, "fermi"), np.linspace(0, 30, 301)
    waits = [
        np.interp(-np.log([1e-8, 1e-10]), -np.log(gen.evolve(state, times).relative_entropy), times)
        for state in (rho, inverted(rho, H))
    ]
    saved = waits[0] - waits[1]  # D falls as exp(-t), and after inversion as exp(-2t)
    assert saved[1] - saved[0] == pytest.approx(np.log(100) / 2, rel=1e-3)


@pytest.mark.parametrize("T2, helps", [(0.2, True), (0.8, True), (1.2, False), (2, False)])
def test_a_pulse_helps_a_spin_colder_than_its_bath_only_if_its_coherence_is_the_faster(T2, helps):
    """The front page's example, with T1 = 1."""
    H = ml.models.qubit(1)
    gen = ml.DaviesGenerator(H, 2, "fermi", dephasing=1 / T2 - 1 / 2)
    cold = ml.states.thermal_state(H, 1)
    turns = [(-0.5j * angle * qutip.sigmax()).expm() for angle in np.linspace(0.1, np.pi, 12)]
    late = [gen.evolve(cold.transform(U), [20]).relative_entropy[0] for U in turns]
    assert (min(late) < gen.evolve(cold, [20]).relative_entropy[0]) == helps
