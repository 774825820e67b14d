"""denot cover"""

import sys
import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence

from returns.result import Failure
from toolz import groupby

from denot.cli import files
from denot.cli.terminal import print_json, say, sign_of_life, width_of
from denot.messages.problem import UsageError
from denot.messages.render import render
from denot.messages.words import count, printable
from denot.oracle.grading.own_tests import Coverage, cases_of
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.coverage import RuleId
from denot.syntax.levels import Level, rung

_KINDS = {"run": "evaluation", "check": "typing"}


def execute(options: Namespace) -> int:
    with sign_of_life("still running the programs"):
        cases = read_cases(options.operands, options.level or "aps3")
        level = options.level or max((case.level for case in cases), key=rung)
        coverage = Coverage(cases, level)
        uncaught = coverage.uncaught
    if options.json:
        print_json(
            {
                "level": level,
                "reached": [_as_json(rule, coverage) for rule in coverage.reached],
                "missed": [_as_json(rule, coverage) for rule in coverage.missed],
                "caught": [mistake.id for mistake in coverage.caught],
                "uncaught": [mistake.id for mistake in uncaught],
            }
        )
    else:
        print("\n".join(_lines(coverage)))
    return 0


def read_cases(paths: Sequence[str], level: Level, stages: Sequence[Stage] = STAGES) -> list[Case]:
    """The programs that cannot serve as test cases are named on standard error."""
    cases, skipped = list[Case](), list[Skip]()
    for path, content in files.programs(paths):
        if isinstance(content, Failure) and path in paths:
            raise UsageError(render(content.failure(), path))
        if isinstance(content, Failure):
            skipped.append(Skip(path, None, "cannot be read"))
        elif isinstance(found := cases_of(content.unwrap(), path, level, stages), Skip):
            skipped.append(found)
        else:
            cases += found
    say_left_out(skipped)
    if not cases:
        raise UsageError("none of these programs can serve as a test case")
    return cases


def say_left_out(skipped: Sequence[Skip]) -> None:
    for reason, alike in groupby(lambda skip: skip.reason, skipped).items():
        names = ", ".join(dict.fromkeys(skip.name for skip in alike))
        say(printable(f"left out, as programs that {reason}: {names}"))


def _as_json(rule: RuleId, coverage: Coverage) -> dict[str, str]:
    stage, judgement, name = rule
    return {"stage": stage, "judgement": judgement, "rule": name, "level": coverage.rules[rule]}


def _lines(coverage: Coverage) -> list[str]:
    programs = count(len({case.name for case in coverage.cases}), "program")
    lines = [
        f"{programs}, at {coverage.level}: {len(coverage.reached)} of {len(coverage.rules)} rules "
        f"reached ({int(100 * coverage.share)}%), {len(coverage.caught)} of "
        f"{len(coverage.caught) + len(coverage.uncaught)} known mistakes caught."
    ]
    homonyms = Counter((rule.stage, rule.name) for rule in coverage.rules)
    for heading, rules in (("reached", coverage.reached), ("missed", coverage.missed)):
        lines += ["", f"Rules {heading}:"] * bool(rules)
        for stage, its in groupby(lambda rule: rule.stage, rules).items():
            names = [r.name + f"({r.judgement})" * (homonyms[stage, r.name] > 1) for r in its]
            lines += _wrapped(f"{_KINDS[stage]:12}{' '.join(names)}", 14)
    for stage, mistakes in groupby(lambda mistake: mistake.stage, coverage.uncaught).items():
        who = "an evaluator" if stage == "run" else "a type checker"
        lines += ["", f"Mistakes of {who} that these programs would not catch:"]
        lines += [line for each in mistakes for line in _wrapped(f"{each.id}: {each.title}", 4)]
    return lines


def _wrapped(text: str, indent: int) -> list[str]:
    return textwrap.wrap(
        text, width_of(sys.stdout), initial_indent="  ", subsequent_indent=" " * indent
    )
