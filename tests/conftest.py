import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


class ProjectCopy:
    """A copy of the project that a test may damage, and run Python in."""

    def __init__(self, path):
        self.path = path
        for folder in ("survlib", "data", "chapters"):
            shutil.copytree(ROOT / folder, path / folder)
        for name in ("pyproject.toml", "README.md", "LICENSE", "_config.yml"):
            shutil.copy(ROOT / name, path)

    def replace(self, name, old, new):
        text = (self.path / name).read_text(encoding="utf-8")
        assert old in text
        (self.path / name).write_text(text.replace(old, new, 1), encoding="utf-8")

    def python(self, *arguments, within="."):
        folder = self.path / within
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )


@pytest.fixture
def project(tmp_path):
    return ProjectCopy(tmp_path)
