import shutil

import pytest

from tests.helpers import cli


@pytest.fixture(scope="module")
def chromium():
    if not shutil.which("chromium"):
        pytest.skip("needs chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(chromium, tmp_path):
    """Open the page that a command writes. It must raise no error, and ask for no other file."""
    faults, out, pages = [], tmp_path / "page.html", []

    def opened(command, *words, **context):
        cli(command, *words, "--html" if command == "compare" else "-o", out)
        pages.append(page := chromium.new_page(**context))
        page.on("pageerror", faults.append)
        page.on(
            "request", lambda request: request.url == out.as_uri() or faults.append(request.url)
        )
        page.goto(out.as_uri())
        return page

    yield opened
    for page in pages:
        page.close()
    assert not faults
