import re
from dataclasses import fields

import pytest

from denot.oracle.configuration import BadConfiguration, flags_of, read_commands, read_configuration
from denot.oracle.implementation.adapter import Adapter, regex
from tests.helpers import ROOT, saved

# Every key of format 1. This text never changes: later releases must read it as it is.
FORMAT_1 = r"""format = 1
level = "aps2"
year = 2022
strict = true
allow = ["strict-and-or"]
build = ["make"]

[run]
command = ["./exeprog", "{}"]
stdin = false
pattern = '= (\d+)'
reversed = true
error = "Erreur"
ok_exit = 1
timeout = 2.5
jobs = 2

[check]
command = ["./typrog"]
accept = "bien typé"
reject = "KO"

[grade]
weights = { aps0 = 4, aps1 = 6.5 }
wrap = ["nice"]
stages = ["run"]
time_limit = 600
build_timeout = 30
"""


def read(folder, content):
    return read_configuration(saved(folder, content, "denot.toml"))


def test_format_1(tmp_path):
    file = read(tmp_path, FORMAT_1)
    assert (file.level, file.year, file.strict) == ("aps2", 2022, True)
    assert (file.allow, file.build) == (("strict-and-or",), ("make",))
    assert Adapter(**file.run) == Adapter(
        ("./exeprog", "{}"),
        stdin=False,
        pattern=regex(r"= (\d+)"),
        reversed=True,
        error=regex("Erreur"),
        ok_exit=1,
        timeout=2.5,
        jobs=2,
    )
    assert (file.check["accept"], file.check["reject"]) == (regex("bien typé"), regex("KO"))
    assert file.grade == {
        "weights": {"aps0": 4, "aps1": 6.5},
        "wrap": ("nice",),
        "stages": ("run",),
        "time_limit": 600,
        "build_timeout": 30,
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_as_any_editor_saves_it(tmp_path, encoding, line_end):
    content = FORMAT_1.replace("\n", line_end).encode(encoding)
    assert read(tmp_path, content) == read(tmp_path, FORMAT_1)
    assert ("`typé`" in (read(tmp_path, content).warning or "")) == (encoding == "cp1252")


def test_a_code_page_does_not_matter_in_a_comment(tmp_path):
    assert read(tmp_path, "# évaluateur\nstrict = true".encode("mac-roman")).warning is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("levle = 1", "unknown key `levle`: did you mean `level`?"),
        ("colour = 1", "unknown key `colour`: expected format, level,"),
        ('"" = {}', "unknown key ``"),
        ("timeout = 1", "`timeout`: it belongs under [run] or under [check]"),
        ('[run]\nlevel = "aps1"', "`run.level`: it belongs above the first table"),
        ('[run]\nreject = "KO"', "`run.reject`: it belongs under [check]"),
        ("[run]\nok-exit = 1", "did you mean `ok_exit`?"),
        ('run = "./eval"', "`run`: expected a table"),
        ('level = "aps4"', '`level`: expected "aps0", "aps1",'),
        ('strict = "no"', '`strict`: expected true or false, found "no"'),
        ("year = true", "`year`: expected a whole number from 0, found true"),
        ('allow = ["strict-and"]', "`allow`: no mistake has the id `strict-and`: did you mean"),
        ('build = "make"', '`build`: expected a list of words, such as ["make"]'),
        ("[run]\ncommand = []", "`run.command`: expected a list of words"),
        ("[run]\ntimeout = nan", "`run.timeout`: expected a number of seconds above 0"),
        ("[run]\njobs = 0", "`run.jobs`: expected a whole number from 1"),
        ('[check]\nreject = "("', "`check.reject`: expected a regular expression"),
        ("[grade]\nweights = { aps9 = 1 }", "`grade.weights`: expected each level"),
        ("[grade]\nweights = { aps0 = -1 }", "`grade.weights`: expected numbers from 0"),
        ('[grade]\nwrap = ["{}"]', "`grade.wrap`: expected a list of words with no {}"),
        ("new = 1\nformat = 2", "`format`: expected 1 (a higher one needs a later denot)"),
        ("level = aps1", "hint: text goes in quotes"),
        ("level = “aps1”", "hint: write straight quotes"),
        ('level = "“aps1”"', "hint: write straight quotes"),
        ('level = "aps1\xa0"', "no-break space"),
        ('allow = ["strict–and–or"]', "hint: write a plain hyphen"),
        ("[run]\ntimeout = 2,5", "hint: write a decimal number with a point"),
        ("[grade]\nlatest = 1", "`grade.latest`: expected true or false"),
        ("[grade]\ncosts = { dynamic-binding = -1 }", "`grade.costs`: expected points from 0"),
        ("[grade]\ncosts = { dynamic-bindin = 1 }", "did you mean `dynamic-binding`?"),
        ('[grade]\nprograms_weight = "4"', "`grade.programs_weight`: expected a number"),
        ('format = "1"', "written without quotes"),
        ("strict = True", "in lower case"),
        ('[run]\npattern = "\\d+"\n', "backslash in single quotes"),
        ("{\\rtf1 level}", "is not plain text"),
    ],
)
def test_a_message_has_the_key_and_what_was_expected(tmp_path, content, message):
    with pytest.raises(BadConfiguration, match=f"(?s)^denot.toml.*{re.escape(message)}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("word", "hint"), [("–s", "plain hyphen"), ("“a.pl”", "straight"), ("-s\xa0a", "no-break")]
)
def test_a_lookalike_in_a_command_is_kept_with_a_warning(tmp_path, word, hint):
    file = read(tmp_path, f'[check]\ncommand = ["swipl", "{word}"]')
    assert file.check["command"] == ("swipl", word)
    assert "`check.command`" in file.warning and hint in file.warning


def test_a_year_before_the_known_ones_is_no_error(tmp_path):
    assert read(tmp_path, "year = 1999").year == 1999


def test_the_keys_of_a_scale(tmp_path):
    text = "[grade]\nlatest = true\ncosts = { no-vset = 0.5 }\nprograms_weight = 4"
    expected = {"latest": True, "costs": {"no-vset": 0.5}, "programs_weight": 4}
    assert read(tmp_path, text).grade == expected


def test_a_submission_gives_only_its_build_and_its_commands(tmp_path):
    file, ignored = read_commands(saved(tmp_path, "odd = 1\n" + FORMAT_1, "denot.toml"), "")
    assert " ".join(ignored) == "odd level year strict allow run.timeout run.jobs grade"
    assert (file.level, file.allow, file.grade, file.build) == (None, (), {}, ("make",))
    assert file.run["reversed"] and "timeout" not in file.run


def test_every_adapter_flag_is_a_key():
    flags = {field.name for field in fields(Adapter)} - {
        "command",
        "stage",
        "folder",
        "printer",
        "setup",
    }
    assert flags_of("run") | flags_of("check") == flags


@pytest.mark.parametrize("page", ["project", "grading"])
def test_the_manuals_files_are_valid(tmp_path, page):
    manual = (ROOT / f"docs/{page}.md").read_text(encoding="utf-8")
    assert [read(tmp_path, text) for text in re.findall(r"(?s)```toml\n(.*?)```", manual)]
