"""Before anything is judged: how the command is called, what it prints, how it spells things."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from denot.messages.source import Source
from denot.messages.words import printable
from denot.oracle.implementation import readings
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Run
from denot.oracle.implementation.process import CannotStart
from denot.oracle.implementation.readings import Sample
from denot.oracle.implementation.runner import CASE_FILE, Implementation
from denot.oracle.implementation.shell import start_advice
from denot.oracle.implementation.spellings import OF_PROGRAMS, PROBES, Dialect, spelt
from denot.syntax.levels import Level, includes
from denot.syntax.parser import parse_program

FIRST_PROGRAM = "[ECHO 42]"
_LINES_SHOWN = 8
_MISSING_FILE = re.compile(r"No such file|: (command )?not found|does not exist")
_UNREADABLE = "[ECHO ]\n"
_UNBOUND = "[ECHO (y 3)]"
_MISMATCH = "[CONST x bool 5; ECHO 7]"
# Neither `true` nor `false` stands in these: a checker may print one for its verdict.
_WELL_TYPED = (FIRST_PROGRAM, "[CONST x int 5; ECHO x]", "[CONST x int 5; CONST y int x; ECHO 7]")
_ILL_TYPED = (
    "[ECHO y]",
    _MISMATCH,
    "[CONST x int y; ECHO 7]",
    "[CONST x int 5; CONST y bool x; ECHO 7]",
    "[CONST x int true; ECHO 7]",
)
# Each echo is a number that noise is unlikely to hold.
_ECHOING: tuple[tuple[Level, str, tuple[int, ...]], ...] = (
    ("aps0", "[CONST x int 8111; ECHO (add 7000 13)]", (7013,)),
    ("aps0", "[ECHO (sub 0 5309)]", (-5309,)),
    ("aps0", "[FUN f int [x:int] 6007; ECHO (f 8111)]", (6007,)),
    ("aps1", "[VAR y int; SET y 8111; SET y 6113; ECHO y]", (6113,)),
    ("aps1", "[ECHO 4217; ECHO 6113; ECHO 5309]", (4217, 6113, 5309)),
)


class CannotBegin(Exception):
    """The command fails on the simplest program. The text says what to try."""


@dataclass(frozen=True)
class Surface:
    """`adapter` is `given`, with what was found out. `noise` is printed by every run that passes.

    `commonplace` are runs that failed as many do: first on bad syntax, then on an unknown name
    or a wrong type.
    """

    given: Adapter
    adapter: Adapter
    dialect: Dialect = ()
    noise: frozenset[str] = frozenset()
    commonplace: tuple[Sample, ...] = ()
    samples: tuple[Sample, ...] = ()

    @cached_property
    def is_noisy(self) -> bool:
        return readings.is_noisy(self.adapter, self.samples)


def learn(implementation: Implementation, given: Adapter, level: Level) -> Surface:
    try:
        return _Learner(implementation, given, replace(given, jobs=1)).surface(level)
    except CannotStart as error:
        advice = start_advice(given.command, given.folder)
        lines = [f"cannot start {given.command_line(CASE_FILE)}: {str(error).lower()}"]
        raise CannotBegin(_text([*lines, *[f"hint: {advice}"] * bool(advice)])) from None


@dataclass
class _Learner:
    """It runs one program at a time, since runs may disturb each other."""

    implementation: Implementation
    given: Adapter
    adapter: Adapter
    dialect: Dialect = ()
    _runs: dict[tuple[str, bool], Run] = field(default_factory=dict)

    def surface(self, level: Level) -> Surface:
        self._begin()
        for probe in PROBES:
            if includes(level, probe.level) and not self._works(probe.text, self.dialect):
                tried = ((*self.dialect, spelling) for spelling in probe.spellings)
                self.dialect = next(
                    (d for d in tried if self._is_theirs(probe.text, d)), self.dialect
                )
        good = [
            self._sample(probe.text, self._success(4217))
            for probe in PROBES
            if includes(level, probe.level) and self._works(probe.text, self.dialect)
        ]
        bad = [self._unreadable(), self._sample(_UNBOUND, ERROR)]
        if self.adapter.stage == "run":
            echoing = [
                self._sample(text, Behaviour("output", output))
                for since, text, output in _ECHOING
                if includes(level, since)
            ]
            good += [s for s in echoing if _shows(s.run, s.expected.output[-1])]
            good.insert(0, self._sample(FIRST_PROGRAM, self._success(42)))
            failing = [self._sample("[ECHO (div 1 0)]", ERROR), *bad]
            self.adapter = readings.reading_of_errors(self.adapter, good, failing)
            self.adapter = readings.reading_of_integers(self.adapter, good[::-1])
        else:
            good.insert(0, self._sample(FIRST_PROGRAM, ACCEPTED))
            bad.append(self._sample(_MISMATCH, REFUSED))
        noise = frozenset.intersection(*[frozenset(s.run.printed.splitlines()) for s in good])
        adapter = replace(self.adapter, jobs=self.given.jobs)
        return Surface(self.given, adapter, self.dialect, noise, tuple(bad), tuple(good))

    def _success(self, n: int) -> Behaviour:
        return Behaviour("output", (n,)) if self.adapter.stage == "run" else ACCEPTED

    def _run(self, text: str) -> Run:
        if (key := (text, bool(self.adapter.stdin))) not in self._runs:
            (self._runs[key],) = self.implementation.run(self.adapter, [text])
        return self._runs[key]

    def _sample(self, text: str, expected: Behaviour, dialect: Dialect | None = None) -> Sample:
        program = parse_program(Source("probe", text))
        text = spelt(program, text, self.dialect if dialect is None else dialect)
        return Sample(text, expected, self._run(text))

    def _unreadable(self) -> Sample:
        return Sample(_UNREADABLE, REFUSED, self._run(_UNREADABLE))

    def _works(self, text: str, dialect: Dialect) -> bool:
        run = self._sample(text, ACCEPTED, dialect).run
        seen = self.adapter.read(run)
        return seen == ACCEPTED or (seen.kind == "output" and _shows(run, 4217))

    def _is_theirs(self, text: str, dialect: Dialect) -> bool:
        """The last spelling of `dialect` works, and nonsense in the same place does not."""
        *others, last = dialect
        if not self._works(text, dialect):
            return False
        return not (last.nonsense and self._works(text, (*others, last.nonsense)))

    def _ways_in(self) -> Iterator[Run]:
        """Try each way of giving the first program, the usual one first."""
        has_path = any("{}" in word for word in self.given.command)
        can_change = self.given.stdin is None and not has_path
        for dialect in ((), *[(spelling,) for spelling in OF_PROGRAMS]):
            cut = []
            for stdin in (self.given.stdin, *[True] * can_change):
                self.adapter, self.dialect = replace(self.given, jobs=1, stdin=stdin), dialect
                yield (run := self._sample(FIRST_PROGRAM, ACCEPTED).run)
                cut.append(run.cut)
            if any(cut):
                return

    def _begin(self) -> None:
        if not (self._begin_evaluator() if self.given.stage == "run" else self._begin_checker()):
            self.adapter, self.dialect = replace(self.given, jobs=1), ()
            sample = self._sample(FIRST_PROGRAM, self._success(42))
            is_broken = _MISSING_FILE.search(sample.run.stderr)
            if is_broken or self.adapter.read(sample.run) != sample.expected:
                raise CannotBegin(_complaint(self.given, sample))

    def _begin_evaluator(self) -> bool:
        for run in self._ways_in():
            if self.adapter.pattern and 42 not in self.adapter.integers(run.stdout):
                continue
            if _shows(run, 42) and self.adapter.read(run).kind == "output":
                return True
        # A message may quote the program, so a failing exit is trusted only with a computed echo.
        for run in self._ways_in() if self.given.ok_exit is None else ():
            self.adapter = replace(self.adapter, ok_exit=run.exit_code)
            if _shows(run, 42) and self._works("[ECHO (add 4200 17)]", self.dialect):
                return bool(run.exit_code)
        return False

    def _begin_checker(self) -> bool:
        endings = []
        for run in self._ways_in():
            if (ending := (run.exit_code, run.printed)) in endings or run.cut:
                continue
            endings.append(ending)
            good = [self._sample(text, ACCEPTED) for text in _WELL_TYPED]
            bad: list[Sample] = []
            for text in _ILL_TYPED:
                if sum(bool(sample.run.cut) for sample in bad) < 2:
                    bad.append(self._sample(text, REFUSED))
            if found := readings.reading_of_verdicts(self.adapter, good, bad, self._unreadable()):
                self.adapter = found
                return True
        return False


def _shows(run: Run, n: int) -> bool:
    """In `4242[42]`, each echo is printed at once, and again in the final list."""
    return bool(re.search(str(n) if abs(n) > 999 else rf"(?<!\d){n}(?!\d)", run.stdout))


def _complaint(adapter: Adapter, sample: Sample) -> str:
    run, seen = sample.run, adapter.read(sample.run)
    lines = [
        f"the command fails on {FIRST_PROGRAM}, so nothing else was tried",
        f"  ran       {adapter.command_line(CASE_FILE)}",
        f"  expected  {sample.expected}",
        f"  actual    {f'an error (exit {run.exit_code})' if seen == ERROR else seen}",
    ]
    for stream, text in (("stdout", run.stdout), ("stderr", run.stderr)):
        lines += [f"  {stream}    {line[:200]}" for line in text.splitlines()[:_LINES_SHOWN]]
    advice = start_advice(adapter.command, adapter.folder) or _advice(adapter, run)
    return _text([*lines, *f"hint: {advice}".split("\n")])


def _advice(adapter: Adapter, run: Run) -> str:
    if run.cut == "timeout":
        return "if it is only slow to start, raise --timeout"
    if _MISSING_FILE.search(run.stderr):
        return "a file that it needs seems to be missing: look at its paths, or build it first"
    if "Unexpected end of file" in run.stderr:
        return "Prolog's `read` wants a full stop after the term: print one"
    if flags := replace(adapter, jobs=None).flags_beyond(Adapter(adapter.command)):
        return f"without {flags}, denot finds out by itself how to run and read it"
    if adapter.stage == "check":
        return "a checker must accept this program; put {} where the path belongs"
    if run.exit_code == 0:
        return "it must print 42 on standard output; for a type checker, add --stage check"
    return "it must print 42; put {} where the program's path belongs"


def _text(lines: Sequence[str]) -> str:
    return "\n".join(printable(line) for text in lines for line in text.split("\n"))
