"""APS text to its syntax tree."""

import os
from itertools import pairwise

from denot.kernel.room import collector_paused
from denot.messages.limits import MAX_NESTING
from denot.messages.problem import Note, Problem, Refusal
from denot.messages.source import Source, Span
from denot.syntax import tree
from denot.syntax.grammar import Builder, Grammar, Mismatch, Parsed, integer
from denot.syntax.words import check_nesting


def parse_program(source: Source) -> tree.Program:
    return _parse(source, "program", tree.Program)


def parse_expression(source: Source) -> tree.Expr:
    return _parse(source, "expr", tree.Expr)


def parse_entry(source: Source) -> tree.Expr | tree.Block:
    """An expression, or commands with or without brackets; these may end with a definition."""
    entry = _parse(source, "entry", tree.Phrase)
    assert isinstance(entry, tree.Expr | tree.Block)
    return entry


def _parse(source: Source, start: str, category: type[Parsed]) -> Parsed:
    check_nesting(source)
    with collector_paused():
        return _GRAMMAR.parse(source, start, category)


def _misplaced(message: str, span: Span, hint: str, *notes: Note) -> Refusal:
    return Refusal(Problem("syntax-error", "misplaced", message, span, hint=hint, notes=notes))


def _sequence(*commands: tree.Command, span: Span) -> tree.Block:
    for command, following in pairwise(commands):
        if isinstance(command, tree.Return):
            raise _misplaced(
                "expected the end of the block after `RETURN`, found another command",
                following.span,
                "this command could never run: move it before the `RETURN`, or remove it",
                Note(command.span, "the function is left here"),
            )
    return tree.Block(commands, span=span)


def _block(*commands: tree.Command, span: Span) -> tree.Block:
    if isinstance(last := commands[-1], tree.Definition):
        raise _misplaced(
            "expected a statement at the end of the block, found a definition",
            last.span,
            f"nothing could use `{last.name}`: add a statement after it, such as `ECHO 0`",
        )
    return _sequence(*commands, span=span)


def _entry(*parts: tree.Phrase, span: Span) -> tree.Phrase:
    commands = [part for part in parts if isinstance(part, tree.Command)]
    return _sequence(*commands, span=span) if commands else parts[0]


def _without_var(node: type[tree.Abstraction | tree.Fun]) -> Builder:
    def build(*parts: object, span: Span) -> object:
        builder: Builder = node
        phrase = builder(*parts, span=span)
        for parameter in phrase.parameters:
            if isinstance(parameter, tree.VarParameter):
                raise _misplaced(
                    "expected a plain parameter, found a `var` one: the body is an expression",
                    parameter.span,
                    "only a block can `SET`: remove `var`, or write a `FUN` or `PROC` with a block",
                )
        return phrase

    return build


def _procedure(node: type[tree.Proc]) -> Builder:
    return lambda name, parameters, body, span: node(name, tree.VOID, parameters, body, span=span)


def _base(name: str) -> Builder:
    return lambda span: tree.Base(name, span=span)


def _several(*parts: tree.Phrase, span: Span) -> tuple[tree.Phrase, ...]:
    return parts


def _call(name: tree.Identifier, arguments: tuple[tree.Expr, ...], span: Span) -> tree.Call:
    return tree.Call(tree.Name(name, span=name.span), arguments, span=span)


def _explain(mismatch: Mismatch) -> Problem:
    from denot.syntax.hints.corrections import explain

    return explain(mismatch)


_BUILDERS: dict[str, Builder] = {
    "program": tree.Program,
    "entry": _entry,
    "block": _block,
    "const": tree.Const,
    "fun": _without_var(tree.Fun),
    "fun_rec": _without_var(tree.FunRec),
    "var": tree.Var,
    "proc": _procedure(tree.Proc),
    "proc_rec": _procedure(tree.ProcRec),
    "fun_block": tree.FunBlock,
    "fun_block_rec": tree.FunBlockRec,
    "echo": tree.Echo,
    "set": tree.Set,
    "if_statement": tree.IfStatement,
    "while": tree.While,
    "call": _call,
    "return": tree.Return,
    "int": _base("int"),
    "bool": _base("bool"),
    "void": _base("void"),
    "arrow": tree.Arrow,
    "vec": tree.Vec,
    "types": _several,
    "parameters": _several,
    "parameter": tree.Parameter,
    "var_parameter": tree.VarParameter,
    "number": lambda literal, span: tree.Number(integer(literal), span=span),
    "identifier": tree.Name,
    "if": tree.If,
    "and": tree.And,
    "or": tree.Or,
    "application": tree.Application,
    "abstraction": _without_var(tree.Abstraction),
    "arguments": _several,
    "address": tree.Address,
    "variable": tree.Variable,
    "cell": tree.Cell,
    "name": lambda name, span: name,
}

_GRAMMAR = Grammar(
    os.path.join(os.path.dirname(__file__), "aps.lark"),
    ("program", "expr", "entry"),
    _BUILDERS,
    _explain,
    # `check_nesting` is the real bound: one bracket makes at most three levels of parse tree.
    max_height=4 * MAX_NESTING,
)
