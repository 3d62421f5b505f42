"""The drawings and the fit that the chapters share."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from mpemba_lib import book


@pytest.fixture
def ax():
    figure, axes = plt.subplots()
    yield axes
    plt.close(figure)


def arrows(ax):
    return [text for text in ax.texts if getattr(text, "arrow_patch", None)]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e6])
def test_log_slope_is_minus_the_slowest_rate_in_any_unit(unit):
    times = np.linspace(20, 30, 11)
    curve = 5 * np.exp(-2 * times) + 0.1 * np.exp(-0.5 * times)
    assert book.log_slope(unit * times, curve) * unit == pytest.approx(-0.5, rel=1e-9)


def test_level_scheme_draws_each_rate_from_its_column_to_its_row(ax):
    book.level_scheme(ax, [0, 2], [[-0.25, 0.75], [0.25, -0.75]], numbers=True)
    up, down = arrows(ax)
    assert (up.xyann[1], up.xy[1], down.xyann[1], down.xy[1]) == (0, 2, 2, 0)
    assert down.arrow_patch.get_linewidth() > 2 * up.arrow_patch.get_linewidth()
    assert [text.get_text() for text in ax.texts if text.get_text()] == ["0.25", "0.75"]


def test_a_jump_and_its_return_keep_apart(ax):
    book.jump(ax, (0, 0), (0, 2), margin=0.25)
    book.jump(ax, (0, 2), (0, 0), margin=0.25)
    up, down = arrows(ax)
    assert (up.xyann[1], up.xy[1]) == (0.25, 1.75)
    assert down.xy[0] < 0 < up.xy[0]


def test_a_crossing_is_marked_at_its_place(ax):
    book.mark_crossing(ax, 3, 0.5)
    assert ax.lines[0].get_xydata().tolist() == [[3, 0.5]]
    assert ax.texts[0].xy == (3, 0.5)
