"""denot sheet"""

import os
from argparse import Namespace
from dataclasses import replace
from functools import partial

from denot.cli import files
from denot.cli.settings import language_with
from denot.cli.terminal import complain, say, sign_of_life
from denot.engine.phases import accept
from denot.engine.settings import EXPLAIN_STEPS, Settings
from denot.kernel.room import with_room
from denot.messages.problem import EXIT_CODES, UsageError, problem_of
from denot.messages.words import listed, printable
from denot.teaching.languages.language import language_of
from denot.teaching.sheets.handout import Program, Section, documents, sections_of
from denot.teaching.sheets.plan import Plan, read_plan
from denot.teaching.sheets.solver import CannotAsk


def execute(options: Namespace) -> int:
    (file,) = options.operands
    if not options.output or options.output == files.STANDARD_STREAM:
        raise UsageError("a sheet is several files: name a folder for them, with -o DIR")
    plan = read_plan(file)
    if plan.warning:
        say(f"warning: {printable(plan.warning)}")
    programs, extended = [], language_with(options.extensions or ())
    for exercise in plan.exercises:
        path = os.path.join(os.path.dirname(file) or os.curdir, exercise.program)
        # A question on typing may be about an ill-typed program.
        checks = exercise.check and any(q.ask != "typing" for q in exercise.questions)
        steps = EXPLAIN_STEPS if options.max_steps is None else options.max_steps
        settings = Settings(
            exercise.binding, exercise.level, checks, steps, language=extended, allow_comments=True
        )
        language = language_of(path)
        parsed = files.read(path).bind(partial(accept, language, file=path, settings=settings))
        if problem := problem_of(parsed):
            if problem.kind == "level":
                problem = replace(problem, hint=f"change `level` in {exercise.key}, or remove it")
            complain(problem, path)
            if problem.status == "type-error":
                say(f"To ask about its run even so, add `check = false` to {exercise.key}.")
            return EXIT_CODES[problem.status]
        programs.append(Program(language, parsed.unwrap(), settings))
    try:
        with sign_of_life("still working out the answers"):
            sheets = with_room(lambda: sections_of(plan, programs))
    except CannotAsk as error:
        raise UsageError(f"{file}: {error}") from None
    _write(plan, sheets, options.output, options.fragment)
    _warn_of_repeats(plan, sheets)
    say(f"wrote the questions and the answers to {printable(options.output)}")
    return 0


def _write(plan: Plan, sheets: dict[str, list[Section]], output: str, is_fragment: bool) -> None:
    texts = with_room(
        lambda: {
            os.path.join(output, group, name): text
            for group, sections in sheets.items()
            for name, text in documents(plan, group, sections, is_fragment)
        }
    )
    for path, text in texts.items():
        try:
            os.makedirs(os.path.dirname(path), exist_ok=True)
        except OSError as error:
            raise files.cannot_write(os.path.dirname(path), error) from None
        files.write(path, text)


def _warn_of_repeats(plan: Plan, sheets: dict[str, list[Section]]) -> None:
    for index, exercise in enumerate(plan.exercises):
        if groups := [group for group, sections in sheets.items() if sections[index].repeats]:
            who = f"group{'s' * (len(groups) > 1)} {listed(groups, 'and')}"
            say(
                f"warning: {exercise.key} ({printable(exercise.program)}): found no other numbers "
                f"that keep the same derivation, so the program is unchanged"
                + (f" for {who}" if plan.groups else "")
            )
