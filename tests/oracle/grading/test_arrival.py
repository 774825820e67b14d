"""The class as it arrives: rosters, repositories, archives and links. No submission is run here."""

import csv
import io
import os
import shutil
import subprocess
import tarfile
import zipfile
from datetime import datetime
from pathlib import Path
from threading import Event

import pytest

from denot.oracle.configuration import Configuration
from denot.oracle.grading import copying
from denot.oracle.grading.archives import BadArchive, Budget, unpack
from denot.oracle.grading.arrival import submissions, unpacked_class
from denot.oracle.grading.copying import copy_submission, digest_of_sources, fingerprint
from denot.oracle.grading.course import course_of
from denot.oracle.grading.pages import stem
from denot.oracle.grading.repositories import CannotClone, clone
from denot.oracle.grading.roster import BadRoster, matches, read_roster
from denot.oracle.grading.spreadsheet import students_csv
from denot.oracle.grading.submission import untested
from tests.helpers import saved

pytestmark = pytest.mark.skipif(os.name != "posix", reason="grade needs POSIX")
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def tarred(files, links=()):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        for name, target in links:
            link = tarfile.TarInfo(name)
            link.type, link.linkname = tarfile.SYMTYPE, target
            archive.addfile(link)
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return content.getvalue()


def committed(folder, date, files):
    """Gives the commit."""
    for name, text in files.items():
        saved(folder, text, name)
    git = ["git", "-C", folder, "-c", "user.name=A", "-c", "user.email=a@example.org"]
    dates = os.environ | {"GIT_AUTHOR_DATE": date, "GIT_COMMITTER_DATE": date}
    for words in ("init -q -b main", "add -A", "commit -qm work --no-gpg-sign", "rev-parse HEAD"):
        done = subprocess.run([*git, *words.split()], env=dates, check=True, capture_output=True)
    return done.stdout.decode().strip()


def listing(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if not p.is_dir())


ROSTER = 'id,name,submission\n007,"Zoé, Léa",pair\n8,Bob,pair\n'


@pytest.mark.parametrize(
    "content",
    [
        ROSTER,
        ROSTER.encode("utf-16"),
        "id;name;submission\r\n007;Zoé, Léa;pair\r\n;;\r\n8;Bob;pair;;\r\n".encode("cp1252"),
        '\ufeffsep=;\nAPS, 2026;;\n\nid;name; SUBMISSION\n007;"Zoé, Léa"; pair\xa0\n8;Bob;pair',
        "id\tname\tSubmission\r007\tZoé, Léa\tpair\rid\tname\tSubmission\r8\tBob\tpair\r",
    ],
)
def test_a_roster_as_spreadsheets_save_it(tmp_path, content):
    roster = read_roster(saved(tmp_path, content, "roster.csv"))
    assert roster.header[:2] == ["id", "name"] and len(roster.header) == 3
    found = [(*student.cells[:2], student.submission) for student in roster.students]
    assert found == [("007", "Zoé, Léa", "pair"), ("8", "Bob", "pair")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "needs a header"),
        ("name\nada", "needs a header"),
        ("submission\n", "no student"),
        ("submission,Submission\na,b", "two columns"),
        ("submission,repository\na,one\nA,two", "two repositories for `A`"),
        (zipped({"xl/workbook.xml": ""}), "save the spreadsheet as CSV"),
    ],
)
def test_a_bad_roster(tmp_path, content, message):
    with pytest.raises(BadRoster, match=message):
        read_roster(saved(tmp_path, content, "roster.csv"))


def test_a_pair_shares_a_repository_however_each_wrote_its_address(tmp_path):
    text = "repository\nhttps://me:secret@example.org/ada/aps.git\ngit@example.org:ada/aps\n"
    assert list(read_roster(saved(tmp_path, text, "r.csv")).repositories) == ["ada-aps"]


@pytest.mark.parametrize("wanted", ["zoe\u0301 b", "123", "Participant 123", "Zoé B_123"])
def test_a_roster_names_a_moodle_folder_as_a_teacher_would(wanted):
    names = ["Zoé B_123_assignsubmission_file_", "Zoé_12_assignsubmission_file"]
    assert matches(wanted, names) == names[:1]


def test_the_gradebook_has_the_rosters_own_cells(tmp_path):
    text = 'id,Mark,submission\n007,=1+1,ada\n+33 6,"a\nb",bob\n9,,\n'
    course = course_of(Configuration("aps0"), tmp_path)
    roster, records = read_roster(saved(tmp_path, text, "r.csv")), [untested("ada", course, "why")]
    assert list(csv.reader(io.StringIO(students_csv(roster, ["ada"], records, course, False)))) == [
        ["\ufeffid", "Mark (roster)", "submission", "mark", "review"],
        ["007", "'=1+1", "ada", "", "Why."],
        ["+33 6", "a\nb", "bob", "", "No submission is named `bob`."],
        ["9", "", "", "", "A row of the roster gives no submission."],
    ]


def test_a_name_from_a_roster_cannot_be_a_path():
    stems = {stem(name) for name in ("../../x", "a/b", "a_b", "/etc/x")}
    assert len(stems) == 4 and not any("/" in each or each[0] == "." for each in stems)


@needs_git
def test_a_repository_is_taken_as_it_was_at_the_deadline(tmp_path):
    early = committed(tmp_path / "ada", "2026-04-12T22:00:00Z", {"eval.ml": "early"})
    late = committed(tmp_path / "ada", "2026-04-12T22:00:01Z", {"eval.ml": "late"})
    saved(tmp_path, "never committed", "ada/eval.ml")

    def taken(name, before):
        moment = before and datetime.fromisoformat(before)
        commit, notes = clone("ada", tmp_path, tmp_path / name, moment, Event())
        return commit, (tmp_path / name / "eval.ml").read_text(), notes

    note = "Left out: 1 commit made after the deadline."
    assert taken("a", "2026-04-13T00:00+02:00") == (early, "early", [note])
    assert taken("b", None) == (late, "late", [])
    with pytest.raises(CannotClone, match="no commit before the deadline"):
        taken("c", "2026-01-01T00:00Z")
    saved(tmp_path, "ref: refs/heads/master\n", "ada/.git/HEAD")
    assert taken("d", None)[0] == late


@needs_git
def test_a_note_tells_of_other_branches_and_of_undeclared_submodules(tmp_path):
    date, git = "2026-04-12T22:00:00Z", ["git", "-C", tmp_path / "ada", "checkout", "-q"]
    committed(tmp_path / "ada/APS0", date, {"eval.ml": ""})
    committed(tmp_path / "ada", date, {"README.md": ""})
    subprocess.run([*git, "-b", "master"], check=True)
    committed(tmp_path / "ada", date, {"eval.ml": ""})
    subprocess.run([*git, "main"], check=True)
    assert clone("ada", tmp_path, tmp_path / "copy", None, Event())[1] == [
        "Only the default branch is marked. There are other commits on `master`.",
        "The repository has submodules, which denot does not clone.",
    ]


@needs_git
@pytest.mark.parametrize(
    "address", ["--upload-pack=touch ran", "ext::touch ran", "$(touch ran)", "a; touch ran", "no"]
)
def test_an_address_is_only_data(tmp_path, monkeypatch, address):
    monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "ext:file")
    roster = read_roster(saved(tmp_path, f"submission,repository\nada,{address}", "r.csv"))
    (scratch := tmp_path / "scratch").mkdir()
    (ada,) = submissions(scratch, roster, None, scratch)
    assert ada.path is None and ada.problem and listing(tmp_path) == ["r.csv"]


@needs_git
def test_git_never_asks_for_a_password(tmp_path, monkeypatch):
    from http.server import BaseHTTPRequestHandler, HTTPServer
    from threading import Thread

    class Private(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(401)
            self.send_header("WWW-Authenticate", 'Basic realm="private"')
            self.end_headers()

    saved(tmp_path, f"#!/bin/sh\ntouch {tmp_path}/asked\n", "ask").chmod(0o755)
    for name in ("GIT_ASKPASS", "SSH_ASKPASS"):
        monkeypatch.setenv(name, str(tmp_path / "ask"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Private) as server:
        Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            with pytest.raises(CannotClone, match="prompts disabled") as refusal:
                address = f"http://someone@127.0.0.1:{server.server_port}/aps"
                clone(address, tmp_path, tmp_path / "copy", None, Event())
        finally:
            server.shutdown()
    assert not (tmp_path / "asked").exists() and "someone" not in str(refusal.value)


@pytest.mark.parametrize("around", ["", "download/"])
def test_moodles_download(tmp_path, around):
    files = {
        "Zoé_1_assignsubmission_file_/APS1.zip": zipped({"APS1/eval.ml": "", "__MACOSX/a.ml": ""}),
        "Zoé_1_assignsubmission_onlinetext_/onlinetext.html": "",
        "Bob_2_assignsubmission_file_/aps.tgz": tarred({"./eval.ml": "", "./._eval.ml": ""}),
        "Bob_2_assignsubmission_file_/report.pdf": "",
        "cy.tar.gz": tarred({"eval.ml": ""}),
    }
    content = zipped({around + name: text for name, text in files.items()} | {"__MACOSX/a/b": ""})
    folder, left_out = unpacked_class(saved(tmp_path, content, "moodle.zip"), tmp_path)
    found = {}
    for each in submissions(folder, None, None, tmp_path):
        assert copy_submission(each.path, tmp_path / each.name) == left_out == []
        found[each.name] = listing(tmp_path / each.name)
    assert found == {
        "Bob_2_assignsubmission_file_": ["aps/eval.ml", "report.pdf"],
        "cy": ["cy/eval.ml"],
        "Zoé_1_assignsubmission_file_": ["APS1/eval.ml"],
    }


def test_nothing_is_unpacked_outside_its_folder(tmp_path):
    outside = saved(tmp_path, "kept", "outside/file").parent
    files = {"../up.ml": "x", f"{outside}/file": "x", "..\\up.ml": "x", "ok.ml": ""}
    links = [("door", str(outside)), ("door/link", "x"), ("gate", str(outside))]
    for name, content in {
        "a.zip": zipped(files),
        "b.tgz": tarred(files | {"gate/file": "x"}, links),
    }.items():
        (note,) = copy_submission(saved(tmp_path, content, name), tmp_path / name[0])
        assert note.startswith("Not copied: ")
    inside = ["a.zip", "a/a/ok.ml", "b.tgz", "b/b/gate/file", "b/b/ok.ml"]
    assert listing(tmp_path) == [*inside, "outside/file"]
    assert (outside / "file").read_text() == "kept"


def test_the_limits_of_an_archive(tmp_path, monkeypatch):
    def copied(name, content):
        return copy_submission(saved(tmp_path, content, f"{name}.zip"), tmp_path / name)

    nested = zipped({"b.zip": zipped({"c.zip": zipped({"eval.ml": ""})})})
    assert copied("three", nested) == []
    monkeypatch.setattr(copying, "_MEGABYTES", 1)
    monkeypatch.setattr(copying, "_FILES", 5)
    half = zipped({"zeros": bytes(600_000)})
    for name, content, message in [
        ("deep", zipped({"a.zip": nested}), "inside 3 other archives"),
        ("large", zipped({"a.zip": half, "b.zip": half}), "more than 1 MB"),
        ("many", zipped(dict.fromkeys("abcdef", "")), "or 5 files"),
        ("cut", half[:100], "damaged"),
        ("tar", tarred({"a": str(list(range(9999)))})[:2000], "damaged"),
    ]:
        with pytest.raises(BadArchive, match=message):
            copied(name, content)


def test_an_archive_keeps_the_right_to_execute_and_its_dates(tmp_path):
    member = zipfile.ZipInfo("run", (2020, 1, 2, 3, 4, 6))
    member.external_attr = 0o100755 << 16
    unpack(saved(tmp_path, zipped({member: ""}), "a.zip"), tmp_path / "a", Budget(1, 1))
    status = (tmp_path / "a/run").stat()
    assert status.st_mode & 0o100 and status.st_mtime == datetime(2020, 1, 2, 3, 4, 6).timestamp()


def test_a_link_is_followed_only_if_it_stays_inside(tmp_path):
    folder, copy = tmp_path / "class/ada", tmp_path / "copy"
    saved(folder, "#!/bin/sh\n", "old/APS0/exeprog").chmod(0o444)
    saved(folder, "shared", "ast.ml")
    saved(tmp_path, "", "class/bob/eval.ml")
    links = {"APS1": folder / "old/APS0", "old/APS0/ast.ml": "../../ast.ml", "APS2": "."}
    links |= {"other": "../bob", "up": "../..", "home": Path.home(), "loop": "loop"}
    for name, target in links.items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe")
    (note,) = copy_submission(folder, copy)
    assert note.startswith("Not copied: 4 files, such as `home`.")
    assert sorted(os.listdir(copy)) == ["APS1", "APS2", "ast.ml", "loop", "old"]
    assert not (copy / "APS1").is_symlink() and (copy / "APS1/ast.ml").read_text() == "shared"
    assert (copy / "APS1/exeprog").stat().st_mode & 0o700 == 0o700


def test_the_same_sources_under_other_names_and_beside_other_samples(tmp_path):
    for name, text in {
        "ada/eval.ml": "let x\n",
        "ada/a.aps": "[ECHO 1]",
        "bob/src/interp.ml": "let x\r\n",
        "bob/b.aps": "[ECHO 2]",
        "cy/eval.ml": "let y\n",
        "di/eval.ml": "",
    }.items():
        saved(tmp_path, text, name)
    ada, bob, cy, di = (digest_of_sources(tmp_path / name) for name in ("ada", "bob", "cy", "di"))
    assert ada == bob != cy and di is None


def test_a_fingerprint_is_of_names_and_contents(tmp_path):
    path = saved(tmp_path, "one", "src/eval.ml")
    before = fingerprint(tmp_path)
    os.utime(path, (0, 0))
    saved(tmp_path, "", ".git/index")
    assert fingerprint(tmp_path) == before
    path.write_text("two")
    assert (changed := fingerprint(tmp_path)) != before
    path.rename(path.with_stem("other"))
    assert fingerprint(tmp_path) != changed


def test_a_broken_link_in_the_class_gets_a_row(tmp_path):
    (tmp_path / "ada").symlink_to("moved")
    (ada,) = submissions(tmp_path, None, None, tmp_path)
    assert (ada.name, ada.problem) == ("ada", "it is a link that leads nowhere")
