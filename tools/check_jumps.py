"""Follow search results and the report's links as a reader would, and see where they land."""

import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from browser import chromium
from check_pages import PHONE
from playwright.sync_api import Page

# A query, the pages that it must find, and the mark that the last of them must show.
SEARCHES = [
    ("passive state", ["notation"], ".highlighted"),
    ("T2", ["notation", "12_atom"], ".math.highlighted"),
    ("book.claims", ["08_landscape"], "details .highlighted"),  # in a fold
]
FINDINGS = "#what-we-found li a"
FAILURES = "#what-did-not-reproduce td a"

# Whether one of the nodes shows between the page's header and its foot, once nothing moves.
IN_VIEW = """async selector => {
  await window.MathJax?.startup?.promise;
  for (let last; last !== scrollY;) {
    last = scrollY;
    await new Promise(done => setTimeout(done, 150));
  }
  const header = document.querySelector(".bd-header-article").getBoundingClientRect().bottom;
  return [...document.querySelectorAll(selector)].some(node => {
    const {top} = node.getBoundingClientRect();
    return node.checkVisibility() && top >= header - 1 && top < innerHeight - 20;
  });
}"""


def search_faults(page: Page, root: Path) -> Iterator[str]:
    for query, expected, mark in SEARCHES:
        page.goto(f"{(root / 'search.html').as_uri()}?q={quote(query)}")
        for snippet in page.locator("ul.search .context").all_inner_texts():
            if not snippet or "\\" in snippet or "book.Claim(" in snippet:
                yield f"search for {query}: this snippet is not prose: {snippet!r}"
        if page.evaluate("document.documentElement.scrollWidth > document.body.clientWidth"):
            yield f"search for {query}: the results are wider than a phone"
        links = {name: page.locator(f"ul.search a[href*='{name}']") for name in expected}
        if missed := [name for name, link in links.items() if not link.count()]:
            yield f"search for {query}: it misses {missed}"
            continue
        with page.expect_navigation():
            links[expected[-1]].click()
        if not page.evaluate(IN_VIEW, f"article {mark}"):
            yield f"search for {query}: no marked hit is in view at {page.url}"


def report_faults(page: Page, root: Path) -> Iterator[str]:
    page.goto((root / "manual" / "report.html").as_uri())
    findings, failures = (
        page.locator(selector).evaluate_all("links => links.map(link => link.href)")
        for selector in (FINDINGS, FAILURES)
    )
    for address in findings + failures:
        anchor = address.partition("#")[2]
        if not anchor or anchor.startswith("claim-"):
            yield f"the report links to {address}, and not to a figure, a table or a proof"
    page.goto(failures[0])  # check_pages.py finds the anchors of the others
    if not findings or not page.evaluate(IN_VIEW, ":target"):
        yield f"the report has no findings, or the evidence is not in view at {page.url}"


def main(root: Path) -> None:
    if not (root / "search.html").exists():
        sys.exit(f"{root} has no search page; run `make book` first")
    with chromium(scrollbars=True) as browser:
        page = browser.new_page(viewport=PHONE, offline=True)
        found: list[str] = []
        page.on("pageerror", lambda error: found.append(error.message))
        found += [*search_faults(page, root), *report_faults(page, root)]
    print(*found, f"search and report: {len(found)} faults", sep="\n")
    sys.exit(bool(found))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
