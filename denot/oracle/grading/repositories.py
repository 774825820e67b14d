"""Cloning a submission, as it was at the deadline."""

import os
import re
from datetime import datetime
from pathlib import Path
from threading import Event

from denot.messages.words import count, listed, quoted, shortened
from denot.oracle.grading.copying import submodules_in
from denot.oracle.implementation.process import CannotStart, run_process

_GIT_SECONDS = 300
# git and ssh get no terminal and no program to ask for a password with. The list of protocols
# leaves out `ext::` and the other helpers, which run a command that the address names.
_GIT = (
    *("env", "-u", "GIT_DIR", "-u", "GIT_WORK_TREE", "-u", "GIT_INDEX_FILE", "LC_ALL=C"),
    *("GIT_TERMINAL_PROMPT=0", "GIT_ASKPASS=", "SSH_ASKPASS_REQUIRE=never"),
    *("GCM_INTERACTIVE=never", "GIT_ALLOW_PROTOCOL=file:git:http:https:ssh"),
    *("git", "-c", f"core.hooksPath={os.devnull}", "-c", "core.autocrlf=false"),
)
_PASSWORD = re.compile(r"(?<=://)[^/\s]*@")


class CannotClone(Exception):
    """The text says why."""


def clone(
    address: str, base: Path, target: Path, before: datetime | None, stopping: Event
) -> tuple[str, list[str]]:
    """Gives the commit that was taken, and notes on it. A relative path starts at `base`."""

    def git(*words: str, folder: Path = target) -> list[str]:
        try:
            run = run_process([*_GIT, *words], os.devnull, str(folder), _GIT_SECONDS, stopping)
        except CannotStart as error:
            raise CannotClone(f"git cannot start: {error}") from None
        if run.exit_code != 0:
            said = re.search(r"(?m)^(?:fatal|error|ssh|env): (.*)", run.stderr)
            reason = said[1] if said else "git did not finish" if run.cut else run.stderr
            raise CannotClone(shortened(_PASSWORD.sub("", reason), 200))
        return run.stdout.split()

    if address.startswith("-") or not address.isprintable():
        raise CannotClone("this is not the address of a repository")
    git("clone", "--quiet", "--no-checkout", "--no-local", "--", address, str(target), folder=base)
    branches = git("for-each-ref", "--format=%(refname)", "refs/heads")
    # A server's default branch may not exist, when the students pushed `main` and not `master`.
    branches = branches or git("for-each-ref", "--format=%(refname)", "refs/remotes")
    if len(branches) != 1:
        raise CannotClone("it has no default branch" if branches else "it has no commit")
    history = git("log", "--first-parent", "--no-show-signature", "--format=%ct,%H", branches[0])
    commits = [(int(date or 0), commit) for date, commit in (line.split(",") for line in history)]
    in_time = [each for each in commits if not before or each[0] <= before.timestamp()]
    if not in_time:
        raise CannotClone("it has no commit before the deadline")
    date, commit = in_time[0]
    git("checkout", "--quiet", "--detach", commit)
    # `make` compares dates, and those of a checkout depend on the speed of the machine.
    for path in target.rglob("*"):
        os.utime(path, (0, min(date, 2**31 - 1)), follow_symlinks=False)
    late = commits.index(in_time[0])
    notes = [f"Left out: {count(late, 'commit')} made after the deadline."] * bool(late)
    others = git("branch", "--remotes", "--format=%(refname:lstrip=3)", "--no-merged", branches[0])
    if others:
        names = listed(list(map(quoted, others)), "and")
        notes.append(f"Only the default branch is marked. There are other commits on {names}.")
    if submodules_in(target):
        notes.append("The repository has submodules, which denot does not clone.")
    return commit, notes
