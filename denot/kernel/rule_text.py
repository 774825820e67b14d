"""Reads rules that are written as on a blackboard.

    ρ ⊢ e ⇝ inZ(0)
    ───────────────── LOOP0
    ρ ⊢ WHILE e b ⇝ ε
    when the test gives inZ(0)

Premises are separated by two spaces or more, or by lines, and rules by an empty line. The name may
be followed by `since LEVEL` and `until LEVEL`. The line with `when` is optional, and a line that
starts with `#` is a comment.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from denot.kernel.form import Hole, pieces_of
from denot.kernel.ladder import LEVELS, Level
from denot.kernel.notation import Notation, Pattern, Words, splits
from denot.kernel.rule import Claim, Condition, Premise, Rule
from denot.kernel.terms import Listed, Term, Variable

_BAR = re.compile(r"[─—_=-]{3,}\s*(\S*)(?: since (\S+))?(?: until (\S+))?")
_LEVELS: dict[str, Level] = {level: level for level in LEVELS}
_EQUALITY: Pattern = [Hole("", None, None), "=", Hole("", None, None)]


class Unreadable(Exception):
    """`text` is the part of the rules that could not be read."""

    def __init__(self, message: str, text: str) -> None:
        super().__init__(message)
        self.text = text


def blocks_of(text: str) -> Iterator[list[str]]:
    lines = [line.strip() for line in text.splitlines() if not line.lstrip().startswith("#")]
    return (list(block) for is_text, block in groupby(lines, bool) if is_text)


def read_rule(lines: Sequence[str], notation: Notation, since: Level, file: str) -> Rule:
    bars = [(index, bar) for index, line in enumerate(lines) if (bar := _BAR.fullmatch(line))]
    if len(bars) != 1:
        message = "a rule has one bar, such as `----- NAME`, and an empty line before the next rule"
        raise Unreadable(message, lines[bars[1][0] if bars else 0])
    ((index, bar),) = bars
    first, until = _LEVELS.get(bar[2] or since), _LEVELS.get(bar[3] or "aps3")
    below, when = [*lines[index + 1 :]], None
    if below and below[-1].startswith("when "):
        when = below.pop().removeprefix("when ")
    if not (bar[1] and first and until and len(below) == 1):
        raise Unreadable("expected the rule's name after this bar, and one line under it", bar[0])
    texts = [text for line in lines[:index] for text in re.split(r"\s{2,}", line)]
    premises = tuple(_premise(text, notation) for text in texts)
    conclusion = _claim(notation.words(below[0]), notation, has_effects=True)
    if not conclusion or isinstance(conclusion.phrase, Variable):
        raise _unreadable("conclusion", below[0], notation)
    return Rule(
        bar[1].strip("()"), premises, conclusion, notation, first, until, when, file, bar[0]
    )


def _premise(text: str, notation: Notation) -> Premise:
    words = notation.words(text)
    if claim := _claim(words, notation, has_effects=False):
        return claim
    for left, right in splits(_EQUALITY, words):
        if (term := notation.term(left)) and (pattern := notation.term(right)):
            return Condition(term, pattern)
    if term := notation.term(words, bool):
        return Condition(term)
    raise _unreadable("premise", text, notation)


def _claim(words: Words, notation: Notation, has_effects: bool) -> Claim | None:
    for template, kind in notation.judgements.items():
        pattern = notation.pattern(pieces_of(template))
        fields = [piece.field for piece in pattern if isinstance(piece, Hole)]
        for filling in splits(pattern, words):
            parts = dict(zip(fields, filling, strict=True))
            context = notation.term(parts["context"]) if "context" in parts else None
            phrase = _one_or_each(parts["phrase"], notation, kind)
            result, effects = _one_or_each(parts["result"], notation, object), list[Term]()
            if not result and has_effects and notation.state:
                results = notation.terms(parts["result"], object, ", ")
                if isinstance(results, Listed):
                    result, *effects = results.parts
            if phrase and result and (context or "context" not in parts):
                return Claim(template, context, phrase, result, tuple(effects))
    return None


def _one_or_each(words: Words, notation: Notation, kind: type) -> Term | None:
    one = notation.term(words, kind)
    return one or (notation.terms(words, kind, " ") if words[-1] == "…" else None)


def _unreadable(what: str, text: str, notation: Notation) -> Unreadable:
    known = {word for operator in notation.operators for word in notation.words(operator.template)}
    known |= {word for template in notation.judgements for word in notation.words(template)}
    words = notation.words(text)
    if words.count("⊢") > 1:
        return Unreadable("put two spaces or more between two premises", text)
    if "⊢" in words and set(words[: words.index("⊢")]) & set(notation.state):
        return Unreadable("write this judgement without σ and ω: denot adds them", text)
    if "⊢" in words and not {"⇝", ":"} & set(words):
        return Unreadable("expected `⇝` (or `~>`) before a value, or `:` before a type", text)
    for word in words:
        if word not in known and not notation.term((word,)):
            return Unreadable(f"`{word}` means nothing here", text)
    return Unreadable(f"this {what} is not in the notation of the rules", text)
