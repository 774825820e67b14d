"""Random texts in the two small languages, from grammars in which {X} stands for an X."""

import re
from collections.abc import Mapping, Sequence

from denot.generation.tape import Tape

_DIGIT = "0|1|2|3|4|5|6|7|8|9"
# The choices are separated by |. Those of {x} end the recursion of {X}.
_CHOICES = {
    "expr": {
        "start": "{B} and {B}|{B} or {B}|not {B}",
        "B": "{b}|({A} = {A})|({A} <= {A})|(not {B})|({B} and {B})|({B} or {B})",
        "b": "true|false",
        "A": "{a}|({A} + {A})|({A} - {A})|({A} * {A})|({A} / {A})",
        "a": _DIGIT,
    },
    "let": {
        "start": "let x = {digit} in let y = {digit} in let fun f({name}:N):N = {N} in {N}",
        "N": "{n}|({N} + {N})|({N} * {N})|(if {N} > {N} then {N} else {N})|f({N})|g({N})"
        "|(let {name} = {N} in {N})|(let fun g({name}:N):N = {N} in {N})",
        "n": "{name}|{digit}",
        "name": "x|y",
        "digit": _DIGIT,
    },
}
_DEPTH = 3


def infix_text(language: str, tape: Tape) -> str:
    """Generate a text. It may be ill typed, in which case the caller discards it."""
    grammar = {symbol: choices.split("|") for symbol, choices in _CHOICES[language].items()}
    return _expanded("start", grammar, tape, _DEPTH + 1)


def _expanded(symbol: str, grammar: Mapping[str, Sequence[str]], tape: Tape, depth: int) -> str:
    choice = tape.pick(grammar[symbol if depth > 0 else symbol.lower()])
    return re.sub(r"{(\w+)}", lambda part: _expanded(part[1], grammar, tape, depth - 1), choice)
