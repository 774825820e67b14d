"""A cause as a finding: its words, the program that shows it best, and one that works."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from denot.oracle.diagnosis import titles
from denot.oracle.diagnosis.blame import Blame, Break
from denot.oracle.diagnosis.charges import Charge, is_about, names_of, rule_of
from denot.oracle.diagnosis.inquiry import Inquiry, NotStarted, telling
from denot.oracle.diagnosis.ladder import TOPICS, needs
from denot.oracle.diagnosis.laxity import Laxity
from denot.oracle.diagnosis.symptoms import shows_syntax_errors, symptom
from denot.oracle.implementation.spellings import Spelling
from denot.oracle.implementation.subject import Subject
from denot.oracle.mistakes.catalogue import MISTAKE_OF, UNSTEADY
from denot.oracle.mistakes.mistake import Mistake, RuleSite
from denot.oracle.report.findings import Finding, Result
from denot.oracle.report.quotation import quotations, quoted, rule_at
from denot.oracle.suite.case import Case
from denot.oracle.suite.constructs import CONSTRUCTS, Construct
from denot.oracle.suite.coverage import RuleId, rules_at
from denot.oracle.suite.witnesses import parsed_case
from denot.syntax.levels import LADDER, Level, rung
from denot.syntax.scopes import PRIMITIVES
from denot.typecheck.rules import rules_of, type_error

_WHERE_TO_LOOK = {
    "parser": "The message is that of a syntax error, so look at your lexer and your parser.",
    "prolog": "Your parser reads the program, but Prolog finds a syntax error in the term. Look at "
    "your printer of terms.",
    "printer": "An exception stops the program that prints the term. Look at that printer.",
    "rules": "There is no syntax error, so the term reaches your typing rules, and none accepts "
    "it. Compare the term with the heads of your clauses, then look at their bodies.",
}


def plain_finding(subject: Subject, cause: Spelling | Mistake, cases: Sequence[Case]) -> Finding:
    """For a cause that shows as the program is written, and needs no experiment."""
    if isinstance(cause, Mistake):
        example, simplest = _simplest(cases), parsed_case("[ECHO 1]", cases[0].stage)
        is_right = (
            cause is not UNSTEADY and subject.as_written(simplest).behaviour == simplest.expected
        )
        works = simplest.text if is_right else None
        return _named(cause, Finding(cases, example, subject.as_written(example), works))
    example = min(
        [case for case in cases if subject.as_written(case).text == case.text] or cases,
        key=lambda c: (not c.must_succeed, len(subject.spellings_in(c)), len(c.text)),
    )
    respelt = subject.respelt(example)
    is_a_name = any(cause.title.startswith(f"`{name}` is spelt") for name in PRIMITIVES)
    where = "that name wherever you define it" if is_a_name else "your lexer or your parser"
    return Finding(
        cases,
        example,
        subject.as_written(example),
        works=respelt.text if respelt.behaviour == example.expected else None,
        id=cause.id,
        title=cause.title,
        message=f"In your implementation, {cause.title}. The program has the course's spelling.",
        advice=f"Fix {where}. To find other faults, denot used your spelling.",
        is_spelling=True,
        is_corner=cause.id in ("no-upper-case-name", "no-digit-in-name"),
    )


def finding(
    inquiry: Inquiry, cause: Break | Charge | Laxity | Mistake | NotStarted, cases: Sequence[Case]
) -> Finding:
    subject = inquiry.subject
    example = _simplest([telling(subject, case) for case in cases])
    twin = example.twin if example.twin and not subject.fails(example.twin) else None
    bare = _showing(subject, cases, example, twin)
    if isinstance(cause, Mistake):
        return _no_verdict(cause, cases, subject)
    if isinstance(cause, NotStarted):
        return _not_started(cause.level, bare)
    if isinstance(cause, Break):
        found = _broken(cause, cases, inquiry)
    elif isinstance(cause, Laxity):
        found = _lax(cause, bare, inquiry)
    else:
        found = _charged(cause, bare, inquiry)
    own = {fault.name for fault in cause.faults} if isinstance(cause, Charge) else set()

    def tests_something_else(case: Case) -> bool:
        is_its_own = own & case.witnesses.keys() or any(is_about(case, r) for r in found.rules)
        return bool(case.rules) and not is_its_own and case.text != found.example.text

    blocked = list(filter(tests_something_else, cases))
    # The fault was found on one of its cases, which it therefore does not block.
    if len(blocked) == len(cases):
        blocked.remove(_simplest(cases))
    return replace(found, blocked=blocked)


def unexamined(results: Sequence[Result]) -> Finding:
    first = min(results, key=lambda result: result.case.tokens)
    example = first.case.twin if first.case.twin and first.is_through_twin else first.case
    return Finding(
        [result.case for result in results],
        example,
        first.seen,
        title="failures that were not examined",
        message="The search stopped before it found their causes. Fix the rest, and run it again.",
    )


def _simplest(cases: Sequence[Case]) -> Case:
    return min(cases, key=lambda case: (not case.must_succeed, case.tokens))


def _showing(subject: Subject, cases: Sequence[Case], example: Case, works: Case | None) -> Finding:
    text = subject.respelt(works).text if works and not subject.fails(works) else None
    return Finding(cases, example, subject.respelt(example), text)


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


def _no_verdict(mistake: Mistake, cases: Sequence[Case], subject: Subject) -> Finding:
    """No rule is seen to refuse anything while the checker gives no verdict."""
    ill_typed = [case for case in cases if not case.must_succeed and subject.fails(case)]
    example = _simplest(ill_typed or cases)
    found = _named(mistake, _showing(subject, cases, example, example.twin))
    if well_typed := [case for case in cases if case.must_succeed]:
        also = f"It gives no answer on some well-typed ones either: `{_simplest(well_typed).text}`."
        found = replace(found, message=f"{found.message} {also}")
    return replace(found, blocked=[case for case in cases if case is not example])


def _not_started(level: Level, bare: Finding) -> Finding:
    return replace(
        bare,
        id=f"no-{level}",
        title=f"{level} is not started",
        message=f"No program that needs a construct of {level} or of a later level works.",
        advice=f"If your implementation stops before it, give `--level {LADDER[rung(level) - 1]}`.",
        not_started=level,
    )


def _charged(charge: Charge, bare: Finding, inquiry: Inquiry) -> Finding:
    mistake, places, terms = charge.mistake, charge.places, inquiry.terms
    own = [fault for fault in charge.faults if MISTAKE_OF[fault] is mistake]
    proofs = [inquiry.naming.proofs[fault] for fault in own]
    proofs = [p for p in proofs if terms.is_strict(p.witness) == terms.is_strict(bare.example)]
    if proofs and not bare.example.path:
        proof = min(proofs, key=lambda proof: (not proof.control, proof.witness.tokens))
        bare = _showing(inquiry.subject, bare.cases, *proof)
    sentences = [
        mistake.what,
        f"It shows in {places}, and not in the other places that were tried." if places else "",
        *dict.fromkeys(site.caveat for site in charge.sites if "store" in mistake.what),
    ]
    # The site that the example shows comes first.
    shown = [fault for fault in charge.faults if fault.name in bare.example.witnesses]
    sites = [
        replace(fault.site, rule=rule.name) if (rule := rule_of(fault, terms.level)) else fault.site
        for fault in (*shown, *charge.faults)
    ]
    known = {rule.name: rule for rule in rules_at(mistake.stage, terms.level)}
    names = names_of(mistake.rule) if mistake.rule and not places else ()
    general = [known[name] for name in names if name in known][:1]
    return replace(
        _named(mistake, bare),
        title=f"{mistake.title}, in {places}" if places else mistake.title,
        message=" ".join(filter(None, sentences)),
        rule=general[0].name if general else sites[0].rule,
        rules=list(dict.fromkeys([*general, *charge.rules(terms.level)])),
        quotations=quotations(sites, mistake.stage, terms.level),
    )


def _broken(broken: Break, cases: Sequence[Case], inquiry: Inquiry) -> Finding:
    first, level = broken.blames[0], inquiry.terms.level
    bare = _showing(inquiry.subject, cases, first.example, first.works)
    blames = [first._replace(companions=first.companions or (*broken.common_needs,))]
    blames += broken.blames[1:]
    rules, absent = _rules_broken(broken, inquiry), _absent(broken, inquiry)
    error = type_error(first.example.program, rules_of(level))
    sentences = [
        "" if first.is_sure else "denot could not tell which rule is at fault.",
        f"The program is ill typed: {error.message}." if error else "",
        "" if absent and absent.id == "no-and-or" else titles.other_failures(blames),
    ]
    return replace(
        _at_rules(bare, rules, level),
        id=absent.id if absent else None,
        title=absent.title if absent else titles.title(blames),
        message=" ".join(filter(None, sentences)),
        advice=_where_to_look(first, inquiry.subject),
    )


def _lax(lax: Laxity, bare: Finding, inquiry: Inquiry) -> Finding:
    level = inquiry.terms.level
    error = type_error(bare.example.program, rules_of(level))
    found = [
        *[rule for each in lax.breaks for rule in _rules_broken(each, inquiry)],
        *[rule for each in lax.charges for rule in each.rules(level)],
    ]
    rules = sorted(dict.fromkeys(found), key=lambda rule: not error or rule.name != error.rule)
    return replace(
        _at_rules(bare, rules, level),
        title="several rules accept a program that has a wrong type",
        message=f"The program is ill typed: {error.message}." if error else "",
        advice="Look first at what those rules share, such as the code that compares two types.",
    )


def _at_rules(bare: Finding, rules: Sequence[RuleId], level: Level) -> Finding:
    sites = [RuleSite("if-statement" * (r.judgement == "statement"), "", r.name) for r in rules]
    return replace(
        bare,
        rule=rules[0].name if rules else None,
        rules=rules,
        quotations=[quoted(rule_at(site, bare.stage, level), level) for site in sites],
    )


def _rules_broken(broken: Break, inquiry: Inquiry) -> list[RuleId]:
    first = broken.blames[0]
    found = list(map(inquiry.rules_of, broken.common_needs))
    for each in [each for each in broken.blames if each.is_sure and first.is_sure]:
        found += [list(each.rules) or inquiry.rules_of(each.trait.topic)]
        found += map(list, each.spread.values())
    known = rules_at(first.example.stage, inquiry.terms.level)
    return list(dict.fromkeys(rule for rules in found for rule in rules if rule in known))


def _absent(broken: Break, inquiry: Inquiry) -> Construct | None:
    """The construct, if every case with it stops, a fresh one too, and nothing else can be why."""
    first, subject, laboratory = broken.blames[0], inquiry.subject, inquiry.laboratory
    topic = first.trait.topic
    topics = {trait.topic for each in broken.blames for trait in (each.trait, *each.spread)}
    id = "no-and-or" if topics == {"and", "or"} else TOPICS[topic].absent if topic in TOPICS else ""
    if not (construct := CONSTRUCTS.get(id)) or not construct.is_in(first.example):
        return None
    if not first.symptom.unread_by:
        others = [each for other in inquiry.breaks if other is not broken for each in other.blames]
        is_alike = any(each.is_wide and each.symptom == first.symptom for each in others)
        is_particular = first.symptom.message or not first.trait.is_plain
        may_be_another = broken.common_needs or (needs(topic) and is_particular)
        if is_alike or may_be_another or (len(topics) > 1 and id != "no-and-or"):
            return None

    def stops(case: Case) -> bool:
        return symptom(subject, case).seen in ("error", "refused")

    using = [case for case in inquiry.suite if case.must_succeed and construct.is_in(case)]
    if len(using) < 2 or not all(map(stops, using)):
        return None
    fresh = laboratory.run(islice(laboratory.fresh(first.example), 1))
    return construct if any(map(stops, fresh)) else None


def _where_to_look(blame: Blame, subject: Subject) -> str:
    if reader := blame.symptom.unread_by:
        return _WHERE_TO_LOOK[reader]
    if blame.example.stage == "run" or not blame.example.must_succeed:
        return ""
    said = subject.respelt(blame.example).said
    if "Fatal error: exception" in said:
        return _WHERE_TO_LOOK["printer"] if "Match_failure" in said else ""
    is_refusal = blame.symptom.seen == "refused" and shows_syntax_errors(subject)
    return _WHERE_TO_LOOK["rules"] if is_refusal else ""
