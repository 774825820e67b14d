"""Which folder, build and command serve each level. Nothing is run here."""

import os

import pytest

from denot.oracle.configuration import Configuration
from denot.oracle.grading.copying import copy_submission, fingerprint
from denot.oracle.grading.layout import layout_of
from tests.helpers import saved


def laid_out(root, files, **teacher):
    for name, text in (files if isinstance(files, dict) else dict.fromkeys(files, "")).items():
        saved(root, text, name)
    return layout_of(root, Configuration(**teacher))


def route(layout, level, stage="run"):
    return [layout.name(site.folder) for site in layout.sites(level, stage)]


def builds(layout, level):
    site = layout.sites(level, "run")[0]
    return [(" ".join(command), layout.name(folder)) for command, folder in site.builds]


def test_a_level_goes_to_its_own_folder_and_then_to_higher_ones(tmp_path):
    layout = laid_out(tmp_path, [f"a/b c/{n}/Makefile" for n in ("Aps0", "APS1A", "aps_2")])
    assert route(layout, "aps0") == ["a/b c/Aps0", "a/b c/APS1A", "a/b c/aps_2"]
    assert route(layout, "aps1") == ["a/b c/APS1A", "a/b c/aps_2"]
    assert route(layout, "aps3") == []


@pytest.mark.parametrize(
    ("files", "folders"),
    [
        (["exeprog", "Samples/APS1/p.aps"], ["."]),
        (["project/Makefile", "project/tests/aps1/p.aps", "report.pdf"], ["project"]),
        (["src/denot.toml", "Makefile"], ["src"]),
        (["APS2/eval.ml", "APS2/scripts/aps1/test.sh"], ["APS2"]),
        (["APS3/README", "APS3/APS1/Makefile"], ["APS3/APS1"]),
        (["APS1/Makefile", "old/APS1/Makefile"], ["APS1"]),
        (["APS1/Makefile", "Syntax/Makefile"], ["APS1"]),
        ([], ["."]),
    ],
)
def test_odd_layouts(tmp_path, files, folders):
    assert route(laid_out(tmp_path, files), "aps1") == folders


def test_a_command_runs_where_its_file_is_and_the_teachers_in_each_level(tmp_path):
    files = {"denot.toml": '[run]\ncommand = ["APS1/eval"]', "APS0/x.ml": "", "APS1/Makefile": ""}
    layout = laid_out(tmp_path, files, check={"command": ("./typer",)})
    assert layout.sites("aps0", "run") == layout.sites("aps1", "run")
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
    layout = laid_out(tmp_path, files)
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
    adapters = [site.adapter for site in layout.sites("aps0", "run")]
    assert [(a.stdin, a.reversed, a.timeout, a.jobs) for a in adapters] == [
        (True, True, 2, 1),
        (None, None, 2, 1),
    ]
    assert "`run.timeout`" in layout.notes[0] and "`run.jobs`" in layout.notes[1]


def test_a_bad_file_is_ignored_with_its_fault(tmp_path):
    layout = laid_out(tmp_path, {"APS0/denot.toml": 'build = "make"'})
    assert "APS0/denot.toml: `build`: expected a list" in layout.bad_files[0].reason
    assert builds(layout, "aps0") == []


def test_a_folder_that_is_nearly_named_for_a_level_is_not_dropped_in_silence(tmp_path):
    layout = laid_out(tmp_path, ["APS0/Makefile", "APS1_v2/Makefile", "APS0/old.zip"])
    (note,) = layout.notes
    assert note.startswith("`APS1_v2` was not used") and not layout.bad_files


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_nothing_in_a_copy_leads_back_to_the_class(tmp_path):
    folder, copy = tmp_path / "class/ada", tmp_path / "copy"
    saved(folder, "#!/bin/sh\n", "src/exeprog").chmod(0o444)
    saved(tmp_path, "", "class/bob/eval.ml")
    (folder / "own").symlink_to(folder / "src")
    (folder / "other").symlink_to("../bob")
    (folder / "up").symlink_to("../..")
    os.mkfifo(folder / "pipe")
    assert copy_submission(folder, copy) == ["other", "pipe", "up"]
    assert (copy / "own").resolve() == copy / "src"
    assert (copy / "src/exeprog").stat().st_mode & 0o700 == 0o700


def test_a_fingerprint_is_of_names_and_contents(tmp_path):
    path = saved(tmp_path, "one", "src/eval.ml")
    before = fingerprint(tmp_path)
    os.utime(path, (0, 0))
    saved(tmp_path, "", ".git/index")
    assert fingerprint(tmp_path) == before
    path.write_text("two")
    assert (changed := fingerprint(tmp_path)) != before
    path.rename(path.with_stem("other"))
    assert fingerprint(tmp_path) != changed
