"""Generated programs of every level, through the equations, the translator and the rule checker.

python -m tests.benchmarks.agreement [--count N] [--jobs N] [--seed N]
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain
from random import Random

from returns.result import Success

from denot.engine import phases
from denot.engine.settings import BINDINGS, Settings
from denot.generation.commands import Programs
from denot.generation.tape import TAPE_LENGTH, Tape
from denot.kernel.room import collector_paused, headroom
from denot.messages.problem import attempt
from denot.syntax.levels import LEVELS
from denot.syntax.printer import show
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing
from denot.teaching.languages.language import APS

STEPS, BATCH = 300, 100


def generated(level, count, seed):
    """`count` different programs, as text."""
    texts, chance = {}, Random(seed)
    while len(texts) < count:
        texts[show(Programs(Tape(chance.randbytes(TAPE_LENGTH)), level, True, ()).program())] = None
    return list(texts)


def outcome_of(program, settings):
    transcript = phases.blank_transcript(APS, settings)
    return transcript.outcome("", attempt(lambda: APS.evaluate(program, settings, transcript)))


def disagreements(text, settings, endings):
    accepted = phases.accept(APS, text, "", settings)
    if not isinstance(accepted, Success):
        yield f"it is refused: {accepted.failure().message}"
        return
    program = accepted.unwrap()
    # `rule_names` raises at a judgement that is the instance of no rule.
    trace_typing(program, settings).rule_names()
    for binding in BINDINGS:
        trace = trace_evaluation(program, replace(settings, binding=binding))
        trace.rule_names()
        endings[binding] = trace.error.kind if trace.error else "ok"
    if endings["static"] in ("stuck", "unbound"):
        yield f"it is well typed, and {endings['static']}"
    slow, fast = (outcome_of(program, replace(settings, engine=e)) for e in ("equations", "fast"))
    if slow != fast:
        yield "the translator differs from the equations"


def examine(batch):
    """Each program of a batch, with its flags, how it ends under each binding, and its faults."""
    level, count, seed = batch
    chance, results = Random(seed), []
    with headroom(), collector_paused():
        for text in generated(level, count, seed):
            is_tight = chance.random() < 1 / 5
            steps, depth = (
                (chance.randint(0, 9), chance.randint(0, 3)) if is_tight else (STEPS,) * 2
            )
            settings, endings = Settings(level=level, max_steps=steps, max_depth=depth), {}
            try:
                faults = list(disagreements(text, settings, endings))
            except Exception as error:
                faults = [repr(error)]
            flags = f"--level {level} --max-steps {steps} --max-depth {depth}"
            results.append((text, flags, endings, faults))
    return results


def batches(count, seed):
    size = min(BATCH, -(-count // len(LEVELS)))
    for number, start in enumerate(range(0, count, size)):
        yield LEVELS[number % len(LEVELS)], min(size, count - start), f"{seed} {number}"


def report(results):
    texts, endings, failures = set(), Counter(), 0
    for done, (text, flags, ended, faults) in enumerate(chain.from_iterable(results), 1):
        texts.add(hash(text))
        endings.update(ended.items())
        failures += bool(faults)
        for fault in faults:
            print(f"{flags}: {fault}\n  {text}", flush=True)
        tally = f"{done:,} programs, {len(texts):,} different, {failures:,} with a disagreement"
        if done % 1000 == 0:
            print(tally, file=sys.stderr, flush=True)
    print("| Ending | Static binding | Dynamic binding |\n|---|---|---|")
    for kind in dict.fromkeys(kind for (_, kind), _ in endings.most_common()):
        print(f"| `{kind}` | {endings['static', kind]:,} | {endings['dynamic', kind]:,} |")
    print(f"\n{tally}")
    return 1 if failures else 0


def main(words=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for flag, default in {"--count": 1000, "--jobs": 1, "--seed": 0}.items():
        parser.add_argument(flag, type=int, default=default, help=f"default: {default}")
    options = parser.parse_args(words)
    if min(options.count, options.jobs) < 1:
        parser.error("--count and --jobs start from 1")
    work = batches(options.count, options.seed)
    if options.jobs == 1:
        return report(map(examine, work))
    with ProcessPoolExecutor(options.jobs) as pool:
        return report(pool.map(examine, work))


if __name__ == "__main__":
    sys.exit(main())
