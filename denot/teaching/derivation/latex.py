"""A derivation as a LaTeX document that pdflatex compiles, with ebproof."""

from collections.abc import Mapping

from denot.teaching.derivation.inference import MARK_TEXTS, Inference, Mark, Sheet
from denot.teaching.derivation.subderivations import Subderivations
from denot.teaching.notation.latex import Made, document, escaped, formula

# How much fits on an A4 page in landscape: characters across, and inference bars down.
PAGE_WIDTH, PAGE_HEIGHT = 160, 20
MAX_ROW = 16


def as_latex(sheet: Sheet) -> str:
    drawn = trees(sheet.root, PAGE_HEIGHT, PAGE_WIDTH, MARK_TEXTS) if sheet.root else []
    return document("teaching/derivation/templates/derivation.tex", sheet=sheet, trees=drawn)


def trees(root: Inference, height: int, width: int, marks: Mapping[Mark, str]) -> list[Made]:
    """The derivation, then each sub-derivation that had to be drawn apart."""
    cut = Subderivations(root, height, width)
    return [Made("\n".join(_steps(tree, cut, marks))) for tree in cut.trees]


def _steps(node: Inference, cut: Subderivations, marks: Mapping[Mark, str]) -> list[str]:
    """ebproof takes a tree in postfix order."""
    numbers = [cut.number(premise) for premise in node.premises]
    steps, arity = [], len(numbers)
    if arity > MAX_ROW and all(numbers):
        steps, arity = [rf"\hypo{{D_{{{numbers[0]}}} \ldots D_{{{numbers[-1]}}}}}"], 1
    else:
        for premise, number in zip(node.premises, numbers, strict=True):
            steps += [rf"\hypo{{D_{{{number}}}}}"] if number else _steps(premise, cut, marks)
    if node.mark == "folded":
        steps, arity = [r"\hypo{\vdots}"], 1
    text = rf"{formula(node.before)}\texttt{{{escaped(node.phrase)}}}{formula(node.after)}"
    if node.rule:
        label = rf"\textsc{{\scriptsize {escaped(node.rule)}}}"
    else:
        label, text = rf"\textbf{{{marks[node.mark or 'failed']}}}", rf"\fbox{{{text}}}"
    return [*steps, rf"\infer{{{arity}}}[{label}]{{\mbox{{{text}}}}}"]
