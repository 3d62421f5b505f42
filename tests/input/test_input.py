"""Input as people bring it gives the result of clean input, and wrong input a clear error."""

import copy
import pickle

import numpy as np
import pytest
import qutip
import scipy.sparse as sp
from helpers import KINDS, assert_close, ohmic, random_generator, random_state

import mpemba_lib as ml

H = np.array([[0, 1, 0, 0], [1, 2, 1, 0], [0, 1, 5, 2], [0, 0, 2, 9]])
A = np.array([[1, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]])
KET = np.array([0.5, 0.5j, -0.1, 0.7])
RHO = np.outer(KET, KET.conj())
TIMES = np.array([0.25, 0.5, 3])


def build(kind, form=np.asarray, unit=1.0, shift=0.0):
    h = form(H * unit + shift * np.eye(4)) if unit != 1 or shift else form(H)
    if kind == "lindblad":
        return ml.LindbladGenerator(h, [np.sqrt(unit) * np.triu(A), np.sqrt(unit) * A])
    if kind == "secular":
        return ml.SecularGenerator(h, [form(A)], 2 * unit, ohmic, weak_limit=True)
    return ml.DaviesGenerator(h, 2 * unit, kind, gamma=unit)


def summary(gen, rho=RHO, unit=1.0):
    run = gen.evolve(rho, TIMES / unit)
    verdict = ml.compare(gen, np.eye(4) / 8 + RHO / 2, np.diag([0, 0, 0, 1]))
    return np.r_[
        run.relative_entropy,
        run.l1_distance,
        run.entropy_production_rate / unit,
        gen.spectrum().eigenvalues / unit,
        gen.spectrum().amplitudes(rho),
        verdict.rate_prime / unit,
        (verdict.crossing_time or 0) * unit,
        np.abs(gen.liouvillian().full()).sum() / unit,
    ]


FORMS = {
    "Qobj": qutip.Qobj,
    "sparse Qobj": lambda a: qutip.Qobj(a).to("CSR"),
    "sparse array": sp.coo_array,
    "sparse matrix": sp.csr_matrix,
    "lists": lambda a: a.tolist(),
    "single": lambda a: a.astype(np.complex64),
    "Fortran order": np.asfortranarray,
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", FORMS)
def test_forms_of_operators(kind, form):
    found = summary(build(kind, FORMS[form]), FORMS[form](RHO))
    assert_close(found, summary(build(kind)), 1e-5 if form == "single" else 1e-11)


@pytest.mark.parametrize(
    "ket",
    [
        KET,
        list(KET),
        KET[None],
        KET[:, None],
        qutip.Qobj(KET),
        qutip.Qobj(KET).dag(),
        sp.csr_array(KET[None]),
    ],
)
def test_forms_of_kets(ket):
    assert_close(build("bose").evolve(ket, [0]).states[0], RHO)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("unit, shift", [(1e10, 0), (1e-23, 0), (1, 1e9)])
def test_units_and_offsets(kind, unit, shift):
    found = summary(build(kind, unit=unit, shift=shift), unit=unit)
    np.testing.assert_allclose(found, summary(build(kind)), rtol=1e-7, atol=1e-10)


def test_models_keep_tiny_energies():
    assert_close(
        ml.models.ising_chain(3, 5e-24, J=1e-23).full() * 1e23, ml.models.ising_chain(3, 0.5)
    )


@pytest.mark.parametrize("error", [1e-17, 1e-13])
def test_an_eigenvalue_a_rounding_error_below_zero(error):
    gen = ml.DaviesGenerator(np.diag([0, 1, 2]), 0.01, "bose")
    rho = np.array([[1, 1e-4, 0], [1e-4, 1e-8, 0], [0, 0, 0]]) / (1 + 1e-8)
    clean, noisy = (gen.evolve(r, [0, 1]) for r in (rho, rho + np.diag([2, -1, -1]) * error))
    np.testing.assert_allclose(noisy.relative_entropy, clean.relative_entropy, rtol=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_arguments_are_never_modified_nor_kept(kind):
    h, rho, times = H.astype(complex), RHO.copy(), TIMES.copy()
    gen = build(kind, lambda a: h if a is H else a)
    run = gen.evolve(rho, times)
    ml.accelerate(gen, rho, max_modes=2), ml.inverting_unitary(rho, h)
    for given, original in [(h, H), (rho, RHO), (times, TIMES)]:
        assert np.array_equal(given, original)
        given *= 0
    run.relative_entropy.fill(0), gen.spectrum().eigenvalues.fill(0)
    assert_close(run.relative_entropy, build(kind).evolve(RHO, TIMES).relative_entropy)
    assert_close(summary(gen), summary(build(kind)))


@pytest.mark.parametrize("kind", KINDS)
def test_everything_pickles(kind):
    gen, rho = random_generator(kind, 4, 0)[0], random_state(4, 0)
    things = gen, gen.evolve(rho, TIMES), gen.spectrum(), ml.accelerate(gen, rho, max_modes=2)
    gen2, run, modes, found = pickle.loads(pickle.dumps(things))
    assert_close(summary(gen2), summary(copy.deepcopy(gen)))
    assert_close(run.relative_entropy, things[1].relative_entropy)
    assert_close(modes.left(3), things[2].left(3))
    assert found.verdict == things[3].verdict


def davies(h=H, temperature=1, statistics="bose", **options):
    return ml.DaviesGenerator(h, temperature, statistics, **options)


Z, PAIR = qutip.sigmaz(), qutip.tensor(qutip.num(2), qutip.num(3) + 0.1)


class CallableOperator:
    """As in QuSpin, where calling an operator sets its time."""

    shape = (2, 2)

    def __call__(self, time):
        return self

    def toarray(self):
        return np.diag([0.0, 1.0])


def decay(levels):
    return qutip.lindblad_dissipator(qutip.destroy(levels))


WRONG = [
    (lambda: davies([[0, 1], [0, 0]]), "hamiltonian.*not Hermitian"),
    (lambda: davies(1e-23 * np.triu(H)), "hamiltonian.*not Hermitian"),
    (lambda: davies(np.triu(H) + 1e12 * np.eye(4)), "hamiltonian.*not Hermitian"),
    (lambda: davies([[0, np.nan], [np.nan, 1]]), "hamiltonian.*NaN"),
    (lambda: davies([[0, 1], [1]]), "hamiltonian.*ragged"),
    (lambda: davies([1, 2]), "hamiltonian.*square"),
    (lambda: davies("H"), "hamiltonian.*numbers"),
    (lambda: davies(qutip.liouvillian(Z)), "hamiltonian.*super"),
    (lambda: davies(qutip.QobjEvo([Z, lambda t: t])), "hamiltonian.*time-dependent"),
    (lambda: davies([Z, [Z, "cos(t)"]]), "hamiltonian.*time-dependent"),
    (lambda: davies([[Z, np.cos]]), "hamiltonian.*time-dependent"),
    (lambda: davies(lambda t: Z), "hamiltonian.*time-dependent"),
    (lambda: davies(ml.models.ising_chain(4, 1)), "degenerate.*Bose.*BathGenerator"),
    (lambda: davies(temperature=-1), "temperature is negative"),
    (lambda: davies(temperature=0), "temperature is 0.*infinite"),
    (lambda: davies(temperature=np.inf), "temperature is infinite.*Bose"),
    (lambda: davies(temperature=np.nan), "temperature is nan"),
    (lambda: davies(temperature="1"), "temperature.*real number"),
    (lambda: davies(statistics="boson"), "statistics.*'fermi' or 'bose'"),
    (lambda: davies(gamma=-1), "gamma is negative"),
    (lambda: davies(gamma=0), "gamma.*steady state"),
    (lambda: davies(dephasing=-1), "dephasing is negative"),
    (lambda: davies().evolve(2 * RHO, [0]), "rho has trace 2; divide"),
    (lambda: davies().evolve(2 * KET, [0]), "rho is a ket of norm 2"),
    (lambda: davies().evolve(1.0021 * RHO, [0]), "rho has trace 1.0021; divide"),
    (lambda: davies().evolve(0.9979 * KET, [0]), "rho is a ket of norm 0.9979"),
    (lambda: davies().evolve(RHO + 3e-5j * A, [0]), "rho is not Hermitian: it differs"),
    (lambda: davies().evolve(np.triu(RHO), [0]), "rho is not Hermitian"),
    (lambda: davies().evolve(np.diag([1 + 2e-5, -2e-5, 0, 0]), [0]), "rho.*negative eigenvalue"),
    (lambda: davies().evolve(np.diag([1.01, -0.01, 0, 0]), [0]), "tomography.*A measured state"),
    (lambda: davies(Z).evolve(1e-5 * Z, [0]), "rho has trace 0; pass the whole state"),
    (lambda: davies().evolve(RHO - np.eye(4) / 4, [0]), "rho has trace.*not its deviation"),
    (lambda: davies().evolve(0 * KET, [0]), "norm 0; pass the whole state"),
    (lambda: davies().evolve(np.eye(2) / 2, [0]), "rho has dimensions"),
    (lambda: davies(PAIR, 1, "fermi").evolve(qutip.basis([3, 2]), [0]), r"rho.*\[3, 2\]"),
    (lambda: davies().evolve(RHO, [-1, 0]), "times.*negative"),
    (lambda: davies().evolve(RHO, []), "times is empty"),
    (lambda: davies().evolve(RHO, [np.inf]), "times.*infinity"),
    (lambda: davies().evolve(RHO, [0]).expect(Z), "op has dimensions"),
    (lambda: davies().spectrum(17), "count.*1 to 16"),
    (lambda: davies().spectrum(3).left(3), "mode.*0 to 2"),
    (lambda: ml.compare(davies(), RHO, 2 * RHO), "rho_prime has trace"),
    (lambda: ml.compare(H, RHO, RHO), "generator is of type"),
    (lambda: ml.cancel_modes(davies(), RHO, [0]), "modes.*steady state.*1 to 15"),
    (lambda: ml.cancel_modes(davies(), RHO, [1, 1]), "modes.*only once"),
    (lambda: ml.cancel_modes(davies(), RHO, [1.5]), "modes.*integer"),
    (lambda: ml.cancel_modes(davies(), RHO, [1], "local"), "ansatz"),
    (lambda: ml.overlap_range(davies(), RHO, 1), "mode 1.*complex"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [16]), "modes.*out of range"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], sites=[3]), "sites.*product is 4"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], cooling=2), "cooling"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], seed=-1), "seed"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], sites=[4], fermionic=True), "two-level"),
    (lambda: ml.swap_metropolis(davies(), RHO, [1]), "rho has coherences"),
    (lambda: ml.swap_metropolis([[-1, 1], [2, -2]], [1, 0], [1]), "column.*transpose"),
    (lambda: ml.swap_metropolis([[1, -1], [-1, 1]], [1, 0], [1]), "negative.*rate"),
    (lambda: ml.swap_metropolis([[-1, 1], [1, -1]], [1, 1], [1]), "rho.*probability"),
    (lambda: ml.swap_metropolis(np.zeros((2, 2)), [1, 0], [1]), "more than one steady"),
    (lambda: davies(CallableOperator()), "time-dependent.*toarray"),
    (lambda: ml.LindbladGenerator(decay(2).full()), r"Liouvillian on 2 levels.*qutip.Qobj"),
    (lambda: ml.LindbladGenerator(decay(20).data_as(), []), "Liouvillian on 20 levels"),
    (lambda: ml.LindbladGenerator(Z, [decay(2).full()]), r"c_ops\[0\] looks like a Liouvillian"),
    (lambda: ml.LindbladGenerator(np.diag([0, -1, -1, 0])), "c_ops is empty.*Liouvillian"),
    (lambda: ml.LindbladGenerator(Z, []), "c_ops.*more than one steady state"),
    (lambda: ml.LindbladGenerator(Z, [Z]), "c_ops.*more than one steady state"),
    (lambda: ml.LindbladGenerator(H, [H @ H]), "c_ops.*more than one steady state"),
    (lambda: ml.LindbladGenerator(Z, [A]), r"c_ops\[0\] has dimensions"),
    (lambda: ml.LindbladGenerator(Z, [[Z, np.cos]]), r"c_ops\[0\].*time-dependent"),
    (lambda: ml.SecularGenerator(Z, [qutip.sigmam()], 1, ohmic), r"couplings\[0\].*Hermitian"),
    (lambda: ml.SecularGenerator(H, [A], 1, lambda w: -w), "spectral_density.*negative"),
    (lambda: ml.SecularGenerator(H, [A], 1, 0.1), "spectral_density is not a function"),
    (lambda: ml.SecularGenerator(H, [A], 1, [ohmic] * 2), "lists 2 for 1"),
    (lambda: ml.LindbladGenerator([decay(2), [decay(2), np.cos]]), "time-dependent.*mesolve"),
    (lambda: ml.LindbladGenerator((decay(2), [decay(2), "cos(t)"])), "time-dependent"),
    (lambda: ml.LindbladGenerator(qutip.QobjEvo([decay(2), lambda t: t])), "time-dependent"),
    (lambda: ml.LindbladGenerator(lambda t: decay(2)), "time-dependent"),
    (lambda: ml.LindbladGenerator([decay(2), decay(2)]), "of constant terms, their sum"),
    (lambda: ml.LindbladGenerator((decay(2), decay(2))), "of constant terms, their sum"),
    (lambda: ml.LindbladGenerator(Z - 0.5j * qutip.num(2), [Z]), "loss term.*jump operator"),
    (lambda: ml.LindbladGenerator(Z - 0.5j * qutip.num(2)), "loss term.*jump operator"),
    (lambda: davies(H - 1e-3j * RHO), "loss term.*LindbladGenerator"),
    (lambda: ml.BathGenerator(Z + 0.1j * Z, [Z], 1, ohmic), "loss term.*LindbladGenerator"),
    (lambda: ml.plots.spectrum(davies()), r"modes is of type Davies.*generator.spectrum\(\)"),
    (lambda: ml.plots.spectrum(davies().spectrum().eigenvalues), "pass a Spectrum"),
    (lambda: ml.plots.spectrum(davies().spectrum(), ax=[]), "ax is of type list"),
    (lambda: ml.plots.save("name", "name"), "pass a Figure, such as ax.figure"),
    (lambda: ml.plots.relaxation(davies(), RHO, RHO, range(10**10)), "times is too large"),
    (lambda: davies().evolve(RHO, range(10**30)), "times is too large"),
    (lambda: davies().evolve(RHO, np.broadcast_to(0, 10**10)), "times is too large"),
    (lambda: davies().evolve(range(10**10), [0]), "rho is too large"),
    (lambda: ml.cancel_modes(davies(), RHO, range(1, 10**10)), "modes is too large"),
    (lambda: ml.cancel_modes(davies(), RHO, [1], sites=range(2, 10**10)), "sites is too large"),
    (lambda: ml.cancel_modes(davies(), RHO, [1], attempts=10**9), "attempts is too large"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], nano=10**9), "nano x micro is too large"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], micro=10**9), "nano x micro is too large"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], macro=10**9), "macro is too large"),
    (lambda: ml.unitary_metropolis(davies(), RHO, [1], callback=1), "callback.*function"),
    (lambda: ml.swap_metropolis(davies(), RHO, [1], max_steps=10**12), "max_steps is too large"),
    (lambda: ml.states.random_mixed_state(H, count=10**12), "count.*from 1 to 268435456"),
    (lambda: ml.states.bloch_state([1, 1, 0]), "vector.*length"),
    (lambda: ml.models.ising_chain(0, 1), "sites"),
    (lambda: ml.models.ising_chain(40, 1), "sites is too large.*GiB"),
    (lambda: davies(ml.models.ising_chain(14, 1)), "hamiltonian.*too large.*GiB"),
    (lambda: davies(ml.models.ising_chain(7, 0.5)).liouvillian(), "too large.*GiB"),
    (lambda: ml.LindbladGenerator(ml.models.ising_chain(9, 1), [Z]), "too large.*GiB"),
    (lambda: ml.SecularGenerator(ml.models.ising_chain(11, 1), [Z], 1, ohmic), "too large.*GiB"),
    (lambda: ml.SecularGenerator(np.diag([0] * 99 + [1]), [np.ones((100, 100))], 1, ohmic), "GiB"),
]


@pytest.mark.parametrize("call, message", WRONG, ids=[message for _, message in WRONG])
def test_wrong_input_names_its_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
