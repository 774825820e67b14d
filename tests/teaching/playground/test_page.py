"""What the page does without Python: the editor, links, drafts and the layout."""

import json
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from denot.teaching.playground.views import show
from denot.teaching.playground.work import Work
from tests.teaching.playground.browsing import fragment

pytestmark = pytest.mark.slow

# Made by the first release. It must open for ever.
FORMAT_1 = (
    "#1.eJwlikEOwiAQRa8yYWUbF6AbdWtM3HkA6wJhrBMpJUBpGuPdZXTzf97Le4sQxz7qQRxArFroJilxX8_utrYuSgl"
    "t0_nr6Xi-gLqJNYhCOHNuMVLRmUbP1mFBx1qHpFjcyVvy_a9cvB7IsDVPNK_qHtolrJyX8I9ynJhTxpAqqs3nCz_FLxI"
)
STARTERS = {"let": "let x = 40 in x + 2\n", "aps": "[\n  ECHO 42\n]\n", "expr": "40 + 2\n"}
# A link and a draft as the first release wrote them, for a playground at /site/.
RELEASED = json.loads(Path(__file__).with_name("released.json").read_bytes())


@pytest.fixture
def student(visitor):
    return visitor().holding_python_back()


def drafts(page):
    return page.locator("optgroup[label='Your drafts'] option")


def test_the_point_is_made_and_the_editor_works_while_python_loads(visitor):
    student = visitor().with_a_download_that_hangs()
    page = student.open()
    assert page.locator("#summary code").all_inner_texts() == ["r = 6", "r = 47"]
    student.view.get_by_role("button", name="Go to the divergence").click()
    assert student.view.locator(".reached").all_inner_texts() == ["a = 1", "a = 42"]
    page.wait_for_function("() => document.querySelector('progress').value > 0")
    assert page.is_visible("progress") and "not be loaded" not in page.text_content("#notice")

    student.write("(* ECHO ] *) [ECHO (add 1 x)]")
    for kind, words in [("keyword", "ECHO"), ("primitive", "add"), ("comment", "(* ECHO ] *)")]:
        assert page.locator(f".cm-line .{kind}").all_inner_texts() == [words]
    student.sees(".cm-matchingBracket", "[")
    assert page.locator(".cm-matchingBracket").all_inner_texts() == ["[", "]"]


def test_typing_over_a_selection_is_not_left_to_the_browser(student):
    page = student.open()
    page.evaluate("() => { document.oninput = () => { window.wasNative = true; }; }")
    student.write("[ECHO 1]")
    assert student.program == "[ECHO 1]" and not page.evaluate("window.wasNative")
    page.keyboard.type(" ")
    assert page.evaluate("window.wasNative")


def test_a_link_of_format_1(student):
    page = student.open(FORMAT_1)
    assert student.program == "(* é 😀 *)\n[ECHO 1]"
    assert page.inner_text("[aria-selected=true]") == "Derivation"
    fields = [page.input_value(f"[name={name}]") for name in ("level", "binding", "steps")]
    assert fields == ["aps1", "dynamic", "12"]
    assert page.is_checked("[name=typing]") and not page.is_checked("[name=check]")
    assert not page.is_visible("#notice")


def test_the_link_and_the_draft_of_the_first_release_open_whole(student):
    ((key, draft),) = RELEASED["localStorage"].items()
    page = student.open(RELEASED["link"])

    def shown():
        fields = [page.input_value(f"[name={name}]") for name in ("level", "steps", "against")]
        view = page.inner_text("[aria-selected=true]")
        return student.program, view, *fields, page.is_visible("#notice")

    whole = json.loads(draft)["work"]["program"], "Compare", "aps1", "1234", "dynamic", False
    assert shown() == whole
    key = key.replace("/site/", urlsplit(student.address).path)
    page.evaluate("([key, draft]) => localStorage.setItem(key, draft)", [key, draft])
    page = student.open()
    assert shown() == whole and drafts(page).inner_text().startswith("1-six-or-47.aps, ")


def test_a_link_can_be_found_again_after_an_example(student):
    page = student.open(fragment({"program": "[ECHO 9]", "name": "td3"}))
    page.select_option("#open", label="factorial")
    page.go_back()
    student.sees(".cm-line", "[ECHO 9]")
    page.select_option("#open", label="gcd")
    page.reload()
    page.select_option("#open", label="td3.aps")
    assert student.program == "[ECHO 9]"


def test_a_damaged_link_gets_a_message_and_costs_nothing(student):
    page = student.open()
    student.write("[ECHO 123]")
    good = fragment({"program": "[ECHO 456]"})
    flipped = good[:12] + ("A" if good[12] != "A" else "B") + good[13:]
    damaged = [good[:-1], good[:-6], good[:3], flipped, "#%", "#intro", fragment([1])]
    damaged += [fragment({"program": 1}), fragment({"program": " " * 9_000_000})]
    for link, said in [*((link, "damaged") for link in damaged), (f"#2{good[2:]}", "newer")]:
        page.goto(student.address + link)
        student.sees("#notice:visible", said)
        assert student.program == "[ECHO 123]"
        page.click("#dismiss")

    page.goto(student.address + fragment({"program": "[ECHO 9]", "view": "<u>", "x": 1}) + ").")
    student.sees("#notice:visible", "choice of view, x")
    assert student.program == "[ECHO 9]"


def test_a_draft_outlives_a_reload_a_link_and_an_example(student):
    page = student.open()
    student.write("[ECHO 1]")
    page.reload()
    student.sees(".cm-line", "[ECHO 1]")

    page.goto(student.address + fragment({"program": "[ECHO 2]"}))
    student.sees(".cm-line", "[ECHO 2]")
    page.go_back()
    student.sees(".cm-line", "[ECHO 1]")
    page.go_forward()
    student.sees(".cm-line", "[ECHO 2]")
    student.write("[ECHO 3]")
    page.wait_for_url(student.address)
    page.reload()
    student.sees(".cm-line", "[ECHO 3]")
    page.select_option("#open", label="factorial")

    page = student.open()
    assert student.program == "[ECHO 3]" and drafts(page).count() == 2
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#delete")
    assert student.program == "[ECHO 1]" and drafts(page).count() == 1


@pytest.fixture
def outdated_tab(student):
    """It shows a draft that was then changed in another tab."""
    first = student.open()
    student.write("[ECHO 1]")
    second = student.open()
    student.write("[ECHO 2]")
    second.close()
    student.page = first
    student.sees("#notice:visible", "changed in another tab")
    return first


def test_an_outdated_tab_neither_overwrites_nor_deletes_the_newer_draft(student, outdated_tab):
    assert not outdated_tab.is_visible("#delete")
    # As if the other tab had saved while the question was on the screen.
    outdated_tab.once("dialog", lambda dialog: dialog.accept())
    outdated_tab.dispatch_event("#delete", "click")
    outdated_tab.click("#tab-output")
    assert student.stored_programs() == ["[ECHO 2]"]
    student.write("[ECHO 3]")
    assert student.stored_programs() == ["[ECHO 2]", "[ECHO 3]"]


def test_an_outdated_tab_reloads_to_the_newer_draft(student, outdated_tab):
    outdated_tab.reload()
    student.sees(".cm-line", "[ECHO 2]")
    assert outdated_tab.is_visible("#delete")


def test_drafts_have_different_names_and_can_be_renamed(student):
    page = student.open()

    def names():
        return sorted(title.split(", ")[0] for title in drafts(page).all_inner_texts())

    def rename(name):
        page.once("dialog", lambda dialog: dialog.accept(name))
        page.click("#rename")

    for program in ("[ECHO 1]", "[ECHO 2]"):
        page.click("#new")
        student.write(program)
    assert names() == ["program-2.aps", "program.aps"]
    rename(" ")
    student.sees("#notice:visible", "A name must")
    rename("<b>TD é.aps")
    page.reload()
    student.sees(".cm-line", "[ECHO 2]")
    assert names() == ["<b>TD é.aps", "program.aps"]


def test_a_new_program_follows_the_language_until_it_is_edited(student):
    page = student.open()
    page.click("#new")
    for language, starter in STARTERS.items():
        page.select_option("[name=language]", language)
        assert student.program == starter
        assert show(Work(starter, language=language)).summary == "The run ended."
    student.write("1 + 1")
    page.select_option("[name=language]", "let")
    assert student.program == "1 + 1" and student.stored_programs() == ["1 + 1"]


def test_a_small_window_always_has_the_editor(student):
    page = student.open()
    page.click("#wide")
    for width, height, is_small in [(801, 600, False), (800, 600, True), (1200, 450, True)]:
        page.set_viewport_size({"width": width, "height": height})
        assert page.is_visible("#editor") == is_small != page.is_visible("#wide")


def test_a_download_that_hangs_is_reported_and_can_be_tried_again(visitor):
    student = visitor()
    student.replacing("worker.js", "")
    student.context.clock.install()
    page = student.open()
    student.sees("#loading", "Loading Python")
    student.context.clock.fast_forward(16_000)
    student.sees("#notice:visible", "stopped making progress")
    with page.expect_worker():
        page.click("#run")


def test_a_download_of_the_editor_that_hangs_is_reported(student):
    student.context.clock.install()
    student.context.route("**/editor.js*", lambda route: None)
    page = student.context.new_page()
    page.goto(student.address, wait_until="commit")
    page.wait_for_function("() => typeof showUnloaded === 'function'")
    student.context.clock.fast_forward(16_000)
    assert page.is_visible("#unloaded")


def test_a_browser_that_keeps_nothing(student):
    student.context.add_init_script("Storage.prototype.setItem = () => { throw new Error(); }")
    student.open()
    student.write("[ECHO 1]")
    student.sees("#notice:visible", "will not keep your draft")
    assert student.program == "[ECHO 1]"


def test_the_keyboard_reaches_everything(student):
    page, reached = student.open(), []
    while "IFRAME" not in reached and len(reached) < 30:
        page.keyboard.press("Tab")
        focused = "(e => e.id || e.name || e.ariaLabel || e.tagName)(document.activeElement)"
        reached.append(page.evaluate(focused))
    assert {"open", "share", "run", "stop", "level", "Program", "steps", "IFRAME"} <= set(reached)
    page.press("#tab-compare", "ArrowRight")
    assert page.inner_text("[aria-selected=true]:focus") == "Derivation"


def test_on_a_phone_in_the_dark(visitor):
    phone = visitor(viewport={"width": 360, "height": 700}, color_scheme="dark")
    page = phone.holding_python_back().open()
    assert page.locator(".side").last.bounding_box()["y"] < 680
    phone.write("[ECHO 1]")
    page.click("#share")
    phone.sees("#notice", "This link")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(20, 23, 27)"


def test_without_the_cdn_the_page_says_why_it_is_empty(visitor):
    student = visitor("online")
    student.context.route("https://**", lambda route: route.abort())
    student.page = student.context.new_page()
    student.page.goto(student.address)
    student.sees("#unloaded:visible", "--offline")
