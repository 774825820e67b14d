"""Operators on the premises of the typing rules."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from denot.kernel.variants import Entry, Variant, around, combined
from denot.messages.problem import Problem, Refusal
from denot.oracle.mistakes.mistake import Layer, Marks, Operator, operator, wrapping
from denot.syntax import tree
from denot.syntax.scopes import Binder
from denot.typecheck.context import Γ0, Assumption, Context
from denot.typecheck.judgements import Checker
from denot.typecheck.types import (
    NEVER,
    Ending,
    Ref,
    Returns,
    parameter_type,
    routine_type,
    solved,
    unknown,
)

_MAX_BACKTRACKS = 200
_USES = (tree.Name, tree.Variable, tree.Address)


@wrapping("any-type")
def any_type(rule: Entry, check: Checker, e: tree.Expr, Γ: Context) -> tree.Type:
    rule(check, e, Γ)
    return unknown()


@wrapping("skipped", layer=Layer.OUTERMOST)
def skipped(rule: Entry, check: Checker, phrase: tree.Phrase, Γ: Context) -> object:
    return unknown() if isinstance(phrase, tree.Expr) else NEVER


@wrapping("empty-context")
def empty_context(rule: Entry, check: Checker, phrase: tree.Phrase, Γ: Context) -> object:
    return rule(check, phrase, replace(Γ0, routine=Γ.routine))


@wrapping("refused", layer=Layer.OUTERMOST)
def refused(rule: Entry, check: Checker, phrase: tree.Phrase, Γ: Context) -> object:
    raise Refusal(Problem("type-error", "no-rule", "no rule has this shape"))


@wrapping("parameter-types-lost", layer=Layer.REPLACES)
def parameter_types_lost(rule: Entry, check: Checker, e: tree.Abstraction, Γ: Context) -> object:
    t = rule(check, e, Γ)
    lost = tuple(unknown() for _ in e.parameters)
    return tree.Arrow(lost, t.result) if isinstance(t, tree.Arrow) else t


@wrapping("typed-with-itself")
def typed_with_itself(rule: Entry, check: Checker, d: tree.Definition, Γ: Context) -> object:
    return rule(check, d, Γ.assume(d, declared(d)))


def declared(binder: Binder) -> tree.Type:
    if isinstance(binder, tree.Parameter):
        return parameter_type(binder)
    if isinstance(binder, tree.Routine):
        return routine_type(binder)
    return Ref(binder.type) if isinstance(binder, tree.Var) else binder.type


# Names


def _assuming(Γ: Context, assumption: Assumption) -> Context:
    return replace(Γ, assumptions=Γ.assumptions.set(assumption.name, assumption))


def _looking_up(choose: Callable[[str, Assumption | None], Assumption | None]) -> Variant:
    """`choose` is given a name and what Γ assumes of it. None leaves that as it is."""

    @around(*_USES)
    def variant(rule: Entry, check: Checker, use: tree.Phrase, Γ: Context) -> object:
        named = use.place if isinstance(use, tree.Address) else use
        if isinstance(named, tree.Name | tree.Variable):
            chosen = choose(named.name, Γ.assumptions.get(named.name))
            Γ = _assuming(Γ, chosen) if chosen else Γ
        return rule(check, use, Γ)

    return variant


def _uncovered(assumption: Assumption | None, marks: Marks) -> Iterator[Assumption]:
    """The assumptions that lie beneath marked binders, newest first."""
    while assumption and assumption.binder in marks and (assumption := assumption.hidden):
        yield assumption


@operator("older-type")
def older_type(marks: Marks) -> Variant:
    return _looking_up(lambda x, assumption: [None, *_uncovered(assumption, marks)][-1])


@operator("earlier-parameter-type")
def earlier_parameter_type(marks: Marks) -> Variant:
    """Within one heading the first of two equal names wins, and a routine's own name is last."""
    headings = [
        [*routine.parameters, *[routine] * isinstance(routine, tree.Routine)]
        for routine in marks.phrases
        if isinstance(routine, tree.Abstraction | tree.Routine)
    ]
    heading_of = {id(binder): n for n, heading in enumerate(headings) for binder in heading}

    def choose(x: str, assumption: Assumption | None) -> Assumption | None:
        if assumption and assumption.hidden:
            own = heading_of.get(id(assumption.binder), -1)
            is_sibling = own == heading_of.get(id(assumption.hidden.binder))
            if is_sibling and isinstance(assumption.hidden.binder, tree.Parameter):
                return assumption.hidden
        return None

    return _looking_up(choose)


@operator("backtracking", Layer.OUTERMOST)
def backtracking(marks: Marks) -> Variant:
    """As Prolog does: on a failure, let a name that was used take an older type."""
    choices: list[int] = []
    options: list[int] = []

    def choose(x: str, assumption: Assumption | None) -> Assumption | None:
        if not (older := list(_uncovered(assumption, marks))):
            return None
        choice = choices[len(options)] if len(options) < len(choices) else 0
        options.append(len(older) + 1)
        return [assumption, *older][choice]

    @around(tree.Program)
    def searching(rule: Entry, check: Checker, p: tree.Program, Γ: Context) -> object:
        for _ in range(_MAX_BACKTRACKS):
            options.clear()
            try:
                return rule(check, p, Γ)
            except Refusal:
                choices.extend([0] * (len(options) - len(choices)))
                while choices and choices[-1] + 1 == options[len(choices) - 1]:
                    choices.pop()
                if not choices:
                    raise
                choices[-1] += 1
        options.clear()
        return rule(check, p, Γ)

    return combined(_looking_up(choose), searching)


@operator("context-leak")
def context_leak(marks: Marks) -> Variant:
    leaked: dict[str, Assumption] = {}

    def leaking(rule: Entry, check: Checker, phrase: tree.Phrase, Γ: Context) -> object:
        result = rule(check, phrase, Γ)
        for binder in tree.children(phrase):
            if isinstance(binder, tree.Definition | tree.Parameter):
                leaked[binder.name] = Assumption(binder.name, declared(binder), binder)
        return result

    found = _looking_up(lambda x, assumption: None if assumption else leaked.get(x))
    return combined(marks.around(leaking), found)


@operator("unbound-accepted")
def unbound_accepted(marks: Marks) -> Variant:
    inside = {id(part) for phrase in marks.phrases for part in tree.walk(phrase)}

    @around(tree.Name)
    def variant(rule: Entry, check: Checker, e: tree.Name, Γ: Context) -> object:
        return unknown() if id(e) in inside and e.name not in Γ.assumptions else rule(check, e, Γ)

    return variant


@operator("open-context")
def open_context(marks: Marks) -> Variant:
    """Where Γ's own binding does not fit, Prolog invents another in its unknown tail."""

    @around(tree.Name, tree.Variable)
    def invented(rule: Entry, check: Checker, e: tree.Phrase, Γ: Context) -> tree.Type:
        return unknown()

    # No unknown of ours can stand for a procedure, or for the `ref` that it may take.
    @around(tree.Call)
    def any_procedure(rule: Entry, check: Checker, s: tree.Call, Γ: Context) -> Ending:
        for argument in s.arguments:
            check.expression(argument, Γ)
        return NEVER

    return combined(invented, any_procedure)


@operator("any-expression", Layer.OUTERMOST)
def any_expression(marks: Marks) -> Variant:
    """A place and the name of a procedure are typed as expressions too."""
    return combined(open_context.variant(marks), skipped.variant(marks))


@wrapping("any-name")
def any_name(rule: Entry, check: Checker, e: tree.Name, Γ: Context) -> object:
    """A Prolog variable matches whichever name has the type that is wanted."""
    is_empty = all(assumption.binder is None for assumption in Γ.assumptions.values())
    return rule(check, e, Γ) if is_empty else unknown()


@wrapping("as-variable", layer=Layer.REPLACES)
def as_variable(
    rule: Entry, check: Checker, use: tree.Variable | tree.Address, Γ: Context
) -> object:
    place = use.place if isinstance(use, tree.Address) else use
    assumption = Γ.assumptions.get(place.name) if isinstance(place, tree.Variable) else None
    if assumption and not isinstance(assumption.type, Ref):
        Γ = _assuming(Γ, replace(assumption, type=Ref(assumption.type)))
    return rule(check, use, Γ)


# Calls

Arguments = tuple[tree.Expr, ...]


def _fitting(name: str, fit: Callable[[Arguments, Arguments], Arguments]) -> Operator:
    """`fit` mends the arguments of a call, given a stand-in of the right type for each one."""

    def wrapper(rule: Entry, check: Checker, site: tree.CallSite, Γ: Context) -> object:
        if not isinstance(t := solved(check.expression(site.function, Γ)), tree.Arrow):
            return rule(check, site, Γ)
        stand_ins: list[tree.Expr] = []
        for n, wanted in enumerate(t.parameters):
            x = tree.Identifier(f"argument {n}")
            Γ = Γ.assume(tree.Parameter(x, wanted), wanted)
            is_ref = isinstance(wanted, Ref)
            stand_ins.append(tree.Address(tree.Variable(x)) if is_ref else tree.Name(x))
        return rule(check, replace(site, arguments=fit(site.arguments, tuple(stand_ins))), Γ)

    return wrapping(name, layer=Layer.REPLACES)(wrapper)


def _each(
    mend: Callable[[tree.Expr, bool], tree.Expr],
) -> Callable[[Arguments, Arguments], Arguments]:
    """`mend` is given an argument, and whether its parameter is a `var`."""

    def fit(given: Arguments, wanted: Arguments) -> Arguments:
        pairs = zip(given, wanted, strict=False)
        return (*[mend(e, isinstance(w, tree.Address)) for e, w in pairs], *given[len(wanted) :])

    return fit


def _with_adr(e: tree.Expr, is_var: bool) -> tree.Expr:
    return tree.Address(tree.Variable(e.name)) if is_var and isinstance(e, tree.Name) else e


extra_arguments = _fitting("extra-arguments", lambda given, wanted: given[: len(wanted)])
missing_arguments = _fitting(
    "missing-arguments", lambda given, wanted: given + wanted[len(given) :]
)
adr_implied = _fitting("adr-implied", _each(_with_adr))


@wrapping("adr-ignored", layer=Layer.REPLACES)
def adr_ignored(rule: Entry, check: Checker, s: tree.Call, Γ: Context) -> object:
    """A `var` parameter has its plain type, and so has `(adr x)`."""
    assumption = Γ.assumptions.get(s.function.name)
    if assumption and isinstance(t := assumption.type, tree.Arrow):
        plain = tuple(each.content if isinstance(each, Ref) else each for each in t.parameters)
        Γ = _assuming(Γ, replace(assumption, type=replace(t, parameters=plain)))
    arguments = [
        tree.Name(e.place.name)
        if isinstance(e, tree.Address) and isinstance(e.place, tree.Variable)
        else e
        for e in s.arguments
    ]
    return rule(check, replace(s, arguments=tuple(arguments)), Γ)


# RETURN


def _ending(name: str, found: tuple[Returns, ...], taken_for: Returns) -> Operator:
    def wrapper(rule: Entry, check: Checker, block: tree.Block, Γ: Context) -> Ending:
        ending: Ending = rule(check, block, Γ)
        if ending.returns not in found:
            return ending
        if taken_for is Returns.NEVER:
            return NEVER
        return Ending(taken_for, unknown() if ending.returns is Returns.NEVER else ending.type)

    return wrapping(name)(wrapper)


never_for_always = _ending("never-for-always", (Returns.NEVER,), Returns.ALWAYS)
sometimes_for_always = _ending("sometimes-for-always", (Returns.SOMETIMES,), Returns.ALWAYS)
return_ignored = _ending("return-ignored", (Returns.SOMETIMES, Returns.ALWAYS), Returns.NEVER)
