# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 14. Ten lines search your own system for the effect
#
# > **Not from the paper**
# >
# > From here on, the book goes beyond the paper. This chapter runs the same analysis on any system.
#
# You have a system, a bath and a state. Is there a unitary after which the state starts further
# from equilibrium, and still arrives first? The paper's recipe, inversion, is made for a heat
# bath whose slowest mode is a coherence. `accelerate` takes any time-independent Lindblad equation
# with one steady state. It finds such a unitary, or proves that there is none, or tells you that it
# could do neither.
#
# ## A Hamiltonian and a heat bath
#
# Here are two unequal, coupled qubits, and a bath acts on each through $\sigma^x$. The bath's
# *spectral density*, $0.1\,\omega$, multiplies the rate of every jump of energy $\omega$. From
# these, `SecularGenerator` derives the master equation. The state can be a ket or a density matrix.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np

from mpemba_lib import book

book.use_style()

# %% tags=["readme", "parameters"]
import qutip

import mpemba_lib as ml

X = ml.models.on_each_site(qutip.sigmax(), sites=2)
Z = ml.models.on_each_site(qutip.sigmaz(), sites=2)
H = 0.5 * Z[0] + 1.5 * Z[1] + 0.3 * X[0] * X[1]
gen = ml.SecularGenerator(
    H, couplings=X, temperature=1, spectral_density=lambda w: 0.1 * w
)
up, down = qutip.basis(2, 0), qutip.basis(2, 1)
rho = qutip.tensor(up + 3 * down, down).unit()

found = ml.accelerate(gen, rho)
print(found)

# %% tags=["readme", "remove-output"]
ax = ml.plots.relaxation(gen, rho, found.state)
book.show(ax.figure, "two-qubits")

# %% [markdown]
# <a id="two-qubits"></a>
#
# **Fig. 14.1.** Two coupled qubits, before and after the unitary that `accelerate` found. The
# rotated state starts higher and falls more steeply.
# <!-- alt: The rotated state starts with the larger relative entropy, crosses the original early,
# and then falls more steeply. -->
#
# This is a genuine effect ([Definition 1](01_idea.ipynb#genuine)). Two numbers in the message
# help to judge whether an experiment could see it. The *head start*, which is really a handicap, is
# how much higher the rotated state begins. The other is how far the curves have fallen when they
# cross. `found.unitary` is the unitary, as a `Qobj` in the basis in which you gave $H$.
#
# <a id="which-generator"></a>
#
# ## Which generator?
#
# The rest of the library works alike with all four.
#
# | Use | If you have |
# |---|---|
# | `BathGenerator` | Weak baths that act through known operators, at any temperatures |
# | `SecularGenerator` | The same at one $T > 0$, with no close transitions |
# | `DaviesGenerator` | Only $H$ and $T$: the paper's bath joins every pair of levels alike |
# | `LindbladGenerator` | Jump operators of your own, as for a driven system |
#
# `SecularGenerator` follows [chapter 11](11_physical_models.ipynb), and gives each transition
# frequency its own jumps. That fails if two frequencies differ by less than the decay rates, as in
# [Fig. 20.1](20_recipes.ipynb#slow-singlet). So it checks itself, and refuses if a rate would be
# more than 10% off. If you mean the limit of a vanishing coupling, whatever the size of your
# spectral density, pass `weak_limit=True`. That works for up to ten spins, while above five the
# check may be too large to make.
#
# `BathGenerator` takes the same arguments, and holds at any spacing, for up to 64 levels, or more
# if few transitions lie close. It lets close transitions share one jump, much as
# [Nathan and Rudner (2020)](https://arxiv.org/abs/2004.01469) do. It then adds a small term to $H$
# that keeps the thermal state exactly steady, after
# [Ding et al. (2025)](https://doi.org/10.1007/s00220-025-05235-3), whose abstract alone we read.
#
# ## What the unitary did
#
# Relaxation is a sum of modes, [Eq. (1.1)](01_idea.ipynb#expansion). The slowest one that a state
# excites sets its final slope. The search empties the modes in turn, from the slowest, for as long
# as it can keep the free energy above that of $\rho$. The last line of the message says where it
# had to stop.

# %%
modes = gen.spectrum()
before = abs(modes.amplitudes(rho))
after = abs(modes.amplitudes(found.state))

# %% tags=["hide-input", "remove-output"]
shown = np.flatnonzero(modes.eigenvalues.imag >= 0)[1:8]  # one of each pair
places = np.arange(len(shown))
fig, ax = plt.subplots(figsize=(6.4, 3.1))
for label, sizes, style, marker, shift in (
    (r"original $\rho$", before, ml.plots.ORIGINAL, "o", -0.12),
    (r"rotated $\rho'$", after, ml.plots.ROTATED, "s", 0.12),
):
    heights = sizes[shown].round(2)
    ax.vlines(places + shift, 0, heights, linewidth=1, **style)
    ax.plot(places + shift, heights, marker, color=style["color"], label=label)
if emptied := np.isin(shown, found.modes).sum():
    ax.axvspan(-0.5, emptied - 0.5, color="0.92", zorder=0, label="cancelled")
names = [
    f"{-value.real:.3f}\n{'coherence' if value.imag else 'populations'}"
    for value in modes.eigenvalues[shown]
]
ax.set_xticks(places, names, fontsize=9)
ax.set(xlabel="decay rate of the mode", ylabel="amplitude $|a_k|$")
ax.set_xlim(-0.5, len(shown) - 0.5)
fig.legend(loc="outside upper center", ncols=3)
book.show(fig, "two-qubit-modes")

# %% [markdown]
# <a id="two-qubit-modes"></a>
#
# **Fig. 14.2.** The slowest modes of the two states. The message counts five as cancelled, since
# each coherence comes with its conjugate. The next two share one rate, so it is no gain that one of
# them is empty too.
# <!-- alt: The amplitudes of seven modes. The original state excites the slowest coherence. The
# rotated state has zero amplitude on the three slowest, which are shaded. -->
#
# ## Reading the answer
#
# The message begins with one of four answers, unless it is undecided.
#
# | Answer | Meaning | In code |
# |---|---|---|
# | Strong effect | The slowest mode of $\rho$ is gone, so the rate is higher. | `found.converged` |
# | Weak effect | Less of that mode is left, so the curves end parallel. | `found.converged` |
# | Ruled out | No unitary works, by a [proof](19_price_of_speed.ipynb). | `found.ruled_out` |
# | Not found | The search failed, and so did the proof. Another `seed` may help. | Both are false |
#
# An effect is strong if `found.verdict.rate_prime` exceeds its `rate`. The same two qubits give all
# four answers, from different states.

# %%
starts = {
    "thermal at T = 0.3": ml.states.thermal_state(H, 0.3),
    "thermal at T = 5": ml.states.thermal_state(H, 5),
    "the highest level": H.eigenstates()[1][-1],
    "every spin up": qutip.basis(H.dims[0]),
}
results = {name: ml.accelerate(gen, start) for name, start in starts.items()}


# %% tags=["hide-input"]
def answer(found: ml.Acceleration) -> str:
    if found.outcome == "genuine":
        faster = found.verdict.rate_prime > found.verdict.rate
        return "strong" if faster else "weak"
    if found.outcome == "undecided":
        return "undecided"
    return "ruled out" if found.ruled_out else "not found"


rows = []
for name, result in results.items():
    rates = result.verdict.rate, result.verdict.rate_prime
    rows.append((name, answer(result), *rates))
book.table(["state", "effect", "rate before", "after"], rows, digits=3)

# %% [markdown]
# The highest level has the most free energy that any pure state can have, so nothing starts above
# it. With no effect to show, the unitary is the identity.
#
# An *undecided* message says why, and what to do. At zero temperature, for one, the relative
# entropy is infinite, so pass `measure="trace_distance"` ([chapter 18](18_which_distance.ipynb)).
# Or the answer may rest on less than $10^{-5}$ of $\rho - \tau$, such as the coherence that a
# numerical solver leaves after a $\pi$ pulse. Only you know whether that part is real, and
# `tolerance` lets you say so.
#
# ## An effect that could be seen
#
# `accelerate` prefers the highest rate, and then as much head start as it can get. It does not ask
# for an early crossing. From the thermal state at $T = 0.3$, the curves cross only once $D$ has
# fallen over ten thousandfold. A weak effect may cross much sooner.
#
# So try what a laboratory has: one pulse between two levels, of any length. Of those that give a
# clear head start, keep the one whose crossing is the least deep.

# %%
cold = starts["thermal at T = 0.3"]
tried = []
for a, b in combinations(H.eigenstates()[1], 2):  # every pair of levels
    for angle in np.linspace(0, np.pi / 2, 17):  # from no pulse to a swap
        pulse = (angle * (a * b.dag() - b * a.dag())).expm()
        tried.append(ml.compare(gen, cold, cold.transform(pulse)))

# The depth is the number of powers of ten that D falls before the crossing.
clear = [v for v in tried if v.genuine and v.head_start > 0.1]
soonest = min(clear, key=lambda v: v.crossing_depth, default=None)

# %% tags=["hide-input"]
verdicts = {"accelerate": results["thermal at T = 0.3"].verdict}
verdicts["one pulse"] = soonest
rows = [
    (name, v.rate_prime, f"{v.head_start:.0%}", 10**-v.crossing_depth)
    for name, v in verdicts.items()
    if v and v.genuine
]
header = ["rotation", "rate", "head start", "share of D left at the crossing"]
book.table(header, rows, digits=2)

# %% [markdown]
# The pulse leaves the rate as it was, but its crossing is in plain view. Not every system has such
# a pulse. [A recipe](20_recipes.ipynb#measured-state) counts the shots needed to see a crossing.
#
# ## If you only want to arrive sooner
#
# **A higher late rate need not mean a shorter wait,** because the rotated state must first make up
# its head start. So choose a target for $D$. Then `wait` gives the time after which a state stays
# below it, and `shortest_wait` searches for the pulse that makes this time least.

# %%
rows = []
for target in (1e-1, 1e-4, 1e-8):
    accelerated = ml.wait(gen, found.state, target)
    best = ml.shortest_wait(gen, rho, target)
    rows.append((target, best.wait_before, accelerated, best.wait))
header = ["wait for D", "no pulse", "accelerate", "shortest_wait"]
book.table(header, rows, digits=3)

# %% [markdown]
# At the loosest target, the pulse of [Fig. 14.1](#two-qubits) is worse than none. At the strictest,
# it is almost as good as the best one found. [Chapter 21](21_what_it_is_for.ipynb) goes on to the
# pulses that a laboratory has.
#
# ## How many levels to keep
#
# An oscillator has endless levels, and a calculation keeps only a few. But **the largest head start
# lies on the highest level kept**, since that has the most energy. Here a slightly anharmonic
# oscillator starts in a superposition of its two lowest levels.

# %%
ladders = {}
for levels in (4, 6, 8):
    a = qutip.destroy(levels)
    H_ladder = a.dag() * a - 0.025 * a.dag() ** 2 * a**2
    ladder = ml.BathGenerator(H_ladder, [a + a.dag()], 0.3, lambda w: 1e-4 * w)
    plus = (qutip.basis(levels, 0) + qutip.basis(levels, 1)).unit()
    ladders[levels] = ml.accelerate(ladder, plus)

# %% tags=["hide-input"]
rows = [
    (levels, result.state.diag()[-1].real, f"{result.head_start:,.0%}")
    for levels, result in ladders.items()
]
header = ["levels kept", "population of the highest", "head start"]
book.table(header, rows, digits=2)

# %% [markdown]
# Each answer is right for its ladder, but they do not converge. In other ladders, the search uses
# the extra levels to cancel one more mode, which depends on the cutoff just as much. So for
# `accelerate`, keep only the levels that your pulse can reach. The bath may climb higher than that,
# so then pad both states with empty levels, and check the effect with `compare` on a longer ladder.
#
# ## A driven system with no temperature
#
# For any other Lindblad equation, give QuTiP's `c_ops`. These two qubits are driven
# near resonance, in the rotating frame, and they decay at different rates. The steady state is not
# thermal, so the relative entropy to it takes the place of the free energy.

# %%
x = ml.models.on_each_site(qutip.sigmax(), sites=2)
z = ml.models.on_each_site(qutip.sigmaz(), sites=2)
lower = ml.models.on_each_site(qutip.sigmam(), sites=2)
H_driven = 0.5 * (x[0] + x[1]) + 0.5 * z[0] * z[1] + 0.3 * z[0]
driven = ml.LindbladGenerator(H_driven, c_ops=[lower[0], 0.7 * lower[1]])
both_down = qutip.basis([2, 2], [1, 1])

faster = ml.accelerate(driven, both_down)
print(faster)

# %% tags=["hide-input", "remove-output"]
fig, (left, right) = plt.subplots(1, 2, width_ratios=[1.5, 1])
ml.plots.relaxation(driven, both_down, faster.state, ax=left)
left.set_title("(a) the race")
driven_modes = driven.spectrum()
cancelled = driven_modes.eigenvalues[list(faster.modes)]
ml.plots.spectrum(driven_modes, right).set_title("(b) the modes")
cross = {"color": ml.plots.ROTATED["color"], "markersize": 9}
right.plot(cancelled.real, cancelled.imag, "x", label="cancelled", **cross)
right.legend(right.lines[-1:], ["cancelled"], loc="upper right")
book.show(fig, "driven")

# %% [markdown]
# <a id="driven"></a>
#
# **Fig. 14.3.** A driven, decaying pair of qubits. (a) The relative entropy to the steady state.
# (b) The eigenvalues, real (squares) and complex (circles). The slow ones lie on the right.
# <!-- alt: The rotated state of the driven qubits starts with the larger relative entropy and falls
# below the original, with some oscillation. In the spectrum, the five slowest decaying modes are
# crossed out. -->
#
# Curves like those in [Fig. 14.3](#driven) can wobble and cross more than once. The verdict rests
# on the *last* crossing.
#
# ## Exercise
#
# Go back to the heat bath, and let it act through $\sigma^z$ in place of $\sigma^x$. Will the two
# qubits still reach the thermal state? Look for something that is conserved.

# %% [markdown]
# <details><summary>Solution</summary>
#
# No. $H$ flips the spins only together, and now the bath flips none. So aligned spins stay aligned,
# and opposite ones stay opposite. Each of these two sectors has its own steady state. With no
# single finish there is no race, and the library says so.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
try:
    ml.SecularGenerator(
        H, couplings=Z, temperature=1, spectral_density=lambda w: 0.1 * w
    )
except ValueError as error:
    print(error)
else:
    print("With your H, these couplings leave a single steady state.")

# %% [markdown]
# ## What next
#
# - `goal="fastest"` makes `accelerate` seek the highest late rate, with or without a head start.
# - If you can only turn single qubits, use [`cancel_modes`](15_exact_cancellation.ipynb) with
#   `ansatz="product"`.
# - [Chapter 20](20_recipes.ipynb) has recipes for two baths, a classical rate matrix, and more.
# - `ml.compare(gen, rho, rho_prime)` judges two states of your own.
# - `ml.plots.save(fig, "name")` writes a figure as PDF and its curves as CSV.
# - The manual lists the [input that is accepted, and the size limits](../manual/input.md).
