"""The rules and equations of papers/definition.md, taken from the code that runs."""

import inspect
import re
from html import escape

from denot.semantics import aps0, aps1, aps2, aps3, dynamic, primitives
from denot.syntax import tree
from denot.teaching.derivation.evaluation_rules import evaluation_rules
from denot.teaching.derivation.rules import read_rule
from denot.teaching.derivation.typing_rules import TYPING_RULES
from denot.typecheck import commands, definitions, expressions, without_ref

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


def inference(name, premises, conclusion, function):
    rows = []
    for premise in premises:
        if rows and len(rows[-1] + GAP + premise) <= WIDTH:
            rows[-1] += GAP + premise
        else:
            rows.append(premise)
    bar = "─" * max(map(len, [*rows, conclusion]))
    return "\n".join([*map(text_of, rows), f"{bar} {link(name, function)}", text_of(conclusion)])


def stated_in(*modules):
    """Each typing rule of these modules' docstrings, as its name, its text and its function."""
    return [
        (name, text, function)
        for function in functions_of(*modules)
        for names, text in re.findall(r"(?s)\(([A-Z0-9, ]+)\) (.*?)(?:\n\s*\n|$)", function.__doc__)
        for name in names.split(", ")
    ]


def typing_rules(level):
    """A rule stands at the first level that has it under that name, and again with `ref`."""
    of_aps1 = stated_in(without_ref)

    def first_level(name, function):
        if function.__module__ == without_ref.__name__:
            return "aps1"
        if name in [name for name, _, _ in of_aps1]:
            return "aps1a"
        return first_typing_rule(name, function.__module__ == commands.__name__).since

    return preformatted(
        inference(name, *read_rule(text), function)
        for name, text, function in of_aps1 + stated_in(expressions, definitions, commands)
        if first_level(name, function) == level
    )


def first_typing_rule(name, is_command):
    """IF names one rule for expressions and another for statements."""
    named = [rule for rule in TYPING_RULES.rules if rule.name == name]
    fitting = [rule for rule in named if (rule.phrase is tree.If) != is_command] or named
    return min(fitting, key=lambda rule: rule.since)


def operational_rules(level):
    rules = sorted(evaluation_rules("static").rules, key=lambda rule: rule.since)
    firsts = {}
    for rule in rules:
        firsts.setdefault((rule.name, rule.premises, rule.conclusion), rule)
    return preformatted(
        inference(rule.name, rule.premises, rule.conclusion, rule.check)
        for rule in firsts.values()
        if rule.since == level
    )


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
