"""Turn the chapters' plain Markdown into MyST, and check the numbers and links typed in it.

Notebooks are read in JupyterLab, in VS Code and on GitHub, which show MyST raw. So their prose uses
the plain forms of manual/adding_a_chapter.md, and only the built book sees directives and roles.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from pybtex.database import Entry, parse_file
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

ANCHOR = r'^<a id="(?P<label>[\w-]+)"></a>\n+'
QUOTED = r"(?P<body>(?:\n>.*)*)"
EQUATION = re.compile(ANCHOR + r"\$\$\n(?P<body>[^$]*?)\s*\\tag\{(?P<number>[\d.]+)\}\n\$\$$", re.M)
FIGURE = re.compile(
    ANCHOR + r"\*\*Fig\. (?P<number>\S+)\.\*\*\s(?P<body>(?:.+\n)+?)<!-- alt:(?P<alt>[\s\S]+?)-->",
    re.M,
)
THEOREM = re.compile(
    ANCHOR + r"> \*\*(?P<title>(?P<kind>[A-Z][a-z]+) (?P<number>\d+) \(.+\))\*\*$" + QUOTED, re.M
)
PLACE = re.compile(r'^<a id="(?P<label>[a-z][a-z0-9-]*)"></a>$\n*', re.M)  # any anchor
BOX = re.compile(r"^> \*\*(?P<title>.+)\*\*$" + QUOTED, re.M)
PROOF = re.compile(r"^\*\*Proof\.\*\*\s(?P<body>[\s\S]+?)\s∎$", re.M)
SOLUTION = re.compile(
    r"^<details><summary>Solution</summary>\n\n(?P<body>[\s\S]+?)\n\n</details>$", re.M
)
FOLD = '<details class="solution"><summary>Solution</summary>'
END = "<!-- end of the solution --></details>"
LINK = re.compile(r"\[(?P<text>[^][]+)\]\((?P<target>[^\s()]+)\)")
YEAR = re.compile(r"(, \d{4}| \(\d{4}\))$")
CODE = re.compile(r"^```\w*\n[\s\S]*?^```$|(?<![}`])`[^`]+`", re.M)
NOT_PLAIN = {
    "MyST shows raw in a notebook": r"^:::.*|^```\{.*|\{[\w:]+\}`|^:[\w ].*|^\(.+\)=$|\$\$ \(.*",
    "a heading must start its line": r"[^#\s] +##+ .*",
    "maths in a quotation must stay on one line": r"^>(\s*\$\$|[^$\n]*(\$[^$\n]*\$[^$\n]*)*"
    r"\$[^$\n]*)$",
}
LEFT_OVER = r"<a id=.*|\\tag\{.*|\*\*Fig\. \S+\.\*\*|<!-- alt.*|\*\*Proof\.\*\*|^</?details>.*"


class Target(NamedTuple):
    """An equation, figure or theorem: its notebook, and what a link to it must say."""

    file: str
    kind: str
    number: str

    @property
    def text(self) -> str:
        return f"Eq. ({self.number})" if self.kind == "Eq." else f"{self.kind} {self.number}"


def targets_in(file: str, prose: str) -> Iterator[tuple[str, Target]]:
    for pattern, kind in ((EQUATION, "Eq."), (FIGURE, "Fig."), (THEOREM, "")):
        for found in pattern.finditer(prose):
            yield found["label"], Target(file, kind or found["kind"], found["number"])


def addresses(key: str, entry: Entry) -> list[str]:
    """Return the links that cite an entry of the bibliography, the best first."""
    prefixes = {"doi": "https://doi.org/", "eprint": "https://arxiv.org/abs/", "url": ""}
    online = [
        start + entry.fields[name] for name, start in prefixes.items() if name in entry.fields
    ]
    escaped = [address.replace("(", "%28").replace(")", "%29") for address in online]
    return [*escaped, f"../manual/references.bib#{key}"]


def unquoted(body: str) -> str:
    return re.sub(r"^> ?", "", body, flags=re.M)


def equation(found: re.Match[str]) -> str:
    label = found["label"]  # Sphinx's id has a prefix, and a row of claims links to the bare label
    return f'<div id="{label}"></div>\n\n$$\n{found["body"]}\n$$ ({label})'


def figure(found: re.Match[str]) -> str:
    options = f":number: {found['number']}\n:alt: {' '.join(found['alt'].split())}"
    return f":::{{book-figure}} {found['label']}\n{options}\n\n{found['body']}:::"


def theorem(found: re.Match[str]) -> str:
    options = f":class: theorem\n:name: {found['label']}"
    return f":::{{admonition}} {found['title']}\n{options}\n{unquoted(found['body'])}\n:::"


def box(found: re.Match[str]) -> str:
    style = "warning" if found["title"] == "Not from the paper" else "note"
    return f":::{{admonition}} {found['title']}\n:class: {style}\n{unquoted(found['body'])}\n:::"


class Book:
    """The prose of all the chapters, with everything that it can refer to."""

    def __init__(self, prose: dict[str, str], entries: Mapping[str, Entry]) -> None:
        self.prose = {file: CODE.sub("", text) for file, text in prose.items()}
        self.labelled = [pair for item in prose.items() for pair in targets_in(*item)]
        self.targets = dict(self.labelled)
        self.anchors = [(m["label"], file) for file in prose for m in PLACE.finditer(prose[file])]
        self.places = {label: file for label, file in self.anchors if label not in self.targets}
        self.entries = entries
        self.keys = {url: key for key in self.entries for url in addresses(key, self.entries[key])}

    @classmethod
    def read(cls, root: Path) -> "Book":
        prose = {}
        for path in sorted(root.glob("chapters/*.ipynb")):
            cells = nbformat.read(path, as_version=4).cells
            prose[path.name] = "\n\n".join(c.source for c in cells if c.cell_type == "markdown")
        return cls(prose, parse_file(root / "manual/references.bib", encoding="utf-8").entries)

    def role(self, link: re.Match[str]) -> str:
        """Return the role for a citation or a reference, and any other link as it is."""
        text = " ".join(link["text"].split())
        label = link["target"].partition("#")[2]
        if link["target"] in self.keys and YEAR.search(text):
            return f"{{cite:{'t' if text.endswith(')') else 'alp'}}}`{self.keys[link['target']]}`"
        if label in self.places and "://" not in link["target"]:
            return f"{{ref}}`{text} <{label}>`"
        if label not in self.targets or "://" in link["target"]:
            return link[0]
        if self.targets[label].kind == "Eq.":
            return f"Eq.\N{NO-BREAK SPACE}{{eq}}`{label}`"
        return f"{{ref}}`{text} <{label}>`"

    def enrich(self, text: str) -> str:
        """Return a cell's Markdown as MyST."""
        text = EQUATION.sub(equation, text)
        text = FIGURE.sub(figure, text)
        text = THEOREM.sub(theorem, text)
        text = PLACE.sub(r"(\g<label>)=\n", text)
        text = BOX.sub(box, text)
        text = PROOF.sub(r":::{container} proof\n*Proof.* \g<body> ∎\n:::", text)
        text = SOLUTION.sub(rf"{FOLD}\n\n\g<body>\n\n{END}", text)
        return LINK.sub(self.role, text)

    def link_fault(self, file: str, link: re.Match[str]) -> str:
        text = " ".join(link["text"].split())
        label = link["target"].partition("#")[2]
        named = re.fullmatch(r"[Cc]hapter (\d+)", text)
        if named and not link["target"].startswith(f"{int(named[1]):02}_"):
            return "this links to another chapter"
        if YEAR.search(text):
            if link["target"] not in self.keys:
                return "a citation must link to an entry of references.bib"
            entry = self.entries[self.keys[link["target"]]]
            name = entry.persons["author"][0].rich_last_names[0]
            year = entry.fields["year"]
            if not (name.render_as("text") in text and year in text):
                return f"this entry is by {name}, in {year}"
        elif label in self.targets and "://" not in link["target"]:
            target = self.targets[label]
            right = f"[{target.text}]({'' if target.file == file else target.file}#{label})"
            if right != f"[{text}]({link['target']})":
                return f"write {right}"
        elif label in self.places:
            if (link["target"].partition("#")[0] or file) != self.places[label]:
                return f"this anchor is in {self.places[label]}"
        elif re.match(r"(\w+\.ipynb)?#", link["target"]):
            return "no anchor has this label"
        return ""

    def evidence_fault(self, file: str, row: Mapping[str, Any]) -> str:
        """Return what is wrong with the evidence that a chapter's row of claims names."""
        if not row["evidence"]:
            return "" if row["verdict"] == "reproduced" else "this verdict needs evidence"
        if (row["evidence"], file) not in self.anchors:
            return f"its chapter has no anchor {row['evidence']}"
        return ""

    def faults(self) -> Iterator[str]:
        """Yield everything that would be wrong or unreadable in a notebook."""
        counts: Counter[str] = Counter()
        for label, (file, kind, number) in self.labelled:
            if label == f"fig{number}":  # a figure of the paper keeps its number
                continue
            chapter = f"{int(file[:2])}." if kind in ("Eq.", "Fig.") else ""
            counts[kind + chapter] += 1
            if number != (right := f"{chapter}{counts[kind + chapter]}"):
                yield f"{file}: {label} is numbered {number}, but comes as {right}"
        for names in (label for label, _ in self.anchors), (t.text for _, t in self.labelled):
            yield from (f"{name} is defined twice" for name, n in Counter(names).items() if n > 1)
        for file, text in self.prose.items():
            start = f"# {int(file[:2])}. "
            if re.match(r"# \d", text) and not text.startswith(start):
                yield f"{file}: the first line must be a title that starts with {start!r}"
            for link in LINK.finditer(text):
                if fault := self.link_fault(file, link):
                    yield f"{file}: {link[0]}: {fault}"
            for reason, pattern in NOT_PLAIN.items():
                yield from (f"{file}: {m[0]}: {reason}" for m in re.finditer(pattern, text, re.M))
            for piece in re.findall(LEFT_OVER, self.enrich(text), re.M):
                yield f"{file}: {piece}: not in a form of manual/adding_a_chapter.md"


def fold_solutions(cells: list[nbformat.NotebookNode]) -> None:
    """Move each solution's code into the fold of the prose before it."""
    for place in reversed(range(1, len(cells))):
        prose = cells[place - 1]
        code = cells[place]
        if prose.source.rstrip().endswith(END) and "hide-cell" in code.metadata.get("tags", []):
            prose.source = prose.source.rstrip().removesuffix(END)
            code.metadata.tags.remove("hide-cell")
            code.source = code.source.removeprefix("# Solution\n")
            cells.insert(place + 1, nbformat.v4.new_markdown_cell(END))


def read_book(app: Sphinx) -> None:
    vars(app)["book"] = Book.read(Path(app.srcdir))
    for fault in vars(app)["book"].faults():
        logging.getLogger(__name__).warning(fault)


def enrich_page(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname.startswith("chapters/"):
        notebook = nbformat.reads(source[0], as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = vars(app)["book"].enrich(cell.source)
        fold_solutions(notebook.cells)
        source[0] = nbformat.writes(notebook)


def renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Replace Sphinx's running equation numbers with the typed ones."""
    for label, target in vars(app)["book"].targets.items():
        page = env.toc_fignumbers.get(f"chapters/{Path(target.file).stem}")
        if page and target.kind == "Eq.":
            page["displaymath"][f"equation-{label}"] = tuple(target.number.split("."))
    return []


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", read_book)
    app.connect("source-read", enrich_page)
    app.connect("env-get-updated", renumber, priority=900)
    return {"parallel_read_safe": False}
