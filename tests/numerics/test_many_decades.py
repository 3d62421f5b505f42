"""Steady states that span many decades, against closed forms and many-digit sums over modes."""

import mpmath as mp
import numpy as np
import pytest
import qutip
from helpers import hopping, ladder
from scipy.stats import ortho_group

import mpemba_lib as ml


def chain_gap(sites, down):
    return 1 + down - 2 * down**0.5 * np.cos(np.pi / sites)


@pytest.mark.parametrize("order", ["up", "down", "shuffled"])
def test_a_biased_chain(order):
    """The crossing time is from a sum over modes at 120 digits."""
    shuffled = np.random.default_rng(0).permutation(60)
    e = np.eye(60)[{"up": np.arange(60), "down": np.arange(60)[::-1], "shuffled": shuffled}[order]]
    gen = hopping(ladder([1.0] * 59, [0.1] * 59), e)
    verdict = ml.compare(gen, np.diag(e[57] + e[59]) / 2, e[58])
    assert verdict.rate == pytest.approx(chain_gap(60, 0.1))
    assert verdict.crossing_time == pytest.approx(0.403241, 1e-5)
    with pytest.warns(UserWarning, match="so sums over them are unreliable"):
        assert gen.spectrum(2).eigenvalues[1] == pytest.approx(-chain_gap(60, 0.1))


def test_a_biased_chain_that_rotates_and_keeps_its_coherence():
    """The coherences between neighbours have a mode of rate 1/2 - 0.1, bound to the lowest."""
    e, lower = np.eye(40), np.eye(40, k=1)
    gen = ml.LindbladGenerator(np.diag(1.3 * np.arange(40)), [lower, 0.1**0.5 * lower.T])
    verdict = ml.compare(gen, (e[0] + e[1]) / 2**0.5, e[3])
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((0.4, chain_gap(40, 0.1)))
    assert verdict.genuine


@pytest.mark.parametrize("size, T", [(40, 0.03), (20, 0.01)])
def test_a_span_beyond_the_range_of_a_float_is_undecided(size, T):
    e, lower = np.eye(size), np.eye(size, k=1)
    gen = ml.SecularGenerator(
        np.diag(np.arange(size)), [lower + lower.T], T, lambda w: w, weak_limit=True
    )
    pair = np.diag(e[0] + e[2]) / 2, e[1]
    verdict = ml.compare(gen, *pair)
    assert verdict.reason == "rates_unknown" or verdict.rate == pytest.approx(1)
    assert len(ml.plots.relaxation(gen, *pair).lines) >= 2


def test_a_state_whose_modes_are_hidden_is_not_taken_to_be_at_rest():
    """The two do cross, so an empty list would be wrong."""
    e, lower = np.eye(20), np.eye(20, k=1)
    gen = ml.SecularGenerator(
        np.diag(np.arange(20)), [lower + lower.T], 0.01, lambda w: w, weak_limit=True
    )
    pair = np.diag(e[0] + e[2]) / 2, e[1]
    first, second = (gen.evolve(rho, [0, 5]).trace_distance for rho in pair)
    assert list(first < second) == [True, False]
    with pytest.raises(ValueError, match="rounding hides their slowest modes"):
        ml.crossings(gen, *pair, 5, measure="trace_distance")


def test_the_tail_of_a_cold_ladder():
    """The value is from a sum over modes at 120 digits."""
    lower = np.eye(40, k=1)
    gen = ml.SecularGenerator(
        np.diag(np.arange(40.0)), [lower + lower.T], 0.25, lambda w: w, weak_limit=True
    )
    (distance,) = gen.evolve(qutip.basis(40, 1), [100]).trace_distance
    assert distance == pytest.approx(4.457e-36, rel=1e-3, abs=0)


@pytest.mark.parametrize("seed, shape", [*enumerate([lambda x: x, lambda x: (x - 0.4) ** 2] * 2)])
def test_a_deep_well_with_disorder(seed, shape):
    rng, size = np.random.default_rng(seed), 14
    energies = shape(np.linspace(0, 1, size))
    steps = np.diff(energies) * rng.uniform(60, 200) / np.ptp(energies)
    up, down = rng.uniform(0.7, 1.3, size - 1) * np.exp(np.minimum([-steps, steps], 0))
    e, sites = np.eye(size)[rng.permutation(size)], [int(energies.argmin()) + 1, size - 2]
    gen = hopping(ladder(up, down), e)
    with mp.workdps(120):
        roots, symmetric = [mp.mpf(1)], mp.matrix(size)
        for n in range(size - 1):
            roots.append(roots[-1] * mp.sqrt(mp.mpf(up[n]) / down[n]))
            symmetric[n, n + 1] = symmetric[n + 1, n] = -mp.sqrt(mp.mpf(up[n]) * down[n])
            symmetric[n, n] += up[n]
            symmetric[n + 1, n + 1] += down[n]
        rates, vectors = mp.eigsy(symmetric)
        for site in sites:
            times = np.array([1, 20, 200]) / float(rates[1])
            exact = []
            for t in times:
                terms = [vectors[site, k] * mp.exp(-rates[k] * t) * (k > 0) for k in range(size)]
                deviation = mp.diag(roots) * vectors * mp.matrix(terms) / roots[site]
                exact.append(float(mp.norm(deviation, 1) / 2))
            np.testing.assert_allclose(gen.evolve(e[site], times).trace_distance, exact, 1e-8)
    verdict = ml.compare(gen, *e[sites])
    assert verdict.decided and verdict.rate_prime == pytest.approx(float(rates[1]))


def test_a_bias_without_detailed_balance_is_undecided():
    """Coherent hops break the balance, and the slow eigenvalues then drown in rounding."""
    e, hop = np.eye(22), np.eye(22, k=1)
    jumps = [np.outer(b, a) for a, b in zip(e, e[1:], strict=False)]
    gen = ml.LindbladGenerator(
        0.003 * (hop + hop.T), jumps + [0.03 * c.T for c in jumps] + [*map(np.diag, 2 * e)]
    )
    verdict = ml.compare(gen, e[11], e[0], measure="trace_distance")
    assert verdict.reason == "rates_unknown" and not verdict.decided and np.isnan(verdict.rate)
    assert "decays at" not in verdict.explanation
    with pytest.warns(UserWarning, match="eigenvalues may be wrong"):
        gen.spectrum(3)
    with pytest.warns(UserWarning, match="distances below about 1e-10 may be wrong"):
        _ = gen.evolve(e[20], [100]).trace_distance
    assert gen.evolve(e[0], [1]).trace_distance[0] == pytest.approx(1)  # with no warning
    assert not len(ml.crossings(gen, e[11], e[0], 5, measure="trace_distance"))
    with pytest.raises(ValueError, match="earlier until"):
        ml.crossings(gen, e[11], e[0], 100, measure="trace_distance")


def test_a_cold_ladder_in_another_basis_is_undecided_where_rounding_decides():
    """The change of basis puts 1e-16 on the top level, which outweighs all the rest."""
    e, lower = ortho_group.rvs(20, random_state=0), np.eye(20, k=1)
    H, coupling = (e.T @ a @ e for a in (np.diag(np.arange(20.0)), lower + lower.T))
    gen = ml.SecularGenerator(H, [coupling], 0.2, lambda w: w, weak_limit=True)
    assert ml.compare(gen, e[1], e[2]).reason == "rates_unknown"
    assert ml.compare(gen, e[17], e[18]).reason == "never_below"
    with pytest.warns(UserWarning, match="may be wrong"):
        _ = gen.evolve(e[1], [100]).trace_distance
