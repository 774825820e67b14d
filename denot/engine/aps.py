"""The phases of APS: parse at a level, check, evaluate. Each raises a Refusal where it fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from denot.engine.guards import depth_limit, step_limit
from denot.engine.settings import Settings
from denot.kernel.language import Language
from denot.kernel.room import collector_paused
from denot.kernel.variants import Variant, combined
from denot.messages.problem import Refusal, Status
from denot.messages.source import Source
from denot.semantics.domains import Env
from denot.semantics.dynamic import dynamic_binding
from denot.semantics.equations import semantics, ρ0
from denot.semantics.functions import Semantics
from denot.semantics.state import State, σ0
from denot.syntax import tree
from denot.syntax.levels import Level, check_level, hints_worded_for, level_of, rung
from denot.syntax.parser import parser_of
from denot.typecheck.advice import advising
from denot.typecheck.context import Γ0, Context
from denot.typecheck.judgements import Checker
from denot.typecheck.rules import checker, rules_of

# Each rule, with the first level at which it has that name, and its name at the earlier levels.
_EARLIER_NAMES: dict[tuple[Status, str], tuple[Level, str]] = {
    ("type-error", "IDV"): ("aps1a", "ID"),
    ("type-error", "LVAR"): ("aps2", "SET"),
    ("type-error", "IF0"): ("aps3", "IF"),
    ("runtime-error", "ID2"): ("aps1", "ID"),
    ("runtime-error", "LID"): ("aps2", "SET"),
    ("runtime-error", "LOOP1A"): ("aps3", "LOOP1"),
}


def parse(source: Source, settings: Settings) -> tree.Program:
    with hints_worded_for(settings.level, settings.language.forms):
        program = parser_of(settings.language.forms).program(source)
    if settings.level:
        check_level(program, settings.level, settings.allow_comments)
    return program


def check(program: tree.Program, settings: Settings, *watchers: Variant) -> None:
    with checking(program, Γ0, settings, *watchers) as check:
        check.command(program, Γ0)


@contextmanager
def checking(
    root: tree.Phrase,
    Γ: Context,
    settings: Settings,
    *watchers: Variant,
    named_for: Level | None = None,
) -> Iterator[Checker]:
    """The checker for `root`. A type error gets a hint, and the rule's name at that level."""
    rules = partial(checker, extensions_of(settings.language)[0], rules_of(settings.level))
    level, forms = settings.level, settings.language.forms

    def parse_corrected(source: Source) -> tree.Phrase:
        entry = parser_of(forms).entry(source)
        if level:
            check_level(entry, level, allow_comments=True)
        return entry

    with (
        rules_named_for(root, named_for or level),
        hints_worded_for(level, forms),
        advising(root, Γ, rules, parse_corrected),
    ):
        yield rules(*watchers)


def extensions_of(language: Language) -> tuple[Variant, Variant]:
    """What `language` changes in the typing functions of APS, and in its equations."""
    if not language.extensions:
        return combined(), combined()
    from denot.engine.extensions import changes_of

    return changes_of(language)


def evaluate(
    program: tree.Program, settings: Settings, *watchers: Variant, ρ: Env = ρ0, σ: State = σ0
) -> State:
    with errors_worded_for(program, settings.level), collector_paused():
        return guarded(settings, *watchers).C(program)(ρ)(σ)[1]


def guarded(settings: Settings, *watchers: Variant) -> Semantics:
    """The equations under the chosen binding and limits, inside `watchers`."""
    binding = [dynamic_binding] if settings.binding == "dynamic" else []
    limits = depth_limit(settings.max_depth), step_limit(settings.max_steps)
    return semantics(extensions_of(settings.language)[1], *binding, *limits, *watchers)


@contextmanager
def errors_worded_for(program: tree.Program, level: Level | None) -> Iterator[None]:
    """Say what stopped a run, under either engine, in the terms of `level`."""
    with rules_named_for(program, level):
        try:
            yield
        except Refusal as refusal:
            problem = refusal.problem
            if level in ("aps1", "aps1-2017") and (problem.kind, problem.rule) == ("stuck", "LID"):
                from denot.engine.hole import explained

                refusal.problem = explained(problem, program)
            raise


@contextmanager
def rules_named_for(phrase: tree.Phrase, level: Level | None) -> Iterator[None]:
    """Errors name rules as APS3 does. Give the name that a student of `level` knows."""
    try:
        yield
    except Refusal as refusal:
        problem = refusal.problem
        if renaming := _EARLIER_NAMES.get((problem.status, problem.rule or "")):
            since, earlier = renaming
            if rung(level or level_of(phrase)) < rung(since):
                refusal.problem = replace(problem, rule=earlier)
        raise
