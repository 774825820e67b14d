"""The outcome of one program: its status, its output and its error."""

from dataclasses import dataclass, field

from denot.engine.settings import Engine
from denot.messages.digits import in_full
from denot.messages.problem import Problem, Status

Rows = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class FinalState:
    """The last ρ and σ as text. `legend` defines the environments that closures mention."""

    environment: Rows
    legend: Rows
    store: Rows

    def as_json(self) -> dict[str, object]:
        return {name: dict(getattr(self, name)) for name in ("environment", "legend", "store")}

    def __str__(self) -> str:
        sections = [("ρ", self.environment), ("where", self.legend), ("σ", self.store)]
        lines = []
        for title, rows in sections:
            if rows or title != "where":
                lines.append(f"{title}:" if rows else f"{title}: empty")
                lines += [f"  {name} = {value}" for name, value in rows]
        return "\n".join(lines)


@dataclass(frozen=True, repr=False)
class Outcome:
    """`output` keeps what was echoed before an error. `engine` is the one that finished a run."""

    file: str
    status: Status
    output: tuple[int, ...] = ()
    error: Problem | None = None
    value: str | None = None
    state: FinalState | None = None
    has_value: bool = False
    engine: Engine | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        start = f"file={self.file!r}, status={self.status!r}"
        return f"Outcome({start}, output={in_full(self.output)}, error={self.error!r})"

    def as_json(self) -> dict[str, object]:
        """The object that `--json` prints."""
        fields: dict[str, object] = {
            "file": self.file,
            "status": self.status,
            "output": list(self.output),
            "error": self.error and self.error.as_json(),
        }
        if self.has_value:
            fields["value"] = self.value
        if self.state:
            fields["state"] = self.state.as_json()
        if self.engine:
            fields["engine"] = self.engine
        return fields
