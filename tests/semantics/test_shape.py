"""The domains are frozen, and the semantic functions are pure, curried fixpoints."""

import dataclasses

import pytest

import denot
from denot import FR, C, D, E, Env, F, S, Z, fix, unfold, ρ0, σ0
from denot.kernel.fixpoint import fix_tail
from denot.kernel.variants import around, tie
from denot.semantics.aps0 import APS0
from denot.semantics.functions import Semantics
from denot.syntax import tree

FACTORIAL = "[FUN REC f int [n:int] (if (eq n 0) 1 (mul n (f (sub n 1)))); ECHO (f 5)]"


def expression(text):
    return denot.parse_expression(text).unwrap()


def commands(text):
    return denot.parse(text).unwrap().block.commands


def factorial():
    return D(commands(FACTORIAL)[0])(ρ0)(σ0)[0]["f"]


def test_no_field_of_a_domain_value_or_of_a_tree_can_be_changed():
    f = factorial()
    values = [Z(1), f, f.φ, unfold(f), unfold(f).r, ρ0, σ0, denot.A(0), denot.B(0, 1), ρ0["add"]]
    for value in [*values, *tree.walk(denot.parse(FACTORIAL).unwrap())]:
        for field in dataclasses.fields(value):
            with pytest.raises(dataclasses.FrozenInstanceError):
                setattr(value, field.name, None)
    with pytest.raises(TypeError):
        ρ0.bindings["x"] = Z(1)


def test_evaluating_twice_gives_equal_results_and_leaves_the_state_alone():
    meaning = E(expression("(vset (alloc 2) 1 [x:int](add x 7))"))
    first, second = meaning(ρ0)(σ0), meaning(ρ0)(σ0)
    assert first == second
    assert first[0] == denot.B(0, 2)
    assert σ0 == denot.State() != first[1]


def test_partial_applications_can_be_kept_and_reused():
    meaning = E(expression("(add x 1)"))
    in_one, in_ten = meaning(ρ0.bind("x", Z(1))), meaning(ρ0.bind("x", denot.A(0)))
    stores = [σ0.allocate(1)[1].write(0, Z(n)) for n in (10, 20)]
    assert [in_ten(σ)[0] for σ in stores] == [Z(11), Z(21)]
    assert in_one(σ0)[0] == in_one(stores[0])[0] == Z(2)


def test_self_application_gives_a_closure_that_binds_the_name_to_the_recursive_closure():
    f = factorial()
    closure = f.φ(FR(f.φ))
    assert type(f) is FR and type(closure) is F and closure == unfold(f)
    inside = closure.r([Z(3)], Env())
    assert (inside["f"], inside["n"]) == (f, Z(3))
    assert "f" not in f.φ.closure.r.ρ


def test_a_primitive_is_a_closure_whose_meaning_runs_like_any_other():
    sub = ρ0["sub"]
    assert type(sub) is F
    assert sub.meaning(sub.r([Z(5), Z(3)], ρ0))(σ0) == (Z(2), σ0)


def test_statements_and_sequences_give_the_output():
    assert S(commands("[ECHO 7]")[0])(ρ0)(σ0)[1].output == (7,)
    assert C(denot.parse("[ECHO 1; ECHO 2]").unwrap())(ρ0)(σ0)[1].output == (1, 2)


def test_long_outputs_compare_without_recursion():
    program = denot.parse("[VAR i int; SET i 0; WHILE (lt i 5000) [ECHO i; SET i (add i 1)]]")
    meaning = C(program.unwrap())(ρ0)
    assert meaning(σ0) == meaning(σ0) != (None, meaning(σ0)[1].echo(0))


def test_fix_knows_nothing_of_aps():
    reverse = fix(lambda again: lambda text: text and again(text[1:]) + text[0])
    assert reverse("stressed") == "desserts"


def test_fix_tail_takes_no_stack():
    assert fix_tail(lambda again: lambda n: again(n - 1) if n else "done")(100_000) == "done"


def test_the_equations_of_aps0_stand_alone():
    assert tie(APS0, Semantics).C(denot.parse(FACTORIAL).unwrap())(ρ0)(σ0)[1].output == (120,)


def test_a_variant_is_seen_from_every_other_equation():
    @around(tree.Number)
    def doubled(equation, sem, e):
        return equation(sem, tree.Number(2 * e.value))

    assert tie(doubled(APS0), Semantics).E(expression("([x:int](add x 1) 10)"))(ρ0)(σ0)[0] == Z(22)
