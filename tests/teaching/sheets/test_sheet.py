"""`denot sheet`, from a teacher's file to the documents."""

import html
import json
import re
import subprocess

import pytest

import denot
from denot.teaching.sheets.words import WORDS
from tests.helpers import ROOT, cli, echoed, saved
from tests.teaching.derivation.test_latex import has_ebproof

EXAMPLE = ROOT / "examples/sheets/td5/sheet.toml"
DOUBLING = """[ VAR x int; SET x 2111;
  CONST one int 1;
  FUN twice int [n:int] (add n n);
  WHILE (lt x 9000) [
    VAR t int; SET t (twice x); SET x t ];
  ECHO x ]"""
needs_latex = pytest.mark.skipif(not has_ebproof(), reason="needs pdflatex with ebproof")


def keys(table):
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())


@pytest.fixture
def sheet(tmp_path):
    """Run the command on one exercise. A question is its keys, or only its kind."""

    def ran(program, *questions, top=None, flags=(), name="p.aps", **exercise):
        saved(tmp_path, program, name)
        text = f"{keys(top or {})}[[exercise]]\n{keys({'program': name, **exercise})}"
        for question in questions:
            table = {"ask": question} if isinstance(question, str) else question
            text += f"[[exercise.question]]\n{keys(table)}"
        return cli("sheet", saved(tmp_path, text, "td.toml"), "-o", tmp_path / "out", *flags)

    return ran


@pytest.fixture
def read(tmp_path):
    """The text under each question of a page, the question first."""

    def items(name="answers"):
        page = (tmp_path / "out" / f"{name}.html").read_text(encoding="utf-8").split("</main>")[0]
        parts = [re.sub("</?code>", "", x) for x in page.split('<p class="question">')[1:]]
        return [" ".join(html.unescape(re.sub("<.*?>", " ", x)).split()) for x in parts]

    return items


def listing(path):
    lines = re.search('listing">(.*?)</ol>', path.read_text(encoding="utf-8"))[1]
    return "\n".join(map(html.unescape, re.findall("<li>(.*?)</li>", lines)))


def test_names_keep_their_meaning_through_an_exercise(sheet, read):
    at = {"at": "5:22", "visit": 2}
    kinds = ["state", "value", "derivation", "calculation"]
    assert sheet(DOUBLING, {"ask": "state", "at": 2}, *({"ask": k, **at} for k in kinds)).code == 0
    first, state, value, derivation, calculation = read()
    assert first.endswith("ρ1 = [x = inA(a0)] σ1 = [a0 = inZ(2111)]")
    assert "the environment ρ2 and the store σ2 just before (twice x) (line 5, visit 2)" in state
    assert "t = inA(a2)] σ2 = [a0 = inZ(4222); a1 = inZ(4222); a2 = any]" in state
    assert value.endswith("ρ2, σ2 ⊢ (twice x) ⇝ inZ(8444)")
    assert "APP ρ2, σ2 ⊢ (twice x) ⇝ inZ(8444)" in derivation
    assert "E⟦(twice x)⟧ρ2σ2" in calculation and "= inZ(8444)" in calculation
    body = re.search(r"(ρ\d+), σ2 ⊢ \(add n n\)", derivation)[1]
    assert f"E⟦(add n n)⟧{body}σ2" in calculation


def test_the_questions_hold_no_answer_and_the_whole_program(sheet, tmp_path):
    kinds = ["output", "state", "typing", "derivation", "calculation", "binding"]
    sheet(DOUBLING, *kinds, {"ask": "value", "at": "6:8"}, {"ask": "derivation", "at": 6})
    for extension in ("tex", "html"):
        questions = (tmp_path / f"out/questions.{extension}").read_text(encoding="utf-8")
        answers = (tmp_path / f"out/answers.{extension}").read_text(encoding="utf-8")
        for secret in ("4222", "16888", "inZ", "inA", "LOOP1", "IDR"):
            assert secret in answers and secret not in questions
    assert listing(tmp_path / "out/questions.html") == DOUBLING


def test_a_long_program_is_not_cut(sheet, tmp_path):
    program = "[" + "ECHO 1;\n" * 300 + f"ECHO {'(add 1 ' * 400}77{')' * 400}]"
    sheet(program, {"ask": "output", "lines": 3})
    tex = (tmp_path / "out/questions.tex").read_text(encoding="utf-8")
    assert r"\denotcode{301}" in tex and "77" in tex and "ldots" not in tex
    assert tex.split("begin{document}")[1].count(r"\denotroom") == 3


GARBAGE = """[ VAR kept int; SET kept 1;
  FUN counter (int -> int) [k:int] [ VAR lost int; SET lost 2;
    RETURN [n:int]n ];
  FUN fresh (vec int) [k:int] [ VAR gone int; SET gone 3; RETURN (vset (alloc 2) 0 k) ];
  PROC show [v:(vec int), w:(vec int)] [ ECHO (nth w 0) ];
  CONST f (int -> int) (counter 0);
  VAR late int; SET late 4;
  CALL show (fresh 5) (fresh 6);
  ECHO 0 ]"""


@pytest.mark.parametrize(
    ("where", "cells"),
    [
        # The closure f keeps `lost`. Nothing keeps the two `gone`, or the vectors.
        ({}, "a0 = inZ(1); a1 = inZ(2); a2 = inZ(4)"),
        # The caller still has `late`, and the first argument is waiting.
        (
            {"at": "4:59", "visit": 2},
            "a0 = inZ(1); a1 = inZ(2); a2 = inZ(4); a4 = inZ(5); a5 = any; a6 = inZ(3)",
        ),
        # The result of a phrase is still in use.
        (
            {"at": "8:13", "after": True},
            "a0 = inZ(1); a1 = inZ(2); a2 = inZ(4); a4 = inZ(5); a5 = any",
        ),
    ],
)
def test_the_cells_that_nothing_reaches_are_left_out(sheet, read, where, cells):
    assert sheet(GARBAGE, {"ask": "state", "only": "store", "reachable": True, **where}).code == 0
    assert read()[0].endswith(f"σ1 = [{cells}], without the cells that nothing reaches.")


SHADOW = "CONST a int 1; FUN f int [x:int] (add x a); CONST a int 42;\n"


@pytest.mark.parametrize(
    ("program", "question", "said"),
    [
        ("[ECHO 1; ECHO 2]", "output", "It prints 1, then 2."),
        ("[ECHO 1;\nECHO 2]", {"ask": "output", "at": 2}, "print? It prints 2."),
        (
            "[ECHO 1; ECHO (div 1 0)]",
            "output",
            "It prints 1. The run stops at (div 1 0) (line 1): division by zero.",
        ),
        ("[ECHO (add 7 7)]", {"ask": "value", "at": "1:14"}, "of 7 (line 1, column 14)"),
        (DOUBLING, {"ask": "value", "at": "4:9"}, "(lt x 9000) (line 4, first visit)"),
        ("[ECHO (not 1)]", "typing", "It is ill typed. The error is at 1 (line 1)."),
        (f"[{SHADOW}ECHO 0]", {"ask": "value", "name": "a"}, "ρ1(a) = inZ(42)"),
        (f"[{SHADOW}ECHO (f 5)]", "binding", "it prints 6. With dynamic binding, it prints 47."),
        (f"[{SHADOW}ECHO (f 5)]", {"ask": "binding", "at": "2:6"}, "binding, the value is 47."),
        (
            f"[{SHADOW}VAR r int; SET r (f 5)]",
            "binding",
            "static binding, at the end, a = 42, r = 6.",
        ),
        (
            "[FUN f int [x:int] x; FUN f int [x:int] (f x); ECHO (f 1)]",
            "binding",
            "it prints 1. With dynamic binding, the run does not end within 200 steps.",
        ),
    ],
)
def test_an_answer(sheet, read, program, question, said):
    assert sheet(program, question, flags=["--max-steps", 200]).code == 0
    assert said in read()[0]


def test_a_sheet_on_a_let_program(sheet, read):
    program = "let x=1 in let fun f(y:N):N = x+y in let x=2 in f(3)"
    assert sheet(program, "value", "binding", "calculation", name="p.let").code == 0
    assert "⇝ 4" in read()[0] and "is 4. With dynamic binding, the value is 5." in read()[1]
    assert "needs a program in APS" in sheet(program, "state", name="p.let").err


def test_a_let_typing_defines_its_own_names_after_a_derivation(sheet, read):
    assert sheet("let x=1 in x", "derivation", "typing", name="p.let").code == 0
    run, typing = read()
    assert "Γ1 = [x = 1]" in run and "Γ1 = [x : N]" in typing


def test_a_question_with_no_store_does_not_speak_of_cells(sheet, read):
    assert sheet("[CONST x int 1; ECHO x]", {"ask": "state", "reachable": True}).code == 0
    assert "cells" not in read()[0]


def rules_of(program, **options):
    nodes = [denot.explain(program, **options).root]
    for node in nodes:
        nodes += node.premises
    return [(node.rule, len(node.premises)) for node in nodes]


@pytest.mark.parametrize(
    "program",
    [
        pytest.param(
            "[VAR i int; SET i 0; WHILE (lt i 3) [ECHO i; SET i (add i 1)]]", marks=pytest.mark.slow
        ),
        "[CONST a int 15; ECHO (if (eq a 15) (div -80 a) 0)]",
        pytest.param(f"[{SHADOW}ECHO (f 5)]", marks=pytest.mark.slow),
    ],
)
def test_each_group_has_other_numbers_and_the_same_rules(sheet, read, tmp_path, program):
    def programs(seed):
        ran = sheet(program, "output", "binding", vary=True, top={"groups": [*"ABC"], "seed": seed})
        assert ran.code == 0 and "warning" not in ran.err
        return [listing(tmp_path / "out" / group / "questions.html") for group in "ABC"]

    varied = programs(1)
    assert len({program, *varied}) == 4
    for group, text in zip("ABC", varied, strict=True):
        assert re.sub(r"\d", "0", text) == re.sub(r"\d", "0", program)
        for binding in ("static", "dynamic"):
            assert rules_of(text, binding=binding) == rules_of(program, binding=binding)
        assert f"prints {', then '.join(map(str, echoed(text)))}." in read(f"{group}/answers")[0]
    assert len({tuple(echoed(text)) for text in varied}) == 3
    assert programs(1) == varied != programs(2)


def test_it_says_so_when_no_other_numbers_do(sheet, tmp_path):
    ran = sheet("[VAR b bool; SET b true]", "state", vary=True, top={"groups": ["A", "B"]})
    assert ran.code == 0 and "found no other numbers" in ran.err and "groups A and B" in ran.err
    assert "No other numbers" in (tmp_path / "out/B/answers.html").read_text(encoding="utf-8")
    assert "No other numbers" not in (tmp_path / "out/B/questions.html").read_text(encoding="utf-8")


def test_the_size_of_a_vector_does_not_vary_nor_what_must_equal_it(sheet, tmp_path):
    program = "[CONST n int (len (alloc 3)); ECHO (if (eq n 3) n (add n n))]"
    assert "found no other numbers" in sheet(program, "output", vary=True).err
    assert listing(tmp_path / "out/questions.html") == program


def test_a_sheet_with_extensions(sheet, read, tmp_path):
    program = """[CONST p (pair int (vec int)) (pair 20 (alloc 1));
        FOR i 2 3 [
        ECHO (add i (fst p))]]"""
    flags = [f"--with={path}" for path in sorted(ROOT.glob("examples/extensions/*.py"))]
    asked = [{"ask": "value", "at": "3:14", "visit": 2}, {"ask": "state", "reachable": True}]
    asked += ["typing", "derivation", "calculation", "binding"]
    assert sheet(program, *asked, flags=flags, vary=True).code == 0
    first, _, low, high = map(int, re.findall(r"\d+", listing(tmp_path / "out/answers.html")))
    assert (first, low) != (20, 2) and high == low + 1
    assert f"⇝ inZ({first + high})" in read()[0] and "[a0 = any], without" in read()[1]


def test_each_language_has_every_sentence():
    def holes(words):
        return {
            key: sorted(re.findall("{.*?}", x)) for key, x in words.table.items() if key != "notes"
        }

    assert holes(WORDS["fr"]) == holes(WORDS["en"])


def test_a_french_sheet_has_no_english(sheet, read):
    program = """[PROC REC p [n:int] [WHILE (and true (lt 0 n)) [ECHO (div 1 0)]];
        FUN f int [x:int] x; CALL p (f 0); CALL p 1]"""
    kinds = ["output", "typing", "derivation", "calculation", "binding"]
    for binding in ("static", "dynamic"):
        assert sheet(program, *kinds, top={"lang": "fr"}, binding=binding).code == 0
        text = " ".join(read())
        assert "(and true" in text and "division par zéro" in text
        english = r"\b([Tt]he|as|with|(?<!\()and|names|unfolding|applies|rule|where|by)\b"
        assert re.findall(english, text) == []


@pytest.mark.parametrize(
    ("question", "more", "said"),
    [
        ({"ask": "stat"}, {}, '`exercise[1].question[1].ask`: expected "output", "state"'),
        ({"at": 1}, {}, "`exercise[1].question[1].ask` is missing"),
        ({"ask": "state", "visits": 2}, {}, "did you mean `visit`?"),
        ({"ask": "state", "visit": 2}, {}, "visit` needs `at`"),
        ({"ask": "state", "at": "6.7"}, {}, 'such as "6:7"'),
        ({"ask": "state", "at": 9}, {}, "question[1]`: no phrase starts on line 9"),
        ({"ask": "state", "at": 5, "visit": 4}, {}, "only 3 times"),
        ({"ask": "output", "reachable": True}, {}, 'goes only with ask = "state"'),
        ({"ask": "value", "at": 6}, {}, "`ECHO x` is not an expression"),
        ({"ask": "value", "name": "t"}, {}, "`t` is not bound there"),
        ("output", {"flags": ["--max-steps", 1]}, "the run hits a limit"),
        ("output", {"flags": ["--max-steps", 0]}, "the run hits a limit"),
        ("output", {"top": {"format": 2}}, "needs a later denot"),
        ("output", {"top": {"lang": "de"}}, 'expected "en" or "fr"'),
        ("output", {"top": {"groups": ["a", "A"]}}, "expected different names"),
        ("output", {"top": {"groups": ["../A"]}}, "expected different names"),
        ("output", {"top": {"vary": True}}, "it belongs under [[exercise]]"),
    ],
)
def test_a_mistake_in_the_file_is_named_and_nothing_is_written(
    sheet, tmp_path, question, more, said
):
    ran = sheet(DOUBLING, question, **more)
    assert ran.code == 2 and said in ran.err
    assert not (tmp_path / "out").exists()


def test_a_program_that_is_refused_gives_its_own_exit_code(sheet, tmp_path):
    assert sheet("[ECHO", "output").code == 3
    ran = sheet("[ECHO true]", "output")
    assert ran.code == 4 and "check = false" in ran.err
    assert sheet("[ECHO true]", "output", check=False).code == 0
    (tmp_path / "p.aps").unlink()
    ran = cli("sheet", tmp_path / "td.toml", "-o", tmp_path / "out")
    assert ran.code == 2 and "no such file" in ran.err
    assert "-o DIR" in cli("sheet", tmp_path / "td.toml").err


AWKWARD = "</script> <b>& 100% _ \\input{x} $ # ^ ~ `a` {{ x }} << y >> « déjà » -- ρ1"


def compiled(path):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", path.name]
    done = subprocess.run(
        command, cwd=path.parent, capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout
    assert "Missing character" not in path.with_suffix(".log").read_text(errors="replace")


@needs_latex
def test_the_teachers_text_stays_text(sheet, read, tmp_path):
    long = f"{AWKWARD}\n\n{'mot ' * 600}fin"
    ask = {"ask": "output", "text": long}
    sheet(f"(* {AWKWARD} *) [ECHO 1]", ask, top={"title": AWKWARD}, title=AWKWARD, text=long)
    assert read("questions") == [" ".join(f"1.1 {long}".split())]
    assert "<b>&" not in (tmp_path / "out/questions.html").read_text(encoding="utf-8")
    tex = (tmp_path / "out/questions.tex").read_text(encoding="utf-8")
    assert tex.count("fin\\par") + tex.count("fin}") == 2 and r"\input" not in tex
    compiled(tmp_path / "out/questions.tex")


@pytest.mark.slow
@needs_latex
def test_fragments_go_into_the_teachers_own_document(sheet, tmp_path):
    sheet(DOUBLING, {"ask": "derivation", "at": "5:22"}, "calculation", flags=["--fragment"])
    for name in ("questions", "answers"):
        assert "usepackage" not in (tmp_path / f"out/{name}.tex").read_text(encoding="utf-8")
    own = r"""\documentclass[a4paper]{article}\input{preamble}
        \begin{document}\input{questions}\input{answers}\end{document}"""
    compiled(saved(tmp_path / "out", own, "own.tex"))


@pytest.mark.slow
@needs_latex
def test_the_example_compiles_for_each_group_with_no_overfull_box(tmp_path):
    ran = cli("sheet", EXAMPLE, "-o", tmp_path)
    assert ran.code == 0 and "warning" not in ran.err
    for group in "ABC":
        compiled(tmp_path / group / "questions.tex")
        compiled(tmp_path / group / "answers.tex")


def test_a_level_that_is_too_low_is_blamed_on_the_sheet_and_not_on_a_flag(sheet):
    ran = sheet("[VAR x int; SET x 1]", "state", level="aps0")
    assert "change `level` in exercise[1]" in ran.err
    assert "--level" not in ran.err
