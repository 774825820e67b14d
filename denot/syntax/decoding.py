"""Decodes the bytes of a file into a Source, whichever encoding the editor used."""

import codecs

from denot.messages.limits import MAX_SOURCE
from denot.messages.problem import Problem, Refusal, limit
from denot.messages.source import Source

# Enough bytes to tell, in any encoding, that a text is too long.
MAX_BYTES = 4 * MAX_SOURCE + 8

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"\x00\x05\x16\x07": "a file of macOS metadata",
    b"PK\x03\x04": "a ZIP archive or an office document",
    b"{\\rtf": "a rich-text document",
}
_SAMPLE = 4096
_END_OF_DOS_FILE = "\x1a"


def decode(content: str | bytes, name: str) -> Source:
    text = content if isinstance(content, str) else _text(content)
    text = text.removeprefix("\ufeff").removesuffix(_END_OF_DOS_FILE)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > MAX_SOURCE:
        raise limit("source-size", f"the source has more than {MAX_SOURCE:,} characters", None)
    return Source(name, text)


def _text(content: bytes) -> str:
    for signature, what in _SIGNATURES.items():
        if content.startswith(signature):
            raise _binary(what)
    if encoding := _wide_encoding(content):
        text = content.decode(encoding, errors="replace")
    else:
        content = content.removeprefix(codecs.BOM_UTF8)
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            # Outside comments a program is ASCII, so a wrong guess cannot change its meaning.
            text = content.decode("cp1252", errors="replace")
    sample = text[:_SAMPLE]
    controls = sum(letter < " " and not letter.isspace() for letter in sample)
    if "\0" in sample or controls > max(8, len(sample) // 16):
        raise _binary("a binary file")
    return text


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 with no byte-order mark: every other byte of an ASCII text is zero.
    sample = content[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _binary(what: str) -> Refusal:
    return Refusal(Problem("unreadable", "binary", f"this is {what}, not the text of a program"))
