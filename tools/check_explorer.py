"""Work the built explorer as a reader would, and hold what it draws and says to the library."""

import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import qutip
from browser import chromium
from playwright.sync_api import Browser, Page

import mpemba_lib as ml

PAGE = "chapters/02_qubit.html"
# Fig. 2, on which the explorer opens.
OMEGA = 5.0
TEMPERATURE = 10.0
R = [0.276, 0.359, 0.303]
PAULIS = qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()
CONTROLS = "length", "tilt", "azimuth", "temperature", "dephasing"
SMALLEST = 1e-60  # the library's relative entropy keeps six digits down to here
FRAME = 40  # where the time control is put

MOVE = """(root, settings) => {
  for (const [name, value] of Object.entries(settings)) {
    const input = root.querySelector(`input[name=${name}]`);
    input.value = value;
    input.dispatchEvent(new Event("input", {bubbles: true}));
  }
}"""

READ = """root => {
  const all = part => [...root.querySelectorAll(`[data-part=${part}]`)];
  const numbers = (node, ...names) => names.map(name => Number(node.getAttribute(name)));
  const points = node => node.getAttribute("points").split(" ").map(p => p.split(",").map(Number));
  const ticks = axis =>
    all(axis).map(node => [...numbers(node, axis), Number(node.textContent.replace("−", "-"))]);
  return {
    x: ticks("x"), y: ticks("y"), axes: all("axis").map(node => points(node)[1]),
    curves: ["original", "rotated"].map(name => points(all(name)[0])),
    markers: all("marker").map(node => numbers(node, "cx", "cy")),
    crossing: all("crossing").map(node => numbers(node, "cx", "cy")),
    now: all("now")[0].textContent, verdict: all("verdict")[0].textContent,
  };
}"""


def settings() -> Iterator[tuple[float, ...]]:
    """Yield values of the controls: their ends, either side of the threshold, and a spread."""
    for length, tilt, temperature in itertools.product((0.01, 1), (1, 90, 179), (0.5, 40)):
        for dephasing in (0, 5):
            yield length, tilt, 0, temperature, dephasing
    for length, tilt in ((0, 60), (0.5, 0), (0.5, 180), (1, 0), (1, 180)):  # no coherence
        yield length, tilt, 360, 10, 0
    for temperature, dephasing in ((10, 2), (10, 2.05), (0.5, 0.5), (0.5, 0.55), (2.5, 0.65)):
        yield 0.7, 45, 200, temperature, dephasing
    rng = np.random.default_rng(0)
    for steps in rng.integers([1, 1, 0, 1, 0], [100, 180, 360, 40, 50], size=(40, 5)):
        yield tuple((steps * [0.01, 1, 1, 0.5, 0.05]).round(2).tolist())


def bloch_vector(length: float, tilt: float, azimuth: float) -> list[float]:
    tilt, azimuth = np.radians([tilt, azimuth])
    across = length * np.sin(tilt)
    return [across * np.cos(azimuth), across * np.sin(azimuth), length * np.cos(tilt)]


def race(r: list[float], temperature: float, dephasing: float) -> tuple[Any, list[qutip.Qobj]]:
    """Return the library's generator, and the original and rotated states."""
    H = ml.models.qubit(OMEGA)
    rho = ml.states.bloch_state(r)
    U = ml.inverting_unitary(rho, H)
    return ml.DaviesGenerator(H, temperature, "bose", dephasing=dephasing), [rho, U * rho * U.dag()]


def off_the_axes(seen: dict[str, Any], points: list[list[float]]) -> list[np.ndarray]:
    """Return the times and log10 D of points in the plot, read from the ticks' labels."""
    values = []
    for axis, places in zip("xy", np.transpose(points), strict=True):
        (first, start), *_, (last, end) = seen[axis]
        values.append(start + (places - first) * (end - start) / (last - first))
    return values


def curve_faults(seen: dict[str, Any], gen: Any, states: list[qutip.Qobj]) -> Iterator[str]:
    """Compare each curve, its marker in the ball, and its value in words."""
    written = re.findall(r"(\S+) for the", seen["now"])
    for k, name in enumerate(("original", "rotated")):
        times, log_d = off_the_axes(seen, seen["curves"][k])
        run = gen.evolve(states[k], times)
        drawn = 10**log_d
        exact = run.relative_entropy
        if not np.allclose(drawn, exact, rtol=1e-6, atol=SMALLEST):
            yield f"the {name} curve is not the library's"
        if not np.isclose(float(written[k]), exact[FRAME], rtol=0.006, atol=SMALLEST):
            yield f"it writes D = {written[k]} for the {name} state, not {exact[FRAME]:.3g}"
        r = np.array([run.expect(op)[FRAME] for op in PAULIS])
        if not np.allclose(seen["markers"][k], r @ seen["axes"], rtol=0, atol=0.05):
            yield f"the {name} state is at the wrong place in the ball"


def crossing_faults(seen: dict[str, Any], gen: Any, states: list[qutip.Qobj]) -> Iterator[str]:
    """Compare the verdict in words, and the crossing's mark."""
    verdict = ml.compare(gen, *states, tolerance=1e-10)  # the explorer's states are exact
    said = re.match(r"The curves cross at Jt = ([^:]+):", seen["verdict"])
    if not verdict.genuine:
        if not seen["verdict"].startswith("No crossing") or seen["crossing"]:
            yield f"it says {seen['verdict']!r}, and the library {verdict.explanation!r}"
    elif not said or not seen["crossing"]:
        yield f"it misses the crossing at {verdict.crossing_time:.5g}"
    else:
        (marked,), _ = off_the_axes(seen, seen["crossing"])
        if not np.allclose([marked, float(said[1])], verdict.crossing_time, rtol=1e-4, atol=0):
            yield f"it has the crossing at {said[1]} and {marked}, not {verdict.crossing_time}"


def faults(page: Page, r: list[float], temperature: float, dephasing: float) -> list[str]:
    """Return how the explorer, as it stands, differs from the library at these parameters."""
    root = page.locator(".bloch-slider")
    root.evaluate(MOVE, {"time": FRAME})
    seen = root.evaluate(READ)
    gen, states = race(r, temperature, dephasing)
    return [*curve_faults(seen, gen, states), *crossing_faults(seen, gen, states)]


def check_explorer(browser: Browser, path: Path) -> list[str]:
    page = browser.new_page(viewport={"width": 375, "height": 700}, offline=True)
    found: list[str] = []
    page.on("pageerror", lambda error: found.append(error.message))
    page.goto(path.as_uri())
    root = page.locator(".bloch-slider")
    if len(faults(page, R, TEMPERATURE, dephasing=0.01)) < 2:
        sys.exit("the check itself is broken: it missed a wrong dephasing rate")
    found += [f"as it opens: {fault}" for fault in faults(page, R, TEMPERATURE, 0)]
    for values in settings():
        moved = dict(zip(CONTROLS, values, strict=True))
        root.evaluate(MOVE, moved)
        *state, temperature, dephasing = values
        wrong = faults(page, bloch_vector(*state), temperature, dephasing)
        found += [f"{moved}: {fault}" for fault in wrong]
    root.get_by_role("button", name="Reset").click()
    if root.locator("[name=time]").input_value() != "0":
        found.append("Reset leaves the time as it was")
    found += [f"after Reset: {fault}" for fault in faults(page, R, TEMPERATURE, 0)]
    root.get_by_role("button", name="Play").click()
    page.wait_for_function(f"document.querySelector('input[name=time]').value > {FRAME}")
    return found + back_faults(page)


def back_faults(page: Page) -> list[str]:
    """Leave the page and come back. A browser may restore controls, but not what they drew."""
    root = page.locator(".bloch-slider")
    for name in ("dephasing", "time"):
        root.locator(f"[name={name}]").press("End")  # only what a user did is restored
    page.goto("about:blank")
    page.go_back()
    dephasing, time = (root.locator(f"[name={n}]").input_value() for n in ("dephasing", "time"))
    agrees = root.evaluate(READ)["now"].startswith("Jt = 0:") == (time == "0")
    found = [] if agrees else ["the time is not that of its control"]
    found += faults(page, R, TEMPERATURE, float(dephasing))
    return [f"after Back: {fault}" for fault in found]


def main(root: Path) -> None:
    if not (root / PAGE).exists():
        sys.exit(f"{root} has no {PAGE}; run `make book` first")
    with chromium() as browser:
        found = check_explorer(browser, root / PAGE)
    print(*found, f"explorer: {len(list(settings()))} settings, {len(found)} faults", sep="\n")
    sys.exit(bool(found))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
