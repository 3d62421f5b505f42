"""Relative accuracy from the start of a curve to far in its tail."""

import json
from pathlib import Path

import numpy as np
import pytest
import qutip
from helpers import random_hermitian, random_state, rotate
from oracle import Oracle

import mpemba_lib as ml

CASES = json.loads(
    (Path(__file__).parents[1] / "data" / "relative_entropy.json").read_text("utf-8")
)["cases"]
LEVELS = [0.0, 0.3, 1.1, 1.7, 3.2]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_values(case):
    gen = ml.DaviesGenerator(np.diag(case["energies"]), case["temperature"], case["statistics"])
    run = gen.evolve(case["rho"], case["times"])
    np.testing.assert_allclose(run.relative_entropy, case["relative_entropy"], rtol=1e-8)


def assert_matches_oracle(energies, temperature, statistics, rho):
    gen = ml.DaviesGenerator(np.diag(energies), temperature, statistics)
    oracle = Oracle(energies, temperature, statistics)
    times = (
        np.array([1e-3, 0.5, 2, 5, 9, 15, 30, 50, 80, 150]) / -gen.spectrum(2).eigenvalues[1].real
    )
    run = gen.evolve(rho, times)
    assert run.relative_entropy[-1] < 1e-60
    for k, time in enumerate(times):
        for name, value in oracle.curves(rho, time).items():
            if value > 1e-95:  # the oracle's own floor is 1e-110
                assert getattr(run, name)[k] == pytest.approx(value, rel=1e-6, abs=0), (name, time)


@pytest.mark.parametrize(
    "temperature, statistics, rank",
    [  # each temperature meets each rank, and each of the two meets both statistics
        (temperature, ("fermi", "bose")[(j + k) % 2], rank)
        for j, temperature in enumerate([1e-4, 0.01, 0.1, 50])
        for k, rank in enumerate([1, 2, 5])
    ],
)
def test_every_curve_against_mpmath(temperature, statistics, rank):
    assert_matches_oracle(LEVELS, temperature, statistics, random_state(5, rank, rank).full())


@pytest.mark.parametrize(
    "energies, temperature, statistics, ket",
    [
        pytest.param([0, 1, 2.5], 0.02, "bose", [1, 0, 0], id="ground state in a cold bath"),
        pytest.param([0, 1, 2.5], 0.02, "fermi", [1, 1e-9, 1e-12j], id="nearly the ground state"),
        pytest.param([0, 1, 1 + 1e-7, 2], 1, "bose", [0.5, 0.5, 0.5j, 0.5], id="stiff rates"),
        pytest.param([0, 1, 1, 2], 0.05, "fermi", [0, 0.6, 0, 0.8], id="degenerate levels"),
        pytest.param([2, 0, 5, 1], 0.05, "fermi", [0.6, 0, 0.8, 0], id="unsorted levels"),
    ],
)
def test_awkward_cases_against_mpmath(energies, temperature, statistics, ket):
    assert_matches_oracle(energies, temperature, statistics, np.outer(ket, np.conj(ket)))


@pytest.mark.parametrize("kind", ["davies", "secular", "lindblad"])
@pytest.mark.parametrize("weakness", [1e-2, 1e-4, 1e-7])
def test_a_coherence_that_hardly_shows_in_d_is_still_accurate(kind, weakness):
    H, rho, times = np.diag(LEVELS), random_state(5, 0).full(), [0, 0.3, 1, 3]
    rho = weakness * rho + (1 - weakness) * np.diag(rho.diagonal())
    gen = ml.DaviesGenerator(H, 0.2, "bose")
    if kind == "secular":
        gen = ml.SecularGenerator(H, [1 - np.eye(5)], 0.2, lambda w: 1.0, weak_limit=True)
    elif kind == "lindblad":
        gen = ml.LindbladGenerator(H, gen.jump_operators())
    oracle = Oracle(LEVELS, 0.2, "bose")
    p, c = np.array([oracle.entropies(rho, t) for t in times], dtype=float).T
    assert (c < 1e-4 * p).all()

    run = gen.evolve(rho, times)
    total = run.relative_entropy
    np.testing.assert_allclose(total, p + c, rtol=1e-12 if kind != "lindblad" else 1e-9)
    np.testing.assert_allclose(run.coherence_entropy, c, rtol=1e-8)
    np.testing.assert_allclose(run.population_entropy + run.coherence_entropy, total, rtol=1e-12)
    np.testing.assert_array_equal(run.relative_entropy, total)


@pytest.mark.parametrize("low", [0.1, 0.6])
def test_a_nearly_empty_level_counts_until_its_share_is_negligible(low):
    """Its coherence is weighted by the logarithm of its population, here about 35."""
    energies, ket, times = [0, 0.001, 1], [low, low, np.sqrt(1 - 2 * low**2)], range(14, 24)
    gen, oracle = (
        ml.DaviesGenerator(np.diag(energies), 0.01, "fermi"),
        Oracle(energies, 0.01, "fermi"),
    )
    found = [gen.evolve(ket, [t]).coherence_entropy[0] for t in times]
    expected = [float(oracle.entropies(np.outer(ket, ket), t)[1]) for t in times]
    np.testing.assert_allclose(found, expected, rtol=1e-9)


def test_a_hamiltonian_that_is_not_diagonal_keeps_the_tail():
    V = (1j * random_hermitian(5, 0)).expm()
    H, rho = qutip.Qobj(np.diag(LEVELS)), random_state(5, 0)
    times = [1, 30, 140]
    run = ml.DaviesGenerator(rotate(V, H), 0.1, "fermi").evolve(rotate(V, rho), times)
    oracle = Oracle(LEVELS, 0.1, "fermi")
    expected = [float(sum(oracle.entropies(rho.full(), t))) for t in times]
    np.testing.assert_allclose(run.relative_entropy, expected, rtol=1e-8)


def test_rounding_of_the_basis_adds_no_coherence_to_a_diagonal_state():
    H = ml.models.ising_chain(5, h=0.5)
    rho = ml.states.random_mixed_state(H)
    inverted = rotate(ml.inverting_unitary(rho, H), rho)
    run = ml.DaviesGenerator(H, 0.1, "fermi").evolve(inverted, [100, 101])
    assert np.diff(np.log(run.relative_entropy))[0] == pytest.approx(-2, rel=1e-4)


def test_the_documented_floor_near_equilibrium():
    H = ml.models.ising_chain(5, h=0.5)
    gen = ml.DaviesGenerator(H, 0.1, "fermi")
    assert 0 <= gen.evolve(gen.steady_state, [0]).relative_entropy[0] < 1e-13


@pytest.mark.parametrize("temperature", [0.05, 2])
def test_lindblad_generator_keeps_the_tail_of_a_thermal_model(temperature):
    H, rho = np.diag(LEVELS), random_state(5, 1)
    jumps = ml.DaviesGenerator(H, temperature, "fermi").jump_operators()
    times = [0.5, 10, 40]
    oracle = Oracle(LEVELS, temperature, "fermi")
    expected = [float(sum(oracle.entropies(rho.full(), t))) for t in times]
    run = ml.LindbladGenerator(H, jumps).evolve(rho, times)
    np.testing.assert_allclose(run.relative_entropy, expected, rtol=1e-7)


def test_secular_generator_keeps_the_tail():
    """A coupling with equal entries and a flat spectral density is the bath of App. C."""
    rho, times = random_state(5, 2), [0.5, 10, 100]
    gen = ml.SecularGenerator(
        np.diag(LEVELS), [1 - np.eye(5)], 0.05, lambda w: 1.0, weak_limit=True
    )
    oracle = Oracle(LEVELS, 0.05, "bose")
    for name in ["relative_entropy", "entropy_production_rate"]:
        expected = [oracle.curves(rho.full(), t)[name] for t in times]
        np.testing.assert_allclose(getattr(gen.evolve(rho, times), name), expected, rtol=1e-7)
