"""`denot test` and `denot fuzz` with no command."""

import json
import subprocess
from xml.etree import ElementTree

import pytest

from denot.oracle.configuration import read_configuration
from tests.helpers import DENOT, cli, saved
from tests.oracle.grading.stand_ins import script


@pytest.fixture
def here(stand_ins, tmp_path, monkeypatch):
    (folder := tmp_path / "Aps0").mkdir()
    saved(tmp_path, "[ECHO (div 7 2)]", "own/of-aps0.aps")
    saved(tmp_path, "[VAR x int; ECHO 1]", "own/of-aps1.aps")
    monkeypatch.chdir(folder)
    return folder


def report(*flags):
    ran = cli("test", "--json", "--programs", "../own", *flags)
    return json.loads(ran.out)


@pytest.mark.slow
def test_it_builds_and_gives_one_report_of_both_stages(stand_ins, here):
    stand_ins.folder(here, "strict-and-or", "echo-any-type")
    saved(here, 'build = ["make"]', "denot.toml")
    ran = cli("test", "--json")
    findings = {(f["stage"], f["mistake"]) for f in json.loads(ran.out)["findings"]}
    assert (ran.code, findings) == (1, {("run", "strict-and-or"), ("check", "echo-any-type")})


def test_the_level_is_the_flags_or_the_files_or_the_folders(stand_ins, here):
    script(here, "exeprog", stand_ins.script("run"))
    assert (report()["passed"], list(report()["adapters"])) == (1, ["run"])
    saved(here, 'level = "aps1"', "denot.toml")
    assert (report()["passed"], report("--level", "aps0")["passed"]) == (2, 1)


def test_a_flag_wins_and_goes_to_the_stage_that_has_it(stand_ins, here):
    script(here, "eval", stand_ins.script("run"))
    script(here, "typrog", stand_ins.script("check").removeprefix("#!/bin/bash\n"))
    saved(here, '[run]\ncommand = ["./eval"]\njobs = 3\n[check]\nreject = "KO"', "denot.toml")
    run, check = report("--reject", "goal failed", "--jobs", "1")["adapters"].values()
    assert (run["jobs"], run["reject"], check["reject"]) == (1, None, "goal failed")
    assert list(report("--stage", "run")["adapters"]) == ["run"]
    assert "--reject is for the stage check" in cli("test", "--stage", "run", "--reject", "x").err


def test_with_a_command_the_file_is_not_read(stand_ins, here):
    script(here, "eval", stand_ins.script("run"))
    saved(here, "not TOML", "denot.toml")
    assert report("--", "./eval")["passed"] == 2


def test_a_stage_that_cannot_begin_leaves_the_other_its_report(stand_ins, here):
    script(here, "exeprog", "#!/bin/sh\nexit 3\n")
    script(here, "typrog", stand_ins.script("check"))
    ran = cli("test", "--programs", "../own", "--junit", "report.xml")
    assert ran.code == 2 and "1 passed" in ran.out and "stage run: the command fails" in ran.err
    assert ElementTree.parse("report.xml").getroot().get("errors") == "1"


def test_a_failed_build_is_shown_and_nothing_is_tested(stand_ins, here):
    script(here, "exeprog", stand_ins.script("run"))
    saved(here, 'build = ["sh", "-c", "echo Unbound value x >&2; exit 2"]', "denot.toml")
    ran = cli("test")
    assert (ran.code, ran.out) == (2, "") and "(exit 2)\n  Unbound value x" in ran.err


@pytest.mark.parametrize("command", ["test", "fuzz"])
def test_with_nothing_to_run_it_offers_no_guess(here, command):
    saved(here, "", "Makefile")
    saved(here, "", "denot.toml.txt")
    ran = cli(command)
    assert (ran.code, ran.out) == (2, "")
    assert "no evaluator was found" in ran.err and "rename denot.toml.txt" in ran.err


def test_redirected_to_the_file_it_writes_one_that_keeps_the_scripts(stand_ins, here):
    script(here, "exeprog", stand_ins.script("run"))
    with open("denot.toml", "w") as file:
        assert subprocess.run([*DENOT, "test"], stdout=file).returncode == 2
    assert read_configuration(here / "denot.toml").run["command"] == ("./exeprog", "{}")


def test_fuzz_reads_the_file_too(stand_ins, here):
    stand_ins.folder(here)
    saved(here, 'build = ["make"]', "denot.toml")
    ran = cli("fuzz", "--count", "5", "--seed", "1", "--json")
    assert (ran.code, list(json.loads(ran.out)["adapters"])) == (0, ["run", "check"])
