"""The wait, against closed forms, mesolve and a fine grid."""

import numpy as np
import pytest
import qutip
from helpers import KINDS, random_generator, random_hermitian, random_state
from named import fluxonium, ket, magnet, ohmic
from sampled import Sampled

import mpemba_lib as ml

TRACE = "trace_distance"
MEASURES = ["relative_entropy", TRACE, "hilbert_schmidt_distance", "l1_distance"]
X, Z, LOWER = qutip.sigmax(), qutip.sigmaz(), qutip.sigmam()


@pytest.mark.parametrize("T1", [1e3, 1e-6, 2e-12, 5e-13, 1e-30])
@pytest.mark.parametrize("measure", [TRACE, qutip.fock_dm(2, 0)], ids=["trace", "population"])
def test_a_wait_in_any_unit(T1, measure):
    gen = ml.LindbladGenerator(10 / T1 * Z, [LOWER / T1**0.5])
    found = ml.wait(gen, qutip.basis(2, 0), 0.01, measure=measure)
    assert found / T1 == pytest.approx(np.log(100), rel=1e-9)


@pytest.mark.parametrize("tilt", [0, 0.3], ids=["diagonal", "tilted"])
@pytest.mark.parametrize("frequency", [0.1, 10, 1e3, 1e6, 1e9])
def test_the_last_peak_of_a_free_precession(frequency, tilt):
    """<X> is exp(-t / 2) cos(frequency t). In the tilted basis no frame takes the rotation out."""
    U = (-1j * tilt * qutip.sigmay()).expm()
    gen = ml.LindbladGenerator(frequency / 2 * Z.transform(U), [LOWER.transform(U)])
    found = ml.wait(gen, U * ket(1, 1), 0.02, measure=X.transform(U))
    end = 2 * np.log(50)
    times = np.linspace(max(end - 7 / frequency, 0), end, 200_001)
    above = times[np.abs(np.exp(-times / 2) * np.cos(frequency * times)) > 0.02]
    assert found == pytest.approx(above.max(initial=times[0]), abs=2 * (times[1] - times[0]) + 1e-5)


@pytest.mark.parametrize("kind", [*KINDS, "bath"])
@pytest.mark.parametrize("seed", range(3))
def test_every_measure_against_a_fine_grid(kind, seed):
    size = 3 + seed
    if kind == "bath":
        couplings = [random_hermitian(size, seed + k) for k in (10, 20)]
        gen = ml.BathGenerator(random_hermitian(size, seed), couplings, [0.5, 2], ohmic(0.02))
    else:
        gen, _ = random_generator(kind, size, seed)
    rho = random_state(size, seed, rank=1)
    operator = random_hermitian(size, 50 + seed)
    times = np.linspace(0, -9 / gen.spectrum(2).eigenvalues[1].real, 6001)
    for measure in *MEASURES, operator - qutip.expect(operator, gen.steady_state):
        grid = Sampled(gen, measure, times)
        for target in 0.1, 0.003:
            found = ml.wait(gen, rho, target, measure=measure)
            assert found == pytest.approx(grid.wait(rho.full(), target), abs=times[1])


def test_a_mean_that_starts_within_the_target_and_leaves_it():
    """Level 2 decays through level 1, whose population is t exp(-t): an exceptional point."""
    gen = ml.LindbladGenerator(qutip.num(3), [qutip.projection(3, n, n + 1) for n in (0, 1)])
    middle = qutip.fock_dm(3, 1)
    found = ml.wait(gen, qutip.basis(3, 2), 0.36, measure=middle)
    assert found > 1 and found * np.exp(-found) == pytest.approx(0.36)
    assert ml.wait(gen, qutip.basis(3, 2), 0.37, measure=middle) == 0


def test_two_frequencies_in_the_laboratory():
    """The quadrature of a transmon turns a million times, at 5 and 4.75 GHz."""
    a = qutip.destroy(3)
    jumps = [qutip.projection(3, n, n + 1) * ((n + 1) / 50) ** 0.5 for n in (0, 1)]
    frequencies = 2e3 * np.pi * np.array([5, 4.75])
    gen = ml.LindbladGenerator(qutip.qdiags([0, *np.cumsum(frequencies)], 0), jumps)
    found = ml.wait(gen, ket(1, 1, 1), 0.2, measure=a + a.dag())
    times = found + np.linspace(-1e-4, 0.1, 200_001)
    parts = np.exp(-np.outer(times, [1, 3]) / 100) * np.cos(np.outer(times, frequencies))
    above = times[np.abs(parts @ [1, 2**0.5]) * 2 / 3 > 0.2 * (1 - 1e-4)]
    assert above[-1] == pytest.approx(found, abs=0.03)
    assert np.exp(-found * np.array([1, 3]) / 100) @ [1, 2**0.5] * 2 / 3 < 0.2 * (1 + 1e-4)


def test_close_lines_on_a_fast_carrier():
    """Two protons at 400 MHz, 7 Hz apart. The sum of their signals beats under exp(-t / 2)."""
    x, z, lower = (ml.models.on_each_site(op, 2) for op in (X, Z, LOWER))
    gen = ml.LindbladGenerator(np.pi * (4e8 * z[0] + (4e8 + 7) * z[1]), lower)
    found = ml.wait(gen, ket(1, 1) & ket(1, 1), 0.05, measure=sum(x))
    times = np.linspace(0, 8, 800_001)
    above = times[2 * np.exp(-times / 2) * np.abs(np.cos(7 * np.pi * times)) > 0.05]
    assert found == pytest.approx(above[-1], abs=2e-5)


def test_a_fluxonium_against_mesolve():
    gen = fluxonium(5)
    found = ml.wait(gen, qutip.basis(5, 1), 0.01, measure=TRACE)
    options = {"atol": 1e-12, "rtol": 1e-10, "nsteps": 10**5}
    end = qutip.mesolve(gen.liouvillian(), qutip.fock_dm(5, 1), [0, found], options=options)
    assert qutip.tracedist(end.final_state, gen.steady_state) == pytest.approx(0.01, rel=1e-6)


def test_the_magnetisation_of_a_cold_magnet_falls_at_its_gap():
    gen = ml.SecularGenerator(*magnet(0.05, 2), weak_limit=True)
    z = qutip.jmat(10, "z")
    excess = z - qutip.expect(z, gen.steady_state)
    waits = [ml.wait(gen, qutip.basis(21, 0), target, measure=excess) for target in (1, 0.01)]
    assert waits[1] - waits[0] == pytest.approx(np.log(100) / 3.809814e-8, rel=1e-5)


@pytest.mark.parametrize("measure", [*MEASURES, X])
def test_a_state_that_is_there_already(measure):
    gen = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose")
    assert ml.wait(gen, gen.steady_state, 1e-9, measure=measure) == 0
    assert ml.wait(gen, ket(1, 1), 10, measure=measure) == 0


def test_a_deep_target_is_met_unless_rounding_decides():
    gen = ml.LindbladGenerator(Z, [LOWER])
    assert ml.wait(gen, qutip.basis(2, 0), 1e-100, measure=TRACE) == pytest.approx(np.log(1e100))
    excited = qutip.fock_dm(2, 0)
    assert ml.wait(gen, excited, 1e-20, measure=excited) == pytest.approx(np.log(1e20))
    rounded = (-0.5j * np.pi * X).expm() * qutip.basis(2, 1) + 1e-15 * qutip.basis(2, 1)
    assert ml.wait(gen, rounded, 1e-12, measure=TRACE) == pytest.approx(np.log(1e12))
    with pytest.raises(ValueError, match=r"cannot be known.*rounding"):
        ml.wait(gen, rounded, 1e-100, measure=TRACE)


def test_too_many_oscillations_are_refused():
    """The L1 distance beats at 1e8, and the envelope of its modes is far above its peaks."""
    U = qutip.rand_unitary(3, seed=1)
    jumps = [qutip.projection(3, n, n + 1).transform(U) for n in (0, 1)]
    gen = ml.LindbladGenerator(qutip.qdiags([0, 1e8, 2.7e8], 0).transform(U), jumps)
    with pytest.raises(ValueError, match=r"cannot be known.*oscillates.*trace distance"):
        ml.wait(gen, U * ket(1, 1, 1), 0.1, measure="l1_distance")


@pytest.mark.parametrize(
    "target, measure, words",
    [
        (0, TRACE, "target is 0"),
        (-1, TRACE, "target is negative"),
        (np.nan, TRACE, "target is nan"),
        ("0.1", TRACE, "target.*real number"),
        (0.1, "fidelity", "measure.*trace_distance"),
        (0.1, None, "measure is None.*Hermitian operator"),
        (0.1, LOWER, "measure.*Hermitian"),
        (0.1, qutip.num(3), "measure"),
        (0.1, qutip.fock_dm(2, 0), "equilibrium does not meet.*0.268941"),
    ],
)
def test_wrong_input_names_its_cause(target, measure, words):
    gen = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose")
    for function in ml.wait, ml.shortest_wait:
        with pytest.raises((TypeError, ValueError), match=words):
            function(gen, ket(1, 1), target, measure=measure)


def test_an_infinite_relative_entropy_is_pointed_to_a_distance():
    with pytest.raises(ValueError, match="trace_distance"):
        ml.wait(ml.LindbladGenerator(Z, [LOWER]), ket(1, 1), 0.1)
