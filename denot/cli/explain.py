"""denot explain"""

import os
import sys
from argparse import Namespace

from returns.result import Failure

from denot.cli import files
from denot.cli.settings import settings_of
from denot.cli.terminal import complain, console, say, sign_of_life
from denot.engine.settings import EXPLAIN_STEPS, Settings
from denot.messages.problem import EXIT_CODES, UsageError
from denot.messages.words import printable
from denot.teaching.approximations.approximating import approximate
from denot.teaching.approximations.chain import NoTable
from denot.teaching.calculation.calculating import calculate
from denot.teaching.derivation.deriving import derive
from denot.teaching.derivation.excerpt import NothingThere, Position
from denot.teaching.derivation.explanation import Explanation, Page, is_blank, styled
from denot.teaching.languages.language import APS, language_of
from denot.teaching.practice.practising import practise

_FORMATS = {".tex": "latex", ".html": "html", ".htm": "html", ".json": "json"}


def execute(options: Namespace) -> int:
    (file,) = options.operands
    settings = settings_of(options, EXPLAIN_STEPS)
    output = options.output or files.STANDARD_STREAM
    format = _format(options, output)
    if isinstance(content := files.read(file), Failure):
        complain(content.failure(), file)
        return EXIT_CODES["unreadable"]
    try:
        with sign_of_life("still deriving; a lower --max-steps stops sooner"):
            page = _explained(options, content.unwrap(), file, settings)
    except NothingThere as error:
        raise UsageError(f"--at: {error}") from None
    except NoTable as error:
        raise UsageError(f"--approximations: {error}") from None
    if isinstance(page, Explanation) and (format, output) == ("text", files.STANDARD_STREAM):
        terminal = console(sys.stdout)
        if text := styled(page, terminal.width):
            terminal.print(text, soft_wrap=True)
    elif not is_blank(page):
        files.write(output, getattr(page, format)().rstrip("\n") + "\n", file)
        if output != files.STANDARD_STREAM:
            say(f"wrote {printable(output)}")
    if page.error:
        complain(page.error, file)
    return EXIT_CODES[page.status]


def _format(options: Namespace, output: str) -> str:
    """The output format. Raises UsageError for flags that do not go together."""
    extension = os.path.splitext(output)[1].lower()
    format: str = options.format or _FORMATS.get(extension, "html" if options.practice else "text")
    if options.visit and not options.at:
        raise UsageError("--visit counts the visits to one phrase: name that phrase with --at")
    if options.inputs is not None and options.approximations is None:
        raise UsageError("--inputs goes with --approximations NAME")
    others = [flag for flag in ("typing", "equations", "practice", "visit") if vars(options)[flag]]
    if options.approximations is not None and others:
        raise UsageError(f"--approximations makes a table: leave out --{others[0]}")
    if options.equations and options.typing:
        raise UsageError("--equations calculates a run: leave out --typing")
    if options.equations and options.practice:
        raise UsageError("--practice is for derivations: leave out --equations")
    if options.practice and (format != "html" or extension == ".pdf"):
        raise UsageError("--practice writes HTML only: give it -o exercise.html")
    if extension == ".pdf":
        raise UsageError("explain does not make a PDF: write a .tex file, and give it to pdflatex")
    return format


def _explained(options: Namespace, content: bytes, file: str, settings: Settings) -> Page:
    language = language_of(file)
    at = options.at and Position(*options.at)._replace(visit=options.visit or 1)
    if (name := options.approximations) is not None:
        if language is not APS:
            raise NoTable("only APS has recursive functions")
        line = at and at.line
        return approximate(APS, content, file, settings, name, options.inputs, options.depth, line)
    if options.equations:
        return calculate(language, content, file, settings, options.depth, at)
    make = practise if options.practice else derive
    return make(language, content, file, settings, options.typing, options.depth, at)
