"""`denot test` and `denot init` in a project as it comes."""

import json
import shutil
import subprocess

import pytest

from denot.oracle.configuration import read_configuration
from tests.helpers import DENOT, ROOT, cli, saved

PRODUCT, TRUTH = "[ECHO (mul 6 7)]", "[ECHO true]"


@pytest.fixture
def programs(tmp_path):
    """A few programs in place of the suite. Our project crashes on one, and accepts the other."""
    for name, text in {"sum": "[ECHO (add 1 2)]", "product": PRODUCT, "truth": TRUTH}.items():
        saved(tmp_path, text, f"programs/{name}.aps")
    return ["--programs", str(tmp_path / "programs")]


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def findings_of(ran):
    return {finding["stage"]: finding for finding in json.loads(ran.out)["findings"]}


def rerun(finding):
    return subprocess.run(["sh", "-c", finding["reproduce"]], capture_output=True, text=True)


@pytest.mark.slow
def test_a_project_with_a_makefile(project, with_make, programs):
    with_make(project / "APS0")
    saved(project, b"\xcf\xfa\xed\xfe\0\0", "APS0/calcul").chmod(0o755)
    before = contents(project)
    ran = cli("test", "--json", *programs)
    assert ran.code == 1 and contents(project) == before
    assert "found the evaluator and type checker in APS0" in ran.err
    findings = findings_of(ran)
    assert "Not_found" in rerun(findings["run"]).stderr
    assert rerun(findings["check"]).stdout == "OK\n"
    assert findings["run"]["stopped_at"] == {"file": "machine.ml", "line": 17}
    assert findings["check"]["term"] == "prog([],echo(name('true')))."


@pytest.mark.slow
def test_a_project_of_2026(project, with_dune):
    with_dune(project / "rendu")
    before = contents(project)
    ran = cli("test", "--json")
    assert ran.code == 1 and contents(project) == before
    assert "the evaluator at aps0 and the type checker at aps0" in ran.err
    # The crash comes after the verdict, so it is the evaluator's fault alone.
    crash, verdict = sorted(json.loads(ran.out)["findings"], key=lambda f: f["stage"] == "check")
    assert crash["stopped_at"] == {"file": "lib/machine.ml", "line": 17}
    assert "Not_found" in rerun(crash).stderr
    assert verdict["mistake"] == "echo-any-type" and verdict["term"].startswith("prog(")


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["with_make", "with_dune"])
def test_init_saves_commands_that_work(project, programs, request, shape):
    request.getfixturevalue(shape)(project / "it's here")
    assert cli("init").code == 0
    assert read_configuration(project / "denot.toml").level == "aps0"
    ran = cli("test", "--json", *programs)
    assert "found" not in ran.err
    failed = {stage: finding["program"] for stage, finding in findings_of(ran).items()}
    assert "mul" in failed["run"] and "mul" not in failed["check"]


@pytest.fixture
def interpreter(project):
    def copy(name):
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / "examples/oracle/interpreter.py", project / name)

    return copy


def test_it_says_which_version_it_took_and_why(project, interpreter):
    interpreter("APS0/main.py")
    interpreter("APS1/main.py")
    saved(project, "import sys\nsys.exit('no ECHO yet: ' + sys.argv[0])", "APS2/eval.py")
    ran = cli("init")
    assert "not using the evaluator in APS2: no command printed 4321" in ran.err
    assert "found the evaluator in APS1, the highest of 3 versions" in ran.err
    assert read_configuration(project / "denot.toml").level == "aps1"
    (project / "denot.toml").unlink()
    assert "found the evaluator in APS0" in cli("init", "--level", "aps0").err


@pytest.mark.slow
def test_in_a_levels_folder_it_uses_a_checker_beside_it(project, with_make, monkeypatch, programs):
    with_make(project / "APS0")
    with_make(project / "APS1")
    saved(project, (project / "APS0/rules.pl").read_text(), "typeurs/aps0.pl")
    saved(project, (project / "APS0/rules.pl").read_text(), "typeurs/aps1.pl")
    (project / "APS0/rules.pl").unlink()
    monkeypatch.chdir(project / "APS0")
    ran = cli("test", "--json", *programs)
    assert "typeurs/aps0.pl" in ran.err and "APS1" not in ran.err
    assert rerun(findings_of(ran)["check"]).stdout == "OK\n"


@pytest.mark.slow
def test_a_stage_that_cannot_run_leaves_the_other_its_report(project, interpreter, programs):
    interpreter("main.py")
    assert cli("test", *programs).code == 0
    saved(project, "typeProg(prog(echo(_))).", "typer.pl")
    ran = cli("test", *programs)
    assert ran.code == 2 and "2 passed" in ran.out and "no program prints a Prolog term" in ran.err


def test_init_never_replaces_a_file_and_never_saves_a_guess(project, interpreter):
    assert cli("init").code == 2 and not (project / "denot.toml").exists()
    interpreter("main.py")
    saved(project, "# mine", "denot.toml")
    assert cli("init").code == 2 and (project / "denot.toml").read_text() == "# mine"
    saved(project, "", "denot.toml")
    assert cli("init").code == 0
    file = read_configuration(project / "denot.toml")
    assert (file.run, file.check) == ({"command": ("python3", "./main.py", "{}")}, {})


@pytest.mark.slow
def test_a_file_with_a_command_wins_and_one_without_adds_to_the_search(
    project, interpreter, programs
):
    interpreter("main.py")
    saved(project, '[run]\ncommand = ["false"]', "denot.toml")
    assert "the command fails" in cli("test", *programs).err
    saved(project, "[run]\njobs = 1", "denot.toml")
    assert json.loads(cli("test", "--json", *programs).out)["adapters"]["run"]["jobs"] == 1


def test_redirected_to_the_file_it_leaves_one_even_if_nothing_works(project):
    with open("denot.toml", "w") as file:
        assert subprocess.run([*DENOT, "test"], stdout=file).returncode == 2
    assert "[run]" in (project / "denot.toml").read_text()
    assert read_configuration(project / "denot.toml").run == {}


def test_a_build_cannot_write_through_a_link(project, tmp_path):
    original = saved(tmp_path, "mine", "original")
    (project / "link").symlink_to(original)
    (project / "folder").symlink_to(tmp_path)
    saved(project, "exeprog:\n\techo x > link; echo x > folder/original; chmod +x link", "Makefile")
    assert cli("test").code == 2 and original.read_text() == "mine"


def test_a_part_of_a_dune_project_is_sent_to_its_top(project, with_dune, monkeypatch):
    monkeypatch.chdir(with_dune(project) / "bin")
    ran = cli("test")
    assert ran.code == 2 and "part of the dune project in ..: run denot there" in ran.err
    assert "opam install" not in ran.err


def test_a_stage_that_the_file_leaves_out_is_mentioned(project):
    saved(project, '[run]\ncommand = ["false"]\n', "denot.toml")
    assert "not testing the type checker" in cli("test").err
    assert "not testing" not in cli("test", "--stage", "run").err
