import shutil
import subprocess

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


@pytest.mark.skipif(not has_ebproof(), reason="needs pdflatex with ebproof")
@pytest.mark.parametrize("flags", [[], ["--typing"]], ids=["run", "typing"])
@pytest.mark.parametrize("name", PROGRAMS)
def test_it_compiles_with_no_overfull_box(tmp_path, name, flags):
    cli("explain", saved(tmp_path, PROGRAMS[name], name), *flags, "-o", tmp_path / "d.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "d.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout
    assert "Missing character" not in (tmp_path / "d.log").read_text(errors="replace")
