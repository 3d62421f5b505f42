"""Run chapters side by side, and keep each one's results for as long as they hold.

A chapter's folder in ``_build/outputs`` has its executed notebook, its figures and its rows of the
report. They are reused until its code, the library or the pins change. Prose does not count.
"""

import os
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

import jupytext
import nbformat
from kernel_environment import prepare_environment, private_connection
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from traitlets.config import Config

ROOT = Path(__file__).resolve().parents[1]
OUTPUTS = ROOT / "_build" / "outputs"
# The name in mpemba_lib.book.outputs, which would take seconds to import.
VARIABLE = "MPEMBA_BOOK_OUTPUTS"


def folder(source: Path) -> Path:
    """Return where a chapter's results are kept."""
    return OUTPUTS / "chapters" / source.stem


def code_cells(notebook: nbformat.NotebookNode) -> list[nbformat.NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def key(notebook: nbformat.NotebookNode) -> str:
    """Return a checksum of everything on which a chapter's results depend."""
    library = (path for path in (ROOT / "mpemba_lib").rglob("*") if path.is_file())
    files = sorted(path for path in library if "__pycache__" not in path.parts)
    files += [ROOT / "requirements.txt", ROOT / "tools" / "results.py"]
    parts = [
        [cell.source.strip() for cell in code_cells(notebook)],
        [(path.relative_to(ROOT).as_posix(), path.read_bytes()) for path in files],
        [sys.version, *map(version, ("numpy", "scipy", "qutip", "matplotlib"))],
    ]
    return sha256(repr(parts).encode()).hexdigest()


def is_current(source: Path) -> bool:
    stamp = folder(source) / "key"
    return stamp.exists() and stamp.read_text(encoding="utf-8") == key(jupytext.read(source))


def execute(source: Path) -> float:
    """Run one chapter in a new kernel, and return the seconds that it took."""
    start = time.monotonic()
    notebook = jupytext.read(source)
    target = folder(source)
    stamp = key(notebook)
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(source.parent)}},
        config=Config(KernelManager={"transport_encryption": "auto"} | private_connection()),
    ).execute(env=os.environ | {VARIABLE: str(target)})
    nbformat.write(nbformat.from_dict(notebook), target / "executed.ipynb")
    (target / "key").write_text(stamp, encoding="utf-8")  # last, so that a broken run leaves none
    return time.monotonic() - start


def update(sources: list[Path], force: bool = False) -> None:
    """Run the chapters that have no current results, one on each core."""
    stale = [source for source in sources if force or not is_current(source)]
    print(f"Chapters: {len(stale)} to run, {len(sources) - len(stale)} reused", flush=True)
    prepare_environment()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(cores)
    failures = []
    runs = {pool.submit(execute, source): source for source in stale}
    try:
        for count, run in enumerate(as_completed(runs), 1):
            try:
                outcome = f"{run.result():.0f} s"
            except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
                outcome = "failed"
                failures.append(f"\n{runs[run].name}: {error}")
            print(f"[{count}/{len(stale)}] {runs[run].stem}: {outcome}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)  # after Ctrl-C, start no more
    if failures:
        sys.exit("\n".join(failures))


def add_outputs(notebook: nbformat.NotebookNode, source: Path) -> None:
    """Put a chapter's results into its notebook, whose prose may be newer."""
    executed = nbformat.read(folder(source) / "executed.ipynb", as_version=4)
    for cell, run in zip(code_cells(notebook), code_cells(executed), strict=True):
        cell.outputs = run.outputs
        cell.execution_count = run.execution_count
