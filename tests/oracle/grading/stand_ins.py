"""Submissions whose scripts start fast: each asks a server of planted implementations."""

import re
import socketserver
import subprocess
import sys
from contextlib import contextmanager
from functools import cache

from denot.kernel.room import headroom
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.mistakes.catalogue import MISTAKES, faults_within
from tests.helpers import ROOT, saved
from tests.oracle.planted import Planted

SCRIPT = r"""#!/bin/bash
exec 3<>/dev/tcp/127.0.0.1/{port}
IFS= read -rd '' program < "$1"
printf '%s\0%s\0' '{habits}' "$program" >&3
read -r code <&3
IFS= read -rd '' said <&3
printf %s "$said"
exit "$code"
"""
# What a grammar with that spelling cannot read.
UNREAD = {
    "no-aps1a": r"\b(var|adr)\b",
    "no-comment": r"\(\*",
    "no-negative-literal": r"-\d",
    "no-upper-case-name": r"\b[A-Z][a-z]*\b",
}


class StandIns:
    def __init__(self, port):
        self.port = port

    def script(self, stage, *mistakes):
        return SCRIPT.format(port=self.port, habits=" ".join([stage, *mistakes]))

    def folder(self, folder, *mistakes, stages=("run", "check")):
        """As the assignment asks: `make` gives the scripts."""
        names = [{"run": "exeprog", "check": "typrog"}[stage] for stage in stages]
        for stage, name in zip(stages, names, strict=True):
            saved(folder, self.script(stage, *mistakes), f"{name}.in")
        recipes = "".join(f"\tcp {name}.in {name} && chmod +x {name}\n" for name in names)
        saved(folder, f"all:\n{recipes}", "Makefile")
        return folder


def script(folder, name, text):
    saved(folder, text, name).chmod(0o755)


@contextmanager
def serving():
    command = [sys.executable, "-m", __name__]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=ROOT, start_new_session=True) as it:
        try:
            yield StandIns(int(it.stdout.readline()))
        finally:
            it.kill()


@cache
def answer(habits, text):
    stage, *ids = habits.split()
    own = [MISTAKES[id] for id in ids if id not in UNREAD and MISTAKES[id].stage == stage]
    is_unread = any(re.search(UNREAD[id], text) for id in ids if id in UNREAD)
    planted = Planted(
        *[fault for mistake in own for fault in faults_within(mistake)],
        dialect=lambda text: None if is_unread else text,
    )
    (run,) = planted.run(Adapter(("stand-in",), stage), [text])
    return f"{2 if run.cut else run.exit_code}\n{run.printed}\0".encode()


class Asked(socketserver.BaseRequestHandler):
    def handle(self):
        question = b""
        while question.count(0) < 2 and (more := self.request.recv(65_536)):
            question += more
        if question.count(0) == 2:
            self.request.sendall(answer(*question.decode().split("\0")[:2]))


class Server(socketserver.TCPServer):
    request_queue_size = 256


if __name__ == "__main__":
    with headroom(), Server(("127.0.0.1", 0), Asked) as server:
        answer("run", "[ECHO 1]")
        print(server.server_address[1], flush=True)
        server.serve_forever()
