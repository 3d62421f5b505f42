# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 2. A rotated qubit can start further away and arrive first
#
# > **In the paper: Fig. 2 and Example 1**
# >
# > The caption and the text reproduce. A public script of the authors has the qubit the other way
# > up, so the published curves may differ from ours. We show both.
#
# A qubit's state is a Bloch vector $\mathbf{r}$, with
# $\rho = (1 + \mathbf{r}\cdot\boldsymbol{\sigma})/2$. With $H = \omega\sigma_z/2$, the north pole
# is the excited state. The height of the vector gives the populations, and its distance from the
# $z$ axis gives the coherence.
#
# In a bath that only causes jumps, a qubit's coherence decays at half the rate of its populations,
# whatever the temperature. So if we turn the vector onto the $z$ axis, the slow part is gone. If we
# turn it *upwards*, the free energy rises too.
#
# ## The race

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from mpl_toolkits.mplot3d.art3d import Line3DCollection
from scipy.spatial.transform import Rotation
from scipy.special import entr

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
omega = 5.0  # in units of J
temperature = 10.0
r = [0.276, 0.359, 0.303]  # the Bloch vector, of length at most 1
duration = 8.0  # in lifetimes of the populations

# %%
H = ml.models.qubit(omega)
gen = ml.DaviesGenerator(H, temperature, statistics="bose")
rho = ml.states.bloch_state(r)
U = ml.inverting_unitary(rho, H)
rho_prime = U * rho * U.dag()

verdict = ml.compare(gen, rho, rho_prime)
if verdict.genuine:
    print(f"crossing time: Jt = {verdict.crossing_time:.4g}")
else:
    print(verdict)

# %% tags=["hide-input", "remove-output"]
modes = gen.spectrum()
times = np.linspace(0, duration / -modes.eigenvalues[-1].real, 401)
run = gen.evolve(rho, times)
run_prime = gen.evolve(rho_prime, times)
paulis = [qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()]
styles = {
    r"original $\rho$": ml.plots.ORIGINAL,
    r"rotated $\rho'$": ml.plots.ROTATED,
}
runs = dict(zip(styles, (run, run_prime), strict=True))
F_eq = gen.evolve(gen.steady_state, [0]).free_energy[0]

fig = plt.figure(figsize=(7.4, 6.3))
top, bottom = fig.subfigures(2, 1, height_ratios=[1.2, 1])
first, second = top.subfigures(1, 2)
ball = first.add_subplot(
    projection="3d", proj_type="ortho", computed_zorder=False
)
circle = np.linspace(0, 2 * np.pi, 100)
ring = np.array([np.cos(circle), np.sin(circle), 0 * circle])
for shift in range(3):
    ball.add_collection(
        Line3DCollection(
            [np.roll(ring, shift, 0).T], colors="0.7", linewidths=0.7
        )
    )
tilt, turn = 18, -25  # the view, in degrees, and the sphere's outline in it
outline = Rotation.from_euler("yz", [90 - tilt, turn], degrees=True).apply(
    ring.T
)
ball.add_collection(Line3DCollection([outline], colors="0.4", linewidths=0.9))
for name, axis in zip("xyz", np.eye(3), strict=True):
    ball.add_collection(
        Line3DCollection([[-axis, axis]], colors="0.7", linewidths=0.7)
    )
    ball.text(*1.17 * axis, f"${name}$", ha="center", va="center")
scale = plt.Normalize(F_eq, run_prime.free_energy[0])
for (label, path), marker in zip(runs.items(), "os", strict=True):
    points = np.array([path.expect(op) for op in paulis])
    steps = np.stack([points.T[:-1], points.T[1:]], axis=1)
    trail = Line3DCollection(
        steps,
        array=path.free_energy[:-1],
        norm=scale,
        linewidths=3.5,
        capstyle="round",
    )
    ball.add_collection(trail)
    ball.plot(
        *points,
        marker,
        markevery=[0],
        markersize=8,
        color=styles[label]["color"],
        label=label,
    )
steady = np.real(qutip.expect(paulis, gen.steady_state))
ball.plot(
    *steady[:, None],
    "D",
    markersize=7,
    color=ml.plots.THERMAL["color"],
    label=r"thermal $\tau$",
)
ball.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1))
ball.set_box_aspect((1, 1, 1), zoom=1.45)
ball.view_init(elev=tilt, azim=turn)
ball.set_axis_off()
first.colorbar(
    trail,
    ax=ball,
    location="bottom",
    panchor=False,
    shrink=0.8,
    aspect=25,
    label="free energy $F/J$",
)
first.legend(loc="upper left", bbox_to_anchor=(-0.03, 0.95), handletextpad=0)
first.suptitle("(a) the Bloch sphere", x=0.02, ha="left", fontsize=10)

energy = second.subplots()
distance = energy.inset_axes([0.6, 0.41, 0.38, 0.32])
for label, path in runs.items():
    energy.plot(times, path.free_energy, label=label, **styles[label])
    distance.semilogy(times, path.l1_distance, label=label, **styles[label])
energy.axhline(F_eq, label=r"thermal $\tau$", **ml.plots.THERMAL)
t_m = verdict.crossing_time or 0
shown = min(max(0.3 * times[-1], 4 * t_m), times[-1])
if 0 < t_m < shown:
    book.mark_crossing(energy, t_m, gen.evolve(rho, [t_m]).free_energy[0])
energy.set(xlim=(-shown / 60, shown), title="(b) the crossing")
energy.set(xlabel="time $Jt$", ylabel="free energy $F/J$")
energy.legend(loc="upper right", borderaxespad=0.1)
distance.set(xlabel="$Jt$", ylabel="$L_1$ distance")
book.as_inset(distance)
distance.tick_params(labelsize=9)
plt.setp([distance.xaxis.label, distance.yaxis.label], fontsize=9)

split, spectrum = bottom.subplots(1, 2, width_ratios=[1.5, 1])
green = {"color": ml.plots.ORIGINAL["color"], "linewidth": 1.1}
rings = {"markevery": 40, "markersize": 6, "markerfacecolor": "none"}
split.plot(
    times, run.relative_entropy, label=r"$\rho$: total $D$", **ml.plots.ORIGINAL
)
split.plot(
    times,
    run.coherence_entropy,
    "o",
    label=r"$\rho$: coherence $C$",
    **green,
    **rings,
)
split.plot(
    times,
    run.population_entropy,
    "-.",
    label=r"$\rho$: populations $P$",
    **green,
)
D_prime = run_prime.relative_entropy
split.plot(times, D_prime, label=r"$\rho'$: $D = P$", **ml.plots.ROTATED)
split.set(yscale="log", ylim=(D_prime[D_prime > 0].min() / 10, 3 * D_prime[0]))
split.set(xlabel="time $Jt$", ylabel="relative entropy")
split.set_title("(c) populations and coherence")
split.legend(loc="lower left")

ml.plots.spectrum(modes, spectrum)
spectrum.set(xlabel=r"Re $\lambda/J$", ylabel=r"Im $\lambda/J$")
spectrum.set_title("(d) the eigenvalues")
spectrum.margins(0.35)
kinds = "steady state", "coherence", "coherence", "populations"
for kind, value in zip(kinds, modes.eigenvalues, strict=True):
    point = value.real, value.imag
    book.note(spectrum, kind, point, (0, 6), ha="center", size=9)
book.show(fig, "fig2")

# %% [markdown]
# <a id="fig2"></a>
#
# **Fig. 2.** One qubit. (a) Both paths through the Bloch sphere, coloured by free energy. (b) The
# free energies cross at $t_m$. Inset: the $L_1$ distance, $\sum_{nm} |\rho_{nm} - \tau_{nm}|$.
# (c) The relative entropy $D$, and its two parts. (d) The eigenvalues $\lambda$ of the modes;
# further left is faster. The paper has this as an inset of (c).
# <!-- alt: In the Bloch sphere, the original state spirals down to the thermal state while the
# rotated state falls straight down the z axis. Their free energies cross early. On logarithmic axes
# the rotated state falls twice as steeply, and the late relative entropy of the original is almost
# all coherence. -->
#
# In [Fig. 2](#fig2)(a) the original state spirals in, while the rotated one drops straight down.
# Panel (c) splits the relative entropy into a part $P$ from the populations and a part $C$ from the
# coherence ([chapter 5](05_free_energy.ipynb)). $P$ falls at the same rate for both states. What
# holds the original back is $C$.
#
# The inset of (b) measures the same race by the $L_1$ distance. The rotated state is faster by that
# measure too, but it starts nearer, so the curves do not cross. Whether there is an effect thus
# depends on the measure ([chapter 18](18_which_distance.ipynb)).
#
# ## Why half the rate
#
# A bath of photons has $f = 1/(e^{\omega/T} - 1)$ of them at the qubit's frequency. The qubit
# absorbs at the rate $\Gamma_0 = f$, and emits at $\Gamma_1 = 1 + f$, so its excited population
# obeys $\dot p = \Gamma_0 (1 - p) - \Gamma_1 p$. The population therefore relaxes at the *sum* of
# the two escape rates, $\Gamma = 2f + 1$. The coherence decays at their *mean*, $\Gamma/2$, while
# it turns about $z$:
#
# <a id="bloch"></a>
#
# $$
# \begin{aligned}
# z - z_\mathrm{eq} &= (z_0 - z_\mathrm{eq})\, e^{-\Gamma t}, \\
# x + i y &= (x_0 + i y_0)\, e^{(i\omega - \Gamma/2) t}.
# \end{aligned} \tag{2.1}
# $$
#
# Here $z_\mathrm{eq} = -1/(2f + 1)$. Putting this into [Eq. (1.2)](01_idea.ipynb#free-energy) gives
# the curves of [Fig. 2](#fig2)(b) by hand.


# %%
def free_energy(r: list, omega: float, T: float, t: np.ndarray) -> np.ndarray:
    x0, y0, z0 = r
    Gamma = 1 / np.tanh(omega / (2 * T))  # this equals 2f + 1
    z_eq = -1 / Gamma
    # Eq. (2.1): the height, and the distance from the z axis.
    z = z_eq + (z0 - z_eq) * np.exp(-Gamma * t)
    transverse = np.hypot(x0, y0) * np.exp(-Gamma * t / 2)
    # The eigenvalues of the state are (1 ± length) / 2.
    length = np.hypot(transverse, z).clip(max=1)
    S = entr((1 + length) / 2) + entr((1 - length) / 2)  # entr(p) = -p ln p
    return omega * z / 2 - T * S


upwards = [0, 0, np.linalg.norm(r)]
by_hand = [free_energy(v, omega, temperature, times) for v in (r, upwards)]
library = [gen.evolve(state, times).free_energy for state in (rho, rho_prime)]
error = np.abs(np.subtract(by_hand, library)).max()
print("difference from the library:", book.small(error))

# %% [markdown]
# ## Try other qubits
#
# The explorer always turns the vector upwards. *Dephasing* is extra noise, which adds to the decay
# rate of the coherence and leaves the populations alone.
#
# - Tilt the vector towards the south pole. The rotation then adds more free energy, and the
#   crossing comes later. At the pole there is no coherence to remove, and no crossing.
# - Cool the bath. Far below $\omega$, the crossing time grows as $\omega/T$, so the curves cross
#   only when both states have almost arrived.
# - Add dephasing until the crossing is lost. Then warm the bath, which speeds up the jumps, until
#   it returns.

# %% tags=["hide-input"]
book.qubit_explorer(omega, temperature, r)

# %% [markdown]
# ## Exercise
#
# Exactly how much dephasing destroys the effect? Predict the answer from [Eq. (2.1)](#bloch).

# %% [markdown]
# <details><summary>Solution</summary>
#
# A dephasing rate of $\Gamma/2$. The coherence decays at $\Gamma/2$ plus the dephasing, so it
# outlasts the populations only below that value. On the way there, the crossing moves to ever later
# times. Beyond it, the populations are slowest, and both states end at the rate $\Gamma$. The
# rotated qubit has the larger excess population, so it stays behind for ever.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
Gamma = 1 / np.tanh(omega / (2 * temperature))
rows = []
for share in (0, 0.25, 0.45, 0.55):
    noisy = ml.DaviesGenerator(H, temperature, "bose", dephasing=share * Gamma)
    result = ml.compare(noisy, rho, rho_prime)
    rows.append((share, result.rate, result.rate_prime, result.crossing_time))
book.table(["dephasing / Γ", "rate of ρ", "rate of ρ′", "crossing time"], rows)

# %% [markdown]
# ## Against the paper
#
# [Fig. 2](#fig2) follows the paper's caption. But a co-author has published a script for it,
# `single_qubit_gelato.py`
# ([Zawadzki, 2025](https://github.com/krissiazawadzki/caipyra_2025_quantum_mpemba)). The message of
# commit 7d3c0ea calls it the paper's original code. The script's random seed gives the caption's
# vector.
#
# **The script takes $z$ the other way up.** It lists the energies in ascending order, so its north
# pole is the ground state, as if $H = -\omega\sigma_z/2$. The same vector is then a state of lower
# energy. The rotated state has more ground to make up, and crosses later.
#
# The table compares its output with ours. We ran commit 63beddd, with one change: a helper module,
# rewritten after the paper, supplies $\boldsymbol{\sigma}$ where the script's formulas need
# $\boldsymbol{\sigma}/2$, so we halved those matrices. Our own columns use none of its code. All
# rows but the last are at $t = 0$.

# %% tags=["hide-input"]
# Quoted: the measure at t = 0, the state (0 original, 1 rotated), the value.
script = {
    "F(ρ)/J": ("free_energy", 0, -6.120245749),
    "F(ρ′)/J": ("free_energy", 1, -4.000884708),
    "L₁ distance of ρ": ("l1_distance", 0, 0.510902565),
    "L₁ distance of ρ′": ("l1_distance", 1, 0.789801845),
    "C(ρ)": ("coherence_entropy", 0, 0.110247264),
}
*direction, length = np.random.RandomState(0).rand(4)
seeded = length * np.array(direction) / np.linalg.norm(direction)
print("the vector from the script's seed:", seeded.round(6))

span = np.linspace(0, 1.5, 151)
races = []
columns = []
for sign in (-1, 1):
    H_signed = sign * ml.models.qubit(5)
    bath = ml.DaviesGenerator(H_signed, 10, "bose")
    start = ml.states.bloch_state(seeded)
    V = ml.inverting_unitary(start, H_signed)
    pair = start, V * start * V.dag()
    paths = [bath.evolve(state, span) for state in pair]
    t_m = ml.compare(bath, *pair).crossing_time
    races.append((bath, paths, t_m, bath.evolve(start, [t_m]).free_energy[0]))
    values = [getattr(paths[k], name)[0] for name, k, _ in script.values()]
    columns.append([*values, qutip.expect(qutip.sigmaz(), pair[1]), t_m])

quoted = [value for *_, value in script.values()]
worst = np.abs(np.subtract(quoted, columns[0][: len(quoted)])).max()
print("largest difference, with z as in the script:", book.small(worst, 1e-9))
names = [*script, "z of ρ′", "crossing time Jt"]
book.table(
    [
        "quantity",
        "the script",
        "ours, z as in the script",
        "ours, z as printed",
    ],
    zip(names, [*quoted, -0.545, "not output"], *columns, strict=True),
)

# %% tags=["hide-input", "remove-output"]
fig, axes = plt.subplots(1, 2, figsize=(7.2, 2.3), sharey=True)
titles = (
    r"(a) as in the script: $H = -\omega\sigma_z/2$",
    r"(b) as printed: $H = +\omega\sigma_z/2$",
)
for ax, title, (bath, paths, t_m, height) in zip(
    axes, titles, races, strict=True
):
    for (label, style), path in zip(styles.items(), paths, strict=True):
        ax.plot(span, path.free_energy, label=label, **style)
    thermal = bath.evolve(bath.steady_state, [0]).free_energy[0]
    ax.axhline(thermal, label=r"thermal $\tau$", **ml.plots.THERMAL)
    book.mark_crossing(ax, t_m, height, f"$Jt_m$ = {t_m:.3f}")
    ax.set(title=title, xlabel="time $Jt$")
    ax.legend()
axes[0].set_ylabel("free energy $F/J$")
book.show(fig, "two-conventions")

# %% [markdown]
# <a id="two-conventions"></a>
#
# **Fig. 2.1.** The caption's vector under both conventions, over the times that the script plots.
# <!-- alt: Two plots of free energy against time. The rotated state has the same curve in both. The
# original state starts much lower in the first, and is overtaken more than twice as late. -->
#
# The effect is genuine either way. We did not have the published image, and cannot tell which it
# shows. The caption's rotated vector points up, which fits the printed $H$ and not the script. If
# you have the paper, compare the start of its green curve with [Fig. 2.1](#two-conventions).
#
# ### The paper's claims

# %% tags=["hide-input"]
r_prime = np.real(qutip.expect(paulis, rho_prime))
gaps = []
for T in np.geomspace(0.01, 1e4, 25):
    gaps.append(ml.DaviesGenerator(H, T, "bose").spectrum().eigenvalues[1])

Gamma = -modes.eigenvalues[-1].real
late = np.array([20, 21]) / Gamma
slopes = [
    book.log_slope(late, gen.evolve(state, late).l1_distance)
    for state in (rho, rho_prime)
]

# The library keeps a diagonal state diagonal by construction, so QuTiP's
# generator tests that claim.
G = qutip.liouvillian(H, gen.jump_operators())
coherent_part = []
for t in times:
    state = (G * t).expm()(rho_prime)
    dephased = qutip.Qobj(np.diag(np.diag(state.full())))
    coherent_part.append(qutip.entropy_vn(dephased) - qutip.entropy_vn(state))

book.claims(
    book.Claim(
        "Fig. 2",
        "The rotated Bloch vector is (0, 0, 0.545).",
        book.fact(
            "(0, 0, 0.545)",
            "({:z.4f}, {:z.4f}, {:z.4f})".format(*r_prime),
            np.abs(r_prime - [0, 0, 0.545]).max() <= 0.0005,
            "± 0.0005",
        ),
        evidence="two-conventions",
    ),
    book.Claim(
        "Fig. 2(b)",
        "The rotated qubit starts with the higher free energy and then drops "
        "below.",
        book.fact(
            "the curves cross",
            f"at Jt = {book.number(verdict.crossing_time)}"
            if verdict.genuine
            else "they do not",
            verdict.genuine,
        ),
        evidence="fig2",
    ),
    book.Claim(
        "Fig. 2(b), inset",
        "The L₁ distance of the rotated qubit decays exponentially faster.",
        book.fact(
            "a steeper slope",
            f"{book.number(slopes[1])} against {book.number(slopes[0])}",
            slopes[1] < 1.01 * slopes[0],
            "1%",
        ),
        evidence="fig2",
    ),
    book.Claim(
        "Fig. 2(c)",
        "The rotated qubit has no coherent contribution.",
        book.vanishes(coherent_part),
        evidence="fig2",
    ),
    book.Claim(
        "Example 1",
        "A qubit's gap is a complex pair at any temperature.",
        book.always(np.imag(gaps) != 0),
        evidence="bloch",
    ),
    edited=book.edited(
        globals(),
        omega=5.0,
        temperature=10.0,
        r=[0.276, 0.359, 0.303],
        duration=8.0,
    ),
)
