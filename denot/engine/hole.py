"""The one way for a well-typed program to be stuck: before APS1a, `SET` takes any name."""

from dataclasses import replace

from denot.messages.problem import Note, Problem
from denot.messages.words import quoted
from denot.syntax import tree
from denot.syntax.scopes import Binder, Scopes

_HINT = (
    "APS1's typing rules do not tell a variable from any other name of its type, and APS1a's do, "
    "with `ref`. Only a name made by `VAR` can be `SET`"
)


def explained(problem: Problem, program: tree.Program) -> Problem:
    """`problem` is that a place is no variable. Dynamic binding can do that to a true one."""
    places = (p for p in tree.walk(program) if isinstance(p, tree.Variable))
    place = next((p for p in places if p.span is problem.span), None)
    if not place or isinstance(binder := Scopes(program).binder(place), tree.Var):
        return problem
    message = (
        f"expected a variable, found {_kind(binder)} {quoted(place.name)}: "
        "this is the hole that APS1a closes"
    )
    notes = (Note(binder.name.span, "it is bound here, to a value"),) if binder else ()
    return replace(problem, message=message, hint=_HINT, notes=notes)


def _kind(binder: Binder | None) -> str:
    match binder:
        case tree.Const():
            return "the constant"
        case tree.Parameter():
            return "the parameter"
        case tree.Proc():
            return "the procedure"
        case tree.Routine():
            return "the function"
    return "the name"
