from hypothesis import strategies

from denot.generation.commands import Programs
from denot.generation.tape import TAPE_LENGTH, Tape


def programs(level, strict=False):
    """Well-typed programs of `level`. A few run long or overflow."""
    tapes = strategies.binary(min_size=TAPE_LENGTH, max_size=TAPE_LENGTH)
    return tapes.map(lambda choices: Programs(Tape(choices), level, strict, ()).program())
