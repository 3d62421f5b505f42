"""Each recipe of chapter 20, pasted as it stands onto other systems and into other units."""

import itertools

import jupytext
import numpy as np
import pytest
import qutip
from helpers import ROOT, assert_close, random_hermitian, random_state
from scipy.linalg import expm
from scipy.optimize import minimize
from scipy.special import exprel, rel_entr, softmax

import mpemba_lib as ml

CELLS = jupytext.read(ROOT / "chapters" / "20_recipes.py").cells
GHZ = 2 * np.pi * 4.7e9  # in rad/s
in_each_unit = pytest.mark.parametrize("unit", [1, GHZ, 1e-9], ids=["J", "rad/s", "slow"])
X, Y, Z, LOWER = (
    ml.models.on_each_site(op, 2)
    for op in (qutip.sigmax(), qutip.sigmay(), qutip.sigmaz(), qutip.sigmam())
)


def paste(heading, **system):
    """Run the imports and a recipe's open cells, with this system in place of the first."""
    code = [cell.source for cell in CELLS if cell.cell_type == "code"]
    names = {}
    exec(code[0].replace("book.use_style()", ""), names)
    (start,) = (k for k, cell in enumerate(CELLS) if f"## {heading}" in cell.source.splitlines())
    section = itertools.takewhile(lambda cell: "## " not in cell.source, CELLS[start + 1 :])
    _, *recipe = (c.source for c in section if c.cell_type == "code" and not c.metadata.get("tags"))
    for source in recipe:
        names.update(system)
        exec(source, names)
    return names


def decay_rates(liouvillian):
    return np.sort(-np.linalg.eigvals(liouvillian.full()).real)[1:]


def ergotropy_crossings(unit, pair):
    H, rate = unit * qutip.num(3), 0.01 * unit
    gen = ml.LindbladGenerator(H, [np.sqrt(rate) * qutip.destroy(3)])
    grid = np.linspace(0, 3, 31) / rate
    return rate * np.array(
        paste("A measure of your own", H=H, gen=gen, pair=pair, grid=grid)["found"]
    )


@in_each_unit
def test_ergotropies_that_only_meet_at_zero_do_not_cross(unit):
    assert not len(ergotropy_crossings(unit, [qutip.basis(3, 1), qutip.basis(3, 2)]))


@in_each_unit
def test_ergotropies_cross_at_the_time_of_the_closed_form(unit):
    """Both states stay in two levels. With x = exp(-t), the ergotropies are equal at x = 5/8."""
    pair = [(qutip.basis(3, 0) + qutip.basis(3, 1)).unit(), qutip.basis(3, 1)]
    assert ergotropy_crossings(unit, pair) == pytest.approx([np.log(8 / 5)], rel=1e-9)


@in_each_unit
def test_a_measure_with_no_unit_crosses_at_the_time_of_the_closed_form(unit):
    """With x = exp(-t), the purities are equal where x / 4 + (1 - x)^2 = (1 - 2x)^2."""
    H = ml.models.qubit(unit)
    gen = ml.LindbladGenerator(H, [np.sqrt(unit) * qutip.sigmam()])
    pair = [ml.states.bloch_state(r) for r in ([0.5, 0, 0], [0, 0, 1])]
    system = {"H": H, "gen": gen, "pair": pair, "grid": np.linspace(0, 3, 31) / unit}
    (found,) = paste("A measure of your own", measure=qutip.Qobj.purity, **system)["found"]
    assert unit * found == pytest.approx(np.log(4 / 3), rel=1e-9)


@in_each_unit
def test_a_ring_of_rates_has_the_modes_and_the_winners_of_its_matrix(unit):
    W = np.array([[0, 1, 0, 6], [3, 0, 0.2, 0], [0, 0.5, 0, 1], [0.1, 0, 0.4, 0]])
    W -= np.diag(W.sum(axis=0))
    p = [0.4, 0.3, 0.2, 0.1]
    made = paste("A classical rate matrix", W=unit * W, p=p)
    rates = np.sort(-np.linalg.eigvals(W).real)[1:]
    assert made["rates"] / unit == pytest.approx(rates)
    tau, late = expm(100 * W)[:, 0], expm(8 / rates[0] * W)
    winners = [
        order
        for order in itertools.permutations(p)
        if rel_entr(order, tau).sum() > rel_entr(p, tau).sum()
        and rel_entr(late @ order, tau).sum() < rel_entr(late @ p, tau).sum()
    ]
    assert winners
    assert [order for order, v in made["verdicts"].items() if v.genuine] == winners


def test_a_rate_matrix_by_rows_is_refused():
    with pytest.raises(AssertionError, match="columns"):
        paste("A classical rate matrix", W=np.array([[-1, 1], [4, -4]]), p=[0.3, 0.7])


@in_each_unit
def test_a_qubit_between_two_baths_has_the_sum_of_their_rates(unit):
    system = {"H": ml.models.qubit(unit), "A_cold": qutip.sigmax(), "A_hot": 2 * qutip.sigmay()}
    made = paste("Two baths", T_cold=0.3 * unit, T_hot=0.8 * unit, **system)
    up = 1 / np.expm1(1 / 0.3) + 4 / np.expm1(1 / 0.8)
    assert made["p"][0] == pytest.approx(up / (5 + 2 * up), rel=1e-6)


@in_each_unit
def test_the_dark_state_of_a_v_system_is_kept_and_the_secular_equation_refused(unit, capsys):
    H, A = qutip.qdiags([0, 1, 1 + 1e-4], 0), [[0, 1, 1j], [1, 0, 0], [-1j, 0, 0]]
    bath = [A], 0.5 * unit, lambda w: 1e-3 * w
    gen = paste("Transitions that lie close", H=unit * H, bath=bath)["shared"]
    lower, n = qutip.Qobj(np.triu(A)), 1 / np.expm1(2)
    c_ops = [np.sqrt(1e-3 * (1 + n)) * lower, np.sqrt(1e-3 * n) * lower.dag()]
    shared = decay_rates(qutip.liouvillian(H, c_ops))
    assert -gen.spectrum().eigenvalues[1:].real / unit == pytest.approx(shared, rel=0.01)
    assert "does not hold" in capsys.readouterr().out


@pytest.mark.parametrize("delta, T", [(1e-3, 1), (3e-4, 0.4)])
def test_the_singlet_leaks_at_the_square_of_the_detuning_over_the_triplets_rate(delta, T):
    H = (Z[0] + (1 + delta) * Z[1]) / 2
    gen = ml.BathGenerator(H, [X[0] + X[1]], T, lambda w: 0.01 * w)
    Gamma = 0.02 / np.tanh(0.5 / T)
    singlet = qutip.singlet_state().proj()
    early, late = gen.evolve(singlet, np.array([20, 30]) / Gamma).expect(singlet)
    assert np.log(early / late) * Gamma / 10 == pytest.approx(delta**2 / Gamma, rel=0.02)


def test_qutips_default_cutoff_misses_the_slow_singlet():
    H, a_ops = 0.5 * Z[0] + 0.5005 * Z[1], [(X[0] + X[1], lambda w: 0.01 / exprel(-w))]
    default = qutip.bloch_redfield_tensor(H, a_ops, fock_basis=True)
    full = qutip.bloch_redfield_tensor(H, a_ops, fock_basis=True, sec_cutoff=-1)
    assert decay_rates(default)[0] > 100 * decay_rates(full)[0]


def triplet(unit, c_ops):
    H = unit * (Z[0] + Z[1] + 0.3 * Y[0] * Y[1] + 0.7 * (X[0] + X[1]))
    rho, c_ops = qutip.basis([2, 2], [0, 0]).proj(), [np.sqrt(unit) * c for c in c_ops]
    system = {"H": H, "c_ops": c_ops, "Q": qutip.swap(2, 2), "value": 1, "rho": rho}
    return paste("One sector of a conserved number", **system)


@in_each_unit
def test_the_triplet_of_two_spins_evolves_as_in_the_full_space(unit):
    made = triplet(unit, [LOWER[0] + LOWER[1]])
    whole = qutip.liouvillian(made["H"] / unit, [LOWER[0] + LOWER[1]])
    V, (later,) = made["V"], made["gen"].evolve(made["inside"], [2 / unit]).states
    assert_close(V * later * V.dag(), (2 * whole).expm()(made["rho"]))


@in_each_unit
def test_a_faint_jump_out_of_the_sector_is_refused(unit):
    with pytest.raises(AssertionError):
        triplet(unit, [LOWER[0] + LOWER[1], 1e-9 * LOWER[0]])


def test_a_faint_weight_outside_the_sector_is_refused():
    rho = (qutip.triplet_states()[1] + 1e-3 * qutip.singlet_state()).unit().proj()
    system = {"H": Z[0] + Z[1], "c_ops": [LOWER[0] + LOWER[1]], "Q": qutip.swap(2, 2)}
    with pytest.raises(AssertionError, match="not in this sector"):
        paste("One sector of a conserved number", rho=rho, value=1, **system)


@in_each_unit
def test_the_sweep_finds_the_winners_of_the_classical_rate_equation(unit):
    E, T = np.array([0, 0.15, 0.8, 1.3]), 0.25
    A = np.array([[0, 1, 1, 1], [1, 0, 0, 0.1], [1, 0, 0, 0], [1, 0.1, 0, 0]])
    H, starts = unit * qutip.qdiags(E, 0), T * np.geomspace(1.5, 100, 6)
    gen = ml.SecularGenerator(H, [A], unit * T, lambda w: w**2 / unit, weak_limit=True)
    made = paste("A sweep over the starting temperature", H=H, gen=gen, starts=unit * starts)
    drops = E - E[:, None] + np.eye(4)
    W = A**2 * drops**2 / abs(np.expm1(-drops / T))
    W -= np.diag(W.sum(axis=0))
    late = expm(8 * W / np.sort(-np.linalg.eigvals(W).real)[1])
    D = [rel_entr(late @ softmax(-E / start), softmax(-E / T)).sum() for start in starts]
    expected = [hot < warm for warm, hot in itertools.combinations(D, 2)]
    assert 0 < sum(expected) < len(expected)
    assert [verdict.genuine for verdict in made["verdicts"].values()] == expected


def measured(unit):
    """Race two pairs of spins, each in a bath of its own, with no coherence."""
    H = unit * (Z[0] + 1.5 * Z[1]) / 2
    gen = ml.BathGenerator(H, X, 2 * unit, [lambda w: 0.001 * w, lambda w: 0.01 * w])
    rho, rho_prime = (
        ml.states.bloch_state([0, 0, first]) & ml.states.bloch_state([0, 0, second])
        for first, second in [(0.2, -0.3), (-0.2, 0.4)]
    )
    times = np.array([0, 60]) / unit
    return paste("A measured state", gen=gen, rho=rho, rho_prime=rho_prime, times=times)


@pytest.mark.parametrize("unit", [1, GHZ], ids=["J", "rad/s"])
def test_the_simulated_shots_agree_with_the_propagation_of_errors(unit):
    made = measured(unit)
    tau = made["gen"].steady_state.diag().real
    signs = np.array([op.diag().real for op in (Z[0], Z[1], Z[0] * Z[1])])
    expected = []
    runs = [made["gen"].evolve(made[name], made["times"]).states for name in ("rho", "rho_prime")]
    for states in zip(*runs, strict=True):
        p = np.array([state.diag().real for state in states])
        slopes = np.log(p / tau) @ signs.T / 4
        variance = (slopes**2 * (1 - (p @ signs.T) ** 2)).sum() / 10_000
        expected.append(np.diff(rel_entr(p, tau).sum(axis=1))[0] / np.sqrt(variance))
    assert expected[0] > 3 and expected[1] < -3
    sigmas = [made["significance"](t, 10_000) for t in made["times"]]
    assert sigmas == pytest.approx(expected, rel=0.25)  # 3.5 standard errors

    # The trap: noise gives the rotated state the slowest mode of all.
    noise = 0.01 * random_hermitian(4, 0).full()
    state = made["nearest_state"](made["rho_prime"].full() + noise)
    verdict = ml.compare(made["gen"], made["rho"], state)
    assert verdict.rate_prime == pytest.approx(-made["gen"].spectrum().eigenvalues[1].real)


def test_no_density_matrix_is_nearer_to_a_qutrits_estimate():
    gen = ml.DaviesGenerator(ml.models.qubit(1), 1, "bose")
    made = paste("A measured state", gen=gen, rho=[1, 0], rho_prime=[0, 1], times=[0.1])
    estimate = random_state(3, 0, rank=1) + 0.1 * random_hermitian(3, 2)
    estimate /= estimate.tr()
    assert estimate.eigenenergies()[0] < -0.01

    def state(x):
        root = x.reshape(3, 3, 2) @ [1, 1j]
        return root @ root.conj().T / (x @ x)

    start = np.random.default_rng(0).normal(size=18)
    fit = minimize(lambda x: np.linalg.norm(state(x) - estimate.full()) ** 2, start, tol=1e-10)
    for given in estimate.full(), 1000 * estimate.full():
        assert_close(made["nearest_state"](given), state(fit.x), 1e-5)


def test_one_rotation_for_all_spins_cannot_skip_a_wait_that_one_spins_rotation_can():
    """The exercise, with other qubits and another bath. The thermal singlet is exp(0) / Z."""
    H, T = 0.7 * Z[0] + 0.7002 * Z[1], 2
    gen = ml.BathGenerator(H, [X[0] + X[1]], T, lambda w: 0.005 * w)
    rho = qutip.basis([2, 2], [0, 1])
    alike, alone = (
        ml.shortest_wait(gen, rho, 0.01, measure="trace_distance", controls=controls)
        for controls in ([sum(X), sum(Y), sum(Z)], [X[0]])
    )
    assert alike.wait > 0.99 * alike.wait_before > 100 * alone.wait
    singlet = qutip.expect(qutip.singlet_state().proj(), alone.state)
    assert singlet == pytest.approx(1 / (2 + 2 * np.cosh(1.4 / T)), abs=0.01)
