"""A rule as it is shown. The typing rules of APS are stated in the checker's docstrings."""

import inspect
import re
from functools import cache
from types import ModuleType

from denot.syntax import tree
from denot.teaching.derivation.rules import Rule, read_rule
from denot.teaching.derivation.typing_rules import TYPING_RULES
from denot.typecheck import commands, definitions, expressions, without_ref

_STATEMENT = re.compile(r"(?s)\(([A-Z0-9, ]+)\) (.*?)(?:\n\s*\n|$)")


def stated(rule: Rule) -> tuple[tuple[str, ...], str]:
    """Its premises and its conclusion."""
    if rule not in TYPING_RULES.rules:
        return rule.premises, rule.conclusion
    modules = [without_ref] if rule.until == "aps1" else []
    # IF names one rule for expressions and another for statements.
    modules += [expressions] if rule.phrase is tree.If else [commands, expressions, definitions]
    texts = (text for module in modules for names, text in _rules_in(module) if rule.name in names)
    return read_rule(next(texts, ""))


@cache
def _rules_in(module: ModuleType) -> list[tuple[list[str], str]]:
    return [
        (names.split(", "), text)
        for _, function in inspect.getmembers(module, inspect.isfunction)
        for names, text in _STATEMENT.findall(function.__doc__ or "")
    ]
