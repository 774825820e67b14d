"""A hint is worse than none if following it does not help."""

import random
import re
from collections import Counter

import pytest

import denot
from denot.messages.hint import with_first_that_helps
from denot.messages.source import Source
from denot.syntax.expected import in_ascii
from denot.syntax.hints import corrections
from denot.syntax.hints.other_languages import WORDS
from denot.syntax.levels import LEVELS
from denot.syntax.parser import PARSER
from denot.syntax.words import words
from denot.typecheck import advice
from denot.typecheck.missing_names import NOT_PRIMITIVE
from tests.helpers import EXAMPLES, echoed, process
from tests.messages.test_messages import MISTAKES

GIVES_TEXT = re.compile(r"write `|did you mean|first, as in|missing `|remove this|compare it")
KEYWORDS = PARSER.keywords.reserved
STRANGERS = [*KEYWORDS, *"[]();:,*+-=<#_×−→", "->", "var", "true", "1", "zz", "ad", "len", "for"]


@pytest.fixture
def follow(monkeypatch):
    """The error of a text, and the edit that its hint stands for."""
    offered = {}

    def remembering(problem, hints, helps):
        hints = list(hints)
        offered.update({hint.text: hint.edit for hint in reversed(hints)})
        return with_first_that_helps(problem, hints, helps)

    monkeypatch.setattr(corrections, "with_first_that_helps", remembering)
    monkeypatch.setattr(advice, "with_first_that_helps", remembering)

    def follow(text):
        offered.clear()
        error = error_of(text)
        return error, offered.get(error.hint) if error else None

    return follow


def error_of(text, **options):
    return denot.check(text, **options).swap().value_or(None)


def stop_of(error):
    """Where the parser stopped. Two errors blame a bracket that opens further back."""
    if error.kind == "unclosed" and error.notes:
        return error.notes[0].span.start
    return error.span.end - 1 if "an argument after" in error.message else error.span.start


def assert_helps(text, follow):
    """Gives the error, if its hint had corrected text."""
    error, edit = follow(text)
    if not (error and GIVES_TEXT.search(error.hint or "")):
        return None
    if error.kind == "missing-return":
        return None  # It names a keyword, and leaves the rest to the author.
    if error.kind == "character" and not edit:
        after = error_of(in_ascii(error.span).applied().text)
        assert not after or after.status != "syntax-error" or after.span.start != error.span.start
        return error
    assert edit, (text, error.hint)
    quotes = [quote.split("…")[0] for quote in re.findall(r"`(.*?)`", error.hint)]
    written = " ".join(edit.text.split())
    assert not written or any(written.startswith(quote) for quote in quotes), error.hint
    after = error_of(edit.applied().text)
    end = edit.span.start + len(edit.text)
    if after and error.status == "type-error":
        assert after.status == "type-error", (text, error.hint)
        assert not edit.span.start <= after.span.start <= after.span.end <= end, (text, error.hint)
        assert after.span[1:] != edit.moved(error.span), (text, error.hint)
    elif after and after.status == "syntax-error" and after.kind != "misplaced":
        assert stop_of(after) > end, (text, error.hint)
    return error


def with_one_token_changed(texts, count):
    chance = random.Random(0)
    for _ in range(count):
        source = Source("", chance.choice(texts))
        spans = list(words(source))
        _, start, end = span = chance.choice(spans)
        other = chance.choice([chance.choice(spans).text, chance.choice(STRANGERS)])
        new = chance.choice(["", other, other, f"{span.text} {other}", span.text.swapcase()])
        yield f"{source.text[:start]} {new} {source.text[end:]}"


def assert_all_help(texts, follow):
    errors = filter(None, (assert_helps(text, follow) for text in texts))
    return Counter(error.status for error in errors)


def test_the_corrections_of_common_mistakes_help(follow):
    counts = assert_all_help([text for text, _ in MISTAKES], follow)
    assert counts["syntax-error"] >= 20 and counts["type-error"] >= 7


@pytest.mark.parametrize("count", [600, pytest.param(10_000, marks=pytest.mark.slow)])
def test_corrections_help_where_one_token_of_an_example_is_changed(count, follow):
    texts = [path.read_text(encoding="utf-8") for path in EXAMPLES]
    counts = assert_all_help(with_one_token_changed(texts, count), follow)
    assert min(counts["syntax-error"], counts["type-error"]) > count / 50


def test_corrections_help_on_the_corpus(corpus, follow):
    counts = assert_all_help([content for _, content, _ in corpus], follow)
    assert counts["syntax-error"] and counts["type-error"]


@pytest.mark.slow
def test_corrections_help_where_one_token_of_the_corpus_is_changed(corpus, follow):
    texts = [content.decode() for _, content, _ in corpus if not error_of(content)]
    counts = assert_all_help(with_one_token_changed(texts, 10_000), follow)
    assert min(counts["syntax-error"], counts["type-error"]) > 200


@pytest.mark.parametrize(
    ("commands", "definition"),
    [
        ("SET k 1", "VAR k int;"),
        ("SET k (lt 1 2)", "VAR k bool;"),
        ("ECHO k; SET k 1", "VAR k int;"),
        ("SET true false", "VAR true bool;"),
        ("SET (nth k 0) true", "CONST k (vec bool) (alloc 1);"),
        ("CALL show 1", "PROC show [x:int] [ECHO 0];"),
        ("VAR b bool; CALL show (adr b) 1", "PROC show [var x:bool, y:int] [ECHO 0];"),
        ("PROC p [var b:bool] [ECHO 1]; CALL p (adr k)", "VAR k bool;"),
        ("PROC p [q:(int -> void)] [ECHO 1]; CALL p show", "PROC show [x:int] [ECHO 0];"),
        ("ECHO (g 1)", "FUN g int [x:int] 0;"),
        ("WHILE (g true) [ECHO 1]", "FUN g bool [x:bool] false;"),
        ("ECHO ((g 1) true)", "FUN g (bool -> int) [x:int] [x:bool]0;"),
        ("VAR n int; ECHO (g (adr n))", "FUN g int [var x:int] [RETURN 0];"),
        ("ECHO (g 1 2 3 4)", "FUN g int [x1:int, x2:int, x3:int, x4:int] 0;"),
        ("ECHO (g (g 1))", "FUN g int [x:int] 0;"),
        ("ECHO (if b 1 2)", "CONST b bool false;"),
        ("ECHO (len v)", "CONST v (vec int) (alloc 1);"),
        ("SET ad 1", "VAR ad int;"),
        ("ECHO mult", "CONST mult int 0;"),
    ],
)
def test_a_missing_name_gets_the_definition_that_its_use_needs(commands, definition):
    assert error_of(f"[{commands}]").hint.endswith(f"`{definition}`")
    assert error_of(f"[{definition} {commands}]") is None


@pytest.mark.parametrize("commands", ["ECHO (g g)", "PROC p [var x:int] [ECHO x]; CALL q p"])
def test_a_name_that_no_definition_fits_is_shown_none_that_does_not_parse(commands, follow):
    assert error_of(f"[{commands}]").hint.startswith("define it first")
    assert_helps(f"[{commands}]", follow)


def test_the_prompt_gets_hints_too():
    entries = ["(g true)", "CONST a bool b", "CONST k int 1", "SET k 2", ":type (mult 1 2)"]
    said = process("repl", stdin="\n".join(entries)).err
    wanted = ["FUN g int [x:bool] 0;", "CONST b bool false;", "VAR k int; SET k 1", "mul"]
    assert re.findall(r"hint: .*`(.*)`", said) == wanted


@pytest.mark.parametrize(
    ("text", "lacking", "instead"),
    [
        ("[FOR i 1 3 [ECHO i]]", "FOR", "WHILE"),
        ("[VAR i int; for (i = 0; i < 3; i++) [ECHO i]]", "for", "WHILE"),
        ("[REPEAT [ECHO 1] UNTIL true]", "REPEAT", "WHILE"),
        ("[WHILE true DO [ECHO 1]]", "DO", "WHILE"),
        ("[WHILE true [BREAK]]", "BREAK", "SET"),
        ("[ECHO (let k = 2 in k)]", "let", "CONST"),
        ("[ECHO let k = 2 in k]", "let", "CONST"),
        ("[ECHO (let k 2 k)]", "let", "CONST"),
        ("[ECHO (let ((k 2)) k)]", "let", "CONST"),
        ("[LET k = 2; ECHO k]", "LET", "CONST"),
        ("[IF true THEN [ECHO 1] ELSE [ECHO 2]]", "THEN", "IF"),
        ("[IF true [ECHO 1] ELSE [ECHO 2]]", "ELSE", "IF"),
        ("[ECHO (if true then 1 else 2)]", "then", "(if"),
        ("[ECHO ((fun x -> x) 1)]", "fun", "[x:int]"),
    ],
)
def test_a_construct_of_another_language_is_named_with_what_aps_has(text, lacking, instead):
    hint = error_of(text).hint
    assert hint.startswith(f"APS has no `{lacking}`: ") and f"`{instead}" in hint


def test_a_name_of_the_program_is_not_taken_for_such_a_construct():
    assert "APS has no" not in error_of("[CONST loop int 1; ECHO (loop + 1)]").hint
    assert "`FUN`" in error_of("[fun f int [x:int] x; ECHO 1]").hint


@pytest.mark.parametrize("instead", sorted(set(WORDS.values())))
def test_what_aps_has_instead_is_well_typed(instead):
    given = "VAR i int; VAR going bool; CONST a bool true; CONST b bool true"
    for example in re.findall(r"(?:as in|or) `(.*?)`", instead) or [None]:
        uses = [example, f"ECHO {example}", f"ECHO ({example} 1)", f"WHILE false {example}"]
        assert any(error_of(f"[{given}; {use}; ECHO 0]") is None for use in uses)


@pytest.mark.parametrize("name", NOT_PRIMITIVE)
def test_an_operator_that_aps_lacks_is_spelt_out_with_its_meaning(name, follow):
    for a, b in [(7, 3), (3, 7), (3, 3)]:
        meanings = {"gt": a > b, "le": a <= b, "ge": a >= b, "ne": a != b, "mo": a % b}
        form = "{}" if name == "mod" else "(if {} 1 0)"
        _, edit = follow(f"[ECHO {form.format(f'({name} {a} {b})')}]")
        assert echoed(edit.applied().text) == [meanings[name[:2]]]


@pytest.mark.parametrize(
    ("text", "misleading"),
    [
        ("[FUN f bool [x:int] true; CALL f 1]", "ECHO"),
        ("[PROC p [x:int] [ECHO x]; ECHO (add 1 (p 1))]", "CALL p"),
        ("[PROC p [var x:int] [ECHO x]; CONST k int 1; CALL p k]", "(adr k)"),
        ("[CONST k int 1; CONST k int (add k 1); SET k 2]", "SET k"),
        ("[VAR x int; x 1]", "ECHO"),
        ("[VAR x int; ECHO x 1]", "(x 1)"),
        ("[SHOW 1]", "(SHOW 1)"),
        ("[ECHO (1 + 2 + 3)]", "write"),
        ("[ECHO (7 % 2)]", "comment"),
    ],
)
def test_a_correction_that_would_not_help_is_not_offered(text, misleading):
    assert misleading not in (error_of(text).hint or "")


@pytest.mark.parametrize(
    "text", ["[VAR v (vec int); ECHO 1;]", "[VAR v (vec int); ECHO 1]", "[ECHO 1; ECHO 2;]"]
)
def test_the_level_that_a_hint_names_accepts_the_program(text):
    accepting = [level for level in LEVELS if not error_of(text, level=level)]
    for level in set(LEVELS) - set(accepting):
        assert re.findall(r"--level ([\w-]+)", error_of(text, level=level).hint) == accepting[:1]


def test_a_semicolon_between_parameters_becomes_a_comma():
    assert error_of("[FUN f int [x:int; y:int] x; ECHO 1]").hint.endswith("commas: write `,`")
