"""Each condition on a rule about the chain or the dot is needed: without it, the rule fails."""

import numpy as np
import pytest
import qutip
from helpers import inverted
from scipy.special import expit

import mpemba_lib as ml

PAULI = {"x": qutip.sigmax(), "y": qutip.sigmay(), "z": qutip.sigmaz()}
EMPTY, FULL = qutip.basis([2, 2], [0, 0]), qutip.basis([2, 2], [1, 1])


@pytest.mark.parametrize("sites, h", [(3, 0.5), (4, 0.7)])
def test_a_larger_overlap_crosses_later_if_there_is_more_to_make_up(sites, h):
    H = qutip.qdiags(ml.models.ising_chain(sites, h).eigenenergies(), 0)
    gen = ml.DaviesGenerator(H, 0.1, "fermi")
    rho = ml.states.random_mixed_state(H, ensemble="uniform", seed=0)
    mu = rho.eigenenergies(sort="high")
    angle = np.arcsin(1.2 * 2 * abs(rho[0, 1]) / (mu[0] - mu[1])) / 2  # a fifth more overlap
    turn = np.eye(len(mu))
    turn[:2, :2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    low = qutip.Qobj(turn @ np.diag(mu) @ turn.T)
    times = [ml.compare(gen, state, inverted(rho, H)).crossing_time for state in (rho, low)]
    assert abs(low[0, 1]) > abs(rho[0, 1])
    assert times[1] > times[0]


@pytest.mark.parametrize("eta, agrees", [(1e-3, True), (1, False)])
def test_the_local_bath_has_redfields_gap_only_at_weak_coupling(eta, agrees):
    H, T = ml.models.ising_chain(3, 0.5), 0.1
    couplings = [A for pauli in PAULI.values() for A in ml.models.on_each_site(pauli, 3)]
    gen = ml.SecularGenerator(H, couplings, T, spectral_density=lambda w: eta * w, weak_limit=True)

    def noise(w):
        return eta * (T if abs(w) < 1e-9 else w / -np.expm1(-w / T))

    R = qutip.bloch_redfield_tensor(
        H, [(A, noise) for A in couplings], sec_cutoff=-1, fock_basis=True
    )
    gap = np.sort(np.linalg.eigvals(R.full()).real)[-2]
    assert np.isclose(gen.spectrum(count=2).eigenvalues[1].real / gap, 1, rtol=1e-3) == agrees


@pytest.mark.parametrize(
    "second, down, gain",
    [(1, 1, 1), (0.7, 1, 0.7), (1.2, 1, 1.2), (1, 1.5, 1.25)],
    ids=["one rate", "a slower second electron", "a faster one", "a faster spin"],
)
def test_pairing_speeds_up_the_empty_dot_only_at_unequal_rates(second, down, gain):
    """The pair's coherence dies at half the full dot's escape rate, in a cold bath."""
    epsilon, charging, T = 7, 20, 1
    H, jumps = ml.models.quantum_dot(epsilon, charging), []
    d_up, d_down = ml.models.dot_annihilators()
    for d, other, rate in ((d_up, d_down, 1), (d_down, d_up, down)):
        N = other.dag() * other
        for lower, energy in (
            (d * (1 - N), epsilon),
            (np.sqrt(second) * d * N, epsilon + charging),
        ):
            f = expit(-energy / T)
            jumps += [np.sqrt(rate * f) * lower.dag(), np.sqrt(rate * (1 - f)) * lower]
    gen = ml.LindbladGenerator(H, jumps)
    modes = gen.spectrum()
    A, B = (modes.amplitudes(ket.proj())[1:] for ket in (EMPTY, FULL))
    slowest = np.argmax(abs(A) > 1e-10)
    paired = (EMPTY + np.sqrt(-(A[slowest] / B[slowest]).real) * FULL).unit()
    verdict = ml.compare(gen, EMPTY, paired)
    assert verdict.rate_prime / verdict.rate == pytest.approx(gain, abs=0.005)
    assert verdict.genuine == (gain > 1)
