"""formulary.py with some edits, as an implementation that runs in this process."""

from functools import cache, lru_cache

from denot.oracle.implementation.behaviour import Run
from tests.oracle import formulary
from tests.oracle.mutants.edits import edited

LANGUAGE = formulary.Language("aps3", 2022)
# A budget of steps stands in for the clock: so many times the original's steps, and some more.
SLOWDOWN, SPARE_STEPS = 4, 500
HANGS = Run(exit_code=None, cut="timeout")
# The messages name no rule, since a diagnosis must not depend on that.
UNREADABLE = Run("", "Fatal error: exception Parsing.Parse_error\n", 2)
FAILS = {"run": Run("", "Fatal error: exception Failure\n", 2), "check": Run("", "ill typed\n", 1)}


class OutOfSteps(BaseException):
    pass


def forgetting(state, before, result):
    state[:] = before
    return result


class Mutant:
    """With no edit, it is the original. Its integers wrap at 63 bits, as OCaml's do."""

    def __init__(self, stage, edits=()):
        self.stage, self.edits, self.runs, self.steps_left = stage, tuple(edits), 0, 0
        module = {"__name__": "mutant", "forgetting": forgetting}
        exec(compile(edited(edits), "mutant", "exec"), module)
        self._walker = module["Evaluation" if stage == "run" else "Typing"]
        for name in {"expression", "commands", "place"} & set(vars(self._walker)):
            setattr(self._walker, name, self._counted(getattr(self._walker, name)))
        common = module["common"]
        module["common"] = lambda t1, t2: self._step() or common(t1, t2)

    def _step(self):
        self.steps_left -= 1
        if self.steps_left < 0:
            raise OutOfSteps

    def _counted(self, method):
        def counted(walker, context, phrase):
            self._step()
            result = method(walker, context, phrase)
            return (result + 2**62) % 2**63 - 2**62 if type(result) is int else result

        return counted

    def run(self, adapter, texts):
        self.runs += len(texts)
        return map(self.answer, texts)

    def answer(self, text):
        return self.within(SLOWDOWN * _original(self.stage, text)[1] + SPARE_STEPS, text)

    def within(self, steps, text):
        if (program := _parsed(text)) is None:
            return UNREADABLE
        self.steps_left = steps
        try:
            output = self._walker(LANGUAGE).program(program)
            return Run("".join(f"{n}\n" for n in output or ()))
        except OutOfSteps:
            return HANGS
        except Exception:
            return FAILS[self.stage]


def right_answer(stage, text):
    return _original(stage, text)[0]


@cache
def unedited(stage):
    return Mutant(stage)


@lru_cache(maxsize=50_000)
def _original(stage, text):
    original = unedited(stage)
    run = original.within(formulary.MAX_STEPS, text)
    return run, 0 if run is HANGS else formulary.MAX_STEPS - original.steps_left


@lru_cache(maxsize=50_000)
def _parsed(text):
    try:
        return formulary.Parser(LANGUAGE, text).program()
    except (formulary.NoRule, IndexError):
        return None
