import numpy as np
import pytest
import qutip
from helpers import KINDS, random_generator, random_state, rotate
from oracle import Oracle
from scipy.optimize import brentq
from scipy.stats import poisson

import mpemba_lib as ml
from mpemba_lib.states import bloch_state


def assert_crosses_at(time, oracle, rho, rho_prime, width=1e-7):
    gaps = [oracle.log_gap(rho, rho_prime, time * factor) for factor in (1 - width, 1 + width, 1.2)]
    assert gaps[0] > 0 > max(gaps[1:])


@pytest.mark.parametrize(
    "temperature, digits, width",
    [(10, 50, 1e-7), (0.1, 80, 1e-7), (0.01, 300, 1e-7), (2e-3, 1500, 2e-3)],
)
def test_qubit_crossing_down_to_underflow(temperature, digits, width):
    gen = ml.DaviesGenerator(ml.models.qubit(5), temperature, "bose")
    rho, rho_prime = bloch_state([0.6, 0, 0]).full(), bloch_state([0, 0, 0.6]).full()
    verdict = ml.compare(gen, rho, rho_prime)
    assert verdict.genuine and "genuine Mpemba effect" in repr(verdict)
    assert verdict.rate_prime == pytest.approx(1 / np.tanh(2.5 / temperature)) == 2 * verdict.rate
    oracle = Oracle([2.5, -2.5], temperature, "bose", digits)
    assert_crosses_at(verdict.crossing_time, oracle, rho, rho_prime, width)


def test_a_crossing_far_below_rounding():
    rho, rho_prime = bloch_state([1e-8, 0, 0]).full(), bloch_state([0, 0, 0.9]).full()
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    time = ml.compare(gen, rho, rho_prime, tolerance=1e-10).crossing_time
    assert gen.evolve(rho, [time]).relative_entropy[0] < 1e-30
    assert_crosses_at(time, Oracle([2.5, -2.5], 10, "bose"), rho, rho_prime)
    assert not ml.compare(gen, rho, rho_prime, tolerance=1e-6).genuine


def test_close_rates_cross_below_the_smallest_float():
    energies = [0, 1, 1.02]
    rho, rho_prime = np.eye(3) / 3, np.eye(3) / 3
    rho[0, 1] = rho[1, 0] = 0.01
    rho_prime[0, 2] = rho_prime[2, 0] = 0.3
    gen = ml.DaviesGenerator(np.diag(energies), 1, "fermi")
    time = ml.compare(gen, rho, rho_prime).crossing_time
    assert gen.evolve(rho, [time]).relative_entropy[0] < 1e-300
    assert_crosses_at(time, Oracle(energies, 1, "fermi", 900), rho, rho_prime)


@pytest.mark.parametrize("costly", [0, np.inf])
def test_the_last_of_several_crossings(costly, monkeypatch):
    """Each coherence of rho_prime decays faster than the next one of rho, in turn."""
    monkeypatch.setattr("mpemba_lib._verdict.crossing_search.COSTLY", costly)
    gen = ml.DaviesGenerator(np.diag([0, 1, 2, 3, 4]), 1, "bose")
    tau = gen.steady_state.full()
    rho, rho_prime = tau.copy(), tau.copy()
    rho_prime[2, 4], rho[0, 3], rho_prime[0, 2], rho[0, 1] = 2e-2, 3e-2, 3e-3, 1e-5
    rho, rho_prime = (np.triu(r) + np.triu(r, 1).T for r in (rho, rho_prime))
    times = np.linspace(0, 20, 2001)
    gap = np.subtract(*(gen.evolve(r, times).relative_entropy for r in (rho_prime, rho)))
    changes = times[np.flatnonzero(np.diff(np.sign(gap)))]
    assert len(changes) == 3
    assert ml.compare(gen, rho, rho_prime).crossing_time == pytest.approx(changes[-1], abs=0.01)
    assert ml.crossings(gen, rho, rho_prime, 20) == pytest.approx(changes, abs=0.01)


@pytest.mark.parametrize("x, genuine", [(0.29, True), (0.299999, True), (0.31, False)])
def test_equal_rates_are_decided_by_amplitude(x, genuine):
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    rho, rho_prime = bloch_state([0.3, 0, 0]), bloch_state([0, x, 0.8])
    verdict = ml.compare(gen, rho, rho_prime, tolerance=1e-10)
    assert verdict.rate == verdict.rate_prime
    assert verdict.genuine == genuine
    if genuine:
        oracle = Oracle([2.5, -2.5], 10, "bose")
        assert_crosses_at(verdict.crossing_time, oracle, rho.full(), rho_prime.full(), 1e-5)


@pytest.mark.parametrize(
    "r, r_prime, reason",
    [
        ([0.5, 0, 0], [0, 0, -0.5], "does not start"),
        ([0.5, 0, 0], [0, 0.5, 0], "does not start"),
        ([0, 0, 0.2], [0, 0, 0.5], "never falls"),
        ([0, 0, -np.tanh(0.25)], [0, 0, 0.5], "rho is already"),
        ([0, 0, 0.5], [0, 0, -np.tanh(0.25)], "rho_prime is already"),
    ],
)
def test_no_effect_is_explained(r, r_prime, reason):
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    verdict = ml.compare(gen, bloch_state(r), bloch_state(r_prime))
    assert not verdict.genuine and verdict.crossing_time is None
    assert reason in str(verdict)


def test_curves_that_cross_for_ever_are_no_effect():
    gen = ml.LindbladGenerator(2 * qutip.sigmaz(), [qutip.sigmax(), 0.2 * qutip.sigmay()])
    rho, rho_prime = bloch_state([0.5, 0, 0]), bloch_state([0, 0.51, 0])
    times = np.linspace(40, 45, 200)
    gap = np.subtract(*(gen.evolve(r, times).relative_entropy for r in (rho_prime, rho)))
    assert gap.min() < 0 < gap.max()
    assert "does not stay below" in str(ml.compare(gen, rho, rho_prime))


def test_a_slow_beat_undoes_a_lead_after_a_thousand_lifetimes():
    """A slight bias turns the populations of a ring, whose trace distance then swings by 13%."""
    steps = [qutip.projection(3, (n + 1) % 3, n) for n in range(3)]
    jumps = [*(1.0001 * step for step in steps), *(step.dag() for step in steps)]
    gen = ml.LindbladGenerator(np.zeros((3, 3)), [*jumps, 3 * qutip.num(3)])
    rho, rho_prime = np.diag([0.1, -0.05, -0.05]), np.diag([0.09, -0.09, 0])
    rho_prime[0, 1] = rho_prime[1, 0] = 0.2
    pair = rho + np.eye(3) / 3, rho_prime + np.eye(3) / 3
    assert ml.compare(gen, *pair, measure="trace_distance").reason == "crosses_back"


def test_an_exceptional_point():
    gen = ml.LindbladGenerator(qutip.sigmax() / 8, [qutip.sigmam()])
    rho, rho_prime = bloch_state([0.3, 0, 0]), bloch_state([0, 0, 0.9])
    verdict = ml.compare(gen, rho, rho_prime)
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((0.5, 0.75))
    ends = [gen.evolve(r, [verdict.crossing_time]).relative_entropy[0] for r in (rho, rho_prime)]
    assert ends[0] == pytest.approx(ends[1], rel=1e-6, abs=0)


def test_a_singular_steady_state_still_gives_rates():
    gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
    verdict = ml.compare(gen, bloch_state([1, 0, 0]), [1, 0])
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((0.5, 1))
    assert "undecided" in str(verdict) and "cannot be compared" in str(verdict)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_verdict_agrees_with_a_fine_grid(kind, seed):
    gen, H = random_generator(kind, 3, seed)
    rho = random_state(3, seed)
    rho_prime = (
        rotate(ml.inverting_unitary(rho, H), rho) if seed % 2 else random_state(3, seed + 9, 1)
    )
    verdict = ml.compare(gen, rho, rho_prime)
    times = np.linspace(0, 40 / verdict.rate, 600)
    gap = np.subtract(*(gen.evolve(r, times).relative_entropy for r in (rho_prime, rho)))
    if verdict.genuine:
        assert gap[0] > 0 and (gap[times > verdict.crossing_time] < 0).all()
        assert gap[times < verdict.crossing_time][-1] > 0
    else:
        assert gap[0] <= 0 or gap[400:].max() > 0


@pytest.mark.parametrize("size, temperature", [(3, 0.01), (3, 0.02), (3, 0.03), (8, 0.1)])
def test_a_cold_ladder_whose_modes_nearly_coalesce(size, temperature):
    """Every step down has the same rate, so the generator is close to one Jordan block."""
    hop = np.eye(size, k=1) + np.eye(size, k=-1)
    gen = ml.SecularGenerator(
        np.diag(np.arange(size)), [hop], temperature, lambda w: w, weak_limit=True
    )
    share = 0.8 / (size - 1)
    rho, rho_prime = np.diag([1 - share, *[0] * (size - 2), share]), np.eye(size)[1]
    verdict = ml.compare(gen, rho, rho_prime)

    def mean_level_gap(t):
        """In so cold a bath D is nearly the energy over T, and each level takes a Poisson walk."""
        return share * poisson.cdf(np.arange(size - 1), t).sum() - np.exp(-t)

    assert verdict.genuine and verdict.rate_prime == pytest.approx(1, rel=0.02)
    assert verdict.crossing_time == pytest.approx(brentq(mean_level_gap, 0, 5), rel=0.25)
    d, d_prime = (gen.evolve(r, [verdict.crossing_time]).relative_entropy for r in (rho, rho_prime))
    assert d == pytest.approx(d_prime, rel=1e-8)
