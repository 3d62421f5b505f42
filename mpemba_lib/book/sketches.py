"""Arrows, labels and level schemes, which several chapters draw."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

DOWN_COLOUR, UP_COLOUR, LEVEL_COLOUR = "C0", "C1", "C2"


def arrow(ax: Axes, tail: ArrayLike, tip: ArrayLike, **style: Any) -> None:
    """Draw an arrow between two points (x, y). ``style`` is Matplotlib's ``arrowprops``."""
    plain = {"arrowstyle": "-|>", "color": "k", "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tuple(np.ravel(tip)), tuple(np.ravel(tail)), arrowprops=plain | style)


def note(
    ax: Axes, text: str, point: tuple[float, float], shift: tuple[float, float], **style: Any
) -> None:
    """Write beside a point of the data, moved by ``shift`` in printer's points."""
    ax.annotate(text, point, shift, textcoords="offset points", **style)


def mark_crossing(ax: Axes, time: float, height: float, text: str = "$t_m$") -> None:
    """Put a dot and a label where two curves cross."""
    ax.plot(time, height, "ko", markersize=4, label="_crossing")
    note(ax, text, (time, height), (4, 5))


def state_box(ax: Axes, place: Sequence[float], text: str) -> None:
    """Draw a state as a box at the point (x, y)."""
    box = {"boxstyle": "round", "facecolor": "0.94", "edgecolor": "0.4"}
    ax.text(place[0], place[1], text, ha="center", va="center", bbox=box)


def jump(
    ax: Axes, start: ArrayLike, end: ArrayLike, text: str = "", margin: float = 0.3, **style: Any
) -> None:
    """Draw a jump between two ``state_box``es, red if it goes up and blue if it goes down.

    The arrow stops ``margin`` short of each centre. It keeps to the right of its way, and so does
    its text, which leaves room for the jump back.
    """
    first, last = np.asarray(start, float), np.asarray(end, float)
    along = (last - first) / np.linalg.norm(last - first)
    right = np.array([along[1], -along[0]])
    colour = {1: UP_COLOUR, -1: DOWN_COLOUR, 0: LEVEL_COLOUR}[np.sign(along[1])]
    tail = first + margin * (along + right / 7)
    tip = last - margin * (along - right / 7)
    arrow(ax, tail, tip, **{"color": colour, "linewidth": 1.5, **style})

    x, y = (first + last) / 2 + margin * right / 2
    side = {1: "left", -1: "right", 0: "center"}[np.sign(right[0])]
    ax.text(x, y, text, color=colour, ha=side, va="center")


def level_scheme(ax: Axes, energies: ArrayLike, rates: ArrayLike, numbers: bool = False) -> None:
    """Draw levels, with an arrow for each jump that is as wide as its rate.

    Args:
        ax: Where to draw. The k-th pair of levels has its two arrows near x = k.
        energies: The N levels, ascending.
        rates: An N by N matrix, whose entry [m, n] is the rate from level n to level m.
        numbers: Whether to write each rate beside its arrow. If not, the rarest are left out.
    """
    levels = np.asarray(energies)
    W = np.asarray(rates)
    pairs = list(combinations(range(len(levels)), 2))
    widest = min(3, 24 / len(pairs))
    ax.hlines(levels, -0.55, len(pairs) - 0.45, color="0.2", linewidth=1.3)
    for place, (low, high) in enumerate(pairs):
        share = 0.5 if high == low + 1 else 0.2  # keeps neighbouring numbers apart
        height = levels[low] + share * (levels[low + 1] - levels[low])
        for side, start, end, colour in (-1, low, high, UP_COLOUR), (1, high, low, DOWN_COLOUR):
            x = place + side * (0.07 if numbers else 0.16)
            size = W[end, start] / W.max()
            style = {"color": colour, "linewidth": widest * (0.1 + size)}
            if numbers or size > 1e-3:
                tail, tip = (x, levels[start]), (x, levels[end])
                arrow(ax, tail, tip, mutation_scale=3 * widest, **style)
            if numbers:
                align: dict[str, Any] = {"ha": "left" if side > 0 else "right", "va": "center"}
                clear = 0.07 + 0.04 * size  # of the arrow's head
                ax.text(x + clear * side, height, f"{W[end, start]:.2f}", size=8.5, **align)
    ax.set_xticks([])
    ax.spines["bottom"].set_visible(False)
