"""Extensions: the two examples, and each way in which an extension can be wrong."""

import ast
import json
import pickle

import pytest

import denot
from denot.syntax.scopes import Scopes
from tests.helpers import ROOT, cli, process, saved

FOR, PAIRS = (ROOT / f"examples/extensions/{name}.py" for name in ("for_loop", "pairs"))
BOTH = denot.load(FOR, PAIRS)
MIXED = "[CONST p (pair int bool) (pair 3 true); FOR i 2 (fst p) [ECHO (if (snd p) i 0)]]"


@pytest.mark.parametrize(
    ("source", "output"),
    [
        (MIXED, [2, 3]),
        ("[FOR i 3 2 [ECHO i]; ECHO 9]", [9]),
        ("[VAR n int; SET n 2; FOR i 1 n [SET n 5; ECHO i]]", [1, 2]),
        ("[CONST i int 7; FOR i i 8 [ECHO i]; ECHO i]", [7, 8, 7]),
        ("[FUN f int [n:int] [FOR i 1 n [IF (eq i 3) [RETURN i] [ECHO i]]; RETURN 0]; ECHO (f 5)]",
         [1, 2, 3]),
        ("[FUN f int [n:int] [ECHO n; RETURN n]; ECHO (snd (pair (f 1) (f 2)))]", [1, 2, 2]),
        ("[ECHO ((fst (pair [x:int](add x 1) 0)) 4)]", [5]),
    ],
)  # fmt: skip
def test_the_examples_run_and_their_rules_agree(source, output):
    assert list(denot.run(source, language=BOTH).output) == output
    for options in ({}, {"typing": True}, {"equations": True}, {"practice": True}):
        assert denot.explain(source, language=BOTH, **options).status == "ok"
    assert denot.explain(source, language=BOTH, binding="dynamic").status == "ok"
    comparison = denot.compare(source, language=BOTH)
    assert list(comparison.static.output) == output and comparison.html()
    program = denot.parse(source, language=BOTH).unwrap()
    assert denot.parse(denot.show(program), language=BOTH).unwrap() == program


@pytest.mark.parametrize("engine", ["auto", "fast"])
def test_a_long_run_of_a_new_construct_stays_with_the_equations(engine):
    source = "[CONST i int 7; VAR s int; SET s 0; FOR i 1 3000 [SET s (add s i)]; ECHO s]"
    outcome = denot.run(source, language=BOTH, engine=engine)
    assert (outcome.output, outcome.engine) == ((3000 * 3001 // 2,), "equations")


def test_scopes_come_from_the_form():
    program = denot.parse("[CONST i int 7; FOR i i 8 [ECHO i]]", language=BOTH).unwrap()
    constant, loop = program.block.commands
    scopes = Scopes(program)
    assert scopes.binder(loop.low) is constant
    assert scopes.binder(loop.body.commands[0].value).name is loop.counter


@pytest.mark.parametrize(
    ("source", "options", "kind", "rule"),
    [
        ("[FOR i 1 true [ECHO i]]", {}, "mismatch", "FOR"),
        ("[FOR i 1 2 [SET i 0]]", {}, "not-a-variable", "SET"),
        ("[FOR i 1 2 [ECHO i]; ECHO i]", {}, "unbound", "ID"),
        ("[FUN f int [n:int] [FOR i 1 n [RETURN i]]; ECHO 1]", {}, "missing-return", "FUNP"),
        ("[ECHO (fst 1)]", {}, "mismatch", "FST"),
        ("[CONST p (pair int int) (pair 1 true); ECHO 1]", {}, "mismatch", "CONST"),
        ("[ECHO (fst 1)]", {"check": False}, "stuck", "FST"),
        ("[ECHO (pair 1 2)]", {"check": False}, "stuck", "ECHO"),
        ("[FOR i 1 2 [ECHO (div i 0)]]", {}, "division-by-zero", "PRIM2"),
        ("[FOR i 1 99 [ECHO i]]", {"max_steps": 5}, "steps", None),
        ("[FOR i 1 2 [ECHO i]]", {"level": "aps0"}, "level", None),
    ],
)
def test_errors_in_a_program_that_uses_them(source, options, kind, rule):
    error = denot.run(source, language=BOTH, **options).error
    assert (error.kind, error.rule) == (kind, rule)
    assert denot.explain(source, language=BOTH, **options).error.kind == kind


def test_hints_know_the_new_keywords():
    assert "`FOR i" not in (denot.run("[FOR i 1 2 [ECHO i]]").error.hint or "")
    hint = denot.run("[FOR 1 2 [ECHO 1]]", language=BOTH).error.hint
    assert hint == "the form is `FOR name expression expression [commands]`"


def test_a_loop_has_the_premises_of_its_rule():
    node = denot.explain("[FOR i 1 2 [ECHO i]]", language=BOTH, at=(1, 2)).root
    turns = []
    while node.rule.startswith("FOR"):
        turns.append((node.phrase[:9], [premise.rule for premise in node.premises]))
        node = node.premises[-1]
    assert turns == [
        ("FOR i 1 2", ["NUM", "NUM", "BLOCK", "FOR1"]),
        ("FOR i 2 2", ["NUM", "NUM", "BLOCK", "FOR0"]),
        ("FOR i 3 2", ["NUM", "NUM"]),
    ]


def test_the_commands_take_two_extensions(tmp_path):
    path, flags = saved(tmp_path, MIXED), ["--with", FOR, "--with", PAIRS, "--with", FOR]
    assert cli(path, *flags) == (0, "2\n3\n", "")
    assert "p = inPair(inZ(3), inZ(1))" in cli(path, "--state", *flags).out
    assert cli("check", path, *flags).code == 0 and cli("check", path).code == 3
    assert json.loads(cli("compare", path, "--json", *flags).out)["same"]
    assert "(FOR1)" in cli("explain", path, *flags).out
    assert process("repl", *flags, stdin="(pair 1 true)\n").out == "(1, true) : (pair int bool)\n"


def test_a_comparison_in_an_extended_language_can_be_pickled():
    assert pickle.loads(pickle.dumps(denot.compare(MIXED, language=BOTH))).html()


@pytest.mark.parametrize("path", [FOR, PAIRS])
def test_an_example_imports_only_public_names(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    imports = [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    ours = [node for node in imports if getattr(node, "module", "") != "dataclasses"]
    assert {node.module for node in ours} == {"denot"}
    assert {alias.name for node in ours for alias in node.names} <= set(denot.__all__)


def altered(tmp_path, old, new, original=FOR):
    """An example with one change, and the line of that change."""
    text = original.read_text(encoding="utf-8")
    line = text[: text.index(old)].count("\n") + 1
    return saved(tmp_path, text.replace(old, new, 1), "mine.py"), line


LOOP = "[FOR i 1 2 [ECHO i]]"


@pytest.mark.parametrize(
    ("old", "new", "said", "is_at_the_change"),
    [
        ("def typing(check, s, Γ):", "def typing(check, s, Γ)", "SyntaxError", True),
        ("APS, Z,", "APS, Zed,", "ImportError", True),
        ("s.high, Γ, tree.INT", "s.hi, Γ, tree.INT", "AttributeError", True),
        ("last, σ = high(ρ)(σ)", "last, σ = high(σ)", "TypeError", True),
        ("Z(n))", "n)", "such as Z(1), found a Python int", True),
        ("        return ε, σ", "        return σ", "as in `return ε, σ`", False),
        ("    @curried\n", "", "put `@curried` above", False),
        ("    return meaning", "    pass", "must return its `meaning`", False),
        ("    return check.command", "    check.command", "must return tree.VOID", False),
        ("typing={For: typing}, ", "", "it has no typing function", False),
        ("equations={For: equation}, ", "", "it has no equation", False),
        ("extended(For, ", "extended(", "For is not in the language", False),
        (', binds={"body": "counter"}', "", "say where the name `counter` is known", False),
        ("{low} {high}", "{low}", "must have the hole `{high}`", False),
        ("{low} {high}", "{lo} {high}", "no such field", False),
        ("high: tree.Expr", "high: str", "the field `high` must be", False),
        ("tree.Statement", "tree.Phrase", "its base class must be", False),
        ("language =", "mine =", "defines no `language`", False),
        ("high(ρ)(σ)", "high(ρ, σ)", "as in `body(ρ)(σ)`", True),
        ("s.high, Γ, tree.INT", "s.high, Γ, int", "such as tree.INT", True),
        ("ρ ⊢ FOR x e₁ e₂ b ⇝ ε", "rho, sigma |- FOR x e1 e2 b ~> sigma", "without σ and ω", True),
        ("ρ ⊢ FOR x e₁ e₂ b ⇝ ε", "rho |- FOR x e1 e2 b -> eps", "expected `⇝` (or `~>`)", True),
        ("n₁ > n₂", "z > n₂", "`z` means nothing here", True),
        ("inZ(n₁)    ρ ⊢ e₂", "inZ(n₁) ρ ⊢ e₂", "two spaces or more", True),
    ],
)
def test_an_error_in_an_extension_names_its_file_and_line(
    tmp_path, old, new, said, is_at_the_change
):
    path, line = altered(tmp_path, old, new)
    ran = cli("--with", path, saved(tmp_path, LOOP))
    assert ran.code == 2 and said in ran.err
    assert f"mine.py:{line}:" in ran.err if is_at_the_change else "mine.py" in ran.err
    assert cli("explain", "--with", path, tmp_path / "p.aps")[::2] == (2, ran.err)
    assert "denot/" not in ran.err.replace(str(tmp_path), "")


def test_a_file_that_cannot_be_read(tmp_path):
    ran = cli("--with", tmp_path / "none.py", saved(tmp_path, LOOP))
    assert ran.code == 2 and "none.py: No such file" in ran.err
    with pytest.raises(ValueError, match=r"denot\.load"):
        denot.run(LOOP, language=str(FOR))


def test_two_constructs_that_are_written_alike_are_refused(tmp_path):
    path, _ = altered(tmp_path, "(snd {pair})", "(fst {pair})", PAIRS)
    with pytest.raises(ValueError, match="written too much alike"):
        denot.load(path)


def test_rules_can_come_later(tmp_path):
    language = denot.load(altered(tmp_path, ", rules=RULES", "")[0])
    assert denot.run(LOOP, language=language).output == (1, 2)
    assert denot.compare(LOOP, language=language).html()
    for options, part in [
        ({}, "evaluation"),
        ({"typing": True}, "typing"),
        ({"equations": True}, "ev"),
    ]:
        error = denot.explain(LOOP, language=language, **options).error
        assert error.kind == "missing-rule" and f"`FOR` has no {part}" in error.message


@pytest.mark.parametrize(
    ("old", "new", "typing", "step", "reason"),
    [
        ("n₁ ≤ n₂\n", "n₁ < n₂\n", False, "FOR i 2 2", "FOR1: `n₁ < n₂` does not hold"),
        ("n₁ > n₂", "n₁ ≥ n₂", False, "FOR i 2 2", "FOR0: it has no more premises"),
        (".n + 1)", ".n)", False, "FOR i 2 2", "but the equation has already ended"),
        ("(n₁ + 1)", "(n₁ + 0)", False, "FOR i 1 2", "FOR1: it needs `ρ[x = inZ(n₁)] ⊢ b ⇝ ε`"),
        ("(n₁ + 1)", "(m + 1)", False, "FOR i 1 2", "uses `m`, but nothing before it"),
        ("b ⇝ ε\nwhen", "b ⇝ ε, n₁ · ω\nwhen", False, "FOR i 1 2", "gives `⇝ σ0, (3 · 2 · 1"),
        ("e₂ : int", "e₂ : bool", True, "FOR i 1 2", "but here `2 : int`"),
    ],
)  # fmt: skip
def test_explain_shows_the_step_where_a_rule_and_a_function_disagree(
    tmp_path, old, new, typing, step, reason
):
    language = denot.load(altered(tmp_path, old, new)[0])
    derivation = denot.explain(LOOP, language=language, typing=typing)
    assert (derivation.error.kind, derivation.root.rule) == ("disagreement", None)
    assert derivation.root.phrase.startswith(step) and reason in str(derivation)
    exercise = denot.explain(LOOP, language=language, typing=typing, practice=True)
    assert exercise.error.kind == "disagreement"


SHOUT = '''
from denot import APS, curried, form, tree

@form("SHOUT {items, ...}")
class Shout(tree.Statement):
    items: tuple[tree.Expr, ...]

def typing(check, s, gamma):
    for e in s.items:
        check.expect(e, gamma, tree.INT)
    return tree.VOID

def equation(sem, s):
    each = [sem.E(e) for e in s.items]

    @curried
    def meaning(rho, sigma):
        total = 0
        for item in each:
            v, sigma = item(rho)(sigma)
            total += v.n
        return None, sigma.echo(total)

    return meaning

RULES = """
rho |- e1 ... ~> inZ(n1) ...    sum(n1, ...) = n
--- SHOUT
rho |- SHOUT e1, ... ~> epsilon, n · omega
"""
language = APS.extended(
    Shout, typing={Shout: typing}, equations={Shout: equation}, rules=RULES,
    notation={"sum({n, ...})": sum},
)
'''


def test_lists_an_echo_of_its_own_and_rules_in_ascii(tmp_path):
    language, source = denot.load(saved(tmp_path, SHOUT, "s.py")), "[SHOUT 1, 2; ECHO 9; SHOUT 4]"
    assert denot.run(source, language=language).output == (3, 9, 4)
    assert denot.explain(source, language=language, at=(1, 2)).root.rule == "SHOUT"


def test_a_changed_equation_is_never_left_to_the_translator():
    @denot.around(denot.tree.Number)
    def doubled(equation, sem, e):
        return equation(sem, denot.tree.Number(2 * e.value))

    language = denot.APS.extended(equations=doubled)
    source = "[VAR i int; SET i 0; WHILE (lt i 2500) [SET i (add i 1)]; ECHO i]"
    assert denot.run(source, language=language).output == (5000,)
    assert denot.explain("[ECHO 1]", language=language).root.phrase == "1"
    with pytest.raises(ValueError, match="fast engine"):
        denot.run(source, language=language, fast=True)
    assert denot.run(source).output == (2500,)


REPEAT = """
from denot import APS, curried, form, tree

@form("REPEAT {body} UNTIL {test}")
class Repeat(tree.Statement):
    body: tree.Block
    test: tree.Expr

def typing(check, s, gamma):
    check.expect(s.test, gamma, tree.BOOL)
    return check.command(s.body, gamma)

def equation(sem, s):
    body, test, again = sem.C(s.body), sem.E(s.test), sem.S(s)

    @curried
    def meaning(rho, sigma):
        _, sigma = body(rho)(sigma)
        v, sigma = test(rho)(sigma)
        return (None, sigma) if sem.is_true(v) else again(rho)(sigma)

    return meaning

language = APS.extended(Repeat, typing={Repeat: typing}, equations={Repeat: equation}, rules=RULES)
"""
BY_TURNS = """
rho |- b ~> eps    rho |- e ~> inZ(1)
--- LAST
rho |- REPEAT b UNTIL e ~> eps

rho |- b ~> eps    rho |- e ~> inZ(0)    rho |- REPEAT b UNTIL e ~> c
--- (AGAIN)
rho |- REPEAT b UNTIL e ~> c
"""
BY_WHILE = (
    "rho |- b ~> eps    rho |- WHILE (not e) b ~> c\n--- REPEAT\nrho |- REPEAT b UNTIL e ~> c"
)
COUNT = "[VAR i int; SET i 0;\nREPEAT [SET i (add i 1); ECHO i] UNTIL (eq i 2)]"


def repeat(tmp_path, rules, old="", new=""):
    text = f"RULES = {rules!r}\n{REPEAT.replace(old, new)}"
    return denot.load(saved(tmp_path, text, "repeat.py"))


def test_an_equation_may_use_its_own_meaning(tmp_path):
    language = repeat(tmp_path, BY_TURNS)
    assert denot.run(COUNT, language=language).output == (1, 2)
    root = denot.explain(COUNT, language=language, at=2).root
    assert (root.rule, root.premises[-1].rule) == ("AGAIN", "LAST")
    endless = denot.run("[REPEAT [ECHO 1] UNTIL false]", language=language, max_steps=50)
    assert endless.error.kind == "steps"


def test_an_equation_that_ends_too_soon_is_blamed_at_its_last_turn(tmp_path):
    derivation = denot.explain(COUNT, language=repeat(tmp_path, BY_TURNS, "sem.is_true(v)", "v"))
    assert len(derivation.root.premises) == 2
    assert "it needs `ρ ⊢ REPEAT b UNTIL e ⇝ c`, but the equation has already" in str(derivation)


def test_a_rule_may_go_through_a_construct_of_aps(tmp_path):
    root = denot.explain(COUNT, language=repeat(tmp_path, BY_WHILE), at=2).root
    assert [premise.rule for premise in root.premises] == ["BLOCK", "LOOP1"]
    wrong = repeat(tmp_path, BY_WHILE.replace("(not e)", "e"))
    assert denot.explain(COUNT, language=wrong, depth=1).error.kind == "disagreement"
