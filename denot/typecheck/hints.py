"""Guesses at what the author of an ill-typed phrase meant, the likeliest first."""

from collections.abc import Iterator, Sequence

from denot.messages.hint import Edit, Hint, correction
from denot.messages.words import listed, quoted
from denot.syntax import tree
from denot.syntax.printer import brief, show
from denot.typecheck.context import Context
from denot.typecheck.types import is_procedure

Hints = Iterator[Hint]

COPY_IT = Hint("copy it into a `VAR` of another name")
APPLIED = {"alloc": "(alloc n)", "len": "(len v)", "nth": "(nth v i)", "vset": "(vset v i x)"}


def for_mismatch(e: tree.Expr, found: tree.Type, expected: tree.Type) -> Hints:
    text, short = show(e), brief(e, 36)

    def wrapped(advice: str, form: str) -> Hint:
        return Hint(f"{advice} `{form.format(short)}`", Edit(e.span, form.format(text)))

    if (found, expected) == (tree.BOOL, tree.INT):
        yield wrapped("a boolean is not a number: to make it one, write", "(if {} 1 0)")
    elif (found, expected) == (tree.INT, tree.BOOL):
        if isinstance(e, tree.Number) and e.value in (0, 1):
            yield correction("a number is not a boolean", e.span, "true" if e.value else "false")
        yield wrapped("a number is not a boolean: compare it, as in", "(eq {} 0)")
    elif isinstance(found, tree.Arrow) and show(found.result) == show(expected):
        yield Hint(f"this is a function that is not applied: give it {_each(found.parameters)}")
    elif isinstance(found, tree.Vec) and show(found.element) == show(expected):
        yield wrapped("this is a whole vector: for one cell, write", "(nth {} 0)")


def for_not_callable(site: tree.CallSite, found: tree.Type, Γ: Context, root: tree.Phrase) -> Hints:
    function, *arguments = map(show, (site.function, *site.arguments))
    written = " ".join([function, *arguments])
    if isinstance(site, tree.Call):
        if isinstance(found, tree.Arrow):
            yield correction("a function's result must be used", site.span, f"ECHO ({written})")
            yield Hint("a function's result must be used: apply it inside an expression")
    elif is_procedure(found):
        why = "a procedure gives no value"
        for whole in tree.walk(root):
            if whole is site is root or (isinstance(whole, tree.Echo) and whole.value is site):
                yield correction(why, whole.span, f"CALL {written}")
        yield Hint(f"{why}: run it with the statement `CALL`, or make it a `FUN`")
    elif len(arguments) == 2 and _arity(site.arguments[0], Γ) == 2:
        corrected = f"({arguments[0]} {function} {arguments[1]})"
        yield correction("the function comes first", site.span, corrected)


def for_arity(site: tree.CallSite, expected: Sequence[tree.Type], Γ: Context) -> Hints:
    """In `(f sub n 1)`, an inner application has lost its parentheses."""
    grouped: list[str] = []
    for argument in reversed(site.arguments):
        text, arity = show(argument), _arity(argument, Γ)
        if 0 < arity <= len(grouped):
            text = f"({' '.join([text, *[grouped.pop() for _ in range(arity)]])})"
        grouped.append(text)
    if len(grouped) == len(expected):
        written = " ".join([show(site.function), *reversed(grouped)])
        written = f"CALL {written}" if isinstance(site, tree.Call) else f"({written})"
        yield correction("each application needs its own parentheses", site.span, written)
    yield Hint(f"give it exactly {_each(expected)}")


def for_value_passed(argument: tree.Expr) -> Hints:
    match argument:
        case tree.Name() | tree.Application(tree.Name("nth")):
            yield correction("pass its address", argument.span, f"(adr {show(argument)})")
    yield Hint("only a variable has an address: `SET` one of that type, then pass `(adr …)` of it")


def for_address_passed(argument: tree.Address) -> Hints:
    why = "only a `var` parameter takes `adr`"
    yield correction(why, argument.span, show(argument.place))
    yield Hint(why)


def for_constant(d: tree.Const) -> Hints:
    corrected = f"VAR {d.name} {show(d.type)}; SET {d.name} {show(d.value)}"
    # In `CONST x int (add x 1)` the value reads an older x, which a `VAR` would hide.
    if tree.Name(d.name) not in tree.walk(d.value):
        yield correction("make it a variable", d.span, corrected)
    yield COPY_IT


def for_plain_parameter(x: tree.Parameter) -> Hints:
    corrected = f"var {x.name}:{show(x.type)}"
    advice = f"write {quoted(corrected)} and pass `(adr …)`, or copy it into a `VAR`"
    yield Hint(advice, Edit(x.span, corrected))
    yield Hint("copy it into a `VAR`, in a body that is a block")


def _each(types: Sequence[tree.Type]) -> str:
    return listed([f"one {brief(t)}" for t in types], "and")


def _arity(e: tree.Expr, Γ: Context) -> int:
    """How many arguments `e` takes, if it is the name of a function."""
    assumption = Γ.assumptions.get(e.name) if isinstance(e, tree.Name) else None
    if assumption and isinstance(assumption.type, tree.Arrow):
        return len(assumption.type.parameters)
    if assumption and not assumption.binder:
        return APPLIED.get(assumption.name, "").count(" ")
    return 0
