# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 17. In the laboratory, one ion can skip its slowest mode
#
# > **Not from the paper**
# >
# > This is the trapped-ion experiment of
# > [Zhang et al. (2025)](https://doi.org/10.1038/s41467-024-54303-0). Their model gives the
# > speed-up that they report. We had no measured data, so we test only the model.
#
# What does the effect look like in an experiment? Lasers couple the ground state $|0\rangle$ of a
# calcium ion to two other levels, one strongly and one weakly. Population is slow to pass through
# the weak link, so the ion takes milliseconds to settle. If it starts with the right populations
# and phases, little needs to pass, and it settles twenty times sooner.
#
# Level $|j\rangle$ is driven at the *Rabi frequency* $\Omega_j$, and decays at the rate $\kappa_j$.
# In the frame that rotates with the lasers, the Hamiltonian and the jump operators are
#
# <a id="ion"></a>
#
# $$
# \begin{aligned}
# H &= \sum_{j=1,2} \frac{\Omega_j}{2} \big(|0\rangle\langle j| + |j\rangle\langle 0|\big), \\
# L_j &= \sqrt{\kappa_j}\, |0\rangle\langle j|.
# \end{aligned} \tag{17.1}
# $$

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import qutip
from scipy.linalg import expm, null_space
from scipy.optimize import bisect, brentq

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
Omega_1 = 2 * np.pi * 0.020  # 2π × 20 kHz. Times are in µs, and rates in 1/µs.
kappa_1 = 2 * Omega_1
kappa_2 = 0.0015 * Omega_1
ratio = 0.06  # Ω₂/Ω₁ in their Figs. 1 and 2
large_ratio = 0.25  # the largest in their Fig. 3

# %%
ket = [qutip.basis(3, n) for n in range(3)]


def ion(ratio: float) -> ml.LindbladGenerator:
    down_1 = ket[0] * ket[1].dag()  # |0⟩⟨1|
    down_2 = ket[0] * ket[2].dag()  # |0⟩⟨2|
    drive = Omega_1 / 2 * (down_1 + ratio * down_2)
    jumps = [np.sqrt(kappa_1) * down_1, np.sqrt(kappa_2) * down_2]
    return ml.LindbladGenerator(drive + drive.dag(), jumps)


gen = ion(ratio)

# %% tags=["hide-input", "remove-output"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.1))
left.plot([-1.3, 1.3], [0, 0], color="C2", linewidth=3)
left.text(0, -0.08, r"$|0\rangle$", ha="center", va="top")
links = (1, -1, 1.0, kappa_1 / Omega_1), (2, 1, ratio, kappa_2 / Omega_1)
for j, side, rabi, decay in links:
    left.plot([0.25 * side, 1.3 * side], [1, 1], f"C{j - 1}", linewidth=3)
    left.text(0.78 * side, 1.07, rf"$|{j}\rangle$", ha="center")
    for x, symbol, size, tips, colour in (
        (0.45, r"\Omega", rabi, "<|-|>", f"C{j - 1}"),
        (1.1, r"\kappa", decay, "-|>", "0.55"),
    ):
        width = 0.6 + 2 * np.sqrt(min(size, 2))
        style = dict(arrowstyle=tips, color=colour, lw=width, mutation_scale=14)
        book.arrow(left, (x * side, 0.96), (x * side, 0.04), **style)
        words = f"${symbol}_{j}$\n{book.number(size, 3)}"
        box = dict(facecolor="w", edgecolor="none", pad=2)
        left.text(x * side, 0.5, words, ha="center", va="center", bbox=box)
left.set(xlim=(-1.5, 1.5), ylim=(-0.25, 1.25))
left.set_title(r"(a) drives and decays, in units of $\Omega_1$")
left.set_axis_off()

times = np.geomspace(0.1, 1000, 161) / Omega_1
run = gen.evolve(ket[0], times)
for n, style in enumerate(["C2-", "C0--", "C1-."]):
    population = run.expect(ket[n].proj()).real
    right.semilogx(times, population, style, label=rf"$|{n}\rangle$")
right.set(xlabel="time (µs)", ylabel="population", ylim=(0, 1.05))
right.set_title(r"(b) starting from $|0\rangle$")
right.legend(loc="upper right", ncols=3, columnspacing=1, borderaxespad=0)
book.show(fig, "ion-levels")

# %% [markdown]
# <a id="ion-levels"></a>
#
# **Fig. 17.1.** The ion. (a) Lasers drive it with the Rabi frequencies $\Omega_j$ (double arrows),
# and its levels decay at the rates $\kappa_j$ (grey). (b) Level $|1\rangle$ fills within tens of
# microseconds, and $|2\rangle$ takes a millisecond.
# <!-- alt: Three levels in a V. Level 1 has a thick drive and a thick decay arrow, and level 2 has
# thin ones. Beside them, the populations change in two steps, far apart in time. -->
#
# The second step in [Fig. 17.1](#ion-levels)(b) is the slowest [mode](01_idea.ipynb), which the
# experiment sets out to skip.
#
# ## Their fast state
#
# We write $\lambda_2$ for the slowest mode's eigenvalue, and $\lambda_3$ and $\lambda_4$ for the
# next two. The amplitude with which a pure state excites the slowest mode is the mean of an
# operator, $a_2 = \langle\psi|l_2|\psi\rangle$, where $l_2$ is called the *left mode*. Here the
# mode does not oscillate, so $l_2$ is Hermitian.
#
# Take its eigenvector $|\phi_1\rangle$ with the lowest eigenvalue, $\alpha_1 < 0$, and
# $|\phi_2\rangle$ with the highest, $\alpha_2 > 0$. One excites the mode with a negative amplitude,
# and the other with a positive one. Following
# [Carollo et al. (2021)](https://doi.org/10.1103/PhysRevLett.127.060401), the authors superpose two
# such vectors so that these cancel:
#
# <a id="fast-state"></a>
#
# $$
# \begin{aligned}
# |\psi\rangle &= \cos s\, |\phi_1\rangle + e^{i\chi} \sin s\, |\phi_2\rangle, \\
# \tan^2 s &= |\alpha_1/\alpha_2|.
# \end{aligned} \tag{17.2}
# $$
#
# Then $a_2 = \alpha_1\cos^2 s + \alpha_2\sin^2 s = 0$, whatever the phase $\chi$. Theirs is
# $-\pi/2$.


# %%
def rephased(mode: qutip.Qobj) -> qutip.Qobj:
    """A mode's phase is arbitrary, so fix it by ⟨2|l|2⟩ > 0."""
    return mode * np.exp(-1j * np.angle(mode[2, 2]))


def slow_mode(gen: ml.Generator) -> qutip.Qobj:
    return rephased(gen.spectrum().left(1))  # 0 is steady, 1 the slowest mode


def fast_state(l_2: qutip.Qobj, chi: float = -np.pi / 2) -> qutip.Qobj:
    hermitian = (l_2 + l_2.dag()) / 2  # all of it, if the mode is real
    alpha, phi = np.linalg.eigh(hermitian.full())  # ascending, as columns
    phi = phi * np.exp(-1j * np.angle(phi[0]))  # arbitrary too: fix ⟨0|φ⟩ > 0
    s = np.arctan(np.sqrt(abs(alpha[0] / alpha[-1])))  # Eq. (17.2)
    psi = np.cos(s) * phi[:, 0] + np.exp(1j * chi) * np.sin(s) * phi[:, -1]
    return qutip.Qobj(psi)


fast = fast_state(slow_mode(gen))
starts = {"|0⟩": ket[0], "|2⟩": ket[2], "fast state": fast}

# %% tags=["hide-input"]
rows = []
for name, state in {**starts, "steady state": gen.steady_state}.items():
    populations = qutip.expect([level.proj() for level in ket], state)
    amplitude = abs(gen.spectrum().amplitudes(state)[1])
    rows.append((name, *populations, book.small(amplitude)))
header = ["state", "population of |0⟩", "of |1⟩", "of |2⟩", "slow amplitude"]
book.table(header, rows, digits=3)

# %% [markdown]
# With our choice of the phase $\chi$, the fast state has nearly the steady populations, so little
# has to pass through the weak link. With another phase, the coherence of $|0\rangle$ and
# $|2\rangle$ would make up the difference. Yet the fast state starts further from the steady state
# $\tau$ than either basis state. It is pure, so its coherences are far too large. Unlike the
# coherences of chapter 1 they die quickly, since the strong link keeps disturbing $|0\rangle$ and
# $|1\rangle$.
#
# The ion is driven, so it has no temperature and no free energy. We measure "further" by the
# [trace distance](18_which_distance.ipynb), which is half the sum of the sizes of the eigenvalues
# of $\rho - \tau$. An effect is then *genuine* if the state that starts further away ends nearer.

# %% tags=["hide-input", "remove-output"]
styles = {
    "|0⟩": {"label": r"$|0\rangle$", **ml.plots.ORIGINAL},
    "|2⟩": {"label": r"$|2\rangle$", **ml.plots.ORIGINAL, "linestyle": "-."},
    "fast state": {"label": "their fast state", **ml.plots.ROTATED},
}
late = 25 / Omega_1
early = np.linspace(0, 6 / Omega_1, 121)
times = np.linspace(0, late, 201)
fig, (left, right) = plt.subplots(1, 2)
for name, state in starts.items():
    left.plot(early, gen.evolve(state, early).trace_distance, **styles[name])
    distance = gen.evolve(state, times).trace_distance
    right.semilogy(times, distance, **styles[name])
races = {}
for name in ("|0⟩", "|2⟩"):
    races[name] = ml.compare(gen, starts[name], fast, measure="trace_distance")
    if (time := races[name].crossing_time) and time < early[-1]:
        height = gen.evolve(fast, [time]).trace_distance
        book.mark_crossing(left, time, height[0], "")
left.set(ylim=(0, None), title="(a) the crossings")
right.set(title="(b) the rates")
for ax in (left, right):
    ax.set(xlabel="time (µs)", ylabel="trace distance")
    ax.legend(loc="lower left")
book.show(fig, "ion-race")

# %% [markdown]
# <a id="ion-race"></a>
#
# **Fig. 17.2.** The model of the ion at $\Omega_2 = 0.06\,\Omega_1$, from three starts. (a) The
# fast state begins furthest from the steady state, and passes the other two at the dots. (b) The
# same over a longer time, on a logarithmic axis.
# <!-- alt: The fast state starts with the largest trace distance. It passes level 2 within a few
# microseconds and level 0 after about 24. By 200 microseconds it has fallen by four orders of
# magnitude, while the other two have hardly moved. -->
#
# In [Fig. 17.2](#ion-race) both basis states stall, since they must wait for the slowest mode. It
# lives thirty times as long as the next:


# %% tags=["hide-input"]
def modes_by_hand(gen: ml.Generator) -> tuple[np.ndarray, list[qutip.Qobj]]:
    """The left modes are the eigenvectors of the generator's transpose."""
    values, vectors = np.linalg.eig(gen.liouvillian().full().T)
    order = np.argsort(-values.real)  # slowest first
    left = [qutip.Qobj(vectors[:, k].reshape(3, 3)) for k in order]
    return values[order], left


by_hand = -modes_by_hand(gen)[0].real
names = {1: "the slowest, λ₂", 2: "the next, λ₃", 3: "the one after, λ₄"}
rows = [(names[k], by_hand[k] / Omega_1, 1 / by_hand[k]) for k in names]
book.table(["mode", "rate / Ω₁", "lifetime in µs"], rows)

# %% [markdown]
# ## The exceptional point
#
# A larger $\Omega_2$ widens the weak link, so the slowest rate rises towards the next. Where the
# two meet, their modes become one mode, and this is called an *exceptional point*. Beyond it they
# are a complex pair, which oscillates as it decays. A damped pendulum does the same at critical
# damping, as its friction is reduced.


# %% tags=["hide-input"]
def oscillates(ratio: float) -> int:
    """+1 if the slowest mode is complex beyond rounding, and otherwise −1."""
    slowest = modes_by_hand(ion(ratio))[0][1]
    return 1 if abs(slowest.imag) > 1e-6 * Omega_1 else -1


ratios = np.linspace(0.01, 0.4, 79)
exceptional = None
for low, high in zip(ratios[:-1], ratios[1:], strict=True):
    if oscillates(low) < oscillates(high):
        exceptional = bisect(oscillates, low, high)
        merged_values, merged = modes_by_hand(ion(exceptional))
        merged_rates = -merged_values.real / Omega_1
        cosine = abs(merged[1].overlap(merged[2]))
        kilohertz = 1000 * exceptional * Omega_1 / (2 * np.pi)
        print(f"Ω₂/Ω₁ = {exceptional:.6f}, or Ω₂ = 2π × {kilohertz:.3f} kHz")
        print("the two slowest rates / Ω₁:", np.round(merged_rates[1:3], 4))
        print(f"cosine of the angle between the two modes: {cosine:.6f}")
        break

# %% tags=["hide-input", "remove-output"]
shown = np.sort([*ratios, exceptional]) if exceptional else ratios
slowest = 1000 * np.array([modes_by_hand(ion(r))[0][1:4] for r in shown])
fig, (left, right) = plt.subplots(1, 2)
for k, line in enumerate(["-", "--", ":"]):
    left.plot(shown, -slowest[:, k].real, line, label=rf"$\lambda_{k + 2}$")
right.plot(shown, abs(slowest[:, 0].imag) / (2 * np.pi), label=r"$\lambda_2$")
for ax, label in ((left, "_exceptional point"), (right, "exceptional point")):
    if exceptional:
        ax.axvline(exceptional, color="0.45", linewidth=0.8, label=label)
    ax.set_xlabel(r"$\Omega_2/\Omega_1$")
left.set_ylabel(r"$-\mathrm{Re}\,\lambda$ (1/ms)")
left.set_title("(a) the three slowest rates")
right.set_ylabel(r"$|\mathrm{Im}\,\lambda_2|/2\pi$ (kHz)")
right.set_title("(b) the frequency of the slowest")
tight = dict(columnspacing=0.8, handlelength=1.5, handletextpad=0.4)
left.legend(loc="lower right", ncols=3, **tight)
right.legend(loc="lower right", **tight)
book.show(fig, "ion-modes")

# %% [markdown]
# <a id="ion-modes"></a>
#
# **Fig. 17.3.** The slow modes of the ion against its second Rabi frequency. The vertical line is
# the exceptional point. (a) The slowest rate, of $\lambda_2$, merges there with the next.
# (b) Beyond it, the pair oscillates.
# <!-- alt: The slowest rate rises and the second falls until they merge at a ratio of 0.166. They
# go on as one curve, well below the third rate. The frequency is zero up to that ratio, and then
# rises like a square root. -->
#
# ## A unitary that still works beyond the point
#
# Beyond the point in [Fig. 17.3](#ion-modes), $l_2$ is not Hermitian, so the amplitude $a_2$ has a
# real and an imaginary part. The authors apply [Eq. (17.2)](#fast-state) to the Hermitian part of
# $l_2$, which cancels only the real part. Their state then wins only by having less of the slowest
# mode, which is a *weak* effect. They conclude that the *strong* effect, a higher rate, ends at the
# exceptional point. That is right for their state, but not for every state.
#
# The angle $s$ cancels the real part whatever the phase $\chi$. So $\chi$ is still free, and for
# this ion we can tune it until the imaginary part vanishes too.


# %% tags=["hide-input"]
def imaginary_part(chi: float, l_2: qutip.Qobj) -> float:
    return np.imag(qutip.expect(l_2, fast_state(l_2, chi)))


def tuned_phase(l_2: qutip.Qobj) -> float:
    if imaginary_part(-np.pi, l_2) * imaginary_part(0, l_2) > -1e-12:
        return -np.pi / 2  # no change of sign, so keep their phase
    return brentq(imaginary_part, -np.pi, 0, args=(l_2,), xtol=1e-14)


rows = []
for r in (0.167, 0.18, large_ratio):
    model = ion(r)
    chi = tuned_phase(slow_mode(model))
    tuned = fast_state(slow_mode(model), chi)
    verdict = ml.compare(model, ket[0], tuned, measure="trace_distance")
    rates = verdict.rate / Omega_1, verdict.rate_prime / Omega_1
    rows.append((r, np.degrees(chi), *rates, verdict.genuine))
header = [
    "Ω₂/Ω₁",
    "χ in degrees",
    "rate / Ω₁ from |0⟩",
    "from the tuned state",
    "genuine",
]
book.table(header, rows, digits=3)

# %% tags=["hide-input", "remove-output"]
beyond = ion(large_ratio)
l_2 = slow_mode(beyond)
chi = tuned_phase(l_2)
purple = ml.plots.ROTATED["color"]
cancelled = abs(imaginary_part(chi, l_2)) < 1e-9
tuning = "tuned phase" if cancelled else "failed at this large_ratio"
fig, (left, right) = plt.subplots(1, 2)
zoom = max(5, 1.5 * abs(np.degrees(chi) + 90))
angles = np.linspace(-90 - zoom, -90 + zoom, 61)
parts = [imaginary_part(angle, l_2) for angle in np.radians(angles)]
left.axhline(0, color="0.45", linewidth=0.8)
left.plot(angles, parts, label="_Im a₂")
for phase, marker, style in (
    (-np.pi / 2, "s", dict(ms=7, fillstyle="none", label="their fast state")),
    (chi, "o", dict(ms=6, label=tuning)),
):
    point = np.degrees(phase), imaginary_part(phase, l_2)
    left.plot(*point, marker, color=purple, **style)
reach = max(0.04, 1.1 * np.abs(parts).max())
left.set(xlabel=r"phase $\chi$ (degrees)")
left.set(ylabel=r"Im $a_2$", ylim=(-reach, reach))
left.set_title("(a) what is left to cancel")
left.legend()

times = np.linspace(0, 40 / Omega_1, 201)
dotted = dict(label=tuning, color=purple, marker="o", ms=4, markevery=20)
for state, style in (
    (ket[0], styles["|0⟩"]),
    (fast_state(l_2), styles["fast state"]),
    (fast_state(l_2, chi), dotted),
):
    right.semilogy(times, beyond.evolve(state, times).trace_distance, **style)
right.set(xlabel="time (µs)", ylabel="trace distance", title="(b) the race")
right.legend()
book.show(fig, "ion-beyond")

# %% [markdown]
# <a id="ion-beyond"></a>
#
# **Fig. 17.4.** Beyond the exceptional point, at $\Omega_2 = 0.25\,\Omega_1$. (a) The imaginary
# part of the slow amplitude passes through zero as the phase turns. (b) Their state ends parallel
# to $|0\rangle$, which is a weak effect. With the tuned phase it keeps the faster rate.
# <!-- alt: The imaginary part of the amplitude crosses zero within two degrees of the phase of
# their state. In the race, their state and the tuned one fall together at first. Theirs then
# wobbles along the slope of level 0, while the tuned one goes on falling twice as steeply. -->
#
# With our choice of phases, their state misses by only a few degrees. The purple curves in
# [Fig. 17.4](#ion-beyond)(b) part only at a distance of about $10^{-3}$, and we cannot tell whether
# an experiment could resolve that. [Fig. 15.2](15_exact_cancellation.ipynb#pulse-error) shows how
# long a speed-up outlasts an imperfect pulse.
#
# ## Exercise
#
# An experiment can start once the ion is within a trace distance of 0.01 of its steady state. From
# the table of lifetimes, predict the wait from each start of [Fig. 17.2](#ion-race).

# %% [markdown]
# <details><summary>Solution</summary>
#
# A distance near 0.5 must fall by a factor of 50. That takes $\ln 50 \approx 4$ lifetimes of the
# slowest mode that the state excites: over 2 ms from either basis state, and 70 µs from the fast
# state. The fast state really needs 100 µs, since its curve is slow to reach its final slope.
#
# </details>

# %% mystnb={"code_prompt_show": "Show the solution"} tags=["hide-cell"]
# Solution
rows = []
for name, state in starts.items():
    verdict = ml.compare(gen, ket[0], state, measure="trace_distance")
    lifetime = 1 / verdict.rate_prime
    wait = ml.wait(gen, state, 0.01, measure="trace_distance")
    rows.append((name, np.log(50) * lifetime, wait))
book.table(["start", "estimate in µs", "wait in µs"], rows, digits=3)

# %% [markdown]
# ## Against their paper
#
# We read their preprint of November 2024 and its supplement second-hand, in a transcription without
# the figures. Nothing here enters the [report](../manual/report.md). They call the slowest
# mode's eigenvalue $\lambda_1$, where we write $\lambda_2$.
#
# We had to assume which two eigenvectors make up their fast state, and their phases. We take the
# extreme eigenvalues, as in [Theorem 3](15_exact_cancellation.ipynb#range), and make each
# $\langle 0|\phi\rangle$ and $\langle 2|l_2|2\rangle$ positive. Other choices cancel the mode too,
# but they move the crossings.
#
# It is no accident that a fast state exists beyond the exceptional point. The steady state has
# $a_2 = 0$, and it is a mixture of pure states, so zero is an average of their amplitudes. By the
# Toeplitz-Hausdorff theorem, the amplitudes of all pure states fill a convex region of the complex
# plane. So that region contains zero, and some pure state lacks the mode. The library's
# [`accelerate`](14_your_system.ipynb) searches all of them, and for the ion of
# [Fig. 17.4](#ion-beyond) it even cancels the next pair of modes.

# %% tags=["hide-input"]
found = ml.accelerate(beyond, ket[0], measure="trace_distance", goal="fastest")
before, after = found.verdict.rate, found.verdict.rate_prime
left_modes = modes_by_hand(beyond)[1]
remains = sum(abs(qutip.expect(mode, found.state)) for mode in left_modes[1:5])
print(f"rate / Ω₁: {before / Omega_1:.3f} before, {after / Omega_1:.3f} after")
print("the four slowest amplitudes, by hand:", book.small(remains, 1e-8))

# %% [markdown]
# They call their distance Hilbert-Schmidt, and define it as $\mathrm{Tr}\sqrt{A^\dagger A}$ for
# $A = \rho - \tau$. In this book that is twice the trace distance. The choice moves the time at
# which the fast state passes $|0\rangle$, but it wins by each of these
# [measures](18_which_distance.ipynb):


# %% tags=["hide-input"]
def distance_by_hand(gen: ml.Generator, state: qutip.Qobj, t: float) -> float:
    G = gen.liouvillian().full()
    steady = null_space(G)[:, 0]
    tau = steady / steady.reshape(3, 3).trace()
    rho = state.proj().full().ravel(order="F")  # QuTiP stacks columns
    later = (expm(G * t) @ (rho - tau)).reshape(3, 3, order="F")
    return np.abs(np.linalg.eigvalsh(later)).sum() / 2


def lead(t: float, gen: ml.Generator, first: qutip.Qobj) -> float:
    return distance_by_hand(gen, first, t) - distance_by_hand(gen, ket[0], t)


for measure in "relative_entropy", "hilbert_schmidt_distance", "trace_distance":
    time = ml.compare(gen, ket[0], fast, measure=measure).crossing_time
    print(f"{measure}: {book.number(time, 3)} µs")
if lead(0, gen, fast) > 0 > lead(late, gen, fast):
    print(f"the last, by hand: {brentq(lead, 0, late, (gen, fast)):.3g} µs")

# %% [markdown]
# ### Their statements
#
# Each is in our words, and their figures are numbered as in their preprint. Rates are in units of
# $\Omega_1$. The last row depends on the phase $\chi$, and fails with our choice of phases. But
# just past the exceptional point, the tuned state above does decay at the next rate, 0.429.


# %% tags=["hide-input"]
def listed(*numbers: float | None) -> str:
    return ", ".join(book.number(number, 3) for number in numbers)


def races_at(ratio: float) -> list:
    """The verdicts of their fast state against |0⟩ and |2⟩."""
    model = ion(ratio)
    state = fast_state(slow_mode(model))
    return [
        ml.compare(model, ket[n], state, measure="trace_distance")
        for n in (0, 2)
    ]


def rates_in(races: list) -> tuple[np.ndarray, str]:
    """The slowest rate that the fast state, |0⟩ and |2⟩ excite."""
    first, second = races
    rates = np.array([first.rate_prime, first.rate, second.rate]) / Omega_1
    return rates, f"rate {listed(rates[0])} against {listed(*rates[1:])}"


def arrival(races: list) -> tuple[str, bool]:
    times = listed(*(race.crossing_time for race in races))
    return f"ahead after {times} µs", all(race.genuine for race in races)


rows = []
far = [distance_by_hand(gen, state, 0) for state in (fast, ket[0], ket[2])]
ours = f"trace distance {listed(far[0])} against {listed(*far[1:])}"
statement = "The fast state starts further away than |0⟩ and |2⟩."
rows.append(("Fig. 1f", statement, ours, far[0] > max(far[1:])))
rows.append(("Fig. 1f", "It arrives first.", *arrival([*races.values()])))

for where, r in (("Fig. 1g", ratio), ("Fig. 3a", 0.04), ("Fig. 3a", 0.16)):
    rates, ours = rates_in(races_at(r))
    statement = f"At Ω₂/Ω₁ = {r} it is exponentially faster."
    rows.append((where, statement, ours, rates[0] > 1.01 * rates[1:].max()))

statement = "The two slowest modes coalesce between 0.16 and 0.18."
holds = bool(exceptional and 0.16 < exceptional < 0.18 and cosine > 0.9999)
ours = f"at {book.number(exceptional)}"
rows.append(("Fig. 3c, d, supplement", statement, ours, holds))

pair = beyond.spectrum().eigenvalues[1] / Omega_1
statement = f"At {large_ratio} they are a complex pair."
rows.append(("Fig. 3c", statement, book.number(pair, 3), pair.imag != 0))

races_beyond = races_at(large_ratio)
rates, ours = rates_in(races_beyond)
statement = "There the fast state has the same rate as |0⟩ and |2⟩."
rows.append(("Fig. 3a", statement, ours, np.ptp(rates) < 0.01 * rates[0]))
statement = "It may still arrive first, as a weak effect."
rows.append(("Fig. 3a", statement, *arrival(races_beyond)))

if exceptional:  # the modes are no basis here, so measure the curve's slope
    model = ion(exceptional)
    state = fast_state(rephased(merged[1]))
    times = np.array([40, 41]) / Omega_1
    curve = [distance_by_hand(model, state, t) for t in times]
    slope = -book.log_slope(times, curve) / Omega_1
    third = merged_rates[3]
    statement = (
        "At the point itself it skips both modes, and decays at the next rate."
    )
    ours = f"rate {listed(slope)}; the next is {listed(third)}"
    holds = "yes" if slope > 0.99 * third else "not with our phase χ"
    rows.append(("supplement", statement, ours, holds))

if book.edited(
    globals(),
    Omega_1=2 * np.pi * 0.020,
    kappa_1=2 * Omega_1,
    kappa_2=0.0015 * Omega_1,
    ratio=0.06,
    large_ratio=0.25,
):
    rows = [(*row[:-1], "does not apply") for row in rows]
book.table(["where", "statement", "in the model", "holds"], rows)
