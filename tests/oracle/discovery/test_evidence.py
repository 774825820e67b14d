"""Where a run crashed, and the term that a printer gave."""

import pytest

from denot.oracle.implementation.backtrace import stopped_at, without_backtrace
from denot.oracle.implementation.prolog_term import term_in

CRASH = 'Fatal error: exception Failure("x")\n'


@pytest.mark.parametrize(
    ("backtrace", "place"),
    [
        (
            'Raised at Stdlib.failwith in file "stdlib.ml", line 29, characters 17-33\n'
            'Called from Eval.expr in file "eval.ml" (inlined), line 268, characters 4-9\n'
            'Called from Eval in file "eval.ml", line 300, characters 4-9\n',
            ("eval.ml", 268),
        ),
        (
            'Raised by primitive operation at Aps__M.f in file "lib/m.ml", lines 7-9\n',
            ("lib/m.ml", 7),
        ),
        (
            'Raised at Stdlib__Parsing.yyparse.loop in file "parsing.ml", line 152\n'
            'Re-raised at Eval in file "eval.ml", line 300, characters 4-9\n',
            None,
        ),
        ("Called from unknown location\n", None),
    ],
)
def test_an_ocaml_backtrace_gives_the_place_and_is_not_output(backtrace, place):
    assert stopped_at(CRASH + backtrace) == place
    assert without_backtrace(CRASH + backtrace) == CRASH


def test_a_python_traceback_gives_the_place():
    traceback = (
        '  File "/home/a/mine.py", line 9, in <module>\n  File "/home/a/mine.py", line 4, in run\n'
        '  File "/usr/lib/python3.11/re.py", line 1, in findall\n'
    )
    assert stopped_at(traceback) == ("mine.py", 4)


@pytest.mark.parametrize(
    ("printed", "term"),
    [
        ("prog([echo(num(1))]).\n", "prog([echo(num(1))])."),
        ("[echo(1) ]\n", "[echo(1) ]"),
        ("== Terme ==\n prog([\n  echo(1)\n]).\n== Typage (1) ==\nOK\n1\n", "prog([ echo(1) ])."),
        ("==== Terme ====\n prog(echo(1)). ==== Typage ====\nOK\n", "prog(echo(1))."),
        ("Fatal error\n", None),
    ],
)
def test_the_term_is_found_among_banners(printed, term):
    assert term_in(printed) == term
