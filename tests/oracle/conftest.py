import pytest

from denot.messages.limits import headroom


@pytest.fixture(autouse=True)
def room():
    with headroom():
        yield
