"""A doubt may add a sentence, or leave a verdict undecided. It changes no number."""

import numpy as np
import pytest
import qutip
from helpers import rotate
from qutip.piqs.piqs import Dicke

import mpemba_lib as ml
from mpemba_lib.states import bloch_state

QUBIT = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")


def test_an_offset_merges_no_levels():
    energies = np.array([0, 0.25, 1, 2.5])
    gen = ml.DaviesGenerator(np.diag(energies + 1e6), 0.5, "fermi")
    weights = np.exp(-energies / 0.5)
    assert gen.steady_state.diag().real == pytest.approx(weights / weights.sum())


@pytest.mark.parametrize("offset", [1e6, 1e9])
def test_the_rounding_of_an_offset_is_no_coherence(offset):
    H = ml.models.ising_chain(2, 0.7) + 0.31 * ml.models.on_each_site(qutip.sigmaz(), 2)[0]
    pair = [ml.states.thermal_state(H, T) for T in (1.5, 3)]
    plain, moved = (ml.compare(ml.DaviesGenerator(h, 0.3, "bose"), *pair) for h in (H, H + offset))
    assert moved.reason == plain.reason and moved.rate == pytest.approx(plain.rate)


@pytest.mark.parametrize("e, doubted", [(2**-20, True), (2**-12 + 2**-20, False)])
def test_an_exact_small_coherence_counts(e, doubted):
    pair = [[0.75 + e, e], [e, 0.25 - e]], np.diag([1.0, 0])
    verdict = ml.compare(QUBIT, *pair, tolerance=1e-10)
    first, second = (QUBIT.evolve(rho, [verdict.crossing_time]).relative_entropy for rho in pair)
    assert first == pytest.approx(second, rel=1e-9, abs=0)
    assert ml.compare(QUBIT, *pair).reason == ("noise" if doubted else "overtakes")


def test_an_amplitude_that_single_precision_drops_is_reported():
    rho = bloch_state([2e-6, 0, 0.5]).full().astype(np.complex64)
    verdict = ml.compare(QUBIT, rho, [1, 0])
    assert verdict.reason == "never_below"
    assert "rho has an amplitude of 1e-06 on a slower mode" in verdict.explanation


METASTABLE = np.diag([0, 1, 0.3]), [[[0, 1, 1e-5], [1, 0, 0], [1e-5, 0, 0]]], 1, lambda w: 1.0


def metastable_pair(gen):
    t = gen.steady_state.diag().real
    rho = [[t[0] - 0.1, 0.1, 0], [0.1, t[1] + 0.1, 0], [0, 0, t[2]]]
    return np.array(rho), np.diag([0.01 - 5e-6, 0.99 - t[2], t[2] + 5e-6])


@pytest.mark.parametrize("as_lindblad", [False, True])
def test_a_metastable_amplitude_counts(as_lindblad):
    gen = ml.SecularGenerator(*METASTABLE, weak_limit=True)
    gen = ml.LindbladGenerator(gen.liouvillian()) if as_lindblad else gen
    pair = metastable_pair(gen)
    assert ml.compare(gen, *pair, tolerance=1e-10).reason == "crosses_back"
    assert ml.crossings(gen, *pair, 100) == pytest.approx([1.4627, 9.3468], 1e-3)


def test_a_metastable_amplitude_that_drift_could_explain_is_undecided():
    gen = ml.SecularGenerator(*METASTABLE, weak_limit=True)
    basis = qutip.rand_unitary(3, seed=0)
    turn = qutip.to_super(basis)
    turned = ml.LindbladGenerator(turn * gen.liouvillian() * turn.dag())
    pair = [rotate(basis, qutip.Qobj(rho)) for rho in metastable_pair(gen)]
    assert ml.compare(turned, *pair).reason == "drift"


@pytest.mark.parametrize("r, dtype", [(1e-7, np.complex64), (1e-5, np.complex64), (1e-14, complex)])
def test_a_signal_too_small_to_resolve(r, dtype):
    gen = ml.DaviesGenerator(ml.models.qubit(2 * r), 1, "fermi")
    pair = [bloch_state(v).full().astype(dtype) for v in ([r, 0, 0], [0, 0, r])]
    assert ml.compare(gen, *pair).reason == "too_small"
    with pytest.raises(ValueError, match="too imprecise"):
        ml.crossings(gen, *pair, 5)


def test_a_hamiltonian_in_single_precision_hides_no_small_signal():
    gen = ml.DaviesGenerator(np.diag(np.float32([1e-7, -1e-7])), 1, "fermi")
    verdict = ml.compare(gen, bloch_state([1e-7, 0, 0]), bloch_state([0, 0, 1e-7]))
    assert verdict.crossing_time == pytest.approx(np.log(3), 1e-5)


def test_a_rough_tie_is_undecided():
    pair = [
        bloch_state([0, 0, z - np.tanh(0.25)]).full().astype(np.complex64) for z in (1e-3, -1e-3)
    ]
    assert ml.compare(QUBIT, *pair).reason == "too_small"


@pytest.mark.parametrize(
    "r, r_prime, swap",
    [
        ([0, 0, 1], [1, 0, 0], True),
        ([0, 0, 1], [0, 0, 0.5], False),
        ([0.1, 0, 0.9], [0.3, 0, 0], True),
    ],
)
def test_states_given_in_the_other_order(r, r_prime, swap):
    pair = bloch_state(r), bloch_state(r_prime)
    verdict = ml.compare(QUBIT, *pair)
    assert verdict.reason == "not_higher" and verdict.head_start < 0
    assert ("swap" in verdict.explanation) == swap == ml.compare(QUBIT, *pair[::-1]).genuine


def test_states_that_start_level():
    e = np.eye(5)
    H = np.eye(5, k=1) + np.eye(5, k=-1) + np.diag([0.3, 0, 0, 0, 0])
    gen = ml.LindbladGenerator(H, [np.diag(v) for v in e])
    assert gen.evolve(e[2], [20]).relative_entropy < gen.evolve(e[0], [20]).relative_entropy / 40
    for pair, lower in [((e[0], e[2]), "rho_prime"), ((e[2], e[0]), "rho")]:
        verdict = ml.compare(gen, *pair)
        assert verdict.head_start == 0 and "equal" in verdict.explanation
        assert f"In the end, {lower} is the lower" in verdict.explanation
    assert "In the end" not in ml.compare(gen, e[0], e[0]).explanation


def test_a_fock_cutoff_is_not_blamed_where_there_is_none():
    qubit = ml.DaviesGenerator(ml.models.qubit(5), 10, "fermi", dephasing=0.495)
    verdict = ml.compare(qubit, bloch_state([0.5, 0, 0]), bloch_state([0, 0, 0.5]))
    assert "two rates that differ by only a relative 0.005" in verdict.explanation
    assert "Fock" not in verdict.explanation


@pytest.mark.parametrize("rates", [{"emission": 1, "pumping": 0.3}, {"dephasing": 0.5}])
def test_a_liouvillian_of_piqs_is_refused_for_what_it_is(rates):
    with pytest.raises(ValueError, match="only on block-diagonal states.*PIQS"):
        ml.LindbladGenerator(Dicke(4, **rates).liouvillian())


def test_baths_at_two_temperatures_are_pointed_to_what_works():
    H = qutip.sigmaz()
    X = qutip.sigmax()
    baths = [qutip.OhmicEnvironment(T, 0.1, 10, 1) for T in (1, 2)]
    with pytest.raises(TypeError, match="several temperatures.*BathGenerator"):
        ml.SecularGenerator(H, [X, X], [1, 2], lambda w: w)
    with pytest.raises(ValueError, match="several temperatures.*BathGenerator"):
        ml.SecularGenerator(H, [X, X], 1, baths)
