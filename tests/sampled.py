"""A wait read off a fine grid, from the dense eigenvectors of QuTiP's form of the generator."""

import numpy as np
from scipy.special import xlogy


class Sampled:
    def __init__(self, gen, measure, times):
        values, self.right = np.linalg.eig(gen.liouvillian().full())
        self.left = np.linalg.inv(self.right)
        self.decay = np.exp(np.outer(times, values))
        self.tau = gen.steady_state.full()
        self.levels = gen.eigenbasis.full()
        self.measure = measure
        self.times = times

    def curve(self, rho):
        amplitudes = self.left @ (rho - self.tau).ravel("F")
        x = ((self.decay * amplitudes) @ self.right.T).reshape(-1, *rho.shape).swapaxes(1, 2)
        if not isinstance(self.measure, str):
            return np.abs(np.einsum("ab,tba->t", self.measure.full(), x + self.tau))
        if self.measure == "trace_distance":
            return np.abs(np.linalg.eigvalsh(x)).sum(axis=1) / 2
        if self.measure == "hilbert_schmidt_distance":
            return np.linalg.norm(x, axis=(1, 2))
        if self.measure == "l1_distance":
            return np.abs(self.levels.conj().T @ x @ self.levels).sum(axis=(1, 2))
        weights, vectors = np.linalg.eigh(self.tau)
        log_tau = vectors * np.log(weights) @ vectors.conj().T
        p = np.linalg.eigvalsh(x + self.tau).clip(0)
        return xlogy(p, p).sum(axis=1) - np.einsum("ab,tba->t", log_tau, x + self.tau).real

    def wait(self, rho, target):
        """Interpolate the last passage. A curve that ends above the target counts as later."""
        values = self.curve(rho)
        above = np.flatnonzero(values > target)
        if not len(above):
            return 0
        last = above[-1]
        if last == len(values) - 1:
            return self.times[-1] * (1 + np.log(values[-1] / target))
        return np.interp(target, values[[last + 1, last]], self.times[[last + 1, last]])
