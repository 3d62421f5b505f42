# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 4. Population inversion gives the highest free energy
#
# > **In the paper: App. A, and the "always" of the abstract**
# >
# > The proof holds. Inversion "always" wins if the gap is complex, provided that the state
# > excites the slowest mode.
#
# Many unitaries make a state diagonal in the energy basis. For a genuine effect
# ([Definition 1](01_idea.ipynb#genuine)) we want one that also raises the free energy,
# $F = \mathrm{Tr}(H\rho) - TS$. A unitary keeps the entropy, so only the energy can change, and the
# energy is highest with the largest probability on the highest level. This chapter proves that no
# other unitary does better, and then asks when that is enough for an effect.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
from scipy.linalg import expm
from scipy.special import entr
from scipy.stats import unitary_group

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
energies = [0, 1, 2.5, 3.5]  # of the example that is drawn
example = [
    [0.40, 0.20, 0.05, 0.00],
    [0.20, 0.30, 0.10, 0.00],
    [0.05, 0.10, 0.20, 0.05],
    [0.00, 0.00, 0.05, 0.10],
]
temperature = 0.7
systems = 40  # random ones, for the tests at the end
unitaries = 50  # for each of them
most_levels = 8
random_states = 20
seed = 0

# %% tags=["hide-input"]
if np.shape(example) != (len(energies), len(energies)):
    raise ValueError("example needs a row and a column for each of energies")
if most_levels < 2:
    raise ValueError("most_levels must be at least 2")


# %%
def inverted(rho: np.ndarray, H: np.ndarray) -> np.ndarray:
    mu = np.linalg.eigvalsh(rho)  # ascending, like the energies
    levels = np.linalg.eigh(H).eigenvectors
    return levels @ np.diag(mu) @ levels.conj().T


H = np.diag(energies)
rho = np.array(example)
rho_prime = inverted(rho, H)
U = ml.inverting_unitary(rho, H)  # the library's way: ρ′ = U ρ U†


# %% tags=["hide-input", "remove-output"]
def entropy(rho: np.ndarray) -> float:
    return entr(np.linalg.eigvalsh(rho).clip(0)).sum()  # entr(p) is -p ln p


def free_energy(rho: np.ndarray, H: np.ndarray) -> float:
    return np.trace(H @ rho).real - temperature * entropy(rho)


fig, axes = plt.subplots(1, 2, figsize=(7.2, 2.7), sharex=True, sharey=True)
panels = (
    (r"(a) before, $\rho$", rho, ml.plots.ORIGINAL),
    (r"(b) after, $\rho'$", rho_prime, ml.plots.ROTATED),
)
thickness = 0.09 * np.ptp(energies)
end = 1.25 * rho_prime.diagonal().real.max()  # of the line of a level
for ax, (title, state, style) in zip(axes, panels, strict=True):
    ax.hlines(energies, 0, end, color="0.75", linewidth=0.8, zorder=0)
    bars = ax.barh(
        energies, state.diagonal().real, thickness, color=style["color"]
    )
    paper = {"facecolor": "w", "edgecolor": "none", "pad": 1}
    ax.bar_label(bars, fmt="%.2f", padding=4, fontsize=9, bbox=paper)
    mean = np.trace(H @ state).real
    ax.hlines(mean, 1.03 * end, 1.3 * end, **style)
    below = {"ha": "center", "va": "top", "size": 9}
    book.note(ax, "mean\nenergy", (1.165 * end, mean), (0, -4), **below)
    F = book.number(free_energy(state, H), 3)
    ax.set(
        title=f"{title}:  $S$ = {entropy(state):.2f},  $F/J$ = {F}",
        xlabel="population",
        xlim=(0, 1.35 * end),
        yticks=energies,
    )
axes[0].set_ylabel("energy / $J$")
book.show(fig, "inversion-populations")

# %% [markdown]
# <a id="inversion-populations"></a>
#
# **Fig. 4.1.** Four levels before and after inversion. The entropy stays, while the energy and the
# free energy rise. The bars in (b) are the *eigenvalues* of $\rho$. They are more uneven than its
# populations in (a), because $\rho$ has coherences and $\rho'$ has none.
# <!-- alt: Two ladders of four levels, with a bar for each population. Before inversion the bars
# shorten from the bottom up. After it they lengthen, the top one is longer than any before, and the
# mean energy is higher. -->
#
# ## The proof
#
# Let $H$ have levels $|n\rangle$ with energies $E_0 \le E_1 \le \dots$, and let $\rho$ have
# eigenvectors $|\mu_k\rangle$ with eigenvalues $\mu_0 \le \mu_1 \le \dots$. The *inverted state* is
#
# <a id="inverted"></a>
#
# $$
# \begin{aligned}
# \rho' &= \sum_n \mu_n\, |n\rangle\langle n| = U \rho\, U^\dagger, \\
# U &= \sum_n |n\rangle\langle \mu_n| .
# \end{aligned} \tag{4.1}
# $$
#
# The proof has two steps. First, coherences can only make the populations more even than the
# eigenvalues. Second, the most uneven populations, stacked from the top, have the most energy.
#
# <a id="majorisation"></a>
#
# > **Lemma 1 (Eigenvalues majorise populations)**
# >
# > Let $V$ be any unitary, and $q_n = \langle n| V\rho V^\dagger |n\rangle$. Then any $m$ of the
# > populations $q_n$ add up to at most the sum of the $m$ largest eigenvalues of $\rho$.
#
# **Proof.** Each population is a weighted mean of the eigenvalues,
# $q_n = \sum_k |\langle n|V|\mu_k\rangle|^2 \mu_k$. Since $V$ is unitary, the weights add up to 1
# over $k$, and also over $n$: they are *doubly stochastic*.
#
# Now add $m$ populations. That shares out $m$ units of weight, with at most 1 on each eigenvalue.
# Moving weight to a larger eigenvalue never lowers the sum. So it is greatest with 1 on each of the
# $m$ largest. ∎
#
# <a id="inversion"></a>
#
# > **Theorem 1 (Inversion maximises the free energy)**
# >
# > For every unitary $V$, $F(V\rho V^\dagger) \le F(\rho')$. If $H$ is not degenerate, equality
# > holds only for $V\rho V^\dagger = \rho'$.
#
# **Proof.** The entropies are equal, so compare the energies. Let $Q_j = \sum_{n > j} q_n$ be the
# chance to be above level $j$. With that chance the state has climbed the step $E_{j+1} - E_j$, so
# its energy is $E_0 + \sum_j (E_{j+1} - E_j)\,Q_j$. For $\rho'$ the chance is
# $R_j = \sum_{n > j} \mu_n$. Then
#
# $$
# \begin{aligned}
# & \mathrm{Tr}(H\rho') - \mathrm{Tr}(H\, V\rho V^\dagger) \\
# & \quad = \sum_j (E_{j+1} - E_j)(R_j - Q_j),
# \end{aligned}
# $$
#
# and by [Lemma 1](#majorisation) no term is negative.
#
# If all the energies differ, the sum vanishes only when $Q_j = R_j$ for every $j$, so that
# $q_n = \mu_n$. The entries of $V\rho V^\dagger$ have squared moduli that total
# $\mathrm{Tr}\rho^2 = \sum_n \mu_n^2$. The diagonal already supplies all of that, so every
# coherence is zero. ∎
#
# ## When does an effect follow?
#
# Inversion removes the coherences, but that raises the rate only if the state had a slow one to
# lose. The next theorem makes this precise for the bath of chapter 1, a
# [Davies generator](06_davies_blocks.ipynb#davies).
#
# <a id="sufficient"></a>
#
# > **Theorem 2 (A sufficient condition)**
# >
# > Take a Davies generator with $T > 0$ and a non-degenerate $H$. If $\rho$ excites a mode slower
# > than every mode that $\rho'$ excites, then the two show a genuine effect.
#
# **Proof.** The two states differ, so $\rho'$ starts higher, by [Theorem 1](#inversion). Let the
# slow mode have the rate $\Gamma$, and let $\Gamma' > \Gamma$ be the slowest rate in $\rho'$.
#
# By [Eq. (1.1)](01_idea.ipynb#expansion), $\rho(t) - \tau$ has a part that shrinks only as
# $e^{-\Gamma t}$. All of $\rho'(t) - \tau$ shrinks at least as fast as $e^{-\Gamma' t}$.
#
# The relative entropy lies between two multiples of $\mathrm{Tr}\,(\rho(t) - \tau)^2$
# ([chapter 5](05_free_energy.ipynb)). So for some positive constants, $D \ge c\, e^{-2\Gamma t}$
# for $\rho$, and $D \le c' e^{-2\Gamma' t}$ for $\rho'$. After some time the second bound is below
# the first, and it stays there. ∎
#
# <a id="always"></a>
#
# A random state excites every mode, so it meets the condition whenever the slowest mode is a
# coherence. A special state may not. In the chain of [Fig. 3](03_ising_chain.ipynb#fig3), the
# slowest mode is the coherence of the two lowest levels. The state below has a coherence, as the
# paper asks, but only between the two *highest* levels.


# %% mystnb={"code_prompt_show": "Show the race against inversion"} tags=["hide-input"]
def race(gen: ml.DaviesGenerator, matrix: np.ndarray) -> ml.Verdict:
    """Compare a state, given in the energy basis, with its inversion."""
    after = inverted(matrix, np.diag(gen.energies))
    V = gen.eigenbasis.full()  # takes both back to the basis of the spins
    return ml.compare(gen, V @ matrix @ V.conj().T, V @ after @ V.conj().T)


# %%
chain = ml.models.ising_chain(sites=5, h=0.5)
gen = ml.DaviesGenerator(chain, temperature=0.1, statistics="fermi")

special = np.diag([0.4, 0.3] + [0.01] * 30)  # in the energy basis
special[-1, -2] = special[-2, -1] = 0.009
counterexample = race(gen, special)  # against its own inversion
counterexample

# %% [markdown]
# Both states end on the same population mode, and the inverted one has more of it, so it never
# catches up. States without the slow coherence are not rare. The chain's two lowest levels have
# opposite parity under a flip of all spins, so no state that the flip leaves alone has a coherence
# between them. One example is the ground state at another field. Inversion cannot raise its rate,
# though it may still win by leaving less of the slowest population mode.
#
# ## Exercise
#
# Add a tiny coherence $\epsilon$ between the two *lowest* levels of this state. By
# [Theorem 2](#sufficient) the effect returns. Predict how much later the crossing comes when
# $\epsilon$ is ten times smaller.

# %% [markdown]
# <details><summary>Solution</summary>
#
# The coherence decays as $\epsilon\, e^{-Jt/2}$, and the inverted state's excess population as
# $e^{-Jt}$. For a small $\epsilon$, the two are equal at $Jt = 2\ln(1/\epsilon)$ plus a constant.
# So the crossing comes $2\ln 10 = 4.6$ later.
#
# </details>

# %% tags=["hide-cell"]
# Solution
epsilons = [3e-2, 3e-3, 3e-4, 3e-5]
crossings = []
for epsilon in epsilons:
    matrix = special.copy()
    matrix[0, 1] = matrix[1, 0] = epsilon
    crossings.append(race(gen, matrix).crossing_time)
rows = zip(epsilons, crossings, ["", *np.diff(crossings)], strict=True)
book.table(["ε", "crossing time Jt", "later by"], rows, digits=3)

# %% [markdown]
# ## Against the paper
#
# We test each step of the proof on random Hamiltonians and states of every rank. Random unitaries
# rarely come near the maximum, so we also try small rotations of $\rho'$. Every one of them loses
# free energy.

# %% tags=["hide-input"]
rng = np.random.default_rng(seed)
slack = 1e-10  # for rounding


def random_hermitian(size: int) -> np.ndarray:
    matrix = rng.normal(size=(size, size)) + 1j * rng.normal(size=(size, size))
    return (matrix + matrix.conj().T) / 2


trials = []
library_errors = []
gains = []
gains_when_inverted = []
for _ in range(systems):
    size = rng.integers(2, most_levels + 1)
    H = random_hermitian(size)
    rank = rng.integers(1, size + 1)
    rho = ml.states.random_mixed_state(H, count=rank, seed=rng).full()
    U = ml.inverting_unitary(rho, H).full()
    rho_prime = U @ rho @ U.conj().T
    library_errors.append(np.abs(rho_prime - inverted(rho, H)).max())
    highest = free_energy(rho_prime, H)
    gains.append(highest - free_energy(rho, H))
    gains_when_inverted.append(free_energy(inverted(rho_prime, H), H) - highest)
    for _ in range(unitaries // 2):
        angle = 10 ** rng.uniform(-3, 0)
        trials.append((H, rho_prime, expm(1j * angle * random_hermitian(size))))
        trials.append((H, rho_prime, unitary_group.rvs(size, random_state=rng)))

stochastic = []
majorised = []
deficits = []
with_the_sum = []
without_the_sum = []
for H, rho_prime, V in trials:
    levels = np.linalg.eigh(H).eigenvectors  # those of ρ′ too
    mu = np.linalg.eigvalsh(rho_prime)
    other = V @ rho_prime @ V.conj().T
    q = np.diag(levels.conj().T @ other @ levels).real
    S = np.abs(levels.conj().T @ V @ levels) ** 2
    residuals = [S.sum(axis=0) - 1, S.sum(axis=1) - 1, S @ mu - q]
    stochastic.append(np.abs(residuals).max())
    Q = np.cumsum(np.sort(q)[::-1])  # sums of the m largest
    R = np.cumsum(mu[::-1])
    majorised.append((R - Q).min() > -slack)
    with_the_sum.append(np.abs(q.sum() - S @ mu).max() < slack)
    without_the_sum.append(np.abs(q - S @ mu).max() < slack)
    deficits.append(free_energy(rho_prime, H) - free_energy(other, H))

deficits = np.array(deficits)
print("the library against Eq. (4.1):", book.small(max(library_errors)))
print(f"least loss of F in {len(trials):,} trials: {deficits.min():.1e}")

# %% [markdown]
# ### The paper's claims


# %% tags=["hide-input"]
def wins(verdict: ml.Verdict) -> bool:
    return verdict.genuine and verdict.rate_prime > verdict.rate


generic = []
for count in range(1, random_states + 1):
    state = ml.states.random_mixed_state(np.diag(gen.energies), count, seed=rng)
    generic.append(race(gen, state.full()))

book.claims(
    book.Claim(
        "App. A",
        "A unitary maps eigenvalues to populations by a doubly stochastic "
        "matrix.",
        book.vanishes(stochastic),
        evidence="majorisation",
        textbook=True,
    ),
    book.Claim(
        "App. A",
        "The eigenvalues of a state majorise its populations in any basis.",
        book.always(majorised, slack),
        evidence="majorisation",
        textbook=True,
    ),
    book.Claim(
        "App. A",
        "No unitary gives a higher free energy than population inversion.",
        book.always(deficits > -slack, slack),
        evidence="inversion",
    ),
    book.Claim(
        "App. A",
        "Inversion raises the free energy of a state that is not already "
        "inverted.",
        book.always(np.array(gains) > slack, slack),
        evidence="inversion",
    ),
    book.Claim(
        "App. A",
        "The free energies are equal if and only if the state is diagonal and "
        "inverted.",
        book.fact(
            "only then",
            f"a gain {book.small(np.abs(gains_when_inverted).max(), slack)} "
            "for inverted states; a positive one for "
            f"{(deficits > 0).sum():,} of {len(deficits):,} others",
            np.abs(gains_when_inverted).max() < slack and np.all(deficits > 0),
            book.number(slack),
        ),
        evidence="inversion",
    ),
    book.Claim(
        "App. A, its indices",
        "Summing ⟨k|Uρ′U†|k⟩ over k gives the populations.",
        book.always(with_the_sum, slack),
        correction=(
            "Drop the sum. In the definition of majorisation, sum over j on "
            "both sides. The proof is unaffected.",
            book.always(np.logical_and(without_the_sum, majorised), slack),
        ),
        evidence="majorisation",
    ),
    book.Claim(
        "Abstract, and after Eq. (6)",
        "With a complex gap, population inversion always yields a Mpemba "
        "effect and a speed-up.",
        book.fact(
            "always",
            f"{'a' if counterexample.genuine else 'no'} crossing in a "
            f"counterexample, with rate {counterexample.rate:.3f} before and "
            f"{counterexample.rate_prime:.3f} after",
            wins(counterexample),
        ),
        correction=(
            "It does if the state overlaps the slowest mode, as a random "
            "state does.",
            book.always([wins(verdict) for verdict in generic]),
        ),
        evidence="always",
    ),
    edited=book.edited(
        globals(),
        temperature=0.7,
        systems=40,
        unitaries=50,
        most_levels=8,
        random_states=20,
        seed=0,
    ),
)
