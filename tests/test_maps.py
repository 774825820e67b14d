import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from denot.kernel.maps import Map

keys = st.integers(-40, 40) | st.integers() | st.text(max_size=2)


@settings(max_examples=20)
@given(st.lists(st.tuples(keys, st.integers()), min_size=60, max_size=120))
def test_every_version_of_a_map_stays_equal_to_the_dict_of_its_pairs(pairs):
    versions = [Map()]
    for key, item in pairs:
        versions.append(versions[-1].set(key, item))
    for n, version in enumerate(versions):
        assert dict(version) == dict(pairs[:n]) and len(version) == len(dict(pairs[:n]))
    assert versions[-1] == Map(pairs) == Map().update(pairs) == pickle.loads(pickle.dumps(version))
    assert hash(versions[-1]) == hash(Map(pairs))
    assert None not in version and version.get(None) is None


def test_an_old_key_can_be_set_again():
    twice = Map().update((n, 0) for n in range(200)).update((n, n) for n in range(0, 200, 2))
    assert sorted(twice.items()) == [(n, 0 if n % 2 else n) for n in range(200)]


def test_the_length_is_found_without_visiting_every_key():
    hashed = []

    class Key(int):
        def __hash__(self):
            hashed.append(self)
            return int(self)

    many = Map().update((Key(n), 0) for n in range(3000)).set(Key(5), 1)
    hashed.clear()
    assert len(many) == 3000 and len(hashed) < 100


def test_keys_whose_hashes_are_all_equal():
    alike = [n * (2**61 - 1) for n in range(100)]
    assert dict(Map().update(zip(alike, alike, strict=True))) == {n: n for n in alike}


@pytest.mark.slow
def test_a_million_keys():
    squares = Map().update((n, n * n) for n in range(1_000_000))
    assert len(squares) == 1_000_000 and all(squares[n] == n * n for n in range(1_000_000))
