"""The four measures of how far a state is from the steady state."""

from typing import NamedTuple

from .._dynamics.dynamics import Dynamics
from .._input import checks


class Measure(NamedTuple):
    """A curve of a trajectory, by which two states can be compared."""

    name: str  # of the trajectory's attribute
    words: str
    symbol: str
    order: int = 1  # it falls as the power ``order`` of rho - tau
    rise: float = 0  # it never grows by more than the number of levels to this power
    entropic: bool = False  # it weighs each level by how rare that is in tau
    linear: bool = False  # over the rotations of a state, it or its square is linear in that state
    unitarily_invariant: bool = True
    kinked: bool = False  # it is a sum of moduli, whose slope jumps where one passes through zero

    def in_words(self, dynamics: Dynamics) -> str:
        """Name it. In a heat bath, the relative entropy orders states as the free energy does."""
        return "free energy" if dynamics.has_free_energy and self.entropic else self.words


D = r"D(\rho\,\Vert\,\tau)"
NORM_1 = r"\frac{1}{2}\Vert\rho - \tau\Vert_1"
NORM_2 = r"\Vert\rho-\tau\Vert_2"
SUM = r"\Sigma_{nm}|\rho_{nm} - \tau_{nm}|"
# The trace norm never rises, and each other norm stays within a fixed factor of it.
MEASURES = (
    Measure("relative_entropy", "relative entropy", D, order=2, entropic=True, linear=True),
    Measure("trace_distance", "trace distance", NORM_1, kinked=True),
    Measure("hilbert_schmidt_distance", "Hilbert-Schmidt distance", NORM_2, rise=0.5, linear=True),
    Measure("l1_distance", "L1 distance", SUM, rise=1, unitarily_invariant=False, kinked=True),
)


def measure_named(name: str) -> Measure:
    by_name = {measure.name: measure for measure in MEASURES}
    return by_name[checks.choice(name, "measure", list(by_name))]
