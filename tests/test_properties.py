"""What holds of every generated program."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

import denot
from denot.engine.settings import Settings
from denot.generation.editing import rewritten
from denot.syntax import tree
from denot.syntax.levels import LADDER, level_of
from denot.syntax.printer import pretty, show
from denot.syntax.scopes import Scopes
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing
from tests.oracle.strategies import programs

ANY_PROGRAM = programs("aps3", strict=True) | programs("aps1-2017") | programs("aps0", strict=True)
quickly = settings(max_examples=150)


def result(program, **options):
    outcome = denot.run(show(program), max_steps=1000, engine="equations", **options)
    return outcome.output, outcome.error and outcome.error.kind


@quickly
@given(ANY_PROGRAM)
def test_printing_then_parsing_gives_the_same_tree(program):
    assert denot.parse(show(program)).unwrap() == program == denot.parse(pretty(program)).unwrap()


@quickly
@given(ANY_PROGRAM)
def test_a_well_typed_program_is_never_stuck_under_static_binding(program):
    assert denot.check(show(program)).unwrap()
    assert result(program)[1] not in ("stuck", "unbound")


@quickly
@given(ANY_PROGRAM)
@pytest.mark.slow
def test_renaming_bound_names_changes_nothing_under_static_binding(program):
    scopes = Scopes(program)

    def rename(node):
        if isinstance(node, tree.Name | tree.Variable):
            binder = scopes.binder(node)
            return binder and replace(node, name=tree.Identifier(f"n{id(binder)}"))
        if isinstance(node, tree.Definition | tree.Parameter):
            inside = rewritten(node, lambda inner: None if inner is node else rename(inner))
            return replace(inside, name=tree.Identifier(f"n{id(node)}"))
        return None

    assert result(rewritten(program, rename)) == result(program)


@quickly
@given(ANY_PROGRAM)
def test_every_derivation_passes_the_rule_check(program):
    assert "PROG" in trace_typing(program, Settings()).rule_names()
    for binding in ("static", "dynamic"):
        trace = trace_evaluation(program, Settings(binding, max_steps=60))
        assert "PROG" in trace.rule_names()


@pytest.mark.parametrize("level", LADDER[:-1])
@pytest.mark.slow
def test_a_program_means_the_same_at_its_own_level_and_above(level):
    @settings(max_examples=25)
    @given(programs(level, strict=True))
    def holds(program):
        above = LADDER[LADDER.index(level_of(program)) :]
        assert {result(program, level=each) for each in above} == {result(program)}

    holds()
