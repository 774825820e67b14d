"""denot suite"""

from argparse import Namespace
from pathlib import Path

from denot.cli.arguments import UsageError
from denot.cli.files import cannot_write
from denot.cli.terminal import say
from denot.messages.words import count, printable
from denot.oracle.suite.folders import NotOurs, export_suite
from denot.oracle.suite.written import all_cases
from denot.syntax.levels import includes


def execute(options: Namespace) -> int:
    (folder,) = options.operands
    cases = [c for c in all_cases() if not options.level or includes(options.level, c.level)]
    try:
        export_suite(cases, Path(folder))
    except NotOurs as clash:
        raise UsageError(
            f"nothing was written: it would overwrite {count(len(clash.args), 'file')} that denot "
            f"did not write, or that changed since, such as {clash.args[0]}"
        ) from None
    except OSError as error:
        raise cannot_write(error.filename, error) from None
    say(f"wrote {count(len(cases), 'program')} and their expectations to {printable(folder)}")
    return 0
