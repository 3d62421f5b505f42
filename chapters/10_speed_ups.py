# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 10. After the paper's searches, the slow mode returns too late to see
#
# > **In the paper: Fig. 6**
# >
# > It holds. After either random search, the chain approaches equilibrium exponentially faster.
#
# What do the two searches of [Fig. 5](09_convergence.ipynb#fig5) gain? A state that has lost its
# slowest mode relaxes at the rate of the next mode that it excites. A search leaves a tiny
# amplitude behind, so in the end the slowest mode returns. But at the paper's threshold, that
# happens far too close to equilibrium for any experiment to see.

# %% mystnb={"code_prompt_show": "Show the imports and helpers"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()


def slow_modes(gen: ml.DaviesGenerator) -> ml.Spectrum:
    """The 50 slowest modes, which are all that matter here."""
    return gen.spectrum(min(50, len(gen.energies) ** 2))


def real_modes(gen: ml.DaviesGenerator) -> np.ndarray:
    """Their indices: the steady state, and then the population modes."""
    return np.flatnonzero(slow_modes(gen).eigenvalues.imag == 0)


def fitted_slope(gen: ml.Generator, state: qutip.Qobj, end: float) -> float:
    """The slope of the logarithm of the distance, over the last sixth."""
    window = np.linspace(5 / 6 * end, end, 30)
    return book.log_slope(window, gen.evolve(state, window).l1_distance)


# %% tags=["parameters"]
sites = 5
h = 1.0  # the field, in units of J
statistics = "bose"
T_initial, T_hot, T_cold = 1.0, 4.0, 0.1
threshold = 1e-6  # a search stops once its cost is below this
seed = 0
max_swaps = 30_000  # the limit of the swaps
macro = 20  # and that of the turns
lifetimes = 12  # of the slowest mode; the fits of the slopes end here

# %%
H = ml.models.ising_chain(sites, h)
hot = ml.DaviesGenerator(H, T_hot, statistics)
cold = ml.DaviesGenerator(H, T_cold, statistics)
thermal = ml.states.thermal_state(H, T_initial)
mixed = ml.states.random_mixed_state(H, ensemble="uniform", seed=seed)

real = real_modes(hot)  # real[0] is the steady state, real[1] the slowest mode
pair = [1, 2]  # the cold bath's slowest mode, and its conjugate
both = dict(seed=seed, threshold=threshold)
swap = ml.swap_metropolis(hot, thermal, [real[1]], max_steps=max_swaps, **both)
turn = ml.unitary_metropolis(cold, mixed, pair, macro=macro, **both)


# %% tags=["hide-input", "remove-output"]
def rivals(gen: ml.DaviesGenerator, state: qutip.Qobj) -> list[tuple]:
    """Share and rate of the last mode to lead the slowest, and of that one."""
    modes = slow_modes(gen)
    V = gen.eigenbasis
    rates = -modes.eigenvalues.real
    shares = np.abs(modes.amplitudes(state))
    for k in range(len(modes)):
        shares[k] *= np.abs((V.dag() * modes.right(k) * V).full()).sum()
    shares[modes.eigenvalues.imag != 0] *= 2  # the conjugate adds as much
    shares[0] = 0  # the steady state is no part of the distance
    excited = [(s, r) for s, r in zip(shares, rates, strict=True) if s > 1e-14]
    slow = excited[0]
    return [max(excited, key=lambda fast: return_time(fast, slow) or 0), slow]


def return_time(fast: tuple, slow: tuple) -> float | None:
    """Eq. (10.1), or None if the slowest mode leads already."""
    gain = fast[1] - slow[1]
    return np.log(fast[0] / slow[0]) / gain if gain > 1e-9 * slow[1] else None


if T_initial == T_hot:
    raise ValueError("T_initial equals T_hot, so nothing relaxes; change one")


cases = {
    "swap": (hot, {"before": thermal, "after": swap.state}),
    "unitary": (cold, {"before": mixed, "after": turn.state}),
}
failed = {"swap": not swap.converged, "unitary": not turn.converged}
styles = {"before": ml.plots.ORIGINAL, "after": ml.plots.ROTATED}
titles = (
    "(a) a thermal state heats up: swaps",
    "(b) a random state cools: turns",
)

ends = {}
slopes = {}
fig, axes = plt.subplots(1, 2, figsize=(7.4, 2.8))
for ax, title, name in zip(axes, titles, cases, strict=True):
    gen, states = cases[name]
    end = ends[name] = lifetimes / -slow_modes(gen).eigenvalues[1].real
    shares = rivals(gen, states["after"])
    t_return = return_time(*shares)
    times = np.linspace(0, np.clip(1.8 * (t_return or 0), end, 10 * end), 200)
    for which, state in states.items():
        slopes[name, which] = fitted_slope(gen, state, end)
        word = "failed" if which == "after" and failed[name] else which
        label = f"{word}: slope {book.number(slopes[name, which], 3)}"
        distance = gen.evolve(state, times).l1_distance
        ax.semilogy(times, distance, label=label, **styles[which])
    ax.set_ylim(ax.get_ylim())  # the shares may leave the panel
    labels = "fast and slow shares", "_slow share"
    for (share, rate), label in zip(shares, labels, strict=True):
        ax.plot(times, share * np.exp(-rate * times), "k:", lw=1, label=label)
    if t_return and t_return < times[-1]:
        height = gen.evolve(states["after"], [t_return]).l1_distance
        label = rf"return: $Jt_\ast$ = {t_return:.3g}"
        ax.plot(t_return, height, "ko", markersize=4, label=label)
    ax.axvspan(5 / 6 * end, end, color="0.92", linewidth=0, zorder=0)
    ax.set(xlabel="time $Jt$", ylabel="$L_1$ distance", title=title)
    ax.legend(loc="upper right", borderaxespad=0)
book.show(fig, "fig6")

# %% [markdown]
# <a id="fig6"></a>
#
# **Fig. 6.** The $L_1$ distance from equilibrium, which adds up the sizes of the entries of
# $\rho - \tau$, before and after each search. The slopes are fitted in the grey band. We draw the
# curves down to the time $t_\ast$ and beyond, to show the old slope return.
# <!-- alt: Two logarithmic plots of the distance from equilibrium. In both, the dashed curve after
# the search falls more steeply than the solid curve before it. Where two dotted lines cross, it
# bends, and then runs parallel to the solid one, several decades below. -->
#
# <a id="skipped-modes"></a>
#
# In (b) the turns remove the slowest coherence, and the rate doubles, as it does after inversion.
# In (a) the swaps aim only at the slowest mode. But they keep the state diagonal, so it excites no
# coherence, and its rate jumps past the next two modes as well:

# %% tags=["hide-input"]
if failed["swap"]:
    print("The swaps failed: try more sites, or a T_initial from 1 to T_hot.")
if failed["unitary"]:
    print("The turns failed: try a larger macro, or a lower T_cold.")
modes = slow_modes(hot)
before, after = modes.amplitudes(thermal), modes.amplitudes(swap.state)
distinct = np.flatnonzero(modes.eigenvalues.imag >= 0)  # one of each pair
rows = []
for k in distinct[1:5]:
    kind = "populations" if k in real else "a coherence"
    sizes = book.small(abs(before[k])), book.small(abs(after[k]))
    rows.append((kind, -modes.eigenvalues[k].real, *sizes))
header = ["slowest modes", "rate / J", "|amplitude| before", "after the swaps"]
book.table(header, rows, digits=3)

# %% [markdown]
# The searches do not look at the free energy, so they need not give a genuine effect. These two
# runs do, though the second crosses only when very little is left to see:

# %% tags=["hide-input"]
rows = []
for name, *race in (
    ("swaps", hot, thermal, swap.state),
    ("turns", cold, mixed, turn.state),
):
    verdict = ml.compare(*race)
    left = 10**-verdict.crossing_depth if verdict.genuine else None
    rows.append((name, verdict.genuine, verdict.crossing_time, left))
header = ["search", "genuine", "crossing Jt", "share of D left"]
book.table(header, rows, digits=2)

# %% [markdown]
# ## Why the slowest mode returns
#
# Each mode adds a *share* $s\,e^{-\Gamma t}$ to the distance, where $\Gamma$ is its decay rate and
# $s$ is in proportion to its amplitude. The largest share sets the slope, and after a search that
# is the share of a fast mode. But the search stops at an amplitude near $10^{-6}$, not at zero.
# This remnant decays at the old rate, so it takes over when the two shares, the dotted lines of
# [Fig. 6](#fig6), are equal:
#
# <a id="return"></a>
#
# $$
# t_\ast = \frac{\ln(s_\mathrm{fast}/s_\mathrm{slow})}
# {\Gamma_\mathrm{fast} - \Gamma_\mathrm{slow}} . \tag{10.1}
# $$
#
# <a id="return-depth"></a>

# %% tags=["hide-input"]
for name, (gen, states) in zip(("swaps", "turns"), cases.values(), strict=True):
    t_return = return_time(*rivals(gen, states["after"])) or 0
    left = gen.evolve(states["after"], [t_return]).l1_distance[0]
    print(
        f"{name}: at Jt* = {t_return:.3g}, the distance is {book.number(left, 2)}"
    )

# %% [markdown]
# So the return takes nothing from the paper's result. By then the searched state is within about
# $10^{-12}$ of equilibrium, or closer still. It also keeps the lead that it has gained, since from
# there on both curves fall at the same rate. A much larger remnant, such as an imperfect pulse
# leaves, does bring the return into view ([chapter 15](15_exact_cancellation.ipynb)).
#
# ## Exercise
#
# Stop the turns at a cost of $10^{-3}$, a thousand times as high. When does the slowest mode
# return?

# %% [markdown]
# <details><summary>Solution</summary>
#
# At about half the time. The remnant is a thousand times as large, but only its logarithm enters
# [Eq. (10.1)](#return). The two rates differ by $0.5J$, so $Jt_\ast$ falls by about
# $\ln(1000)/0.5 \approx 14$. This run happens to stop at a cost of $5 \times 10^{-4}$, and so loses
# a little less.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rough = ml.unitary_metropolis(cold, mixed, pair, seed, threshold=1e-3)
rows = []
for found in turn, rough:
    fast, slow = rivals(cold, found.state)
    rows.append((found.cost, found.iterations, return_time(fast, slow)))
book.table(["cost", "steps", "return Jt*"], rows, digits=3)

# %% [markdown]
# ## Against the paper
#
# The rates, states and basis are those of [chapter 9](09_convergence.ipynb). The last claim also
# tries the [other readings](03_ising_chain.ipynb#chain-readings) of chapter 3: turns of bits, and
# Haar-random states.
#
# <a id="fifth-eigenvalue"></a>
#
# The paper says that the swaps raise the rate to $\lambda_5$, counting from $\lambda_1 = 0$. That
# is the last row of [our table of modes](#skipped-modes), if a coherence and its conjugate count as
# one. If they count as two, it fits chapter 9's
# [third form of rates](09_convergence.ipynb#which-rates) instead.

# %% tags=["hide-input"]
third = ml.DaviesGenerator(H, T_hot, "fermi", gamma=2, dephasing=1)
k_third = real_modes(third)[2] + 1  # the paper counts from 1

H_bits = qutip.Qobj(np.diag(H.eigenenergies()), dims=H.dims)
cold_bits = ml.DaviesGenerator(H_bits, T_cold, statistics)
readings = [(cold, mixed, turn)]
for gen, chain, ensemble in (cold_bits, H_bits, "uniform"), (cold, H, "haar"):
    rho = ml.states.random_mixed_state(chain, ensemble=ensemble, seed=seed)
    found = ml.unitary_metropolis(gen, rho, pair, macro=macro, **both)
    readings.append((gen, rho, found))

steeper = []
for gen, rho, found in readings:
    slow = fitted_slope(gen, rho, ends["unitary"])
    fast = fitted_slope(gen, found.state, ends["unitary"])
    steeper.append(fast < 1.5 * slow)

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
book.conventions(
    (
        "The basis of the L₁ distance",
        "The energy basis",
        "The modes are simple there. Late slopes are the same in any basis.",
    ),
    (
        "The name λ₅ in Fig. 6(a)",
        "A conjugate pair counts once",
        "It does so in the caption of Fig. 3, though App. D's “l₂ and l₃” "
        "counts it twice.",
    ),
)


# %% tags=["hide-input"]
def slope_is(slope: float, name: str, eigenvalue: complex) -> book.Check:
    return book.fact(
        f"{name}, here {book.number(eigenvalue.real)}",
        f"slope {book.number(slope)}",
        abs(slope / eigenvalue.real - 1) < 0.05,
        "5%",
    )


assumed = f"{statistics.title()} rates"
once = np.count_nonzero(distinct <= real[2])
next_real = modes.eigenvalues[real[2]]
book.claims(
    book.Claim(
        "Fig. 6(a)",
        "Before the swaps, the heated state relaxes at the slowest rate, λ₂.",
        slope_is(slopes["swap", "before"], "λ₂", modes.eigenvalues[1]),
        assumed,
        evidence="fig6",
    ),
    book.Claim(
        "Fig. 6(a)",
        "The swapped state skips the off-diagonal modes, "
        "and relaxes at the next diagonal one.",
        slope_is(slopes["swap", "after"], "that mode", next_real),
        assumed,
        evidence="skipped-modes",
    ),
    book.Claim(
        "Fig. 6(a)",
        "The rate after the swaps is the fifth eigenvalue, λ₅.",
        book.fact(
            "k = 5",
            f"k = {once}. If a pair counts twice, {real[2] + 1}, or "
            f"{k_third} with the third form",
            once == 5,
        ),
        f"{assumed}, and that a conjugate pair counts once",
        evidence="fifth-eigenvalue",
    ),
    book.Claim(
        "Fig. 6(b)",
        "Unitary Metropolis speeds up the cooling exponentially.",
        book.fact(
            "a steeper slope",
            f"{book.number(slopes['unitary', 'after'], 3)} against "
            f"{book.number(slopes['unitary', 'before'], 3)}; "
            f"steeper in {sum(steeper)} of {len(steeper)} readings",
            all(steeper),
            "1.5 times as steep, a threshold chosen with these values in view",
        ),
        assumed,
        evidence="fig6",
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
        seed=0,
        max_swaps=30_000,
        macro=20,
        lifetimes=12,
    ),
)
