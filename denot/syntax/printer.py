"""A syntax tree as text: on one line, abridged, or laid out."""

from collections.abc import Iterator, Sequence
from functools import singledispatch

from denot.messages.words import QUOTE_WIDTH, short_number
from denot.syntax import tree
from denot.syntax.tree import Phrase

Part = str | Phrase
LINE_WIDTH = 72


def separated(phrases: Sequence[Phrase], separator: str) -> list[Part]:
    return [part for phrase in phrases for part in (separator, phrase)][1:]


def _form(*parts: Part) -> list[Part]:
    return ["(", *[spaced for part in parts for spaced in (" ", part)][1:], ")"]


def _command(*parts: Part) -> list[Part]:
    return _form(*parts)[1:-1]


@singledispatch
def parts(phrase: Phrase) -> list[Part]:
    """The words and inner phrases that spell `phrase`. Other kinds of phrase register theirs."""
    match phrase:
        case tree.Number(value):
            return [str(value)]
        case tree.Name(name) | tree.Variable(name) | tree.Base(name):
            return [name]
        case tree.Application(function, arguments):
            return _form(function, *arguments)
        case tree.If(test, yes, no):
            return _form("if", test, yes, no)
        case tree.Connective(left, right):
            return _form("and" if isinstance(phrase, tree.And) else "or", left, right)
        case tree.Abstraction(parameters, body):
            return ["[", *separated(parameters, ", "), "]", body]
        case tree.Address(place):
            return _form("adr", place)
        case tree.Cell(vector, index):
            return _form("nth", vector, index)
        case tree.Arrow(parameters, result):
            return ["(", *separated(parameters, " * "), " -> ", result, ")"]
        case tree.Vec(element):
            return _form("vec", element)
        case tree.Parameter(name, type):
            return ["var " if isinstance(phrase, tree.VarParameter) else "", name, ":", type]
        case tree.Const(name, type, value):
            return _command("CONST", name, type, value)
        case tree.Var(name, type):
            return _command("VAR", name, type)
        case tree.Routine(name, type, parameters, body):
            named = f"REC {name}" if phrase.recursive else name
            head = ("PROC", named) if isinstance(phrase, tree.Proc) else ("FUN", named, type)
            return [*_command(*head), " ", "[", *separated(parameters, ", "), "]", " ", body]
        case tree.Echo(value):
            return _command("ECHO", value)
        case tree.Set(place, value):
            return _command("SET", place, value)
        case tree.IfStatement(test, yes, no):
            return _command("IF", test, yes, no)
        case tree.While(test, body):
            return _command("WHILE", test, body)
        case tree.Call(function, arguments):
            return _command("CALL", function, *arguments)
        case tree.Return(value):
            return _command("RETURN", value)
        case tree.Block(commands):
            return ["[", *separated(commands, "; "), "]"]
        case tree.Program(block):
            return [block]
    raise TypeError(f"cannot print a {phrase.__class__.__name__}")


def _pieces(phrase: Phrase) -> Iterator[str]:
    pending: list[Part] = [phrase]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        else:
            pending.extend(reversed(parts(part)))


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
                pending.extend(reversed(parts(part)))
            continue
        # The first `…` stands for all that is left inside its own brackets.
        ending = "…" + "".join(closers).removeprefix("; …")
        if len(text + ending) < width and text.endswith((" ", "(", "[", "]")):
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
        inner = [part if isinstance(part, str) else pretty(part, indent) for part in parts(phrase)]
        return "".join(inner)
    lines = [f"{indent}  {pretty(command, indent + '  ')}" for command in phrase.commands]
    return "[\n" + ";\n".join(lines) + f"\n{indent}]"
