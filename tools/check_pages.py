"""Open every built page in Chromium, with no network, and report what a reader would trip on."""

import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from browser import chromium
from playwright.sync_api import Browser, Route

# The narrow window leaves the 360 px of a phone beside its scrollbar.
PHONE = {"width": 375, "height": 700}
LAPTOP = {"width": 1280, "height": 750}

# Each inspection is the body of this function. A page is loaded once, and then made narrower.
INSPECT = """async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const all = selector => [...document.querySelectorAll(selector)], faults = [];
  const report = (kind, node, text = node.outerHTML) =>
    faults.push([kind, text.replace(/\\s+/g, " ").slice(0, 160)]);
  const hides = node => node.scrollWidth > node.clientWidth + 1;
  const drawn = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  %s
  return faults;
}"""

ON_A_LAPTOP = """
  const pictures = all("article :is(.book-figure img, .cell_output :is(img, svg))");
  const early = node => node.checkVisibility() && node.getBoundingClientRect().y < 2 * innerHeight;
  if (all("article .cell").length && !pictures.some(early)) {
    report("late picture", null, "a chapter shows one within its first two screens");
  }
  for (const fold of all("article details")) fold.open = true;
  for (const node of all("article pre").filter(hides)) {
    const lines = node.textContent.split("\\n").sort((a, b) => b.length - a.length);
    report("wide code", node, lines[0]);
  }
  // A copy button puts its text in a textarea, and has the browser copy that.
  let copied = [];
  document.execCommand = () => copied = all("body > textarea")[0].value.split("\\n");
  for (const button of all(".doctest .copybtn")) {
    const code = button.parentElement.querySelector("pre"), lines = code.textContent.split("\\n");
    const typed = lines.filter(line => /^(>>>|[.]{3})/.test(line)).map(line => line.slice(4));
    button.click();
    if (copied.join("") !== typed.join("")) report("copying", code, lines[0]);
  }
"""

ON_A_PHONE = """
  await drawn();
  for (const node of all("div.math mjx-container").filter(hides)) {
    report("wide equation", node, node.parentElement.id || node.textContent);
  }
  const lineWidth = node => {
    const parent = node.parentElement, style = getComputedStyle(parent);
    if (style.display === "inline") return lineWidth(parent);
    return parent.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  };
  for (const formula of all("span.math mjx-math")) {
    const node = formula.closest("span.math"), hasBar = node.offsetHeight > node.clientHeight + 1;
    const fits = formula.getBoundingClientRect().width < lineWidth(node) - 1;
    if (hasBar && fits) report("needless scrollbar", node, node.textContent);
  }
  for (const node of all(".math")) if (!node.querySelector("mjx-container")) report("maths", node);
  for (const node of all("mjx-merror, mjx-mtext[style*=red]")) report("maths", node);
  for (const node of all("article :is(p, td, th, dt, h1, h2, h3, .caption-text)")) {
    const own = [...node.childNodes].filter(child => child.nodeType === Node.TEXT_NODE);
    if (own.some(child => /[$\\\\]/.test(child.data))) report("maths", node);
  }
  for (const node of all("img")) if (!node.naturalWidth) report("image", node);
  for (const node of all("article img")) if (!node.alt) report("image", node);

  const width = document.documentElement.clientWidth;
  const scrolls = node => node && node.tagName !== "ARTICLE" &&
    (/auto|scroll/.test(getComputedStyle(node).overflowX) || scrolls(node.parentElement));
  if (document.documentElement.scrollWidth > width) report("overflow", document.body);
  for (const node of all("article *:not(mjx-assistive-mml *, svg *)")) {
    const beyond = node.getBoundingClientRect().right > width + 1;
    if (beyond && !scrolls(node.parentElement)) report("overflow", node);
  }
  await drawn();
  for (const node of all("article :has(> table)")) {
    const cue = getComputedStyle(node, "::before").content;
    const hidesText = node.scrollWidth > node.clientWidth + 8;  // more than a cell's padding
    if (hidesText && !cue.includes("Swipe")) report("wide table", node, node.textContent);
  }
  for (const node of all(".book-figure img")) {
    node.click();
    const large = document.querySelector("dialog[open] img");
    if (large?.src !== node.src || large.clientWidth < 2 * width) report("enlarging", node);
    if (!large?.closest("dialog").innerText.includes("Swipe")) report("no cue", node);
    document.querySelector("dialog[open] button")?.click();
    if (document.querySelector("dialog[open]")) report("enlarging", node);
  }
  for (const node of all(".prev-next-area a").filter(hides)) report("clipped link", node);
  for (const node of all(".secondary-toggle").filter(node => node.offsetParent)) {
    node.click();
    const section = document.querySelector("dialog[open] a");
    section?.click();
    if (!section || document.querySelector("dialog[open]")) report("contents", node);
  }
  for (const node of all(".primary-toggle").filter(node => node.offsetParent)) {
    node.click();
    if (!document.querySelector("dialog[open]")) report("menu", node);
  }
"""

# One fault of each kind, so that a check that has stopped working is noticed.
BROKEN = """<article><img src="http://remote.invalid/a.png" alt="a"><script>missing()</script>
<span class="math">x</span><a href="#nowhere">link</a><div style="width: 900px">wide</div>
<details class="cell"><pre style="width: 9px">code in a fold</pre></details>
<div class="math"><mjx-container style="display: block; width: 9px">equation</mjx-container></div>
<style>::-webkit-scrollbar { height: 9px }</style>
<p><span class="math" style="display: inline-flex; overflow: scroll"><mjx-math>x</mjx-math></span>
<figure class="book-figure" style="margin-top: 1500px"><img alt="b"></figure>
<div style="width: 9px; overflow: auto"><table><tr><td>table</table></div>
<div class="doctest"><pre>>>> 1</pre><i class="copybtn"></i></div>
<p class="prev-next-area"><a style="display: block; width: 9px">Previous</a></p>
<b class="primary-toggle">menu</b><b class="secondary-toggle">contents</b></article>"""
KINDS = {"remote request", "script", "maths", "link", "image", "overflow", "menu"}
KINDS |= {"late picture", "wide code", "wide equation", "enlarging", "needless scrollbar"}
KINDS |= {"wide table", "copying", "contents", "no cue", "clipped link"}


def visit(browser: Browser, path: Path) -> tuple[list[tuple[str, str]], list[str], set[str]]:
    """Return a page's faults, its links and its anchors."""
    faults: list[tuple[str, str]] = []

    def refuse(route: Route) -> None:
        faults.append(("remote request", route.request.url))
        route.abort()

    page = browser.new_page(viewport=LAPTOP)
    page.route(lambda url: not url.startswith(("file:", "data:", "blob:")), refuse)
    page.on("pageerror", lambda error: faults.append(("script", error.message)))
    page.on("console", lambda line: line.type == "error" and faults.append(("script", line.text)))
    page.on("requestfailed", lambda request: faults.append(("link", request.url)))
    page.goto(path.as_uri())
    found = page.evaluate(INSPECT % ON_A_LAPTOP)
    page.set_viewport_size(PHONE)
    found += page.evaluate(INSPECT % ON_A_PHONE)
    links = page.evaluate("[...document.querySelectorAll('a[href]')].map(a => a.href)")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(node => node.id)")
    page.close()
    return faults + [tuple(fault) for fault in found], links, set(ids)


def check(browser: Browser, pages: list[Path]) -> list[tuple[Path, str, str]]:
    """Return every fault in the pages, and in the links between them."""
    visits = {path: visit(browser, path) for path in pages}
    faults = [(path, *fault) for path, (found, _, _) in visits.items() for fault in found]
    for path, (_, links, _) in visits.items():
        for link in sorted({urlsplit(link) for link in links if link.startswith("file:")}):
            target = Path(url2pathname(link.path))
            anchor = unquote(link.fragment)
            lost = anchor and target in visits and anchor not in visits[target][2]
            if lost or not target.exists():
                faults.append((path, "link", link.geturl()))
    return faults


def main(root: Path) -> None:
    pages = [path for path in sorted(root.rglob("*.html")) if "_static" not in path.parts]
    # A page that only redirects would navigate away while it is inspected.
    pages = [path for path in pages if not path.read_text("utf-8").startswith("<meta http-equiv")]
    if not pages:
        sys.exit(f"{root} has no pages; run `make book` first")
    with chromium(scrollbars=True) as browser, tempfile.TemporaryDirectory() as folder:
        broken = Path(folder).resolve() / "broken.html"
        broken.write_text(BROKEN, encoding="utf-8")
        if missed := KINDS - {kind for _, kind, _ in check(browser, [broken])}:
            sys.exit(f"the check itself is broken: it missed {sorted(missed)} in a test page")
        faults = check(browser, pages)
    for path, kind, detail in faults:
        print(f"{path.relative_to(root)}: {kind}: {detail}")
    print(f"{len(pages)} pages checked, {len(faults)} faults")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
