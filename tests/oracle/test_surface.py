"""Each habit of real implementations is learnt, with no flag."""

import re
from dataclasses import replace

import pytest

from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.surface import CannotBegin
from tests.oracle.planted import Planted, faults, fuzzed, named, tested

BANNER = "Welcome to Prolog (threaded, 64 bits, version 9.0.4)\n% halt\n"


def printing(show):
    def quirk(text, usual):
        return usual if usual.exit_code else Run(show(usual.stdout.split(), text))

    return Planted(*faults("eager-(and|or)"), quirk=quirk)


def lines(words):
    return "".join(f"{word}\n" for word in words)


@pytest.mark.parametrize(
    "show",
    [
        lambda ns, text: f"APS 1 by group 12\n{lines(ns)}done in 3 ms\n",
        lambda ns, text: "env size 3\n" * text.count("SET") + lines(ns),
        lambda ns, text: "turn 1\n" * text.count("(not") + lines(ns),
        lambda ns, text: ".".join(ns),
        lambda ns, text: lines(f"Erreur: {n}" for n in ns) + "cells: 2\n",
        lambda ns, text: lines(re.findall(r"SET \w (\d+)", text)) + "Retour :\n" + lines(ns),
        lambda ns, text: f"ast: {text}=> {' '.join(ns)}\n",
    ],
)
def test_the_integers_are_found_among_noise(show):
    report = tested(printing(show), level="aps1")
    assert named(report) == {"strict-and-or"}
    assert report.stages[0].found_flags.startswith("--pattern")


def test_a_list_that_comes_last_first_is_a_finding_and_testing_goes_on():
    report = tested(printing(lambda ns, _: f"{''.join(ns)}[{','.join(ns[::-1])}]"), level="aps1")
    assert named(report) == {"reversed-output", "strict-and-or"}
    assert report.as_json()["adapters"]["run"]["reversed"]
    assert sum(len(finding.cases) for finding in report.findings) == report.failed


def test_noise_that_cannot_be_told_from_output_is_shown():
    report = tested(printing(lambda ns, text: "77\n" * text.count("SET") + lines(ns)), level="aps1")
    assert named(report) == {"noisy-output", "strict-and-or"}
    assert next(f for f in report.findings if f.id == "noisy-output").seen.said


def test_one_program_with_an_echo_too_many_is_not_noise():
    def quirk(text, usual):
        return Run("0\n4217\n") if text.startswith("[WHILE false [ECHO 0]") else None

    assert not tested(Planted(quirk=quirk), level="aps1").findings


@pytest.mark.parametrize(
    ("show", "id"),
    [(lambda ns, _: "".join(ns), "no-separator"), (lambda ns, _: lines(ns[-1:]), "only-last-echo")],
)
def test_a_habit_of_printing_that_loses_echoes_is_named(show, id):
    assert named(tested(printing(show), level="aps1")) == {id, "strict-and-or"}


def test_a_spelling_is_not_adopted_if_nonsense_does_as_well():
    def dialect(text):
        return None if "true" in text else re.sub(r"\bT\w+", "true", text)

    assert "upper-case-true" not in named(tested(Planted(dialect=dialect), "check", level="aps0"))


def test_a_printed_verdict_is_preferred_to_the_exit_code():
    def quirk(text, usual):
        if usual.exit_code:
            return Run("KO\n", "", 1)
        return (
            Run("OK\n", "Fatal error: exception Not_found\n", 2) if "mul" in text else Run("OK\n")
        )

    assert not tested(Planted(quirk=quirk), "check", level="aps0").failed


def test_a_number_printed_instead_of_an_error_is_not_taken_for_its_word():
    def quirk(text, usual):
        return Run("0\n") if usual.exit_code else None

    (stage,) = tested(Planted(quirk=quirk), level="aps0").stages
    assert not stage.found_flags
    assert all(result.passes for result in stage.results if result.case.must_succeed)


def test_a_flag_that_is_given_wins():
    with pytest.raises(CannotBegin, match="without --pattern"):
        tested(printing(lambda ns, _: ".".join(ns)), flags={"pattern": re.compile(r"=(\d+)")})


@pytest.mark.parametrize(
    ("quirk", "flags"),
    [
        (
            lambda text, usual: Run(usual.stdout + "Erreur : 14\n" * bool(usual.exit_code)),
            "--error",
        ),
        (lambda text, usual: replace(usual, exit_code=0), "--error"),
        (lambda text, usual: replace(usual, exit_code=usual.exit_code or 1), "--ok-exit 1"),
    ],
)
def test_how_an_evaluator_fails_is_learnt(quirk, flags):
    report = tested(Planted(*faults("eager-(and|or)"), quirk=quirk), level="aps0")
    assert named(report) == {"strict-and-or"}
    assert report.stages[0].found_flags.startswith(flags)


@pytest.mark.parametrize(
    ("accepts", "refuses", "flags"),
    [
        (Run("OK\n"), Run("KO\n"), r"--accept '\bOK\b'"),
        (Run("true\n", BANNER), Run("false\n", BANNER), r"--reject '\bfalse\b'"),
        (Run("ok!"), Run("nop AST: prog(ok)"), r"--reject '\bnop\b'"),
        (Run("", BANNER), Run("", "Goal (directive) failed\n" + BANNER), r"--reject '\bfailed\b'"),
        (Run("void\n", "", 1), Run("", "", 1), r"--accept '\bvoid\b'"),
        (Run("void\n"), Run(), r"--accept '\bvoid\b'"),
        (Run("void\n", BANNER), Run("", "no\n", 1), ""),
    ],
)
def test_how_a_checker_refuses_is_learnt(accepts, refuses, flags):
    def quirk(text, usual):
        return refuses if usual.exit_code else accepts

    report = tested(Planted(*faults("backtracking-.*"), quirk=quirk), "check", level="aps0")
    assert named(report) == {"shadowed-type-visible"}
    assert report.stages[0].found_flags == flags
    assert "% halt" not in report.findings[0].seen.said


def grammar(refused, theirs="^$", ours=""):
    return lambda text: None if re.search(refused, text) else re.sub(theirs, ours, text)


def parenthesised_echo(text):
    ours, depth, closing = "", 0, []
    for token in re.findall(r"ECHO \(|.|\n", text):
        depth += token.endswith("(") - (token == ")")
        if token == "ECHO (":
            closing.append(depth - 1)
        if token == ")" and closing[-1:] == [depth]:
            closing.pop()
        else:
            ours += token.rstrip("(") if token != "(" else token
    return ours if text.count("ECHO") == text.count("ECHO (") else None


def commas_in_call(text):
    if re.search(r"CALL \w+ (\w+|\([^()]*\)) ", text):
        return None
    return re.sub(r", (?!(var )?\w+:)", " ", text)


DIALECTS = {
    "lower-case-if": grammar(r"\bIF\b", r"(?<!\()\bif\b", "IF"),
    "commas-in-call": commas_in_call,
    "parenthesised-echo": parenthesised_echo,
    "mult-for-mul": grammar(r"\bmul\b", "mult", "mul"),
    "no-negative-literal": grammar(r"-\d"),
    "no-upper-case-name": grammar(r"\b[A-Z]\b"),
}


@pytest.mark.parametrize("id", DIALECTS)
def test_a_spelling_is_reported_once_and_the_faults_behind_it_are_found(id):
    behind = faults("leak-if-statement.*", "first-parameter-proc")
    planted = Planted(*behind, dialect=DIALECTS[id])
    report = tested(planted, level="aps1")
    assert sorted(f.id for f in report.findings) == sorted(
        [id, "block-scope-leak", "first-parameter-wins"]
    )
    for result in report.stages[0].results:
        if result.case.must_succeed and not DIALECTS[id](result.case.text):
            assert not result.passes
    spelling = next(finding for finding in report.findings if finding.id == id)
    assert DIALECTS[id](spelling.works)


def test_a_checker_is_respelt_too():
    planted = Planted(*faults("any-type-if-statement-test"), dialect=DIALECTS["lower-case-if"])
    assert named(tested(planted, "check", level="aps1")) == {"lower-case-if", "type-unchecked"}


@pytest.mark.slow
def test_fuzz_speaks_the_dialect_and_then_leaves_negative_literals_out():
    planted = Planted(*faults("eager-if"), dialect=DIALECTS["no-negative-literal"])
    report = fuzzed(planted, level="aps0", count=100)
    assert named(report) == {"no-negative-literal", "strict-if"}
    assert not any(re.search(r"-\d", result.case.text) for result in report.stages[0].results[30:])
