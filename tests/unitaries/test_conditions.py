"""Each condition of a proof, on a case that is "proved" without it.

A proof is also held against some plain rotations. That would hide a broken condition, so the
arguments are tested here without it.
"""

from itertools import permutations

import numpy as np
import pytest
import qutip
from helpers import hopping

import mpemba_lib as ml
from mpemba_lib._dynamics.generator import dynamics_of
from mpemba_lib._unitaries.problem import Problem
from mpemba_lib._unitaries.proof import Case, Rivals, _assign_eigenvalues
from mpemba_lib._verdict.measures import measure_named
from mpemba_lib.states import bloch_state

D, HS = "relative_entropy", "hilbert_schmidt_distance"
X, Z, DOWN = qutip.sigmax(), qutip.sigmaz(), qutip.sigmam()


def rivals(gen, rho, measure=D, max_modes=100):
    problem = Problem(dynamics_of(gen), rho, measure_named(measure), 0, max_modes, None)
    return Rivals(problem, problem.excitation(problem.identity))


def davies(energies, T, statistics="fermi", dephasing=0):
    return ml.DaviesGenerator(np.diag(energies), T, statistics, dephasing=dephasing)


def damped(H, steps, photons):
    c_ops = [(1 + photons) ** 0.5 * step for step in steps]
    return ml.LindbladGenerator(H, c_ops + [photons**0.5 * step.dag() for step in steps])


def cascade(size, photons):
    steps = [qutip.projection(size, n, n + 1) for n in range(size - 1)]
    return damped(qutip.num(size), steps, photons)


def near(gen, change, dtype=complex):
    return gen, (gen.steady_state.full() + np.diag(change)).astype(dtype)


# In these an effect exists, so a proof would be false.
EFFECTS = {
    "not at rest": near(davies([0, 1], 1, dephasing=3), [1e-9, -1e-9]),
    "not the highest": (davies([0.15, 0.24, 1.18], 1e8, dephasing=1), np.diag([0.51, 0.43, 0.06])),
    "L1 has no highest state": (cascade(3, 1e-6), np.diag([0, 0, 1]), "l1_distance"),
    "one rate, but three levels": (
        hopping(np.outer([0.7, 0.2, 0.1], np.ones(3)), np.eye(3)),
        np.diag([0.2, 0.72, 0.08]),
    ),
    "a qubit with two rates": (davies([0, 0.02], 0.56, dephasing=1), np.diag([0.515, 0.485])),
    "a faint gain that is real": (
        damped(qutip.num(3) ** 2, [qutip.destroy(3)], 1e-6),
        np.diag([0.2153, 0.6329, 0.1518]),
    ),
    "one free coherence": (
        davies([0.162, 1.023, 1.886, 1.952], 1.964, "bose"),
        np.diag([0.219, 0.17, 0.419, 0.192]),
    ),
    "half a coherence": (damped(X / 8, [DOWN], 0.05), np.diag([0.48, 0.52])),
    "coherences that share a mode": (
        damped(qutip.jmat(1, "z"), [qutip.jmat(1, "-")], 0.5),
        np.diag([0.051, 0.197, 0.752]),
    ),
    "close eigenvalues of rho": (davies([0, 1, 1.3], 1), np.diag([0.335, 0.336, 0.329])),
}

# In these the argument does not hold, or rounding could hide an effect.
UNKNOWN = {
    "an infinite D": (ml.LindbladGenerator(Z, [DOWN]), bloch_state([0, 0, 0.6])),
    "rho - tau is rounding": (*near(davies([0, 0.3], 0.6), [-1e-5, 1e-5], np.complex64), HS),
    "all rotations are alike": (*near(davies([0, 0.25], 1e12, dephasing=0.5), [2e-13, -2e-13]), HS),
    "the highest, to rounding": (davies([0, 1, 2, 3], 1e11), np.eye(4) / 4),
    "a ceiling, to rounding": (*near(davies([0, 0.6], 2, dephasing=0), [-6e-12, 6e-12]), HS),
    "no ceiling for the trace": (
        davies([0, 1], 1, dephasing=0.5),
        np.diag([0.6, 0.4]),
        "trace_distance",
    ),
    "too many modes": (davies([0, 0.7], 0.2), np.diag([1, 0]), D, 1),
    "ill-conditioned modes": (cascade(5, 1e-8), np.diag([0, 1, 0, 0, 0]), HS),
    "a qubit that beats": (ml.LindbladGenerator(X, [DOWN, Z / 2]), bloch_state([0.2, 0.2, -0.1])),
    "a gain within the slack": near(
        davies([0.156, 0.612, 0.814, 1.507], 0.496, "bose"),
        1e-5 * np.array([-0.62, -0.29, 1, -0.09]),
    ),
}


@pytest.mark.parametrize("name", EFFECTS)
def test_no_argument_rules_out_an_effect_that_exists(name):
    gen, rho, measure = (*EFFECTS[name], D)[:3]
    assert not rivals(gen, rho, measure).argument()
    assert ml.accelerate(gen, rho, measure=measure, tolerance=1e-10).outcome == "genuine"
    faint = name in ("not the highest", "a faint gain that is real")  # as faint as noise
    assert ml.accelerate(gen, rho, measure=measure).outcome == ("undecided" if faint else "genuine")


@pytest.mark.parametrize("name", UNKNOWN)
def test_no_argument_goes_beyond_its_premises(name):
    assert not rivals(*UNKNOWN[name]).argument()


def test_a_false_argument_is_caught_by_a_swap(monkeypatch):
    monkeypatch.setattr(Rivals, "argument", lambda self: "a false argument")
    assert not rivals(davies([0, 1, 1.1], 5), np.diag([1, 0, 0])).disproof()
    assert rivals(davies([0, 1], 1), np.diag([0.6, 0.4])).disproof()


def test_a_slowest_mode_that_is_unknown_allows_no_proof():
    those = rivals(davies([0, 1], 1), np.diag([0.6, 0.4]))
    assert those.argument()
    those.original = those.original._replace(sure=False)
    assert not those.argument()


def test_a_state_with_no_mode_has_no_tail_to_bound():
    assert not rivals(*near(davies([0, 1, 1.3], 1), [1e-15, -1e-15, 0]))._bound_applies()


def test_the_ceiling_allows_what_a_verdict_overlooks():
    those = rivals(davies([0, 1], 1), np.diag([0.6, 0.4]))
    slower, tail = (
        those.narrowed([Case(None, lambda limits, _, k=k: 1 + limits[k], 0)], 1)[0].gain - 1
        for k in (0, -1)
    )
    assert slower > 9e-13 and tail > (1 + 1e-9) * those._limits(1)[-1]


def test_the_ceiling_allows_for_rounding_in_a_faint_tail():
    those = rivals(*near(davies([0, 1], 1), [-1e-10, 1e-10]))
    (way,) = those.narrowed([Case(None, lambda limits, _: limits[-1], 0)], 1)
    assert way.gain > those._limits(1)[-1] + np.finfo(float).eps


def test_a_proof_overlooks_no_head_start_above_a_thousandth():
    those = rivals(*near(davies([0, 1], 1), [-1e-3, 1e-3], np.complex64))
    assert those.disproof().endswith("a head start of 0.001.")


def test_a_coherence_at_the_rate_of_rho_need_not_vanish():
    gen = davies([0, 1], 1)
    assert len(rivals(gen, np.diag([0.6, 0.4]))._decoupled_levels()) == 1
    assert len(rivals(gen, bloch_state([0.3, 0, 0.2]))._decoupled_levels()) == 0


def test_every_way_is_listed_for_the_levels_that_are_set_apart():
    levels, ways = _assign_eigenvalues(np.arange(7) / 21, np.arange(6))
    assert sorted(tuple(way[: len(levels)]) for way in ways) == [
        *permutations(range(7), len(levels))
    ]


def test_a_proof_says_what_rounding_could_hide():
    gen, rho = near(davies([0, 1], 1), [-0.01, 0.01])
    assert "Rounding" not in rivals(gen, rho).disproof()
    assert "Rounding could hide" in rivals(gen, rho.astype(np.complex64)).disproof()
