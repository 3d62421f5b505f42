# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 12. An excited atom can approach equilibrium faster than a superposition
#
# > **In the paper: Fig. 7(a)**
# >
# > It holds: the excited atom relaxes twice as fast. The printed temperature lacks a factor of
# > $2\pi$, which moves the crossing but keeps the effect.
#
# Could an experiment see the effect? Take the [qubit of chapter 2](02_qubit.ipynb), with the
# numbers of a superconducting circuit. It starts in $|+\rangle = (|0\rangle + |1\rangle)/\sqrt2$.
# That state is pure, so inversion takes it to the excited state: a $\pi/2$ pulse that doubles its
# energy. The pulse also removes the slow coherence, so the excited atom overtakes.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy import constants

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
epsilon = 2 * np.pi * 4  # the splitting, in rad/ns
gamma = 2 * np.pi * 1.41e-3  # the damping, in 1/ns
kelvin = 0.1
lifetimes = 7  # the length of the plot, in lifetimes of the population

# %%
temperature = constants.k * kelvin / constants.hbar * 1e-9  # rad/ns
H = epsilon * qutip.sigmap() * qutip.sigmam()
gen = ml.DaviesGenerator(H, temperature, statistics="bose", gamma=gamma)

rho = ml.states.bloch_state([1, 0, 0])
U = ml.inverting_unitary(rho, H)
rho_prime = U * rho * U.dag()
verdict = ml.compare(gen, rho, rho_prime)
print(f"the curves cross at {verdict.crossing_time:.4g} ns")

# %% tags=["hide-input", "remove-output"]
modes = gen.spectrum()
end = max(lifetimes / verdict.rate_prime, 2 * verdict.crossing_time)
fig, (left, right) = plt.subplots(1, 2, width_ratios=[2, 1], figsize=(7.2, 3.1))
ml.plots.relaxation(gen, rho, rho_prime, np.linspace(0, end, 301), left)
left.set(title="the race", xlabel="time $t$ (ns)")
left.lines[0].set_label(r"original $|{+}\rangle$")
left.lines[1].set_label("rotated: excited")
plt.setp(left.lines[2:], label="crossing")
left.get_legend().remove()
ml.plots.spectrum(modes, right)
right.set_title("the eigenvalues")
right.set(xlabel=r"Re $\lambda$ (1/ns)", ylabel=r"Im $\lambda$ (rad/ns)")
right.lines[0].set(data=([-verdict.rate_prime], [0]), label="population")
right.lines[1].set_label("coherence")
right.plot(0, 0, "D", color=ml.plots.THERMAL["color"], label="steady state")
right.locator_params(axis="x", nbins=3)
tight = dict(columnspacing=0.9, handletextpad=0.4, handlelength=1.6)
fig.legend(loc="outside lower center", ncols=6, **tight)
book.show(fig, "fig7a")

# %% [markdown]
# <a id="fig7a"></a>
#
# **Fig. 7a.** The two-level atom. Left: the relative entropy of $|+\rangle$ and of its rotation.
# Right: the four eigenvalues. Zero belongs to the steady state.
# <!-- alt: Relative entropy against time in nanoseconds, on a logarithmic axis. The excited state
# starts above the superposition, crosses it at about a hundred nanoseconds, and then falls about
# twice as steeply. A second panel shows that the slowest eigenvalues are a complex pair. -->
#
# The excited atom has more energy throughout, but $|+\rangle$ also holds free energy in its
# coherence, and is slow to lose it. At 0.1 K the curves of [Fig. 7a](#fig7a) cross after about one
# lifetime, far from equilibrium, where an experiment could see it. A colder bath
# [delays the crossing](#missing-two-pi) until much less is left to see.
#
# ## Why it works
#
# The atom obeys [Eq. (11.1)](11_physical_models.ipynb#atom), in a bath of $n$ photons. It jumps up
# at the rate $\gamma n$, and down at $\gamma(n + 1)$. The population relaxes at their sum, $1/T_1$.
# The coherence dies at their mean, which is half as fast.

# %%
boltzmann = np.exp(-epsilon / temperature)
n = boltzmann / (1 - boltzmann)
up = gamma * n
down = gamma * (n + 1)
T1 = 1 / (up + down)
print(f"n = {n:.4g}, T₁ = {T1:.4g} ns")
print(f"rates by hand: {1 / (2 * T1):.4g} and {1 / T1:.4g} per ns")
print(f"by the library: {verdict.rate:.4g} and {verdict.rate_prime:.4g}")

# %% [markdown]
# Near equilibrium, the relative entropy $D$ is quadratic in the deviation from the thermal state.
# The excited atom has only an excess population, whose square falls as $e^{-2t/T_1}$. The state
# $|+\rangle$ also has a coherence, whose square falls as $e^{-t/T_1}$. These are the two late
# slopes of [Fig. 7a](#fig7a), and [Eq. (2.1)](02_qubit.ipynb#bloch) gives the whole curves.

# %% [markdown]
# ## Exercise
#
# A real qubit also dephases, so its coherence time $T_2$ is shorter than $2T_1$. Predict the ratios
# $T_2/T_1$ for which the effect survives. Does the crossing come sooner or later?

# %% [markdown]
# <details><summary>Solution</summary>
#
# This atom's effect needs $T_2 > T_1$, since the pulse raises the rate only if the coherence
# outlives the population. Otherwise both states end at the rate $1/T_1$, and the excited atom, with
# its larger excess population, stays behind.
#
# The crossing comes later. Dephasing helps $|+\rangle$ to relax, and does nothing for the excited
# state, which has no coherence.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rows = []
for ratio in (2, 1.5, 1.1, 0.9):
    extra = (1 / ratio - 0.5) / T1
    noisy = ml.DaviesGenerator(H, temperature, "bose", gamma, dephasing=extra)
    rows.append((ratio, ml.compare(noisy, rho, rho_prime).crossing_time))
book.table(["T₂ / T₁", "crossing time in ns"], rows)

# %% [markdown]
# ## Against the paper
#
# Our generator is the master equation that the paper prints:

# %% tags=["hide-input"]
jumps = [np.sqrt(up) * qutip.sigmap(), np.sqrt(down) * qutip.sigmam()]
difference = gen.liouvillian() - qutip.liouvillian(H, jumps)
print("largest difference:", book.small(difference.norm("max"), 1e-10))

# %% [markdown]
# <a id="missing-two-pi"></a>
#
# ### A missing 2π
#
# The paper sets $\hbar = 1$, and its $\epsilon$ and $\gamma$ carry a factor of $2\pi$. Its
# temperature of 2.08 GHz needs that factor too, or the bath is $2\pi$ times too cold. We cannot
# tell which the paper's figure used. The effect survives, but it comes much later.

# %% tags=["hide-input"]
readings = {"corrected": temperature, "as printed": temperature / (2 * np.pi)}
verdicts = []
rows = []
for name, T in readings.items():
    bath = ml.DaviesGenerator(H, T, statistics="bose", gamma=gamma)
    verdicts.append(ml.compare(bath, rho, rho_prime))
    time = verdicts[-1].crossing_time
    depth = bath.evolve(rho, [time]).relative_entropy[0]
    rows.append((name, epsilon / T, gamma * time, time, depth))
book.table(["T", "ε / T", "crossing γt", "in ns", "D at the crossing"], rows)

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
book.conventions(
    (
        "The quantity in Fig. 7",
        "The relative entropy",
        "The caption names none, and the main text uses this.",
    ),
)

# %% tags=["hide-input"]
gap = modes.eigenvalues[1]
book.claims(
    book.Claim(
        "App. E, at the atom's parameters",
        "0.1 K is 2.08 GHz, in the units of ε = 2π × 4 GHz.",
        book.near(2.08, temperature, 0.005),
        correction=(
            "Write 2π × 2.08 GHz: the printed number is kT/h, and ħ = 1. "
            "The effect appears with either.",
            book.fact(
                "2π × 2.08",
                f"2π × {temperature / (2 * np.pi):.4g}",
                abs(temperature / (2 * np.pi) - 2.08) <= 0.005,
            ),
        ),
        evidence="missing-two-pi",
    ),
    book.Claim(
        "Fig. 7(a)",
        "The atom's slowest eigenvalue, λ₂, is complex.",
        book.fact("complex", f"{book.number(gap)} per ns", gap.imag),
        evidence="fig7a",
    ),
    book.Claim(
        "Fig. 7(a)",
        "The rotated atom has no overlap with the slowest mode.",
        book.vanishes(modes.amplitudes(rho_prime)[1:3]),
    ),
    book.Claim(
        "Fig. 7(a)",
        "The atom shows the Mpemba effect at laboratory parameters.",
        book.fact(
            "an exponential speed-up",
            f"{verdict.rate_prime / verdict.rate:.3f} times the rate; "
            f"crossing at {verdict.crossing_time:.3g} ns, "
            f"or {verdicts[1].crossing_time:.3g} ns without the 2π",
            all(v.genuine and v.rate_prime > v.rate for v in verdicts),
        ),
        evidence="fig7a",
    ),
    edited=book.edited(
        globals(), epsilon=2 * np.pi * 4, gamma=2 * np.pi * 1.41e-3, kelvin=0.1
    ),
)
