"""Rounding and cutoffs must not be read as physics, and a verdict says what it rests on."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import qutip
from helpers import rotate

import mpemba_lib as ml
from mpemba_lib.states import bloch_state


def single(op):
    return op.full().astype(np.complex64)


def single_in_disguise(op):
    return qutip.Qobj(single(op), dims=op.dims)


@pytest.mark.parametrize("convert", [single, single_in_disguise])
@pytest.mark.parametrize("rounded", ["states", "operators"])
def test_gibbs_states_in_single_precision(convert, rounded):
    """They have no coherence, and the hotter one stays the further from equilibrium."""
    H = ml.models.ising_chain(3, 0.7)
    baths = ml.models.on_each_site(qutip.sigmaz(), 3)
    pair = [ml.states.thermal_state(H, T) for T in (1.5, 3)]
    exact = ml.compare(
        ml.SecularGenerator(H, baths, 0.1, lambda w: 0.1 * w, weak_limit=True), *pair
    )
    if rounded == "states":
        pair = [convert(rho) for rho in pair]
    else:
        H = convert(H)
    gen = ml.SecularGenerator(H, baths, 0.1, lambda w: 0.1 * w, weak_limit=True)
    verdict = ml.compare(gen, *pair)
    if convert is single_in_disguise:  # its type is double, so nothing says that it was rounded
        assert verdict.reason == "noise" and "single precision" in verdict.explanation
        assert ml.compare(gen, *pair, tolerance=1e-6).reason == "never_below"
        return
    assert verdict.reason == exact.reason == "never_below"
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((exact.rate,) * 2, rel=1e-4)
    assert not len(ml.crossings(gen, *pair, until=1e5))
    assert len(ml.plots.relaxation(gen, *pair).lines) == 2  # and no line at a crossing


@pytest.mark.parametrize("cutoff", [12, 20])
@pytest.mark.parametrize("alpha, alpha_prime", [(1 + 0.3j, 0.1), (0.9, 1 + 0.8j)])
def test_a_verdict_that_rests_on_a_fock_cutoff_names_it(cutoff, alpha, alpha_prime):
    """With no cutoff both displacements shrink as exp(-t / 2), and the curves never cross."""
    a = qutip.destroy(cutoff)
    gen = ml.LindbladGenerator(0.5j * (a.dag() - a), [1.1**0.5 * a, 0.1**0.5 * a.dag()])
    pair = qutip.coherent(cutoff, alpha), qutip.coherent(cutoff, alpha_prime)
    assert "Fock cutoff" in ml.compare(gen, *pair, measure="trace_distance").explanation


@pytest.mark.parametrize("x", [0.5, 1e-3, 1e-8])
def test_a_genuine_verdict_gives_its_depth(x):
    """The trace distances are |(x exp(-t/2), 0.4 exp(-t))| / 2 and exp(-t)."""
    gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
    rho = bloch_state([x, 0, -0.6])
    verdict = ml.compare(gen, rho, [1, 0], tolerance=1e-10, measure="trace_distance")
    share = x**2 / (4 - 0.4**2) / (np.hypot(x, 0.4) / 2)
    assert verdict.crossing_depth == pytest.approx(-np.log10(share))
    assert f"fallen to {share:#.2g} of its start" in verdict.explanation
    assert "rests on" not in verdict.explanation


def test_threads_can_share_a_generator():
    """Coherence (0, n) of a damped oscillator lies in a block whose slowest rate is n / 2."""
    a = qutip.destroy(7)
    gen = ml.LindbladGenerator(a.dag() * a + 0.1 * a.dag() ** 2 * a**2, [a])

    def rate(n):
        rho = (qutip.basis(7, 0) + qutip.basis(7, n)).unit()
        return ml.compare(gen, rho, rho, measure="trace_distance").rate

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(rate, [1, 2, 3, 4] * 10)) == pytest.approx([0.5, 1, 1, 1] * 10)


@pytest.mark.parametrize("leak", [1e-8, 1e-10])
def test_symmetric_states_do_not_excite_the_mode_between_two_equal_wells(leak):
    """Within a well the rates are 0.8 down and 0.5 up, so populations relax at 1.3."""
    rates = np.kron(np.eye(2), [[0, 0.8], [0.5, 0]]) + leak * np.kron([[0, 1], [1, 0]], np.eye(2))
    basis = qutip.rand_unitary(4, seed=1)
    jumps = [rates[i, j] ** 0.5 * qutip.projection(4, i, j) for i, j in np.argwhere(rates).tolist()]
    H, *pair = (qutip.qdiags(d) for d in ([0, 1, 0, 1], [0.4, 0.1] * 2, [0, 0.5] * 2))
    gen = ml.LindbladGenerator(rotate(basis, H), [rotate(basis, jump) for jump in jumps])
    verdict = ml.compare(gen, *(rotate(basis, rho) for rho in pair))
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((1.3, 1.3))
    assert verdict.reason == "never_below"
