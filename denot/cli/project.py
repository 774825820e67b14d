"""What `test` and `fuzz` run: the COMMAND, or else what the working folder has."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from denot.cli.oracle import (
    adapter_of,
    given_flags,
    progress_bar,
    require_posix,
    stopped_as_by_ctrl_c,
)
from denot.cli.terminal import say, sign_of_life
from denot.messages.problem import UsageError
from denot.messages.words import listed, printable
from denot.oracle.configuration import (
    FILE,
    Configuration,
    flags_of,
    read_configuration,
)
from denot.oracle.discovery.choice import Choice, choose, scratch_copy
from denot.oracle.discovery.commands import script_command
from denot.oracle.discovery.outcome import NAMES
from denot.oracle.discovery.saving import as_toml
from denot.oracle.discovery.search import Search, level_reached, working_script
from denot.oracle.discovery.versions import level_in
from denot.oracle.discovery.workshop import Stopped, Workshop
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.implementation.shell import joined
from denot.oracle.project import SCRIPTS, build_failure, is_misnamed, level_named
from denot.oracle.report.findings import StageReport
from denot.syntax.levels import Level, rung

BUILD_TIMEOUT = 600
_HERE = Path()
_UNANSWERED = ("no-start", "absent")


class Task(NamedTuple):
    """One stage to test. The adapter may run in a copy: `folder` is where the user would run it."""

    adapter: Adapter
    level: Level | None
    folder: str | None = None


@dataclass
class Project:
    """`errors` are about the stages that the project seems to have, but that cannot be run."""

    options: Namespace
    tasks: dict[Stage, Task] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)


def under_the_flags(configuration: Configuration, options: Namespace) -> Configuration:
    return replace(
        configuration,
        level=options.level or configuration.level,
        year=configuration.year if options.year is None else options.year,
        strict=options.strict or configuration.strict,
        allow=(*configuration.allow, *(options.allow or ())),
    )


@contextmanager
def prepared(options: Namespace) -> Iterator[Project]:
    """The command of each stage, built. A scratch copy lasts as long as the block."""
    if options.operands:
        adapter = adapter_of(options)
        yield Project(options, {adapter.stage: Task(adapter, options.level)})
        return
    require_posix()
    file = under_the_flags(read_configuration(_HERE / FILE), options)
    if file.warning:
        say(printable(file.warning))
    stages: Sequence[Stage] = [options.stage] if options.stage else STAGES
    if _is_redirected_to_the_file():
        with searched(stages, file.level) as choice:
            print(file_for(choice, file.level), end="", flush=True)
        raise UsageError(f"nothing was tested: {FILE} now holds what was found, so run denot again")
    terms = {"year": file.year, "strict": file.strict, "allow": file.allow}
    project = Project(Namespace(**vars(options) | terms))
    with stopped_as_by_ctrl_c(), ExitStack() as copies:
        if file.build:
            _build(file.build)
        if any("command" in file.table(stage) for stage in STAGES):
            project.tasks = _given(stages, file)
        else:
            project.tasks = _working_scripts(stages, file.level)
            if missing := [stage for stage in stages if stage not in project.tasks]:
                choice = copies.enter_context(searched(missing, file.level, file.build))
                _complete(project, choice, file)
        if not project.tasks:
            raise UsageError("\n".join(_nothing_to_run(project)))
        if vars(options).get("programs"):
            # A level skips some programs, such as those with a comment. A guess must not do that.
            level = file.level or level_named(Path.cwd().name)
            project.tasks = {s: task._replace(level=level) for s, task in project.tasks.items()}
        _apply_flags(project, file)
        yield project


def each_stage(
    project: Project, examined: Callable[[Adapter, Namespace], StageReport | None]
) -> tuple[list[StageReport], UsageError | None]:
    """A stage that cannot be tested does not cost the other its report. The error comes after."""
    reports: list[StageReport] = []
    errors = [*project.errors]
    for stage, task in project.tasks.items():
        try:
            options = Namespace(**vars(project.options) | {"level": task.level})
            if report := examined(task.adapter, options):
                reports.append(replace(report, adapter=replace(report.adapter, folder=task.folder)))
        except UsageError as error:
            errors.append(f"stage {stage}: {error}" if len(project.tasks) > 1 else str(error))
    failure = UsageError("\n".join(errors)) if errors else None
    if failure and not reports:
        raise failure
    return reports, failure


@contextmanager
def searched(
    stages: Sequence[Stage], level: Level | None, build: Sequence[str] | None = None
) -> Iterator[Choice]:
    """Searches a copy of the working folder, and says what it has found."""
    with stopped_as_by_ctrl_c(), scratch_copy(Path.cwd()) as (root, here):
        with progress_bar() as progress:
            search = Search(root, build_timeout=BUILD_TIMEOUT, progress=progress)
            choice = choose(search, here, stages, level, build)
        for line in choice.account():
            say(printable(line))
        yield choice


def obstacles(choice: Choice) -> list[str]:
    """A message for each reason why a stage was not found."""
    missing = {s: choice.obstacle(s) for s in choice.stages if s not in choice.taken}
    messages = []
    for obstacle in dict.fromkeys(missing.values()):
        names = listed([NAMES[stage] for stage in missing if missing[stage] == obstacle], "or")
        heading = "" if obstacle.kind == "absent" else f"cannot run the {names} "
        messages.append(f"{heading}{obstacle.reason}\n{obstacle.details}".rstrip())
    return messages


def file_for(choice: Choice, level: Level | None) -> str:
    """The file has one level, so of two stages it takes the lower."""
    for message in obstacles(choice):
        say("\n".join(map(printable, message.split("\n"))))
    levels = [found.level for found in choice.taken.values() if found.level]
    lowest = min(levels, key=rung, default=level_named(Path.cwd().name))
    return as_toml(choice.taken, choice.here, level or lowest)


def _script_task(stage: Stage, level: Level | None) -> Task:
    return Task(Adapter(script_command(_HERE / SCRIPTS[stage]), stage), level)


def _given(stages: Sequence[Stage], file: Configuration) -> dict[Stage, Task]:
    """A file that gives a command is followed as it is. Its default is the assignment's script."""
    level, tasks = file.level or level_named(Path.cwd().name), {}
    for stage in stages:
        if command := file.table(stage).get("command"):
            tasks[stage] = Task(Adapter(command, stage), level)
        elif os.path.isfile(SCRIPTS[stage]):
            tasks[stage] = _script_task(stage, level)
        elif len(stages) > 1:
            say(f"not testing the {NAMES[stage]}: {FILE} gives no command for it")
    return tasks


def _working_scripts(stages: Sequence[Stage], level: Level | None) -> dict[Stage, Task]:
    """The assignment's scripts, if they work in this folder as it is."""
    with TemporaryDirectory(prefix="denot-") as scratch, suppress(Stopped):
        workshop = Workshop(Path.cwd(), Path(scratch))
        scripts = {s: found for s in stages if (found := working_script(_HERE, s, workshop))}
        level = level or level_named(Path.cwd().name) or level_reached(scripts)
        return {stage: _script_task(stage, level) for stage in scripts}
    return {}


def _complete(project: Project, choice: Choice, file: Configuration) -> None:
    """Adds the stages that the search was asked for, or the reasons why they cannot be run."""
    has_scripts = bool(project.tasks)
    for stage in choice.stages:
        if found := choice.taken.get(stage):
            adapter, level = found.adapters[stage], file.level or found.level
            folder = choice.name(adapter.folder)
            project.tasks[stage] = Task(adapter, level, None if folder == "." else folder)
        elif os.path.isfile(SCRIPTS[stage]) and choice.obstacle(stage).kind in _UNANSWERED:
            # It may work with the user's flags. If not, the report says how it fails.
            project.tasks[stage] = _script_task(stage, file.level or level_named(Path.cwd().name))
    missing = [stage for stage in choice.stages if stage not in project.tasks]
    choice = replace(choice, stages=missing)
    is_absent = all(choice.obstacle(stage).kind == "absent" for stage in choice.stages)
    if project.tasks and (has_scripts or is_absent):
        for message in obstacles(choice):
            say(printable(message.partition("\n")[0]))
    else:
        project.errors = obstacles(choice)


def _apply_flags(project: Project, file: Configuration) -> None:
    """A flag wins over the file, and the file over what was found."""
    flags = given_flags(project.options)
    for name in flags.keys() - set().union(*map(flags_of, project.tasks)):
        (owner,) = [stage for stage in STAGES if name in flags_of(stage)]
        raise UsageError(f"--{name} is for the stage {owner}, which is not run")
    named = []
    for stage in filter(project.tasks.__contains__, STAGES):
        task = project.tasks.pop(stage)
        own = {name: value for name, value in flags.items() if name in flags_of(stage)}
        adapter = replace(task.adapter, **{**file.table(stage), **own})
        project.tasks[stage] = task._replace(adapter=adapter)
        command = "" if task.adapter.folder else f" {joined(task.adapter.command)}"
        named.append(f"the {NAMES[stage]}{command} at {task.level or 'aps3'}")
    say(printable(f"testing {listed(named, 'and')}"))


def _is_redirected_to_the_file() -> bool:
    """A report must not go there: `denot test > denot.toml` asks for one to start from."""
    with suppress(OSError):
        written = os.fstat(sys.stdout.fileno())
        return os.path.samestat(written, os.stat(FILE)) and not written.st_size
    return False


def _build(command: tuple[str, ...]) -> None:
    with sign_of_life(f"building: {joined(command)}"):
        if failure := build_failure(command, _HERE, BUILD_TIMEOUT):
            raise UsageError(f"nothing was tested, as the build {failure}")


def _dune_project_above() -> str | None:
    """Built apart from it, a folder such as `bin` seems to lack the project's own libraries."""
    here = Path.cwd()
    if level_in(here.name) or os.path.exists("dune-project") or not os.path.exists("dune"):
        return None
    tops = (folder for folder in here.parents if os.path.isfile(folder / "dune-project"))
    return next(map(os.path.relpath, tops), None)


def _nothing_to_run(project: Project) -> Iterator[str]:
    if top := _dune_project_above():
        yield f"this folder is only a part of the dune project in {top}: run denot there"
        return
    yield from project.errors or [f"{FILE} gives no command for the stage {project.options.stage}"]
    for name in filter(is_misnamed, sorted(os.listdir())):
        yield f"hint: rename {name} to {FILE}"
    yield (
        "Nothing was tested. If you know the command, give it: "
        f"denot {project.options.command} --level LEVEL -- COMMAND"
    )
