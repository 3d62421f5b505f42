# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 15. A real mode is either cancelled exactly, or proved impossible to cancel
#
# > **Not from the paper**
# >
# > A formula and a solver replace the paper's random search.
#
# A state relaxes faster if a unitary *cancels* its slowest mode, that is, sets the amplitude of
# that mode to zero, and excites no other that is as slow. If the paper's
# [random search](07_metropolis.ipynb) fails to do so, was it unlucky, or is there no such unitary?
# We can tell if the mode is *real*, which means that it decays without oscillating. Its amplitude
# is then a real number, and unitaries move that number over an interval. The mode can be cancelled
# exactly when the interval contains zero.
#
# Here is that interval for the Ising chain of [Eq. (3.1)](03_ising_chain.ipynb#ising), in a bath at
# $T = 4J$. The chain starts thermal, at a temperature that we vary.

# %% mystnb={"code_prompt_show": "Show the imports"} tags=["hide-input"]
from itertools import cycle

import matplotlib.pyplot as plt
import numpy as np
import qutip

import mpemba_lib as ml
from mpemba_lib import book

book.use_style()

# %% tags=["parameters"]
sites = 5
h = 1.0  # the field, in units of J
statistics = "bose"
seed = 0
max_steps = 50_000  # after which the swap search gives up
pulse_errors = [1e-2, 1e-4, 1e-6]  # radians
times = np.linspace(0, 50, 251)

# %% tags=["hide-input"]
if sites < 2:
    raise ValueError("sites must be at least 2")
if min(pulse_errors) <= 0:
    raise ValueError("pulse_errors must be positive")
spacings = np.diff(ml.models.ising_chain(sites, h).eigenenergies())
if statistics == "bose" and spacings.min() < 1e-12:
    raise ValueError("two levels coincide, so Bose rates diverge; change h")

# %%
H = ml.models.ising_chain(sites, h)
heating = ml.DaviesGenerator(H, 4, statistics)
real_modes = np.flatnonzero(heating.spectrum().eigenvalues.imag == 0)
slowest = real_modes[1]  # 0 is the steady state, 1 the slowest real mode

starts = np.geomspace(0.5, 50, 41)  # initial temperatures
thermals = [ml.states.thermal_state(H, T) for T in starts]
ranges = [ml.overlap_range(heating, rho, slowest) for rho in thermals]

# %% tags=["hide-input", "remove-output"]
fig, ax = plt.subplots(figsize=(6.8, 2.9))
low, high = np.transpose(ranges)
possible = (low <= 1e-12) & (high >= -1e-12)
spectrum = heating.spectrum()
own = [spectrum.amplitudes(rho)[slowest].real for rho in thermals]
ax.fill_between(
    starts, low, high, facecolor="0.87", label="what unitaries can reach"
)
ax.semilogx(starts, own, label="the thermal state itself", **ml.plots.ORIGINAL)
ax.axhline(0, color="0.5", linewidth=0.6)
ax.plot(
    starts[possible],
    np.zeros(possible.sum()),
    label="the mode can be cancelled",
    linewidth=2.5,
    **ml.plots.ROTATED,
)
ax.axvline(heating.temperature, label="the bath", **ml.plots.THERMAL)
ax.set(
    xlabel="initial temperature / $J$", ylabel="amplitude of the slowest mode"
)
ticks = [0.5, 1, 2, 4, 10, 20, 50]
ax.set_xticks(ticks, map(str, ticks))
ax.legend()
book.show(fig, "amplitude-range")

# %% [markdown]
# <a id="amplitude-range"></a>
#
# **Fig. 15.1.** In this chain with Bose rates, a state colder than the bath can lose its slowest
# real mode, and a hotter one cannot.
# <!-- alt: A band of amplitudes narrows as the initial temperature rises. Below the bath's
# temperature it contains zero. Above it, the whole band lies below zero. -->
#
# ## One real mode: a formula
#
# An amplitude is linear in the state, so it is the mean of some operator:
# $a_k = \mathrm{Tr}(l_k\,\rho)$. For a real mode this *left mode* $l_k$ is Hermitian, like an
# observable. We call its eigenvalues the *weights* $w_n$. For our chain $l_k$ is diagonal in the
# energy basis, so $w_n$ is simply the amplitude that the mode has if the chain starts in one level.
#
# A unitary cannot change the eigenvalues of $\rho$, but it can choose where they sit. The mean is
# greatest when the largest sits on the largest weight, the next on the next, and so on. It is least
# in the reverse order.
#
# <a id="range"></a>
#
# > **Theorem 3 (The range of a real amplitude)**
# >
# > Let $\rho$ have the $N$ eigenvalues $\mu_n$, and $l_k$ the eigenvalues $w_n$, both ascending. As
# > $U$ runs over all unitaries, $\mathrm{Tr}(l_k\, U\rho\, U^\dagger)$ takes exactly the values
# > from $a_- = \sum_n \mu_n\, w_{N+1-n}$ to $a_+ = \sum_n \mu_n\, w_n$.
#
# **Proof.** [Theorem 1](04_inversion.ipynb#inversion) says that this order gives the greatest mean
# of $H$. Its proof holds for any Hermitian operator, and for $l_k$ and $-l_k$ it gives the two
# bounds. To reach the values between, start from the state that has $a_+$. Pair the first
# eigenvector of $l_k$ with the last, the second with the last but one, and so on, and turn every
# pair by the same angle $\theta$. At a right angle the order is reversed, and on the way the
# amplitude is $a_+\cos^2\theta + a_-\sin^2\theta$. ∎
#
# This explains the border in [Fig. 15.1](#amplitude-range). With Bose rates, this chain's weights
# fall as the energy rises, and so do thermal populations. A thermal state therefore has the
# greatest amplitude already, and a unitary can only lower it. That amplitude is zero at the bath's
# temperature, where the chain is in equilibrium. A colder chain has a positive one, which can be
# lowered to zero, while a hotter chain starts below zero and can only move further away.
#
# If $a_- \le 0 \le a_+$, the angle with $\tan^2\theta = -a_+/a_-$ cancels the mode. `cancel_modes`
# makes that turn, or comes as near as it can:

# %%
rows = []
for T in (1, 20):
    rho = ml.states.thermal_state(H, T)
    least, greatest = ml.overlap_range(heating, rho, slowest)
    found = ml.cancel_modes(heating, rho, [slowest])
    rows.append((T, least, greatest, book.small(found.cost)))
book.table(["T / J", "a₋", "a₊", "|amplitude| left"], rows, digits=3)

# %% [markdown]
# To cancel a mode is not always to gain, because the turn creates coherences. Take a qubit in the
# paper's bath, whose coherence decays at half the rate of its populations. If it starts thermal,
# and we cancel the population mode, it is left with the slower coherence:

# %%
H_qubit = ml.models.qubit(1)
qubit = ml.DaviesGenerator(H_qubit, 1, "fermi")
cold = ml.states.thermal_state(H_qubit, 0.5)
turned = ml.cancel_modes(qubit, cold, [3]).state  # 1 and 2 are the coherence
verdict = ml.compare(qubit, cold, turned)
print(f"rate: {verdict.rate:.1f} before, {verdict.rate_prime:.1f} after")

# %% [markdown]
# ## Several modes: a solver
#
# So we often need to cancel several modes together. Each amplitude is a smooth function of the
# angles of the unitary, and we know its derivative. Under a small rotation
# $U = e^{-i\varepsilon A}$, where $A$ is any Hermitian operator, it changes by
#
# <a id="gradient"></a>
#
# $$
# \frac{d a_k}{d\varepsilon} = -i\,\mathrm{Tr}\big(A\,[\rho,\, l_k]\big). \tag{15.1}
# $$
#
# `cancel_modes` follows these derivatives to a common zero, much as Newton's method would (it uses
# the Levenberg-Marquardt method). It can try any unitary (`"global"`), or only a separate turn of
# each spin (`"product"`). We give it the two problems of [Fig. 5](09_convergence.ipynb#fig5).

# %%
# A thermal state is heated. Its slowest mode is real.
thermal = ml.states.thermal_state(H, 1)
heated = ml.cancel_modes(heating, thermal, [slowest], "global", seed)

# A random state is cooled. Mode 1 is a coherence, and 2 is its conjugate.
cooling = ml.DaviesGenerator(H, 0.1, statistics)
mixed = ml.states.random_mixed_state(H, ensemble="uniform", seed=seed)
cooled = ml.cancel_modes(cooling, mixed, [1, 2], "product", seed)

# %% [markdown]
# The table compares the solver with the paper's random search, on these and on the dot of
# [Fig. 7b](13_dot.ipynb#fig7b). The *cost* is the amplitude that is left at the end.

# %% tags=["hide-input"]
H_dot = ml.models.quantum_dot(energy=242, charging=1189)
dot = ml.DaviesGenerator(H_dot, 41.67, "fermi", gamma=2, dephasing=1)
empty = ml.states.thermal_state(H_dot, 2.08)

pairs = {
    "heated chain, any unitary": (
        ml.swap_metropolis(
            heating, thermal, [slowest], seed, max_steps=max_steps
        ),
        heated,
    ),
    "cooled chain, product": (
        ml.unitary_metropolis(cooling, mixed, [1, 2], seed),
        cooled,
    ),
    "dot, product": (
        ml.unitary_metropolis(
            dot, empty, [1], seed, threshold=1e-5, fermionic=True
        ),
        ml.cancel_modes(dot, empty, [1], "product", seed),
    ),
}


def at_most(count: int) -> str:
    """Hide a small count, whose exact value depends on rounding."""
    return "under 30" if count < 30 else f"{count:,}"


book.table(
    ["problem", "random steps", "cost", "solver steps", "cost"],
    [
        (
            name,
            f"{slow.iterations:,}",
            slow.cost,
            at_most(fast.iterations),
            book.small(fast.cost),
        )
        for name, (slow, fast) in pairs.items()
    ],
    digits=2,
)

# %% [markdown]
# ## An imperfect pulse
#
# In a laboratory the unitary is a pulse, and no pulse is exact. Let each spin of the cooled chain
# turn by a further small angle $\varepsilon$, about a random axis. By [Eq. (15.1)](#gradient), this
# leaves the slowest mode an amplitude in proportion to $\varepsilon$. At first that is too small to
# notice. But the other modes decay faster, so in the end the slow one *returns* and sets the slope
# again. [Eq. (10.1)](10_speed_ups.ipynb#return) predicts when.


# %%
def slipped(rho: qutip.Qobj, error: float, axes: np.ndarray) -> qutip.Qobj:
    Sx, Sy, Sz = qutip.jmat(0.5)
    along_axes = [x * Sx + y * Sy + z * Sz for x, y, z in axes]
    slip = qutip.tensor([(-1j * error * S).expm() for S in along_axes])
    return slip * rho * slip.dag()


axes = np.random.default_rng(seed).normal(size=(sites, 3))  # one a spin
axes /= np.linalg.norm(axes, axis=1, keepdims=True)
states = {error: slipped(cooled.state, error, axes) for error in pulse_errors}

# %% tags=["hide-input"]
modes = cooling.spectrum()
decay = -modes.eigenvalues.real
populations = np.flatnonzero(modes.eigenvalues.imag == 0)
main = populations[populations > 2][0]  # the slowest one that the pulse leaves


def share(k: int, state: qutip.Qobj) -> float:
    """Return what mode k and its conjugate add to the L1 distance at t = 0."""
    V = cooling.eigenbasis
    norm = np.abs((V.dag() * modes.right(k) * V).full()).sum()
    copies = 2 if modes.eigenvalues[k].imag else 1
    return copies * norm * abs(modes.amplitudes(state)[k])


predicted = {}
distances = {}
rows = []
for error, state in states.items():
    ratio = share(main, state) / share(1, state)
    predicted[error] = max(0, np.log(ratio) / (decay[main] - decay[1]))

    # Measured: when the slope of the distance is halfway between the two rates.
    distances[error] = cooling.evolve(state, times).l1_distance
    slopes = np.gradient(np.log(distances[error]), times)
    returned = times[-slopes < (decay[main] + decay[1]) / 2]
    measured = returned[0] if len(returned) else "beyond times"
    amplitude = abs(modes.amplitudes(state)[1])
    rows.append((error, amplitude / error, predicted[error], measured))

delay = np.log(10) / (decay[main] - decay[1])
if exact := cooled.converged and modes.eigenvalues[1].imag != 0:
    print(f"a ten times smaller error delays the return by Jt = {delay:.2f}")
else:
    print("At this h the slowest mode is real, or the pulse did not cancel it.")
    print("So the prediction does not apply. Try h = 1.")
book.table(
    ["error ε", "amplitude / ε", "predicted return Jt", "measured"],
    rows if exact else [],
    digits=2,
)

# %% tags=["hide-input", "remove-output"]
fig, ax = plt.subplots(figsize=(6.8, 3.3))
ax.semilogy(
    times,
    cooling.evolve(mixed, times).l1_distance,
    label="no pulse",
    **ml.plots.ORIGINAL,
)
for (error, state), marker in zip(states.items(), cycle("os^Dv")):
    label = f"ε = {book.number(error)}"
    ax.semilogy(
        times,
        distances[error],
        color="0.35",
        linewidth=0.9,
        label=f"_{label}",
    )
    if not exact:
        continue
    height = cooling.evolve(state, [predicted[error]]).l1_distance
    ax.plot(
        predicted[error],
        height,
        marker,
        color="0.2",
        markersize=5,
        zorder=3,
        label=f"{label}: predicted return",
    )
ax.semilogy(
    times,
    cooling.evolve(cooled.state, times).l1_distance,
    label="exact pulse" if exact else "best pulse found",
    **ml.plots.ROTATED,
)
ax.set(xlabel="time $Jt$", ylabel="$L_1$ distance")
ax.legend()
book.show(fig, "pulse-error")

# %% [markdown]
# <a id="pulse-error"></a>
#
# **Fig. 15.2.** The cooled chain after an imperfect pulse, by the
# [L₁ distance](18_which_distance.ipynb). Each thin curve leaves the exact one near its predicted
# time, and then runs parallel to the original.
# <!-- alt: The distance from equilibrium after an exact pulse falls along one straight line. Curves
# for three pulse errors follow it and then peel off, at evenly spaced times, onto the slower slope
# of the unrotated state. -->
#
# The curves of [Fig. 15.2](#pulse-error) peel off at evenly spaced times, so each tenfold gain in
# precision buys only the same extra time at the higher rate. Even the roughest pulse stays ahead
# here, because it leaves far less of the slowest mode than the original had. A state that starts
# with none of the slowest mode is the opposite case: the little that a faulty pulse creates puts it
# behind in the end.
#
# ## Exercise
#
# One turn of each of five spins has 15 angles. Predict how many of the cooled chain's slowest
# *coherences* it can cancel at once.

# %% [markdown]
# <details><summary>Solution</summary>
#
# Seven. A complex amplitude makes two real equations, so seven coherences make 14, and eight make
# one more than there are angles. Such counting is only a guide, since an equation need not have a
# solution.
#
# </details>

# %% tags=["hide-cell"]
# Solution
coherences = np.flatnonzero(modes.eigenvalues.imag > 0)
most = 3 * sites // 2
for count in range(most - 1, most + 2):
    found = ml.cancel_modes(
        cooling, mixed, coherences[:count], "product", seed, attempts=4
    )
    outcome = "cancelled" if found.converged else "no unitary found"
    print(f"{count} coherences: {outcome}")
