"""The playground in Chromium, against the real runtime."""

from dataclasses import replace

import pytest

from denot.teaching.playground import npm
from denot.teaching.playground.examples import topics
from denot.teaching.playground.views import VIEWS
from tests.teaching.playground.browsing import fragment, stand_in_for_the_cdn
from tests.teaching.playground.command_line import on_the_command_line

pytestmark = pytest.mark.slow

ENDLESS = "[ECHO 7; VAR i int; SET i 0; WHILE true [SET i (add i 1)]]"


def test_from_a_mistake_to_a_shared_lesson(visitor):
    teacher = visitor(permissions=["clipboard-read", "clipboard-write"])
    page = teacher.open()
    teacher.write("[CONST a int 1; FUN f int [x:int] (add x a); CONST a int 42;\n")
    teacher.sees("#verdict", "syntax error")
    page.keyboard.type("ECHO (f tre)]")
    teacher.sees("#verdict", "line 2: type error")
    assert page.locator(".cm-lintRange-error").all_inner_texts() == ["tre"]
    page.hover(".cm-lintRange-error")
    teacher.sees(".cm-tooltip", "hint: ")

    for key in ["ArrowLeft"] * 2 + ["Backspace"] * 3 + ["5"]:
        page.keyboard.press(key)
    teacher.sees("#verdict", "Well typed.")
    assert not page.locator(".cm-lintRange").count()
    page.keyboard.press("Control+Enter")
    teacher.result()
    assert page.locator("#summary code").all_inner_texts() == ["6", "47"]
    teacher.view.get_by_role("button", name="Go to the divergence").click()
    assert teacher.view.locator(".reached").all_inner_texts() == ["a = 1", "a = 42"]

    page.select_option("[name=against]", "closure-sees-later-definitions")
    assert "closure-sees-later-definitions" in teacher.result()[0]

    teacher.choose("Output")
    page.uncheck("[name=state]")
    assert teacher.result() == ("6", "")
    page.select_option("[name=binding]", "dynamic")
    assert teacher.result() == ("47", "")
    page.click("#share")
    teacher.sees("#notice", "Copied")
    link = page.evaluate("navigator.clipboard.readText()")

    student, asked = visitor(), []
    student.context.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
    student.open(link.removeprefix(student.address))
    assert student.program == teacher.program
    assert student.result() == ("47", "")
    assert "closure-sees-later-definitions" in student.choose("Compare")[0]
    assert all(address.startswith(student.address.split("/cours")[0]) for address in asked)


def test_the_keys_the_text_fields_and_practice(visitor):
    student = visitor()
    page = student.open(fragment({"program": "x + 1", "language": "expr", "variables": "x=3"}))
    assert student.result() == ("4", "")
    page.fill("[name=variables]", "x=10")
    page.keyboard.press("Control+Enter")
    assert student.result() == ("11", "")

    page.select_option("[name=language]", "aps")
    student.run("[ECHO 1]")
    student.write("[ECHO 2]")
    page.fill("[name=steps]", "abc")
    page.keyboard.press("Control+Enter")
    page.click("#run")
    assert student.result() == ("1", "") and page.locator("[name=steps]:invalid").count()
    page.fill("[name=steps]", "")

    # The note, on the definition of `f`, comes before the error in the text.
    student.write("[FUN f int [n:int] (f n); ECHO 1]")
    student.sees(".cm-lintRange-info", "f")
    page.keyboard.press("F8")
    page.keyboard.type("g")
    assert student.program == "[FUN f int [n:int] (g n); ECHO 1]"

    for lines in (2050, 2100):
        counting = f"[VAR i int; SET i 0; WHILE (lt i {lines}) [ECHO i; SET i (add i 1)]]"
        assert student.run(counting)[0].split("\n") == [str(n) for n in range(lines)]

    student.write("[ECHO 1]")
    student.choose("Practice")
    student.view.locator("#reveal").click()
    page.wait_for_function("() => Object.keys(localStorage).join().includes(':progress:')")
    student.choose("Output")
    student.choose("Practice")
    student.view.get_by_text("Step 2 of").wait_for()
    page.reload()
    student.view.get_by_text("Step 2 of").wait_for()


def test_runs_that_do_not_end_well(visitor):
    student = visitor()
    page = student.open(fragment({"program": ENDLESS, "steps": 10**12}))
    student.sees("#output", "7")
    page.click(".cm-content")
    page.keyboard.type(" ")
    assert student.program == f"{ENDLESS} "
    page.click("#stop")
    assert student.result() == ("7", "") and page.inner_text("#summary") == "Stopped."

    # The output is a chain far longer than the browser's stack could free in one go.
    page.fill("[name=steps]", "20,000")
    student.write("[VAR i int; SET i 0; WHILE true [SET i (add i 1); ECHO i]]")
    page.select_option("[name=binding]", "dynamic")
    output, message = student.result()
    assert "more than 20,000 steps" in message
    assert output.startswith("1\n2\n") and output.endswith("\n19999\n20000")
    assert "\n2000\n…\n(lines left out: 17,900)\n…\n19901\n" in output

    page.select_option("[name=binding]", "static")
    page.fill("[name=steps]", "")
    assert "200,000 deep" in student.run("[FUN REC f int [n:int] (add 1 (f n)); ECHO (f 0)]")[1]
    assert student.run(f"[ECHO {'(add 1 ' * 900}0{')' * 900}]") == ("900", "")


def test_a_runtime_that_fails_to_load_and_then_dies(visitor):
    # How deep a program must be to kill it varies with the browser's compiler. Without
    # freeing.js, this one overflows the stack every time.
    deadly = "[WHILE true [ECHO 1]]"
    student = visitor()
    student.replacing("freeing.js", "export function freeChainsInPieces() {}")
    student.context.route("**/*.wasm", lambda route: route.fulfill(status=503))
    page = student.open(fragment({"program": deadly, "binding": "dynamic", "steps": 30_000}))
    student.sees("#notice", "Python could not be loaded")
    assert "503" in page.inner_text("#notice")

    student.context.unroute("**/*.wasm")
    page.click("#run")
    student.sees("#notice", "Python crashed on this program (Maximum call stack size exceeded)")
    assert student.program == deadly
    assert student.run("[ECHO 2]") == ("2", "") and not page.is_visible("#notice")


def test_every_example_gives_what_the_command_line_gives(visitor, tmp_path):
    student = visitor()
    page = student.open()
    works = [work for works in topics().values() for work in works]
    assert page.locator("#open option").count() == len(works)

    def agrees(work):
        found, message = student.result()
        expected = on_the_command_line(work, tmp_path)
        assert found == expected[0] and message in (None, expected[1]), work

    for index, work in enumerate(works):
        page.select_option("#open", index=index)
        agrees(work)
        # Each example is run, and the other views are taken in turn.
        for view in sorted({"output", list(VIEWS)[1 + index % 4]} - {work.view}):
            page.dispatch_event(f"#tab-{view}", "click")
            agrees(replace(work, view=view))


def test_the_cdn_form_and_a_program_that_stays_text(visitor, packages):
    student = visitor("online")
    asked = stand_in_for_the_cdn(student.context, packages)
    markup = "</script></pre></iframe>\"'><u id=leak>&amp;<script>document.write('<u>')</script>"
    page = student.open(fragment({"program": f"(* {markup} *) [ECHO (div 1 0)]", "name": "<u>"}))
    assert "<u>" in student.result()[1] and not page.locator("u").count()
    for view in list(VIEWS.values())[1:]:
        student.choose(view.title)
        student.view.get_by_text(markup).first.wait_for(state="attached")
        assert page.get_attribute("iframe", "sandbox") == "allow-scripts"
        assert not student.view.locator("u").count()
    page.locator("#tab-practice:focus").wait_for()
    page.select_option("[name=language]", "let")
    student.choose("Compare")
    assert "<u>" in student.run("(* <u> *) let x=1 in let fun f(y:N):N = x in let x=2 in f(3)")[0]
    assert not page.locator("u").count()

    pins = npm.PACKAGES.values()
    assert set(asked) == {f"{p.pinned}/{path}" for p in pins for path in (p.module, *p.loads)}


def test_the_packages_come_with_their_licences_and_their_size(packages):
    for package in npm.PACKAGES.values():
        assert b'"license"' in packages[f"{package.pinned}/package.json"]
        assert f"{package.pinned}/LICENSE" in packages or package.name == "pyodide"
    pyodide = npm.PACKAGES["pyodide"]
    size = sum(
        len(packages[f"{pyodide.pinned}/{path}"]) for path in (pyodide.module, *pyodide.loads)
    )
    assert size / 1e6 - 0.1 < pyodide.megabytes <= size / 1e6
