"""A derivation as an indented tree that fits a terminal."""

from collections.abc import Iterator
from textwrap import wrap

from rich.text import Text

from denot.teaching.derivation.inference import MARK_TEXTS, Inference, Sheet
from denot.teaching.derivation.subderivations import Subderivations

MIN_WIDTH = 20


def as_text(sheet: Sheet, width: int) -> Text:
    if not sheet.root:
        return Text()
    width = max(width, MIN_WIDTH)
    # Indentation takes a third of the width at most.
    cut = Subderivations(sheet.root, max_height=max(width // 6, 3))
    lines = []
    for number, tree in enumerate(cut.trees):
        lines += [Text(), Text(f"D{number}:", "bold")] if number else [Text()]
        _draw(tree, "", "", cut, width, lines)
    return on_sheet(sheet, lines, width)


def on_sheet(sheet: Sheet, drawing: list[Text], width: int) -> Text:
    """The title, the drawing, the legend and the notice."""
    lines = [*_paragraph(sheet.title, width, "bold"), *drawing]
    if sheet.legend:
        lines += [Text(), Text("where", "bold")]
    for name, definition in sheet.legend:
        rows = wrap(f"{name} = {definition}", width, initial_indent="  ", subsequent_indent=" " * 7)
        lines += map(Text, rows)
    if sheet.notice:
        lines += [Text(), *_paragraph(sheet.notice, width, "yellow")]
    return Text("\n").join(lines)


def _paragraph(text: str, width: int, style: str) -> Iterator[Text]:
    return (Text(line, style) for line in wrap(text, width))


def _draw(
    node: Inference, branch: str, guide: str, cut: Subderivations, width: int, lines: list[Text]
) -> None:
    elsewhere = cut.number(node) if branch else None
    premises = () if elsewhere else node.premises
    remark = f"see D{elsewhere}" if elsewhere else MARK_TEXTS[node.mark] if node.mark else ""
    label = f"({node.rule})" if node.rule else "✗"
    text = f"{label} {node.judgement}" + (f"  ← {remark}" if remark else "")
    room = max(width - len(guide), 12)
    first, *others = wrap(text, room, subsequent_indent="    ", break_on_hyphens=False)
    style = "" if node.rule else "bold red"
    lines.append(Text.assemble((branch, "dim"), (first, style)))
    lines[-1].stylize("bold cyan" if node.rule else "", len(branch), len(branch) + len(label))
    hanging = guide + ("│" if premises else " ")
    lines += [Text.assemble((hanging, "dim"), (line[1:], style)) for line in others]
    for index, premise in enumerate(premises, 1):
        corner, below = ("└ ", "  ") if index == len(premises) else ("├ ", "│ ")
        _draw(premise, guide + corner, guide + below, cut, width, lines)
