"""Decide whether two states show a genuine Mpemba effect, and list their crossings."""

from dataclasses import dataclass

import numpy as np

from .._dynamics.dynamics import Dynamics
from .._dynamics.generator import Generator, dynamics_of
from .._input import checks
from .._input.checks import Array, StateLike
from .._numerics.entropy import Unresolved
from . import noise
from .accuracy import NOISE, Accuracy, read_states
from .excitation import excite
from .measures import Measure, measure_named
from .race import Finding, Race
from .wording import (
    FINDINGS,
    NOISE_DECIDES,
    SWAP,
    TIE,
    UNDECIDED,
    Undecided,
    depth_in_words,
    rates_in_words,
)


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of :func:`compare`. It displays as its explanation.

    Attributes:
        genuine: Whether ``rho_prime`` was found to start further from the steady state, and to be
            nearer at all times after ``crossing_time``.
        crossing_time: The last time at which the two are equally far, or None if not ``genuine``.
        rate: The decay rate of the slowest mode that ``rho`` excites, or infinity if none. It is
            NaN where rounding hides that mode.
        rate_prime: The same for ``rho_prime``.
        explanation: The verdict in words.
        decided: False where the library could not tell, and then ``explanation`` says why.
            Only where it is True does a false ``genuine`` mean that there is no effect.
        measure: The name of the curve that was compared.
        reason: Why, for a program to read. A decided verdict has ``"overtakes"``,
            ``"not_higher"``, ``"never_below"``, ``"crosses_back"``, ``"ends_above"`` (whether it
            dips below on the way is not known), ``"rho_at_rest"`` or ``"rho_prime_at_rest"``.
            An undecided one has one of these:

            - ``"noise"``: the answer rests on less than 1e-5 of ``rho - tau``;
            - ``"no_relative_entropy"``: it is infinite or unknown, so pass another ``measure``;
            - ``"too_small"``, ``"drift"`` or ``"rates_unknown"``: rounding hides a difference of
              the states, a slow amplitude, or the slowest modes;
            - ``"too_many_oscillations"`` or ``"no_root"``: the search for crossings gave up;
            - ``"merging"`` or ``"near_miss"``: the curves come close while they oscillate;
            - ``"ill_conditioned"`` or ``"rough_tail"``: their ends are not known well enough.
        details: The explanation without its first line.
        crossing_depth: By how many powers of ten the measure of ``rho`` has fallen at
            ``crossing_time``, or None. A deep crossing may be too faint for anyone to see.
        head_start: How much higher ``rho_prime`` starts, as a share of where ``rho`` does: 0.12 for
            12%, and 0 for a tie. It is None if a state is at rest, or the verdict undecided.
    """

    genuine: bool
    crossing_time: float | None
    rate: float
    rate_prime: float
    explanation: str
    decided: bool
    measure: str
    reason: str
    details: str
    crossing_depth: float | None
    head_start: float | None

    def __repr__(self) -> str:
        return self.explanation


def compare(
    generator: Generator,
    rho: StateLike,
    rho_prime: StateLike,
    *,
    tolerance: float | None = None,
    measure: str = "relative_entropy",
) -> Verdict:
    """Say whether ``rho_prime`` starts further from equilibrium than ``rho`` and overtakes it.

    No time grid is needed. The two curves are followed exactly while they can be, and then as
    logarithms of their slow modes, which reach far below the smallest float. With equal rates,
    the amplitudes decide. Where the end of a curve cannot be known, the verdict is undecided.

    Args:
        generator: Any generator.
        rho: The state that should start nearer.
        rho_prime: The state that should arrive first.
        tolerance: Amplitudes up to this count as zero, and larger ones are trusted. By default,
            the verdict is undecided if it would be different without the part that is below 1e-5
            of ``rho - tau``, since a solver, a search or a Fock cutoff can leave that much. Pass
            1e-10 if your input is exact, or more than the size of its noise if it is not. For a
            state of a single-precision type it is at least 2e-6.
        measure: The curve of a :class:`Trajectory` to judge by: ``"relative_entropy"``,
            ``"trace_distance"``, ``"hilbert_schmidt_distance"`` or ``"l1_distance"``.

    Returns:
        A :class:`Verdict`. Read its ``decided`` first, and then ``genuine`` and ``crossing_time``.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=10, statistics="bose")
        >>> rho, rho_prime = ml.states.bloch_state([1, 0, 0]), ml.states.bloch_state([0, 0, 1])
        >>> verdict = ml.compare(gen, rho, rho_prime)
        >>> print(verdict.genuine, f"{verdict.rate_prime / verdict.rate:.3f}")
        True 2.000
    """
    dynamics = dynamics_of(generator)
    states, accuracy = read_states(dynamics, [rho, rho_prime], tolerance)
    return judge(dynamics, measure_named(measure), states, accuracy, hints=True)


def crossings(
    generator: Generator,
    rho: StateLike,
    rho_prime: StateLike,
    until: float,
    *,
    tolerance: float | None = None,
    measure: str = "relative_entropy",
) -> Array:
    """Return every time up to ``until`` at which the curves of two states cross, ascending.

    Either state may start the further away. Curves that only touch, or that differ by less than
    their errors, about 1e-9 of their size in double precision, do not cross.
    The other arguments are those of :func:`compare`, but no crossing is doubted as noise.

    Raises:
        ValueError: If the search cannot be sure of having found them all.

    Example:
        >>> gen = ml.LindbladGenerator(qutip.sigmaz(), [qutip.sigmam()])
        >>> rho, rho_prime = ml.states.bloch_state([1, 0, 0]), ml.states.bloch_state([0, 0, 1])
        >>> print(ml.crossings(gen, rho, rho_prime, 10, measure="trace_distance").round(4))
        [1.0986]
    """
    dynamics = dynamics_of(generator)
    chosen = measure_named(measure)
    states, accuracy = read_states(dynamics, [rho, rho_prime], tolerance)
    until = checks.non_negative(until, "until")
    pair = excite(dynamics, states, accuracy)
    race = Race(dynamics, chosen, pair, accuracy)
    try:
        if race.at_rest and not race.sure:  # it only seems so, since its modes are hidden
            raise Undecided("rates_unknown")
        race.require_resolved()
        return np.zeros(0) if until == 0 or race.at_rest else race.crossings(until)
    except Undecided as doubt:
        advice = "" if doubt.reason in ("too_small", "rates_unknown") else "; pass an earlier until"
        raise ValueError(f"the curves cannot be compared, because {doubt}{advice}") from None


def judge(
    dynamics: Dynamics,
    measure: Measure,
    states: list[Array],
    accuracy: Accuracy,
    hints: bool = False,
) -> Verdict:
    """Do what ``compare`` does, for checked input. With ``hints``, also try the other order."""
    pair = excite(dynamics, states, accuracy)
    try:
        race = Race(dynamics, measure, pair, accuracy)
        found, lines = _finding_in_words(race, hints)
    except (Undecided, Unresolved) as doubt:
        found = Finding(doubt.reason if isinstance(doubt, Undecided) else "no_relative_entropy")
        lines = [f"The curves of the {measure.words} cannot be compared, because {doubt}."]

    decided = found.reason in FINDINGS
    headline = UNDECIDED
    if decided:
        headline = f"{'No' if found.time is None else 'A'} genuine Mpemba effect."
    rate, rate_prime = (state.rate if state.sure else np.nan for state in pair)
    details = "\n".join([*lines, *rates_in_words(rate, rate_prime), *found.caveats])
    return Verdict(
        genuine=found.time is not None,
        crossing_time=found.time,
        rate=rate,
        rate_prime=rate_prime,
        explanation=f"{headline}\n{details}",
        decided=decided,
        measure=measure.name,
        reason=found.reason,
        details=details,
        crossing_depth=found.depth,
        head_start=found.head_start,
    )


def _finding_in_words(race: Race, hints: bool) -> tuple[Finding, list[str]]:
    """Return what the curves do, or that noise decides it, and the sentences that say so."""
    found = race.finding(hints)
    clean = noise.without_residues(race)
    residues = noise.residues(race, clean)
    if SWAP in found.hints and noise.doubts_swap(race, clean, found.head_start or 0):
        found = found._replace(hints=[])
    other = noise.other_finding(race, clean, found)
    if other is None:
        return found._replace(caveats=[*residues, *found.caveats]), _in_words(race, found)
    if not race.accuracy.doubts_noise:  # the tolerance says that it is noise
        if other.reason not in FINDINGS:
            raise Undecided("too_small", what="the order of the curves is within the tolerance")
        return other, _in_words(race, other)
    first, *rest = _in_words(race, found)
    lines = [NOISE_DECIDES.format(share=NOISE, finding=first), *rest, *noise.choice(race, other)]
    return Finding("noise", caveats=residues), lines


def _in_words(race: Race, found: Finding) -> list[str]:
    words = TIE if found.head_start == 0 else FINDINGS[found.reason]
    lines = [words.format(quantity=race.measure.in_words(race.dynamics), time=found.time)]
    if found.depth is not None:
        lines.append(depth_in_words(race.measure.words, found.depth))
    return [*lines, *found.hints]
