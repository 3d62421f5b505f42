"""A picture of a relaxing qubit that a reader controls. It needs a browser, but no kernel."""

import json
from collections.abc import Sequence
from importlib.resources import files
from math import atan2, degrees, hypot, inf

from ..plots import ORIGINAL, ROTATED, THERMAL
from .tables import Output


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def qubit_explorer(omega: float, temperature: float, r: Sequence[float]) -> Output:
    """Return the race of Fig. 2, with controls for the state, the temperature and the dephasing.

    It opens on the Bloch vector ``r``, at the nearest temperature from ω/10 to 8ω.
    """
    if not 0 < omega < inf:
        raise ValueError(f"omega is {omega}; the explorer needs a positive level splitting")
    x, y, z = r
    start = {
        "omega": omega,
        "temperature": temperature,
        "dephasing": 0,
        "length": min(hypot(x, y, z), 1),
        "tilt": degrees(atan2(hypot(x, y), z)),
        "azimuth": degrees(atan2(y, x)) % 360,
    }
    stable = {name: float(f"{value:.9g}") for name, value in start.items()}
    script = f"{_source('explorer.js')}\nexplore({json.dumps(stable)});"
    styles = {"original": ORIGINAL, "rotated": ROTATED, "thermal": THERMAL}
    colours = json.dumps({name: style["color"] for name, style in styles.items()})
    html = _source("slider.html").replace("__COLOURS__", colours).replace("__START__", script)
    return Output(html, "An explorer of the qubit, shown where HTML runs.")
