"""The rows of the replication report. A chapter makes each row, and the report gathers them."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from qutip import Qobj

from . import outputs
from .tables import Output, html_table, number, small, table

VERDICTS = (
    "reproduced",
    "reproduced under an assumption",
    "corrected",
    "not reproduced",
    "used to choose a reading",
)
NOT_JUDGED = "does not apply"  # in place of any verdict, once a reader has changed a parameter
CONVENTION_HEADER = ("Left open", "Our choice", "Why")


class Check(NamedTuple):
    """A comparison with the paper, as the words that a row shows and whether it passed."""

    paper: str
    computed: str
    tolerance: str
    passed: bool


def near(paper: float, computed: float | None, within: float, digits: int = 4) -> Check:
    """Check a printed number."""
    passed = computed is not None and abs(computed - paper) <= within
    return Check(number(paper, 12), number(computed, digits), f"± {number(within)}", bool(passed))


def vanishes(residual: ArrayLike, bound: float = 1e-12) -> Check:
    """Check an identity by the largest of its residuals."""
    worst = float(np.abs(residual).max())
    return Check("residual 0", small(worst, bound), number(bound), bool(worst < bound))


def always(trials: ArrayLike, slack: float = 0) -> Check:
    """Check a general statement on some cases, each of which was allowed ``slack``."""
    held = np.count_nonzero(trials)
    count = np.size(trials)
    computed = f"in {held:,} of {count:,} cases"
    return Check("always", computed, number(slack) if slack else "exact", bool(0 < held == count))


def fact(paper: str, computed: str, passed: object, tolerance: str = "exact") -> Check:
    """Check a statement in words."""
    return Check(paper, computed, tolerance, bool(passed))


class Claim(NamedTuple):
    """A statement of the paper. Its verdict follows from its checks, and is never given.

    Attributes:
        where: Its place in the paper.
        statement: What it says, in our words.
        check: The test of the statement as printed.
        assuming: What had to be assumed to test it.
        correction: An amended statement, with the test of that.
        chose: The reading that was chosen because it passes this test. The row is then no success.
        evidence: The label of the figure, table or proof in its chapter, to which its row links.
        textbook: Whether the paper only restates it. The tally counts such statements apart.
    """

    where: str
    statement: str
    check: Check
    assuming: str = ""
    correction: tuple[str, Check] | None = None
    chose: str = ""
    evidence: str = ""
    textbook: bool = False

    @property
    def verdict(self) -> str:
        if not self.check.passed:
            mended = self.correction and self.correction[1].passed
            return "corrected" if mended else "not reproduced"
        if self.chose:
            return "used to choose a reading"
        return "reproduced under an assumption" if self.assuming else "reproduced"

    def row(self) -> dict[str, Any]:
        """Return the fields of its row."""
        note = f"Assuming {self.assuming}." if self.assuming else ""
        retest = ""
        if self.chose and self.check.passed:
            note = f"This is why we chose {self.chose}. {note}".strip()
        if self.correction and self.verdict == "corrected":
            note = f"{self.correction[0]} {note}".strip()
            retest = self.correction[1].computed
        if self.textbook:
            note = f"A textbook result. {note}".strip()
        return {
            "anchor": "claim-" + "-".join(re.findall(r"[a-z0-9]+", self.statement.lower())[:12]),
            "where": self.where,
            "statement": self.statement,
            "paper": self.check.paper,
            "computed": self.check.computed + (f"; once corrected, {retest}" if retest else ""),
            "tolerance": self.check.tolerance,
            "verdict": self.verdict,
            "note": note,
            "evidence": self.evidence,
            "textbook": self.textbook,
        }


def badge(verdict: str) -> str:
    """Return a verdict as HTML."""
    style = (*VERDICTS, NOT_JUDGED).index(verdict)
    return f'<span class="verdict verdict-{style}">{verdict}</span>'


def claims_html(rows: Iterable[dict[str, Any]]) -> str:
    """Lay out rows, each linked to its evidence.

    A row with a ``page`` is shown outside its chapter. If it names no evidence, it links to its
    copy there.
    """

    def cells(row: dict[str, Any]) -> list[str]:
        safe = {key: escape(str(value)) for key, value in row.items()}
        if "page" in row:
            link = f'href="{safe["page"]}#{safe["evidence"] or safe["anchor"]}"'
        elif row["evidence"]:
            link = f'id="{safe["anchor"]}" href="#{safe["evidence"]}"'
        else:
            link = f'id="{safe["anchor"]}"'
        note = f"<small>{safe['note']}</small>" if safe["note"] else ""
        statement = f"<a {link}><b>{safe['where']}.</b></a> {safe['statement']} {note}"
        check = safe["paper"], safe["computed"], safe["tolerance"]
        return [statement, *check, badge(row["verdict"])]

    header = "Statement", "Paper", "Computed", "Tolerance", "Verdict"
    return html_table(header, map(cells, rows), "claims")


def _record(kind: str, rows: Sequence[object]) -> None:
    if folder := outputs.folder():
        with open(folder / f"{kind}.jsonl", "a", encoding="utf-8") as file:
            file.writelines(json.dumps(row) + "\n" for row in rows)


def edited(current: Mapping[str, object], /, **judged_at: object) -> list[str]:
    """Name the parameters that differ from the values at which a chapter's claims are judged."""
    return [name for name, value in judged_at.items() if not _same(current[name], value)]


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, Qobj) or isinstance(second, Qobj):
        return type(first) is type(second) and first == second
    return np.array_equal(first, second)


def claims(*made: Claim, edited: Sequence[str] = ()) -> Output:
    """Show claims beside the computed values, and hand them to the report.

    A run with ``edited`` parameters is not the one that the paper describes, so it gets no verdict.
    """
    rows = [claim.row() for claim in made]
    html = ""
    text = ""
    if edited:
        text = f"Judged only at the published parameters; you changed {', '.join(edited)}.\n"
        html = f'<p class="not-judged">{escape(text)}</p>'
        rows = [row | {"verdict": NOT_JUDGED, "note": ""} for row in rows]
    _record("claims", rows)
    form = (
        "[{verdict}] {where}. {statement} {note}\n"
        "    paper: {paper} | computed: {computed} | tolerance: {tolerance}"
    )
    return Output(html + claims_html(rows), text + "\n".join(form.format(**row) for row in rows))


def conventions(*rows: tuple[str, str, str]) -> Output:
    """Show what the paper leaves open, our choice and its reason, and hand them to the report."""
    _record("conventions", rows)
    return table(CONVENTION_HEADER, rows)
