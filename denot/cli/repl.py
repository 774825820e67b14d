"""denot repl"""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from returns.result import Failure

from denot import __version__
from denot.cli import files
from denot.cli.run import print_echo
from denot.cli.settings import settings_of
from denot.cli.terminal import complain, console, say
from denot.engine.settings import BINDINGS, Settings
from denot.messages.problem import Refusal, attempt
from denot.messages.source import Source
from denot.messages.words import near_miss, printable, quoted
from denot.syntax.decoding import MAX_BYTES, decode
from denot.syntax.parser import parser_of
from denot.syntax.words import is_unfinished, words
from denot.teaching.derivation.result import styled
from denot.teaching.prompt import new_session

HELP = """\
Enter a definition, a statement or an expression; `;` separates several commands.
An entry goes on over lines while a bracket is open.

:type EXPRESSION   its type, without running it
:env               each name, with its type and its value
:explain ENTRY     its derivation, without keeping its effects
:load FILE         run a program, and keep its definitions
:binding [MODE]    show the binding, or set it to static or dynamic
:help              this text
:quit              leave (Ctrl-D too); Ctrl-C stops an entry and undoes it"""


class Prompt:
    def __init__(self, settings: Settings) -> None:
        self.session, self.is_over = new_session(settings.binding, settings.language), False
        self._parser = parser_of(settings.language.forms)
        self._numbers = count(1)
        self._commands: dict[str, Callable[[str], None]] = {
            ":type": self._type,
            ":env": lambda _: print(
                "\n".join(self.session.environment()) or "(only the primitives)"
            ),
            ":explain": self._explain,
            ":load": self._load,
            ":binding": self._binding,
            ":help": lambda _: print(HELP),
            ":quit": self._quit,
        }

    def answer(self, text: str) -> None:
        try:
            if isinstance(ending := attempt(lambda: self._answer(text)), Failure):
                complain(ending.failure(), "<entry>")
        except KeyboardInterrupt:
            say("interrupted: this entry is undone")
        sys.stdout.flush()

    def _answer(self, text: str) -> None:
        if not text.lstrip().startswith(":"):
            return self._enter(self._source(text))
        word, *rest = text.split(maxsplit=1)
        matches = [name for name in self._commands if name.startswith(word)]
        if len(matches) == 1:
            return self._commands[matches[0]]("".join(rest).strip())
        close = " or ".join(matches) or near_miss(word, self._commands) or ":help"
        return say(printable(f"{quoted(word)} is not a command: try {close}"))

    def _source(self, text: str) -> Source:
        return decode(text, f"<entry {next(self._numbers)}>")

    def _enter(self, source: Source) -> None:
        if any(words(source)):
            session, lines = self.session.enter(self._parser.entry(source), print_echo)
            sys.stdout.writelines(f"{line}\n" for line in lines)
            self.session = session

    def _type(self, text: str) -> None:
        print(self.session.type_of(self._parser.expression(self._source(text))))

    def _explain(self, text: str) -> None:
        terminal = console(sys.stdout)
        for derivation in self.session.explain(self._parser.entry(self._source(text))):
            terminal.print(styled(derivation, terminal.width), soft_wrap=True)
            if derivation.error:
                raise Refusal(derivation.error)

    def _load(self, path: str) -> None:
        if path in ("", files.STANDARD_STREAM):
            return say("write :load FILE")
        path = os.path.expanduser(path.strip("\"'"))
        loaded = files.read(path).bind(lambda content: attempt(lambda: decode(content, path)))
        if isinstance(loaded, Failure):
            return complain(loaded.failure(), path)
        return self._enter(loaded.unwrap())

    def _binding(self, mode: str) -> None:
        chosen = [binding for binding in BINDINGS if binding == (mode or self.session.binding)]
        if not chosen:
            return say(printable(f"expected static or dynamic, found {quoted(mode)}"))
        self.session = replace(self.session, binding=chosen[0])
        return print(f"binding: {self.session.binding}")

    def _quit(self, _: str) -> None:
        self.is_over = True


def execute(options: Namespace) -> int:
    prompt = Prompt(settings_of(options))
    for text in _typed() if sys.stdin.isatty() else _piped():
        prompt.answer(text)
        if prompt.is_over:
            break
    return 0


def _typed() -> Iterator[str]:
    say(f"denot {__version__}. Type :help for help, :quit to leave.")
    ask = _line_editor()
    while True:
        try:
            text = ask("aps> ")
            while is_unfinished(text):
                text += "\n" + ask("...> ")
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        yield text


def _line_editor() -> Callable[[str], str]:
    """It draws on a terminal only, so that a file gets the answers and nothing else."""
    from prompt_toolkit import PromptSession
    from prompt_toolkit.output import create_output

    if not (sys.stdout.isatty() or sys.stderr.isatty()):
        return _ask_plainly
    return PromptSession[str](output=create_output(always_prefer_tty=True)).prompt


def _ask_plainly(prompt: str) -> str:
    print(prompt, end="", file=sys.stderr, flush=True)
    if not (line := _line()):
        raise EOFError
    return line.removesuffix("\n")


def _line() -> str:
    return sys.stdin.buffer.readline(MAX_BYTES).decode("utf-8", errors="replace")


def _piped() -> Iterator[str]:
    text = ""
    while line := _line():
        text += line
        if len(text) > MAX_BYTES or not is_unfinished(text):
            yield text
            text = ""
    yield text
