"""Each kind of proof that there is no effect, against a search that shares no code with it.

``SEEDS=0:600 pytest tests/unitaries/test_proofs.py`` tries more systems than the quick ones.
A few in a thousand of those are left open, and fail.
"""

import os

import numpy as np
import pytest
import qutip
from helpers import hopping
from rival import best_gain, davies

import mpemba_lib as ml
from mpemba_lib.states import bloch_state

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:18").split(":")))
QUADRATIC = ["relative_entropy", "hilbert_schmidt_distance"]


def seek(gen, rho, measure="relative_entropy", **options):
    return ml.accelerate(gen, rho, measure=measure, **options)


@pytest.mark.parametrize("seed", SEEDS)
def test_basis_states_and_diagonal_states_under_the_papers_generator(seed, record_property):
    rng = np.random.default_rng(seed)
    size, statistics = int(rng.integers(3, 6)), rng.choice(["fermi", "bose"])
    energies, T = (
        np.sort(rng.uniform(0, 2, size)),
        10 ** rng.uniform(-0.8, 7 if seed % 3 == 2 else 1),
    )
    p = np.eye(size)[rng.integers(size)] if seed % 2 else rng.dirichlet(np.ones(size))
    rho = np.diag(1 / size + (p - 1 / size) / (T if T > 10 else 1))
    measure = QUADRATIC[seed % 4 // 3]
    found = seek(ml.DaviesGenerator(np.diag(energies), T, statistics), rho, measure)
    record_property("outcome", "proved" if found.ruled_out else found.outcome)
    assert found.ruled_out or found.converged
    if found.ruled_out and "highest" not in found.message:
        assert best_gain(*davies(energies, T, statistics), rho, measure == QUADRATIC[0]) < 1e-7


@pytest.mark.parametrize("r", [1, 1e-3, 1e-7])
def test_the_rival_search_can_find_a_weak_effect(r):
    energies, rho = np.array([0, 1, 1.7]), np.diag(1 / 3 + r * np.array([0.01, 0.03, -0.04]))
    gen = ml.DaviesGenerator(np.diag(energies), 2 / r, "fermi", dephasing=5)
    assert seek(gen, rho).converged
    assert best_gain(*davies(energies, 2 / r, "fermi", dephasing=5), rho) > 0.01


@pytest.mark.parametrize("dephasing", [0, 0.5, 3])
@pytest.mark.parametrize("polarisation", [1 - 1e-11, 0.5, 1e-7])
@pytest.mark.parametrize("measure", QUADRATIC)
def test_a_qubit_is_always_settled(dephasing, polarisation, measure):
    """With a dephasing of 0.5, its three modes have one rate."""
    T = 0.5 / np.arctanh(polarisation)
    gen = ml.DaviesGenerator(ml.models.qubit(1), T, "fermi", dephasing=dephasing)
    for r in [0, 0, -0.999], [0, 0, -0.3], [0.6, 0, 0.1], [0.5, 0, -0.8]:
        rho = bloch_state(np.array(r) * min(1, 2 * polarisation)).full()
        found = seek(gen, rho, measure)
        assert found.ruled_out != found.converged
        if found.ruled_out and polarisation < 0.9:
            model = davies(np.array([0.5, -0.5]), T, "fermi", dephasing)
            assert best_gain(*model, rho, measure == QUADRATIC[0], climbs=1) < 1e-7


@pytest.mark.parametrize("measure", QUADRATIC)
def test_a_nuclear_spin_at_room_temperature(measure):
    gen = ml.DaviesGenerator(ml.models.qubit(125), 6.25e6, "fermi")  # in MHz
    found = seek(gen, bloch_state([1e-5, 0, 0]), measure)
    assert found.verdict.crossing_time == pytest.approx(np.log(3), 1e-3)


@pytest.mark.parametrize(
    "r, T, dtype",
    [
        (1e-7, 1e7, np.complex64),
        (1e-5, 1e5, np.complex64),
        (1e-14, 1e14, complex),
        (1, 1e11, complex),
    ],
)
def test_what_is_too_small_to_resolve_is_never_proved(r, T, dtype):
    gen = ml.DaviesGenerator(ml.models.qubit(1), T, "fermi")
    found = seek(gen, bloch_state([r, 0, 0]).full().astype(dtype))
    assert not found.ruled_out and "undecided" in found.message


def two_qubits(split):
    a, b = ml.models.on_each_site(qutip.destroy(2), 2)
    c_ops = []
    for lower, frequency, rate in (a, 2, 1), (b, 1, 1 + split):
        f = 1 / (1 + np.exp(frequency))
        c_ops += [(rate * f) ** 0.5 * lower.dag(), (rate * (1 - f)) ** 0.5 * lower]
        c_ops.append(3 * lower.dag() * lower)
    gen = ml.LindbladGenerator(2 * a.dag() * a + b.dag() * b, c_ops)
    return gen, qutip.tensor(qutip.qdiags([0.8, 0.2], 0), qutip.fock_dm(2, 1))


def test_a_weak_effect_between_tied_rates():
    found = seek(*two_qubits(0))
    assert found.outcome == "genuine" and found.head_start > 0.05


def test_a_proof_says_that_it_rests_on_nearly_equal_rates():
    assert seek(*two_qubits(1e-8)).outcome == "undecided"
    found = seek(*two_qubits(1e-8), tolerance=1e-10)
    assert found.ruled_out and "differ by only a relative 1e-08" in found.message


@pytest.mark.parametrize("p", [[0.95, 0.03, 0.02, 0], [0.7, 0.2, 0.08, 0.02], [0.3, 0.4, 0.1, 0.2]])
def test_tied_rates_against_the_rival(p):
    gen, rho = two_qubits(0)[0], np.diag(p)
    tau = gen.steady_state.diag().real
    gain = best_gain(gen.liouvillian().full().conj(), tau, rho)
    found = seek(gen, rho)
    assert found.converged or (found.ruled_out and gain < 1e-7)


def test_a_dropped_amplitude_allows_no_proof():
    gen = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
    assert seek(gen, bloch_state([0, 0, -0.5])).ruled_out
    found = seek(gen, bloch_state([1e-10, 0, -0.5]))
    assert not found.ruled_out and not found.converged and "not ruled out" in found.message
    assert "rho has an amplitude of 5e-11 on a slower mode" in found.message


def thermal(energies, temperature):
    return ml.states.thermal_state(np.diag(energies), temperature).full()


@pytest.mark.parametrize(
    "energies, T, rho, measure",
    [
        ([0, 1, 1.1], 0.05, thermal([0, 1, 1.1], 0.055), QUADRATIC[1]),
        (
            [0, 1, 1 + 3e-7],
            1,
            thermal([0, 1, 1 + 3e-7], 1) + np.diag([-1e-8, 1e-8, 0]),
            QUADRATIC[0],
        ),
    ],
)
def test_a_swap_wins_very_near_the_steady_state(energies, T, rho, measure):
    gen = ml.DaviesGenerator(np.diag(energies), T, "fermi")
    assert seek(gen, rho, measure, tolerance=1e-10).outcome == "genuine"
    # The second wins by a head start so faint that noise could decide it.
    assert seek(gen, rho, measure).outcome == ("genuine" if T < 1 else "undecided")


def test_a_proof_with_two_close_levels():
    """The slow left mode is monotone in the energy, so every rotation raises its amplitude."""
    energies = [0.2883, 0.6237, 0.8184, 0.8467, 1.0236, 1.6554, 1.8973, 1.9009]
    assert seek(ml.DaviesGenerator(np.diag(energies), 0.5, "bose"), thermal(energies, 5)).ruled_out


def test_a_weak_effect_on_a_one_way_cycle():
    rates = np.roll(np.diag([1.8243, 2.9451, 1.8333, 0.19638]), 1, axis=0)
    rho = np.diag([0.03232, 0.01574, 0.03208, 0.91986])
    assert seek(hopping(rates, np.eye(4)), rho, QUADRATIC[1]).outcome == "genuine"


def test_a_head_start_worth_having():
    gen, v = ml.DaviesGenerator(np.diag([0, 0.9, 1.4, 1.7]), 3, "bose"), np.array([1, -1, 1, 2])
    rho = 0.9 * gen.steady_state.full() + 0.1 * np.outer(v, v) / 7
    found = seek(gen, rho)
    before, after = (gen.evolve(state, [0]).relative_entropy[0] for state in (rho, found.state))
    assert found.outcome == "genuine" and found.head_start == pytest.approx(after / before - 1)
    assert found.head_start > 0.12 and f"{100 * found.head_start:.3g}%" in found.message
