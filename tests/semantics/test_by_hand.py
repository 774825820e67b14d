"""The semantic functions, called as a reader of the notes would call them."""

from pathlib import Path

import pytest

import denot
from denot import FR, C, D, E, F, Refusal, S, V, Z, ρ0, σ0


def expression(text):
    return denot.parse_expression(text).unwrap()


def test_a_phrase_may_be_given_as_text():
    ρ, σ = D("CONST x int 2")(ρ0)(σ0)
    assert E("(add x 1)")(ρ)(σ)[0] == Z(3)
    assert S("ECHO x")(ρ)(σ)[1].output == (2,)
    assert C("[ECHO 1; ECHO x]")(ρ)(σ)[1].output == (1, 2)


def test_an_environment_lists_its_names():
    assert {"add", "true", "x"} <= set(ρ0.bind("x", Z(1)))
    assert all(isinstance(ρ0[x], V) for x in ρ0) and not isinstance(1, V)


@pytest.mark.parametrize(
    "r",
    [
        lambda v1, v2: ρ0.bind("x", v1).bind("y", v2),
        lambda values: ρ0.bind("x", values[0]).bind("y", values[1]),
        E("[x:int, y:int]0")(ρ0)(σ0)[0].r,
    ],
)
def test_a_closure_is_built_as_the_notes_write_it(r):
    assert E("(f 9 2)")(ρ0.bind("f", F(expression("(sub x y)"), r)))(σ0)[0] == Z(7)


def test_so_is_a_recursive_closure():
    e = expression("(if (eq n 0) 0 (add n (f (sub n 1))))")
    f = FR(lambda f: F(e, lambda values: ρ0.bind("n", values[0]).bind("f", f)))
    assert E("(g 4)")(ρ0.bind("g", f))(σ0)[0] == Z(10)


def test_a_parsed_program_can_be_run():
    program = denot.parse("[ECHO 1;\n ECHO (div 1 0)]").unwrap()
    outcome = denot.run(program)
    assert (outcome.output, outcome.error.line) == ((1,), 2)
    first = denot.tree.Program(denot.tree.Block(program.block.commands[:1]), span=program.span)
    assert denot.run(first).error is None


@pytest.mark.parametrize(
    ("mistake", "said"),
    [
        (lambda: D(expression("1")), "D takes a definition, but it was given a number: use E"),
        (lambda: E(denot.parse("[ECHO 1]").unwrap()), "a whole program: use C"),
        (lambda: S("CONST x int 1"), "use D"),
        (lambda: E(denot.parse_expression("1")), r"call `\.unwrap\(\)`"),
        (lambda: denot.run(denot.parse("[ECHO 1]")), r"call `\.unwrap\(\)`"),
        (lambda: denot.show(denot.parse("[ECHO 1]")), r"call `\.unwrap\(\)`"),
        (lambda: F(denot.parse_expression("1"), print), r"call `\.unwrap\(\)`"),
        (lambda: denot.run(Path("p.aps")), "read it first"),
        (lambda: ρ0.bind("x", 2), r"such as Z\(2\)"),
        (lambda: E("1")(σ0), "comes an environment"),
        (lambda: E("1")(ρ0)(ρ0), "comes a state"),
    ],
)
def test_a_wrong_argument_says_what_was_expected(mistake, said):
    with pytest.raises(TypeError, match=said):
        mistake()


def test_the_exception_of_a_partial_function_is_public():
    with pytest.raises(Refusal) as raised:
        E("y")(ρ0)(σ0)
    assert raised.value.problem.kind == "unbound"
