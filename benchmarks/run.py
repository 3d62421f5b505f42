"""Run every case, and rewrite results.md and scaling.svg. Fails if a target is missed."""

import json
import os
import platform
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import matplotlib.pyplot as plt

from mpemba_lib.book import use_style

HERE = Path(__file__).resolve().parent

# The case, its title, its unit, the least baseline / library, and the most GiB.
TARGETS = [
    ("scaling 6", "6 spins", "s", 50, None),
    ("ten_spins", "10 spins", "s", 1 / 1.5, 1),
    ("twelve_spins", "12 spins", "s", None, 4),
    ("metropolis", "Metropolis", "µs", 30, None),
    ("cancellation", "Cancellation", "evaluations", 100, None),
    ("lindblad", "Lindblad", "s", 10, None),
    ("secular", "Secular", "s", None, 2),
    ("cavity", "Cavity", "s", 1, None),
    ("oscillator", "Oscillator", "s", 1, None),
    ("dicke", "Dicke", "s", 1, None),
    ("acceleration", "Acceleration", "s", 1 / 3, None),
    ("rate_matrix", "Rate matrix", "s", 1, None),
]
# Large blocks. Both sides run on one BLAS thread.
LARGE_BLOCKS = [
    ("dephased_chain 48", "Chain of 48", "s", 1, None),
    ("dephased_chain 64", "Chain of 64", "s", 1, 1),
    ("driven_spins", "Driven spins", "s", 1, None),
    ("kerr", "Kerr", "s", 1, None),
    ("squeezed", "Squeezed", "s", 1, None),
    ("fed_chain", "Fed chain", "s", 5, None),
]
# The cases of laboratory.py.
LABORATORY = [
    ("bath 4", "Bath, 16 levels", "s", 3, None),
    ("bath 5", "Bath, 32 levels", "s", 3, None),
    ("wait 5", "Wait, 5 levels", "ms", 5, None),
    ("wait 20", "Wait, 20 levels", "ms", 5, None),
    ("three_controls", "Three controls", "s", 10, None),
    ("five_spins", "Any unitary", "s", None, 1),
]
ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"], "1")


def measure(case: str, script: str = "cases.py", **environment: str) -> dict[str, float]:
    print(f"running {case}", flush=True)
    command = [sys.executable, str(HERE / script), *case.split()]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=os.environ | environment)
    return json.loads(done.stdout)


def figure(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}"


def ratio_text(ratio: float, unit: str) -> str:
    better, worse = ("fewer", "more") if unit == "evaluations" else ("faster", "slower")
    return f"{figure(ratio)}× {better}" if ratio >= 1 else f"{figure(1 / ratio)}× {worse}"


def row(
    result: dict[str, float], title: str, unit: str, least: float | None, most: float | None
) -> tuple[str, bool]:
    """Return a line of the table, and whether its targets are met."""
    scale = {"µs": 1e6, "ms": 1e3}.get(unit, 1)
    times = [
        f"{figure(scale * result[side])} {unit}" if side in result else "–"
        for side in ("library", "baseline")
    ]
    found = []
    wanted = []
    met = True
    if "baseline" in result:
        found.append(ratio_text(result["baseline"] / result["library"], unit))
    if least:
        bound = f"at {'least' if least > 1 else 'most'} {ratio_text(least, unit)}"
        wanted.append("no slower" if least == 1 else bound)
        met &= result["baseline"] / result["library"] >= least
    if most:
        found.append(f"{figure(result['memory'])} GiB")
        wanted.append(f"under {most} GiB")
        met &= result["memory"] < most
    cells = title, *times, ", ".join(found), ", ".join(wanted), "yes" if met else "**no**"
    return f"| {' | '.join(cells)} |", met


def plot(scaling: dict[int, dict[str, float]]) -> None:
    use_style()
    fig, ax = plt.subplots()
    for side, label, style in (("baseline", "QuTiP", "s--C1"), ("library", "mpemba_lib", "o-C0")):
        seconds = {sites: result[side] for sites, result in scaling.items() if side in result}
        ax.semilogy(list(seconds), list(seconds.values()), style, label=label)
    ax.set(xlabel="spins $L$", ylabel="time for the job at 200 times (s)")
    ax.legend()
    fig.savefig(HERE / "scaling.svg", metadata={"Date": None})


def main() -> None:
    scaling = {sites: measure(f"scaling {sites}") for sites in range(2, 11)}
    known = {f"scaling {sites}": result for sites, result in scaling.items()}
    rows = [row(known.get(case) or measure(case), *rest) for case, *rest in TARGETS]
    rows += [row(measure(case, **ONE_THREAD), *rest) for case, *rest in LARGE_BLOCKS]
    rows += [row(measure(case, "laboratory.py"), *rest) for case, *rest in LABORATORY]
    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "QuTiP"))
    lines = [
        "| Case | Library | Baseline | Result | Target | Met |",
        "|---|---|---|---|---|---|",
        *(line for line, _ in rows),
        "",
        f"Measured on {os.cpu_count()} {platform.machine()} cores under {platform.system()}, with "
        f"Python {platform.python_version()}, {libraries}.",
    ]
    (HERE / "results.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
    plot(scaling)
    print(*lines, sep="\n")
    sys.exit(not all(met for _, met in rows))


if __name__ == "__main__":
    main()
