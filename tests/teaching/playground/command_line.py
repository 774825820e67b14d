"""What the commands give for a work, to hold the playground against."""

from contextlib import chdir

from denot.messages.advice import naming_controls
from tests.helpers import cli, saved

_COMMANDS = {
    "output": "run",
    "compare": "compare",
    "derivation": "explain --format html",
    "calculation": "explain --equations --format html",
    "practice": "explain --practice",
}


def on_the_command_line(work, folder):
    """The page or the text that the command writes, and its message."""
    words = _COMMANDS[work.view].split()
    if work.view == "compare":
        words += ["--html", "-"] * (work.language == "aps")
        words += ["--against", work.against] * (work.language == "aps")
    else:
        words += ["--binding", work.binding, "--order", work.order]
    words += ["--no-check"] * (not work.check) + ["--typing"] * work.typing
    words += ["--state"] * (work.state and work.view == "output")
    words += [f"--set={assignment}" for assignment in work.variables.split()]
    words += [f"--level={work.level}", "--allow-comments"] * bool(work.level)
    words += [f"--max-steps={work.steps}"] * (work.steps is not None)
    saved(folder, work.program, work.file)
    with chdir(folder), naming_controls():
        ran = cli(*words, work.file)
    return ran.out.strip(), ran.err.removesuffix("wrote -\n").strip()
