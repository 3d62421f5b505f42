"""The cases that give the rules of chapters 14 and 15 their conditions."""

import numpy as np
import pytest
import qutip
from helpers import ROOT, tagged

import mpemba_lib as ml


@pytest.fixture(scope="module")
def example():
    """Return the names that the first example of chapter 14 sets."""
    names = {}
    exec(tagged(ROOT / "chapters" / "14_your_system.py", "parameters"), names)
    return names


def test_the_two_qubits_have_the_rates_of_the_full_redfield_equation(example):
    gen = example["gen"]
    a_ops = [(A, lambda w: 0.1 * w / -np.expm1(-w) if w else 0.1) for A in example["X"]]
    R = qutip.bloch_redfield_tensor(example["H"], a_ops, sec_cutoff=-1, fock_basis=True)
    redfield = np.sort(-np.linalg.eigvals(R.full()).real)[1:]
    assert -gen.spectrum().eigenvalues[1:].real == pytest.approx(redfield, rel=0.01)


def test_the_passive_state_can_excite_a_slower_mode():
    """This state has the thermal populations, and a coherence that dephasing soon removes."""
    H = ml.models.qubit(1)
    gen = ml.DaviesGenerator(H, 1, "fermi", dephasing=10)
    rho = ml.states.bloch_state([0.8, 0, -np.tanh(0.5)])
    passive = rho.transform(ml.inverting_unitary(rho, -H))
    untouched, pulsed = (gen.evolve(state, [2]).relative_entropy[0] for state in (rho, passive))
    assert untouched < 1e-6 * pulsed


@pytest.mark.parametrize("levels, climbs", [(3, True), (5, True), (7, False)])
def test_accelerate_climbs_to_the_top_of_a_ladder_or_cancels_one_more_mode(levels, climbs):
    """For a pure state, D is the mean of -ln(tau)."""
    E = np.arange(levels) ** 1.1
    gen = ml.DaviesGenerator(qutip.qdiags(E, 0), 0.4, "fermi")
    K = E / 0.4 + np.log(np.exp(-E / 0.4).sum())
    found = ml.accelerate(gen, (qutip.basis(levels, 0) + qutip.basis(levels, 1)).unit())
    population_rate = np.sort(-np.linalg.eigvals(gen.population_block).real)[1]
    assert (found.head_start == pytest.approx(K[-1] / K[:2].mean() - 1, rel=1e-3)) == climbs
    assert (found.verdict.rate_prime > 1.001 * population_rate) != climbs


def test_a_slip_ends_behind_a_state_that_lacks_the_slowest_mode(example):
    gen, cold = example["gen"], ml.states.thermal_state(example["H"], 0.3)
    found = ml.accelerate(gen, cold)
    slipped = found.state.transform((-0.005j * example["X"][0]).expm())
    late, tau = (100 * gen.liouvillian()).expm(), gen.steady_state
    exact, original, rough = ((late(s) - tau).norm("max") for s in (found.state, cold, slipped))
    assert exact < original < rough


def test_cancelling_a_qubits_real_mode_halves_its_rate():
    H = ml.models.qubit(1)
    gen, cold = ml.DaviesGenerator(H, 4, "fermi"), ml.states.thermal_state(H, 1)
    found = ml.cancel_modes(gen, cold, [3])
    verdict = ml.compare(gen, cold, found.state)
    assert found.converged
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((1, 0.5))


def test_six_angles_cancel_only_two_coherences_of_two_spins():
    H = ml.models.ising_chain(2, 1)
    gen = ml.DaviesGenerator(H, 0.1, "bose")
    rho = ml.states.random_mixed_state(H, ensemble="uniform")
    coherences = np.flatnonzero(gen.spectrum().eigenvalues.imag > 0)
    two, three = (ml.cancel_modes(gen, rho, coherences[:n], "product") for n in (2, 3))
    assert two.converged and not three.converged
