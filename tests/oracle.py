"""The generator of App. C in many-digit arithmetic, from the textbook definitions alone."""

import mpmath as mp
import numpy as np


class Oracle:
    def __init__(self, energies, temperature, statistics, digits=130):
        self.digits, self.size = digits, len(energies)
        with mp.workdps(digits):
            self.energies = e = [mp.mpf(float(x)) for x in energies]
            beta, sign = 1 / mp.mpf(temperature), 1 if statistics == "fermi" else -1
            weights = [mp.exp(-beta * x) for x in e]
            self.tau = [w / sum(weights) for w in weights]
            self.rates = mp.zeros(self.size)
            for n, m in np.ndindex(self.size, self.size):
                if n != m:
                    f = 1 / (mp.exp(beta * abs(e[n] - e[m])) + sign)
                    self.rates[n, m] = f if e[n] > e[m] else 1 - sign * f
                    self.rates[m, m] -= self.rates[n, m]

    def state(self, rho, time):
        rho = mp.matrix(np.asarray(rho).tolist())
        rho = (rho + rho.H) / (2 * sum(rho[n, n].real for n in range(self.size)))
        p = mp.expm(self.rates * time) * mp.matrix([rho[n, n].real for n in range(self.size)])
        for n, m in np.ndindex(self.size, self.size):
            decay = (self.rates[n, n] + self.rates[m, m]) / 2
            turn = 1j * (self.energies[m] - self.energies[n])
            rho[n, m] = p[n] if n == m else rho[n, m] * mp.exp((decay + turn) * time)
        return rho

    def entropies(self, rho, time):
        """Return P and C."""
        with mp.workdps(self.digits):
            rho = self.state(rho, mp.mpf(time))
            p = [rho[n, n].real for n in range(self.size)]
            classical = sum(x * mp.log(x / t) for x, t in zip(p, self.tau, strict=True) if x > 0)
            quantum = sum(x * mp.log(x) for x in mp.eigh(rho, eigvals_only=True) if x > 0)
            return classical, quantum - sum(x * mp.log(x) for x in p if x > 0)

    def curves(self, rho, time):
        with mp.workdps(self.digits):
            p, c = self.entropies(rho, time)
            step = mp.mpf(10) ** -20
            later = sum(self.entropies(rho, time + step))
            delta = self.state(rho, mp.mpf(time)) - mp.diag(self.tau)
            values = {
                "relative_entropy": p + c,
                "population_entropy": p,
                "coherence_entropy": c,
                "entropy_production_rate": (p + c - later) / step,
                "l1_distance": sum(abs(x) for x in delta),
                "trace_distance": sum(abs(x) for x in mp.eigh(delta, eigvals_only=True)) / 2,
            }
            return {name: float(value) for name, value in values.items()}

    def log_gap(self, rho, rho_prime, time):
        """Return ln D' - ln D."""
        with mp.workdps(self.digits):
            return float(
                mp.log(sum(self.entropies(rho_prime, time)) / sum(self.entropies(rho, time)))
            )
