"""A rule that is made false must refuse some derivation that the true rule proves."""

from dataclasses import replace
from functools import cache

import pytest

import denot
from denot.engine.settings import Settings
from denot.kernel.ladder import LADDER, rung
from denot.kernel.proof import Proof
from denot.kernel.rule import Claim
from denot.kernel.rule_text import read_rule
from denot.kernel.terms import Constant
from denot.rules.books import evaluation_rules, typing_rules
from denot.semantics.domains import Z
from denot.syntax.levels import level_of
from denot.syntax.tree import Base
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing

# Between them, at their levels, these use every rule.
PROGRAMS = [
    """[CONST b bool (and (or false true) (or (not (and false true)) true));
    FUN f int [x:int] (if b x 0); FUN REC g int [n:int] (if (eq n 0) 1 (g (sub n 1)));
    ECHO ([h:(int * int -> int)](h (f 1) (g 1)) add)]""",
    """[VAR x int; PROC p [n:int] [SET x n]; PROC REC q [n:int] [IF (eq n 0) [ECHO n] [CALL q 0]];
    CALL p 1; WHILE (lt x 2) [SET x 2]; CALL q 1]""",
    "[VAR x int; PROC p [var y:int] [SET y 1]; CALL p (adr x)]",
    """[CONST m (vec (vec int)) (vset (alloc 1) 0 (alloc 2)); SET (nth (nth m 0) 1) (len m);
    ECHO (nth (nth m 0) 1)]""",
    """[CONST v (vec int) (alloc 1); PROC p [var y:int] [SET y 1]; CALL p (adr (nth v 0));
    FUN f int [b:bool] [WHILE b [RETURN 1]; RETURN 0];
    FUN REC g int [b:bool] [IF b [ECHO 1] [RETURN 2]; IF b [RETURN 1] [WHILE b [RETURN 3]; ECHO 1];
    IF b [RETURN 4] [ECHO 5]; RETURN 6]; ECHO (add (f true) (g true))]""",
]
UNCHECKED = "[ECHO (len ((if true alloc len) 1))]"
SYSTEMS = {"typing": (typing_rules, trace_typing), "run": (evaluation_rules, trace_evaluation)}
RULES = [
    pytest.param(system, rule, id=f"{system}-{rule.name}-{rule.phrase.__name__}-{rule.since}")
    for system, (book, _) in SYSTEMS.items()
    for rule in book().rules
]


@cache
def instances(system):
    found = {}
    programs = [denot.check(text).unwrap() for text in PROGRAMS]
    for program in [*programs, *[denot.parse(UNCHECKED).unwrap()] * (system == "run")]:
        for level in LADDER[rung(level_of(program)) :]:
            trace = SYSTEMS[system][1](program, Settings(level=level))
            for judgement in trace.root.walk():
                found.setdefault(trace.book.rule_of(judgement), []).append(judgement)
    return found


def falsifications(rule, wrong):
    premises, conclusion = rule.premises, rule.conclusion
    yield replace(rule, conclusion=conclusion._replace(result=wrong))
    if conclusion.effects:
        yield replace(rule, conclusion=conclusion._replace(effects=()))
    for index, premise in enumerate(premises):
        before, after = premises[:index], premises[index + 1 :]
        if isinstance(premise, Claim):
            yield replace(rule, premises=(*before, *after))
            yield replace(rule, premises=(*before, premise._replace(result=wrong), *after))
        else:
            yield replace(rule, premises=(*before, premise._replace(pattern=wrong), *after))


@pytest.mark.parametrize(("system", "rule"), RULES)
def test_a_false_rule_refuses_a_derivation_and_prints_differently(system, rule):
    steps = instances(system)[rule]
    wrong = Constant("wrong", Z(-7) if system == "run" else Base("wrong"))
    for false in falsifications(rule, wrong):
        assert not all(Proof(false, step).checked().fits for step in steps), false.stated("aps3")
        # The judgement of a program does not show its result, which is always ε.
        assert false.stated("aps3") != rule.stated("aps3") or rule.name == "PROG"


def test_the_text_of_a_rule_is_what_it_checks():
    (true,) = [rule for rule in evaluation_rules().rules if rule.name == "LOOP0"]
    step = instances("run")[true][0]
    for number, fits in [(0, True), (7, False)]:
        lines = [f"ρ ⊢ e ⇝ inZ({number})", "--- LOOP0", "ρ ⊢ WHILE e b ⇝ ε"]
        assert Proof(read_rule(lines, true.notation, "aps1", ""), step).checked().fits is fits


@pytest.mark.parametrize(
    ("name", "binding", "level", "premises", "conclusion"),
    [
        ("ECHO", "static", "aps0", ["ρ ⊢ e ⇝ inZ(n)"], "ρ, ω ⊢ ECHO e ⇝ n · ω"),
        ("ECHO", "static", "aps2", ["ρ, σ ⊢ e ⇝ inZ(n), σ′"], "ρ, σ, ω ⊢ ECHO e ⇝ σ′, n · ω"),
        ("ECHO", "static", "aps3", ["ρ, σ, ω ⊢ e ⇝ inZ(n), σ′, ω′"],
         "ρ, σ, ω ⊢ ECHO e ⇝ ε, σ′, n · ω′"),
        ("ABS", "dynamic", "aps0", [], "ρ ⊢ [x₁:t₁, …]e ⇝ inF(e, (x₁; …))"),
    ],
)  # fmt: skip
def test_a_rule_prints_itself_as_its_level_has_it(name, binding, level, premises, conclusion):
    (rule,) = [rule for rule in evaluation_rules(binding).at(level).rules if rule.name == name]
    assert rule.stated(level) == (tuple(premises), conclusion)
