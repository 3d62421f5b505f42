# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 9. Random turns are quick to get close, but slow to finish
#
# > **In the paper: Fig. 5**
# >
# > Both random searches reach their goal. Three of the paper's four statements served to choose our
# > reading of it. The fourth, the number of swaps, is a real test, and it passes.
#
# How long do the searches of [chapter 7](07_metropolis.ipynb) take? Each tries one random move per
# *step*, until its *cost*, the size of the slowest mode's amplitude, is below $10^{-6}$. A
# coherence counts twice, with its conjugate. We run both on the Ising chain of
# [Eq. (3.1)](03_ising_chain.ipynb#ising), with five spins and
# [Bose rates](06_davies_blocks.ipynb#fermi-bose).
#
# - The **swaps** rearrange the populations of a thermal state, before it meets a hotter bath. They
#   must cancel one real amplitude, and take about 5,000 steps.
# - The **turns** rotate single spins of a random state, before it meets a cold bath. They must
#   cancel the complex amplitude of a coherence, and take about 100,000 steps.

# %% mystnb={"code_prompt_show": "Show the imports and helpers"} tags=["hide-input"]
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
import qutip

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()


def slowest_real_mode(gen: ml.DaviesGenerator) -> int:
    """Its index, which is 1 if the gap is real."""
    eigenvalues = gen.spectrum(min(50, len(gen.energies) ** 2)).eigenvalues
    return int(np.flatnonzero(eigenvalues.imag == 0)[1])


def repeated(search: Callable, settings: dict, seeds: int) -> list:
    """One run for each seed, unless the first few all fail."""
    runs = []
    for seed in range(seeds):
        runs.append(search(seed, threshold=threshold, **settings))
        if len(runs) == patience and not any(run.converged for run in runs):
            break
    return runs


def succeeded(runs: list[ml.SearchResult]) -> str:
    return f"{sum(run.converged for run in runs)} of {len(runs)}"


def steps_to(cost: float, runs: list[ml.SearchResult]) -> np.ndarray:
    """The step at which each run first gets below a cost, or infinity."""
    below = [run.history < cost for run in runs]
    return np.array([b.argmax() if b.any() else np.inf for b in below])


def percentile(counts: np.ndarray, share: float) -> str:
    count = np.percentile(counts, share, method="nearest")
    return f"{count:,.0f}" if np.isfinite(count) else "not reached"


def middle(counts: np.ndarray) -> str:
    return f"{percentile(counts, 5)} to {percentile(counts, 95)}"


# %% tags=["parameters"]
sites = 5
h = 1.0  # for 4 sites, take h = 0.9
statistics = "bose"
T_initial, T_hot, T_cold = 1.0, 4.0, 0.1
threshold = 1e-6  # a search stops once its cost is below this
swap_settings = dict(cooling=0.998, max_steps=30_000)
unitary_settings = dict(cooling=0.999, nano=200, micro=20, macro=20)
seeds = 40
patience = 3  # give up if this many seeds fail at the start

# %%
H = ml.models.ising_chain(sites, h)
hot = ml.DaviesGenerator(H, T_hot, statistics)
cold = ml.DaviesGenerator(H, T_cold, statistics)
thermal = ml.states.thermal_state(H, T_initial)
mode = [slowest_real_mode(hot)]  # the slowest that is made of populations
pair = [1, 2]  # the slowest mode and its conjugate; 0 is the steady state


def swaps(seed: int, **settings: object) -> ml.SearchResult:
    return ml.swap_metropolis(hot, thermal, mode, seed, **settings)


def turns(seed: int, **settings: object) -> ml.SearchResult:
    rho = ml.states.random_mixed_state(H, ensemble="uniform", seed=seed)
    return ml.unitary_metropolis(cold, rho, pair, seed, **settings)


runs = {  # one run for each seed
    "swaps": repeated(swaps, swap_settings, seeds),
    "turns": repeated(turns, unitary_settings, seeds),
}

# %% tags=["hide-input", "remove-output"]
paper = {"swaps": 5300, "turns": 60500}
turned = []  # the steps at which a turn is accepted, even if it changes nothing
watched = unitary_settings | {"callback": lambda step, _: turned.append(step)}
repeated(turns, watched, 1)
swapped = np.flatnonzero(np.diff(runs["swaps"][0].history)) + 1

fig, axes = plt.subplots(1, 3, figsize=(7.6, 2.5), sharey=True)
levels = np.geomspace(max(1e-2, 100 * threshold), threshold, 17)
for ax, letter, name, accepted, settings, colour in (
    (axes[0], "a", "swaps", swapped, swap_settings, "C0"),
    (axes[1], "b", "turns", turned[1:], unitary_settings, "C1"),
):
    history = runs[name][0].history
    drawn = np.unique(np.geomspace(1, len(history), 1500).round()) - 1
    T_eff = settings["cooling"] ** np.searchsorted(accepted, drawn, "right")
    costs = history[drawn.astype(int)]
    ax.loglog(drawn + 1, costs, colour, linewidth=1, label="cost")
    ax.loglog(drawn + 1, T_eff, "k--", lw=1.2, label=r"$T_\mathrm{eff}$")
    run = "one run" if runs[name][0].converged else "a failed run"
    ax.set(xlabel="step", title=f"({letter}) {run} of {name}")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 0.12))

    counts = [steps_to(level, runs[name]) for level in levels]
    spread = np.percentile(counts, [5, 50, 95], axis=1, method="nearest")
    low, median, high = np.where(np.isfinite(spread), spread + 1, np.nan)
    axes[2].fill_betweenx(levels, low, high, color=colour, alpha=0.2, lw=0)
    line = "-" if name == "swaps" else "-."
    axes[2].loglog(median, levels, colour, linestyle=line, label=name)
axes[2].plot(paper.values(), [1e-6] * 2, "k*", label="the paper")
axes[2].set(xlabel="step", title="(c) all runs")
axes[2].set_xlim(100, max(5e5, len(history)))
axes[2].legend(loc="upper right", borderaxespad=0)
axes[0].set(ylabel="cost", ylim=(threshold / 10, 3))
for ax in axes:
    ax.axhline(threshold, color="0.4", ls=":", lw=1, label="_threshold")
book.show(fig, "fig5")

# %% [markdown]
# <a id="fig5"></a>
#
# **Fig. 5.** (a, b) The cost and the effective temperature $T_\mathrm{eff}$, with the goal dotted.
# The flat start of (b) is chance: the first turns all change an overall phase, which does nothing.
# (c) The step at which each cost is first reached, as the median and the middle 90% of the runs.
# <!-- alt: The swaps' cost fluctuates under the effective temperature, and reaches the threshold in
# one jump. The turns follow the temperature down, fall behind it, and creep to the threshold. Over
# many runs, the turns need about three times as many steps for each further digit. The paper's two
# counts lie within the bands. -->

# %% tags=["hide-input"]
goals = [1000 * threshold, 100 * threshold, 10 * threshold, threshold]
rows = []
for name, found in runs.items():
    medians = [percentile(steps_to(goal, found), 50) for goal in goals]
    rows.append((name, *medians, succeeded(found)))
for name, remedy in (
    ("swaps", "try more sites, or a T_initial between 1 and T_hot"),
    ("turns", "try a larger macro or threshold, or a lower T_cold"),
):
    if np.mean([run.converged for run in runs[name]]) <= 0.5:
        print(f"Half or more of the runs of {name} failed: {remedy}.")
book.table(["median steps to", *map(book.number, goals), "succeed"], rows)

# %% [markdown]
# **The swaps wait for the cooling.** A search accepts rises in cost of about $T_\mathrm{eff}$, so
# in [Fig. 5](#fig5)(a) the cost wanders between zero and that value. The goal is the lowest
# $10^{-6}$ of this range, so each accepted swap hits it with a chance of about
# $10^{-6}/T_\mathrm{eff}$.
#
# Each accepted swap also multiplies $T_\mathrm{eff}$ by 0.998, so the search spends about 500 of
# them at each temperature before that has fallen by a factor of $e$. One of the 500 is likely to
# hit once $T_\mathrm{eff} = 500 \times 10^{-6}$. Cooling that far from 1 takes
# $500 \ln 2000 \approx 3800$ accepted swaps, which is most of the 5,000 steps in the table.
#
# **The turns wait for luck.** In (b) they are cold after some 20,000 steps, but not done. In this
# chain a turn by one radian changes the cost by about $10^{-2}$, so an angle must be right to
# $10^{-4}$ radians. Each new angle is drawn from the whole circle, and only one in 30,000 is that
# good. It takes a few such hits to cancel both the real and the imaginary part of the amplitude.
#
# In the table, each further digit about triples the length of the run. So **ask the turns only for
# the digits that you need**. [Chapter 10](10_speed_ups.ipynb) shows what the digits buy, and
# [chapter 15](15_exact_cancellation.ipynb) aims its moves instead of drawing them at random.
#
# ## Exercise
#
# Lower both cooling constants to 0.99. Which search will finish much sooner?

# %% [markdown]
# <details><summary>Solution</summary>
#
# The swaps, since they wait for the cooling. A factor of $e$ now takes 100 accepted swaps, so the
# same estimate gives $100 \ln 10^4 \approx 900$. The turns gain little, because cooling cannot make
# a lucky angle more likely.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rows = []
for name, search, settings in (
    ("swaps", swaps, swap_settings),
    ("turns", turns, unitary_settings),
):
    faster = repeated(search, settings | {"cooling": 0.99}, min(seeds, 15))
    both = steps_to(threshold, runs[name][:15]), steps_to(threshold, faster)
    rows.append((name, *(percentile(n, 50) for n in both), succeeded(faster)))
book.table(["median steps", "same seeds, before", "with 0.99", "succeed"], rows)

# %% [markdown]
# ## Against the paper
#
# The settings are the paper's, except that it puts no limit on the number of swaps. Its step counts
# come from one random run each, so they pass if they lie in the middle 90% of ours.
#
# <a id="which-rates"></a>
#
# **Which rates?** The paper does not say, but it gives a clue: its slowest mode is made of
# populations in the hot bath, and is a coherence in the cold one. We try Bose rates, Fermi rates,
# and a third form from a co-author's teaching code
# ([Zawadzki, 2025](https://github.com/krissiazawadzki/caipyra_2025_quantum_mpemba)), which doubles
# the Fermi rates and adds $J$ to the decay rate of every coherence. Only Bose rates fit both baths,
# so we chose them. The third form misses very narrowly.


# %% tags=["hide-input"]
def slowest_kind(T: float, rates: dict) -> str:
    """The slowest mode's kind, and by how much it is slower than the other."""
    gen = ml.DaviesGenerator(H, T, **rates)
    values = gen.spectrum(min(50, len(gen.energies) ** 2)).eigenvalues[1:]
    real = values.imag == 0
    kind = "populations" if real[0] else "a coherence"
    others = values[real != real[0]].real
    if not len(others):
        return kind
    margin = 100 * (1 - values[0].real / others[0])
    return f"{kind}, slower by {book.number(margin, 2)}%"


forms = {
    "Bose": dict(statistics="bose"),
    "Fermi": dict(statistics="fermi"),
    "the third form": dict(statistics="fermi", gamma=2, dephasing=1),
}
rows = []
for name, rates in forms.items():
    rows.append((name, slowest_kind(T_hot, rates), slowest_kind(T_cold, rates)))
book.table(["rates", "slowest in the hot bath", "in the cold bath"], rows)

# %% [markdown]
# <a id="spins-or-bits"></a>
#
# **What is turned?** A program that stores $H$ as a diagonal matrix would turn the five
# [bits](03_ising_chain.ipynb#chain-readings) of a level's number, and not the five spins. The bits
# fit [Fig. 3](03_ising_chain.ipynb#fig3) best, but here they finish sooner than the paper's run, so
# we chose the spins. One random count is weak evidence, though.

# %% tags=["hide-input"]
H_bits = qutip.Qobj(np.diag(H.eigenenergies()), dims=H.dims)
cold_bits = ml.DaviesGenerator(H_bits, T_cold, statistics)


def turns_of_bits(seed: int, **settings: object) -> ml.SearchResult:
    rho = ml.states.random_mixed_state(H_bits, ensemble="uniform", seed=seed)
    return ml.unitary_metropolis(cold_bits, rho, pair, seed, **settings)


runs["bits"] = repeated(turns_of_bits, unitary_settings, seeds)
steps = {name: steps_to(threshold, found) for name, found in runs.items()}
median = percentile(steps["bits"], 50)
print(f"bits: {succeeded(runs['bits'])} runs succeed; median steps {median}")

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
book.conventions(
    (
        "Bath statistics in Figs. 5 and 6",
        "Bose",
        "Of three forms tried, it alone has λ₂ real in the hot bath "
        "and complex in the cold.",
    ),
    (
        "The basis of the unitary search in Figs. 5 and 6",
        "The spins, with the uniform states of Fig. 3",
        "It fits the step count. A search on the bits of a level's number, "
        "which fits Fig. 3 best, converges sooner.",
    ),
    (
        "A Metropolis iteration",
        "One attempted move",
        "It is the step that the algorithm repeats.",
    ),
)


# %% tags=["hide-input"]
def typical(count: int, counts: np.ndarray, note: str = "") -> book.Check:
    low, high = np.percentile(counts, [5, 95], method="nearest")
    inside = low <= count <= high
    ours = middle(counts) + note
    return book.fact(f"{count:,}", ours, inside, "our middle 90%")


hot_gap = hot.spectrum(count=2).eigenvalues[1]
cold_gap = cold.spectrum(count=2).eigenvalues[1]
assumed = f"{statistics.title()} rates"
bits = f" on the spins; {middle(steps['bits'])} on the bits"
book.claims(
    book.Claim(
        "Fig. 5",
        "The slowest mode of the heated chain is diagonal.",
        book.fact("real λ₂", book.number(hot_gap), hot_gap.imag == 0),
        chose=assumed,
        evidence="which-rates",
    ),
    book.Claim(
        "Fig. 5",
        "The two slowest modes of the cooled chain are off-diagonal.",
        book.fact("complex λ₂", book.number(cold_gap), cold_gap.imag != 0),
        chose=assumed,
        evidence="which-rates",
    ),
    book.Claim(
        "Fig. 5",
        "Swap Metropolis reaches 10⁻⁶ in about 5,300 iterations.",
        typical(paper["swaps"], steps["swaps"]),
        assumed,
        evidence="fig5",
    ),
    book.Claim(
        "Fig. 5",
        "Unitary Metropolis reaches 10⁻⁶ in about 60,500 iterations.",
        typical(paper["turns"], steps["turns"], bits),
        f"{assumed} and uniform states",
        chose="a search on the spins",
        evidence="spins-or-bits",
    ),
    edited=book.edited(
        globals(),
        sites=5,
        h=1,
        statistics="bose",
        T_initial=1,
        T_hot=4,
        T_cold=0.1,
        threshold=1e-6,
        swap_settings=dict(cooling=0.998, max_steps=30_000),
        unitary_settings=dict(cooling=0.999, nano=200, micro=20, macro=20),
        seeds=40,
        patience=3,
    ),
)
