"""The GC nodes that the paper's authors keep beside their edge lists.

Component.txt has a line of component numbers, a line with each one's count of GC nodes, and
a line of their lengths. Then come `node bit` pairs, in the order of the component's
positions, one component after the other. Each matrix is in a folder "Component code" nearby.
"""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from helpers.ensembles.components import ComponentCode
from helpers.support.validation import code_size
from pd_gldpc.formats.matrices import parse_matrix
from pd_gldpc.formats.text import (
    Row,
    Text,
    decoded,
    expect_end,
    named_titles,
    next_row,
    position,
    reading,
    rows,
)

_MATRIX = "Component code/parity_check_matrix_{}.txt"


def is_edge_list(path: Path) -> bool:
    """Whether a file is named as the authors name their edge lists."""
    return path.name.lower().startswith("ldpc_pcm")


def listing_beside(path: Path) -> Path | None:
    """The Component.txt that goes with the edge list at `path`, if there is one."""
    return min(path.parent.glob("[Cc]omponent.txt*"), default=None)


def _places_of_matrices(listing: Path) -> list[Path]:
    return list(listing.resolve().parents)[:3]


def companions(path: Path) -> list[Path]:
    """The other files that may be opened when the one at `path` is read."""
    listing = listing_beside(path) if is_edge_list(path) else None
    if listing is None:
        return []
    matrices = [sorted(place.glob(_MATRIX.format("*"))) for place in _places_of_matrices(listing)]
    return [listing, *chain.from_iterable(matrices)]


def _component(listing: Path, number: int) -> ComponentCode:
    name = _MATRIX.format(number)
    for place in _places_of_matrices(listing):
        if (place / name).is_file():
            with reading(place / name) as content:
                return ComponentCode(parse_matrix(decoded(content)))
    raise ValueError(f"it names component {number}, but there is no {name} here or two folders up")


def _members(data: Iterator[Row], nodes: int, length: int, bits: int) -> list[list[int]]:
    code_size(bits, nodes, nodes * length)
    members: list[list[int]] = [[] for _ in range(nodes)]
    for _ in range(nodes * length):
        line, (node, bit) = next_row(data, 2, "a GC node and its bit")
        members[position(node, nodes, line, "GC node")].append(position(bit, bits, line, "bit"))
    for node, found in enumerate(members, 1):
        if len(found) != length:
            raise ValueError(
                f"GC node {node} has {len(found)} bits, but its component has {length}"
            )
    return members


def gc_nodes(listing: Path, bits: int) -> list[tuple[ComponentCode, list[list[int]]]]:
    """The GC nodes in the file `listing`, for a code of this many `bits`."""
    with reading(listing) as content:
        text = Text(decoded(content))
        titles = named_titles(text.titles)
        if titles:
            raise ValueError(f"numbers may not stand above its sizes; remove {titles[0]}")
        data = rows(text.body())
        _, numbers = next(data)
        counts = next_row(data, len(numbers), "the line of counts").numbers
        lengths = next_row(data, len(numbers), "the line of lengths").numbers
        groups = []
        for number, count, length in zip(numbers, counts, lengths, strict=True):
            component = _component(listing, number)
            if component.length != length:
                raise ValueError(f"component {number} has {component.length} bits, not {length}")
            if count:
                groups.append((component, _members(data, count, length, bits)))
        expect_end(data)
        return groups
