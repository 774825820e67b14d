"""denot compare"""

import os
import sys
from argparse import Namespace
from dataclasses import replace

from returns.result import Failure

from denot.cli import files
from denot.cli.settings import language_with, settings_of
from denot.cli.terminal import complain, console, print_json, say, sign_of_life
from denot.engine.settings import COMPARE_STEPS, Settings
from denot.messages.problem import EXIT_CODES, UsageError
from denot.messages.words import printable
from denot.teaching.comparison import comparing, finding
from denot.teaching.comparison.alternatives import DYNAMIC, Alternative, extension
from denot.teaching.comparison.result import Comparison
from denot.teaching.languages.language import APS, language_of

NOTHING_FOUND = 1


def execute(options: Namespace) -> int:
    language = language_of(file := _file(options))
    against, settings = _two_sides(options, settings_of(options, COMPARE_STEPS))
    if options.html and language is not APS:
        raise UsageError("--html is for APS programs")
    if against != DYNAMIC and language is not APS:
        raise UsageError(f"--against {against.name} is for APS programs")
    if options.find:
        with sign_of_life("still searching"):
            text = finding.find(
                language, options.language or "aps", settings, against, options.seed or 0
            )
        if text is None:
            return _nothing_found(options)
        return _shown(comparing.compare(language, text, file, settings, against), options, text)
    if isinstance(content := files.read(file), Failure):
        return _shown(comparing.not_compared(language, file, content.failure(), against), options)
    with sign_of_life("still comparing; a lower --max-steps stops sooner"):
        comparison = comparing.compare(language, content.unwrap(), file, settings, against)
    return _shown(comparison, options)


def _file(options: Namespace) -> str:
    """The program's file, or the name to give to the one that --find makes."""
    if options.find and options.operands:
        raise UsageError("--find makes its own program: leave out the file")
    if options.find:
        return f"found.{options.language or 'aps'}"
    if options.seed is not None or options.language:
        raise UsageError("--seed and --language go with --find")
    if not options.operands:
        raise UsageError("expected FILE, or --find to search for a program")
    return str(options.operands[0])


def _two_sides(options: Namespace, settings: Settings) -> tuple[Alternative, Settings]:
    if (name := options.against) == DYNAMIC.name:
        return DYNAMIC, settings
    if name.lower().endswith(".py") or os.sep in name:
        # Both sides run the same tree, so they need the same classes: load the files only once.
        whole = language_with([*(options.extensions or ()), name])
        places = {layer.place for layer in settings.language.extensions}
        shared = [layer for layer in whole.extensions if layer.place in places]
        standard = language_with(()).with_layers(shared) if shared else settings.language
        return extension(os.path.basename(name), whole), replace(settings, language=standard)
    from denot.oracle.alternatives import named

    try:
        return named(name), settings
    except ValueError as error:
        raise UsageError(f"--against: {error}") from None


def _nothing_found(options: Namespace) -> int:
    message = (
        f"No difference was found on {finding.TRIES:,} generated programs.\n"
        "This is no proof that there is none: another --seed, or a higher --level, may find one."
    )
    if options.json:
        print_json({"program": None, "tried": finding.TRIES})
    (say if options.json or options.html == files.STANDARD_STREAM else print)(message)
    return NOTHING_FOUND


def _shown(comparison: Comparison, options: Namespace, found: str | None = None) -> int:
    file = comparison.static.file
    refusal = comparison.static.error if comparison.source is None else None
    if (error := comparison.variant.error) and error.kind == "extension":
        refusal = error
    if options.json:
        print_json(comparison.as_json() | ({"program": found} if found else {}))
    elif refusal:
        complain(refusal, file)
    elif options.html != files.STANDARD_STREAM:
        from denot.teaching.comparison.text import print_comparison

        print(f"{found}\n\n" if found else "", end="")
        print_comparison(comparison, console(sys.stdout))
    if options.html and not refusal:
        files.write(options.html, comparison.html(), file)
        say(f"wrote {printable(options.html)}")
    return EXIT_CODES[refusal.status] if refusal else 0
