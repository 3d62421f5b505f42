"""A relaxing state and its thermodynamics, computed on demand."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from qutip import Qobj

from .._input import checks
from .._input.checks import Array, OperatorLike
from .._input.spaces import Space
from .._numerics import entropy
from .._numerics.snapshots import Snapshots, join
from .dynamics import BASIS_ROUNDING, Dynamics


@dataclass(frozen=True, eq=False, repr=False)
class States(Sequence[Qobj]):
    """The states of a trajectory. Each is computed when it is asked for, and none is kept."""

    _times: Array
    _dynamics: Dynamics
    _start: Snapshots
    _space: Space

    def __len__(self) -> int:
        return len(self._times)

    def __iter__(self) -> Iterator[Qobj]:
        for states in self._dynamics.flow(self._start, self._times, rotate=True):
            matrices = self._dynamics.steady.frame.out(join(states.populations, states.coherences))
            yield from map(self._space.qobj, matrices)

    def __getitem__(self, index: Any) -> Any:
        chosen = replace(self, _times=np.atleast_1d(self._times[index]))
        return chosen if np.ndim(self._times[index]) else next(iter(chosen))

    def __repr__(self) -> str:
        return f"<{len(self)} states, computed on demand>"


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    r"""A state relaxing to the steady state :math:`\tau`, as returned by a generator's ``evolve``.

    Each curve is an array with one entry for each time, computed when it is first read.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=10, statistics="bose")
        >>> run = gen.evolve(ml.states.bloch_state([1, 0, 0]), [0, 1, 30])
        >>> print(*(f"{d:.6g}" for d in run.relative_entropy))
        0.724077 0.008632 3.24572e-54
    """

    _times: Array
    _dynamics: Dynamics
    _start: Snapshots
    _space: Space
    _generator_name: str
    _curves: dict[str, Array] = field(default_factory=dict)

    def __repr__(self) -> str:
        span = f"from {self.times.min():g} to {self.times.max():g}"
        return f"Trajectory at {len(self.times)} times {span} under {self._generator_name}"

    def _once(self, name: str, compute: Callable[[Snapshots, Array], Array]) -> Array:
        if not self._curves:
            self._dynamics.warn_if_tail_is_lost(self._start, self._times.max())
        if name not in self._curves:
            self._curves[name] = compute(self._start, self.times)
        return self._curves[name].copy()

    def _distance(self, name: str) -> Array:
        self._dynamics.require_defined(name)
        return self._once(name, partial(self._dynamics.curve, name))

    @property
    def times(self) -> Array:
        """The times, as given. Like each curve it is a copy, which you may change."""
        return self._times.copy()

    @property
    def states(self) -> Sequence[Qobj]:
        """The density matrices, in the basis in which H was given."""
        return States(self.times, self._dynamics, self._start, self._space)

    def expect(self, op: OperatorLike) -> Array:
        r"""Return :math:`\mathrm{Tr}(\mathrm{op}\,\rho(t))`, real if ``op`` is Hermitian."""
        given = checks.operator(op, "op", self._dynamics.space)
        matrix = self._dynamics.steady.frame.into(given)
        parts = []
        for p, _, x in self._dynamics.flow(self._start, self.times, rotate=True):
            rest = 0 if x is None else np.einsum("ab,tba->t", matrix, x)
            parts.append(p @ matrix.diagonal() + rest)
        hermitian = np.abs(given - given.conj().T).max() <= BASIS_ROUNDING * np.abs(given).max()
        return np.concatenate(parts).real if hermitian else np.concatenate(parts)

    @property
    def relative_entropy(self) -> Array:
        r""":math:`D = \mathrm{Tr}\,\rho(\ln\rho - \ln\tau) = P + C`."""
        return self._once("entropies", self._dynamics.entropies).sum(axis=0)

    @property
    def population_entropy(self) -> Array:
        r""":math:`P = \sum_n p_n \ln(p_n/\tau_n)`, for the populations of the energy levels.

        Where :math:`\tau` is not diagonal in the energy basis, P and C refer to the eigenbasis
        of :math:`\tau`, so that they still add up to D. Among degenerate levels, the split into P
        and C depends on the basis chosen, and D does not.
        """
        return self._once("entropies", self._dynamics.entropies)[0]

    @property
    def coherence_entropy(self) -> Array:
        r""":math:`C = S(\mathrm{diag}\,\rho) - S(\rho)`, the relative entropy of coherence."""
        return self._once("coherence", self._coherence_entropies)

    def _coherence_entropies(self, start: Snapshots, times: Array) -> Array:
        classical, quantum = self._once("entropies", self._dynamics.entropies)
        if (rough := quantum < entropy.MINOR * classical).any():
            quantum[rough] = self._dynamics.entropies(start, times[rough], minor=0)[1]
        return quantum

    @property
    def free_energy(self) -> Array:
        r""":math:`F = \mathrm{Tr}(H\rho) - TS(\rho) = TD + F_\mathrm{eq}`.

        The constant hides the tail, so plot ``relative_entropy`` on a logarithmic axis.
        """
        temperature = self._dynamics.temperature
        energy = self._dynamics.energy
        if not self._dynamics.has_free_energy:
            raise ValueError(
                "free_energy needs one positive, finite temperature, which this generator does "
                "not have; use relative_entropy"
            )
        excess = self.relative_entropy + self._dynamics.steady.logs[0]
        return energy.offset + energy.values[0] + temperature * excess

    @property
    def entropy_production_rate(self) -> Array:
        r"""Spohn's rate :math:`\Pi = -dD/dt`, from the generator, with no finite differences.

        It is infinite at :math:`t = 0` if the bath starts to fill an empty eigenvector of
        :math:`\rho`, as it does for a pure state.
        """
        return self._once("rate", self._production_rates)

    def _production_rates(self, start: Snapshots, times: Array) -> Array:
        dynamics = self._dynamics
        parts = []
        for states in dynamics.flow(start, times):
            velocity = dynamics.velocity(states)
            parts.append(entropy.production_rates(states, *velocity, dynamics.steady))
        rates = np.concatenate(parts)
        noise = BASIS_ROUNDING * dynamics.speed
        if not times.all() and entropy.fills_kernel(start, *dynamics.velocity(start), noise):
            rates[times == 0] = np.inf
        return rates

    @property
    def l1_distance(self) -> Array:
        r""":math:`\sum_{nm} |\rho_{nm} - \tau_{nm}|`, summed in the energy basis.

        Among degenerate levels that basis is a choice, so this is refused unless they are
        vectors of the basis in which H was given.
        """
        return self._distance("l1_distance")

    @property
    def trace_distance(self) -> Array:
        r""":math:`\frac12 \|\rho - \tau\|_1`, as in ``qutip.tracedist``."""
        return self._distance("trace_distance")

    @property
    def hilbert_schmidt_distance(self) -> Array:
        r""":math:`\sqrt{\mathrm{Tr}\,(\rho - \tau)^2}`."""
        return self._distance("hilbert_schmidt_distance")
