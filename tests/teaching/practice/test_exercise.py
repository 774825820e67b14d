"""The exercise as a student does it, in headless Chromium."""

import json
import re

import pytest

from denot.engine.settings import Settings
from denot.oracle.suite.written import all_cases
from denot.teaching.languages.language import APS
from denot.teaching.practice.practising import practise
from tests.helpers import ROOT, cli, saved

SIX_OR_47 = ROOT / "examples/binding/1-six-or-47.aps"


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


def test_an_answer_that_cannot_be_read_is_no_mistake(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[ECHO (len (alloc 2))]"), "--practice", "--at", "1:12")
    answer(page, "alloc", "num", "2")
    for text, said in [("inB(..., 2)", "inB(a, n)"), ("... 2", "not a value"), ("(2", "missing")]:
        assert said in answer(page, text) and "not counted" in page.inner_text("#feedback")
        page.fill("#answer", "")
    answer(page, "inB(a0, 2); a0...a1 = ?")
    assert page.inner_text("#count").startswith("Right first time: 4 of 4.")


def test_a_double_click_answers_one_question(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[ECHO 1]"), "--practice")
    for step, rule in enumerate(["PROG", "END", "ECHO", "NUM"], 2):
        page.get_by_role("button", name=rule, exact=True).dblclick()
        assert page.inner_text("#progress") == f"Step {step} of 8"
    # Wherever the second click lands, it is ignored.
    page.dispatch_event("#reveal", "click", {"detail": 2})
    answer(page, "1", "1", "1", "1")
    assert page.inner_text("#count").startswith("Right first time: 8 of 8.")


def test_a_rule_that_does_not_exist_is_a_mistake_and_the_buttons_stay(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[ECHO 1]"), "--practice", "--at", "1:7")
    buttons = page.locator("#choices button:visible")
    every = buttons.count()
    assert "There is no rule LOOP0 here" in answer(page, "loop0")
    assert buttons.count() == every
    answer(page, "num", "1")
    assert page.inner_text("#count").startswith("Right first time: 1 of 2. After a mistake")


def test_a_variable_that_looks_like_a_store_keeps_its_name(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[VAR s1 int; SET s1 1]"), "--practice", "--at", "1:2")
    answer(page, "var")
    page.click("#hint")
    assert "ρ0[s1 = …], then σ0[a0 = …]" in page.inner_text("#feedback")
    page.focus("#answer")
    assert answer(page, "s1 = a0, a0 = any").startswith("Right")


def test_a_hint_comes_from_the_rule_and_not_from_a_coincidence(visit, tmp_path):
    program = saved(tmp_path, "[CONST r int 1; CONST r int (if true 0 (mul 2 0)); ECHO r]")
    page = visit("explain", program, "--practice", "--typing")
    hints = dict(page.evaluate("tasks.map((t) => [t.phrase, resultHint({...t, chosen: t.rule})])"))
    assert hints["(if true 0 (mul 2 0))"] == "It is the result of the last premise."
    assert "last premise" not in hints["(mul 2 0)"]
    assert hints["CONST r int (if true 0 (mul 2 0))"] == "It has the form `Γ1[r : …]`."


def test_under_dynamic_binding_nothing_asks_for_an_environment(visit):
    page = visit("explain", SIX_OR_47, "--practice", "--binding", "dynamic", "--at", "5:24")
    answer(page, "abs")
    page.click("#hint")
    assert "inF(e, (x; …))" in page.inner_text("#feedback")
    assert page.inner_text(".stated > :last-child").endswith("inF(e, (x1; …))")
    assert "inF(..., (x))" in page.inner_text("#form")
    page.focus("#answer")
    assert "what static binding would give" in answer(page, "inF((add x a), (x), [a = 1])")
    assert answer(page, "inF((add x a), (x))").startswith("Right")


def test_a_long_body_is_compared_to_its_end(visit, tmp_path):
    body = "(add (mul x x) (add (mul x 2) (sub x {})))"
    program = saved(tmp_path, f"[ECHO ([x:int]{body.format(7)} 1)]")
    page = visit("explain", program, "--practice", "--at", "1:8")
    assert "not the result" in answer(page, "abs", f"inF({body.format(8)}, (x), [])")
    assert answer(page, f"inF({body.format(7)}, (x), [])").startswith("Right")


EXTENDED = "[CONST p (pair int bool) (pair 2 true); FOR i 1 (fst p) [ECHO i]]"
EXTENSIONS = [f"--with={path}" for path in sorted(ROOT.glob("examples/extensions/*.py"))]


@pytest.mark.parametrize(
    ("flags", "spelling"),
    [([], "(2, true)"), pytest.param(["--typing"], "pair(int, bool)", marks=pytest.mark.slow)],
)
def test_an_exercise_with_extensions(visit, tmp_path, flags, spelling):
    program = saved(tmp_path, EXTENDED)
    page = visit("explain", program, "--practice", *EXTENSIONS, *flags)
    steps = page.evaluate("steps.map(({ task, asks }) => [task.rule, task[asks]])")
    answers = [spelling if rule == "PAIR" != text else text for rule, text in steps]
    answer(page, *answers)
    assert spelling in answers
    assert page.inner_text("#count").startswith(f"Right first time: {len(steps)} of {len(steps)}.")


def test_alloc_allows_any_type(visit, tmp_path):
    program = saved(tmp_path, "[CONST v (vec int) (alloc 2); ECHO 1]")
    page = visit("explain", program, "--practice", "--typing", "--at", "1:20")
    assert "ALLOC allows any type" in answer(page, "alloc", "num", "int", "vec bool")
    page.fill("#answer", "")
    answer(page, "vec t")
    assert page.inner_text("#count").startswith("Right first time: 4 of 4.")


def test_a_reload_keeps_the_progress_of_that_exercise_alone(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[ECHO 1]"), "--practice")
    page.click("#reveal")
    answer(page, "end", "num", "echo", "num", "2")
    tree = page.locator(".judgement").all_inner_texts()
    page.reload()
    assert page.locator(".judgement").all_inner_texts() == tree
    answer(page, "1", "1", "1", "1")
    score = "Right first time: 5 of 8. After a mistake or a hint: 2. Revealed: 1."
    page.reload()
    assert page.inner_text("#count") == score
    page.click("#restart")
    page.reload()
    assert page.inner_text("#progress") == "Step 1 of 8"
    answer(page, "prog")
    for step in (2, 1):
        page.click("#start-over")
        assert page.inner_text("#progress") == f"Step {step} of 8"
    answer(page, "prog")
    cli("explain", saved(tmp_path, "[ECHO 2]"), "--practice", "-o", tmp_path / "page.html")
    page.reload()
    assert page.inner_text("#progress") == "Step 1 of 8"


@pytest.mark.slow
@pytest.mark.parametrize("kept", ["{", "7", '{"outcomes": ["x", null], "hints": "many"}'])
def test_damaged_progress_is_ignored(visit, tmp_path, kept):
    page = visit("explain", saved(tmp_path, "[ECHO 1]"), "--practice")
    page.evaluate("(kept) => localStorage.setItem(progress.key, kept)", kept)
    page.reload()
    assert page.inner_text("#progress") == "Step 1 of 8"


def test_subscripts_can_be_read_and_the_placeholder_fits_a_phone(visit):
    page = visit("explain", SIX_OR_47)
    assert (
        page.evaluate("parseFloat(getComputedStyle(document.querySelector('sub')).fontSize)") >= 12
    )
    page = visit("explain", SIX_OR_47, "--practice", viewport={"width": 320, "height": 640})
    fits = """() => { const box = document.getElementById("answer");
        box.value = box.placeholder;
        const fits = box.scrollWidth <= box.clientWidth;
        box.value = "";
        return fits; }"""
    for rule in ["prog", "block", "decs", "var"]:
        answer(page, rule)
        assert page.evaluate(fits)


@pytest.mark.parametrize("typing", [False, True])
@pytest.mark.slow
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
