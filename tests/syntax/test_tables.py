"""The parse tables that ship with each grammar. DENOT_UPDATE=1 writes them anew."""

import io
import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from denot.languages.expr import formation
from denot.languages.let import syntax
from denot.syntax import parser, tables
from tests.helpers import ROOT

GRAMMARS = {"aps": parser.PARSER.grammar, "let": syntax.GRAMMAR, "expr": formation.GRAMMAR}
RUN_ALL = """
import denot
print(denot.__file__, denot.run("[ECHO 42]").output, denot.run("[ECHO (1)]").error.kind)
"""


def write_tables(grammar):
    saved = io.BytesIO()
    tables.built(grammar.text, grammar.starts).save(saved)
    content = {"origin": tables.origin(grammar.text, grammar.starts)}
    content |= pickle.loads(saved.getvalue())
    text = json.dumps(content, separators=(",", ":")) + "\n"
    Path(tables.tables_path(grammar.path)).write_text(text, encoding="utf-8")


def is_current(grammar):
    path = Path(tables.tables_path(grammar.path))
    origin = tables.origin(grammar.text, grammar.starts)
    return path.exists() and json.loads(path.read_text(encoding="utf-8"))["origin"] == origin


def automaton(lark):
    """Its actions, with the states numbered as a walk meets them: lark numbers them by chance."""
    table = lark.parser.parser._parse_table
    met = [state for _, state in sorted(table.start_states.items())]
    actions = []
    for state in met:
        for word, (action, target) in sorted(table.states[state].items()):
            is_shift = str(action) == "Shift"
            met += [target] if is_shift and target not in met else []
            actions.append((met.index(state), word, met.index(target) if is_shift else target))
    return actions


@pytest.mark.parametrize("name", GRAMMARS)
def test_the_shipped_tables_are_those_of_the_grammar(name, monkeypatch):
    grammar = GRAMMARS[name]
    if os.environ.get("DENOT_UPDATE") and not is_current(grammar):
        write_tables(grammar)
    assert is_current(grammar), "the grammar or lark has changed: run this with DENOT_UPDATE=1"
    fresh = tables.built(grammar.text, grammar.starts)
    monkeypatch.delattr(tables, "built")
    loaded = tables.parser_for(grammar.text, grammar.starts, grammar.path)
    assert automaton(loaded) == automaton(fresh)
    assert loaded.options.options == fresh.options.options


def copy_of_the_package(folder):
    shutil.copytree(ROOT / "denot", folder / "denot", ignore=shutil.ignore_patterns("__pycache__"))
    return folder


def assert_runs_from(location, folder):
    environment = os.environ | {"PYTHONPATH": str(location), "PYTHONDONTWRITEBYTECODE": "1"}
    before = sorted(folder.rglob("*"))
    done = subprocess.run(
        [sys.executable, "-P", "-c", RUN_ALL], env=environment, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(location)), done.stderr
    assert done.stdout.endswith(" (42,) unexpected\n") and not done.stderr
    assert sorted(folder.rglob("*")) == before


def test_a_run_writes_nothing_in_the_package(tmp_path):
    assert_runs_from(copy_of_the_package(tmp_path), tmp_path)


def test_the_package_runs_from_a_zip(tmp_path):
    archive = shutil.make_archive(tmp_path / "all", "zip", copy_of_the_package(tmp_path / "in"))
    assert_runs_from(archive, tmp_path)


def test_tables_of_another_grammar_or_none_are_built_anew(monkeypatch):
    grammar = GRAMMARS["aps"]
    for other in (tables.tables_path(GRAMMARS["let"].path), grammar.path + ".missing"):
        monkeypatch.setattr(tables, "tables_path", lambda _, other=other: other)
        assert tables.parser_for(grammar.text, grammar.starts, grammar.path).parse(
            "[ECHO 1]", "program"
        )
