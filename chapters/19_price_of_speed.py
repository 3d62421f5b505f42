# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 19. A ceiling on the free energy can prove that there is no effect
#
# > **In the paper: the abstract's "can always be constructed"**
# >
# > It holds given a complex gap, as the paper's conclusion says, and a state that excites the
# > slowest mode. Otherwise it can fail. The ceiling is our addition.
#
# A genuine effect ([Definition 1](01_idea.ipynb#genuine)) asks two things of one unitary. The
# rotated state must start with more free energy than the original. It must also end with less, so
# it can have no more of the slowest mode. If that mode is in the populations, the two demands can
# conflict, and a search may find nothing. Was it unlucky, or is there nothing to find?
#
# A picture can tell. Take the five spins of [Eq. (3.1)](03_ising_chain.ipynb#ising), which start
# thermal at $T = J$ and are heated by a bath at $4J$. Their slowest mode is *real*: it is a pattern
# of populations, which fades without oscillating. Mark each rotated state as a point, with its
# amplitude $a$ of that mode across, and its relative entropy $D = (F - F_\mathrm{eq})/T$ up.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.optimize import minimize_scalar

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
sites = 5
h = 1.0  # the field, in units of J
T_initial, T_bath = 1.0, 4.0
seed = 0

# %% tags=["hide-input"]
if h == 0:
    raise ValueError(
        "h = 0 gives equal levels, between which Bose rates diverge"
    )

# %%
H = ml.models.ising_chain(sites, h)
chain = ml.DaviesGenerator(H, T_bath, "bose")
rho = ml.states.thermal_state(H, T_initial)

# %% mystnb={"code_prompt_show": "Show the drawing's code"} tags=["hide-input", "remove-output"]
if chain.spectrum(2).eigenvalues[1].imag:
    raise ValueError("this chain has a complex gap; raise T_bath, or lower h")
GREEN, PURPLE = ml.plots.ORIGINAL["color"], ml.plots.ROTATED["color"]
BLUE = "#0072B2"
PALE = "#CFE6F5"
MARKS = {
    "original": {"marker": "o", "color": GREEN},
    "inverted": {"marker": "^", "color": PURPLE},
    "Metropolis": {"marker": "s", "color": PURPLE, "markerfacecolor": "w"},
    "ceiling": {"marker": "*", "color": PURPLE, "markersize": 12},
}


def point(gen: ml.Generator, state: qutip.Qobj) -> tuple[float, float]:
    a = gen.spectrum(2).amplitudes(state)[1].real
    return a, gen.evolve(state, [0]).relative_entropy[0]


def outline(gen: ml.Generator, state: qutip.Qobj) -> np.ndarray:
    """Return the points (a, D) that lie furthest out in each direction."""
    V = gen.eigenbasis
    w = (V.dag() * gen.spectrum(2).left(1) * V).diag().real
    K = (gen.energies - gen.energies[0]) / gen.temperature
    K += np.log(np.exp(-K).sum())
    mu = state.eigenenergies()
    S = qutip.entropy_vn(state)
    corners = []
    for angle in 0.001 + np.linspace(0, 2 * np.pi, 721):
        mixture = np.cos(angle) * w / np.ptp(w) + np.sin(angle) * K / np.ptp(K)
        order = np.argsort(mixture)
        corners.append((mu @ w[order], mu @ K[order] - S))
    return np.transpose(corners)


def mark(ax: plt.Axes, name: str, place: tuple, shift: tuple) -> None:
    ax.plot(*place, linestyle="", label=f"_{name}", zorder=4, **MARKS[name])
    side = "left" if shift[0] > 0 else "right"
    colour = MARKS[name]["color"]
    book.note(ax, name, place, shift, color=colour, ha=side, va="center")


inverted = rho.transform(ml.inverting_unitary(rho, H))
swapped = ml.swap_metropolis(chain, rho, [1], seed, max_steps=30_000).state
highest = ml.accelerate(chain, rho, seed, goal="fastest", max_modes=1).state
edge = outline(chain, rho)
a, D = point(chain, rho)

fig, ax = plt.subplots(figsize=(6.4, 3.6))
(region,) = ax.fill(*edge, color="0.92", label="_region")
ax.plot(*edge, color="0.4", linewidth=0.8, label="_outline")
top = edge[1].max()
weak = ax.fill_between([-a, a], D, top, color=PALE, label="weak effect")
(strong,) = ax.plot([0, 0], [D, top], c=BLUE, lw=3, label="strong effect")
weak.set_clip_path(region)
strong.set_clip_path(region)
mark(ax, "original", (a, D), (8, 0))
mark(ax, "inverted", point(chain, inverted), (-8, 0))
mark(ax, "Metropolis", point(chain, swapped), (8, 0))
ends = np.array([edge[0].min(), edge[0].max()])
if ends[0] < 0 < ends[1]:
    peak = np.round(point(chain, highest), 2)
    mark(ax, "ceiling", peak, (8, 6))
    x = minimize_scalar(lambda x: max(edge[1] + x * edge[0])).x
    line = peak[1] - round(x, 1) * ends
    ax.plot(ends, line, "k--", linewidth=0.9, label="the best bound")
ax.set_xlim(ends + np.ptp(ends) * np.array([-0.2, 0.2]))
ax.set(xlabel="amplitude $a$ of the slowest mode")
ax.set(ylabel="relative entropy $D$")
ax.margins(y=0.08)
ax.legend(loc="upper right")
book.show(fig, "reachable")

# %% [markdown]
# <a id="reachable"></a>
#
# **Fig. 19.1.** Every state that a unitary can make of the original. Those that lie above it,
# with a smaller $|a|$, overtake it. On the line $a = 0$ they do so at a higher rate.
# <!-- alt: A convex region runs from the original state, at the bottom right, to the inverted
# state, at the top left. Nearly all of it is shaded as a weak effect. A vertical line at zero
# amplitude marks the strong effect, with the Metropolis result near its foot and the ceiling at its
# top. A dashed line touches the region there. -->
#
# In [Fig. 19.1](#reachable) the original is the lowest point, and has the largest $|a|$. So almost
# any unitary gives this chain a *weak* effect, in which the winner has less of the slowest mode.
# A *strong* effect needs $a = 0$. [Inversion](04_inversion.ipynb) climbs highest but overshoots
# that line, while the paper's [Metropolis search](07_metropolis.ipynb) lands somewhere on it. We
# call the top of the line the *ceiling*. If even the ceiling lies below the original, there is no
# strong effect.
#
# ## Computing the ceiling
#
# Let $\tau$ be the steady state, and $K = -\ln\tau$, which is $H/T$ plus a constant. A unitary
# keeps the entropy $S$, so both coordinates of a rotated state $\rho'$ are mean values:
#
# $$
# D = \mathrm{Tr}(K\rho') - S, \qquad a = \mathrm{Tr}(l\rho') .
# $$
#
# Here $l$ is the *left mode*, the Hermitian operator whose mean is the amplitude. We know how to
# maximise one mean value: put the largest population on the largest eigenvalue, and so on down. The
# trick is to do that for the mixture $K + x\,l$, where $x$ is any number.
#
# <a id="ceiling"></a>
#
# > **Theorem 4 (The ceiling)**
# >
# > Let $\rho$ have the eigenvalues $\mu_n$, and $K + x\,l$ the eigenvalues $\nu_n(x)$, both
# > ascending. If a unitary cancels the mode $l$, the rotated state has
# > $D \le \sum_n \mu_n\,\nu_n(x) - S$ for every real $x$.
#
# **Proof.** [Theorem 1](04_inversion.ipynb#inversion) holds for any Hermitian operator in place of
# $H$. With $K + x\,l$, it says that every rotated state obeys
#
# <a id="tangent"></a>
#
# $$
# D + x\,a \le \sum_n \mu_n\,\nu_n(x) - S . \tag{19.1}
# $$
#
# Now put $a = 0$. ∎
#
# [Eq. (19.1)](#tangent) is a straight line of slope $-x$ that touches the region from above. Each
# $x$ gives one, and that is how we drew the outline. The region has no dents or holes, by a theorem
# of [Westwick (1975)](../manual/references.bib#westwick1975). So the best of these lines, dashed in
# [Fig. 19.1](#reachable), passes through the ceiling, and we need only search over one number.

# %%
K = H / T_bath + np.log((-H / T_bath).expm().tr())
left = chain.spectrum(2).left(1)  # 0 is the steady state, 1 the slowest mode
mu = rho.eigenenergies()  # ascending
S = qutip.entropy_vn(rho)


def bound(x: float) -> float:
    nu = (K + x * left).eigenenergies()
    return mu @ nu - S


by_hand = minimize_scalar(bound, bounds=(-1000, 1000)).fun
ceiling = ml.relative_entropy_ceiling(chain, rho, [1])
print(f"by hand: {by_hand:.2f}, by the library: {ceiling:.2f}")

# %% [markdown]
# If the region misses the line $a = 0$, steeper lines give ever lower bounds, and the library
# returns $-\infty$. It also takes several modes, with one $x$ for each. The result is then still a
# bound, but no unitary need reach it.
#
# ## Two states that no rotation overtakes
#
# The same picture can rule out a weak effect. A winner must lie above the original, and no further
# from $a = 0$, which confines it to a rectangle. **If one real mode is slower than all the others,
# and no rotated state lies in that rectangle, then no unitary gives a genuine effect.**
#
# Our first example is the same chain, but hotter than its bath. The second is a qubit with extra
# dephasing, so that its populations outlast its coherence.

# %%
hot = ml.states.thermal_state(H, 5 * T_bath)

H_qubit = ml.models.qubit(1)
qubit = ml.DaviesGenerator(H_qubit, 1, "fermi", dephasing=1.5)
tilted = ml.states.bloch_state([0.5, 0, -0.2])  # too much in the upper level

examples = {"hot chain": (chain, hot), "dephased qubit": (qubit, tilted)}
ruled_out = [ml.accelerate(*case).ruled_out for case in examples.values()]
print("proved to have no genuine effect:", ruled_out)

# %% tags=["hide-input", "remove-output"]
fig, axes = plt.subplots(1, 2, figsize=(7.2, 2.6))
for ax, letter, name in zip(axes, "ab", examples, strict=True):
    edge = outline(*examples[name])
    a, D = point(*examples[name])
    top = D + 1.15 * (edge[1].max() - D)
    ax.fill_between([-a, a], D, top, color=PALE, label="_winners")
    words = "a winner\nwould lie\nhere"
    ax.text(0, (D + top) / 2, words, color=BLUE, ha="center", va="center")
    ax.fill(*edge, color="0.85", label="_region")
    ax.plot(*edge, color="0.3", linewidth=1.2, label="_outline")
    mark(ax, "original", (a, D), (-6, -8))
    ax.margins(x=0.2, y=0.15)
    ax.set(title=f"({letter}) the {name}", xlabel="amplitude $a$")
axes[0].set_ylabel("relative entropy $D$")
book.show(fig, "no-winner")

# %% [markdown]
# <a id="no-winner"></a>
#
# **Fig. 19.2.** The rotated states (grey) touch the rectangle of winners only at the original.
# (a) The chain at $T = 20J$, in the bath at $4J$. (b) For a qubit they form a single line.
# <!-- alt: In each panel a shaded rectangle stands on the height of the original state, which is at
# one of its lower corners. The rotated states lead upwards and outwards from that corner, as a thin
# region for the chain and as a line for the qubit, and never enter the rectangle. -->
#
# Both examples of [Fig. 19.2](#no-winner) already have too much energy, and their slowest mode is
# that excess draining away. To raise $D$ a unitary must add more energy, and in these two baths
# that adds more of the mode. [`accelerate`](14_your_system.ipynb) proves this without a picture, by
# finding a line of [Eq. (19.1)](#tangent) that parts the region from the rectangle.
#
# These states lie on the outline of their region. For a qubit that is common, since its region is
# only a line, but with more levels it is special. From a point inside, with $a \ne 0$, some unitary
# moves both up and towards $a = 0$, and gives at least a weak effect.
#
# ## Exercise
#
# Start the dephased qubit thermal, but *colder* than its bath. Sketch its line. Is there a strong
# effect, a weak one, or none?

# %% [markdown]
# <details><summary>Solution</summary>
#
# A strong one. The qubit now has too little in its upper level, so a rotation that adds energy
# first shrinks $|a|$. The line climbs through $a = 0$, where the populations are thermal and only
# the fast coherence is left. That point is the ceiling, and it lies above the original.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
cold = ml.states.thermal_state(H_qubit, 0.5)
verdict = ml.accelerate(qubit, cold).verdict
print("genuine:", verdict.genuine)
print(f"rate: {verdict.rate:.2f} before, {verdict.rate_prime:.2f} after")

# %% [markdown]
# ## Against the paper
#
# The abstract says that a unitary "can always be constructed to yield the effect". That sentence
# names no condition, but an earlier one and the conclusion speak of a complex gap, and we take that
# to be meant. [Fig. 19.2](#no-winner) shows that it cannot be dropped, even for a state with
# coherence. Nor is a complex gap enough by itself: as the paper's App. A says, nothing starts above
# a state that is already inverted ([Theorem 1](04_inversion.ipynb#inversion)).

# %% tags=["hide-input"]
H_cold = ml.models.ising_chain(3, 0.5)
complex_gap = ml.DaviesGenerator(H_cold, 0.1, "fermi")
wins = []
for draw in range(10):
    state = ml.states.random_mixed_state(H_cold, count=4, seed=draw)
    U = ml.inverting_unitary(state, H_cold)
    wins.append(ml.compare(complex_gap, state, state.transform(U)).genuine)

book.claims(
    book.Claim(
        "Abstract",
        "A unitary that yields the effect can always be constructed.",
        book.fact(
            "always",
            f"none exists in {sum(ruled_out)} examples with a real gap",
            not any(ruled_out),
        ),
        correction=(
            "It can if the gap is complex, as the paper's conclusion says, "
            "and the state excites the slowest mode.",
            book.always(wins),
        ),
        evidence="no-winner",
    ),
    edited=book.edited(
        globals(), sites=5, h=1.0, T_initial=1.0, T_bath=4.0, seed=0
    ),
)

# %% [markdown]
# ### Earlier work
#
# The region is known as a *C-numerical range*, and
# [Schulte-Herbrüggen et al. (2007)](https://arxiv.org/abs/math-ph/0701035) use such ranges in
# quantum control. [Beato and Teza (2025)](https://arxiv.org/abs/2507.15948) cancel several modes,
# and [Caldas and Pires (2025)](https://arxiv.org/abs/2512.07561) also maximise the distance from
# equilibrium. We read only the abstracts or openings of these works, and take Westwick's theorem
# from [Chien and Nakazato (2014)](../manual/references.bib#chien2014).
