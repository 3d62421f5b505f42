"""The L1 distance, which alone could notice the rotation that is taken out of the blocks."""

import numpy as np
import pytest
import qutip
from dense import Dense

import mpemba_lib as ml

LOWER = qutip.sigmam()
DRIVE = -0.5j * (LOWER - LOWER.dag())  # which the trace of LOWER + 1 cancels in the generator


def hidden_drive():
    return qutip.sigmaz() + DRIVE, [LOWER + 1, LOWER.dag() / 2]


def drive_cancelled_by_a_superoperator():
    return qutip.sigmaz() + DRIVE, [LOWER, LOWER.dag() / 2, qutip.liouvillian(-DRIVE)]


def one_of_two_drives_hidden():
    first, second = ml.models.on_each_site(LOWER, 2)
    H = (qutip.sigmaz() + DRIVE) & qutip.qeye(2)
    return H + 3 * second.dag() * second, [first + 1, first.dag() / 2, second, second.dag() / 3]


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    "model", [hidden_drive, drive_cancelled_by_a_superoperator, one_of_two_drives_hidden]
)
def test_the_l1_distance_is_that_of_the_true_states(model, whole):
    H, c_ops = model()
    terms = [c if c.issuper else qutip.lindblad_dissipator(c) for c in c_ops]
    liouvillian, times = qutip.liouvillian(H) + sum(terms), np.linspace(0, 3, 7)
    gen = ml.LindbladGenerator(liouvillian) if whole else ml.LindbladGenerator(H, c_ops)
    rho, tau, V = qutip.rand_dm(H.dims[0], seed=0), qutip.steadystate(liouvillian), gen.eigenbasis
    deltas = [V.dag() * ((t * liouvillian).expm()(rho) - tau) * V for t in times]
    expected = [np.abs(delta.full()).sum() for delta in deltas]
    np.testing.assert_allclose(gen.evolve(rho, times).l1_distance, expected, rtol=1e-9)


def test_crossings_and_verdict_under_a_hidden_drive():
    H, c_ops = hidden_drive()
    gen = ml.LindbladGenerator(H, c_ops)
    ref = Dense(H.full(), [c.full() for c in c_ops], np.linalg.eigh(H.full())[1])
    rho, turned, upper = (
        ml.states.bloch_state(r) for r in ([0.7, 0, -0.6], [0, 0.7, -0.6], [0, 0, 1])
    )
    step = 12 / 2**12

    def changes_of_sign(*pair):
        first, second = (ref.curve("l1_distance", ref.on_grid(r.full(), step, 12)) for r in pair)
        return step * (0.5 + np.flatnonzero(np.diff(second > first)))

    expected = changes_of_sign(rho, turned)
    assert len(expected) >= 8
    found = ml.crossings(gen, rho, turned, 12, measure="l1_distance")
    np.testing.assert_allclose(found, expected, atol=step)
    verdict = ml.compare(gen, rho, upper, measure="l1_distance")
    assert verdict.crossing_time == pytest.approx(changes_of_sign(rho, upper)[-1], abs=step)
