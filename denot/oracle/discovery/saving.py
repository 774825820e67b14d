"""Writing the commands that were found as a denot.toml."""

import json
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from denot.oracle.configuration import FORMAT
from denot.oracle.discovery.commands import shown
from denot.oracle.discovery.outcome import Found, as_shell_line, inside
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.implementation.shell import joined
from denot.syntax.levels import Level

_HEADINGS: dict[Stage, str] = {
    "run": "[run]  # the evaluator; {} stands for the program's path",
    "check": "[check]  # the type checker",
}


def as_toml(taken: Mapping[Stage, Found], folder: Path, level: Level | None = None) -> str:
    """The file for `folder`. A stage that was not found gets a comment that says what to write."""
    lines = [f"format = {FORMAT}", *[f'level = "{level}"'] * bool(level)]
    if script := as_shell_line([step for found in taken.values() for step in found.steps], folder):
        is_plain = joined(words := shlex.split(script)) == script
        lines.append(f"build = {_array(words if is_plain else ['sh', '-c', script])}")
    for stage in STAGES:
        lines += ["", _HEADINGS[stage]]
        if stage not in taken:
            lines.append('# None was found. Write its command here: command = ["PROGRAM", "{}"]')
            continue
        adapter = taken[stage].adapters[stage]
        lines.append(f"command = {_array(_command(adapter, folder))}")
        lines += ["stdin = true"] * bool(adapter.stdin)
    return "\n".join(lines) + "\n"


def _command(adapter: Adapter, folder: Path) -> Sequence[str]:
    """The file has no key for a folder, so a shell goes there. It must still find the program."""
    if (own := Path(adapter.folder or folder)) == folder:
        return adapter.command
    if adapter.stdin:
        return ["sh", "-c", inside(own, folder, joined(adapter.command))]
    script = inside(own, folder, shown(adapter, '"$program"'))
    return ["sh", "-c", f'program=$(realpath "$1") && {script}', "sh", "{}"]


def _array(words: Sequence[str]) -> str:
    """A literal string, in single quotes, needs no backslash before a double quote."""
    strings = [
        f"'{word}'"
        if '"' in word and "'" not in word and word.isprintable()
        else json.dumps(word, ensure_ascii=False)
        for word in words
    ]
    return f"[{', '.join(strings)}]"
