"""`denot grade`, as a teacher runs it."""

import csv
import html
import json
import os
import re
import shutil
import signal
import subprocess
import time
import tomllib
from types import SimpleNamespace

import pytest

from denot.oracle.diagnosis.examination import Examination
from denot.oracle.grading.submission import _OutOfTime
from tests.helpers import DENOT, ROOT, cli, saved
from tests.oracle.grading.stand_ins import script
from tests.teaching.conftest import chromium  # noqa: F401

AWKWARD = "<img src=x onerror=alert(1)> Zoé #1 100%?"
SHOUTED = "</pre><script>document.title='run'</script>"
EVALUATORS = 'level = "aps0"\n[grade]\nstages = ["run"]\n'


def grade(folder, *flags):
    ran = cli("grade", folder, "-o", folder.with_name("out"), *flags)
    assert ran.code == 0, ran.err
    return ran


def rows(folder):
    with (folder.with_name("out") / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"]: row for row in csv.DictReader(file)}


def stored(folder, name):
    return json.loads((folder.with_name("out") / f"submissions/{name}.json").read_text())


def contents(folder):
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in folder.rglob("*")}


def counted(folder, name, log):
    """A submission whose build says in `log` that it ran."""
    saved(folder, f"all:\n\t@echo {name} >> {log}; false\n", f"{name}/Makefile")


@pytest.fixture(scope="module")
def graded(stand_ins, tmp_path_factory):
    folder = tmp_path_factory.mktemp("grade") / "class"
    saved(folder, 'level = "aps0"\n[run]\ntimeout = 3\n', "denot.toml")
    stand_ins.folder(folder / "right/wrapped/Aps0")
    stand_ins.folder(folder / "=1+1/APS2", "no-negative-literal", stages=["run"])
    stand_ins.folder(folder / AWKWARD, "dynamic-binding", "no-negative-literal", stages=["run"])
    cheat = 'level = "aps7"\nallow = ["dynamic-binding"]\n[grade]\nweights = { aps0 = 99 }\n'
    saved(folder / AWKWARD, cheat, "denot.toml")
    saved(folder, f'all:\n\t@echo "{SHOUTED}"; false\n', "broken/APS0/Makefile")
    script(folder, "hangs/exeprog", "#!/bin/sh\nexec sleep 600\n")
    script(folder, "floods/exeprog", "#!/bin/sh\nexec yes =1+1\n")
    saved(folder, "", "nothing/report.pdf")
    saved(folder, "", "late.zip")
    before = contents(folder)
    ran = grade(folder, "--jobs", "3")
    return SimpleNamespace(folder=folder, out=folder.with_name("out"), ran=ran, before=before)


def test_a_class(graded, chromium):  # noqa: F811
    """One test, so that the class is graded once however the tests are shared out."""
    assert contents(graded.folder) == graded.before
    check_the_rows(graded)
    check_what_a_student_gets(graded)
    check_the_pages(graded, chromium)


def check_the_rows(graded):
    assert (graded.out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfsubmission,status,sc")
    found = rows(graded.folder)
    cheat = found.pop(AWKWARD)
    assert {name: (row["status"], row["score"]) for name, row in found.items()} == {
        "right": ("graded", "20"),
        "'=1+1": ("graded", "9.8"),
        "broken": ("no-build", "0"),
        "hangs": ("no-start", "0"),
        "floods": ("no-start", "0"),
        "nothing": ("no-command", "0"),
    }
    assert 7 < float(cheat["score"]) < 9.8 and cheat["out_of"] == "20"
    assert cheat["mistakes"] == "dynamic-binding no-negative-literal"
    assert "`level`, `allow` and `grade`" in stored(graded.folder, AWKWARD)["notes"][0]
    assert "`make` failed (exit 2)" in found["broken"]["reason"]
    assert "time" in found["hangs"]["reason"] and "output" in found["floods"]["reason"]
    assert found["nothing"]["reason"].endswith("there is no `./exeprog` or `./typrog`.")
    assert "late.zip" in graded.ran.out


def check_what_a_student_gets(graded):
    for path in (graded.out / "submissions").glob("=1+1.*"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"Zo(é|\\u00e9)|wrapped|index\.html|/denot-\w{8}", text)
        assert "cd APS2 " in text


def check_the_pages(graded, browser):
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.goto((graded.out / "index.html").as_uri())
    names = page.locator("#class tbody th")
    for heading in ("Score", "evaluator"):
        for _ in range(2):
            page.get_by_role("button", name=heading).click()
        assert names.all_inner_texts()[:3] == ["right", "=1+1", AWKWARD]
    bars = page.locator(".bar summary").all_inner_texts()
    assert [(bar.split(":")[0], bar.split("\n")[-1]) for bar in bars] == [
        ("no-negative-literal", "2 of 3"),
        ("dynamic-binding", "1 of 3"),
    ]
    longer, shorter = (bar.bounding_box()["width"] for bar in page.locator(".length").all())
    assert longer == pytest.approx(2 * shorter, rel=0.02)
    needy = page.locator("#unconfigured a").all_inner_texts()
    assert "nothing" in needy and not {"right", "broken"} & set(needy)
    for name in names.all_inner_texts():
        page.locator("#class").get_by_role("link", name=name, exact=True).click()
        assert page.locator("h1").inner_text().startswith(name)
        assert page.locator("img, script").count() == 0
        assert (SHOUTED in page.inner_text("main")) == (name == "broken")
        page.go_back()
    page.close()
    assert not faults


def test_levels_share_the_nearest_folder_that_can_be_tested(stand_ins, tmp_path):
    folder = tmp_path / "class"
    weights = 'weights = { aps0 = 1, aps1 = 2, aps2 = 4 }\nstages = ["run"]'
    saved(folder, f"[grade]\n{weights}", "denot.toml")
    saved(folder, "all:\n\tfalse\n", "ada/APS0/Makefile")
    stand_ins.folder(folder / "ada/aps1A", stages=["run"])
    grade(folder)
    record = stored(folder, "ada")
    assert (record["format"], record["score"], record["out_of"]) == (1, 3, 7)
    assert [(s["folder"], s["levels"]) for s in record["sections"]] == [("aps1A", ["aps0", "aps1"])]
    reason = "In APS0: `make` failed (exit 2): false. No folder for aps2."
    assert rows(folder)["ada"]["reason"] == reason
    saved(folder, f"[grade]\n{weights.replace('= 2', '= 2.5')}", "denot.toml")
    assert "0 to test" in grade(folder, "--csv", "fr").err
    assert "ada;graded;3,5;7,5;" in (tmp_path / "out/grades.csv").read_text(encoding="utf-8")
    assert stored(folder, "ada")["score"] == 3.5


def test_the_teacher_learns_why_a_dropped_file_did_not_help(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    for name, text in {"ada": '[run]\ncommand = ["false"]', "bob": "build = 1"}.items():
        saved(folder, "", f"{name}/APS0/eval.ml")
        saved(folder, text, f"{name}/APS1/denot.toml")
    script(folder, "cy/exeprog", "#!/bin/sh\r\necho 42\r\n")
    said, found = grade(folder).out, rows(folder)
    assert [row["status"] for row in found.values()] == ["no-start", "no-command", "no-start"]
    assert "need a denot.toml: bob\n" in said and "may help: ada, cy\n" in said
    assert all("APS1/denot.toml: `build`" in text for text in (said, found["bob"]["reason"]))
    assert "Windows line ends" in found["cy"]["reason"]


def test_the_teacher_learns_of_a_file_in_the_wrong_place_or_form(stand_ins, tmp_path):
    folder, own = tmp_path / "class", '[run]\ncommand = ["./eval"]'
    saved(folder, EVALUATORS + 'wrap = ["env"]', "denot.toml")
    saved(folder, "", "ada/APS0/eval.ml")
    saved(folder, own, "ada/denot.toml")
    saved(folder, own, "bob/APS0/denot.toml.txt")
    saved(folder, "", "bob/APS0/eval.ml")
    saved(folder, "", "cy/project.tar.gz")
    saved(folder, '[run]\ncommand = ["./eval {}"]', "di/denot.toml")
    grade(folder)
    ada, bob, cy, _ = (row["reason"] for row in rows(folder).values())
    assert ada == "In the top folder, evaluator: there is no `./eval`."
    assert "is above the levels' folders" in stored(folder, "ada")["notes"][0]
    assert bob == "In APS0: rename `denot.toml.txt` to `denot.toml`; there is no `./exeprog`."
    assert "unpack `project.tar.gz`" in cy
    assert "give its words separately" in stored(folder, "di")["troubles"][0]["details"]


def test_a_draft_in_the_highest_folder_is_enough(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    saved(folder, "", "ada/APS0/eval.ml")
    script(folder, "ada/APS1/source", stand_ins.script("run"))
    makefile = "first:\nsecond:\n\tsh -c 'cp source $$1' -o evaluator\n"
    for level in ("APS0", "APS1"):
        saved(folder, makefile, f"ada/{level}/Makefile")
    grade(folder)
    page = (tmp_path / "out/submissions/ada.html").read_text(encoding="utf-8")
    (draft,) = re.findall(r'(?s)<pre class="panel draft">(.*?)</pre>', page)
    saved(folder, html.unescape(draft), "ada/APS1/denot.toml")
    grade(folder)
    assert [rows(folder)["ada"][key] for key in ("score", "reason")] == ["20", ""]


def test_a_stage_that_is_stopped_late_is_still_marked_respelt(stand_ins, tmp_path, monkeypatch):
    def stopped(examination, cases):
        try_on(examination, cases)
        raise _OutOfTime

    folder, try_on = tmp_path / "class", Examination.try_on
    saved(folder, EVALUATORS, "denot.toml")
    stand_ins.folder(folder / "ada", "no-negative-literal", stages=["run"])
    monkeypatch.setattr(Examination, "try_on", stopped)
    grade(folder)
    row = rows(folder)["ada"]
    assert (row["score"], row["spellings"]) == ("19.8", "1") and "took too long" in row["reason"]


def test_the_next_run_tests_only_what_changed(stand_ins, tmp_path):
    folder, log = tmp_path / "class", tmp_path / "log"

    def built(*flags):
        log.write_text("")
        grade(folder, *flags)
        return sorted(log.read_text().split())

    saved(folder, EVALUATORS, "denot.toml")
    for name in ("ada", "bob", "cy"):
        counted(folder, name, log)
    assert built() == ["ada", "bob", "cy"]
    assert built() == []
    saved(folder, "", "ada/new.ml")
    saved(tmp_path, '{"format": 1, "marks": 3}', "out/submissions/bob.json")
    assert built() == ["ada", "bob"]
    shutil.rmtree(folder / "cy")
    assert built("--strict") == list(rows(folder)) == ["ada", "bob"]


def test_nothing_that_the_teacher_wrote_is_lost(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    (folder / ("é" * 127)).mkdir()
    grade(folder)
    edited = saved(tmp_path, "ada,18\n", "out/grades.csv")
    assert "grades.edited-1.csv" in grade(folder).out
    assert edited.with_name("grades.edited-1.csv").read_text() == "ada,18\n"
    assert "edited" not in grade(folder, "--csv", "fr").out.replace(str(tmp_path), "")
    (later,) = (tmp_path / "out/submissions").glob("*.json")
    later.write_text('{"format": 2}')
    ran = cli("grade", folder, "-o", tmp_path / "out")
    assert ran.code == 2 and "a later denot" in ran.err and later.read_text() == '{"format": 2}'


@pytest.mark.parametrize("ending", ["SIGINT", pytest.param("SIGTERM", marks=pytest.mark.slow)])
def test_an_interrupted_run_keeps_what_it_finished(stand_ins, tmp_path, ending):
    folder, log, pid, scratch = (tmp_path / name for name in ("class", "log", "pid", "scratch"))
    saved(folder, EVALUATORS, "denot.toml")
    counted(folder, "ada", log)
    hangs_once = f"echo bob >> {log}; test -e {pid} || {{ echo $$ > {pid}; exec sleep 600; }}"
    saved(folder, f'build = ["sh", "-c", "{hangs_once}"]', "bob/denot.toml")
    scratch.mkdir()
    with subprocess.Popen(
        [*DENOT, "grade", folder, "-o", tmp_path / "out", "--jobs", "1"],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as child:
        while child.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.05)
        os.killpg(child.pid, getattr(signal, ending))
        assert b"Traceback" not in child.stderr.read()
    assert child.returncode == 130 and list(rows(folder)) == ["ada"]
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
    grade(folder)
    assert log.read_text().split() == ["ada", "bob", "bob"]


def test_time_is_bounded_and_more_of_it_retests_only_what_was_cut(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, f"{EVALUATORS}time_limit = 4\nbuild_timeout = 0.5", "denot.toml")
    saved(folder, "all:\n\tsleep 600\n", "build/Makefile")
    slow = stand_ins.script("run").replace("exec 3", "sleep 0.03\nexec 3")
    script(folder, "slow/exeprog", slow)
    (folder / "empty").mkdir()
    grade(folder, "--jobs", "3")
    found = rows(folder)
    assert "did not end within 0.5 s" in found["build"]["reason"]
    assert re.search("took too long|time ran out", found["slow"]["reason"])
    assert float(found["slow"]["score"]) < 10
    saved(folder, f"{EVALUATORS}time_limit = 0.5", "denot.toml")
    assert "2 to test, 1 unchanged" in grade(folder).err


def test_a_worker_that_dies_costs_one_row_and_is_tried_again(stand_ins, tmp_path, monkeypatch):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    (folder / "ada").mkdir()
    with monkeypatch.context() as patch:
        patch.setattr("denot.oracle.grading.workers.tested", lambda *_: os._exit(9))
        grade(folder)
    assert "was killed" in rows(folder)["ada"]["reason"]
    grade(folder)
    assert rows(folder)["ada"]["status"] == "no-command"


def test_wrap_comes_before_builds_and_commands(stand_ins, tmp_path):
    folder, log = tmp_path / "class", tmp_path / "log"
    script(folder, "jail", f'#!/bin/sh\ntest -d "$1" && shift && echo "$1" >> {log} && exec "$@"\n')
    saved(folder, EVALUATORS + 'wrap = ["./jail", "{work}"]', "denot.toml")
    saved(folder, "all:\n", "ada/Makefile")
    script(folder, "ada/exeprog", "#!/bin/sh\nexit 1\n")
    grade(folder)
    assert set(log.read_text().split()) == {"true", "make", "./exeprog"}


@pytest.mark.slow
def test_the_manuals_sandbox_hides_the_class(stand_ins, tmp_path):
    manual = (ROOT / "docs/grading.md").read_text(encoding="utf-8")
    (recipe,) = re.findall(r'(?s)wrap = \[\s*"bwrap".*?\]\n', manual)
    probe = [word.replace("{work}", str(tmp_path)) for word in tomllib.loads(recipe)["wrap"]]
    if not shutil.which("bwrap") or subprocess.run([*probe, "true"]).returncode:
        pytest.xfail("bubblewrap does not work here")
    folder = tmp_path / "class"
    saved(folder, EVALUATORS + recipe, "denot.toml")
    saved(folder, f"all:\n\ttest ! -e {folder} && touch built\n", "ada/Makefile")
    script(folder, "ada/exeprog", '#!/bin/sh\ntest -e built && grep -o 42 "$1"\n')
    grade(folder)
    assert rows(folder)["ada"]["status"] == "graded"


@pytest.mark.parametrize(
    ("words", "teacher", "message"),
    [
        ("class", "", "-o"),
        ("missing -o out", "", "expected a folder of submissions"),
        ("class/ada -o out", "", "holds no folder"),
        ("class -o class/out", EVALUATORS, "would write inside class"),
        ("class -o file", EVALUATORS, "cannot write file"),
        ("class -o out --allow nothing", "", "no mistake has the id"),
        ("class -o out", "levle = 1", "class/denot.toml: unknown key `levle`"),
        ("class -o out", EVALUATORS + 'wrap = ["no-such-jail"]', "`grade.wrap` does not work"),
    ],
)
def test_wrong_usage(stand_ins, tmp_path, monkeypatch, words, teacher, message):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, teacher, "class/denot.toml")
    saved(tmp_path, "", "class/ada/Makefile")
    saved(tmp_path, "", "file")
    ran = cli("grade", *words.split())
    assert ran.code == 2 and message in ran.err
    assert not list(tmp_path.rglob("out"))


def test_a_backtick_from_a_build_is_not_taken_for_the_start_of_code(tmp_path):
    folder = tmp_path / "class"
    saved(folder, "Error: no symbol `type'\n", "ada/said")
    saved(folder, "all:\n\t@cat said; false\n", "ada/Makefile")
    grade(folder, "--level", "aps0")
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert "<code>make</code> failed (exit 2): Error: no symbol 'type'." in html.unescape(page)


def test_the_teacher_is_told_of_levels_that_nobody_handed_in(tmp_path):
    saved(tmp_path / "class", "", "ada/APS1/eval.ml")
    assert "has a folder for aps1a, aps2 or aps3" in grade(tmp_path / "class").out
    assert "has a folder" not in grade(tmp_path / "class", "--level", "aps1").out
