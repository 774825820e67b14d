"""The exercise as a student does it, in headless Chromium."""

import json
import re

import pytest

from denot.engine.settings import Settings
from denot.oracle.suite.written import all_cases
from denot.teaching.languages.language import APS, language_of
from denot.teaching.practice.practising import practise
from tests.helpers import EXAMPLES, ROOT, saved

SIX_OR_47 = ROOT / "examples/binding/1-six-or-47.aps"
SMALL = sorted((ROOT / "examples/small").iterdir())


def answer(page, *answers):
    """By keyboard alone. Gives what the page says to the last one."""
    for text in answers:
        page.keyboard.insert_text(text)
        page.keyboard.press("Enter")
    return page.inner_text("#feedback")


def questions(page):
    return json.loads(re.search(r'json">(.*?)</script>', page.html())[1])


def test_a_call_from_the_conclusion_up(visit):
    page = visit("explain", SIX_OR_47, "--practice", "--at", "8:9")
    assert "NUM is for a number, and this is an application" in answer(page, "num")
    said = answer(page, "APPR")
    assert "Here f ⇝ inF((add x a), (x), ρ2)" in said and "f = inFR(e′, x," in said
    assert page.locator(".judgement").count() == 1
    answer(page, " App ")
    assert page.locator(".judgement").count() == 4
    answer(page, "id2", "inF(..., rho2)", "num", "5", "prim2", "id2", "inZ( 5 )", "id2")
    assert "what dynamic binding would give" in answer(page, "42")
    assert "not the result" in answer(page, "7")
    page.click("#reveal")
    page.click("#hint")
    assert "inZ(…)" in page.inner_text("#feedback")
    page.focus("#answer")
    answer(page, "6")
    assert "what dynamic binding would give" in answer(page, "47")
    answer(page, "6")
    assert page.inner_text("#count") == (
        "Right first time: 8 of 12. After a mistake or a hint: 3. Revealed: 1. "
        "Answers that dynamic binding would give: 2."
    )
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.inner_text("#progress") == "Step 1 of 12"


def test_a_typing_that_fails_on_a_phone(visit, tmp_path):
    program = saved(tmp_path, "[ECHO (not 1)]")
    page = visit("explain", program, "--practice", viewport={"width": 340, "height": 640})
    assert "further up" in answer(page, "no rule")
    page.fill("#answer", "")
    assert "should be bool" in answer(page, "prog", "end", "echo", "app")
    page.get_by_role("button", name="no rule").click()
    answer(page, "id", "bool→bool", "num")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    answer(page, "int")
    assert page.inner_text("#count").startswith("Right first time: 7 of 8.")


LEGEND = {
    "ρ1": "[x = inZ(1)]",
    "ρ2": "[x = inZ(1); s1 = inA(a1)]",
    "σ1": "[a0 = inZ(12)]",
    "σ2": "[a0 = inZ(12); a1 = any]",
    "σ3": "[a0 = inZ(12); a1…a2 = any]",
    "ω1": "(4 · 3 · 2 · -1 · ε)",
    "Γ1": "[f : (int * int -> int)]",
}
# What a judgement starts from, its result, then right answers and wrong ones.
READINGS = [
    ("ρ1", "inZ(12)", "12|inZ(12)| inz ( 12 ) |(12)|+12|⇝ 12", "1 2|inA(12)|13|...|1...|12, 12|)"),
    ("ρ1", "inZ(-3)", "-3|−3|- 3", "3"),
    ("ρ1", "inZ(1)", "true", "false"),
    ("ρ1, σ1", "inZ(6), σ1", "6|6, s1|(6, sigma1)|inZ(6), [a0 = 12]", "σ1|6, σ2|6, ρ1"),
    ("ρ1, σ1", "inB(a1, 2), σ3", "inB(a1,2), σ1[a1=any; a2=any]|(a1, 2), a1...a2=any", "(a1,2)"),
    ("ρ1", "inF((add x a), (x; y), ρ1)", "inF(add x a,(x,y),r1)|inF(…, ρ₁)", "inF(...)|inF(…, ρ2)"),
    ("ρ1, σ1", "ρ2, σ2", "s1=a1, a1=any|rho1[s1 = inA(a1)], σ1[a1 = any]", "s1=a1|s1=a0, a1=any"),
    ("ρ1, σ2, ε", "σ1, ε", "[a0 = 12]|σ1, e", "a0 = 13|σ2|[]"),
    ("ρ1, σ0, ε", "ε, σ1, ε", "a0 := 12|σ0[a0 := inZ(12)]|ε, σ1, ε", "ε|a1 = 12"),
    ("ρ1, (5 · ε)", "(6 · 5 · ε)", "6 5|6.5.e|6, 5|(6·5·ε)", "5 6|6|65"),
    ("ρ1, ε", "ω1", "4 3 2 -1|w1", "4 3 2 1"),
    ("Γ0", "Γ1", "f : int*int->int|G0[f : (int * int -> int)]", "f : int|g : int*int->int"),
    ("Γ0", "((int -> int) -> int)", "(int->int)->int|((int → int) → int)", "int->int->int"),
    ("Γ0", "(int * bool -> (vec int))", "(int × bool) -> vec int", "int -> bool -> vec int"),
    ("Γ0", "vrai", "true|VRAI", "1|faux"),
]


def test_answers_are_read_generously_but_not_wrongly(visit):
    page = visit("explain", SIX_OR_47, "--practice")
    accepted = """([before, result, legend, answers]) => answers.filter((text) =>
        new Expectation(`${before} ⊢ `, result, new Map(Object.entries(legend))).accepts(text))"""
    for before, result, right, wrong in READINGS:
        answers = f"{result}|{right}|{wrong}".split("|")
        assert page.evaluate(accepted, [before, result, LEGEND, answers]) == [
            result,
            *right.split("|"),
        ]


@pytest.mark.parametrize("typing", [False, True])
def test_every_result_of_the_examples_is_accepted_as_it_is_shown_and_flat(visit, typing):
    page = visit("explain", SIX_OR_47, "--practice")
    refused = """(json) => {
        const { tasks, legend } = JSON.parse(json), names = new Map(legend);
        const flat = (result) =>
            result.replace(/(?<=^|, )[ρσωΓ][1-9]\\d*(?=$|, )/g, (n) => names.get(n));
        return tasks.filter(({ before, result }) => result &&
            ![result, flat(result)].every((text) =>
                new Expectation(before, result, names).accepts(text)));
    }"""
    for path in [*EXAMPLES, *SMALL]:
        settings = Settings(max_steps=50, variables=(("x", 0),))
        made = practise(language_of(path.name), path.read_bytes(), path.name, settings, typing)
        assert page.evaluate(refused, json.dumps(found := questions(made))) == []
        assert all(rule["conclusion"] for rule in found["rules"])


@pytest.mark.parametrize("typing", [False, True])
def test_one_rule_fits_and_each_other_is_shown_with_a_reason(typing):
    for case in all_cases()[::4]:
        if (
            made := practise(APS, case.text, "p.aps", Settings(max_steps=20), typing)
        ).status != "ok":
            continue
        found = questions(made)
        assert all(rule["conclusion"] for rule in found["rules"])
        for task in found["tasks"]:
            reasons = {found["rules"][index]["name"]: why for index, why in task["candidates"]}
            assert reasons.pop(task["rule"]) is None
            assert all(re.search("applies when .* Here |is for ", why) for why in reasons.values())
