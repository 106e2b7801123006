"""What notebook 07's parameters point to: a named design, a typed matrix or a file."""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from scipy import sparse

import helpers as h
import pd_gldpc as pg
from helpers.show.notebook import note_unused, notify
from helpers.study.catalogue import ALL_NAMES
from helpers.support.paths import DoubtWarning, expanded
from helpers.support.validation import MAX_BASE_SIDE
from pd_gldpc.formats.binary import HOW_TO_CHOOSE
from pd_gldpc.formats.identify import identify
from pd_gldpc.formats.shifts import Shifts
from pd_gldpc.formats.text import ReadingNote, reading

RIVALS = ("C2", "5G", "none", *ALL_NAMES)  # any other rival is a file
_NO_KIND_FOR_A_RIVAL = (
    "The parameter kind is for your own file only. So run this file as base or parity_check with "
    "save set, and take the saved design.json or code.json as the rival"
)


@contextmanager
def reading_parameter(name: str, sheet_parameter: str = "sheet") -> Iterator[None]:
    """Name the parameter in any error. The reader's notes become lines, and its doubts notices."""
    try:
        with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
            warnings.simplefilter("always", DoubtWarning)
            yield
    except (ValueError, TypeError, OSError) as error:
        how_to_choose = f"choose one with the parameter {sheet_parameter}"
        reason = str(error).replace(HOW_TO_CHOOSE, how_to_choose)
        raise ValueError(f"parameter {name}: {reason}") from None
    for note in notes:
        if note.category is DoubtWarning:
            notify(f"parameter {name}: {note.message}")
        else:
            print(note.message)


def note_rate(rate: float, whose: str) -> None:
    """Give notice of a rate that no useful code has. `whose` names the design or code."""
    if rate > 1:
        notify(
            f"{whose} has rate {rate:.4g}, which is above 1: it sends fewer bits than its message "
            "has, so every frame is lost, even with no erasures. Puncture less."
        )
    elif rate < 0:
        notify(
            f"{whose} has rate {rate:.4g}, which is below 0: it has more equations than bits, so "
            "its codes carry few message bits or none, and its gap means nothing. Use fewer rows, "
            "fewer doped columns or components of a higher rate."
        )


def _is_file(value: Any) -> bool:
    try:
        return isinstance(value, str | Path) and expanded(value).is_file()
    except (OSError, ValueError):  # it is too long for a path
        return False


def _neither_file_nor_name(typed: object, names: Collection[str]) -> ValueError:
    """The refusal of what was `typed`, with the nearest of these `names` in any case."""
    by_lower_case = {name.lower(): name for name in names}
    near = get_close_matches(str(typed).lower(), by_lower_case, n=1, cutoff=0.4)
    is_like_a_file = bool(Path(str(typed)).suffix)
    hint = f"Did you mean {by_lower_case[near[0]]!r}? " if near and not is_like_a_file else ""
    return ValueError(
        f"there is no file and no design named {str(typed)!r}. {hint}"
        f"The names are: {'; '.join(names)}"
    )


def design_from(value: Any, kind: str | None = None) -> h.Ensemble:
    """A bundled design by name, or else a matrix, its text or its file."""
    is_name = isinstance(value, str) and value in ALL_NAMES
    if is_name or not isinstance(value, str | Path):
        note_unused("on a design that is neither a file nor typed text", kind=kind)
    return h.design(value) if is_name else pg.ensemble_from(value, kind=kind)


def start_from(base: Any, kind: str | None, sheet: str = "") -> h.Ensemble:
    """The ensemble that the parameter `base` names, holds or points to."""
    with reading_parameter("base"):
        if sheet and _is_file(base):
            return pg.read_ensemble(base, kind=kind, variable=sheet)
        try:
            design = design_from(base, kind)
        except FileNotFoundError:
            raise _neither_file_nor_name(base, ALL_NAMES) from None
    note_unused("unless base is a file", sheet=sheet)
    return design


def rival_named(typed: str, sheet: str = "") -> str:
    """The parameter `rival`: one of `RIVALS` in its proper spelling, or else a file."""
    words = {"c2": "C2", "5g": "5G", "none": "none", "": "none"}
    rival = words.get(typed.lower(), typed)
    if rival in RIVALS:
        note_unused("unless rival is a file", rival_sheet=sheet)
    elif not _is_file(rival):
        raise ValueError(f"parameter rival: {_neither_file_nor_name(rival, RIVALS)}")
    return rival


def _holds_a_code(path: Path, sheet: str | None) -> bool:
    """A bare matrix is taken for a base matrix, unless it is sparse or too large for one."""
    with reading(path) as content:
        found = identify(content, path, None, sheet).content
    if isinstance(found, h.Code | h.Ensemble):
        return isinstance(found, h.Code)
    if isinstance(found, Shifts):
        return found.factor is not None
    return sparse.issparse(found) or max(found.shape) > MAX_BASE_SIDE


def _code_in(path: Path, sheet: str | None, length: int, seed: int) -> h.Code:
    if _holds_a_code(path, sheet):
        code = pg.read_code(path, variable=sheet)
        print(f"The rival is a ready code of length {code.length}, and is used as it is.")
    else:
        design = pg.read_ensemble(path, variable=sheet)
        code = h.lift(design, h.factor_for(design, length), seed)
        print(f"The rival is a design, and is lifted to length {code.length}.")
    return code


def rival_in_file(file: str, sheet: str, length: int, seed: int) -> tuple[str, h.Code]:
    """A name for the legend, and the ready code in `file`, or its design lifted to a `length`."""
    path = expanded(file)
    with reading_parameter("rival", "rival_sheet"):
        try:
            code = _code_in(path, sheet or None, length, seed)
        except ValueError as error:
            if "kind=" not in str(error):
                raise
            raise ValueError(f"{error}. {_NO_KIND_FOR_A_RIVAL}") from None
    note_rate(code.rate, "the rival")
    return f"rival: {path.name} {sheet}".strip(), code
