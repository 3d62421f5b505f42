# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 6. The paper's generator splits into populations and coherences
#
# > **In the paper: App. C, and the properties of Davies maps in the main text**
# >
# > The construction is right, and it equals QuTiP's. A few slips in print change no result.
#
# Why does a coherence die at the mean of two escape rates $\Gamma_m$, as [chapter 1](01_idea.ipynb)
# said? Each jump out of a level damps that level's row of $\rho$, and also its column, at half the
# jump's rate. A coherence lies in the row of one level and the column of another, so it feels half
# of each level's escape rate. This chapter shows it from the *generator* $\mathcal{G}$, the linear
# map in $\dot\rho = \mathcal{G}\rho$, for two coupled qubits.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from itertools import combinations, permutations

import matplotlib.pyplot as plt
import numpy as np
import qutip
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator
from scipy.linalg import block_diag
from scipy.special import softmax

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
X = ml.models.on_each_site(qutip.sigmax(), sites=2)
Y = ml.models.on_each_site(qutip.sigmay(), sites=2)
Z = ml.models.on_each_site(qutip.sigmaz(), sites=2)
H = Z[0] + 0.4 * Z[1] + 0.7 * X[0] * Y[1] + 0.3 * X[0]
temperature = 1.5
statistics = "bose"
gamma = 0.3

# %%
gen = ml.DaviesGenerator(H, temperature, statistics, gamma=gamma)

# %% tags=["hide-input", "remove-output"]
if not isinstance(H, qutip.Qobj):
    raise TypeError("this chapter needs H as a Qobj; write qutip.Qobj(H)")

E = gen.energies
N = len(gen.energies)
G_library = gen.liouvillian()
levels = [
    qutip.Qobj(np.outer(vector, vector.conj()), dims=H.dims)
    for vector in gen.eigenbasis.full().T
]
flows = np.array(
    [[qutip.expect(n, G_library(m)) for m in levels] for n in levels]
)
flows = flows.real
escape = -flows.diagonal()

fig, (left, right) = plt.subplots(1, 2, figsize=(7.2, 2.9), sharey=True)
pairs = list(combinations(range(N), 2))
book.level_scheme(left, E, flows)
left.set(
    title="(a) Jumps down and up",
    xlabel="an arrow's width is its rate",
    ylabel="energy / $J$",
)

for n, m in pairs:
    right.plot(escape[[n, m]], E[[n, m]], color="0.8", linewidth=0.8)
means = np.mean(escape[pairs], axis=1), np.mean(E[pairs], axis=1)
right.plot(escape, E, "s", color="0.2", label=r"level: $\Gamma_m$")
right.plot(
    *means,
    "o",
    color="C0",
    markerfacecolor="w",
    label=r"coherence: $(\Gamma_m + \Gamma_n)/2$",
)
slowest = np.sort(-np.linalg.eigvals(flows).real)[1]
right.axvline(
    slowest,
    color="0.2",
    linestyle="--",
    linewidth=1,
    label="slowest population mode",
)
right.set(title="(b) Each coherence lies halfway", xlabel="rate / $J$")
fig.legend(loc="outside lower right", ncols=3)
book.show(fig, "escape-rates")

# %% [markdown]
# <a id="escape-rates"></a>
#
# **Fig. 6.1.** Two coupled qubits in a warm bath. (a) Their four levels, and every jump. (b) Each
# square is a level's escape rate. The midpoint between two squares is the decay rate of their
# coherence. The lowest such circle is left of the dashed line, so that coherence outlasts the
# populations.
# <!-- alt: On the left, four levels joined by thick arrows down and thinner arrows up. On the
# right, each level is placed at its escape rate, with the ground state furthest left. Lines join
# the levels, and a circle at each midpoint marks a coherence. One circle lies left of a dashed line
# that marks the slowest population mode. -->
#
# ## The jumps
#
# A Lindblad generator has a Hamiltonian part and a *dissipator* $\mathcal{D}$, with one term for
# each jump operator $L$:
#
# <a id="lindblad"></a>
#
# $$
# \begin{aligned}
# \mathcal{G}\rho &= -i[H, \rho] + \sum_L \mathcal{D}_L\rho, \\
# \mathcal{D}_L\rho &= L\rho L^\dagger - \tfrac12 \{L^\dagger L, \rho\} .
# \end{aligned} \tag{6.1}
# $$
#
# The paper's generator ([Davies, 1979](../manual/references.bib#davies1979)) gives every pair of
# levels two jumps. If $|m\rangle$ lies above $|n\rangle$ by the energy $\omega$,
#
# <a id="jumps"></a>
#
# $$
# \begin{aligned}
# L_\downarrow &= \sqrt{\gamma\,(1 \mp f)}\; |n\rangle\langle m|, \\
# L_\uparrow &= \sqrt{\gamma f}\; |m\rangle\langle n|, \\
# f &= 1/(e^{\omega/T} \pm 1).
# \end{aligned} \tag{6.2}
# $$
#
# <a id="fermi-bose"></a>
#
# Here $f$ is the mean number of the bath's particles at the energy $\omega$, and a jump up absorbs
# one of them. A jump down emits one. An electron needs an empty place to go to, which gives the
# *Fermi rates* of the upper signs. A photon is emitted spontaneously, or stimulated by those
# already there, which gives the *Bose rates* of the lower signs.
#
# We write $W_{nm}$ for the rate from $m$ to $n$, so that $\Gamma_m = \sum_n W_{nm}$. This bath is
# an idealisation, since it joins *every* pair of levels with the same strength $\gamma$.
# [Chapter 16](16_where_it_lives.ipynb) tries local baths instead.


# %%
def jump_rates(
    E: np.ndarray, T: float, statistics: str, gamma: float
) -> np.ndarray:
    sign = {"fermi": 1, "bose": -1}[statistics]
    W = np.zeros((len(E), len(E)))
    for n, m in combinations(range(len(E)), 2):  # m lies above n
        boltzmann = np.exp(-(E[m] - E[n]) / T)
        f = boltzmann / (1 + sign * boltzmann)
        W[n, m] = gamma * (1 - sign * f)  # down
        W[m, n] = gamma * f  # up
    return W


E, V = np.linalg.eigh(H.full())
W = jump_rates(E, temperature, statistics, gamma)
Gamma = W.sum(axis=0)
print("escape rates:", *(f"{rate:.3g}" for rate in Gamma))

# %% [markdown]
# For either statistics $f = (1 \mp f)\, e^{-\omega/T}$. In the thermal state $\tau$, the flow up
# between two levels therefore equals the flow down. This is *detailed balance*, and it makes $\tau$
# steady.
#
# ## Why the mean of two rates
#
# Put one jump, $L = \sqrt{W_{nm}}\,|n\rangle\langle m|$, into [Eq. (6.1)](#lindblad):
#
# <a id="one-jump"></a>
#
# $$
# \begin{aligned}
# \mathcal{D}_L\rho = W_{nm} \big( & \rho_{mm}\,|n\rangle\langle n| \\
# & - \tfrac12 |m\rangle\langle m|\,\rho \\
# & - \tfrac12 \rho\,|m\rangle\langle m| \big) .
# \end{aligned} \tag{6.3}
# $$
#
# The first term feeds the population of $n$. The second damps row $m$ of $\rho$ at half the rate,
# and the third does the same to column $m$. The population $p_m = \rho_{mm}$ lies in both, and
# loses at the full rate. Nothing feeds a coherence. Summing over all jumps,
#
# <a id="eq-blocks"></a>
#
# $$
# \begin{aligned}
# \dot p_n &= \sum_m W_{nm}\, p_m - \Gamma_n\, p_n, \\
# \dot\rho_{mn} &= \lambda_{mn}\, \rho_{mn}, \\
# \lambda_{mn} &= i(E_n - E_m) - \frac{\Gamma_m + \Gamma_n}{2} .
# \end{aligned} \tag{6.4}
# $$
#
# So the generator has two blocks. The $N$ populations obey a classical rate equation among
# themselves, and detailed balance makes its eigenvalues real. Each coherence is a mode by itself,
# whose eigenvalue is complex if the two energies differ. **A diagonal state therefore excites no
# complex mode**, which is the paper's first finding.

# %%
N = len(E)
coherences = list(permutations(range(N), 2))
G_p = W - np.diag(Gamma)  # the block of the populations
G_c = [1j * (E[n] - E[m]) - (Gamma[m] + Gamma[n]) / 2 for m, n in coherences]

population_rates = np.sort(-np.linalg.eigvals(G_p).real)  # the first is 0
print(f"slowest population mode: {population_rates[1]:.4g}")
print(f"slowest coherence: {min(-np.real(G_c)):.4g}")

# %% [markdown]
# To check this, stack the rows of $\rho$ into one vector, so that $\mathcal{G}$ becomes an
# $N^2 \times N^2$ matrix. QuTiP builds all of that matrix from the jump operators, while the
# library stores only the two blocks.


# %% tags=["hide-input"]
def row_stacked(superoperator: qutip.Qobj) -> np.ndarray:
    """Reorder QuTiP's matrix, which acts on the stacked columns of ρ."""
    position = [n * N + m for m in range(N) for n in range(N)]
    return superoperator.full()[np.ix_(position, position)]


def largest(residual: np.ndarray) -> str:
    return book.small(np.abs(residual).max())


jumps = [
    np.sqrt(W[n, m]) * np.outer(V[:, n], V[:, m].conj()) for n, m in coherences
]
c_ops = [qutip.Qobj(L, dims=H.dims) for L in jumps]
G = row_stacked(qutip.liouvillian(H, c_ops))

change = np.kron(V, V.conj())
G_energy = change.conj().T @ G @ change
order = [n * N + n for n in range(N)] + [m * N + n for m, n in coherences]
G_sorted = G_energy[np.ix_(order, order)]
blocks = block_diag(G_p, np.diag(G_c))
print("the two blocks against QuTiP:", largest(blocks - G_sorted))
print("the library against QuTiP:", largest(row_stacked(G_library) - G))

# %% tags=["hide-input", "remove-output"]
fig, axes = plt.subplots(1, 2, figsize=(7.2, 2.7))
titles = "(a) In the spin basis", "(b) In the energy basis"
scale = LogNorm(1e-3, np.abs(G_energy).max())
for ax, matrix, title in zip(axes, (G, G_sorted), titles, strict=True):
    entries = np.ma.masked_less(np.abs(matrix), 1e-12)
    image = ax.imshow(entries, norm=scale, interpolation="none")
    ax.set(title=title, xlabel="column", ylabel="row")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator(4, integer=True))
    ax.spines[:].set_visible(True)
for corner, side in ((-0.5, N), (N - 0.5, N * N - N)):
    axes[1].add_patch(plt.Rectangle((corner, corner), side, side, fill=False))
margin = N * N / 30 - 0.5
pointer = {"arrowprops": {"arrowstyle": "->"}, "va": "center"}
row = N / 2 - 0.5
axes[1].annotate("populations", (N - 0.5, row), (N + N * N / 6, row), **pointer)
axes[1].text(N + margin, N * N - 1 - margin, "coherences", va="bottom")
fig.colorbar(image, ax=axes, shrink=0.85, label="|entry| / $J$")
book.show(fig, "blocks")

# %% [markdown]
# <a id="blocks"></a>
#
# **Fig. 6.2.** The same generator in two bases; white entries are zero. In (b) the populations are
# listed first.
# <!-- alt: Two pictures of a 16 by 16 matrix. In the spin basis it is full. In the energy basis,
# with the populations first, it is a full 4 by 4 block followed by a diagonal. -->
#
# <a id="davies"></a>
#
# ## What makes it a Davies generator
#
# The paper's argument holds for a wider class of baths, called *Davies generators*, which two
# properties define. They obey detailed balance, and their dissipator commutes with the Hamiltonian
# part. The second property means that the bath mixes only those entries of $\rho$ that oscillate at
# the same frequency. If no two levels coincide, only the populations have the frequency zero, so
# they keep a block of their own.
#
# <a id="oscillator"></a>
#
# The rule of the mean does not hold for all of them. In an oscillator, the bath cannot tell the
# jump $2 \to 1$ from $1 \to 0$, since both give off the same energy, and one operator $a$ makes
# both. A superposition of levels 1 and 2 then survives the jump, as a superposition of 0 and 1. So
# the coherence lives longer than the escape rates suggest. Take an oscillator with $\gamma = 1$ and
# one thermal photon, whose two lowest levels have the escape rates 1 and 4:

# %% tags=["hide-input"]
a = qutip.destroy(25)
oscillator = ml.LindbladGenerator(a.dag() * a, [np.sqrt(2) * a, a.dag()])
leaving = (2 * a.dag() * a + a * a.dag()).diag().real  # the escape rates
longest = -oscillator.spectrum(count=2).eigenvalues[1].real
print(f"mean of the two lowest escape rates: {leaving[:2].mean():.2g}")
print(f"rate of the slowest coherence: {longest:.2g}")

# %% [markdown]
# ## Exercise
#
# Take Fermi rates at a very low temperature, so that every jump down has the rate $\gamma$ and none
# goes up. Predict the five slowest decay rates, for three or more distinct levels.

# %% [markdown]
# <details><summary>Solution</summary>
#
# Count levels from 0. Level $n$ has $n$ levels below it, so $\Gamma_n = n\gamma$. The coherences
# $\rho_{01}$ and $\rho_{10}$ decay at $\gamma/2$. Next come $\rho_{02}$, $\rho_{20}$ and the
# population of level 1, all at $\gamma$.
#
# </details>

# %% tags=["hide-cell"]
# Solution
spacing = min(step for step in np.diff(E) if step > 1e-9 * np.ptp(E))
cold = ml.DaviesGenerator(H, spacing / 50, statistics="fermi", gamma=gamma)
rates = -cold.spectrum(count=min(6, N * N)).eigenvalues[1:].real
print("rates / γ:", (rates / gamma).round(4))

# %% [markdown]
# ## Against the paper
#
# The paper's App. C writes [Eq. (6.1)](#lindblad) as a matrix. It is right if rows are stacked:
#
# <a id="kronecker"></a>
#
# $$
# \begin{aligned}
# \mathcal{G} = {} & -iH \otimes 1 + i\,1 \otimes H^T \\
# & + \sum_L \big( L \otimes L^* - \tfrac12 L^\dagger L \otimes 1 \\
# & \qquad - \tfrac12\, 1 \otimes (L^\dagger L)^T \big) .
# \end{aligned} \tag{6.5}
# $$
#
# <a id="descending"></a>
#
# It builds the blocks from a matrix $J_{nm} = \sqrt{W_{nm}}$, and calls the energies $h_n$. It
# takes $m < n$ for a jump down, so we test it with the levels in *descending* order. Our $H$ is
# complex, so a missing conjugate would show.

# %% tags=["hide-input"]
one = np.eye(N)
unitary_part = -1j * np.kron(H.full(), one) + 1j * np.kron(one, H.full().T)
D = G - unitary_part  # G is QuTiP's matrix, with rows stacked
tau = ml.states.thermal_state(H, temperature).full()
M = np.kron(one, tau.T)  # takes B to Bτ

commutator = unitary_part @ D - D @ unitary_part
# The paper's detailed balance: ⟨A, D†B⟩ = ⟨D†A, B⟩, with ⟨A, B⟩ = Tr(τA†B).
asymmetry = M @ D.conj().T - D @ M

kronecker = unitary_part.copy()
for L in jumps:
    loss = L.conj().T @ L
    kronecker += np.kron(L, L.conj())
    kronecker -= (np.kron(loss, one) + np.kron(one, loss.T)) / 2

h = np.flip(E)
J = np.sqrt(np.flip(W))
outflow = (J**2).sum(axis=0)
printed_blocks = block_diag(
    J**2 - np.diag(outflow),
    *(
        1j * (h[n] - h[m]) - (outflow[m] + outflow[n]) / 2
        for m, n in coherences
    ),
)
G_descending = np.flip(G_energy)[np.ix_(order, order)]
block_error = printed_blocks - G_descending

distinct = np.unique(E.round(9))  # Bose rates need levels that differ
imbalance = []
for kind in ("fermi", "bose"):
    flow = jump_rates(distinct, temperature, kind, gamma)
    flow *= softmax(-distinct / temperature)
    imbalance.append(flow - flow.T)

# %% [markdown]
# <a id="four-slips"></a>
#
# ### Four slips in print
#
# 1. The paper gives $\delta = -[H, \cdot]$ the eigenvalue $E_n - E_m$ on $|n\rangle\langle m|$.
#    Multiplying out gives the opposite sign.
# 2. It says that every decaying mode is off-diagonal. That is true in the coherence block, which it
#    is discussing, while the modes of the populations are diagonal ([Fig. 6.2](#blocks)).
# 3. It puts the two eigenvalues of a pair of levels at $k = m(N - 1) + n - 1$ and
#    $l = n(N - 1) + m$. These are the right places when $m < n < N$, but the paper has $m > n$, and
#    lets $n$ reach $N$.
# 4. It writes the imaginary part of $\lambda_{mn}$ with its factor $i$, which
#    [Eq. (6.4)](#eq-blocks) shows to be one too many.

# %% tags=["hide-input"]
sign_as_printed = []
sign_reversed = []
for n, m in coherences:
    unit = np.outer(V[:, n], V[:, m].conj())
    delta = -(H.full() @ unit - unit @ H.full())
    sign_as_printed.append(np.linalg.norm(delta - (E[n] - E[m]) * unit))
    sign_reversed.append(np.linalg.norm(delta - (E[m] - E[n]) * unit))

values, vectors = np.linalg.eig(G_energy)
duals = np.linalg.inv(vectors)
noise = 1e-6  # in a very cold bath, the eigensolver keeps only half its digits
misplaced = []
is_off_diagonal = []
traces = []
for k, value in enumerate(values):
    left, right = duals[k].reshape(N, N), vectors[:, k].reshape(N, N)
    # A complex mode should vanish on the diagonal, and a real one off it.
    forbidden = one if abs(value.imag) > noise else 1 - one
    misplaced += [np.abs(mode * forbidden).max() for mode in (left, right)]
    if abs(value) > noise:
        is_off_diagonal.append(np.abs(right.diagonal()).max() < noise)
        traces.append(abs(right.trace()))


def indices_are_right(m: int, n: int) -> bool:
    printed = {m * (N - 1) + n - 1, n * (N - 1) + m}
    actual = {k for k, pair in enumerate(coherences) if {*pair} == {m, n}}
    return printed == actual


up_to_N = list(combinations(range(N + 1), 2))  # the smaller index first
range_as_printed = [indices_are_right(m, n) for n, m in up_to_N]
range_corrected = [indices_are_right(m, n) for m, n in pairs]

eigenvalues = G_descending.diagonal()[N:]
imaginary_parts = eigenvalues[[m * (N - 1) + n - 1 for m, n in pairs]].imag
frequencies = np.array([h[n] - h[m] for m, n in pairs])

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
outside_the_root = qutip.liouvillian(H, [np.sqrt(gamma) * L for L in c_ops])
squared = ml.DaviesGenerator(H, temperature, statistics, gamma=gamma**2)
difference = outside_the_root - squared.liouvillian()

# With ascending levels, the paper's f is taken at a negative energy.
sign = {"fermi": 1, "bose": -1}[statistics]
lower, upper = np.transpose(pairs)
f = 1 / (np.exp((E[lower] - E[upper]) / temperature) + sign)
radicands = gamma * np.array([f, 1 - sign * f])
moduli = np.abs(radicands) - [W[lower, upper], W[upper, lower]]

root = V @ np.diag(np.sqrt(softmax(-E / temperature))) @ V.conj().T
M_kms = np.kron(root, root.T)
kms_asymmetry = M_kms @ D.conj().T - D @ M_kms

book.conventions(
    (
        "The meaning of γ",
        "A rate, as in the paper's App. E",
        "In its App. C, γ is a coupling, whose square is the rate (residual "
        f"{largest(difference.full())}). It is 1 there, so both agree.",
    ),
    (
        "The order of the levels",
        "Descending energy to test the paper's App. C, and ascending elsewhere",
        "The first keeps its Bose coefficients real. The rates are the same in "
        f"both (residual {largest(moduli)}).",
    ),
    (
        "The name of the product Tr(τA†B)",
        "GNS (Gelfand, Naimark, Segal)",
        "The paper calls it KMS (Kubo, Martin, Schwinger), a name usually kept "
        "for Tr(A†√τ B√τ). That gives detailed balance too (residual "
        f"{largest(kms_asymmetry)}).",
    ),
)

# %% tags=["hide-input"]
x = qutip.sigmax()
y = qutip.sigmay()
z = qutip.sigmaz()
identity = qutip.qeye(2)
published_H = qutip.tensor(z + 0.3 * x, identity) + 0.7 * qutip.tensor(x, y)
published_H += 0.4 * qutip.tensor(identity, z)

book.claims(
    book.Claim(
        "After Eq. (4)",
        "The unitary and dissipative parts of a Davies generator commute.",
        book.vanishes(commutator),
        evidence="davies",
        textbook=True,
    ),
    book.Claim(
        "After Eq. (4)",
        "The adjoint dissipator is symmetric in the product Tr(τA†B).",
        book.vanishes(asymmetry),
        evidence="davies",
        textbook=True,
    ),
    book.Claim(
        "After Eq. (4), at “eigenmatrices of the unitary part”",
        "The eigenvalue of δ = −[H, ·] on |n⟩⟨m| is Eₙ − Eₘ.",
        book.vanishes(sign_as_printed),
        correction=(
            "It is Eₘ − Eₙ. The spectrum is the same.",
            book.vanishes(sign_reversed),
        ),
        evidence="four-slips",
    ),
    book.Claim(
        "After Eq. (4), at “and indeed more generally”",
        "Every right mode beyond the first is off-diagonal, and so traceless.",
        book.always(is_off_diagonal),
        correction=(
            "Add “of the coherence block”. The others are diagonal, and "
            "traceless too.",
            book.vanishes(traces, noise),
        ),
        evidence="four-slips",
    ),
    book.Claim(
        "App. C",
        "Real modes are diagonal, and complex modes strictly off-diagonal.",
        book.vanishes(misplaced, noise),
        evidence="blocks",
    ),
    book.Claim(
        "App. C",
        "Fermi and Bose rates obey detailed balance.",
        book.vanishes(imbalance),
        evidence="jumps",
        textbook=True,
    ),
    book.Claim(
        "App. C",
        "The Gibbs state is the fixed point.",
        book.vanishes(G @ tau.ravel()),
        textbook=True,
    ),
    book.Claim(
        "App. C",
        "The Kronecker formula gives the Lindblad generator.",
        book.vanishes(kronecker - G),
        "that rows are stacked",
        evidence="kronecker",
        textbook=True,
    ),
    book.Claim(
        "App. C",
        "The generator is a population block plus a diagonal coherence block, "
        "both built from J.",
        book.vanishes(block_error),
        "levels in descending order of energy",
        evidence="descending",
    ),
    book.Claim(
        "App. C, at “couples of columns”",
        "For m > n, the indices k and l locate the two coherences of a pair of "
        "levels, "
        "with n up to 2ᴸ.",
        book.always(range_as_printed),
        correction=(
            "Read m < n, with n up to 2ᴸ − 1. The formulas for k and l are "
            "right.",
            book.always(range_corrected),
        ),
        evidence="four-slips",
    ),
    book.Claim(
        "App. C, last equation",
        "Im G[k, k] in the coherence block is i(hₙ − hₘ).",
        book.vanishes(imaginary_parts - 1j * frequencies),
        correction=(
            "Drop the i.",
            book.vanishes(imaginary_parts - frequencies),
        ),
        evidence="four-slips",
    ),
    edited=book.edited(
        globals(), H=published_H, temperature=1.5, statistics="bose", gamma=0.3
    ),
)
