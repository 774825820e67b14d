"""What the checker says when a rule's condition fails."""

from collections.abc import Sequence
from dataclasses import replace

from denot.messages.problem import Note, Problem, Refusal
from denot.messages.source import NOWHERE, Span
from denot.messages.words import count, quoted
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.typecheck import hints
from denot.typecheck.advice import Guessable, Guesses, Refused
from denot.typecheck.context import Assumption, Context
from denot.typecheck.types import Ending, Ref, Returns, is_procedure, solved, unify


def refusal(
    kind: str,
    rule: str,
    message: str,
    span: Span,
    hint: str | Guesses | None = None,
    label: str = "",
    notes: Sequence[Note] = (),
) -> Refusal:
    written = tuple(note for note in notes if note.span is not NOWHERE)
    problem = Problem("type-error", kind, message, span, rule, None, label, written)
    return Guessable(problem, hint) if callable(hint) else Refusal(replace(problem, hint=hint))


def declaration(phrase: tree.Phrase, Γ: Context) -> list[Note]:
    """Where the name is declared, if `phrase` is a name, or a cell of one."""
    while isinstance(phrase, tree.Cell):
        phrase = phrase.vector
    if isinstance(phrase, tree.Name | tree.Variable):
        assumption = Γ.assumptions.get(phrase.name)
        if assumption and assumption.binder:
            label = f"`{phrase.name}` is declared here: {brief(assumption.type)}"
            return [Note(assumption.binder.name.span, label)]
    return []


def mismatch(
    rule: str, role: str, e: tree.Expr, found: tree.Type, expected: tree.Type, *notes: Note
) -> Refusal:
    """`role` says what e is for, as in "the condition of `if`"."""
    if not notes:
        notes = (Note(expected.span, f"{brief(expected)} is declared here"),)
    message = f"{role} should be {brief(expected)}, but it is {brief(found)}"

    def guesses(_: Refused) -> hints.Hints:
        return hints.for_mismatch(e, solved(found), solved(expected))

    return refusal("mismatch", rule, message, e.span, guesses, f"this is {brief(found)}", notes)


def unbound(use: tree.Name | tree.Variable, Γ: Context, rule: str) -> Refusal:
    def guesses(refused: Refused) -> hints.Hints:
        from denot.typecheck.missing_names import for_unbound

        return for_unbound(use, Γ, refused)

    message = f"the name {quoted(use.name)} is not defined here"
    return refusal("unbound", rule, message, use.span, guesses)


def not_applied(use: tree.Name) -> Refusal:
    message = f"expected a value, found `{use.name}`, which can only be applied"
    hint = f"apply it, as in `{hints.APPLIED[use.name]}`, or wrap that in an abstraction"
    return refusal("not-a-value", "IDV", message, use.span, hint)


def not_callable(site: tree.CallSite, found: tree.Type, Γ: Context) -> Refusal:
    """Only CALL runs a procedure, and it runs nothing else."""
    is_call, name = isinstance(site, tree.Call), quoted(brief(site.function))
    wanted, rule = ("a procedure", "CALL") if is_call else ("a function", "APP")
    what = "a procedure" if is_procedure(found) else "a function"
    what = f"{what}, {brief(found)}" if isinstance(solved(found), tree.Arrow) else brief(found)
    message = f"expected {wanted}, but {name} is {what}"

    def guesses(refused: Refused) -> hints.Hints:
        return hints.for_not_callable(site, solved(found), Γ, refused.root)

    notes = declaration(site.function, Γ)
    return refusal("not-callable", rule, message, site.function.span, guesses, notes=notes)


def wrong_arity(
    site: tree.CallSite, expected: Sequence[tree.Type], Γ: Context, rule: str
) -> Refusal:
    message = (
        f"{quoted(brief(site.function))} expects {count(len(expected), 'argument')}, "
        f"but it is given {len(site.arguments)}"
    )
    notes = declaration(site.function, Γ)
    return refusal(
        "arity", rule, message, site.span, lambda _: hints.for_arity(site, expected, Γ), notes=notes
    )


def wrong_argument(
    site: tree.CallSite, index: int, found: tree.Type, expected: tree.Type, rule: str
) -> Refusal:
    argument = site.arguments[index]
    role = f"argument {index + 1} of {quoted(brief(site.function))}"
    if isinstance(expected, Ref) and not isinstance(found, Ref):
        message = f"{role} is for a `var` parameter: expected `(adr …)`, found a value"
        note = Note(expected.span, "the `var` parameter is declared here")
        guesses = hints.for_value_passed(argument)
    elif isinstance(argument, tree.Address) and not isinstance(expected, Ref):
        message = f"{role} should be {brief(expected)}, but it is an address"
        note = Note(expected.span, "this parameter has no `var`")
        guesses = hints.for_address_passed(argument)
    else:
        return mismatch(rule, role, argument, found, expected)
    return refusal("address", rule, message, argument.span, lambda _: guesses, notes=[note])


def not_a_variable(place: tree.Variable, assumption: Assumption, rule: str) -> Refusal:
    match binder := assumption.binder:
        case tree.Parameter():
            what = "a plain parameter"
        case None:
            what = "a primitive"
        case tree.Routine():
            what = "a procedure" if is_procedure(assumption.type) else "a function"
        case _:
            what = "a constant"

    def guesses(refused: Refused) -> hints.Hints:
        from denot.typecheck.missing_names import definitions

        if isinstance(binder, tree.Const):
            return hints.for_constant(binder)
        if isinstance(binder, tree.Parameter):
            return hints.for_plain_parameter(binder)
        if binder and not isinstance(binder, tree.Routine):
            return iter([hints.COPY_IT])
        return definitions(place, refused)

    notes = [Note(binder.name.span, "it is declared here")] if binder else []
    message = f"expected a variable, but `{place.name}` is {what}, which cannot change"
    return refusal("not-a-variable", rule, message, place.span, guesses, notes=notes)


def misplaced_void(void: tree.Phrase, rule: str) -> Refusal:
    message = "expected the type of a value, found `void`, which is only a procedure's result"
    hint = "name the type of the values, such as `int`: APS has no type that stands for any"
    return refusal("void", rule, message, void.span, hint)


def wrong_return(
    rule: str, ending: Ending, expected: tree.Type, other: Ending | None = None
) -> Refusal:
    assert ending.witness
    notes = []
    if other and other.witness:
        notes = [Note(other.witness.value.span, f"this `RETURN` gives {brief(other.type)}")]
    return mismatch(rule, "the returned value", ending.witness.value, ending.type, expected, *notes)


def returns_disagree(first: Ending, second: Ending, Γ: Context, rule: str) -> Refusal:
    """Two RETURNs have different types. Report the one that contradicts the declared type."""
    if Γ.routine and unify(second.type, Γ.routine.type):
        first, second = second, first
    return wrong_return(rule, second, first.type, first)


def stray_return(ending: Ending, where: str, rule: str) -> Refusal:
    assert ending.witness
    message = f"{where} returns no value, but this `RETURN` gives one"
    hint = "`RETURN` belongs in the block of a `FUN`; `ECHO` shows a value"
    return refusal("return", rule, message, ending.witness.span, hint)


def missing_return(d: tree.FunBlock, ending: Ending, rule: str) -> Refusal:
    how = "has no `RETURN`" if ending.returns is Returns.NEVER else "can end without `RETURN`"
    message = f"`{d.name}` should always return {brief(d.type)}, but its block {how}"
    hint = "end the block with `RETURN …`, or write `PROC` if there is no result"
    notes = [Note(d.type.span, f"{brief(d.type)} is declared here")]
    last = d.body.commands[-1].span
    return refusal("missing-return", rule, message, last, hint, "the block can end here", notes)


def unreachable(statement: tree.Command, following: tree.Command) -> Refusal:
    message = "this command can never run: the statement before it always returns"
    notes = [Note(statement.span, "this always returns")]
    return refusal("unreachable", "STAT1", message, following.span, "remove it", notes=notes)
