import numpy as np
import pytest
import qutip
from helpers import KINDS, random_generator, random_state, rotate
from scipy.optimize import linprog
from scipy.stats import unitary_group

import mpemba_lib as ml
from mpemba_lib._unitaries import ceiling as module

ceiling, bloch = ml.relative_entropy_ceiling, ml.states.bloch_state


def relative_entropy(gen, state):
    return gen.evolve(state, [0]).relative_entropy[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rank", [1, 2, 4])
def test_no_unitary_exceeds_it(kind, rank):
    gen, rho = random_generator(kind, 4, rank)[0], random_state(4, rank, rank)
    states = [rotate(qutip.Qobj(u), rho) for u in unitary_group.rvs(4, 10, random_state=rank)]
    assert max(relative_entropy(gen, state) for state in states) < ceiling(gen, rho, [])
    for modes in [1], [1, 2, 3], [2, 7]:
        bound = ceiling(gen, rho, modes)
        found = [ml.cancel_modes(gen, state, modes, attempts=1) for state in states[:3]]
        assert bound <= ceiling(gen, rho, modes[:-1]) + 1e-9
        assert all(relative_entropy(gen, one.state) <= bound for one in found if one.converged)
        assert any(one.converged for one in found) == (bound > -np.inf)


@pytest.mark.parametrize("kind", ["fermi", "secular"])
@pytest.mark.parametrize("rank", [1, 3])
def test_no_mode_gives_the_inverted_state(kind, rank):
    (gen, H), rho = random_generator(kind, 3, 0), random_state(3, 0, rank)
    want = qutip.entropy_relative(rotate(ml.inverting_unitary(rho, H), rho), gen.steady_state)
    assert ceiling(gen, rho, []) == pytest.approx(want, abs=1e-9)


@pytest.mark.parametrize("r", [0.2, 0.46, 0.47, 0.8, 1])
def test_a_qubit_by_hand(r):
    """Mode 3 vanishes at the thermal z, which a Bloch vector reaches only if it is that long."""
    gen, rho = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose"), bloch([r, 0, 0])
    thermal_z = -np.tanh(0.5)

    def at_height(z):
        return z / 2 + np.log(2 * np.cosh(0.5)) - qutip.entropy_vn(rho)

    assert ceiling(gen, rho, [1, 2]) == pytest.approx(at_height(r), abs=1e-9)
    want = at_height(thermal_z) if r > -thermal_z else -np.inf
    assert ceiling(gen, rho, [3]) == pytest.approx(want, abs=1e-9)


@pytest.mark.parametrize("temperature", [0.01, 0.3, 4])
@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("p", [[0] * 7 + [1], [0] * 5 + [1] * 3, 0.3 ** np.arange(8)])
def test_modes_of_the_populations_give_a_linear_program(temperature, count, p):
    """The populations range over a doubly stochastic image of the eigenvalues, by Schur-Horn."""
    energies, p = np.sort(np.random.default_rng(0).uniform(0, 3, 8)), p / np.sum(p)
    gen = ml.DaviesGenerator(np.diag(energies), temperature, "bose")
    modes = gen.spectrum()
    real = np.flatnonzero(modes.eigenvalues.imag == 0)[1 : count + 1]
    rows = [*np.kron(np.eye(8), np.ones(8)), *np.kron(np.ones(8), np.eye(8))]
    rows += [np.kron(modes.left(k).diag().real, p) for k in real]
    best = linprog(-np.kron(energies, p), A_eq=rows, b_eq=[1] * 16 + [0] * count)
    want = -np.inf
    if best.success:
        gain = (-best.fun - energies @ p) / temperature
        want = relative_entropy(gen, np.diag(p)) + gain
    assert ceiling(gen, np.diag(p), real) == pytest.approx(want, rel=1e-6, abs=1e-5)


@pytest.mark.parametrize("kind, seed", [("secular", 1), ("lindblad", 0), ("lindblad", 3)])
def test_one_real_mode_attains_it(kind, seed):
    """The search is told of one mode at a time, so take models whose slowest mode is real."""
    models = (random_generator(kind, 3, k)[0] for k in range(10 * seed, 200))
    gen = next(gen for gen in models if gen.spectrum(2).eigenvalues[1].imag == 0)
    rho = random_state(3, seed, rank=2)
    found = ml.accelerate(gen, rho, goal="fastest", max_modes=1)
    assert found.modes[0] == 1
    assert 0 <= ceiling(gen, rho, [1]) - relative_entropy(gen, found.state) < 1e-5


def test_it_stays_a_bound_when_stopped_early(monkeypatch):
    gen, rho = random_generator("lindblad", 4, 0)[0], random_state(4, 0, 1)
    bounds = []
    for steps in 1, 3, 10, 500:
        monkeypatch.setitem(module.STOPPING, "maxiter", steps)
        bounds.append(round(ceiling(gen, rho, [1, 2, 3]), 12))
    assert bounds == sorted(bounds, reverse=True) and bounds[0] > bounds[-1] > 0


@pytest.mark.parametrize("dtype", [np.complex128, np.complex64])
@pytest.mark.parametrize("kind", KINDS)
def test_rounding_never_rules_out_the_steady_state(kind, dtype):
    gen = random_generator(kind, 3, 0)[0]
    rho = rotate(qutip.rand_unitary(3, seed=0), gen.steady_state).full().astype(dtype)
    assert 0 <= ceiling(gen, rho, range(1, 9)) < 1e-4


def test_modes_that_are_already_absent_cost_nothing():
    H = ml.models.ising_chain(3, 1)
    gen, rho = ml.DaviesGenerator(H, 0.1, "bose"), ml.states.thermal_state(H, 2)
    assert gen.spectrum(5).eigenvalues[1:].imag.all()
    assert ceiling(gen, rho, [1, 2, 3, 4]) == pytest.approx(ceiling(gen, rho, []))


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="steady state with a level that is empty"):
        ceiling(ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()]), [1, 0], [1])
    for modes in [0], [4], [1, 1]:
        with pytest.raises(ValueError, match="modes"):
            ceiling(ml.DaviesGenerator(qutip.sigmaz(), 1, "bose"), [1, 0], modes)
