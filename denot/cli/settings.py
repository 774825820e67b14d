"""From flags to Settings."""

from argparse import Namespace
from collections.abc import Sequence

from denot.engine.settings import Settings, one_engine
from denot.kernel.language import Language
from denot.messages.limits import MAX_DEPTH
from denot.messages.problem import UsageError
from denot.rules.language import APS


def language_with(files: Sequence[str]) -> Language:
    """APS with the extensions that `--with` names. An error in one of them ends the command."""
    if not files:
        return APS
    from denot.engine.loading import load

    return load(*files)


def settings_of(options: Namespace, default_steps: int | None = None) -> Settings:
    flags = vars(options)
    max_steps, language = flags.get("max_steps"), language_with(flags.get("extensions") or ())
    try:
        return Settings(
            binding=flags.get("binding", "static"),
            level=flags.get("level"),
            check=not flags.get("no_check"),
            max_steps=default_steps if max_steps is None else max_steps,
            max_depth=flags.get("max_depth", MAX_DEPTH),
            engine=one_engine(flags.get("engine") or (), flags.get("fast", False)),
            state=flags.get("state", False),
            order=flags.get("order", "left"),
            variables=tuple(flags.get("set") or ()),
            language=language,
            allow_comments=flags.get("allow_comments", False),
        )
    except ValueError as error:
        raise UsageError(error) from None
