"""How many mistakes generated programs expose: python -m tests.benchmarks.fuzzing"""

from functools import cache
from statistics import median

from denot.kernel.room import headroom
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.mistakes.catalogue import MODELLED
from denot.oracle.suite.predictions import predicted

SEEDS, COUNT = (1, 2, 3), 500


@cache
def batch(bounds, seed):
    return generate(bounds, COUNT, seed)


def first_exposure(mistake, seed):
    """The number of the first program on which the mistake shows, made at all of its sites."""
    cases = enumerate(batch(Bounds(mistake.stage, strict=True), seed).cases, 1)
    return next((n for n, case in cases if predicted(case, mistake.faults) != case.expected), None)


def main():
    print(
        "| Seed | Mistakes exposed | Median programs until then | Not exposed |\n|---|---|---|---|"
    )
    for seed in SEEDS:
        found = {mistake.id: first_exposure(mistake, seed) for mistake in MODELLED}
        numbers = [number for number in found.values() if number]
        missed = ", ".join(f"`{id}`" for id, number in found.items() if not number)
        print(f"| {seed} | {len(numbers)} of {len(found)} | {median(numbers):.0f} | {missed} |")


if __name__ == "__main__":
    with headroom():
        main()
