"""Seeded properties that every generator has, and agreement with QuTiP's solver."""

import numpy as np
import pytest
import qutip
from helpers import (
    KINDS,
    assert_close,
    assert_modes_solve,
    random_generator,
    random_hermitian,
    random_state,
)

import mpemba_lib as ml

TIMES = np.array([0, 0.05, 0.3, 1, 4])


@pytest.fixture(params=[(kind, size) for kind in KINDS for size in (2, 3, 6)], ids=str)
def case(request):
    kind, size = request.param
    return *random_generator(kind, size, seed=size), random_state(size, size)


def test_evolution_equals_mesolve(case):
    gen, _, rho = case
    options = {"atol": 1e-13, "rtol": 1e-12, "nsteps": 10**6}
    expected = qutip.mesolve(gen.liouvillian(), rho, TIMES, options=options).states
    run = gen.evolve(rho, TIMES)
    for state, wanted in zip(run.states, expected, strict=True):
        assert_close(state, wanted, 1e-9)
    assert_close(run.states[-2], expected[-2], 1e-9)
    assert_close(run.states[1:3][1], expected[2], 1e-9)
    op = random_hermitian(rho.shape[0], 7) + 1j * rho
    assert_close(run.expect(op), qutip.expect(op, expected), 1e-8)


def test_curves_equal_their_definitions(case):
    gen, H, rho = case
    run, tau, V = (
        gen.evolve(rho, TIMES[:4]),
        gen.steady_state,
        qutip.Qobj(np.linalg.eigh(H.full())[1]),
    )
    states = list(run.states)
    assert_close(run.relative_entropy, [qutip.entropy_relative(s, tau) for s in states], 1e-9)
    assert_close(run.trace_distance, [qutip.tracedist(s, tau) for s in states], 1e-7)
    assert_close(run.l1_distance, [np.abs((V.dag() * (s - tau) * V).full()).sum() for s in states])
    spohn = [-(gen.liouvillian()(s) * (s.logm() - tau.logm())).tr().real for s in states]
    assert_close(run.entropy_production_rate, spohn, 1e-8)
    if gen.temperature:
        free = [qutip.expect(H, s) - gen.temperature * qutip.entropy_vn(s) for s in states]
        assert_close(run.free_energy, free)
        dephased = [qutip.Qobj(np.diag((V.dag() * s * V).diag())) for s in states]
        gain = [
            qutip.entropy_vn(d) - qutip.entropy_vn(s) for d, s in zip(dephased, states, strict=True)
        ]
        assert_close(run.coherence_entropy, gain)


@pytest.mark.parametrize("rank", [1, 2])
def test_trace_positivity_and_the_second_law(case, rank):
    gen, H, _ = case
    times = np.r_[0, np.geomspace(1e-3, 40, 25)]
    run = gen.evolve(random_state(H.shape[0], 5, rank), times)
    for state in run.states:
        assert state.tr() == pytest.approx(1, abs=1e-13)
        assert state.eigenenergies().min() > -1e-13
    assert (np.diff(run.relative_entropy) <= 0).all()
    assert (run.entropy_production_rate >= 0).all()
    assert np.isinf(run.entropy_production_rate[0]) == (rank < H.shape[0])


def test_the_steady_state_is_fixed_and_thermal(case):
    gen, H, _ = case
    assert_close(gen.liouvillian()(gen.steady_state), 0)
    assert gen.evolve(gen.steady_state, [0, 1]).entropy_production_rate.max() < 1e-20
    if gen.temperature:
        assert_close(gen.steady_state, (-H / gen.temperature).expm().unit())


def test_modes_are_biorthonormal_sorted_and_complete(case):
    gen, _, rho = case
    modes = gen.spectrum()
    assert_modes_solve(gen, modes)
    values = modes.eigenvalues
    assert values[0] == 0 and (np.diff(values.real) <= 1e-10).all()
    upper = np.flatnonzero(values.imag > 0)
    assert_close(values[upper + 1], values[upper].conj())
    terms = modes.amplitudes(rho) * np.exp(0.4 * values)
    assert_close(
        sum(c * modes.right(k) for k, c in enumerate(terms)), gen.evolve(rho, [0.4]).states[0]
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [1, 2, 3, 7, 24])
def test_a_few_modes_are_the_first_of_all(kind, count):
    few, every = (random_generator(kind, 5, 0)[0].spectrum(n) for n in (count, None))
    assert_close(few.eigenvalues, every.eigenvalues[:count])
    assert_close(few.left(count - 1), every.left(count - 1))


def test_times_may_come_in_any_order_and_be_enormous(case):
    gen, _, rho = case
    entropy = gen.evolve(rho, [1e250, 2, 0.5, 2]).relative_entropy
    assert entropy[0] == 0
    np.testing.assert_allclose(entropy[1:], gen.evolve(rho, [0.5, 2]).relative_entropy[[1, 0, 1]])


def test_scaling_the_times_for_a_plot_changes_no_curve():
    gen, rho = ml.DaviesGenerator(qutip.sigmaz(), 1, "bose"), ml.states.bloch_state([1, 0, 0])
    run = gen.evolve(rho, [0.0, 1.0])
    states, times = run.states, run.times
    times *= 5
    later = qutip.mesolve(gen.liouvillian(), rho, [0, 1]).states[1]
    assert run.trace_distance[1] == pytest.approx(qutip.tracedist(later, gen.steady_state), 1e-4)
    assert_close(states[1], later, 1e-5)
    assert run.times.tolist() == [0, 1]


def test_l1_distance_is_refused_if_its_basis_is_arbitrary():
    hop = np.eye(3, k=1) + np.eye(3, k=-1)
    H = np.kron(hop, np.eye(3)) + np.kron(np.eye(3), hop)
    gen = ml.LindbladGenerator(H, [0.5 * qutip.projection(9, k, k) for k in range(9)])
    corners = qutip.basis(9, 0), qutip.basis(9, 2)
    for call in (
        lambda: gen.evolve(corners[0], [0]).l1_distance,
        lambda: ml.compare(gen, *corners, measure="l1_distance"),
        lambda: ml.crossings(gen, *corners, 0, measure="l1_distance"),
    ):
        with pytest.raises(ValueError, match=r"degenerate.*trace distance"):
            call()


def test_the_users_own_basis_settles_the_l1_distance():
    """Levels 2 and 3 are degenerate, and H mixes only the others. A warning would fail this."""
    H = np.diag([0.0, 0, 3, 3])
    H[0, 1] = H[1, 0] = 1
    run = ml.DaviesGenerator(H, np.inf, "fermi").evolve([0, 0, 0.6, 0.8], [0])
    assert run.l1_distance[0] == pytest.approx(2 * 0.25 + 0.11 + 0.39 + 2 * 0.48)
