"""The reasons that a verdict can have, and their words."""

import math

#: For each reason of a decided verdict, its sentence.
FINDINGS = {
    "overtakes": "rho_prime starts with the higher {quantity}, and is lower after t = {time:.5g}.",
    "rho_at_rest": "rho is already the steady state.",
    "rho_prime_at_rest": "rho_prime is already the steady state.",
    "not_higher": "rho_prime does not start with the higher {quantity}.",
    "never_below": "rho_prime starts with the higher {quantity}, but never falls below rho.",
    "crosses_back": "rho_prime starts with the higher {quantity}, but does not stay below rho.",
    "ends_above": "rho_prime starts with the higher {quantity}, and is the higher at late times.",
}
#: For each reason of an undecided verdict, why the curves cannot be compared.
DOUBTS = {
    "too_many_oscillations": "they oscillate too often for {budget:,} samples to follow",
    "ill_conditioned": "they may cross after t = {time:.3g}, where the modes are ill-conditioned",
    "merging": "after t = {time:.3g} they agree to rounding, and may still cross",
    "no_root": "a change of their order near t = {time:.3g} could not be located",
    "near_miss": "they beat at several frequencies for ever, and come close to crossing",
    "too_small": "the input is too imprecise for so small a difference: {what}",
    "rates_unknown": "rounding hides their slowest modes, as it can where tau spans many decades",
    "drift": "{name} has an amplitude on a slower mode, which may or may not be rounding in tau",
    "rough_tail": "they are too close after t = {time:.3g}, where they are known less precisely",
}
UNDECIDED = "Whether there is a genuine Mpemba effect is undecided."
TIE = "rho_prime does not start with the higher {quantity}: the two are equal, to within rounding."
ENDS_LOWER = "In the end, {name} is the lower."
SWAP = "But rho does, and it ends lower: swap the two states, and there is an effect."
LEAD = "It is the lower from t = {start:.3g} to t = {end:.3g}."
LEADS_AGAIN = "It takes the lead again later."
ONLY_RESIDUE = (
    "Only a residue of {size:.1g} makes {name} that slow, such as a search or a solver leaves. "
    "Without it, the rate is {rate:.5g}."
)
NOISE_DECIDES = (
    "The answer rests on less than {share:g} of rho - tau, which may be the noise of a solver, "
    "a search, a Fock cutoff or single precision.\nWith that part, {finding}"
)
WITHOUT_NOISE = {
    "no": "Without it, there is no genuine effect.",
    "yes": "Without it, rho_prime stays the lower from about t = {time:.3g}.",
    "unknown": "Without it, the order of the curves is not known.",
}
NOISE_REMEDY = "Pass tolerance={real:g} if that part is real, or tolerance={noise:g} if not."


def depth_in_words(measure: str, depth: float) -> str:
    """Give 10^-depth with two digits, or only as a power where a float cannot hold it."""
    share = f"{10**-depth:#.2g}" if depth < 300 else f"10^({-depth:.3g})"
    return f"By then the {measure} of rho has fallen to {share} of its start."


def rates_in_words(rate: float, rate_prime: float) -> list[str]:
    """Return a sentence, unless a rate is not known."""
    whose = "both" if rate == rate_prime else f"rho and {rate_prime:.5g} for rho_prime"
    sentence = f"The slowest excited mode decays at {rate:.5g} for {whose}."
    return [] if math.isnan(rate + rate_prime) else [sentence]


class Undecided(ValueError):
    """The comparison of two curves cannot be sure, for one of the reasons in ``DOUBTS``."""

    def __init__(self, reason: str, **facts: object) -> None:
        super().__init__(DOUBTS[reason].format(**facts))
        self.reason = reason
