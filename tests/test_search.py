"""What the search is given of a page. tools/check_jumps.py tries it in a browser."""

import pytest
from book_search import number_passages
from bs4 import BeautifulSoup
from plain_maths import plain


@pytest.mark.parametrize(
    "tex, text",
    [
        (r"\(T_2 < 2T_1\)", "T₂ < 2T₁"),
        (r"\lambda_{k+1}", "λₖ₊₁"),
        (r"F_\mathrm{eq} = -T\ln Z", "F_eq = −T ln Z"),
        (r"\frac{a + b}{\sqrt 2}", "(a + b)/(√2)"),
        (r"\lvert n\rangle e^{-t/T_1}", "|n⟩ e^(−t/T₁)"),
        (r"\[\begin{aligned} \left(\sigma^z\right) &= 1 \\ x \end{aligned}\]", "(σᶻ) = 1 x"),
    ],
)
def test_a_formula_becomes_plain_text(tex, text):
    assert plain(tex) == text


def test_each_passage_is_numbered_once_and_read_as_a_reader_sees_it():
    html = r"""<h1>A title<a class="headerlink">#</a></h1>
        <details><p>The time <span class="math">\(T_2\)</span>.</p><pre>T2 = 1</pre></details>
        <table><tr><td><p>yes</p></td><td>no</td></tr></table><script>unseen()</script>
        <dt class="sig"><span class="sig-name">compare</span>(rho)</dt>
        <div class="math"><span class="eqno">(1.1)</span>\[\tau\]</div>"""
    body = BeautifulSoup(html, "html.parser")
    assert [(passage["kind"], passage["text"]) for passage in number_passages(body)] == [
        ("heading", "A title"),
        ("prose", "The time T₂."),
        ("code", "T2 = 1"),
        ("prose", "yes · no"),
        ("name", "compare"),
        ("equation", "τ"),
    ]
    numbered = [node.name for node in body.select("[data-passage]")]
    assert numbered == ["h1", "p", "pre", "tr", "dt", "div"]
