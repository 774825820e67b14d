"""Other ways to spell APS, each with the trivial program that shows whether it is needed."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from denot.kernel.form import separated
from denot.kernel.phrase import Part
from denot.syntax import tree
from denot.syntax.levels import Level
from denot.syntax.parser import PARSER
from denot.syntax.scopes import OPERATORS
from denot.syntax.tree import Phrase

Reshape = Callable[[Phrase, list[Part]], list[Part]]


@dataclass(frozen=True, eq=False)
class Spelling:
    """`reshape` changes the parts of a phrase, and then `reword` the whole text.

    A grammar that also takes the `nonsense` spelling is lax, and has no spelling of its own.
    """

    id: str
    title: str
    reshape: Reshape = field(default=lambda phrase, spelt: spelt, repr=False)
    reword: Callable[[str], str] = field(default=str, repr=False)
    nonsense: "Spelling | None" = field(default=None, repr=False)


Dialect = tuple[Spelling, ...]


def spelt(program: tree.Program, text: str, dialect: Sequence[Spelling]) -> str:
    """The file for `program`. Its own `text` is kept unless a phrase must change shape."""
    pending: list[Part] = [program] if dialect else []
    words, is_reshaped = [], False
    while pending:
        if isinstance(part := pending.pop(), str):
            words.append(part)
            continue
        inner = usual = part.spelling()
        for spelling in dialect:
            inner = spelling.reshape(part, inner)
        is_reshaped |= inner is not usual
        pending += reversed(inner)
    text = ("".join(words) if is_reshaped else text.rstrip("\n")) + "\n"
    # A name is told from a keyword by the course's spelling, so keywords change last.
    for spelling in sorted(dialect, key=lambda spelling: spelling is not _LOWER_CASE_NAMES):
        text = spelling.reword(text)
    return text


def _word(course: str, theirs: str) -> Spelling:
    id = f"{theirs}-for-{course}".lower().replace(" ", "-")
    if course.lower() == theirs.lower():
        id = f"{'lower' if theirs.islower() else 'upper'}-case-{course.lower()}"
    title, pattern = f"`{course}` is spelt `{theirs}`", re.compile(rf"\b{course}\b")
    nonsense = Spelling(id, title, reword=partial(pattern.sub, theirs[0] + "zebra"))
    return Spelling(id, title, reword=partial(pattern.sub, theirs), nonsense=nonsense)


def _words(course: str, others: str = "") -> list[Spelling]:
    return [_word(course, theirs) for theirs in (course.swapcase(), *others.split())]


def _shape(id: str, title: str, applies: Callable[[Phrase], object], reshape: Reshape) -> Spelling:
    return Spelling(id, title, lambda phrase, old: reshape(phrase, old) if applies(phrase) else old)


def _is(*kinds: type[Phrase]) -> Callable[[Phrase], bool]:
    return lambda phrase: isinstance(phrase, kinds)


def _parenthesising(*fields: str) -> Reshape:
    def reshape(phrase: Phrase, old: list[Part]) -> list[Part]:
        inside = {id(getattr(phrase, name)) for name in fields}
        return [new for part in old for new in (["(", part, ")"] if id(part) in inside else [part])]

    return reshape


def _bare(phrase: Phrase, old: list[Part]) -> list[Part]:
    return old[1:-1]


def _is_operation(phrase: Phrase) -> bool:
    function = phrase.function if isinstance(phrase, tree.Application) else None
    return isinstance(function, tree.Name) and function.name in OPERATORS


def _call(id: str, example: str, opening: str, between: str, closing: str) -> Spelling:
    def reshape(phrase: Phrase, old: list[Part]) -> list[Part]:
        assert isinstance(phrase, tree.Call)
        return ["CALL ", phrase.function, opening, *separated(phrase.arguments, between), closing]

    return _shape(id, f"a call is spelt `{example}`", _is(tree.Call), reshape)


def _subtraction(phrase: Phrase, old: list[Part]) -> list[Part]:
    assert isinstance(phrase, tree.Number)
    operands = tree.Number(0), tree.Number(-phrase.value)
    return [tree.Application(tree.Name(tree.Identifier("sub")), operands)]


def _renaming(id: str, title: str, pattern: str, rename: Callable[[str], str]) -> Spelling:
    def reword(text: str) -> str:
        return re.sub(
            pattern, lambda x: x[0] if x[0] in PARSER.keywords.reserved else rename(x[0]), text
        )

    return Spelling(id, title, reword=reword)


def _condition(kind: type[Phrase]) -> Spelling:
    title = "a statement's condition needs parentheses of its own"
    return _shape("parenthesised-condition", title, _is(kind), _parenthesising("test"))


def _body(kind: type[Phrase]) -> Spelling:
    title = "a function's body needs parentheses of its own"
    return _shape("parenthesised-body", title, _is(kind), _parenthesising("body"))


def _operators(applies: Callable[[Phrase], bool]) -> Spelling:
    return _shape("bare-operators", "operators take no parentheses: `add 1 2`", applies, _bare)


def _if(example: str, *fields: str) -> Spelling:
    def reshape(phrase: Phrase, old: list[Part]) -> list[Part]:
        return _parenthesising(*fields)(phrase, old[1:-1])

    return _shape("bare-if", f"`if` is spelt `{example}`", _is(tree.If), reshape)


_LOWER_CASE_NAMES = _renaming(
    "no-upper-case-name", "a name cannot start in upper case", r"\b[A-Z]\w*", lambda x: f"u{x}"
)
_LETTERS = str.maketrans("0123456789", "zutqcsphfn")

# Any program needs these, so they are tried on the very first one.
OF_PROGRAMS = (
    _shape(
        "parenthesised-echo", "`ECHO` is spelt `ECHO (e)`", _is(tree.Echo), _parenthesising("value")
    ),
    *_words("ECHO"),
    _shape(
        "final-semicolon",
        "a block needs `;` before its `]`",
        _is(tree.Block),
        lambda block, old: [*old[:-1], ";", "]"],
    ),
    Spelling(
        "bare-program", "a program takes no brackets", reword=lambda t: t.strip()[1:-1] + "\n"
    ),
    Spelling("no-final-newline", "a file cannot end with a newline", reword=str.rstrip),
)


class Probe(NamedTuple):
    """A program that echoes 4217. If it fails as it is, each spelling is tried on it."""

    level: Level
    text: str
    spellings: Sequence[Spelling]


PROBES = (
    Probe("aps0", "[CONST x int 4217; ECHO x]", _words("CONST")),
    Probe("aps0", "[ECHO (add 4200 17)]", [_operators(_is_operation), *_words("add", "plus")]),
    Probe("aps0", "[ECHO (sub 4220 3)]", _words("sub", "minus")),
    Probe("aps0", "[ECHO (mul 4217 1)]", _words("mul", "mult times")),
    Probe("aps0", "[ECHO (div 8434 2)]", _words("div")),
    Probe(
        "aps0",
        "[CONST x int -1; ECHO 4217]",
        [
            _shape(
                "no-negative-literal",
                "a negative literal is not read",
                lambda phrase: isinstance(phrase, tree.Number) and phrase.value < 0,
                _subtraction,
            )
        ],
    ),
    Probe("aps0", "[CONST N int 4217; ECHO N]", [_LOWER_CASE_NAMES]),
    Probe(
        "aps0",
        "[CONST x1 int 4217; ECHO x1]",
        [
            _renaming(
                "no-digit-in-name",
                "a name cannot hold a digit",
                r"\b[A-Za-z]+[0-9]\w*",
                lambda x: x.translate(_LETTERS) + "z",
            )
        ],
    ),
    Probe("aps0", "[CONST b bool true; ECHO 4217]", [_word("true", "True"), _word("true", "TRUE")]),
    Probe(
        "aps0",
        "[CONST b bool false; ECHO 4217]",
        [_word("false", "False"), _word("false", "FALSE")],
    ),
    Probe(
        "aps0",
        "[ECHO (if true 4217 0)]",
        [
            *_words("if"),
            _if("if c a b"),
            _if("if (c) a b", "test"),
            _if("if (c) a (b)", "test", "no"),
            _if("if (c) (a) (b)", "test", "yes", "no"),
        ],
    ),
    Probe(
        "aps0", "[ECHO (if (and true true) 4217 0)]", [_operators(_is(tree.And)), *_words("and")]
    ),
    Probe("aps0", "[ECHO (if (or true true) 4217 0)]", [_operators(_is(tree.Or)), *_words("or")]),
    Probe("aps0", "[FUN f int [x:int] x; ECHO 4217]", [_body(tree.Fun), *_words("FUN")]),
    Probe(
        "aps0", "[FUN REC f int [x:int] x; ECHO 4217]", [*_words("REC"), _word("FUN REC", "FUNREC")]
    ),
    Probe("aps0", "[CONST f (int -> int) [x:int]x; ECHO 4217]", [_body(tree.Abstraction)]),
    Probe(
        "aps0",
        "[FUN f int [x:int, y:int] x; ECHO 4217]",
        [
            _shape(
                "semicolons-between-parameters",
                "parameters are separated by `;`",
                _is(tree.Abstraction, tree.Routine),
                lambda routine, old: ["; " if part == ", " else part for part in old],
            )
        ],
    ),
    Probe("aps1", "[VAR x int; ECHO 4217]", _words("VAR")),
    Probe("aps1", "[VAR x int; SET x 1; ECHO 4217]", _words("SET")),
    Probe("aps1", "[IF true [ECHO 4217] [ECHO 0]]", [*_words("IF"), _condition(tree.IfStatement)]),
    Probe("aps1", "[WHILE false [ECHO 0]; ECHO 4217]", [*_words("WHILE"), _condition(tree.While)]),
    Probe("aps1", "[PROC p [x:int] [ECHO x]; ECHO 4217]", _words("PROC")),
    Probe("aps1", "[PROC REC p [x:int] [ECHO x]; ECHO 4217]", [_word("PROC REC", "PROCREC")]),
    Probe(
        "aps1",
        "[PROC p [x:int, y:int] [ECHO 4217]; CALL p 1 2]",
        [
            _call("commas-in-call", "CALL p a, b", " ", ", ", ""),
            _call("parenthesised-call", "CALL p (a b)", " (", " ", ")"),
            _call("parenthesised-call", "CALL p (a, b)", " (", ", ", ")"),
            *_words("CALL"),
        ],
    ),
    Probe("aps1a", "[PROC p [var x:int] [ECHO 1]; ECHO 4217]", _words("var", "ref")),
    Probe(
        "aps1a",
        "[PROC p [var x:int] [ECHO 4217]; VAR a int; CALL p (adr a)]",
        [
            *_words("adr"),
            _shape("bare-adr", "`adr` takes no parentheses", _is(tree.Address), _bare),
        ],
    ),
    Probe(
        "aps2",
        "[FUN f int [v:(vec int)] 1; ECHO 4217]",
        [*_words("vec"), _shape("bare-vec", "`vec` takes no parentheses", _is(tree.Vec), _bare)],
    ),
    Probe("aps2", "[CONST v (vec int) (alloc 1); ECHO 4217]", _words("alloc")),
    Probe("aps2", "[CONST n int (len (alloc 1)); ECHO 4217]", _words("len", "length")),
    Probe("aps2", "[CONST v (vec int) (alloc 1); SET (nth v 0) 1; ECHO 4217]", _words("nth")),
    Probe("aps3", "[FUN f int [x:int] [RETURN x]; ECHO 4217]", _words("RETURN")),
)

SPELLINGS = (*OF_PROGRAMS, *[spelling for probe in PROBES for spelling in probe.spellings])
