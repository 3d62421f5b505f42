# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 20. Seven common tasks need only a short recipe
#
# > **Not from the paper**
# >
# > Recipes for research, each with a trap to avoid.
#
# Your problem may differ from [chapter 14](14_your_system.ipynb) in its bath, its measure or its
# data. Copy the recipe that fits, with the imports from the first folded cell, and put your system
# in its first cell.
#
# <a id="secular-check"></a>
#
# ## Transitions that lie close
#
# Two qubits share one bath, and their splittings differ by only $\delta = 0.001J$. The *secular*
# equation lets transitions of different frequencies act independently. But a bath can tell two
# frequencies apart only if they differ by more than the decay rates. `SecularGenerator` refuses a
# system in which that matters, and `BathGenerator` gets it right.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import itertools

import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.optimize import brentq
from scipy.special import exprel

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
delta = 0.001  # the detuning of the two qubits, in units of J
T_cold, T_hot = 0.2, 2.0  # of the baths in the next two recipes
spins = 3  # in the chain that conserves a number

# %%
X = ml.models.on_each_site(qutip.sigmax(), 2)
Z = ml.models.on_each_site(qutip.sigmaz(), 2)
H = (Z[0] + (1 + delta) * Z[1]) / 2
bath = [X[0] + X[1]], 1, lambda w: 0.01 * w  # couplings, T, spectral density

# %%
shared = ml.BathGenerator(H, *bath)  # holds at any spacing
try:
    ml.SecularGenerator(H, *bath)
except ValueError as refusal:
    print(refusal)

# %% tags=["hide-input", "remove-output"]
if not (0 < T_cold < np.inf and 0 < T_hot < np.inf):
    raise ValueError("T_cold and T_hot must be positive and finite")
if spins < 2:
    raise ValueError("spins must be at least 2, so that an excitation can hop")


def redfield(H: qutip.Qobj) -> qutip.Qobj:
    """Return QuTiP's Redfield tensor, with no secular cutoff."""
    a_ops = [(X[0] + X[1], lambda w: 0.01 / exprel(-w))]
    return qutip.bloch_redfield_tensor(H, a_ops, sec_cutoff=-1, fock_basis=True)


def gap(gen: ml.Generator) -> float:
    return -gen.spectrum(2).eigenvalues[1].real


up_down = qutip.basis([2, 2], [0, 1]).proj()
singlet = qutip.singlet_state().proj()
times = np.geomspace(1, 10 / gap(shared), 121)
detunings = np.geomspace(1e-4, 0.3, 25)
detuned = [(Z[0] + (1 + d) * Z[1]) / 2 for d in detunings]

fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 2.5))
for label, line, make, options in (
    ("BathGenerator", "C0-", ml.BathGenerator, {}),
    ("secular", "C1--", ml.SecularGenerator, {"weak_limit": True}),
):
    run = make(H, *bath, **options).evolve(up_down, times)
    left.semilogx(times, run.expect(singlet).real, line, label=label)
    gaps = [gap(make(other, *bath, **options)) for other in detuned]
    right.loglog(detunings, gaps, line, label=label)

R = redfield(H)
checked = [((R * t).expm()(up_down) * singlet).tr().real for t in times[::8]]
left.plot(times[::8], checked, "k+", label="Redfield")
values = [np.linalg.eigvals(redfield(other).full()) for other in detuned[::2]]
checked = [np.sort(-value.real)[1] for value in values]
right.plot(detunings[::2], checked, "k+", label="Redfield")

thermal = qutip.expect(singlet, shared.steady_state)
left.axhline(thermal, label="_thermal", zorder=0, **ml.plots.THERMAL)
book.note(left, "thermal", (times[0], thermal), (0, 4), size=9)
left.set(xlabel="time $Jt$", ylabel="singlet population", ylim=(0, 0.55))
left.set_title("(a) the singlet is slow to decay")
right.set(xlabel=r"detuning $\delta/J$", ylabel="gap$/J$")
right.set_title("(b) unless the qubits differ enough")
right.legend(loc="lower right")
book.show(fig, "slow-singlet")

# %% [markdown]
# <a id="slow-singlet"></a>
#
# **Fig. 20.1.** Two qubits in one bath. (a) They start in $|{\uparrow\downarrow}\rangle$, which is
# half singlet. (b) The slowest decay rate. The crosses come from QuTiP's Redfield equation, which
# makes no secular approximation.
# <!-- alt: On the left, the singlet's population stays at one half until a time of ten thousand,
# while the secular equation lets it fall within a hundred. On the right, the true gap rises as the
# square of the detuning until it meets the constant secular one. Redfield's crosses lie on the
# curves of BathGenerator. -->
#
# The bath acts on both qubits alike, so it cannot touch their *singlet*,
# $|{\uparrow\downarrow}\rangle - |{\downarrow\uparrow}\rangle$. A jump of the first qubit and a
# jump of the second lead to the same state, and their amplitudes cancel.
#
# Only the detuning lets the singlet out, by turning it slowly into
# $|{\uparrow\downarrow}\rangle + |{\downarrow\uparrow}\rangle$. That state jumps away at the rate
# $\Gamma = 0.043J$, which keeps interrupting the turn. So the singlet leaks at only
# $\delta^2/\Gamma = 2 \times 10^{-5}J$, and the gap is only a little larger, because the singlet is
# also refilled. This is the long plateau in [Fig. 20.1](#slow-singlet)(a), which the secular
# equation misses altogether.
#
# **The trap: QuTiP's defaults are no check.** Its Redfield tensor has a secular cutoff of its own,
# which here repeats the mistake. Pass `sec_cutoff=-1`, as we did.
#
# ## Two baths
#
# Give `BathGenerator` one temperature for each coupling. Here a cold bath joins levels 0 and 1, and
# a hot one joins levels 0 and 2. So each ratio of populations must settle at the Boltzmann factor
# of its own bath.

# %%
H = qutip.qdiags([0, 1, 2.5], 0)
A_cold = [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
A_hot = [[0, 0, 1], [0, 0, 0], [1, 0, 0]]

# %%
two = ml.BathGenerator(H, [A_cold, A_hot], [T_cold, T_hot], lambda w: 0.01 * w)
p = two.steady_state.diag().real

# %% tags=["hide-input"]
print(f"p₁/p₀ = {p[1] / p[0]:.6g}; Boltzmann {np.exp(-1 / T_cold):.6g}")
print(f"p₂/p₀ = {p[2] / p[0]:.6g}; Boltzmann {np.exp(-2.5 / T_hot):.6g}")

# %% [markdown]
# **The trap: with two temperatures there is no free energy.** The relative entropy $D$ to the
# steady state still never rises, and `compare` still judges by it. But it no longer tells how much
# work a state holds.
#
# ## A sweep over the starting temperature
#
# Can a hot start cool faster than a warm one, with no unitary at all? Race every pair of thermal
# states. We take five spins of an Ising antiferromagnet, each with a bath of its own, and chose the
# field so that the effect appears.

# %%
X = ml.models.on_each_site(qutip.sigmax(), 5)
Z = ml.models.on_each_site(qutip.sigmaz(), 5)
H = sum(Z[j] * Z[j + 1] for j in range(4)) + 2.2 * sum(Z)
gen = ml.BathGenerator(H, X, T_cold, lambda w: 0.001 * w)
starts = T_cold * np.geomspace(1.5, 100, 14)  # ascending, and above the bath's

# %%
thermal = {T: ml.states.thermal_state(H, T) for T in starts}
verdicts = {}
for warm, hot in itertools.combinations(starts, 2):
    # Does the hot start overtake the warm one?
    verdicts[warm, hot] = ml.compare(gen, thermal[warm], thermal[hot])

genuine = sum(verdict.genuine for verdict in verdicts.values())
undecided = sum(not verdict.decided for verdict in verdicts.values())
print(f"{len(verdicts)} pairs: {genuine} genuine, {undecided} undecided")

# %% tags=["hide-input", "remove-output"]
deepest = 10  # powers of ten
decades = np.full((len(starts), len(starts)), np.nan)
raced = np.zeros(decades.shape, bool)
for (column, warm), (row, hot) in itertools.combinations(enumerate(starts), 2):
    verdict = verdicts[warm, hot]
    raced[row, column] = verdict.decided
    if verdict.genuine:
        D = gen.evolve(thermal[warm], [0, verdict.crossing_time])
        share = D.relative_entropy[1] / D.relative_entropy[0]
        decades[row, column] = np.log10(max(share, 10.0**-deepest))

fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 2.7))
ratio = starts[1] / starts[0]
edges = np.append(starts, ratio * starts[-1]) / np.sqrt(ratio)
grey = np.where(raced, 0.3, np.nan)
left.pcolormesh(edges, edges, grey, cmap="Greys", vmin=0, vmax=1)
mesh = left.pcolormesh(edges, edges, decades, cmap="magma", clim=(-deepest, 0))
bar = fig.colorbar(mesh, ax=left)
bar.set_label("share of $D$ left", labelpad=-12)
bar.set_ticks([0, -5, -10], labels=["1", "10⁻⁵", "≤ 10⁻¹⁰"])
left.set(xscale="log", yscale="log", title="(a) where hot overtakes warm")
left.set(xlabel="warm start $T/J$", ylabel="hot start $T/J$")

modes = gen.spectrum()
sizes = np.abs([modes.amplitudes(state) for state in thermal.values()])
slow = np.flatnonzero(sizes.max(axis=0) > 1e-10)[1]  # 0 is the steady state
right.semilogx(starts, sizes[:, slow], "o-", color="0.2", ms=3, label="_slow")
right.set(xlabel="starting $T/J$", ylabel="amplitude", ylim=(0, None))
right.set_title("(b) their slowest mode")
for axis in left.xaxis, left.yaxis, right.xaxis:
    axis.set_major_formatter("{x:g}")
book.show(fig, "temperature-sweep")

# %% [markdown]
# <a id="temperature-sweep"></a>
#
# **Fig. 20.2.** Thermal starts of the antiferromagnet. (a) Each cell is one race. Its colour is the
# share of $D$ that the warm start has left when it is overtaken, and grey means that it never is.
# (b) The amplitude of the slowest mode that these starts excite.
# <!-- alt: On the left, a triangle of cells is grey where both starts are cool, and coloured
# elsewhere, most brightly at temperatures of a few J. On the right, the amplitude rises to a peak
# near a temperature of 1, and then falls to a third of that without reaching zero. -->
#
# All these starts end on the same mode, so the one with less of it wins. Its amplitude peaks near
# $T = J$ in [Fig. 20.2](#temperature-sweep)(b), and beyond that a hotter start has less, until the
# curve levels off. There, one pair has amplitudes so close that a tiny error in either state would
# change the winner, so `compare` leaves it undecided, and its cell is white. The map also shows
# which crossings an experiment could see: the bright ones.
#
# **The trap: a search for a zero of the amplitude finds only strong effects.** This amplitude has
# no zero, so every effect on the map is weak, and such a search would report nothing.
#
# ## A classical rate matrix
#
# Make each rate a jump operator, and each list of probabilities a diagonal state. Here is a ladder
# of three states, with the rate $u = 1$ up and $d = 4$ down. It decays at $u + d \pm \sqrt{ud}$,
# which is 3 and 7.

# %%
W = np.array([[-1, 4, 0], [1, -5, 4], [0, 1, -4]])  # W[m, n] is from n to m
p = [0.6, 0.1, 0.3]

# %%
N = len(W)
kappa = 2 * abs(W).max()  # no classical mode is faster than this
assert abs(W.sum(axis=0)).max() < 1e-12 * kappa, "columns must sum to zero"

# Dephase at kappa, so that the coherences come last among the modes.
jumps = [np.sqrt(kappa) * qutip.fock_dm(N, n) for n in range(N)]
# Add one jump for each rate.
for m, n in np.argwhere(W > 0):
    jumps.append(np.sqrt(W[m, n]) * qutip.projection(N, m, n))
gen = ml.LindbladGenerator(qutip.qzero(N), jumps)
rates = -gen.spectrum(N).eigenvalues[1:].real

# Race p against every other order of the same probabilities.
verdicts = {}
for order in itertools.permutations(p):
    verdicts[order] = ml.compare(gen, np.diag(p), np.diag(order))

# %% tags=["hide-input"]
print("decay rates:", ", ".join(map(book.number, rates)))
winners = [order for order, verdict in verdicts.items() if verdict.genuine]
print("orders that start higher and overtake:", *winners)
print("undecided:", sum(not verdict.decided for verdict in verdicts.values()))

# %% [markdown]
# **The trap: the generator has coherences that the classical system lacks.** A diagonal state never
# excites them, but a unitary does. So do not call `accelerate` or `cancel_modes`, whose effect may
# rest on a coherence. Reorder the probabilities, as here, or use `swap_metropolis` if there are
# many. If one state absorbs everything, $D$ is infinite and every verdict is undecided, so pass
# `measure="trace_distance"`.
#
# ## One sector of a conserved number
#
# Suppose that a Hermitian $Q$ commutes with $H$ and with every jump operator. Then each of its
# eigenspaces, or *sectors*, relaxes by itself, to a steady state of its own. The library needs a
# single steady state, so restrict everything to one sector. Here one excitation hops along a chain
# that dephases.

# %%
lower = ml.models.on_each_site(qutip.sigmam(), spins)
hops = sum(lower[j].dag() * lower[j + 1] for j in range(spins - 1))
H = hops + hops.dag()
c_ops = [s.dag() * s for s in lower]
Q = sum(s.dag() * s for s in lower)  # the number of excitations
value = 1  # of Q, in the sector that we keep
rho = qutip.basis([2] * spins, [0] + [1] * (spins - 1)).proj()  # first spin up

# %%
for op in H, *c_ops:
    scale = Q.norm("max") * op.norm("max")
    assert qutip.commutator(Q, op).norm("max") <= 1e-12 * scale, "Q changes"

# The columns of V span the sector, so V† A V is the part of A inside it.
values, vectors = np.linalg.eigh(Q.full())
V = qutip.Qobj(vectors[:, abs(values - value) < 1e-9 * np.ptp(values)])
V.dims = [H.dims[0], [V.shape[1]]]
gen = ml.LindbladGenerator(V.dag() * H * V, [V.dag() * c * V for c in c_ops])
inside = V.dag() * rho * V
assert abs(inside.tr() - 1) < 1e-12, "rho is not in this sector"

# %% tags=["hide-input"]
final = V * gen.evolve(inside, [2]).states[0] * V.dag()
whole = (2 * qutip.liouvillian(H, c_ops)).expm()(rho)
difference = book.small((final - whole).norm(), 1e-10)
print(f"difference from QuTiP in the full space, at Jt = 2: {difference}")

# %% [markdown]
# **The trap: the restriction hides any jump that leaves the sector.** Add a loss, `lower[0]`, and
# its part inside the sector is zero. The model would run as if it lost nothing, so keep the first
# `assert`.
#
# ## A measure of your own
#
# Any function of the state can be raced. We take the *ergotropy*, the most work that a unitary can
# extract ([Allahverdyan et al., 2004](https://arxiv.org/abs/cond-mat/0401574)). A crossing then
# means that the fuller battery runs down first
# ([Medina et al., 2024](https://arxiv.org/abs/2412.13259)).

# %%
H = ml.models.qubit(1)
gen = ml.LindbladGenerator(H, [qutip.sigmam()])  # decay at zero temperature
pair = [ml.states.bloch_state(r) for r in ([1, 0, 0], [0, 0, 1])]
grid = np.linspace(0, 2, 21)


# %%
def measure(rho: qutip.Qobj) -> float:
    # The least energy has the largest eigenvalue on the lowest level.
    least = rho.eigenenergies(sort="high") @ gen.energies
    return np.real(qutip.expect(H, rho) - least)


# %%
def lead(t: float) -> float:
    rho, rho_prime = (gen.evolve(start, [t]).states[0] for start in pair)
    return measure(rho) - measure(rho_prime)


# Skip the times at which the curves only meet, as ergotropies do at zero.
leads = np.array([lead(t) for t in grid])
clear = grid[abs(leads) > 1e-9 * abs(leads).max()]
# Refine each change of sign.
found = []
for before, after in itertools.pairwise(clear):
    if np.sign(lead(before)) != np.sign(lead(after)):
        found.append(brentq(lead, before, after, xtol=1e-12 * after))

# %% tags=["hide-input"]
listed = ", ".join(f"{t:.7f}" for t in found)
print(f"crossing at Jt = {listed}; ln(8/5) = {np.log(8 / 5):.7f}")

# %% [markdown]
# A Bloch vector $\mathbf r$ has the ergotropy $(|\mathbf r| + r_z)J/2$. So the excited qubit starts
# with twice as much as the one at $+x$, and the two are equal at $e^{-Jt} = 5/8$.
#
# **The trap: a grid can miss crossings.** In steps of $1/J$, we would not see the first two of
# [Fig. 18.3](18_which_distance.ipynb#several-crossings). So refine the grid, and claim nothing
# beyond its end.
#
# <a id="measured-state"></a>
#
# ## A measured state
#
# How many shots does it take to see a crossing? An experiment must resolve the order of two states
# both before the crossing and after it, so we simulate it many times. Ours is for qubits, and
# measures each product of Pauli matrices `shots` times, with perfect readout.
#
# The resulting matrix may have negative eigenvalues, which the library refuses. `nearest_state`
# finds the density matrix that is nearest to it in the Hilbert-Schmidt norm
# ([Smolin et al., 2011](https://arxiv.org/abs/1106.5458)).

# %%
gen = ml.DaviesGenerator(ml.models.qubit(1), temperature=1, statistics="bose")
rho = ml.states.bloch_state([0.8, 0, 0])
rho_prime = ml.states.bloch_state([0, 0, 0.8])
times = [0, 2 * ml.compare(gen, rho, rho_prime).crossing_time]


# %%
def nearest_state(estimate: np.ndarray) -> np.ndarray:
    p, V = np.linalg.eigh(estimate + estimate.conj().T)
    p /= p.sum()
    # Lower all the eigenvalues alike, so that the positive ones sum to 1.
    shift = max((np.cumsum(p[::-1]) - 1) / np.arange(1, len(p) + 1))
    return V @ np.diag(np.maximum(p - shift, 0)) @ V.conj().T


qubits = round(np.log2(len(gen.energies)))
one = [qutip.qeye(2), qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()]
products = itertools.product(one, repeat=qubits)
paulis = np.array([qutip.tensor(*factors).full() for factors in products])
rng = np.random.default_rng(0)


def measured_D(state: qutip.Qobj, shots: int) -> float:
    # Each shot gives +1 or -1. Count the first kind, and rebuild the state.
    means = np.trace(paulis @ state.full(), axis1=1, axis2=2).real.round(12)
    ups = rng.binomial(shots, (1 + means) / 2)
    estimate = np.tensordot(2 * ups / shots - 1, paulis, axes=1) / 2**qubits
    return gen.evolve(nearest_state(estimate), [0]).relative_entropy[0]


def significance(t: float, shots: int) -> float:
    """The mean of D′ − D over 100 experiments, in standard deviations."""
    a, b = (gen.evolve(start, [t]).states[0] for start in (rho, rho_prime))
    leads = [measured_D(b, shots) - measured_D(a, shots) for _ in range(100)]
    return np.mean(leads) / np.std(leads)


# %% tags=["hide-input"]
header = ["shots", *(f"D′ − D at Jt = {book.number(t, 2)}" for t in times)]
rows = []
for shots in (100, 1000, 10_000):
    sigmas = [f"{significance(t, shots):+.1f} σ" for t in times]
    rows.append((f"{shots:,}", *sigmas))
book.table(header, rows)

# %% [markdown]
# The crossing shows once $D' - D$ is above $+3\sigma$ before it, and below $-3\sigma$ after. Both
# grow as the root of the number of shots, so here a few thousand will do. For a nearly pure state,
# `nearest_state` biases $D$, so check each sign against the exact curves.
#
# **The trap: noise excites every mode.** Given a measured $\rho'$, `compare` finds a remnant of
# the slowest mode, and so reports no higher rate. Judge data only at the times that you measured.
#
# ## Exercise
#
# The two qubits of [Fig. 20.1](#slow-singlet) must come within a trace distance of 0.01 of
# equilibrium. `ml.shortest_wait` searches the pulses that your `controls` can make
# ([chapter 21](21_what_it_is_for.ipynb)). For the same rotation on every spin, these are the three
# components of the total spin. Predict how much such a rotation gains here, and how much a turn of
# the first qubit alone.

# %% [markdown]
# <details><summary>Solution</summary>
#
# A rotation of both qubits leaves the singlet as it is, so it gains next to nothing. A turn of one
# qubit by $\theta$ lowers the singlet's population to $\frac12\cos^2(\theta/2)$. That can be made
# thermal from the start, and then only the fast modes are left to wait for.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
X, Y, Z = (ml.models.on_each_site(S, 2) for S in qutip.jmat(0.5))
pulses = {"both alike": [sum(X), sum(Y), sum(Z)], "the first alone": [X[0]]}
rows = []
for name, controls in pulses.items():
    found = ml.shortest_wait(
        shared, up_down, 0.01, measure="trace_distance", controls=controls
    )
    rows.append((name, found.wait_before, found.wait))
book.table(["turn", "wait Jt with no pulse", "after the best"], rows, digits=2)
