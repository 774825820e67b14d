"""What Prolog says of a type checker's own file each time that it loads it."""

import os
import re

_PLACE = r"(?m)^(?:ERROR|Warning): +([^\s:][^:\n]*\.\w+):(\d+):[\d:]*\s*(?:(?:ERROR|Warning):\s*)?"
_SYNTAX_ERROR = re.compile(_PLACE + r"Syntax error: (.*)")
_SCATTERED = re.compile(_PLACE + r"Clauses of (\S+) are not together")


def notes_on_loading(printed: str) -> list[str]:
    notes = [
        f"Prolog finds a syntax error in {os.path.basename(file)}, line {line} "
        f"({what.strip().lower()}). It ignores that whole clause, so fix this first."
        for file, line, what in _SYNTAX_ERROR.findall(printed)
    ]
    scattered = [
        f"`{predicate}` ({os.path.basename(file)}, line {line})"
        for file, line, predicate in _SCATTERED.findall(printed)
    ]
    if scattered:
        notes.append(
            "Prolog warns that the clauses of a predicate are not together: "
            f"{', '.join(scattered)}. That may be harmless, but look just above for a full stop "
            "in place of a comma."
        )
    return list(dict.fromkeys(notes))
