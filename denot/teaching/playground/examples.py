"""The examples by topic, each with the choices that its comment asks for."""

import re
from contextlib import suppress
from pathlib import Path

from denot.messages.problem import Refusal
from denot.syntax.decoding import decode
from denot.teaching.playground.archive import PACKAGE
from denot.teaching.playground.views import LANGUAGES
from denot.teaching.playground.work import Work

# In the order of the course. A folder that is not here comes last, under its own name.
_TITLES = {
    "binding": "Static and dynamic binding",
    "basics": "Basics",
    "functions": "Functions",
    "recursion": "Recursion",
    "state": "Variables and loops",
    "procedures": "Procedures",
    "passing": "Passing parameters",
    "vectors": "Vectors",
    "return": "RETURN",
    "notes": "From the notes",
    "small": "The small languages",
}


def topics() -> dict[str, list[Work]]:
    """The page opens on the first example of the first topic."""
    # A wheel has them inside the package, and a checkout beside it.
    inside, beside = PACKAGE / "examples", PACKAGE.parent / "examples"
    found: dict[str, list[Work]] = {title: [] for title in _TITLES.values()}
    for path in sorted((inside if inside.is_dir() else beside).glob("*/*")):
        if path.suffix[1:] in LANGUAGES and path.is_file():
            topic = path.parent.name
            # A file that is not text is skipped.
            with suppress(Refusal):
                found.setdefault(_TITLES.get(topic, topic.capitalize()), []).append(_example(path))
    return {title: examples for title, examples in found.items() if examples}


def _example(path: Path) -> Work:
    program = decode(path.read_bytes(), path.name).text
    variable = re.search(r"--set (\w+=-?\d+)", program)
    against = re.search(r"--against ([\w-]+)", program)
    has_two_results = path.parent.name == "binding" or re.search("dynamic|from the right", program)
    return Work(
        program,
        name=path.stem,
        language=path.suffix[1:],
        view="compare" if has_two_results or against else "output",
        variables=variable[1] if variable else "",
        check="--no-check" not in program,
        state="Gives: no output" in program,
        against=against[1] if against else Work.against,
    )
