import itertools

import numpy as np
import pytest
import qutip
from helpers import assert_close, assert_modes_solve, random_hermitian

import mpemba_lib as ml
from mpemba_lib._input.limits import LIMITS


def jumps_by_hand(H, temperature, sign, gamma, dephasing):
    energies, kets = H.eigenstates()
    jumps = [np.sqrt(dephasing) * ket.proj() for ket in kets]
    for low, high in itertools.combinations(range(len(kets)), 2):
        f = 1 / (np.exp((energies[high] - energies[low]) / temperature) + sign)
        down = kets[low] * kets[high].dag()
        jumps += [np.sqrt(gamma * (1 - sign * f)) * down, np.sqrt(gamma * f) * down.dag()]
    return jumps


@pytest.mark.parametrize("statistics, sign", [("fermi", 1), ("bose", -1)])
@pytest.mark.parametrize("H", [random_hermitian(5, 0), qutip.qdiags([2, -1, 0.5], 0)])
def test_liouvillian_and_jumps_equal_qutip(H, statistics, sign):
    gen = ml.DaviesGenerator(H, 0.8, statistics, gamma=0.6, dephasing=0.3)
    expected = qutip.liouvillian(H, jumps_by_hand(H, 0.8, sign, 0.6, 0.3))
    assert gen.liouvillian().dims == expected.dims
    assert_close(gen.liouvillian(), expected)
    assert_close(qutip.liouvillian(H, gen.jump_operators()), expected)


def test_qubit_in_closed_form():
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    total, n = 1 / np.tanh(0.25), 1 / np.expm1(0.5)
    assert_close(gen.spectrum().eigenvalues, [0, -total / 2 + 5j, -total / 2 - 5j, -total])
    assert_close(gen.population_block, [[-n, 1 + n], [n, -1 - n]])
    assert_close(gen.coherence_block, [[0, -total / 2 + 5j], [-total / 2 - 5j, 0]])
    t = np.array([0.3, 0.1, 2.0])
    run = gen.evolve(ml.states.bloch_state([1, 0, 0]), t)
    assert_close(run.expect(qutip.sigmap()), np.exp((5j - total / 2) * t) / 2)
    assert_close(run.expect(qutip.sigmaz()), np.expm1(-total * t) / total)


@pytest.mark.parametrize("temperature", [1e-3, 0.1, 1, 1e3, np.inf])
@pytest.mark.parametrize("h", [0, 0.5])
def test_modes_of_degenerate_and_cold_chains(h, temperature):
    gen = ml.DaviesGenerator(ml.models.ising_chain(4, h), temperature, "fermi")
    assert_modes_solve(gen, gen.spectrum())


@pytest.mark.parametrize("statistics", ["fermi", "bose"])
def test_modes_of_the_cold_five_spin_chain(statistics):
    gen = ml.DaviesGenerator(ml.models.ising_chain(5, 0.5), 0.1, statistics)
    assert_modes_solve(gen, gen.spectrum(), atol=1e-11)


def test_degenerate_levels_get_a_basis_that_rounding_does_not_choose():
    H = ml.models.ising_chain(4, 1).full()
    nudged = H + 1e-15 * random_hermitian(16, 0).full()
    baths = ml.models.on_each_site(qutip.sigmaz(), 4) + ml.models.on_each_site(qutip.sigmax(), 4)
    first, second = (ml.BathGenerator(h, baths, 1, lambda w: 1e-6 * w) for h in (H, nudged))
    assert_close(first.eigenbasis, second.eigenbasis)
    modes, nudged_modes = first.spectrum(), second.spectrum()
    for k in range(0, 256, 5):
        assert_close(modes.left(k), nudged_modes.left(k), 1e-8)


def test_fermi_rates_are_refused_where_a_symmetry_of_h_would_change_them():
    spins = [ml.models.on_each_site(op, 3) for op in qutip.jmat(0.5)]
    ring = sum(s[j] * s[j - 1] for s in spins for j in range(3))
    for H in ring, ml.models.ising_chain(4, 1):
        with pytest.raises(ValueError, match=r"degenerate.*diagonal matrix.*BathGenerator"):
            ml.DaviesGenerator(H, 1, "fermi")


def test_infinite_temperature():
    gen = ml.DaviesGenerator(np.diag([0, 1, 3]), np.inf, "fermi")
    run = gen.evolve([1, 0, 0], [0, 1])
    assert run.relative_entropy[0] == pytest.approx(np.log(3))
    assert run.trace_distance[1] == pytest.approx(2 / 3 * np.exp(-1.5))
    with pytest.raises(ValueError, match="finite temperature"):
        _ = run.free_energy


@pytest.mark.parametrize("first", ["level", "two levels", "every level"])
def test_a_verdict_lists_no_coherence_that_a_state_lacks(first, monkeypatch):
    """At infinite temperature, populations decay at N / 2 and all the coherences at (N - 1) / 2."""
    size = 300
    spectrum = LIMITS["a spectrum"]._replace(most=size**2 if first == "every level" else 2**16)
    monkeypatch.setitem(LIMITS, "a spectrum", spectrum)
    gen = ml.DaviesGenerator(np.diag(np.linspace(0, 1, size)), np.inf, "fermi")
    ket = np.arange(size) < {"level": 1, "two levels": 2, "every level": size}[first]
    rho = 0.5 * np.outer(ket, ket) / ket.sum() + 0.5 * np.eye(size) / size
    verdict = ml.compare(gen, rho, qutip.basis(size, size - 1))
    assert verdict.rate == pytest.approx((size - (first != "level")) / 2)
    assert verdict.rate_prime == pytest.approx(size / 2)
    assert verdict.genuine == (first != "level")
