import pytest

from denot.kernel.room import headroom


@pytest.fixture(autouse=True)
def room():
    with headroom():
        yield
