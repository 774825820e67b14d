"""Compile a translation, run it, and report its errors as the equations would."""

from collections.abc import Callable
from traceback import walk_tb

from denot.engine.exhaustion import out_of_stack
from denot.engine.settings import Settings
from denot.engine.translator.runtime import Stop, namespace
from denot.engine.translator.translation import translate
from denot.kernel.room import collector_paused, on_trial
from denot.syntax import tree
from denot.syntax.printer import brief

_FILE = "<translated APS>"


def compiled(
    program: tree.Program, settings: Settings, echo: Callable[[int], None]
) -> Callable[[], None]:
    with collector_paused():
        module, sites = translate(program, settings)
        code = compile(module, _FILE, "exec", dont_inherit=True)

    def run() -> None:
        scope = namespace(settings, echo)
        exec(code, scope)
        try:
            scope["main"](0)
            return
        except (Stop, RecursionError) as stop:
            if isinstance(stop, RecursionError) and on_trial():
                raise
            frames = walk_tb(stop.__traceback__)
            lines = [line for frame, line in frames if frame.f_code.co_filename == _FILE]
            *callers, (phrase, rule) = [sites[line] for line in lines if line in sites]
            if isinstance(stop, Stop):
                refusal = stop.refusal(phrase, rule)
            else:
                function = phrase.function if isinstance(phrase, tree.CallSite) else phrase
                refusal = out_of_stack(brief(function), phrase.span)
        refusal.calls = [caller.phrase.span for caller in reversed(callers)]
        raise refusal

    return run
