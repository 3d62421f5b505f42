"""Whether the secular equation holds: its decay rates, in order, against those of the full one."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from .._input.checks import Array
from .._input.limits import TooLarge, require
from .._numerics.blocks import Blocks, dense
from .._numerics.eigenmodes import eig_error
from .._numerics.modes import RESOLVED
from .._numerics.time_scales import best_rates, complex_rates, time_scales
from .couplings import OpenSystem
from .dynamics import Dynamics
from .grouped import grouped_blocks, grouped_jumps, is_secular
from .secular import secular_dynamics

TOO_FAR_OFF = 0.05  # relative, for a rate: midway between the 2% that pass and the 10% that do not
AS_GOOD = 0.01  # relative: the secular rates may stand in for the full ones if they are this close
WAYS_ON = (
    "Use BathGenerator, which takes the same arguments and holds at any spacing; or pass "
    "weak_limit=True, if you mean the Davies generator whatever the strength of the bath"
)


def require_secular(system: OpenSystem, secular: Dynamics) -> None:
    """Refuse the secular equation if one of its rates is too far off, or may be."""
    stacks = grouped_jumps(system)
    if is_secular(system, stacks):
        return
    try:
        require("BathGenerator", system.space.size, "hamiltonian")
        blocks, _ = grouped_blocks(system, stacks, "the check of the secular equation")
    except TooLarge:
        raise ValueError(
            "the secular equation may not hold: some transition frequencies lie close, compared "
            f"with the decay rates, and the system is too large to check by how much. {WAYS_ON}. "
            "Above 64 levels, BathGenerator may refuse too"
        ) from None
    if fault := _worst_rate(secular, blocks, TOO_FAR_OFF):
        raise ValueError(
            "the secular equation does not hold: some transition frequencies lie too close, "
            f"compared with the decay rates. {fault}. {WAYS_ON}"
        )


def secular_stand_in(system: OpenSystem, blocks: Sequence[Blocks]) -> Dynamics | None:
    """Return the secular dynamics, if rounding hides the gap of ``blocks`` and it is as good.

    Its populations obey a rate equation, whose slowest modes no rounding hides.
    """
    if system.temperature and blocks[0].width > system.space.size:
        with suppress(ValueError):  # it may have no known gap either
            secular = secular_dynamics(system)
            gap = -secular.blocks()[0].solve(2).values[0, 1]
            hidden = gap < 2 * RESOLVED * eig_error(blocks[0].matrix)
            if hidden and not _worst_rate(secular, blocks, AS_GOOD):
                return secular
    return None


def _worst_rate(secular: Dynamics, blocks: Sequence[Blocks], allowed: float) -> str:
    """Say how far off the worst secular rate is, or nothing if all are within ``allowed``."""
    ours, our_errors = _decay_rates(secular.blocks(), secular.steady.logs)
    right, errors = _decay_rates(blocks, secular.steady.logs)
    errors = RESOLVED * np.maximum(errors, our_errors)
    off = np.abs(ours - right) > allowed * right + errors
    if not off.any():
        return ""
    ratios = np.maximum(ours, errors) / np.maximum(right, errors)
    worst = np.argmax(np.abs(np.log(ratios)) * off)
    ratio = ratios[worst]
    factor = max(ratio, 1 / ratio)
    which = "The gap" if worst == 0 else "One rate"
    about = "about" if min(ours[worst], right[worst]) > errors[worst] else "more than"
    size = f"{abs(ratio - 1):.0%}" if factor < 2 else f"{float(f'{factor:.3g}'):,g} times"
    return f"{which} would be {about} {size} too {'large' if ratio > 1 else 'small'}"


def _decay_rates(blocks: Sequence[Blocks], log_tau: Array) -> tuple[Array, Array]:
    """Return all the rates but the steady state's, ascending, and a bound on each one's error."""
    static, *others = blocks
    scales = time_scales(dense(static.matrix), static.weights(log_tau), len(log_tau), False)
    rates, errors = (values[1:] for values in best_rates(scales))
    for group in others:
        own = complex_rates(dense(group.matrix), group.weights(log_tau)).real
        rates = np.r_[rates, own.repeat(1 + group.paired)]
        errors = np.r_[errors, np.full(len(rates) - len(errors), np.max(eig_error(group.matrix)))]
    order = np.argsort(rates)
    return rates[order], errors[order]
