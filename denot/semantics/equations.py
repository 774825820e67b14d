"""The equations of all the levels in one table, which `fix` turns into semantic functions."""

from denot.kernel.maps import Map
from denot.kernel.variants import Table, Variant, combined, tie
from denot.semantics.aps0 import APS0
from denot.semantics.aps1 import aps1
from denot.semantics.aps2 import VECTOR_PRIMITIVES, aps2
from denot.semantics.aps3 import aps3
from denot.semantics.domains import Env
from denot.semantics.functions import Semantics
from denot.semantics.primitives import PRIMITIVES

EQUATIONS: Table = combined(aps1, aps2, aps3)(APS0)

ρ0 = Env(Map(PRIMITIVES | VECTOR_PRIMITIVES))


def semantics(*variants: Variant) -> Semantics:
    return tie(combined(*variants)(EQUATIONS), Semantics)
