"""How soon generated programs expose each mistake: python -m tests.benchmarks.fuzzing"""

from functools import cache

from denot.messages.limits import headroom
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.fuzzing.shrinker import shrink
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.model import predicted

SEEDS, COUNT = (1, 2, 3), 500


@cache
def batch(bounds, seed):
    return generate(bounds, COUNT, seed)


def exposes(mistake):
    return lambda case: predicted(case, frozenset([mistake])) != case.expected


def first_exposure(mistake, seed):
    """The number of the first program on which the mistake shows, and that program."""
    cases = batch(Bounds(mistake.stage, strict=True), seed).cases
    return next(((n, case) for n, case in enumerate(cases, 1) if exposes(mistake)(case)), None)


def main():
    print("| Mistake | Programs until found | Tokens after shrinking |\n|---|---|---|")
    for mistake in MISTAKES:
        found = [first_exposure(mistake, seed) for seed in SEEDS]
        bounds = Bounds(mistake.stage, strict=True)
        numbers = [str(each[0]) if each else "not found" for each in found]
        tokens = [
            str(shrink(each[1], bounds, exposes(mistake)).tokens) if each else "-" for each in found
        ]
        print(f"| `{mistake.id}` | {', '.join(numbers)} | {', '.join(tokens)} |", flush=True)


if __name__ == "__main__":
    with headroom():
        main()
