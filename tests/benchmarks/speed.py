"""Speed as ratios within one run: python -m tests.benchmarks.speed [PART...]

The parts are whole, engines, startup, scaling and handover. A ratio that has a target is shown
with it, and the exit code is 1 if one is missed.
"""

import compileall
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean, median

import denot
from denot.engine import choice
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.engine.translator.execution import compiled
from denot.kernel.room import headroom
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


missed = []


def against(target, figure, digits=1, unit="×"):
    if figure > target:
        missed.append(figure)
    return f"{figure:.{digits}f}{unit} ({'MISSED: ' * (figure > target)}at most {target})"


def process(*words):
    """The seconds that Python takes on these words, and what it prints."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *words], capture_output=True)
    assert not done.stderr, done.stderr
    return time.perf_counter() - start, done.stdout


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
    settings = Settings(engine=engine)
    with headroom():
        if engine == "fast":
            work, times = compiled(program, settings, transcript.echo), 8
        else:
            work, times = (lambda: APS.evaluate(program, settings, transcript)), 1
        before, seconds, after = best(plain, 4), best(work, times), best(plain, 4)
        assert transcript.output[-1] == plain()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(json.dumps([seconds, seconds / min(before, after), megabytes]))


def whole():
    """With no flag, from the start of the process to its end."""
    print("| Program | `python -m denot` | Seconds |\n|---|---|---|")
    ratios = []
    for name in HEAVY:
        commands = ["-m", "denot", PROGRAMS / f"{name}.aps"], [baseline.__file__, name]
        turns = [[process(*words) for words in commands] for _ in range(7)]
        assert len({printed for turn in turns for _, printed in turn}) == 1
        ratios.append(median(ours / plain for (ours, _), (plain, _) in turns))
        seconds = median(ours for (ours, _), _ in turns)
        print(f"| {name} | {ratios[-1]:.1f}× | {seconds:.2f} |", flush=True)
    print(f"| geometric mean | {against(6, geometric_mean(ratios))} | |\n")


def engines():
    """Each measurement is a process of its own, so that its peak memory is its own."""
    print("| Program | Equations | Seconds | Peak MB | Fast | Seconds | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    ratios = []
    for name in HEAVY:
        command = [sys.executable, "-m", __spec__.name, "measure", name]
        pair = [json.loads(subprocess.check_output([*command, e])) for e in ("equations", "fast")]
        if name == "deep":
            deep = against(400, pair[0][2], 0, " MB")
        ratios.append([ratio for _, ratio, _ in pair])
        cells = [
            f"{ratio:.{i}f}× | {s:.{i + 1}f} | {mb:.0f}" for i, (s, ratio, mb) in enumerate(pair)
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    equations, fast = map(geometric_mean, zip(*ratios, strict=True))
    print(f"| geometric mean | {against(250, equations, 0)} | | | {against(1.5, fast, 2)} | | |")
    print(f"\n`deep` with the equations: {deep}\n")


def startup():
    def ratio(times, *words):
        """The two are timed in turn, so that a busy moment slows both."""
        return median(process(*words)[0] / process("-c", "pass")[0] for _ in range(times))

    print("| Command | Times `python -c pass` |\n|---|---|")
    print(f"| `hello.aps` | {against(12, ratio(51, '-m', 'denot', PROGRAMS / 'hello.aps'))} |")
    if corpus := os.environ.get("DENOT_CORPUS"):
        expected = json.loads(Path(corpus, "expected.json").read_bytes())
        files = [Path(corpus, "programs", n) for n, e in expected.items() if e["status"] != "limit"]
        batch = ratio(7, "-m", "denot", "run", "--json", *files)
        print(f"| `run --json` on {len(files)} public programs | {against(100, batch, 0)} |")
    print()


def scaling():
    """Ten small runs last as long as a large one, so a slow moment is as likely to hit either."""

    def seconds(source, times):
        start = time.process_time()
        for _ in range(times):
            assert denot.run(source, engine="equations").status == "ok"
        return (time.process_time() - start) / times

    print("| Ten times the | Takes |\n|---|---|")
    for what, source in SCALED.items():
        ratio = median(seconds(source(40_000), 1) / seconds(source(4_000), 10) for _ in range(5))
        print(f"| {what} | {against(12, ratio)} |", flush=True)
    print()


def handover():
    """What `auto` spends on the equations, beside the cost of loading and using the translator."""
    script = (
        "import sys, time, denot; _, path, engine, steps = sys.argv; source = open(path).read();"
        "denot.run(source, max_steps=0); start = time.perf_counter();"
        "denot.run(source, engine=engine, max_steps=int(steps));"
        "print(time.perf_counter() - start)"
    )

    def seconds(name, engine, steps):
        words = "-c", script, PROGRAMS / f"{name}.aps", engine, str(steps)
        return min(float(process(*words)[1]) for _ in range(3))

    steps = choice.HANDOVER_STEPS
    print(f"| Program | {steps:,} steps, ms | Changing engines, ms |\n|---|---|---|")
    for name in HEAVY:
        parsing = seconds(name, "equations", 0)
        waited, changing = seconds(name, "equations", steps), seconds(name, "fast", 0)
        print(f"| {name} | {1000 * (waited - parsing):.0f} | {1000 * (changing - parsing):.0f} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["measure"]:
        measure(*sys.argv[2:])
    else:
        compileall.compile_dir(denot.__path__[0], quiet=1)
        for part in (whole, engines, startup, scaling, handover):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
        sys.exit(bool(missed))
