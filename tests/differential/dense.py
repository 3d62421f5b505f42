"""A plain dense reference, from textbook formulas. It shares no code with the library."""

import numpy as np
import scipy.linalg as la
from scipy.special import xlogy


def davies_jumps(energies, vectors, T, statistics, dephasing):
    jumps = []
    for n, m in np.ndindex(len(energies), len(energies)):
        rate = dephasing
        if n != m:
            sign = 1 if statistics == "fermi" else -1
            f = 1 / (np.exp(abs(energies[n] - energies[m]) / T) + sign)
            rate = f if energies[n] > energies[m] else 1 - sign * f
        jumps.append(np.sqrt(rate) * np.outer(vectors[:, n], vectors[:, m].conj()))
    return jumps


def ohmic_jumps(H, couplings, T, strength):
    energies, vectors = np.linalg.eigh(H)
    gaps = energies[None] - energies[:, None]
    jumps = []
    frequencies = np.sort(gaps.ravel())
    for w in frequencies[np.r_[True, np.diff(frequencies) > 1e-9]]:
        rate = strength * (T if abs(w) < 1e-9 else w / -np.expm1(-w / T))
        for A in couplings:
            part = (vectors.conj().T @ A @ vectors) * (abs(gaps - w) < 1e-9)
            jumps.append(np.sqrt(rate) * vectors @ part @ vectors.conj().T)
    return jumps


class Dense:
    """A Liouvillian on stacked rows. ``levels`` are the columns of an eigenbasis of H.

    It is built from H and the jumps, unless its ``matrix`` is given.
    """

    def __init__(self, H, jumps, levels, T=None, matrix=None):
        self.size = len(H)
        self.levels = levels
        one = np.eye(len(H))
        self.matrix = -1j * (np.kron(H, one) - np.kron(one, H.T)) if matrix is None else matrix
        for c in jumps:
            loss = c.conj().T @ c / 2
            self.matrix += np.kron(c, c.conj()) - np.kron(loss, one) - np.kron(one, loss.T)
        self.speed = np.abs(self.matrix).max()
        values, right = la.eig(self.matrix)
        order = np.argsort(-values.real)
        self.values = values[order]
        self.right = right[:, order]
        self.gap = -self.values[1].real
        self.noise = 1e-15 * self.speed / max(self.gap, 1e-30)  # in the steady state

        if T is None:
            tau = la.svd(self.matrix)[2][-1].conj().reshape(H.shape)
            self.tau = tau / tau.trace()
            weights, self.frame = np.linalg.eigh(self.tau)
            self.least = max(weights[0], 1e-30)
            self.logs = np.log(np.maximum(weights, 1e-30))
            self.log_noise = self.noise / self.least
        else:
            energies = (levels.conj().T @ H @ levels).diagonal().real
            self.logs = (energies[0] - energies) / T
            self.logs -= np.log(np.exp(self.logs).sum())
            self.frame = levels
            self.least = np.exp(self.logs.min())
            self.log_noise = 0
            self.tau = (levels * np.exp(self.logs)) @ levels.conj().T
        self.log_tau = (self.frame * self.logs) @ self.frame.conj().T

    def at(self, rho, times):
        """Return rho(t) - tau."""
        moved = [la.expm(self.matrix * t) @ (rho - self.tau).ravel() for t in times]
        return np.reshape(moved, (len(times), self.size, self.size))

    def on_grid(self, rho, step, doublings):
        """Return rho(t) - tau at 2^doublings times, ``step`` apart."""
        rows = (rho - self.tau).reshape(1, -1)
        power = la.expm(self.matrix * step).T
        for _ in range(doublings):
            rows = np.r_[rows, rows @ power]
            power = power @ power
        return rows.reshape(-1, self.size, self.size)

    def curve(self, name, deltas):
        if name == "trace_distance":
            return np.abs(np.linalg.eigvalsh(deltas)).sum(axis=1) / 2
        if name == "hilbert_schmidt_distance":
            return np.linalg.norm(deltas, axis=(1, 2))
        if name == "l1_distance":
            return np.abs(self.levels.conj().T @ deltas @ self.levels).sum(axis=(1, 2))
        states = deltas + self.tau
        if name == "entropy_production_rate":
            values, vectors = np.linalg.eigh(states)
            logs = (vectors * np.log(np.maximum(values, 1e-18))[:, None]) @ vectors.conj().mT
            flow = (deltas.reshape(len(deltas), -1) @ self.matrix.T).reshape(deltas.shape)
            return -np.einsum("tab,tba->t", flow, logs - self.log_tau).real
        p = np.einsum("an,tab,bn->tn", self.frame.conj(), states, self.frame, optimize=True).real
        values = np.maximum(p if name == "population_entropy" else np.linalg.eigvalsh(states), 0)
        return xlogy(values, values).sum(axis=1) - p @ self.logs

    def error(self, name, deltas):
        """Return a bound on the absolute error of ``curve``."""
        if name.endswith("distance"):
            return np.full(len(deltas), 100 * self.noise)
        size = np.abs(deltas).max(axis=(1, 2))
        return 100 * self.noise * (10 + np.ptp(self.logs)) + 10 * self.log_noise * size

    def tail(self, rho, clear=1e-6):
        """Return the slowest rate that rho excites, and rho(t) - tau divided by its decay.

        Return None if an amplitude is neither clearly there nor clearly absent.
        """
        amplitudes = np.linalg.solve(self.right, (rho - self.tau).ravel())
        for rate in -self.values.real[1:]:
            same = np.abs(self.values.real + rate) < 1e-7 * rate
            parts = self.right[:, same] * amplitudes[same]
            phases = np.exp(1j * np.outer(self.values.imag[same], self.late_times()))
            deltas = (parts @ phases).T.reshape(-1, self.size, self.size)
            if np.abs(deltas).max() > 1e-13:
                return (rate, deltas) if np.abs(deltas).max() > clear else None
        return None

    def late_times(self):
        return np.random.default_rng(0).uniform(0, 1e3 / self.gap, 300)

    def limit(self, name, deltas):
        """Return a measure of vanishing deviations, up to their scale."""
        if name != "relative_entropy":
            return self.curve(name, deltas)
        a = self.logs[:, None]
        b = self.logs[None] + 1e-9
        squares = np.abs(self.frame.conj().T @ deltas @ self.frame) ** 2
        return (squares * (a - b) / (np.exp(b) * np.expm1(a - b))).sum(axis=(1, 2))
