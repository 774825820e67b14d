import json
import os
import signal
import subprocess
import sys

import pytest

import denot
from tests.helpers import DENOT, ROOT, cli, process, saved

SIX_OR_47 = ROOT / "examples/binding/1-six-or-47.aps"
ENDLESS = "[ECHO 1; WHILE true [ECHO 2]]"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals or a pseudo-terminal")


@pytest.mark.parametrize(
    ("source", "code", "out"),
    [
        ("[ECHO 1; ECHO -2]", 0, "1\n-2\n"),
        ("[ECHO 1; ECHO (div 1 0)]", 1, "1\n"),
        (b"%PDF-", 2, ""),
        ("[ECHO]", 3, ""),
        ("[ECHO 1; ECHO true]", 4, ""),
        (ENDLESS, 5, "1\n2\n2\n"),
    ],
)
def test_exit_codes(tmp_path, source, code, out):
    ran = cli(saved(tmp_path, source), "--max-steps", 2)
    assert (ran.code, ran.out, bool(ran.err)) == (code, out, code > 0)


def test_flags_go_anywhere_with_or_without_run(tmp_path):
    path = saved(tmp_path, "[ECHO true]")
    for words in (["--no-check", path], ["run", path, "--no-check"], ["--no-check", "run", path]):
        assert cli(*words) == (0, "1\n", "")
    assert cli("--level", "aps0", "check", path).code == 4


def test_the_2017_example_leaves_6_or_47_in_the_store():
    assert cli(SIX_OR_47, "--state").out.splitlines() == [
        "ρ:",
        "  f = inF((add x a), (x), ρ1)",
        "  r = inA(a0)",
        "  a = inZ(42)",
        "where:",
        "  ρ0 = the primitives",
        "  ρ1 = ρ0[a = inZ(1)]",
        "σ:",
        "  a0 = inZ(6)",
    ]
    state = json.loads(cli(SIX_OR_47, "--state", "--json", "--binding", "dynamic").out)["state"]
    assert state["store"] == {"a0": "inZ(47)"}
    assert state["environment"]["f"] == "inF((add x a), (x))"


def test_a_folder_is_every_program_below_it_in_order(tmp_path):
    for name, text in {
        "b.APS": "[ECHO 2]",
        "a é/c.aps": "[ECHO true]",
        "a.aps": "[ECHO",
        "._b.aps": "\0",
        ".git/d.aps": "[ECHO 3]",
        "notes.txt": "",
    }.items():
        saved(tmp_path, text, name)
    ran = cli("--json", tmp_path, tmp_path / "missing")
    found = [json.loads(line) for line in ran.out.splitlines()]
    assert [os.path.basename(o["file"]) for o in found] == ["c.aps", "a.aps", "b.APS", "missing"]
    assert [o["status"] for o in found] == ["type-error", "syntax-error", "ok", "unreadable"]
    assert found[2] == {
        "file": str(tmp_path / "b.APS"),
        "status": "ok",
        "output": [2],
        "error": None,
        "engine": "equations",
    }
    error = found[0]["error"]
    assert [error[key] for key in ("kind", "line", "column", "rule")] == ["mismatch", 1, 7, "ECHO"]
    assert (ran.code, ran.err) == (4, "")


def test_a_file_with_no_program_gets_one_line(tmp_path):
    (tmp_path / "folder").mkdir()
    causes = {
        saved(tmp_path, "", "empty"): "empty",
        tmp_path / "gone\x1b.aps": "no such file",
        tmp_path / "folder": "no .aps file",
        saved(tmp_path, b"\0\5\26\7", "._x.aps"): "macOS",
    }
    for path, cause in causes.items():
        (line,) = cli(path).err.splitlines()
        assert cause in line.rpartition(": ")[2] or cause in line.split(": ", 2)[2]
        assert line.isprintable()


@pytest.mark.parametrize(
    ("words", "name", "text", "extra"),
    [
        ("run", "p.aps", "[ECHO 1]", {"engine": "equations"}),
        ("--fast --engine fast run", "p.aps", "[ECHO 1]", {"engine": "fast"}),
        ("run --fast", "p.let", "1", {"value": "1", "engine": "equations"}),
        ("run", "p.EXPR", "1 +", {"value": None, "engine": "equations"}),
        ("run", "p.let", None, {"value": None, "engine": "equations"}),
        ("check", "p.let", None, {"value": None}),
        ("check", "p.aps", "[ECHO 1]", {}),
    ],
)
def test_the_fields_that_json_adds(tmp_path, words, name, text, extra):
    path = saved(tmp_path, text, name) if text else tmp_path / name
    found = json.loads(cli(*words.split(), "--json", path).out)
    assert dict(list(found.items())[4:]) == extra


def test_check_does_not_run(tmp_path):
    assert cli("check", saved(tmp_path, "[ECHO (div 1 0)]"))[:2] == (0, "")


@pytest.mark.parametrize(
    "words",
    [
        [],
        ["run"],
        ["x.aps", "--max-steps", "-1"],
        ["x.aps", "--level", "aps9"],
        ["x.aps", "--nonsense"],
        ["compare", "a", "b"],
        ["x.aps", "--engine", "slow"],
        ["x.aps", "--engine", "equations", "--fast"],
        ["x.aps", "--engine", "auto", "--fast"],
        ["x.aps", "--engine", "fast", "--engine", "equations"],
        ["x.aps", "--engine", "fast", "--state"],
        ["x.aps", "--fast", "--state"],
        ["x.aps", "--fast", "--no-check"],
        ["x.aps", "--fast", "--binding", "dynamic"],
    ],
)
def test_wrong_usage(words):
    ran = cli(*words)
    assert (ran.code, ran.out) == (2, "")
    assert "denot" in ran.err


def test_help_and_version():
    assert "examples:" in cli("--help").out
    assert "--max-depth" in cli("run", "--help").out
    assert cli("help", "explain") == cli("explain", "--help")
    assert cli("--version").out == f"denot {denot.__version__}\n"


def test_standard_input_in_a_c_locale():
    ran = process("-", "--state", stdin="(* é *)[ECHO 4]", LC_ALL="C", PYTHONUTF8="0")
    assert ran == (0, "4\nρ: empty\nσ: empty\n", "")


def test_a_plain_run_imports_nothing_heavy():
    script = "import sys, denot.cli.main, denot.cli.run; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"rich", "jinja2", "hypothesis", "prompt_toolkit"} & set(modules)


def started(tmp_path, source):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*DENOT, saved(tmp_path, source)], text=True, **pipes)


@posix_only
def test_output_comes_as_it_is_echoed_and_ctrl_c_exits_130(tmp_path):
    child = started(tmp_path, "[VAR x int; ECHO 1; WHILE true [SET x 0]]")
    assert child.stdout.readline() == "1\n"
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=30) == ("", "interrupted\n")
    assert child.returncode == 130


@posix_only
def test_a_closed_pipe_ends_the_run_quietly(tmp_path):
    with started(tmp_path, ENDLESS) as child:
        assert child.stdout.readline() == "1\n"
        child.stdout.close()
        assert child.stderr.read() == ""


@posix_only
@pytest.mark.parametrize("no_colour", ["", "1"])
def test_colour_is_for_a_terminal_without_no_color(tmp_path, no_colour):
    import pexpect

    environment = os.environ | {"NO_COLOR": no_colour, "TERM": "xterm"}
    shown = pexpect.spawn(DENOT[0], [*DENOT[1:], str(saved(tmp_path, "[ECHO x]"))], env=environment)
    assert (b"\x1b[" in shown.read()) == (not no_colour)


@posix_only
def test_a_long_run_on_a_terminal_shows_that_it_is_alive(tmp_path):
    import pexpect

    path = saved(tmp_path, "[VAR x int; WHILE true [SET x 0]]")
    with pexpect.spawn(DENOT[0], [*DENOT[1:], str(path), "--engine", "equations"]) as shown:
        assert shown.expect(["still running.*--engine auto", pexpect.EOF]) == 0


@pytest.mark.parametrize("words", ["compare --html", "explain -o"])
def test_no_result_is_written_over_another_program(tmp_path, words):
    other = saved(tmp_path, "[ECHO 1]", "other.aps")
    ran = cli(*words.split(), other, SIX_OR_47)
    assert ran.code == 2 and "it is a program" in ran.err
    assert (tmp_path / "other.aps").read_text() == "[ECHO 1]"


def test_text_is_not_passed_off_as_a_pdf(tmp_path):
    ran = cli("explain", SIX_OR_47, "-o", tmp_path / "tree.pdf")
    assert ran.code == 2 and "pdflatex" in ran.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["run", "check", "compare", "explain"])
def test_a_comment_at_a_level_needs_a_flag_that_the_hint_names(command, tmp_path):
    path = saved(tmp_path, "(* 1 *) [ECHO 1]")
    refused = cli(command, "--level", "aps0", path)
    assert refused.code == 3 and "`--allow-comments`" in refused.err
    assert cli(command, "--level", "aps0", "--allow-comments", path).code == 0
    higher = saved(tmp_path, "(* 1 *) [VAR x int; ECHO 1]")
    assert "use `--level aps1`" in cli(command, "--level", "aps0", "--allow-comments", higher).err


def test_capitals_do_not_matter_in_a_choice(tmp_path):
    path = saved(tmp_path, "[VAR x int; ECHO 1]")
    assert cli("--level", "APS1", "--binding", "Dynamic", "--engine", "AUTO", path) == (
        0,
        "1\n",
        "",
    )
    assert cli("--level", "APS0", path).code == 3


def test_explain_says_which_file_it_wrote(tmp_path):
    path, page = saved(tmp_path, "[ECHO 1]"), tmp_path / "page.tex"
    assert cli("explain", path, "-o", page) == (0, "", f"wrote {page}\n")
    assert cli("explain", path, "--format", "latex").err == ""
