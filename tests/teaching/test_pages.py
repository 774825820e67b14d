"""The HTML pages, driven in headless Chromium."""

import pytest

from tests.helpers import ROOT, saved

SIX_OR_47 = ROOT / "examples/binding/1-six-or-47.aps"
COMMENT = "(* </script> & 100% _ <b>😀</b> *)"
PAGES = ["compare", "explain", "explain --equations", "explain --practice"]
LONG = """[CONST a int 1; FUN f int [x:int] a; CONST a int 2; VAR i int; SET i 0;
  WHILE (lt i 2000) [SET i (add i 1)]; ECHO (f 0); WHILE (lt 0 i) [SET i (sub i 1)]]"""


def texts(page, selector):
    return page.locator(selector).all_inner_texts()


def test_stepping_by_button_key_and_slider(visit):
    page = visit("compare", SIX_OR_47)
    for move, step in [
        (lambda: page.click("#next"), 2),
        (lambda: page.keyboard.press("ArrowRight"), 3),
        (lambda: page.click("#back"), 2),
        (lambda: page.locator("#slider").fill("4"), 5),
        (lambda: page.keyboard.press("ArrowLeft"), 4),
        (lambda: page.keyboard.press("Home"), 1),
    ]:
        move()
        assert page.inner_text("#count").startswith(f"Step {step} of")


def test_the_divergence_shows_both_bindings(visit):
    page = visit("compare", SIX_OR_47)
    page.click("#jump")
    assert texts(page, "mark") == ["a", "a"]
    assert texts(page, ".reached") == ["a = 1", "a = 42"]
    assert texts(page, ".environment s") == ["a = 1"]
    assert all(path.get_attribute("d") for path in page.locator(".link path").all())
    page.keyboard.press("End")
    static, dynamic = texts(page, ".environment")
    assert "captured a = 1" in static and "r = 6" in static
    assert "captured nothing" in dynamic and "r = 47" in dynamic


@pytest.mark.slow
def test_a_long_run_is_cut_around_the_divergence(visit, tmp_path):
    page = visit("compare", saved(tmp_path, LONG))
    assert page.is_visible("#notice")
    page.keyboard.press("d")
    assert texts(page, ".reached") == ["a = 1", "a = 2"]
    page.keyboard.press("ArrowRight")
    assert texts(page, ".output") == ["1", "2"]


@pytest.mark.parametrize("command", PAGES)
def test_a_users_text_stays_text(visit, tmp_path, command):
    page = visit(*command.split(), saved(tmp_path, f"{COMMENT} [ECHO 1]", "<i>&.aps"))
    assert COMMENT in texts(page, ".source")[0]
    assert "<i>&.aps" in page.inner_text("h1")
    assert page.locator(".source b, i").count() == 0
    assert command != "compare" or texts(page, "mark")[0] == "ECHO 1"


@pytest.mark.parametrize("command", PAGES)
def test_on_a_phone_in_the_dark(visit, command):
    page = visit(
        *command.split(), SIX_OR_47, viewport={"width": 360, "height": 700}, color_scheme="dark"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(20, 23, 27)"


@pytest.mark.parametrize("flags", [[], ["--equations"]])
def test_a_short_name_is_written_out_in_place(visit, flags):
    page = visit("explain", SIX_OR_47, *flags)
    page.locator(".name", has_text="ρ5").first.hover()
    assert page.inner_text("#in-place") == "ρ5 = [a = inZ(1); x = inZ(5)]"
    page.mouse.move(0, 0)
    assert not page.is_visible("#in-place")
    page.locator(".name", has_text="σ2").first.focus()
    assert page.inner_text("#in-place") == "σ2 = [a0 = inZ(6)]"
    page.keyboard.press("Escape")
    assert not page.is_visible("#in-place")


def test_a_side_calculation_folds_to_its_two_ends(visit):
    page = visit("explain", SIX_OR_47, "--equations", "--at", 8)
    whole = texts(page, ".term:visible")
    page.locator(".sign button").press("Enter")
    assert texts(page, ".term:visible") == [*whole[:2], *whole[-2:]] != whole
    page.click("#fold-all")
    page.click("#fold-all")
    assert texts(page, ".term:visible") == whole


def test_the_two_calculations_start_at_the_call_in_which_the_runs_part(visit):
    page = visit("compare", ROOT / "examples/binding/4-captured-name.aps")
    terms = [texts(side, ".term > :last-child") for side in page.locator(".calculation").all()]
    assert [(side[0], side[-1]) for side in terms] == [
        ("E⟦(f n)⟧ρ1", "inZ(200)"),
        ("E⟦(f n)⟧ρ1", "inZ(4)"),
    ]


def test_a_derivation_folds_by_keyboard(visit, tmp_path):
    page = visit("explain", saved(tmp_path, "[ECHO (add 1 2)]"))
    page.get_by_role("button", name="PRIM2").press("Enter")
    assert not page.get_by_text("NUM").first.is_visible()
    page.keyboard.press("Enter")
    assert page.get_by_text("NUM").first.is_visible()
