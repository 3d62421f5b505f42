"""Each condition on a rule about the searches, the atom, the ion or the measures is needed."""

import numpy as np
import pytest
import qutip

import mpemba_lib as ml


@pytest.mark.parametrize("T_initial, reachable", [(1, True), (8, False)])
def test_even_populations_cannot_cancel_the_slowest_mode(T_initial, reachable):
    H = ml.models.ising_chain(5, 1)
    gen = ml.DaviesGenerator(H, 4, "bose")
    rho = ml.states.thermal_state(H, T_initial)
    w, p = gen.spectrum(count=2).left(1).eigenenergies(), rho.eigenenergies()
    # By the rearrangement inequality, every unitary gives an amplitude between these two.
    assert ((w @ p) * (w @ p[::-1]) < 0) == reachable
    assert ml.swap_metropolis(gen, rho, [1], max_steps=5000).converged == reachable


def test_turns_miss_a_zero_that_needs_a_change_of_entanglement():
    first, second = ml.models.on_each_site(qutip.sigmam(), 2)
    Z = ml.models.on_each_site(qutip.sigmaz(), 2)
    jumps = [first, 0.5 * first.dag(), 2 * second, second.dag(), *Z]
    gen = ml.LindbladGenerator(0.5 * Z[0] + 0.8 * Z[1], jumps)
    bell = qutip.bell_state("00")
    # The slowest mode is the first spin's polarisation, which no turn of a Bell state changes.
    untouched = abs(gen.spectrum().amplitudes(bell)[1])
    assert untouched > 0.1
    assert ml.unitary_metropolis(gen, bell, [1], macro=1).cost == pytest.approx(untouched)
    assert ml.cancel_modes(gen, bell, [1], "global").cost < 1e-10


@pytest.mark.parametrize("remnant", [1e-3, 1e-6])
def test_a_remnant_of_a_coherence_returns_near_its_own_square(remnant):
    gen = ml.DaviesGenerator(ml.models.qubit(1), 0.5, "fermi")  # the rates are 1/2 and 1
    rho = ml.states.bloch_state([remnant, 0, 0.2])
    fast = 0.2 + np.tanh(1)  # the populations' share of the L1 distance
    t_return = np.log(fast / remnant) / (1 - 0.5)
    distance = gen.evolve(rho, [t_return]).l1_distance[0]
    assert distance / remnant**2 == pytest.approx(2 / fast)


def test_the_relative_entropy_doubles_the_rate_only_below_the_thermal_population():
    gen = ml.DaviesGenerator(ml.models.qubit(1), 0.05, "bose")  # that population is exp(-20)
    D = gen.evolve(ml.states.bloch_state([0, 0, 1]), [5, 6, 25, 26]).relative_entropy
    assert np.log(D[::2] / D[1::2]) == pytest.approx([1, 2], abs=0.1)


def test_the_ions_steady_populations_need_the_right_phases():
    first, second = qutip.projection(3, 0, 1), qutip.projection(3, 0, 2)
    drive = (first + 0.06 * second) / 2
    gen = ml.LindbladGenerator(drive + drive.dag(), [2**0.5 * first, 0.0015**0.5 * second])
    sizes = np.sqrt(gen.steady_state.diag().real)
    states = [qutip.Qobj(sizes * [1, 1j**j, 1j**k]) for j in range(4) for k in range(4)]
    slow = [abs(gen.spectrum().amplitudes(state)[1]) for state in states]
    assert min(slow) < 0.01 and max(slow) > 0.15


@pytest.mark.parametrize("T_bath, wins", [(0.05, True), (0.3, False)])
def test_less_in_the_trap_wins_only_in_a_cold_bath(T_bath, wins):
    energies = np.array([0, 0.1, 0.7])
    barriers = np.array([[0, 1.5, 0.8], [1.5, 0, 1.2], [0.8, 1.2, 0]])
    rates, H = np.exp((energies - barriers) / T_bath), qutip.qdiags(energies, 0)
    steps = [(i, j) for i in range(3) for j in range(3) if i != j]
    gen = ml.LindbladGenerator(H, [rates[s] ** 0.5 * qutip.projection(3, *s) for s in steps])
    warm, hot = ml.states.thermal_state(H, 5), ml.states.thermal_state(H, 50)
    assert hot[1, 1].real < warm[1, 1].real
    assert ml.compare(gen, warm, hot).genuine == wins
