"""Guesses for a name that is not defined: another name, or the definition that its use needs."""

import re

from denot.kernel.variants import Entry, around
from denot.messages.hint import Edit, Hint, correction
from denot.messages.problem import Note, attempt, problem_of
from denot.messages.source import Source, Span
from denot.messages.words import near_misses, shortened
from denot.syntax import tree
from denot.syntax.hints.other_languages import what_aps_has
from denot.syntax.parser import PARSER
from denot.syntax.printer import show
from denot.typecheck.advice import Refused
from denot.typecheck.context import Context
from denot.typecheck.hints import Hints
from denot.typecheck.judgements import Checker
from denot.typecheck.types import Ref, Unknown, is_procedure, solved, unknown

Use = tree.Name | tree.Variable

_OPERATOR_KEYWORDS = ("if", "and", "or", "adr")
NOT_PRIMITIVE = {
    "gt": "(lt {b} {a})",
    "le": "(not (lt {b} {a}))",
    "leq": "(not (lt {b} {a}))",
    "ge": "(not (lt {a} {b}))",
    "geq": "(not (lt {a} {b}))",
    "neq": "(not (eq {a} {b}))",
    "mod": "(sub {a} (mul {b} (div {a} {b})))",
}


def for_unbound(use: Use, Γ: Context, refused: Refused) -> Hints:
    name, site = use.name, refused.site_of(use.span)
    enclosing: Context | None = Γ
    while enclosing and not (enclosing.routine and enclosing.routine.name == name):
        enclosing = enclosing.parent
    if enclosing and (routine := enclosing.routine):
        heading = f"{'PROC' if isinstance(routine, tree.Proc) else 'FUN'} REC {name}"
        span = routine.span.until(routine.name.span)
        note = Note(routine.name.span, "defined here, without `REC`")
        yield correction("a definition sees itself only with `REC`", span, heading, note)
    source = name.span.source
    if found := re.search(rf"\b(?:CONST|VAR|FUN|PROC|REC)\s+({name})\b", source.text):
        note = Note(Span(source, *found.span(1)), "this definition is not in scope")
        why = "a name is known from the end of its definition to the end of that block"
        yield Hint(why, notes=(note,))
    if isinstance(site, tree.Application) and name in NOT_PRIMITIVE and len(site.arguments) == 2:
        a, b = map(show, site.arguments)
        yield correction(f"APS has no `{name}`", site.span, NOT_PRIMITIVE[name].format(a=a, b=b))
        form = NOT_PRIMITIVE[name].format(a="a", b="b")
        yield Hint(f"APS has no `{name}`: instead of `({name} a b)`, write `{form}`")
    if isinstance(site, tree.Application) and (instead := what_aps_has(name)):
        yield Hint(instead)
    for close in near_misses(name, sorted(Γ.assumptions)) + near_misses(name, _OPERATOR_KEYWORDS):
        yield Hint(f"did you mean `{close}`?", Edit(use.span, close))
    yield from definitions(use, refused)


def definitions(use: Use, refused: Refused) -> Hints:
    name, places = use.name, _set_or_passed(refused.root)
    t = _completed(_wanted(use, refused))
    if any(place.name == name for place in places):
        keyword, rest = "VAR", show(t)
    elif isinstance(t, tree.Arrow) and is_procedure(t):
        keyword, rest = "PROC", f"{_parameters(t)} [ECHO 0]"
    elif isinstance(t, tree.Arrow):
        has_var = any(isinstance(parameter, Ref) for parameter in t.parameters)
        body = f"[RETURN {_sample(t.result)}]" if has_var else _sample(t.result)
        keyword, rest = "FUN", f"{show(t.result)} {_parameters(t)} {body}"
    else:
        keyword, rest = "CONST", f"{show(t)} {_sample(t)}"
    definition = f"{keyword} {name} {rest};"
    if not problem_of(attempt(lambda: PARSER.entry(Source("", definition)))):
        start = refused.start_of_command(use.span)
        edit = Edit(start, definition + " ") if start else None
        yield Hint(f"define it first, as in `{shortened(definition, 100)}`", edit)
    yield Hint(f"define it first: the form is `{PARSER.keywords.usage[keyword]}`")


def _set_or_passed(root: tree.Phrase) -> list[tree.Variable]:
    places = [user.place for user in tree.walk(root) if isinstance(user, tree.Set | tree.Address)]
    return [place for place in places if isinstance(place, tree.Variable)]


def _wanted(use: Use, refused: Refused) -> tree.Type:
    """The type that `use` needs. To find it, check again with unknown types for missing names."""
    wanted: tree.Type = unknown()
    if site := refused.site_of(use.span):
        parameters = [
            Ref(unknown()) if isinstance(argument, tree.Address) else unknown()
            for argument in site.arguments
        ]
        result = tree.VOID if isinstance(site, tree.Call) else unknown()
        wanted = tree.Arrow(tuple(parameters), result)
    # This type is given only once, because `unify` assumes that an unknown occurs once.
    unused = [wanted]

    @around(tree.Name, tree.Variable)
    def lenient(rule: Entry, check: Checker, x: Use, Γ: Context) -> object:
        if unused and (x.name, x.span) == (use.name, use.span):
            return unused.pop()
        return rule(check, x, Γ) if x.name in Γ.assumptions else unknown()

    @around(tree.Address)
    def through_its_place(rule: Entry, check: Checker, e: tree.Address, Γ: Context) -> tree.Type:
        return Ref(check.place(e.place, Γ))

    refused.problem_in(refused.root, lenient, through_its_place)
    return wanted


def _completed(t: tree.Type) -> tree.Type:
    """The type t, with int in place of each unknown that has no solution."""
    match solved(t):
        case Unknown():
            return tree.INT
        case tree.Arrow(parameters, result):
            return tree.Arrow(tuple([_completed(each) for each in parameters]), _completed(result))
        case tree.Vec(element):
            return tree.Vec(_completed(element))
        case Ref(content):
            return Ref(_completed(content))
        case base:
            return base


def _parameters(t: tree.Arrow) -> str:
    names = "xyz" if len(t.parameters) <= 3 else [f"x{i + 1}" for i in range(len(t.parameters))]
    written = [
        f"var {x}:{show(each.content)}" if isinstance(each, Ref) else f"{x}:{show(each)}"
        for x, each in zip(names, t.parameters, strict=False)
    ]
    return f"[{', '.join(written)}]"


def _sample(t: tree.Type) -> str:
    """An example of an expression of type t. There is none for a procedure's type."""
    if isinstance(t, tree.Arrow):
        return _parameters(t) + _sample(t.result)
    if isinstance(t, tree.Vec):
        return "(alloc 1)"
    return {"int": "0", "bool": "false"}.get(show(t), "…")
