"""Print the built book as one PDF, check it, and link every page to it."""

import io
import json
import os
import sys
import tempfile
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urldefrag, urljoin

from browser import chromium
from bs4 import BeautifulSoup, Tag
from check_pdf import (
    PAPER,
    anchor_pages,
    layout_faults,
    open_for_print,
    pdf_faults,
    printed_page_faults,
)
from playwright.sync_api import Page
from pypdf import PdfReader

NAME = "mpemba-book.pdf"
FRONT = "intro.html"
RUN_ON = "Manual"  # the part whose short pages follow each other on one sheet
LEFT_OUT = (
    "The code that draws the figures and tests the claims is left out here. "
    "The notebooks and the web pages have all of it, and the explorer works there."
)
SOLUTIONS_ANCHOR = "solutions"
SOLUTIONS_TITLE = "Solutions to the exercises"


class Chapter(NamedTuple):
    """A page of the book, as the sidebar lists it."""

    part: str
    title: str
    path: Path
    anchor: str


def parse(path: Path) -> BeautifulSoup:
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def listed(root: Path) -> list[Chapter]:
    """Return the front page and those in its sidebar, in order."""
    found = [Chapter("", "Introduction", root / FRONT, "c0")]
    part = ""
    for node in parse(root / FRONT).select("nav.bd-docs-nav :is(.caption-text, a[href])"):
        if node.name == "a":
            found.append(Chapter(part, node.text, root / node["href"], f"c{len(found)}"))
        else:
            part = node.text
    return found


def article(chapter: Chapter, anchors: dict[str, str]) -> Tag:
    """Return a page's text, with its ids made unique and its links turned into the one document."""
    text = parse(chapter.path).select_one("article.bd-article")
    address = chapter.path.as_uri()
    for node in text.select(".tag_hide-input details, .book-figure a.download, a.headerlink"):
        node.decompose()
    for node in text.select("section ~ script"):  # the theme's; a cell's script is in a section
        node.decompose()
    for node in text.select("details"):
        node["open"] = ""
    for node in text.select("[id]"):
        node["id"] = f"{chapter.anchor}-{node['id']}"
    for node in text.select("img"):
        node["src"] = urljoin(address, node["src"])
    for link in text.select("a[href]"):
        target, fragment = urldefrag(urljoin(address, link["href"]))
        if target in anchors:
            link["href"] = f"#{anchors[target]}-{unquote(fragment)}".removesuffix("-")
        elif target.startswith("file:"):  # a download, which a reader of the PDF does not have
            link.unwrap()
    text.attrs = {"class": "bd-article pdf-chapter", "id": chapter.anchor}
    return text


def page_link(anchor: str, words: str) -> str:
    """Return a link that ends in an empty place for the number of the page that it leads to."""
    return f'<a href="#{anchor}">{escape(words)} <span class="pdf-page"></span></a>'


def take_solutions(text: Tag, chapter: Chapter) -> str:
    """Return a chapter's solutions, and leave in the place of each a link to it."""
    taken = ""
    for count, fold in enumerate(text.select("details.solution")):
        here, there = (f"{chapter.anchor}-pdf-{kind}-{count}" for kind in ("exercise", "solution"))
        fold.summary.decompose()
        taken += f"""<h2 id="{there}">{escape(chapter.title)}</h2>
            <p class="pdf-to-exercise">{page_link(here, "The exercise is on page")}</p>
            {fold.decode_contents()}"""
        link = page_link(there, "The solution is on page")
        pointer = f'<p class="pdf-to-solution" id="{here}">{link}</p>'
        fold.replace_with(BeautifulSoup(pointer, "html.parser"))
    return taken


def contents(chapters: list[Chapter]) -> str:
    """Return the table of contents."""
    lines = []
    part = ""
    for chapter in chapters:
        if chapter.part != part:
            part = chapter.part
            lines.append(f"<p>{escape(part)}</p>")
        lines.append(page_link(chapter.anchor, chapter.title))
    lines += ["<p></p>", page_link(SOLUTIONS_ANCHOR, SOLUTIONS_TITLE)]
    return f'<nav class="pdf-contents"><h1>Contents</h1>{"".join(lines)}</nav>'


def running_heads(heads: dict[str, str]) -> str:
    """Return CSS that gives each anchor's pages their head. A new head starts a new sheet."""
    names = {head: anchor for anchor, head in heads.items()}  # Chromium cannot copy a heading
    return "".join(
        f"#{anchor} {{ page: {names[head]} }}"
        f"@page {anchor} {{ @top-left {{ content: {json.dumps(head, ensure_ascii=False)} }} }}"
        for anchor, head in heads.items()
    )


def document(root: Path, chapters: list[Chapter], heads: dict[str, str]) -> str:
    """Return the whole book as one HTML page, in the styles of the built ones."""
    front = parse(root / FRONT)
    title = escape(front.select_one(".logo__title").text)
    styles = "".join(
        f'<link rel="stylesheet" href="{urljoin((root / FRONT).as_uri(), link["href"])}">'
        for link in front.select("link[rel=stylesheet]")
    )
    anchors = {chapter.path.as_uri(): chapter.anchor for chapter in chapters}
    articles = [article(chapter, anchors) for chapter in chapters]
    solutions = "".join(map(take_solutions, articles, chapters))
    return f"""<!DOCTYPE html><html lang="en" data-theme="light"><meta charset="utf-8">
        <title>{title}</title>{styles}
        <style>@page :first {{ @top-right {{ content: none }} }} {running_heads(heads)}</style>
        <script>MathJax = {{options: {{processHtmlClass: "math", enableMenu: false}}}}</script>
        <script defer src="{(root / "_static/mathjax/tex-chtml.js").as_uri()}"></script>
        <body><div class="bd-content">
        <header class="pdf-title"><p>{title}</p><p>{LEFT_OUT}</p></header>{contents(chapters)}
        {"".join(map(str, articles))}
        <article class="bd-article pdf-chapter" id="{SOLUTIONS_ANCHOR}">
        <section><h1>{SOLUTIONS_TITLE}</h1>{solutions}</section></article></div></body></html>"""


def print_with_numbers(page: Page) -> bytes:
    """Print twice: the first copy says on which page each link ends."""
    draft = PdfReader(io.BytesIO(page.pdf(format=PAPER)))
    page.locator(".pdf-page").evaluate_all(
        "(all, pages) => all.forEach(at => at.textContent = pages[at.parentNode.hash.slice(1)])",
        anchor_pages(draft),
    )
    return page.pdf(format=PAPER, tagged=True, outline=True)


def link_to(pdf: Path, path: Path) -> None:
    """Put a link above a page's list of chapters. A build with no PDF thus has no dead link."""
    html = path.read_text(encoding="utf-8")
    menu = '<nav class="bd-links bd-docs-nav"'
    if menu not in html:
        sys.exit(f"{path.name} has no list of chapters, above which to link to the PDF")
    address = Path(os.path.relpath(pdf, path.parent)).as_posix()
    link = f'<p class="pdf-link"><a href="{address}">The whole book as a PDF</a></p>'
    path.write_text(html.replace(link, "").replace(menu, link + menu, 1), encoding="utf-8")


def main(root: Path) -> None:
    if not (root / FRONT).exists():
        sys.exit(f"{root} has no {FRONT}; run `make book` first")
    chapters = listed(root)
    heads = {anchor: part if part == RUN_ON else title for part, title, _, anchor in chapters}
    heads[SOLUTIONS_ANCHOR] = SOLUTIONS_TITLE
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        whole = Path(folder) / "book.html"
        whole.write_text(document(root, chapters, heads), encoding="utf-8")
        page = open_for_print(browser, whole)
        pdf = print_with_numbers(page)
        (root / NAME).write_bytes(pdf)
        faults = layout_faults(page) + pdf_faults(page, pdf, heads)
        faults += printed_page_faults(browser, root / "chapters" / "02_qubit.html")
    if faults:
        sys.exit("\n".join([*faults, f"{root / NAME} has {len(faults)} faults"]))
    for chapter in chapters:
        link_to(root / NAME, chapter.path)
    print(f"Wrote {root / NAME}: {len(PdfReader(root / NAME).pages)} pages, no faults")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
