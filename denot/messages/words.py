"""Small helpers for writing sentences about programs."""

from collections.abc import Iterable, Sequence

QUOTE_WIDTH = 60
_LONGEST_NUMBER = 10**30


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(words: Sequence[str], last: str = "or") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def shortened(text: str, width: int = QUOTE_WIDTH) -> str:
    """`text` on one line of at most `width` characters."""
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 1] + "…"


def quoted(text: str) -> str:
    return f"`{shortened(text)}`"


def short_number(number: int) -> str:
    """An integer in full, or its last digits if nobody would read them all."""
    if abs(number) < _LONGEST_NUMBER:
        return str(number)
    return f"{'-' if number < 0 else ''}…{abs(number) % 10**12:012}"


def printable(text: str) -> str:
    """`text` with each control or invisible character spelt out, so that it is safe to show."""
    if text.isprintable():
        return text
    return "".join(
        [character if character.isprintable() else _spelt(character) for character in text]
    )


def _spelt(character: str) -> str:
    is_wide_space = character > "\x9f" and character.isspace()
    return " " if is_wide_space else character.encode("unicode_escape").decode()


def near_misses(word: str, candidates: Iterable[str]) -> list[str]:
    """The few candidates that may have been meant by `word`, the likeliest first."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in candidates if candidate != word}
    close = get_close_matches(word[:QUOTE_WIDTH].lower(), by_lower_case, n=3, cutoff=0.7)
    return [by_lower_case[each] for each in close]


def near_miss(word: str, candidates: Iterable[str]) -> str | None:
    return next(iter(near_misses(word, candidates)), None)
