"""Text and formulas as LaTeX for pdflatex, and the templates that take them."""

import re
import unicodedata

from jinja2 import Environment, PackageLoader, StrictUndefined

from denot.messages.words import printable

LINE_LENGTH = 1500

_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi "
    "πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SIGNS = (
    "⊢vdash ⇝rightsquigarrow ·cdot …ldots ⟨langle ⟩rangle ⟦llbracket ⟧rrbracket ×times ≤leq ≥geq "
    "≠neq ≈approx ≡equiv →to ←gets ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ↦mapsto ∈in ∉notin "
    "⊂subset ⊆subseteq ∪cup ∩cap ∅emptyset ∀forall ∃exists ∧wedge ∨vee ⊕oplus ⊥bot ⊤top ∞infty "
    "∘circ √surd ∑Sigma ∏Pi ℕmathbb{N} ℤmathbb{Z} ℝmathbb{R}"
)
_MATHEMATICS = {
    **{word[0]: "\\" + word[1:] for word in f"{_GREEK} {_SIGNS}".split()},
    "−": "-",
    "′": "{}'",
    "″": "{}''",
}
# The characters that LaTeX accepts unescaped, with the font encodings T1 and TS1.
_LATIN = {*map(chr, range(0xA1, 0x17F)), *"–—‘’‚“”„†‡•‰‹›€™"} - set("ĦħĸĿŀŉŦŧ")
_SPECIAL = set('\\{}_^~#$%&<>|"`')
# In braces, these make no ligature and open no optional argument.
_BRACED = set("-[],'")
_NUMBERED = re.compile(r"([ρσωΓΔ]|\ba)([0-9]+)(?![A-Za-z0-9])|(->)|⟦(.*?)⟧")


class Made(str):
    """LaTeX that denot wrote, which a template takes as it is."""


def document(template: str, **values: object) -> str:
    templates = Environment(
        loader=PackageLoader("denot", "."),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        # jinja2's autoescape is for HTML. Here every value is escaped unless it is `Made`.
        finalize=lambda value: value if isinstance(value, Made) else breakable(_cut(str(value))),
    )
    templates.filters["formula"] = formula
    return templates.get_template(template).render(values)


def formula(text: str) -> Made:
    """Escaped, with the number of each short name as a subscript, and phrases as code."""
    text, written, position = _cut(text), [], 0
    for found in _NUMBERED.finditer(text):
        letter, number, arrow, phrase = found.groups()
        written.append(breakable(text[position : found.start()]))
        if letter:
            written.append(f"${_MATHEMATICS.get(letter, 'a')}_{{{number}}}$")
        else:
            code = rf"$\llbracket$\texttt{{{breakable(phrase or '')}}}$\rrbracket$"
            written.append(r"$\to$" if arrow else code)
        position = found.end()
    return Made("".join([*written, breakable(text[position:])]))


def escaped(text: str) -> str:
    return "".join(_characters(text))


def _cut(text: str) -> str:
    return text if len(text) <= LINE_LENGTH else text[:LINE_LENGTH] + "…"


def breakable(text: str) -> str:
    """Escaped, with places to break the line in each word of more than 20 characters."""
    written, unbroken = [], 0
    for character in _characters(text):
        unbroken = 0 if character == "\\ " else unbroken + 1
        written.append(character)
        if unbroken >= 20 and unbroken % 5 == 0:
            written.append(r"\allowbreak{}")
    return "".join(written)


def _characters(text: str) -> list[str]:
    # Some editors save é as an e and an accent.
    return list(map(_character, printable(unicodedata.normalize("NFC", text))))


def _character(character: str) -> str:
    if character in _MATHEMATICS:
        return f"${_MATHEMATICS[character]}$"
    if character in _SPECIAL:
        return rf"\texttt{{\char{ord(character)}}}"
    if character.isascii() or character in _LATIN:
        return (
            "\\ " if character == " " else f"{{{character}}}" if character in _BRACED else character
        )
    if (plain := unicodedata.normalize("NFKC", character)) != character:
        style = unicodedata.decomposition(character).partition(" ")[0]
        command = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}.get(style, "")
        return f"{command}{{{escaped(plain)}}}"
    return rf"\allowbreak(U+{ord(character):04X})"
