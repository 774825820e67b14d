"""`grade` and `cover`."""

import argparse
import re
from contextlib import suppress
from datetime import datetime

from denot.cli.usage.forms import Command, among, at_least, valued
from denot.cli.usage.oracle import FLAGS


def _deadline(text: str) -> datetime:
    """A day stands for its last second. Without a time zone, it is this machine's."""
    if day := re.match(r"\d{4}-\d\d-\d\d", text):
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(f"{text} 23:59:59" if day[0] == text else text)
            return moment if moment.tzinfo else moment.astimezone()
    raise argparse.ArgumentTypeError(
        f"expected a date such as 2026-04-12 or 2026-04-12T18:00+02:00, found {text}"
    )


COMMANDS = {
    "cover": Command(
        "show which rules your test programs reach",
        "FILE|DIR...",
        {
            "--level": FLAGS["--level"]
            | {"help": "the level to cover (default: the highest that the programs use)"},
            **among(FLAGS, "--json"),
        },
        "denot cover Samples\ndenot cover --level aps1 --json Samples",
    ),
    "grade": Command(
        "test and mark a class's submissions",
        "CLASS",
        {
            "-o": valued("OUT", "the folder for the pages and marks", dest="output", required=True),
            "--roster": valued("FILE", "a CSV of students, with `submission` or `repository`"),
            "--before": valued("DATE", "take each repository as it was then", type=_deadline),
            "--programs": valued("DIR", "also mark your own programs, which students do not see"),
            "--csv": {
                "choices": ("en", "fr"),
                "default": "en",
                "help": "fr: semicolons and decimal commas in the CSV files",
            },
            **among(FLAGS, "--level --strict --allow --year --timeout"),
            "--jobs": valued("N", "submissions at once (default: one a core)", type=at_least(1)),
        },
        "denot grade class -o marks\ndenot grade moodle.zip -o marks --level aps2 --csv fr\n"
        "denot grade class -o marks --roster students.csv --before 2026-04-12",
    ),
}
