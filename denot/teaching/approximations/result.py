"""What `explain --approximations` gives: a table that can write itself in each format."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import TYPE_CHECKING

from denot.kernel.room import with_room
from denot.messages.problem import Problem
from denot.messages.words import short_number
from denot.teaching.approximations.chain import Cell
from denot.teaching.derivation.explanation import Explanation

if TYPE_CHECKING:
    from rich.text import Text

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LATEX_WIDTH = 90


@dataclass(frozen=True)
class Approximations(Explanation):
    """`rows[k][i]` is Fᵏ(⊥) at `inputs[i]`. `names` has the function's, then its parameters'."""

    functional: str = ""
    names: Sequence[str] = ("",)
    is_boolean: bool = False
    inputs: Sequence[tuple[int, ...]] = ()
    rows: Sequence[Sequence[Cell]] = ()
    fixpoint: Sequence[Cell] = ()

    def latex(self) -> str:
        from denot.teaching.notation.latex import document

        template = "teaching/approximations/templates/approximations.tex"
        return document(template, sheet=self._sheet, **self._parts(_LATEX_WIDTH))

    def html(self) -> str:
        return self._page(
            "teaching/approximations/templates/approximations.html", **self._parts(None)
        )

    def json(self) -> str:
        def values(row: Sequence[Cell]) -> list[int | None]:
            kind = bool if self.is_boolean else int
            return [kind(cell) if isinstance(cell, int) else None for cell in row]

        errors = [cell.as_json() if isinstance(cell, Problem) else None for cell in self.fixpoint]
        table = {"inputs": self.inputs, "rows": list(map(values, self.rows))}
        more = {"fixpoint": values(self.fixpoint), "errors": errors, "functional": self.functional}
        return with_room(lambda: json.dumps(table | more))

    def _styled(self, width: int) -> "Text":
        from rich.text import Text

        if not self.rows:
            return Text()
        paragraphs = [Text(fill(self._sheet.title, width), "bold")]
        paragraphs.append(Text(fill(self.functional, width, subsequent_indent="    ")))
        for table in self._tables(width):
            widths = [max(map(len, column)) for column in zip(*table, strict=True)]
            lines = [
                "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
                for label, *cells in table
            ]
            paragraphs.append(Text.assemble((lines[0], "bold"), "\n", "\n".join(lines[1:])))
        paragraphs.append(Text("\n".join(fill(note, width) for note in self._notes())))
        return Text("\n\n").join(paragraphs)

    def _parts(self, width: int | None) -> dict[str, object]:
        notes = list(self._notes()) if self.rows else []
        return {"functional": self.functional, "tables": self._tables(width), "notes": notes}

    def _tables(self, width: int | None) -> list[list[tuple[str, ...]]]:
        """The table as text, with its headings, cut into parts that fit `width`."""
        powers = [f"F{str(k).translate(_SUPERSCRIPTS)}(⊥)" for k in range(2, len(self.rows))]
        labels = [", ".join(self.names[1:]), "⊥", "F(⊥)", *powers, f"{self.names[0]} = fix(F)"]
        parts: list[list[list[str]]] = []
        for inputs, *cells in zip(self.inputs, *self.rows, self.fixpoint, strict=True):
            column = [",".join(map(str, inputs)), *map(self._written, cells)]
            if not parts or (
                width and sum(max(map(len, c)) + 2 for c in [*parts[-1], column]) > width + 2
            ):
                parts.append([labels])
            parts[-1].append(column)
        return [list(zip(*part, strict=True)) for part in parts]

    def _written(self, cell: Cell) -> str:
        if isinstance(cell, Problem):
            return "?" if cell.status == "limit" else "error"
        if cell is None:
            return "⊥"
        return str(bool(cell)).lower() if self.is_boolean else short_number(cell)

    def _notes(self) -> Iterator[str]:
        yield (
            "⊥ means undefined. Each row is F applied to the row above, so it allows one more "
            "nested call. The least fixpoint is defined exactly where some row is."
        )
        problems: dict[str, tuple[Problem, str]] = {}
        for inputs, cell in zip(self.inputs, self.fixpoint, strict=True):
            if isinstance(cell, Problem):
                call = " ".join(map(str, [self.names[0], *inputs]))
                problems.setdefault(cell.kind, (cell, f"For ({call}): {cell.message}."))
        for problem, example in problems.values():
            if problem.status == "limit":
                yield f"“?” means that a limit was reached. {example} A call that never ends is ⊥."
            else:
                yield f"“error” means that no rule applies, which is ⊥ too. {example}"
        last = zip(self.rows[-1], self.fixpoint, strict=True)
        if any(cell is None and isinstance(value, int) for cell, value in last):
            yield "Some values appear only in later rows: raise `--depth` to see them."
