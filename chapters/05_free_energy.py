# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 5. Excess free energy is relative entropy
#
# > **In the paper: App. B, and Eqs. (5) to (7)**
# >
# > The identities and inequalities hold. One factor is misprinted, and no result depends on it.
#
# Why should the free energy judge which state is "further from equilibrium"? One reason is
# physical: its excess over equilibrium is the most work that the state can yield on average, with
# the bath's help ([chapter 21](21_what_it_is_for.ipynb)).
#
# This chapter gives the other reason. The excess is $T$ times a relative entropy $D$, which says
# how well the state can be told from the thermal one, and which never rises as the state relaxes.
# $D$ also splits into a part $P$ from the populations and a part $C$ from the coherences, so it
# shows which of the two holds a state back.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.special import entr, logsumexp

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()


def random_hamiltonian(size: int, rng: np.random.Generator) -> qutip.Qobj:
    matrix = rng.normal(size=(size, size)) + 1j * rng.normal(size=(size, size))
    return qutip.Qobj(matrix + matrix.conj().T) / 2


def log(state: qutip.Qobj) -> qutip.Qobj:
    """Return the matrix logarithm, with eigenvalues no lower than rounding."""
    values, vectors = np.linalg.eigh(state.full())
    values = np.maximum(values, np.finfo(float).eps)
    return qutip.Qobj(vectors @ np.diag(np.log(values)) @ vectors.conj().T)


# %% tags=["parameters"]
size = 4
temperature = 2.0  # not 1, so that β and 1/β differ
statistics = "fermi"  # or "bose"
seed = 0
times = np.linspace(0, 3, 61)

# %%
rng = np.random.default_rng(seed)
H = random_hamiltonian(size, rng)
rho = ml.states.random_mixed_state(H, count=size + 1, seed=rng)
gen = ml.DaviesGenerator(H, temperature, statistics)

run = gen.evolve(rho, times)
D = run.relative_entropy
P = run.population_entropy
C = run.coherence_entropy

# %% tags=["hide-input", "remove-output"]
if times[0] != 0:
    raise ValueError("times must start at 0, where the checks below are made")

fig, (left, right) = plt.subplots(1, 2, figsize=(7.2, 2.9))
floor = run.free_energy - temperature * D
middle = floor + temperature * P
left.plot(times, run.free_energy, label="$F$", **ml.plots.ORIGINAL)
left.fill_between(
    times,
    middle,
    run.free_energy,
    facecolor="w",
    edgecolor="C1",
    hatch="////",
    linewidth=0,
    label="coherences, $TC$",
)
left.fill_between(
    times, floor, middle, facecolor="C0", alpha=0.4, label="populations, $TP$"
)
left.plot(times, floor, label=r"$F_\mathrm{eq}$", **ml.plots.THERMAL)
left.set(
    xlabel="time $Jt$",
    ylabel="free energy / $J$",
    title="(a) The excess is $TD = TP + TC$",
)
right.semilogy(times, D, label="$D$", **ml.plots.ORIGINAL)
right.semilogy(times, C, "--", color="C1", linewidth=1.2, label="$C$")
right.semilogy(times, P, "-.", color="C0", linewidth=1.2, label="$P$")
right.set_ylim(bottom=max(right.get_ylim()[0], 1e-12))
right.set(
    xlabel="time $Jt$",
    ylabel="relative entropy",
    title="(b) On a logarithmic scale",
)
left.legend()
right.legend()
book.show(fig, "excess-parts")

# %% [markdown]
# <a id="excess-parts"></a>
#
# **Fig. 5.1.** A random four-level system relaxes. The coherences' part of its free energy lasts
# longest.
# <!-- alt: On the left, the free energy falls to its equilibrium value, and the area between them
# is split into a population part and a coherence part. On the right, on a logarithmic axis, the
# population part starts larger but falls faster. -->
#
# ## Free energy and relative entropy
#
# The entropy and the relative entropy are
#
# <a id="relative-entropy"></a>
#
# $$
# \begin{aligned}
# S(\rho) &= -\mathrm{Tr}(\rho\ln\rho), \\
# D(\rho\Vert\sigma) &= \mathrm{Tr}\,\rho\,(\ln\rho - \ln\sigma).
# \end{aligned} \tag{5.1}
# $$
#
# The relative entropy is never negative, and is zero only if the two states are equal. With
# $\beta = 1/T$, the thermal state $\tau = e^{-\beta H}/Z$ has $\ln\tau = -\beta H - \ln Z$. Putting
# this in,
#
# <a id="excess"></a>
#
# $$
# \begin{aligned}
# D(\rho\Vert\tau) &= \beta\,\mathrm{Tr}(H\rho) - S + \ln Z \\
# &= \beta\,\big(F(\rho) - F_\mathrm{eq}\big),
# \end{aligned} \tag{5.2}
# $$
#
# with $F_\mathrm{eq} = -T\ln Z$. Two free energies therefore cross exactly when the two relative
# entropies do.


# %%
def entropy(rho: qutip.Qobj) -> float:
    return -(rho * log(rho)).tr().real


def free_energy(rho: qutip.Qobj, H: qutip.Qobj, T: float) -> float:
    return (H * rho).tr().real - T * entropy(rho)


def relative_entropy(rho: qutip.Qobj, log_tau: qutip.Qobj) -> float:
    return (rho * (log(rho) - log_tau)).tr().real


log_Z = logsumexp(-gen.energies / temperature)
log_tau = -H / temperature - log_Z
excess = free_energy(rho, H, temperature) + temperature * log_Z
print(f"(F - F_eq) / T = {excess / temperature:.6f}")
print(f"D = {relative_entropy(rho, log_tau):.6f}; the library has {D[0]:.6f}")

# %% [markdown]
# ## Populations and coherence
#
# Let $\rho_\mathrm{diag}$ be $\rho$ with its coherences erased, so that it holds only the
# populations $p_n$. Since $\ln\tau$ is diagonal, the coherences do not enter
# $\mathrm{Tr}(\rho\ln\tau) = \sum_n p_n\ln\tau_n$. They enter $D$ only through the entropy. To
# separate them, add and subtract $S(\rho_\mathrm{diag}) = -\sum_n p_n\ln p_n$:
#
# <a id="division"></a>
#
# $$
# \begin{aligned}
# D(\rho\Vert\tau) &= P + C, \\
# P &= \sum_n p_n\ln\frac{p_n}{\tau_n}, \\
# C &= S(\rho_\mathrm{diag}) - S(\rho) .
# \end{aligned} \tag{5.3}
# $$
#
# $P$ is the classical relative entropy of the populations. $C$ is the *relative entropy of
# coherence*, and it equals $D(\rho\Vert\rho_\mathrm{diag})$. So neither is negative.


# %%
def parts(rho: qutip.Qobj, gen: ml.DaviesGenerator) -> tuple[float, float]:
    V = gen.eigenbasis
    p = (V.dag() * rho * V).diag().real  # the populations
    exponents = -gen.energies / gen.temperature
    log_tau_n = exponents - logsumexp(exponents)
    S_diag = entr(p.clip(0)).sum()  # entr(p) is -p ln p
    P = -S_diag - p @ log_tau_n
    C = S_diag - entropy(rho)
    return P, C


P_start, C_start = parts(rho, gen)
print(f"P + C = {P_start:.6f} + {C_start:.6f} = {P_start + C_start:.6f}")

# %% [markdown]
# ## Why D falls at twice a mode's rate
#
# Near equilibrium, $D$ is quadratic in the deviation $\rho - \tau$. To see this for the
# populations, put $p_n = \tau_n + \delta_n$, with each $\delta_n$ small beside $\tau_n$. The linear
# terms of $P$ add up to zero, which leaves $P \approx \sum_n \delta_n^2 / 2\tau_n$. If the
# deviation decays at a rate $\Gamma$, its square decays at $2\Gamma$. In a cold bath some $\tau_n$
# are tiny, so this slope is reached only late.
#
# At any distance, $D$ lies between two such squares, which is what
# [Theorem 2](04_inversion.ipynb#sufficient) needs. For the upper one, let $\rho$ have the
# eigenvalues $\mu_k$ and the eigenvectors $|\mu_k\rangle$. Write $D$ out, and use
# $\ln x \le x - 1$:
#
# $$
# \begin{aligned}
# D &= \sum_{k,n} |\langle n|\mu_k\rangle|^2\, \mu_k \ln\frac{\mu_k}{\tau_n} \\
# &\le \mathrm{Tr}(\rho^2\tau^{-1}) - 1 \\
# &= \mathrm{Tr}\big[(\rho - \tau)^2\, \tau^{-1}\big] .
# \end{aligned}
# $$
#
# The lower one is *Pinsker's inequality*, a standard result that we quote:
#
# <a id="pinsker"></a>
#
# $$
# D(\rho\Vert\tau) \ge \tfrac12 \Vert\rho - \tau\Vert_1^2 . \tag{5.4}
# $$
#
# The *trace norm* $\Vert\cdot\Vert_1$ adds up the sizes of a matrix's eigenvalues. Half of
# $\Vert\rho - \tau\Vert_1$ is the *trace distance*: the most by which the chance of any outcome of
# a measurement can differ between the two states. So if $D$ is small, a single measurement can
# hardly tell $\rho$ from $\tau$.
#
# ## Why D never rises
#
# No physical process, done to two states alike, can raise their relative entropy
# ([Breuer and Petruccione, 2002](https://doi.org/10.1093/acprof:oso/9780199213900.001.0001)).
# Waiting in a bath without memory is such a process. If the bath leaves $\tau$ as it is,
# $D(\rho\Vert\tau)$ can therefore only fall. Its rate of fall is the *entropy production rate*
# ([Spohn, 1978](https://doi.org/10.1063/1.523789)). Since $\mathrm{Tr}\,\dot\rho = 0$,
#
# <a id="spohn"></a>
#
# $$
# \begin{aligned}
# \Pi &= -\frac{dD}{dt} = -\beta\,\frac{dF}{dt} \\
# &= -\mathrm{Tr}\big[\dot\rho\,(\ln\rho - \ln\tau)\big] \\
# &= \frac{dS}{dt} - \beta\,\mathrm{Tr}(H\dot\rho) \ge 0 .
# \end{aligned} \tag{5.5}
# $$
#
# The last form is the entropy that the system gains, plus the entropy that the bath gains by taking
# its heat. Over the whole relaxation this adds up to the initial value of $D$, which is why the
# paper calls $D$ the total entropy production.
#
# ## Exercise
#
# The sum $P + C$ never rises. Can $C$ rise for a while, at the expense of $P$? Hint: here the
# populations evolve without regard to the coherences.

# %% [markdown]
# <details><summary>Solution</summary>
#
# Not in this bath. By the hint, $\rho_\mathrm{diag}$ evolves as a state in its own right. So
# $C = D(\rho\Vert\rho_\mathrm{diag})$ is the relative entropy of two states that undergo the same
# process, and it cannot rise. For the same reason, nor can $P = D(\rho_\mathrm{diag}\Vert\tau)$.
#
# </details>

# %% tags=["hide-cell"]
# Solution
for name, curve in (("P", P), ("C", C)):
    rises = np.diff(curve) > 1e-12  # more than rounding
    print(f"{name} rises in {rises.sum()} of {len(rises)} steps")

# %% [markdown]
# ## Against the paper
#
# <a id="spohn-factor"></a>
#
# The paper prints $\Pi = -\beta^{-1}\,dF/dt$, where [Eq. (5.5)](#spohn) has $\beta$. The two differ
# by the constant $T^2$. We test both against Spohn's own formula, with a finite difference of $F$.

# %% tags=["hide-input"]
G = gen.liouvillian()
lifetime = -1 / gen.spectrum(count=2).eigenvalues[1].real
instants = np.linspace(0.1, 3, 30) * lifetime
step = 1e-5 * lifetime
spohn = np.zeros(len(instants))
dF_dt = np.zeros(len(instants))
for k, t in enumerate(instants):
    before, now, after = gen.evolve(rho, [t - step, t, t + step]).states
    spohn[k] = -(G(now) * (log(now) - log_tau)).tr().real
    rise = free_energy(after, H, temperature)
    rise -= free_energy(before, H, temperature)
    dF_dt[k] = rise / (2 * step)
as_printed, corrected = -dF_dt * temperature, -dF_dt / temperature
print(f"−β⁻¹ dF/dt = {np.mean(as_printed / spohn):.4f} Π")
print(f"−β dF/dt = {np.mean(corrected / spohn):.4f} Π")

# %% [markdown]
# ### The paper's claims
#
# Identities are tested on the run above, and inequalities on random systems.

# %% tags=["hide-input"]
rounding = 1e-10  # what we allow in an identity

states = list(run.states)
F = np.array([free_energy(state, H, temperature) for state in states])
D_defined = np.array([relative_entropy(state, log_tau) for state in states])
P_defined, C_defined = np.transpose([parts(state, gen) for state in states])
F_eq = -temperature * log_Z
identity = [
    F - (temperature * D_defined + F_eq),
    F - run.free_energy,
    D - D_defined,
]
division = [D_defined - (P_defined + C_defined), P - P_defined, C - C_defined]
library_error = spohn - gen.evolve(rho, instants).entropy_production_rate
print(
    "the library's Π against Eq. (5.5):",
    book.small(np.abs(library_error).max(), rounding),
)


def margins(rng: np.random.Generator) -> tuple[float, float]:
    """Return F - F_eq, and D less Pinsker's bound, for one random system."""
    size = rng.integers(2, 9)
    T = 10 ** rng.uniform(-1, 1)
    H = random_hamiltonian(size, rng)
    log_Z = logsumexp(-H.eigenenergies() / T)
    tau = ml.states.thermal_state(H, T)
    far = ml.states.random_mixed_state(H, rng.integers(1, size + 1), seed=rng)
    # Both inequalities are tightest near τ, so go only part of the way.
    rho = tau + 10 ** rng.uniform(-2, 0) * (far - tau)
    D = relative_entropy(rho, -H / T - log_Z)
    pinsker = np.abs(np.linalg.eigvalsh((rho - tau).full())).sum() ** 2 / 2
    return free_energy(rho, H, T) + T * log_Z, D - pinsker


above_equilibrium, above_pinsker = np.transpose(
    [margins(rng) for _ in range(100)]
)

book.claims(
    book.Claim(
        "Eq. (6), App. B",
        "The free energy is D/β plus its equilibrium value.",
        book.vanishes(identity, rounding),
        evidence="excess",
        textbook=True,
    ),
    book.Claim(
        "After Eq. (6)",
        "The free energy is never below its equilibrium value.",
        book.always(above_equilibrium > -rounding, rounding),
        evidence="excess",
        textbook=True,
    ),
    book.Claim(
        "After Eq. (6)",
        "The relative entropy obeys Pinsker's inequality.",
        book.always(above_pinsker > -rounding, rounding),
        evidence="pinsker",
        textbook=True,
    ),
    book.Claim(
        "Eq. (7)",
        "The relative entropy is a population part plus a coherence part.",
        book.vanishes(division, rounding),
        evidence="division",
        textbook=True,
    ),
    book.Claim(
        "Before Eq. (7), at “Spohn entropy production rate”",
        "Spohn's entropy production rate is −β⁻¹ dF/dt.",
        book.fact(
            "Π",
            f"{np.mean(as_printed / spohn):.4g} Π at T = {temperature:g}",
            np.abs(as_printed / spohn - 1).max() < 1e-4,
            "0.0001 Π",
        ),
        correction=(
            "It is −β dF/dt. No result depends on it.",
            book.fact(
                "Π",
                f"{np.mean(corrected / spohn):.4f} Π",
                np.abs(corrected / spohn - 1).max() < 1e-4,
            ),
        ),
        evidence="spohn-factor",
    ),
    edited=book.edited(
        globals(),
        size=4,
        temperature=2.0,
        statistics="fermi",
        seed=0,
        times=np.linspace(0, 3, 61),
    ),
)
