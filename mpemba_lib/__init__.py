"""The quantum Mpemba effect: generators, their modes, and unitaries that speed up relaxation.

Operators and states go in as ``Qobj``, NumPy or SciPy arrays, or nested lists, in the basis in
which H was given, and come out as ``Qobj`` in that basis. Units have hbar = k_B = 1.
"""

from . import models, plots, states
from ._acceleration import Acceleration, accelerate
from ._cancellation import cancel_modes
from ._comparison import Verdict, compare
from ._davies import DaviesGenerator
from ._generator import Generator
from ._lindblad import LindbladGenerator
from ._metropolis import unitary_metropolis
from ._search import SearchResult
from ._secular import SecularGenerator
from ._spectrum import Spectrum
from ._swap import swap_metropolis
from ._trajectory import Trajectory
from ._transforms import inverting_unitary, overlap_range

__all__ = [
    "Acceleration",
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
    "inverting_unitary",
    "models",
    "overlap_range",
    "plots",
    "states",
    "swap_metropolis",
    "unitary_metropolis",
]
