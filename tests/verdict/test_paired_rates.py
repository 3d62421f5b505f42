"""Cold ladders whose slow modes nearly coalesce, so that the tail is (a + bt) exp(-rate t)."""

import mpmath as mp
import numpy as np
import pytest
import qutip

import mpemba_lib as ml

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
TRACE, HS = "trace_distance", "hilbert_schmidt_distance"


def thermal(size, slope):
    """Level 0 is the highest."""
    weights = np.exp(slope * np.arange(size))
    return np.diag(weights / weights.sum())


def generator(down, n, kind="lindblad"):
    """Equal steps, with the jump operator ``down``, in a bath of n quanta."""
    H = np.diag(-np.arange(len(down)))
    if kind == "secular":
        return ml.SecularGenerator(
            H, [down + down.T], 1 / np.log1p(1 / n), lambda w: w, weak_limit=True
        )
    return ml.LindbladGenerator(H, [(1 + n) ** 0.5 * down, n**0.5 * down.T])


def spin_race(j, n, slope, level, measure, kind="lindblad"):
    down = qutip.jmat(j, "-").full().real
    pair = thermal(len(down), slope), qutip.fock_dm(len(down), level)
    return ml.compare(generator(down, n, kind), *pair, measure=measure)


# The times in the next two tests come from sums over modes at 150 digits.
@pytest.mark.parametrize(
    "case, time", [((5, 1e-3, 1, 9, TRACE), 13.330613), ((3, 1e-5, 0, 1, HS), 1.552854)]
)
def test_a_cold_collective_spin(case, time):
    verdict = spin_race(*case)
    assert verdict.crossing_time == pytest.approx(time, 1e-5)
    assert "inferred from the trend" in verdict.explanation


@pytest.mark.parametrize("kind", ["lindblad", "secular"])
@pytest.mark.parametrize(
    "case, time",
    [
        ((5, 1e-3, 1, 5, TRACE), 357.1267),
        ((6, 1e-3, 1, 9, HS), 531.2633),
        ((6, 1e-3, 0.3, 2, TRACE), 5.144480),
    ],
)
def test_a_late_crossing_is_found_or_undecided(case, time, kind):
    verdict = spin_race(*case, kind)
    assert not verdict.decided or verdict.crossing_time == pytest.approx(time, 2e-3)


def exact_distances(down, n, states):
    """Return the times 2^k / 1024 up to 10^7, and each state's trace distances, at 40 digits."""
    size = len(down)
    n = mp.mpf(n)
    rates = mp.matrix(down**2) * (1 + n) + mp.matrix(down.T**2) * n
    rates -= mp.diag(mp.ones(1, size) * rates)
    tau = mp.matrix([(n / (1 + n)) ** (size - 1 - k) for k in range(size)])
    power = mp.expm(rates / 1024) - tau * mp.ones(1, size) / sum(tau)
    distances = []
    for _ in range(34):
        distances.append([mp.norm(power * mp.matrix(rho.diagonal()), 1) for rho in states])
        power *= power
    return 2.0 ** np.arange(34) / 1024, np.transpose(distances)


@pytest.mark.parametrize(
    "rates, n",
    [
        ([4, 6, 6, 4], 1e-8),  # a spin of 2
        ([6, 10, 12, 12, 10, 6], 0),  # a spin of 3
        ([6, 10, 12, 12, 10, 6], 1e-5),
        ([1, 4, 1, 4, 1], 0),  # three equal rates, and so a term in t^2
    ],
)
def test_each_level_against_two_thermal_states(rates, n):
    down = np.diag(np.sqrt(rates), -1)
    gen = generator(down, n)
    size = len(down)
    states = [thermal(size, 0.5), thermal(size, 1), *map(np.diag, np.eye(size)[:-1])]
    with mp.workdps(40):
        times, distances = exact_distances(down, n, states)
    decided = []
    for first in 0, 1:
        for second in range(2, len(states)):
            verdict = ml.compare(gen, states[first], states[second], measure=TRACE)
            below = (distances[second] < distances[first]).astype(bool)
            decided.append(verdict.decided)
            assert not verdict.decided or verdict.genuine == below[-1]
            if verdict.genuine:
                last_above = times[~below].max()
                assert last_above < verdict.crossing_time < 2 * last_above
    assert np.mean(decided) >= 2 / 3
