"""Guesses at what the author of an ill-typed phrase meant, with the corrected text."""

import re
from collections.abc import Sequence

from denot.messages.problem import Note
from denot.messages.source import Span
from denot.messages.words import listed, near_miss, quoted
from denot.syntax import tree
from denot.syntax.printer import brief, show
from denot.typecheck.context import Context
from denot.typecheck.types import is_procedure

APPLIED = {"alloc": "(alloc n)", "len": "(len v)", "nth": "(nth v i)", "vset": "(vset v i x)"}
_NOT_PRIMITIVE = {
    "gt": "(lt b a)",
    "le": "(not (lt b a))",
    "leq": "(not (lt b a))",
    "ge": "(not (lt a b))",
    "geq": "(not (lt a b))",
    "neq": "(not (eq a b))",
    "mod": "(sub a (mul b (div a b)))",
}


def for_unbound(name: tree.Identifier, Γ: Context) -> tuple[str, list[Note]]:
    enclosing: Context | None = Γ
    while enclosing:
        if (routine := enclosing.routine) and routine.name == name:
            keyword = "PROC" if isinstance(routine, tree.Proc) else "FUN"
            hint = f"a definition sees itself only with `REC`: write `{keyword} REC {name}`"
            return hint, [Note(routine.name.span, "defined here, without `REC`")]
        enclosing = enclosing.parent
    source = name.span.source
    if found := re.search(rf"\b(?:CONST|VAR|FUN|PROC|REC)\s+({name})\b", source.text):
        hint = "a name is known from the end of its definition to the end of that block"
        return hint, [Note(Span(source, *found.span(1)), "this definition is not in scope")]
    if name in _NOT_PRIMITIVE:
        return f"APS has no `{name}`: for `({name} a b)`, write `{_NOT_PRIMITIVE[name]}`", []
    if close := near_miss(name, sorted([*Γ.assumptions, "if", "and", "or", "adr"])):
        return f"did you mean `{close}`?", []
    return f"define it before this line, as in {quoted(f'CONST {name} int 0;')}", []


def for_mismatch(e: tree.Expr, found: tree.Type, expected: tree.Type) -> str | None:
    text = brief(e, 36)
    if (found, expected) == (tree.BOOL, tree.INT):
        return f"a boolean is not a number: to make it one, write `(if {text} 1 0)`"
    if (found, expected) == (tree.INT, tree.BOOL):
        if isinstance(e, tree.Number) and e.value in (0, 1):
            return f"a number is not a boolean: write `{'true' if e.value else 'false'}`"
        return f"a number is not a boolean: compare it, as in `(eq {text} 0)`"
    if isinstance(found, tree.Arrow) and show(found.result) == show(expected):
        return f"this is a function that is not applied: write `({text} …)`"
    if isinstance(found, tree.Vec) and show(found.element) == show(expected):
        return f"this is a whole vector: for one cell, write `(nth {text} 0)`"
    return None


def for_not_callable(site: tree.CallSite, found: tree.Type, Γ: Context) -> str | None:
    function, *arguments = [brief(e, 24) for e in (site.function, *site.arguments)]
    written = " ".join([function, *arguments])
    if isinstance(site, tree.Call):
        if isinstance(found, tree.Arrow):
            return f"a function's result must be used: write {quoted(f'ECHO ({written})')}"
        return None
    if is_procedure(found):
        return f"a procedure gives no value: write the statement {quoted(f'CALL {written}')}"
    if len(arguments) == 2 and _arity(site.arguments[0], Γ) == 2:
        return f"the function comes first: write `({arguments[0]} {function} {arguments[1]})`"
    return None


def for_arity(site: tree.CallSite, expected: Sequence[tree.Type], Γ: Context) -> str:
    """In `(f sub n 1)`, an inner application has lost its parentheses."""
    grouped: list[str] = []
    for argument in reversed(site.arguments):
        text, arity = brief(argument, 24), _arity(argument, Γ)
        if 0 < arity <= len(grouped):
            text = f"({' '.join([text, *[grouped.pop() for _ in range(arity)]])})"
        grouped.append(text)
    if len(grouped) != len(expected):
        return f"give it exactly {listed([f'one {brief(t)}' for t in expected], 'and')}"
    written = " ".join([brief(site.function), *reversed(grouped)])
    written = f"CALL {written}" if isinstance(site, tree.Call) else f"({written})"
    return f"each application needs its own parentheses: write {quoted(written)}"


def for_adr(argument: tree.Expr) -> str:
    match argument:
        case tree.Name() | tree.Application(tree.Name("nth")):
            return f"pass its address: write {quoted(f'(adr {brief(argument)})')}"
    return "only a variable has an address: `SET` one to this value, then pass `(adr …)` of it"


def _arity(e: tree.Expr, Γ: Context) -> int:
    """How many arguments `e` takes, if it is the name of a function."""
    assumption = Γ.assumptions.get(e.name) if isinstance(e, tree.Name) else None
    if assumption and isinstance(assumption.type, tree.Arrow):
        return len(assumption.type.parameters)
    if assumption and not assumption.binder:
        return APPLIED.get(assumption.name, "").count(" ")
    return 0
