"""The operational semantics of APS, written from the course's rules and not from the equations.

σ and ω pass through the premises from left to right, so a rule's text names them only where it
reads or changes them. Under dynamic binding a closure has no ρ′, and the caller's ρ stands for it.
"""

from denot.engine.settings import Binding
from denot.teaching.derivation.evaluation_rules import aps0, aps1, aps2, aps3
from denot.teaching.derivation.rules import RuleBook


def evaluation_rules(binding: Binding) -> RuleBook:
    book = RuleBook()
    aps0.add_rules(book, binding)
    aps1.add_rules(book, binding)
    aps2.add_rules(book)
    aps3.add_rules(book, binding)
    return book
