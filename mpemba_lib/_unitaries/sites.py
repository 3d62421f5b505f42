"""The parts of a system, on each of which a product unitary acts alone."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from .._input import checks
from .._input.checks import Array
from .._input.spaces import Space


def site_sizes(space: Space, sites: Sequence[int] | None) -> tuple[int, ...]:
    """Return the dimension of each site: as given, from a Qobj, or else qubits if they fit."""
    size = space.size
    if sites is not None:
        if not np.iterable(sites):
            raise TypeError(f"sites is {sites!r}; list the dimension of each site, as in [2, 2, 3]")
        checks.require_short(sites, "sites")
        dims = tuple(checks.integer(d, "each of sites", 2) for d in sites)
        if math.prod(dims) != size:
            raise ValueError(f"sites is {list(dims)}; pass dimensions whose product is {size}")
        return dims
    if space.declared is None and size.bit_count() == 1:
        return (2,) * (size.bit_length() - 1)
    return tuple(d for d in space.factors if d > 1)


def undivided(dims: Sequence[int], sites: Sequence[int] | None) -> str:
    """Return a note if the system was taken for one site only because nothing names its parts."""
    if sites is not None or len(dims) > 1 or all(dims[0] % d for d in range(2, dims[0])):
        return ""
    return (
        f"H has {dims[0]} levels and no subsystems in its dims, so a unitary on its one site may "
        f"entangle its parts. Pass their dimensions as sites, or sites=[{dims[0]}] if it has none."
    )


def dimensions_around(dims: Sequence[int], site: int) -> tuple[int, int, int]:
    """Return the dimensions before, of and after a site."""
    return math.prod(dims[:site]), dims[site], math.prod(dims[site + 1 :])


def kron(factors: Sequence[Array]) -> Array:
    """Return the tensor product of matrices."""
    return reduce(np.kron, factors)
