"""The results of the long runs, as the notebooks read them."""

from __future__ import annotations

from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.files import records
from helpers.old_names import way_up
from helpers.search.common import SearchResult
from helpers.study import catalogue, paper, shapes, store
from helpers.study.curves import Curve
from helpers.study.damage import Shape, guarded
from helpers.study.store import result_name
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.paths import expanded
from helpers.support.validation import one_of, whole
from helpers.support.workers import Engine

SCALES = ("quick", "paper", "all")


class Results:
    """The results of the long runs: read from the bundle, or made again.

    **Above the scale "quick", reading a result may start hours of work**: any that is not yet in
    `folder` is computed on the spot. Our best codes are the same at every scale.

    Parameters
    ----------
    scale : {"quick", "paper", "all"}
        How much is remade. "quick" reads the stored results. "paper" remakes those that reproduce
        the paper, in about an hour, and "all" remakes ours too.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    folder : path
        Folder for what is remade. Results are saved in its subfolder "results", and resume from its
        "checkpoints".

    Attributes
    ----------
    origin, own_origin : str
        Source of the paper's results, and of ours: "stored" or "remade".
    engine : dict
        Keywords for any long run: `workers`, `executor` and `checkpoint`.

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
        self._folder = expanded(folder)
        self.engine = Engine(
            workers=whole(workers, "workers", 1),
            executor=executor,
            checkpoint=None if scale == "quick" else self._folder / "checkpoints",
        )

    @property
    def folder(self) -> Path:
        """Where remade results and their checkpoints are kept."""
        return self._folder

    @property
    def both_origins(self) -> str:
        """The label for a figure that shows the paper's results and ours."""
        if self.origin == self.own_origin:
            return self.origin
        return f"{self.origin} or {self.own_origin}"

    def record(self, name: str) -> Fields:
        """All fields of the result `name`: its "command", "parameters", "methods" and "data".

        The names are those of the files in notebooks/results, such as "table_2", and
        `results[name]` is the "data" alone. A remade result is reused unless its parameters or
        methods have changed since. Then it is made again, and the old file is kept in the folder
        "outdated". After you edit a job's code, `pd-gldpc remake NAME` makes its result again.

        Reading a field that is missing or damaged raises a ValueError, which names the file.
        """
        if self._is_in_store(name):
            return store.use(name)
        return way_up("remaking").stored_or_remade(self, name)

    def _is_in_store(self, name: str) -> bool:
        """Whether the result is simply read. Otherwise the recipes decide, in `pd_gldpc`."""
        return self.origin == "stored" and store.has(name)

    def _has(self, name: str) -> bool:
        return store.has(name) or (self.origin == "remade" and name in way_up("remaking").RECIPES)

    def _data(self, name: str, shape: Shape) -> Any:
        """The data of a result that must have this `shape`, even if a user's own job made it."""
        if self._is_in_store(name):
            source = store.source_of(name)
        else:
            source = way_up("remaking").source_of(self, name)
        return guarded(self[name], shape, source, "data")

    def __getitem__(self, name: str) -> Any:
        return self.record(name)["data"]

    def ensemble(self, name: str) -> h.Ensemble:
        """The design `name`, as `design` gives it.

        If a search defines it, and this scale remakes that search, it comes from the remade one.
        """
        return catalogue.ensemble(name, self)

    def code(self, name: str, length: int, seed: int = 1) -> h.Code:
        """The code `name`, lifted by PEG as near to `length` sent bits as it can be.

        `name` is one that `design` takes, "random GLDPC" or "5G 1/2". At the length of a stored
        curve, this is the very code behind that curve.

        A best code such as "rate_1_2_8000" is lifted as its search did it. At its own length,
        seed 1 gives the very code that the search picked.

        A code is rebuilt from its seed. If it is not the stored one, a warning says so.
        """
        built = catalogue.code(name, length, seed, self)
        catalogue.warn_if_changed(name, seed, built)
        return built

    def curve(self, name: str, length: int) -> Curve:
        """The long simulation of the code `name` at the nominal `length`.

        That is 30000 for the codes of Fig. 6, its own length for a best code, and otherwise
        48000 at rate 1/2 and 45000 at rate 2/3. The files "fer_*" in notebooks/results list them.
        """
        data = self._data(result_name("fer", name, length), shapes.CURVE)
        top_name = result_name("top", name, length)
        is_paper_scale = (self.origin, self.own_origin) == ("remade", "stored")
        if is_paper_scale and self._has(top_name):
            # The scale "paper" remakes the top of this curve, and its lowest points stay stored.
            top = self._data(top_name, shapes.CURVE)
            lowest = top["points"][-1]["erasure"]
            below = [point for point in data["points"] if point["erasure"] < lowest]
            data = top | {"points": top["points"] + below}
        points = [records.to_point(point) for point in data["points"]]
        smooth = SmoothCurve(data["length"], tuple(data["survived"]))
        return Curve(data["length"], data["dimension"], data["girth"], points, smooth)

    def gaussian_curve(
        self, name: str, length: int, iterations: int = 100, schedule: str = "layered"
    ) -> Any:
        """The long simulation of the code `name` on the Gaussian channel, with this decoder.

        The files "awgn_*" in notebooks/results list the codes and decoders that were simulated.
        The answer is a `pd_gldpc.awgn.curves.GaussianCurve`.
        """
        result = store.gaussian_name(name, length, iterations, schedule)
        return way_up("to_gaussian_curve")(self._data(result, shapes.GAUSSIAN_CURVE))

    def searches(self, name: str, truncate: bool = False) -> list[SearchResult]:
        """The searches, one for each seed, in a result "algorithm_3_..." or "race_...".

        `truncate` picks the runs of Algorithm 3 that round their mutants down.
        """
        runs = [run for run in self[name] if run.get("truncate", False) == truncate]
        return [records.to_search(run) for run in runs]

    def readings(self, design: str) -> dict[str, list[SearchResult]]:
        """Our runs of Algorithm 3 for one of the paper's four designs, by reading of its text."""
        one_of(design, ["C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12"], "an evolved design")
        runs = list(self[result_name("algorithm_3", design)])
        if self._has(result_name("readings", design)):
            runs += self[result_name("readings", design)]
        by_reading: dict[str, list[SearchResult]] = {}
        for run in runs:
            by_reading.setdefault(run["reading"], []).append(records.to_search(run))
        return by_reading


def table_2_draws(
    results: Results, y_max: int, placement: str = paper.ASSUMED_PLACEMENT, source: str = "paper"
) -> list[Fields]:
    """Our runs of Algorithm 2 from the node counts of `source`: "paper" or "ours"."""
    case = y_max, source, placement
    return [r for r in results["table_2"] if (r["y_max"], r["source"], r["placement"]) == case]
