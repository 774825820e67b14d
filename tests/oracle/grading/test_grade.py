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
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.helpers import DENOT, ROOT, cli, saved
from tests.oracle.grading.stand_ins import script
from tests.oracle.grading.test_arrival import committed, needs_git, tarred, zipped
from tests.teaching.conftest import chromium  # noqa: F401

AWKWARD = "<img src=x onerror=alert(1)> Zoé #1 100%?"
SHOUTED = "</pre><script>document.title='run'</script>"
EVALUATORS = 'level = "aps0"\n[grade]\nstages = ["run"]\n'


def grade(folder, *flags):
    ran = cli("grade", folder, "-o", folder.with_name("out"), *flags)
    assert ran.code == 0, ran.err
    return ran


def rows(folder, name="grades.csv", key="submission"):
    with (folder.with_name("out") / name).open(encoding="utf-8-sig", newline="") as file:
        return {row[key]: row for row in csv.DictReader(file)}


def stored(folder, name):
    return json.loads((folder.with_name("out") / f"submissions/{name}.json").read_text())


def contents(folder):
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in folder.rglob("*")}


def counted(folder, name, log):
    """A submission with no stage, whose build says in `log` that it ran."""
    saved(folder, f'build = ["sh", "-c", "echo {name} >> {log}"]', f"{name}/denot.toml")


def before_each_run(stand_ins, folder, name, line):
    """A correct evaluator that does something else first."""
    script(folder, f"{name}/exeprog", stand_ins.script("run").replace("exec 3", f"{line}\nexec 3"))


@pytest.fixture(scope="module")
def graded(stand_ins, tmp_path_factory):
    folder = tmp_path_factory.mktemp("grade") / "class"
    saved(folder, 'level = "aps0"\n[run]\ntimeout = 3\n', "denot.toml")
    saved(folder, "[ECHO 1]", "right/Samples/one.aps")
    stand_ins.folder(folder / "right/wrapped/Aps0")
    stand_ins.folder(folder / "=1+1/APS2", "no-negative-literal", stages=["run"])
    stand_ins.folder(folder / AWKWARD, "dynamic-binding", "no-negative-literal", stages=["run"])
    cheat = 'level = "aps7"\nallow = ["dynamic-binding"]\n[grade]\nweights = { aps0 = 99 }\n'
    saved(folder / AWKWARD, cheat, "denot.toml")
    saved(folder, f'all:\n\t@echo "Error: {SHOUTED}" >&2; false\n', "broken/APS0/Makefile")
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
        "late": ("no-command", "0"),
        "floods": ("no-start", "0"),
        "nothing": ("no-command", "0"),
    }
    assert {name: row["mark"] for name, row in found.items() if not row["review"]} == {
        "right": "20",
        "'=1+1": "9.8",
        "nothing": "0",
    }
    assert 6 < float(cheat["mark"]) < 7.5 and cheat["out_of"] == "20"
    assert cheat["mistakes"].startswith("dynamic-binding no-negative-literal")
    assert "`level`, `allow` and `grade`" in stored(graded.folder, AWKWARD)["notes"][0]
    assert all(found[name]["mark"] == "" for name in ("broken", "floods", "late"))
    assert "does not build" in found["broken"]["review"]
    assert "`late.zip` cannot be unpacked" in found["late"]["review"]
    assert float(found["right"]["own_tests"]) > float(cheat["own_tests"]) == 0
    first = [line.split(":")[0].strip() for line in graded.ran.out.splitlines()[1:4]]
    assert first == ["broken", "floods", "late"]


def check_what_a_student_gets(graded):
    for path in (graded.out / "submissions").glob("=1+1.*"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(r"Zo(é|\\u00e9)|wrapped|index\.html|/denot-[\w-]{8}", text)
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
    assert [(bar.split(":")[0], bar.split("\n")[-1]) for bar in bars[:2]] == [
        ("no-negative-literal", "2 of 3"),
        ("dynamic-binding", "1 of 3"),
    ]
    longer, shorter = (bar.bounding_box()["width"] for bar in page.locator(".length").all()[:2])
    assert longer == pytest.approx(2 * shorter, rel=0.02)
    assert page.locator("#review a").all_inner_texts() == ["broken", "floods", "late"]
    for name in names.all_inner_texts():
        page.locator("#class").get_by_role("link", name=name, exact=True).click()
        assert page.locator("h1").inner_text().startswith(name)
        assert page.locator("img, script").count() == 0
        assert (SHOUTED in page.inner_text("main")) == (name == "broken")
        amounts = page.locator("#costs td.number").all_inner_texts()
        *parts, total = [round(100 * float(text.replace("−", "-"))) for text in amounts]
        assert sum(parts) == total
        for link in page.locator("#costs a").all():
            assert page.locator(link.get_attribute("href")).count() == 1
        page.go_back()
    page.close()
    assert not faults


@pytest.mark.slow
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
    reason = rows(folder)["ada"]["reason"]
    assert re.fullmatch(r"In APS0, evaluator: .*does not build.* No folder for aps2\.", reason)
    saved(folder, f"[grade]\n{weights.replace('= 2', '= 2.5')}", "denot.toml")
    assert "0 to test" in grade(folder, "--csv", "fr").err
    assert "ada;graded;3,5;7,5;" in (tmp_path / "out/grades.csv").read_text(encoding="utf-8")
    assert stored(folder, "ada")["score"] == 3.5


@pytest.mark.slow
def test_latest_costs_and_hidden_programs(stand_ins, tmp_path):
    folder, hidden = tmp_path / "class", tmp_path / "hidden"
    stand_ins.folder(folder / "ada/APS0", "strict-and-or", stages=["run"])
    stand_ins.folder(folder / "ada/APS1", "dynamic-binding", "no-comment", stages=["run"])
    saved(folder, "all:\n\tfalse\n", "ada/APS2/Makefile")
    saved(hidden, "(* a comment *) [ECHO (add 90210 1)]", "sum.aps")
    binding = "[CONST a int 1; FUN f int [x:int] a; CONST a int 90210; ECHO (f 0)]"
    saved(hidden, binding, "binding.aps")
    saved(hidden, "[VAR x int; ECHO 1]", "later.aps")

    def marked(more):
        saved(folder, f"{EVALUATORS}latest = true\n{more}", "denot.toml")
        said, row = grade(folder, "--programs", hidden).err, rows(folder)["ada"]
        assert "later.aps" in said and "strict-and-or" not in row["mistakes"]
        assert row["programs"] == "50"
        return row["mark"], row["out_of"], "0 to test" in said

    assert marked("costs = { dynamic-binding = 4 }") == ("18", "24", False)
    assert marked("costs = { dynamic-binding = 1 }\nprograms_weight = 10") == ("24", "30", True)
    for path in (tmp_path / "out/submissions").iterdir():
        assert "90210" not in path.read_text(encoding="utf-8")
    assert "it fails binding.aps" in (tmp_path / "out/index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_latest_marks_a_version_above_its_name_as_far_as_it_goes(stand_ins, tmp_path):
    folder = tmp_path / "class"
    weights = "weights = { aps0 = 1, aps1 = 2, aps1a = 4 }"
    saved(folder, f'[grade]\nstages = ["run"]\nlatest = true\n{weights}', "denot.toml")
    stand_ins.folder(folder / "ada/APS0", "no-aps1a", stages=["run"])
    grade(folder)
    record = stored(folder, "ada")
    assert (record["mark"], record["sections"][0]["levels"]) == (3, ["aps0", "aps1"])
    assert record["costs"] == [{"cause": "the simplest programs of aps1a all fail", "points": 4}]


@needs_git
def test_a_roster_of_repositories_and_a_download(stand_ins, tmp_path):
    evaluator = {"APS0/exeprog": stand_ins.script("run")}
    commit = committed(tmp_path / "pair", "2026-04-12T12:00:00Z", evaluator)
    committed(tmp_path / "pair", "2026-04-14T12:00:00Z", {"APS0/exeprog": "exit 1"})
    moodle = {"Cy_3_assignsubmission_file_/aps.tgz": tarred(evaluator | {"a.aps": "[ECHO 1]"})}
    archive = saved(tmp_path, zipped(moodle), "moodle.zip")
    saved(tmp_path, EVALUATORS, "denot.toml")
    text = "Name;Submission;Repository\nZoé;g1;pair\nBob;g1;\nCy;Cy;\nDi;g2;gone\nEd;g3;\n"
    roster = saved(tmp_path, text.encode("cp1252"), "roster.csv")
    said = grade(archive, "--roster", roster, "--before", "2026-04-12").out
    students = rows(archive, "students.csv", "Name")
    assert [row["mark"] for row in students.values()] == ["20", "20", "20", "", ""]
    assert "does not exist" in students["Di"]["review"] and "`g3`" in students["Ed"]["review"]
    found = rows(archive)
    assert list(found) == ["Cy_3_assignsubmission_file_", "g1", "g2"]
    assert found["g1"]["commit"] == stored(archive, "g1")["commit"] == commit
    assert "same source files: Cy_3_assignsubmission_file_ and g1" in said
    assert "Cy_3" not in (tmp_path / "out/submissions/g1.html").read_text(encoding="utf-8")


def test_the_teacher_learns_why_a_dropped_file_did_not_help(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS + 'wrap = ["env"]', "denot.toml")
    for name, text in {
        "ada/denot.toml": '[run]\ncommand = ["./eval"]',
        "bob/denot.toml.txt": "",
        "cy/APS1/denot.toml": "build = 1",
        "di/denot.toml": '[run]\ncommand = ["./eval {}"]',
    }.items():
        saved(folder, text, name)
    said = grade(folder).out
    ada, bob, cy, _ = (row["reason"] for row in rows(folder).values())
    assert ada == "In the top folder, evaluator: there is no `./eval`."
    assert "Rename `denot.toml.txt` to `denot.toml`" in bob
    assert all("APS1/denot.toml: `build`" in text for text in (said, cy))
    assert "give its words separately" in stored(folder, "di")["troubles"][0]["details"]


def test_work_that_denot_cannot_recognise_is_not_given_0(tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    for name in ("ada/aps.zig", "bob/onlinetext.html", "cy/project.rar", "di/report.pdf"):
        saved(folder, "?", name)
    (folder / "ed").mkdir()
    (folder / "ed/APS0").symlink_to("../ada")
    grade(folder)
    assert [row["mark"] for row in rows(folder).values()] == ["", "", "", "0", ""]
    assert "only if it stays inside" in stored(folder, "ed")["notes"][0]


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
    saved(folder, "", "ada/new.md")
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


def test_a_folder_of_marks_from_the_first_release(stand_ins, tmp_path, monkeypatch):
    folder, out = tmp_path / "class", tmp_path / "out"
    shutil.copytree(Path(__file__).with_name("marks-0.1.0"), out)
    saved(folder, EVALUATORS, "denot.toml")
    for name in ("ada", "bob"):
        (folder / name).mkdir()
    before = rows(folder)
    edited = saved(out, (out / "grades.csv").read_bytes() + b"cy,,18", "grades.csv").read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr("denot.cli.grade.records", lambda *_: signal.default_int_handler(0, None))
        assert cli("grade", folder, "-o", out).code == 130
    for name, row in rows(folder).items():
        kept = ("status", "score", "out_of", "aps0_run", "spellings", "mistakes")
        assert [row[key] for key in kept] == [before[name][key] for key in kept]
        assert list(row)[: len(before[name])] == list(before[name])
        assert not row["mark"] and "earlier run" in row["review"]
    fields = stored(folder, "ada").keys()
    assert "2 to test" in grade(folder).err and list(rows(folder)) == ["ada", "bob"]
    assert fields - stored(folder, "ada").keys() == {"was_cut", "drafts"}
    assert [path.read_bytes() for path in out.glob("*.edited-*")] == [edited]


@pytest.mark.parametrize(
    "ending", ["SIGINT", *[pytest.param(s, marks=pytest.mark.slow) for s in ("SIGKILL", "SIGTERM")]]
)
def test_an_interrupted_run_loses_nothing_and_leaves_nothing(
    stand_ins, tmp_path, monkeypatch, ending
):
    folder, log, pid, scratch = (tmp_path / name for name in ("class", "log", "pid", "scratch"))
    saved(folder, EVALUATORS, "denot.toml")
    for name in ("ada", "bob", "cy"):
        (folder / name).mkdir()
    grade(folder)
    counted(folder, "ada", log)
    hangs_once = f"echo bob >> {log}; test -e {pid} || {{ echo $$ > {pid}; exec sleep 600; }}"
    saved(folder, f'build = ["sh", "-c", "{hangs_once}"]', "bob/denot.toml")
    (tmp_path / "out/submissions/cy.json").unlink()
    kept = saved(scratch, "", "denot-grade-of-my-own/notes").parent
    with subprocess.Popen(
        [*DENOT, "grade", folder, "-o", tmp_path / "out", "--jobs", "1"],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
    ) as child:
        while child.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.05)
        child.send_signal(getattr(signal, ending))
        # The pipe closes when the last worker has ended.
        assert b"Traceback" not in child.stderr.read()
    assert list(rows(folder)) == ["ada", "bob", "cy"]
    if ending != "SIGKILL":
        assert child.returncode == 130 and list(scratch.iterdir()) == [kept]
        assert [row["mark"] for row in rows(folder).values()] == ["0", "", ""]
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    grade(folder)
    assert log.read_text().split() == ["ada", "bob", "bob"] and list(scratch.iterdir()) == [kept]


@pytest.mark.slow
def test_a_limit_of_time_gives_no_mark_and_the_next_run_tries_again(stand_ins, tmp_path):
    folder = tmp_path / "class"
    saved(folder, f"{EVALUATORS}time_limit = 2\nbuild_timeout = 0.5", "denot.toml")
    saved(folder, "all:\n\tsleep 600\n", "build/APS0/Makefile")
    stand_ins.folder(folder / "build/APS1", stages=["run"])
    before_each_run(stand_ins, folder, "slow", "sleep 0.1")
    grade(folder, "--jobs", "3")
    assert [(row["mark"], "time" in row["review"]) for row in rows(folder).values()] == [
        ("", True)
    ] * 2
    assert "2 to test" in grade(folder, "--jobs", "3").err


@pytest.mark.slow
def test_a_full_disk_gives_no_mark_and_the_next_run_tries_again(stand_ins, tmp_path):
    folder, full = tmp_path / "class", saved(tmp_path, "", "full")
    saved(folder, EVALUATORS, "denot.toml")
    fails = f"! test -e {full} || {{ echo 'x: No space left on device' >&2; exit 1; }}"
    saved(folder, f"all:\n\t@{fails}\n", "build/APS0/Makefile")
    script(folder, "build/APS1/exeprog", stand_ins.script("run"))
    before_each_run(stand_ins, folder, "run", f"if grep -q 'FUN REC' \"$1\"; then {fails}; fi")
    grade(folder)
    assert all(not r["mark"] and "no space left" in r["review"] for r in rows(folder).values())
    full.unlink()
    grade(folder)
    assert [row["mark"] for row in rows(folder).values()] == ["20", "20"]


@pytest.mark.slow
def test_a_stall_or_a_log_does_not_change_a_mark(stand_ins, tmp_path):
    folder, once = tmp_path / "class", tmp_path / "once"
    saved(folder, EVALUATORS + "[run]\ntimeout = 3", "denot.toml")
    stall = f"grep -q 'FUN REC s ' \"$1\" && mkdir {once} 2>/dev/null && sleep 600"
    before_each_run(stand_ins, folder, "stalls", stall)
    before_each_run(stand_ins, folder, "logs", "exec > >(tee log)")
    grade(folder)
    assert once.exists()
    assert [(row["mark"], row["mistakes"]) for row in rows(folder).values()] == [("20", "")] * 2


def test_a_worker_that_dies_costs_one_row_and_is_tried_again(stand_ins, tmp_path, monkeypatch):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS, "denot.toml")
    (folder / "ada").mkdir()
    with monkeypatch.context() as patch:
        patch.setattr("denot.oracle.grading.workers.tested", lambda *_: os._exit(9))
        grade(folder)
    assert "was killed" in rows(folder)["ada"]["review"]
    grade(folder)
    assert rows(folder)["ada"]["status"] == "no-command"


def test_wrap_comes_before_builds_and_commands(stand_ins, tmp_path):
    folder = tmp_path / "class"
    script(folder, "jail", '#!/bin/sh\ntest -d "$1" && shift && JAILED=yes exec "$@"\n')
    saved(folder, EVALUATORS + 'wrap = ["./jail", "{work}"]', "denot.toml")
    saved(folder, "all:\n\ttest $$JAILED\n", "ada/Makefile")
    before_each_run(stand_ins, folder, "ada", "test $JAILED || exit")
    grade(folder)
    assert rows(folder)["ada"]["mark"] == "20"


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
    script(
        folder,
        "ada/exeprog",
        '#!/bin/sh\ntest -e built && { grep -q 4000 "$1" && echo 4321 || grep -o 42 "$1"; }\n',
    )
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
        ("file -o out", "", "cannot unpack file: it is damaged"),
        ("class -o out --roster file", "", "needs a header"),
        ("class -o out --roster missing", "", "cannot read missing"),
        ("class -o out --before 2026-04-12", "", "--before needs a --roster"),
        ("class -o out --before 01/02/2026", "", "expected a date such as"),
        ("class -o out --programs class", "", "holds no .aps file"),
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
    saved(folder, "all:\n\t@cat said >&2; false\n", "ada/Makefile")
    grade(folder, "--level", "aps0")
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert "Error: no symbol 'type'." in html.unescape(page)


def test_the_teacher_is_told_of_levels_that_nobody_handed_in(tmp_path):
    saved(tmp_path / "class", "", "ada/APS0/Makefile")
    assert "has a folder for aps1" in grade(tmp_path / "class", "--level", "aps1").out
    assert "has a folder" not in grade(tmp_path / "class", "--level", "aps0").out


def test_a_level_that_is_in_an_unopened_archive_gets_a_review(tmp_path):
    folder = tmp_path / "class"
    saved(folder, EVALUATORS.replace("aps0", "aps1"), "denot.toml")
    saved(folder, "(* ECHO *)", "ada/APS0/ast.ml")
    for name in ("APS0.zip", "APS1.zip", "APS2.zip", "samples.zip"):
        saved(folder, zipped({"eval.ml": ""}), f"ada/{name}")
    grade(folder)
    review = rows(folder)["ada"]["review"]
    assert re.findall(r"did not open `(.*?)`", review) == ["APS1.zip"]
