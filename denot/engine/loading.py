"""Loading the files of extensions. Only a command line or a Python caller ever names one."""

import os
import sys
from itertools import count
from types import ModuleType

from denot.kernel.blame import ExtensionError, blamed, error_at, line_of, shown
from denot.kernel.language import Language
from denot.rules.language import APS

_numbers = count(1)


def load(*files: str | os.PathLike[str]) -> Language:
    """APS with the extensions of these Python files. Raises ValueError if one of them is wrong."""
    paths = list(dict.fromkeys(map(os.path.abspath, files)))
    languages = [_defined_in(path) for path in paths]
    # One file may build on another, whose extension then appears twice.
    layers = {layer.place: layer for language in languages for layer in language.extensions}
    return APS.with_layers(list(layers.values()), paths) if layers else APS


def _defined_in(path: str) -> Language:
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError as error:
        raise error_at(f"cannot read {shown(path)}: {error.strerror}", None) from None
    module = ModuleType(f"_extension_{next(_numbers)}")
    module.__file__ = path
    # dataclasses look their module up, and a file may import the files beside it.
    sys.modules[module.__name__] = module
    sys.path.append(os.path.dirname(path))
    try:
        exec(compile(content, path, "exec", dont_inherit=True), vars(module))
    except ExtensionError:
        raise
    except (Exception, SystemExit) as error:
        raise blamed(error, [path], line_of(path, 1)) from None
    finally:
        sys.path.remove(os.path.dirname(path))
    if not isinstance(language := vars(module).get("language"), Language):
        hint = "end the file with `language = APS.extended(…)`"
        raise error_at(f"{shown(path)} defines no `language`", None, hint)
    return language
