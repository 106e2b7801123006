"""The choice of decoder: the same frames for all, separate checkpoints, and clear refusals."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import helpers as h
from helpers.erasure.arrivals import arrival_order
from helpers.support import methods
from helpers.support.randomness import stream

CHOICES = [{}, {"iterations": 3}, {"iterations": 4}, {"decoder": "elimination"}]


@pytest.fixture(scope="module")
def code():
    return h.lift(h.design("C2 8x16"), 15)


def both_curves(code, frames=300, **options):
    (point,) = h.simulate(code, 0.3, frames, frames, **options)
    return point.errors, point.residuals, h.smooth_curve(code, frames // 10, **options).survived


def test_no_decoder_takes_over_the_checkpoints_of_another(code, tmp_path):
    alone = [both_curves(code, **choice) for choice in CHOICES]
    assert len(set(alone)) == len(CHOICES)
    for frames in 70, 300, 300:  # begun, resumed within a pass, and only read
        shared = [both_curves(code, frames, checkpoint=tmp_path, **choice) for choice in CHOICES]
    assert shared == alone
    assert len(list(tmp_path.iterdir())) == 2 * len(CHOICES)


def test_gc_nodes_and_the_same_checks_written_as_rows_have_their_own_checkpoints(tmp_path):
    """Without a cap they are one code to the decoder, but they answer at different times."""
    with_node = h.Code([[0, 1, 1]], [(h.single_parity_check(2), [[0, 1]])], punctured=[0, 1])
    with_rows = h.Code(with_node.parity_check, punctured=[0, 1])
    assert h.smooth_curve(with_node, 1, iterations=1, checkpoint=tmp_path).survived == (0,)
    assert h.smooth_curve(with_rows, 1, iterations=1, checkpoint=tmp_path).survived == (-1,)


@pytest.mark.parametrize(
    ("method", "choice"),
    [("capped peeling", {"iterations": 3}), ("elimination", {"decoder": "elimination"})],
)
def test_a_correction_of_a_decoder_outdates_its_counts_alone(
    code, tmp_path, monkeypatch, method, choice
):
    for options in {}, choice:
        both_curves(code, checkpoint=tmp_path, **options)
    monkeypatch.setitem(methods.VERSIONS, method, 2)
    both_curves(code, checkpoint=tmp_path)
    assert not (tmp_path / "outdated").exists()
    with pytest.warns(methods.OutdatedWarning, match=method):
        both_curves(code, checkpoint=tmp_path, **choice)
    assert len(list((tmp_path / "outdated").iterdir())) == 2
    with methods.recording() as used:
        h.decode(code, np.zeros(code.bits), **choice)
    assert used == {method}


@pytest.mark.parametrize("choice", CHOICES)
def test_workers_change_nothing(code, choice):
    assert both_curves(code, 3000, workers=3, **choice) == both_curves(code, 3000, **choice)


@pytest.mark.slow
def test_other_processes_change_nothing(code):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for choice in CHOICES:
            assert both_curves(code, executor=pool, **choice) == both_curves(code, **choice)


def test_on_every_frame_a_stronger_decoder_does_no_worse(code):
    few, more, uncapped, endless, best = (
        np.array(h.smooth_curve(code, 300, 7, **choice).survived)
        for choice in [*CHOICES[1:3], {}, {"iterations": 2**62}, CHOICES[3]]
    )
    assert (few <= more).all() and (more <= uncapped).all() and (uncapped <= best).all()
    assert (endless == uncapped).all()
    assert best.max() <= code.length - code.dimension


def test_a_cap_that_is_never_reached_gives_the_counts_of_no_cap(code):
    assert h.simulate(code, [0.4, 1], iterations=10**6) == h.simulate(code, [0.4, 1])


def test_on_a_tree_elimination_gives_the_counts_of_peeling():
    tree = h.Code([[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 0, 0], [0, 0, 0, 1, 1, 1]], punctured=[3])
    assert h.simulate(tree, 0.3, 1000, decoder="elimination") == h.simulate(tree, 0.3, 1000)


@pytest.mark.parametrize("choice", CHOICES)
def test_a_frame_of_the_smooth_curve_bears_its_erasures_and_not_one_more(code, choice):
    curve = h.smooth_curve(code, 20, 5, **choice)
    for frame, survived in enumerate(curve.survived):
        last_first = arrival_order(code._peeling.hidden, stream(5), frame)[::-1]
        for missing in range(max(survived, 0), survived + 2):
            word = np.zeros(code.bits, int)
            word[[*code.punctured, *last_first[:missing]]] = h.ERASED
            assert (h.ERASED in h.decode(code, word, **choice)) == (missing > survived)


@pytest.mark.parametrize("choice", CHOICES)
@pytest.mark.parametrize(
    ("tiny", "survived"),
    [
        (h.Code([[1]]), 1),
        (h.Code([[0]]), 0),
        (h.Code([[1, 1], [1, 1], [1, 1]]), 1),
        (h.Code([[1, 0, 0]], punctured=[1, 2]), -1),
        (h.Code([[1, 1, 1], [1, 1, 1], [1, 1, 1]], punctured=[1, 2]), -1),
        (h.Code(np.zeros((0, 3)), [(h.single_parity_check(3), [[0, 1, 2]])]), 1),
    ],
)
def test_the_smallest_codes(tiny, survived, choice):
    assert h.smooth_curve(tiny, 3, **choice).survived == (survived,) * 3
    clean, useless = h.simulate(tiny, [0, 1], frames=5, **choice)
    assert (clean.fer, useless.fer) == (survived < 0, survived < tiny.length)


@pytest.mark.parametrize(
    "call",
    [
        lambda code, **choice: h.decode(code, np.zeros(code.bits), **choice),
        lambda code, **choice: h.simulate(code, 0.3, **choice),
        h.smooth_curve,
    ],
)
@pytest.mark.parametrize(
    ("choice", "said"),
    [
        ({"decoder": "ml"}, 'within each GC node.*whole code, use decoder="elimination"'),
        ({"decoder": "ML", "iterations": 5}, "within each GC node"),
        ({"decoder": "elimination", "iterations": 5}, "not both"),
        ({"decoder": None}, "decoder must be one of 'peeling', 'elimination'"),
        ({"iterations": 0}, "iterations must be at least 1"),
        ({"iterations": 2.5}, "iterations must be a whole number"),
    ],
)
def test_a_bad_choice_is_explained(code, call, choice, said):
    with pytest.raises(ValueError, match=said):
        call(code, **choice)


def test_a_code_that_was_pickled_with_its_encoder_still_encodes(code):
    """Releases up to 0.8 kept the encoder's triangle under another name."""
    codeword = code.encode(np.ones(code.dimension))
    today, then = b"helpers.codes.triangle\nTriangle", b"helpers.codes.encoding\n_Triangle"
    stored = pickle.dumps(code, protocol=2)
    assert today in stored
    loaded = pickle.loads(stored.replace(today, then))
    assert (loaded.encode(np.ones(code.dimension)) == codeword).all()
