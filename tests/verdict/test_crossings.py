"""Every crossing, under every measure."""

import numpy as np
import pytest
import qutip
from dense import Dense
from helpers import atom_in_cavity

import mpemba_lib as ml
from mpemba_lib._verdict.crossing_search import CrossingSearch
from mpemba_lib._verdict.handover import NO_HANDOVER
from mpemba_lib.states import bloch_state

DISTANCES = ["trace_distance", "hilbert_schmidt_distance", "l1_distance"]


@pytest.mark.parametrize("measure", ["relative_entropy", *DISTANCES])
def test_many_shallow_crossings_of_an_atom_in_a_cavity(measure):
    H, c_ops = atom_in_cavity(4, 0.75)
    gen = ml.LindbladGenerator(H, c_ops)
    pair = [qutip.basis([4, 2], levels).proj().full() for levels in ([1, 0], [0, 1])]
    ref = Dense(H.full(), [c.full() for c in c_ops], gen.eigenbasis.full())
    first, second = (ref.curve(measure, ref.on_grid(rho, 0.02, 14)) for rho in pair)
    told = np.abs(second - first) > 1e-9 * first
    times = 0.02 * np.flatnonzero(told)
    signs = np.sign(second - first)[told]
    expected = times[np.flatnonzero(np.diff(signs))]
    found = ml.crossings(gen, *pair, until=times[-1], measure=measure)
    assert len(found) == len(expected) > 5
    np.testing.assert_allclose(found, expected, atol=0.04)
    if measure == "relative_entropy":
        assert ml.compare(gen, *pair).crossing_time == pytest.approx(198.625826, rel=1e-6)


@pytest.mark.parametrize("kind", ["zero temperature", "davies", "secular"])
@pytest.mark.parametrize("measure", DISTANCES)
def test_a_qubit_against_its_closed_form(kind, measure):
    """Only x differs from the steady state in one state, and only z in the other."""
    H = ml.models.qubit(1)
    coth = 1 / np.tanh(1)
    gen, rate, z = {
        "zero temperature": (ml.LindbladGenerator(H, [qutip.sigmam()]), 1, -1),
        "davies": (ml.DaviesGenerator(H, 0.5, "bose"), coth, -1 / coth),
        "secular": (
            ml.SecularGenerator(H, [qutip.sigmax()], 0.5, lambda w: w, weak_limit=True),
            coth,
            -1 / coth,
        ),
    }[kind]
    x = 0.3
    dz = 0.2
    dz_prime = 1.5
    rho, rho_prime = bloch_state([x, 0, z + dz]), bloch_state([0, 0, z + dz_prime])
    ratio = (dz_prime - dz) ** 2 if measure == "l1_distance" else dz_prime**2 - dz**2
    exact = np.log(ratio / x**2) / rate
    verdict = ml.compare(gen, rho, rho_prime, measure=measure)
    assert verdict.decided and verdict.crossing_time == pytest.approx(exact, rel=1e-9)
    assert measure.split("_")[0] in verdict.explanation.lower()
    assert ml.crossings(gen, rho_prime, rho, 50, measure=measure) == pytest.approx([exact])
    assert not len(ml.crossings(gen, rho, rho_prime, 0.9 * exact, measure=measure))


@pytest.mark.parametrize("until", [2, 3, 5, 10])
def test_three_crossings_between_two_close_kinks(until):
    """An entry of each state passes through zero, at t = 1.73 and at t = 1.77."""
    p, q = ml.models.on_each_site(qutip.sigmam(), 2)
    H = 0.5j * (p.dag() * q - q.dag() * p) + 0.3 * (p + p.dag())
    jumps = [1.001**0.5 * (p + q), 0.001**0.5 * (p + q).dag()]
    gen = ml.LindbladGenerator(H, jumps)
    kets = [1, 0, 1j, 0], [0.66446791, 0.45416211j, 0.58581893j, 0.09505456]
    pair = [qutip.Qobj(ket).unit().proj().full() for ket in kets]
    ref = Dense(H.full(), [c.full() for c in jumps], gen.eigenbasis.full())
    first, second = (ref.curve("l1_distance", ref.on_grid(rho, 1e-3, 12)) for rho in pair)
    expected = 1e-3 * np.flatnonzero(np.diff(np.sign(second - first)))
    assert len(expected) == 3
    found = ml.crossings(gen, *pair, until, measure="l1_distance")
    assert found == pytest.approx(expected, abs=1e-3)
    assert ml.compare(gen, *pair, measure="l1_distance").crossing_time == pytest.approx(found[-1])


class Kinked:
    """Two straight lines, which meet at ``time`` with the value ``-time``."""

    rise = 0
    kinked = True
    handover = NO_HANDOVER

    def __init__(self, time, rate):
        self.time = time
        self.rate = rate

    def __call__(self, times):
        return -self.time - self.rate * (times - self.time) + 0.3 * abs(times - self.time)

    def error(self, times, values):
        return np.full(len(times), 1e-9)

    def frequency(self, times, values, room):
        return np.zeros(len(times))


@pytest.mark.parametrize("apart", [1e-2, 1e-4, 1e-6])
@pytest.mark.parametrize("time", [0.3, 1, 1.7, 2.9])
def test_kinks_that_cancel_at_the_samples(time, apart):
    """The difference falls with the slope 0.2, and rises with 0.4 between the kinks."""
    dynamics = ml.DaviesGenerator(qutip.sigmaz(), 1, "bose")._dynamics
    search = CrossingSearch(dynamics, [Kinked(time + apart, 0.9), Kinked(time, 1.1)], 5)
    search.refine()
    assert (search.roots() - time) / apart == pytest.approx([-1, 0.5, 2], 1e-3)


@pytest.mark.parametrize(
    "arguments, message",
    [({"until": -1}, "until is negative"), ({"until": 1, "measure": "x"}, "'trace_distance' or")],
)
def test_wrong_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        ml.crossings(ml.DaviesGenerator(qutip.sigmaz(), 1, "bose"), [1, 0], [0, 1], **arguments)


def test_smooth_curves_that_nearly_coincide_need_few_samples():
    """Each part of rho - tau is slightly larger in the second state, and D is convex."""
    gen = ml.DaviesGenerator(np.diag([0, 1, 1.7]), 0.2, "bose")
    rho = np.diag([0.1, 0.2, 0.7])
    rho_prime = rho + 3e-9 * (rho - gen.steady_state.full())
    assert ml.compare(gen, rho, rho_prime).reason == "never_below"
