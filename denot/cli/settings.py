"""From flags to Settings."""

from argparse import Namespace

from denot.cli.arguments import UsageError
from denot.engine.settings import Settings, one_engine
from denot.messages.limits import MAX_DEPTH


def settings_of(options: Namespace, default_steps: int | None = None) -> Settings:
    flags = vars(options)
    max_steps = flags.get("max_steps")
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
        )
    except ValueError as error:
        raise UsageError(error) from None
