"""The reader of answers, in headless Chromium."""

import re
from collections import Counter
from random import Random

import pytest

import denot
from denot.engine.settings import Settings
from denot.messages.source import Source
from denot.oracle.suite.written import all_cases
from denot.syntax import tree
from denot.syntax.printer import show
from denot.teaching.languages.language import APS, language_of
from denot.teaching.practice.practising import practise
from tests.helpers import EXAMPLES, ROOT
from tests.teaching.practice.spellings import Speller
from tests.teaching.practice.test_exercise import questions

JUDGE = """([legend, language, trials]) => {
    const scope = new Scope(new Map(legend), language);
    return trials.map(([judgement, text]) => new Expectation(judgement, scope).judge(text).verdict);
}"""


@pytest.fixture(scope="module")
def judge(chromium):
    page = chromium.new_page()
    page.set_content(practise(APS, "[ECHO 1]", "p.aps", Settings()).html())
    yield lambda legend, language, trials: page.evaluate(JUDGE, [legend, language, trials])
    page.close()


LEGEND = {
    "ρ1": "[a = inZ(1)]",
    "ρ2": "[a = inZ(1); r = inA(a0)]",
    "ρ3": "[a = inZ(1); s1 = inA(a1)]",
    "ρ4": "[a = inZ(1); a0 = inA(a0)]",
    "σ1": "[a0 = any]",
    "σ2": "[a0 = inZ(12)]",
    "σ3": "[a0 = inZ(12); a1 = any]",
    "σ4": "[a0 = inZ(12); a1…a2 = any]",
    "σ5": "[a0…a8999999 = any]",
    "ω1": "(4 · 3 · 2 · -1 · ε)",
    "Γ1": "[x : (ref int)]",
    "Γ2": "[x = 1]",
}
# A judgement without its phrase. Then answers that are right, wrong, and neither.
READINGS = [
    (
        "ρ1 ⇝ inZ(12)",
        "12| inz ( 12 ) |(12)|+12|⇝ 12|-> 12|ρ1 ⊢ x ⇝ 12.",
        "13|inA(12)|ε",
        "1 2|...|1...|)",
    ),
    ("ρ1 ⇝ inZ(12)", "inN(12)|inZ(ν(12))", "any|inF(add)", "12, 12|x|5 + 7|σ(a0)|12, ρ1|,"),
    ("ρ1 ⇝ inZ(-3)", "-3|−3|- 3", "3", "--3"),
    ("ρ1 ⇝ inZ(1)", "true", "false", "yes"),
    ("ρ1 ⇝ inZ(…000000000007)", f"{10**40 + 7}|inZ(...000000000007)", f"{10**40}", "...7"),
    (
        "ρ1, σ2 ⇝ inZ(6), σ2",
        "6|6, s2|6, σ′|(6, sigma2)|inZ(6), [a0 = 12]",
        "6, σ3",
        "σ2|6, σ9|6, ρ′",
    ),
    ("ρ1, σ2 ⇝ inZ(6)", "6, σ2", "7", "6, σ3"),
    (
        "ρ1, σ2 ⇝ inB(a1, 2), σ4",
        "inB(a1,2), σ2[a1=any; a2=any]|(a1, 2), a1...a2=any|inB(1, 2), [0 = 12; 1 = ?; 2 = ?]"
        "|inB(a7, 2), a7..a8 = any|inB(a, 2), σ[a = any; a + 1 = any]"
        "|inB(a1, 2), σ′[2 cells from a1 = any]",
        "inB(a0, 2), σ4|inB(a1, 3), σ4|inB(a7, 2), σ4|inB(a7, 2), a1...a2 = any|2",
        "(a1,2)|inB(..., 2)|... 2|(..., 2), σ4|inB(a1)",
    ),
    ("ρ1, σ0 ⇝ inB(a0, 9000000), σ5", "(a0, 9000000), a0…a8999999 = any", "(a0, 9), σ5", "σ5"),
    (
        "ρ1 ⇝ inF((add x a), (x), ρ1)",
        "inF((add x a), (x), [a = inZ(1)])|inF((add x a), (x), rho0[a = 1])|inF(…, ρ₁)"
        "|inF(add x a,x,r1)|((add x a), [x:int], ρ)|inF((add x a), λv. ρ1[x = v])"
        "|inF((add x a), \\v.[a = 1; x = v])|inF((add ...), ..., ρ1)",
        "inF(…, ρ2)|inF((add x a), (x), [a = 2])|inF((add x a), (x))|inP(..., ρ1)"
        "|inF((add a x), (x), ρ1)|inF((add x a), λv. ρ1[y = v])|inF(..., [])",
        "inF(...)|inF((add x a), ρ1)|inF((add x a), (x), ...)|inF(..., ρ′)",
    ),
    ("ρ1 ⇝ inF((add x a), (x))", "inF(..., (x))|inF(add x a, x)", "inF(..., ρ1)", "inF(...)"),
    (
        "ρ1, σ0 ⇝ ρ2, σ1",
        "r = inA(a0); a0 = any|a0 = any, r = a0|r = a0, a0 = unset|r = a0 and a0 = ?"
        "|ρ2 = ρ1[r = a0], σ1 = [a0 = any]|ρ[r = inA(a)], σ[a = any]|r = a5; a5 = any",
        "r = a0; a0 = 0|r = a1; a0 = any|q = a0; a0 = any|r = 0; a0 = any",
        "r = a0|a0 = any|a0|r = ; a0 = any",
    ),
    (
        "ρ1, σ0 ⇝ ρ2, σ1",
        "r = inA(3), 3 = any|r = A3 et A3 = any|r -> @0, @0 → any|\\rho_{1}[r => a0], σ1",
        "r = inA(3), 4 = any|r -> a0, a0 -> 1",
        "r -> a0",
    ),
    ("ρ1, σ2 ⇝ inB(a1, 2), σ4", "inB(5, 2), 5 = any, 6 = any", "inB(5, 2), σ4", "inB(5, 2)"),
    (
        "ρ1 ⇝ inP([SET r k], (r; k), ρ1)",
        "inP(SET r k, (var r; k), ρ1)|inP(..., r)|inP([SET r k], λu. λv. ρ1[r = u][k = v])",
        "inP(SET r k, (var k; r), ρ1)|inP([SET r k], λv. λu. ρ1[r = u][k = v])",
        "inP(SET r k, (var), ρ1)",
    ),
    (
        "ρ1 ⇝ inF([g:(int * int -> int)]a, (x), ρ1)",
        "inF([g:(int * int -> int)]a, x, [a -> 1])",
        "inF([g:(int * int -> int)]a, x, [a -> 2])",
        "",
    ),
    ("ρ1, σ2 ⇝ ρ3, σ3", "s1=a1, a1=any|rho1[s1 = inA(a1)], s2[a1 = any]", "s1=a0, a1=any", "s1=a1"),
    ("ρ1, σ0 ⇝ ρ4, σ1", "a0 = a0, a0 = any|a0 = any; a0 = inA(a0)", "a0 = 1, a0 = any", "a0 = a0"),
    ("ρ1, σ4 ⇝ a2, σ4", "inA(a2)|a2 + 0|a1 + 1|a1 + inZ(1), σ", "a1|a1 + 2|12", "2|a + i"),
    ("ρ1, σ3, ε ⇝ σ2, ε", "[a0 = 12]|σ2, e|σ2, \\varepsilon|σ2, Ø", "a0 = 13|σ3|[]", "ε"),
    ("ρ1, σ2, (5 · ε) ⇝ σ2, (5 · ε)", "ε|σ2|σ, ω|unchanged|ε, σ2, 5·ε", "σ2, ε|σ1", "ρ1"),
    ("ρ1, σ0, ε ⇝ ε, σ2, ε", "a0 := 12|σ0[a0 := inZ(12)]", "a1 = 12|inZ(12), σ2, ε", "ε"),
    ("ρ1, σ0, ε ⇝ inZ(6), σ0, (5 · ε)", "6, 5|5 · ε, 6|6, σ0, 5", "5, 6|ε, σ0, 5", "6"),
    ("ρ1, (5 · ε) ⇝ (8 · 5 · ε)", "8 · ω|8 5|8.5.e|8, 5|[8; 5]|8.w", "5 8|85|8 · ε", "8|8 · x"),
    ("ρ1, ε ⇝ ω1", "4 3 2 -1|w1", "4 3 2 1", "w2"),
    (
        "ρ1 ⇝ inPair(inZ(1), inB(a0, 2))",
        "(1, (a0, 2))|inPair(true, inB(a0, 2))",
        "(2, (a0, 2))",
        "(1,",
    ),
    (
        "ρ1 ⇝ inPair(inZ(1), inZ(2))",
        "pair(1, 2)|(pair 1 2)|⟨1, 2⟩",
        "(2, 1)|(1, 2, 3)",
        "foo(1, 2)",
    ),
    ("ρ1 ⇝ inSome(nil)", "some(nil)", "some(1)", "some(lin)"),
    ("ρ1 ⇝ «1 ; 2»", "« 1;2 »", "", ""),
    ("Γ2 ⇝ (y, x + y, Γ2)", "(y, x+y, [x = 1])|(..., g2)|(y, ..., Γ0 · (x = 1))", "(y, x+y)", "y"),
    ("Γ2 ⇝ vrai", "true|VRAI", "1|faux", "oui"),
    ("Γ0 : Γ1", "x : ref(int)|G0[x : (ref int)]|x = int ref", "x : int|g : ref int", "ref int"),
    ("Γ0 : (vec int)", "vec(int)|vec int|: (vec (int))", "vec bool|int|vec t", "vec|vec integer"),
    ("Γ0 : (vec t)", "vec int|vec (int -> int)|vec t", "vec void|int", "int vec vec ->"),
    ("Γ0 : (ref (int * int -> bool))", "ref ((int * int) -> bool)", "ref int * int -> bool", "ref"),
    (
        "Γ0 : (int * int -> int)",
        "int x int -> int|(int, int) → int|int * int => int|int*int --> int",
        "int -> int -> int",
        "int * int",
    ),
    ("Γ0 : ((int -> int) -> int)", "(int->int)->int", "int->int->int", "-> int"),
    ("Γ0 : int + void", "void + int|(int+void)", "int|bool + void", "int +"),
    (
        "Γ0 : (pair int (vec bool))",
        "pair(int, vec bool)|pair int (vec bool)",
        "pair int int",
        "pair",
    ),
    ("Γ0 : (N -> B)", "n -> b|int -> bool", "B -> N", "N B"),
]


@pytest.mark.parametrize(("judgement", "right", "wrong", "neither"), READINGS)
def test_what_is_right_what_is_a_mistake_and_what_is_neither(
    judge, judgement, right, wrong, neither
):
    before, sign, result = re.split(" ([⇝:]) ", judgement, maxsplit=1)
    kinds = {"right": f"{result}|{right}", "wrong": wrong, "neither": neither}
    expected = {text: kind for kind, texts in kinds.items() for text in texts.split("|") if text}
    verdicts = judge(
        list(LEGEND.items()),
        {"isTyping": sign == ":", "isLet": before[0] == "Γ" and sign == "⇝"},
        [({"before": f"{before} ⊢ ", "result": result}, text) for text in expected],
    )
    found = [verdict if verdict in kinds else "neither" for verdict in verdicts]
    assert dict(zip(expected, found, strict=True)) == expected


def test_a_letter_with_a_prime_is_what_the_premises_leave(judge):
    ends = {"before": "ρ1, σ0, ε ⊢ ", "premise": "inZ(8), σ2, (5 · ε)"}
    echo, block = {**ends, "result": "ε, σ2, (8 · 5 · ε)"}, {**ends, "result": ends["premise"]}
    trials = {
        "ε, σ2, 8 · ω′": (echo, "right"),
        "σ′[a0 := 12], 8 · ω": (echo, "right"),
        "σ″[a0 := 13], 8 · ω′": (echo, "wrong"),
        "8, σ′, ω′": (block, "unreadable"),
    }
    verdicts = judge(list(LEGEND.items()), {}, [(j, text) for text, (j, _) in trials.items()])
    assert verdicts == [verdict for _, verdict in trials.values()]


def spelt_answers(program, typing, binding, seed):
    """For each judgement, a right answer and, where it has a leaf, the same with one fault."""
    settings = Settings(binding=binding, max_steps=30)
    phrase = APS.parse(Source("p.aps", program), settings)
    trace = (APS.trace_typing if typing else APS.trace_evaluation)(phrase, settings)
    board, trials = trace.blackboard, []
    for number, judgement in enumerate(list(trace.root.walk())[:60]):
        if not judgement.proved or judgement.after.size > 30:
            continue
        ends = {"before": board.before(judgement), "result": board.after(judgement)[3:]}
        if judgement.premises:
            ends["premise"] = board.after(judgement.premises[-1])[3:]
        write = Speller.typing if typing else Speller.result
        right = Speller(Random(f"{seed} {number}"), board)
        trials.append((ends, write(right, judgement), "right"))
        if right.leaves:
            fault = right.random.randrange(right.leaves)
            wrong = Speller(Random(f"{seed} {number}"), board, fault)
            trials.append((ends, write(wrong, judgement), "wrong"))
    bodies = [
        show(p.body) for p in tree.walk(phrase) if hasattr(p, "parameters") and hasattr(p, "body")
    ]
    return board.flat_legend(), {"isTyping": typing, "bodies": bodies}, trials


def misjudged(judge, programs, typing, binding):
    counts, faults = Counter(), []
    for seed, program in enumerate(programs):
        legend, language, trials = spelt_answers(program, typing, binding, seed)
        verdicts = judge(legend, language, [trial[:2] for trial in trials])
        counts.update(trial[2] for trial in trials)
        faults += [(*t, v) for t, v in zip(trials, verdicts, strict=True) if t[2] != v]
    assert min(counts["right"], counts["wrong"]) > 200
    return faults


KINDS = [
    (False, "static"),
    (True, "static"),
    pytest.param(False, "dynamic", marks=pytest.mark.slow),
]


@pytest.mark.parametrize(("typing", "binding"), KINDS)
def test_generated_spellings_of_the_examples(judge, typing, binding):
    programs = [path.read_text(encoding="utf-8") for path in EXAMPLES]
    assert misjudged(judge, programs, typing, binding) == []


@pytest.mark.slow
@pytest.mark.parametrize(("typing", "binding"), KINDS)
def test_generated_spellings_of_the_suite(judge, typing, binding):
    programs = [case.text for case in all_cases()[::3] if len(case.text) < 2000]
    programs = [text for text in programs if denot.run(text, max_steps=30).status == "ok"]
    assert misjudged(judge, programs, typing, binding) == []


@pytest.mark.parametrize("typing", [False, True])
def test_the_results_of_the_small_languages_are_read_and_not_only_copied(judge, typing):
    for path in sorted((ROOT / "examples/small").iterdir()):
        settings = Settings(variables=(("x", 0),))
        made = practise(language_of(path.name), path.read_bytes(), path.name, settings, typing)
        found = questions(made)
        trials = [(task, f"({task['result']})") for task in found["tasks"] if task["result"]]
        is_typing = ":" in found["tasks"][0]["arrow"]
        language = {"isTyping": is_typing, "isLet": path.suffix == ".let" and not is_typing}
        assert set(judge(found["legend"], language, trials)) == {"right"}
