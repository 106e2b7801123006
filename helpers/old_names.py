"""The module paths and names of earlier releases, such as `helpers.paper`, which keep working.

An old path is a view of the modules that hold its names today. New code imports from those.
"""

import importlib
import pkgutil
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType

_AWGN = (
    "channel",
    "density_evolution",
    "floats",
    "nodes",
    "reciprocal",
    "simulation",
    "sum_product",
)
_DESIGN = ("annealing", "best_code", "chain", "goals", "starts")
_PREDICTION = ("estimate", "floor", "waterfall")
MOVED = {
    # Release 0.4
    "command.interrupts": ["command.execution"],
    # Releases 0.2 and 0.3
    "awgn": ["beyond.awgn"],
    **{f"awgn.{name}": [f"beyond.awgn.{name}"] for name in _AWGN},
    **{f"search.{name}": [f"beyond.design.{name}"] for name in _DESIGN},
    **{f"erasure.{name}": [f"beyond.prediction.{name}"] for name in _PREDICTION},
    "codes.mending": ["beyond.design.edge_swaps"],
    "ensembles.finer": ["beyond.finer"],
    "ensembles.patterns": ["beyond.prediction.floor"],
    "erasure.hunting": ["beyond.prediction.stopping_sets"],
    "search.distance_tests": ["beyond.design.goals"],
    "study.experiments": ["study.paper_runs", "study.own_runs", "study.results"],
    "study.finer_jobs": ["beyond.finer"],
    # Release 0.1
    "annealing": ["beyond.design.annealing", "beyond.design.chain", "beyond.design.goals"],
    "bitsliced": ["erasure.bitsliced"],
    "bundle": ["command.bundle"],
    "cli": ["command.cli"],
    "code": ["codes.code"],
    "compiled": ["support.compiled", "support.randomness"],
    "components": ["ensembles.components"],
    "conventional": ["codes.conventional", "codes.check_doped"],
    "decoding": ["erasure.peeling", "erasure.smooth"],
    "distance": ["ensembles.light_words"],
    "distributions": ["ensembles.degrees", "search.distributions"],
    "drawings": ["show.drawings"],
    "encoding": ["codes.encoding"],
    "ensemble": ["ensembles.ensemble"],
    "evidence": ["study.evidence"],
    "evolution": ["search.algorithm_3", "search.common"],
    "experiments": ["study.jobs", "study.own_jobs", "study.experiments"],
    "irregular": ["search.algorithm_2"],
    "jsonfile": ["support.jsonfile"],
    "lanes": ["erasure.lanes"],
    "lifting": ["codes.lifting", "ensembles.ensemble"],
    "notebook": ["show.notebook"],
    "paper": ["study.paper"],
    "parameters": ["show.parameters"],
    "pexit": ["ensembles.pexit", "ensembles.convergence", "ensembles.thresholds"],
    "plots": ["show.plots"],
    "records": ["files.records"],
    "results": ["study.results"],
    "running": ["support.workers", "support.checkpoints", "support.progress"],
    "scorecard": ["study.scorecard", "study.verdicts"],
    "simulation": ["erasure.simulation", "erasure.smooth"],
    "spectrum": ["ensembles.weights", "ensembles.growth"],
    "sweep": ["command.sweep"],
    "tanner": ["codes.tanner"],
    "validation": ["support.validation"],
}
RENAMED = {  # by the module that had them, whether or not it has moved
    "awgn.channel": {
        "doubt": "beyond.awgn.channel:entropy",
        "ebn0_with_doubt": "beyond.awgn.channel:ebn0_with_entropy",
    },
    "codes.mending": {
        "Trade": "beyond.design.edge_swaps:Swap",
        "traded": "beyond.design.edge_swaps:swapped",
        "breaking_trades": "beyond.design.edge_swaps:breaking_swaps",
    },
    "show.comparisons": {"racers": "show.comparisons:rival_searches"},
    "show.notebook": {"span": "study.verdicts:span"},
    "study.experiments": {"Task": "study.own_runs:Record"},
    "study.finer_jobs": {"comparison": "study.own_jobs:finer_doping"},
    "study.jobs": {"race": "study.own_jobs:race", "finite_design": "study.own_jobs:finite_design"},
    "study.own_jobs": {"heat": "study.own_jobs:comparison", "hunt": "study.own_jobs:set_weights"},
    "study.race": {"Runner": "study.race:Trial", "runners": "study.race:trials"},
    "support.jsonfile": {"Record": "support.jsonfile:Fields"},
}


def _renamed(path: str, name: str) -> object:
    """What the module `path` used to call `name`."""
    today = RENAMED.get(path.partition(".")[2], {}).get(name)
    if today is None:
        raise AttributeError(f"module {path!r} has no attribute {name!r}")
    return pkgutil.resolve_name(f"helpers.{today}")


def _homes(path: str) -> list[ModuleType]:
    return [importlib.import_module(f"helpers.{new}") for new in MOVED[path.partition(".")[2]]]


class _View(ModuleType):
    """Holds the names of an old module. Setting one sets it where it lives now, too."""

    def __getattr__(self, name: str) -> object:
        return _renamed(self.__name__, name)

    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        for home in _homes(self.__name__):
            if name in vars(home) and not name.startswith("__") and not isinstance(value, _View):
                setattr(home, name, value)


class _WithOldNames(SourceFileLoader):
    """Loads a module that is where it was, but has renamed something."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_renamed, module.__name__)


class _Finder(MetaPathFinder, Loader):
    """Answers Python's import system for the modules in MOVED and RENAMED."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package == "helpers" and old in MOVED:
            return ModuleSpec(name, self)
        spec = PathFinder.find_spec(name, path) if package == "helpers" and old in RENAMED else None
        if spec and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _View(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        for home in _homes(module.__name__):
            for name, value in vars(home).items():
                vars(module).setdefault(name, value)


def install() -> None:
    """Make the old paths importable."""
    sys.meta_path.insert(0, _Finder())


def submodule(package: str, name: str) -> ModuleType:
    """The module `name` of `package`, old or new, for use without an import of its own."""
    if not name.isidentifier() or name.startswith("_") or not find_spec(f"{package}.{name}"):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return importlib.import_module(f"{package}.{name}")


def submodules_of(package: str) -> Callable[[str], ModuleType]:
    """The `__getattr__` of a folder, whose modules `import helpers` does not load."""
    return lambda name: submodule(package, name)
