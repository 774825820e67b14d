"""The operational rules against the equations, and against derivations that were tampered with."""

import json
from dataclasses import replace

import pytest

import denot
from denot.engine.settings import Settings
from denot.kernel.proof import Disagreement, Verdict
from denot.kernel.room import headroom
from denot.oracle.suite.written import all_cases
from denot.semantics.domains import Z
from denot.syntax import tree
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing
from tests.helpers import EXAMPLES, cli, saved
from tests.semantics.test_errors import NO_RULE


def assert_agreement(source):
    """Exactly one rule proves each judgement, and none can go on where the equations stopped."""
    if (program := denot.parse(source).value_or(None)) is None:
        return
    with headroom():
        trace_typing(program, Settings()).rule_names()
        for binding in ("static", "dynamic"):
            trace = trace_evaluation(program, Settings(binding, max_steps=150))
            trace.rule_names()
            for judgement in trace.root.walk():
                verdicts = [proof.verdict for proof in trace.book.proofs(judgement)]
                if judgement.proved:
                    assert verdicts.count(Verdict.INSTANCE) == 1
                elif judgement.fails and trace.error.status != "limit":
                    assert set(verdicts) <= {Verdict.REFUSED}


@pytest.mark.slow
def test_the_rules_agree_with_the_equations_on_the_examples_and_the_suite():
    for source in [path.read_bytes() for path in EXAMPLES] + [case.text for case in all_cases()]:
        assert_agreement(source)


def test_the_rules_agree_with_the_equations_where_no_rule_applies():
    for source, *_ in NO_RULE:
        assert_agreement(source)


@pytest.mark.slow
def test_the_rules_agree_with_the_equations_on_the_corpus(corpus):
    for _, content, _ in corpus:
        assert_agreement(content)


TAMPERED = "[VAR x int; FUN f int [a:int, b:int] (sub a b); SET x (f 5 2); ECHO x]"


@pytest.mark.parametrize(
    ("phrase", "tamper"),
    [
        (tree.Application, lambda j, root: replace(j, result=Z(4))),
        (tree.Application, lambda j, root: replace(j, premises=j.premises[:-1])),
        (tree.Application, lambda j, root: replace(j, premises=[*j.premises, j.premises[-1]])),
        (
            tree.Application,
            lambda j, root: replace(j, premises=[j.premises[i] for i in (0, 2, 1, 3)]),
        ),
        (
            tree.Application,
            lambda j, root: replace(
                j, premises=[*j.premises[:3], replace(j.premises[3], context=j.context)]
            ),
        ),
        (tree.Fun, lambda j, root: replace(j, context=root.context)),
        (tree.Set, lambda j, root: replace(j, after=j.before)),
        (tree.Echo, lambda j, root: replace(j, after=j.before.echo(4))),
    ],
)
def test_a_tampered_derivation_is_refused(phrase, tamper):
    trace = trace_evaluation(denot.parse(TAMPERED).unwrap(), Settings())
    judgement = next(j for j in trace.root.walk() if isinstance(j.phrase, phrase))
    assert trace.book.rule_of(judgement)
    with pytest.raises(Disagreement):
        trace.book.rule_of(tamper(judgement, trace.root))


def test_a_tampered_typing_is_refused():
    trace = trace_typing(denot.parse(TAMPERED).unwrap(), Settings())
    for judgement in trace.root.walk():
        with pytest.raises(Disagreement):
            trace.book.rule_of(replace(judgement, result=tree.BOOL))


def outline(node):
    inner = " ".join(map(outline, node.premises))
    return f"{node.rule or node.mark}({inner})" if inner else node.rule or node.mark


CALL = "[PROC p [var x:int, y:int] [SET x y]; VAR a int; CALL p (adr a) 1]"


@pytest.mark.parametrize(
    ("source", "options", "expected"),
    [
        ("[CONST x int 1; ECHO (add x 2)]", {}, "PROG(DEFS(CONST(NUM) END(ECHO(PRIM2(ID NUM)))))"),
        ("[ECHO (add 1 2)]", {"typing": True}, "PROG(END(ECHO(APP(ID NUM NUM))))"),
        ("[ECHO 1]", {"level": "aps1"}, "PROG(BLOCK(END(ECHO(NUM))))"),
        ("[ECHO ((if true add sub) 1 2)]", {}, "PROG(END(ECHO(APPPRIM(IF1(TRUE ID) NUM NUM))))"),
        ("[CONST true int 1; ECHO true]", {}, "PROG(DEFS(CONST(NUM) END(ECHO(ID))))"),
        ("[ECHO (div 1 0)]", {}, "PROG(END(ECHO(failed(NUM NUM))))"),
        ("[ECHO true]", {}, "PROG(END(failed(ID)))"),
        (
            "[WHILE true [ECHO 1]]",
            {"max_steps": 1},
            "PROG(BLOCK(END(LOOP1(TRUE BLOCK(END(ECHO(NUM))) stopped(TRUE)))))",
        ),
        (
            CALL,
            {},
            "PROG(BLOCK(DECS(PROC DECS(VAR END(CALL(REF VAL(NUM) BLOCK(END(SET(ID2)))))))))",
        ),
        (
            CALL,
            {"level": "aps2"},
            "PROG(BLOCK(DECS(PROC DECS(VAR END(CALL(REF VAL(NUM) BLOCK(END(SET(ID2 LID)))))))))",
        ),
        (
            "[FUN f int [x:int] [RETURN x]; ECHO (f 1)]",
            {},
            "PROG(BLOCK(DECS(FUNP END(ECHO(AFP(ID2 VAL(NUM) BLOCK(RET(ID2))))))))",
        ),
    ],
)
def test_premises_are_those_of_the_levels_rules(source, options, expected):
    assert outline(denot.explain(source, **options).root) == expected


def nodes(root):
    pending, count = [root], 0
    while pending:
        pending, count = pending[1:] + pending[0]["premises"], count + 1
    return count


@pytest.mark.parametrize(
    "source",
    [
        "[FUN REC f int [n:int] (if (lt n 2) n (add (f (sub n 1)) (f (sub n 2)))); ECHO (f 14)]",
        "[VAR x int; WHILE true [SET x 1]]",
    ],
)
def test_a_large_derivation_is_folded_and_says_how_to_see_more(source):
    derivation = denot.explain(source)
    assert 500 < nodes(json.loads(derivation.json())) <= 5000
    assert "--depth" in derivation.text()
    assert max(map(len, derivation.text(60).splitlines())) <= 60


def test_the_command(tmp_path):
    path = saved(tmp_path, "[ECHO (div 1 0)]")
    ran = cli("explain", path, "--format", "json", "--depth", 2)
    assert (ran.code, nodes(json.loads(ran.out)), "division by zero" in ran.err) == (1, 2, True)
    assert "no rule proves this" in cli("explain", path).out
    assert cli("explain", path, "--typing", "-o", tmp_path / "d.tex")[:2] == (0, "")
    assert "\\begin{prooftree}" in (tmp_path / "d.tex").read_text(encoding="utf-8")
    assert cli("explain", path, "-o", path).code == 2
    assert path.read_text() == "[ECHO (div 1 0)]"
    assert cli("explain", path, "-o", tmp_path / "no/folder").code == 2
    assert cli("explain", saved(tmp_path, "[ECHO"))[:2] == (3, "")
