"""The rules and equations of papers/definition.md, taken from the code that runs."""

import inspect
import re
from html import escape

from denot.rules.books import evaluation_rules, typing_rules
from denot.semantics import aps0, aps1, aps2, aps3, dynamic, primitives

WIDTH = 84
GAP = " " * 4


def functions_of(*modules):
    """Those that have a docstring, in the order of the source."""
    return [
        function
        for module in modules
        for function in vars(module).values()
        if inspect.isfunction(function)
        and function.__module__ == module.__name__
        and function.__doc__
    ]


def link(text, function):
    """To the function's file. A line number would change the page whenever code moves."""
    module = getattr(function, "func", function).__module__
    return f'<a href="../{module.replace(".", "/")}.py">{text}</a>'


def preformatted(blocks):
    return "<pre>\n" + "\n\n".join(blocks) + "\n</pre>"


def text_of(line):
    return escape(line, quote=False).replace("&gt;", ">")


def inference(rule):
    premises, conclusion = rule.stated()
    rows = []
    for premise in premises:
        if rows and len(rows[-1] + GAP + premise) <= WIDTH:
            rows[-1] += GAP + premise
        else:
            rows.append(premise)
    bar = "─" * max(map(len, [*rows, conclusion]))
    name = f'<a href="../denot/rules/{rule.since}.rules">{rule.name}</a>'
    return "\n".join([*map(text_of, rows), f"{bar} {name}", text_of(conclusion)])


def rules_from(book, level):
    """Each rule stands at the first level that has it, and is printed as that level has it."""
    return preformatted(inference(rule) for rule in book.rules if rule.since == level)


def typing(level):
    return rules_from(typing_rules(), level)


def operational(level):
    return rules_from(evaluation_rules(), level)


EQUATIONS = {
    "aps0": functions_of(aps0, primitives),
    "aps1": [function for function in functions_of(aps1) if function is not aps1.address],
    "aps1a": [aps1.address],
    "aps2": functions_of(aps2),
    "aps3": functions_of(aps3),
    "dynamic": functions_of(dynamic),
}


def equations(level):
    """A docstring is an equation if it ends with the names of its rules, or has a ↦."""
    blocks = []
    for function in EQUATIONS[level]:
        text, rules = re.fullmatch(
            r"(?s)(.*?)(?:\s+\(([A-Z0-9, ]+)\))?", inspect.getdoc(function)
        ).groups()
        if rules or "↦" in text:
            heading = link(function.__name__, function) + (f" ({rules})" if rules else "")
            blocks.append("\n  ".join([heading, *map(text_of, text.splitlines())]))
    return preformatted(blocks)
