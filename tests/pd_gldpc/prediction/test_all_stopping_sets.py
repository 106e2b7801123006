"""The complete search for stopping sets, against brute force, planted sets and known values."""

import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from distributed import LocalCluster
from scipy import sparse
from tqdm import tqdm

import helpers as h
import pd_gldpc as pg
from helpers.support import methods
from pd_gldpc.prediction import all_sets, branching
from pd_gldpc.prediction.all_sets import stopping_sets_within
from pd_gldpc.prediction.stopping_sets import StoppingSets
from pd_gldpc.prediction.symmetry import _verified, no_symmetry, peeling_matrix, symmetry_of

TANNER = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]

# The (576, 288) code of IEEE 802.16e (WiMAX), as shifts of 24x24 circulants.
WIMAX = """
 - 23 18  -  -  -  -  - 13 20  -  -  1  0  -  -  -  -  -  -  -  -  -  -
 -  6  -  -  -  5 19  2  -  -  -  3  -  0  0  -  -  -  -  -  -  -  -  -
 -  -  -  6  5 20  -  8  -  -  -  0  -  -  0  0  -  -  -  -  -  -  -  -
15  - 11  -  -  -  -  - 16  6  -  -  -  -  -  0  0  -  -  -  -  -  -  -
 -  -  9  -  -  - 21  -  - 10 18  -  -  -  -  -  0  0  -  -  -  -  -  -
 -  -  -  - 11 10  - 20  -  -  - 19  0  -  -  -  -  0  0  -  -  -  -  -
 -  - 23 13  -  -  -  -  -  3  4  -  -  -  -  -  -  -  0  0  -  -  -  -
 -  2 18  -  -  -  0  -  - 11  -  -  -  -  -  -  -  -  -  0  0  -  -  -
 3  -  -  - 20  6  - 10  -  -  - 12  -  -  -  -  -  -  -  -  0  0  -  -
 -  -  -  -  - 23  - 14  -  - 17 18  -  -  -  -  -  -  -  -  -  0  0  -
 -  -  1 16  -  -  -  -  9 12  -  -  -  -  -  -  -  -  -  -  -  -  0  0
10  -  -  -  - 16  - 10  -  -  -  6  1  -  -  -  -  -  -  -  -  -  -  0
"""


def circulants(shifts, z):
    """The matrix with a circulant of size z for each shift, and zeros for a negative one."""
    one = np.eye(z, dtype=int)
    return np.block([[np.roll(one, s, axis=1) * (s >= 0) for s in row] for row in shifts])


def rows_of(code):
    """The single checks and the dual words of the GC nodes, as sets of bits."""
    rows = [set(np.flatnonzero(row).tolist()) for row in code.checks.toarray()]
    for component, nodes in code.gc_nodes:
        rows += [set(bits[word > 0].tolist()) for bits in nodes for word in component.dual_words]
    return rows


def by_brute_force(code):
    """Every minimal stopping set, from a table of all the subsets of the bits."""
    holds = np.arange(2**code.bits)[:, None] >> np.arange(code.bits) & 1
    stops = np.ones(len(holds), bool)
    for row in rows_of(code):
        stops &= holds[:, list(row)].sum(axis=1) != 1
    left, minimal = np.flatnonzero(stops)[1:], []
    while len(left):  # the lowest number that is left holds no other
        minimal.append(tuple(np.flatnonzero(holds[left[0]]).tolist()))
        left = left[left & left[0] != left[0]]
    return sorted(minimal)


def by_growing(code, up_to):
    """The same up to a size, by adding each bit of some open check, with no bound at all."""
    rows = rows_of(code)
    rows_by_bit = [[row for row in rows if v in row] for v in range(code.bits)]
    level, minimal = {frozenset([v]) for v in range(code.bits)}, []
    for _ in range(up_to):
        larger = set()
        for members in level:
            opened = [row for v in members for row in rows_by_bit[v] if len(row & members) == 1]
            if opened:
                larger |= {members | {v} for v in min(opened, key=len) if v > min(members)}
            elif not any(other < members for other in minimal):
                minimal.append(members)
        level = larger - level
    return sorted(tuple(sorted(members)) for members in minimal)


def sets_of(code, up_to):
    return sorted(pg.all_stopping_sets(code, up_to).sets)


def orbit_count(code):
    return symmetry_of(code).orbits().max() + 1


def tiny_code(seed):
    """Such codes have bits in no check or in one, and checks that are empty, single or double."""
    rng = np.random.default_rng(seed)
    bits = rng.integers(7, 14)
    checks = rng.random((rng.integers(1, bits), bits)) < rng.uniform(0.15, 0.5)
    checks = np.vstack([checks, checks[: rng.integers(2)]]).astype(int)
    nodes = [rng.permutation(bits)[:7] for _ in range(rng.integers(3))]
    gc_nodes = [(h.hamming(7), nodes)] if nodes else []
    return h.Code(checks, gc_nodes, rng.permutation(bits)[: rng.integers(4)])


def test_tiny_codes_against_brute_force():
    for seed in range(40):
        code = tiny_code(seed)
        expected = by_brute_force(code)
        for up_to in 1, 2, 3, 4, 6, 1000:
            assert sets_of(code, up_to) == [s for s in expected if len(s) <= up_to], seed


SPARSE = {
    "irregular": h.Ensemble([[1, 2, 1, 0, 0], [1, 1, 1, 1, 0], [0, 0, 1, 1, 1]]),
    "doped": h.Ensemble([[1, 2, 1, 0], [1, 0, 1, 2]], {0: h.hamming(7)}, {1: 0.5}),
    "GC row": h.Ensemble([[2, 2, 1, 1, 1]], gc_rows={0: h.hamming(7)}),
}


@pytest.mark.parametrize("name", SPARSE)
def test_sparse_codes_against_a_search_with_no_bound(name):
    """Here the far cuts do their work, which they seldom can in a tiny code."""
    for seed in range(3):
        code = h.lift(SPARSE[name], 7, seed, method="random")
        expected = by_growing(code, 7)
        assert expected
        for up_to in range(3, 8):
            assert sets_of(code, up_to) == [s for s in expected if len(s) <= up_to], seed


@pytest.mark.parametrize(
    ("checks", "expected"),
    [
        (np.zeros((0, 2), int), [(0,), (1,)]),
        ([[0, 0], [0, 0]], [(0,), (1,)]),
        ([[1]], []),
        ([[1, 1, 0], [1, 1, 0]], [(0, 1), (2,)]),
        (np.eye(250, dtype=int) + np.roll(np.eye(250, dtype=int), 1, 1), [tuple(range(250))]),
    ],
)
def test_awkward_codes(checks, expected):
    assert sets_of(h.Code(checks), 10**6) == expected


def test_weights_count_the_sent_bits_of_each_copy():
    code = h.Code(circulants([[0, 0]], 3), punctured=[2, 5, 4])
    found = pg.all_stopping_sets(code, 2)
    assert orbit_count(code) == 2
    assert (found.sets, found.weights) == (((2, 5), (1, 4), (0, 3)), (0, 1, 2))


def test_small_cyclic_codes_against_brute_force():
    """Blocks of 4 and 6 have sets that a half or a third of a turn leaves in place."""
    rng, short_orbits = np.random.default_rng(1), 0
    for z, columns in [(4, 3), (6, 2), (2, 6), (3, 4)] * 8:
        first, second = (circulants(rng.integers(-1, z, (2, columns)), z) for _ in range(2))
        code = h.Code(first | second * rng.integers(2))
        expected, symmetry = by_brute_force(code), symmetry_of(code)
        assert orbit_count(code) < code.bits
        assert sets_of(code, 12) == expected
        short_orbits += sum(len(list(symmetry.copies(s))) < z for s in expected)
    assert short_orbits


@pytest.mark.parametrize(
    ("component", "loose_bits", "up_to"),
    [
        (h.single_parity_check(3), 0, 10),
        (h.single_parity_check(5), 1200, 8),
        (h.hamming(15), 1200, 10),
    ],
)
def test_the_symmetry_of_a_lifting_changes_no_answer(component, loose_bits, up_to, monkeypatch):
    """The first step is 12, so only nodes of length 3 are cyclic."""
    ensemble = h.Ensemble([[1, 1, 1, 1], [0, 1, 1, 1]], {0: component}, {2: 0.3})
    code = h.lift(ensemble, 1200, method="peg")
    assert symmetry_of(code).loose.sum() == loose_bits
    assert orbit_count(code) == loose_bits + (code.bits - loose_bits) // 100
    found = pg.all_stopping_sets(code, up_to)
    monkeypatch.setattr(all_sets, "symmetry_of", lambda code: no_symmetry(code.bits))
    assert found.sets and found == pg.all_stopping_sets(code, up_to)


def test_a_gc_node_that_breaks_the_symmetry_is_noticed():
    code = h.Code(circulants([[0, 1, 3, 2], [0, 2, -1, 1]], 4), [(h.hamming(3), [[0, 1, 6]])])
    assert np.flatnonzero(symmetry_of(code).loose).tolist() == list(range(8))
    assert sets_of(code, 16) == by_brute_force(code)


def test_a_nearly_cyclic_code_is_not_taken_for_cyclic():
    checks = circulants([[0, 1, 3, 7], [0, 4, 9, 2]], 11)
    turn = symmetry_of(h.Code(checks)).image
    checks[np.ix_([0, 5], [0, 5])] = [[0, 1], [1, 0]]
    code = h.Code(checks)
    assert orbit_count(code) == code.bits
    assert _verified(peeling_matrix(code), turn).loose.all()
    assert sets_of(code, 6) == by_growing(code, 6)


@pytest.mark.slow
def test_planted_sets_in_a_long_code():
    """Each is planted by giving some bits new checks, which they share in pairs."""
    rng = np.random.default_rng(1)
    checks = h.lift(h.Ensemble([[3, 3]]), 2000).checks.tolil()
    planted, bits, rows = [], iter(rng.permutation(4000)), iter(rng.permutation(2000))
    for size in 6, 8, 10, 12:
        members = [int(next(bits)) for _ in range(size)]
        checks[:, members] = 0
        ring = [(k, (k + 1) % size) for k in range(size)]
        across = [(k, k + size // 2) for k in range(size // 2)]
        for a, b in ring + across:
            checks[next(rows), [members[a], members[b]]] = 1
        planted.append(tuple(sorted(members)))
    code = h.Code(sparse.csr_matrix(checks))
    assert list(pg.all_stopping_sets(code, 12).sets) == planted
    assert list(pg.all_stopping_sets(code, 11).sets) == planted[:3]


def test_tanners_code():
    code = h.Code(circulants(TANNER, 31))
    assert orbit_count(code) == 5
    assert pg.all_stopping_sets(code, 18).weights == (18,) * 465


@pytest.mark.parametrize("suffix", ["txt", "alist"])
def test_the_wimax_code_from_a_file(suffix, tmp_path):
    (tmp_path / "wimax.txt").write_text(WIMAX)
    code = pg.read_code(tmp_path / "wimax.txt", factor=24, kind="shifts")
    if suffix == "alist":
        pg.write_code(tmp_path / "wimax.alist", code)
        code = pg.read_code(tmp_path / "wimax.alist")
    assert orbit_count(code) == 24
    assert pg.all_stopping_sets(code, 13).weights == (13,) * 24


@pytest.mark.slow
def test_the_stored_code_of_length_1000():
    found = pg.all_stopping_sets(h.Results().code("rate_1_2_1000", 1000), 12)
    assert [len(members) for members in found.sets] == [12]


def test_what_is_proved_says_so():
    code = h.Code([[1, 1, 1, 0], [1, 1, 0, 1], [0, 1, 1, 1]])
    assert repr(pg.all_stopping_sets(code, 2)) == "Proved: no stopping set of up to 2 bits"
    assert repr(pg.all_stopping_sets(code, 3)).startswith(
        "All minimal stopping sets of up to 3 bits"
    )
    assert repr(StoppingSets((), ())) == "No small stopping set was found"


def test_bad_input_is_refused():
    code = h.Code([[1] * 300])
    for up_to in 0, -1, 2.5, "3", None, True, math.inf, 251:
        with pytest.raises(ValueError, match="up_to"):
            pg.all_stopping_sets(code, up_to)
    with pytest.raises(ValueError, match="workers"):
        pg.all_stopping_sets(code, 2, 0)
    with pytest.raises(TypeError, match="must be of type Code"):
        pg.all_stopping_sets([[1, 1]], 2)


def test_too_many_sets_end_in_an_error(monkeypatch):
    monkeypatch.setattr(all_sets, "_MOST_BYTES", 10**6)
    code = h.Code([[1] * 3000])
    with pytest.raises(ValueError, match="too many small stopping sets.*has 2 bits. Lower up_to"):
        pg.all_stopping_sets(code, 20)
    assert stopping_sets_within(code, 8**9).complete_up_to == 1


def test_screening_deepens_as_far_as_its_nodes_allow():
    code = h.lift(h.Ensemble([[3, 3]]), 40)
    found = [stopping_sets_within(code, nodes) for nodes in (0, 500, 20_000)]
    assert 0 == found[0].complete_up_to < found[1].complete_up_to < found[2].complete_up_to
    assert found[2].sets and found[2] == pg.all_stopping_sets(code, found[2].complete_up_to)
    assert stopping_sets_within(code, 8**9, 5) == pg.all_stopping_sets(code, 5)


@pytest.fixture
def cut_small(monkeypatch):
    """A code and its answer, after which each task ends within a few nodes."""
    code = h.lift(h.Ensemble([[3, 3]]), 30)
    expected = pg.all_stopping_sets(code, 8)
    assert len(expected.sets) > 20
    monkeypatch.setattr(all_sets, "_TASK_SECONDS", 0)
    monkeypatch.setattr(all_sets, "_FIRST_BRANCHES", 100)
    monkeypatch.setattr(all_sets, "_FIRST_TASKS", 8)
    monkeypatch.setattr(all_sets, "_FIRST_NODES", 64)
    return code, expected


def test_a_walk_that_is_stopped_and_resumed_meets_each_set_once():
    code = h.lift(h.Ensemble([[3, 3]]), 25)
    plan = all_sets._plan(code, no_symmetry(code.bits))
    left, sets, nodes = [branching.Branch([], [], plan.roots)], [], 0
    at_once = branching.explore(plan.graph, 8, left, 10**9)
    while left:
        if len(left[-1].choices) > 1:
            left += branching.halves(left.pop())
        outcome = branching.explore(plan.graph, 8, left, 7)
        left, sets, nodes = outcome.left, sets + outcome.sets, nodes + outcome.nodes
    assert not at_once.left
    assert sets and (sorted(sets), nodes) == (sorted(at_once.sets), at_once.nodes)


def test_workers_and_executors_change_nothing(cut_small):
    code, expected = cut_small
    assert pg.all_stopping_sets(code, 8, 3) == expected
    with ThreadPoolExecutor(2) as executor:
        assert pg.all_stopping_sets(code, 8, executor=executor) == expected


@pytest.mark.slow
def test_dask_changes_nothing(cut_small):
    code, expected = cut_small
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        executor = h.cluster(cluster.scheduler_address)
        found = pg.all_stopping_sets(code, 8, executor=executor)
        executor._client.close()
    assert found == expected


def test_a_stopped_search_goes_on_from_its_checkpoint(cut_small, monkeypatch, tmp_path):
    code, expected = cut_small
    run_task, allowed = all_sets._run_task, []

    def interrupted(*task):
        if not allowed:
            raise KeyboardInterrupt
        allowed.pop()
        return run_task(*task)

    monkeypatch.setattr(all_sets, "_run_task", interrupted)
    found, runs = None, 0
    while found is None and runs < 100:
        allowed[:], runs = range(20), runs + 1
        with suppress(KeyboardInterrupt):
            found = pg.all_stopping_sets(code, 8, checkpoint=tmp_path)
    assert runs > 2 and found == expected
    allowed.clear()
    assert pg.all_stopping_sets(code, 8, checkpoint=tmp_path) == expected


def test_a_checkpoint_serves_only_its_own_code_size_and_version(monkeypatch, tmp_path):
    codes = [h.lift(h.Ensemble([[3, 3]]), 15, seed) for seed in (1, 2)]
    for code, up_to in (codes[0], 6), (codes[0], 7), (codes[1], 7):
        expected = pg.all_stopping_sets(code, up_to)
        assert pg.all_stopping_sets(code, up_to, checkpoint=tmp_path) == expected
    monkeypatch.setitem(methods.VERSIONS, "complete stopping-set search", 0)
    with pytest.warns(methods.OutdatedWarning):
        assert pg.all_stopping_sets(code, up_to, checkpoint=tmp_path) == expected


def test_the_progress_bar_only_rises_and_ends_full(cut_small, monkeypatch):
    code, _ = cut_small
    places = []

    class Bar(tqdm):
        def update(self, steps):
            self.n += steps
            places.append(self.n / self.total)

    monkeypatch.setattr(all_sets, "progress", lambda _, label, total: Bar(total=total))
    pg.all_stopping_sets(code, 8)
    assert places == sorted(places) and places[0] < 0.5 and places[-1] == 1


def test_the_search_finds_the_same_sets_uncompiled_as_in_a_debugger():
    script = (
        "import helpers as h, pd_gldpc as pg\n"
        "print(pg.all_stopping_sets(h.lift(h.Ensemble([[3, 3]]), 8), 5))"
    )
    variables = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    said = subprocess.check_output([sys.executable, "-c", script], env=variables, text=True)
    assert said.strip() == str(pg.all_stopping_sets(h.lift(h.Ensemble([[3, 3]]), 8), 5))
