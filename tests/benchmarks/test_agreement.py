import re

from denot.engine.translator import translation
from denot.semantics import aps0
from tests.benchmarks import agreement


def test_nothing_disagrees(capsys):
    assert agreement.main(["--count", "30"]) == 0
    assert re.search(r"30 programs, \d+ different, 0 with", capsys.readouterr().out)


def test_a_wrong_translation_is_reported(capsys, monkeypatch):
    monkeypatch.setitem(translation._DIRECT, "sub", "B - A")
    assert agreement.main(["--count", "30"]) == 1
    assert "the translator differs" in capsys.readouterr().out


def test_a_wrong_equation_is_reported_by_the_rules(capsys, monkeypatch):
    monkeypatch.setattr(aps0, "is_true", lambda v, rule, condition: v.n == 0)
    assert agreement.main(["--count", "30"]) == 1
    assert "no rule proves" in capsys.readouterr().out
