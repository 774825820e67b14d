"""Why a build failed: because of the project, or because of this machine."""

import re
import signal

from denot.messages.words import printable, shortened
from denot.oracle.discovery.outcome import Obstacle
from denot.oracle.implementation.behaviour import Run

_LINES_SHOWN, _WIDTH_SHOWN = 12, 200
# Debian's and Ubuntu's package for each tool.
_PACKAGES = {
    **dict.fromkeys(("ocamlc", "ocamlopt", "ocamllex", "ocamlyacc", "ocamldep"), "ocaml-nox"),
    **{tool: tool for tool in ("make", "menhir", "ocamlbuild", "gcc", "bison", "flex", "jflex")},
    "dune": "ocaml-dune",
    "ocamlfind": "ocaml-findlib",
    "swipl": "swi-prolog-nox",
    "javac": "default-jdk",
}
_MACHINE = re.compile(
    r"No space left on device|Disk quota exceeded|Cannot allocate memory|Too many open files"
    r"|Resource temporarily unavailable|Read-only file system|Input/output error|\] Killed"
)
_BROKEN_OCAML = re.compile(r'(?m)Unbound module "?Stdlib"?$|by loading the OCaml compiler')
_NOT_FOUND = re.compile(
    r"(?m)^(?:make\S*|\S*sh|env): (?:(?:line )?\d+: )?(?:/\S*/)?([\w.+-]+): "
    r"(?:No such file or directory|(?:[Cc]ommand )?not found)|Program (\S+) not found in the tree"
)
_LACKS = {
    r"Version (\S+) of (?:the )?dune(?: language)? is not supported": (
        "dune {0}, which the project asks for: install it with `opam install dune`"
    ),
    r"Version \S+ of (?!the dune)(.+) is not supported": (
        "a dune that is recent enough for {0}: install it with `opam install dune`"
    ),
    r"(?:Library \"|ocamlfind: Package `)([\w-]+)\S* not found": (
        "the OCaml library {0}: install it with `opam install {0}`"
    ),
    r"Unbound (?:module|value) \"?((?:In_channel|Out_channel|Dynarray"
    r"|List\.(?:is_empty|find_index|take|drop))\b)": "OCaml 5, which has {0}: install it with opam",
    r"Unbound (?:module|value) \"?((?:Pervasives|Stream|String\.(?:lower|upper)case)\b)": (
        "OCaml 4, which has {0}: install it with opam"
    ),
}
_ERROR = re.compile(
    r"(?i)^error\b|\berror:|: e - |no rule to make|\*\*\* [^\[]|: error|not found|no such file"
)
_MAKE_GIVES_UP = re.compile(r"(?m)^make\S*: (?:\*\*\* )?\[.*")
_NEXT_MESSAGE = re.compile(r'make\S*: |File "|ocaml\w+: ')
_PLACE = re.compile(r'^File "([^"]+)", lines? (\d+)')


def lacking(tool: str) -> Obstacle:
    advice = f": install the package {_PACKAGES[tool]}" if tool in _PACKAGES else ""
    return Obstacle("no-tool", f"this machine lacks `{tool}`{advice}")


def failure_of(run: Run, command: str) -> Obstacle | None:
    """`make -i` goes on after an error and exits 0, so its messages are read too."""
    if run.cut:
        return Obstacle("out-of-time", f"`{command}` did not end in time")
    if run.exit_code == 0 and not re.search(r"(?m)^make.*\] .* \(\w+\)$", run.stderr):
        return None
    # Standard output has make's commands, so it matters only if no tool complained elsewhere.
    errors = _MAKE_GIVES_UP.sub("", run.stderr).strip()
    said = errors or "\n".join(run.stdout.splitlines()[-1:]) or run.stderr
    said = said.replace("Error:\n", "Error: ")
    lines = [printable(line.expandtabs()) for line in said.splitlines() if line.strip()]
    lines = lines or [f"exit {run.exit_code}"]
    # Later errors usually follow from the first.
    first = next((n for n, line in enumerate(lines) if _ERROR.search(line)), len(lines) - 1)
    start = max((n for n in range(first) if _PLACE.match(lines[n])), default=first)
    end = next((n for n in range(first + 1, len(lines)) if _NEXT_MESSAGE.match(lines[n])), None)
    details = "\n".join(f"  {line[:_WIDTH_SHOWN]}" for line in lines[start:end][:_LINES_SHOWN])
    if (fault := _MACHINE.search(run.printed)) or run.exit_code == -signal.SIGKILL:
        why = fault[0].strip("] ").lower() if fault else "it was killed"
        return Obstacle("machine", f"this machine could not finish `{command}`: {why}", details)
    if _BROKEN_OCAML.search(said):
        return Obstacle("no-tool", "this machine's OCaml cannot find its standard library", details)
    if tool := _NOT_FOUND.search(lines[first]):
        return lacking(tool[1] or tool[2])._replace(details=details)
    for pattern, what in _LACKS.items():
        if found := re.search(pattern, lines[first]):
            return Obstacle("no-tool", f"this machine lacks {what.format(found[1])}", details)
    where = f"{place[1]}, line {place[2]}: " if (place := _PLACE.match(lines[start])) else ""
    error = shortened(lines[first], 100).replace("`", "'")
    return Obstacle("no-build", f"the project does not build: {where}{error}", details)
