"""What a program can rely on: the public names, the flags, the exit codes and the JSON.

Run with a release installed, this prints what `128d2fb.json` holds.
"""

import contextlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path

import denot
from denot.cli.arguments import COMMANDS
from denot.cli.main import main

PROGRAMS = {
    "binding.aps": "[CONST a int 1; FUN f int [x:int] a; CONST a int 2; VAR r int; SET r (f 0)]",
    "error.aps": "[ECHO 1; ECHO (div 1 0)]",
    "type.aps": "[ECHO true]",
    "syntax.aps": "[ECHO",
    "loop.aps": "[WHILE true [ECHO 1]]",
    "binding.let": "let x=1 in let fun f(y:N):N = x+y in let x=2 in f(3)",
    "order.expr": "false and 1/0 = 1",
}
CALLS = [
    "run --json --state --max-steps 2",
    "run --json --binding dynamic --max-steps 2",
    "check --json",
    "compare --json --max-steps 2",
    "explain --format json --max-steps 2 --depth 3",
    "explain --format json --typing --depth 3",
    "explain --format json --equations --max-steps 2 --depth 1",
]
# The manual says that the wording of these may change.
WORDING = {"message", "hint", "notice", "note"}


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return {
        x.name: [x.kind.name, None if x.default is x.empty else repr(x.default)] for x in listed
    }


def flag(form):
    choices = dict.fromkeys(form.get("choices", ()), True)
    return {"action": form.get("action"), "default": form.get("default"), "choices": choices}


def answer(call, file):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        code = main([*call.split(), file])
    printed = json.loads(
        out.getvalue() or "null",
        object_hook=lambda fields: {k: k in WORDING or v for k, v in fields.items()},
    )
    return {"exit": code, "json": printed}


def surface():
    functions = ["run", "parse", "check", "parse_expression", "compare", "explain", "fix", "unfold"]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for file, text in PROGRAMS.items():
            Path(file).write_text(text)
        answers = {f"{call} {file}": answer(call, file) for call in CALLS for file in PROGRAMS}
    return {
        "names": dict.fromkeys(denot.__all__, True),
        "functions": {name: parameters(getattr(denot, name)) for name in functions},
        "flags": {n: {f: flag(form) for f, form in c.flags.items()} for n, c in COMMANDS.items()},
        "answers": answers,
    }


if __name__ == "__main__":
    rows = [f"{json.dumps(part)}: {json.dumps(held)}" for part, held in surface().items()]
    sys.stdout.write("{" + ",\n".join(rows) + "}\n")
