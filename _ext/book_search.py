"""Number the passages of each page, and list their text for _static/search.js.

Sphinx's own index knows only which words a page has. It cannot say where, it reads formulas as TeX,
and it has no snippets unless the pages come from a server.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from plain_maths import plain
from sphinx.application import Sphinx
from sphinx.config import Config

# The selector of each kind of passage. Where one holds another, the outer one counts.
KINDS = {
    "heading": "h1, h2, h3, h4",
    "name": "dt.sig",
    "prose": "p, dt, tr",
    "equation": "div.math",
    "code": "pre",
}


def text_of(node: Tag) -> str:
    """Return what a reader sees of a node."""
    if node.name is None:
        return node.text
    if node.has_attr("data-text"):
        return node["data-text"]
    if {"headerlink", "download"}.intersection(node.get("class", [])):
        return ""
    if node.name == "tr":
        cells = (text_of(cell).strip() for cell in node.find_all(["td", "th"]))
        return " · ".join(filter(None, cells))
    return "".join(map(text_of, node.children))


def number_passages(body: BeautifulSoup) -> Iterator[dict[str, str]]:
    """Give each passage its number and each formula its text, and yield the passages."""
    for formula in body.select(".math"):
        formula["data-text"] = plain("".join(formula.find_all(string=True, recursive=False)))
    count = 0
    for node in body.select(", ".join(KINDS.values())):
        if node.find_parent(attrs={"data-passage": True}):
            continue
        node["data-passage"] = count
        count += 1
        kind = next(kind for kind, selector in KINDS.items() if node.css.match(selector))
        shown = node.select_one(".sig-name") if kind == "name" else node
        yield {"kind": kind, "text": " ".join(text_of(shown).split())}


def kept(app: Sphinx, page: str) -> Path:
    """Return where a page's passages are kept, since a build writes only the pages that changed."""
    return Path(app.doctreedir) / f"{page}.passages.json"


def read_page(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if page in app.env.found_docs:
        body = BeautifulSoup(context["body"], "html.parser")
        found = {"address": f"{page}.html", "passages": list(number_passages(body))}
        kept(app, page).write_text(json.dumps(found, ensure_ascii=False), encoding="utf-8")
        context["body"] = str(body)


def write_list(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        pages = (kept(app, page).read_text(encoding="utf-8") for page in sorted(app.env.found_docs))
        script = f"const PAGES = [{','.join(pages)}];"  # a page opened as a file may not fetch JSON
        (Path(app.outdir) / "passages.js").write_text(script, encoding="utf-8")


def add_templates(app: Sphinx, config: Config) -> None:
    config.templates_path = [*config.templates_path, str(Path(__file__).with_name("templates"))]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_templates)
    app.add_js_file("language_data.js")  # Sphinx's stemmer and stop words
    app.connect("html-page-context", read_page)
    app.connect("build-finished", write_list)
    return {"parallel_read_safe": True}
