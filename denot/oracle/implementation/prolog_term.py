"""The Prolog term that a student's printer gives to their type checker."""

import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.runner import Implementation

_LONGEST = 2_000
_PIPE_TO_PROLOG = re.compile(r"""(?m)^\s*([.\w/-]*/[\w.-]+ +(?:< *)?"?\$1"?) *\| *swipl\b""")
# A line that is a compound term or a list, with the following lines while they look like its rest.
_TERM = re.compile(r"(?m)^[ \t]*(?:[a-z]\w*\(|\[\s*[a-z]\w*\().*(?:(?<![.\s])\s*\n.*[(),\]].*)*")


def term_of(implementation: Implementation, adapter: Adapter, text: str) -> str | None:
    """Runs the checker's printer on `text`. None if no printer is known, or if it gives no term."""
    if not (printer := adapter.printer or _piped_printer(adapter)):
        return None
    (run,) = implementation.run(replace(adapter, command=printer), [text.rstrip("\n") + "\n"])
    return term_in(run.stdout)


def term_in(printed: str) -> str | None:
    """The term on one line, without the banners around it."""
    if not (found := _TERM.search(printed)):
        return None
    term = " ".join(found[0].partition("====")[0].split())
    return term if len(term) <= _LONGEST else term[:_LONGEST] + "…"


def _piped_printer(adapter: Adapter) -> tuple[str, ...] | None:
    """The left side of `./printer "$1" | swipl`, in the command or in a script that it names."""
    texts = list(adapter.command)
    for word in adapter.command:
        with suppress(OSError, ValueError):
            if os.path.isfile(path := Path(adapter.folder or "", word)):
                with path.open(errors="replace") as file:
                    texts.append(file.read(_LONGEST))
    found = _PIPE_TO_PROLOG.search("\n".join(texts))
    return ("sh", "-c", found[1], "sh", "{}") if found else None
