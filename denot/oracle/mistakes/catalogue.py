"""Every mistake that has a name."""

from collections.abc import Collection
from functools import cache

from denot.oracle.mistakes import of_checkers, of_evaluators
from denot.oracle.mistakes.mistake import Fault, Mistake

# No variant predicts these: they are known by how the runs end.
CHECKER_LOOPS = Mistake(
    "checker-loops",
    "the checker does not finish instead of refusing",
    "On some ill-typed programs your checker gives no answer before the timeout. It should refuse "
    "them.",
    "A goal with endless or very many solutions, which Prolog tries in turn after a later failure: "
    "`append` or a recursive rule called with unknown arguments, or a clause written twice.",
    stage="check",
)
NEVER_REFUSES = Mistake(
    "never-refuses",
    "no program is ever refused",
    "denot saw no sign of a refusal: ill-typed programs end as well-typed ones do.",
    "How the verdict leaves your checker: exit non-zero, or print a word and give it to "
    "`--reject REGEX` or `--accept REGEX`. If it does that, look for a clause that accepts every "
    "expression: one whose head holds only variables, and that has no body.",
    stage="check",
    rule="PROG",
)
NOISY_OUTPUT = Mistake(
    "noisy-output",
    "other integers are printed among the echoes",
    "Your program prints integers that no `ECHO` gave, and denot cannot tell them from the echoes.",
    "Lines of debugging: remove them, send them to standard error, or give `--pattern REGEX`.",
)
UNSTEADY = Mistake(
    "unsteady",
    "a second run answers differently",
    "The implementation answers differently on a second run of the same program.",
    "Unset memory, a file that runs share, or the order of a hash table.",
)

MODELLED = (*of_evaluators.MISTAKES, *of_checkers.MISTAKES)
MISTAKES = {m.id: m for m in (*MODELLED, CHECKER_LOOPS, NEVER_REFUSES, NOISY_OUTPUT, UNSTEADY)}
MISTAKE_OF = {fault: mistake for mistake in MODELLED for fault in mistake.faults}


def _goes_with(fault: Fault, wider: Mistake, its_faults: Collection[Fault]) -> bool:
    """Whether to allow these faults of another mistake is to allow `fault` too."""
    own = MISTAKE_OF[fault]
    is_beside = any(other.site.rule == fault.site.rule for other in its_faults)
    return wider.id in own.part_of or (wider.id in own.beside and is_beside)


@cache
def faults_within(mistake: Mistake) -> tuple[Fault, ...]:
    others = [fault for fault in MISTAKE_OF if _goes_with(fault, mistake, mistake.faults)]
    return (*mistake.faults, *others)
