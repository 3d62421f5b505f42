"""The size limit of each operation, checked before anything large is allocated."""

from typing import NamedTuple


class TooLarge(ValueError):
    """The input exceeds one of the limits."""


class Limit(NamedTuple):
    """At most ``most`` of ``unit``; a size ``n`` needs about ``cost * n**power`` bytes."""

    most: int
    unit: str
    cost: int
    power: int
    remedy: str


_SMALLER = "use a smaller system"
_LEVELS = "keep at most 64 levels, or weaken the bath, so that fewer transitions lie close"
_COUNT = "ask for fewer with spectrum(count=...)"
_FEWER = "target fewer modes, or use a smaller system"
_SPLIT = "split it with sites=[...], or use cancel_modes"

LIMITS = {
    "a list or an array": Limit(2**25, "entries", 80, 1, "pass fewer"),
    "a sparse model": Limit(2**20, "levels", 1000, 1, "use fewer sites"),
    "a dense operator or state": Limit(4096, "levels", 200, 2, _SMALLER),
    "a spectrum": Limit(2**20, "modes", 600, 1, _COUNT),
    "a dense superoperator": Limit(64, "levels", 64, 4, "use evolve() or spectrum()"),
    "a sparse superoperator": Limit(2**25, "entries", 100, 1, _SMALLER),
    "SecularGenerator": Limit(1024, "levels", 2000, 2, _SMALLER),
    "a set of secular blocks": Limit(2**25, "entries", 160, 1, _SMALLER),
    "BathGenerator": Limit(256, "levels", 8000, 2, _SMALLER),
    "a block of coupled transitions": Limit(2**24, "entries", 250, 1, _LEVELS),
    "the check of the secular equation": Limit(2**23, "entries", 250, 1, _LEVELS),
    "LindbladGenerator": Limit(256, "levels", 8000, 2, "use a thermal generator or fewer levels"),
    "the modes of a Lindblad block": Limit(2**24, "entries (modes x size)", 250, 1, _COUNT),
    "shortest_wait": Limit(128, "levels", 10_000, 2, _SMALLER),
    "a dense propagator": Limit(2**24, "entries in its blocks", 150, 1, _SMALLER),
    "a search over unitaries": Limit(2**24, "entries (modes x levels^2)", 200, 1, _FEWER),
    "the history of a search": Limit(10**9, "steps", 40, 1, "ask for fewer"),
    "one visit to a site": Limit(2**24, "moves (nano x micro)", 100, 1, "raise macro instead"),
    "one site in unitary Metropolis": Limit(32, "levels", 64, 4, _SPLIT),
}


def require(operation: str, size: int, name: str) -> None:
    """Refuse ``operation`` if the argument ``name`` makes it larger than its limit."""
    limit = LIMITS[operation]
    if size > limit.most:
        gib = min(limit.cost * int(size) ** limit.power, 10**300) / 2**30
        raise TooLarge(
            f"{name} is too large: {operation} is limited to {limit.most:,} {limit.unit}, "
            f"and {size:,} would need about {gib:.3g} GiB of memory; {limit.remedy}"
        )
