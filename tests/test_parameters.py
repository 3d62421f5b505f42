"""Each chapter runs to its end, with no warning, after edits that a reader would try."""

import ast
import warnings

import jupytext
import matplotlib.pyplot as plt
import pytest

import chapters

# Each assignment overrides its namesake in the parameter cell. Some only make the run shorter.
EDITS = {
    "01_idea": ["temperature = 0.05", "levels = [0, 1]; ket = [1, 1]"],
    "02_qubit": ["temperature = 0.5", "r = [0, 0, -1]"],
    "03_ising_chain": ["sites, h = 2, 0.5; macro = 2", "sites, h = 4, 1.0; macro = 2"],
    "04_inversion": [
        "temperature = 0.05; systems, unitaries = 10, 50; random_states = 3",
        "most_levels = 2; systems, unitaries = 10, 50; random_states = 3",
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
        "sites, h = 4, 1.0; statistics = 'fermi'; seeds = 1; threshold = 1e-3",
    ],
    "10_speed_ups": [
        "sites, h = 3, 1.0; macro = 1; max_swaps = 3000",
        "sites, h = 4, 1.0; statistics = 'fermi'; macro = 1",
    ],
    "11_physical_models": [
        "atom = {'frequency': 4.0, 'gamma': 1.41e-3, 'kelvin': 300}",
        "dot = {'energy': 242.0, 'charging': 0, 'gamma': 1.0, 'kelvin': 0.05}",
    ],
    "12_atom": ["kelvin = 300", "kelvin = 0.001"],
    "13_dot": ["drawn = 'printed'; macro = 1", "kelvin_bath = 300; macro = 2"],
    "14_your_system": [
        "rho = ml.states.thermal_state(H, 1)",
        "H = Z[0] + Z[1]; rho = qutip.basis([2, 2], [0, 0])",
    ],
    "15_exact_cancellation": [
        "sites, h = 2, 1.0",
        "sites, h = 3, 0.5; pulse_errors = [1e-1, 1e-2, 1e-3, 1e-4]",
    ],
    "16_where_it_lives": [
        "fields = [0.5, 3]; temperatures = [0.01, 100]; lengths, seeds = [1, 2], [0]",
        "fields = [0.05, 1]; temperatures = [1]; lengths, seeds = [3], [0, 1]",
    ],
    "17_laboratory": ["ratio = 0.25; large_ratio = 0.1", "kappa_1 = 0.2 * Omega_1; kappa_2 = 0"],
    "18_which_distance": [
        "T_bath = 0.1; T_warm, T_hot = 0.42, 1.3; rabi = 5",
        "T_warm, T_hot = 0.05, np.inf; rabi = 0; T_cold = 0.01",
    ],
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


def test_every_chapter_has_two_edits():
    assert all(len(EDITS.get(source.stem, [])) >= 2 for source in chapters.sources())


def test_a_dot_that_starts_in_equilibrium_is_told_so(monkeypatch):
    with pytest.raises(ValueError, match="kelvin_initial equals kelvin_bath"):
        run("13_dot", "kelvin_initial = 2.0", monkeypatch)


@pytest.mark.parametrize("name, edit", [(name, edit) for name in EDITS for edit in EDITS[name]])
def test_a_chapter_runs_after_an_edit(name, edit, monkeypatch):
    run(name, edit, monkeypatch)


def run(name, edit, monkeypatch):
    cells = jupytext.read(chapters.CHAPTERS / f"{name}.py").cells
    (parameters,) = (cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    parameters.source = edited(parameters.source, edit)
    monkeypatch.setattr(plt, "show", lambda: plt.gcf().draw_without_rendering())
    namespace = {}
    with plt.rc_context(), warnings.catch_warnings(action="error"):
        for number, cell in enumerate(cells):
            if cell.cell_type == "code":
                exec(compile(cell.source, f"{name}, cell {number}", "exec"), namespace)
