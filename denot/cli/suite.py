"""denot suite"""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from denot.cli.files import cannot_write
from denot.cli.oracle import terms_of
from denot.cli.terminal import say
from denot.messages.problem import UsageError
from denot.messages.words import count, printable
from denot.oracle.suite.folders import NotOurs, export_suite
from denot.oracle.suite.written import all_cases
from denot.syntax.levels import includes


def execute(options: Namespace) -> int:
    (folder,) = options.operands
    # Another runner cannot ask whether an implementation declares vectors, so those are strict.
    terms = replace(terms_of(options), strict=True, declares_vectors=False)
    at_level = [
        c
        for c in all_cases(with_long_runs=True)
        if not options.level or includes(options.level, c.level)
    ]
    cases = [case for case in at_level if not terms.excuse(case)]
    try:
        export_suite(cases, terms, Path(folder))
    except NotOurs as clash:
        raise UsageError(
            f"nothing was written: it would overwrite {count(len(clash.args), 'file')} that denot "
            f"did not write, or that changed since, such as {clash.args[0]}"
        ) from None
    except OSError as error:
        raise cannot_write(error.filename or folder, error) from None
    say(f"wrote {count(len(cases), 'program')} and their expectations to {printable(folder)}")
    if len(cases) < len(at_level):
        say(f"left out {len(at_level) - len(cases)} that depend on what is allowed")
    return 0
