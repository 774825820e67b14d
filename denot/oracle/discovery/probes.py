"""Telling an evaluator, a printer of terms and a type checker apart by what they answer."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path

from denot.messages.source import Source
from denot.oracle.discovery.workshop import Workshop
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Run, Stage
from denot.oracle.implementation.spellings import OF_PROGRAMS, Dialect, spelt
from denot.syntax.levels import Level
from denot.syntax.parser import parse_program

PLAIN, SUM = "[ECHO 4321]", "[ECHO (add 4000 321)]"
# A well-typed program and an ill-typed one, made of the same words. So a command that only prints
# the program, or evaluates it, prints the same words for both.
_TWINS = (
    ("[CONST x int 5; CONST y bool true; ECHO 7]", "[CONST x bool 5; CONST y int true; ECHO 7]"),
    (
        "[CONST x int 5; CONST y bool (lt 1 2); ECHO 7]",
        "[CONST x bool 5; CONST y int (lt 1 2); ECHO 7]",
    ),
    (
        "[CONST x int 5; FUN f int [y:int] x; ECHO 7]",
        "[FUN f int [y:int] x; CONST x int 5; ECHO 7]",
    ),
)
# An evaluator tells these apart too, so they say nothing about a command that evaluates.
_OTHER_TWINS = (
    ("[CONST x int 5; CONST y int x; ECHO 7]", "[CONST y int x; CONST x int 5; ECHO 7]"),
    ("[ECHO (if (lt 1 2) 7 3)]", "[ECHO (if 7 (lt 1 2) 3)]"),
)
# Each echoes 4321. One program that works is enough for its level, as another may meet a bug.
_LADDER: tuple[tuple[Level, str], ...] = (
    ("aps0", SUM),
    ("aps0", "[FUN f int [x:int] (add x 321); ECHO (f 4000)]"),
    ("aps1", "[VAR x int; SET x (add 4000 321); ECHO x]"),
    ("aps1", f"[WHILE (lt 2 1) [ECHO 1]; {SUM[1:]}"),
    ("aps1a", "[VAR x int; PROC p [var y:int] [SET y (add 4000 321)]; CALL p (adr x); ECHO x]"),
    ("aps1a", f"[PROC p [var y:int] [ECHO 1]; {SUM[1:]}"),
    ("aps2", "[ECHO (add 4319 (len (alloc 2)))]"),
    ("aps2", f"[CONST v (vec int) (alloc 2); {SUM[1:]}"),
    ("aps3", "[FUN f int [x:int] [RETURN x]; ECHO (add 4000 (f 321))]"),
    ("aps3", f"[FUN f int [x:int] [RETURN 1]; {SUM[1:]}"),
)
# Prolog quotes a part of a term that it cannot read, and that part differs between twins.
_UNREADABLE_TERM = re.compile(r"(?i)stream \w+:\d+:\d+:? syntax error")


@dataclass(frozen=True)
class Candidate:
    """A command that may be a stage of the project."""

    adapter: Adapter
    workshop: Workshop
    dialect: Dialect = ()

    def answer(self, text: str) -> Run:
        program = parse_program(Source("probe", text))
        return self.workshop.answer(self.adapter, spelt(program, text, self.dialect))

    def serves(self, stage: Stage) -> bool:
        return self.evaluates if stage == "run" else bool(self._verdict)

    @cached_property
    def evaluates(self) -> bool:
        """The second test is for an evaluator whose `add` is broken, or is spelt another way."""
        plain = self.answer(PLAIN).stdout
        if "4321" in self.answer(SUM).stdout:
            return True
        return "4321" in plain and not self.prints_terms and "echo" not in plain.lower()

    @cached_property
    def prints_terms(self) -> bool:
        return bool(re.search(r"(?s)[a-z]\w*\s*\(.*4321.*\)", self.answer(PLAIN).stdout))

    def levels(self, stage: Stage) -> list[Level]:
        """The level of each program of the ladder that works."""
        return [level for level, text in _LADDER if self._passes(stage, self.answer(text))]

    def programs_read(self) -> int:
        return sum(self.answer(text).exit_code == 0 for _, text in _LADDER)

    def _passes(self, stage: Stage, run: Run) -> bool:
        if stage == "run":
            return "4321" in run.stdout
        accepting, refusing = self._verdict or (set(), set())
        signs, usual_exit = _signs(run), self.answer(PLAIN).exit_code
        return accepting <= signs and not refusing & signs and run.exit_code == usual_exit

    @cached_property
    def _verdict(self) -> tuple[set[str], set[str]] | None:
        """The signs that it has accepted a program, and the signs that it has refused one."""
        plain = self.answer(PLAIN)
        if plain.cut or _UNREADABLE_TERM.search(plain.stderr):
            return None
        verdict = self._told_apart(self.evaluates)
        return self._told_apart(True) if verdict and self._evaluates_unseen() else verdict

    def _evaluates_unseen(self) -> bool:
        """An evaluator whose ECHO prints nothing, or prints on standard error, is no checker."""
        if self.evaluates or "4321" in self.answer(SUM).stderr:
            return True
        return _signs(self.answer("[ECHO (div 0 2)]")) != _signs(self.answer("[ECHO (div 2 0)]"))

    def _told_apart(self, evaluates: bool) -> tuple[set[str], set[str]] | None:
        """An evaluator may test some types as it runs, so it must tell two pairs apart."""
        needed = 1 + evaluates
        for twins in _TWINS if evaluates else (*_TWINS, *_OTHER_TWINS):
            accepting, refusing = self._differences(*twins)
            if (accepting or refusing) and not self.answer(twins[1]).cut:
                # Messages that two processes write at once mix at random. A verdict comes again.
                again = self._differences(*[text.replace("7", "8") for text in twins])
                accepting, refusing = accepting & again[0], refusing & again[1]
            needed -= bool(accepting or refusing)
            if not needed:
                return accepting, refusing
        return None

    def _differences(self, well_typed: str, ill_typed: str) -> tuple[set[str], set[str]]:
        """The plain program is well typed too, so it must be on the side of the first twin."""
        plain, good, bad = (_signs(self.answer(text)) for text in (PLAIN, well_typed, ill_typed))
        return (set(), set()) if (bad - good) & plain else ((good - bad) & plain, bad - good)

    def accepts_any_term(self) -> bool:
        """A Prolog goal so faulty that it refuses no twin. It still fails when it gets no term."""
        plain = self.answer(PLAIN)
        if plain.exit_code != 0 or self.evaluates or self.prints_terms:
            return False
        no_term = self.workshop.answer(self.adapter, "[ECHO ]\n")
        return (no_term.exit_code, no_term.stdout) != (0, plain.stdout)


def ways_to_run(command: Sequence[str], folder: Path, workshop: Workshop) -> Iterator[Candidate]:
    """By path and on standard input, in the course's syntax and then in the known others.

    A way is skipped if it makes no difference to the answer.
    """
    by_path = Adapter((*command, "{}"), folder=str(folder))
    on_stdin = Adapter(tuple(command), stdin=True, folder=str(folder))
    dialects: list[Dialect] = [(), *[(spelling,) for spelling in OF_PROGRAMS]]
    answers = set()
    for dialect, adapter in product(dialects, (by_path, on_stdin)):
        run = (way := Candidate(adapter, workshop, dialect)).answer(PLAIN)
        if (answer := (run.exit_code, re.sub(r"\b_\w+", "_", run.printed))) not in answers:
            answers.add(answer)
            yield way


def _signs(run: Run) -> set[str]:
    """How it ended, and its words, but for numbers and Prolog's variables."""
    words = re.findall(r"\b[^\W\d_]\w*", run.printed[:20_000])
    digits = re.findall(r"(?m)^\s*([01])\s*$", run.stdout)
    return {f"exit {run.exit_code}", *words, *digits}
