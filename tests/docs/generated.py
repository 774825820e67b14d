"""What stands between `<!-- generated: NAME ARGUMENT -->` and `<!-- end -->` in a page."""

import re
from collections import Counter
from html import escape

from denot.oracle.implementation.spellings import SPELLINGS
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MISTAKES
from denot.oracle.suite.constructs import CONSTRUCTS
from denot.oracle.suite.written import all_cases
from denot.syntax.levels import LEVELS
from tests.docs import definition

SECTION = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def mistakes(stage):
    sections = []
    for mistake in sorted([m for m in MISTAKES.values() if m.stage == stage], key=lambda m: m.id):
        section = f"### `{mistake.id}`\n\n{mistake.what}\n\n**Look for:** {mistake.look_for}"
        names = {fault.name for fault in mistake.faults}
        if witnesses := [case for case in all_cases() if names & case.witnesses.keys()]:
            witness = min(witnesses, key=lambda case: ("strict" in case.points, case.tokens))
            strict = " It counts only with `--strict`." * ("strict" in witness.points)
            section += f"\n\n`{witness.text}`: {escape(str(witness.expected))}.{strict}"
        sections.append(section)
    return "\n\n".join(sections)


def _table(heading, meanings):
    rows = [f"| `{id}` | {meaning} |" for id, meaning in meanings.items()]
    return "\n".join([f"| Id | {heading} |", "|---|---|", *rows])


def constructs():
    return _table("The finding", {id: construct.message for id, construct in CONSTRUCTS.items()})


def spellings():
    titles = {}
    for spelling in SPELLINGS:
        titles.setdefault(spelling.id, {})[spelling.title] = None
    words = [id for id in titles if re.match(r"(lower|upper)-case-|.*-for-", id)]
    table = _table(
        "In that grammar", {id: ", or ".join(t) for id, t in titles.items() if id not in words}
    )
    return f"{table}\n\nOne word in another form: {', '.join(f'`{id}`' for id in words)}."


def faults():
    operators = {fault.operator for fault in MISTAKE_OF}
    return (
        f"There are {len(operators)} operators. At their sites they make {len(MISTAKE_OF)} faults."
    )


def suite():
    counts = Counter((case.level, case.stage) for case in all_cases(with_long_runs=True))
    rows = [(level, counts[level, "run"], counts[level, "check"]) for level in LEVELS]
    rows.append(("all", sum(row[1] for row in rows), sum(row[2] for row in rows)))
    lines = [f"| {level} | {run} | {check} |" for level, run, check in rows]
    return "\n".join(["| Level | `--stage run` | `--stage check` |", "|---|---|---|", *lines])


WRITERS = {
    "typing": definition.typing,
    "equations": definition.equations,
    "operational": definition.operational,
    "mistakes": mistakes,
    "constructs": constructs,
    "spellings": spellings,
    "faults": faults,
    "suite": suite,
}


def regenerated(text):
    def section(found):
        name, *arguments = found[2].split()
        return f"{found[1]}\n{WRITERS[name](*arguments)}\n\n{found[3]}"

    return SECTION.sub(section, text)
