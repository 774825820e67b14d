"""The command that builds every program of a Makefile, and does nothing else."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from denot.oracle.discovery.files import files_in, text_of
from denot.oracle.discovery.safety import harm_in
from denot.oracle.discovery.workshop import Workshop
from denot.oracle.implementation.shell import joined
from denot.oracle.project import MAKEFILES

_MOST_TARGETS, _TIMEOUT = 40, 10
# With this for a shell, make runs nothing at all, not even `$(shell …)` or a line marked with +.
_DRY = ("make", "SHELL=true", "--no-print-directory")
_TARGET = re.compile(r"(?m)(?<!# Not a target:\n)^(\w[\w./-]*)::?(?!=)")
_NOT_A_PROGRAM = re.compile(r"\.(cm\w+|mli?|o|c|h|pdf|tex|html|zip|tgz|gz)$")
_BUILDS = re.compile(
    r"(?:^|[;&|])\s*(?:\S*/)?(?:ocaml(?:c|opt|find|build|lex|yacc)|menhir|dune build|javac|ghc"
    r"|g?cc|[gc]\+\+|clang|chmod)\b|^\s*(?:cp|ln|cat|echo|printf)\b.*(?:exeprog|typrog)$"
)
_TOOL = re.compile(r"(?m)^\s*([\w./+-]+)(?=\s)")
_MAKE = re.compile(r"(?m)(?:^|[;&|(])\s*make\b([^;&|)\n]*)")
_EQUIVALENTS = {"menhir": "ocamlyacc", "ocamlyacc": "menhir", "clang": "cc", "python": "python3"}


def make_command(makefile: Path, workshop: Workshop, notes: list[str]) -> tuple[str, ...] | None:
    """-B, because in the student's own folder an old binary may look up to date."""
    text, name = text_of(makefile), workshop.name(makefile)
    expansions = "\n".join(re.findall(r"(?:\$[({]shell|!=) (.*)", text))
    if harm := harm_in(expansions, makefile.parent, workshop.root):
        notes.append(f"`{name}` was not used, because {harm}.")
        return None
    recipes = _recipes(makefile, workshop)
    targets = []
    for target in _building(recipes):
        if harm := _harm_of(target, recipes, makefile, workshop):
            notes.append(f"The target `{target}` of `{name}` was not run, because {harm}.")
        else:
            targets.append(target)
    if recipes and not targets:
        return None
    targets = [t for t in targets if not any(set(recipes[t]) < set(recipes[u]) for u in targets)]
    # With no target at all, make is run for the sake of its error message.
    flags = ["-n"] if not recipes else [] if leans_on_another(makefile) else ["-B"]
    words = [*flags, *[target for target in recipes if target in targets]]
    stand_ins = _stand_ins("\n".join(line for t in targets for line in recipes[t]), workshop)
    for tool, other in stand_ins.items():
        notes.append(f"`{name}` names `{tool}`, which is missing here, so `{other}` was used.")
    return _with_tools(words, stand_ins, makefile)


def leans_on_another(makefile: Path) -> bool:
    """It uses what another folder builds. So it runs last, and must not rebuild that."""
    return bool(re.search(r"\.\./\S*\.(?:cm\w+|o)\b|-I +\.\./", text_of(makefile)))


def _recipes(makefile: Path, workshop: Workshop) -> dict[str, list[str]]:
    """The commands that each target would run, in the Makefile's order."""
    text, folder = text_of(makefile), makefile.parent
    database = workshop.run([*_DRY, "-npqr"], folder, _TIMEOUT).stdout.partition("\n# Files")[2]
    targets = {name for name in _TARGET.findall(database) if not _NOT_A_PROGRAM.search(name)}
    # A later target may rely on what an earlier one has made.
    places = {name: f"\n{text}".find(f"\n{name}") % (len(text) + 2) for name in sorted(targets)}
    return {
        target: workshop.run([*_DRY, "-nBk", target], folder, _TIMEOUT).stdout.splitlines()
        for target in sorted(places, key=places.__getitem__)[:_MOST_TARGETS]
    }


def _building(recipes: Mapping[str, list[str]]) -> list[str]:
    """The targets that compile something. If denot knows none of the tools, the first target."""
    targets: list[str] = []
    covered: set[str] = set()
    # The shortest first, so that `test` and `install` add nothing to the programs that they need.
    for target in sorted(recipes, key=lambda target: len(recipes[target])):
        if steps := set(filter(_BUILDS.search, recipes[target])) - covered:
            targets.append(target)
            covered |= steps
    return targets or [t for t in list(recipes)[:1] if not _MAKE.search("\n".join(recipes[t]))]


def _harm_of(
    target: str, recipes: Mapping[str, list[str]], makefile: Path, workshop: Workshop
) -> str | None:
    """A dry run does not follow an inner make. One that names no target here may run anything."""
    commands = "\n".join(recipes[target])
    for words in map(str.split, _MAKE.findall(commands)):
        if words and all(word in recipes for word in words):
            commands += "".join(f"\n{line}" for word in words for line in recipes[word])
        else:
            commands += "".join(text_of(p) for p in files_in(workshop.root) if p.name in MAKEFILES)
    return harm_in(commands, makefile.parent, workshop.root)


def _stand_ins(commands: str, workshop: Workshop) -> dict[str, str]:
    """For each missing tool, its usual equivalent if this machine has that."""
    found = {}
    for tool in dict.fromkeys(_TOOL.findall(commands)):
        plain = os.path.basename(tool).removesuffix(".opt")
        names = [tool, plain, _EQUIVALENTS.get(plain, plain)]
        if len(set(names)) > 1 and (os.path.isabs(tool) or "/" not in tool):
            found[tool] = next(filter(workshop.has, names), tool)
    return {tool: other for tool, other in found.items() if other != tool}


def _with_tools(words: list[str], stand_ins: Mapping[str, str], makefile: Path) -> tuple[str, ...]:
    """A tool is replaced through its variable, or else as make reads the file."""
    edits = []
    for tool, other in stand_ins.items():
        setting = rf"(?m)^(\w+)\s*[:?]?=\s*{re.escape(tool)}\s*$"
        if variable := re.search(setting, text_of(makefile)):
            words = [*words, f"{variable[1]}={other}"]
        else:
            edits.append(f"s|{tool}|{other}|g")
    if not edits:
        return ("make", *words)
    edited = joined(["sed", ";".join(edits), makefile.name])
    return ("sh", "-c", f'{edited} | make -f - "$@"', "make", *words)
