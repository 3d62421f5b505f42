# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 21. The effect costs work, and a cheaper pulse may be faster
#
# > **Not from the paper**
# >
# > The paper shows that the effect exists. We ask what it is good for.
#
# Many machines wait for a bath: a qubit to be reset, or the spins in a spectrometer to recover. A
# pulse that removes the slowest mode can cut such a wait.
#
# **The pulse costs work, exactly the free energy that it adds, and all of that ends as heat.** So
# ask first whether a pulse that *lowers* the free energy would do as well. We try two
# superconducting qubits. To put one, a *transmon*, in its ground state, it does. To bring the
# other, a *fluxonium*, from its excited state to equilibrium, it does not: there the quickest way
# down begins by going up. And no pulse can lower a state that is thermal at some other temperature,
# so there any time that you save must be paid for.
#
# ## Work against time
#
# A pulse is too short for any heat to flow, so its work $W$ is the energy that it adds. It also
# keeps the entropy. By [Eq. (1.2)](01_idea.ipynb#free-energy), then,
#
# <a id="pulse-work"></a>
#
# $$
# W = \mathrm{Tr}\,H(\rho' - \rho) = \Delta F = T\,\Delta D . \tag{21.1}
# $$
#
# So a genuine effect always has $W > 0$. What does that buy? Say that the qubit of
# [Fig. 2](02_qubit.ipynb#fig2) has *arrived* once the relative entropy $D$ stays below a target.
# `ml.wait` gives that time. We also time the *passive* state, which has the least energy that any
# pulse can leave: its largest population is on the lowest level, the next largest on the next, and
# so on.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy import constants
from scipy.integrate import quad

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
omega, temperature = 5.0, 10.0  # the qubit, in units of J
bloch = [0.276, 0.359, 0.303]
targets = [1e-2, 1e-4, 1e-8]  # of D
device = dict(ghz=5.0, anharmonicity=-0.25, millikelvin=40, T1=50, T2=30)
reset_error = 0.01  # the transmon's target; its T1 and T2 are in µs
circuit = dict(EJ=4.0, EC=1.0, EL=1.0, millikelvin=25, Q=300_000)  # in GHz
tolerated = 0.01  # the fluxonium's target, a trace distance
megahertz, kelvin, T1 = 500, 300, 1.0  # the nuclear spin below; T1 in seconds

# %%
H = ml.models.qubit(omega)
gen = ml.DaviesGenerator(H, temperature, "bose")
rho = ml.states.bloch_state(bloch)
inverted = rho.transform(ml.inverting_unitary(rho, H))
passive = rho.transform(ml.inverting_unitary(rho, -H))  # the least energy

for name, state in ("original", rho), ("inverted", inverted):
    print(f"{name}: arrives at Jt = {ml.wait(gen, state, 1e-4):.3g}")

# %% tags=["hide-input", "remove-output"]
PURPLE = ml.plots.ROTATED["color"]
RIVAL = {"color": "#0072B2", "linestyle": "-."}
runners = {
    "original": (rho, ml.plots.ORIGINAL, "o"),
    "inverted": (inverted, ml.plots.ROTATED, "^"),
    "passive": (passive, RIVAL, "v"),
}
lifetime = -1 / gen.spectrum().eigenvalues[1].real  # of the slowest mode


def work(state: qutip.Qobj) -> float:
    return qutip.expect(H, state - rho)


fig, (race, trade) = plt.subplots(1, 2, figsize=(7.4, 2.9))
target = targets[len(targets) // 2]
times = np.linspace(0, 1.15 * max(ml.wait(gen, rho, target), lifetime), 201)
tilts = np.pi * (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
length = np.linalg.norm(bloch)
turned = [
    ml.states.bloch_state(length * np.array([np.sin(tilt), 0, np.cos(tilt)]))
    for tilt in tilts
]
arch = [ml.wait(gen, state, target) for state in turned]
trade.plot(list(map(work, turned)), arch, color="0.45", label="_every pulse")
for name, (state, style, marker) in runners.items():
    D = gen.evolve(state, times).relative_entropy
    race.semilogy(times, D, label=name, **style)
    time = ml.wait(gen, state, target)
    colour = style["color"]
    dot = {"color": colour, "label": f"_{name} arrives", "zorder": 3}
    race.plot(time, target, marker, **dot)
    trade.plot(work(state), time, marker, **dot)
    shift = (5, 6) if state is rho else (0, -15)
    side = "left" if state is rho else "center"
    book.note(trade, name, (work(state), time), shift, color=colour, ha=side)
race.axhline(target, color="0.45", linewidth=0.8, label="_target")
book.note(race, "target", (0, target), (0, 3), color="0.3")
race.set(xlabel="time $Jt$", ylabel="relative entropy $D$")
race.set(ylim=(target / 30, None), title="(a) three states arrive")
race.legend(loc="upper right")
trade.margins(0.16)
trade.set(xlabel="work of the pulse, $W/J$", ylabel="time of arrival $Jt$")
trade.set(ylim=(0, None), title="(b) what every pulse costs and buys")
book.show(fig, "work-and-time")

# %% [markdown]
# <a id="work-and-time"></a>
#
# **Fig. 21.1.** The qubit on its way to $D = 10^{-4}$. (a) Inversion saves time, and the passive
# state saves more. (b) The Bloch vector turned to every angle, from straight down to straight up.
# <!-- alt: Left, three falling curves meet a horizontal target line: the passive state first, then
# the inverted one, and the original last. Right, the time of arrival against the work is an arch.
# The original lies near its top. The inverted state is its right foot, at positive work, and the
# passive state its lower left foot, at negative work. -->


# %% tags=["hide-input"]
def wasted(state: qutip.Qobj) -> float:
    """Return T times all the entropy that is produced on the way to τ."""

    def rate(t: float) -> float:
        return gen.evolve(state, [t]).entropy_production_rate[0]

    return temperature * quad(rate, 0, 20 * lifetime)[0]


rows = []
for name, (state, *_) in runners.items():
    ends = (work(state), wasted(state))
    cost, waste = (f"{x:z.3f}".replace("-", "−") for x in ends)
    waits = [ml.wait(gen, state, D) for D in targets]
    rows.append([name, cost, *waits, waste])
goals = [f"Jt to D = {book.number(D)}" for D in targets]
book.table(["state", "work W/J", *goals, "wasted/J"], rows, digits=3)

# %% [markdown]
# Inversion costs $0.605J$, whatever the target. It saves 29% of the wait for the loosest target,
# and 46% for the tightest. The saving tends to one half, because the rate has doubled. So a
# *strong* effect, which raises the rate, pays best when you must come very close to equilibrium. A
# *weak* one keeps the rate and only lowers the amplitude. It saves a fixed time, which is a smaller
# share of a longer wait. For a target above the first crossing, either kind only loses time.
#
# **Here the passive state arrives sooner still, and its pulse gives work back.** Both feet of the
# arch in [Fig. 21.1](#work-and-time)(b) are fast, since neither has any coherence, which is this
# qubit's slowest mode. Starting higher is what makes the effect a surprise, and is not what makes
# it useful.
#
# ## Where the work goes
#
# Just after the pulse the work is still there, since **excess free energy is work that could be
# extracted** ([Esposito and Van den Broeck, 2011](https://doi.org/10.1209/0295-5075/95/40004)).
# Two ideal steps would collect it from a state $\rho$ with no zero eigenvalue.
#
# 1. Switch the Hamiltonian suddenly to $H_\rho = -T\ln\rho$, for which $\rho$ is the thermal state.
#    The energy goes from $\mathrm{Tr}(H\rho)$ to $TS$. You gain the difference, $F(\rho)$, as work.
# 2. Change it slowly back to $H$, in the bath. The system stays in equilibrium, so this costs the
#    change in its free energy. That goes from $TS - TS = 0$ to $F_\mathrm{eq}$.
#
# You are left with $F(\rho) - F_\mathrm{eq} = TD$. Neither step produces entropy, so by the second
# law no method yields more.
#
# A state that just relaxes collects nothing, and wastes all of $TD$. The table's last column finds
# this waste by adding up the entropy production, [Eq. (5.5)](05_free_energy.ipynb#spohn), and
# multiplying by $T$. Inversion raises it from 2.635 to 3.240, in units of $J$. The difference is
# the pulse's work. Both states end in $\tau$, so the bath takes that work as extra heat.
#
# ## Resetting a transmon
#
# A transmon is a superconducting circuit whose two lowest levels serve as a qubit. We keep a third,
# whose spacing differs by the *anharmonicity*, so each step has its own jumps. The bath joins only
# neighbouring levels, and level 2 decays twice as fast as level 1. The qubit's populations relax in
# a time $T_1$, and its coherence in $T_2$. The jumps alone give $T_2 = 2T_1$. Noise in the spacing
# shortens that, and we take it to be white.

# %% tags=["hide-input"]
if not 0 < device["T2"] <= 2 * device["T1"]:
    raise ValueError("in device, T2 must be positive and at most 2 * T1")


# %% tags=["reset"]
def transmon(
    ghz: float, anharmonicity: float, millikelvin: float, T1: float, T2: float
) -> tuple[qutip.Qobj, list[qutip.Qobj]]:
    """Return H, in radians per µs, and the jump operators."""
    spacings = np.array([ghz, ghz + anharmonicity])
    T = constants.k * millikelvin / 1e3 / (constants.h * 1e9)  # in GHz
    f = 1 / np.expm1(spacings / T)  # the Bose occupations
    gamma = 1 / (T1 * (2 * f[0] + 1))
    jumps = [np.sqrt(2 / T2 - 1 / T1) * qutip.num(3)]  # the noise
    for n in (1, 2):
        down = np.sqrt(n * gamma) * qutip.projection(3, n - 1, n)
        jumps += [np.sqrt(f[n - 1] + 1) * down, np.sqrt(f[n - 1]) * down.dag()]
    return 2e3 * np.pi * qutip.qdiags([0, *np.cumsum(spacings)], 0), jumps


H_transmon, jumps = transmon(**device)
qubit = ml.LindbladGenerator(H_transmon, jumps)
error = 1 - qutip.fock_dm(3, 0)  # its mean is the chance of not being in 0

# %% [markdown]
# A reset is done when the *error*, the chance of not being in level 0, is down to 1%. `ml.wait`
# takes such an observable as its `measure`, and `ml.shortest_wait` searches all unitaries for the
# one after which the wait is least. In the table, "mostly $|1\rangle$" has the populations 5%, 93%
# and 2%, and "$|0\rangle$ or $|1\rangle$" is an unknown bit, with even odds.

# %% tags=["hide-input"]
floor = qutip.expect(error, qubit.steady_state)
if reset_error <= floor:
    raise ValueError(
        f"the bath leaves an error of {floor:.2g}, so the reset never ends; "
        "raise reset_error, or in device lower millikelvin or raise ghz"
    )
print(f"In equilibrium the error is {book.number(100 * floor, 2)}%.")

starts = {
    "|1⟩": qutip.fock_dm(3, 1),
    "mostly |1⟩": qutip.qdiags([0.05, 0.93, 0.02], 0),
    "|0⟩ or |1⟩": qutip.qdiags([0.5, 0.5, 0], 0),
}
rows = []
for name, state in starts.items():
    lowest = state.transform(ml.inverting_unitary(state, -H_transmon))
    by_passive = ml.wait(qubit, lowest, reset_error, measure=error)
    best = ml.shortest_wait(qubit, state, reset_error, measure=error)
    rows.append((name, best.wait_before, by_passive, best.wait))
header = ["start", "wait in µs", "if made passive", "shortest found"]
book.table(header, rows, digits=3)

# %% [markdown]
# The search finds nothing better than the passive state, and there is a reason. **If no levels are
# equal and the bath joins only neighbours, no pulse fills level 0 faster than the passive one.** On
# its way down, a higher level must pass through every lower one. So at any time, the lower it
# began, the likelier it is to be in level 0, and the best start puts the largest population lowest.
# That pulse never adds energy, so it is no Mpemba effect.
#
# The hard case is the unknown bit, which is passive already. To help it, the bath needs a shortcut.
# Let level 2 also decay straight to 0, in 1 µs:

# %% tags=["reset"]
drained = ml.LindbladGenerator(H_transmon, [*jumps, qutip.projection(3, 0, 2)])
bit = qutip.qdiags([0.5, 0.5, 0], 0)
lifted = ml.shortest_wait(drained, bit, reset_error, measure=error)
print(lifted)
print("populations after it:", lifted.state.diag().real.round(2))

# %% [markdown]
# The pulse swaps levels 1 and 2, so it need not know the bit. Now the effect does help, but the
# bath had to be built for it. The next circuit comes with such a bath.
#
# ## A fluxonium, with the pulses that a laboratory has
#
# A fluxonium is another superconducting qubit. Its phase $\varphi$ moves in a double well:
#
# $$
# H = 4E_C\, n^2 + \tfrac12 E_L\, \varphi^2 + E_J \cos\varphi ,
# $$
#
# where $n$ is the charge conjugate to $\varphi$, and $E_C$, $E_L$ and $E_J$ are the energies of the
# circuit's capacitor, inductor and junction. Half a quantum of flux threads its loop. The two
# lowest levels differ only by tunnelling between the wells. They are so close that the bath keeps a
# quarter of the population in level 1, and moves it slowly. The higher levels decay much faster. We
# take the loss to be that of a capacitor with the quality factor $Q$, which acts through $\varphi$
# with the [spectral density](14_your_system.ipynb) $\omega^2/4E_CQ$.


# %% tags=["fluxonium"]
def fluxonium(
    EJ: float, EC: float, EL: float, millikelvin: float, Q: float
) -> ml.SecularGenerator:
    """Keep the five lowest levels. Energies are in radians per µs."""
    ghz = 2e3 * np.pi
    a = qutip.destroy(60)  # the oscillator of the first two terms of H
    phase = (2 * EC / EL) ** 0.25 * (a + a.dag())
    H = np.sqrt(8 * EC * EL) * a.dag() * a + EJ * phase.cosm()
    energies, kets = np.linalg.eigh(ghz * H.full())
    kept = kets[:, :5]
    return ml.SecularGenerator(
        np.diag(energies[:5]),
        couplings=[kept.conj().T @ phase.full() @ kept],
        temperature=constants.k * millikelvin / 1e3 / constants.hbar / 1e6,
        spectral_density=lambda w: w**2 / (4 * EC * ghz * Q),
    )


flux = fluxonium(**circuit)
one = qutip.fock_dm(5, 1)

# %% [markdown]
# Suppose that an experiment leaves the qubit in $|1\rangle$, and that the next must start within a
# trace distance of 0.01 of equilibrium. A laboratory cannot make every unitary. It can drive the
# transition between two neighbouring levels, which turns one into the other by an angle that it
# chooses. These drives are the `controls`, in the order in which they act.

# %% tags=["fluxonium"]
steps = [qutip.projection(5, n, n + 1) for n in range(3)]
drives = [(step + step.dag()) / 2 for step in steps]  # the angle π is a swap
goal = dict(target=tolerated, measure="trace_distance")

two = ml.shortest_wait(flux, one, controls=drives[:2], **goal)
print(two)


# %% tags=["hide-input", "remove-output"]
def pulsed(angles: np.ndarray) -> qutip.Qobj:
    state = one
    for angle, drive in zip(angles, drives, strict=False):
        state = state.transform((-1j * angle * drive).expm())
    return state


def wait_after(angles: np.ndarray) -> float:
    return ml.wait(flux, pulsed(angles), **goal)


three = ml.shortest_wait(flux, one, controls=drives, **goal)
fig, (landscape, slip) = plt.subplots(1, 2, figsize=(7.4, 3.1))
centre = np.abs(two.angles) / np.pi
firsts = np.linspace(0, 1, 33)
seconds = np.linspace(0, 1.25, 21)
waits = [[wait_after(np.pi * np.r_[x, y]) for x in firsts] for y in seconds]
mesh = landscape.pcolormesh(firsts, seconds, waits, shading="nearest")
mesh.set_rasterized(True)
fig.colorbar(mesh)
backing = {"facecolor": "w", "edgecolor": "none", "pad": 1}
for text, point, shift in (
    ("no pulse", (0, 0), (7, 7)),
    ("passive", (1, 0), (-40, 7)),
    ("shortest", centre, (-54, -3)),
):
    dot = {"markeredgecolor": "k", "clip_on": False, "label": f"_{text}"}
    landscape.plot(*point, "wo", markersize=5, **dot)
    book.note(landscape, text, point, shift, bbox=backing)
landscape.set(xlabel=r"first angle / $\pi$, levels 0 and 1")
landscape.set(ylabel=r"second angle / $\pi$, levels 1 and 2")
landscape.set_title("(a) the wait in µs after two drives")

percents = np.linspace(-5, 5, 41)
for name, found, style in (
    ("two drives", two, {"linestyle": "--"}),
    ("three drives", three, {}),
):
    later = [wait_after(found.angles * (1 + x / 100)) for x in percents]
    slip.plot(percents, later, color=PURPLE, label=name, **style)
lowered = [wait_after([np.pi * (1 + x / 100)]) for x in percents]
slip.plot(percents, lowered, label="passive", **RIVAL)
slip.axhline(two.wait_before, label="no pulse", **ml.plots.ORIGINAL)
slip.set(xlabel="error in every angle, in %", ylabel="wait / µs")
slip.set_title("(b) with imperfect pulses")
slip.set(ylim=(0, 1.35 * two.wait_before))
slip.legend(loc="upper center", ncols=2, columnspacing=1, borderaxespad=0)
book.show(fig, "fluxonium")

# %% [markdown]
# <a id="fluxonium"></a>
#
# **Fig. 21.2.** A fluxonium at 25 mK, from $|1\rangle$ to within 0.01 of equilibrium. (a) The
# wait after a drive between levels 0 and 1, and then one between 1 and 2. (b) The best pulses, with
# all their angles too large or too small by the same share.
# <!-- alt: Left, a map of the wait over two angles. It is long almost everywhere, but for a small
# dark dip near a first angle of 0.69 pi and a second of pi. Right, the waits after two and three
# drives have their minima at zero error, and stay well below the shallow curve of the passive
# state and the level line of no pulse. -->
#
# Going down is not enough here. The passive state $|0\rangle$ *overshoots*: it has too little in
# level 1, and the slow jump must fill that level again. And no pulse can make the thermal mixture,
# since a pure state stays pure. The best pair of drives leaves the mixing to the fast decay. The
# first puts most of the state into level 0, and the second lifts the rest to level 2. From there it
# soon falls to level 1, and has lost its coherence on the way. If the shares are right, the slow
# jump has little left to do.

# %% tags=["hide-input"]
found = {
    "one drive": ml.shortest_wait(flux, one, controls=drives[:1], **goal),
    "two drives": two,
    "three drives": three,
    "any unitary": ml.shortest_wait(flux, one, **goal),
}
rows = []
for name, best in found.items():
    worst = "–"
    if best.angles is not None:
        worst = max(wait_after(best.angles * x) for x in (0.98, 1.02))
    energy = flux.energies @ (best.state - one).diag().real / (2e3 * np.pi)
    rows.append((name, best.wait, worst, energy))
header = ["pulse", "wait in µs", "if 2% off", "work / h, in GHz"]
book.table(header, rows, digits=3)

# %% [markdown]
# The dip in [Fig. 21.2](#fluxonium)(a) is narrow, because an error in an angle puts the slow modes
# back. Three drives come close to the best of all unitaries, but an error of 2% doubles
# their wait. That is still less than half the wait of the passive state.
#
# The last three pulses of the table add energy, so the free energy starts higher and overtakes. By
# the trace distance there is no effect, as the message above says: $|1\rangle$ is very far from
# equilibrium, and the pulse brings it closer. Which of two states starts further away depends on
# the measure ([chapter 18](18_which_distance.ipynb)).
#
# ## A nuclear spin at room temperature
#
# Take a proton that precesses at 500 MHz, in a sample at 300 K. Its bath is very hot, so its
# thermal Bloch vector has the tiny length $r = \tanh(\hbar\omega/2k_BT)$. The component along that
# vector relaxes in the time $T_1$. The component across it is the coherence, and dies in $T_2$.

# %%
larmor = 2 * np.pi * megahertz * 1e6  # energies are now in radians per second
room = constants.k * kelvin / constants.hbar
r = np.tanh(larmor / (2 * room))


def sample(T2: float) -> ml.DaviesGenerator:
    gamma = r / T1  # as 2f + 1 = 1/r
    dephasing = 1 / T2 - 1 / (2 * T1)
    H = ml.models.qubit(larmor)
    return ml.DaviesGenerator(H, room, "bose", gamma, dephasing)


def spin(along: float, across: float) -> qutip.Qobj:
    return ml.states.bloch_state([across * r, 0, -along * r])  # τ points down


# %% tags=["hide-input"]
if not 1e-12 < r < 0.1:
    raise ValueError(
        f"megahertz and kelvin give the polarisation r = {r:.3g}, and this "
        "section needs one between 1e-12 and 0.1; for a cold qubit, edit device"
    )

# %% [markdown]
# Measure the two components in units of $r$, and call them $u$ (along) and $v$ (across).
# Equilibrium is $u = 1$, $v = 0$. A Bloch vector of small length $s$ has the entropy
# $\ln 2 - s^2/2$. With that, $D$ becomes half its squared distance from the thermal vector:
#
# <a id="hot-spin"></a>
#
# $$
# \begin{aligned}
# D(t) = \frac{r^2}{2} \big[ & (u - 1)^2\, e^{-2t/T_1} \\
# & + v^2\, e^{-2t/T_2} \big] .
# \end{aligned} \tag{21.2}
# $$
#
# Start from a spin that was tipped by 90°, with $u = 0$ and $v = 1$. Another 90° inverts it, to
# $u = -1$ and $v = 0$. The bracket is $e^{-2t/T_1} + e^{-2t/T_2}$ for the first state, and
# $4e^{-2t/T_1}$ for the second. So the inverted spin starts twice as high. With $T_2 = 2T_1$, the
# two are equal when $e^{-t/T_1} = 3e^{-2t/T_1}$. Whatever $r$ is, they cross at $t_m = T_1\ln 3$.
#
# This makes a clean demonstration, but a poor way to save time. Turn the tipped spin *back* by 90°,
# to its passive state, and it is in equilibrium at once.
#
# ### When does the effect survive a short $T_2$?
#
# **If $T_2 > T_1$, inversion wins from every state with a coherence,** which is then the slowest
# mode. But real spins often dephase faster than that. In living tissue, $T_2$ is typically far
# below $T_1$ ([Dietrich, 2018](https://dtrx.de/od/mmm/mmm_20180117.html)).
#
# **If $T_2 < T_1$, inversion never wins.** The populations are now slowest, so the winner is the
# state with the smaller $|u - 1|$. A pulse that adds energy lowers $u$. For $u \le 1$, that only
# moves it further from 1, so no pulse gives an effect. Inversion fails for any $u$: it points the
# vector straight away from equilibrium, which makes $|u - 1|$ as large as it can be.
#
# **But with $T_2 < T_1$ a gentler pulse wins if $u > 1$,** as when the spin starts colder than its
# bath. Take $u = 2$ and $v = 0$, for a spin that comes from a bath at 150 K. Tip it by 60°, to
# $u = 1$ and $v = \sqrt3$. It starts three times as high. But its populations are already right,
# and all of its excess is coherence, which dies quickly. Here a short $T_2$ *causes* the effect.
#
# In both of our races, [Eq. (21.2)](#hot-spin) gives the same formula for the crossing time:
#
# <a id="spin-crossing"></a>
#
# $$
# t_m = \frac{\ln 3}{2\,|1/T_1 - 1/T_2|} . \tag{21.3}
# $$
#
# At $T_2 = T_1$ everything decays alike, and no curves of [Eq. (21.2)](#hot-spin) cross.

# %%
tipped = spin(0, 1), spin(-1, 0)  # each pair: before and after the pulse
cold = spin(2, 0), spin(1, np.sqrt(3))

for name, pair, T2 in (("tipped", tipped, 2 * T1), ("cold", cold, T1 / 2)):
    t_m = ml.compare(sample(T2), *pair).crossing_time
    by_hand = np.log(3) / (2 * abs(1 / T1 - 1 / T2))
    print(f"{name} spin: crossing at {t_m:.3g} s; by hand, {by_hand:.3g} s")

# %% tags=["hide-input", "remove-output"]
kT = constants.k * kelvin
per_mole = 1e6 * constants.N_A * kT  # turns D into microjoules per mole
fig, (*panels, survival) = plt.subplots(1, 3, figsize=(7.4, 2.9))
seconds = np.linspace(0, 2.5 * T1, 201)
races = (
    ("(a) tipped, $T_2 = 2T_1$", tipped, 2 * T1, "inverted"),
    ("(b) cold, $T_2 = T_1/2$", cold, T1 / 2, "turned 60°"),
)
for ax, (title, pair, T2, pulse) in zip(panels, races, strict=True):
    bath = sample(T2)
    styles = {"original": ml.plots.ORIGINAL, pulse: ml.plots.ROTATED}
    for state, (name, style) in zip(pair, styles.items(), strict=True):
        D = bath.evolve(state, seconds).relative_entropy
        ax.semilogy(seconds, per_mole * D, label=name, **style)
    t_m = ml.compare(bath, *pair).crossing_time
    point = t_m, per_mole * bath.evolve(pair[0], [t_m]).relative_entropy[0]
    book.mark_crossing(ax, *point)
    ax.set(title=title, xlabel="time / s")
    ax.set_ylim(per_mole * r**2 * np.array([3e-3, 5]))
    ax.legend(loc="upper right", handlelength=1.6, borderaxespad=0)
panels[0].set_ylabel(r"$F - F_\mathrm{eq}$, in µJ per mole")
panels[1].tick_params(labelleft=False)

for ratios in (np.linspace(0.02, 0.95, 94), np.linspace(1.05, 2, 96)):
    formula = T1 * np.log(3) / (2 * abs(1 - 1 / ratios))
    survival.plot(ratios, formula, color="0.45", linewidth=1, label="_formula")
ratios = np.arange(1, 11) / 5
for name, pair, marker in (("cold", cold, "s"), ("tipped", tipped, "^")):
    verdicts = {x: ml.compare(sample(x * T1), *pair) for x in ratios}
    won = [(x, v.crossing_time) for x, v in verdicts.items() if v.genuine]
    dots = {"color": PURPLE, "markersize": 5, "label": name}
    survival.plot(*np.transpose(won), marker, **dots)
    x = 0.36 if pair is cold else 1.66
    survival.text(x, 3.2 * T1, name, color=PURPLE, ha="center")
survival.axvline(1, color="0.45", linestyle=":", linewidth=0.8)
survival.set(xlabel="$T_2/T_1$", ylabel="crossing time / s", ylim=(0, 5 * T1))
survival.set_title("(c) which race is won")
book.show(fig, "nuclear-spin")

# %% [markdown]
# <a id="nuclear-spin"></a>
#
# **Fig. 21.3.** Protons at room temperature, with $T_1 = 1$ s. (a) Inversion wins if $T_2$ is long.
# (b) A cold spin wins by *gaining* coherence if $T_2$ is short. (c) We ran both races at ten values
# of $T_2$, and mark each genuine effect. The lines are [Eq. (21.3)](#spin-crossing).
# <!-- alt: In two logarithmic plots, the rotated spin starts with a few microjoules per mole, above
# the original, and crosses it after about one second and half a second. In the third plot, the
# crossing time diverges where T2 equals T1. The cold spin wins only to the left of that, and the
# tipped spin only to the right. -->
#
# The cold spin is where the effect earns its keep, since it is passive already and has no rival. A
# thermal spin that is *hotter* than its bath has $0 < u < 1$, and no pulse helps it, whatever $T_2$
# is. Suppose that we must wait until the cold spin's Bloch vector is within $0.01\,r$ of
# equilibrium.

# %% tags=["hide-input"]
near = 0.01 * r / 2  # the trace distance is half that between Bloch vectors
rows = []
for ratio in (0.5, 0.1):
    bath = sample(ratio * T1)
    before, after = (bath.evolve(s, [0]).relative_entropy[0] for s in cold)
    waits = [ml.wait(bath, s, near, measure="trace_distance") for s in cold]
    rows.append((ratio, *waits, per_mole * (after - before)))
header = ["T₂ / T₁", "wait in s", "after the pulse", "work in µJ per mole"]
book.table(header, rows, digits=2)

# %% [markdown]
# With $T_2 = T_1/10$, the pulse cuts the wait from 4.6 s to about half a second. The work is the
# same for any $T_2$. What it buys depends on how much faster the next mode is.
#
# ### How $F$ is measured, and how large it is
#
# No meter reads $F$. One measures the Bloch vector, and computes $F$ from it. The component across
# the field precesses, and induces a voltage in a coil: that gives $v$. To get $u$, repeat the run,
# and turn that component into the plane with a 90° pulse. Divide both by the signal of the thermal
# sample. Then $F - F_\mathrm{eq} = k_BT\,r^2\,[(u - 1)^2 + v^2]/2$.

# %% tags=["hide-input"]
before, after = (sample(T1).evolve(s, [0]).relative_entropy[0] for s in tipped)
print(f"thermal polarisation: r = {book.number(r, 2)}")
print(
    f"work to invert the tipped spin: {book.number(kT * (after - before), 2)}"
    f" joules, or {book.number(per_mole * (after - before), 2)} µJ per mole"
)

# %% [markdown]
# So $D$ is only about $10^{-9}$. Yet the crossing is in plain view, since a sample holds so many
# spins, and at $t_m$ their signals are still a good part of the thermal one. The work is tiny too.
# It counts only what the spins absorb, and not what it takes to run the apparatus.
#
# ### It has been done
#
# [Schnepper et al. (2025)](https://arxiv.org/abs/2511.14552) report the genuine effect in a spin-½
# that is coupled to a heat sink. As a proof of concept, they use it to raise the cooling power of a
# quantum Otto refrigerator. We have not computed such a cycle.
#
# [Chatterjee et al. (2025)](https://arxiv.org/abs/2509.13451) engineer no bath. They prepare
# nuclear spins in chosen states, and leave them to relax, mainly through their dipolar coupling.
# They too report the genuine effect.
#
# Our spin is not a model of either experiment. Of the works that this chapter brings in, these two
# included, we read only the abstract or the opening.
#
# ## Exercise
#
# A spin starts colder still, at $u = 3$ and $v = 0$, and has $T_2 = T_1/10$. You may turn it by any
# angle. Predict which angle gives a strong effect, and which angles give a weak one.

# %% [markdown]
# <details><summary>Solution</summary>
#
# Any turn adds energy, and leaves $u = 3\cos\theta$. The slowest mode is gone at $u = 1$, so
# $\theta = 70.5^\circ$ gives a strong effect, at ten times the rate. A weak one needs only
# $|u - 1| < 2$, which holds up to $109.5^\circ$. More work than that buys a *longer* wait.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rows = []
for angle in (np.arccos(1 / 3), *np.radians([30, 109, 110])):
    state = spin(3 * np.cos(angle), 3 * np.sin(angle))
    result = ml.compare(sample(T1 / 10), spin(3, 0), state)
    rows.append((np.degrees(angle), result.genuine, result.rate_prime * T1))
book.table(["angle in degrees", "genuine", "rate × T₁"], rows)

# %% [markdown]
# ## What to take away
#
# ### When is the shortest wait a Mpemba effect?
#
# Here is every system of this chapter once more, with one rule for all: wait until $D$ is
# $10^{-4}$ of what it was before the pulse, and allow any unitary.

# %% tags=["hide-input"]
short_T2 = sample(T1 / 10)
cases = {
    "qubit of Fig. 2": (gen, rho),
    "transmon, mostly |1⟩": (qubit, starts["mostly |1⟩"]),
    "fluxonium, |1⟩": (flux, one),
    "tipped spin": (sample(2 * T1), spin(0, 1)),
    "transmon, unknown bit": (qubit, bit),
    "drained transmon, unknown bit": (drained, bit),
    "cold spin, short T₂": (short_T2, spin(2, 0)),
    "warm spin, short T₂": (short_T2, spin(0.5, 0)),
}
rows = []
for name, (system, state) in cases.items():
    levels = system.eigenbasis
    energy = qutip.qdiags(system.energies, 0).transform(levels)
    lowest = state.transform(ml.inverting_unitary(state, -energy))
    start = system.evolve(state, [0]).relative_entropy[0]
    best = ml.shortest_wait(system, state, 1e-4 * start)
    saved = 1 - best.wait / best.wait_before
    verdict = ml.compare(system, state, best.state)
    way = "up" if qutip.expect(energy, best.state - state) > 0 else "down"
    if verdict.genuine:
        way += ": a genuine effect"
    is_passive = (lowest - state).norm() < 1e-9 * r
    way = way if saved > 1e-3 else "–"
    rows.append((name, is_passive, f"{saved:.0%}", way))
book.table(["start", "passive?", "time saved", "the pulse goes"], rows)

# %% [markdown]
# **From a thermal state, the only way to save time is to go up.** The same holds for any passive
# state, if no levels are equal. Every pulse raises its free energy, so one that helps must start
# higher and overtake. That is a genuine effect, unless it falls behind again after the target. It
# may also be that none helps, as for the warm spin.
#
# From any other state there is a way down as well, and the bath decides between the two. Going down
# won for the qubit and the tipped spin, whose passive states have lost their slow coherence and are
# near equilibrium too. It won for the excited transmon, whose equilibrium is nearly the ground
# state. Going up won for the fluxonium, whose passive state still holds much of a slow mode, and
# whose higher levels empty quickly. These are examples and no theorem, so for your own system, ask
# `shortest_wait`.
#
# **Must you know $\rho$?** Something of it, and that is the second cost. No pulse works for every
# state. A unitary can be undone, so there is always a state that it turns into a slow one.
#
# Inversion needs the eigenvectors of $\rho$, in order, but no rates. To cancel a population mode
# you must know the bath too. So the effect suits a process that repeats, and starts each time from
# the same state. A small error in the state or the pulse can excite the slowest mode a little. If
# the original has more of that mode, the pulse keeps a lead
# ([Fig. 15.2](15_exact_cancellation.ipynb#pulse-error)). If it has none, the pulse ends behind.
#
# ### What this does not explain
#
# **Water.** Our systems obey a linear equation with fixed rates. Water flows, evaporates and
# freezes, and its effect is disputed:
# [Burridge and Linden (2016)](https://doi.org/10.1038/srep37665) find that hotter water takes
# longer to cool. Only a lesson carries over. One number, such as a temperature, need not tell how
# long a system will take.
#
# **Strong coupling.** We assumed a weak bath with no memory. Otherwise the steady state need not be
# thermal, and $F$ need not fall at all times. Memory brings effects of its own
# ([Strachan et al., 2025](https://doi.org/10.1103/PhysRevLett.134.220403)).
#
# **Closed systems.** With no bath, $F$ is constant and no mode decays. There, "quantum Mpemba
# effect" means that a part of the system regains a symmetry sooner if it began by breaking it more.
# Our proofs say nothing about that.
#
# ### What we leave open
#
# - With several modes to cancel, how high can a state start? Our ceiling is then only a bound.
# - In a large system, how much of the gain can a few local gates keep?
# - When does a whole machine gain, once the pulse's work and duration are charged to it?
#
# ### What to read next
#
# Read [the paper](https://arxiv.org/abs/2403.16959) itself, and
# [Lu and Raz (2017)](https://doi.org/10.1073/pnas.1701264114) for the classical idea.
# [Teza et al. (2025)](https://arxiv.org/abs/2502.01758) review the field, from water to heat
# engines. [Ares et al. (2025)](https://arxiv.org/abs/2502.08087) review the quantum effects, both
# open and closed.
#
# ### Further, and first
#
# We began by asking how a state can start further away and arrive first. It seemed a paradox only
# because we took distance for time. Free energy says how much a state has to lose. The modes say
# how fast it can lose it. **Wait long enough, and what counts is not how far you had to go, but the
# slowest thing that you carry.**
