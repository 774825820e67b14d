"""An interpreter for APS0, as a student might write it. It shares no code with denot.

It has two mistakes, each marked MISTAKE. docs/tutorial.md finds and mends them.
Usage: python interpreter.py prog.aps
"""

import re
import sys

PRIMITIVES = {
    "true": 1,
    "false": 0,
    "not": lambda a: 1 - a,
    "eq": lambda a, b: int(a == b),
    "lt": lambda a, b: int(a < b),
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "div": lambda a, b: int(a / b),
}


def read(tokens):
    """A word, or what stands between two brackets as (bracket, items). Types are read too."""
    token = tokens.pop(0)
    if token not in ("(", "["):
        return token
    items = []
    while tokens[0] not in (")", "]"):
        items.append(read(tokens))
    tokens.pop(0)
    return (token, items)


def expression(items):
    """Take one expression from the front of `items`."""
    item = items.pop(0)
    if isinstance(item, str):
        return ("name", item) if item[0].isalpha() else ("number", int(item))
    bracket, inside = item
    if bracket == "[":
        return ("function", inside[::4], expression(items))
    kind = inside.pop(0) if inside[0] in ("if", "and", "or") else "apply"
    parts = []
    while inside:
        parts.append(expression(inside))
    return (kind, *parts)


def evaluate(e, env):
    kind, *parts = e
    if kind == "number":
        return parts[0]
    if kind == "name":
        return env[parts[0]]
    if kind == "function":
        return {"params": parts[0], "body": parts[1], "env": env, "name": None}
    if kind == "if":
        return evaluate(parts[1] if evaluate(parts[0], env) else parts[2], env)
    if kind in ("and", "or"):
        values = [evaluate(part, env) for part in parts]  # MISTAKE: both sides are evaluated
        return int(all(values) if kind == "and" else any(values))
    function, *arguments = [evaluate(part, env) for part in parts]
    if callable(function):
        return function(*arguments)
    inner = dict(env)  # MISTAKE: this is the caller's environment
    inner.update(zip(function["params"], arguments, strict=True))
    if function["name"]:
        inner[function["name"]] = function
    return evaluate(function["body"], inner)


def run(text):
    _, items = read(re.findall(r"->|-?\w+|\S", text))
    env = PRIMITIVES
    while (keyword := items.pop(0)) != "ECHO":
        is_recursive = keyword == "FUN" and items[0] == "REC" and items.pop(0)
        name, _type = items.pop(0), items.pop(0)
        # The parameters and the body of a FUN read just like an abstraction.
        value = evaluate(expression(items), env)
        if is_recursive:
            value["name"] = name
        env = {**env, name: value}
        items.pop(0)
    print(evaluate(expression(items), env))


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        try:
            run(file.read())
        except Exception as error:
            sys.exit(f"Fatal error: {error!r}")
