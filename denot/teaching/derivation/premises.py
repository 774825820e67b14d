"""A recording has the shape of the code's calls. These steps give it the shape of the rules."""

from dataclasses import replace

from denot.kernel.judgement import Judgement
from denot.rules.phrases import as_argument, commands_of
from denot.syntax import tree
from denot.syntax.levels import Level, rung


def nest_commands(block: Judgement) -> None:
    """Turn a block's list of commands into the one premise cs, which nests to the right."""
    assert isinstance(block.phrase, tree.Block)
    rest: list[Judgement] = []
    for start, first in reversed(list(enumerate(block.premises))):
        phrase = commands_of(block.phrase, start)
        if phrase is first.phrase:
            rest = [first]
        else:
            suffix = replace(block, phrase=phrase, context=first.context, before=first.before)
            suffix.premises = [first, *rest]
            rest = [suffix]
    block.premises = rest


def nest_turns(loop: Judgement) -> None:
    """Turn test, body, test, body, … into test, body, and the loop again."""
    steps, again = loop.premises, list[Judgement]()
    for start in reversed(range(0, len(steps), 2)):
        premises = [*steps[start : start + 2], *again]
        again = [replace(loop, before=steps[start].before, premises=premises)]
    loop.premises = again[0].premises


def mark_arguments(site: Judgement, first: int) -> None:
    """Put VAL under each plain argument. They are the premises from `first` on."""
    assert isinstance(site.phrase, tree.CallSite)
    for index, argument in enumerate(site.premises[first : first + len(site.phrase.arguments)]):
        phrase = as_argument(site.phrase.arguments[index])
        if phrase is not argument.phrase:
            site.premises[first + index] = replace(argument, phrase=phrase, premises=[argument])


def drop_conditions(judgement: Judgement, level: Level) -> None:
    """Remove the premises that are side conditions in the rules of `level`, or are not in them."""
    match judgement.phrase:
        case tree.Program() if level == "aps0":
            judgement.premises = judgement.premises[0].premises
        case tree.Address(tree.Variable()):
            judgement.premises = []
        case tree.Set() if rung(level) < rung("aps2"):
            premises = judgement.premises
            judgement.premises = [p for p in premises if not isinstance(p.phrase, tree.Place)]
