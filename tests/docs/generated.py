"""What stands between `<!-- generated: NAME ARGUMENT -->` and `<!-- end -->` in a page."""

import re
from collections import Counter
from html import escape

from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.suite.written import all_cases
from denot.syntax.levels import LEVELS
from tests.docs import definition

SECTION = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def mistakes(stage):
    sections = []
    for mistake in sorted([m for m in MISTAKES if m.stage == stage], key=lambda m: m.id):
        witnesses = [case for case in all_cases() if case.singles_out == mistake.id]
        witness = min(witnesses, key=lambda case: case.tokens)
        strict = " It counts only with `--strict`." if mistake.strict else ""
        # Markdown would take Γ[x : t](x) for a link.
        what = mistake.what.replace("](", "]\\(")
        sections.append(
            f"### `{mistake.id}`\n\n{what}{strict}\n\n**Look for:** {mistake.look_for}\n\n"
            f"```\n{witness.text}\n```\n\nBy rule {mistake.rule}: {escape(str(witness.expected))}."
        )
    return "\n\n".join(sections)


def suite():
    counts = Counter((case.level, case.stage) for case in all_cases())
    rows = [(level, counts[level, "run"], counts[level, "check"]) for level in LEVELS]
    rows.append(("all", sum(row[1] for row in rows), sum(row[2] for row in rows)))
    lines = [f"| {level} | {run} | {check} |" for level, run, check in rows]
    return "\n".join(["| Level | `--stage run` | `--stage check` |", "|---|---|---|", *lines])


WRITERS = {
    "typing": definition.typing_rules,
    "equations": definition.equations,
    "operational": definition.operational_rules,
    "mistakes": mistakes,
    "suite": suite,
}


def regenerated(text):
    def section(found):
        name, *arguments = found[2].split()
        return f"{found[1]}\n{WRITERS[name](*arguments)}\n\n{found[3]}"

    return SECTION.sub(section, text)
