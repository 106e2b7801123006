"""The results that come with the bundle: where they are, and how one is named and read."""

import re
import tomllib
from pathlib import Path

from helpers.study import shapes
from helpers.study.damage import Source, guarded
from helpers.support import jsonfile, methods
from helpers.support.jsonfile import Fields

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the notebooks inside the package; a checkout keeps them beside it.
NOTEBOOKS = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"
FOLDER = NOTEBOOKS / "results"

_CONTENTS = tomllib.loads(Path(__file__).with_name("contents.toml").read_text("utf-8"))
KEPT: list[str] = _CONTENTS["kept"]
# The shape of each result's data, by the result's name.
SHAPES = {
    name: shapes.BY_NAME[shape] for shape, names in _CONTENTS["by_shape"].items() for name in names
}


def result_name(*parts: object) -> str:
    """The name, fit for a file, under which a result is stored.

    >>> result_name("fer", "AR4JA 1/2", 48000)
    'fer_ar4ja_1_2_48000'
    """
    text = " ".join(map(str, parts)).lower()
    letters_and_digits = r"[^\W_]+"
    return "_".join(re.findall(letters_and_digits, text))


def gaussian_name(code: str, length: int, iterations: int, schedule: str) -> str:
    """The name of a curve on the Gaussian channel. It leaves out the decoder's usual settings."""
    if schedule != "layered":
        return result_name("awgn", code, length, iterations, schedule)
    if iterations != 100:
        return result_name("awgn", code, length, iterations)
    return result_name("awgn", code, length)


def path_of(name: str) -> Path:
    """The file of the stored result `name`."""
    return FOLDER / f"{name}.json"


def has(name: str) -> bool:
    """Whether the bundle comes with this result, or a user has put it into the store."""
    return str(name) in SHAPES or path_of(name).is_file()


def source_of(name: str) -> Source:
    """That file, and how to mend it."""
    remedy = (
        f"Restore it from git or the wheel, or run `pd-gldpc remake {name}` and copy it from "
        "output/results."
    )
    return Source(path_of(name), remedy)


def load(path: Path) -> Fields:
    """The result in the file at `path`, or a ValueError that names the file."""
    result = jsonfile.load(path, "result")
    if result.get("data") is None:
        raise ValueError(f'{path} cannot be read as a result: it has no "data"')
    if not isinstance(result.get("methods", {}), dict):
        raise ValueError(f'{path} cannot be read as a result: its "methods" are damaged')
    return result


def read(name: str) -> Fields:
    """The stored result `name`. If its file is lost or damaged, the error says how to mend it."""
    path, remedy = source_of(name)
    if not path.is_file():
        raise FileNotFoundError(f"{path} is missing. {remedy}")
    try:
        return load(path)
    except ValueError as error:
        raise ValueError(f"{error}. {remedy}") from None


def checked(name: str) -> Fields:
    """The same, but so that reading a damaged field raises such an error too."""
    if name not in SHAPES:  # a user has added it, and it may hold anything
        return read(name)
    return guarded(read(name), shapes.of_result(SHAPES[name]), source_of(name))


def use(name: str) -> Fields:
    """The same for a result that is relied on. It warns if a method behind it has changed since."""
    result = checked(name)
    if name not in KEPT:
        relied_on = result.get("methods", methods.VERSIONS)
        methods.note_use(*(method for method in relied_on if method in methods.VERSIONS))
        if changed := methods.changed_since(result, relied_on):
            methods.warn_outdated(path_of(name), changed, f"`pd-gldpc remake {name}` redoes it.")
    return result
