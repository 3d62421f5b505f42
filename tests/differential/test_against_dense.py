"""Every curve, the spectrum, the crossings and the verdict, against a plain dense reference.

``SEEDS=1000:5000 pytest tests/differential`` tries other seeds than the quick ones.
"""

import os
import warnings
from collections import Counter
from functools import partial

import families
import numpy as np
import pytest
from dense import Dense, davies_jumps, ohmic_jumps
from scipy.optimize import linear_sum_assignment

import mpemba_lib as ml

MEASURES = ["relative_entropy", "trace_distance", "hilbert_schmidt_distance", "l1_distance"]
# A prime number of kinds, so that each meets every measure as the seed rises.
KINDS = [*families.LINDBLAD, "secular", "bath", "davies", "davies"]
SEEDS = range(*map(int, os.environ.get("SEEDS", "0:68").split(":")))
FOUND_FAULTS = [
    (136, families.cavity),  # the entropy production at early times
    (842, families.driven_atom),  # a tail that was trusted early
]
ROUNDS = [SEEDS[k : k + len(KINDS)] for k in range(0, len(SEEDS), len(KINDS))]
RESOLVED = 1e-9  # the least weight of a steady state for which D must exist


def draw(seed, kind):
    """Return a generator and its reference, or None if the library rightly refuses the model."""
    rng = np.random.default_rng(seed)
    if kind == "bath":
        return draw_bath(rng)
    if kind in families.LINDBLAD:
        H, c_ops = kind(rng)
        T = None
        jumps = [c.full() for c in c_ops]
        build = ml.LindbladGenerator, H, c_ops
    else:
        H, couplings, T = families.heat_bath(rng)
        strength = families.decades(rng, -2, 0)
        dephasing = rng.choice([0, 0, 0.5])
        jumps = ohmic_jumps(H.full(), [A.full() for A in couplings], T, strength)
        build = (
            partial(ml.SecularGenerator, weak_limit=True),
            H,
            couplings,
            T,
            lambda w: strength * w,
        )
        bose = np.diff(H.eigenenergies()).min() > 1e-3 and rng.random() < 0.7
        if kind == "davies":
            build = ml.DaviesGenerator, H, T, "bose" if bose else "fermi", 1, dephasing
    try:
        gen = build[0](*build[1:])
    except ValueError as error:
        if "arbitrary basis" in str(error):
            assert np.diff(H.eigenenergies()).min() < 1e-10
            return None
        assert "more than one steady state" in str(error)
        reference = Dense(H.full(), jumps, np.eye(H.shape[0]))
        assert reference.gap < 1e-10 * reference.speed
        return None
    # Between equal levels the basis is a choice, so take the library's once it is seen to be one.
    levels = gen.eigenbasis.full()
    H = H.full()
    np.testing.assert_allclose(levels * gen.energies @ levels.conj().T, H, atol=1e-10)
    if kind == "davies":
        jumps = davies_jumps(gen.energies, levels, T, build[3], dephasing)
    return gen, Dense(H, jumps, levels, T), families.state(rng, H), families.state(rng, H)


def has_l1_distance(gen):
    """Whether no eigenvector is left to choose: each level is single, or a given basis state."""
    levels = gen.energies
    shared = np.isclose(levels[:, None], levels, rtol=0, atol=1e-10).sum(axis=0) > 1
    return np.allclose(np.abs(gen.eigenbasis.full()[:, shared]).max(axis=0), 1)


def draw_bath(rng):
    """The reference takes the generator's matrix, which test_bath.py holds against Redfield's."""
    H, couplings, (T, other) = families.close_transitions(rng)
    strength = families.decades(rng, -3, -1.5)
    gen = ml.BathGenerator(H, couplings, [T, other], lambda w: strength * w)
    H = H.full()
    by_columns = gen.liouvillian().full().reshape((len(H),) * 4)
    by_rows = by_columns.transpose(1, 0, 3, 2).reshape(H.size, H.size)
    ref = Dense(H, [], gen.eigenbasis.full(), T if other == T > 0 else None, by_rows)
    return gen, ref, families.state(rng, H), families.state(rng, H)


def check_spectrum(gen, ref):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        modes = gen.spectrum()
    distances = np.abs(modes.eigenvalues[:, None] - ref.values)
    condition = np.linalg.cond(ref.right)
    worst = distances[linear_sum_assignment(distances)].max()
    assert worst < ref.speed * np.clip(1e-13 * condition, 1e-9, 1e-2)
    assert (np.diff(modes.eigenvalues.real) < 1e-9 * ref.speed).all()
    assert modes.eigenvalues.real[1:].max() < 0
    assert condition > 1e4 or not caught
    np.testing.assert_allclose(gen.steady_state.full(), ref.tau, atol=100 * ref.noise)


def check_curves(gen, ref, rho):
    times = np.r_[0, np.geomspace(1e-12 / ref.speed, 20 / ref.gap, 14)]
    run = gen.evolve(rho, times)
    deltas = ref.at(rho, times)
    states = [state.full() for state in run.states]
    np.testing.assert_allclose(states, deltas + ref.tau, atol=1000 * ref.noise)
    names = [*MEASURES, "entropy_production_rate", *["population_entropy"] * bool(gen.temperature)]
    for name in names:
        try:
            found = getattr(run, name)
        except ValueError as error:
            lost = "trace_distance" in str(error) and "entropy" in name and ref.least < RESOLVED
            assert lost or (name == "l1_distance" and not has_l1_distance(gen))
            continue
        wanted = ref.curve(name, deltas)
        error = ref.error(name, deltas)
        if name == "entropy_production_rate":  # the reference blurs nearly empty eigenvectors
            error = error * (ref.speed + 1 / np.maximum(times, 1e-99))
        assert (found > -error * (name == "entropy_production_rate") - 1e-300).all(), name
        assert (np.abs(found - wanted) <= error + 1e-6 * np.abs(wanted))[times > 0].all(), name
        if name == "relative_entropy":  # these hold even where the reference has lost ln tau
            assert (np.diff(found) <= 1e-4 * found[1:] + 1e-12).all()
            assert (found >= 2 * run.trace_distance**2 * (1 - 1e-4) - 1e-12).all()
            assert run.coherence_entropy.min() >= 0 and found.max() < 1e4


class Gap:
    """The reference's m' - m on a fine grid, as a sign that is 0 where it cannot tell."""

    def __init__(self, ref, name, states, grids):
        self.ref = ref
        self.name = name
        self.states = states
        self.times = grids[0]
        self.signs = self.sign(*grids[1:])

    def sign(self, *pair):
        first, second = (self.ref.curve(self.name, deltas) for deltas in pair)
        error = sum(self.ref.error(self.name, deltas) for deltas in pair) + 1e-7 * first
        return np.sign(second - first) * (np.abs(second - first) > error)

    def at(self, times):
        return self.sign(*(self.ref.at(rho, times) for rho in self.states))


def fine_grids(ref, states):
    """Return times, and each state's deviations: a grid for the start, and one for the whole."""
    steps = 0.02 / ref.speed, 15 / ref.gap / 2**11
    times = np.r_[steps[0] * np.arange(2**8), steps[1] * np.arange(2**11)]
    order = np.argsort(times)
    pairs = [np.r_[ref.on_grid(r, steps[0], 8), ref.on_grid(r, steps[1], 11)] for r in states]
    return times[order], pairs[0][order], pairs[1][order]


def check_crossings(gen, gap):
    """Return how many there are."""
    found = ml.crossings(gen, *gap.states, gap.times[-1], measure=gap.name)
    assert (np.diff(found) > 0).all()
    # The sign must change between two times if and only if an odd number of crossings lie there.
    some = found[:: 1 + len(found) // 4]
    assert not len(some) or not gap.at(some).any()
    told = gap.signs != 0
    flipped = gap.signs[told] * (-1) ** np.searchsorted(found, gap.times[told])
    assert len(set(flipped)) <= 1
    return len(found)


def check_verdict(verdict, gap):
    ref = gap.ref
    starts_higher = gap.signs[0]
    if verdict.genuine:
        assert starts_higher >= 0 and (gap.signs[gap.times > verdict.crossing_time] <= 0).all()
        assert verdict.crossing_time > gap.times[-1] or not gap.at([verdict.crossing_time])[0]
    if verdict.reason == "never_below":
        assert (gap.signs >= 0).all()
    if verdict.reason == "not_higher":
        assert starts_higher <= 0

    tails = [ref.tail(rho) for rho in gap.states] if np.linalg.cond(ref.right) < 1e4 else [None]
    if None in tails:
        return
    (rate, first), (rate_prime, second) = tails
    assert (verdict.rate, verdict.rate_prime) == pytest.approx((rate, rate_prime), rel=1e-5)
    if starts_higher <= 0 or not verdict.decided:
        return
    if abs(rate_prime - rate) > 1e-7 * rate:
        assert verdict.genuine == (rate_prime > rate)
    elif verdict.rate != verdict.rate_prime:  # closer than the reference tells rates apart
        assert "two rates that differ" in verdict.explanation
    elif gap.name != "relative_entropy" or ref.least > RESOLVED:
        ratio = (ref.limit(gap.name, second) / ref.limit(gap.name, first)).max()
        assert verdict.genuine == (ratio < 1) or 0.9 < ratio < 1.001


def check_single_precision(gen, verdict, gap):
    """Rounding the states changes no verdict that rests on amplitudes well above the rounding."""
    if np.linalg.cond(gap.ref.right) > 1e4 or not gap.signs[0]:
        return
    if None in [gap.ref.tail(rho, clear=1e-4) for rho in gap.states]:
        return
    rounded = ml.compare(gen, *(rho.astype(np.complex64) for rho in gap.states), measure=gap.name)
    if rounded.reason == "rates_unknown":  # as for modes that nearly coalesce
        return
    assert (rounded.rate, rounded.rate_prime) == pytest.approx((verdict.rate, verdict.rate_prime))
    assert rounded.genuine == verdict.genuine or not (rounded.decided and verdict.decided)


def check_acceleration(gen, ref, rho, name):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "these modes are ill-conditioned")
        found = ml.accelerate(gen, rho, goal="fastest", max_modes=4, measure=name)
    unitary = found.unitary.full()
    verdict = found.verdict
    states = [rho, unitary @ rho @ unitary.conj().T]
    np.testing.assert_allclose(unitary @ unitary.conj().T, np.eye(len(rho)), atol=1e-11)
    np.testing.assert_allclose(found.state.full(), states[1], atol=1e-11)
    check_verdict(verdict, Gap(ref, name, states, fine_grids(ref, states)))
    assert verdict.rate_prime >= verdict.rate
    assert (found.outcome == "genuine") == verdict.genuine
    assert verdict.decided or found.outcome != "neither"


def check_model(seed, kind):
    """Return how often the library had an answer, since a refusal passes every check."""
    print(f"seed {seed}")  # shown if a check fails
    counts = Counter()
    if (drawn := draw(seed, kind)) is None:
        return counts
    gen, ref, *states = drawn
    check_spectrum(gen, ref)
    check_curves(gen, ref, states[0])
    measures = MEASURES if has_l1_distance(gen) else MEASURES[:-1]
    if seed % 3 == 0:
        check_acceleration(gen, ref, states[0], measures[seed // 3 % len(measures)])
    grids = fine_grids(ref, states)
    for name in measures:
        gap = Gap(ref, name, states, grids)
        if gap.signs[0] < 0:  # start the second state higher, so that there is something to decide
            gap.states = states[::-1]
            gap.signs = -gap.signs
        verdict = ml.compare(gen, *gap.states, measure=name)
        check_verdict(verdict, gap)
        if name == MEASURES[seed % 4]:
            check_single_precision(gen, verdict, gap)
        if verdict.reason != "no_relative_entropy":
            counts.update(races=1, decided=verdict.decided)
        try:
            counts.update(crossed=check_crossings(gen, gap) > 0, searched=1)
        except ValueError as error:
            lost = "trace_distance" in str(error) and ref.least < RESOLVED
            assert lost or "pass an earlier until" in str(error)
    return counts


@pytest.mark.parametrize("seeds", ROUNDS, ids=str)
def test_a_model_of_each_kind(seeds):
    counts = Counter()
    for seed in seeds:
        counts += check_model(seed, KINDS[seed % len(KINDS)])
    if len(seeds) == len(KINDS):  # a share of fewer would say little
        assert counts["decided"] >= 0.85 * counts["races"] >= 2 * len(KINDS)
        assert counts["searched"] >= 0.9 * counts["races"]
        assert counts["crossed"] >= 0.1 * counts["races"]


@pytest.mark.parametrize("seed, kind", FOUND_FAULTS)
def test_a_model_that_once_failed(seed, kind):
    assert check_model(seed, kind)["decided"]
