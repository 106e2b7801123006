"""What the releases from 0.3.0 on offered and wrote must go on working.

Everything in their folders was written by those releases, with snapshot.py. Never write it again.
"""

import csv
import importlib
import json
import shutil
from functools import cache, reduce

import pytest
from released import snapshot

import helpers as h
from helpers.command import bundle, execution
from helpers.command.cli import main
from helpers.files import records
from helpers.support import jsonfile, workers
from helpers.support.methods import OutdatedWarning

OUTDATED = {  # the jobs whose methods have a new version since each release
    "v0_3_0": ["awgn", "anneal_for_a_length"],
    "v0_4_0": ["anneal_for_a_length"],
    "v0_5_0": ["anneal_for_a_length"],
    "v0_6_0": [],
    "v0_7_0": [],
    "v0_8_0": [],
}


@pytest.fixture(scope="module", params=snapshot.LAYERS)
def release(request, tmp_path_factory):
    return snapshot.assemble(request.param, tmp_path_factory.mktemp("release") / request.param)


def pinned(release, name):
    return json.loads((release / name).read_text("utf-8"))


@cache
def afresh(kind):
    """What the job gives today, which is the same for every release."""
    return snapshot.JOBS[kind](h.read_code(snapshot.HERE / "v0_3_0/code.json"))


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines(), quoting=csv.QUOTE_NONNUMERIC))


@pytest.fixture
def copy(release, tmp_path):
    return shutil.copytree(release, tmp_path / "copy")


@pytest.fixture(scope="module")
def code(release):
    return h.read_code(release / "code.json")


def test_every_default_stands(release):
    for place, old in pinned(release, "defaults.json").items():
        module, name = place.split(":")
        function = reduce(getattr, name.split("."), importlib.import_module(module))
        assert old.items() <= snapshot.defaults_of(function).items(), place
    for name, needs in pinned(release, "notebooks.json").items():
        new = snapshot.parameter_defaults(bundle.find(name))
        assert needs["defaults"].items() <= new.items(), name


def test_every_module_path_imports(release):
    for path in (release / "modules.txt").read_text("utf-8").split():
        assert [name for name in dir(importlib.import_module(path)) if name[0] != "_"], path


@pytest.mark.parametrize("name", snapshot.CODES)
def test_a_seed_gives_the_same_code(name):
    digests = {pinned(old.parent, old.name)[name] for old in snapshot.HERE.glob("*/digests.json")}
    assert digests == {snapshot.digest_of(snapshot.CODES[name]())}


def test_every_named_design_is_the_same(release):
    released = {path.stem: h.read_ensemble(path) for path in (release / "designs").iterdir()}
    assert len(released) >= 10 and released == {name: h.design(name) for name in released}


def test_the_designs_the_code_and_its_points(release, code, tmp_path):
    assert h.read_ensemble(release / "design.json") == snapshot.DESIGN
    assert h.read_ensemble(release / "gc_rows.json") == snapshot.GC_ROWS
    assert snapshot.digest_of(code) == snapshot.digest_of(h.lift(snapshot.DESIGN, 14))
    h.write_points(tmp_path / "points.csv", snapshot.JOBS["simulate"](code))
    old = rows_of(release / "points.csv")
    assert rows_of(tmp_path / "points.csv") == [pytest.approx(row) for row in old]
    h.write_points(tmp_path / "gaussian.csv", snapshot.JOBS["awgn"](code))
    old_header, _ = rows_of(release / "gaussian_points.csv")
    assert set(old_header) <= set(rows_of(tmp_path / "gaussian.csv")[0])


@pytest.mark.parametrize("release", snapshot.LAYERS[2:], indirect=True)
def test_a_systematic_code_keeps_its_message_bits(release):
    code = h.read_code(release / "systematic_code.json")
    assert snapshot.digest_of(code) == snapshot.digest_of(h.nr_code(40, 100))
    assert code.systematic and code.message_bits.tolist() == list(range(40))


@pytest.mark.parametrize("kind", ["evolve", "anneal", "anneal_for_noise", "anneal_for_a_length"])
def test_a_seed_gives_the_same_search(release, kind):
    if (release.name, kind) == ("v0_3_0", "anneal_for_a_length"):
        pytest.skip("its method has been corrected")
    found = afresh(kind).ensemble
    assert found == h.read_ensemble(release / "found" / f"{kind}.json")


@pytest.mark.parametrize("kind", snapshot.JOBS)
def test_a_finished_checkpoint_needs_no_more_work(release, kind, code, copy, monkeypatch):
    if kind in OUTDATED[release.name]:
        pytest.skip("its method has been corrected")
    fresh = afresh(kind)
    monkeypatch.setattr(workers.Workers, "ordered", lambda *_: iter(()))
    assert snapshot.JOBS[kind](code, checkpoint=copy / "checkpoints" / kind) == fresh


@pytest.mark.parametrize(
    ("release", "kind"),
    [(release, kind) for release, kinds in OUTDATED.items() for kind in kinds],
    indirect=["release"],
)
def test_a_checkpoint_of_a_corrected_method_is_named_kept_and_redone(release, kind, code, copy):
    folder = copy / "checkpoints" / kind
    (old,) = (release / "checkpoints" / kind).iterdir()
    with pytest.warns(OutdatedWarning, match=old.name):
        assert snapshot.JOBS[kind](code, checkpoint=folder) == afresh(kind)
    assert (folder / "outdated" / old.name).read_bytes() == old.read_bytes()


def test_the_results_open_whole(copy, monkeypatch):
    monkeypatch.setattr(workers.Workers, "ordered", None)
    results = h.Results("all", folder=copy)
    assert results.ensemble("rate_2_3") == h.design("rate_2_3")
    assert records.to_point(results["recount_rate_1_2_1000"]).frames == 1063388
    curve = jsonfile.load(copy / "results/awgn_ar4ja_1_2_8192.json", "result")["data"]
    assert records.to_gaussian_point(curve["points"][0]).errors == 30


def test_the_sweep_points_are_reused(release, copy, monkeypatch):
    monkeypatch.setattr(execution, "run", None)
    (copy / "sweep/sweep.csv").unlink()
    assert main(["sweep", str(copy / "grid.yml"), "--output", str(copy / "sweep")]) == 0
    assert (copy / "sweep/sweep.csv").read_text() == (release / "sweep/sweep.csv").read_text()
