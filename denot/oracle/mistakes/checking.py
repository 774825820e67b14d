"""Variants of the typing rules that accept too much."""

from dataclasses import replace

from denot.messages.problem import Refusal
from denot.syntax import tree
from denot.typecheck.context import Assumption, Context
from denot.typecheck.judgements import Checker
from denot.typecheck.types import NEVER, Ref, routine_type, solved
from denot.variants import Entry, Table, around, combined

_MAX_BACKTRACKS = 200


def _assuming(Γ: Context, assumption: Assumption) -> Context:
    return replace(Γ, assumptions=Γ.assumptions.set(assumption.name, assumption))


def shadowed_type_visible(rules: Table) -> Table:
    """Backtrack as Prolog does: on a failure, let a name that was used take an older type."""
    choices: list[int] = []
    options: list[int] = []

    @around(tree.Name, tree.Variable)
    def choosing(rule: Entry, check: Checker, use: tree.Name | tree.Variable, Γ: Context) -> object:
        candidates: list[Assumption] = []
        assumption = Γ.assumptions.get(use.name)
        while assumption:
            candidates, assumption = [*candidates, assumption], assumption.hidden
        if len(candidates) > 1:
            choice = choices[len(options)] if len(options) < len(choices) else 0
            options.append(len(candidates))
            Γ = _assuming(Γ, candidates[choice])
        return rule(check, use, Γ)

    @around(tree.Program)
    def searching(rule: Entry, check: Checker, p: tree.Program, Γ: Context) -> object:
        choices.clear()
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

    return combined(choosing, searching)(rules)


@around(tree.Variable)
def set_on_constant(rule: Entry, check: Checker, p: tree.Variable, Γ: Context) -> object:
    assumption = Γ.assumptions.get(p.name)
    if assumption and not isinstance(assumption.type, Ref):
        Γ = _assuming(Γ, replace(assumption, type=Ref(assumption.type)))
    return rule(check, p, Γ)


def _parameters(check: Checker, site: tree.CallSite, Γ: Context) -> tuple[tree.Type, ...] | None:
    t = solved(check.expression(site.function, Γ))
    return t.parameters if isinstance(t, tree.Arrow) else None


@around(tree.Call, tree.Application)
def adr_optional(rule: Entry, check: Checker, site: tree.CallSite, Γ: Context) -> object:
    arguments = list(site.arguments)
    for index, (t, e) in enumerate(zip(_parameters(check, site, Γ) or (), arguments, strict=False)):
        if isinstance(t, Ref) and isinstance(e, tree.Name):
            arguments[index] = tree.Address(tree.Variable(e.name))
    return rule(check, replace(site, arguments=tuple(arguments)), Γ)


@around(tree.If)
def if_branches_unchecked(rule: Entry, check: Checker, e: tree.If, Γ: Context) -> object:
    check.expression(e.no, Γ)
    return rule(check, replace(e, no=e.yes), Γ)


@around(tree.Call, tree.Application)
def arity_unchecked(rule: Entry, check: Checker, site: tree.CallSite, Γ: Context) -> object:
    if (types := _parameters(check, site, Γ)) is None or len(types) == len(site.arguments):
        return rule(check, site, Γ)
    # Stand-ins of the right types take the place of the missing arguments.
    absent = [tree.Parameter(tree.Identifier(f"argument {i}"), t) for i, t in enumerate(types)]
    filled = [*site.arguments, *[tree.Name(x.name) for x in absent[len(site.arguments) :]]]
    return rule(
        check, replace(site, arguments=tuple(filled[: len(types)])), Γ.with_parameters(absent)
    )


@around(tree.Echo)
def echo_any_type(rule: Entry, check: Checker, s: tree.Echo, Γ: Context) -> object:
    check.expression(s.value, Γ)
    return NEVER


@around(tree.FunBlock, tree.FunBlockRec)
def missing_return_accepted(rule: Entry, check: Checker, d: tree.FunBlock, Γ: Context) -> object:
    try:
        return rule(check, d, Γ)
    except Refusal as refusal:
        if refusal.problem.kind != "missing-return":
            raise
        return Γ.assume(d, routine_type(d))
