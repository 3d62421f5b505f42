# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 13. Under its printed equation, no rotation speeds up the paper's dot
#
# > **In the paper: Fig. 7(b)**
# >
# > It does not follow from the equation printed for the dot. We get the small speed-up that the
# > paper describes with another bath, which we chose to fit that description.
#
# Can a state with no coherence be made to relax faster? The paper tries it with the
# [quantum dot of chapter 11](11_physical_models.ipynb), which has four states. It is empty,
# $|0\rangle$, or holds one electron of either spin, or is full, $|{\uparrow\downarrow}\rangle$. It
# starts so cold that it is empty, and a warmer metal lead then fills it a little.
#
# What has to relax is the dot's charge, which starts too low. A small rotation can give the charge
# its final value at once, but it also creates a coherence. **Under the paper's equation, that
# coherence is at least as slow as the charge was, so nothing is gained.** We prove this first. Then
# we give the dot a bath that destroys coherences faster, and find the paper's speed-up.
#
# ## The paper's dot
#
# In the printed [Eq. (11.2)](11_physical_models.ipynb#dot-printed), an electron of either spin
# enters at the rate $\gamma f$ and leaves at $\gamma(1 - f)$. Here $f = 1/(e^{\epsilon/T} + 1)$ is
# the lead's Fermi occupation at the dot's energy $\epsilon$.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from itertools import permutations, product

import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy import constants
from scipy.special import expit

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
epsilon = 242.0  # the energy of one electron, in GHz; the rate γ is 1 GHz
charging = 1189.0  # the repulsion of two
kelvin_initial, kelvin_bath = 0.1, 2.0
largest_overlap = 2e-5  # at which the search for Fig. 7b stops
macro = 20  # the most rounds of that search
seed = 0

# %% tags=["hide-input"]
if kelvin_initial == kelvin_bath:
    raise ValueError(
        "kelvin_initial equals kelvin_bath, so nothing relaxes; "
        "change one of them"
    )
gigahertz_per_kelvin = constants.k / constants.h / 1e9
T_initial = kelvin_initial * gigahertz_per_kelvin
T = kelvin_bath * gigahertz_per_kelvin
if epsilon > 18 * T:  # an occupation below about 1e-8
    raise ValueError(
        "the bath is too cold to fill the dot; "
        "raise kelvin_bath, or lower epsilon"
    )


# %%
def exchange(remove: qutip.Qobj, energy: float) -> list[qutip.Qobj]:
    """Return the jumps in and out, with Fermi rates in units of γ."""
    f = expit(-energy / T)  # 1 / (exp(energy / T) + 1), with T in GHz
    return [np.sqrt(f) * remove.dag(), np.sqrt(1 - f) * remove]


H = ml.models.quantum_dot(epsilon, charging)
d_up, d_down = ml.models.dot_annihilators()  # each removes one electron
tunnelling = exchange(d_up, epsilon) + exchange(d_down, epsilon)
printed = ml.LindbladGenerator(H, tunnelling)

# %% tags=["hide-input", "remove-output"]
levels = [qutip.basis([2, 2], [up, down]) for up in (0, 1) for down in (0, 1)]
empty, full = levels[0], levels[3]
f = expit(-epsilon / T)


def paired(p: float) -> qutip.Qobj:
    return np.sqrt(1 - p) * empty + np.sqrt(p) * full


def draw_jumps(ax: plt.Axes, bath: ml.Generator, title: str) -> None:
    """Draw the four states as a diamond, with the rates of the bath's jumps."""
    places = np.array([(0, -1), (1, 0), (-1, 0), (0, 1)])
    G = bath.liouvillian()
    rates = np.array([G(level.proj()).diag().real for level in levels])
    for n, m in permutations(range(4), 2):
        if rates[n, m] + rates[m, n] < 1e-6:
            continue  # the bath does not join these two
        rare = rates[n, m] < 1e-6
        words = "≈ 0" if rare else book.number(rates[n, m], 2)
        style = {"linewidth": 0.7 + rates[n, m], "alpha": 0.3 if rare else 1}
        outer = (n, m) in [(0, 1), (1, 3), (3, 2), (2, 0)]
        book.jump(ax, places[n], places[m], words if outer else "", **style)
    if rates[3, 0] > 1e-6:  # the two jumps across the middle
        flip = book.number(rates[1, 2], 2)
        ax.text(0.3, 0.12, flip, color="C2")
        ax.text(-0.12, -0.4, book.number(rates[3, 0], 2), c="C0", ha="right")
    for place, name in zip(places, ["empty", "↓", "↑", "full"], strict=True):
        book.state_box(ax, place, name)
    ax.set(title=title, xlim=(-1.35, 1.35), ylim=(-1.25, 1.25))
    ax.set_axis_off()


fig, (left, right) = plt.subplots(1, 2, width_ratios=[3, 4], figsize=(7.2, 2.6))
draw_jumps(left, printed, "(a) the printed equation")
ml.plots.relaxation(printed, empty, paired(f), np.linspace(0, 6, 61), right)
right.legend(right.lines[:2], ["empty", "paired, with the final charge"])
right.set(title="(b) the race", xlabel=r"time $\gamma t$")
book.show(fig, "printed-dot")

# %% [markdown]
# <a id="printed-dot"></a>
#
# **Fig. 13.1.** The paper's dot. (a) Its jumps, with rates in units of $\gamma$ that are alike for
# both spins. (b) A rotation that gives the charge its final value does not make $D$ fall faster.
# <!-- alt: A diamond with the empty dot at the bottom, the two spins at the sides and the full dot
# on top. Thin arrows go up its sides and thick ones come down. Beside it, the relative entropies of
# the empty and the paired dot fall along parallel lines, with the paired one above. -->
#
# The rotation in [Fig. 13.1](#printed-dot)(b) makes a *paired* state,
# $\sqrt{1 - p}\,|0\rangle + \sqrt{p}\,|{\uparrow\downarrow}\rangle$. With $p = f$, each spin is
# already present with its final probability. But the coherence between empty and full decays no
# faster than the charge did. No other rotation does better.
#
# <a id="dot-no-speed-up"></a>
#
# > **Proposition 1 (No speed-up under the printed equation)**
# >
# > Under the printed equation the empty dot relaxes at the rate $\gamma$. No unitary takes it to a
# > state that relaxes faster.
#
# **Proof.** We find four quantities that each relax at exactly $\gamma$. Then we show that no
# rotation starts all four at their final values.
#
# *Two populations.* Each spin comes and goes like the excitation of a qubit. So the chance that it
# is there relaxes at the sum of the two rates, $\gamma f + \gamma(1 - f) = \gamma$. In the empty
# dot this chance must rise from 0 to $f$, so $\gamma$ is the empty dot's rate.
#
# *Two coherences.* Add up the arrows that leave each state in [Fig. 13.1](#printed-dot)(a). These
# escape rates are $2\gamma f$ for the empty dot, $\gamma$ for one electron, and $2\gamma(1 - f)$
# for the full dot. Now take the coherence between the two spins, and the one between empty and
# full. No jump feeds them, so each decays to 0 at the mean of its two escape rates. Both means are
# $\gamma$.
#
# *What a faster state needs.* The empty dot is a pure state, so a unitary takes it to some
#
# <a id="dot-state"></a>
#
# $$
# c_0|0\rangle + c_\uparrow|{\uparrow}\rangle + c_\downarrow|{\downarrow}\rangle
# + c_2|{\uparrow\downarrow}\rangle .
# \tag{13.1}
# $$
#
# If any of the four quantities has yet to relax, it does so at $\gamma$. So a faster state needs
#
# <a id="dot-conditions"></a>
#
# $$
# \begin{gathered}
# |c_\uparrow|^2 + |c_2|^2 = |c_\downarrow|^2 + |c_2|^2 = f, \\
# c_\uparrow^* c_\downarrow = 0, \qquad c_0^* c_2 = 0 .
# \end{gathered} \tag{13.2}
# $$
#
# *No state has it all.* The first line gives $|c_\uparrow| = |c_\downarrow|$. Since their product
# is zero, both are. That leaves $|c_2|^2 = f$ and $|c_0|^2 = 1 - f$. Neither is zero at any
# temperature, so $c_0^* c_2 \ne 0$. ∎
#
# ## A bath that gives the paper's figure
#
# The proof shows what is missing: the coherences must die faster than the charge. Our remedy is the
# bath of [chapter 1](01_idea.ipynb), which joins every pair of levels, with its rates doubled and
# with *dephasing* added. Dephasing moves no population, but adds $\gamma$ to the decay rate of
# every coherence. We call this bath *ordered pairs*, after
# [the code that suggested it](#ordered-pairs).
#
# The paper finds its rotation by a [Metropolis search](07_metropolis.ipynb), which tries random
# turns until the slowest mode is almost gone. We do the same.

# %%
gen = ml.DaviesGenerator(H, T, "fermi", gamma=2, dephasing=1)
rho = ml.states.thermal_state(H, T_initial)  # as good as empty

slowest = [1]  # 0 is the steady state, 1 the slowest mode
target = largest_overlap / 2  # the paper's overlap is twice the amplitude
# fermionic=True gives each turn the signs that electrons need (chapter 7).
found = ml.unitary_metropolis(
    gen, rho, slowest, seed, threshold=target, macro=macro, fermionic=True
)
rho_prime = found.state

# %% tags=["hide-input"]
modes = gen.spectrum(count=4)
gap, following = modes.eigenvalues[1:3]
times = np.linspace(0, 12 / -gap.real, 241)
late = times[len(times) // 2 :]
before, after = (abs(modes.amplitudes(r)[1]) for r in (rho, rho_prime))
slow = -book.log_slope(late, gen.evolve(rho, late).trace_distance)
fast = -book.log_slope(late, gen.evolve(rho_prime, late).trace_distance)
print(f"slow amplitude: {before:.2e} before, {after:.2e} after")
print(f"rate / γ, from the late curve: {slow:.3f} before, {fast:.3f} after")
if before < target:
    print("The search had nothing to remove. Lower largest_overlap.")
elif not found.converged and kelvin_initial > kelvin_bath:
    print("The search failed: kelvin_initial is above kelvin_bath. The dot has")
    print("too much energy, and no rotation of a thermal state lowers that.")
elif not found.converged:
    print("The search failed. Raise macro or largest_overlap, or change seed.")

# %% tags=["hide-input", "remove-output"]
fig, (jumps, race, plane) = plt.subplots(
    1, 3, width_ratios=[5, 5, 2], figsize=(7.8, 2.8)
)
draw_jumps(jumps, gen, "ordered pairs")
ml.plots.relaxation(gen, rho, rho_prime, times, race)
race.set(title="the race", xlabel=r"time $\gamma t$")
race.lines[0].set_label(f"original, at {kelvin_initial} K")
race.lines[1].set_label("rotated" if found.converged else "failed search")
plt.setp(race.lines[2:], label="crossing")
race.get_legend().remove()
ml.plots.spectrum(modes, plane)
plane.set_title("eigenvalues")
plane.set(xlabel=r"Re $\lambda/\gamma$", ylabel=r"Im $\lambda/\gamma$")
plane.lines[0].set_label("real")
plane.lines[1].set_label("complex")
fig.legend(loc="outside lower right", ncols=5, columnspacing=1.2)
book.show(fig, "fig7b")

# %% [markdown]
# <a id="fig7b"></a>
#
# **Fig. 7b.** The dot in our bath. Left: the jumps, which now also flip the spin, or move two
# electrons at once. Middle: the relative entropy $D$ of the cold thermal state, and of the state
# that the search found. Right: the eigenvalues of the steady state and the three slowest modes.
# <!-- alt: The diamond of four states now also has arrows across its middle. The searched state
# starts above the thermal one and falls only a little more steeply, so the curves cross at a
# shallow angle. A third panel shows a real slowest eigenvalue close to a complex pair. -->
#
# The rotated state of [Fig. 7b](#fig7b) overtakes, though its slope is only a little steeper. We
# can read both rates from the arrows. Every other state falls to the empty one at about $2\gamma$,
# so the chance that the dot is empty relaxes at that rate. This is the slowest mode.
#
# The search gives this chance its final value, by a superposition of no electron and one. The empty
# dot's escape rate is about 0. One electron's is $3\gamma$, since it leaves at $2\gamma$ and flips
# its spin at $\gamma$. Their coherence dies at the mean, $1.5\gamma$, and dephasing raises that to
# $2.5\gamma$.
#
# <a id="dot-parity"></a>
#
# ## Could the crossing be seen?
#
# Not with the searched state, which cannot be made. No state of fermions has a coherence between an
# even and an odd number of particles, a rule that is called the superselection of *parity*. The
# search does not know of it. A paired state keeps the rule, and in this bath it wins too, but to
# make it takes a source of electron pairs, such as a superconducting contact.


# %% tags=["hide-input"]
def best_paired(bath: ml.Generator) -> qutip.Qobj:
    """Return the paired state that lacks the empty dot's slowest mode."""
    A = bath.spectrum().amplitudes(empty)[1:]  # 0 is the steady state
    B = bath.spectrum().amplitudes(full)[1:]
    k = np.argmax(abs(A) > 1e-10)
    p = (A[k] / (A[k] - B[k])).real  # at which (1 − p) A + p B vanishes
    return paired(np.clip(p, 0, 1)).proj()


def forbidden(state: qutip.Qobj) -> float:
    """Return the largest coherence between even and odd numbers."""
    return round((state - parity * state * parity).norm("max") / 2, 6)


parity = qutip.tensor(qutip.sigmaz(), qutip.sigmaz())
rows = []
for name, state in ("searched", rho_prime), ("paired", best_paired(gen)):
    time = ml.compare(gen, rho, state).crossing_time
    distance = gen.evolve(rho, [time]).trace_distance[0] if time else None
    rows.append((name, forbidden(state), time, distance))
header = ["state", "forbidden coherence", "overtakes at γt", "trace distance"]
book.table(header, rows, digits=2)

# %% [markdown]
# Either crossing is also very faint. The last column is the original dot's
# [trace distance](18_which_distance.ipynb) from equilibrium at that moment. No measurement has an
# outcome whose probability differs from its final value by more than this.
#
# ## Exercise
#
# Add a noisy gate voltage to the printed equation, as one more jump operator $\sqrt\kappa\,N$,
# where $N$ counts the electrons. It moves no population, but it adds $\kappa(\Delta N)^2/2$ to the
# decay rate of a coherence between states that differ by $\Delta N$ electrons. Predict the rate of
# the paired state of [Fig. 13.1](#printed-dot). Does it keep rising with $\kappa$?

# %% [markdown]
# <details><summary>Solution</summary>
#
# The paired state still has the right charge. Its coherence has $\Delta N = 2$, so its rate rises
# as $\gamma + 2\kappa$. But the paired dot is also full too often, with the chance $f$ in place of
# $f^2$. That excess decays at $2\gamma$ whatever the noise, so the rate stops there.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
N = d_up.dag() * d_up + d_down.dag() * d_down
rows = []
for kappa in (0.1, 0.3, 1):
    noisy = ml.LindbladGenerator(H, [*tunnelling, np.sqrt(kappa) * N])
    rate = ml.compare(noisy, empty, paired(f)).rate_prime
    rows.append((kappa, min(1 + 2 * kappa, 2), rate))
book.table(["κ / γ", "predicted rate / γ", "computed"], rows)

# %% [markdown]
# ## Against the paper
#
# The story of the dot ends here. What follows is for a reader who wants to check our verdict. It
# asks whether another bath, or a weak effect, could explain the paper's figure.
#
# ### Other baths, and other dots
#
# The paper says that its figure obeys the printed equation, that the slowest eigenvalue $\lambda_2$
# is real, and that the next has a real part close to it. We tried three more baths.

# %% tags=["hide-input", "remove-output"]
N_up, N_down = d_up.dag() * d_up, d_down.dag() * d_down


def resolved(
    energy: float, split: float = 0, second: float = 1
) -> ml.Generator:
    """Return Eq. (11.3), with split spins or a faster second electron."""
    H = ml.models.quantum_dot(energy, charging) + split / 2 * (N_up - N_down)
    jumps = []
    for d, other, sign in (d_up, N_down, 1), (d_down, N_up, -1):
        cost = energy + sign * split / 2
        jumps += exchange(d * (1 - other), cost)
        jumps += exchange(np.sqrt(second) * d * other, cost + charging)
    return ml.LindbladGenerator(H, jumps)


others = {
    "resolved": resolved(epsilon),
    "faster second": resolved(epsilon, second=1.5),
    "all pairs": ml.DaviesGenerator(H, T, "fermi"),
}
fig, axes = plt.subplots(1, 3, figsize=(7.4, 2))
for ax, (name, bath) in zip(axes, others.items(), strict=True):
    draw_jumps(ax, bath, name)
book.show(fig, "other-baths")

# %% [markdown]
# <a id="other-baths"></a>
#
# **Fig. 13.2.** Left: [Eq. (11.3)](11_physical_models.ipynb#dot-resolved), in which the repulsion
# keeps a second electron out. Middle: the same, but that electron tunnels 1.5 times as fast. Right:
# the bath of the paper's App. C.
# <!-- alt: Three diamonds of the dot's states. In the first two, arrows run only along the sides,
# and in the second the full dot empties faster. In the third they also cross the middle. -->
#
# <a id="dot-baths"></a>
#
# The table compares all five, in units of $\gamma$. Only ordered pairs has a real $\lambda_2$,
# which is why we chose it. In the others, the slowest mode is a coherence that parity forbids. So
# the next column leaves such modes out. The printed equation then has a tie between a real and a
# complex eigenvalue.
#
# The last two columns race the empty dot against its best paired state. They show that tunnelling
# alone can give a speed-up, if the full dot empties faster. We found that afterwards.


# %% tags=["hide-input"]
def slowest_even(bath: ml.Generator) -> np.ndarray:
    """Return the slowest eigenvalues of the modes that parity allows."""
    modes = bath.spectrum()
    kept = []
    for k in range(1, len(modes)):
        mode = modes.left(k)
        if (parity * mode * parity - mode).norm() < 1e-9:
            kept.append(modes.eigenvalues[k])
    return np.array(kept)[np.isclose(np.real(kept), kept[0].real)]


def listed(eigenvalues: np.ndarray) -> str:
    return " and ".join(dict.fromkeys(map(book.number, eigenvalues)))


pairing = {}
rows = []
for name, bath in {"printed": printed, **others, "ordered pairs": gen}.items():
    pairing[name] = ml.compare(bath, empty, best_paired(bath))
    eigenvalues = bath.spectrum().eigenvalues[1], listed(slowest_even(bath))
    rates = pairing[name].rate, pairing[name].rate_prime
    rows.append((name, *eigenvalues, *rates))
header = ["bath", "λ₂", "at even parity", "rate when empty", "once paired"]
book.table(header, rows)

# %% [markdown]
# Other dots can gain much more than the paper's. Take the resolved equation, lower $\epsilon$ to
# $-100$ GHz, and split the two spins by 28 GHz with a magnetic field. An electron now enters
# quickly, but it must leave again before the spin can change, and that is rare. A rotation that
# starts with the right spin skips this wait, though the one that we found breaks parity too.

# %% tags=["hide-input"]
rotated = ml.accelerate(resolved(-100, split=28), empty, goal="fastest")
rates = rotated.verdict.rate, rotated.verdict.rate_prime
print(f"rate / γ: {rates[0]:.3f} before, {rates[1]:.2f} after;", end=" ")
print("breaks parity:", forbidden(rotated.state) > 0)

# %% [markdown]
# <a id="ordered-pairs"></a>
#
# We owe the bath of [Fig. 7b](#fig7b) to teaching code by one of the paper's authors
# ([Zawadzki, 2025](https://github.com/krissiazawadzki/caipyra_2025_quantum_mpemba)). That code has
# no dot, so it only suggests how the figure may have been made. It loops over all ordered pairs of
# levels $(n, m)$. This counts each jump twice, and the terms with $n = m$ are projectors, which
# dephase. For the two degenerate levels these rates depend on the basis; we use spin up and down.

# %% tags=["hide-input"]
energies = H.diag()
looped = []
for n, m in product(range(4), repeat=2):
    looped += exchange(levels[n] * levels[m].dag(), energies[m] - energies[n])
difference = (qutip.liouvillian(H, looped) - gen.liouvillian()).norm("max")
print("such a loop and our bath differ by:", book.small(difference, 1e-10))

# %% [markdown]
# ### Could the paper's figure be a weak effect?
#
# A rotated state might keep the rate $\gamma$, and still end on a lower, parallel line. To rule
# that out we need $D$ near the steady state $\tau$. A population that is off by $\delta_n$ adds
# $\delta_n^2/2\tau_n$ ([chapter 5](05_free_energy.ipynb)). A small coherence $\rho_{mn}$ pushes two
# eigenvalues of $\rho$ apart, as in second-order perturbation theory. That lowers the entropy, and
# adds $g\,|\rho_{mn}|^2$ to $D$, where $g = \ln(\tau_m/\tau_n)/(\tau_m - \tau_n)$.
#
# <a id="dot-no-weak"></a>
#
# > **Proposition 2 (No weak effect under the printed equation)**
# >
# > Under the printed equation, with the paper's parameters, no rotation of the empty dot ends
# > with a lower $D$ than the empty dot does.
#
# **Proof.** A winner must first lack every mode that is slower than $\gamma$. The coherence
# $c_0^* c_\uparrow$ of [Eq. (13.1)](#dot-state) decays at only about $\gamma/2$. A jump also feeds
# it from $c_\downarrow^* c_2$, but that oscillates faster by the repulsion $E_C$, and so counts
# only with a weight $\eta \approx \gamma/E_C \approx 10^{-3}$. So a winner has
# $|c_0 c_\uparrow| = \eta\,|c_\downarrow c_2|$, and the same with the spins exchanged. The sum of
# these two equations leaves two cases.
#
# *Either $|c_0| = \eta\,|c_2|$.* Then the dot almost surely holds an electron, so one spin is
# present with a chance $p$ of about $1/2$ or more. Each spin adds a part in proportion to
# $(p - f)^2$ to the late curve, and coherences only add more. Since $f = 0.003$, this state ends
# far above the empty dot, which has $p = 0$.
#
# *Or $c_\uparrow = c_\downarrow = 0$.* This is a paired state, whose coherence has the squared size
# $p(1 - p)$. Empty and full have the steady populations $(1 - f)^2$ and $f^2$, which give
# $g = 11.7$. With the two spins' parts, the late curve is
#
# <a id="dot-tail"></a>
#
# $$
# D \approx \Big[\frac{(p - f)^2}{f(1 - f)} + g\,p(1 - p)\Big]\, e^{-2\gamma t} . \tag{13.3}
# $$
#
# The bracket's slope in $p$ is linear, and it is positive at both $p = 0$ and $p = 1$. So the
# bracket is lowest at $p = 0$, for the empty dot itself. ∎

# %% tags=["hide-input"]
parts = np.sort(abs(printed.spectrum(2).left(1).full()), axis=None)
g = np.log((1 - f) ** 2 / f**2) / (1 - 2 * f)
p = np.array([0, 1e-3, 0.1, 1])
bracket = (p - f) ** 2 / (f * (1 - f)) + g * p * (1 - p)
curves = [printed.evolve(paired(x), [40]).relative_entropy[0] for x in p]
misfit = np.abs(curves / (bracket * np.exp(-80)) - 1).max()
print(f"η = {parts[-2] / parts[-1]:.5f}, g = {g:.1f};", end=" ")
print("relative error of Eq. (13.3) at γt = 40:", book.small(misfit, 1e-6))

# %% [markdown]
# ### The paper's claims
#
# The two propositions apply, since at 0.1 K the dot is as good as empty: $\epsilon/T$ is above 100.

# %% tags=["hide-input"]
book.conventions(
    (
        "The dot's units",
        "Every GHz is an energy over h; times are in 1/γ",
        "The printed 41.67 GHz is kT/h. "
        "A 2π in γ would only rescale the frequencies.",
    ),
)


# %% tags=["hide-input"]
def gain_of_inversion(gen: ml.Generator) -> float:
    """Return the slowest real eigenvalue over the slowest of all."""
    eigenvalues = gen.spectrum(count=4).eigenvalues[1:]
    return eigenvalues[eigenvalues.imag == 0][0].real / eigenvalues[0].real


# The atom's ratio is that of any qubit, and the chain is that of Fig. 3.
atom = gain_of_inversion(ml.DaviesGenerator(ml.models.qubit(1), 1, "bose"))
H_chain = ml.models.ising_chain(5, 0.5)
chain = gain_of_inversion(ml.DaviesGenerator(H_chain, 0.1, "fermi"))
gain = following.real / gap.real

tied = slowest_even(printed)
best = pairing["printed"]
uneven = pairing["faster second"]
replacement = "App. C's Fermi rates over ordered pairs, in place of Eq. (E4)"
book.claims(
    book.Claim(
        "App. E and Fig. 7(b)",
        "Under the dot's printed Eq. (E4), λ₂ is real, and a searched unitary "
        "speeds up the relaxation exponentially.",
        book.fact(
            "a real λ₂; an overlap below 2×10⁻⁵; a faster rate",
            f"λ₂ = {book.number(printed.spectrum().eigenvalues[1])} (at even "
            f"parity, {listed(tied)}); rate {best.rate:.3g} "
            f"before, at best {best.rate_prime:.3g} after. With ordered pairs: "
            f"overlap {book.number(2 * after, 3)}; "
            f"rate {slow:.3g} before, {fast:.3g} after. Found afterwards, "
            f"with a faster second electron: {uneven.rate:.3g} before, "
            f"{uneven.rate_prime:.3g} after",
            not tied.imag.any() and best.rate_prime > best.rate,
        ),
        evidence="dot-no-speed-up",
    ),
    book.Claim(
        "Fig. 7(b)",
        "The generator behind the figure has a real λ₂.",
        book.fact("real", book.number(gap), gap.imag == 0),
        chose=replacement,
        evidence="dot-baths",
    ),
    book.Claim(
        "App. E",
        "Re λ₂ and Re λ₃ are close, so the dot gains less than the atom and "
        "the spin chain.",
        book.fact(
            "a smaller ratio of rates",
            f"×{gain:.2f} against ×{atom:.2f} and ×{chain:.2f}",
            1 < gain < min(atom, chain),
        ),
        chose=replacement,
        evidence="fig7b",
    ),
    edited=book.edited(
        globals(),
        epsilon=242.0,
        charging=1189.0,
        kelvin_initial=0.1,
        kelvin_bath=2.0,
        largest_overlap=2e-5,
        seed=0,
        macro=20,
    ),
)
