# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 18. Which distance? The rates agree, but the verdicts need not
#
# > **Not from the paper**
# >
# > The paper measures "far from equilibrium" by the free energy. This chapter tries other measures.
#
# "Starts further away and arrives first" needs a measure of *far*. Does the choice matter? Not for
# the late rates. But it can change which state starts further away, and when the curves cross.
# With $A = \rho - \tau$ for the deviation from the steady state, the library offers four measures:
#
# | Measure | Definition | `measure=` |
# |---|---|---|
# | Relative entropy | $D = \mathrm{Tr}\,\rho(\ln\rho - \ln\tau)$ | `relative_entropy` |
# | Trace distance | $\frac12 \mathrm{Tr}\sqrt{A^\dagger A}$ | `trace_distance` |
# | Hilbert-Schmidt distance | $\sqrt{\mathrm{Tr}\,A^\dagger A}$ | `hilbert_schmidt_distance` |
# | $L_1$ distance | $\sum_{nm} \lvert A_{nm}\rvert$, in the energy basis | `l1_distance` |
#
# In a heat bath, the relative entropy orders states as the free energy does. It never rises as a
# state relaxes, and nor does the trace distance, but the other two can. We call an effect *genuine*
# in a measure if one state starts further away by that measure, and after some time stays nearer
# ([Definition 1](01_idea.ipynb#genuine)).

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from collections.abc import Callable
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.special import entr

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% [markdown]
# ## One pair, four measures
#
# Take a state of three levels in a heat bath, $\rho$, and race it against its
# [inversion](04_inversion.ipynb) $\rho'$, which has more energy and no coherence.

# %% tags=["hide-input", "remove-output"]
H = qutip.qdiags([0, 1, 2.5], 0)
gen = ml.DaviesGenerator(H, temperature=1, statistics="fermi")
psi = qutip.Qobj([1, 1, 0.5]).unit()
rho = 0.9 * psi.proj() + 0.1 * qutip.maximally_mixed_dm(3)
U = ml.inverting_unitary(rho, H)
pair = [rho, U * rho * U.dag()]

names = {
    "relative_entropy": "relative entropy",
    "trace_distance": "trace distance",
    "hilbert_schmidt_distance": "Hilbert-Schmidt distance",
    "l1_distance": "$L_1$ distance",
}


def in_a_word(verdict: ml.Verdict) -> str:
    if not verdict.decided:
        return "undecided"
    return "genuine" if verdict.genuine else "not genuine"


def draw(
    ax: plt.Axes, gen: ml.Generator, pair: list, measure: str, until: float
) -> None:
    """Draw both curves on a logarithmic axis, with a dot at each crossing."""
    times = np.linspace(0, until, 201)
    styles = {r"$\rho$": ml.plots.ORIGINAL, r"$\rho'$": ml.plots.ROTATED}
    for state, (label, style) in zip(pair, styles.items(), strict=True):
        curve = getattr(gen.evolve(state, times), measure)
        ax.semilogy(times, curve, label=label, **style)
    for t in ml.crossings(gen, *pair, until, measure=measure):
        height = getattr(gen.evolve(pair[0], [t]), measure)
        book.mark_crossing(ax, t, height[0], "")
    ax.set(xlabel="time $Jt$", ylabel=names[measure])
    ax.legend(loc="upper right")


fig, axes = plt.subplots(2, 2, figsize=(7.4, 3.9), sharex=True)
for ax, letter, measure in zip(axes.flat, "abcd", names, strict=True):
    draw(ax, gen, pair, measure, until=4)
    verdict = ml.compare(gen, *pair, measure=measure)
    ax.set_title(f"({letter}) {names[measure]}: {in_a_word(verdict)}")
    ax.set(xlabel="time $Jt$" if letter in "cd" else "", ylabel="")
book.show(fig, "four-measures")

# %% [markdown]
# <a id="four-measures"></a>
#
# **Fig. 18.1.** The states of [Fig. 1](01_idea.ipynb#fig1), in a warmer bath, under four measures.
# Dots mark crossings.
# <!-- alt: In all four panels the rotated state falls more steeply. In relative entropy, trace
# distance and Hilbert-Schmidt distance it starts higher and crosses once. In L1 distance it starts
# lower and stays lower. -->
#
# In every panel of [Fig. 18.1](#four-measures), $\rho'$ falls more steeply. The rates belong to the
# modes that a state excites, and no measure changes them, although $D$ shows each rate doubled,
# being quadratic near equilibrium. What differs is the start. The $L_1$ distance adds up every
# coherence, and the unitary removes them all. By that measure $\rho'$ starts *nearer*, so it has
# nothing to overtake.
#
# ## The classical effect: hot can beat warm in all four measures
#
# The classical effect needs no unitary and no coherence. Take a particle that hops between three
# wells: a *ground* state, a *trap* just above it, and a *top* state. The top drains quickly into
# the ground state, while the trap hardly drains at all. Put a hot and a warm start into a cold
# bath, and both will be left with too much in the trap. If the hot one has less there, it wins.
#
# The wells have the energies $E_j$, and are parted by barriers $B_{ij} = B_{ji}$. To hop from $j$
# to $i$ the particle must climb by $B_{ij} - E_j$, so in a bath at temperature $T$ the
# probabilities obey
#
# <a id="arrhenius"></a>
#
# $$
# \begin{gathered}
# \dot p = W p, \\
# W_{ij} = J e^{-(B_{ij} - E_j)/T},
# \end{gathered} \tag{18.1}
# $$
#
# for $i \ne j$. The diagonal of $W$ holds what each well loses, so each column sums to zero.
#
# The model is that of [Lu and Raz (2017)](https://doi.org/10.1073/pnas.1701264114). We could read
# only their abstract, so its parameters are **second-hand**, from
# [public code](https://github.com/Sebrodriguezg/Mpemba) that follows that paper. We compare with
# none of their figures.

# %% tags=["parameters"]
energies = np.array([0, 0.1, 0.7])  # ground, trap and top, in units of J
barriers = np.array([[0, 1.5, 0.8], [1.5, 0, 1.2], [0.8, 1.2, 0]])
T_bath = 0.05  # below about 0.04, rounding hides the slow rate
T_warm, T_hot = 1.15, 5.0  # of the two thermal starts

# %%
rates = np.exp(-(barriers - energies) / T_bath)  # [i, j] is from j to i
np.fill_diagonal(rates, 0)
W = rates - np.diag(rates.sum(axis=0))

values, vectors = np.linalg.eig(W.T)  # the columns are the left modes
steady, slow, fast = np.argsort(-values)  # their indices, slowest first
print(f"rates / J: {-values[slow]:.3g} and {-values[fast]:.3g}")

# %% tags=["hide-input", "remove-output"]
# For the library, each rate is a jump operator.
H = qutip.qdiags(energies, 0)
jumps = []
for i, j in zip(*np.nonzero(rates), strict=True):
    jumps.append(np.sqrt(rates[i, j]) * qutip.projection(3, i, j))
classical = ml.LindbladGenerator(H, jumps)
warm = ml.states.thermal_state(H, T_warm)
hot = ml.states.thermal_state(H, T_hot)


def boltzmann(T: float) -> np.ndarray:
    weights = np.exp(-energies / T)
    return weights / weights.sum()


def slow_amplitude(T: float) -> float:
    return abs(vectors[:, slow] @ (boltzmann(T) - boltzmann(T_bath)))


until = 8 / -values[fast]
fig, (wells, left, right) = plt.subplots(1, 3, figsize=(7.6, 2.6))
ring = [0, 2, 1, 0]
well_names = ["ground", "trap", "top"]
heights = [barriers[0, 1]]  # each well, between the barriers beside it
for here, there in pairwise(ring):
    heights += [energies[here], barriers[here, there]]
x = np.linspace(0, 6, 181)
eased = np.floor(x) + np.sin(np.pi / 2 * (x % 1)) ** 2
wells.plot(x, np.interp(eased, range(7), heights), "0.2", label="_wells")
wells.set_xticks([1, 3, 5], [well_names[j] for j in ring[:3]])
wells.set(ylabel="energy$/J$", title="(a) the wells")

starts = np.union1d(np.geomspace(0.05, 20, 120), [T_bath])
left.semilogx(
    starts, [slow_amplitude(T) for T in starts], color="0.2", label="_amplitude"
)
times = np.linspace(0, until, 161)
for name, T, state, style, marker in (
    ("warm", T_warm, warm, ml.plots.ORIGINAL, "o"),
    ("hot", T_hot, hot, ml.plots.ROTATED, "s"),
):
    left.plot(T, slow_amplitude(T), marker, color=style["color"], label=name)
    right.plot(
        times,
        classical.evolve(state, times).trace_distance,
        label=name,
        **style,
    )
left.plot(T_bath, 0, "D", color=ml.plots.THERMAL["color"], label="bath")
left.set(
    xlabel="starting $T/J$",
    ylabel="amplitude $|a_2|$",
    title="(b) the slowest mode",
)
right.set(xlabel="time $Jt$", ylabel="trace distance", title="(c) the cooling")
left.legend(loc="lower right")
right.legend()
book.show(fig, "classical")

# %% [markdown]
# <a id="classical"></a>
#
# **Fig. 18.2.** The classical effect, in the model of [Eq. (18.1)](#arrhenius). (a) The wells form
# a ring, so the two edges are one barrier. (b) The amplitude $|a_2|$ of the slowest mode, which
# empties the trap. It peaks and then falls as the start gets hotter. (c) The hot start passes the
# warm one. Both then stall, waiting for the trap to empty.
# <!-- alt: Three wells. A low barrier parts the top well from the ground well, and high ones
# enclose the trap. The slow amplitude rises from zero at the bath's temperature to a peak near 0.4,
# and falls gently after it, so that the hot start lies below the warm one. The hot start's trace
# distance begins higher, crosses at a time of 8, and levels off lower. -->
#
# Why would the hotter start have less in the trap? Once the start is warm enough to fill the two
# lower wells almost equally, more heat can only move probability from both into the top. That is
# the fall beyond the peak of [Fig. 18.2](#classical)(b). Both starts still excite the slowest mode,
# and the one with the smaller amplitude wins, which is called a *weak* effect.

# %% tags=["hide-input"]
rows = []
for name, T in (("warm", T_warm), ("hot", T_hot)):
    rows.append((name, T, *boltzmann(T), slow_amplitude(T)))
book.table(["start", "T / J", *well_names, "|a₂|"], rows, digits=3)

# %% [markdown]
# All four measures find it, at times that differ by more than a factor of three. For diagonal
# states the $L_1$ distance is just twice the trace distance.


# %% tags=["hide-input"]
# Each crossing is also found by hand, and a table would show any difference.
def relative_entropy(rho: np.ndarray, tau: np.ndarray) -> float:
    weights, basis = np.linalg.eigh(tau)
    populations = np.diag(basis.conj().T @ rho @ basis).real
    entropy = entr(np.linalg.eigvalsh(rho).clip(0)).sum()  # entr(p) = -p ln p
    return -entropy - populations @ np.log(weights)


def trace_distance(rho: np.ndarray, tau: np.ndarray) -> float:
    return np.abs(np.linalg.eigvalsh(rho - tau)).sum() / 2


by_hand = {  # for matrices in the energy basis
    "relative_entropy": relative_entropy,
    "trace_distance": trace_distance,
    "hilbert_schmidt_distance": lambda rho, tau: np.linalg.norm(rho - tau),
    "l1_distance": lambda rho, tau: np.abs(rho - tau).sum(),
}


def crossings_by_hand(
    flow: Callable, tau: np.ndarray, measure: str, until: float
) -> list:
    """When the two states that flow(t) returns are equally far from tau."""

    def gap(t: float) -> float:
        rho, rho_prime = flow(t)
        return by_hand[measure](rho_prime, tau) - by_hand[measure](rho, tau)

    grid = np.linspace(0, until, 201)
    gaps = np.array([gap(t) for t in grid])
    clear = abs(gaps) > 1e-13  # the sign of anything smaller is rounding noise
    grid = grid[clear]
    signs = np.sign(gaps[clear])
    return [
        brentq(gap, grid[k], grid[k + 1])
        for k in np.flatnonzero(np.diff(signs))
    ]


def short(measure: str) -> str:
    return names[measure].removesuffix(" distance").replace("$L_1$", "L₁")


def listed(times: list[float], digits: int = 5) -> str:
    return ", ".join(book.number(t, digits) for t in times) or "none"


def checked(found: list[float], expected: list[float], digits: int) -> str:
    """The library's times, and those found by hand if they differ."""
    text = listed(found, digits)
    if len(found) == len(expected) and np.allclose(found, expected, rtol=1e-6):
        return text
    return f"{text}; by hand, {listed(expected, digits)}"


def cooling(t: float) -> list[np.ndarray]:
    return [np.diag(expm(W * t) @ boltzmann(T)) for T in (T_warm, T_hot)]


rows = []
for measure in by_hand:
    expected = crossings_by_hand(
        cooling, np.diag(boltzmann(T_bath)), measure, until
    )
    found = ml.crossings(classical, warm, hot, until, measure=measure)
    verdict = ml.compare(classical, warm, hot, measure=measure)
    rows.append(
        (short(measure), checked(found, expected, 4), in_a_word(verdict))
    )
book.table(["measure", "crossing Jt", "verdict"], rows)

# %% [markdown]
# ## The measure can change the number of crossings
#
# Drive a qubit with $H = \Omega\sigma_x/2$, and let it decay at the rate $J$. If $\Omega > J/4$,
# its Bloch vector spirals towards the steady state in the $yz$ plane. Two states that spiral out of
# step can then take turns in the lead. We also give $\rho$ an $x$ component, which decays more
# slowly than the spiral, so that $\rho'$ must win in the end.

# %%
H = qutip.sigmax() / 2  # Ω = J
driven = ml.LindbladGenerator(H, [qutip.sigmam()])
rho = ml.states.bloch_state([0.2, -0.7, -0.6])
rho_prime = ml.states.bloch_state([0, 0, 1])

# %% tags=["hide-input"]
pair = [rho, rho_prime]
G = driven.liouvillian().full()
basis = np.linalg.eigh(H.full()).eigenvectors


def spiralling(t: float) -> list[np.ndarray]:
    """Both states at a time, in the energy basis. QuTiP stacks columns."""
    columns = [expm(G * t) @ state.full().ravel(order="F") for state in pair]
    matrices = [column.reshape(2, 2, order="F") for column in columns]
    return [basis.conj().T @ matrix @ basis for matrix in matrices]


tau = basis.conj().T @ driven.steady_state.full() @ basis
rows = []
for measure in by_hand:
    expected = crossings_by_hand(spiralling, tau, measure, until=12)
    found = ml.crossings(driven, *pair, 12, measure=measure)
    verdict = in_a_word(ml.compare(driven, *pair, measure=measure))
    rows.append((short(measure), checked(found, expected, 3), verdict))
book.table(["measure", "crossings before Jt = 12", "verdict"], rows)

# %% tags=["hide-input", "remove-output"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 2.5))
draw(left, driven, pair, "trace_distance", until=12)
left.set_title("(a) the curves")
times = np.linspace(0, 12, 241)
distance, distance_prime = (
    driven.evolve(state, times).trace_distance for state in pair
)
right.axhline(1, color="0.45", linewidth=0.8)
right.plot(times, distance_prime / distance, label="_ratio")
for t in ml.crossings(driven, *pair, 12, measure="trace_distance"):
    book.mark_crossing(right, t, 1, "")
right.set(xlabel="time $Jt$", ylabel=r"distances, $\rho'$ over $\rho$")
right.set_title("(b) their ratio")
book.show(fig, "several-crossings")

# %% [markdown]
# <a id="several-crossings"></a>
#
# **Fig. 18.3.** Two states of a driven qubit. (a) Neither trace distance ever rises, yet they cross
# again and again. (b) Where the ratio is below 1, $\rho'$ leads.
# <!-- alt: Two falling curves wind round each other. Their ratio swings above and below 1, with a
# downward drift that keeps it below 1 after the last crossing. -->
#
# An experiment that stopped early in [Fig. 18.3](#several-crossings) could report either winner.
# That is why `compare` judges by the last crossing, which it finds with no time limit. By the $L_1$
# distance $\rho'$ starts nearer again, so its two crossings make no genuine effect.
#
# ## Even the two measures that never rise can disagree
#
# Take a qubit with the splitting $\omega = J$ in a cold bath. Let $\rho$ have a large coherence,
# and let $\rho'$ have none, but more energy. Their Bloch vectors differ in length, so this time no
# unitary turns one into the other.

# %%
H = ml.models.qubit(1)
cold = ml.DaviesGenerator(H, temperature=0.25, statistics="bose")
rho = ml.states.bloch_state([0.8, 0, -0.6])
rho_prime = ml.states.bloch_state([0, 0, -0.2])

# %% tags=["hide-input", "remove-output"]
pair = [rho, rho_prime]
fig, axes = plt.subplots(1, 2, figsize=(7.4, 2.4))
for ax, letter, measure in zip(
    axes, "ab", ["relative_entropy", "trace_distance"], strict=True
):
    draw(ax, cold, pair, measure, until=2)
    ax.set(yscale="linear", ylim=(0, None))
    ax.set_title(
        f"({letter}) {in_a_word(ml.compare(cold, *pair, measure=measure))}"
    )
book.show(fig, "disagreement")

# %% [markdown]
# <a id="disagreement"></a>
#
# **Fig. 18.4.** One pair of qubit states in a cold bath. (a) By the relative entropy, $\rho'$
# starts further away and overtakes. (b) By the trace distance, it leads from the start.
# <!-- alt: On the left the dashed curve starts above the solid one and crosses it. On the right it
# starts below and stays below. -->
#
# Both panels of [Fig. 18.4](#disagreement) are right, since they ask different questions. The trace
# distance is half the straight line between two Bloch vectors, so it counts the sideways coherence
# of $\rho$ as much as the upward energy of $\rho'$. The relative entropy is the excess free energy
# divided by $T$, so in a cold bath it counts the energy far more.
#
# At $T = 0$ the relative entropy fails altogether, since the steady state is the ground state, and
# every other state has $D = \infty$. The trace distance has no such trouble. Let the qubit decay
# once from $+x$ and once from the excited state. With $u = e^{-Jt}$, the two distances are
# $\frac12\sqrt{u + u^2}$ and $u$, which cross at $u = 1/3$, or $Jt = \ln 3 = 1.0986$.

# %%
zero = ml.LindbladGenerator(H, [qutip.sigmam()])
sideways = ml.states.bloch_state([1, 0, 0])
excited = ml.states.bloch_state([0, 0, 1])
for measure in "relative_entropy", "trace_distance":
    verdict = ml.compare(zero, sideways, excited, measure=measure)
    crossing = book.number(verdict.crossing_time, 5)
    print(f"{measure}: decided {verdict.decided}, crossing {crossing}")

# %% [markdown]
# ## Which to use
#
# - **In one heat bath at $T > 0$, the relative entropy.** It measures the free energy, so "further
#   away" has a thermodynamic meaning. It is the paper's choice, and the library's default.
# - **Otherwise, the trace distance.** It exists for every steady state, a pure one included, and it
#   never rises. It bounds how much the probability of any outcome differs from its steady value,
#   so it also suits an experiment.
# - **The Hilbert-Schmidt or $L_1$ distance, to compare with work that uses it.** Both are cheap,
#   and both show the rates. But a crossing may come from a curve that rises, and $L_1$ depends on
#   the basis. Read the formula too, since [names vary](17_laboratory.ipynb).
#
# Whichever you use, name it, and give the rates too, since they hold for all four. A claim is
# stronger if it holds in both of the first two measures.
# [Van Vu and Hayakawa (2025)](https://doi.org/10.1103/PhysRevLett.134.107101) go further, and
# propose one criterion for all the measures that never rise.
#
# ## Exercise
#
# Three levels decay in a cascade, $|2\rangle \to |1\rangle \to |0\rangle$, and the first step is a
# hundred times the faster. Start with 70% of the population in $|1\rangle$, and the rest in
# $|2\rangle$. Predict whether the Hilbert-Schmidt distance from $|0\rangle$ rises or falls at
# first.

# %% [markdown]
# <details><summary>Solution</summary>
#
# It rises. The population gathers in $|1\rangle$ long before much of it reaches $|0\rangle$. This
# distance adds squares, so it counts one large population for more than two small ones. It
# therefore climbs from $\sqrt{1 + 0.7^2 + 0.3^2} = 1.26$ towards $\sqrt2$. The trace distance is
# just the population outside $|0\rangle$, which can only fall.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
steps = [qutip.projection(3, 1, 2), 0.1 * qutip.projection(3, 0, 1)]
cascade = ml.LindbladGenerator(qutip.num(3), steps)
run = cascade.evolve(qutip.qdiags([0, 0.7, 0.3], 0), [0, 0.1, 3, 100])
rows = zip(
    run.times, run.hilbert_schmidt_distance, run.trace_distance, strict=True
)
book.table(["time Jt", "Hilbert-Schmidt distance", "trace distance"], rows)
