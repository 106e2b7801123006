"""The long runs' results: read from the bundle's store, or remade at the paper's scale."""

import warnings
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtri

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.files import records
from helpers.search.common import SearchResult
from helpers.study import paper
from helpers.study.own_runs import KEPT, OUR_RUNS, RECORDS
from helpers.study.paper_runs import NOTEBOOKS, OF_THE_PAPER, result_name
from helpers.support import jsonfile, methods
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.validation import one_of, whole
from helpers.support.workers import Engine

EXPERIMENTS = OF_THE_PAPER | OUR_RUNS
SCALES = ("quick", "paper", "all")
BEST = ("rate_1_2", "rate_2_3", "rate_1_2_free", "rate_2_3_free", "rate_1_2_finite")
NAMES = (*paper.DESIGNS, "G_c", "G_p", "Pradhan 4x12", *BEST)
OURS = (*BEST, *RECORDS, "rate_1_2_awgn", "rate_1_2_awgn_8192")
ALL_NAMES = tuple(dict.fromkeys([*NAMES, *OURS]))
_OTHER_LIFTINGS = 1000  # added to the seed of a record's lifting, past any that its search tried


def _passing(fer: float, points: list[Any], field: str, scale: np.ufunc) -> float:
    """The `field` at which `points` pass `fer`, if they are joined by lines on this `scale`."""
    rising = sorted((point for point in points if point.errors), key=lambda point: point.fer)
    heights = scale([point.fer for point in rising])
    levels = [getattr(point, field) for point in rising]
    return float(np.interp(scale(fer), heights, levels, left=np.nan, right=np.nan))


@dataclass(frozen=True)
class Curve:
    """One code's long simulation."""

    length: int
    dimension: int
    girth: int
    points: list[h.Point]
    smooth: SmoothCurve

    def erasure_at(self, fer: float) -> float:
        """Where the counted points pass `fer`, on a probit scale; NaN beyond their ends."""
        return _passing(fer, self.points, "erasure", ndtri)


@dataclass(frozen=True)
class GaussianCurve:
    """One code's long simulation on the Gaussian channel."""

    length: int
    dimension: int
    points: "list[h.awgn.Point]"

    def ebn0_at(self, fer: float) -> float:
        """Where the counted points pass `fer`, on a logarithmic scale; NaN beyond their ends."""
        return _passing(fer, self.points, "ebn0", np.log)


def _stored_path(name: str) -> Path:
    return NOTEBOOKS / "results" / f"{name}.json"


def _stored(name: str) -> Fields:
    return jsonfile.load(_stored_path(name), "result")


def _changed_methods(result: Fields, stored: Fields) -> list[str]:
    """Those behind `result` that have another version by now. Reading it relies on them all.

    Earlier releases listed none, or too many. So its `stored` twin says which they are.
    """
    methods.note_use(*stored["methods"])
    return methods.changed_since(result, stored["methods"])


def record_search(name: str) -> Fields:
    """The search that set the record `name`. At no scale is another put in its place."""
    return _stored(result_name("design", name))["data"]


class Results:
    """The results of the long runs: read from the bundle, or made again.

    **Above the scale "quick", reading a result may start hours of work**: any that is not yet in
    `folder` is computed on the spot. The four record codes are the stored ones at every scale.

    Parameters
    ----------
    scale : {"quick", "paper", "all"}
        "quick" reads the stored results. "paper" remakes those that reproduce the paper, in about
        an hour, and "all" ours too.
    workers : int
        Threads, for what is remade.
    executor : concurrent.futures.Executor, optional
        To use in place of threads, such as `cluster(address)`.
    folder : path
        Remade results go to its "results", and resume from its "checkpoints".

    Attributes
    ----------
    origin, own_origin : str
        "stored" or "remade": where the paper's results come from, and where ours do.
    engine : dict
        The `workers`, `executor` and `checkpoint`, as keywords for any long job.

    Examples
    --------
    >>> h.Results().curve("C2 8x16", 48000).length
    47936
    """

    def __init__(
        self,
        scale: str = "quick",
        workers: int = 1,
        executor: Executor | None = None,
        folder: PathLike = "output",
    ) -> None:
        one_of(scale, SCALES, "scale")
        self.origin = "stored" if scale == "quick" else "remade"
        self.own_origin = "remade" if scale == "all" else "stored"
        self._folder = Path(folder)
        self.engine = Engine(
            workers=whole(workers, "workers", 1),
            executor=executor,
            checkpoint=None if scale == "quick" else self._folder / "checkpoints",
        )

    @property
    def both_origins(self) -> str:
        """The label for a figure that shows the paper's results and ours."""
        return " or ".join(dict.fromkeys([self.origin, self.own_origin]))

    def record(self, name: str) -> Fields:
        """The result `name`: its "command", "parameters" (seed included), "methods" and "data".

        The names are those of the files in notebooks/results, such as "table_2". A remade result
        is reused unless its parameters or methods have changed since. Then it is made again, and
        the old file is kept in the folder "outdated".
        """
        one_of(name, EXPERIMENTS, "a result's name")
        job, parameters = EXPERIMENTS[name]
        is_stored = (self.origin if name in OF_THE_PAPER else self.own_origin) == "stored"
        path, command = self._folder / "results" / f"{name}.json", f"pd-gldpc remake {name}"
        if is_stored:
            record = _stored(name)
            if name not in KEPT and (changed := _changed_methods(record, record)):
                methods.warn_outdated(_stored_path(name), changed, f"`{command}` redoes it.")
            return record
        if path.exists():
            record = jsonfile.load(path, "result")
            twin = _stored(name) if _stored_path(name).exists() else record
            if changed := _changed_methods(record, twin):
                methods.warn_outdated(path, changed, methods.REDONE)
            elif record.get("parameters") == parameters:
                return record
        with methods.recording() as used:
            data = job(self, **parameters)
        if path.exists():
            methods.set_aside(path)
        made_by = {"command": command, "parameters": parameters, "methods": methods.versions(used)}
        jsonfile.save(path, "result", made_by | {"data": data})
        return jsonfile.load(path, "result")

    def __getitem__(self, name: str) -> Any:
        return self.record(name)["data"]

    def ensemble(self, name: str) -> h.Ensemble:
        """One of the paper's designs or baselines, or one of ours, by name."""
        one_of(name, ALL_NAMES, "a design's name")
        if name in RECORDS:
            return records.to_ensemble(record_search(name)["ensemble"])
        if name in ("Pradhan 4x12", *OURS):
            return records.to_ensemble(self[result_name("design", name)]["ensemble"])
        if name in paper.DESIGNS:
            return paper.DESIGNS[name]
        pair = h.doped_pair(paper.counts(5), 5, paper.ASSUMED_PLACEMENT)
        return pair.conventional if name == "G_c" else pair.doped

    def code(self, name: str, length: int, seed: int = 1) -> h.Code:
        """The code `name`, lifted by PEG as near to `length` sent bits as it can be.

        `name` is one that `design` takes, "random GLDPC" or "5G 1/2".

        At the length of a stored curve, this is the very code behind that curve. A record
        such as "rate_1_2_8000" is untangled instead. At its own length, seed 1 gives the code
        that set the record, in which stopping sets were broken after the lifting.

        A code is rebuilt from its seed. If it is not the stored one, a warning says so.
        """
        code = self._rebuilt(name, length, seed)
        for row in _stored("code_digests")["data"]:
            is_meant = (row["code"], row["length"], row["seed"]) == (name, code.length, seed)
            if is_meant and row["digest"] != code._fingerprint():
                warnings.warn(
                    f"{name} at length {code.length} has come out differently from the code behind "
                    "the stored results. The library versions in constraints.txt rebuild that one.",
                    stacklevel=2,
                )
        return code

    def _rebuilt(self, name: str, length: int, seed: int) -> h.Code:
        if name == "random GLDPC":
            return h.random_gldpc(paper.RANDOM_GLDPC, length, seed)
        if name == "5G 1/2":
            return h.nr_code(whole(length, "length") // 2, length)
        ensemble = self.ensemble(name)
        factor = h.factor_for(ensemble, length)
        if name not in RECORDS:
            return h.lift(ensemble, factor, seed, method="peg")
        if whole(seed, "seed") != 1 or factor != h.factor_for(ensemble, RECORDS[name].length):
            return h.lift(ensemble, factor, seed + _OTHER_LIFTINGS)
        from helpers.beyond.design.edge_swaps import swapped  # the paper's codes do without it

        record = record_search(name)
        lifted = h.lift(ensemble, factor, record["lifting seed"])
        try:
            return swapped(lifted, record["trades"])
        except ValueError:  # so this is not the stored lifting, and `code` will say so
            return lifted

    def curve(self, name: str, length: int) -> Curve:
        """The long simulation of the code `name` at the nominal `length`.

        That is 30000 for the codes of Fig. 6, its own length for a record, and otherwise
        48000 at rate 1/2 and 45000 at rate 2/3. The files "fer_*" in notebooks/results list them.
        """
        data, top = self[result_name("fer", name, length)], result_name("top", name, length)
        if top in EXPERIMENTS and self.origin != self.own_origin:  # only that part is remade
            lowest = self[top]["points"][-1]["erasure"]
            below = [point for point in data["points"] if point["erasure"] < lowest]
            data = self[top] | {"points": self[top]["points"] + below}
        points = [records.to_point(point) for point in data["points"]]
        smooth = SmoothCurve(data["length"], tuple(data["survived"]))
        return Curve(data["length"], data["dimension"], data["girth"], points, smooth)

    def gaussian_curve(
        self, name: str, length: int, iterations: int = 100, schedule: str = "layered"
    ) -> GaussianCurve:
        """The same on the Gaussian channel. The files "awgn_*" in notebooks/results list them."""
        rules: list[object] = [iterations, schedule]
        if schedule == "layered":
            rules = [] if iterations == 100 else [iterations]
        data = self[result_name("awgn", name, length, *rules)]
        points = [records.to_gaussian_point(point) for point in data["points"]]
        return GaussianCurve(data["length"], data["dimension"], points)

    def searches(self, name: str, truncate: bool = False) -> list[SearchResult]:
        """The runs, one for each seed, of an "algorithm_3_..." or "race_..." result."""
        runs = [run for run in self[name] if run.get("truncate", False) == truncate]
        return [records.to_search(run) for run in runs]

    def readings(self, design: str) -> dict[str, list[SearchResult]]:
        """Our runs of Algorithm 3 for one of the paper's four designs, by reading of its text."""
        one_of(design, ["C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12"], "an evolved design")
        found: dict[str, list[SearchResult]] = {}
        for name in result_name("algorithm_3", design), result_name("readings", design):
            for run in self[name] if name in EXPERIMENTS else []:
                found.setdefault(run["reading"], []).append(records.to_search(run))
        return found


def design(name: str) -> h.Ensemble:
    """Any named ensemble: one of the paper's, a baseline, or one of ours.

    Parameters
    ----------
    name : str
        "C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12", "G_c" or "G_p"; "AR4JA 1/2", "AR4JA 2/3",
        "Divsalar 4x8", "Divsalar 2x6", "Pradhan 8x16" or "Pradhan 4x12"; "later, one code" or
        "later, two codes"; or a key of `best_designs()`.

    Returns
    -------
    Ensemble
        Doped and punctured as it is used.

    Examples
    --------
    >>> h.design("C2 8x16").rate
    0.5
    """
    return Results().ensemble(name)


def best_designs() -> dict[str, h.Ensemble]:
    """Our own best designs. Each is stored with the search that found it.

    Returns
    -------
    dict of str to Ensemble
        By name. For the very code of a record, use `Results().code(name, length)`.

    Examples
    --------
    >>> round(h.threshold(h.best_designs()["rate_1_2"]), 4)
    0.4901
    """
    return {name: Results().ensemble(name) for name in OURS}
