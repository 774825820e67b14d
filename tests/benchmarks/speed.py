"""Speed as ratios within one run: python -m tests.benchmarks.speed [engines] [startup] [scaling]

Each measurement is a process of its own, so that its peak memory is its own.
"""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean, median

import denot
from denot.engine.pipeline import Transcript
from denot.engine.settings import Settings
from denot.engine.translator.execution import compiled
from denot.messages.limits import headroom
from denot.teaching.languages.language import APS
from tests.benchmarks import baseline

PROGRAMS = Path(__file__).with_name("programs")
HEAVY = ("fib", "closures", "deep", "collatz", "hanoi", "sieve", "queens")
SCALED = {
    "commands": lambda n: "[VAR x int; SET x 0;" + "SET x (add x 1);" * n + "ECHO x]",
    "names in scope": lambda n: (
        "[" + "".join(f"CONST x{i} int {i};" for i in range(n)) + "ECHO x0]"
    ),
    "cells of a vector": lambda n: (
        f"[CONST v (vec int) (alloc {10 * n}); VAR i int; SET i 0;"
        "WHILE (lt i (len v)) [SET (nth v i) i; SET i (add i 1)]]"
    ),
    "echoes": lambda n: f"[VAR i int; SET i 0; WHILE (lt i {10 * n}) [ECHO i; SET i (add i 1)]]",
}


def best(work, times):
    def seconds():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(seconds() for _ in range(times))


def measure(name, engine):
    """Evaluation only: the program is parsed, checked and translated beforehand."""
    program = denot.check((PROGRAMS / f"{name}.aps").read_bytes()).unwrap()
    transcript, plain = Transcript(), getattr(baseline, name)
    with headroom():
        if engine == "fast":
            work, times = compiled(program, Settings(), transcript.echo), 7
        else:
            work, times = (lambda: APS.evaluate(program, Settings(), transcript)), 1
        before, seconds, after = best(plain, 4), best(work, times), best(plain, 4)
        assert transcript.output[-1] == plain()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(json.dumps([seconds, seconds / min(before, after), megabytes]))


def engines():
    print("| Program | Equations | Seconds | Peak MB | `--fast` | Seconds | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    ratios = []
    for name in HEAVY:
        command = [sys.executable, "-m", __spec__.name, "measure", name]
        pair = [json.loads(subprocess.check_output([*command, e])) for e in ("equations", "fast")]
        ratios.append([ratio for _, ratio, _ in pair])
        cells = [
            f"{ratio:.{i}f}× | {s:.{i + 1}f} | {mb:.0f}" for i, (s, ratio, mb) in enumerate(pair)
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    equations, fast = map(geometric_mean, zip(*ratios, strict=True))
    print(f"| geometric mean | {equations:.0f}× | | | {fast:.1f}× | | |\n")


def startup():
    def seconds(*words):
        start = time.perf_counter()
        done = subprocess.run([sys.executable, *words], capture_output=True)
        assert not done.stderr, done.stderr
        return time.perf_counter() - start

    def ratio(times, *words):
        """The two are timed in turn, so that a busy moment slows both."""
        return median(seconds(*words) / seconds("-c", "pass") for _ in range(times))

    print("| Command | Times `python -c pass` |\n|---|---|")
    print(f"| `hello.aps` | {ratio(51, '-m', 'denot', PROGRAMS / 'hello.aps'):.1f}× |")
    if corpus := os.environ.get("DENOT_CORPUS"):
        expected = json.loads(Path(corpus, "expected.json").read_bytes())
        files = [Path(corpus, "programs", n) for n, e in expected.items() if e["status"] != "limit"]
        batch = ratio(7, "-m", "denot", "run", "--json", *files)
        print(f"| `run --json` on {len(files)} public programs | {batch:.0f}× |")
    print()


def scaling():
    print("| Ten times the | Takes |\n|---|---|")
    for what, source in SCALED.items():
        small, large = (best(lambda: denot.run(source(n)), 3) for n in (4_000, 40_000))  # noqa: B023
        assert denot.run(source(40_000)).status == "ok"
        print(f"| {what} | {large / small:.1f}× |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["measure"]:
        measure(*sys.argv[2:])
    else:
        for part in (engines, startup, scaling):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
