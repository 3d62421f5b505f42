"""The chapters' prose is plain Markdown, and what is typed in it is checked."""

import pytest
from helpers import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell
from plain_markdown import Book, fold_solutions
from pybtex.database import parse_string

BIB = "@misc{lu, author = {Lu, Z.}, year = {2017}, doi = {10.1/x}}"
ENTRIES = parse_string(BIB, "bibtex").entries
PROSE = r"""# 3. A title

> **A box**
>
> With $x$.

<a id="energy"></a>

$$
E = 1 \tag{3.1}
$$

<a id="race"></a>

**Fig. 3.1.** A caption.
<!-- alt: Two
curves. -->

<a id="bound"></a>

> **Lemma 1 (A bound)**
>
> It holds.

**Proof.** By [Eq. (3.1)](#energy) and [Fig. 3.1](#race). ∎

[Lu (2017)](https://doi.org/10.1/x) agrees ([Lu, 2017](https://doi.org/10.1/x))."""
LATER = "# 4. Later\n\n[Lemma 1](03_a.ipynb#bound) is in [chapter 3](03_a.ipynb)."
MYST = """# 3. A title

:::{admonition} A box
:class: note


With $x$.
:::

<div id="energy"></div>

$$
E = 1
$$ (energy)

:::{book-figure} race
:number: 3.1
:alt: Two curves.

A caption.
:::

:::{admonition} Lemma 1 (A bound)
:class: theorem
:name: bound


It holds.
:::

:::{container} proof
*Proof.* By Eq.\N{NO-BREAK SPACE}{eq}`energy` and {ref}`Fig. 3.1 <race>`. ∎
:::

{cite:t}`lu` agrees ({cite:alp}`lu`)."""


def test_the_chapters_have_no_fault():
    assert list(Book.read(ROOT).faults()) == []


def test_plain_forms_become_myst():
    book = Book({"03_a.ipynb": PROSE, "04_b.ipynb": LATER}, ENTRIES)
    assert list(book.faults()) == []
    assert book.enrich(PROSE) == MYST


@pytest.mark.parametrize(
    "right, wrong, message",
    [
        ("# 3. ", "# 4. ", "starts with '# 3. '"),
        ("It holds", "[Chapter 5](04_b.ipynb)", "another chapter"),
        ("tag{3.1}", "tag{3.2}", "comes as 3.1"),
        ("Fig. 3.1", "Fig. 3.2", "race is numbered 3.2, but comes as 3.1"),
        ("Fig. 3.1", "Fig. 2", "race is numbered 2, but comes as 3.1"),
        ("Lemma 1", "Lemma 2", "comes as 1"),
        ("[Fig. 3.1]", "[Fig. 3]", "write [Fig. 3.1](#race)"),
        ("(#race)", "(04_b.ipynb#race)", "write [Fig. 3.1](#race)"),
        ("(#race)", "(#rice)", "has this label"),
        ('id="bound"', 'id="race"', "race is defined twice"),
        ("Lu, 2017", "Lu, 2018", "by Lu, in 2017"),
        ("10.1/x))", "10.1/y))", "must link to an entry"),
        ("<!-- alt:", "<!--", "not in a form"),
        (" ∎", "", "not in a form"),
        ("$x$", "$x +\n> y$", "on one line"),
        ("It holds.", "It holds. ## Next", "must start its line"),
        ("A caption", "{numref}`race`", "shows raw"),
        ("> **A box**", ":::{note}", "shows raw"),
        ("\n$$\n\n", "\n$$ (energy)\n\n", "shows raw"),
    ],
)
def test_a_slip_is_named(right, wrong, message):
    book = Book({"03_a.ipynb": PROSE.replace(right, wrong)}, ENTRIES)
    assert any(message in fault for fault in book.faults())


@pytest.mark.parametrize("after", ["", "\n\nA paragraph.", "\n\n## A heading", "\n\n| a |\n|---|"])
def test_a_plain_anchor_can_be_linked_to_from_another_chapter(after):
    prose = f'<a id="rates"></a>{after}'
    link = "[The rates](03_a.ipynb#rates)"
    book = Book({"03_a.ipynb": prose, "04_b.ipynb": link}, ENTRIES)
    assert list(book.faults()) == []
    assert book.enrich(prose) == f"(rates)=\n{after.lstrip()}"
    assert book.enrich(link) == "{ref}`The rates <rates>`"
    twice = Book({"03_a.ipynb": prose, "04_b.ipynb": prose}, ENTRIES)
    assert list(twice.faults()) == ["rates is defined twice"]


SOLUTION = "<details><summary>Solution</summary>\n\nBy [Fig. 3.1](#race).\n\n</details>"


@pytest.mark.parametrize("tags, inside", [(["hide-cell"], True), (["hide-input"], False)])
def test_a_solution_and_its_code_are_one_fold(tags, inside):
    book = Book({"03_a.ipynb": f"{PROSE}\n\n{SOLUTION}"}, ENTRIES)
    assert list(book.faults()) == []
    code = new_code_cell("answer = 42", metadata={"tags": tags})
    cells = [new_markdown_cell(book.enrich(SOLUTION)), code, new_markdown_cell("Later.")]
    fold_solutions(cells)
    fold, after = "\n".join(cell.source for cell in cells).split("</details>")
    assert "{ref}`Fig. 3.1 <race>`" in fold and "Later." in after
    assert ("answer" in fold) == inside
    assert "hide-cell" not in code.metadata.tags


@pytest.mark.parametrize(
    "right, wrong", [("\n\nBy", "\nBy"), ("</details>", ""), ("Solution", "A")]
)
def test_a_solution_in_another_form_is_named(right, wrong):
    book = Book({"03_a.ipynb": f"{PROSE}\n\n{SOLUTION.replace(right, wrong)}"}, ENTRIES)
    assert any("not in a form" in fault for fault in book.faults())
