"""The quantum Mpemba effect: generators, their modes, and unitaries that speed up relaxation.

Operators and states go in as ``Qobj``, NumPy or SciPy arrays, or nested lists, in the basis in
which H was given, and come out as ``Qobj`` in that basis. Units have hbar = k_B = 1.
"""

from . import models, plots, states
from ._dynamics.bath import BathGenerator, SecularGenerator
from ._dynamics.davies import DaviesGenerator
from ._dynamics.generator import Generator
from ._dynamics.lindblad import LindbladGenerator
from ._dynamics.spectrum import Spectrum
from ._dynamics.trajectory import Trajectory
from ._unitaries.acceleration import Acceleration, accelerate
from ._unitaries.cancellation import cancel_modes
from ._unitaries.ceiling import relative_entropy_ceiling
from ._unitaries.metropolis import unitary_metropolis
from ._unitaries.search import SearchResult
from ._unitaries.shortest import shortest_wait
from ._unitaries.swap import swap_metropolis
from ._unitaries.transforms import inverting_unitary, overlap_range
from ._verdict.comparison import Verdict, compare, crossings
from ._verdict.waiting import wait

__all__ = [
    "Acceleration",
    "BathGenerator",
    "DaviesGenerator",
    "Generator",
    "LindbladGenerator",
    "SearchResult",
    "SecularGenerator",
    "Spectrum",
    "Trajectory",
    "Verdict",
    "accelerate",
    "cancel_modes",
    "compare",
    "crossings",
    "inverting_unitary",
    "models",
    "overlap_range",
    "plots",
    "relative_entropy_ceiling",
    "shortest_wait",
    "states",
    "swap_metropolis",
    "unitary_metropolis",
    "wait",
]
