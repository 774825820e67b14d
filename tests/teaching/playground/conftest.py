import shutil

import pytest

from denot.oracle.alternatives import names
from denot.teaching.playground import npm, site
from tests.teaching.playground.browsing import Visitor, chromium, hosting


@pytest.fixture(scope="session")
def packages():
    if not shutil.which("npm"):
        pytest.skip("needs npm")
    return npm.download()


@pytest.fixture(scope="session")
def host(packages, tmp_path_factory):
    """Both forms of the site, each under a sub-path."""
    root = tmp_path_factory.mktemp("host")
    site.write(site.build(names(), packages), root / "cours d'été/offline")
    site.write(site.build(names()), root / "cours d'été/online")
    with hosting(root) as address:
        yield f"{address}cours%20d'%C3%A9t%C3%A9/"


@pytest.fixture(scope="module")
def browser(packages):
    if not shutil.which("chromium"):
        pytest.skip("needs chromium")
    with chromium() as launched:
        yield launched


@pytest.fixture
def visitor(browser, host):
    """Makes people with a browser of their own. A script's error fails the test."""
    visitors = []

    def arriving(form="offline", **options):
        visitors.append(Visitor(browser.new_context(**options), f"{host}{form}/"))
        return visitors[-1]

    yield arriving
    for one in visitors:
        one.context.close()
    assert not [fault for one in visitors for fault in one.faults]
