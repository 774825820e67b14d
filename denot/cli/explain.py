"""denot explain"""

import os
import sys
from argparse import Namespace

from returns.result import Failure

from denot.cli import files
from denot.cli.arguments import UsageError
from denot.cli.settings import settings_of
from denot.cli.terminal import complain, console, sign_of_life
from denot.engine.settings import EXPLAIN_STEPS
from denot.messages.problem import EXIT_CODES
from denot.teaching import pipeline as teaching
from denot.teaching.derivation.result import Derivation, styled
from denot.teaching.languages.language import language_of

_FORMATS = {".tex": "latex", ".html": "html", ".htm": "html", ".json": "json"}


def execute(options: Namespace) -> int:
    (file,) = options.operands
    settings = settings_of(options, EXPLAIN_STEPS)
    if (options.output or "").lower().endswith(".pdf"):
        raise UsageError("explain does not make a PDF: write a .tex file, and give it to pdflatex")
    if isinstance(content := files.read(file), Failure):
        complain(content.failure(), file)
        return EXIT_CODES["unreadable"]
    with sign_of_life("still deriving; a lower --max-steps stops sooner"):
        derivation = teaching.explain(
            language_of(file), content.unwrap(), file, settings, options.typing, options.depth
        )
    if derivation.root:
        _draw(derivation, options, file)
    if derivation.error:
        complain(derivation.error, file)
    return EXIT_CODES[derivation.status]


def _draw(derivation: Derivation, options: Namespace, file: str) -> None:
    output = options.output or files.STANDARD_STREAM
    format = options.format or _FORMATS.get(os.path.splitext(output)[1].lower(), "text")
    if format == "text" and output == files.STANDARD_STREAM:
        terminal = console(sys.stdout)
        terminal.print(styled(derivation, terminal.width), soft_wrap=True)
    else:
        files.write(output, getattr(derivation, format)().rstrip("\n") + "\n", file)
