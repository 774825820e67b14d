"""python -m tests.benchmarks.discovery PROJECT...: what the search finds, and how long it takes."""

import sys
import time
from collections import Counter
from pathlib import Path

from denot.oracle.discovery.choice import choose, scratch_copy
from denot.oracle.discovery.search import Search
from denot.oracle.implementation.behaviour import STAGES


class Clock:
    """Takes the place of the progress bar, and adds up the time of each activity."""

    def __init__(self):
        self.seconds, self.steps = Counter(), Counter()
        self.activity, self.since = "looking", time.monotonic()

    def __call__(self, activity, done=0, total=0):
        self.seconds[self.activity] += time.monotonic() - self.since
        self.activity, self.since = activity.split()[0], time.monotonic()
        self.steps[self.activity] += 1


def main(projects):
    stages, longest = 0, 0.0
    for project in projects:
        clock = Clock()
        with scratch_copy(Path(project).resolve()) as (root, here):
            choice = choose(Search(root, build_timeout=600, progress=clock), here, STAGES, None)
            clock("done")
        search, build = clock.seconds["looking"], clock.seconds["building"]
        print(
            f"{project}: {clock.steps['looking']} runs, {search:.1f} s, and {build:.1f} s to build"
        )
        print(*choice.account(), sep="\n")
        for stage in STAGES:
            found = choice.taken.get(stage)
            print(f"{stage}: {found.level if found else choice.obstacle(stage).reason}")
        print(flush=True)
        stages, longest = stages + len(choice.taken), max(longest, search)
    print(f"{stages} stages found. The longest search took {longest:.1f} s, apart from its build.")


if __name__ == "__main__":
    main(sys.argv[1:])
