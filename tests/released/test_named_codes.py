"""A named code is the same, edge for edge, on every system and with every release of a library."""

import json

import pytest
from released import snapshot

PINNED = [
    (name, digest)
    for path in sorted(snapshot.HERE.glob("v0_*/named_codes.json"))
    for name, digest in json.loads(path.read_text("utf-8")).items()
]

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("name", "digest"), PINNED, ids=[name for name, _ in PINNED])
def test_a_named_code_is_the_released_one(name, digest):
    assert snapshot.digest_of(snapshot.named_code(name)) == digest
