# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 16. Where the effect lives, and whether it shows, depends on the bath
#
# > **Not from the paper**
# >
# > The paper's Ising chain at other fields and temperatures, and with a bath on each spin.
#
# [Inversion](04_inversion.ipynb) removes every coherence. So it speeds up a random state where the
# slowest mode is a coherence, which we call a *complex gap*. How common is that? And when the
# inverted state overtakes, is anything left to measure? We ask both questions of the five spins of
# [Eq. (3.1)](03_ising_chain.ipynb#ising), in four baths. Cold baths give inversion its largest gain
# in rate, but they often put the crossing far too close to equilibrium to be seen.
#
# Two of the baths are the paper's, with the [Fermi or Bose rates](01_idea.ipynb) that join every
# pair of levels alike. The other two are *local*: each spin $j$ has a bath of its own, which acts
# on it through $\sigma^z_j$. A jump of energy $\omega$ between the levels $n$ and $m$ then has its
# Bose rate multiplied by
#
# $$
# \eta\,\omega^s \sum_j |\langle m|\sigma^z_j|n\rangle|^2 .
# $$
#
# The sum says how well a single spin can cause this jump. The factor $\eta\,\omega^s$ is the
# *spectral density*, which says how strongly the bath responds at the energy $\omega$, here in
# units of $J$. A resistor has $s = 1$, and photons or phonons in three dimensions usually have
# $s = 3$. Like the paper, we take the coupling $\eta$ to be so weak that it only sets the unit of
# time.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import qutip
from matplotlib.colors import Normalize, PowerNorm

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
fields = [0.25, 0.5, 0.75, 1, 1.5, 2]  # h / J
temperatures = [0.05, 0.1, 0.2, 0.5, 1, 2, 5]  # T / J


# %% mystnb={"code_prompt_show": "Show the sweep"} tags=["sweep", "hide-input"]
def generator(bath: str, H: qutip.Qobj, T: float, x: float = 0) -> ml.Generator:
    if bath in ("Fermi", "Bose"):
        return ml.DaviesGenerator(H, T, statistics=bath.lower())
    s = {"ω": 1, "ω³": 3}[bath]
    couplings = ml.models.on_each_site(qutip.sigmaz(), 5)
    if x:  # a second bath on each spin, which we try below
        couplings += ml.models.on_each_site(x * qutip.sigmax(), 5)
    return ml.SecularGenerator(H, couplings, T, lambda w: w**s, weak_limit=True)


def random_and_inverted(H: qutip.Qobj) -> tuple[qutip.Qobj, qutip.Qobj]:
    rho = ml.states.random_mixed_state(H, ensemble="uniform", seed=0)
    return rho, rho.transform(ml.inverting_unitary(rho, H))


def left_at_crossing(gen: ml.Generator, H: qutip.Qobj) -> float:
    """Return the share of its D that the random state has when overtaken."""
    rho, inverted = random_and_inverted(H)
    verdict = ml.compare(gen, rho, inverted)
    if not verdict.genuine:
        return np.nan
    start, end = gen.evolve(rho, [0, verdict.crossing_time]).relative_entropy
    return end / start


def survey(point: tuple) -> tuple[float, float, float]:
    bath, T, h = point
    H = ml.models.ising_chain(5, h)
    gen = generator(bath, H, T)
    values = gen.spectrum().eigenvalues[1:]  # all but the steady state
    rates = values.real / values[0].real  # in units of the slowest
    by_inversion = rates[values.imag == 0][0]  # the slowest population mode
    by_cancelling = rates[rates > 1 + 1e-9][0]  # the next mode of any kind
    return by_inversion, left_at_crossing(gen, H), by_cancelling


baths = ["Fermi", "Bose", "ω", "ω³"]
points = list(product(baths, temperatures, fields))
results = list(map(survey, points))

# %% tags=["hide-input", "remove-output"]
maps = np.reshape(results, (len(baths), len(temperatures), len(fields), 3))
titles = ["Fermi rates", "Bose rates", "local, ω", "local, ω³"]
columns = np.arange(len(fields))  # every cell is drawn with the same size
rows = np.arange(len(temperatures))
deepest = 12  # powers of ten


def outline(ax: plt.Axes, is_complex: np.ndarray) -> None:
    """Draw the border between the real and the complex gap."""
    row, column = np.nonzero(np.diff(is_complex, axis=1))
    ax.vlines(column + 0.5, row - 0.5, row + 0.5, "k", linewidth=1.2)
    row, column = np.nonzero(np.diff(is_complex, axis=0))
    ax.hlines(row + 0.5, column - 0.5, column + 0.5, "k", linewidth=1.2)


gains = {"cmap": "Blues", "norm": PowerNorm(0.5, vmin=1, vmax=4)}
shares = {
    "cmap": plt.get_cmap("magma").with_extremes(bad="0.8"),
    "norm": Normalize(-deepest, 0),
}
fig, axes = plt.subplots(3, 4, figsize=(7.4, 5.2), sharex=True, sharey=True)
for panels, title, found in zip(axes.T, titles, maps, strict=True):
    inversion, left, cancelling = np.moveaxis(found, -1, 0)
    decades = np.log10(np.maximum(left, 10.0**-deepest))
    meshes = [
        panels[0].pcolormesh(columns, rows, inversion, **gains),
        panels[1].pcolormesh(columns, rows, decades, **shares),
        panels[2].pcolormesh(columns, rows, cancelling, **gains),
    ]
    for ax in panels[0], panels[2]:
        outline(ax, inversion > 1 + 1e-9)
    panels[0].set_title(title)
    panels[2].set_xticks(columns[1::2], [f"{h:g}" for h in fields[1::2]])
    panels[2].set_xlabel("field $h/J$")
for ax in axes[:, 0]:
    ax.set_yticks(rows, [f"{T:g}" for T in temperatures])
    ax.set_ylabel("temperature $T/J$")

labels = [
    "(a) inversion:\nnew rate over old",
    "(b) share of $D$ left\nat the crossing",
    "(c) cancelling:\nnew rate over old",
]
bars = [
    fig.colorbar(mesh, ax=panels, label=label, aspect=10, pad=0.02)
    for mesh, panels, label in zip(meshes, axes, labels, strict=True)
]
for bar in bars[0], bars[2]:
    bar.set_ticks([1, 1.2, 2, 4], labels=["1", "1.2", "2", "≥ 4"])
bars[1].set_ticks([0, -4, -8, -12], labels=["1", "10⁻⁴", "10⁻⁸", "≤ 10⁻¹²"])
book.show(fig, "maps")

# %% [markdown]
# <a id="maps"></a>
#
# **Fig. 16.1.** A random state of five spins, in four baths. (a) The factor by which inversion
# raises its rate. The gap is real in the white regions, beyond the line. (b) The share of its
# relative entropy $D$ that is left when the inverted state overtakes. Bright crossings are easy to
# see, and grey means that we found none. (c) The gain if only the slowest mode is cancelled.
# <!-- alt: Twelve maps over field and temperature, one column for each bath. With Fermi rates the
# gap is complex almost everywhere, and in the other baths only when they are cold. Inversion
# doubles the rate in the coldest baths, but the crossing there is mostly very deep. It is shallow
# for hot Fermi rates, and for the cubic local bath in a weak field. Cancelling gains most where the
# gap is real. -->
#
# With Fermi rates the gap in [Fig. 16.1](#maps)(a) is complex almost everywhere. In the other three
# baths it turns real if we raise the temperature or lower the field, and inversion then leaves the
# rate as it was. It can still win by leaving less of the slowest mode, and row (b) has a few such
# *weak* effects in its last map. To raise the rate there takes a unitary that
# [cancels the slowest mode](15_exact_cancellation.ipynb), and row (c) shows what that would gain.
#
# ## A cold bath doubles the rate, but can hide the crossing
#
# Row (b) is brightest with Fermi rates at $T = 5J$, for $h \le J$. The rate hardly rises there, but
# the inverted state starts only a little higher, and has overtaken within one lifetime of the
# slowest mode. The row is dark in two kinds of place. One is next to the line of row (a), where the
# two rates hardly differ, so that the faster state takes long to catch up. The other is a surprise.
# In a cold bath the rate has doubled, and yet the crossing is often out of sight, above all in a
# strong field.
#
# The reason is that $D$ is quadratic in a population only once that is close to its thermal value.
# Until then, a population $p$ at the energy $\omega$ adds about $p\,\omega/T$ to $D$, which falls
# only as fast as $p$ does. The slow coherence decays at half the rate of $p$, but it enters $D$
# squared, so its part falls just as fast. To lack that coherence is therefore little help until the
# first excited level has drained to its thermal population, about $e^{-\omega/T}$. Here is that
# factor at $h = 2J$, with Fermi rates.

# %% tags=["hide-input"]
H = ml.models.ising_chain(5, 2)
lowest = H.eigenenergies()[:2]
rows = []
for T in (0.2, 0.1, 0.05):
    thermal = np.exp(-(lowest[1] - lowest[0]) / T)
    rows.append((T, thermal, left_at_crossing(generator("Fermi", H, T), H)))
book.table(["T / J", "exp(−ω/T)", "share of D left"], rows, digits=2)

# %% [markdown]
# The crossing follows that factor down, and lies lower still because a random state has only a
# small coherence. So an experiment should not simply look for the largest gain in rate. Nor need it
# avoid every cold bath. The last map of row (b) has a bright corner at weak fields, and this corner
# holds the paper's own chain.
#
# ## The printed chain, with a bath on each spin
#
# Does the paper's example survive in a local bath? The chain of
# [Fig. 3](03_ising_chain.ipynb#fig3) has $h = J/2$ and $T = 0.1J$. Its two lowest levels are only
# $0.047J$ apart, and the next two lie $1.4J$ higher. The gap is complex if the coherence of the
# lowest pair outlasts the population of the next pair. **For this chain at this temperature, a
# spectral density $\omega^3$ gives the paper's effect, while $\omega$ gives it only with a second
# coupling.**

# %%
H = ml.models.ising_chain(5, 0.5)
rho = ml.states.random_mixed_state(H, ensemble="uniform", seed=0)
inverted = rho.transform(ml.inverting_unitary(rho, H))

# We put η = 1. That is a choice of unit, and not the strength of a real
# bath, so we ask for the limit of weak coupling whatever the scale.
spins = ml.models.on_each_site(qutip.sigmaz(), 5)
phonons = ml.SecularGenerator(H, spins, 0.1, lambda w: w**3, weak_limit=True)
ml.compare(phonons, rho, inverted)

# %% tags=["hide-input", "remove-output"]
pair = rho, inverted
fig, axes = plt.subplots(1, 2, figsize=(7.2, 2.7), sharey=True)
for ax, letter, bath in zip(axes, "ab", ["ω", "ω³"], strict=True):
    gen = generator(bath, H, 0.1)
    lifetime = -1 / gen.spectrum(2).eigenvalues[1].real
    ml.plots.relaxation(gen, *pair, np.geomspace(0.1, 8 * lifetime, 81), ax)
    ax.set(xscale="log", ylim=(1e-5, 200), xlabel=r"time $\eta Jt$")
    ax.set_title(f"({letter}) spectral density {bath}")
    ax.label_outer()
    ax.legend(loc="upper right" if bath == "ω³" else "lower left")
book.show(fig, "local-races")

# %% [markdown]
# <a id="local-races"></a>
#
# **Fig. 16.2.** The chain and the states of [Fig. 3](03_ising_chain.ipynb#fig3), with a bath on
# each $\sigma^z_j$. Both axes are logarithmic. (a) The inverted state stays behind. (b) It
# overtakes early, and then leaves the plateau sooner.
# <!-- alt: On the left the inverted state stays above the original. On the right it crosses the
# original near a time of 2. Both then level off, with the inverted state lower, until they fall
# again near a time of 1000. -->
#
# With $\omega^3$, the bath hardly responds at the small spacing of the lowest pair. The chain soon
# falls into that pair, and then waits on the plateau of [Fig. 16.2](#local-races)(b). The pair
# relaxes like a qubit, whose coherence lasts twice as long as its populations, so inversion doubles
# the rate. The early crossing is a separate piece of luck: it comes from the way in which the
# populations fall, long before the slow coherence matters.
#
# With $\omega$, the lowest pair relaxes 450 times faster, and the next pair is now the slowest to
# drain, by a small margin. A second bath on each spin, which acts through $x\,\sigma^x_j$, gives
# that pair another way down. The table varies its strength $x$, with rates in units of $\eta J$.
#
# <a id="local-baths"></a>

# %% tags=["hide-input"]
cases = [("ω", 0.1, x) for x in (0, 0.3, 0.5, 1)]
cases += [("ω³", 0.1, 0), ("ω³", 0.1, 1), ("ω³", 0.5, 0)]
rows = []
for bath, T, x in cases:
    gen = generator(bath, H, T, x)
    values = gen.spectrum().eigenvalues[1:]
    coherence = -values[values.imag != 0][0].real
    population = -values[values.imag == 0][0].real
    left = left_at_crossing(gen, H)
    outcome = "no crossing" if np.isnan(left) else book.number(left, 1)
    rows.append((f"{bath} at T = {T}J", x, coherence, population, outcome))
header = ["bath", "x", "slowest coherence", "slowest population", "D left"]
book.table(header, rows, digits=3)

# %% [markdown]
# Inversion wins in each row whose coherence is the slower. With $\omega$ that takes a second bath
# nearly as strong as the first, or else the two rates are so close that the crossing is out of
# reach. The last row shows that $\omega^3$ is no guarantee, since a warmer bath loses the effect.
#
# ## Exercise
#
# Return to the paper's Bose rates, at $h = J/2$. The two lowest levels are $\omega = 0.047J$ apart,
# and in a cold bath the next pair drains into them at the rate $2J$. Predict the temperature below
# which the gap turns complex.

# %% [markdown]
# <details><summary>Solution</summary>
#
# In units of $J$, the two lowest levels escape at the rates $f$ and $1 + f$, where $f$ is the Bose
# occupation at $\omega$. Their coherence dies at the mean of these, $f + 1/2$, which is about
# $T/\omega$. It is the slowest mode if that is below 2. So the gap is complex for
# $T < 2\omega = 0.094J$, which is only just colder than the paper's bath.
#
# </details>

# %% tags=["hide-cell"]
# Solution
rows = []
for T in (0.05, 0.09, 0.1):
    slowest = generator("Bose", H, T).spectrum(2).eigenvalues[1]
    rows.append((T, slowest))
book.table(["T / J", "slowest eigenvalue / J"], rows, digits=3)
