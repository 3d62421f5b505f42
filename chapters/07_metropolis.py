# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 7. A random search can cancel the slowest mode
#
# > **In the paper: the two algorithms of its App. D**
# >
# > Both work. Two of their formulas have a slip in an index, which changes no result. For your own
# > work, the solver of [chapter 15](15_exact_cancellation.ipynb) is much faster.
#
# Inversion removes every coherence, but that does not raise the rate if the slowest mode is made of
# populations, as in [Fig. 1.3](01_idea.ipynb#close-levels). We can then try to rearrange the
# populations so that this mode's amplitude is zero. That takes many levels, and is not always
# possible ([chapter 15](15_exact_cancellation.ipynb)).
#
# The amplitude is linear in the state. Call it $w_n$, the level's *weight*, when the system starts
# in level $n$. For the populations $p_n$, it is then $\sum_n w_n p_n$. The weights have both signs,
# so in a suitable order the terms may cancel. Take a cold chain of five spins, about to be put in a
# hot bath.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from itertools import permutations
from operator import itemgetter

import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.special import softmax

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %%
chain = ml.models.ising_chain(sites=5, h=1)
heated = ml.DaviesGenerator(chain, temperature=4, statistics="bose")
cold = ml.states.thermal_state(chain, temperature=1)

V = heated.eigenbasis
l_2 = heated.spectrum(count=2).left(1)  # 0 is the steady state, 1 the slowest
w = (V.dag() * l_2 * V).diag().real  # the slowest mode's weights
p = (V.dag() * cold * V).diag().real  # the populations
print(f"amplitude: {w @ p:+.3f}; after inversion: {w @ p[::-1]:+.3f}")

# %% [markdown]
# Inversion changes the amplitude's sign, so some order in between may make it zero. There are $32!$
# orders, far too many to list, and the paper tries random *moves* instead. A *swap* rearranges a
# few populations, and so keeps a diagonal state diagonal. A *turn* rotates one spin. Either way,
# the aim is to lower the *cost*, the size of the amplitude.

# %% tags=["hide-input", "remove-output"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 2.5))
green, purple = ml.plots.ORIGINAL["color"], ml.plots.ROTATED["color"]

sources, targets = [0, 1, 3, 6], [3, 0, 6, 1]
moved = p.copy()
moved[targets] = p[sources]
for x, bars, colour in ((0, p, green), (1, moved, purple)):
    left.barh(range(8), bars[:8], 0.6, left=x, color=colour)
    left.vlines(x, -0.5, 7.5, color="0.4", linewidth=0.8)
for source, target in zip(sources, targets, strict=True):
    tail, tip = (p[source] + 0.03, source), (0.97, target)
    book.arrow(left, tail, tip, color="0.3")
left.set_yticks(range(8), [f"{x:+.2f}".replace("-", "−") for x in w[:8]])
left.set_ylabel("weight $w_n$ of each level")
left.set_title("(a) a swap of four populations")

turn = ml.models.on_each_site((-1j * qutip.sigmaz()).expm(), 5)[2]  # 2 radians
turned = turn * cold * turn.dag()
for x, state, colour in ((0, cold, green), (7, turned, purple)):
    for j in range(5):
        centre = np.array([x, -2.3 * j])
        spin = qutip.expect([qutip.sigmax(), qutip.sigmay()], state.ptrace(j))
        shade = "0.88" if j == 2 else "none"
        right.add_patch(plt.Circle(centre, 1, fc=shade, ec="0.5"))
        book.arrow(right, centre - spin, centre + spin, color=colour, lw=1.8)
book.arrow(right, (1.3, -4.6), (5.7, -4.6))
right.text(3.5, -4.2, "turn", ha="center")
right.set_yticks(-2.3 * np.arange(5), [f"spin {j}" for j in range(1, 6)])
right.set(xlim=(-2.5, 10), ylim=(-10.4, 1.2), aspect="equal")
right.set_title("(b) a turn of one spin")

for ax, places, amplitude in (
    (left, [0.2, 1.2], w @ moved),
    (right, [0, 7], qutip.expect(l_2, turned)),
):
    costs = (
        f"before\ncost {abs(w @ p):.2f}",
        f"after\ncost {abs(amplitude):.2f}",
    )
    ax.set_xticks(places, costs)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
book.show(fig, "moves")

# %% [markdown]
# <a id="moves"></a>
#
# **Fig. 7.1.** One move of each kind, on the cold chain. (a) Four levels trade their populations
# (bars). These are the lowest 8 of the 32. (b) One spin is turned, here about $z$. Each arrow is a
# spin's mean direction in the $xy$ plane.
# <!-- alt: Left, two bar charts of populations, with four arrows that carry bars to other levels.
# Right, two columns of five spins, of which only the third changes its direction. Both moves lower
# the cost. -->
#
# ## The Metropolis rule
#
# For a state with coherences, the weights become an operator $l_k$, the *left mode*, and the
# amplitude is $\mathrm{Tr}(l_k\rho)$. The paper numbers these from $l_2$, the slowest. To cancel
# several modes at once, it adds up the sizes of their amplitudes:
#
# <a id="cost"></a>
#
# $$
# \mathcal{C}(U) = \sum_{k\ \text{chosen}} \big| \mathrm{Tr}(l_k\, U\rho\, U^\dagger) \big| .
# \tag{7.1}
# $$
#
# A search that only went downhill would stick in the first local minimum. So a move that raises
# the cost by $\Delta$ is still accepted, with probability $e^{-\Delta/T_\mathrm{eff}}$. The
# *effective temperature* $T_\mathrm{eff}$ has nothing to do with the bath. It starts at 1, and each
# accepted move multiplies it by a *cooling constant* just below 1.

# %% tags=["parameters"]
seed = 0
threshold = 1e-6  # a search stops once its cost is below this
swap_cooling = 0.998
max_swaps = 30_000
spins = 3  # for the turns, below
unitary_cooling = 0.999
nano, micro, macro = 200, 20, 20  # the lengths of their three loops
relaxed = 1e-4  # a looser threshold, for two examples that run out of moves

# %% [markdown]
# One loop serves both kinds of move. To accept a rise $\Delta$ with the right probability, it draws
# a number `luck` from the exponential distribution, and asks whether
# $\Delta \le T_\mathrm{eff} \times$ `luck`. We run it first with swaps, each of which rearranges
# four populations at random.


# %% mystnb={"code_prompt_show": "Show how the moves are drawn"} tags=["hide-input"]
def swaps(rng: np.random.Generator, N: int) -> Iterator[tuple]:
    """Yield moves that rearrange four of N populations, each with its luck."""
    shuffles = list(permutations(range(4)))[1:]  # all but the identity
    for done in range(0, max_swaps, 1000):
        picks = rng.integers([N, N - 1, N - 2, N - 3], size=(1000, 4))
        shuffle = rng.choice(shuffles, 1000)
        luck = rng.standard_exponential(1000)
        for n in range(min(1000, max_swaps - done)):
            unpicked = list(range(N))
            levels = np.array([unpicked.pop(k) for k in picks[n]])
            order = np.arange(N)
            order[levels] = levels[shuffle[n]]
            yield itemgetter(order), luck[n]


def compare_histories(ours: list, found: ml.SearchResult, limit: str) -> None:
    shared = min(len(ours), len(found.history))
    difference = np.abs(ours[:shared] - found.history[:shared]).max()
    print(
        f"cost after {len(ours) - 1:,} moves: {book.small(ours[-1], threshold)};",
        f"difference from the library: {book.small(difference, 1e-10)}",
    )
    if not found.converged:
        print(f"The search failed: try a larger {limit} or threshold.")
        print("If you changed the system, it may have no zero to find.")


def outcome(name: str, found: ml.SearchResult) -> None:
    cost = book.small(found.cost, threshold)
    print(f"{name}: the lowest cost in {found.iterations:,} moves is {cost}")


# %%
def anneal(x: np.ndarray, cost: Callable, moves: Iterable, cool: float) -> list:
    T_eff = 1.0
    now = cost(x)
    history = [now]
    for move, luck in moves:
        trial = move(x)
        new = cost(trial)
        if new - now <= T_eff * luck + 1e-14:  # accept, allowing for rounding
            x = trial
            now = new
            T_eff *= cool
        history.append(now)
        if now < threshold:
            break
    return history


moves = swaps(np.random.default_rng(seed), len(p))
history = anneal(p, lambda p: abs(w @ p), moves, swap_cooling)

# %% [markdown]
# This is the paper's *swap Metropolis*. Given the same random numbers, `ml.swap_metropolis` follows
# the same path.

# %% tags=["hide-input"]
swapping = dict(cooling=swap_cooling, threshold=threshold, max_steps=max_swaps)
slowest = [1]  # 0 is the steady state
swapped = ml.swap_metropolis(heated, cold, slowest, seed, **swapping)
compare_histories(history, swapped, "max_swaps")

# %% tags=["hide-input", "remove-output"]
times = np.linspace(0, 3.5 / -heated.spectrum(count=2).eigenvalues[1].real, 201)
U = ml.inverting_unitary(cold, chain)
fig, ax = plt.subplots(figsize=(7.4, 2.4))
D = heated.evolve(cold, times).relative_entropy
ax.semilogy(times, D, label="cold chain", **ml.plots.ORIGINAL)
ax.set(xlabel="time $Jt$", ylabel="relative entropy $D$")
ax.set(xlim=(0, times[-1]), ylim=(D[-1] / 4, 9 * D[0]))

grey = {"color": "0.35", "linestyle": "-."}
name = "swapped" if swapped.converged else "a failed search"
kind = "strong" if swapped.cost < 1e-3 * abs(w @ p) else "weak"
for label, state, style, effect, offset in (
    ("inverted", U * cold * U.dag(), grey, "weak effect", (30, 18)),
    (name, swapped.state, ml.plots.ROTATED, f"{kind} effect", (55, 22)),
):
    D = heated.evolve(state, times).relative_entropy
    ax.semilogy(times, D, label=label, **style)
    if t_m := ml.compare(heated, cold, state).crossing_time:
        point = t_m, heated.evolve(cold, [t_m]).relative_entropy[0]
        book.mark_crossing(ax, *point, text="")
        ax.annotate(
            f"{effect}: $Jt_m$ = {t_m:.2g}",
            point,
            offset,
            textcoords="offset points",
            color=style["color"],
            arrowprops={"arrowstyle": "-", "color": "0.3", "linewidth": 0.7},
        )
ax.legend(loc="upper right")
book.show(fig, "swap-race")

# %% [markdown]
# <a id="swap-race"></a>
#
# **Fig. 7.2.** Two ways to overtake the cold chain. Inversion keeps the slowest mode, and so the
# final rate, but it leaves less of that mode: a *weak* effect. The swaps cancel the mode and raise
# the rate: a *strong* effect.
# <!-- alt: Three falling curves on a logarithmic axis. The inverted state starts highest, crosses
# the cold chain at a marked point, and ends parallel to it. The swapped state crosses sooner, and
# falls much more steeply. -->
#
# ## Turns need no heat bath
#
# Swaps rely on a bath like the paper's, in which a diagonal state stays diagonal. Turns can be
# tried on any master equation of the form of [Eq. (6.1)](06_davies_blocks.ipynb#lindblad). A
# general unitary on $L$ spins has $4^L$ parameters, so *unitary Metropolis* turns each spin
# separately, and needs only $4L$ angles:
#
# <a id="ansatz"></a>
#
# $$
# U = \bigotimes_{j=1}^L e^{i\alpha_j} R_z(\beta_j)\, R_x(\gamma_j)\, R_z(\delta_j) . \tag{7.2}
# $$
#
# The angles start at random values. A move adds a random amount to one of them, and three nested
# loops choose the moves. The outer loop picks a spin, `macro` times $L$ times in all. For that
# spin, the middle loop picks one of its four angles, `micro` times. For that angle, the inner loop
# tries `nano` amounts. [Chapter 8](08_landscape.ipynb) draws such a search.
#
# The price of turning single spins is that their entanglement cannot change, so the search may miss
# a zero that a general unitary would reach. Here it finds one, for three spins that each decay by
# themselves. Our loop again follows the same path as the library's `ml.unitary_metropolis`.


# %% mystnb={"code_prompt_show": "Show the search with turns"} tags=["hide-input"]
def site(alpha: float, beta: float, gamma: float, delta: float) -> np.ndarray:
    Rz_beta = np.diag([np.exp(-0.5j * beta), np.exp(0.5j * beta)])
    Rz_delta = np.diag([np.exp(-0.5j * delta), np.exp(0.5j * delta)])
    cos, sin = np.cos(gamma / 2), np.sin(gamma / 2)
    Rx_gamma = np.array([[cos, -1j * sin], [-1j * sin, cos]])
    return np.exp(1j * alpha) * Rz_beta @ Rx_gamma @ Rz_delta


def turns(rng: np.random.Generator) -> Iterator[tuple]:
    """Yield moves that add to one angle of one spin, each with its luck."""
    for _ in range(spins * macro):
        spin = rng.integers(spins)
        angle = rng.integers(4, size=micro)
        amount = rng.uniform(0, 2 * np.pi, (micro, nano))
        luck = rng.standard_exponential((micro, nano))
        for i, k in np.ndindex(micro, nano):
            change = np.zeros((spins, 4))
            change[spin, angle[i]] = amount[i, k]
            yield partial(np.add, change), luck[i, k]


H = ml.models.ising_chain(spins, h=1)
lossy = ml.LindbladGenerator(H, ml.models.on_each_site(qutip.sigmam(), spins))
rho = ml.states.random_mixed_state(H, count=4, seed=seed)
modes = lossy.spectrum(count=4)
left_mode = modes.left(1).full()  # 1 is the slowest mode
matrix = rho.full()


def turn_cost(angles: np.ndarray) -> float:
    U = reduce(np.kron, [site(*four) for four in angles])
    return abs(np.trace(left_mode @ U @ matrix @ U.conj().T))


rng = np.random.default_rng(seed)
start = rng.uniform(0, 2 * np.pi, (spins, 4))
history = anneal(start, turn_cost, turns(rng), unitary_cooling)

turning = dict(nano=nano, micro=micro, macro=macro)
turning |= dict(cooling=unitary_cooling, threshold=threshold)
qubits = ml.unitary_metropolis(lossy, rho, slowest, seed, **turning)
compare_histories(history, qubits, "macro")

# %% [markdown]
# ## Exercise
#
# Shorten the cold chain to two spins, and aim at its slowest population mode. Will the swap search
# reach $10^{-6}$ sooner, later or never?

# %% [markdown]
# <details><summary>Solution</summary>
#
# Never. Four populations have only $4! = 24$ arrangements, so the cost has at most 24 values, and
# only an accident would put one that near to zero. The search does find the best of them.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
pair = ml.models.ising_chain(sites=2, h=1)
gen = ml.DaviesGenerator(pair, temperature=4, statistics="bose")
state = ml.states.thermal_state(pair, temperature=1)
spectrum = gen.spectrum()
basis = gen.eigenbasis
slowest_real = int(np.flatnonzero(spectrum.eigenvalues.imag == 0)[1])
weights = (basis.dag() * spectrum.left(slowest_real) * basis).diag().real

outcome("swaps", ml.swap_metropolis(gen, state, [slowest_real], max_steps=5000))
best = min(abs(weights @ q) for q in permutations(state.eigenenergies()))
print(f"best of all 24: {best:.3g}")

# %% [markdown]
# ## Against the paper
#
# <a id="other-searches"></a>
#
# **Other systems.** The paper says that its searches also work beyond spins, and we try three
# examples of our own. We run the swaps on a classical particle in a tilted double well. We run the
# turns on a wire of three fermion sites, and on two three-level oscillators, turning two levels at
# a time. For these last two, the paper's loops end a little before the cost reaches $10^{-6}$.
# Having seen that, we judge them by a looser threshold.

# %% tags=["hide-input"]
x = np.linspace(-1.5, 1.5, 24)
potential = 2 * (x**2 - 1) ** 2 + 0.5 * x
neighbours = np.eye(len(x), k=1) + np.eye(len(x), k=-1)
W = neighbours * np.exp((potential - potential[:, None]) / 2)
W -= np.diag(W.sum(axis=0))
chilled = softmax(-potential / 0.5)  # T = 0.5, in a bath at T = 1
classical = ml.swap_metropolis(W, chilled, slowest, seed, **swapping)

two_slowest = [1, 2]
a, b = ml.models.on_each_site(qutip.destroy(3), 2)
coupling = 0.2 * (a + a.dag()) * (b + b.dag())
oscillators = a.dag() * a + 1.3 * b.dag() * b + coupling
qutrit_bath = ml.DaviesGenerator(
    oscillators, temperature=0.5, statistics="fermi"
)
qutrits = ml.states.random_mixed_state(oscillators, count=4, seed=seed)
qutrit_search = ml.unitary_metropolis(
    qutrit_bath, qutrits, two_slowest, seed, **turning
)
outcome("oscillators", qutrit_search)

c = [qutip.fdestroy(3, j) for j in range(3)]
hopping = sum(c[j].dag() * c[j + 1] + c[j + 1].dag() * c[j] for j in range(2))
H_wire = hopping + 0.4 * c[0].dag() * c[0]
wire = ml.DaviesGenerator(H_wire, temperature=0.2, statistics="fermi")
electrons = ml.states.random_mixed_state(H_wire, count=4, seed=seed)
fermions = ml.unitary_metropolis(
    wire, electrons, two_slowest, seed, fermionic=True, **turning
)
outcome("wire", fermions)

# %% [markdown]
# <a id="fermion-strings"></a>
#
# **Fermions.** To give fermions their signs, the paper follows the turn of site $j$ with a *string*
# $\sigma^z_{j+1}\cdots\sigma^z_L$ on the later sites. Each site then collects one $\sigma^z$ from
# each of the $j - 1$ sites before it, whereas the paper counts $L - j$. This does no harm:
# $\sigma^z$ is itself a turn, so either count gives the same set of unitaries, those of
# [Eq. (7.2)](#ansatz).
#
# <a id="swap-cost"></a>
#
# **The swaps' cost.** The paper starts its sum at $k = 1$, the steady state. That term is the trace
# of $\rho$, so the cost could never fall below 1. The sum should start at $k = 2$, as it does for
# the turns.
#
# ### The paper's claims


# %% tags=["hide-input"]
rng = np.random.default_rng(seed)
one = qutip.qeye(2)
z = qutip.sigmaz()
printed_errors = {}
amended_errors = {}
for L in range(2, 6):
    drawn = rng.uniform(0, 2 * np.pi, (L, 4))
    U = {j: qutip.Qobj(site(*four)) for j, four in enumerate(drawn, 1)}
    product = qutip.qeye([2] * L)
    for j in U:  # site 1 acts first
        factor = qutip.tensor([one] * (j - 1) + [U[j]] + [z] * (L - j))
        product = factor * product
    printed = qutip.tensor([U[j] * z ** (L - j) for j in U])
    amended = qutip.tensor([U[j] * z ** (j - 1) for j in U])
    printed_errors[L] = (product - printed).norm("max")
    amended_errors[L] = (product - amended).norm("max")


def recomputed(
    gen: ml.Generator, rho: qutip.Qobj, U: qutip.Qobj, chosen: list[int]
) -> float:
    """The cost, from the search's unitary and not from its own record."""
    spectrum = gen.spectrum(count=max(chosen) + 1)
    return sum(abs((spectrum.left(k) * U * rho * U.dag()).tr()) for k in chosen)


values, vectors = np.linalg.eig(W.T)
barrier_mode = vectors[:, np.argsort(-values.real)[1]]

second, third = modes.eigenvalues[1:3].real
window = np.linspace(10, 20, 100) / -second  # before the slow mode returns
distance = lossy.evolve(qubits.state, window).trace_distance
slope = book.log_slope(window, distance)
looser = f"a threshold of {book.number(relaxed)}, chosen after the run"
book.claims(
    book.Claim(
        "Eq. (3)",
        "Cancelling a real slowest mode, λ₂, leaves the rate of the next, λ₃.",
        book.fact(
            f"Re λ₃, here {book.number(third)}",
            f"late slope {book.number(slope)}, "
            f"where λ₂ is {book.number(modes.eigenvalues[1])}",
            abs(slope / third - 1) < 0.05 and slope < 1.05 * second,
            "5%",
        ),
    ),
    book.Claim(
        "App. D",
        "Unitary Metropolis cancels modes of a mixed state under a general "
        "Lindbladian.",
        book.vanishes(
            recomputed(lossy, rho, qubits.unitary, slowest), threshold
        ),
    ),
    book.Claim(
        "App. D",
        "The search also works with the fermionic ansatz.",
        book.vanishes(
            recomputed(wire, electrons, fermions.unitary, two_slowest), relaxed
        ),
        looser,
        evidence="other-searches",
    ),
    book.Claim(
        "App. D, at “which yields”, Eq. (D3)",
        "Strings over the sites after j multiply out to an exponent L − j on "
        "site j.",
        book.always(
            [error < 1e-12 for error in printed_errors.values()], 1e-12
        ),
        correction=(
            "The exponent is j − 1, which differs for even L only. "
            "The search is unaffected.",
            book.always(
                [error < 1e-12 for error in amended_errors.values()], 1e-12
            ),
        ),
        evidence="fermion-strings",
    ),
    book.Claim(
        "App. D",
        "Two-level rotations extend the search to sites with more levels.",
        book.vanishes(
            recomputed(
                qutrit_bath, qutrits, qutrit_search.unitary, two_slowest
            ),
            relaxed,
        ),
        looser,
        evidence="other-searches",
    ),
    book.Claim(
        "App. D, at “Evaluate the cost function”",
        "Swap Metropolis takes its cost, summed from k = 1, below the "
        "threshold.",
        book.vanishes(
            recomputed(heated, cold, swapped.unitary, [0, *slowest]), threshold
        ),
        correction=(
            "The sum starts at k = 2, as in Eq. (D1).",
            book.vanishes(
                recomputed(heated, cold, swapped.unitary, slowest), threshold
            ),
        ),
        evidence="swap-cost",
    ),
    book.Claim(
        "App. D",
        "Swap Metropolis also works for a classical Markov process.",
        book.vanishes(barrier_mode @ classical.unitary @ chilled, threshold),
        evidence="other-searches",
    ),
    edited=book.edited(
        globals(),
        seed=0,
        threshold=1e-6,
        relaxed=1e-4,
        spins=3,
        nano=200,
        micro=20,
        macro=20,
        unitary_cooling=0.999,
        swap_cooling=0.998,
        max_swaps=30_000,
    ),
)
