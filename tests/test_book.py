"""The book's own machinery, and what its chapters promise."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap

import jupytext
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
import qutip
import yaml
from helpers import ROOT, code_blocks, tagged

import results
from mpemba_lib import book
from mpemba_lib.book.outputs import VARIABLE

SOURCES = sorted((ROOT / "chapters").glob("*.py"))
GOOD = book.near(1, 1.05, 0.1)
BAD = book.near(1, 1.2, 0.1)


@pytest.mark.parametrize(
    "claim, verdict",
    [
        (book.Claim("", "", GOOD), "reproduced"),
        (book.Claim("", "", GOOD, correction=("x", BAD)), "reproduced"),
        (book.Claim("", "", GOOD, assuming="x"), "reproduced under an assumption"),
        (book.Claim("", "", BAD, correction=("x", GOOD)), "corrected"),
        (book.Claim("", "", BAD, correction=("x", BAD)), "not reproduced"),
        (book.Claim("", "", BAD, assuming="x"), "not reproduced"),
        (book.Claim("", "", GOOD, assuming="x", chose="y"), "used to choose a reading"),
        (book.Claim("", "", BAD, chose="y"), "not reproduced"),
    ],
)
def test_a_verdict_follows_from_the_checks(claim, verdict):
    assert claim.verdict == verdict
    assert repr(book.claims(claim)).startswith(f"[{verdict}]")  # the text that nbval compares


def test_claims_do_not_apply_at_other_parameters():
    published = {"sites": 5, "r": [0, 1], "dot": {"kelvin": 2}, "H": qutip.sigmaz(), "bath": "bose"}
    assert not book.edited(published | {"r": np.array([0.0, 1.0])}, **published)
    edits = {"sites": 4, "r": [0, 1, 0], "dot": {"kelvin": 3}, "H": np.eye(2), "bath": "fermi"}
    for name, value in edits.items():
        assert book.edited(published | {name: value}, **published) == [name]
    shown = book.claims(book.Claim("", "", GOOD), book.Claim("", "", BAD), edited=["sites"])
    for text in repr(shown), shown._repr_html_():
        assert text.count("you changed sites") == 1
        assert text.partition("you changed sites")[2].count("does not apply") == 2
        assert "reproduced" not in text


@pytest.mark.parametrize(
    "check",
    [
        book.near(1, None, 1),
        book.near(1, np.nan, 1),
        book.vanishes([0, -1e-3]),
        book.vanishes([0, np.nan]),
        book.always([True, False]),
        book.always([]),
    ],
)
def test_checks_can_fail(check):
    assert not check.passed


@pytest.mark.parametrize(
    "value, text",
    [
        (-0.0, "0"),
        (12345.6, "12,350"),
        (-0.5 + 2j, "−0.5 ± 2i"),
        (1e-9, "10⁻⁹"),
        (-2.5e-7, "−2.5×10⁻⁷"),
    ],
)
def test_numbers(value, text):
    assert book.number(value) == text


def test_rows_are_saved_only_in_a_build(tmp_path, monkeypatch):
    claim = book.Claim("Fig. 0", "a < b", GOOD)
    monkeypatch.chdir(tmp_path)
    assert "a &lt; b" in book.claims(claim)._repr_html_()
    assert not list(tmp_path.iterdir())
    monkeypatch.setenv(VARIABLE, str(tmp_path))
    book.claims(claim)
    assert json.loads((tmp_path / "claims.jsonl").read_text("utf-8"))["computed"] == "1.05"


@pytest.mark.parametrize(
    "draw, kept",
    [
        (lambda ax: ax.scatter([0, 1], [1, 2]), True),
        (lambda ax: plt.colorbar(ax.pcolormesh([[1, 2]])), True),
        (lambda ax: ax.barh([0, 1], [1, 2]), False),
        (lambda ax: ax.fill_between([0, 1], [1, 2]), False),
        (lambda ax: ax.fill([0, 1, 1], [0, 0, 1]), False),
        (lambda ax: ax.inset_axes((0, 0, 0.5, 0.5)).imshow([[1, 2]]), False),
        (lambda ax: ax.set_axis_off(), False),
    ],
    ids=["points", "map", "bars", "band", "region", "image in an inset", "sketch"],
)
def test_a_figure_keeps_its_csv_only_if_that_is_its_data(draw, kept, tmp_path, monkeypatch):
    monkeypatch.setenv(VARIABLE, str(tmp_path))
    monkeypatch.setattr(plt, "show", lambda: None)
    monkeypatch.setattr(plt.Figure, "savefig", lambda *_, **__: None)  # which takes the time
    fig, (first, second) = plt.subplots(2)
    first.plot([0, 1])
    draw(second)
    book.show(fig, "figure")
    assert (tmp_path / "figure.csv").exists() == kept


def test_the_contents_open_with_every_chapter_under_its_number():
    parts = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))["parts"]
    pages = [page for part in parts for page in part["chapters"]]
    for source, page in zip(SOURCES, pages[: len(SOURCES)], strict=True):
        assert page["file"] == f"chapters/{source.stem}"
        assert page["title"].startswith(f"{int(source.stem[:2])}. ")


def test_nothing_is_published_unless_every_other_job_passed():
    jobs = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text("utf-8"))["jobs"]
    assert set(jobs["publish"]["needs"]) == set(jobs) - {"publish"}
    # Either would let a job's failure through.
    assert not re.search(r"always\(|cancelled\(|failure\(|continue-on-error", str(jobs))


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_stored_outputs_are_clean_and_none_escapes_nbval(source):
    text = source.with_suffix(".ipynb").read_text(encoding="utf-8")
    assert not re.search("NBVAL_|nbval-|raises-exception|site-packages|ipykernel_", text)
    assert '"stderr"' not in text
    anchors = re.findall(r'id=\\"(claim-[\w-]+)', text)
    assert len(anchors) == len(set(anchors))
    for cell in results.code_cells(nbformat.reads(text, as_version=4)):
        for data in (output.get("data", {}) for output in cell.outputs):
            assert "image/png" not in data or data["text/plain"].startswith("figure ")


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_jupyterlab_opens_a_chapter_after_a_pull_that_changed_only_its_outputs(source, tmp_path):
    (tmp_path / "chapters").mkdir()
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copy(source.with_suffix(".ipynb"), tmp_path / "chapters")
    os.utime(shutil.copy(source, tmp_path / "chapters"), (1e9, 1e9))
    manager = jupytext.TextFileContentsManager(root_dir=str(tmp_path))
    assert manager.get(f"chapters/{source.stem}.ipynb")["content"].cells


def test_jupytext_pairs_chapters_and_nothing_else():
    config = jupytext.config.load_jupytext_config(str(SOURCES[0]))
    assert config.default_formats(str(SOURCES[0]))
    assert not config.default_formats(str(ROOT / "mpemba_lib" / "plots.py"))


SWEEP = """
from itertools import product
import numpy as np
import qutip
import mpemba_lib as ml
fields, temperatures = [0.5, 2.0], [1.0]
{cell}
serial = results
if __name__ == "__main__":
{snippet}
    np.testing.assert_allclose(results, serial, rtol=1e-9)
"""


@pytest.mark.parametrize("engine", ["parallel_map", "dask"])
def test_the_sweep_gives_the_serial_result(engine, tmp_path):
    chapter = ROOT / "chapters" / "16_where_it_lives.py"
    prose = (ROOT / "manual" / "running.md").read_text(encoding="utf-8")
    (snippet,) = (block for block in code_blocks(prose, "python") if engine in block)
    script = SWEEP.format(cell=tagged(chapter, "sweep"), snippet=textwrap.indent(snippet, "    "))
    (tmp_path / "sweep.py").write_text(script, encoding="utf-8")
    subprocess.run([sys.executable, "sweep.py"], cwd=tmp_path, check=True, timeout=300)
