"""Why a rule does not fit a judgement, in words."""

from denot.kernel.judgement import Judgement
from denot.kernel.proof import Proof
from denot.syntax.printer import brief
from denot.teaching.derivation.inference import PHRASE_WIDTH
from denot.teaching.derivation.trace import Trace


def objection(trace: Trace, proof: Proof) -> str | None:
    """Why a rule for this kind of phrase does not fit. None if it does."""
    if proof.fits:
        return None
    rule, right = proof.rule, trace.book.rule_of(proof.judgement)
    claim = f"{rule.name} applies when {rule.when}." if rule.when else f"{rule.name} does not fit."
    if not right:
        return f"{claim} Here its conditions fail: {trace.error and trace.error.message}."
    if proof.read:
        found = [f"`{brief(p.phrase, PHRASE_WIDTH)}{_result(trace, p)}`" for p in proof.read]
        return f"{claim} Here {' and '.join(found)}."
    if right.when:
        return f"{claim} Here {right.when}."
    return f"{rule.name} does not fit: its conclusion is about another phrase."


def _result(trace: Trace, premise: Judgement) -> str:
    """A premise's result, without the σ⟩ that the exam's judgements have before their arrow."""
    return trace.blackboard.after(premise).rpartition("⟩")[2]
