import ast
import json
import tomllib
import zipfile
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
USE = """
import sys, survlib as sl
print(sl.__file__, "matplotlib" in sys.modules)
print(round(sl.fit(sl.datasets.load("skikda"), "weibull").params["shape"], 4))
"""
# What an installer's launcher does, with the entry point of the unpacked wheel.
SCRIPT = """
import sys
from importlib.metadata import distributions
(wheel,) = distributions(name="survlib", path=["."])
sys.exit(wheel.entry_points["survlib"].load()())
"""

# Each layer may import from itself and from those before it.
LAYERS = [
    "_errors _numerics _validation _scipy_bridge _samples _files _display _interval",
    "_family _families _location_families _means _distribution",
]


def test_the_conda_environment_agrees_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    python = f"python{project['requires-python']}"
    assert conda == [python, *project["dependencies"], "pip"]
    assert pip == {"pip": ["--editable .[book,test]"]}


def test_a_wheel_works_away_from_the_checkout(project):
    build = project.python("-m", "hatchling", "build", "--target", "wheel")
    assert build.returncode == 0, build.stdout
    with zipfile.ZipFile(next(project.path.glob("dist/*.whl"))) as wheel:
        wheel.extractall(project.path / "installed")
    output = project.python("-c", USE, within="installed").stdout
    module = project.path / "installed/survlib/__init__.py"
    assert output.splitlines() == [f"{module} False", "2.4315"]

    (project.path / "installed/lives.txt").write_text("2 3 5 8 13+")
    for launch in (["-m", "survlib"], ["-c", SCRIPT]):
        options = ["fit", "lives.txt", "--model", "weibull", "--json"]
        done = project.python(*launch, *options, within="installed")
        assert done.returncode == 0, done.stdout
        assert round(json.loads(done.stdout)["best"]["params"]["shape"], 4) == 1.3228


def imported_by(path):
    """The top-level modules of survlib that a file imports."""
    depth = len(path.relative_to(ROOT / "survlib").parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == depth:
            names = [node.module] if node.module else [n.name for n in node.names]
            yield from (name.split(".")[0] for name in names)


def test_imports_point_one_way():
    allowed = set()
    for layer in LAYERS:
        allowed |= set(layer.split())
        for name in layer.split():
            assert set(imported_by(ROOT / f"survlib/{name}.py")) <= allowed, name
    for path in (ROOT / "survlib").rglob("*.py"):
        assert "book" not in set(imported_by(path)), path
