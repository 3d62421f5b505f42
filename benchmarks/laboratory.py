"""The timed jobs with a real bath or a target. They are run as those of cases.py are."""

import json
import sys

import numpy as np
import qutip
from cases import peak_gib, timed
from scipy.optimize import minimize

import mpemba_lib as ml

TRACE = "trace_distance"
TARGET = 0.01


def bath(sites: int) -> dict[str, float]:
    """Time a verdict, with the generator's set-up, against the full Redfield equation."""
    H = ml.models.ising_chain(sites, h=0.5)
    couplings = ml.models.on_each_site(qutip.sigmaz(), sites)
    tau = ml.states.thermal_state(H, 1)
    pair = ml.states.thermal_state(H, 0.3), ml.states.thermal_state(-H, 1)

    def build() -> ml.BathGenerator:
        return ml.BathGenerator(H, couplings, 1, lambda w: 0.01 * w)

    def power(w: float) -> float:
        return 0.01 * (w / -np.expm1(-w) if abs(w) > 1e-9 else 1)

    def by_hand() -> list[list[float]]:
        baths = [(coupling, power) for coupling in couplings]
        options = {"nsteps": 10**6}
        runs = [qutip.brmesolve(H, r, times, baths, sec_cutoff=-1, options=options) for r in pair]
        return [[qutip.tracedist(state, tau) for state in run.states] for run in runs]

    seconds, verdict = timed(lambda: ml.compare(build(), *pair, measure=TRACE), 3)
    times = np.linspace(0, 10 / min(verdict.rate, verdict.rate_prime), 401)
    baseline, theirs = timed(by_hand)
    gen = build()
    np.testing.assert_allclose(
        theirs, [gen.evolve(r, times).trace_distance for r in pair], atol=0.01
    )
    assert verdict.decided
    return {"library": seconds, "baseline": baseline}


def fluxonium(size: int) -> ml.SecularGenerator:
    """Return the circuit of the last chapter. Times are in µs."""
    a = qutip.destroy(60)
    ghz = 2e3 * np.pi
    phase = 2**0.25 * (a + a.dag())
    energies, kets = np.linalg.eigh((8**0.5 * a.dag() * a + 4 * phase.cosm()).full())
    coupling = kets[:, :size].conj().T @ phase.full() @ kets[:, :size]
    H = np.diag(energies[:size]) * ghz
    return ml.SecularGenerator(H, [coupling], 0.520915 * ghz, lambda w: w**2 / (1.2e6 * ghz))


class ByHand:
    """The wait from ``mesolve``, which is given the rotating frame and the lifetime."""

    def __init__(self, gen: ml.Generator) -> None:
        self.liouvillian = gen.liouvillian() - qutip.liouvillian(qutip.qdiags(gen.energies, 0))
        self.tau = gen.steady_state
        self.times = np.linspace(0, -5 / gen.spectrum(2).eigenvalues[1].real, 201)

    def wait(self, rho: qutip.Qobj) -> float:
        states = qutip.mesolve(self.liouvillian, rho, self.times).states
        logs = np.log([qutip.tracedist(state, self.tau) for state in states])
        return np.interp(-np.log(TARGET), -logs, self.times)


def wait(size: int) -> dict[str, float]:
    rho = qutip.fock_dm(size, 1)
    fresh = [fluxonium(size) for _ in range(10)]  # so that no run finds a stored propagator
    by_hand = ByHand(fluxonium(size))
    seconds, ours = timed(lambda: ml.wait(fresh.pop(), rho, TARGET, measure=TRACE), 10)
    baseline, theirs = timed(lambda: by_hand.wait(rho), 10)
    np.testing.assert_allclose(ours, theirs, rtol=1e-3)
    return {"library": seconds, "baseline": baseline}


def three_controls() -> dict[str, float]:
    """Nelder-Mead gets one start, from which it happens to find the best valley."""
    gen = fluxonium(5)
    rho = qutip.fock_dm(5, 1)
    steps = [qutip.projection(5, n, n + 1) for n in range(3)]
    controls = [(step + step.dag()) / 2 for step in steps]
    by_hand = ByHand(gen)

    def wait_after(angles: np.ndarray) -> float:
        state = rho
        for angle, control in zip(angles, controls, strict=True):
            state = state.transform((-1j * angle * control).expm())
        return by_hand.wait(state)

    seconds, ours = timed(
        lambda: ml.shortest_wait(gen, rho, TARGET, measure=TRACE, controls=controls), 3
    )
    baseline, theirs = timed(lambda: minimize(wait_after, [2, 2, 2], method="Nelder-Mead"))
    assert ours.wait < 1.005 * theirs.fun
    return {"library": seconds, "baseline": baseline}


def five_spins() -> dict[str, float]:
    H = ml.models.ising_chain(5, h=0.5)
    rho = ml.states.random_mixed_state(H, count=3)
    seconds, found = timed(lambda: ml.shortest_wait(ml.DaviesGenerator(H, 1, "bose"), rho, 1e-4))
    assert found.wait < found.wait_before / 2
    return {"library": seconds, "memory": peak_gib()}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*map(int, sys.argv[2:]))))
