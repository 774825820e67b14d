"""APS as one value: its forms, its typing functions, its equations and its rules."""

import os
from functools import partial

from denot.kernel.ladder import LADDER
from denot.kernel.language import Language, Layer, RuleText
from denot.kernel.variants import adding
from denot.semantics.equations import EQUATIONS
from denot.syntax.tables import package_text
from denot.syntax.tree import FORMS
from denot.typecheck.rules import RULES


def _check(language: Language) -> None:
    from denot.rules.completeness import check

    check(language)


_FILES = {level: os.path.join(os.path.dirname(__file__), f"{level}.rules") for level in LADDER}
_TEXTS = [RuleText(file, partial(package_text, file), level) for level, file in _FILES.items()]

APS = Language([Layer(FORMS, adding(RULES), adding(EQUATIONS), _TEXTS)], _check)
