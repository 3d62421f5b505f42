"""Each term of the error model, on states whose curves are equal but for that error."""

import numpy as np
import pytest
import qutip
from helpers import rotate

import mpemba_lib as ml
from mpemba_lib.states import bloch_state

BASIS = qutip.rand_unitary(2, seed=1)


def in_another_basis(H, jumps, *states):
    """Return the same model, with rounding in every entry."""
    gen = ml.LindbladGenerator(rotate(BASIS, H), [rotate(BASIS, jump) for jump in jumps])
    return gen, *(rotate(BASIS, rho) for rho in states)


def test_rounding_in_each_radian_is_no_crossing():
    """The two states differ by a turn about z, which commutes with the generator."""
    pair = bloch_state([0.5, 0, 0.2]), bloch_state([0.3, 0.4, 0.2])
    model = in_another_basis(1e8 * qutip.sigmaz(), [qutip.sigmam()], *pair)
    assert not len(ml.crossings(*model, until=20, measure="trace_distance"))


def test_rounding_in_a_large_logarithm_is_no_crossing():
    """Coherences (0, 2) and (1, 2) have one rate, and the states share them differently."""
    gen = ml.DaviesGenerator(np.diag([0, 0, 1]), 1, "fermi")
    rho, rho_prime = np.eye(3) / 3, np.eye(3) / 3
    rho[:2, 2] = rho[2, :2] = 0.13, 0
    rho_prime[:2, 2] = rho_prime[2, :2] = 0.05, 0.12
    assert not len(ml.crossings(gen, rho, rho_prime, until=1e12))


def test_rounding_on_a_slower_mode_decides_nothing_at_an_exceptional_point():
    """With x = 0, only the double eigenvalue -3/4 is excited, and x decays at 1/2."""
    H = qutip.sigmax() / 8
    jumps = [qutip.sigmam()]
    pair = bloch_state([0, 0, 0.2]), bloch_state([0, 0, 0.9])
    plain = ml.compare(ml.LindbladGenerator(H, jumps), *pair, measure="trace_distance")
    rounded = ml.compare(*in_another_basis(H, jumps, *pair), measure="trace_distance")
    assert rounded.rate == pytest.approx(0.75) and rounded.reason == plain.reason == "never_below"
    assert not len(ml.crossings(*in_another_basis(H, jumps, *pair), 50, measure="trace_distance"))
