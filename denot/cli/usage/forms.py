"""The shape of a command and of a flag."""

import argparse
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

# The keywords of argparse's `add_argument`, for each flag.
Flags = Mapping[str, dict[str, Any]]


class Command(NamedTuple):
    summary: str
    operand: str
    flags: Flags
    examples: str


def among(flags: Flags, names: str) -> Flags:
    return {name: flags[name] for name in names.split()}


def at_least(least: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not re.fullmatch(r"[0-9][0-9_]{0,30}(?<!_)", text) or int(text.replace("_", "")) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number from {least}, found {text}")
        return int(text.replace("_", ""))

    return number


def switch(help: str) -> dict[str, Any]:
    return {"action": "store_true", "help": help}


def valued(metavar: str, help: str, **more: object) -> dict[str, Any]:
    return {"metavar": metavar, "help": help, **more}
