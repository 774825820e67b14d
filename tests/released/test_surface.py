"""A program written against a release keeps working."""

import json
from pathlib import Path

from tests.released.surface import surface


def losses(then, now, path=()):
    """What `then` has that `now` lacks or has changed. `now` may have more keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from losses(then[key], now.get(key, "missing"), (*path, key))
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from losses(*pair, (*path, index))
    elif then != now:
        yield path, then, now


def test_the_names_flags_exit_codes_and_json_of_the_release_are_kept():
    released = json.loads(Path(__file__).with_name("128d2fb.json").read_text(encoding="utf-8"))
    assert list(losses(released, surface())) == []


def test_a_loss_is_seen_and_an_addition_is_not():
    assert list(losses({"a": [1], "b": 2}, {"a": [1], "c": 3})) == [(("b",), 2, "missing")]
