import os
import shutil

import pytest

from tests.oracle.grading.stand_ins import serving


@pytest.fixture(scope="session")
def stand_ins():
    if os.name != "posix" or not all(map(shutil.which, ("bash", "make"))):
        pytest.skip("needs bash and make")
    with serving() as server:
        yield server
