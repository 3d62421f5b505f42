# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 11. An atom needs one pair of rates, and a quantum dot needs two
#
# > **In the paper: the models of App. E**
# >
# > The atom's equation leads to thermal equilibrium. The dot's, as printed, misses it slightly at 2
# > K, because it gives the second electron the rates of the first.
#
# What does a real bath do? The paper closes with two devices: an
# atom that exchanges photons with a field, and a quantum dot that exchanges electrons with a metal.
#
# Each jump takes an amount of energy from the bath, or gives it back, and its rate depends on how
# full the bath is *at that energy*. The atom has one such energy, $\epsilon$. The dot has two,
# because its electrons repel each other: the first costs $\epsilon$, and the second
# $\epsilon + E_C$. With the right rates for each energy, both devices obey a
# [Davies map](06_davies_blocks.ipynb#davies), the kind of master equation for which the paper's
# argument is made.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy import constants
from scipy.special import expit

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
# Energies over h, in GHz. The atom's ε and γ are 2π times these.
atom = {"frequency": 4.0, "gamma": 1.41e-3, "kelvin": 0.1}
dot = {"energy": 242.0, "charging": 1189.0, "gamma": 1.0, "kelvin": 2.0}

# %% mystnb={"code_prompt_show": "Show the occupations"} tags=["hide-input"]
gigahertz_per_kelvin = constants.k / constants.h / 1e9
T_atom = atom["kelvin"] * gigahertz_per_kelvin
T_dot = dot["kelvin"] * gigahertz_per_kelvin

# How full each bath is, at the energy of each jump.
boltzmann = np.exp(-atom["frequency"] / T_atom)
photons = boltzmann / (1 - boltzmann)
epsilon = dot["energy"]
charging = dot["charging"]
f_first = expit(-epsilon / T_dot)  # expit(-x) = 1 / (exp(x) + 1)
f_second = expit(-(epsilon + charging) / T_dot)


# %% tags=["hide-input", "remove-output"]
def rate(formula: str, value: float) -> str:
    return f"${formula}$\n= {book.number(value, 3)}"


bottom, top, spin_up, spin_down = (0, -1), (0, 1), (-1, 0), (1, 0)
fig, (left, right) = plt.subplots(1, 2, width_ratios=[1, 2], figsize=(7.2, 3.1))
for ax, place, name, energy in (
    (left, bottom, "ground", "0"),
    (left, top, "excited", r"\epsilon"),
    (right, bottom, "empty", "0"),
    (right, spin_up, "spin ↑", r"\epsilon"),
    (right, spin_down, "spin ↓", r"\epsilon"),
    (right, top, "full, ↑↓", r"2\epsilon + E_C"),
):
    book.state_box(ax, place, f"{name}\n$E = {energy}$")

book.jump(left, bottom, top, rate("n", photons))
book.jump(left, top, bottom, rate("n + 1", photons + 1))
left.set(title="(a) the atom", xlim=(-1, 1), ylim=(-1.3, 1.3))

for start, end, formula, value in (
    (bottom, spin_down, r"f(\epsilon)", f_first),
    (spin_down, top, r"f(\epsilon + E_C)", f_second),
    (top, spin_up, r"1 - f(\epsilon + E_C)", 1 - f_second),
    (spin_up, bottom, r"1 - f(\epsilon)", 1 - f_first),
):
    book.jump(right, start, end, rate(formula, value), margin=0.4)
    book.jump(right, end, start, margin=0.4)
right.set(title="(b) the dot", xlim=(-1.9, 1.9), ylim=(-1.3, 1.3))
for ax in (left, right):
    ax.set(xticks=[], yticks=[], frame_on=False)
book.show(fig, "devices")

# %% [markdown]
# <a id="devices"></a>
#
# **Fig. 11.1.** The states and their jumps, with rates in units of the damping $\gamma$. (a) The
# atom sees $n$ photons. (b) The dot sees the Fermi function $f(\omega) = 1/(e^{\omega/T} + 1)$ at
# two energies, alike for both spins.
# <!-- alt: The atom has two states, joined by one arrow up and one down. The dot's four states form
# a diamond, with empty at the bottom and full at the top. A first electron enters rarely, a second
# almost never, and either leaves at a rate near 1. -->
#
# The thermal state is steady if each pair of arrows in [Fig. 11.1](#devices) obeys *detailed
# balance*: for a jump of energy $\omega$, the rate up over the rate down must be $e^{-\omega/T}$.
# Both $n/(n + 1)$ and $f/(1 - f)$ have this value, provided that $n$ and $f$ are taken at that
# $\omega$.
#
# ## The two master equations
#
# **The atom** has $H = \epsilon\,\sigma^+\sigma^-$. It absorbs in proportion to the number of
# photons at its frequency, $n = 1/(e^{\epsilon/T} - 1)$, and emits in proportion to $n + 1$:
#
# <a id="atom"></a>
#
# $$
# \begin{aligned}
# \dot\rho = {}& -i[H, \rho] + \gamma\, n\, \mathcal{D}[\sigma^+]\rho \\
# & + \gamma\,(n + 1)\, \mathcal{D}[\sigma^-]\rho ,
# \end{aligned} \tag{11.1}
# $$
#
# where $\mathcal{D}[L]\rho = L\rho L^\dagger - \frac12\{L^\dagger L, \rho\}$.
#
# **The dot** has $H = \epsilon\,(N_\uparrow + N_\downarrow) + E_C\, N_\uparrow N_\downarrow$. Here
# $N_s$ counts the electrons of spin $s$, and $E_C$ is their repulsion, or *charging energy*. The
# operator $d_s$ removes one. The paper prints an equation with a single pair of rates:
#
# <a id="dot-printed"></a>
#
# $$
# \begin{aligned}
# & \dot\rho = -i[H, \rho] \\
# & + \gamma \sum_s f(\epsilon)\, \mathcal{D}[d_s^\dagger]\rho \\
# & + \gamma \sum_s (1 - f(\epsilon))\, \mathcal{D}[d_s]\rho .
# \end{aligned} \tag{11.2}
# $$
#
# But an electron costs $\omega = \epsilon$ if the dot is empty, and $\omega = \epsilon + E_C$ if
# the other spin is there. So split $d_s$ into two parts $d_{s\omega}$, one for each case. Give each
# its own rates, as in [Fig. 11.1](#devices)(b). We call this equation *resolved*:
#
# <a id="dot-resolved"></a>
#
# $$
# \begin{aligned}
# & \dot\rho = -i[H, \rho] \\
# & + \gamma \sum_{s, \omega} f(\omega)\, \mathcal{D}[d_{s\omega}^\dagger]\rho \\
# & + \gamma \sum_{s, \omega} (1 - f(\omega))\, \mathcal{D}[d_{s\omega}]\rho .
# \end{aligned} \tag{11.3}
# $$


# %%
def exchange(lower: qutip.Qobj, up: float, down: float) -> list[qutip.Qobj]:
    """The jump operators up and down, with rates in units of γ."""
    return [np.sqrt(up) * lower.dag(), np.sqrt(down) * lower]


# photons is n; f_first is f(ε), and f_second is f(ε + E_C).
H_atom = atom["frequency"] * qutip.sigmap() * qutip.sigmam()
radiation = exchange(qutip.sigmam(), photons, photons + 1)

H_dot = ml.models.quantum_dot(epsilon, charging)
d_up, d_down = ml.models.dot_annihilators()
printed = []
resolved = []
for d, d_other in ((d_up, d_down), (d_down, d_up)):
    printed += exchange(d, f_first, 1 - f_first)
    # Split d by whether the other spin is absent or there.
    N_other = d_other.dag() * d_other
    resolved += exchange(d * (1 - N_other), f_first, 1 - f_first)
    resolved += exchange(d * N_other, f_second, 1 - f_second)

# %% [markdown]
# ## Which are Davies maps?
#
# <a id="which-davies"></a>
#
# A Davies map obeys detailed balance, so that the thermal state $\tau$ is steady. Its bath also
# never mixes coherences that oscillate at different frequencies. The table shows by how much each
# equation misses these conditions, as a share of its largest rate. For detailed balance, that is
# the largest flow in $\tau$ that no reverse flow makes up for.


# %% tags=["hide-input"]
def davies_residuals(H: qutip.Qobj, T: float, jumps: list) -> list[float]:
    tau = ml.states.thermal_state(H, T)
    rotation = qutip.liouvillian(H).unit(norm="max")  # so that units drop out
    dissipator = qutip.liouvillian(None, jumps).unit(norm="max")
    M = qutip.spost(tau)
    commutator = rotation * dissipator - dissipator * rotation
    imbalance = M * dissipator.dag() - dissipator * M
    drift = dissipator(tau)
    return [part.norm("max") for part in (imbalance, drift, commutator)]


residuals = {
    "atom": davies_residuals(H_atom, T_atom, radiation),
    "dot, as printed": davies_residuals(H_dot, T_dot, printed),
    "dot, resolved": davies_residuals(H_dot, T_dot, resolved),
}
book.table(
    ["equation", "detailed balance", "τ is steady", "no mixing"],
    [(name, *map(book.small, row)) for name, row in residuals.items()],
)

# %% [markdown]
# Only the printed dot fails, because its $d_s$ serves two energies at once. Removing spin up, for
# example, takes the coherence $|{\uparrow\downarrow}\rangle\langle{\uparrow}|$, of frequency
# $\epsilon + E_C$, to $|{\downarrow}\rangle\langle 0|$, of frequency $\epsilon$. That is the
# table's large entry, and it concerns coherences only.
#
# The two small entries arise because the printed equation lets the second electron in as easily as
# the first. The dot then ends up full too often:

# %% tags=["hide-input"]
steady = {
    "dot, as printed": ml.LindbladGenerator(H_dot, printed).steady_state,
    "dot, resolved": ml.LindbladGenerator(H_dot, resolved).steady_state,
    "thermal state": ml.states.thermal_state(H_dot, T_dot),
}
rows = [(name, rho[3, 3].real) for name, rho in steady.items()]
book.table(["steady state", "chance that the dot is full"], rows, digits=2)

# %% [markdown]
# At 2 K both numbers are small, so the printed equation gets the populations nearly right.
#
# ## Where the rates come from
#
# The paper starts from a Hamiltonian for each device together with its bath, its Eqs. (E1) and
# (E3). To the device's own $H$, they add the energy of the bath's levels $k$, and a coupling $g$
# that moves one particle between the device and the bath:
#
# <a id="microscopic"></a>
#
# $$
# \begin{aligned}
# \text{atom: } & \sum_k \omega_k\, a_k^\dagger a_k \\
# & + g \sum_k (\sigma^+ a_k + \text{h.c.}), \\
# \text{dot: } & \sum_{k,s} \omega_k\, c_{ks}^\dagger c_{ks} \\
# & + g \sum_{k,s} (d_s^\dagger c_{ks} + \text{h.c.}).
# \end{aligned} \tag{11.4}
# $$
#
# Here $a_k$ removes a photon from the bath, and $c_{ks}$ an electron. Three standard approximations
# ([Breuer and Petruccione, 2002](https://doi.org/10.1093/acprof:oso/9780199213900.001.0001)) then
# lead to a master equation for the device alone.
#
# 1. *Born*: the bath stays thermal, and we work to second order in the coupling.
# 2. *Markov*: the bath forgets much faster than the system relaxes.
# 3. *Secular*: any two transition frequencies are equal, or differ by much more than $\gamma$.
#    [Fig. 20.1](20_recipes.ipynb#slow-singlet) shows a system in which they do not.
#
# The result is Fermi's golden rule. Each part of $\sigma^-$ or $d_s$ that lowers the energy by one
# amount $\omega$ becomes a jump operator. Its rate is the occupation factor of
# [Fig. 11.1](#devices) times $\gamma = 2\pi g^2\nu$, where $\nu$ is the number of the bath's levels
# per unit of energy.
#
# We can test this without any approximation. At zero temperature, a single excitation is either in
# the atom or in one level of the bath, so [Eq. (11.4)](#microscopic) is a small matrix.


# %%
def probabilities(g: float, bath: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Where the excitation is: in the system (column 0), or in the bath."""
    H = np.diag([0, *bath])
    H[0, 1:] = H[1:, 0] = g  # the system couples to every level of the bath
    energies, vectors = np.linalg.eigh(H)
    start = vectors[0]  # the excited system, in the eigenbasis of H
    states = [vectors @ (np.exp(-1j * energies * t) * start) for t in times]
    return np.abs(states) ** 2


bath = np.linspace(-100, 100, 801)  # its energies, less the system's
density = 1 / (bath[1] - bath[0])
times = np.linspace(0, 3, 31)
exact = {g: probabilities(g, bath, times) for g in (0.1, 0.2)}
golden = {g: 2 * np.pi * g**2 * density for g in exact}

# %% tags=["hide-input", "remove-output"]
# A level 10 above the Fermi energy, at a temperature of 20.
fermi = expit(-(bath + 10) / 20)
filled = expit(-10 / 20)
decay_errors = []
filling_errors = []
fig, (left, right) = plt.subplots(1, 2, figsize=(7.2, 2.3))
for g, colour, marker in zip(exact, ("C0", "C1"), "os", strict=True):
    dots = {"color": colour, "markersize": 3.5, "label": f"exact, $g$ = {g}"}
    line = {"color": colour, "linewidth": 1, "label": f"_golden rule, g = {g}"}
    decayed = -np.expm1(-golden[g] * times)
    for ax, found, rule, errors in (
        (left, exact[g][:, 0], 1 - decayed, decay_errors),
        (right, exact[g][:, 1:] @ fermi, filled * decayed, filling_errors),
    ):
        ax.plot(times, found, marker, **dots)
        ax.plot(times, rule, **line)
        errors.append(np.abs(found - rule).max())
left.set(title="(a) an atom decays", ylabel="excited population")
right.set(title="(b) an empty level fills", ylabel="occupation")
for ax, corner in ((left, "upper right"), (right, "lower right")):
    ax.set_xlabel("time (arbitrary units)")
    ax.legend(loc=corner)
book.show(fig, "golden-rule")

# %% [markdown]
# <a id="golden-rule"></a>
#
# **Fig. 11.2.** The exact dynamics with a bath of many levels (points), and the golden rule
# (lines).
# <!-- alt: Exact points lie on the exponential curves of the master equation, for the decay of an
# atom and the filling of a level. Doubling the coupling makes both four times faster. -->
#
# The atom in [Fig. 11.2](#golden-rule)(a) decays as the golden rule says. The same matrix also
# solves a dot without repulsion, in which each electron moves by itself. It gives the chance that
# an electron passes from any one level of the bath into the dot, and we weight these chances by the
# Fermi function. In (b), where $\epsilon = T/2$ and $T \gg \gamma$, the dot fills as the master
# equation predicts, as $f(\epsilon)(1 - e^{-\gamma t})$.
#
# ## Exercise
#
# Now warm the bath. Predict where the chance of a full dot under [Eq. (11.2)](#dot-printed) is
# furthest from the thermal one: near 30 K, or 3,000 K? (As temperatures, $\epsilon$ is 12 K, and
# $E_C$ is 57 K.)

# %% [markdown]
# <details><summary>Solution</summary>
#
# Near 30 K. In a cold bath hardly one electron enters, so the second does not matter. In a very hot
# one the repulsion does not matter. In between, the bath can pay for the first electron but seldom
# for the second, and only the printed equation lets both in.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rows = []
for kelvin in (3, 30, 300, 3000):
    T = kelvin * gigahertz_per_kelvin
    as_printed = expit(-epsilon / T) ** 2  # each spin fills by itself
    thermal = ml.states.thermal_state(H_dot, T)[3, 3].real
    rows.append((kelvin, as_printed, thermal))
book.table(["T in K", "full, as printed", "thermal"], rows, digits=2)

# %% [markdown]
# ## Against the paper
#
# We solved the paper's Eq. (E1) only at zero temperature, and its Eq. (E3) only without repulsion.
# Beyond those cases we rely on the textbook derivation. The paper writes the atom's coupling with
# the phases $e^{\pm i(\epsilon - \omega_k)t}$ of the interaction picture, which
# [Eq. (11.4)](#microscopic) does not need.
#
# <a id="occupations"></a>
#
# **The occupations.** The paper writes $n_\beta$ in both master equations. For the dot we take that
# to be $f(\epsilon)$, and for the atom the number of photons. The paper's words, "the occupation of
# the two-level atom", would break detailed balance if they were read literally:

# %% tags=["hide-input"]
excited = boltzmann / (1 + boltzmann)
literal = exchange(qutip.sigmam(), excited, excited + 1)
print("residual:", book.small(davies_residuals(H_atom, T_atom, literal)[0]))

# %% [markdown]
# <a id="two-gammas"></a>
#
# **The two meanings of γ.** The paper's App. E writes $\gamma \propto g$. That is true of the
# $\gamma$ of its App. C, which multiplies a jump operator. But here $\gamma$ is a rate, and in
# [Fig. 11.2](#golden-rule) doubling $g$ makes it four times as large.
#
# ### The paper's claims
#
# <a id="kelvin-in-gigahertz"></a>
#
# We convert a temperature to a frequency as $k_BT/h$, which gives the paper's value for the dot.
# [Chapter 12](12_atom.ipynb#missing-two-pi) judges the units of the atom's temperature.

# %% tags=["hide-input"]
fitted = {g: -book.log_slope(times, exact[g][:, 0]) for g in exact}
power = np.log2(fitted[0.2] / fitted[0.1])
ratios = T_atom / atom["gamma"], T_dot / dot["gamma"]
book.claims(
    book.Claim(
        "App. E, Eq. (E1)",
        "The atom's Hamiltonian leads to its master equation.",
        book.vanishes(decay_errors, 0.01),
        "zero temperature; we did not solve it for a warm field",
        evidence="golden-rule",
        textbook=True,
    ),
    book.Claim(
        "App. E, Eq. (E3)",
        "Without repulsion, the dot's Hamiltonian leads to its master "
        "equation.",
        book.vanishes(filling_errors, 0.01),
        "ε = T/2; we did not solve it with repulsion",
        evidence="golden-rule",
        textbook=True,
    ),
    book.Claim(
        "App. E",
        "2 K is 41.67 GHz.",
        book.near(41.67, T_dot, 0.005, digits=5),
        "the conversion kT/h",
        evidence="kelvin-in-gigahertz",
    ),
    book.Claim(
        "App. E",
        "Both baths have a temperature far above γ.",
        book.fact(
            "T ≫ γ",
            "T/γ = " + " and ".join(book.number(r, 2) for r in ratios),
            min(ratios) > 10,
            "above 10",
        ),
    ),
    book.Claim(
        "App. E, at “the damping coefficient”",
        "The damping γ goes as the first power of the coupling g.",
        book.fact(
            "a power of 1",
            f"a power of {power:.2f}",
            abs(power - 1) <= 0.05,
            "± 0.05",
        ),
        correction=(
            "True of App. C's γ, which multiplies a jump operator. App. E's γ "
            "is a rate, and goes as g². No result depends on this.",
            book.fact(
                "a power of 2",
                f"γ/g² is constant to {abs(2**power / 4 - 1):.1%}",
                abs(power - 2) <= 0.05,
            ),
        ),
        evidence="two-gammas",
    ),
    book.Claim(
        "App. E, Eq. (E2)",
        "The atom's equation is a Davies map.",
        book.vanishes(residuals["atom"]),
        "that its n is the number of photons at the atom's frequency",
        evidence="occupations",
    ),
    book.Claim(
        "App. E, at “the Davies map for the quantum dot”",
        "The dot's Eq. (E4) is a Davies map.",
        book.vanishes(residuals["dot, as printed"]),
        correction=(
            "It needs separate rates at ε and at ε + E_C. "
            "At 2 K the steady state hardly changes.",
            book.vanishes(residuals["dot, resolved"]),
        ),
        evidence="which-davies",
    ),
    edited=book.edited(
        globals(),
        atom={"frequency": 4.0, "gamma": 1.41e-3, "kelvin": 0.1},
        dot={"energy": 242.0, "charging": 1189.0, "gamma": 1.0, "kelvin": 2.0},
    ),
)
