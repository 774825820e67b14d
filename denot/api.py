"""The functions that `denot` exports. None raises on a bad program, and none prints."""

from returns.result import Result

from denot.languages import APS
from denot.limits import MAX_DEPTH, headroom
from denot.messages.problem import Problem, attempt
from denot.running import pipeline
from denot.running.outcome import Outcome
from denot.running.settings import Binding, Settings
from denot.syntax import parser
from denot.syntax.decoding import decode
from denot.syntax.levels import Level
from denot.syntax.tree import Expr, Program

_FILE = "<string>"


def run(
    source: str | bytes,
    *,
    binding: Binding = "static",
    level: Level | None = None,
    check: bool = True,
    max_steps: int | None = None,
    max_depth: int = MAX_DEPTH,
    fast: bool = False,
) -> Outcome:
    """Check a program, then run it."""
    settings = Settings(binding, level, check, max_steps, max_depth, fast)
    return pipeline.run(APS, source, _FILE, settings)


def parse(source: str | bytes, *, level: Level | None = None) -> Result[Program, Problem]:
    """The syntax tree of a program."""
    return pipeline.accept(APS, source, _FILE, Settings(level=level, check=False))


def check(source: str | bytes, *, level: Level | None = None) -> Result[Program, Problem]:
    """The syntax tree of a well-typed program."""
    return pipeline.accept(APS, source, _FILE, Settings(level=level))


def parse_expression(source: str | bytes) -> Result[Expr, Problem]:
    """The syntax tree of one expression, to give to `E`."""
    with headroom():
        return attempt(lambda: parser.parse_expression(decode(source, _FILE)))
