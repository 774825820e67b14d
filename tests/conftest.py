import json
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

NO_CORPUS = "DENOT_CORPUS is not set"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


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
