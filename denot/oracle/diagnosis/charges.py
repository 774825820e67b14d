"""From the faults that were found to mistakes, each with the places where it is made."""

from collections.abc import Sequence
from dataclasses import dataclass

from denot.messages.words import listed
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MODELLED, is_told_with
from denot.oracle.mistakes.mistake import Fault, Mistake, Site
from denot.oracle.suite.case import Case
from denot.oracle.suite.predictions import Faults


@dataclass(frozen=True, eq=False)
class Charge:
    """`cleared` are the sites of the mistake at which a witness passed."""

    mistake: Mistake
    faults: tuple[Fault, ...]
    cleared: tuple[Site, ...] = ()

    @property
    def sites(self) -> list[Site]:
        return list({fault.site.key: fault.site for fault in self.faults}.values())

    @property
    def where(self) -> list[str]:
        """The rules that it is confined to. None, if it is general."""
        return list(dict.fromkeys(site.rule for site in self.sites)) if self.cleared else []

    @property
    def places(self) -> str:
        """Such as "parameters", or "`ECHO` and the size given to `alloc`"."""
        in_part = {site.family for site in self.cleared}
        words = [s.family if s.family and s.family not in in_part else s.words for s in self.sites]
        words = list(dict.fromkeys(words))
        # "The body of a FUN and the body of a PROC" says "the body of" once.
        for n in reversed(range(1, len(words))):
            if (opening := words[n - 1].partition(" of ")[0]) and words[n].startswith(
                f"{opening} of "
            ):
                words[n] = words[n].removeprefix(f"{opening} ")
        return listed(words, "and") if self.cleared else ""


def charges(faults: Faults, passing: Sequence[Case]) -> list[Charge]:
    found = {m: own for m in MODELLED if (own := [f for f in m.faults if f in faults])}
    for fault in [fault for fault in MISTAKE_OF if fault in faults]:
        wider = next((m for m, own in found.items() if own and is_told_with(fault, m, own)), None)
        if wider:
            found[MISTAKE_OF[fault]].remove(fault)
            found[wider].append(fault)
    passed = {name for case in passing for name in case.witnesses}

    def cleared(mistake: Mistake, own: list[Fault]) -> tuple[Site, ...]:
        blamed = {fault.site.words for fault in own}
        return tuple(
            f.site for f in mistake.faults if f.name in passed and f.site.words not in blamed
        )

    return [Charge(m, tuple(own), cleared(m, own)) for m, own in found.items() if own]
