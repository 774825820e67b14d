"""`denot test` against real processes, which behave from outside as students' programs do."""

import errno
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from contextlib import chdir
from pathlib import Path
from tempfile import gettempdir
from threading import Event
from xml.etree import ElementTree

import pexpect
import pytest

from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.descendants import Descendants
from denot.oracle.implementation.process import Grace, run_process
from tests.helpers import DENOT, ROOT, cli, process, saved

pytestmark = pytest.mark.skipif(os.name != "posix", reason="test and fuzz need POSIX")
STUDENT = [sys.executable, "-S", ROOT / "examples/oracle/interpreter.py"]
# The numbers of a program such as [ECHO 1; ECHO 2], one a line.
NUMBERS = 'tr -cs 0-9 "\\n" < "$1" | grep .'


@pytest.fixture
def echoes(tmp_path):
    saved(tmp_path, "[ECHO 1; ECHO 2; ECHO 3]", "mine/three.aps")
    return tmp_path / "mine"


def shell(script):
    return ["--", "sh", "-c", script, "sh"]


def after_probe(script):
    return shell(f'if grep -q "ECHO 42" "$1"; then echo 42; else {script}; fi')


def report(*words):
    ran = cli("test", "--json", *words)
    found = json.loads(ran.out)
    assert ran.code == bool(found["failed"])
    return found


def is_alive(pid):
    try:
        with open(f"/proc/{pid}/stat") as stat:
            return stat.read().split()[2] != "Z"
    except FileNotFoundError:
        return False


def soon_ends(pid):
    return any(time.sleep(0.01) or not is_alive(pid) for _ in range(3_000))


def test_the_students_interpreter_has_its_two_mistakes_and_no_other(tmp_path):
    found = report("--level", "aps0", "--junit", tmp_path / "r.xml", "--", *STUDENT)
    assert {f["mistake"] for f in found["findings"]} == {"dynamic-binding", "strict-and-or"}
    assert sum(f["cases"] for f in found["findings"]) == found["failed"]
    cases = ElementTree.parse(tmp_path / "r.xml").findall(".//testcase")
    assert len(cases) == found["passed"] + found["failed"] + found["skipped"]
    assert sum(case.find("failure") is not None for case in cases) == found["failed"]
    finding = next(f for f in found["findings"] if f["mistake"] == "dynamic-binding")
    rerun = subprocess.run(finding["reproduce"], shell=True, cwd=tmp_path, capture_output=True)
    assert (rerun.returncode != 0) == finding["actual"].startswith("an error")
    assert rerun.stdout.decode().strip() != finding["expected"]


@pytest.mark.parametrize(
    ("script", "flags"),
    [
        (NUMBERS, []),
        (f"printf %s \"$({NUMBERS} | tr '\\n' ' ')\"", []),
        (f"{NUMBERS}; echo .", []),
        (f"{NUMBERS}; echo 'Programme terminé avec succès'", []),
        (f"{NUMBERS}; printf '\\377\\376\\000'", []),
        (f"read line; {NUMBERS}", []),
        (f"{NUMBERS} | sort -r", ["--reversed"]),
        ('tr -cs 0-9 "\\n"', ["--stdin"]),
        ('tr -cs 0-9 "\\n"', []),
        (f"{NUMBERS} | paste -sd. -", ["--pattern", r"-?\d+"]),
        (
            f"{NUMBERS} | tr -d '\\n'; echo \"[$({NUMBERS} | sort -r | paste -sd, -)]\"",
            ["--pattern", r"(-?\d+)(?=[,\]])", "--reversed"],
        ),
    ],
)
def test_ways_of_printing(echoes, script, flags):
    assert report("--programs", echoes, *flags, *shell(script))["passed"] == 1


def test_braces_stand_for_the_path(echoes):
    assert report("--programs", echoes, *shell(NUMBERS), "{}", "extra")["passed"] == 1


@pytest.mark.parametrize(
    ("command", "hint"),
    [
        (["--", "./parse {} | swipl typer.pl"], "sh -c './parse \"$1\" | swipl typer.pl' sh {}"),
        (shell("echo oops >&2; exit 2"), "oops"),
        (shell("true"), "--stage check"),
        (shell("./nowhere"), "seems to be missing"),
        (["--stage", "check", *shell("./nowhere | echo nop")], "seems to be missing"),
        (shell("echo 'Syntax error: Unexpected end of file' >&2; exit 1"), "full stop"),
        (["--", "./no such program"], "cannot start"),
    ],
)
def test_a_failed_first_try_stops_with_advice(command, hint):
    ran = cli("test", *command)
    assert (ran.code, ran.out) == (2, "")
    assert hint in ran.err


@pytest.mark.slow
def test_output_before_an_error_is_not_compared_but_the_exit_code_is(tmp_path):
    saved(tmp_path, "[ECHO 1; ECHO (div 1 0)]")
    assert report("--programs", tmp_path, *after_probe("exit 2"))["passed"] == 1
    assert report("--level", "aps1", "--programs", tmp_path, *after_probe("echo 1"))["failed"] == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "actual"),
    [("sleep 30", "time-?out"), ("yes 1", "flood"), ("kill -9 $$", "signal")],
)
def test_it_survives(tmp_path, script, actual):
    saved(tmp_path, "[ECHO 777]")
    command = after_probe(f'if grep -q 777 "$1"; then {script}; fi')
    flags = ["--level", "aps0", "--timeout", "1", "--junit", tmp_path / "r.xml"]
    assert report(*flags, "--programs", tmp_path, *command)["failed"] == 1
    text = ElementTree.parse(tmp_path / "r.xml").find(".//failure").text
    assert re.search(f"(?m)^actual: .*{actual}", text)


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
@pytest.mark.parametrize(("start", "streams"), [("", ""), ("setsid", ">/dev/null 2>&1")])
def test_children_that_are_left_behind_are_ended(tmp_path, start, streams):
    script = f"{start} sh -c 'echo $$ > pid; exec sleep 300' {streams} &"
    script += " until [ -s pid ]; do sleep 0.01; done; echo 42"
    run = run_process(["sh", "-c", script], os.devnull, str(tmp_path), 60, Event(), Grace(9))
    assert (run.stdout, run.exit_code) == ("42\n", 0)
    assert soon_ends((tmp_path / "pid").read_text().strip())


def test_output_that_comes_after_the_shell_has_exited_is_read():
    script = "exec > >(sleep 0.1; cat); echo 42"
    assert run_process(["bash", "-c", script], os.devnull, None, 60, Event()).stdout == "42\n"


def test_the_wait_for_late_output_is_cut_when_it_is_in_vain():
    grace = Grace(times_in_vain=1)
    run = run_process(["sh", "-c", "sleep 300 & echo 42"], os.devnull, None, 60, Event(), grace)
    assert (run.stdout, run.cut) == ("42\n", None)
    assert grace.seconds < Grace().seconds


def test_a_wait_for_a_free_core_is_not_a_timeout(monkeypatch):
    monkeypatch.setattr(Descendants, "seconds_kept_waiting", lambda self, session: 60.0)
    cut = [run_process(["sleep", s], os.devnull, None, 0.3, Event()) for s in ("0.4", "300")]
    assert [run.cut for run in cut] == [None, "timeout"]


@pytest.mark.parametrize("stage", ["run", "check"])
@pytest.mark.parametrize(
    ("script", "timeout", "kind"),
    [("sleep 300", 0.05, "timeout"), ("yes 1", 60, "flood"), ("kill -11 $$", 60, "signal")],
)
def test_a_run_that_ends_badly_is_neither_an_error_nor_a_refusal(stage, script, timeout, kind):
    run = run_process(["sh", "-c", script], os.devnull, None, timeout, Event())
    assert Adapter(("sh",), stage).read(run).kind == kind


def test_a_shell_reports_a_signal_by_this_systems_number():
    assert Adapter(("sh",)).read(Run(exit_code=128 + signal.SIGBUS)).kind == "signal"
    assert Adapter(("sh",)).read(Run(exit_code=128 + signal.SIGUSR1)).kind == "error"


def test_a_full_disk_is_named_by_a_path_that_the_user_knows(tmp_path, monkeypatch, echoes):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    monkeypatch.setattr(Path, "write_bytes", full)
    ran = cli("test", "--programs", echoes, *shell(NUMBERS))
    assert (ran.code, f"temporary files in {gettempdir()}: no space" in ran.err) == (2, True)
    ran = cli("suite", "--level", "aps0", tmp_path / "cases")
    assert (ran.code, f"cannot write {tmp_path / 'cases'}: no space" in ran.err) == (2, True)


def test_junit_keeps_one_stage_when_the_other_cannot_start(tmp_path, echoes):
    saved(tmp_path, f"#!/bin/sh\n{NUMBERS}\n", "exeprog").chmod(0o755)
    saved(tmp_path, "#!/bin/sh\n./nowhere\n", "typrog").chmod(0o755)
    with chdir(tmp_path):
        assert cli("test", "--level", "aps1", "--programs", echoes, "--junit", "r.xml").code == 2
    root = ElementTree.parse(tmp_path / "r.xml").getroot()
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("2", "0", "1")
    assert "check" in root.find(".//error").text


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
@pytest.mark.parametrize("command", ["test", "fuzz"])
def test_ctrl_c_leaves_no_process_and_no_file(tmp_path, command):
    pids, scratch = tmp_path / "pids", tmp_path / "scratch"
    scratch.mkdir()
    more = ["--count", "5", "--json"] if command == "fuzz" else []
    words = [command, *more, "--timeout", "300", *after_probe(f"echo $$ >> {pids}; sleep 300")]
    environment = os.environ | {"TMPDIR": str(scratch)}
    child = subprocess.Popen([*DENOT, *words], env=environment, cwd=scratch, stdout=subprocess.PIPE)
    while not pids.exists() and child.poll() is None:
        time.sleep(0.05)
    child.send_signal(signal.SIGINT)
    out, _ = child.communicate(timeout=60)
    assert child.returncode == 130
    assert command == "test" or json.loads(out)["interrupted"]
    assert not any(map(is_alive, pids.read_text().split()))
    assert not list(scratch.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["kill -11 $$", "sleep 30"])
def test_a_signal_or_a_time_out_is_no_refusal(tmp_path, ending):
    saved(tmp_path, "[ECHO (not 777)]")
    command = shell(f'if grep -q 777 "$1"; then {ending}; fi')
    flags = ["--stage", "check", "--level", "aps0", "--timeout", "1", "--programs", tmp_path]
    assert report(*flags, *command)["failed"] == 1


def test_own_programs_that_cannot_be_judged_are_skipped(echoes):
    for name, text in {"a": "[ECHO", "b": "[ECHO true]", "c": "[VAR x int; ECHO x]"}.items():
        saved(echoes, text, f"{name}.aps")
    found = report("--programs", echoes, *shell(NUMBERS))
    assert (found["passed"], found["failed"], found["skipped"]) == (1, 0, 3)


@pytest.mark.slow
def test_what_the_implementation_prints_stays_text(echoes, tmp_path):
    command = after_probe("printf '\\033[2J[bold]</failure>\\001' >&2; exit 1")
    ran = cli(
        "test", "--level", "aps1", "--programs", echoes, "--junit", tmp_path / "r.xml", *command
    )
    assert "\x1b" not in ran.out
    assert "[bold]</failure>" in ran.out
    assert "</failure>" in ElementTree.parse(tmp_path / "r.xml").find(".//failure").text


@pytest.mark.slow
def test_fuzz_is_repeatable_and_saves_what_programs_reads(tmp_path):
    words = ["fuzz", "--level", "aps0", "--count", 80, "--seed", 1, "--json"]
    first = process(*words, "--", *STUDENT, cwd=tmp_path, PYTHONHASHSEED="1")
    assert not list(tmp_path.iterdir())
    second = process(*words, "--save", "kept", "--", *STUDENT, cwd=tmp_path, PYTHONHASHSEED="2")
    assert (first.code, first.out) == (1, second.out)
    mistakes = {finding["mistake"] for finding in json.loads(first.out)["findings"]}
    assert mistakes == {"dynamic-binding", "strict-and-or"}
    again = report("--level", "aps0", "--programs", tmp_path / "kept", "--", *STUDENT)
    assert (again["failed"], {finding["mistake"] for finding in again["findings"]}) == (2, mistakes)


@pytest.mark.parametrize(
    ("script", "mode", "hint"),
    [
        (b"#!/bin/sh\r\necho 42\r\n", 0o755, "CRLF"),
        (b"#!/usr/bin/env sh\r\necho 42\r\n", 0o755, "CRLF"),
        (b"echo 42\n", 0o755, "no #! line"),
        (b"#!/no/such/shell\n", 0o755, "/no/such/shell"),
        (b"#!/bin/sh\necho 42\n", 0o644, "chmod +x"),
    ],
)
def test_a_script_that_cannot_start_gets_a_hint(tmp_path, script, mode, hint):
    saved(tmp_path, script, "exeprog").chmod(mode)
    ran = cli("test", "--", tmp_path / "exeprog")
    assert (ran.code, hint in ran.err) == (2, True)


def test_runs_that_share_a_file_are_made_one_at_a_time(tmp_path):
    for n in range(12):
        saved(tmp_path, f"[ECHO {n}]", f"mine/{n}.aps")
    script = 'cp "$1" scratch.txt; sleep 0.02; tr -cs 0-9 "\\n" < scratch.txt'
    with chdir(tmp_path):
        found = report("--level", "aps0", "--programs", "mine", *shell(script))
    assert (found["failed"], found["adapters"]["run"]["jobs"]) == (0, 1)


def started(tmp_path, script, *flags, **options):
    """denot, once it is running `script` on a program of our own."""
    saved(tmp_path, "[ECHO 777]")
    script = f'if grep -q 777 "$1"; then touch {tmp_path}/running; {script}; fi; {NUMBERS}'
    words = ["test", "--level", "aps0", "--programs", tmp_path, *flags, *shell(script)]
    child = subprocess.Popen([*DENOT, *words], stdout=subprocess.DEVNULL, **options)
    while not (tmp_path / "running").exists() and child.poll() is None:
        time.sleep(0.02)
    return child


@pytest.mark.slow
def test_the_time_that_denot_was_stopped_for_is_not_a_time_out(tmp_path):
    child = started(tmp_path, "sleep 0.3", "--timeout", "2")
    child.send_signal(signal.SIGSTOP)
    time.sleep(2.2)
    child.send_signal(signal.SIGCONT)
    assert child.wait(60) == 0


def test_under_nohup_it_outlives_a_hang_up(tmp_path):
    def ignoring():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    child = started(tmp_path, "sleep 0.5", preexec_fn=ignoring)
    child.send_signal(signal.SIGHUP)
    assert child.wait(60) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_the_children_of_timeout_are_ended(tmp_path):
    inner = f"echo \\$\\$ > {tmp_path}/pid; exec sleep 300"
    child = started(tmp_path, f'timeout 300 sh -c "{inner}"', "--timeout", "300")
    while not (tmp_path / "pid").exists() or not (tmp_path / "pid").read_text():
        time.sleep(0.02)
    child.send_signal(signal.SIGINT)
    assert child.wait(60) == 130
    assert soon_ends((tmp_path / "pid").read_text().strip())


def test_it_is_an_error_when_every_program_is_skipped(tmp_path):
    saved(tmp_path, "[ECHO")
    ran = cli("test", "--level", "aps0", "--programs", tmp_path, *shell(NUMBERS))
    assert (ran.code, "1 that do not parse" in ran.err) == (2, True)


def test_a_program_skipped_for_its_comment_is_told_so(tmp_path):
    saved(tmp_path, "(* one *) [ECHO 1]")
    ran = cli("test", "--level", "aps0", "--programs", tmp_path, *shell(NUMBERS))
    assert "1 that have a comment" in ran.err


def test_a_level_that_was_only_guessed_skips_no_program(tmp_path):
    saved(tmp_path, f"#!/bin/sh\n{NUMBERS}\n", "exeprog").chmod(0o755)
    saved(tmp_path, "(* two *) [ECHO 1; ECHO 2]", "mine/two.aps")
    with chdir(tmp_path):
        assert report("--stage", "run", "--programs", "mine")["passed"] == 1


def test_junit_never_keeps_an_older_result_and_stands_alone_on_standard_output(echoes, tmp_path):
    flags, path = ["--level", "aps1", "--programs", echoes, "--junit"], tmp_path / "r.xml"
    assert cli("test", *flags, path, *shell(NUMBERS)).code == 0
    assert float(ElementTree.parse(path).find("testsuite").get("time")) > 0
    assert cli("test", *flags, path, *shell("exit 3")).code == 2
    assert "fails on [ECHO 42]" in ElementTree.parse(path).find(".//error").text
    assert ElementTree.fromstring(cli("test", *flags, "-", *shell(NUMBERS)).out).get("tests") == "1"
    early = cli("test", *flags, tmp_path / "no/r.xml", *shell(f"touch {tmp_path}/ran"))
    assert (early.code, (tmp_path / "ran").exists()) == (2, False)


@pytest.mark.parametrize("word", ["a\nb", "-\t%s\\'\x1b é\n\n"])
def test_the_rerun_line_is_the_same_command(word):
    line = Adapter(("printf", "%s", word), stdin=True).command_line("/dev/null")
    assert line.isprintable()
    assert subprocess.run(line, shell=True, capture_output=True).stdout.decode() == word


@pytest.mark.slow
def test_only_a_terminal_is_told_what_changed_and_the_project_is_left_alone(tmp_path, echoes):
    project = saved(tmp_path, f"{NUMBERS} | head -2", "project/eval.sh").parent
    words = ["test", "--level", "aps1", "--programs", str(echoes), "--", "sh", "eval.sh"]
    environment = {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NO_COLOR": "1"}

    def on_a_terminal():
        line = shlex.join([*DENOT, *words])
        return pexpect.run(line, cwd=project, env=os.environ | environment, timeout=300).decode()

    assert "Since your last run" not in on_a_terminal()
    saved(project, NUMBERS, "eval.sh")
    assert "Since" not in process(*words, cwd=project, **environment).out
    assert re.search(r"Since your last run: 1 test case fixed.\s+Fixed: ", on_a_terminal())
    assert [path.name for path in project.iterdir()] == ["eval.sh"]
