"""The manual and the papers say what the code does. DENOT_UPDATE=1 rewrites their output."""

import doctest
import os
import re

import pytest

import denot
from denot.cli.arguments import COMMANDS
from denot.kernel import fixpoint
from denot.rules.books import evaluation_rules, typing_rules
from tests.docs.generated import regenerated
from tests.docs.transcripts import replayed
from tests.helpers import ROOT, snapshot

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("papers/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def marked(page):
    """A page that runs the whole suite on an implementation is slow."""
    is_slow = re.search(r"(?m)^\$ .*denot (test|fuzz|grade)\b", read(page))
    return pytest.param(page, marks=[pytest.mark.slow] * bool(is_slow))


@pytest.mark.skipif(os.name != "posix", reason="the commands are written for sh")
@pytest.mark.parametrize("page", [*map(marked, PAGES)], ids=lambda page: page.stem)
def test_a_page_is_up_to_date(page, tmp_path):
    snapshot(page, replayed(regenerated(read(page)), tmp_path))


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|<pre>.*?</pre>|`[^`]*`", "", read(page))
    for target in re.findall(r"\]\(([^)#:]+)[)#]", prose):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    assert all(page.relative_to(ROOT).as_posix() in read("README.md") for page in PAGES[1:])


def test_ci_calls_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^.*pytest.*$", read("README.md"))
    assert command in read(".ci/run")


def test_python_examples():
    text = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", "".join(map(read, PAGES))))
    public = {name: getattr(denot, name) for name in denot.__all__}
    for source, names in [(text, {}), (denot.__doc__, public), (fixpoint.fix.__doc__, public)]:
        result = doctest.DocTestRunner().run(
            doctest.DocTestParser().get_doctest(source, names, "example", None, 0)
        )
        assert result.attempted and not result.failed


def test_the_manual_lists_the_public_names():
    table = read("docs/python.md").split("## The public names")[1].split("##")[0]
    first_cells = " ".join(re.findall(r"(?m)^\| (.*?) \|", table))
    assert sorted(re.findall(r"`(\w+)", first_cells)) == sorted(denot.__all__)


def test_the_manual_has_every_flag():
    manual = "".join(read(page) for page in PAGES if page.parent.name == "docs")
    flags = {flag for command in COMMANDS.values() for flag in command.flags}
    assert flags <= set(re.findall(r"`(--?[a-z-]+)", manual))


def test_the_definition_has_every_rule():
    sections = re.findall(r"(?s)<!-- generated: (\w+) (.*?)<!-- end", read("papers/definition.md"))
    text = {kind: "".join(t for k, t in sections if k == kind) for kind, _ in sections}
    evaluation = {rule.name for rule in evaluation_rules("static").rules}
    assert set(re.findall(r">(\w+)</a>", text["typing"])) == {r.name for r in typing_rules().rules}
    assert set(re.findall(r">(\w+)</a>", text["operational"])) == evaluation
    cited = ", ".join(re.findall(r"</a> \((.*)\)", text["equations"]))
    assert set(cited.split(", ")) == evaluation


def test_the_definition_links_to_files_and_not_to_their_lines():
    targets = re.findall(r'<a href="(.*?)">', read("papers/definition.md"))
    assert targets and all((ROOT / "papers" / target).is_file() for target in targets)
