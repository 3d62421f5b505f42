"""One call from a state to a unitary that speeds it up, and what to say of the result."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Seed, StateLike
from .._verdict.caveats import dropped_amplitude
from .._verdict.comparison import Verdict
from .._verdict.measures import measure_named
from .genuine import seek_genuine
from .problem import Problem
from .proof import Rivals
from .search import SearchResult, rotated

Outcome = Literal["genuine", "speed-up", "neither", "undecided"]
ADVICE = 'To search for a genuine effect, or rule one out, pass goal="genuine".'
TOO_CLOSE = (
    "Whether there is a genuine Mpemba effect is undecided.\n"
    "No state that could overtake rho starts higher by more than the input can resolve."
)


@dataclass(frozen=True, eq=False, repr=False)
class Acceleration(SearchResult):
    """The result of :func:`accelerate`: a :class:`SearchResult` with a verdict.

    It has ``converged`` if it met its goal: a faster rate, or a genuine effect.

    Attributes:
        outcome: What the rotated state shows: ``"genuine"`` for a genuine Mpemba effect,
            ``"speed-up"`` for a faster rate without one, or ``"neither"``. Where
            ``verdict.decided`` is False, a speed-up may yet be genuine, and with no speed-up the
            outcome is ``"undecided"``.
        verdict: The result of :func:`compare` for the original and the rotated state.
        modes: The indices of the slow modes that the rotated state does not excite.
        head_start: That of the verdict: 0.12 if the rotated state starts 12% higher.
        ruled_out: Whether it is proved that no unitary at all gives a genuine effect, to the
            accuracy of the input. Only ``goal="genuine"`` seeks such a proof. The message adds
            what it rests on, such as two nearly equal rates, or a head start that rounding could
            hide.
    """

    outcome: Outcome
    verdict: Verdict
    modes: tuple[int, ...]
    ruled_out: bool

    @property
    def head_start(self) -> float | None:
        return self.verdict.head_start


def accelerate(
    generator: Generator,
    rho: StateLike,
    seed: Seed = 0,
    *,
    max_modes: int = 100,
    progress: bool = False,
    measure: str = "relative_entropy",
    goal: Literal["genuine", "fastest"] = "genuine",
) -> Acceleration:
    """Search for a unitary that gives a genuine Mpemba effect, or for the highest late rate.

    The search starts from the best of some simple unitaries, such as :func:`inverting_unitary` and
    turns of two levels. It cancels one more decay rate at a time until it fails, and then seeks a
    high free energy. The message says what it achieved, and what stopped it.

    Neither goal is a shorter wait: the rotated state may start so much higher that it reaches your
    target later than ``rho`` does. To get there sooner, use ``shortest_wait``.

    Args:
        generator: Any generator.
        rho: The state to rotate.
        seed: For ``numpy.random.default_rng``.
        max_modes: The most modes to search for.
        progress: Show a progress bar.
        measure: What takes the place of the free energy, as in :func:`compare`.
        goal: ``"genuine"`` cancels modes only while the state still starts above ``rho``, which
            gives a *strong* effect. Failing that it seeks a *weak* one, with the same rate and a
            smaller slow amplitude. Either gets a large ``head_start`` where there is one to be had.
            With neither, the message says whether that is proved, and the unitary is the identity.
            ``"fastest"`` cancels every mode that it can, though each costs free energy.

    Returns:
        An :class:`Acceleration`, with the ``unitary``, the rotated ``state``, its ``outcome`` and
        its :class:`Verdict`.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=1, statistics="bose")
        >>> found = ml.accelerate(gen, ml.states.bloch_state([0.5, 0, 0]))
        >>> found.outcome, found.modes
        ('genuine', (1, 2))
        >>> ml.accelerate(gen, found.state).ruled_out
        True
    """
    dynamics = dynamics_of(generator)
    wants_genuine = checks.choice(goal, "goal", ("fastest", "genuine")) == "genuine"
    problem = Problem(dynamics, rho, measure_named(measure), seed, max_modes)
    proof = (rivals := Rivals(problem)).disproof() if wants_genuine else ""
    if proof:
        unitary = problem.identity
        why_it_stopped = ""
    elif wants_genuine:
        unitary, why_it_stopped = seek_genuine(rivals, progress)
    else:
        unitary, why_it_stopped = problem.seek_fastest(progress)

    verdict = problem.verdict(unitary)
    done = problem.slow_modes(unitary)[0]
    cost = float(np.abs(problem.excitation(unitary).neglected[: done + 1]).sum())
    outcome, explanation = _describe(verdict, wants_genuine, proof)
    if wants_genuine and outcome == "neither" and not proof:
        if rivals.any_gain_is_unseen():
            outcome = "undecided"
            explanation = TOO_CLOSE
        doubts = dropped_amplitude("rho", rivals.original, rivals.original.rate, problem.accuracy)
        explanation = "\n".join([explanation, *doubts])
    count = "" if unitary is problem.identity else f"Slow modes cancelled: {done}."
    advice = "" if wants_genuine or verdict.genuine else ADVICE
    space = dynamics.space.shared_with(rho)
    return Acceleration(
        unitary=space.qobj(unitary),
        state=space.qobj(rotated(problem.rho, unitary)),
        cost=cost,
        converged=verdict.genuine if wants_genuine else verdict.rate_prime > verdict.rate,
        iterations=len(problem.solver.history),
        history=np.array([*problem.solver.history, cost]),
        message="\n".join(filter(None, [explanation, count, why_it_stopped, advice])),
        outcome=outcome,
        verdict=verdict,
        modes=tuple(range(1, done + 1)),
        ruled_out=bool(proof),
    )


def _describe(verdict: Verdict, wants_genuine: bool, proof: str) -> tuple[Outcome, str]:
    """Say what the rotated state shows."""
    faster = verdict.rate_prime > verdict.rate
    if proof:
        return "neither", f"It is proved that no unitary gives a genuine Mpemba effect:\n{proof}"
    if verdict.genuine:
        kind = "strong: a higher rate" if faster else "weak: the same rate, a smaller amplitude"
        words = measure_named(verdict.measure).words
        percent = float(f"{100 * (verdict.head_start or 0):.3g}")
        lead = f"The head start is {percent:g}% of the {words} of rho."
        return "genuine", f"A genuine Mpemba effect. It is {kind}.\n{verdict.details}\n{lead}"
    if faster:
        genuine = "This state shows no" if verdict.decided else "It is undecided if it is also a"
        return "speed-up", f"A speed-up. {genuine} genuine Mpemba effect.\n{verdict.details}"
    if not verdict.decided:
        return "undecided", verdict.explanation
    if wants_genuine:
        return "neither", "No genuine Mpemba effect was found, but one is not ruled out."
    return "neither", "No faster state was found, so the unitary is the identity."
