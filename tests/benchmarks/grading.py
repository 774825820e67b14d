"""How grading grows with the class: python -m tests.benchmarks.grading

With a folder as its argument, it grades there the class that docs/grading.png shows.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.helpers import DENOT, saved
from tests.oracle.grading.stand_ins import script, serving

# Both classes are made of these five, so that a submission is the same work in each.
HABITS = [
    (),
    ("strict-and-or", "shadowed-type-visible"),
    ("no-negative-literal", "shadowed-type-visible"),
    ("dynamic-binding", "strict-and-or", "shadowed-type-visible"),
    ("outer-name-wins", "no-negative-literal", "echo-any-type"),
]


def seconds_to_grade(folder, out):
    start = time.perf_counter()
    subprocess.run([*DENOT, "grade", folder, "-o", out], check=True, capture_output=True)
    return time.perf_counter() - start


def timings(stand_ins, size):
    with TemporaryDirectory() as scratch:
        folder, out = Path(scratch, "class"), Path(scratch, "out")
        saved(folder, 'level = "aps0"', "denot.toml")
        for n in range(size):
            stand_ins.folder(folder / f"student-{n}/APS0", *HABITS[n % len(HABITS)])
        first, again = seconds_to_grade(folder, out), seconds_to_grade(folder, out)
        assert (out / "grades.csv").read_text(encoding="utf-8").count(",graded,") == size
        return first, again


def main(stand_ins):
    # The stand-ins remember their answers, and neither class should pay for the first ones.
    timings(stand_ins, len(HABITS))
    print("| Submissions | Seconds | Seconds again, with nothing changed |\n|---|---|---|")
    seconds = {}
    for size in (5, 50):
        seconds[size], again = timings(stand_ins, size)
        print(f"| {size} | {seconds[size]:.1f} | {again:.1f} |", flush=True)
    print(f"\n50 take {seconds[50] / seconds[5]:.1f} times as long as 5.")


def pictured(stand_ins, scratch):
    folder = scratch / "class"
    saved(folder, "[grade]\nweights = { aps0 = 8, aps1 = 12 }", "denot.toml")
    for n, habits in enumerate(HABITS, 1):
        stand_ins.folder(folder / f"group-{n}" / ("APS0" if n == 4 else "APS1"), *habits)
    saved(folder, "all: eval.ml\n", "group-6/APS1/Makefile")
    script(folder, "group-7/APS1/exeprog", stand_ins.script("run"))
    seconds_to_grade(folder, scratch / "out")


if __name__ == "__main__":
    with serving() as server:
        pictured(server, Path(sys.argv[1])) if sys.argv[1:] else main(server)
