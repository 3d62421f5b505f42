"""What every generator offers its users."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from qutip import Qobj

from .._input import checks
from .._input.checks import Array, StateLike
from .._numerics.basis import transposed
from .dynamics import Dynamics
from .spectrum import Spectrum, warn_if_ill_conditioned
from .trajectory import Trajectory


class Generator(ABC):
    r"""The methods that all generators :math:`\mathcal{G}` of :math:`\dot\rho` share.

    Use this class in type annotations; it is not meant to be subclassed outside the library.
    """

    _dynamics: Dynamics

    def __repr__(self) -> str:
        bath = "" if self.temperature is None else f", temperature {self.temperature:g}"
        return f"{type(self).__name__}({self._dynamics.space.size} levels{bath})"

    @property
    def temperature(self) -> float | None:
        """The temperature of the bath, or None if there is no single one."""
        return self._dynamics.temperature

    @property
    def energies(self) -> Array:
        """The eigenvalues of H, ascending."""
        return self._dynamics.energy.offset + self._dynamics.energy.values

    @property
    def eigenbasis(self) -> Qobj:
        """The unitary V whose columns are the levels, so that ``V.dag() * H * V`` is diagonal."""
        return self._dynamics.space.qobj(self._dynamics.energy.matrix)

    @property
    def steady_state(self) -> Qobj:
        r"""The state :math:`\tau` to which every state relaxes."""
        return self._dynamics.space.qobj(self._dynamics.steady.matrix)

    def liouvillian(self) -> Qobj:
        """Return the full superoperator, with columns stacked as in ``qutip.liouvillian``."""
        space = self._dynamics.space
        flip = transposed(np.arange(space.size**2), space.size)
        return space.superoperator(self._superoperator()[flip][:, flip])

    @abstractmethod
    def _superoperator(self) -> Any:
        """Return the generator as a matrix on row-stacked states, in the user's basis."""

    def spectrum(self, count: int | None = None) -> Spectrum:
        """Return the ``count`` slowest modes, the steady state included, or all of them.

        Raises:
            ValueError: If the rates lie so far apart that rounding hides the slowest.

        Warns:
            UserWarning: If the modes are ill-conditioned, as at an exceptional point. It says
                whether the eigenvalues themselves may be wrong.
        """
        total = self._dynamics.space.size**2
        count = total if count is None else checks.integer(count, "count", 1, total)
        modes = self._dynamics.modes(count)
        warn_if_ill_conditioned(modes)
        return Spectrum(modes.eigenvalues.copy(), modes, self._dynamics)

    def evolve(self, rho: StateLike, times: ArrayLike) -> Trajectory:
        """Return the trajectory that starts from ``rho`` at t = 0, at any non-negative times."""
        dynamics = self._dynamics
        times = checks.times(times)
        start = dynamics.start(dynamics.state(rho))
        return Trajectory(times, dynamics, start, dynamics.space.shared_with(rho), repr(self))


def dynamics_of(generator: Any) -> Dynamics:
    """Return a generator's inner face. The rest of the library reaches it only through here."""
    if not isinstance(generator, Generator):
        raise TypeError(
            f"generator is of type {type(generator).__name__}; pass a BathGenerator, "
            "DaviesGenerator, SecularGenerator or LindbladGenerator"
        )
    return generator._dynamics
