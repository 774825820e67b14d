"""What an implementation does with a program, as far as it can be seen from outside."""

from dataclasses import dataclass
from typing import Literal

from denot.messages.words import short_number

Stage = Literal["run", "check"]
Kind = Literal["output", "error", "accepted", "refused", "timeout", "signal", "flood"]

_INTEGERS_SHOWN = 30
_TEXTS: dict[Kind, str] = {
    "error": "an error (a non-zero exit)",
    "accepted": "accepted",
    "refused": "refused as ill typed",
    "timeout": "no end before the time-out",
    "signal": "death by a signal",
    "flood": "a flood of output",
}


@dataclass(frozen=True)
class Behaviour:
    """`output` is for the kind "output" only: what precedes an error is never compared."""

    kind: Kind
    output: tuple[int, ...] = ()

    def foretells(self, observed: "Behaviour") -> bool:
        """An endless recursion can show as a time-out, a flood, or a stack that overflows."""
        endless = ("timeout", "flood", "signal", "error")
        return self == observed or (self.kind == "timeout" and observed.kind in endless)

    def __str__(self) -> str:
        if self.kind != "output":
            return _TEXTS[self.kind]
        shown = [short_number(n) for n in self.output[:_INTEGERS_SHOWN]]
        return " ".join(shown + ["…"] * (len(self.output) > len(shown))) or "no output"


ERROR, ACCEPTED, REFUSED = Behaviour("error"), Behaviour("accepted"), Behaviour("refused")
ENDLESS = Behaviour("timeout")


@dataclass(frozen=True)
class Observation:
    behaviour: Behaviour
    stdout: str = ""
    stderr: str = ""
    exit_code: int | None = None
    seconds: float = 0.0

    def __str__(self) -> str:
        if not self.exit_code:
            return str(self.behaviour)
        return (
            f"{'an error' if self.behaviour == ERROR else self.behaviour} (exit {self.exit_code})"
        )
