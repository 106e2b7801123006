"""The results that come with the bundle: where they are, and how one is named and read."""

import re
from pathlib import Path

from helpers.study.damage import Source
from helpers.support import jsonfile
from helpers.support.jsonfile import Fields

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the notebooks inside the package; a checkout keeps them beside it.
NOTEBOOKS = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"
FOLDER = NOTEBOOKS / "results"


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
