"""The exam's language, and its exercises. Tests are evidence, not proofs."""

import contextlib
import json
from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import denot
from denot.engine.phases import Transcript
from denot.engine.settings import ORDERS, Settings
from denot.kernel.judgement import Judgement
from denot.kernel.proof import Decided, Proof
from denot.languages.expr.language import Exam
from denot.languages.expr.rules import evaluation_rules
from denot.languages.infix import Operation, Truth
from denot.syntax.printer import show
from denot.syntax.tree import Identifier, Name, Number
from denot.teaching.languages.expr import TaughtExam
from tests.helpers import ROOT, cli, saved

σ = {"x": 3}


@pytest.mark.parametrize(
    ("source", "flags", "value"),
    [
        ("7 - 2 - 1", [], "4"),
        ("1 + 2 × 3 ≤ 7", [], "true"),
        ("-7 / 2", [], "-3"),
        ("x-1", ["--set", "x=-3"], "-4"),
        ("not 1 = 1 or true and false", [], "false"),
        ("1 + 1/0", [], "Err"),
        ("false and 1/0 = 1", [], "false"),
        ("false and 1/0 = 1", ["--order", "right"], "Err"),
    ],
)
def test_values(tmp_path, source, flags, value):
    assert cli(saved(tmp_path, source, "p.expr"), *flags) == (0, f"{value}\n", "")


def test_errors(tmp_path):
    ran = cli(saved(tmp_path, "x + 1", "p.expr"))
    assert (ran.code, "--set x=" in ran.err) == (1, True)
    assert cli("check", saved(tmp_path, "1 + true", "p.expr")).code == 4
    assert cli("check", saved(tmp_path, "1 +", "p.expr")).code == 3


def test_compare_sets_the_two_orders_side_by_side():
    found = json.loads(cli("compare", ROOT / "examples/small/order.expr", "--json").out)
    assert (found["same"], found["left"]["value"], found["right"]["value"]) == (
        False,
        "false",
        "Err",
    )


def value(e, order):
    transcript = Transcript()
    Exam().evaluate(e, Settings(order=order, variables=tuple(σ.items())), transcript)
    return transcript.value


def derivable(e, book, known):
    """Every (rule, result) that the rules alone can conclude: the evaluator plays no part."""

    class Searching(Proof):
        def next_premise(self, phrase, context):
            ((_, result),) = derivable(phrase, book, known)
            return Judgement(phrase, context, result=result, proved=True)

    if (text := show(e)) in known:
        return known[text]
    known[text] = found = []
    for rule in book.rules_for(e):
        with contextlib.suppress(Decided):
            (proof := Searching(rule, Judgement(e, σ))).follow()
            found.append((rule.name, proof.result))
    return found


def operations(signs, *operands):
    return st.builds(Operation, st.sampled_from(signs), st.tuples(*operands))


LEAVES = st.sampled_from([Number(0), Number(1), Number(-2), Name(Identifier("x"))])
E_A = st.recursive(LEAVES, lambda a: operations(list("+-*//"), a, a), max_leaves=3)
E_B = st.recursive(
    st.sampled_from([Truth("true"), Truth("false")]) | operations(["=", "<="], E_A, E_A),
    lambda b: operations(["not"], b) | operations(["and", "or"], b, b),
    max_leaves=3,
)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.slow
def test_exercise_1_exactly_one_rule_applies_to_each_judgement(order):
    book, used, known = evaluation_rules(order), set(), {}

    def holds(e):
        ((name, result),) = derivable(e, book, known)
        assert str(result).lower().replace("err", "Err") == value(e, order)
        used.add(name)

    def holds_and_is_traced(e):
        holds(e)
        used.update(
            TaughtExam()
            .trace_evaluation(e, Settings(order=order, variables=(("x", 3),)))
            .rule_names()
        )

    settings(max_examples=300)(given(E_A | E_B)(holds_and_is_traced))()
    # Err is rare in a random expression, so the small ones are all tried too.
    for e in (*of_size(5, False), *of_size(7, True)):
        holds(e)
    assert used == {rule.name for rule in book.rules}


@cache
def of_size(size, is_boolean):
    """Every expression with this many nodes, over the constants 0 and 1."""
    if size == 1:
        return [Truth("true"), Truth("false")] if is_boolean else [Number(0), Number(1)]
    found = [Operation("not", (b,)) for b in of_size(size - 1, True)] if is_boolean else []
    families = [("and or", True), ("= <=", False)] if is_boolean else [("+ - * /", False)]
    for (signs, sort), left in product(families, range(1, size - 1)):
        pairs = product(of_size(left, sort), of_size(size - 1 - left, sort))
        found += [Operation(sign, pair) for pair in pairs for sign in signs.split()]
    return found


def test_exercise_2_the_orders_differ_from_seven_nodes_on_and_only_through_err():
    differing = {
        size: [e for e in of_size(size, True) if value(e, "left") != value(e, "right")]
        for size in range(1, 9)
    }
    assert [size for size in differing if differing[size]] == [7, 8]
    # 2 connectives × 2 sides for the constant × 2 comparisons × 2 sides for n/0 × 2 n × 2 m.
    assert len(differing[7]) == 64
    assert "false and 1 / 0 = 1" in map(show, differing[7])
    for e in differing[7] + differing[8]:
        assert "Err" in (value(e, "left"), value(e, "right"))


@pytest.mark.parametrize(
    ("example", "rule", "closure"),
    [
        ("functions/closure.aps", "APP", "inF((add x n), (x), ρ"),
        ("recursion/factorial.aps", "APPR", ", fact, (n), ρ0)"),
        ("binding/2-ocaml-session.aps", "APP", "inF((add x y), (y), ρ1)"),
    ],
)
def test_exercise_3_closures(example, rule, closure):
    text = denot.explain((ROOT / "examples" / example).read_bytes()).text(200)
    assert f"({rule})" in text
    assert closure in text
