"""A result that a user has pickled with a release must load, and be what the same call gives."""

import dataclasses
import gzip
import os
import pickle

import numpy as np
import pytest
from released import snapshot

import helpers as h

PICKLES = sorted(snapshot.HERE.glob("v0_*/pickles/*.pickle.gz"))


def kind_of(path):
    return path.name.removesuffix(".pickle.gz")


def what_it_says(result):
    """All that a user can learn from `result`, in a form that can be compared."""
    if isinstance(result, h.Code):
        word = result.encode(np.ones(result.dimension, int))
        return snapshot.digest_of(result), word.tolist(), h.simulate(result, 0.4, 50, 700)
    if isinstance(result, h.Results):
        return result.both_origins, result.engine, result.ensemble("rate_2_3")
    if isinstance(result, h.CheckDoped):
        return result.ensemble
    if isinstance(result, h.Estimate):
        return result, result.erasure_at(1e-3)
    if dataclasses.is_dataclass(result):
        compared = (field.name for field in dataclasses.fields(result) if field.compare)
        return repr(result), [what_it_says(getattr(result, name)) for name in compared]
    return result


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parts[-3]} {kind_of(path)}")
def test_a_pickled_result_loads_whole(path):
    if kind_of(path) == "Results" and os.name == "nt":
        pytest.skip("it holds a path of Linux, which Python does not unpickle on Windows")
    loaded = pickle.loads(gzip.decompress(path.read_bytes()))
    fresh = snapshot.RESULTS[kind_of(path)]()
    assert type(loaded) is type(fresh)
    assert what_it_says(loaded) == what_it_says(fresh)


def test_every_kind_of_result_is_pinned():
    assert set(map(kind_of, PICKLES)) == set(snapshot.RESULTS)
