import codecs

import pytest

import denot

TEXT = "(* déjà vu *)\n[\n  ECHO 1;\n  ECHO (div 1 0)\n]\n"
FORMS = {
    "utf-8 with a mark": codecs.BOM_UTF8 + TEXT.encode(),
    "utf-16-le with a mark": codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le"),
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16-le": TEXT.encode("utf-16-le"),
    "utf-16-be": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.encode("cp1252"),
    "windows-1252 spaces": TEXT.replace(" ", "\xa0").encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "tabs": TEXT.replace(" ", "\t").encode(),
    "no final newline": TEXT.strip().encode(),
    "non-breaking spaces": TEXT.replace(" ", "\xa0").encode(),
    "narrow spaces": TEXT.replace(" ", "\u202f").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_saving_gives_the_same_result_and_position(form):
    outcome = denot.run(FORMS[form])
    assert (outcome.output, outcome.error.line, outcome.error.column) == ((1,), 4, 8)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X", "macOS"),
        (b"\x7fELF\x02\x01\x01" + bytes(60), "binary"),
    ],
)
def test_a_binary_file_is_unreadable(content, cause):
    error = denot.run(content).error
    assert error.status == "unreadable"
    assert cause in error.message
