"""Where an implementation crashed, read from the backtrace that it printed."""

import os
import re

from denot.oracle.implementation.behaviour import Place

# With these, OCaml's compilers add debugging information, and its programs print a backtrace.
DEBUGGING = {"OCAMLPARAM": "_,g=1", "OCAMLRUNPARAM": "b"}

_OCAML_BACKTRACE = re.compile(
    r"(?:(?:Raised|Re-raised|Called) (?:at|from|by primitive operation at) "
    r"(?:.*file \".*|unknown location.*)|\((?:Cannot print|Program not linked).*backtrace.*"
    r"(?:\n .*\))?)\n?"
)
_OCAML_FRAME = re.compile(
    r'(?:(?P<function>\S+) in )?file "(?P<file>[^"]+)"[^,\n]*, lines? (?P<line>\d{1,9})'
)
_PYTHON_FRAME = re.compile(r'(?m)^  File "(?P<file>[^"<]+)", line (?P<line>\d{1,9}), in ')
_OCAML_LIBRARY = re.compile(r"Stdlib|Camlinternal|Std_exit")
# A program that the lexer or the parser refuses is no crash, and its line would explain nothing.
_SYNTAX_ERROR = re.compile(
    r"Stdlib__(?:[Pp]arsing|[Ll]exing)|_menhir|Menhir|__ocaml_lex|\.ml[ly]\""
)


def without_backtrace(stderr: str) -> str:
    """What an OCaml program would have printed if denot had not asked for a backtrace."""
    return _OCAML_BACKTRACE.sub("", stderr)


def stopped_at(stderr: str) -> Place | None:
    """The innermost call that is in the implementation's own source."""
    backtrace = "".join(_OCAML_BACKTRACE.findall(stderr))
    if _SYNTAX_ERROR.search(backtrace):
        return None
    for frame in _OCAML_FRAME.finditer(backtrace):
        if not _OCAML_LIBRARY.match(frame["function"] or ""):
            return Place(frame["file"], int(frame["line"]))
    for frame in reversed(list(_PYTHON_FRAME.finditer(stderr))):
        if "/lib/python" not in frame["file"]:
            return Place(os.path.basename(frame["file"]), int(frame["line"]))
    return None
