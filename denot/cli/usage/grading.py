"""`grade`."""

from denot.cli.usage.forms import Command, among, at_least, valued
from denot.cli.usage.oracle import FLAGS

COMMANDS = {
    "grade": Command(
        "test and mark a folder of submissions",
        "DIR",
        {
            "-o": valued("OUT", "the folder for the pages and marks", dest="output", required=True),
            "--csv": {
                "choices": ("en", "fr"),
                "default": "en",
                "help": "fr: semicolons and decimal commas in grades.csv",
            },
            **among(FLAGS, "--level --strict --allow --year --timeout"),
            "--jobs": valued("N", "submissions at once (default: one a core)", type=at_least(1)),
        },
        "denot grade class -o marks\ndenot grade class -o marks --level aps2 --csv fr",
    ),
}
