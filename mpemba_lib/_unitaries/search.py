"""What the searches for a unitary share: their input, their result and their progress bar."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qutip import Qobj
from qutip.ui.progressbar import BaseProgressBar, TextProgressBar

from .._dynamics.dynamics import Dynamics
from .._dynamics.spectrum import warn_if_ill_conditioned
from .._input import checks
from .._input.checks import Array
from .._input.limits import require


@dataclass(frozen=True, eq=False, repr=False)
class SearchResult:
    r"""The best unitary that a search found. A search that fails returns one too.

    Attributes:
        unitary: U, in the basis in which H was given.
        state: :math:`U \rho U^\dagger`.
        cost: :math:`\sum_k |\mathrm{Tr}(l_k U \rho U^\dagger)|` over the targeted modes.
        converged: Whether the search met its goal.
        iterations: How many trial unitaries followed the first.
        history: The cost at the start and after each iteration.
        message: The outcome in words.
    """

    unitary: Qobj
    state: Qobj
    cost: float
    converged: bool
    iterations: int
    history: Array
    message: str

    def __repr__(self) -> str:
        return self.message


def search_result(
    unitary: Any, state: Any, cost: float, threshold: float, history: list[float], note: str = ""
) -> SearchResult:
    """Say how a search ended. A cost below the threshold may be noise, so it is not shown."""
    steps = len(history) - 1
    message = f"Converged: the cost is below {threshold:g} after {steps:,} iterations."
    if cost >= threshold:
        message = f"Not converged: the lowest cost in {steps:,} iterations was {cost:.3g}, "
        message += f"against a threshold of {threshold:g}."
    message = f"{message} {note}".strip()
    return SearchResult(unitary, state, cost, cost < threshold, steps, np.array(history), message)


def rotated(rho: Array, unitary: Array) -> Array:
    """Return U rho U^dagger. Either may be a stack."""
    return unitary @ rho @ unitary.conj().mT


def overlaps(left: Array, rho: Array) -> Array:
    """Return Tr(l_k rho) for each of the (modes, N, N) l_k."""
    return left.reshape(len(left), rho.size) @ rho.T.ravel()


def total_overlap(left: Array, rho: Array) -> float:
    """Return the paper's cost: the sum of |Tr(l_k rho)|."""
    return float(np.abs(overlaps(left, rho)).sum())


def left_modes(dynamics: Dynamics, modes: Sequence[int]) -> Array:
    """Return the targeted l_k, as (modes, N, N) in the user's basis.

    A computed l_k has Tr(l_k tau) of about epsilon over the gap, in place of zero. That is taken
    off, so that Tr(l_k rho) is the amplitude of rho - tau, by which a verdict judges.
    """
    size = dynamics.space.size
    indices = checks.modes(modes, size**2)
    require("a search over unitaries", len(indices) * size**2, "modes")
    table = dynamics.modes(max(indices) + 1)
    warn_if_ill_conditioned(table)
    rows = table.left[indices]
    offsets = (rows @ table.right[[0]].T).toarray()[:, :, None] * np.eye(size)
    return dynamics.from_blocks(rows.toarray().reshape(-1, size, size).mT - offsets)


def progress_range(total: int, progress: bool) -> Iterator[int]:
    """Count up to ``total``, with QuTiP's progress bar if ``progress`` asks for it."""
    bar = TextProgressBar(total) if progress else BaseProgressBar(total)
    try:
        for k in range(total):
            yield k
            bar.update()
    finally:  # a loop that is left early drops this generator, which ends up here
        bar.finished()
