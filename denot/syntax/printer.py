"""A syntax tree as text: on one line, abridged, or laid out."""

from collections.abc import Iterator

from denot.kernel.phrase import Part, Phrase
from denot.messages.words import QUOTE_WIDTH, short_number
from denot.syntax import tree

LINE_WIDTH = 72


def _pieces(phrase: Phrase) -> Iterator[str]:
    pending: list[Part] = [phrase]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        else:
            pending.extend(reversed(part.spelling()))


def show(phrase: Phrase) -> str:
    """`phrase` in full, on one line. Parsing it gives `phrase` again."""
    return "".join(_pieces(phrase))


def brief(phrase: Phrase, width: int = QUOTE_WIDTH) -> str:
    """`phrase` in about `width` characters: its start, then `…` and the brackets left open."""
    text, cut = "", ""
    closers: list[str] = []
    pending: list[Part] = [phrase]
    while pending:
        part = pending.pop()
        if not isinstance(part, str):
            if closers and isinstance(part, tree.Command):
                closers[0] = "; …" * (pending[-1] == "; ") + closers[0][-1]
            if isinstance(part, tree.Number):
                pending.append(short_number(part.value))
            else:
                pending.extend(reversed(part.spelling()))
            continue
        # The first `…` stands for all that is left inside its own brackets.
        ending = "…" + "".join(closers).removeprefix("; …")
        is_break = text.endswith((" ", "(", "[", "]")) and not text.endswith(" REC ")
        if is_break and len(text + ending) < width:
            cut = text + ending
        text += part
        if len(text) > width:
            return cut or text[: width - 1] + "…"
        if part in ("(", "["):
            closers.insert(0, {"(": ")", "[": "]"}[part])
        elif part in (")", "]"):
            closers.pop(0)
    return text


def pretty(phrase: Phrase, indent: str = "") -> str:
    """`phrase` in full, with one command a line in each block that is too long for one line."""
    flat = show(phrase)
    if len(indent) + len(flat) <= LINE_WIDTH or isinstance(phrase, tree.Expr):
        return flat
    if not isinstance(phrase, tree.Block):
        parts = phrase.spelling()
        return "".join([part if isinstance(part, str) else pretty(part, indent) for part in parts])
    lines = [f"{indent}  {pretty(command, indent + '  ')}" for command in phrase.commands]
    return "[\n" + ";\n".join(lines) + f"\n{indent}]"
