import json
import os
import signal
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import HealthCheck, settings

NO_CORPUS = "DENOT_CORPUS is not set"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


def pytest_configure(config):
    # A background job ignores some signals. A command inherits that, but not a handler.
    for number in signal.Signals:
        if number.name in ("SIGINT", "SIGHUP") and signal.getsignal(number) is signal.SIG_IGN:
            signal.signal(number, lambda *_: None)
    # Some shells export it, and so does readline, to the workers.
    os.environ.pop("COLUMNS", None)
    # Hundreds of tests start denot, and without bytecode each would compile it again.
    if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
        folder = TemporaryDirectory()
        config.add_cleanup(folder.cleanup)
        os.environ["PYTHONPYCACHEPREFIX"] = folder.name


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    # The corpus is not part of the project, so nobody can be asked to have it.
    if report.skipped and os.environ.get("DENOT_NO_SKIP") and NO_CORPUS not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"DENOT_NO_SKIP is set, but this test was skipped: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def corpus():
    """(name, bytes, expectation) for each public program in the folder that DENOT_CORPUS names."""
    if "DENOT_CORPUS" not in os.environ:
        pytest.skip(NO_CORPUS)
    folder = Path(os.environ["DENOT_CORPUS"])
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert expected
    return [(name, (folder / "programs" / name).read_bytes(), e) for name, e in expected.items()]
