"""All the typing rules, tied into a checker."""

from denot.typecheck import commands, definitions, expressions
from denot.typecheck.judgements import Checker
from denot.variants import Table, Variant, combined, tie

RULES: Table = {**expressions.RULES, **definitions.RULES, **commands.RULES}


def checker(*variants: Variant) -> Checker:
    return tie(combined(*variants)(RULES), Checker)
