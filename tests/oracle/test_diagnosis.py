"""Each kind of fault that students make: alone, and in mixtures, as real ones come."""

import operator
import random
import re
from dataclasses import replace

import pytest

from denot.kernel.variants import around
from denot.oracle.implementation.behaviour import Run
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MISTAKES
from denot.semantics.domains import B
from denot.semantics.undefined import stuck
from denot.syntax import tree
from tests.oracle.planted import (
    HANGS,
    UNREADABLE,
    Planted,
    crash,
    faults,
    named,
    tested,
    with_primitive,
)

CALLS = "APP APPR CALL CALLR AFP AFPR"
# The faults, the id that names them, and the rules that they affect.
EVALUATORS = [
    ("first-parameter-.*", "first-parameter-wins", CALLS),
    ("parameter-over-own-name-.*", "parameter-hides-function", "APPR CALLR AFPR"),
    ("own-name-looked-up-.*", "recursion-by-name", "APPR AFPR"),
    ("callers-environment-(fun|proc)-rec", "dynamic-binding", "APPR CALLR"),
    ("callers-environment-.*", "dynamic-binding", CALLS),
    ("callers-environment-.*|own-name-.*", "dynamic-binding", CALLS),
    ("callers-environment-proc.*", "dynamic-procedures", "CALL CALLR"),
    ("closed-again-fun-rec", "recursion-changes-environment", "APPR"),
    ("live-environment-(abstraction|proc)", "closure-sees-later-definitions", "ABS PROC"),
    ("parameters-reversed-(abstraction|fun|fun-rec)", "parameters-reversed", "APP APPR"),
    ("address-kept-proc.*", "variable-passed-by-address", "CALL CALLR"),
    ("output-dropped-statement", "output-dropped", "STATS0"),
    ("output-dropped-while-body", "loop-output-lost", "LOOP1A"),
    ("output-dropped-proc.*-earlier", "output-dropped", "CALL CALLR"),
    ("store-dropped-(echo-value|alloc-1)", "store-dropped", "ECHO ALLOC"),
    (
        "(store|output)-dropped-(fun|proc|prim).*-(earlier|last)",
        "argument-effects-lost",
        f"{CALLS} PRIM1 PRIM2",
    ),
    ("store-dropped-fun(-rec)?-arguments", "argument-effects-lost", "APP APPR"),
    ("missed-vector-variable", "vector-in-variable-missed", "LNTH2"),
    ("row-followed-.*", "row-not-replaced", "LNTH1"),
    ("outer-name-.*", "outer-name-wins", CALLS),
    ("eager-(and|or)", "strict-and-or", "AND0 OR1"),
    ("eager-and", "strict-and-or", "AND0"),
    ("leak-(if-statement|while).*", "block-scope-leak", "BLOCK IF1 IF0 LOOP1A"),
    ("result-dropped-statement", "return-does-not-leave", "STATS1"),
    ("negative-size-.*", "any-alloc-size", "ALLOC"),
    ("place-first-set", "place-before-value", "SET"),
]
CHECKERS = [
    ("parameter-types-lost-.*", "abstraction-parameters-unchecked", "ABS"),
    ("refused-on-if-arguments", "function-shape-refused", "APP"),
    ("empty-context-on-application-each", "empty-context", "APP"),
    ("any-name-.*", "upper-case-name-unchecked", "IDV"),
    ("backtracking-.*", "shadowed-type-visible", "IDV"),
    ("backtracking-any-parameter", "shadowed-type-visible", "IDV"),
    ("as-variable-set-.*", "set-on-constant", "SET LVAR"),
    ("adr-implied-.*", "adr-optional", "CALL"),
    ("sometimes-for-always-.*", "missing-return-accepted", "FUNP FUNRECP"),
    ("return-ignored-program-block", "stray-return-accepted", "PROG"),
    ("any-type-while-test", "type-unchecked", "WHILE"),
]


def on(pattern, run):
    return lambda text, usual: run if re.search(pattern, text) else None


@around(tree.Return)
def returns_no_vector(equation, sem, c):
    def meaning(ρ, σ):
        v, σ = equation(sem, c)(ρ)(σ)
        if isinstance(v, B):
            raise stuck("RET", "an integer", v, c)
        return v, σ

    return lambda ρ: lambda σ: meaning(ρ, σ)


@pytest.mark.parametrize("stage", ["run", "check"])
def test_a_correct_implementation_gets_no_finding(stage):
    report = tested(Planted(), stage, strict=True)
    assert (report.failed, report.findings, report.skipped) == (0, [], [])
    assert not report.stages[0].found_flags


@pytest.mark.parametrize(
    ("pattern", "id", "where"),
    [
        pytest.param(*kind, marks=[pytest.mark.slow] * bool(n % 6))
        for n, kind in enumerate(EVALUATORS + CHECKERS)
    ],
)
def test_a_kind_alone_is_named_with_its_place(pattern, id, where):
    planted, stage = Planted(*faults(pattern)), MISTAKES[id].stage
    (finding,) = tested(planted, stage).findings
    assert (finding.id, set(finding.where)) == (id, set(where.split()))
    assert finding.rule in finding.where or not where
    assert planted.runs < 1500


def mixture(kinds, seed):
    """Five to seven, no two of which are accounts of one premise."""
    chance, chosen = random.Random(seed), {}
    for pattern, id, _ in chance.sample(kinds, len(kinds)):
        wider = "output-dropped" if id == "loop-output-lost" else id
        chosen.setdefault(next(iter(MISTAKES[id].part_of), wider), (pattern, id))
    return list(chosen.values())[: 5 + seed % 3]


@pytest.mark.parametrize(
    "seed", [0, *[pytest.param(n, marks=pytest.mark.slow) for n in range(1, 5)]]
)
@pytest.mark.parametrize("kinds", [EVALUATORS, CHECKERS], ids=["run", "check"])
def test_in_a_mixture_nothing_false_is_named_and_every_failure_is_explained(kinds, seed):
    chosen = mixture(kinds, seed)
    planted = faults(*[pattern for pattern, _ in chosen])
    report = tested(Planted(*planted), MISTAKE_OF[planted[0]].stage)
    made = {id for _, id in chosen}
    assert named(report) <= made
    wider = {id: {id, *MISTAKES[id].part_of, *MISTAKES[id].case_of} for id in made}
    untold = {id for id in made if not wider[id] & named(report)}
    # One mistake can hide another entirely.
    assert len(untold) <= 1
    assert sum(len(finding.cases) for finding in report.findings) == report.failed


@pytest.mark.parametrize(
    ("pattern", "id"),
    [
        (r"\bIF\b", "no-if-statement"),
        ("vset", "no-vset"),
        (r"\badr\b", "no-adr"),
        ("vec|alloc|RETURN", "no-aps2"),
    ],
)
def test_what_is_missing_is_named_and_hides_no_mistake(pattern, id):
    def dialect(text):
        return None if re.search(pattern, text) or re.search(r"\[if|; if", text) else text

    report = tested(Planted(*faults("eager-(and|or)"), dialect=dialect))
    assert named(report) == {id, "strict-and-or"}


def test_a_missing_level_is_named_though_a_lax_grammar_reads_a_few_of_its_programs():
    def dialect(text):
        return None if re.search(r"VAR|PROC|IF|WHILE|vec|alloc|RETURN", text) else text

    report = tested(Planted(dialect=dialect))
    assert [(f.id, f.not_started) for f in report.findings] == [("no-aps1", "aps1")]
    assert {rule.state for rule in report.rules if rule.level == "aps2"} == {"blocked"}


def test_and_and_or_are_missing_together():
    refusing = Planted(quirk=on(r"\((and|or) ", Run(exit_code=1)))
    assert named(tested(refusing, "check", level="aps1")) == {"no-and-or"}


def test_a_missing_div_is_not_taken_for_eager_evaluation():
    assert named(tested(Planted(quirk=on("div", crash("no"))), level="aps1")) == {"no-div"}


def test_a_construct_that_only_comes_with_a_broken_one_is_not_called_missing():
    broken = Planted(quirk=on(r"SET \w", crash("not an address")))
    (finding,) = tested(broken, level="aps2").findings
    assert finding.id is None
    assert re.fullmatch(r"\[VAR (\w+) \w+; SET \1 \w+\]", finding.seen.text)
    assert "not an address" in finding.seen.said


@pytest.mark.parametrize(
    ("name", "π"),
    [
        ("sub", lambda a, b: abs(a - b)),
        ("lt", lambda a, b: int(a <= b)),
        ("div", operator.mod),
    ],
)
def test_a_fault_in_no_list_accuses_nobody_and_is_shown_by_two_programs(name, π):
    report = tested(Planted(variant=with_primitive(name, π)), level="aps1")
    (finding,) = report.findings
    assert finding.id is None
    assert name in finding.seen.text
    assert (finding.rule, finding.title.split()[0]) == ("PRIM2", f"`{name}`")
    assert finding.example.tokens <= 14
    assert finding.works not in (None, finding.seen.text)


def test_the_nearest_program_that_works_differs_in_the_cause():
    (finding,) = tested(Planted(variant=returns_no_vector)).findings
    assert finding.title == "`RETURN` stops with an error when it is given a vector"
    assert "RETURN (alloc " in finding.seen.text
    assert finding.works is not None


def test_two_crashes_are_two_findings_among_named_mistakes():
    def quirk(text, usual):
        return on(r"\(vec \(vec", crash("a matrix"))(text, usual) or on(r"\(or \(", HANGS)(
            text, usual
        )

    planted = Planted(*faults("first-parameter-.*", "leak-while-body"), quirk=quirk)
    report = tested(planted, level="aps2")
    unnamed = {finding.seen.behaviour.kind for finding in report.findings if not finding.id}
    assert (len(report.findings), unnamed) == (4, {"error", "timeout"})
    assert report.findings[-1].id == "first-parameter-wins"


@pytest.mark.parametrize(
    ("pattern", "stage", "id"),
    [
        ("open-context-.*", "check", "names-unchecked"),
        ("undefined-boolean", "run", "booleans-undefined"),
    ],
)
def test_a_fault_that_spoils_most_witnesses_is_one_finding(pattern, stage, id):
    report = tested(Planted(*faults(pattern)), stage, level="aps1")
    assert [finding.id for finding in report.findings] == [id]


def test_a_checker_that_refuses_only_a_misplaced_return_accepts_every_expression():
    report = tested(Planted(*faults("any-expression-.*")), "check")
    assert [finding.id for finding in report.findings] == ["every-expression-accepted"]


def test_a_checker_that_loops_is_told_so_once():
    def quirk(text, usual):
        return HANGS if "PROC" in text and usual.exit_code == 1 else None

    report = tested(Planted(*faults("backtracking-.*"), quirk=quirk), "check")
    assert named(report) == {"checker-loops", "shadowed-type-visible"}


def test_a_checker_that_also_loops_on_a_well_typed_program_is_told_so_once():
    def quirk(text, usual):
        return HANGS if "PROC" in text and (usual.exit_code == 1 or "PROC REC" in text) else None

    (finding,) = tested(Planted(quirk=quirk), "check", level="aps1").findings
    assert finding.id == "checker-loops"
    assert {case.must_succeed for case in finding.cases} == {True, False}
    assert not finding.example.must_succeed
    assert "well-typed ones either" in finding.message


def test_a_checker_that_never_refuses_is_accused_of_no_typing_mistake():
    def quirk(text, usual):
        return HANGS if "WHILE" in text and usual.exit_code == 1 else Run()

    assert named(tested(Planted(quirk=quirk), "check")) == {"never-refuses", "checker-loops"}


def test_a_refusal_counts_only_if_the_twin_is_accepted():
    refusing = Planted(quirk=on(r"\(and", Run(exit_code=1)))
    (stage,) = tested(refusing, "check", level="aps0").stages
    assert all(
        result.passes != ("(and" in result.case.text)
        for result in stage.results
        if "and-" in result.case.name
    )


@pytest.mark.parametrize("refusal", [UNREADABLE, Run(exit_code=1)])
def test_accepting_an_ill_typed_program_counts_even_if_the_twin_is_refused(refusal):
    planted = Planted(*faults("adr-implied-.*"), quirk=on(r"\(adr ", refusal))
    assert named(tested(planted, "check", level="aps1a")) == {"no-adr", "adr-optional"}


def test_twins_whose_verdicts_are_swapped_have_one_cause():
    def quirk(text, usual):
        is_swapped = "vset" in text and (usual.exit_code == 0 or "ECHO (vset" in text)
        return Run(exit_code=1 - usual.exit_code) if is_swapped else None

    (finding,) = tested(Planted(quirk=quirk), "check", level="aps2").findings
    assert finding.title == "every program with `vset` fails"


def test_a_finding_on_a_slip_of_the_formulary_says_so():
    (finding,) = tested(Planted(*faults("store-dropped-fun-arguments")), level="aps2").findings
    assert "We take that for a slip" in finding.message


def test_under_strict_no_finding_mixes_our_reading_with_the_course():
    report = tested(Planted(*faults("(negative|zero)-size-.*")), strict=True)
    assert [(f.id, f.is_strict) for f in report.findings] == [
        ("any-alloc-size", False),
        ("any-alloc-size", True),
    ]
    for finding in report.findings:
        assert {"strict" in case.points for case in finding.cases} == {finding.is_strict}


@around(tree.IfStatement)
def blocks_swapped(equation, sem, s):
    return equation(sem, tree.IfStatement(s.test, s.no, s.yes))


@around(tree.IfStatement)
def second_block_skipped(equation, sem, s):
    nothing = tree.Block((tree.Var(tree.Identifier("unused"), tree.INT),))
    return equation(sem, tree.IfStatement(s.test, s.yes, nothing))


def states(report):
    return {(rule.rule.judgement, rule.rule.name): rule.state for rule in report.rules}


def test_a_broken_rule_is_one_finding_and_blocks_what_passes_through_it():
    report = tested(Planted(variant=blocks_swapped), level="aps1")
    (finding,) = report.as_json()["findings"]
    assert (finding["mistake"], set(finding["where"])) == (None, {"IF0", "IF1"})
    assert finding["title"] == "the statement `IF` gives a wrong result"
    assert 0 < finding["blocks"] < finding["cases"] == report.failed
    assert (states(report)["statement", "IF1"], states(report)["expression", "IF1"]) == (
        "broken",
        "ok",
    )


def test_a_block_that_is_skipped_is_not_taken_for_a_dropped_store_or_output():
    (finding,) = tested(Planted(variant=second_block_skipped), level="aps1").findings
    assert (finding.id, finding.rule) == (None, "IF0")


def test_constructs_that_cannot_be_tested_apart_are_both_in_the_title():
    def quirk(text, usual):
        return crash("no length") if "(len " in text else None

    (finding,) = tested(Planted(quirk=quirk), level="aps2").findings
    assert finding.title == "a program with `alloc` and `len` stops with an error"


def test_a_title_says_what_was_found_to_matter():
    planted = Planted(variant=with_primitive("lt", lambda a, b: int(a <= b)))
    (finding,) = tested(planted, level="aps0").findings
    assert finding.title == "`lt` gives a wrong result on equal integers"


def test_a_fault_behind_a_broken_construct_is_found_by_going_round_it():
    planted = Planted(*faults("undefined-boolean", "eager-and"))
    report = tested(planted, level="aps0")
    assert [finding.id for finding in report.findings] == ["booleans-undefined", "strict-and-or"]
    assert states(report)["expression", "OR0"] == "ok"


def test_a_rule_with_no_way_round_is_blocked():
    report = tested(Planted(quirk=on(r"\bVAR\b", UNREADABLE)), level="aps1")
    assert named(report) == {"no-variable"}
    assert (states(report)["statement", "SET"], states(report)["expression", "APP"]) == (
        "blocked",
        "ok",
    )


def test_a_syntax_error_is_evidence_about_the_parser_and_nothing_else():
    report = tested(Planted(quirk=on(r"\(and false \(", UNREADABLE)), level="aps0")
    (finding,) = report.findings
    assert finding.id is None
    assert "parser" in finding.advice


@pytest.mark.parametrize(
    ("run", "advice"),
    [
        (UNREADABLE, "your lexer and your parser"),
        (Run("", "ERROR: Stream user_input:0:9 Syntax error: Operator expected\n", 1), "printer"),
        (Run("", "ERROR: goal failed\n", 1), "your typing rules"),
    ],
)
def test_a_construct_that_a_checker_never_takes_is_traced_to_one_part_of_it(run, advice):
    (finding,) = tested(Planted(quirk=on(r"\(if ", run)), "check", level="aps0").findings
    assert (finding.id, advice in finding.advice) == ("no-if", True)


def test_what_prolog_says_of_the_checkers_file_is_shown_once():
    loading = (
        "ERROR: /home/a b/typing.pl:12:7: Syntax error: Operator expected\n"
        "Warning: /home/a b/typing.pl:30:\n"
        "Warning:    Clauses of type/3 are not together in the source-file\n"
    )
    planted = Planted(quirk=lambda text, usual: replace(usual, stderr=loading + usual.stderr))
    report = tested(planted, "check", level="aps0")
    syntax, scattered = report.notes
    assert "typing.pl, line 12 (operator expected)" in syntax
    assert "`type/3` (typing.pl, line 30)" in scattered
    assert not report.findings


def test_a_loop_that_uses_the_stack_is_caught():
    (finding,) = tested(Planted(quirk=on("20000", crash("stack"))), level="aps1").findings
    assert finding.title == "`WHILE` stops with an error when it turns thousands of times"


def test_a_timeout_counts_only_if_it_happens_again():
    seen = set()

    def quirk(text, usual):
        is_late = "mul" in text and "4217" not in text and text not in seen
        seen.add(text)
        return HANGS if is_late else None

    assert not tested(Planted(quirk=quirk), level="aps0").failed


def test_the_report_does_not_depend_on_the_number_of_jobs():
    def report(jobs):
        planted = Planted(*faults("eager-or"), variant=with_primitive("sub", operator.add))
        found = tested(planted, level="aps0", flags={"jobs": jobs}).as_json()
        return found["findings"], found["rules"], found["failed"]

    assert report(1) == report(8)


def test_a_fault_is_not_hidden_under_a_named_mistake_of_the_same_rule():
    planted = Planted(*faults("first-parameter-.*"), quirk=on(r"CALL \w+ \[", Run(exit_code=2)))
    assert named(tested(planted, level="aps2")) == {None, "first-parameter-wins"}
