"""Some faults, as one variant of the equations or of the typing rules."""

from collections.abc import Collection

from toolz import groupby

from denot.kernel.variants import Variant, combined
from denot.oracle.mistakes.mistake import Fault, Marks, Operator, RuleSite
from denot.oracle.mistakes.roles import Roles


def variant_of(roles: Roles, faults: Collection[Fault]) -> Variant:
    """It holds for the one program that has these `roles`."""
    by_operator: dict[Operator, list[Fault]] = groupby(lambda fault: fault.operator, faults)
    variants = []
    for operator in sorted(by_operator, key=lambda operator: (operator.layer, operator.name)):
        phrases, sites = [], dict[int, list[RuleSite]]()
        for fault in by_operator[operator]:
            for phrase in roles.get(fault.site.role, ()):
                phrases.append(phrase)
                sites.setdefault(id(phrase), []).append(fault.site)
        variants.append(operator.variant(Marks(phrases, sites)))
    return combined(*variants)
