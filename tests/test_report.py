"""The report lists each row once, and its summaries say what the chapters' rows say."""

import re
from collections import Counter
from types import SimpleNamespace
from unittest.mock import MagicMock

import nbformat
import pytest
from book_tables import Gathered
from docutils.parsers.rst import DirectiveError
from helpers import ROOT
from plain_markdown import Book

from mpemba_lib import book
from mpemba_lib.book.outputs import VARIABLE
from mpemba_lib.book.report import VERDICTS

GOOD = book.near(1, 1.05, 0.1)
BAD = book.near(1, 1.2, 0.1)
REPORT = (ROOT / "manual" / "report.md").read_text(encoding="utf-8")


def stored_rows():
    """Return the chapter, the verdict and the text of each row in the stored outputs."""
    rows = []
    for path in sorted((ROOT / "chapters").glob("*.ipynb")):
        for cell in nbformat.read(path, as_version=4).cells:
            for output in cell.get("outputs", []):
                text = output.get("data", {}).get("text/plain", "")
                found = re.findall(rf"^\[({'|'.join(VERDICTS)})\] (.*)", text, flags=re.MULTILINE)
                rows += [(path.stem, verdict, words) for verdict, words in found]
    return rows


ROWS = stored_rows()


def report_of(*claims):
    """Return the report's tables for one chapter that made these claims."""

    class Tables(Gathered):
        def __init__(self):
            pass

        def chapters(self, kind):
            return [("one.html", "One", [claim.row() for claim in claims])]

    names = re.findall(r"\{gathered\} (\w+)", REPORT)
    return {name: getattr(Tables(), name)() for name in names if name != "conventions"}


def test_each_row_is_listed_once_and_links_to_its_chapter():
    claims = {
        "claims": [
            book.Claim("", "alpha", GOOD),
            book.Claim("", "beta", GOOD, assuming="x"),
            book.Claim("", "gamma", GOOD, chose="x"),
        ],
        "corrections": [book.Claim("", "delta", BAD, correction=("x", GOOD))],
        "failures": [book.Claim("", "epsilon", BAD)],
    }
    tables = report_of(*sum(claims.values(), []))
    for name, made in claims.items():
        links = re.findall(r'href="one.html#claim-(\w+)"', tables[name])
        assert links == [claim.statement for claim in made]
    assert re.findall(r"<b>(\d+)</b>", tables["tally"]) == ["5", "1", "1", "1", "1", "1"]


def test_a_row_links_to_its_evidence_from_the_report_and_from_its_chapter():
    claim = book.Claim("", "alpha", BAD, evidence="fig3")
    assert re.findall('href="(.*?)"', report_of(claim)["failures"]) == ["one.html#fig3"]
    assert re.findall('href="(.*?)"', book.claims(claim).html) == ["#fig3"]


def test_textbook_results_are_listed_but_counted_apart():
    tables = report_of(
        book.Claim("", "alpha", GOOD),
        book.Claim("", "beta", GOOD, textbook=True),
        book.Claim("", "gamma", BAD, correction=("x", GOOD), textbook=True),
    )
    assert re.findall(r"<b>(\d+)</b>", tables["tally"]) == ["1", "1", "0", "0", "0", "0"]
    assert "2 textbook results: 1 reproduced, 1 corrected." in tables["tally"]
    assert "beta" in tables["claims"] and "gamma" in tables["corrections"]


@pytest.mark.parametrize(
    "claim, edited, message",
    [
        (book.Claim("", "beta", GOOD), ["sites"], "chapters/one ran with edited parameters"),
        (book.Claim("", "beta", BAD), [], "needs evidence"),
        (book.Claim("", "beta", GOOD, assuming="x"), [], "needs evidence"),
        (book.Claim("", "beta", GOOD, evidence="there"), [], "has no anchor there"),
    ],
)
def test_a_row_with_no_verdict_or_no_evidence_fails_the_build(
    claim, edited, message, tmp_path, monkeypatch
):
    (folder := tmp_path / "_build/outputs/chapters/one").mkdir(parents=True)
    monkeypatch.setenv(VARIABLE, str(folder))
    env = MagicMock(srcdir=tmp_path, titles={"chapters/one": SimpleNamespace(astext=lambda: "One")})
    env.app.book = Book({"one.ipynb": '<a id="here"></a>', "two.ipynb": '<a id="there"></a>'}, {})
    monkeypatch.setattr(Gathered, "env", env)
    tables = object.__new__(Gathered)
    book.claims(book.Claim("", "alpha", GOOD), book.Claim("", "gamma", BAD, evidence="here"))
    assert "own <b>2</b>" in tables.tally()
    book.claims(claim, edited=edited)
    with pytest.raises(DirectiveError) as error:
        tables.tally()
    assert message in error.value.msg


def test_a_row_stays_text():
    tables = report_of(book.Claim("<i>", "<script>", BAD, assuming="<u>"))
    assert not re.search("<(i|script|u)>", tables["failures"])
    assert "&lt;script&gt;" in tables["failures"]


def test_a_failed_test_chose_nothing():
    assert "we chose" in book.Claim("", "", GOOD, chose="x").row()["note"]
    assert "we chose" not in book.Claim("", "", BAD, chose="x").row()["note"]


def test_the_report_explains_every_verdict():
    assert all(f"\n| {verdict} |" in REPORT for verdict in VERDICTS)


def test_the_summaries_name_all_that_did_not_reproduce():
    """If this fails, rewrite the report's findings, the front page and the README."""
    failed = [(name, words) for name, verdict, words in ROWS if verdict == "not reproduced"]
    topics = {"03_ising_chain": "crosses at", "13_dot": "printed"}
    assert [name for name, _ in failed] == list(topics)  # one discrepancy is one row
    assert all(topics[name] in words for name, words in failed)


def test_the_readme_has_the_reports_counts_and_the_front_pages_summary():
    readme, front = (
        " ".join((ROOT / name).read_text(encoding="utf-8").split())
        for name in ("README.md", "intro.md")
    )
    own = Counter(verdict for _, verdict, words in ROWS if "A textbook result." not in words)
    tally = ", ".join(f"{own[verdict]} {verdict}" for verdict in VERDICTS)
    assert f"Of the paper's own {own.total()} statements: {tally}." in readme
    assert re.search(r"## Does the paper hold\? (.+?) ```", front)[1] in readme


@pytest.mark.parametrize(
    "chapter, words, verdict",
    [
        ("01_idea", "one damped oscillation", "reproduced"),
        ("03_ising_chain", "gap is a complex pair", "used to choose a reading"),
        ("03_ising_chain", "overlap of about 0.05", "used to choose a reading"),
        ("03_ising_chain", "overlap of about 0.75", "used to choose a reading"),
        ("04_inversion", "Inversion raises the free energy", "reproduced"),
        ("04_inversion", "equal if and only if", "reproduced"),
        ("04_inversion", "always yields a Mpemba effect", "corrected"),
        ("06_davies_blocks", "Read m < n", "corrected"),
        ("06_davies_blocks", "eigenvalue of δ", "corrected"),
    ],
)
def test_verdicts_that_a_careless_reading_would_change(chapter, words, verdict):
    assert [found for name, found, text in ROWS if name == chapter and words in text] == [verdict]
