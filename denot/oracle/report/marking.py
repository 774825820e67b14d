"""Text of which some parts are marked: where two programs differ, or a rule's faulty premise."""

import re
from difflib import SequenceMatcher

# Each part, and whether it is marked.
Marked = list[tuple[str, bool]]
_TOKEN = re.compile(r"\s*(?:-?\w+|->|\S)")


def differences(one: str, other: str) -> tuple[Marked, Marked]:
    ones, others = _TOKEN.findall(one), _TOKEN.findall(other)
    matcher = SequenceMatcher(None, [*map(str.strip, ones)], [*map(str.strip, others)], False)
    first: Marked = []
    second: Marked = []
    for change, start, end, other_start, other_end in matcher.get_opcodes():
        for marked, tokens in ((first, ones[start:end]), (second, others[other_start:other_end])):
            text = "".join(tokens)
            space = text[: len(text) - len(text.lstrip())]
            marked += [(space, False), (text.lstrip(), change != "equal")]
    return first, second
