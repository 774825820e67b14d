import shutil
from pathlib import Path

import pytest

PROJECTS = Path(__file__).parent / "projects"


def _requires(*tools):
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        pytest.skip(f"needs {', '.join(missing)}")


@pytest.fixture
def with_make():
    """Writes our APS0 project, in OCaml and Prolog with a Makefile, into a folder."""
    _requires("make", "ocamlc", "swipl")

    def write(folder):
        for part in ("sources", "make"):
            shutil.copytree(PROJECTS / part, folder, dirs_exist_ok=True)
        return folder

    return write


@pytest.fixture
def with_dune():
    """The same project in the shape of 2026: dune, and one executable for everything."""
    _requires("dune", "ocamlc", "swipl")

    def write(folder):
        shutil.copytree(PROJECTS / "dune", folder, dirs_exist_ok=True)
        shutil.copytree(PROJECTS / "sources", folder / "lib", dirs_exist_ok=True)
        return folder

    return write


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty working folder."""
    _requires("make", "bash")
    (folder := tmp_path / "projet").mkdir()
    monkeypatch.chdir(folder)
    return folder
