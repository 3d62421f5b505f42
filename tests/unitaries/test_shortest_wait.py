"""The shortest wait, against closed forms and against searches that know only the dense matrix."""

import re
from itertools import combinations

import numpy as np
import pytest
import qutip
from helpers import assert_close, inverted, random_generator, random_hermitian, random_state
from named import drive, fluxonium, ket, ohmic
from sampled import Sampled
from scipy.linalg import expm
from scipy.optimize import brentq, brute, minimize

import mpemba_lib as ml

TRACE = "trace_distance"
X = qutip.sigmax()
MEASURES = ["relative_entropy", TRACE, "hilbert_schmidt_distance", "l1_distance"]


@pytest.mark.parametrize("size", [5, 8])
@pytest.mark.parametrize("drives, time", [(None, 39.62), (1, 202.13), (2, 63.49), (3, 43.43)])
def test_a_fluxonium(size, drives, time):
    gen = fluxonium(size)
    rho = qutip.fock_dm(size, 1)
    controls = drives and [drive(size, low) for low in range(drives)]
    found = ml.shortest_wait(gen, rho, 0.01, measure=TRACE, controls=controls)
    assert (found.wait_before, found.wait) == pytest.approx((272.44, time), rel=1e-3)
    assert found.wait == pytest.approx(ml.wait(gen, found.state, 0.01, measure=TRACE))
    assert_close(found.state, rho.transform(found.unitary))
    assert "not a proved minimum" in repr(found)
    assert (found.angles is None) == (drives is None) == ("2%" not in repr(found))
    if drives:
        product = qutip.qeye(size)
        for angle, control in zip(found.angles, controls, strict=True):
            product = (-1j * angle * control).expm() * product
        assert_close(found.unitary, product)
        assert 0 < found.angles.min() <= found.angles.max() < np.pi * (1 + 1e-9)
    if drives == 3:
        assert re.search(r"2% .* up to 84\.1", repr(found))


def turned(rho, x):
    matrix = x.reshape(rho.shape) * (1 + 1j)
    unitary = expm(-0.5j * (matrix + matrix.conj().T))
    return unitary @ rho @ unitary.conj().T


@pytest.mark.parametrize("seed, measure", list(enumerate([*MEASURES, "observable"])))
def test_any_unitary_against_a_dense_search(seed, measure):
    gen, _ = random_generator(["lindblad", "secular"][seed % 2], 3, seed)
    rho = random_state(3, seed)
    if measure == "observable":
        lowest = gen.steady_state.eigenstates()[1][0].proj()
        measure = 10 * (lowest - qutip.expect(lowest, gen.steady_state))
    found = ml.shortest_wait(gen, rho, 0.003, measure=measure)
    grid = Sampled(gen, measure, np.geomspace(1e-3, 2, 150) * found.wait_before)
    assert 0 < found.wait == pytest.approx(grid.wait(found.state.full(), 0.003), rel=5e-3)

    def dense_wait(x):
        return grid.wait(turned(rho.full(), x), 0.003)

    starts = np.random.default_rng(seed).normal(size=(3, 9))
    options = {"maxiter": 40}
    theirs = min(minimize(dense_wait, x, method="SLSQP", options=options).fun for x in starts)
    assert found.wait < 1.02 * theirs < 1.02 * found.wait_before


@pytest.mark.parametrize("seed, measure", list(enumerate(MEASURES)))
def test_two_controls_against_a_grid_of_angles(seed, measure):
    gen, _ = random_generator("lindblad", 3, seed)
    rho = random_state(3, seed, rank=2)
    controls = [drive(3, 0), drive(3, 1)]
    found = ml.shortest_wait(gen, rho, 0.003, measure=measure, controls=controls)
    grid = Sampled(gen, measure, np.linspace(0, 1.5, 60) * found.wait_before)

    def dense_wait(angles):
        first, second = (expm(-1j * a * c.full()) for a, c in zip(angles, controls, strict=True))
        return grid.wait(second @ first @ rho.full() @ (second @ first).conj().T, 0.003)

    theirs = brute(dense_wait, [(-2 * np.pi, 2 * np.pi)] * 2, Ns=20, full_output=True)[1]
    assert found.wait == pytest.approx(dense_wait(found.angles), rel=0.01)
    assert found.wait < 1.02 * theirs < found.wait_before


@pytest.mark.parametrize("kind, measure", [("bose", TRACE), ("lindblad", "relative_entropy")])
def test_no_simple_pulse_is_sooner(kind, measure):
    gen, H = random_generator(kind, 6, 1)
    rho = random_state(6, 1, rank=3)
    found = ml.shortest_wait(gen, rho, 1e-7, measure=measure)
    rivals = [rho, inverted(rho, -H)]
    rivals += [
        ml.accelerate(gen, rho, measure=measure, goal=g).state for g in ("genuine", "fastest")
    ]
    levels = gen.eigenbasis.full()
    for pair in combinations(range(6), 2):
        order = np.arange(6)
        order[list(pair)] = pair[::-1]
        rivals.append(rho.transform(qutip.Qobj(levels[:, order] @ levels.conj().T)))
    assert found.wait <= min(ml.wait(gen, one, 1e-7, measure=measure) for one in rivals) * (
        1 + 1e-8
    )


def test_a_reset_meets_the_bound_of_the_trace_inequality():
    """At each time the least error pairs rho's eigenvalues with those of the evolved observable."""
    jumps = [0.14 * qutip.destroy(3), 0.01 * qutip.create(3), qutip.projection(3, 0, 2)]
    gen = ml.LindbladGenerator(qutip.qdiags([0, 5, 9], 0), jumps)
    error = 1 - qutip.fock_dm(3, 0)
    adjoint = gen.liouvillian().dag()

    def least(time):
        return (time * adjoint).expm()(error).eigenenergies() @ [0.5, 0.5, 0] - 0.01

    found = ml.shortest_wait(gen, qutip.qdiags([0.5, 0.5, 0], 0), 0.01, measure=error)
    assert found.wait == pytest.approx(brentq(least, 0.1, 500), rel=1e-3)
    assert "It is a genuine Mpemba effect" in repr(found) and "costs the work 2," in repr(found)


def test_the_wait_converges_as_the_cutoff_rises():
    waits = []
    for size in 4, 6, 9:
        a = qutip.destroy(size)
        H = 5 * a.dag() * a - 0.125 * a.dag() ** 2 * a**2
        gen = ml.SecularGenerator(H, [a + a.dag()], 1, ohmic(1e-6))
        rho = qutip.qdiags([0.1, 0.9] + [0] * (size - 2), 0)
        waits.append(ml.shortest_wait(gen, rho, 1e-4).wait)
    assert waits == pytest.approx([waits[0]] * 3, rel=1e-3)


def test_the_search_leaves_no_noise_that_would_decide_the_verdict():
    """The best state is a superposition of levels 0 and 3. Any trace of level 1 is slower."""
    gen = fluxonium(5)
    found = ml.shortest_wait(gen, qutip.basis(5, 1), 1e-4)
    assert ml.compare(gen, qutip.basis(5, 1), found.state).genuine
    assert "It is a genuine" in repr(found)


def test_an_exceptional_point():
    """In a cascade with equal rates, the passive state is the fastest to reach level 0."""
    gen = ml.LindbladGenerator(qutip.num(3), [qutip.projection(3, n, n + 1) for n in (0, 1)])
    found = ml.shortest_wait(gen, qutip.qdiags([0, 0.3, 0.7], 0), 0.01, measure=TRACE)
    assert found.wait == pytest.approx(np.log(30), rel=1e-6)


@pytest.mark.parametrize("common", [10, 658, 1e6])
def test_a_control_with_a_fast_and_a_slow_scale(common):
    """Its first term turns a spin that is fully mixed, and the second needs the angle pi."""
    x, z, lower = (ml.models.on_each_site(op, 2) for op in (X, qutip.sigmaz(), qutip.sigmam()))
    gen = ml.LindbladGenerator(z[0] + 2 * z[1], [x[0], z[0], lower[1]])
    rho = qutip.qeye(2) / 2 & qutip.qdiags([0.9, 0.1], 0)
    found = ml.shortest_wait(gen, rho, 0.01, measure=TRACE, controls=[(common * x[0] + x[1]) / 2])
    assert found.wait == pytest.approx(np.log(10), rel=1e-3)


def test_a_way_down_gives_work_back():
    gen = ml.DaviesGenerator(ml.models.qubit(5), 1, "bose")
    found = ml.shortest_wait(gen, ml.states.bloch_state([0, 0, 0.8]), 1e-4, measure=TRACE)
    assert_close(found.state, ml.states.bloch_state([0, 0, -0.8]))
    assert "gives back the work 4," in repr(found) and "does not start higher" in repr(found)


def test_a_nuclear_spin_in_real_units():
    """At a polarisation r of 4e-5, D is (r^2 / 2) (u - 1)^2 exp(-2t / T1) along the field."""
    larmor = 3.14e9
    r = np.tanh(larmor / (2 * 3.93e13))
    gen = ml.DaviesGenerator(ml.models.qubit(larmor), 3.93e13, "bose", gamma=r)
    rho = ml.states.bloch_state([0.5 * r, 0, 0])
    for controls in None, [qutip.sigmay()]:
        found = ml.shortest_wait(gen, rho, (0.01 * r) ** 2 / 2, controls=controls)
        assert found.wait == pytest.approx(np.log(50), rel=1e-4)


def test_no_pulse_helps_or_none_is_needed():
    gen = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose")
    hot = ml.states.thermal_state(ml.models.qubit(1), 3)
    for controls in None, [qutip.sigmax(), qutip.sigmay()]:
        for target, words in (1e-4, "found no pulse"), (1, "needs no pulse"):
            found = ml.shortest_wait(gen, hot, target, controls=controls)
            assert found.wait == found.wait_before and words in repr(found)
            assert_close(found.unitary, np.eye(2))


def test_a_pulse_that_ends_the_wait_at_once():
    gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
    controls = [qutip.sigmay() / 2, qutip.sigmaz()]
    found = ml.shortest_wait(gen, ket(1, 1), 0.01, measure=TRACE, controls=controls)
    assert found.wait == 0 and "proved" not in repr(found)
    assert found.angles[1] == 0  # it is not needed


def test_the_seed_fixes_the_result_and_the_dims_are_kept():
    H = ml.models.ising_chain(2, 0.5)
    gen = ml.DaviesGenerator(H, 1, "bose")
    rho = ml.states.random_mixed_state(H, count=2)
    first, second = (ml.shortest_wait(gen, rho, 1e-3, seed=7) for _ in range(2))
    assert first.state == second.state and first.state.dims == first.unitary.dims == H.dims


@pytest.mark.parametrize(
    "controls, words",
    [
        ([], "controls is empty"),
        ([qutip.sigmam()], r"controls\[0\].*Hermitian"),
        ([qutip.sigmax(), qutip.qeye(2)], r"controls\[1\].*identity"),
        ([random_hermitian(3, 0)], r"controls\[0\]"),
        ("x", "list of operators"),
    ],
)
def test_wrong_controls_name_their_cause(controls, words):
    gen = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose")
    with pytest.raises((TypeError, ValueError), match=words):
        ml.shortest_wait(gen, ket(1, 1), 0.01, controls=controls)


def test_too_many_levels_are_refused():
    gen = ml.DaviesGenerator(qutip.num(200), 1, "fermi")
    with pytest.raises(ValueError, match=r"too large.*128 levels"):
        ml.shortest_wait(gen, qutip.basis(200, 1), 0.01)
