"""Imports run one way, and no module reaches into another's private names."""

import ast
from graphlib import TopologicalSorter

from helpers import ROOT

LIBRARY = ROOT / "mpemba_lib"
# Each imports only from itself and from those before it.
ROOMS = ["_input", "_numerics", "models", "states", "_dynamics", "_verdict", "_unitaries"]
ROOMS += ["plots", "book", "__init__"]
MODULES = {
    path.relative_to(LIBRARY).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in LIBRARY.rglob("*.py")
}


def imports(module):
    """Yield each module of the library that this one imports, with a name taken from it."""
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert "mpemba_lib" not in ast.unparse(node), f"{module} has an absolute import"
        if isinstance(node, ast.ImportFrom) and node.level:
            base = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
            for alias in node.names:
                options = (*base, alias.name), base, (*base, "__init__")
                yield next(option for option in options if option in MODULES), alias.name


def test_no_room_imports_from_one_above_it():
    pairs = [(module, source) for module in MODULES for source, _ in imports(module)]
    assert len(pairs) > len(MODULES)
    assert not [(a, b) for a, b in pairs if ROOMS.index(b[0]) > ROOMS.index(a[0])]


def test_no_imports_form_a_circle():
    graph = {module: {source for source, _ in imports(module)} for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def test_private_names_stay_at_home():
    assert not [name for module in MODULES for _, name in imports(module) if is_private(name)]
    reached = {
        ast.unparse(node)
        for tree in MODULES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and is_private(node.attr)
        and ast.unparse(node.value) != "self"
        and node.attr != "_replace"  # public, in a named tuple
    }
    # A generator's inner face, and a name each from Python and Matplotlib.
    assert reached == {"generator._dynamics", "sys._getframe", "item._offsets3d"}


def test_each_room_says_what_it_is_for():
    assert all(ast.get_docstring(tree) for tree in MODULES.values())
