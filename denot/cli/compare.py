"""denot compare"""

import sys
from argparse import Namespace

from returns.result import Failure

from denot.cli import files
from denot.cli.arguments import UsageError
from denot.cli.settings import settings_of
from denot.cli.terminal import complain, console, print_json, say, sign_of_life
from denot.engine.settings import COMPARE_STEPS
from denot.messages.problem import EXIT_CODES
from denot.messages.words import printable
from denot.teaching.comparison import comparing
from denot.teaching.languages.language import APS, language_of


def execute(options: Namespace) -> int:
    (file,) = options.operands
    language, settings = language_of(file), settings_of(options, COMPARE_STEPS)
    if options.html and language is not APS:
        raise UsageError("--html is for APS programs")
    if isinstance(content := files.read(file), Failure):
        comparison = comparing.not_compared(file, content.failure())
    else:
        with sign_of_life("still comparing; a lower --max-steps stops sooner"):
            comparison = comparing.compare(language, content.unwrap(), file, settings)
    refusal = comparison.static.error if comparison.source is None else None
    if options.json:
        print_json(comparison.as_json())
    elif refusal:
        complain(refusal, file)
    elif options.html != files.STANDARD_STREAM:
        from denot.teaching.comparison.text import print_comparison

        print_comparison(comparison, console(sys.stdout))
    if options.html and not refusal:
        files.write(options.html, comparison.html(), file)
        say(f"wrote {printable(options.html)}")
    return EXIT_CODES[refusal.status] if refusal else 0
