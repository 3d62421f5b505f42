"""Superoperators, environments and dims, as QuTiP makes them."""

import numpy as np
import pytest
import qutip
from helpers import assert_close, atom_in_cavity, ohmic, random_hermitian

import mpemba_lib as ml

X, Z, DOWN = qutip.sigmax(), qutip.sigmaz(), qutip.sigmam()
dissipator = qutip.lindblad_dissipator

FORMS = {
    "whole": lambda H, c: (qutip.liouvillian(H, c),),
    "dense": lambda H, c: (qutip.liouvillian(H, c).to("dense"), []),
    "dissipators": lambda H, c: (H, [dissipator(op) for op in c]),
    "mixed": lambda H, c: (H, [dissipator(c[0]), *c[1:]]),
    "whole and more": lambda H, c: (qutip.liouvillian(H, c[:1]), c[1:]),
    "in pieces": lambda H, c: (-1j * qutip.spre(H), [1j * qutip.spost(H), *c]),
}


def complex_model():
    a, b, c = (random_hermitian(4, seed) for seed in range(3))
    return a, [op - op.tr() / 4 for op in (b + 1j * c, b * c)]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("model", [atom_in_cavity(10, 0.5), complex_model()], ids=["20", "4"])
def test_superoperators_stand_where_mesolve_takes_them(form, model):
    H, c_ops = model
    gen, plain = ml.LindbladGenerator(*FORMS[form](H, c_ops)), ml.LindbladGenerator(H, c_ops)
    assert gen.liouvillian().dims == qutip.liouvillian(H).dims
    assert_close(gen.liouvillian(), qutip.liouvillian(H, c_ops))
    assert_close(gen.steady_state, qutip.steadystate(H, c_ops), 1e-9)
    assert_close(np.diff(gen.energies), np.diff(H.eigenenergies()))
    rho = qutip.basis(H.dims[0])
    assert_close(gen.evolve(rho, [0, 2]).l1_distance, plain.evolve(rho, [0, 2]).l1_distance, 1e-9)


def test_a_dissipator_alone_has_no_hamiltonian():
    gen = ml.LindbladGenerator(dissipator(DOWN + 0.3j * DOWN.dag()))
    assert not gen.energies.any()


def test_a_generators_own_liouvillian_comes_back_whole():
    davies = ml.DaviesGenerator(ml.models.ising_chain(3, 0.5), 1, "bose")
    again = ml.LindbladGenerator(davies.liouvillian())
    assert_close(again.spectrum().eigenvalues, davies.spectrum().eigenvalues, 1e-9)


DECAY = qutip.liouvillian(Z, [DOWN])
LOSSY = X - 0.5j * DOWN.dag() * DOWN
REDFIELD = qutip.bloch_redfield_tensor(
    Z + X, [[Z, lambda w: 0.1 * (w > 0)]], sec_cutoff=-1, fock_basis=True
)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ([DECAY.expm()], "hamiltonian is not a Lindblad generator.*trace"),
        ([DECAY.dag()], "trace"),
        ([Z, [qutip.sprepost(DOWN, DOWN.dag())]], r"c_ops\[0\] is not a Lindblad.*trace"),
        ([-1j * qutip.spre(LOSSY) + 1j * qutip.spost(LOSSY.dag()), [Z]], "trace.*loss term in H"),
        ([qutip.liouvillian(LOSSY, [Z])], "loss term.*jump operator"),
        ([1j * DECAY], "Hermitian"),
        ([-DECAY], "negative rate -1"),
        ([1e7 * Z, [DOWN, -1e-3 * dissipator(X)]], "negative rate"),
        ([REDFIELD], "negative rate.*Redfield.*BathGenerator"),
        ([qutip.bloch_redfield_tensor(Z, [[X, lambda w: 0.1]])], "fock_basis=True"),
        ([qutip.to_choi(DECAY)], "'choi' form"),
        ([np.nan * DECAY], "NaN"),
        ([qutip.num(3), [DECAY]], r"c_ops\[0\] has dimensions"),
        ([qutip.liouvillian(Z)], "more than one steady state"),
        ([Z], "c_ops is empty"),
        ([qutip.liouvillian(qutip.num(300))], "256 levels, and 300"),
    ],
)
def test_a_superoperator_that_is_no_generator_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        ml.LindbladGenerator(*arguments)


def test_the_remedy_for_dissipators_of_two_operators_that_leak():
    ops, rates = ml.models.on_each_site(DOWN, 2), np.array([[1, 0.5j], [-0.5j, 1]])
    H, pairs = ops[0] + ops[0].dag(), list(np.ndindex(2, 2))
    with pytest.raises(ValueError, match="trace.*two operators.*Diagonalise") as refusal:
        ml.LindbladGenerator(H, [rates[i, j] * dissipator(ops[i], ops[j]) for i, j in pairs])
    assert "lindblad_dissipator" not in str(refusal.value)

    values, vectors = np.linalg.eigh(rates)
    jumps = [u[0] * ops[0] + u[1] * ops[1] for u in (vectors * np.sqrt(values)).T]
    meant = qutip.liouvillian(H)
    for i, j in pairs:
        loss = ops[j].dag() * ops[i] / 2
        term = qutip.sprepost(ops[i], ops[j].dag()) - qutip.spre(loss) - qutip.spost(loss)
        meant += rates[i, j] * term
    assert_close(ml.LindbladGenerator(H, jumps).liouvillian(), meant)


@pytest.mark.parametrize(
    "env",
    [
        qutip.DrudeLorentzEnvironment(T=1, lam=0.02, gamma=2),
        qutip.UnderDampedEnvironment(T=1, lam=0.3, gamma=0.5, w0=1.5),
        qutip.OhmicEnvironment(T=1, alpha=0.05, wc=5, s=1),
        qutip.OhmicEnvironment(T=1, alpha=0.05, wc=5, s=3),
    ],
)
def test_an_environment_has_qutips_rates(env):
    H = Z / 2 + 0.3 * X
    bath = [[Z, lambda w: float(env.power_spectrum(w))]]
    want = qutip.bloch_redfield_tensor(H, bath, sec_cutoff=1e-6, fock_basis=True)
    assert_close(ml.SecularGenerator(H, [Z], 1, env, weak_limit=True).liouvillian(), want, 1e-9)
    by_density = ml.SecularGenerator(H, [Z], 1, env.spectral_density, weak_limit=True)
    assert_close(by_density.liouvillian(), want, 1e-9)


def tabulated():
    """Its spline is negative below w = 0.16, so QuTiP's rate of pure dephasing is too."""
    w = np.linspace(0, 20, 60)
    return qutip.BosonicEnvironment.from_spectral_density(w**3 * np.exp(-w), wlist=w, T=1)


@pytest.mark.parametrize("as_function", [False, True])
def test_a_table_of_a_steep_density_gives_no_pure_dephasing(as_function):
    H, env = Z / 2 + 0.3 * X, tabulated()
    assert env.power_spectrum(0) < -0.1
    spectrum = [[Z, lambda w: float(env.power_spectrum(w)) * (abs(w) > 1e-9)]]
    want = qutip.bloch_redfield_tensor(H, spectrum, sec_cutoff=1e-6, fock_basis=True)
    bath = (lambda w: 2 * env.spectral_density(w)) if as_function else env
    assert_close(ml.SecularGenerator(H, [Z], 1, bath, weak_limit=True).liouvillian(), want, 1e-9)


@pytest.mark.parametrize("kind", ["few exponents", "negative table"])
def test_an_environment_that_no_heat_bath_can_match_is_reported(kind):
    H, env = np.diag([0, 0.1, 1]), tabulated()
    if kind == "few exponents":
        env = qutip.ExponentialBosonicEnvironment([0.06], [2], [-0.1], [2], T=1)
    with pytest.warns(UserWarning, match="negative or break detailed balance"):
        gen = ml.SecularGenerator(H, [1 - np.eye(3)], 1, env, weak_limit=True)
    assert_close(gen.liouvillian()(ml.states.thermal_state(H, 1)), 0)


def test_an_environment_at_another_temperature_is_refused():
    env = qutip.DrudeLorentzEnvironment(T=2, lam=0.02, gamma=2)
    with pytest.raises(ValueError, match="temperature 2, but temperature is 1"):
        ml.SecularGenerator(Z, [X, X], 1, [ohmic, env], weak_limit=True)


def results(gen, rho):
    modes = gen.spectrum(3)
    searches = (
        ml.accelerate(gen, rho, max_modes=2),
        ml.cancel_modes(gen, rho, [1], attempts=1),
        ml.unitary_metropolis(gen, rho, [1], threshold=1e-2),
    )
    of_the_generator = [gen.steady_state, gen.eigenbasis, modes.left(1), modes.right(1)]
    of_the_state = [gen.evolve(rho, [1]).states[0]]
    of_the_state += [part for found in searches for part in (found.unitary, found.state)]
    return of_the_generator, of_the_state


@pytest.mark.parametrize("kind", ["davies", "secular", "lindblad", "superoperator"])
def test_results_in_a_restricted_space_combine_with_what_came_in(kind):
    a, b = qutip.enr_destroy([3, 3], 2)
    H = a.dag() * a + 1.37 * b.dag() * b + 0.2 * (a.dag() * b + b.dag() * a)
    rho = qutip.enr_fock([3, 3], 2, [1, 1]).proj()
    gen = {
        "davies": lambda: ml.DaviesGenerator(H, 1, "fermi"),
        "secular": lambda: ml.SecularGenerator(H, [a + a.dag()], 1, ohmic, weak_limit=True),
        "lindblad": lambda: ml.LindbladGenerator(H, [a, 0.5 * a.dag()]),
        "superoperator": lambda: ml.LindbladGenerator(qutip.liouvillian(H, [a, 0.5 * a.dag()])),
    }[kind]()
    others = [ml.inverting_unitary(rho, H), ml.states.thermal_state(H, 1)]
    for result in sum(results(gen, rho), [*others, ml.states.random_mixed_state(H)]):
        assert_close(result * H, result.full() @ H.full())
    assert (gen.liouvillian() + qutip.liouvillian(H)).shape == (36, 36)


@pytest.mark.parametrize("excitations", [1, 2])  # 2 leaves no state out, and is still its own space
def test_a_restricted_space_beside_a_qubit(excitations):
    a = qutip.enr_destroy([2, 2], excitations)[0]
    H = (a + a.dag()) & (Z + qutip.qeye(2) / 3)
    ket = qutip.enr_fock([2, 2], excitations, [0, 1]) & qutip.basis(2, 0)
    for given in (H, ket), (H.full(), ket), (H.full(), ket.dag()):
        unitary = ml.inverting_unitary(*given[::-1])
        assert_close(unitary * ket, unitary.full() @ ket.full())
        assert unitary.isunitary and not unitary.isherm


def test_a_plain_hamiltonian_takes_dims_from_the_other_arguments():
    H, rho = np.diag([0, 1, 2.5, 4.2]), qutip.rand_dm([2, 2], seed=0)
    flips, decays = (ml.models.on_each_site(op, 2) for op in (X, DOWN + 0.5 * DOWN.dag()))
    found = [ml.inverting_unitary(rho, H), *results(ml.DaviesGenerator(H, 1, "bose"), rho)[1]]
    for gen in (
        ml.SecularGenerator(H, flips, 1, ohmic, weak_limit=True),
        ml.LindbladGenerator(H, decays),
    ):
        found += sum(results(gen, rho.full()), [])
    assert all(result.dims == rho.dims for result in found)
