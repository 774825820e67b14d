"""Which way of reading a command fits its runs on programs whose results are known."""

import re
import string
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from denot.oracle.implementation.adapter import Adapter, regex
from denot.oracle.implementation.behaviour import ACCEPTED, REFUSED, Behaviour, Run

_NUMBER = r"(-?\d+)"
_PATTERNS = (
    rf"^\s*{_NUMBER}\s*$",
    r"-?\d+",
    # Lines with no letter, the last line, a list that ends the output, and any list.
    rf"^.*[A-Za-z].*$|{_NUMBER}",
    rf"{_NUMBER}(?=.*\s*\Z)",
    rf"{_NUMBER}(?=[-\d,; ]*\]\s*\Z)",
    rf"{_NUMBER}(?=[,;\]])",
)
_VERDICT = re.compile(r"(?i)ko|ok|no|nop|yes|true|false|void|fail|err|exception|fatal|mal|bien|ill")
_APPROVAL = re.compile(r"(?i)\\b(ok|yes|oui|bien|well|success|accepted)\\b")
_SAMPLES_FOR_LABELS = 4


class Sample(NamedTuple):
    text: str
    expected: Behaviour
    run: Run


def right(adapter: Adapter, samples: Sequence[Sample]) -> set[int]:
    return {n for n, sample in enumerate(samples) if adapter.read(sample.run) == sample.expected}


def is_among(echoes: Sequence[int], printed: Sequence[int]) -> bool:
    rest = iter(printed)
    return all(n in rest for n in echoes)


def is_buried(expected: Behaviour, seen: Behaviour) -> bool:
    """Whether the right echoes were printed, among other integers."""
    are_outputs = expected.kind == seen.kind == "output"
    return are_outputs and expected != seen and is_among(expected.output, seen.output)


def is_noisy(adapter: Adapter, samples: Sequence[Sample]) -> bool:
    """Whether two programs at least print integers that none of their `ECHO` can have given."""

    def has_noise(sample: Sample) -> bool:
        seen, echoes = adapter.read(sample.run), sample.expected.output
        all_are_run = sample.text.upper().count("ECHO") == len(echoes)
        return all_are_run and is_buried(sample.expected, seen) and set(seen.output) != set(echoes)

    return sum(map(has_noise, samples)) > 1


def reading_of_integers(adapter: Adapter, samples: Sequence[Sample]) -> Adapter:
    """The first that gets the most samples right, and failing that, finds their echoes at all.

    It must spoil no sample that `adapter` reads rightly, and lose no echo that it sees.
    """

    def gains(reading: Adapter) -> set[object]:
        seen = [set(s.expected.output) & set(reading.read(s.run).output) for s in samples]
        return {*right(reading, samples), *[(n, z) for n, zs in enumerate(seen) for z in zs]}

    def merit(reading: Adapter) -> tuple[int, int]:
        found = [is_among(s.expected.output, reading.read(s.run).output) for s in samples]
        return len(right(reading, samples)), sum(found)

    orders = [adapter.reversed] if adapter.reversed is not None else [None, True]
    patterns = [adapter.pattern] if adapter.pattern else [None, *_patterns(samples)]
    readings = [replace(adapter, pattern=p, reversed=order) for p in patterns for order in orders]
    return max([r for r in readings if gains(r) >= gains(adapter)], key=merit)


def finer_reading(adapter: Adapter, samples: Sequence[Sample]) -> Adapter:
    """A pattern for noise that only some constructs print. It must spoil no sample."""
    so_far = right(adapter, samples)
    noisy = [
        sample
        for n, sample in enumerate(samples)
        if n not in so_far and sample.expected.output and re.search(r"[^-\d\s]", sample.run.stdout)
    ]
    readings = [replace(adapter, pattern=pattern) for pattern in _patterns(noisy)] if noisy else []
    better = [(len(found), r) for r in readings if (found := right(r, samples)) > so_far]
    return max(better, key=lambda pair: pair[0])[1] if better else adapter


def _patterns(samples: Sequence[Sample]) -> list[re.Pattern[str]]:
    around = [pattern for s in samples[:_SAMPLES_FOR_LABELS] for pattern in _around_an_echo(s)]
    return [regex(pattern) for pattern in dict.fromkeys([*_PATTERNS, *around])]


def _around_an_echo(sample: Sample) -> Iterator[str]:
    """Patterns made of what stands beside an echo: a label, a suffix, or a heading above."""
    stdout = sample.run.stdout[-2_000:]
    for echo in sample.expected.output[:1]:
        for found in re.finditer(rf"(?<!\d){echo}(?!\d)", stdout):
            before, after = stdout[: found.start()], stdout[found.end() :]
            if label := re.search(r"(?:[^\W\d]+[^\w\n]{0,4}|[^\w\s]+ ?)\Z", before):
                yield _literal(label[0]) + _NUMBER
            if suffix := re.match(r" ?(?:[^\w\s]|[^\W\d]+)", after):
                yield f"{_NUMBER}(?={_literal(suffix[0])})"
            if heading := re.search(r"([^\W\d]{2,})\W*\Z", before):
                yield rf"{_NUMBER}(?![\s\S]*{heading[1]})"


def _literal(text: str) -> str:
    return re.escape(text).replace("\\ ", " ")


def reading_of_errors(adapter: Adapter, good: Sequence[Sample], bad: Sequence[Sample]) -> Adapter:
    """For an evaluator that prints an error, and exits as if all were well."""
    missed = [sample for sample in bad if adapter.read(sample.run).kind == "output"]
    # A number would be a result, such as 0 for an unknown name, and other programs echo it.
    words = _telling_words(missed, good, unfit=set(string.digits))
    return replace(adapter, error=adapter.error or words)


def reading_of_verdicts(
    adapter: Adapter, good: Sequence[Sample], bad: Sequence[Sample], unreadable: Sample
) -> Adapter | None:
    """One that tells the well-typed samples from the others, if any does.

    A printed verdict is preferred to the exit code, since the program may be run afterwards.
    """
    readings = [adapter]
    if not (adapter.accept or adapter.reject):
        ended = [sample for sample in bad if not sample.run.cut]
        reject = _telling_words([*ended, unreadable], good)
        accept = _telling_words(good[:1], ended, shared_by=good)
        readings += [replace(adapter, reject=reject), replace(adapter, accept=accept)]
        if accept and _APPROVAL.fullmatch(accept.pattern):
            readings.insert(0, readings.pop())

    def refusals(reading: Adapter) -> int:
        return sum(reading.read(sample.run) == REFUSED for sample in bad)

    able = [
        reading
        for reading in readings
        if reading.read(good[0].run) == ACCEPTED and refusals(reading) >= 1 + (reading != adapter)
    ]
    samples = [*good, *bad]
    return max(
        able,
        key=lambda reading: (
            len(right(reading, samples)),
            reading.read(unreadable.run).kind != "error",
        ),
        default=None,
    )


def _telling_words(
    saying: Sequence[Sample],
    others: Sequence[Sample],
    shared_by: Sequence[Sample] = (),
    unfit: Container[str] = (),
) -> re.Pattern[str] | None:
    """A few words, of which each of `saying` prints one, and `others` print none.

    With `shared_by`, a word need only be missing from most of the others: some may be accepted.
    """
    printed = [_words(sample) for sample in others]
    tolerated = (len(others) - 1) // 2 if shared_by else 0

    def is_telling(word: str) -> bool:
        return word not in unfit and sum(word in words for words in printed) <= tolerated

    pending = [words for sample in saying if (words := list(filter(is_telling, _words(sample))))]
    chosen: list[str] = []
    while pending:
        best = max(
            pending[0],
            key=lambda word: (
                sum(word in words for words in [*pending, *map(_words, shared_by)]),
                -sum(word in words for words in printed),
                bool(_VERDICT.fullmatch(word)),
                bool(_VERDICT.match(word)),
            ),
        )
        chosen.append(best)
        pending = [words for words in pending if best not in words]
    return regex("|".join(rf"\b{word}\b" for word in chosen)) if chosen else None


def _words(sample: Sample) -> list[str]:
    """What it printed, but for what it may have copied from the program."""
    copied = set(re.findall(r"\w+", sample.text))
    words = re.findall(r"\w+", sample.run.printed[:10_000])
    kept = [w for w in words if w not in copied and not re.fullmatch(r"_\w*|\d{2,}", w)]
    return list(dict.fromkeys(kept))
