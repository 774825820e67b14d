"""A derivation as a LaTeX document that pdflatex compiles, with ebproof."""

import re
import unicodedata

from jinja2 import Environment, PackageLoader, StrictUndefined

from denot.messages.words import printable, shortened
from denot.teaching.derivation.inference import MARK_TEXTS, Inference, Sheet
from denot.teaching.derivation.subderivations import Subderivations

# What an A4 page in landscape holds, in characters and in bars.
PAGE_WIDTH, PAGE_HEIGHT = 160, 20
MAX_ROW = 16
SOURCE_LINES, LINE_LENGTH = 200, 1500

_SYMBOLS = {
    "ρ": r"\rho", "σ": r"\sigma", "ω": r"\omega", "Γ": r"\Gamma", "Δ": r"\Delta",
    "ε": r"\varepsilon", "⊢": r"\vdash", "⇝": r"\rightsquigarrow", "·": r"\cdot", "…": r"\ldots",
    "⟨": r"\langle", "⟩": r"\rangle", "×": r"\times", "≤": r"\leq",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u0327": "c",
}
_SPECIAL = set('\\{}_^~#$%&<>|"`')
_NUMBERED = re.compile(r"([ρσωΓΔ]|\ba)([0-9]+)\b|(->)")


def as_latex(sheet: Sheet) -> str:
    templates = Environment(
        loader=PackageLoader("denot.messages"),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        # jinja2's autoescape is for HTML. Here every value is escaped unless it is `_Made`.
        finalize=lambda value: value if isinstance(value, _Made) else _breakable(str(value)),
    )
    trees = []
    if sheet.root:
        cut = Subderivations(sheet.root, PAGE_HEIGHT, PAGE_WIDTH)
        trees = [_Made("\n".join(_steps(tree, cut))) for tree in cut.trees]
    lines = sheet.source.text.rstrip().expandtabs(4).split("\n") if sheet.source else []
    return templates.get_template("derivation.tex").render(
        sheet=sheet,
        trees=trees,
        listing=lines[:SOURCE_LINES] + ["…"] * (len(lines) > SOURCE_LINES),
        legend=[_Made(_formula(shortened(" = ".join(row), LINE_LENGTH))) for row in sheet.legend],
    )


class _Made(str):
    """LaTeX that this module wrote."""


def _steps(node: Inference, cut: Subderivations) -> list[str]:
    """ebproof takes a tree in postfix order."""
    numbers = [cut.number(premise) for premise in node.premises]
    steps, arity = [], len(numbers)
    if arity > MAX_ROW and all(numbers):
        steps, arity = [rf"\hypo{{D_{{{numbers[0]}}} \ldots D_{{{numbers[-1]}}}}}"], 1
    else:
        for premise, number in zip(node.premises, numbers, strict=True):
            steps += [rf"\hypo{{D_{{{number}}}}}"] if number else _steps(premise, cut)
    if node.mark == "folded":
        steps, arity = [r"\hypo{\vdots}"], 1
    text = rf"{_formula(node.before)}\texttt{{{_escaped(node.phrase)}}}{_formula(node.after)}"
    if node.rule:
        label = rf"\textsc{{\scriptsize {_escaped(node.rule)}}}"
    else:
        label, text = rf"\textbf{{{MARK_TEXTS[node.mark or 'failed']}}}", rf"\fbox{{{text}}}"
    return [*steps, rf"\infer{{{arity}}}[{label}]{{\mbox{{{text}}}}}"]


def _formula(text: str) -> str:
    """Escaped, with the number of each short name as a subscript."""
    written, position = [], 0
    for found in _NUMBERED.finditer(text):
        symbol = r"\to" if found[3] else f"{_SYMBOLS.get(found[1], 'a')}_{{{found[2]}}}"
        written += [_breakable(text[position : found.start()]), f"${symbol}$"]
        position = found.end()
    return "".join([*written, _breakable(text[position:])])


def _breakable(text: str) -> str:
    """Escaped, and with a place to break the line at least every 30 characters."""
    text = text if len(text) <= LINE_LENGTH else text[:LINE_LENGTH] + "…"
    return r"\allowbreak{}".join(_escaped(text[i : i + 30]) for i in range(0, len(text), 30))


def _escaped(text: str) -> str:
    return "".join(map(_character, printable(text)))


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return f"${_SYMBOLS[character]}$"
    if character in _SPECIAL:
        return rf"\texttt{{\char{ord(character)}}}"
    if character.isascii():
        return {" ": "\\ ", "-": "{-}", "[": "{[}", "]": "{]}"}.get(character, character)
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return rf"\allowbreak(U+{ord(character):04X})"
