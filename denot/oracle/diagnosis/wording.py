"""A cause as a finding: its words, the program that shows it best, and one that works."""

import re
from collections.abc import Sequence
from dataclasses import replace

from denot.messages.words import listed
from denot.oracle.diagnosis.causes import Cause, Causes, telling
from denot.oracle.diagnosis.charges import Charge
from denot.oracle.diagnosis.experiments import Contrast
from denot.oracle.diagnosis.symptoms import Symptom
from denot.oracle.diagnosis.traits import traits, typing_of
from denot.oracle.implementation.behaviour import Kind
from denot.oracle.implementation.spellings import Spelling
from denot.oracle.implementation.subject import Subject
from denot.oracle.mistakes.catalogue import CHECKER_LOOPS, MISTAKE_OF, UNSTEADY
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.report.findings import Finding, Result
from denot.oracle.report.quotation import quotations
from denot.oracle.suite.case import Case
from denot.oracle.suite.constructs import Construct
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.witnesses import parsed_case
from denot.syntax.levels import includes

_HAPPENS: dict[Kind, str] = {
    "output": "a wrong output",
    "error": "an error",
    "accepted": "an ill-typed program is accepted",
    "refused": "a well-typed program is refused",
    "timeout": "no end",
    "signal": "a crash",
    "flood": "a flood of output",
}
_LARGEST_SEARCHED = 150
_SYNTAX_ERROR = re.compile(r"(?i)syntax|pars(e|ing)[ _.]error|lexing")
_UNREAD = "It speaks of syntax: look at your parser, and at any term that you print for Prolog."


def plain_finding(subject: Subject, cause: Spelling | Mistake, cases: Sequence[Case]) -> Finding:
    """For a cause that shows as the program is written, and needs no experiment."""
    example = min(cases, key=lambda case: (not case.must_succeed, case.tokens))
    if isinstance(cause, Mistake):
        simplest = parsed_case("[ECHO 1]", example.stage)
        is_right = (
            cause is not UNSTEADY and subject.as_written(simplest).behaviour == simplest.expected
        )
        works = simplest.text if is_right else None
        return _named(cause, Finding(cases, example, subject.as_written(example), works))
    example = min(
        cases, key=lambda c: (not c.must_succeed, len(subject.spellings_in(c)), len(c.text))
    )
    respelt = subject.respelt(example)
    return Finding(
        cases,
        example,
        subject.as_written(example),
        works=respelt.text if respelt.behaviour == example.expected else None,
        id=cause.id,
        title=cause.title,
        message=f"In your grammar, {cause.title}. The program below has the course's spelling.",
        advice="Mend your lexer or your parser. To find other faults, denot used your spelling.",
        is_spelling=True,
        is_corner=cause.id in ("no-upper-case-name", "no-digit-in-name"),
    )


def finding(causes: Causes, cause: Cause, cases: Sequence[Case]) -> Finding:
    subject = causes.subject
    assert not isinstance(cause, Spelling | Symptom)
    shown = [telling(subject, case) for case in cases]
    example = min(shown, key=lambda case: (not case.must_succeed, case.tokens))
    terms, works = causes.laboratory.terms, None
    if isinstance(cause, Contrast):
        kinds = {subject.respelt(case).behaviour.kind for case in shown}
        is_alike = subject.respelt(cause.example).behaviour.kind in kinds
        if is_alike and terms.is_strict(cause.example) == terms.is_strict(example):
            example, works = cause.example, cause.works
        else:
            example = causes.laboratory.shrunk(example)
    elif cause is CHECKER_LOOPS:
        example = causes.laboratory.shrunk(example)
    elif not example.path:
        example, works = _witness(causes, cause, example)
    if not works and example.tokens < _LARGEST_SEARCHED:
        twin = example.twin if example.twin and not subject.fails(example.twin) else None
        works = causes.laboratory.nearest_that_works(example) or twin
    works_text = subject.respelt(works).text if works else None
    bare = Finding(cases, example, subject.respelt(example), works=works_text)
    if isinstance(cause, Mistake):
        return _named(cause, bare)
    if isinstance(cause, Charge):
        return _charged(cause, bare, causes)
    if isinstance(cause, Construct):
        title = cause.message[0].lower() + cause.message[1:-1]
        return replace(bare, id=cause.id, title=title, message=cause.message, advice=cause.advice)
    return _unnamed(cause, bare, causes)


def _witness(causes: Causes, cause: Cause, failure: Case) -> tuple[Case, Case | None]:
    """The case of the suite that shows `cause` best, with its control if that works."""
    subject, terms = causes.subject, causes.laboratory.terms
    faults = cause.faults if isinstance(cause, Charge) else ()
    shown = [
        case
        for case in causes.suite
        if subject.fails(case)
        and terms.is_strict(case) == terms.is_strict(failure)
        and causes.of(case) is cause
    ]

    def controls(case: Case) -> list[str]:
        own = [fault for fault in faults if MISTAKE_OF[fault] is MISTAKE_OF[faults[0]]]
        return [text for fault in own if (text := case.witnesses.get(fault.name))]

    def weakness(case: Case) -> tuple[bool, bool, bool, int]:
        is_foretold = predicted(case, faults).foretells(subject.respelt(case).behaviour)
        return not is_foretold, not controls(case), not (faults or case.must_succeed), case.tokens

    example = min(shown, key=weakness, default=failure)
    for text in controls(example)[:1]:
        control = parsed_case(text, example.stage)
        if includes(terms.level, control.level) and not subject.fails(control):
            return example, control
    return example, None


def _named(mistake: Mistake, bare: Finding) -> Finding:
    return replace(
        bare,
        id=mistake.id,
        title=mistake.title,
        message=mistake.what,
        advice=f"Look for: {mistake.look_for[0].lower()}{mistake.look_for[1:]}",
        rule=mistake.rule or next((fault.site.rule for fault in mistake.faults), None),
        is_corner=mistake.is_corner,
    )


def _charged(charge: Charge, bare: Finding, causes: Causes) -> Finding:
    mistake, places = charge.mistake, charge.places
    named = _named(mistake, bare)
    others = dict.fromkeys(MISTAKE_OF[f] for f in charge.faults if MISTAKE_OF[f] is not mistake)
    sentences = [
        mistake.what,
        f"It shows in {places}, and not in the other places that were tried." if places else "",
        *[f"Also, and probably from the same cause, {other.title}." for other in others],
        *dict.fromkeys(site.caveat for site in charge.sites if "store" in mistake.what),
    ]
    # The site that the example shows comes first.
    own = [fault.site for fault in charge.faults if fault.name in bare.example.witnesses]
    return replace(
        named,
        title=f"{mistake.title}, in {places}" if places else mistake.title,
        message=" ".join(filter(None, sentences)),
        where=charge.where,
        rule=charge.where[0] if charge.where and not mistake.rule else named.rule,
        quotations=quotations([*own, *charge.sites], mistake.stage, causes.laboratory.terms.level),
    )


def unexamined(results: Sequence[Result]) -> Finding:
    first = min(results, key=lambda result: result.case.tokens)
    example = first.case.twin if first.case.twin and first.is_through_twin else first.case
    return Finding(
        [result.case for result in results],
        example,
        first.seen,
        title="failures that were not examined",
        message="The search for their causes was cut short. Mend the rest, and run again.",
    )


def _unnamed(cause: Contrast, bare: Finding, causes: Causes) -> Finding:
    happens = _HAPPENS[bare.seen.behaviour.kind]
    if bare.example.expected.kind == "error" and bare.seen.behaviour.kind == "output":
        happens = "no error where no rule applies"
    seen = {causes.subject.respelt(case).behaviour.kind for case in bare.cases if case.must_succeed}
    if {"error", "output"} <= seen:
        happens = "an error or a wrong output"
    kin = [cause, *[c for c in causes.experiments.contrasts if c.same_as is cause]]
    if all(each.is_general for each in kin):
        words = listed(list(dict.fromkeys(map(_marks, kin))))
        kind = "ill-typed case" if bare.example.expected.kind == "refused" else "case"
        verb = "reaches" if any(trait.is_reached for trait in cause.marks) else "has"
        title = f"{happens}, with {words}"
        opening = f"No {kind} of the suite that {verb} {words} passes."
    else:
        title, opening = f"{happens} on {bare.example.text}", "No known mistake explains this."
        if len(kin) > 1 and (shared := cause.needs.intersection(*[each.needs for each in kin])):
            title = f"{happens}, at times with {max(shared).words}"
        elif cause.is_telling and not (cause.works and cause.marks <= traits(cause.works)):
            title = f"{happens}, at times with {_marks(cause)}"
    faults = typing_of(bare.example.program).faults if not bare.example.must_succeed else []
    sentences = [
        opening,
        *[f"The program is ill typed: {fault.message}." for fault in faults[:1]],
        "It gets the second program right: the cause is in their difference." * bool(bare.works),
    ]
    advice = _UNREAD if _SYNTAX_ERROR.search(bare.seen.said) else ""
    return replace(bare, title=title, message=" ".join(filter(None, sentences)), advice=advice)


def _marks(contrast: Contrast) -> str:
    return listed(sorted({trait.words for trait in contrast.marks}), "and")
