"""No verdict rests on less than 1e-5 of rho - tau, unless a tolerance says what that part is."""

import re

import numpy as np
import pytest
import qutip
from helpers import atom_in_cavity, rotate
from named import drive, fluxonium
from scipy.optimize import brentq

import mpemba_lib as ml
from mpemba_lib.states import bloch_state

QUBIT = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
DECAY = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
BY_DISTANCE = {"measure": "trace_distance"}


def settled(gen, *pair, **options):
    """Return the verdicts with the two tolerances that an undecided one offers."""
    verdict = ml.compare(gen, *pair, **options)
    assert verdict.reason == "noise" and not verdict.decided and not verdict.genuine
    offered = re.findall(r"tolerance=([\d.e-]+)", verdict.explanation)
    return [ml.compare(gen, *pair, tolerance=float(one), **options) for one in offered]


def test_a_pulse_from_a_solver_gives_no_false_effect():
    flipped = qutip.mesolve(qutip.sigmax() / 2, bloch_state([0, 0, 0.5]), [0, np.pi]).states[-1]
    real, noise = settled(QUBIT, flipped, [1, 0])
    assert real.genuine and noise.reason == "never_below"
    assert "swap" not in ml.compare(QUBIT, [1, 0], flipped).explanation
    assert not ml.accelerate(QUBIT, flipped).verdict.genuine


@pytest.mark.parametrize("residue", [1e-8, 1e-6])
def test_a_residue_hides_no_effect(residue):
    """The first state has only the slow mode of the populations, and the second the fast one."""
    gen = ml.DaviesGenerator(np.diag([0, 1, 3]), 1, "fermi")
    modes = gen.spectrum()
    tau = gen.steady_state
    slow, fast = (modes.right(k) for k in np.flatnonzero(modes.eigenvalues.imag == 0)[1:])
    pair = tau + 0.005 * slow / slow.norm(), tau + 0.05 * fast / fast.norm()
    exact = ml.compare(gen, *pair)
    coherence = residue * 0.03 * (qutip.projection(3, 0, 1) + qutip.projection(3, 1, 0))
    real, noise = settled(gen, pair[0], pair[1] + coherence)
    assert real.reason == "crosses_back"
    assert noise.crossing_time == pytest.approx(exact.crossing_time)


def test_a_residue_that_leaves_the_answer_as_it_is_is_only_named():
    """The distances are 0.3 exp(-t / 2) and exp(-t)."""
    excited = bloch_state([1e-6, 0, 1 - 1e-12])
    verdict = ml.compare(DECAY, bloch_state([0.6, 0, -0.8]), excited, **BY_DISTANCE)
    assert verdict.crossing_time == pytest.approx(np.log(0.99 / 0.09))
    assert "0.5 for both" in verdict.explanation
    assert "rho_prime that slow" in verdict.explanation and "rate is 1." in verdict.explanation


def test_the_residue_of_a_metropolis_search_is_named():
    H = ml.models.ising_chain(4, 0.5)
    gen = ml.DaviesGenerator(H, 0.1, "bose")
    rho = ml.states.random_mixed_state(H, count=4, seed=0)
    found = ml.unitary_metropolis(gen, rho, modes=[1, 2], threshold=5e-6)
    verdict = ml.compare(gen, rho, found.state)
    assert found.converged and verdict.decided and verdict.rate == verdict.rate_prime
    next_rate = -gen.spectrum(4).eigenvalues[3].real
    assert f"Without it, the rate is {next_rate:.5g}" in verdict.explanation


def test_a_head_start_that_may_be_noise():
    """Both start at the distance 0.3, and the first has the slower mode."""
    rho = bloch_state([0.36, 0, -0.52])
    real, noise = settled(DECAY, rho, bloch_state([0, 0, -0.4 + 1e-6]), **BY_DISTANCE)
    assert real.genuine and noise.reason == "not_higher"
    assert ml.compare(DECAY, rho, bloch_state([0, 0, -0.4 + 1e-4]), **BY_DISTANCE).genuine


@pytest.mark.parametrize("excess", [-1e-7, 0, 1e-7])
def test_slow_amplitudes_that_differ_by_noise(excess):
    """With equal coherences, the state that starts higher stays so."""
    pair = bloch_state([0.3, 0, 0]), bloch_state([0, 0.3 + excess, 0.8])
    if excess < 0:
        real, noise = settled(DECAY, *pair, **BY_DISTANCE)
        assert real.genuine and noise.decided and not noise.genuine
    else:
        assert ml.compare(DECAY, *pair, **BY_DISTANCE).reason == "never_below"


def test_a_deep_crossing_of_large_amplitudes_is_genuine():
    """The distances are 0.1 exp(-t) and 0.9 exp(-1.001 t)."""
    e = np.eye(3)
    gen = ml.LindbladGenerator(0 * e, [np.outer(e[0], e[1]), 1.001**0.5 * np.outer(e[0], e[2])])
    verdict = ml.compare(gen, np.diag([0.9, 0.1, 0]), np.diag([0.1, 0, 0.9]), **BY_DISTANCE)
    assert verdict.crossing_time == pytest.approx(1000 * np.log(9))


def driven_cavity(photons, cutoff):
    a = qutip.destroy(cutoff)
    jumps = [(1 + photons) ** 0.5 * a, photons**0.5 * a.dag()]
    gen = ml.LindbladGenerator(0.3 * a.dag() * a + 0.4 * (a + a.dag()), jumps)
    return gen, qutip.basis(cutoff, 0), qutip.basis(cutoff, 1)


@pytest.mark.parametrize(
    "photons, cutoff, time",
    [(0.05, 12, 0), (0.05, 14, 0), (0.5, 16, 1.479), (0.5, 20, 1.479)],
)
def test_a_fock_cutoff(photons, cutoff, time):
    """The times are those of the cavity with no cutoff, and 0 stands for no crossing."""
    real, noise = settled(*driven_cavity(photons, cutoff))
    assert real.decided and (real.crossing_time or 0) != pytest.approx(time, 0.1)
    assert noise.decided and (noise.crossing_time or 0) == pytest.approx(time, 0.02)


def test_a_cutoff_that_a_long_ladder_magnifies():
    """Both states have the steady displacement, and are half a photon from its mean number."""
    gen, *pair = driven_cavity(0.5, 20)
    displace = qutip.displace(20, -0.4 / (0.3 - 0.5j))
    assert ml.compare(gen, *(displace * ket for ket in pair), **BY_DISTANCE).reason == "noise"


def test_a_long_ladder_raises_no_doubt_where_the_curves_end_clearly_apart():
    gen = ml.LindbladGenerator(*atom_in_cavity(15, 0.75))
    pair = qutip.basis([15, 2], [1, 0]), qutip.basis([15, 2], [0, 1])
    first, second = (gen.evolve(ket, [2000]).relative_entropy for ket in pair)
    assert second < 0.998 * first and ml.compare(gen, *pair).genuine


def test_a_lead_that_ends_is_given():
    """A pulse that is slightly too long leaves a coherence, which decays at half the rate."""
    pulse = (-0.5j * 1.01 * np.pi * qutip.sigmax()).expm()
    rho_prime = rotate(pulse, bloch_state([0, 0, -1]))
    e = np.eye(3)
    gen = ml.LindbladGenerator(0 * e, [np.outer(e[0], e[1]), 0.8**0.5 * np.outer(e[0], e[2])])
    embedded = np.pad(rho_prime.full()[::-1, ::-1], (0, 1))
    verdict = ml.compare(gen, np.diag([0.5, 0, 0.5]), embedded, **BY_DISTANCE)

    def lead(t):
        population = abs(embedded[1, 1])
        coherence = abs(embedded[0, 1])
        return np.hypot(population * np.exp(-t), coherence * np.exp(-t / 2)) * np.exp(0.8 * t) - 0.5

    start, end = brentq(lead, 0, 8), brentq(lead, 8, 50)
    assert verdict.reason == "crosses_back"
    assert f"from t = {start:.3g} to t = {end:.3g}" in verdict.explanation
    assert f"fallen to {np.exp(-0.8 * end):#.2g} of its start" in verdict.explanation


def test_a_fluxonium_with_a_pulse_error_of_a_thousandth():
    """The two times are checked on a grid of 1 µs."""
    gen = fluxonium(4)
    first, second = ((-1.001j * np.pi * s * drive(4, low)).expm() for low, s in ((0, 0.4), (1, 1)))
    pair = qutip.basis(4, 0), second * first * qutip.basis(4, 0)
    before, after = (gen.evolve(ket, np.arange(1000)).relative_entropy for ket in pair)
    lead = np.flatnonzero(after < before)[[0, -1]]
    span = re.search(r"from t = (\S+) to t = (\d+)", ml.compare(gen, *pair).explanation).groups()
    assert np.array(span, float) == pytest.approx(lead, abs=1.5)
