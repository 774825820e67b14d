"""Writing the commands that were found as a denot.toml."""

import json
import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from denot.oracle.configuration import FORMAT
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.implementation.shell import joined, quoted
from denot.syntax.levels import Level

_HEADINGS: dict[Stage, str] = {
    "run": "[run]  # the evaluator; {} stands for the program's path",
    "check": "[check]  # the type checker",
}


def as_toml(adapters: Mapping[Stage, Adapter], folder: Path, level: Level | None = None) -> str:
    """The file for `folder`. A stage with no adapter gets a comment that says what to write."""
    lines = [f"format = {FORMAT}", *[f'level = "{level}"'] * bool(level)]
    builds = {
        _inside(adapter, folder, adapter.setup): None
        for adapter in adapters.values()
        if adapter.setup
    }
    if script := " && ".join(builds):
        is_plain = joined(words := shlex.split(script)) == script
        lines.append(f"build = {_array(words if is_plain else ['sh', '-c', script])}")
    for stage in STAGES:
        lines += ["", _HEADINGS[stage]]
        if not (adapter := adapters.get(stage)):
            lines.append('# None was found. Write its command here: command = ["PROGRAM", "{}"]')
            continue
        lines.append(f"command = {_array(_command(adapter, folder))}")
        lines += ["stdin = true"] * bool(adapter.stdin)
    return "\n".join(lines) + "\n"


def _command(adapter: Adapter, folder: Path) -> Sequence[str]:
    """The file has no key for a folder, so a shell goes there. It must still find the program."""
    if _inside(adapter, folder, "") == "":
        return adapter.command
    if adapter.stdin:
        return ["sh", "-c", _inside(adapter, folder, joined(adapter.command))]
    if adapter.command[:2] == ("sh", "-c"):
        script = adapter.command[2]
    else:
        script = " ".join('"$1"' if word == "{}" else quoted(word) for word in adapter.command)
    return [
        "sh",
        "-c",
        f'set -- "$(realpath "$1")" && {_inside(adapter, folder, script)}',
        "sh",
        "{}",
    ]


def _inside(adapter: Adapter, folder: Path, script: str) -> str:
    path = os.path.relpath(adapter.folder or folder, folder)
    return script if path == "." else f"(cd {quoted(path)} && {script})"


def _array(words: Sequence[str]) -> str:
    """A literal string, in single quotes, needs no backslash before a double quote."""
    strings = [
        f"'{word}'"
        if '"' in word and "'" not in word and word.isprintable()
        else json.dumps(word, ensure_ascii=False)
        for word in words
    ]
    return f"[{', '.join(strings)}]"
