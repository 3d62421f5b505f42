"""A bath at its real strength, against QuTiP's full Redfield tensor, and the secular check."""

import mpmath
import numpy as np
import pytest
import qutip
from helpers import assert_close, assert_modes_solve, random_state
from named import KELVIN, drive, magnet, ohmic

import mpemba_lib as ml

X, Z = (ml.models.on_each_site(op, 2) for op in (qutip.sigmax(), qutip.sigmaz()))
A = qutip.destroy(8)
CAVITY = qutip.destroy(4) & qutip.qeye(2)
ATOM = qutip.qeye(4) & qutip.destroy(2)
FROM_GROUND = qutip.Qobj([[0, 1, 1], [1, 0, 0], [1, 0, 0]])

# Each has transitions whose frequencies lie closer than their rates, or about as close.
CLOSE = {
    "one bath for two qubits": (0.5 * Z[0] + 0.5005 * Z[1], [X[0] + X[1]], 1, ohmic(0.01)),
    "a weak link": (0.5 * (Z[0] + Z[1]) + 1e-3 * X[0] * X[1], [X[0]], 1, ohmic(0.01)),
    "a slight Kerr term": (
        A.dag() * A + 1e-6 * A.dag() ** 2 * A**2,
        [A + A.dag()],
        0.5,
        ohmic(0.01),
    ),
    "a V system": (qutip.qdiags([0, 1, 1.001], 0), [FROM_GROUND], 0.4, ohmic(0.005)),
    "an atom in a bad cavity": (
        CAVITY.dag() * CAVITY
        + ATOM.dag() * ATOM
        + 1e-3 * (CAVITY.dag() * ATOM + ATOM.dag() * CAVITY),
        [CAVITY + CAVITY.dag()],
        0.3,
        ohmic(0.01),
    ),
    "four spins": (
        ml.models.ising_chain(4, 0.5),
        ml.models.on_each_site(qutip.sigmaz(), 4),
        1,
        ohmic(0.03),
    ),
}


def redfield(H, couplings, temperature, density):
    def noise(T):
        def power(w):
            if abs(w) < 1e-9:
                return T * density(1e-9) / 1e-9
            return density(abs(w)) / abs(np.expm1(-w / T)) if T else density(abs(w)) * (w > 0)

        return power

    temperatures = np.broadcast_to(temperature, len(couplings))
    baths = [(a, noise(T)) for a, T in zip(couplings, temperatures, strict=True)]
    return qutip.bloch_redfield_tensor(H, baths, sec_cutoff=-1, fock_basis=True)


def rates(liouvillian):
    return np.sort(-np.linalg.eigvals(liouvillian.full()).real)[1:]


def gap(gen):
    return -gen.spectrum(2).eigenvalues[1].real


@pytest.mark.parametrize("name", CLOSE)
def test_every_rate_is_that_of_the_redfield_tensor(name):
    H, _, T, _ = model = CLOSE[name]
    gen = ml.BathGenerator(*model)
    right = rates(redfield(*model))
    np.testing.assert_allclose(-gen.spectrum().eigenvalues.real[1:], right, rtol=0.02)
    assert_close(gen.steady_state, ml.states.thermal_state(H, T))
    assert_close(gen.liouvillian()(gen.steady_state), 0 * H)


@pytest.mark.parametrize("name", CLOSE)
def test_the_secular_equation_is_refused_with_both_ways_on(name):
    model = CLOSE[name]
    with pytest.raises(ValueError, match=r"about .* too (large|small).*BathGenerator.*weak_limit"):
        ml.SecularGenerator(*model)
    limit = ml.SecularGenerator(*model, weak_limit=True)
    assert np.abs(rates(limit.liouvillian()) / rates(redfield(*model)) - 1).max() > 0.1


@pytest.mark.parametrize("name", CLOSE)
@pytest.mark.parametrize("weakening", [1e-1, 1e-2, 1e-3, 1e-4])
def test_the_check_passes_right_rates_and_refuses_wrong_ones(name, weakening):
    *system, density = CLOSE[name]
    model = *system, lambda w: weakening * density(w)
    limit = ml.SecularGenerator(*model, weak_limit=True)
    error = np.abs(rates(limit.liouvillian()) / rates(redfield(*model)) - 1).max()
    try:
        assert_close(ml.SecularGenerator(*model).liouvillian(), limit.liouvillian())
        assert error < 0.1
    except ValueError:
        assert error > 0.02


def test_the_refusal_says_by_how_much():
    with pytest.raises(ValueError, match=r"The gap would be about 37\d times too large"):
        ml.SecularGenerator(*CLOSE["one bath for two qubits"])


@pytest.mark.parametrize("name", ["a weak link", "a V system", "an atom in a bad cavity"])
def test_it_is_of_lindblad_form_and_the_free_energy_never_rises(name):
    H, couplings, T, _ = CLOSE[name]
    gen = ml.BathGenerator(H, couplings, T, ohmic(0.2))
    assert_modes_solve(gen, gen.spectrum(), atol=1e-7)
    choi = qutip.to_choi((1e-2 * gen.liouvillian()).expm()).full()
    assert np.linalg.eigvalsh(choi).min() > -1e-13
    rho = random_state(H.shape[0], 0, rank=1).full()
    run = gen.evolve(rho, np.geomspace(1e-3, 10 / gap(gen), 100))
    assert (np.diff(run.free_energy) <= 1e-14).all() and run.entropy_production_rate.min() >= 0


def test_states_turn_as_in_the_laboratory():
    H, couplings, T, _ = CLOSE["a weak link"]
    model = H, couplings, T, ohmic(1e-3)
    rho = qutip.rand_dm([2, 2], seed=0)
    tensor = redfield(*model)
    times = [3, 500, 4000]
    for time, state in zip(times, ml.BathGenerator(*model).evolve(rho, times).states, strict=True):
        assert_close(state, (time * tensor).expm()(rho), atol=2e-3)


@pytest.mark.parametrize("temperature", [0, [0.3, 2], [0, 1]], ids=str)
def test_baths_at_zero_or_at_several_temperatures(temperature):
    model = 0.5 * Z[0] + 0.501 * Z[1] + 1e-3 * X[0] * X[1], X, temperature, ohmic(0.003)
    gen = ml.BathGenerator(*model)
    tensor = redfield(*model)
    np.testing.assert_allclose(-gen.spectrum().eigenvalues.real[1:], rates(tensor), rtol=0.02)
    assert_close(gen.steady_state, qutip.steadystate(tensor), atol=2e-3)
    with pytest.raises(ValueError, match="temperature"):
        _ = gen.evolve(qutip.basis([2, 2], [0, 0]), [1]).free_energy


def test_equal_temperatures_in_a_list_are_one_temperature():
    assert ml.BathGenerator(Z[0] + 1.3 * Z[1], X, [2, 2], ohmic(0.01)).temperature == 2


@pytest.mark.parametrize("hertz", [30, 300])
def test_a_splitting_far_below_an_optical_frequency(hertz):
    """It is under 1e-12 of the bandwidth, but far above the decay rate, so no state is dark."""
    optical = 2 * np.pi * 411e12
    H = np.diag([0, optical, optical + 2 * np.pi * hertz])
    model = H, [FROM_GROUND, 0.1 * drive(3, 0)], 300 * KELVIN, lambda w: (w / optical) ** 3
    assert gap(ml.BathGenerator(*model)) == pytest.approx(0.5, rel=1e-3)
    with pytest.raises(ValueError, match="too small.*BathGenerator"):
        ml.SecularGenerator(*model)


@pytest.mark.parametrize("kind", [ml.BathGenerator, ml.SecularGenerator])
def test_single_precision_is_refused_only_where_it_blurs_a_rate(kind):
    H = (0.7 * qutip.num(8)).full().astype(np.complex64)
    assert gap(kind(H, [A + A.dag()], 0.2, ohmic(0.01))) == pytest.approx(0.0035, rel=1e-3)
    with pytest.raises(ValueError, match=r"single precision.*pass double"):
        kind(H, [A + A.dag()], 0.2, ohmic(1e-7))


def test_an_ohmic_bath_whose_cutoff_is_far_below_the_levels():
    """The rate of pure dephasing is 2 T J(w) / w at w = 0."""
    H = 1e15 * qutip.sigmaz()
    baths = [lambda w: 1e-15 * w, lambda w: 1e-13 * w / (1 + (w / 100) ** 2)]
    gen = ml.BathGenerator(H, [qutip.sigmax(), qutip.sigmaz()], 4e13, baths)
    assert -gen.spectrum().eigenvalues[-1].real == pytest.approx(1 + 8)


def test_a_vanishing_bath_leaves_the_secular_equation():
    H, couplings, T, _ = CLOSE["four spins"]
    model = H, couplings, T, ohmic(1e-9)
    ours, limit = (kind(*model).spectrum() for kind in (ml.BathGenerator, ml.SecularGenerator))
    np.testing.assert_allclose(ours.eigenvalues.real, limit.eigenvalues.real, rtol=1e-6)


def test_a_magnet_in_no_field_in_real_units():
    """The value is the gap of the full Redfield tensor. The secular one is 44,000 times larger."""
    assert gap(ml.BathGenerator(*magnet(0, 3))) == pytest.approx(0.2022, rel=0.01)


@pytest.mark.parametrize("kind", ["bath", "limit"])
@pytest.mark.parametrize("kelvin, right", [(2.4, 8.179887e-6), (2, 3.809814e-8)])
def test_a_cold_magnet(kind, kelvin, right):
    """The gaps are those of the rate matrix in mpmath."""
    model = magnet(0.05, kelvin)
    gen = (
        ml.BathGenerator(*model) if kind == "bath" else ml.SecularGenerator(*model, weak_limit=True)
    )
    assert gap(gen) == pytest.approx(right, rel=1e-3)
    up, middle = qutip.basis(21, 0), qutip.basis(21, 10)
    earlier, later = gen.evolve(up, np.array([1, 2]) / right).trace_distance
    assert earlier / later == pytest.approx(np.e, rel=1e-3)
    verdict = ml.compare(gen, up, middle)
    assert verdict.genuine and verdict.rate == pytest.approx(right, rel=1e-3)


def test_the_check_sees_a_gap_that_rounding_hides():
    """The gaps are those of the Redfield tensor among the doublets, in mpmath.

    In a small field the upper doublets tunnel, and the secular gap is 5.80e-6 for 3.46e-8.
    """
    with pytest.raises(ValueError, match="The gap would be about 168 times too large"):
        ml.SecularGenerator(*magnet(1e-6, 1.5))
    for kind in ml.BathGenerator, ml.SecularGenerator:
        assert gap(kind(*magnet(1e-3, 1.5))) == pytest.approx(2.4674e-10, rel=1e-3)


@pytest.mark.parametrize("kelvin, right", [(2.5, 1.013367e-5), (2, 3.346909e-8)])
def test_a_cold_magnet_whose_jumps_make_coherences(kelvin, right):
    """Levels m and -m are equal. The gaps are those of the rate matrix in mpmath."""
    _, couplings, T, _ = magnet(0, kelvin)
    H = -0.56 * KELVIN * qutip.jmat(10, "z") ** 2
    gen = ml.BathGenerator(H, couplings, T, lambda w: (w / KELVIN) ** 3)
    assert gap(gen) == pytest.approx(right, rel=1e-5)
    waits = [ml.wait(gen, qutip.basis(21, 0), x, measure="trace_distance") for x in (0.1, 0.01)]
    assert waits[1] - waits[0] == pytest.approx(np.log(10) / right, rel=1e-5)


@pytest.mark.parametrize("barrier", [20, 60, 200])
def test_the_slow_rates_of_three_deep_wells(barrier):
    energies = np.array([0, barrier, 1.3, 0.6 * barrier, 2.1])
    hops = np.eye(5, k=1) + np.eye(5, k=-1)
    gen = ml.BathGenerator(np.diag(energies), [hops], 1, lambda w: 1e-6 * w**2)
    with mpmath.workdps(200):
        W = mpmath.zeros(5)
        for m, n in np.argwhere(hops).tolist():
            w = mpmath.mpf(energies[n]) - mpmath.mpf(energies[m])
            W[m, n] = 1e-6 * w**2 / abs(mpmath.expm1(-w))
            W[n, n] -= W[m, n]
        right = sorted(float(-value.real) for value in mpmath.eig(W, right=False))[1:3]
    values = gen.spectrum().eigenvalues
    np.testing.assert_allclose(-values[values.imag == 0].real[1:3], right, rtol=1e-6)


def test_each_hidden_gap_has_its_true_cause():
    with pytest.raises(ValueError, match=r"more than one steady state.*symmetry"):
        ml.BathGenerator(Z[0] + Z[1], [X[0] + X[1]], 1, ohmic(0.01))
    with pytest.raises(ValueError, match=r"temperature is 0.*ground level is degenerate"):
        ml.BathGenerator(qutip.qdiags([1, 0, 0], 0), [FROM_GROUND, drive(3, 0)], 0, ohmic(1))
    with pytest.raises(ValueError, match=r"too far apart.*rounding in the eigenvectors"):
        ml.SecularGenerator(*magnet(0.05, 0.3), weak_limit=True)


@pytest.mark.parametrize(
    "temperature, words",
    [
        ([1], "lists 1 for 2"),
        (-1, "negative"),
        ([1, np.nan], "nan"),
        (np.inf, "inf"),
        ("1", "real"),
    ],
)
def test_a_wrong_temperature_names_its_cause(temperature, words):
    with pytest.raises((TypeError, ValueError), match=f"temperature.*{words}"):
        ml.BathGenerator(Z[0] + 2 * Z[1], X, temperature, ohmic(0.01))


def test_too_many_close_transitions_are_refused():
    model = ml.models.ising_chain(7, 0.5), ml.models.on_each_site(qutip.sigmaz(), 7), 1, ohmic(0.1)
    with pytest.raises(ValueError, match=r"too large.*64 levels"):
        ml.BathGenerator(*model)
    with pytest.raises(ValueError, match=r"too large to check.*weak_limit"):
        ml.SecularGenerator(*model)
