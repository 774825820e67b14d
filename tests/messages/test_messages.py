from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import denot
from denot.messages.problem import EXIT_CODES
from denot.messages.render import render
from denot.messages.source import Source
from denot.syntax.words import words
from tests.helpers import EXAMPLES, snapshot

MISTAKES = [
    ("[if true [ECHO 1] [ECHO 2]]", "`IF true"),
    ("[ECHO (IF true 1 2)]", "`(if true 1 2)`"),
    ("[ECHO if true 1 2]", "`(if true 1 2)`"),
    ("[CONST x INT 1; ECHO x]", "`int`"),
    ("[CONST x BOOL true; ECHO 1]", "`bool`"),
    ("[echo 1]", "`ECHO`"),
    ("[FUN rec f int [x:int] x; ECHO 1]", "`FUN REC`"),
    ("[ECHO (x)]", "`x`"),
    ("[ECHO ((f 1))]", "`(f 1)`"),
    ("[ECHO add x 1]", "`(add x 1)`"),
    ("[FUN f int [n:int] n; ECHO (f sub 2 1)]", "`(f (sub 2 1))`"),
    ("[ECHO 1];", "remove this `;`"),
    ("[ECHO 1 ECHO 2]", "`1; ECHO`"),
    ("[ECHO (add 1 (mul 2 3)]", "`(add 1 (mul 2 3))`"),
    ("[ECHO (mult 1 2)]", "`mul`"),
    ("[ECHO (mult y 2)]", "`mul`"),
    ("[ECHO (ad 1 2)]", "`add`"),
    ("[IF (ad true false) [ECHO 1] [ECHO 2]]", "`and`"),
    ("[FUN f int [n:int] (f n n); ECHO 1]", "`FUN REC f`"),
    ("[FUN f int [n:int] (f n); ECHO 1]", "`FUN REC f`"),
    ("[CONST x int 1; SET x 2]", "`VAR x int; SET x 1`"),
    ("[PROC p [x:int] [SET x 2]; ECHO 1]", "`var x:int`"),
    ("[PROC p [var x:int] [SET x 2]; VAR y int; CALL p y]", "`(adr y)`"),
    ("[PROC p [x:int] [ECHO x]; ECHO (p 1)]", "`CALL p 1`"),
    ("[PROC p [x:int] [ECHO x]; (p 1)]", "`CALL p 1`"),
    ("[VAR x int; x := 1]", "`SET x 1`"),
    ("[ECHO (x + 1)]", "`(add x 1)`"),
    ("[IF (x >= 1) [ECHO 1] [ECHO 2]]", "`(not (lt x 1))`"),
    ("[ECHO (* 2 3)]", "`(mul 2 3)`"),
    ("[ECHO (2 × 3)]", "`(mul 2 3)`"),
    ("[VAR x int; x 1]", "`SET x 1`"),
    ("[ECHO (add 1 (mul 2 3]", "`(add 1 (mul 2 3))`"),
    ("[ECHO f(x)]", "`(f x)`"),
    ("[ECHO (add f(x) 1)]", "`(f x)`"),
    ("[CONST my_name int 1; ECHO 1]", "`myName`"),
    ("[ECHO 1 // why\n]", "`(* why *)`"),
    ("# why\n[ECHO 1]", "`(* why *)`"),
    ("[ECHO −1]", "`-`"),
    ("[ECHO –1]", "`-`"),
    ("[VAR f (int → int); ECHO 1]", "`->`"),
    ("[VAR f (int ∗ int -> int); ECHO 1]", "`*`"),
]

ONE_OF_EACH_KIND = [
    "",
    b"%PDF-1.4",
    "[CONST x 5; ECHO x]",
    "[ECHO −1]",
    "[\n  WHILE true [\n    ECHO 1;\n  ECHO 2\n]",
    "[ECHO 1 (* oops ]",
    "[\n  VAR x int\n  SET x 1\n]",
    "[CONST x int 1]",
    "[\n  FUN twice int [n:int] (mul 2 n);\n\tECHO (twice true)\n]",
    "[ECHO (if true 1 false)]",
    "[ECHO y; CONST y int 1; ECHO y]",
    "[ECHO (add 1)]",
    "[ECHO (3 4)]",
    "[ECHO len]",
    "[CONST x int 1; SET x 2]",
    "[PROC p [var x:int] [SET x 2]; VAR y int; CALL p y]",
    "[VAR x void; ECHO 1]",
    "[RETURN 1]",
    "[FUN f int [b:bool] [WHILE b [RETURN 1]]; ECHO 1]",
    "[FUN f int [b:bool] [IF b [RETURN 1] [RETURN 2]; RETURN 3]; ECHO 1]",
    "[\n  FUN REC f int [n:int] (add (div 6 n) (f (sub n 1)));\n  ECHO (f 3)\n]",
    "[ECHO (len (alloc -1))]",
    "[VAR x int; ECHO x]",
    "[ECHO (nth (alloc 2) 2)]",
    "[WHILE true [ECHO 1]]",
    "[FUN REC f int [n:int] (add 1 (f n)); ECHO (f 0)]",
    "[ECHO (len (alloc 10000001))]",
    "[ECHO " + "9" * 100_001 + "]",
    "[ECHO " + "(not " * 1000,
    " " * 1_000_001,
    "[(* \x1b[31m \x07 日本 *) ECHO x]",
]


@pytest.mark.parametrize(("source", "correction"), MISTAKES)
def test_a_common_mistake_gets_the_corrected_text(source, correction):
    assert correction in denot.run(source).error.hint


def test_each_kind_of_message():
    outcomes = [denot.run(source, max_steps=100, max_depth=50) for source in ONE_OF_EACH_KIND]
    outcomes += [denot.run("[ECHO 1; ECHO 2]", level="aps0"), denot.run("[ECHO add]", check=False)]
    text = "".join(f"# {o.error.kind}\n{render(o.error, o.file)}\n\n" for o in outcomes)
    assert "\x1b" not in text
    snapshot(Path(__file__).with_name("messages.txt"), text)


def assert_documented(content):
    for check in (True, False):
        outcome = denot.run(content, check=check, max_steps=200)
        assert outcome.status in EXIT_CODES
        assert (outcome.error is None) == (outcome.status == "ok")
        if outcome.error:
            assert render(outcome.error, "p.aps").replace("\n", "").isprintable()


@settings(max_examples=400)
@given(st.binary() | st.text() | st.text("[]();:,*->ECHOxif 1\n\x1b#_=").map("[ECHO ".__add__))
def test_any_bytes_give_a_documented_status(content):
    assert_documented(content)


@settings(max_examples=1500)
@given(st.sampled_from(EXAMPLES), st.sampled_from(["drop", "double", "swap"]), st.data())
@pytest.mark.slow
def test_any_change_of_one_token_gives_a_documented_status(path, change, data):
    tokens = [word.text for word in words(Source("", path.read_text(encoding="utf-8")))]
    i, j = (data.draw(st.integers(0, len(tokens) - 1)) for _ in range(2))
    if change == "swap":
        tokens[i], tokens[j] = tokens[j], tokens[i]
    else:
        tokens[i : i + 1] = [tokens[i]] * (0 if change == "drop" else 2)
    assert_documented(" ".join(tokens))


@pytest.mark.parametrize("character", ["\x1b", "\x7f", "\x01", "\u202e"])
def test_an_invisible_character_has_no_ascii_spelling(character):
    assert denot.run(f"[ECHO {character}1]").error.hint == "remove it"
