"""The rules of chapters 13, 16 and 19, by other means or on other systems than theirs."""

import numpy as np
import pytest
import qutip
from helpers import inverted, random_state
from scipy.special import expit
from scipy.stats import unitary_group

import mpemba_lib as ml

EMPTY = qutip.basis([2, 2], [0, 0])


@pytest.mark.parametrize("epsilon, charging, T", [(-100, 1189, 42), (5, 0, 20), (242, 50, 300)])
def test_no_rotation_speeds_up_any_empty_dot_under_the_printed_equation(epsilon, charging, T):
    f, jumps = expit(-epsilon / T), []
    for d in ml.models.dot_annihilators():
        jumps += [np.sqrt(f) * d.dag(), np.sqrt(1 - f) * d]
    gen = ml.LindbladGenerator(ml.models.quantum_dot(epsilon, charging), jumps)
    verdict = ml.accelerate(gen, EMPTY, goal="fastest").verdict
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((1, 1))


@pytest.mark.parametrize(
    "power, x, T, complex_gap",
    [
        (1, 0, 0.1, False),
        (1, 0.3, 0.1, False),
        (1, 1, 0.1, True),
        (3, 0, 0.1, True),
        (3, 0, 0.5, False),
    ],
)
def test_the_golden_rule_gives_the_printed_chain_the_same_kind_of_gap(power, x, T, complex_gap):
    energies, V = np.linalg.eigh(ml.models.ising_chain(5, 0.5).full())
    couplings = ml.models.on_each_site(qutip.sigmaz(), 5)
    couplings += ml.models.on_each_site(x * qutip.sigmax(), 5)
    strengths = sum(abs(V.conj().T @ A.full() @ V) ** 2 for A in couplings)
    released = energies - energies[:, None] + np.eye(32)  # the diagonal is dropped below
    W = strengths * abs(released) ** power / abs(np.expm1(-released / T))
    np.fill_diagonal(W, 0)
    escape = W.sum(axis=0)
    population = -np.sort(np.linalg.eigvals(W - np.diag(escape)).real)[-2]
    coherence = np.sort(escape)[:2].mean()
    assert (coherence < population) == complex_gap


@pytest.mark.parametrize("T", [0.1, 0.05, 0.025])
def test_the_crossing_of_a_cold_qubit_sinks_with_its_thermal_population(T):
    H = ml.models.qubit(1)
    gen = ml.DaviesGenerator(H, T, "fermi")
    rho = ml.states.bloch_state([0.3, 0, 0.1])
    time = ml.compare(gen, rho, inverted(rho, H)).crossing_time
    start, end = gen.evolve(rho, [0, time]).relative_entropy
    assert np.log(end / start) == pytest.approx(-1 / T, rel=0.2)


def test_no_unitary_overtakes_a_dephased_qubit_with_too_much_energy():
    f = expit(-1)
    jumps = [np.sqrt(f) * qutip.sigmap(), np.sqrt(1 - f) * qutip.sigmam(), qutip.sigmaz()]
    flow = (6 * qutip.liouvillian(None, jumps)).expm()
    tau, rho = qutip.qdiags([f, 1 - f], 0), ml.states.bloch_state([0.5, 0, -0.2])

    def ends(state):
        return np.array([qutip.entropy_relative(x, tau) for x in (state, flow(state))])

    turned = [rho.transform(qutip.Qobj(U)) for U in unitary_group.rvs(2, 60, 0)]
    start, end = np.transpose([ends(state) - ends(rho) for state in turned])
    assert 0 < (start > 0).sum() < 60
    assert np.array_equal(start > 0, end > 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_state_inside_its_region_has_an_effect_despite_a_real_gap(seed):
    gen = ml.DaviesGenerator(qutip.qdiags([0, 1, 1.05], 0), 1, "bose")
    assert gen.spectrum(2).eigenvalues[1].imag == 0
    assert ml.accelerate(gen, random_state(3, seed)).verdict.genuine


@pytest.mark.parametrize("h", [0.35, 0.5])
def test_in_a_hot_fermi_bath_inversion_overtakes_within_one_lifetime(h):
    H = ml.models.ising_chain(5, h)
    rho = ml.states.random_mixed_state(H, ensemble="uniform", seed=1)
    rho_prime = rho.transform(ml.inverting_unitary(rho, H))
    verdict = ml.compare(ml.DaviesGenerator(H, 5, "fermi"), rho, rho_prime)
    assert verdict.head_start < 0.5 and verdict.rate_prime < 1.1 * verdict.rate
    assert verdict.crossing_time < 1 / verdict.rate
