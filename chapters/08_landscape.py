# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 8. For one qubit, the search settles in a zero of the cost
#
# > **In the paper: Fig. 4**
# >
# > It holds: the unitary that a random search finds speeds up the relaxation exponentially.
#
# What does the search of [chapter 7](07_metropolis.ipynb) look like? For one qubit its whole
# landscape fits on a page. We take the qubit of [Fig. 2](02_qubit.ipynb#fig2), whose coherence
# decays most slowly.
#
# The search turns the Bloch vector by an angle $\delta$ about $z$, and then by $\gamma$ about $x$.
# The *cost* is the length of the vector's horizontal part, which is twice the coherence. It is zero
# when the vector points straight up or straight down.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from matplotlib import patheffects
from scipy.spatial.transform import Rotation

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
omega = 5.0
temperature = 10.0
r = [0.276, 0.359, 0.303]  # the Bloch vector
seed = 0
search = dict(
    cooling=0.9,
    nano=6,  # moves of one angle, before the search picks an angle again
    micro=20,  # picks in a round
    macro=200,  # rounds, at most
    threshold=1e-3,
)
lifetimes = 4  # of the slowest mode; panel (c) shows a quarter of this time

# %%
H = ml.models.qubit(omega)
gen = ml.DaviesGenerator(H, temperature, statistics="bose")
rho = ml.states.bloch_state(r)

slow = [1, 2]  # the coherence and its conjugate; 0 is the steady state
path = {}


def record(step: int, angles: np.ndarray) -> None:
    path[step] = angles  # after each accepted move


found = ml.unitary_metropolis(gen, rho, slow, seed, callback=record, **search)
steps = list(path)
angles = np.array(list(path.values())) % (2 * np.pi)  # columns: α, β, γ, δ
gammas, deltas = angles[:, 2], angles[:, 3]

# %% tags=["hide-input", "remove-output"]
eigenvalues = gen.spectrum().eigenvalues.real
times = np.linspace(0, lifetimes / -eigenvalues[1], 101)

fig, axes = plt.subplot_mosaic("ab;ac", figsize=(7.6, 4), width_ratios=[1.5, 1])
grid = np.linspace(0, 2 * np.pi, 121)
delta_gamma = [(delta, gamma) for delta in grid for gamma in grid]
x, y, _ = Rotation.from_euler("zx", delta_gamma).apply(r).T
costs = np.hypot(x, y).reshape(len(grid), -1)
surface = axes["a"].contourf(grid, grid, costs, levels=11)
outline = [patheffects.withStroke(linewidth=2.4, foreground="k")]
axes["a"].plot(
    gammas,
    deltas,
    ".-",
    color="w",
    linewidth=1,
    markersize=5,
    path_effects=outline,
    label="_path",
)
for k, name, marker, colour in (
    (0, "start", "o", "w"),
    (-1, "end", "*", "#B2182B"),
):
    style = {
        "color": colour,
        "markeredgecolor": "k",
        "markersize": 10 - 6 * k,
        "clip_on": False,
    }
    axes["a"].plot(gammas[k], deltas[k], marker, label=name, **style)
x, y, z = r
for side in (1, -1):  # the vector is turned into the yz plane, on either side
    delta = np.arctan2(side * x, side * y)
    gamma = np.arctan2(side * np.hypot(x, y), z)
    for name, turn in (("up", 0), ("down", np.pi)):
        zero = np.array([gamma + turn, delta]) % (2 * np.pi)
        white = {"color": "w", "path_effects": outline}
        book.note(axes["a"], name, zero, (0, 15), ha="center", **white)
ticks = {"ticks": [0, np.pi, 2 * np.pi], "labels": ["0", "π", "2π"]}
axes["a"].set_xticks(**ticks)
axes["a"].set_yticks(**ticks)
axes["a"].set(
    xlabel=r"angle $\gamma$",
    ylabel=r"angle $\delta$",
    title="(a) the landscape",
)
axes["a"].legend(
    loc="lower right",
    bbox_to_anchor=(1.03, 0.98),
    ncols=2,
    handletextpad=0.3,
    columnspacing=0.6,
)
fig.colorbar(surface, ax=axes["a"], label="cost")

axes["b"].loglog(
    np.arange(1, len(found.history) + 1),
    found.history,
    drawstyle="steps-post",
    label="cost",
)
title = "the search" if found.converged else "it failed: raise macro"
axes["b"].set(xlabel="step", ylabel="cost", title=f"(b) {title}")
for name, state, style in (
    ("original", rho, ml.plots.ORIGINAL),
    ("rotated" if found.converged else "failed", found.state, ml.plots.ROTATED),
):
    D = gen.evolve(state, times / 4).relative_entropy
    axes["c"].semilogy(times / 4, D, label=name, **style)
axes["c"].set(xlabel="time $Jt$", ylabel="$D$", title="(c) the race")
axes["c"].legend(loc="lower left")
book.show(fig, "fig4")

# %% [markdown]
# <a id="fig4"></a>
#
# **Fig. 4.** A Metropolis search. (a) The cost, and every accepted move of the two angles. At each
# zero the vector points up or down. (b) The cost at each step. (c) The relative entropy $D$, with
# and without the rotation that was found.
# <!-- alt: A contour map of the cost over two angles, with four dark minima. A path of horizontal
# and vertical jumps crosses it and ends in a minimum marked up. The cost wanders and then drops.
# The rotated state starts higher than the original, and overtakes it. -->
#
# Each move in [Fig. 4](#fig4)(a) changes one angle, so the path is made of horizontal and vertical
# jumps. While the search is hot it often jumps uphill. Once it is cold it waits for the rare jump
# that lands nearer to a zero, which makes the staircase in (b).
#
# This run ends pointing up, at the inverted state. So in (c) it starts higher and overtakes, which
# is a genuine Mpemba effect.
#
# ## Why the landscape has four zeros
#
# The unitary of [Eq. (7.2)](07_metropolis.ipynb#ansatz) has four angles, but two of them leave the
# cost alone. The phase $\alpha$ cancels in $U\rho U^\dagger$, and the last turn, by $\beta$ about
# $z$, changes only the phase of the coherence. That leaves $\delta$, which takes the $y$ of the
# Bloch vector $\mathbf{r} = (x, y, z)$ to $y'$, and $\gamma$, which then lifts the vector to a
# height $z'$. Its length stays the same, so
#
# <a id="landscape"></a>
#
# $$
# \begin{aligned}
# \mathcal{C} &= \sqrt{|\mathbf{r}|^2 - z'^2}, \\
# z' &= z\cos\gamma + y'\sin\gamma, \\
# y' &= x\sin\delta + y\cos\delta .
# \end{aligned} \tag{8.1}
# $$
#
# For $\mathcal{C} = 0$ the vector must end on the $z$ axis. If it starts off that axis, two values
# of $\delta$ bring it into the $yz$ plane. For each, one $\gamma$ points it up, and another down.


# %%
def landscape(r: list, gamma: np.ndarray, delta: np.ndarray) -> np.ndarray:
    x, y, z = r
    y_turned = x * np.sin(delta) + y * np.cos(delta)
    z_turned = z * np.cos(gamma) + y_turned * np.sin(gamma)
    return np.sqrt(abs(x**2 + y**2 + z**2 - z_turned**2))


errors = landscape(r, gammas, deltas) - found.history[steps]  # along the path
print("Eq. (8.1) against the search:", book.small(np.abs(errors).max(), 1e-10))

# %% [markdown]
# ## Exercise
#
# A genuine Mpemba effect needs the new state to start with a higher free energy. Of 20 searches
# with different seeds, how many do you expect to give one?

# %% [markdown]
# <details><summary>Solution</summary>
#
# About half. A unitary keeps the entropy, so the energy decides: a vector that points up has the
# higher free energy. The cost cannot tell up from down, and two of its four zeros are of each kind.
# So even a search that succeeds need not give a genuine effect.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
converged = raised = 0
for other_seed in range(20):
    end = ml.unitary_metropolis(gen, rho, slow, other_seed, **search)
    converged += end.converged
    work = qutip.expect(H, end.state - rho)
    raised += end.converged and work > 1e-12
print(
    f"{converged} of 20 converge, and {raised} of those raise the free energy"
)

# %% [markdown]
# ## Against the paper
#
# The paper's Fig. 4 is a sketch, and ours is a real search. We use short loops and fast cooling, so
# that single moves can be seen.
#
# To test the speed-up, we fit the late slope of the [$L_1$ distance](18_which_distance.ipynb) on a
# logarithmic axis. With the coherence gone, only the populations' mode is left. Its eigenvalue is
# $\lambda_4$, after those of the steady state, the coherence and its conjugate.
#
# ### The paper's claims

# %% tags=["hide-input"]
before = gen.evolve(rho, times).l1_distance
after = gen.evolve(found.state, times).l1_distance
late = times >= times[-1] / 2
slope_before = book.log_slope(times[late], before[late])
slope_after = book.log_slope(times[late], after[late])

book.claims(
    book.Claim(
        "Fig. 4",
        "A unitary from a Metropolis search accelerates relaxation "
        "exponentially.",
        book.fact(
            f"a steeper slope, here λ₄ = {book.number(eigenvalues[3], 3)}",
            f"slope {book.number(slope_before, 3)} before, "
            f"{book.number(slope_after, 3)} after",
            abs(slope_after / eigenvalues[3] - 1) < 0.05
            and slope_after < 1.05 * slope_before,
            "5%",
        ),
        evidence="fig4",
    ),
    edited=book.edited(
        globals(),
        omega=5,
        temperature=10,
        r=[0.276, 0.359, 0.303],
        seed=0,
        search=dict(cooling=0.9, nano=6, micro=20, macro=200, threshold=1e-3),
        lifetimes=4,
    ),
)
