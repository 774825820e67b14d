import shutil
import subprocess
import textwrap
import unicodedata

import pytest

from tests.helpers import ROOT, cli, saved

AWKWARD = "(* </script> & 100% _ \\input{missing} $ # ^ ~ é 日本 \x1b *)"
MANY = ", ".join(f"x{i}:int" for i in range(60))
PROGRAMS = {
    "a_b & 100%.aps": f"{AWKWARD}\n[ECHO (div 1 0)]",
    "fib.aps": "[FUN REC f int [n:int] (if (lt n 2) n (add (f (sub n 1)) (f (sub n 2))));"
    " ECHO (f 4)]",
    "loop.aps": "[VAR i int; SET i 0; WHILE (lt i 30) [ECHO i; SET i (add i 1)]]",
    "wide.aps": f"[FUN {'W' * 300} int [{MANY}] x0; ECHO ({'W' * 300} {'1 ' * 60})]",
    "counter.aps": (ROOT / "examples/return/counter.aps").read_text(encoding="utf-8"),
    "binding.let": (ROOT / "examples/small/binding.let").read_text(encoding="utf-8"),
    "order.expr": "false or 2 × 3 ≤ 1/0",
}


def has_ebproof():
    return shutil.which("pdflatex") and subprocess.call(["kpsewhich", "ebproof.sty"]) == 0


pytestmark = pytest.mark.skipif(not has_ebproof(), reason="needs pdflatex with ebproof")


def compiled(folder, program, *flags):
    cli("explain", program, *flags, "-o", folder / "d.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "d.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout
    assert "Missing character" not in (folder / "d.log").read_text(errors="replace")
    return (folder / "d.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "flags", ["", pytest.param("--typing", marks=pytest.mark.slow), "--equations"]
)
@pytest.mark.parametrize("name", PROGRAMS)
def test_it_compiles_with_no_overfull_box(tmp_path, name, flags):
    compiled(tmp_path, saved(tmp_path, PROGRAMS[name], name), *flags.split())


def test_french_is_set_as_it_is_written(tmp_path):
    letters = "àâäæçéèêëîïôöœùûüÿ"
    french = f"« cœur » l’été {letters} {letters.upper()} “ ” ‹ › – — 5 € 20 ° § 1ᵉʳ x² ½ ± ≠ λ →"
    decomposed = unicodedata.normalize("NFD", "déjà\u202f!")
    tex = compiled(tmp_path, saved(tmp_path, f"(* {french}\n{decomposed} *) [ECHO 1]", "été.aps"))
    assert "U+" not in tex
    assert "«\\ cœur\\ »\\ l’été" in tex and "déjà\\ !" in tex


def test_every_character_of_the_european_alphabets_and_of_mathematics_compiles(tmp_path):
    codes = [*range(0xA0, 0x400), *range(0x2000, 0x2300)]
    text = "\n".join(textwrap.wrap("".join(map(chr, codes)), 20))
    compiled(tmp_path, saved(tmp_path, f"(* {text} *) [ECHO 1]"))
