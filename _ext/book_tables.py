"""Tables that are gathered, never typed: the report, its tally, and the size limits."""

import json
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any

from book_figures import outputs
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from mpemba_lib._input.limits import LIMITS
from mpemba_lib.book.report import CONVENTION_HEADER, NOT_JUDGED, VERDICTS, badge, claims_html
from mpemba_lib.book.tables import html_table, table


def with_verdict(chapters: list[tuple[str, str, list[Any]]], *verdicts: str) -> list[Any]:
    """Return the rows with one of these verdicts, each with the address of its chapter."""
    return [
        row | {"page": page}
        for page, _, rows in chapters
        for row in rows
        if row["verdict"] in verdicts
    ]


class Gathered(SphinxDirective):
    """The table that its argument names. Each is a method that returns HTML."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return [nodes.raw("", getattr(self, self.arguments[0])(), format="html")]

    def check(self, name: str, claims: list[Any]) -> None:
        """Fail unless each of a chapter's claims has a verdict, and the evidence that it needs."""
        for row in claims:
            if row["verdict"] == NOT_JUDGED:
                raise self.error(
                    f"{name} ran with edited parameters, so the report would lack its verdicts; "
                    "restore the values that its call of book.edited lists"
                )
            if fault := self.env.app.book.evidence_fault(f"{Path(name).name}.ipynb", row):
                raise self.error(f"{name}: {row['statement']!r}: {fault}")

    def chapters(self, kind: str) -> list[tuple[str, str, list[Any]]]:
        """Return the address, title and rows of each chapter that made rows of this kind."""
        found = []
        for path in sorted(outputs(self.env).rglob(f"{kind}.jsonl")):
            name = path.parent.relative_to(outputs(self.env)).as_posix()
            page = self.env.app.builder.get_relative_uri(self.env.docname, name)
            rows = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
            if kind == "claims":
                self.check(name, rows)
            found.append((page, escape(self.env.titles[name].astext()), rows))
        if not found:
            raise self.error(f"no chapter made any {kind}; the chapters must be executed")
        return found

    def tally(self) -> str:
        """The verdicts on the paper's own statements, and apart from them those on textbooks'."""
        rows = [row for *_, made in self.chapters("claims") for row in made]
        own = Counter(row["verdict"] for row in rows if not row["textbook"])
        known = Counter(row["verdict"] for row in rows if row["textbook"])
        items = "".join(f"<li><b>{own[verdict]}</b> {badge(verdict)}</li>" for verdict in VERDICTS)
        html = f"<p>Of the paper's own <b>{own.total()}</b> statements:</p>"
        html += f'<ul class="tally">{items}</ul>'
        if known:
            counts = ", ".join(f"{known[name]} {name}" for name in VERDICTS if known[name])
            html += f"<p>It also restates {known.total()} textbook results: {counts}.</p>"
        return html

    def failures(self) -> str:
        return claims_html(with_verdict(self.chapters("claims"), "not reproduced"))

    def corrections(self) -> str:
        return claims_html(with_verdict(self.chapters("claims"), "corrected"))

    def claims(self) -> str:
        """The rows that the two tables above leave, chapter by chapter."""
        others = [verdict for verdict in VERDICTS if verdict not in ("not reproduced", "corrected")]
        html = ""
        for page, title, made in self.chapters("claims"):
            if rows := with_verdict([(page, title, made)], *others):
                html += f'<h3 class="book-chapter"><a href="{page}">{title}</a></h3>'
                html += claims_html(rows)
        return html

    def conventions(self) -> str:
        rows = [
            (f'<a href="{page}">{escape(topic)}</a>', escape(choice), escape(reason))
            for page, _, made in self.chapters("conventions")
            for topic, choice, reason in made
        ]
        return html_table(CONVENTION_HEADER, rows)

    def limits(self) -> str:
        rows = [
            (name, f"{limit.most:,} {limit.unit}", limit.cost * limit.most**limit.power / 2**30)
            for name, limit in LIMITS.items()
        ]
        return table(("Operation", "At most", "Estimated GiB at the limit"), rows, digits=2).html


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("gathered", Gathered)
    return {"parallel_read_safe": False}
