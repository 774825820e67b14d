"""Which recipes and scripts the search leaves alone. This prevents accidents: it is no sandbox."""

import re
from pathlib import Path

from denot.oracle.discovery.files import is_binary, text_of

_COMMENT = re.compile(r"(?m)(?:^|\s)#.*")
_PRINTING = re.compile(r"""\b(?:echo|printf) +(?:"[^"`$]*"|'[^']*'|[^;&|>`$\n"']*)""")
_OUTWARD_TOOL = re.compile(
    r"(?<![\w.-])(git|svn|hg|gh|ssh|scp|sftp|ftp|rsync|curl|wget|nc|mail|sendmail|sudo|docker"
    r"|apt|apt-get|brew|pkill|killall|xdg-open|(?:opam|pip3?|npm|dune|ocamlfind) +(?:un)?install)"
    r"(?![\w./-])"
)
_WRITING = re.compile(
    r"(?:(?<![\w.-])(?:rm|rmdir|cp|mv|ln|install|tee|touch|mkdir|chmod|find|cd) |>| -[oC] )"
    r"([^;&|\n]*)"
)
_OUTSIDE = re.compile(r"~|\$\{?HOME|/(?!dev/|tmp/[\w.${}-]+$)")
_LOCAL_FILE = re.compile(r"(?:(?<![\w.])\.\.?/|(?<=sh )|(?<=python3 )|(?<=python ))[\w./-]+")
_STARTS_A_COMMAND = re.compile(r"subprocess|\b(?:system|popen|exec[lv]\w*)\(")
_STRING = re.compile(r"""(?s)("{3}|'{3}|["'])((?:\\.|[^\\])*?)\1|#[^\n]*""")


def commands_in(script: Path) -> str:
    """Python is not shell: `a > b // 2` writes nowhere. Its strings and imports are read."""
    text = text_of(script)
    if script.suffix != ".py" and not re.match(r"#!.*python", text):
        return text
    strings = _STRING.findall(text) if _STARTS_A_COMMAND.search(text) else []
    imports = re.findall(r"(?m)^(?:import|from) (\w+)", text)
    return "\n".join([*imports, *[content for _, content in strings]])


def harm_in(commands: str, folder: Path, root: Path, depth: int = 2) -> str | None:
    """What these shell commands, run in `folder`, would do outside the scratch copy `root`."""
    commands = _PRINTING.sub("", _COMMENT.sub("", commands))
    if tool := _OUTWARD_TOOL.search(commands):
        return f"it runs `{tool[1]}`"
    for operands in _WRITING.findall(commands):
        for word in re.sub(r"-I +\S+|[\"')]", "", operands).split():
            climbs_out = word.count("..") > len(folder.relative_to(root).parts)
            if (climbs_out or _OUTSIDE.match(word)) and not Path(word).is_relative_to(root):
                return f"it touches `{word}`, which is outside the project"
    for name in _LOCAL_FILE.findall(commands) if depth else ():
        path = folder / name[:200]
        is_script = path.suffix in ("", ".sh", ".bash", ".py") and path.is_file()
        script = commands_in(path) if is_script and not is_binary(path) else ""
        if harm := harm_in(script, folder, root, depth - 1):
            return harm
    return None
