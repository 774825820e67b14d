"""What `test` and `fuzz` run: the COMMAND, or else what the working folder has."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from denot.cli.arguments import UsageError
from denot.cli.oracle import adapter_of, given_flags, require_posix, stopped_as_by_ctrl_c
from denot.cli.terminal import say, sign_of_life
from denot.messages.words import listed, printable
from denot.oracle.configuration import (
    FILE,
    BadConfiguration,
    Configuration,
    flags_of,
    read_configuration,
)
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import STAGES
from denot.oracle.implementation.shell import joined
from denot.oracle.project import (
    SCRIPTS,
    build_failure,
    has_makefile,
    is_misnamed,
    level_named,
    script_in,
    starter,
)
from denot.oracle.report.findings import StageReport

BUILD_TIMEOUT = 600
_HERE = Path()


def under_the_flags(configuration: Configuration, options: Namespace) -> Configuration:
    return replace(
        configuration,
        level=options.level or configuration.level,
        year=configuration.year if options.year is None else options.year,
        strict=options.strict or configuration.strict,
        allow=(*configuration.allow, *(options.allow or ())),
    )


def prepared(options: Namespace) -> tuple[Namespace, list[Adapter]]:
    """The options with what the folder adds to them, and each stage's command, built."""
    if options.operands:
        return options, [adapter_of(options)]
    try:
        file = under_the_flags(read_configuration(_HERE / FILE), options)
    except BadConfiguration as error:
        raise UsageError(error) from None
    if file.warning:
        say(printable(file.warning))
    level = file.level or level_named(Path.cwd().name)
    terms = {"level": level, "year": file.year, "strict": file.strict, "allow": file.allow}
    options = Namespace(**vars(options) | terms)
    if _is_redirected_to_the_file():
        print(starter(level or "aps3", _HERE), flush=True)
        raise UsageError(f"nothing was tested: {FILE} now holds a guess, so read it first")
    if file.build:
        _build(file.build)
    flags, adapters = given_flags(options), []
    for stage in [options.stage] if options.stage else STAGES:
        own = {name: value for name, value in flags.items() if name in flags_of(stage)}
        given = {"command": script_in(_HERE, stage), **file.table(stage), **own}
        adapters += [Adapter(stage=stage, **given)] if given["command"] else []
    if not adapters:
        raise _nothing_to_run(options, file)
    for name in flags.keys() - set().union(*[flags_of(adapter.stage) for adapter in adapters]):
        (owner,) = [stage for stage in STAGES if name in flags_of(stage)]
        raise UsageError(f"--{name} is for the stage {owner}, which is not run")
    named = [f"{joined(adapter.command)} ({adapter.stage})" for adapter in adapters]
    say(printable(f"testing {listed(named, 'and')} at {level or 'aps3'}"))
    return options, adapters


def each_stage(
    adapters: list[Adapter], examined: Callable[[Adapter], StageReport | None]
) -> tuple[list[StageReport], UsageError | None]:
    """A stage that cannot be tested does not cost the other its report. The error comes after."""
    reports: list[StageReport] = []
    errors = []
    for adapter in adapters:
        try:
            reports += filter(None, [examined(adapter)])
        except UsageError as error:
            errors.append(f"stage {adapter.stage}: {error}" if adapters[1:] else str(error))
    failure = UsageError("\n".join(errors)) if errors else None
    if failure and not reports:
        raise failure
    return reports, failure


def _is_redirected_to_the_file() -> bool:
    """A report must not go there: `denot test > denot.toml` asks for one to start from."""
    with suppress(OSError):
        written = os.fstat(sys.stdout.fileno())
        return os.path.samestat(written, os.stat(FILE)) and not written.st_size
    return False


def _build(command: tuple[str, ...]) -> None:
    require_posix()
    with stopped_as_by_ctrl_c(), sign_of_life(f"building: {joined(command)}"):
        if failure := build_failure(command, _HERE, BUILD_TIMEOUT):
            raise UsageError(f"nothing was tested, as the build {failure}")


def _nothing_to_run(options: Namespace, file: Configuration) -> UsageError:
    """The file to start from goes to standard output, so that it can be redirected."""
    stages = [options.stage] if options.stage else STAGES
    scripts = listed([SCRIPTS[stage] for stage in stages], "or")
    lines = [f"nothing to run: there is no {scripts} here, and no {FILE} gives a command for it"]
    for path in sorted(_HERE.iterdir()):
        if is_misnamed(path.name):
            lines.append(f"hint: rename {path.name} to {FILE}")
    if levels := sorted(p.name for p in _HERE.iterdir() if level_named(p.name) and p.is_dir()):
        lines.append(f"hint: run it in a level's folder, such as {levels[-1]}")
    elif has_makefile(_HERE) and not file.build:
        lines.append("hint: if `make` gives those scripts, run it first")
    text = starter(options.level or "aps3", _HERE)
    is_taken = options.json or "-" in (options.html, vars(options).get("junit"))
    print(text, file=sys.stderr if is_taken else sys.stdout, flush=True)
    lines.append(
        f"Save the lines above as {FILE}, with your own commands, or give one: "
        f"denot {options.command} --level {options.level or 'LEVEL'} -- ./eval"
    )
    return UsageError("\n".join(lines))
