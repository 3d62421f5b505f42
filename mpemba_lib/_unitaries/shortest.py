"""The pulse after which a target is reached soonest, and what to say of it."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from qutip import Qobj

from .._dynamics.dynamics import BASIS_ROUNDING
from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, OperatorLike, Seed, StateLike
from .._input.limits import require
from .._verdict.accuracy import read_states
from .._verdict.comparison import judge
from .._verdict.goals import TRACE, Goal, MeasureGoal
from .._verdict.measures import Measure, measure_named
from .._verdict.waiting import read_goal
from .acceleration import accelerate
from .any_pulse import search_any_pulse
from .controls import Controls, search_controls
from .descent import Descent
from .search import rotated

PULSE_ERROR = 0.02  # of every angle


@dataclass(frozen=True, eq=False, repr=False)
class ShortestWait:
    """The result of :func:`shortest_wait`, which describes it."""

    wait: float
    wait_before: float
    unitary: Qobj
    state: Qobj
    angles: Array | None
    message: str

    def __repr__(self) -> str:
        return self.message


def shortest_wait(
    generator: Generator,
    rho: StateLike,
    target: float,
    *,
    measure: str | OperatorLike = "relative_entropy",
    controls: Sequence[OperatorLike] | None = None,
    seed: Seed = 0,
    progress: bool = False,
) -> ShortestWait:
    r"""Search for the pulse after which :func:`wait` is least.

    The pulse takes no time. The result is never later than no pulse. With no ``controls`` it is
    never later than the passive state, a swap of two energy levels, or the state that
    :func:`accelerate` finds. The search is local, from several starts, so it proves no minimum.

    Args:
        generator: Any generator.
        rho: The state before the pulse.
        target: As for :func:`wait`.
        measure: As for :func:`wait`.
        controls: Hermitian operators :math:`C_1, C_2, \dots`. The pulse is then
            :math:`e^{-i\theta_1 C_1}`, followed by :math:`e^{-i\theta_2 C_2}`, and so on. An angle
            may have either sign, up to at least :math:`\pi` over the least spacing of its
            control's eigenvalues. With None, any unitary is allowed.
        seed: For ``numpy.random.default_rng``.
        progress: Show a progress bar.

    Returns:
        A result with the ``wait`` after the pulse, the ``wait_before`` it, the ``unitary``, the
        rotated ``state``, and the ``angles``, which are None without controls. It displays as its
        ``message``: the time saved, the wait if all angles are 2% too large or too small, the work
        :math:`\mathrm{Tr}\,H(\rho' - \rho)`, and whether this is a genuine Mpemba effect. For an
        observable, that is judged by the relative entropy, or by the trace distance where the
        steady state leaves a level empty.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=10, statistics="bose")
        >>> rho = ml.states.bloch_state([0.5, 0, 0])
        >>> found = ml.shortest_wait(gen, rho, 1e-4, controls=[qutip.sigmay() / 2])
        >>> print(f"{found.wait_before:.2f} to {found.wait:.2f}, by {found.angles[0]:.2f} radians")
        1.75 to 0.72, by 1.57 radians
    """
    dynamics = dynamics_of(generator)
    require("shortest_wait", dynamics.space.size, "generator")
    entries = sum(np.prod(group.matrix.shape) for group in dynamics.blocks())
    require("a dense propagator", entries, "generator")
    (state,), accuracy = read_states(dynamics, [rho])
    goal = read_goal(dynamics, accuracy, target, measure)
    rng = checks.random_generator(seed)
    if controls is None:
        name = _judged_by(goal).name
        known = (
            accelerate(generator, rho, seed, measure=name, goal=aim).unitary.full()
            for aim in ("genuine", "fastest")
        )
        with warnings.catch_warnings():  # modes only suggest pulses here, which are then timed
            warnings.filterwarnings("ignore", ".*ill-conditioned")
            descent = search_any_pulse(goal, state, known, rng, progress)
    else:
        descent = search_controls(goal, state, Controls(controls, dynamics.space), rng, progress)

    unitary = descent.unitary(descent.pulse)
    angles = None if controls is None else descent.pulse
    space = dynamics.space.shared_with(rho)
    return ShortestWait(
        wait=descent.wait,
        wait_before=descent.wait_before,
        unitary=space.qobj(unitary),
        state=space.qobj(rotated(state, unitary)),
        angles=angles,
        message="\n".join(_describe(descent, angles)),
    )


def _judged_by(goal: Goal) -> Measure:
    """Return the measure in which a Mpemba effect is sought."""
    if isinstance(goal, MeasureGoal):
        return goal.measure
    return measure_named("relative_entropy") if goal.dynamics.steady.doubt is None else TRACE


def _describe(descent: Descent, angles: Array | None) -> Iterator[str]:
    before = descent.wait_before
    saved = before - descent.wait
    if not before:
        yield "rho stays within the target from the start, and needs no pulse."
        return
    if not saved:
        yield f"The search found no pulse that shortens the wait of {before:.4g}."
        return
    yield (
        f"The pulse shortens the wait from {before:.4g} to {descent.wait:.4g}, "
        f"which saves {saved:.4g} ({100 * saved / before:.3g}%)."
    )
    if angles is not None:
        yield f"Its angles are {', '.join(f'{angle:z.3g}' for angle in angles)}."
        worst = np.max([descent.wait_after(angles * (1 + e)) for e in (PULSE_ERROR, -PULSE_ERROR)])
        rounded = float(f"{worst:.3g}")
        outcome = "cannot be known" if np.isnan(worst) else f"is up to {rounded:g}"
        yield f"With all of them {PULSE_ERROR:.0%} too large or too small, the wait {outcome}."

    goal = descent.goal
    energy = goal.dynamics.energy
    states = [descent.rho, rotated(descent.rho, descent.unitary(descent.pulse))]
    work = energy.into(states[1] - states[0]).diagonal().real @ energy.values
    if abs(work) < BASIS_ROUNDING * np.ptp(energy.values):
        work = 0
    verb = "costs" if work >= 0 else "gives back"
    yield f"It {verb} the work {abs(work):.3g}, in the units of H."

    measure = _judged_by(goal)
    quantity = measure.in_words(goal.dynamics)
    verdict = judge(goal.dynamics, measure, states, goal.accuracy)
    if verdict.genuine:
        yield (
            f"It is a genuine Mpemba effect: the {quantity} starts higher, and is lower after "
            f"t = {verdict.crossing_time:.4g}."
        )
    elif verdict.decided:
        why = "start higher" if (verdict.head_start or 0) <= 0 else "end lower"
        yield f"It is no genuine Mpemba effect: the {quantity} does not {why}."
    else:
        yield "Whether it is a genuine Mpemba effect is undecided; compare says why."
    if descent.wait:
        yield "This is the shortest wait that the search found, and not a proved minimum."
