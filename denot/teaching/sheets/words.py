"""A sheet's own words, in each language. The sentences are in templates/words.toml."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Words:
    lang: str
    table: Mapping[str, Any]

    def __call__(self, key: str, **values: object) -> str:
        """The sentence of that key. Code stands between backquotes."""
        return str(self.table[key]).format(**values)

    def translated(self, text: str) -> str:
        """A note of a calculation or of a legend, which `explain` writes in English."""
        # The parts at odd indexes are phrases of the program, and are not translated.
        parts = re.split(r"(⟦.*?⟧)", text)
        for english, own in self.table["notes"].items():
            parts[::2] = [re.sub(english, own, part) for part in parts[::2]]
        return "".join(parts)


_TEXT = (files("denot.teaching.sheets") / "templates/words.toml").read_text(encoding="utf-8")
WORDS = {lang: Words(lang, table) for lang, table in tomllib.loads(_TEXT).items()}
