"""Pairs stay in step, and results are reused only while they hold."""

import gc
import os
import subprocess
import sys

import jupytext
import nbformat
import pytest
from helpers import ROOT

import chapters
import results
from mpemba_lib.book.outputs import VARIABLE

PLOT = """# %% tags=["hide-input"]
import matplotlib.pyplot as plt
from mpemba_lib import book

first, second = [3, 2, 1], [4, 1, 0]
fig, ax = plt.subplots()
ax.plot(first, label="original")
ax.plot(second, label="rotated")
book.show(fig, "fig1")
"""
# Kernels must not compete for ports, in a build or under nbval, where there are socket files.
NO_PORTS = """
# %%
import os
import ipykernel

assert os.name != "posix" or ipykernel.get_connection_info(unpack=True)["transport"] == "ipc"
"""


@pytest.fixture(autouse=True)
def _collect_event_loops():
    """Each thread that ran a kernel leaves a loop, whose warning would fail some later test."""
    yield
    gc.collect()


@pytest.fixture
def source(tmp_path, monkeypatch):
    """The one chapter of a small project, whose library is a single file."""
    for name in ("mpemba_lib/a.py", "requirements.txt", "tools/results.py", "chapters/a.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(results, "ROOT", tmp_path)
    monkeypatch.setattr(results, "OUTPUTS", tmp_path / "outputs")
    monkeypatch.setattr(chapters, "CHAPTERS", tmp_path / "chapters")
    monkeypatch.setattr(chapters, "README_FIGURE", tmp_path / "effect.svg")
    return tmp_path / "chapters" / "a.py"


def append(path, text):
    with open(path, "a", encoding="utf-8") as file:
        file.write(text)


def stored_cells(source):
    return nbformat.read(source.with_suffix(".ipynb"), as_version=4).cells


def test_the_runner_and_the_chapters_name_the_same_variable():
    assert results.VARIABLE == VARIABLE


def test_a_pair_is_checked_and_refreshed(source):
    stored = source.with_suffix(".ipynb")
    append(source, "# %%\nprint(6 * 7)\n")
    assert "differ" in chapters.fault(source)
    jupytext.write(jupytext.read(source), stored)
    assert "no stored run" in chapters.fault(source)
    chapters.refresh([source])
    assert chapters.fault(source) == ""
    notebook = nbformat.read(stored, as_version=4)
    assert notebook.cells[0].outputs[0].text == "42\n"

    notebook.cells[0].source = "print('edited in the notebook alone')"
    nbformat.write(notebook, stored)
    os.utime(source, (0, 0))
    assert "differ" in chapters.fault(source)
    with pytest.raises(SystemExit, match="has edits"):
        chapters.refresh([source])


def test_results_outlive_prose_but_not_code_library_or_pins(source):
    append(source, "# %%\nimport os\nprint(os.getpid())\n")
    chapters.refresh([source])
    first_run = stored_cells(source)[0].outputs
    append(source, "\n# %% [markdown]\n# A word.\n")
    chapters.refresh([source])
    assert stored_cells(source)[0].outputs == first_run
    assert stored_cells(source)[1].source == "A word."

    for path in (source, results.ROOT / "mpemba_lib" / "a.py", results.ROOT / "requirements.txt"):
        before = path.read_bytes()
        assert results.is_current(source)
        append(path, "\n# %%\nchanged = True\n")
        assert not results.is_current(source)
        path.write_bytes(before)


def test_a_failed_run_is_reported_and_not_kept(source):
    append(source, "# %%\n1 / 0\n")
    with pytest.raises(SystemExit, match="(?s)a.py.*ZeroDivisionError"):
        results.update([source])
    assert not results.is_current(source)


def nbval_report(*notebooks):
    command = [sys.executable, "-m", "pytest", "-p", "conftest", "--nbval", "-rA", *notebooks]
    env = os.environ | {"MPLBACKEND": "agg", "PYTHONPATH": str(ROOT / "tools")}
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True).stdout


def test_a_folder_too_long_for_socket_files_falls_back_on_ports(source, tmp_path, monkeypatch):
    (folder := tmp_path / ("x" * 100)).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    append(source, "# %%\n1 + 1\n")
    results.update([source])
    assert results.is_current(source)


def test_swapped_curves_fail_nbval_and_outdate_the_readme(source, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")  # which would leave the notebook without figures
    if os.name == "posix":
        monkeypatch.setenv("TMPDIR", "/tmp")  # short enough for a socket file
        monkeypatch.setattr("tempfile.tempdir", "/tmp")
    append(source, PLOT + NO_PORTS)
    chapters.refresh([source])
    assert stored_cells(source)[0].metadata.jupyter == {"source_hidden": True}
    assert chapters.readme_fault() == ""
    old_figure = chapters.README_FIGURE.read_bytes()

    stored = source.with_suffix(".ipynb")
    swapped = source.with_name("swapped.ipynb")
    swapped.write_bytes(stored.read_bytes().replace(b"first, second =", b"second, first ="))
    report = nbval_report(stored, swapped)
    assert b"1 failed, 3 passed" in report
    assert b"mismatch 'text/plain'" in report

    swapped.unlink()
    source.write_bytes(source.read_bytes().replace(b"first, second =", b"second, first ="))
    chapters.refresh([source])
    chapters.README_FIGURE.write_bytes(old_figure)
    with pytest.raises(SystemExit, match="not the stored Fig. 1"):
        chapters.check()
