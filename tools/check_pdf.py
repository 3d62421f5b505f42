"""What tools/pdf.py asks of the book on paper: nothing lost or cut off, and no dead link."""

import io
import unicodedata
from pathlib import Path

from playwright.sync_api import Browser, Page
from pypdf import PdfReader

PAPER = "A4"
COLUMN = round((210 - 2 * 18) / 25.4 * 96)  # in pixels: A4 less the margins of print.css

LAYOUT = """() => {
  const all = selector => [...document.querySelectorAll(selector)], faults = [];
  const report = (kind, node) =>
    faults.push(`${kind}: ${(node.alt ?? node.textContent).slice(0, 80)}`);
  const pieces = "mjx-assistive-mml, :is(mjx-assistive-mml, mjx-math, svg) *";
  for (const node of all(`article *:not(${pieces})`)) {
    if (!node.checkVisibility()) continue;
    const clips = getComputedStyle(node).overflowX !== "visible";
    const hides = clips && node.scrollWidth > node.clientWidth + 1;
    if (hides || node.getBoundingClientRect().right > innerWidth + 1) report("cut off", node);
  }
  for (const node of all("article .cell_input pre").filter(node => node.checkVisibility())) {
    const style = getComputedStyle(node), lines = node.textContent.trimEnd().split("\\n").length;
    const height = node.clientHeight - 2 * parseFloat(style.paddingTop);
    if (height > (lines + 0.5) * parseFloat(style.lineHeight)) report("wrapped", node);
  }
  for (const node of all(".math")) {
    if (!node.querySelector("mjx-container:not(:has(mjx-merror))")) report("maths", node);
  }
  for (const node of all("article img")) if (!node.naturalWidth) report("image", node);
  return faults;
}"""

# All the code and its printed output, solutions included, but for the folded plotting cells.
CODE = "article pre:not(.tag_hide-input details pre)"

# One fault of each kind, so that a check that has stopped working is noticed.
SPOILT = f"""<pre style="width: 900px">never printed</pre><i class="math">x</i><img src="none.png">
<a href="#nowhere">page <span class="pdf-page">1</span></a>
<div class="cell_input highlight"><pre>{"long " * 24}</pre></div>"""
KINDS = {"cut off", "wrapped", "page number", "lost", "maths", "image", "dead link", "local link"}


def open_for_print(browser: Browser, path: Path, dark: bool = False) -> Page:
    """Open a page, with no network, laid out as it will be on paper."""
    page = browser.new_page(viewport={"width": COLUMN, "height": 1000}, offline=True)
    page.emulate_media(media="print", color_scheme="dark" if dark else "light")
    page.goto(path.as_uri(), timeout=300_000)
    page.evaluate(
        "async () => { await window.MathJax?.startup.promise; await document.fonts.ready }"
    )
    return page


def layout_faults(page: Page) -> list[str]:
    """Return what is wider than the paper or its box, raw maths, and missing images."""
    return page.evaluate(LAYOUT)


def squeezed(text: str) -> str:
    """Return text without the spaces and ligatures that printing changes."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def lost_code(page: Page, sheets: list[str]) -> list[str]:
    """Return the lines of code in the page that are not in the printed text."""
    printed = "".join(squeezed(text.partition("\n")[2]) for text in sheets)  # less the heads
    lines = "\n".join(page.locator(CODE).all_text_contents()).splitlines()
    # Other characters may come from a fallback font, and then out of order.
    return [f"lost: {line}" for line in lines if line.isascii() and squeezed(line) not in printed]


def link_faults(page: Page, reader: PdfReader) -> list[str]:
    """Return the links that point to this machine, or to no place in the PDF."""
    notes = [note.get_object() for sheet in reader.pages for note in sheet.get("/Annots", [])]
    addresses = {note["/A"].get("/URI", "") for note in notes if "/A" in note}
    faults = [f"local link: {uri}" for uri in addresses if uri.startswith("file:")]
    working = {note.get("/Dest") for note in notes} & set(reader.named_destinations)
    wanted = page.locator("a[href^='#']").evaluate_all("links => links.map(a => a.hash.slice(1))")
    return faults + [f"dead link: #{name}" for name in set(wanted) if f"/{name}" not in working]


def anchor_pages(reader: PdfReader) -> dict[str, int]:
    """Return the number of the page on which each link's target lies."""
    return {
        name.removeprefix("/"): reader.get_destination_page_number(place) + 1
        for name, place in reader.named_destinations.items()
    }


def number_faults(page: Page, pages: dict[str, int]) -> list[str]:
    """Return the links that name another page than the one that they lead to."""
    named = page.locator(".pdf-page").evaluate_all(
        "all => all.map(at => [at.parentNode.hash.slice(1), at.textContent])"
    )
    return [f"page number: #{to} is not on {n}" for to, n in named if n != str(pages.get(to))]


def head_faults(sheets: list[str], pages: dict[str, int], heads: dict[str, str]) -> list[str]:
    """Return the sheets that do not open with their chapter's head and their number."""
    starts = {pages[anchor]: head for anchor, head in heads.items()}
    faults = []
    head = ""
    for number, text in enumerate(sheets[1:], start=2):
        head = starts.get(number, head)
        if squeezed(text.partition("\n")[0]) != squeezed(f"{head} {number}"):
            faults.append(f"no running head on page {number}; Chromium 131 or later prints them")
    return faults


def pdf_faults(page: Page, pdf: bytes, heads: dict[str, str]) -> list[str]:
    """Compare the PDF of the whole book with the page from which it was printed."""
    reader = PdfReader(io.BytesIO(pdf))
    sheets = [sheet.extract_text() for sheet in reader.pages]
    pages = anchor_pages(reader)
    faults = lost_code(page, sheets) + link_faults(page, reader)
    return faults + number_faults(page, pages) + head_faults(sheets, pages, heads)


def printed_page_faults(browser: Browser, path: Path) -> list[str]:
    """Print one built page as a reader would, from the dark theme with its solution folded."""
    page = open_for_print(browser, path, dark=True)
    reader = PdfReader(io.BytesIO(page.pdf(format=PAPER)))
    sheets = [sheet.extract_text() for sheet in reader.pages]
    faults = layout_faults(page) + lost_code(page, sheets)

    page.locator("article").evaluate("(article, html) => article.innerHTML += html", SPOILT)
    noticed = layout_faults(page) + lost_code(page, sheets) + link_faults(page, reader)
    noticed += number_faults(page, anchor_pages(reader))
    if missed := KINDS - {fault.split(":")[0] for fault in noticed}:
        faults.append(f"the check itself is broken: it missed {sorted(missed)}")
    return [f"{path.name}: {fault}" for fault in faults]
