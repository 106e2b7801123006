"""Following a recipe, and deciding when a result that was remade earlier will do instead."""

import json
from inspect import isfunction
from pathlib import Path

from helpers.study import shapes, store
from helpers.study.damage import Shape, Source, guarded
from helpers.study.results import Results
from helpers.support import jsonfile, methods
from helpers.support.jsonfile import Fields
from helpers.support.validation import one_of
from pd_gldpc.remake.recipes import OF_THE_PAPER, OUR_RUNS, RECIPES

_DELETE = "Delete it, and it will be made again."
_SHAPE_OF_JOB = {
    recipe.job: store.SHAPES.get(name, shapes.ANYTHING)
    for name, recipe in (OF_THE_PAPER | OUR_RUNS).items()
}


class Anew(Results):
    """Results that make each of those which are `due` once more, as soon as anything needs it."""

    due: frozenset[str] = frozenset()


def _is_due(results: Results, name: str) -> bool:
    return isinstance(results, Anew) and name in results.due


def _path_of(results: Results, name: str) -> Path:
    return results.folder / "results" / f"{name}.json"


def _shape_of(name: str) -> Shape:
    """That of a whole remade result. A job of the user's own may return anything."""
    job, _ = RECIPES[name]
    is_ours = isfunction(job) and job in _SHAPE_OF_JOB
    return shapes.of_result(_SHAPE_OF_JOB[job] if is_ours else shapes.ANYTHING)


def _methods_behind(name: str, remade: Fields) -> list[str]:
    """The methods on which a `remade` result rests.

    Earlier releases listed none, or too many, so we ask the stored result of the same name. If
    that is lost, we go by the remade one's own list. With no list, it may rest on any method.
    """
    try:
        return list(store.read(name)["methods"])
    except (OSError, ValueError, KeyError):
        return list(remade.get("methods", methods.VERSIONS))


def reusable(results: Results, name: str) -> Fields | None:
    """The result `name` as it was remade earlier, unless its parameters or methods have changed."""
    path = _path_of(results, name)
    if not path.exists() or _is_due(results, name):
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


def _holds(path: Path, result: Fields) -> bool:
    """Whether the file at `path` has just this `result`."""
    try:
        return bool(store.load(path) == json.loads(json.dumps(result)))
    except ValueError:
        return False


def remake(results: Results, name: str) -> Fields:
    """Run the job of the result `name`, and save what it returns. An older file is kept."""
    job, parameters = RECIPES[name]
    with methods.recording() as used:
        data = job(results, **parameters)
    result = {
        "command": f"pd-gldpc remake {name}",
        "parameters": parameters,
        "methods": methods.versions(used),
        "data": data,
    }
    path = _path_of(results, name)
    if path.exists() and not _holds(path, result):
        methods.set_aside(path)
    jsonfile.save(path, "result", result)
    if isinstance(results, Anew):
        results.due -= {name}
    return store.load(path)  # so that its tuples are lists, as on every later reading


def _is_stored(results: Results, name: str) -> bool:
    origin = results.origin if name in OF_THE_PAPER else results.own_origin
    return origin == "stored" or name not in RECIPES


def source_of(results: Results, name: str) -> Source:
    """The file from which the result `name` comes at the scale of `results`."""
    if _is_stored(results, name):
        return store.source_of(name)
    return Source(_path_of(results, name), _DELETE)


def stored_or_remade(results: Results, name: str) -> Fields:
    """The result `name` at the scale of `results`."""
    if not store.has(name):
        one_of(name, RECIPES, "a result's name")
    if _is_stored(results, name):
        return store.use(name)
    result = reusable(results, name) or remake(results, name)
    return guarded(result, _shape_of(name), source_of(results, name))
