"""After edits that a reader would try, each chapter runs to its end with no warning, keeps its
figures laid out, and passes no verdict on the paper."""

import ast
import re
import warnings

import jupytext
import matplotlib.pyplot as plt
import pytest

import chapters
from mpemba_lib import book

# Each assignment overrides its namesake in the parameter cell. Some only make the run shorter.
EDITS = {
    "01_idea": [
        "statistics = 'bose'; temperature = 5",
        "temperature = 0.05",
        "levels = [0, 3e10]; temperature = 1e10; ket = [1, 1]",
    ],
    "02_qubit": ["temperature = 0.5", "r = [0, 0, -1]", "omega = 3e10; temperature = 1e10"],
    "03_ising_chain": ["sites = 2; h = 0.5; macro = 2", "sites = 4; h = 0.5; macro = 2"],
    "04_inversion": [
        "temperature = 0.05; systems = 10; random_states = 3",
        "most_levels = 2; systems = 10; random_states = 3",
    ],
    "05_free_energy": ["temperature = 0.05", "size = 2; statistics = 'bose'"],
    "06_davies_blocks": [
        "statistics = 'fermi'; temperature = 0.05",
        "H = ml.models.ising_chain(3, h=0.5); gamma = 1",
    ],
    "07_metropolis": [
        "spins = 2; nano, micro, macro = 200, 20, 2",
        "seed = 1; nano, micro, macro = 200, 20, 1; max_swaps = 3000",
    ],
    "08_landscape": ["temperature = 0.05", "r = [0, 0, 0.5]; seed = 3"],
    "09_convergence": [
        "sites = 3; seeds = 2; patience = 1",
        "sites = 4; h = 0.9; statistics = 'fermi'; seeds = 1; threshold = 1e-3",
    ],
    "10_speed_ups": [
        "sites = 3; h = 1.0; macro = 1; max_swaps = 3000",
        "sites = 4; h = 0.9; statistics = 'fermi'; macro = 1",
    ],
    "11_physical_models": [
        "atom = {'frequency': 4.0, 'gamma': 1.41e-3, 'kelvin': 300}",
        "dot = {'energy': 242.0, 'charging': 0, 'gamma': 1.0, 'kelvin': 0.05}",
    ],
    "12_atom": ["kelvin = 300", "kelvin = 0.02"],
    "13_dot": ["epsilon = 50; charging = 100; macro = 1", "kelvin_bath = 300; macro = 2"],
    "14_your_system": [
        "rho = ml.states.thermal_state(H, 1)",
        "X = ml.models.on_each_site(qutip.sigmax(), 3);"
        "Z = ml.models.on_each_site(qutip.sigmaz(), 3);"
        "H = Z[0] + Z[1] + 0.7 * Z[2]; rho = qutip.tensor(up, up, up)",
    ],
    "15_exact_cancellation": [
        "sites = 2; h = 1.0",
        "sites = 3; h = 0.5; pulse_errors = [1e-1, 1e-2, 1e-3, 1e-4]",
    ],
    "16_where_it_lives": [
        "fields = [0.5, 3]; temperatures = [0.01, 100]",
        "fields = [0.05, 1]; temperatures = [1]",
    ],
    "17_laboratory": ["ratio = 0.25; large_ratio = 0.1", "kappa_1 = 0.2 * Omega_1; kappa_2 = 0"],
    "18_which_distance": [
        "T_bath = 0.1; T_warm, T_hot = 0.42, 1.3",
        "T_warm, T_hot = 0.05, np.inf",
    ],
    "19_price_of_speed": [
        "sites = 3; h = 1.0; T_initial, T_bath = 20, 4",
        "sites = 2; h = 0.5",
    ],
    "20_recipes": ["T_cold, T_hot = 0.1, 100; spins = 2", "delta = 0.1; T_cold, T_hot = 1, 1"],
    "21_what_it_is_for": [
        "temperature = 1; bloch = [0.6, 0, -0.3]; targets = [0.5, 1e-3]",
        "megahertz, kelvin, T1 = 60, 77, 20; "
        "device = dict(ghz=4, anharmonicity=-0.2, millikelvin=15, T1=100, T2=200)",
    ],
}
# A chapter with claims must pass every other parameter to book.edited.
NO_CLAIM_USES = {
    "03_ising_chain": {"times"},
    "04_inversion": {"energies", "example"},
    "06_davies_blocks": {"X", "Y", "Z"},  # they enter only through H
    "12_atom": {"lifetimes"},
}


def assigned(line):
    """Return the names that a statement sets."""
    targets = line.targets if isinstance(line, ast.Assign) else []
    return {node.id for part in targets for node in ast.walk(part) if isinstance(node, ast.Name)}


def edited(cell, edit):
    """Return a parameter cell with each change placed right after the line that it overrides."""
    tree = ast.parse(cell)
    for change in ast.parse(edit).body:
        places = [k for k, line in enumerate(tree.body) if assigned(change) <= assigned(line)]
        assert places, f"no line of the parameter cell sets {assigned(change)}"
        tree.body.insert(places[-1] + 1, change)
    return ast.unparse(tree)


def panel_faults(ax):
    """Yield what is wrong with a panel: it was squeezed flat, or an inset is in the way."""
    room = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    if min(room.size) < 0.5 * ax.figure.dpi:
        yield "has collapsed"
    curves = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    for inset in ax.child_axes:
        if inset.get_label() != "inset_axes" or not inset.bbox.overlaps(ax.bbox):
            continue  # a second axis, or something beside the panel
        if any(curve.intersects_bbox(inset.bbox, filled=False) for curve in curves):
            yield "has a curve under its inset"
        if min(inset.get_tightbbox().min - ax.bbox.min) < 0:
            yield "has the labels of its inset on its axis"


def layout_faults(figure):
    """Return the faults of each panel, and whether anything lies far outside the figure."""
    figure.draw_without_rendering()
    inches = figure.get_size_inches()
    panels = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    faults = [f"{ax.get_title('left')!r} {fault}" for ax in panels for fault in panel_faults(ax)]
    drawn = figure.get_tightbbox()
    if max(*-drawn.min, *(drawn.max - inches)) > 0.25:
        faults.append(f"the drawing spans {drawn.extents.round(1)} of a figure of {inches} inches")
    return faults


def run(name, edit, monkeypatch):
    """Return the verdicts, the parameters that book.edited omits, and the faults of layout."""
    cells = [
        c for c in jupytext.read(chapters.CHAPTERS / f"{name}.py").cells if c.cell_type == "code"
    ]
    (place,) = (k for k, cell in enumerate(cells) if "parameters" in cell.metadata.get("tags", []))
    unwatched = set().union(*map(assigned, ast.parse(cells[place].source).body))
    cells[place].source = edited(cells[place].source, edit)
    verdicts, faults = [], []

    def claims(*made, real=book.claims, **options):
        shown = real(*made, **options)
        verdicts.extend(re.findall(r"^\[(.+?)\]", repr(shown), re.MULTILINE))
        return shown

    def watch(current, /, real=book.edited, **judged_at):
        unwatched.difference_update(judged_at)
        return real(current, **judged_at)

    monkeypatch.setattr(book, "claims", claims)
    monkeypatch.setattr(book, "edited", watch)
    monkeypatch.setattr(plt, "show", lambda: faults.extend(layout_faults(plt.gcf())))
    namespace = {}
    with plt.rc_context(), warnings.catch_warnings(action="error"):
        for number, cell in enumerate(cells):
            exec(compile(cell.source, f"{name}, code cell {number}", "exec"), namespace)
    return verdicts, unwatched, faults


@pytest.mark.parametrize("name, edit", [(name, edit) for name in EDITS for edit in EDITS[name]])
def test_a_chapter_after_an_edit(name, edit, monkeypatch):
    verdicts, unwatched, faults = run(name, edit, monkeypatch)
    assert not faults
    if verdicts:
        assert unwatched == NO_CLAIM_USES.get(name, set()), "list these in book.edited"
    assert set(verdicts) <= {"does not apply"}
    source = (chapters.CHAPTERS / f"{name}.py").read_text(encoding="utf-8")
    assert bool(verdicts) == ("book.claims(" in source)


def test_every_chapter_has_two_edits():
    assert all(len(EDITS.get(source.stem, [])) >= 2 for source in chapters.sources())


def test_a_dot_that_starts_in_equilibrium_is_told_so(monkeypatch):
    with pytest.raises(ValueError, match="kelvin_initial equals kelvin_bath"):
        run("13_dot", "kelvin_initial = 2.0", monkeypatch)


@pytest.mark.parametrize(
    "edit, named",
    [
        ("megahertz, kelvin = 5000, 0.04", "megahertz and kelvin"),
        ("reset_error = 1e-3", "reset_error"),
    ],
)
def test_a_spin_too_cold_or_a_reset_too_strict_is_told_so(edit, named, monkeypatch):
    with pytest.raises(ValueError, match=named):
        run("21_what_it_is_for", edit, monkeypatch)


def test_a_dot_that_starts_too_hot_is_told_that_its_search_failed(monkeypatch, capsys):
    run("13_dot", "kelvin_initial = 10; macro = 1", monkeypatch)
    assert "failed: kelvin_initial is above kelvin_bath" in capsys.readouterr().out


def test_swaps_from_above_the_bath_are_told_that_they_failed(monkeypatch, capsys):
    run("10_speed_ups", "sites = 3; T_initial = 8; macro = 1; max_swaps = 300", monkeypatch)
    assert "The swaps failed: try more sites, or a T_initial" in capsys.readouterr().out


def test_the_chains_other_readings_do_not_depend_on_the_drawn_one(monkeypatch):
    tables = []
    monkeypatch.setattr(book, "table", lambda header, rows, **_: tables.append(rows))
    last = []
    for statistics in ("fermi", "bose"):
        edit = f"macro = 1; statistics = {statistics!r}"
        run("03_ising_chain", edit, monkeypatch)
        last.append(tables[-1])
    assert any("*" in row[0] for row in last[0])
    assert last[0] == last[1]


@pytest.mark.parametrize(
    "name, edit, named",
    [
        ("01_idea", "levels = [0, 1, 2, 4]", "ket needs 4 entries"),
        ("01_idea", "noise = -0.1", "noise must lie"),
        ("04_inversion", "energies = [0, 1, 2]", "each of energies"),
        ("04_inversion", "most_levels = 1", "most_levels"),
        ("05_free_energy", "times = np.linspace(1, 3, 61)", "times must start"),
        ("06_davies_blocks", "H = np.diag([0, 1, 2.5])", "H as a Qobj"),
    ],
)
def test_a_parameter_that_cannot_be_used_is_named(name, edit, named, monkeypatch):
    with pytest.raises((TypeError, ValueError), match=named):
        run(name, edit, monkeypatch)


def test_a_broken_layout_is_noticed():
    figure, ax = plt.subplots()
    assert not layout_faults(figure)
    ax.plot([0, 1])
    ax.inset_axes([0.01, 0.01, 0.3, 0.3])
    ax.text(5, 0, "far outside")
    ax.set_position([0.1, 0.1, 0.8, 0.02])
    assert len(layout_faults(figure)) == 4
