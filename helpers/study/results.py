"""The results of the long runs: read from the store, or remade from their recipes."""

from __future__ import annotations

import json
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.files import records
from helpers.search.common import SearchResult
from helpers.study import catalogue, shapes, store
from helpers.study.curves import Curve, GaussianCurve
from helpers.study.damage import Shape, Source, guarded
from helpers.study.recipes import KEPT, OF_THE_PAPER, RECIPES
from helpers.study.store import result_name
from helpers.support import jsonfile, methods
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.paths import expanded
from helpers.support.validation import one_of, whole
from helpers.support.workers import Engine

SCALES = ("quick", "paper", "all")
_DELETE = "Delete it, and it will be made again."


def _stored(name: str) -> Fields:
    """The stored result `name`, with a warning if a method behind it has changed since."""
    result = store.read(name)
    if name not in KEPT:
        relied_on = result.get("methods", methods.VERSIONS)
        methods.note_use(*(method for method in relied_on if method in methods.VERSIONS))
        if changed := methods.changed_since(result, relied_on):
            advice = f"`pd-gldpc remake {name}` redoes it."
            methods.warn_outdated(store.path_of(name), changed, advice)
    return result


def _methods_behind(name: str, remade: Fields) -> list[str]:
    """The methods on which a `remade` result rests.

    Earlier releases listed none, or too many, so we ask the stored result of the same name. If
    that is lost, we go by the remade one's own list. With no list, it may rest on any method.
    """
    try:
        return list(store.read(name)["methods"])
    except (OSError, ValueError, KeyError):
        return list(remade.get("methods", methods.VERSIONS))


def _still_good(name: str, path: Path) -> Fields | None:
    """The remade result at `path`, unless there is none or its recipe or methods have changed."""
    if not path.exists():
        return None
    try:
        result = store.load(path)
    except ValueError as error:
        raise ValueError(f"{error}. {_DELETE}") from None
    relied_on = _methods_behind(name, result)
    if changed := methods.changed_since(result, relied_on):
        methods.warn_outdated(path, changed, methods.REDONE)
        return None
    _, parameters = RECIPES[name]
    if result.get("parameters") != json.loads(json.dumps(parameters)):  # a file has no tuples
        return None
    methods.note_use(*relied_on)
    return result


class Results:
    """The results of the long runs: read from the bundle, or made again.

    **Above the scale "quick", reading a result may start hours of work**: any that is not yet in
    `folder` is computed on the spot. Our best codes are the same at every scale.

    Parameters
    ----------
    scale : {"quick", "paper", "all"}
        This says what is remade. "quick" reads the stored results. "paper" remakes those that
        reproduce the paper, in about an hour, and "all" remakes ours too.
    workers : int
        This many threads share what is remade. More finish sooner, with the same result.
    executor : concurrent.futures.Executor, optional
        If one is given, such as `cluster(address)`, it does the work in place of the threads.
    folder : path
        Remade results are saved in its subfolder "results", and resume from its "checkpoints".

    Attributes
    ----------
    origin, own_origin : str
        These say where the paper's results come from, and where ours do: "stored" or "remade".
    engine : dict
        It holds the `workers`, `executor` and `checkpoint`, as keywords for any long run.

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
    def both_origins(self) -> str:
        """The label for a figure that shows the paper's results and ours."""
        if self.origin == self.own_origin:
            return self.origin
        return f"{self.origin} or {self.own_origin}"

    def record(self, name: str) -> Fields:
        """All fields of the result `name`: its "command", "parameters", "methods" and "data".

        The names are those of helpers/study/recipes.py, such as "table_2", and `results[name]` is
        the "data" alone. A remade result is reused unless its parameters or methods have changed
        since. Then it is made again, and the old file is kept in the folder "outdated".

        Reading a field that is missing or damaged raises a ValueError, which names the file.
        """
        if str(name) not in RECIPES and store.path_of(name).is_file():
            return _stored(name)  # a user has added it to the store, and it has no recipe
        one_of(name, RECIPES, "a result's name")
        job, _ = RECIPES[name]
        source = self._source(name)
        if self._is_stored(name):
            result = _stored(name)
        else:
            result = _still_good(name, source.path) or self._remade(name, source.path)
        return guarded(result, shapes.of_result(job), source)

    def _is_stored(self, name: str) -> bool:
        origin = self.origin if name in OF_THE_PAPER else self.own_origin
        return origin == "stored" or name not in RECIPES

    def _source(self, name: str) -> Source:
        if self._is_stored(name):
            return store.source_of(name)
        return Source(self._folder / "results" / f"{name}.json", _DELETE)

    def _data(self, name: str, shape: Shape) -> Any:
        """The data of a result that must have this `shape`, even if a user's own job made it."""
        return guarded(self[name], shape, self._source(name), "data")

    def _remade(self, name: str, path: Path) -> Fields:
        job, parameters = RECIPES[name]
        with methods.recording() as used:
            data = job(self, **parameters)
        if path.exists():
            methods.set_aside(path)
        result = {
            "command": f"pd-gldpc remake {name}",
            "parameters": parameters,
            "methods": methods.versions(used),
            "data": data,
        }
        jsonfile.save(path, "result", result)
        return store.load(path)  # so that its tuples are lists, as on every later reading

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
        if top_name in RECIPES and is_paper_scale:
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
    ) -> GaussianCurve:
        """The long simulation of the code `name` on the Gaussian channel, with this decoder.

        The files "awgn_*" in notebooks/results list the codes and decoders that were simulated.
        """
        result = store.gaussian_name(name, length, iterations, schedule)
        data = self._data(result, shapes.GAUSSIAN_CURVE)
        points = [records.to_gaussian_point(point) for point in data["points"]]
        return GaussianCurve(data["length"], data["dimension"], points)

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
        if result_name("readings", design) in RECIPES:
            runs += self[result_name("readings", design)]
        by_reading: dict[str, list[SearchResult]] = {}
        for run in runs:
            by_reading.setdefault(run["reading"], []).append(records.to_search(run))
        return by_reading
