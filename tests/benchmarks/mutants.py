"""The diagnosis against bugs whose place is known: python -m tests.benchmarks.mutants HALF

For the development half it also lists what went wrong. For the held-out half it prints only totals.
"""

import argparse
from collections import Counter

from rich.console import Console

from denot.oracle.report.text import print_report
from tests.oracle.mutants.mutant import Mutant
from tests.oracle.mutants.population import HALVES, bugs, mixtures
from tests.oracle.mutants.score import report_on, score


def share(part, whole):
    return f"{part} of {whole} ({part / whole:.1%})" if whole else "none tried"


def table(singles, mixed):
    caught = [each for each in singles if each.is_caught]
    fates = Counter(each.fate(edit) for each in mixed for edit in each.edits)
    every = [*singles, *mixed]
    named = sum(len({f["mistake"] for f in each.findings} - {None}) for each in every)
    rows = {
        "Mutants that the suite catches": share(len(caught), len(singles)),
        "Of those: exactly one finding, at a rule that the mutated line implements": share(
            sum(each.is_exact for each in caught), len(caught)
        ),
        "Named mistakes that the mutant does not make": (
            f"{sum(len(each.false_names) for each in every)} of {named}"
        ),
        "Bugs reported or shown as blocked, in the mixtures": (
            share(fates["reported"] + fates["blocked"], fates.total())
            + f", of which {fates['blocked']} blocked"
        ),
        "Most runs of the command in one `test`": max((each.runs for each in every), default=0),
        "Crashes of denot itself": sum(bool(each.crash) for each in every),
    }
    return "\n".join(["| | Result |", "|---|---|", *[f"| {k} | {v} |" for k, v in rows.items()]])


def faults(each):
    if len(each.edits) > 1:
        wrong = [f"missed {edit.id}" for edit in each.edits if each.fate(edit) == "missed"]
    else:
        wrong = [] if each.is_exact else ["not exact" if each.is_caught else "not caught"]
    return (
        wrong + [f"false name {name}" for name in each.false_names] + ["crash"] * bool(each.crash)
    )


def details(each):
    lines = [f"{', '.join(faults(each))} ({each.edits[0].stage}, {each.runs} runs)"]
    lines += [f"  {edit.id} [{' '.join(sorted(edit.rules))}] {edit}" for edit in each.edits]
    lines += [
        f"    -> {f['rule']}, {f['mistake']}, {f['cases']} cases: {f['title']}  {f['program']}"
        for f in each.findings
    ]
    return "\n".join([*lines, *each.crash.splitlines()])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("half", choices=HALVES)
    parser.add_argument("--singles", type=int, metavar="N", help="only the first N mutants")
    parser.add_argument("--mixtures", type=int, metavar="N", help="only the first N mixtures")
    parser.add_argument("--stage", choices=("run", "check"))
    parser.add_argument("--show", nargs="+", metavar="ID", help="the report on these bugs together")
    options = parser.parse_args()
    is_open = options.half == "development"
    if options.show:
        edits = [edit for edit in bugs("development") if edit.id in options.show]
        if len(edits) != len(options.show):
            parser.error("--show takes ids of the development half")
        print(*edits, sep="\n")
        print_report(report_on(Mutant(edits[0].stage, edits)), Console(), in_full=True)
        return

    def scores(sets, count):
        for edits in [edits for edits in sets if options.stage in (None, edits[0].stage)][:count]:
            yield (each := score(edits))
            if is_open and faults(each):
                print(details(each), flush=True)

    singles = list(scores([[edit] for edit in bugs(options.half)], options.singles))
    mixed = [] if options.mixtures == 0 else list(scores(mixtures(options.half), options.mixtures))
    print(table(singles, mixed))


if __name__ == "__main__":
    main()
