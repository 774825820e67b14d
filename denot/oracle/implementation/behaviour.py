"""What an implementation does with a program, as far as it can be seen from outside."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from denot.messages.words import short_number

Stage = Literal["run", "check"]
STAGES: tuple[Stage, ...] = ("run", "check")
Kind = Literal["output", "error", "accepted", "refused", "timeout", "signal", "flood", "anything"]

_INTEGERS_SHOWN, _BEFORE_A_DIFFERENCE = 30, 3
_TEXTS: dict[Kind, str] = {
    "error": "an error (a non-zero exit)",
    "accepted": "accepted",
    "refused": "refused as ill typed",
    "timeout": "no end before the time-out",
    "signal": "death by a signal",
    "flood": "a flood of output",
    "anything": "anything",
}


@dataclass(frozen=True)
class Behaviour:
    """`output` is for the kind "output" only: what precedes an error is never compared."""

    kind: Kind
    output: tuple[int, ...] = ()

    def foretells(self, observed: "Behaviour") -> bool:
        """An endless recursion can show as a time-out, a flood, or a stack that overflows."""
        endless = self.kind == "timeout" and observed.kind in (
            "timeout",
            "flood",
            "signal",
            "error",
        )
        return self == observed or self.kind == "anything" or endless

    def beside(self, other: "Behaviour") -> str:
        """As text. Of a long output, the part where it leaves the other."""
        if self.kind != "output":
            return _TEXTS[self.kind]
        pairs = enumerate(zip(self.output, other.output, strict=False))
        shared = next(
            (n for n, (a, b) in pairs if a != b), min(map(len, (self.output, other.output)))
        )
        start = shared - _BEFORE_A_DIFFERENCE if shared >= _INTEGERS_SHOWN and self != other else 0
        part = self.output[start : start + _INTEGERS_SHOWN]
        is_abridged = list(map(short_number, part)) != list(map(str, part))
        words = [f"… ({start} the same)"] * bool(start) + [
            str(n) if is_abridged and start + i == shared and self != other else short_number(n)
            for i, n in enumerate(part)
        ]
        return " ".join(words + ["…"] * (len(self.output) > start + len(part))) or "no output"

    def __str__(self) -> str:
        return self.beside(self)


ERROR, ACCEPTED, REFUSED = Behaviour("error"), Behaviour("accepted"), Behaviour("refused")
ENDLESS, ANYTHING = Behaviour("timeout"), Behaviour("anything")


class Place(NamedTuple):
    """A line of the implementation's own source."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


@dataclass(frozen=True)
class Run:
    """One process, unread. `cut` says why denot ended it."""

    stdout: str = ""
    stderr: str = ""
    exit_code: int | None = 0
    cut: Kind | None = None
    seconds: float = 0.0
    stopped_at: Place | None = None

    @property
    def printed(self) -> str:
        return f"{self.stdout}\n{self.stderr}"


@dataclass(frozen=True)
class Observation:
    """A run, read. `text` is the program as it was given, and `said` what stood out in the run."""

    behaviour: Behaviour
    text: str
    run: Run
    said: str

    def beside(self, expected: Behaviour) -> str:
        code = self.run.exit_code
        if self.behaviour == ERROR:
            return f"an error (exit {code})"
        # A syntax error is a refusal too, so the reason is left to what the command said.
        text = "refused" if self.behaviour == REFUSED else self.behaviour.beside(expected)
        return text + (f" (exit {code})" if code else "")
