"""The Hilbert space that input came on, and results wrapped as ``Qobj`` on the same one.

A list of dims forgets a restriction, such as that of ``qutip.enr_destroy``. So a space is kept as
its zero operator, and each result is a copy of that with other entries.
"""

import math
from typing import Any, NamedTuple

import qutip
import scipy.sparse as sp
from qutip import Qobj


class Space(NamedTuple):
    """A number of levels, with the zero operator on them if they came as a ``Qobj``."""

    size: int
    declared: Qobj | None = None

    @property
    def dims(self) -> list[int]:
        return dims_of(self.declared, self.size)

    @property
    def factors(self) -> tuple[int, ...]:
        """The sizes of the tensor factors."""
        return factors_of(self.declared, self.size)

    def shared_with(self, value: Any) -> "Space":
        """Return this space, or that of ``value`` if only that one has a structure."""
        plain = [self.size]
        if self.dims == plain and dims_of(value, self.size) != plain:
            return space_of(value, self.size)
        return self

    def qobj(self, matrix: Any) -> Qobj:
        """Wrap an operator."""
        return Qobj(matrix) if self.declared is None else _filled(self.declared, matrix)

    def superoperator(self, matrix: Any) -> Qobj:
        """Wrap a superoperator that acts on stacked columns."""
        zero = qutip.qzero(self.size) if self.declared is None else self.declared
        # Before 5.3.1, QuTiP takes no sparse arrays.
        return _filled(qutip.spre(zero), sp.csr_matrix(matrix) if sp.issparse(matrix) else matrix)


def _filled(zero: Qobj, matrix: Any) -> Qobj:
    result = zero + zero  # unlike a copy, a sum does not remember whether it is unitary
    result.data = Qobj(matrix).data
    result.isherm = None
    return result


def dims_of(value: Any, size: int) -> list[int]:
    """Return QuTiP's dims of the kets that a state, an operator or a superoperator is made of."""
    if not isinstance(value, Qobj):
        return [size]
    return value.dims[0][0] if value.issuper else value.dims[1 if value.isbra else 0]


def factors_of(value: Any, size: int) -> tuple[int, ...]:
    """Return the sizes of its tensor factors. A restricted space is no product, and has one."""
    dims = dims_of(value, size)
    return tuple(dims) if math.prod(dims) == size else (size,)


def space_of(value: Any, size: int) -> Space:
    """Return the space of a state, an operator or a superoperator."""
    if not isinstance(value, Qobj):
        return Space(size)
    if value.issuper:  # solving with the identity is a cheap way to an operator that it acts on
        value = qutip.steadystate(qutip.qeye_like(value.to("csr")))
    elif value.isket or value.isbra:
        value = value.proj()
    return Space(size, qutip.qzero_like(value).to("csr"))
