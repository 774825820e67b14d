"""The step at which an extension's rules and its functions disagree, and why each rule fails."""

from dataclasses import replace

from denot.kernel.blame import line_of
from denot.kernel.judgement import Judgement
from denot.kernel.language import Language
from denot.kernel.proof import Misfit, Proof
from denot.kernel.rule import Claim
from denot.messages.problem import Note, Problem
from denot.messages.source import NOWHERE
from denot.messages.words import quoted
from denot.semantics.domains import Env, Value
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.teaching.derivation.trace import Dispute, Trace

_NARROW_LETTERS = {"t": " (t is never void, and k may be)", "v": " (v is never ε, and c may be)"}


def undisputed(trace: Trace, language: Language, is_typing: bool) -> Trace:
    """`trace`, if the rules allow all its steps. Otherwise it raises Dispute."""
    added = {form.node for layer in language.extensions for form in layer.forms}
    # A change to APS itself can show anywhere.
    changes = language.changes_the_base
    for step in trace.root.walk() if language.extensions else ():
        if type(step.phrase) in added and not trace.book.rules_for(step.phrase):
            raise Dispute(_missing(step.phrase, is_typing))
        is_built = step.disputed or step.phrase.span is NOWHERE
        if changes or is_built or type(step.phrase) in added:
            step.disputed = step.proved and not any(proof.fits for proof in trace.book.proofs(step))
    found, inside = None, [trace.root] if language.extensions else []
    # The step to blame is one whose premises are right, and whose conclusion is wrong.
    while inner := next((j for part in inside for j in part.walk() if j.disputed), None):
        found, inside = inner, inner.premises
    if not found:
        return trace
    # A phrase that a rule has built has the span of the construct that the rule is about.
    written = (j.phrase for j in trace.root.walk() if j.phrase.span is found.phrase.span)
    construct = next((phrase for phrase in written if type(phrase) in added), found.phrase)
    function = "typing function" if is_typing else "equation"
    problem = _disagreement(trace, found, function, construct.form.name)
    raise Dispute(problem, replace(trace, root=found, error=problem, is_excerpt=True))


def _missing(phrase: tree.Phrase, is_typing: bool) -> Problem:
    part, sign = ("typing rule", ":") if is_typing else ("evaluation rule", "⇝")
    message = f"{phrase.form.name} has no {part}, and this command needs one"
    hint = (
        f"add a rule with `{sign}` to the extension's `rules=`. `run` and `check` work without it"
    )
    return Problem("unreadable", "missing-rule", message, phrase.span, hint=hint)


def _disagreement(trace: Trace, step: Judgement, function: str, name: str) -> Problem:
    message = f"the rules and the {function} of {name} disagree on this step"
    notes, reasons = [], []
    for proof in trace.book.proofs(step):
        reason = f"{proof.rule.name}: {_reason(trace, proof, f'the {function}')}"
        is_ours = proof.rule.file.endswith(".rules")
        if not is_ours and (bar := line_of(proof.rule.file, 0, proof.rule.bar)):
            notes.append(
                Note(bar._replace(start=bar.end - len(proof.rule.bar.lstrip("─—_=- "))), reason)
            )
        else:
            reasons.append(reason)
    span = None if step.phrase.span is NOWHERE else step.phrase.span
    hint = "; ".join(reasons) or None
    return Problem("runtime-error", "disagreement", message, span, None, hint, notes=tuple(notes))


def _reason(trace: Trace, proof: Proof, function: str) -> str:
    rule, step, board = proof.rule, proof.judgement, trace.blackboard
    needed = [*rule.premises, rule.conclusion][proof.passed]
    wanted = quoted(needed.text({}))
    following = step.premises[len(proof.read) :]
    taken = quoted(brief(following[0].phrase)) if following else ""
    match proof.misfit:
        case Misfit.OTHER_PHRASE:
            return "its conclusion is about another phrase"
        case Misfit.UNBOUND:
            return f"{wanted} uses `{proof.unbound}`, but nothing before it gives that a value"
        case Misfit.MISSING_PREMISE:
            return f"it needs {wanted}, but {function} has already ended"
        case Misfit.OTHER_PREMISE:
            return f"it needs {wanted}, but at that point {function} uses {taken}: check the order"
        case Misfit.OTHER_CONTEXT:
            return f"it needs {wanted}, but {function} has `{board.before(following[0])}…` there"
        case Misfit.EXTRA_PREMISE:
            return f"it has no more premises, but {function} goes on with {taken}"
        case Misfit.PREMISE_RESULT if isinstance(needed, Claim) and proof.read:
            found, letter = proof.read[-1], needed.result.text({})[0]
            is_empty = board.after(found).endswith("void") or found.result is None
            why = _NARROW_LETTERS.get(letter, "") if is_empty else ""
            return f"it needs {wanted}, but here `{brief(found.phrase)}{board.after(found)}`{why}"
        case Misfit.RESULT:
            is_shown = isinstance(proof.result, Value | Env | tree.Type | None)
            by_rule = replace(step, result=proof.result, after=proof.state)
            its = board.after(by_rule) if is_shown and isinstance(proof.state, State) else wanted
            return f"it gives `{its.strip()}`, but {function} gives `{board.after(step).strip()}`"
    return f"{wanted} does not hold"
