"""How long a state takes to reach a target."""

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import OperatorLike, StateLike
from .accuracy import Accuracy, read_states
from .goals import Goal, MeasureGoal
from .mean_goal import MeanGoal
from .measures import MEASURES


def wait(
    generator: Generator,
    rho: StateLike,
    target: float,
    *,
    measure: str | OperatorLike = "relative_entropy",
) -> float:
    r"""Return the time after which a measure stays at or below ``target``.

    This is the last passage, even if the curve oscillates, and it needs no time grid. It is 0 for a
    state that is within the target at all times.

    Args:
        generator: Any generator.
        rho: The state at t = 0.
        target: A positive number.
        measure: ``"relative_entropy"``, which is infinite at zero temperature,
            ``"trace_distance"``, ``"hilbert_schmidt_distance"`` or ``"l1_distance"``. Or a
            Hermitian operator O, for :math:`|\langle O\rangle|`: with the projector ``P0`` on the
            ground state, ``1 - P0`` gives the error of a reset.

    Raises:
        ValueError: If the steady state does not meet the target. Also if the wait cannot be
            known, because rounding decides it or the curve oscillates too often to follow.

    Example:
        >>> gen = ml.LindbladGenerator(5 * qutip.sigmaz(), [qutip.sigmam()])
        >>> excited = qutip.fock_dm(2, 0)
        >>> print(f"{ml.wait(gen, excited, 0.01, measure=excited):.3f}")  # ln 100
        4.605
    """
    dynamics = dynamics_of(generator)
    (state,), accuracy = read_states(dynamics, [rho])
    return read_goal(dynamics, accuracy, target, measure).wait(state)


def read_goal(
    dynamics: Dynamics, accuracy: Accuracy, target: float, measure: str | OperatorLike
) -> Goal:
    """Check the arguments that ``wait`` and ``shortest_wait`` share."""
    target = checks.non_negative(target, "target")
    if target == 0:
        raise ValueError("target is 0, which takes for ever to reach; pass a positive one")
    if isinstance(measure, str):
        return MeasureGoal(dynamics, accuracy, target, measure)
    if measure is None or np.isscalar(measure):
        names = ", ".join(repr(one.name) for one in MEASURES)
        raise TypeError(f"measure is {measure!r}; pass a Hermitian operator, or one of {names}")
    return MeanGoal(dynamics, accuracy, target, measure)
