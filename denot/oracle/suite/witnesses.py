"""For each fault, a small program that shows it and little else. `patterns/` says how."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatch
from importlib.resources import files

from denot.messages.source import Source
from denot.oracle.implementation.behaviour import REFUSED, Stage
from denot.oracle.mistakes.catalogue import MISTAKE_OF
from denot.oracle.mistakes.mistake import Fault
from denot.oracle.mistakes.sites import ROUTINE_KINDS
from denot.oracle.suite.case import Case
from denot.oracle.suite.fairness import case_of
from denot.syntax.levels import Level, rung
from denot.syntax.parser import parse_program

_CHOICE = re.compile(r"\{([^{}/]*)/([^{}]*)\}")
_DEFINITION = re.compile(r"def (\w+) \[([^\]]*)\] (?:<([^>]*)> )?([^;]*)")
_USE = re.compile(r"(show|run) (\w+) ([^;\]]*)")
_HOLE = re.compile(r"@(int|true|false|vec|do)")
_LITERALS = {"int": "1", "true": "true", "false": "false", "vec": "(alloc 1)", "do": "ECHO 1"}


def witnesses(stage: Stage) -> list[Case]:
    """One case may witness several faults. An ill-typed one has its control for a twin."""
    lines = list(_lines(stage))
    made: dict[str, Case] = {}
    names = Counter[str]()
    for fault in [fault for fault, mistake in MISTAKE_OF.items() if mistake.stage == stage]:
        for pattern in _patterns(fault, lines):
            text, control = (_expanded(_CHOICE.sub(rf"\{n}", pattern), fault) for n in (1, 2))
            if text not in made:
                names[fault.name] += 1
                name = fault.name + (f"-{names[fault.name]}" if names[fault.name] > 1 else "")
                made[text] = _witness(name, text, control, fault, stage)
            shown = {**made[text].witnesses, fault.name: control if control != text else None}
            made[text] = replace(made[text], witnesses=shown)
    return list(made.values())


def parsed_case(text: str, stage: Stage, name: str = "control") -> Case:
    case = case_of(parse_program(Source(name, text)), stage, name)
    assert case, text
    return case


def _witness(name: str, text: str, control: str, fault: Fault, stage: Stage) -> Case:
    case = replace(parsed_case(text, stage, name), rules=(fault.site.rule,))
    if case.expected != REFUSED:
        return case
    twin = parsed_case(control, stage, f"{name}-well-typed")
    # Only APS1a and later refuse SET on a constant.
    least: Level = "aps1a" if fault.site.rule == "LVAR" else "aps0"
    level = max(case.level, twin.level, least, key=rung)
    twin = replace(twin, level=level, rules=case.rules, points=case.points | twin.points)
    return replace(case, name=f"{name}-ill-typed", level=level, points=twin.points, twin=twin)


def _lines(stage: Stage) -> Iterator[list[str]]:
    sheet = files("denot.oracle.suite") / "patterns" / f"{stage}.txt"
    for line in sheet.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            yield [column.strip() for column in line.split("|")]


def _patterns(fault: Fault, lines: list[list[str]]) -> Iterator[str]:
    def matching(operator: str) -> list[list[str]]:
        return [
            columns
            for operators, sites, *columns in lines
            if operator in operators.split()
            and any(fnmatch(fault.site.key, s) for s in sites.split())
        ]

    for program, *fillings in matching(fault.operator.name):
        if "@context" not in program:
            yield program
            continue
        holes = dict(filling.split(" = ") for filling in fillings)
        for (context,) in matching("context"):
            if (hole := _HOLE.search(context)) and hole[1] in holes:
                yield _filled(program, context, hole[1], holes)


def _filled(program: str, context: str, hole: str, holes: dict[str, str]) -> str:
    filling = f"{{{holes[hole]}/h}}" if "@effect" in program else holes[hole]
    context = context.replace(f"@{hole}", filling).replace("@read", holes.get("read", "0"))
    kind = {"true": "bool", "false": "bool", "vec": "(vec int)"}.get(hole, hole)
    program = program.replace("@context", context).replace("@type", kind)
    return program.replace("@literal", _LITERALS[hole]).replace("@effect", holes[hole])


def _expanded(program: str, fault: Fault) -> str:
    """`def`, `show` and `run`, for the kind of routine that the site is about."""
    key = fault.site.key.removeprefix("any-")
    kinds = [kind for kind in ROUTINE_KINDS if f"{key}-".startswith(f"{kind}-")]
    kind = max(kinds, key=len, default="fun")
    is_procedure, rec = kind.startswith("proc"), " REC" * kind.endswith("rec")

    def definition(found: re.Match[str]) -> str:
        name, parameters, first, result = found.groups()
        first = f"{first}; " if first else ""
        if kind == "abstraction":
            types = " * ".join(re.findall(r":(\w+|\(.*?\))", parameters))
            return f"CONST {name} ({types} -> int) [{parameters}]{result}"
        if is_procedure:
            return f"PROC{rec} {name} [{parameters}] [{first}ECHO {result}]"
        body = f"[{first}RETURN {result}]" if "block" in kind else result
        return f"FUN{rec} {name} int [{parameters}] {body}"

    def use(found: re.Match[str]) -> str:
        how, name, arguments = found.groups()
        if is_procedure:
            return f"CALL {name} {arguments}"
        return f"{'ECHO' if how == 'show' else 'CONST c int'} ({name} {arguments})"

    return _USE.sub(use, _DEFINITION.sub(definition, program))
