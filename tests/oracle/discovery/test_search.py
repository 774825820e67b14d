"""The search, on our own small projects."""

import shutil
import subprocess
import time

import pytest

from denot.oracle.discovery import workshop
from denot.oracle.discovery.commands import shown
from denot.oracle.discovery.failures import failure_of
from denot.oracle.discovery.safety import commands_in, harm_in
from denot.oracle.discovery.search import Search
from denot.oracle.implementation.behaviour import Run
from tests.helpers import saved

JOIN = "./traduit FILE | swipl -q -s rules.pl -g verdict -t halt"
# Knows the programs that the search tries first, and nothing else.
EVALUATOR = '#!/bin/sh\ngrep -q ECHO "$1" || exit 1\necho 4321\n'


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def tried(root, **options):
    search = Search(root, **{"build_timeout": 600} | options)
    return search.tried(search.versions[0])


def commands(found):
    return {stage: shown(adapter) for stage, adapter in found.adapters.items()}


def kinds(found):
    return {stage: obstacle.kind for stage, obstacle in found.obstacles.items()}


def test_an_evaluator_that_does_not_compile_costs_only_itself(project, with_make):
    edit(with_make(project) / "machine.ml", "Num n -> Z n", "Num n -> Z m")
    # An old binary that works must not stand in for it.
    saved(project, "#!/usr/bin/ocamlrun\n", "calcul").chmod(0o755)
    found = tried(project)
    assert (commands(found), kinds(found)) == ({"check": JOIN}, {"run": "no-build"})
    assert "machine.ml, line 22: Error: Unbound value" in found.obstacles["run"].reason
    assert not (project / "calcul").exists()


@pytest.mark.slow
def test_it_finds_its_way_through_a_project_from_another_machine(project, with_make):
    with_make(project / "src")
    edit(project / "src/Makefile", "= ocamlyacc", "= /opt/nowhere/bin/ocamlyacc")
    edit(project / "src/Makefile", "\tocamllex", "\t/opt/nowhere/bin/ocamllex")
    edit(project / "src/traduit.ml", ' ^ "."', "")
    edit(project / "src/rules.pl", "verdict :- read(P), ", "unused(P) :- ")
    (project / "typage").mkdir()
    (project / "src/rules.pl").rename(project / "typage/règles.pl")
    saved(project, b"\xcf\xfa\xed\xfe\0\0", "src/calcul").chmod(0o755)
    found = tried(project)
    assert commands(found) == {
        "run": "./calcul < FILE",
        "check": "{ ./src/traduit FILE; echo .; } | swipl -q -s 'typage/règles.pl' "
        "-g 'read(T), check_program(T)' -t halt",
    }
    assert found.level == "aps0" and "so `ocamlyacc` was used" in " ".join(found.notes)


@pytest.mark.slow
def test_of_two_prolog_files_it_takes_the_one_that_knows_more(project, with_make):
    shutil.copy(with_make(project) / "rules.pl", project / "a.pl")
    edit(project / "a.pl", "expr(G, lambda(", "unfinished(G, lambda(")
    assert commands(tried(project))["check"] == JOIN


@pytest.mark.slow
@pytest.mark.parametrize(
    ("verdict", "expected"),
    [
        ("P = prog(_, _), print(void)", {}),
        ("writeln('KO'), P = P", {"check": "no-start"}),
        ("print(P)", {"check": "no-start"}),
    ],
)
def test_a_goal_is_a_checker_only_if_it_accepts_a_term(project, with_make, verdict, expected):
    old = "(check_program(P) -> writeln('OK') ; writeln('KO'))"
    edit(with_make(project) / "rules.pl", old, verdict)
    assert kinds(tried(project)) == expected


@pytest.mark.slow
def test_an_evaluator_or_a_printer_is_never_taken_for_a_checker(project, with_make):
    (with_make(project) / "rules.pl").unlink()
    found = tried(project)
    assert (list(found.adapters), kinds(found)) == (["run"], {"check": "absent"})


@pytest.mark.parametrize("echo", ["Printf.eprintf", "Printf.ifprintf stdout"])
def test_an_evaluator_whose_output_is_lost_is_not_taken_for_a_checker(project, with_make, echo):
    edit(with_make(project) / "calcul.ml", "Printf.printf", echo)
    found = tried(project)
    assert commands(found) == {"check": JOIN}
    assert "tried ./calcul < FILE\n    exit 0" in found.obstacles["run"].details


def test_only_what_builds_is_run(project, tmp_path):
    git = saved(tmp_path, f"#!/bin/sh\ntouch {tmp_path}/pushed\n", "bin/git")
    git.chmod(0o755)
    saved(project, EVALUATOR, "exeprog.in")
    saved(project, '#!/bin/sh\n./exeprog "$1" | swipl\ngit push\n', "rendu.sh")
    makefile = (
        "all: exeprog\n\t+git push\n"
        "exeprog:\n\tcp exeprog.in exeprog\n"
        "other:\n\tchmod +x exeprog.in\n\tsh ./rendu.sh\n"
        "test: exeprog\n\ttouch tested\n"
        "clean:\n\trm exeprog.in\n"
    )
    saved(project, makefile, "Makefile")
    found = tried(project, wrap=["env", f"PATH={git.parent}:/usr/bin:/bin"])
    assert [step.command for step in found.steps] == [("make", "-B", "exeprog")]
    assert list(found.adapters) == ["run"]
    assert not (tmp_path / "pushed").exists() and not (project / "tested").exists()
    assert [note.endswith("because it runs `git`.") for note in found.notes] == [True, True]


@pytest.mark.parametrize(
    ("line", "is_harmful"),
    [
        ("cd .. && /usr/bin/git push", True),
        ("cp eval /usr/local/bin", True),
        ("cp eval ~/bin", True),
        ('rm -rf "$HOME/x"', True),
        ("rm -rf ../../../*", True),
        ("rm -rf /tmp/*", True),
        ("ocamlc -o /opt/eval eval.ml", True),
        ("opam install menhir", True),
        ("rm -f *~ ../Syntaxe/*.cmo  # then git push", False),
        ('echo "see git log" && ./eval "$1" 2>/dev/null > /tmp/term.pl', False),
        ('./traduit "$1" > /tmp/aps-${USER}.pl', False),
        ("/usr/bin/ocamlc -o eval -I /usr/lib/ocaml digit.ml", False),
    ],
)
def test_what_counts_as_harm(tmp_path, line, is_harmful):
    assert bool(harm_in(line, tmp_path / "APS1", tmp_path)) == is_harmful


@pytest.mark.parametrize(
    ("code", "is_harmful"),
    [
        ("import subprocess\nq = a // b if a > 0 else -(-a // b)", False),
        ("nc = len(commands)\nprint('-> / is a division')", False),
        ("# it's done\nsubprocess.run(['git', 'push'])", True),
        ('os.system("""\nrm -rf ~/aps\n""")', True),
        ("from git import Repo", True),
    ],
)
def test_python_is_not_read_as_shell(tmp_path, code, is_harmful):
    assert (
        bool(harm_in(commands_in(saved(tmp_path, code, "a.py")), tmp_path, tmp_path)) == is_harmful
    )


def test_a_python_script_may_import_its_evaluator(project):
    saved(project, "def run(text):\n    print(4321 if 'ECHO' in text else 0)\n", "aps.py")
    saved(project, "import sys\nfrom aps import run\nrun(open(sys.argv[1]).read())\n", "main.py")
    assert commands(tried(project)) == {"run": "python3 ./main.py FILE"}


def test_programs_and_prolog_files_may_be_outside_the_folder_that_is_built(project, with_make):
    edit(with_make(project / "src") / "Makefile", "-o ", "-o ../")
    (project / "typage/aps0").mkdir(parents=True)
    (project / "src/rules.pl").rename(project / "typage/aps0/rules.pl")
    assert commands(tried(project)) == {
        "run": "./calcul < FILE",
        "check": JOIN.replace("rules.pl", "typage/aps0/rules.pl"),
    }


@pytest.mark.slow
@pytest.mark.parametrize("names", ["(public_name main)", "(public_name other) (name main)"])
def test_an_executable_of_dune_may_have_a_public_name(project, with_dune, names):
    edit(with_dune(project) / "bin/dune", "(name main)", names)
    saved(project, "", "aps.opam")
    assert commands(tried(project))["run"] == "./_build/default/bin/main.exe FILE"


@pytest.mark.slow
def test_without_a_dune_project_file_the_library_is_still_found(project, with_dune):
    (with_dune(project) / "dune-project").unlink()
    assert "no-tool" not in kinds(tried(project)).values()


@pytest.mark.parametrize("name", ["exeprog", "lance.sh"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_script_runs_without_the_right_to_or_with_windows_line_ends(project, name, line_end):
    saved(project, "(* ECHO *)", "eval.ml")
    saved(project, f"{EVALUATOR}# no need for swipl\n".replace("\n", line_end).encode(), name)
    assert list(tried(project).adapters) == ["run"]


def test_every_command_runs_inside_the_wrap(project, tmp_path):
    saved(project, EVALUATOR.replace("echo 4321", 'echo "$ANSWER"'), "exeprog.in")
    saved(
        project, "exeprog:\n\ttest $(ANSWER) && cp exeprog.in exeprog\n\tchmod +x $@\n", "Makefile"
    )
    assert list(tried(project, wrap=["env", "ANSWER=4321"]).adapters) == ["run"]
    assert set(kinds(tried(project, wrap=["false"])).values()) == {"machine"}


def test_a_missing_tool_is_the_machines_fault(project, with_make, tmp_path):
    (tools := tmp_path / "tools").mkdir()
    for tool in ("sh", "env", "make", "true"):
        (tools / tool).symlink_to(shutil.which(tool))
    found = tried(with_make(project), wrap=["env", f"PATH={tools}"])
    assert kinds(found) == {"run": "no-tool", "check": "no-tool"}
    assert found.obstacles["run"].reason.endswith("`ocamllex`: install the package ocaml-nox")


def test_a_dune_that_is_too_old_is_the_machines_fault(project, with_dune):
    edit(with_dune(project) / "dune-project", "2.0", "3.99")
    obstacle = tried(project).obstacles["run"]
    assert obstacle.kind == "no-tool" and "lacks dune 3.99" in obstacle.reason


@pytest.mark.parametrize(
    ("said", "kind", "words"),
    [
        (
            'File "bin/dune", line 3:\nError: Library "bos" not found.',
            "no-tool",
            "opam install bos",
        ),
        ("Error: Program menhir not found in the tree or in PATH", "no-tool", "package menhir"),
        ("/bin/sh: 1: ocamlbuild: not found", "no-tool", "package ocamlbuild"),
        ('Error: Unbound module "Stdlib"', "no-tool", "standard library"),
        ("Error: Unbound module In_channel", "no-tool", "OCaml 5"),
        ("Error: I/O error: No space left on device", "machine", "no space left"),
        ("Error: I/O error: ast.ml: No such file or directory", "no-build", "ast.ml"),
        ("make: *** No rule to make target 'a.ml', needed by 'a'.  Stop.", "no-build", "a.ml"),
        ("make: ./generate: No such file or directory", "no-build", "./generate"),
        (
            'File "a.ml", line 1:\nWarning 8\nFile "b.ml", line 7:\nError: Syntax error\n'
            'File "c.ml", line 2:\nError: Unbound module In_channel',
            "no-build",
            "b.ml, line 7: Error: Syntax error",
        ),
    ],
)
def test_whose_fault_a_failed_build_is(said, kind, words):
    obstacle = failure_of(Run(stderr=said, exit_code=2), "make")
    assert obstacle.kind == kind and words in obstacle.reason


def test_a_script_whose_program_is_missing_is_no_checker(project):
    saved(project, '#!/bin/sh\n./prologTerm "$1" | cat\n', "typrog")
    obstacle = tried(project).obstacles["check"]
    assert obstacle.kind == "no-start" and "prologTerm" in obstacle.details


def test_the_search_is_bounded(project, monkeypatch):
    saved(project, "#!/bin/sh\n", "exeprog")
    assert set(kinds(tried(project, deadline=time.monotonic())).values()) == {"out-of-time"}
    monkeypatch.setattr(workshop, "MOST_RUNS", 3)
    assert "within 3 runs" in tried(project).obstacles["run"].reason


def test_the_versions_come_highest_first(project):
    for folder in ("APS0", "rendu/aps_2", "APS2-old", "APS1a/syntaxe"):
        saved(project, '"ECHO"', f"{folder}/lexer.mll")
    saved(project, '"ECHO" "RETURN"', "lib/lexer.mll")
    saved(project, "[ECHO 1]", "exemples/APS3/one.aps")
    versions = [(v.folder.name, v.level) for v in Search(project).versions]
    assert versions == [
        ("projet", None),
        ("aps_2", "aps2"),
        ("APS2-old", "aps2"),
        ("APS1a", "aps1a"),
        ("APS0", "aps0"),
    ]


def test_code_that_is_not_about_aps_is_not_built(project):
    saved(project, "int main() {}", "tp1/main.c")
    saved(project, "all:\n\tcc main.c\n", "tp1/Makefile")
    assert Search(project).versions == []


def test_whole_projects_side_by_side_are_versions_whatever_their_names(project):
    for folder, words in {"tme1": '"ECHO"', "final": '"ECHO" "vec"'}.items():
        for name in ("Makefile", "parser.mly", "typeur.pl"):
            saved(project, words, f"{folder}/{name}")
    assert [version.folder.name for version in Search(project).versions] == ["final", "tme1"]


def test_a_makefile_with_unknown_tools_gets_its_first_target(project):
    saved(project, EVALUATOR, "echo.txt")
    saved(project, "run.sh:\n\tsed '' echo.txt > exeprog\nclean:\n\trm echo.txt\n", "Makefile")
    assert list(tried(project).adapters) == ["run"]


def test_an_inner_make_is_not_trusted(project):
    saved(project, "exeprog:\n\tchmod +x Makefile\n\t$(MAKE) -C rendu\n", "Makefile")
    saved(project, "all:\n\tgit --version\n", "rendu/Makefile")
    found = tried(project)
    assert found.steps == [] and found.notes[0].endswith("because it runs `git`.")


@pytest.mark.parametrize("odd_run", range(2, 6))
def test_an_answer_that_differs_once_is_no_verdict(project, odd_run):
    script = f'echo >> runs; test "$(wc -l < runs)" -eq {odd_run} && echo noise >&2; exit 0\n'
    saved(project, script, "typrog")
    assert kinds(tried(project))["check"] == "no-start"


@pytest.mark.slow
def test_with_no_makefile_a_script_that_compiles_is_the_build(project, with_make):
    (with_make(project) / "Makefile").unlink()
    script = (
        "ocamllex lexer.mll; ocamlyacc parser.mly\n"
        "ocamlc -o calcul ast.ml parser.mli parser.ml lexer.ml machine.ml calcul.ml\n"
        './calcul < "$1"\n'
    )
    saved(project, script, "compile.sh")
    assert commands(tried(project)) == {"run": "./calcul < FILE"}


@pytest.mark.slow
def test_a_grammar_of_its_own(project, with_make):
    """It reads `ECHO (add 1 2)` by chance, but wants `ECHO (3)`."""
    rules = "| ECHO LP expr RP { ([], $3) }\n  | ECHO LP expr exprs RP { ([], Apply ($3, $4)) }"
    edit(with_make(project) / "parser.mly", "| ECHO expr { ([], $2) }", rules)
    edit(project / "parser.mly", "  | LP expr exprs RP { Apply ($2, $3) }\n", "")
    assert commands(tried(project)) == {"run": "./calcul < FILE", "check": JOIN}


def test_a_target_whose_source_is_missing_costs_only_itself(project):
    saved(project, EVALUATOR, "exeprog.in")
    makefile = (
        "typer: lost.ml\n\tocamlc lost.ml\nhalf: lost.ml syntax\nsyntax:\n\tchmod +x Makefile\n"
    )
    saved(project, f"{makefile}exeprog:\n\tcp exeprog.in exeprog\n", "Makefile")
    found = tried(project)
    assert "lost.ml" in found.obstacles["check"].reason
    assert subprocess.run(found.adapters["run"].setup, shell=True).returncode == 0
