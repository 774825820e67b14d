"""A recording follows the calls of the code. These steps give it the premises of the rules."""

from dataclasses import replace

from denot.kernel.form import form, separated
from denot.kernel.phrase import Part
from denot.syntax import tree
from denot.syntax.levels import Level, rung
from denot.teaching.derivation.judgement import Judgement

_COMMANDS_PRINTED = 20


@form("({block})", "a sequence of commands, in parentheses")
class Commands(tree.Phrase):
    """The notes' cs: the commands of `block` from `start` on."""

    block: tree.Block
    start: int

    @property
    def first(self) -> tree.Command:
        return self.block.commands[self.start]

    @property
    def is_last(self) -> bool:
        return self.start == len(self.block.commands) - 1

    @property
    def rest(self) -> tree.Phrase:
        return commands_of(self.block, self.start + 1)

    def spelling(self) -> list[Part]:
        # A judgement is abridged long before the twentieth command.
        shown = self.block.commands[self.start : self.start + _COMMANDS_PRINTED]
        return ["(", *separated(shown, "; "), ")"]


@form("{value}", "an expression that is passed as an argument")
class Argument(tree.Phrase):
    """An expression passed where `adr` could stand: the phrase of the rule VAL."""

    value: tree.Expr


def commands_of(block: tree.Block, start: int = 0) -> tree.Phrase:
    """RETURN e is a sequence by itself, and not a statement."""
    first = block.commands[start]
    return first if isinstance(first, tree.Return) else Commands(block, start, span=first.span)


def as_argument(e: tree.Expr) -> tree.Phrase:
    return e if isinstance(e, tree.Address) else Argument(e, span=e.span)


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
    """Remove what the rules of `level` have as a side condition, or do not have at all."""
    match judgement.phrase:
        case tree.Program() if level == "aps0":
            judgement.premises = judgement.premises[0].premises
        case tree.Address(tree.Variable()):
            judgement.premises = []
        case tree.Set() if rung(level) < rung("aps2"):
            premises = judgement.premises
            judgement.premises = [p for p in premises if not isinstance(p.phrase, tree.Place)]
