import os
import shlex

import pytest

from tests.helpers import DENOT, process, saved


def session(*entries):
    return process("repl", stdin="\n".join(entries))


def test_entries_are_kept_and_go_on_while_a_bracket_is_open():
    ran = session(
        "VAR x int; SET x 2", "FUN f bool [y:int] (lt", " x y)", "(f 3)", ":type f", "ECHO x"
    )
    assert ran.out.splitlines() == [
        "x : (ref int) = 2",
        "f : (int -> bool) = [y](lt x y)",
        "true : bool",
        "(int -> bool)",
        "2",
    ]


def test_an_error_undoes_its_whole_entry():
    ran = session(
        "VAR x int; SET x 1", "SET x 2; CONST y int 3; ECHO (div 1 0)", "ECHO (", "]", ":env"
    )
    assert ran.out.splitlines() == ["x : (ref int) = 1"] * 2
    assert "division by zero" in ran.err
    assert "syntax error" in ran.err


def test_the_binding_applies_to_functions_that_exist_already():
    entries = ["CONST a int 1", "FUN f int [x:int] (add x a)", "CONST a int 42", "(f 5)"]
    ran = session(*entries, ":binding dynamic", "(f 5)", ":binding static", "(f 5)", ":quit", "1")
    assert [line for line in ran.out.splitlines() if line[0].isdigit()] == [
        "6 : int",
        "47 : int",
        "6 : int",
    ]


def test_load_explain_and_help(tmp_path):
    path = saved(tmp_path, "[VAR n int; SET n 4; PROC p [x:int] [SET n x]; ECHO n]", "é a.aps")
    ran = session(f":load {path}", ":explain CALL p 9", "n", ":help", ":load nothing", ":wat")
    assert "(CALL)" in ran.out
    assert "\n4 : int\n" in ran.out
    assert ":binding" in ran.out
    assert len(ran.err.splitlines()) == 2


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_on_a_terminal_ctrl_c_undoes_an_endless_loop_and_history_recalls():
    import pexpect

    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    with pexpect.spawn(DENOT[0], [*DENOT[1:], "repl"], env=environment, encoding="utf-8") as prompt:

        def enter(keys, answer):
            prompt.expect_exact("aps>")
            prompt.send(keys + "\r")
            prompt.expect_exact(answer)

        enter("VAR x int; SET x 41", "x : (ref int) = 41")
        enter("ECHO (add 700 77); WHILE true [SET x 0]", "777")
        prompt.sendintr()
        prompt.expect_exact("undone")
        enter("(add x", "...>")
        prompt.send("1)\r")
        prompt.expect_exact("42 : int")
        enter("(mul x 2)", "82 : int")
        enter("\x1b[A", "82 : int")
        prompt.expect_exact("aps>")
        prompt.sendeof()
        prompt.expect(pexpect.EOF)
    assert prompt.exitstatus == 0


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("redirection", ["> log", "2>&1 | tee log"])
def test_a_redirected_prompt_shows_and_draws_nothing_into_the_file(redirection, tmp_path):
    import pexpect

    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    line = f"{shlex.join(DENOT)} repl {redirection}"
    with pexpect.spawn("sh", ["-c", line], env=environment, cwd=tmp_path) as prompt:
        prompt.expect_exact("aps>")
        prompt.send("(add 1\r")
        prompt.expect_exact("...>")
        prompt.send("2)\r")
        prompt.expect_exact("aps>")
        prompt.sendeof()
        prompt.expect(pexpect.EOF)
    log = (tmp_path / "log").read_text(encoding="utf-8")
    assert "3 : int\n" in log and "\x1b" not in log
    assert log == "3 : int\n" or "tee" in redirection


def test_a_function_that_is_defined_under_dynamic_binding_can_be_called_statically():
    entries = "CONST a int 1\n:binding dynamic\nFUN f int [x:int] a\nCONST a int 2\n(f 0)\n"
    out = process("repl", stdin=entries + ":binding static\n(f 0)\n").out
    assert out.endswith("2 : int\nbinding: static\n1 : int\n")
