"""Keep each chapter's .py source and its .ipynb, which stores the outputs, in step.

``check`` fails if a pair disagrees. ``refresh`` executes the chapters that were edited, or those
named (``all`` for every one), and stores their outputs.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

CHAPTERS = Path(__file__).resolve().parents[1] / "chapters"


def options(cell: nbformat.NotebookNode) -> dict[str, object]:
    """Return the metadata that says how a cell is shown."""
    return {key: cell.metadata[key] for key in ("tags", "mystnb") if cell.metadata.get(key)}


def inputs(path: Path) -> list[tuple[str, str, dict[str, object]]]:
    """Return what the two files of a pair must share."""
    cells = jupytext.read(path).cells
    return [(cell.cell_type, cell.source.strip(), options(cell)) for cell in cells]


def fault(source: Path) -> str:
    """Return what is wrong with a pair, or "" if nothing is."""
    stored = source.with_suffix(".ipynb")
    if not source.exists():
        return f"{stored.name} has no .py source; run `jupytext --sync` on it, or remove it"
    if not stored.exists() or inputs(source) != inputs(stored):
        return f"{source.name} and {stored.name} differ; run `make refresh`"
    cells = nbformat.read(stored, as_version=4).cells
    # nbval does not compare a cell that was never run.
    if any(cell.cell_type == "code" and not cell.execution_count for cell in cells):
        return f"{stored.name} has cells with no stored run; run `make refresh`"
    return ""


def uncommitted(path: Path) -> bool:
    """Whether git sees a change. Without git, any file may have one."""
    try:
        command = ["git", "status", "--porcelain", "--", path.name]
        return bool(
            subprocess.run(command, cwd=path.parent, capture_output=True, check=True).stdout
        )
    except (OSError, subprocess.CalledProcessError):
        return True


def refresh(source: Path) -> None:
    """Execute the source, and store it with its outputs and nothing about this machine."""
    stored = source.with_suffix(".ipynb")
    if not source.exists():
        sys.exit(fault(source))
    newer = stored.exists() and stored.stat().st_mtime > source.stat().st_mtime
    if newer and uncommitted(stored) and inputs(source) != inputs(stored):
        sys.exit(
            f"{stored.name} has edits that {source.name} lacks; keep them with "
            f"`jupytext --sync chapters/{stored.name}`, or delete the .ipynb to drop them"
        )
    print(f"executing {source.name}", flush=True)
    notebook = jupytext.read(source)
    resources = {"metadata": {"path": str(source.parent)}}
    NotebookClient(
        notebook, timeout=600, record_timing=False, coalesce_streams=True, resources=resources
    ).execute()
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = options(cell)
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    nbformat.write(nbformat.from_dict(notebook), stored)
    source.touch()  # JupyterLab refuses to open a pair whose .ipynb is the newer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["check", "refresh"])
    parser.add_argument("names", nargs="*", help="parts of chapter names, such as qubit, or all")
    args = parser.parse_args()
    files = [*CHAPTERS.glob("*.py"), *CHAPTERS.glob("*.ipynb")]
    sources = sorted({path.with_suffix(".py") for path in files})
    if args.action == "check":
        sys.exit("\n".join(filter(None, map(fault, sources))) or None)
    for name in args.names:
        if name != "all" and not any(name in source.stem for source in sources):
            parser.error(f"no chapter has {name!r} in its name")
    for source in sources:
        named = any(name == "all" or name in source.stem for name in args.names)
        if named or (not args.names and (fault(source) or uncommitted(source))):
            refresh(source)


if __name__ == "__main__":
    main()
