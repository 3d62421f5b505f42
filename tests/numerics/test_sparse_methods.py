"""The checks and fallbacks of the methods for a large block."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
import qutip
import scipy.linalg as la
import scipy.sparse as sp
from helpers import assert_close
from scipy.special import exprel

import mpemba_lib as ml
from mpemba_lib._numerics import arnoldi, blocks, krylov


def dephased_chain(sites, dephasing=1):
    H = np.diag(np.cos(np.arange(sites) ** 2)) + np.eye(sites, k=1) + np.eye(sites, k=-1)
    return qutip.Qobj(H), [dephasing**0.5 * qutip.fock_dm(sites, site) for site in range(sites)]


def liouvillian(H, c_ops):
    return sp.csr_array(qutip.liouvillian(H, c_ops).full())


def forbid(monkeypatch, *names):
    for name in names:
        monkeypatch.setattr(blocks, name, lambda *_, name=name: pytest.fail(f"{name} was used"))


def test_a_slow_mode_that_rotates_fast_is_not_missed():
    a, s = qutip.destroy(8) & qutip.qeye(2), qutip.qeye(8) & qutip.destroy(2)
    H = 20 * s.dag() * s + (a + a.dag()) * (0.3 + 0.5 * (s + s.dag()))
    matrix = liouvillian(H, [a, 0.4 * a.dag(), 0.2 * s])
    values = la.eigvals(matrix.toarray())
    slowest = values[np.argsort(-values.real)[:3]]
    assert krylov.is_narrow(matrix)  # so the search starts with the modes nearest 0
    assert np.count_nonzero(abs(values) < abs(slowest[1])) > 100
    found = arnoldi.slow_modes(matrix, 3).values
    assert_close(found[np.argsort(found.imag)], slowest[np.argsort(slowest.imag)], 1e-10)


def test_rates_that_a_cutoff_splits_stay_together():
    """A damped oscillator has k + 1 modes of the rate k / 2, and a drive changes none of them."""
    a = qutip.destroy(24)
    values = arnoldi.slow_modes(liouvillian(0.3 * qutip.num(24) + a + a.dag(), [a]), 7).values
    assert_close(-2 * values.real, np.repeat([0, 1, 2, 3], [1, 2, 3, 4]), 1e-4)


def fed_chain(sites):
    """Every mode that changes the number of excitations by an odd number has the rate 1."""
    s = ml.models.on_each_site(qutip.sigmam(), sites)
    H = sum(a.dag() * b + b.dag() * a for a, b in pairwise(s))
    return H, [0.8**0.5 * s[0].dag(), 0.2**0.5 * s[0], 0.3**0.5 * s[-1].dag(), 0.7**0.5 * s[-1]]


def test_a_block_whose_modes_are_all_too_fast_is_not_solved(monkeypatch):
    monkeypatch.setattr(blocks, "ALWAYS_DENSE", 200)
    monkeypatch.setattr(krylov.Budget, "spend", lambda *_, **__: None)
    solved = []
    solve = blocks.Blocks.solve
    monkeypatch.setattr(blocks.Blocks, "solve", lambda b, n: solved.append(b.width) or solve(b, n))
    gen = ml.LindbladGenerator(*fed_chain(5))
    # The slow rates are those of one fermion's correlations, and sums of them.
    one = np.eye(5, k=1) + np.eye(5, k=-1) - 0.5j * np.diag([1, 0, 0, 0, 1])
    gap = -2 * la.eigvals(one).imag.max()
    assert_close(-gen.spectrum(8).eigenvalues.real, gap * np.array([0, 1, 1, 1, 1, 1, 1, 2]), 1e-10)
    ml.compare(gen, np.full((32, 32), 1 / 32), np.eye(32)[0], measure="hilbert_schmidt_distance")
    assert 252 in solved and 210 not in solved


@pytest.mark.parametrize("rate, faster", [(0.5, True), (0.9, True), (1.01, False), (3, False)])
def test_one_slow_mode_among_fast_ones_is_seen(rate, faster):
    values = np.r_[-1 + 3j, -4 + 1j * np.linspace(-5, 5, 300)]
    assert arnoldi.all_faster(sp.diags_array(values, format="csr"), rate, np.inf) == faster


def test_a_real_start_that_is_a_mode_of_a_complex_block():
    values, times = (-1 + 2j) * np.arange(1, 100), np.array([0, 0.1, 30])
    matrix, start = sp.diags_array(values, format="csr"), np.eye(99)[2]
    moved = krylov.KrylovPropagator(matrix, np.asarray, krylov.Budget(np.inf)).at(start, times)
    np.testing.assert_allclose(moved, np.outer(start, np.exp(values[2] * times)), rtol=1e-12)


def test_vectors_that_are_no_modes_are_mended_or_refused(monkeypatch):
    def spoilt(*arguments, eigs=arnoldi.eigs, **options):
        values, vectors = eigs(*arguments, **options)
        return values, vectors + 1e-9

    monkeypatch.setattr(arnoldi, "eigs", spoilt)
    matrix = liouvillian(*dephased_chain(12))
    rates = np.sort(-la.eigvals(matrix.toarray()).real)[:3]
    assert_close(-arnoldi.slow_modes(matrix, 3).values[:3], rates, 1e-12)
    monkeypatch.setattr(arnoldi, "POLISHING", 1)
    with pytest.raises(la.LinAlgError, match="did not converge.*move a parameter"):
        arnoldi.slow_modes(matrix, 3)


def test_a_verdict_in_one_large_block_takes_no_dense_method(monkeypatch):
    forbid(monkeypatch, "diagonalise", "SquaringPropagator")
    H, c_ops = dephased_chain(28)
    gen, pair = ml.LindbladGenerator(H, c_ops), [sum(c_ops[:14]).unit(), c_ops[14]]
    time = ml.compare(gen, *pair, measure="trace_distance").crossing_time
    moved = [
        sp.linalg.expm_multiply(time * liouvillian(H, c_ops), rho.full().ravel("F")) for rho in pair
    ]
    first, second = (la.norm(x.reshape(28, 28) - np.eye(28) / 28, "nuc") for x in moved)
    assert first == pytest.approx(second, rel=1e-9)


def test_weak_damping_falls_back_on_the_dense_methods(monkeypatch):
    monkeypatch.setattr(blocks, "ALWAYS_DENSE", 100)
    H, c_ops = dephased_chain(14, dephasing=1e-4)
    gen, matrix = ml.LindbladGenerator(H, c_ops), qutip.liouvillian(H, c_ops)
    rho = qutip.fock_dm(14, 0)
    assert_close(gen.evolve(rho, [3e4]).states[0], (3e4 * matrix).expm()(rho), 1e-10)
    rates = np.sort(-la.eigvals(matrix.full()).real)
    assert_close(-gen.spectrum(4).eigenvalues.real, rates[:4])


def test_a_path_keeps_its_relative_accuracy_in_any_order_of_times(monkeypatch):
    """The mean field of a driven linear oscillator decays as exp(-t / 2), whatever the cutoff."""
    forbid(monkeypatch, "SquaringPropagator")
    monkeypatch.setattr(krylov, "REMEMBERED", 200_000)  # three windows
    a = qutip.destroy(32)
    gen = ml.LindbladGenerator(0.25j * (a.dag() - a), [a])
    for time in [400, 60, 1000, 0.01]:
        (distance,) = gen.evolve(qutip.coherent(32, 1.5), [time]).trace_distance
        apart = np.exp(-time / 2)  # two coherent states
        assert distance == pytest.approx(apart * exprel(-(apart**2)) ** 0.5, rel=1e-9, abs=0)
    assert gen.evolve(qutip.coherent(32, 1.5), [1e300]).trace_distance[0] == 0


def test_threads_may_share_a_large_block():
    H, c_ops = dephased_chain(28)
    gen, alone = (ml.LindbladGenerator(H, c_ops) for _ in range(2))

    def job(k, gen=gen):
        amplitudes = gen.spectrum(2 + k).amplitudes(c_ops[k])
        return np.r_[amplitudes[1], gen.evolve(c_ops[k % 3], [50 / (1 + k)]).trace_distance]

    with ThreadPoolExecutor(4) as pool:
        assert_close(list(pool.map(job, range(5))), [job(k, alone) for k in range(5)])
