"""Time `compare --find` on each semantics: python -m tests.benchmarks.finding [SEED...]"""

import sys
import time

from denot.oracle.alternatives import names
from tests.helpers import process


def main(seeds):
    searches = [f"--against {name}" for name in names()] + ["--language let", "--language expr"]
    slowest, missed = 0, 0
    for search in searches:
        for seed in seeds:
            start = time.perf_counter()
            ran = process("compare", "--find", "--seed", seed, *search.split())
            seconds = time.perf_counter() - start
            slowest, missed = max(slowest, seconds), missed + (ran.code != 0)
            print(f"{seconds:5.1f} s  {search} --seed {seed}{'  NOTHING FOUND' * (ran.code != 0)}")
    print(f"{len(searches) * len(seeds)} searches, {missed} missed, the slowest in {slowest:.1f} s")


if __name__ == "__main__":
    main(sys.argv[1:] or ["0"])
