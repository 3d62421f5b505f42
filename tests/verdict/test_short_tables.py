"""A table of modes that stops short of some which the states excite."""

import numpy as np
import pytest
import qutip
from scipy.linalg import expm

import mpemba_lib as ml
from mpemba_lib._dynamics.dynamics import Dynamics
from mpemba_lib._verdict import excitation

BY_DISTANCE = {"measure": "trace_distance"}


@pytest.fixture
def four_modes(monkeypatch):
    monkeypatch.setattr(Dynamics, "cheap_modes", lambda *_: 4)


def falling(rates, drive=0):
    """Each level falls to level 0, and its coherence with that is lost fast. The last two mix."""
    e = np.eye(len(rates) + 1)
    jumps = [rate**0.5 * np.outer(e[0], v) for rate, v in zip(rates, e[1:], strict=True)]
    H = drive * (np.outer(e[-1], e[-2]) + np.outer(e[-2], e[-1]))
    return ml.LindbladGenerator(H, [*jumps, 9 * np.diag(e[0])])


def mixed(*populations):
    return np.diag([1 - sum(populations), *populations])


def test_a_table_that_cuts_a_cluster_is_lengthened():
    """The crossing time is that of the dense method."""
    e = np.eye(24)
    hop = np.eye(24, k=1)
    c_ops = [(1 + 0.0013 * i) ** 0.5 * np.outer(e[0], e[i]) for i in range(1, 24)]
    c_ops += [0.2 * np.outer(v, e[0]) for v in e[1:]] + [1.5 * np.diag(v) for v in e]
    gen = ml.LindbladGenerator(1e-3 * (hop + hop.T), c_ops)
    shifts = [x * (e[1] - e[2]) + y * (e[7] - e[8]) for x, y in [(0.002, 0), (0.00199, 0.003)]]
    pair = (gen.steady_state.full() + np.diag(shift) for shift in shifts)
    assert ml.compare(gen, *pair).crossing_time == pytest.approx(315.696, 1e-4)


@pytest.mark.parametrize("slow", [0.0999, 0.0991, 0.09])
def test_the_jump_at_a_handover_is_no_crossing(four_modes, monkeypatch, slow):
    """The distances are 0.1 exp(-t), and slow exp(-t) + 0.02 exp(-1.005 t)."""
    gen = falling([1, 1.001, 1.002, 1.005])
    pair = (mixed(0.1, 0, 0, 0), mixed(slow, 0, 0, 0.02))
    exact = np.log(0.02 / (0.1 - slow)) / 0.005
    assert ml.compare(gen, *pair, **BY_DISTANCE).crossing_time == pytest.approx(exact)
    monkeypatch.setattr(excitation, "SHORT", 0)  # as for a cluster too large to list
    verdict = ml.compare(gen, *pair, **BY_DISTANCE)
    assert verdict.reason == "rough_tail" or verdict.crossing_time == pytest.approx(exact)
    assert verdict.decided == (slow == 0.09)


def test_a_crossing_that_the_error_of_a_handover_would_move(four_modes, monkeypatch):
    monkeypatch.setattr(excitation, "SHORT", 0)
    pair = mixed(0.1, 0, 0, 0.1), mixed(0, 0.3, 0, 0)
    verdict = ml.compare(falling([1, 1.001, 1.002, 1.005]), *pair, **BY_DISTANCE)
    assert verdict.reason == "rough_tail"


def test_the_search_waits_for_the_unlisted_modes_to_fade(four_modes):
    pair = mixed(2e-9, 0, 0, 0), mixed(1e-9, 0, 0, 0.5)
    verdict = ml.compare(falling([1, 1.11, 1.12, 1.2]), *pair, tolerance=1e-10, **BY_DISTANCE)
    assert verdict.crossing_time == pytest.approx(np.log(0.5e9) / 0.2, 1e-6)


def test_the_search_allows_for_unlisted_modes_that_oscillate(four_modes):
    """A faint, fast ripple turns one crossing into several."""
    gen = falling([1, 1.11, 1.12, 1.75, 1.2, 2.2], drive=300)
    pair = mixed(0.1, 0, 0, 0.55, 0, 0), mixed(0.1, 0, 0, 0, 0.5, 0)
    times = np.linspace(0, 3, 12001)[1:]
    step = expm(times[0] * np.array([[-0.6, -300j], [-300j, -1.1]]))
    ket = [1, 0]
    left = []
    for _ in times:
        left.append(np.linalg.norm(ket := step @ ket) ** 2)
    changes = np.count_nonzero(np.diff(np.sign(left - 1.1 * np.exp(-1.75 * times))))
    assert len(ml.crossings(gen, *pair, 3, **BY_DISTANCE)) == changes > 3


@pytest.mark.filterwarnings("ignore:these modes are ill-conditioned")
def test_an_exceptional_point_in_a_block_too_large_for_dense_methods():
    """The qubit is independent of the large spin, and much slower."""
    one = qutip.qeye(2)
    big = qutip.qeye(33)
    H = (qutip.sigmax() / 8 & big) + (one & 2 * qutip.jmat(16, "x") + qutip.jmat(16, "z"))
    jumps = [qutip.sigmam() & big, one & 1.2 * qutip.jmat(16, "-"), one & 0.9 * qutip.jmat(16, "+")]
    values = ml.LindbladGenerator(H, jumps).spectrum(4).eigenvalues
    assert values == pytest.approx([0, -0.5, -0.75, -0.75], abs=1e-5)
