"""At and near an exceptional point, what the curves do first is no guide to how they end."""

import numpy as np
import pytest
import qutip
from helpers import hopping

import mpemba_lib as ml

TRACE, HS = "trace_distance", "hilbert_schmidt_distance"
GROUND = np.diag([1, 0, 0])


def pure(*amplitudes):
    return qutip.Qobj(list(amplitudes)).unit().proj().full()


class Cavity:
    """An atom and a leaky cavity, with the levels g0, e0 and g1.

    Their coupling exceeds that of the exceptional point by the share ``excess``.
    """

    def __init__(self, excess, atom_rate=0):
        critical = (1 - atom_rate) / 4
        coupling = critical * (1 + excess)
        swap = qutip.projection(3, 1, 2) + qutip.projection(3, 2, 1)
        jumps = [qutip.projection(3, 0, 2), atom_rate**0.5 * qutip.projection(3, 0, 1)]
        self.generator = ml.LindbladGenerator(coupling * swap, jumps)
        self.beat = critical * np.sqrt(excess * (2 + excess))
        self.mixing = np.array([[critical, -1j * coupling], [-1j * coupling, -critical]])

    def late_ratio(self, pair, times, measure):
        """Return the ratio of the distances, from the closed form of the two excited amplitudes."""
        t = np.reshape(times, (-1, 1, 1))
        flow = np.cos(self.beat * t) * np.eye(2) + t * np.sinc(self.beat * t / np.pi) * self.mixing
        sizes = []
        for rho in pair:
            if rho[1:, 0].any():  # the coherences with the ground state are the slowest
                sizes.append(np.linalg.norm(flow @ rho[1:, 0], axis=1))
                continue
            excited = flow @ rho[1:, 1:] @ flow.conj().mT
            population = np.trace(excited, axis1=1, axis2=2).real
            squares = np.linalg.norm(excited, axis=(1, 2)) * (measure == HS)
            sizes.append(np.hypot(population, squares))
        return sizes[1] / sizes[0]

    def verdict(self, pair, measure):
        return ml.compare(self.generator, *pair, measure=measure)


def test_a_slow_beat_with_narrow_dips():
    cavity = Cavity(1e-3)
    pair = pure(1, -1j, 1), pure(2, 1j, 3)
    assert cavity.late_ratio(pair, np.arange(500, 1200, 0.1), TRACE).max() > 1.02
    assert cavity.verdict(pair, TRACE).reason == "crosses_back"


@pytest.mark.parametrize("measure", [TRACE, HS])
@pytest.mark.parametrize("ground", [0, 1])
def test_slow_beats_of_any_period(ground, measure):
    """Each state is a share of a pure one, so that the ratio peaks at 1.05, or at 0.95."""
    rng = np.random.default_rng(ground)
    decided = []
    for excess in np.geomspace(2e-9, 1e-2, 12):
        cavity = Cavity(excess)
        pair = [pure(ground, *rng.normal(size=2) * [1j, 1]) for _ in range(2)]
        near_dip = np.geomspace(1e-2, np.pi / cavity.beat, 2000)
        ratio = cavity.late_ratio(pair, np.r_[-near_dip, near_dip], measure).max()
        peak = rng.choice([0.95, 1.05, 1.05])
        shares = np.array([ratio / peak, 1]) / max(ratio / peak, 1)
        pair = [p * rho + (1 - p) * GROUND for p, rho in zip(shares, pair, strict=True)]
        verdict = cavity.verdict(pair, measure)
        decided.append(verdict.decided)
        if verdict.decided and verdict.head_start > 0:
            assert verdict.genuine == (peak < 1)
    assert np.mean(decided) > 0.6


def test_a_dip_that_is_far_deeper_than_it_looks():
    """The first state is mostly far the higher, but nearly vanishes once in each period."""
    cavity = Cavity(2.3e-9, atom_rate=0.5)
    pair = 0.99 * pure(3, 2j, 3) + 0.01 * np.eye(3) / 3, pure(1, -1j, -1)
    assert cavity.late_ratio(pair, np.pi / cavity.beat + np.arange(-50, 50), HS).max() > 4
    assert cavity.verdict(pair, HS).reason == "crosses_back"


@pytest.mark.parametrize("excess", [1e-6, 1e-7, 1e-8])
def test_a_beat_that_is_longer_than_the_curves_are_known(excess):
    cavity = Cavity(excess)
    pair = 0.99 * pure(0, 1, 1j) + 0.01 * np.eye(3) / 3, pure(0, 2, -1j)
    assert cavity.late_ratio(pair, np.pi / cavity.beat + np.arange(-50, 50), HS).max() > 1.05
    assert cavity.verdict(pair, HS).reason == "ill_conditioned"


def test_a_trend_that_has_not_ended():
    cavity = Cavity(0, atom_rate=0.5)
    pair = 0.99 * pure(0, 1, 1) + 0.01 * np.eye(3) / 3, pure(0, 0, 1)
    assert cavity.late_ratio(pair, [500, 10_000], TRACE) == pytest.approx([0.987, 1.003], abs=1e-3)
    assert cavity.verdict(pair, TRACE).reason == "ill_conditioned"


def falling(*steps):
    """Return a generator from the rate, the start and the end of each of its falls."""
    rates = np.zeros((len(steps) + 1,) * 2)
    for rate, start, end in steps:
        rates[end, start] = rate
    return hopping(rates, np.eye(len(rates)))


def mixed(*populations):
    return np.diag([1 - sum(populations), *populations])


def test_a_higher_power_of_t_that_is_still_small():
    """Over exp(-t), the distances are (1 + t) / 2, and 0.9 + (1 + t + t^2 / 2) / 10^4.

    So the second is the lower from t = 0.8, and the higher again from t = 10^4.
    """
    gen = falling((1, 1, 0), (1, 2, 1), (1, 3, 2))
    verdict = ml.compare(gen, mixed(0, 0.5, 0), mixed(0.9, 0, 1e-4), measure=TRACE)
    assert verdict.reason == "ill_conditioned"


def test_a_power_of_t_that_the_sum_over_modes_leaves_out():
    """The distances are 0.4 s and 0.2 s + 2e-5 (1 + t) exp(-t) + 0.7 exp(-2 t).

    With s = exp(-0.99998 t), the second is the lower from t = 1.3, but the higher at t = 50,000.
    """
    gen = falling((0.99998, 1, 0), (1, 2, 0), (1, 3, 2), (2, 4, 0))
    verdict = ml.compare(gen, mixed(0.4, 0, 0, 0), mixed(0.2, 0, 2e-5, 0.7), measure=TRACE)
    assert verdict.reason == "ill_conditioned"
