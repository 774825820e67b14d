import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from denot.engine import phases
from denot.engine.settings import Settings
from denot.syntax.printer import show
from denot.teaching.derivation.deriving import derive
from denot.teaching.languages.let import TaughtLet
from tests.helpers import ROOT, cli

SMALL = ROOT / "examples/small"


def run(source, **options):
    return phases.run(TaughtLet(), source, "p.let", Settings(**options))


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("non 1 > 2 et vrai", "vrai"),
        ("true or false and false", "vrai"),
        ("1 + let x = 2 in x * 3", "7"),
        ("if 1 = 1 then faux else vrai", "faux"),
        ("let fun d(x:N):N = x + x in let fun t(f:N -> N):N = f(f(1)) in t(d)", "4"),
        ("let fun d(x:N):N = x in let g = if vrai then d else d in g(5)", "5"),
    ],
)
def test_values(source, value):
    assert run(source).value == value


def test_the_slides_examples():
    assert cli(SMALL / "scope.let").out == "6\n"
    assert cli(SMALL / "binding.let").out == "4\n"
    assert (
        json.loads(cli(SMALL / "binding.let", "--binding", "dynamic", "--json").out)["value"] == "5"
    )
    divergence = json.loads(cli("compare", SMALL / "binding.let", "--json").out)["divergence"]
    assert [divergence[side]["value"] for side in ("static", "dynamic")] == ["1", "2"]
    assert "f = (y, x + y, Γ1)" in cli("explain", SMALL / "binding.let").out
    assert "f = (y, x + y))" in cli("explain", SMALL / "binding.let", "--binding", "dynamic").out


@pytest.mark.parametrize(
    ("source", "options", "status"),
    [
        ("vrai + 7", {}, "type-error"),
        ("vrai + 7", {"check": False}, "runtime-error"),
        ("faux et 1", {"check": False}, "runtime-error"),
        ("let fun f(x:N):N = f(x) in 1", {}, "type-error"),
        ("let x = 1 in x(2)", {}, "type-error"),
        ("let x = in 1", {}, "syntax-error"),
        ("let fun f(x:int):N = 1 in 1", {}, "syntax-error"),
        ("1" + " + 1" * 2000, {}, "limit"),
        pytest.param(
            "let fun f(x:N):N = x in let fun f(x:N):N = f(x) in f(1)",
            {"binding": "dynamic"},
            "limit",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_errors(source, options, status):
    assert run(source, **options).status == status


@st.composite
def typed(draw, t, scope, depth):
    """An expression of type t: N, B, or F for N -> N."""

    def of(t, **more):
        return draw(typed(t, scope | more, depth - 1))

    names = [name for name, known in scope.items() if known == t]
    leaves = (
        names + {"N": ["0", "7"], "B": ["vrai", "faux"], "F": ["(let fun h(n:N):N = n in h)"]}[t]
    )
    x, y = draw(st.sampled_from("xyf")), draw(st.sampled_from("xyf"))
    other = draw(st.sampled_from("NBF"))
    forms = [
        lambda: draw(st.sampled_from(leaves)),
        lambda: f"(let {x} = {of(other)} in {of(t, **{x: other})})",
        lambda: f"(let fun {x}({y}:N):N = {of('N', **{y: 'N'})} in {of(t, **{x: 'F'})})",
        lambda: f"(if {of('B')} then {of(t)} else {of(t)})",
    ]
    if t == "N":
        forms += [lambda: f"({of(t)} {draw(st.sampled_from('+*'))} {of(t)})"]
        forms += [lambda f=f: f"{f}({of(t)})" for f, known in scope.items() if known == "F"]
    if t == "B":
        forms += [lambda: f"({of('N')} {draw(st.sampled_from('=>'))} {of('N')})"]
        forms += [lambda: f"(non {of(t)} {draw(st.sampled_from(['et', 'ou']))} {of(t)})"]
    return forms[draw(st.integers(0, len(forms) - 1)) if depth else 0]()


@settings(max_examples=200)
@given(st.sampled_from("NBF").flatmap(lambda t: typed(t, {}, 4)))
@pytest.mark.slow
def test_a_typed_expression_always_has_a_value(source):
    assert run(source).status == "ok"
    e = phases.accept(TaughtLet(), source, "", Settings()).unwrap()
    assert phases.accept(TaughtLet(), show(e), "", Settings()).unwrap() == e
    for binding, typing in [("static", True), ("static", False), ("dynamic", False)]:
        assert derive(TaughtLet(), source, "", Settings(binding, max_steps=50), typing).root


def test_dynamic_binding_breaks_that_claim():
    source = (SMALL / "stuck.let").read_bytes()
    assert run(source).value == "4"
    assert run(source, binding="dynamic").error.kind == "stuck"
