"""Keeping files that are about to be replaced."""

from collections.abc import Iterable
from pathlib import Path

from helpers.support.checkpoints import digest
from helpers.support.jsonfile import write_atomically


def keep_copies(folder: Path, names: Iterable[str]) -> Path | None:
    """Copy those of the files that exist to a subfolder of `earlier`, and return that, if any.

    It is named after their content, so no copy ever replaces a different one.
    """
    old = {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}
    if not old:
        return None
    aside = folder / "earlier" / digest([content.hex() for content in old.values()])[:8]
    for name, content in old.items():
        write_atomically(aside / name, content)
    return aside
