"""Opening the wrapping of a file: a workbook, a binary format, Octave's format, or none."""

from pathlib import Path
from typing import Any, NamedTuple

from pd_gldpc.formats import octave, workbook
from pd_gldpc.formats.binary import binary_matrix, unused_variable
from pd_gldpc.formats.text import decoded


class Contents(NamedTuple):
    """What is inside: a `matrix` if the file says that it is one, and else `text`."""

    matrix: Any
    text: str
    skipped: list[str]


def contents_of(content: bytes, path: Path, variable: str | None) -> Contents:
    """The part of the file at `path` that `variable` names, or its only part."""
    if workbook.is_workbook(content):
        return Contents(None, workbook.sheet_as_text(content, variable), [])
    matrix, skipped = binary_matrix(content, variable)
    if matrix is not None:
        return Contents(matrix, "", skipped)
    try:
        text = decoded(content)
    except ValueError:
        if path.suffix.lower() in (".npz", ".npy", ".mat", ".xlsx"):
            raise ValueError(f"it does not begin as a {path.suffix} file does") from None
        raise
    if octave.is_octave(text):
        try:
            matrix, skipped = octave.octave_matrix(text, variable)
            return Contents(matrix, "", skipped)
        except ValueError:
            if not octave.may_be_a_table(text, variable):
                raise
            skipped = ["a header that is like Octave's, but does not describe what follows"]
    return Contents(None, text, [*skipped, *unused_variable(variable)])
