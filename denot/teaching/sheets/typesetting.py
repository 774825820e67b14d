"""Text for the templates of a sheet. It is never cut short, and keeps its no-break spaces."""

import re
import unicodedata
from collections.abc import Callable

from denot.messages.words import printable
from denot.teaching.notation.latex import Made, breakable, formula

_NO_BREAK = re.compile("[\xa0\u202f]")
# TeX reads lines of a bounded length, so a long one is written in pieces.
_PIECE = re.compile(r".{1,500}\S{0,40}")


def visible(text: str) -> str:
    """With each control character spelt out, except for line breaks."""
    lines = unicodedata.normalize("NFC", text).expandtabs(4).splitlines()
    return "\n".join("\xa0".join(map(printable, _NO_BREAK.split(line))) for line in lines)


def verbatim(text: str, write: Callable[[str], str] = breakable) -> Made:
    """A teacher's text, or a line of a program, as LaTeX that prints just that."""
    lines = [
        "~".join("%\n".join(map(write, _PIECE.findall(part))) for part in line.split("\xa0"))
        for line in visible(text).split("\n")
    ]
    return Made("\\par\n".join(line or r"\smallskip{}" * (len(lines) > 1) for line in lines))


def prose(text: str) -> Made:
    """One of our own sentences as LaTeX, with subscripts, and with code between backquotes."""
    # A line does not end inside an entry such as x = inZ(5).
    parts = [verbatim(part.replace(" = ", "\xa0=\xa0"), formula) for part in text.split("`")]
    parts[1::2] = [Made(rf"\texttt{{{verbatim(code)}}}") for code in text.split("`")[1::2]]
    return Made("".join(parts))
