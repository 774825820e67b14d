"""denot init"""

import os
from argparse import Namespace

from denot.cli import files
from denot.cli.oracle import require_posix
from denot.cli.project import file_for, searched
from denot.cli.terminal import say
from denot.messages.problem import UsageError
from denot.oracle.configuration import FILE
from denot.oracle.implementation.behaviour import STAGES


def execute(options: Namespace) -> int:
    require_posix()
    if os.path.lexists(FILE) and (not os.path.isfile(FILE) or os.path.getsize(FILE)):
        raise UsageError(f"{FILE} exists already, and was left as it is. To start again, remove it")
    with searched(STAGES, options.level) as choice:
        text = file_for(choice, options.level)
    if not choice.taken:
        raise UsageError(f"{FILE} was not written, because no command was seen to work")
    files.write(FILE, text)
    say(f"wrote {FILE}")
    return 0
