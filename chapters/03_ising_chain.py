# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 3. In the paper's cold Ising chain the rotated state wins, but late
#
# > **In the paper: Fig. 3 and Example 2**
# >
# > The effect appears once we fill in what the paper leaves open, which we did so as to match its
# > two overlaps. Our curves then cross at little over half the times that it gives.
#
# Does the trick of [chapter 1](01_idea.ipynb) still work with many levels and a random state? It
# does, but late, mainly because the bath is cold. Removing the slowest mode pays only once the
# higher levels have drained. That mode is one coherence among hundreds, and a random state holds
# very little of it, so little is left to see by then.
#
# The system is a chain of $L$ spins in a transverse field $h$:
#
# <a id="ising"></a>
#
# $$
# H = -J \sum_{j=1}^{L-1} \sigma^z_j \sigma^z_{j+1} + h \sum_{j=1}^{L} \sigma^x_j . \tag{3.1}
# $$
#
# ## A qubit at the bottom of the spectrum
#
# We work in the energy basis, where $H$ is the diagonal matrix of its $N = 2^L$ energies.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
from qutip import Qobj

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
sites = 5
h = 0.5  # the field, in units of J
temperature = 0.1
statistics = "fermi"  # or "bose"
pure_states = 1000  # how many are averaged into the random state
ensemble = "uniform"  # positive coefficients; "haar" favours no direction
seed = 0
macro = 20  # the length of the search
times = np.linspace(0, 12, 241)


# %%
def in_energy_basis(H: Qobj) -> Qobj:
    return Qobj(np.diag(H.eigenenergies()), dims=H.dims)


chain = ml.models.ising_chain(sites, h)
H = in_energy_basis(chain)
gen = ml.DaviesGenerator(H, temperature, statistics)

# %% mystnb={"code_prompt_show": "Show the drawing's code"} tags=["hide-input", "remove-output"]
BLUE = "#0072B2"
GREY = "0.45"
fig, (sketch, ladder) = plt.subplots(1, 2, figsize=(7.4, 2.3))
for y, sign in ((2, 1), (0.5, -1)):
    sketch.plot(range(sites), [y] * sites, "-o", color=GREY, markersize=9)
    for x in range(sites):
        tail, tip = (x, y - 0.4 * sign), (x, y + 0.5 * sign)
        book.arrow(sketch, tail, tip, color=BLUE, linewidth=1.6)
    for x in range(sites - 1):
        sketch.text(x + 0.5, y + 0.08, "$J$", ha="center")
centre = (sites - 1) / 2
book.arrow(sketch, (centre - 0.6, -0.4), (centre + 0.6, -0.4))
sketch.text(centre, -0.8, "field $h$", ha="center")
sketch.set(xlim=(-0.6, sites - 0.4), ylim=(-1, 2.8))
sketch.set_title("(a) the two ordered states")
sketch.set_axis_off()

above = gen.energies - gen.energies[0]
escape = -gen.population_block.diagonal()
lowest = (
    rf"two lowest: $\Gamma_0$ = {escape[0]:.2f}, $\Gamma_1$ = {escape[1]:.2f}"
)
ladder.semilogy(above[2:], escape[2:], ".", color=GREY, label="higher levels")
ladder.semilogy(above[:2], escape[:2], "s", color=BLUE, label=lowest)
ladder.set(xlabel="energy above the ground state$/J$", ylabel="escape rate$/J$")
ladder.set_title("(b) how fast each level empties")
ladder.legend(loc="lower right", handletextpad=0.2, borderaxespad=0.1)
book.show(fig, "chain-levels")

# %% [markdown]
# <a id="chain-levels"></a>
#
# **Fig. 3.1.** (a) The coupling $J$ favours all spins up, or all down. A weak field mixes these two
# states into the two lowest levels. (b) The escape rate of every level.
# <!-- alt: A chain of five spins, drawn all up and all down, in a sideways field. Beside it, escape
# rates rise with energy. Two levels of almost equal energy have far lower rates than the rest. -->
#
# The bath is cold, and joins every pair of levels at
# [Fermi rates](06_davies_blocks.ipynb#fermi-bose). The higher levels of
# [Fig. 3.1](#chain-levels)(b) have many ways down, so they drain quickly. What is left is the
# lowest pair, which relaxes like the qubit of [chapter 2](02_qubit.ipynb). Its populations decay at
# $\Gamma_0 + \Gamma_1 = J$, and its coherence $\rho_{01}$ at half of that. This coherence is the
# slowest mode.
#
# The paper's *overlap* says how much of that mode a state holds. It adds up the sizes of the
# coherence and its conjugate, $\mathcal{O} = |\rho_{01}| + |\rho_{10}|$.
#
# ## The race
#
# Three states race, all with the same eigenvalues:
#
# - The *random* state $\rho$ is an average of random pure states. We draw their coefficients from
#   positive numbers, so that their coherences do not average away.
# - The *rotated* state $\rho'$ is $\rho$ inverted, and has no overlap.
# - The *searched* state $\tilde\rho$ is made to be slow. A search tries random rotations of $\rho$,
#   and favours those that increase the overlap ([chapter 7](07_metropolis.ipynb)).


# %% mystnb={"code_prompt_show": "Show the overlap and the search"} tags=["hide-input"]
def overlap(gen: ml.Generator, rho: Qobj) -> float:
    return 2 * abs(gen.spectrum(count=2).amplitudes(rho)[1])


def searched(gen: ml.Generator, rho: Qobj, seed: int, macro: int) -> Qobj:
    complex_gap = gen.spectrum(count=2).eigenvalues[1].imag != 0
    slowest = [1, 2] if complex_gap else [1]  # 0 is the steady state
    search = ml.unitary_metropolis(
        gen, rho, slowest, seed, maximize=True, macro=macro
    )
    return search.state


# %%
rho = ml.states.random_mixed_state(H, pure_states, ensemble=ensemble, seed=seed)
rho_tilde = searched(gen, rho, seed, macro)
U = ml.inverting_unitary(rho, H)
rho_prime = U * rho * U.dag()

small = overlap(gen, rho)
large = overlap(gen, rho_tilde)

# When does the rotated state overtake each of the other two?
late = ml.compare(gen, rho, rho_prime).crossing_time
early = ml.compare(gen, rho_tilde, rho_prime).crossing_time
print(f"ρ′ overtakes the random state at Jt = {book.number(late, 3)}")
print(f"and the searched state at Jt = {book.number(early, 3)}")

# %% tags=["hide-input"]
modes = gen.spectrum(count=min(20, 4**sites))
if not modes.eigenvalues[1].imag:
    print(
        f"With statistics = {statistics!r}, h = {h} and temperature = "
        f"{temperature}, the gap is real.\nThe overlaps are with that real "
        "mode, but the text describes a complex one."
    )

# %% tags=["hide-input", "remove-output"]
D, D_tilde, D_prime = (
    gen.evolve(x, times).relative_entropy for x in (rho, rho_tilde, rho_prime)
)
dash_dot = ml.plots.ORIGINAL | {"linestyle": "-."}
random_label = rf"random $\rho$, $\mathcal{{O}}$ = {small:.2g}"
searched_label = rf"searched $\tilde\rho$, $\mathcal{{O}}$ = {large:.2g}"

fig, axes = plt.subplots(
    2, 2, figsize=(7.6, 5.6), sharex=True, height_ratios=[2.2, 1]
)
(first, second), (first_ratio, second_ratio) = axes
second.sharey(first)
linear = first.inset_axes([0.68, 0.76, 0.31, 0.22])
for ax in (first, linear, second):
    ax.plot(times, D, label=random_label, **ml.plots.ORIGINAL)
    ax.plot(times, D_prime, label=r"rotated $\rho'$", **ml.plots.ROTATED)
second.plot(times, D_tilde, label=searched_label, **dash_dot)
for ax, slower, crossing, title, reach in (
    (first_ratio, D, late, r"(c) $D(\rho')/D(\rho)$, magnified", 0.15),
    (second_ratio, D_tilde, early, r"(d) $D(\rho')/D(\tilde\rho)$", 1.05),
):
    ax.plot(times, D_prime / slower, color="0.2", label="_ratio")
    ax.axhline(1, color="0.6", linewidth=0.8)
    ax.set(ylim=(1 - reach, 1 + reach), xlabel="time $Jt$", title=title)
    for words, shift in ((r"$\rho'$ is behind", 6), (r"$\rho'$ is ahead", -13)):
        book.note(ax, words, (times[-1], 1), (0, shift), ha="right", size=9)
    if crossing and crossing <= times[-1]:
        book.mark_crossing(ax, crossing, 1)
if early and early <= times[-1]:
    height = gen.evolve(rho_prime, [early]).relative_entropy[0]
    book.mark_crossing(second, early, height)

first.set(yscale="log", ylim=(D_prime[D_prime > 0].min() / 100, 1e4))
first.set(ylabel="relative entropy $D$", title="(a) a random state")
for name, curve, offset in (
    (r"random $\rho$", D, 18),
    (r"rotated $\rho'$", D_prime, -13),
):
    end = times[-1], curve[-1]
    book.note(first, name, end, (6, offset), ha="right", size=9)
first_ratio.set_ylabel("ratio")
second.set_title("(b) a larger overlap")
second.legend(loc="lower left", handlelength=2.6)
linear.set(xlim=(0, times[-1] / 4), xlabel="$Jt$", ylabel="$D$")
spectrum = ml.plots.spectrum(modes, first.inset_axes([0.21, 0.13, 0.28, 0.21]))
gap = modes.eigenvalues[1]
spectrum.annotate(
    "the gap",
    (gap.real, gap.imag),
    (0.78, 1.1),
    textcoords="axes fraction",
    ha="center",
    fontsize=9,
    arrowprops={"arrowstyle": "->", "linewidth": 0.7},
)
for ax in (linear, spectrum):
    book.as_inset(ax)
    ax.tick_params(labelsize=9)
    plt.setp([ax.xaxis.label, ax.yaxis.label], fontsize=9)
book.show(fig, "fig3")

# %% [markdown]
# <a id="fig3"></a>
#
# **Fig. 3.** The Ising chain. (a) The relative entropy $D$ of the random state and of the rotated
# one. As in the paper, the insets show $D$ on a linear axis, and the eigenvalues $\lambda/J$ of the
# slowest modes, real (squares) and complex (circles). (b) The searched state is overtaken sooner.
# (c, d) The ratio of two curves falls through 1 where they cross, which (a) is too coarse to show.
# <!-- alt: Relative entropy against time on a logarithmic axis. The random and the rotated state
# fall together, with a ratio just above 1, until the ratio drops and the random state bends onto a
# shallower slope. The state with the larger overlap starts lower, is overtaken sooner, and ends
# highest. -->
#
# ## What sets the crossing time
#
# In [Fig. 3](#fig3)(a) the two curves first fall together, because $D$ is then dominated by the
# population that is left in the higher levels. The lowest of those has two ways down, so both
# curves fall at a little over $2J$. That slope says nothing about the slowest mode. Only near
# equilibrium does $D$ become quadratic in $\rho - \tau$ ([chapter 5](05_free_energy.ipynb)), and
# fall at twice the rate of the slowest excited mode.

# %% tags=["hide-input"]
falls = {}
for name, state in (("random", rho), ("rotated", rho_prime)):
    run = gen.evolve(state, [2, 12])
    falls[name] = run.entropy_production_rate / run.relative_entropy
    at_2, at_12 = falls[name]
    print(f"{name}: D falls at {at_2:.2f} J at Jt = 2, and {at_12:.2f} J at 12")

# %% [markdown]
# <a id="overlap-and-crossing"></a>
#
# The rotated state starts with more population at the top, so it has ground to make up: the 6% of
# [Fig. 3](#fig3)(c). This difference in $D$ drains with the higher levels, at about $2.2J$. The
# other state has the slow coherence, which adds about $\tfrac12\mathcal{O}^2 e^{-Jt}$ to its $D$,
# and so fades only at the rate $J$. The curves cross when these two terms are equal. Their ratio
# falls at $2.2J - J = 1.2J$, so from any moment that takes a further time of
# $\ln(\text{ratio})/1.2J$. The table makes this estimate at $Jt = 2$, with the part of $D$ that all
# the coherences add in place of that term.

# %% tags=["hide-input"]
# The state of least energy, turned a little between its two lowest levels.
lowest = np.diag(rho.eigenenergies(sort="high"))
turn = np.eye(len(lowest))
turn[:2, :2] = [[np.cos(0.06), -np.sin(0.06)], [np.sin(0.06), np.cos(0.06)]]
rho_low = Qobj(turn @ lowest @ turn.T, dims=H.dims)

closing = falls["rotated"][0] + 2 * gap.real  # the rate of the ratio's fall
rotated = gen.evolve(rho_prime, [2]).relative_entropy[0]
rows = []
for name, state, crossing in (
    ("random", rho, late),
    ("searched", rho_tilde, early),
    ("low", rho_low, ml.compare(gen, rho_low, rho_prime).crossing_time),
):
    run = gen.evolve(state, [2])
    behind = rotated - run.population_entropy[0]
    coherent = run.coherence_entropy[0]
    estimate = None
    if min(behind, coherent, closing) > 0:
        estimate = 2 + np.log(behind / coherent) / closing
    size = overlap(gen, state)
    rows.append((name, size, behind, coherent, estimate, crossing))
terms = ["D to make up", "D from coherence"]
header = ["state", "overlap", *terms, "estimate", "crossing Jt"]
book.table(header, rows, digits=2)

# %% [markdown]
# The searched state has 200 times the coherence term of the random one, which is why it is
# overtaken sooner. But **the overlap alone does not decide, because the ground to make up counts as
# much.** For the last row we put the largest eigenvalue of $\rho$ on the lowest level, and turn it
# a little towards the next. This low state has twice the overlap of the random one, yet it is
# overtaken later.
#
# <a id="two-overlaps"></a>
#
# ## Where the two overlaps come from
#
# **The small one.** Each pure state has $N$ coefficients $c_n$, whose real and imaginary parts we
# draw uniformly from $[0, 1)$. Before normalising, a population averages to
# $\langle |c|^2 \rangle = 2/3$, and a coherence to $|\langle c \rangle|^2 = 1/2$, which is $3/4$ as
# much. After normalising, each population is $1/N$, so $\mathcal{O} = 3/(2N)$. Each extra spin
# halves it.
#
# **The large one.** With all its coherences equal, the random state is about
# $\tfrac34 |u\rangle\langle u| + \tfrac14 \mathbb{1}/N$, where $|u\rangle$ is the equal
# superposition of all levels. The search turns $|u\rangle$ into the equal superposition of the two
# lowest levels, which gives $\mathcal{O} = 3/4$.

# %% [markdown]
# ## Exercise
#
# The search tries only simple unitaries. Predict whether any other could reach a much larger
# overlap.

# %% [markdown]
# <details><summary>Solution</summary>
#
# No. Take the $2 \times 2$ block of the state on the two lowest levels. Its two eigenvalues differ
# by at least $2|\rho_{01}|$, which is the overlap. They also lie between the least and the greatest
# eigenvalue of $\rho$, which no unitary changes. So the overlap cannot exceed the spread of the
# eigenvalues of $\rho$. That is about $3/4$, and the search has found nearly all of it.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
mu = rho.eigenenergies()
found = 2 * abs(rho_tilde[0, 1])
print(f"found: {found:.3f}; the most for any unitary: {mu[-1] - mu[0]:.3f}")

# %% [markdown]
# ## Against the paper
#
# The paper leaves open the chain's rates, its random states and the basis of its search. We chose
# each so as to get its effect and its overlaps, so those agreements do not test the paper. Its
# crossing times played no part in the choice, and they do test it.
#
# <a id="chain-readings"></a>
#
# The search turns one qubit at a time, and there are two things that a program might treat as its
# qubits. One is the spins. The other, which [Fig. 3](#fig3) uses, is the *bits*: the five digits of
# a level's number, written in binary. In $|u\rangle$ each bit is in the state
# $|0\rangle + |1\rangle$, so turning four of them to $|0\rangle$ leaves just the two lowest levels.
# The table tries both, and also *Haar-random* pure states, which favour no direction.


# %% tags=["hide-input"]
def caption_numbers(gen: ml.Generator, *states: Qobj) -> list:
    """Return the overlaps of two states, and when the third overtakes them."""
    *originals, rotated = states
    overlaps = [overlap(gen, state) for state in originals]
    verdicts = [ml.compare(gen, state, rotated) for state in originals]
    return overlaps + [verdict.crossing_time for verdict in verdicts]


def reading(H: Qobj, ensemble: str, seed: int) -> list:
    gen = ml.DaviesGenerator(H, temperature, "fermi")
    rho = ml.states.random_mixed_state(
        H, pure_states, ensemble=ensemble, seed=seed
    )
    rho_tilde = searched(gen, rho, seed, macro)
    U = ml.inverting_unitary(rho, H)
    return caption_numbers(gen, rho, rho_tilde, U * rho * U.dag())


columns = ["overlap: random", "searched", "crossing: random", "searched"]
rows = [
    ["the paper", 0.05, 0.75, 10, 5],
    ["uniform, bits (another seed)", *reading(H, "uniform", seed + 1)],
    ["uniform, spins", *reading(chain, "uniform", seed)],
    ["Haar, spins", *reading(chain, "haar", seed)],
]
book.table(["states, search", *columns], rows, digits=2)

# %% [markdown]
# **Haar-random states do not fit.** They average to almost the fully mixed state, so both overlaps
# are far too small, and their ratio is wrong too. The authors'
# [script for the qubit](02_qubit.ipynb) also draws uniform numbers.
#
# **The basis of the search is in doubt.** Only the bits give the larger overlap to its printed
# digits. They are also what is turned in the notebooks of
# [Summer et al. (2026)](https://doi.org/10.1103/rbt4-psfd), who include two of the paper's authors.
# On the other hand, the spins fit the number of steps that the paper reports for
# [Fig. 5](09_convergence.ipynb#fig5).
#
# <a id="crossing-times"></a>
#
# **With the paper's jumps, the chain as printed needs Fermi rates.** Under Bose rates its two close
# levels trade population quickly, as in [Fig. 1.3](01_idea.ipynb#close-levels). The slowest
# eigenvalue $\lambda_2$ is then real, and our states do not cross. Bose rates do work if a stronger
# field parts those levels, or if a colder bath slows the trade. Each row below races the same three
# states, and changes only what it names.


# %% tags=["hide-input"]
def variant(
    statistics: str = "bose", h: float = 0.5, T: float = 0.1, spin: float = 1
) -> ml.Generator:
    chain = ml.models.ising_chain(sites, h * spin, J=spin**2)
    return ml.DaviesGenerator(in_energy_basis(chain), T, statistics)


# The opponent is searched for in the printed chain, whatever is drawn above.
opponent = rho_tilde
if (statistics, h, temperature) != ("fermi", 0.5, 0.1):
    opponent = searched(variant("fermi"), rho, seed, macro)

variants = {
    "as printed, Fermi": {"statistics": "fermi"},
    "as printed, Bose": {},
    "h = J, Bose*": {"h": 1},
    "T = 0.01J, Bose*": {"T": 0.01},
    "h = J, σ/2 for σ, Bose*": {"h": 1, "spin": 0.5},
}
rows = [["the paper", "complex", 10, 5]]
crossings = {}
for name, changes in variants.items():
    try:
        bath = variant(**changes)
    except ValueError:  # which says that Bose rates diverge
        slowest = "degenerate levels"
        crossings[name] = [None, None]
    else:
        slowest = bath.spectrum(count=2).eigenvalues[1]
        crossings[name] = caption_numbers(bath, rho, opponent, rho_prime)[2:]
    rows.append([name, slowest, *crossings[name]])
book.table(["chain and rates", "λ₂/J", *columns[2:]], rows, digits=3)

# %% [markdown]
# **The starred rows were found afterwards, among dozens of tries.** They would fit a slip in the
# caption: $h = J/2$ for the $h = J$ of the paper's Figs. 5 and 6, or $T = 0.1J$ for $0.01J$. Either
# would bring both crossings within 25% of the caption's, and let Bose rates serve in all of its
# Figs. 2, 3, 5 and 6. The last row, with spin-½ operators in $H$, comes nearer still. But halving
# every Fermi rate would fit as well, since it doubles our times. The text cannot settle the matter.
#
# ### The paper's claims

# %% tags=["hide-input"]
book.conventions(
    (
        "Bath statistics in Fig. 3",
        "Fermi",
        "With Bose rates the printed chain has a real gap. At h = J, or at "
        "T = 0.01J, its gap is complex.",
    ),
    (
        "The random states of Fig. 3, and the basis of its search",
        "Uniform coefficients; both in the energy basis",
        "This gives the two printed overlaps, and Haar states do not. The "
        "basis of the search is in doubt.",
    ),
    (
        "The norm of a left mode",
        "Unit Frobenius norm",
        "It is what numerical eigensolvers return. Crossing times do not "
        "depend on it.",
    ),
    (
        "Which mode is λ₃ in Fig. 3",
        "A conjugate pair counts once",
        "Otherwise λ₃ is the conjugate of λ₂, and no faster. The paper's App. "
        "D counts it twice.",
    ),
)

# %% tags=["hide-input"]
verdict = ml.compare(gen, rho, rho_prime)
lambda_3 = modes.eigenvalues[modes.eigenvalues.imag >= 0][2]
window = np.array([30, 31]) / verdict.rate_prime
slope = book.log_slope(window, gen.evolve(rho_prime, window).trace_distance)

fig2_state = ml.states.bloch_state([0.276, 0.359, 0.303])
U = ml.inverting_unitary(fig2_state, ml.models.qubit(5))
fig2_bath = ml.DaviesGenerator(ml.models.qubit(5), 10, "bose")
fig2_time = ml.compare(
    fig2_bath, fig2_state, U * fig2_state * U.dag()
).crossing_time

rates = f"{statistics.title()} rates"
states = "Haar states" if ensemble == "haar" else "uniform states"
both = f"{states} and a search in the energy basis"
stronger, colder = (
    " and ".join(book.number(time, 2) for time in crossings[name])
    for name in ("h = J, Bose*", "T = 0.01J, Bose*")
)
book.claims(
    book.Claim(
        "Fig. 3(a)",
        "The chain's gap is a complex pair, and it shows a genuine Mpemba "
        "effect.",
        book.fact(
            "complex λ₂; the curves cross",
            f"λ₂ = {book.number(gap, 2)}; crossing at Jt = "
            f"{book.number(late, 2)}",
            gap.imag and verdict.genuine,
        ),
        chose=f"{rates} for the chain as printed",
        evidence="crossing-times",
    ),
    book.Claim(
        "Fig. 3(a)",
        "The rotated chain relaxes at the rate λ₃.",
        book.fact(
            f"λ₃, here {book.number(lambda_3)}",
            f"the late slope of the trace distance is {book.number(slope)}",
            abs(slope / lambda_3.real - 1) < 0.01,
            "1%",
        ),
        f"{rates}, and that a conjugate pair counts once",
        evidence="fig3",
    ),
    book.Claim(
        "Fig. 3(a)",
        "The chain crosses much later than the single qubit.",
        book.fact(
            "much later",
            f"Jt = {book.number(late, 2)} against {book.number(fig2_time, 2)}"
            " in the qubit's warmer bath",
            late and late > 10 * fig2_time,
            "a factor of 10",
        ),
        f"{rates} and {states}",
        evidence="fig3",
    ),
    book.Claim(
        "Fig. 3(b)",
        "The random state has an overlap of about 0.05.",
        book.near(0.05, small, 0.005, digits=3),
        chose=states,
        evidence="chain-readings",
    ),
    book.Claim(
        "Fig. 3(b)",
        "The searched state has an overlap of about 0.75.",
        book.near(0.75, large, 0.005, digits=3),
        chose=both,
        evidence="chain-readings",
    ),
    book.Claim(
        "Fig. 3(b)",
        "The state with the large overlap is overtaken sooner than the random "
        "one.",
        book.fact(
            "sooner",
            f"Jt = {book.number(early, 2)} against {book.number(late, 2)}",
            early and late and large > small and early < late,
        ),
        f"{rates}, {both}",
        evidence="overlap-and-crossing",
    ),
    book.Claim(
        "Fig. 3(b), last sentence of the caption",
        "The searched state crosses in half the time that the random state "
        "takes.",
        book.near(
            0.5, early / late if early and late else None, 0.5 / 4, digits=2
        ),
        f"{rates}, {both}",
        evidence="fig3",
    ),
    book.Claim(
        "Fig. 3(b), last sentence of the caption",
        "The random state crosses at Jt ≈ 10, and the searched state at about "
        "5.",
        book.fact(
            "10 and 5",
            f"{book.number(late, 2)} and {book.number(early, 2)}. Found "
            f"afterwards, with Bose rates: {stronger} at h = J; {colder} at "
            "T = 0.01J",
            late and early and np.allclose([late, early], [10, 5], rtol=0.25),
            "25%",
        ),
        f"{rates}, {both}",
        evidence="crossing-times",
    ),
    edited=book.edited(
        globals(),
        sites=5,
        h=0.5,
        temperature=0.1,
        statistics="fermi",
        ensemble="uniform",
        pure_states=1000,
        seed=0,
        macro=20,
    ),
)
