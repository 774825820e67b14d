"""The typing rules and the evaluation rules of a language, read from their texts."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from denot.kernel.form import Form
from denot.kernel.language import Language
from denot.kernel.notation import Anything, Notation
from denot.kernel.proof import RuleBook
from denot.kernel.rule import Rule
from denot.kernel.rule_text import blocks_of, read_rule
from denot.kernel.terms import Operator
from denot.rules.evaluation import evaluation_notation, injection, under_dynamic_binding
from denot.rules.language import APS
from denot.rules.typing import typing_notation


def typing_rules(language: Language = APS) -> RuleBook:
    return _book(language, typing_notation, False)


def evaluation_rules(binding: str = "static", language: Language = APS) -> RuleBook:
    book = _book(language, evaluation_notation, True)
    return _dynamic(book) if binding == "dynamic" else book


@cache
def _dynamic(book: RuleBook) -> RuleBook:
    return RuleBook(list(map(under_dynamic_binding, book.rules)))


@cache
def _book(
    language: Language,
    notation_of: Callable[[Sequence[Form], Sequence[Operator]], Notation],
    of_evaluation: bool,
) -> RuleBook:
    """The rule of an extension replaces an earlier one of the same name and form."""
    own = [injection(kind, "v") for layer in language.layers for kind in layer.summands]
    for layer in language.layers:
        own += [Operator(text, Anything, function) for text, function in layer.notation.items()]
    notation, rules = notation_of(language.forms, own), list[Rule]()
    for layer in language.layers:
        added = [
            read_rule(lines, notation, since, file)
            for file, text, since in layer.rules
            for lines in blocks_of(text())
            if bool(re.search("⇝|~>", "".join(lines))) == of_evaluation
        ]
        replaced = {(rule.name, rule.phrase) for rule in added}
        rules = [*[rule for rule in rules if (rule.name, rule.phrase) not in replaced], *added]
    return RuleBook(rules)
