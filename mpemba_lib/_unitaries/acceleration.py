"""One call from a state to a unitary that speeds it up, and what to say of the result."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, Seed, StateLike
from .._verdict.accuracy import NOISE, TOLERANCE
from .._verdict.caveats import dropped_amplitude
from .._verdict.comparison import Verdict
from .._verdict.excitation import Excitation
from .._verdict.measures import measure_named
from .._verdict.noise import remedy
from .._verdict.wording import ONLY_RESIDUE, UNDECIDED
from .genuine import seek_genuine
from .problem import Problem
from .proof import Rivals
from .search import SearchResult, rotated

Outcome = Literal["genuine", "speed-up", "neither", "undecided"]
ADVICE = 'To search for a genuine effect, or rule one out, pass goal="genuine".'
NOT_FOUND = "No genuine Mpemba effect was found, but one is not ruled out."
TOO_CLOSE = "No state that could overtake rho starts higher by more than the input can resolve."
IF_EXACT = f"If the input is exact, pass tolerance={TOLERANCE:g}, which resolves more."
CUTOFF = f"A Fock cutoff can split equal rates so: if the model has one, raise it. {IF_EXACT}"
SPLIT = f"There is none only if two rates within a relative {NOISE:g} really differ. {CUTOFF}"
BARELY_FASTER = f"The rate is higher by less than a relative {NOISE:g}. {CUTOFF}"


@dataclass(frozen=True, eq=False, repr=False)
class Acceleration(SearchResult):
    """The result of :func:`accelerate`: a :class:`SearchResult` with a verdict.

    It has ``converged`` if it met its goal: a faster rate, or a genuine effect.

    Attributes:
        outcome: What the rotated state shows: ``"genuine"`` for a genuine Mpemba effect,
            ``"speed-up"`` for a faster rate without one, or ``"neither"``. Where
            ``verdict.decided`` is False, a speed-up may yet be genuine, and with no speed-up the
            outcome is ``"undecided"``. So it is where only noise could give an effect.
        verdict: The result of :func:`compare` for the original and the rotated state.
        modes: The indices of the slow modes that the rotated state does not excite.
        head_start: That of the verdict: 0.12 if the rotated state starts 12% higher.
        ruled_out: Whether it is proved that no unitary at all gives a genuine effect, to the
            accuracy of the input. Only ``goal="genuine"`` seeks such a proof. The message adds
            what it rests on, such as two close rates, or a head start that rounding could hide.
    """

    outcome: Outcome
    verdict: Verdict
    modes: tuple[int, ...]
    ruled_out: bool

    @property
    def head_start(self) -> float | None:
        return self.verdict.head_start


class _Found(NamedTuple):
    unitary: Array
    outcome: Outcome
    explanation: str
    why_no_faster: str = ""
    ruled_out: bool = False


def accelerate(
    generator: Generator,
    rho: StateLike,
    seed: Seed = 0,
    *,
    max_modes: int = 100,
    progress: bool = False,
    measure: str = "relative_entropy",
    goal: Literal["genuine", "fastest"] = "genuine",
    tolerance: float | None = None,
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
        tolerance: As in :func:`compare`. By default, neither an effect nor a proof may rest on less
            than 1e-5 of rho - tau, and the outcome is then ``"undecided"``. A tolerance is trusted.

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
    problem = Problem(dynamics, rho, measure_named(measure), seed, max_modes, tolerance)
    original = problem.excitation(problem.identity)
    clean = problem.excitation(problem.identity, without_noise=True)
    if wants_genuine:
        found = _genuine(problem, original, clean, progress)
    else:
        found = _fastest(problem, original, clean, progress)

    unitary = found.unitary
    verdict = problem.verdict(unitary)
    done = problem.slow_modes(unitary)[0]
    cost = float(np.abs(problem.excitation(unitary).neglected[: done + 1]).sum())
    count = "" if unitary is problem.identity else f"Slow modes cancelled: {done}."
    advice = "" if wants_genuine or verdict.genuine else ADVICE
    space = dynamics.space.shared_with(rho)
    return Acceleration(
        unitary=space.qobj(unitary),
        state=space.qobj(rotated(problem.rho, unitary)),
        cost=cost,
        converged=verdict.genuine if wants_genuine else _is_faster(problem, verdict, clean),
        iterations=len(problem.solver.history),
        history=np.array([*problem.solver.history, cost]),
        message="\n".join(filter(None, [found.explanation, count, found.why_no_faster, advice])),
        outcome=found.outcome,
        verdict=verdict,
        modes=tuple(range(1, done + 1)),
        ruled_out=found.ruled_out,
    )


def _genuine(problem: Problem, original: Excitation, clean: Excitation, progress: bool) -> _Found:
    """Prove that there is no effect, or else seek one that holds without any noise."""
    rivals = Rivals(problem, original)
    if proof := rivals.disproof():
        words = f"It is proved that no unitary gives a genuine Mpemba effect:\n{proof}"
        return _Found(problem.identity, "neither", words, ruled_out=True)
    residue = _residue_in_words(original, clean)
    plain = problem.with_tied_rates(clean if residue else original)
    unitary, why = seek_genuine(rivals if plain is original else Rivals(problem, plain), progress)
    verdict = problem.verdict(unitary)
    if verdict.genuine:
        faster = _is_faster(problem, verdict, clean)
        return _Found(unitary, "genuine", _effect_in_words(verdict, faster), why)
    if not verdict.decided:
        return _Found(unitary, "undecided", verdict.explanation, why)

    doubts = residue or _doubts(rivals)
    headline = UNDECIDED if doubts else NOT_FOUND
    dropped = dropped_amplitude("rho", original, original.rate, problem.accuracy)
    words = "\n".join([headline, *doubts, *dropped])
    return _Found(unitary, "undecided" if doubts else "neither", words, why)


def _doubts(rivals: Rivals) -> list[str]:
    """Say why the input is too imprecise for either an effect or a proof, if it is."""
    if verdict := rivals.problem.doubted():
        return [f"One rotated state, rho_prime, may show it.\n{verdict.details}"]
    if rivals.split_decides():
        return [SPLIT]
    if rivals.any_gain_is_unseen():
        return [TOO_CLOSE, IF_EXACT] if rivals.accuracy.doubts_noise else [TOO_CLOSE]
    return []


def _fastest(problem: Problem, original: Excitation, clean: Excitation, progress: bool) -> _Found:
    """Seek the highest rate, which is a speed-up only if rho is slower without its noise too."""
    unitary, why = problem.seek_fastest(progress)
    verdict = problem.verdict(unitary)
    faster = _is_faster(problem, verdict, clean)
    if verdict.genuine:
        return _Found(unitary, "genuine", _effect_in_words(verdict, faster), why)
    if verdict.rate_prime > verdict.rate and not faster:
        doubts = _residue_in_words(original, clean) or [BARELY_FASTER]
        return _Found(unitary, "undecided", "\n".join(["A speed-up is undecided.", *doubts]), why)
    if faster:
        genuine = "This state shows no" if verdict.decided else "It is undecided if it is also a"
        words = f"A speed-up. {genuine} genuine Mpemba effect.\n{verdict.details}"
        return _Found(unitary, "speed-up", words, why)
    if not verdict.decided:
        return _Found(unitary, "undecided", verdict.explanation, why)
    words = "No faster state was found, so the unitary is the identity."
    return _Found(unitary, "neither", words, why)


def _is_faster(problem: Problem, verdict: Verdict, clean: Excitation) -> bool:
    """Whether the rotated state has a higher rate than rho, by more than noise could explain."""
    return verdict.rate_prime > max(verdict.rate, clean.rate * (1 + problem.accuracy.noise_share))


def _effect_in_words(verdict: Verdict, faster: bool) -> str:
    kind = "strong: a higher rate" if faster else "weak: the same rate, a smaller amplitude"
    percent = float(f"{100 * (verdict.head_start or 0):.3g}")
    lead = f"The head start is {percent:g}% of the {measure_named(verdict.measure).words} of rho."
    return f"A genuine Mpemba effect. It is {kind}.\n{verdict.details}\n{lead}"


def _residue_in_words(original: Excitation, clean: Excitation) -> list[str]:
    """Say so if rho owes its rate to what may be noise, and which tolerance settles that."""
    if clean.rate <= original.rate:
        return []
    size = np.abs(clean.neglected).max()
    words = ONLY_RESIDUE.format(name="rho", size=size, rate=clean.rate)
    return [words, remedy(size, original.norm)]
