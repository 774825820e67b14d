"""The one way for a well-typed program to be stuck: before APS1a, `SET` takes any name."""

from dataclasses import replace

from denot.messages.problem import Note, Problem
from denot.messages.words import quoted
from denot.syntax import tree
from denot.syntax.scopes import Binder, Scopes

_HINT = (
    "only a name made by `VAR` can be `SET`. In APS1 the type checker cannot see this, because "
    "a variable has the same type as any other name. APS1a fixes that, with `ref`"
)


def explained(problem: Problem, program: tree.Program) -> Problem:
    """Explain a SET on a non-variable. Leave it if it is a real VAR that dynamic binding hid."""
    places = (p for p in tree.walk(program) if isinstance(p, tree.Variable))
    place = next((p for p in places if p.span is problem.span), None)
    if not place or isinstance(binder := Scopes(program).binder(place), tree.Var):
        return problem
    message = (
        f"expected a variable, found {_kind(binder)} {quoted(place.name)}: "
        "the typing rules of APS1 miss this error"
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
