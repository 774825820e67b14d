"""Which folder, build and command serve each level. Nothing is run here."""

import pytest

from denot.oracle.configuration import Configuration
from denot.oracle.discovery.versions import versions_of
from denot.oracle.grading.layout import layout_of
from tests.helpers import saved

CODE = "| Echo e -> eval e"
GIVEN = {"command": ("./eval",)}


def laid_out(root, files, **teacher):
    for name, text in (files if isinstance(files, dict) else dict.fromkeys(files, "")).items():
        saved(root, CODE if name.endswith(".ml") else text, name)
    return layout_of(root, Configuration(**teacher), versions_of(root))


def route(layout, level, stage="run"):
    return [layout.name(candidate.version.folder) for candidate in layout.candidates(level, stage)]


def builds(layout, level):
    candidate = layout.candidates(level, "run")[0]
    return [
        (" ".join(command), layout.name(folder)) for command, folder in candidate.builds if command
    ]


def test_a_level_goes_to_its_own_folder_and_then_to_higher_ones(tmp_path):
    layout = laid_out(tmp_path, [f"a/b c/{n}/Makefile" for n in ("Aps0", "APS1A", "aps_2")])
    assert route(layout, "aps0") == ["a/b c/Aps0", "a/b c/APS1A", "a/b c/aps_2"]
    assert route(layout, "aps1") == ["a/b c/APS1A", "a/b c/aps_2"]
    assert route(layout, "aps3") == []
    assert route(layout, None) == ["a/b c/aps_2", "a/b c/APS1A", "a/b c/Aps0"]


@pytest.mark.parametrize(
    ("files", "folders"),
    [
        (["exeprog", "Samples/APS1/p.aps"], ["."]),
        (["project/Makefile", "project/tests/aps1/p.aps", "report.pdf"], ["."]),
        (["src/denot.toml", "src/eval.ml"], ["src", "."]),
        (["APS2/eval.ml", "APS2/scripts/aps1/test.sh"], ["APS2"]),
        (["APS3/README", "APS3/APS1/Makefile"], ["APS3/APS1"]),
        (["APS1/Makefile", "old/APS1/Makefile"], ["APS1", "old/APS1"]),
        (["APS1/Makefile", "Syntax/Makefile"], ["APS1"]),
        ([], ["."]),
    ],
)
def test_odd_layouts(tmp_path, files, folders):
    assert route(laid_out(tmp_path, files), "aps1") == folders


def test_a_command_runs_where_its_file_is_and_the_teachers_in_each_level(tmp_path):
    files = {"denot.toml": '[run]\ncommand = ["APS1/eval"]', "APS0/x.ml": "", "APS1/Makefile": ""}
    layout = laid_out(tmp_path, files, check={"command": ("./typer",)})
    assert layout.candidates("aps0", "run") == layout.candidates("aps1", "run")
    assert route(layout, "aps0") == ["."]
    assert builds(layout, "aps0") == [("make", "APS1")]
    assert route(layout, "aps0", "check")[:2] == ["APS0", "APS1"]


def test_the_nearest_build_wins(tmp_path):
    files = {
        "APS0/Makefile": "",
        "APS1/denot.toml": 'build = ["dune", "build"]',
        "APS2/Makefile": "",
        "APS2/denot.toml": "build = []",
        "APS3/eval.ml": "",
        "Makefile": "",
    }
    layout = laid_out(tmp_path, files, run=GIVEN)
    assert [builds(layout, level) for level in ("aps0", "aps1", "aps2", "aps3")] == [
        [("make", "APS0")],
        [("dune build", "APS1")],
        [],
        [("make", ".")],
    ]
    assert builds(laid_out(tmp_path, {}, build=("make", "all")), "aps0") == [("make all", "APS0")]


def test_the_teachers_flags_read_only_the_teachers_command(tmp_path):
    files = {
        "APS0/denot.toml": "[run]\nstdin = true\ntimeout = 99",
        "APS1/denot.toml": '[run]\ncommand = ["./eval"]\njobs = 9',
    }
    layout = laid_out(tmp_path, files, run={"reversed": True, "timeout": 2})
    adapters = [candidate.adapter for candidate in layout.candidates("aps0", "run")]
    assert [(a.stdin, a.reversed, a.timeout, a.jobs) for a in adapters] == [
        (True, True, 2, 1),
        (None, None, 2, 1),
    ]
    assert "`run.timeout`" in layout.notes[0] and "`run.jobs`" in layout.notes[1]


def test_a_bad_file_is_ignored_with_its_fault(tmp_path):
    layout = laid_out(tmp_path, {"APS0/denot.toml": 'build = "make"'})
    assert "APS0/denot.toml: `build`: expected a list" in layout.bad_files[0].reason
    assert builds(layout, "aps0") == []
