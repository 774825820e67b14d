"""A comparison in the terminal."""

from textwrap import fill

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from denot.messages.problem import Note
from denot.messages.render import marked_lines
from denot.messages.words import printable, shortened
from denot.teaching.comparison.sides import Divergence, RuleDivergence, Sides
from denot.teaching.comparison.summary import rows, verdict


def print_comparison(comparison: Sides, console: Console) -> None:
    table = Table(box=box.SQUARE, show_lines=True)
    for title in ("", *[side.title for side in comparison.sides]):
        table.add_column(title, overflow="fold")
    for title, *cells in rows(comparison):
        differs = cells[0] != cells[1]
        texts = [Text(cell or "(none)", "bold" if differs else "") for cell in cells]
        table.add_row(f"{title} ≠" if differs else title, *texts)
    console.print(table)
    console.print(Text(verdict(comparison), "bold"))
    if divergence := comparison.divergence:
        console.print()
        console.print(_cause(divergence, console.width), soft_wrap=True)
        console.print(Text(fill(printable(divergence.why), console.width)))


def _cause(divergence: Divergence | RuleDivergence, width: int) -> Text:
    place, main = printable(repr(divergence.span)), Note(divergence.span, "")
    if isinstance(divergence, RuleDivergence):
        moves = [
            fill(f"   {printable(str(move))}", width, subsequent_indent=" " * 5)
            for move in divergence.moves
        ]
        headline = f"{place}: the runs diverge in this phrase"
        return Text("\n".join([headline, *marked_lines(main, []), *moves]))
    name, notes, remarks = divergence.name, [], []
    for side, reached in (("static", divergence.static), ("dynamic", divergence.dynamic)):
        label = f"{side}: {name} " + (f"= {shortened(reached.value)}" if reached else "is unbound")
        if reached and reached.span:
            notes.append(Note(reached.span, label))
        else:
            remarks.append(f"   {label}")
    headline = f"{place}: the runs diverge at this use of `{name}`"
    return Text("\n".join([headline, *marked_lines(main, notes), *remarks]))
