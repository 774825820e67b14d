"""What the first release wrote still opens, and its flags and JSON keys are still there.

That release wrote the files in released/. They never change. Its suite is cut down to a few cases.
"""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from denot.oracle.configuration import read_configuration
from tests.helpers import cli
from tests.oracle import formulary

RELEASED = Path(__file__).parent / "released"
SHARED_FLAGS = (
    "--accept --all --allow --error --html --jobs --json --level --ok-exit --pattern --reject "
    "--reversed --stage --stdin --strict --timeout --year"
)
FLAGS = {
    "test": f"{SHARED_FLAGS} --junit --programs",
    "fuzz": f"{SHARED_FLAGS} --count --save --seed",
    "suite": "--allow --level --year",
}
KEYS = "passed failed skipped findings adapters"
FINDING_KEYS = (
    "mistake title message stage cases programs program works expected actual rule where strict "
    "said stderr reproduce"
)
ADAPTER_KEYS = "stdin pattern reversed accept reject error ok_exit jobs"
# It is right only on programs that echo one number.
FIRST_NUMBER = ["--", "sh", "-c", 'tr -cs 0-9 "\\n" < "$1" | grep . | head -1', "sh"]
on_posix = pytest.mark.skipif(os.name != "posix", reason="test and fuzz need POSIX")


def correct(stage):
    return ["--", sys.executable, "-IS", formulary.__file__, stage, "aps0", "2022"]


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags(command):
    assert set(FLAGS[command].split()) <= set(cli(command, "--help").out.replace(",", " ").split())


@on_posix
@pytest.mark.slow
def test_the_keys_of_the_json_of_test():
    flags = ["--level", "aps0", "--json", "--programs", RELEASED / "suite/run"]
    found = json.loads(cli("test", *flags, *FIRST_NUMBER).out)
    assert found.keys() >= set(KEYS.split())
    assert found["findings"][0].keys() >= set(FINDING_KEYS.split())
    assert found["adapters"]["run"].keys() >= set(ADAPTER_KEYS.split())


@on_posix
def test_the_keys_of_the_json_of_fuzz():
    flags = ["--level", "aps0", "--json", "--count", "1", "--seed", "1"]
    found = json.loads(cli("fuzz", *flags, *correct("run")).out)
    assert found.keys() >= {*KEYS.split(), "seed", "interrupted"}


def test_a_denot_toml():
    file = read_configuration(RELEASED / "denot.toml")
    assert (file.level, file.run["command"], file.warning) == ("aps1", ("./eval", "{}"), None)
    assert file.check["command"][:2] == ("sh", "-c")


@on_posix
@pytest.mark.parametrize(
    ("folder", "stage"), [("suite/run", "run"), ("suite/check", "check"), ("fuzz", "run")]
)
def test_every_stored_program_is_tested(folder, stage):
    flags = ["--level", "aps0", "--stage", stage, "--programs", RELEASED / folder, "--json"]
    found = json.loads(cli("test", *flags, *correct(stage)).out)
    stored = len(list((RELEASED / folder).rglob("*.aps")))
    assert (found["passed"], found["failed"], found["skipped"]) == (stored, 0, 0)


def test_a_suite_is_written_again_in_the_same_format_unless_a_file_was_edited(tmp_path):
    folder = shutil.copytree(RELEASED / "suite", tmp_path / "suite")
    assert cli("suite", "--level", "aps0", folder).code == 0
    old, new = (
        json.loads((top / "run/aps0/sub.json").read_bytes()) for top in (RELEASED / "suite", folder)
    )
    assert new == old
    (folder / "run/aps0/sub.aps").write_text("[ECHO 1]")
    assert cli("suite", "--level", "aps0", folder).code == 2
