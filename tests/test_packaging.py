"""The pins, the instructions and the built package agree, and suit other machines."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml
from helpers import ROOT, code_blocks, tagged
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
README = (ROOT / "README.md").read_text(encoding="utf-8")
CORE = {"numpy", "scipy", "qutip", "matplotlib"}


def test_the_pins_are_exact_and_satisfy_the_project():
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    assert all([spec.operator for spec in pin.specifier] == ["=="] for pin in pins)
    extras = PROJECT["optional-dependencies"].values()
    for wanted in map(Requirement, sum(extras, PROJECT["dependencies"])):
        own = [pin for pin in pins if pin.name == canonicalize_name(wanted.name)]
        assert own, f"{wanted} has no pin; run `make pins`"
        assert all(spec.version in wanted.specifier for pin in own for spec in pin.specifier), (
            wanted
        )


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_oldest_versions_that_are_tested_are_the_lower_bounds():
    pins = dict(re.findall(r"^([\w-]+)==([\d.]+)", read("requirements-oldest.txt"), re.MULTILINE))
    for wanted in map(Requirement, PROJECT["dependencies"]):
        (bound,) = wanted.specifier
        assert bound.operator == ">=" and Version(bound.version) == Version(pins[wanted.name])


def test_one_range_of_python_is_stated_enforced_and_run():
    oldest, newest = re.search(r"Python (3\.\d+) to (3\.\d+)", README).groups()
    assert PROJECT["requires-python"] == f">={oldest}"
    for name in ("Makefile", "manual/other_machines.md"):
        assert f"Python {oldest} to {newest}" in read(name), name
    assert f"(3, {oldest[2:]}) <= sys.version_info[:2] <= (3, {newest[2:]})" in read("Makefile")
    run = re.findall(r'python-version: "(.*)"', read(".github/workflows/book.yml"))
    assert {oldest, newest} <= set(run)


def test_the_conda_file_names_one_python_for_binder_and_defers_to_the_pins():
    assert yaml.safe_load(read("environment.yml"))["dependencies"] == [
        "python=" + PROJECT["requires-python"].removeprefix(">="),
        "pip",
        {"pip": ["-r requirements.txt", "-e ."]},
    ]


def test_the_commands_without_make_need_no_unix_shell():
    section = read("manual/other_machines.md").split("## Without make")[1].split("\n## ")[0]
    commands = re.findall(r"(?:^|`)((?:py|python|pytest|jupyter) [^`\n]*)", section, re.MULTILINE)
    assert "python tools/build.py" in commands
    for command in commands:
        assert not re.search(r"[*&;#$']", command), command
        assert all((ROOT / tool).exists() for tool in re.findall(r"tools/\S+", command)), command


def lacks_encoding(call):
    """Whether a call reads or writes text in the locale's encoding, as cp1252 on Windows."""
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    keywords = {keyword.arg for keyword in call.keywords}
    given = [*call.args, *(keyword.value for keyword in call.keywords)]
    strings = [str(node.value) for node in given if isinstance(node, ast.Constant)]
    if "encoding" in keywords or "utf-8" in strings:
        return False
    if name == "open":
        return not any(re.fullmatch(r"[rwax]\+?b\+?", mode) for mode in strings)
    if name in ("run", "Popen", "check_output"):
        return "text" in keywords
    return name in ("read_text", "write_text")


def unnamed_encodings(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return [call.lineno for call in calls if lacks_encoding(call)]


def test_text_is_read_and_written_in_a_named_encoding():
    for line in ("open(p)", "p.open('w')", "(a / b).read_text()", "sp.run(c, text=True)"):
        assert unnamed_encodings(line), line
    folders = "_ext", "benchmarks", "chapters", "mpemba_lib", "tests", "tools"
    paths = [
        *ROOT.glob("*.py"),
        *(path for name in folders for path in (ROOT / name).rglob("*.py")),
    ]
    assert not [f"{path}:{line}" for path in paths for line in unnamed_encodings(read(path))]


def imported(paths):
    names = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module)
    return {name.split(".")[0] for name in names} - sys.stdlib_module_names


def test_the_library_and_the_chapters_need_only_the_core():
    assert {Requirement(line).name for line in PROJECT["dependencies"]} == CORE
    assert imported((ROOT / "mpemba_lib").rglob("*.py")) == CORE
    assert imported((ROOT / "chapters").glob("*.py")) <= CORE | {"mpemba_lib", "mpl_toolkits"}


def test_the_readme_example_is_the_chapters():
    example = code_blocks(README, "python")[0]
    chapter = tagged(ROOT / "chapters" / "14_your_system.py", "readme")
    assert chapter == example + 'book.show(ax.figure, "two-qubits")'


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_package_runs_outside_the_checkout(route, tmp_path):
    def run(*command, **options):
        options = {
            "cwd": tmp_path,
            "check": True,
            "stdout": subprocess.PIPE,
            "encoding": "utf-8",
        } | options
        return subprocess.run(command, **options).stdout

    def pip(*arguments):
        run(
            sys.executable,
            "-m",
            "pip",
            *arguments,
            "--no-deps",
            "--no-index",
            "--no-build-isolation",
        )

    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT / "mpemba_lib", source / "mpemba_lib")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        pip("wheel", source)
        pip("install", "--target", target, *tmp_path.glob("*.whl"))
    elif shutil.which("git"):
        identity = "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"
        for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "test"]):
            run("git", *command, cwd=source)
        pip("install", "--target", target, f"git+{source.as_uri()}")
    else:
        pytest.skip("git is not installed")

    assert (target / "mpemba_lib" / "py.typed").exists()
    env = os.environ | {"PYTHONPATH": str(target), "MPLBACKEND": "agg", "PYTHONUTF8": "1"}
    example = "".join(code_blocks(README, "python")) + "print(ml.__file__)"
    expected = "".join(code_blocks(README, "text")) + f"{target / 'mpemba_lib' / '__init__.py'}\n"
    assert run(sys.executable, "-c", example, env=env) == expected
    if route == "wheel":  # this chapter also reads a data file of the package
        chapter = shutil.copy(ROOT / "chapters" / "02_qubit.py", tmp_path)
        assert "crossing time: Jt = 0.1094" in run(sys.executable, chapter, env=env)
