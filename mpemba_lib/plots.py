"""Plots in the book's style, and their export."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ._dynamics.generator import Generator, dynamics_of
from ._dynamics.spectrum import Spectrum
from ._input import checks
from ._input.checks import StateLike
from ._verdict.comparison import compare
from ._verdict.measures import measure_named

__all__ = ["ORIGINAL", "ROTATED", "THERMAL", "relaxation", "save", "spectrum"]

#: Line style of the original state, green and solid.
ORIGINAL: dict[str, Any] = {"color": "#009E73", "linestyle": "-"}
#: Line style of the rotated state, purple and dashed.
ROTATED: dict[str, Any] = {"color": "#5B21B6", "linestyle": "--"}
#: Line style of the thermal state, orange and dotted.
THERMAL: dict[str, Any] = {"color": "#E08600", "linestyle": ":"}


def _axes(ax: Axes | None) -> Axes:
    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax is of type {type(ax).__name__}; pass one Axes, or None for a new one")
    return ax or plt.subplots()[1]


def relaxation(
    generator: Generator,
    rho: StateLike,
    rho_prime: StateLike,
    times: ArrayLike | None = None,
    ax: Axes | None = None,
    *,
    measure: str = "relative_entropy",
) -> Axes:
    """Plot a measure of two states on a logarithmic axis, and mark their last crossing.

    Args:
        generator: Any generator.
        rho: The original state.
        rho_prime: The rotated state.
        times: By default, they run to twice the crossing time or over five lifetimes of the
            slowest excited mode, whichever is longer.
        ax: Where to draw; by default, a new figure.
        measure: The curve to draw, as in ``compare``.
    """
    shown = measure_named(measure)
    times = None if times is None else checks.times(times)
    verdict = compare(generator, rho, rho_prime, measure=measure)
    if times is None:
        rate = np.nanmin([verdict.rate, verdict.rate_prime, dynamics_of(generator).speed])
        times = np.linspace(0, max(5 / rate, 2 * (verdict.crossing_time or 0)), 200)
    runs = generator.evolve(rho, times), generator.evolve(rho_prime, times)
    curves = [getattr(run, shown.name) for run in runs]
    ax = _axes(ax)
    ax.plot(runs[0].times, curves[0], label=r"original $\rho$", **ORIGINAL)
    ax.plot(runs[1].times, curves[1], label=r"rotated $\rho'$", **ROTATED)
    if verdict.crossing_time is not None and verdict.crossing_time <= runs[0].times.max():
        ax.axvline(verdict.crossing_time, color="0.45", linewidth=0.8, label="last crossing")
    ax.set_yscale("log" if np.any(curves) else "linear")
    ax.set(xlabel="time $t$", ylabel=f"{shown.words} ${shown.symbol}$")
    ax.legend()
    return ax


def spectrum(modes: Spectrum, ax: Axes | None = None) -> Axes:
    """Plot eigenvalues in the complex plane: real ones as squares, complex ones as circles.

    Example:
        >>> gen = ml.DaviesGenerator(ml.models.qubit(5), temperature=10, statistics="bose")
        >>> [line.get_label() for line in ml.plots.spectrum(gen.spectrum()).lines]
        ['real eigenvalues', 'complex eigenvalues']
    """
    if not isinstance(modes, Spectrum):
        raise TypeError(
            f"modes is of type {type(modes).__name__}; pass a Spectrum, from generator.spectrum()"
        )
    ax = _axes(ax)
    real = modes.eigenvalues.imag == 0
    kinds = ("real", real, "s", "0.15"), ("complex", ~real, "o", "none")
    for kind, chosen, marker, fill in kinds:
        values = modes.eigenvalues[chosen]
        style: dict[str, Any] = {"color": "0.15", "markerfacecolor": fill, "markersize": 4}
        ax.plot(values.real, values.imag, marker, label=f"{kind} eigenvalues", **style)
    ax.set(xlabel=r"Re $\lambda$", ylabel=r"Im $\lambda$")
    ax.margins(0.15)
    return ax


def _panels(axes: list[Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for number, ax in enumerate(axes, 1):
        yield f"{prefix}{number}", ax
        yield from _panels(ax.child_axes, f"{prefix}{number} inset ")


def _curves(ax: Any) -> Iterator[tuple[Any, Any]]:
    for line in ax.lines:
        if line.get_transform() == ax.transData:  # which leaves out guide lines
            yield line, np.transpose(getattr(line, "get_data_3d", line.get_data)())
    for item in ax.collections if ax.get_label() != "<colorbar>" else ():
        if hasattr(item, "_offsets3d"):  # a 3D scatter, whose public offsets are projected
            yield item, np.ma.column_stack(item._offsets3d)
        elif isinstance(item, PathCollection):
            yield item, item.get_offsets()
        elif isinstance(item, QuadMesh):
            yield item, _mesh_points(item)


def _mesh_points(mesh: Any) -> Any:
    """Return a row of x, y and the value for each cell or, with Gouraud shading, each corner."""
    places = mesh.get_coordinates()
    values = mesh.get_array()
    if values.shape[:2] != places.shape[:2]:
        places = (places[:-1, :-1] + places[1:, 1:]) / 2
    places = places.reshape(-1, 2)
    return np.ma.column_stack([places, values.ravel()]) if values.ndim < 3 else places


def _as_text(label: str) -> str:
    """Keep a spreadsheet from running a label as a formula."""
    return f"'{label}" if label.lstrip().startswith(("=", "+", "-", "@")) else label


def save(figure: Figure, path: str | Path) -> None:
    """Write a figure to ``path.pdf``, and its lines and points to ``path.csv``.

    The CSV has one row for each point, with the columns panel, curve, x label, y label, x, y, z.
    Panels are numbered in the order in which they were made, and z is the height in a 3D plot or
    the value in a ``pcolormesh``. A masked number is left empty. Images, bars, contours and
    surfaces are in the PDF only. A label that starts with =, +, - or @ gets a leading apostrophe,
    so that a spreadsheet shows it as text.
    """
    if not isinstance(figure, Figure):
        raise TypeError(
            f"figure is of type {type(figure).__name__}; pass a Figure, such as ax.figure"
        )
    stem = str(path).removesuffix(".pdf").removesuffix(".csv")
    figure.savefig(f"{stem}.pdf")
    with open(f"{stem}.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["panel", "curve", "x label", "y label", "x", "y", "z"])
        for panel, ax in _panels(figure.axes):
            for number, (artist, points) in enumerate(_curves(ax), 1):
                label = artist.get_label()
                label = f"curve {number}" if label.startswith("_child") else label.lstrip("_")
                head = [panel, *map(_as_text, (label, ax.get_xlabel(), ax.get_ylabel()))]
                writer.writerows([*head, *point, ""][:7] for point in points.tolist())
