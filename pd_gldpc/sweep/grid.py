"""Reading a grid: which notebook a sweep runs, and with which values."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import yaml

from helpers.show import parameters
from helpers.study.store import NOTEBOOKS
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields
from helpers.support.paths import expanded
from helpers.support.validation import instance, whole
from pd_gldpc.formats.text import decoded, reading

MAX_POINTS = 10_000
SAVE = "save"  # the parameter that tells a notebook where to write its files


@dataclass
class Grid:
    """`vary` lists each swept parameter's values; `fixed` holds for every point."""

    notebook: str
    vary: dict[str, list[Any]] = field(default_factory=dict)
    fixed: dict[str, Any] = field(default_factory=dict)
    x: str = ""
    y: str = ""


class _Loader(yaml.BaseLoader):
    """Keeps every value as typed (YAML proper reads 1:3 as 63), and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        mapping = super().construct_mapping(node, deep)
        if len(mapping) < len(node.value):
            raise ValueError(f"line {node.start_mark.line + 1}: a key is repeated in this block")
        return mapping


def read_grid(name: str) -> Grid:
    """The grid in a YAML file, a bundled grid by name, or an empty grid over a notebook."""
    path = expanded(name)
    if path.suffix.lower() not in (".yml", ".yaml"):
        bundled = NOTEBOOKS / "grids" / f"{name}.yml"
        if not bundled.is_file():
            return Grid(name)
        path = bundled
    with reading(path) as content:
        try:
            settings = yaml.load(decoded(content, words_matter=True), _Loader)
        except (yaml.YAMLError, RecursionError) as error:
            raise ValueError(f"it is not valid YAML: {error}") from None
        if not isinstance(settings, dict) or "notebook" not in settings:
            raise ValueError("a grid names its notebook, as in 'notebook: 07_your_own_code'")
        version = settings.pop("version", "1")
        if version != "1":
            raise ValueError(f"it has format version {version}; this release reads 1")
        for key, value in settings.items():
            parameters.refuse_unknown(key, list(Grid.__dataclass_fields__), "setting")
            instance(value, dict if key in ("vary", "fixed") else str, key)
        grid = Grid(**settings)
    grid.vary = {name: parameters.items(values) for name, values in grid.vary.items()}
    if (path.parent / grid.notebook).is_file():
        grid.notebook = str(path.parent / grid.notebook)
    return grid


def _own_place_to_save(grid: Grid, varied: Fields) -> Fields:
    """A value of `save` for one point alone, so that no point overwrites another's files."""
    shared = parameters.text((grid.fixed | varied).get(SAVE))
    others = {name: value for name, value in varied.items() if name != SAVE}
    if shared.lower() in ("", "none") or not others:
        return {}
    described = " ".join(f"{name} {value}" for name, value in others.items())
    words = re.findall(r"[^\W_]+", described)  # runs of letters and digits
    label = f"{'_'.join(words)[:60]}-{digest(others)[:6]}"  # 1/2 and 1.2 have the same words
    path = Path(shared)
    if path.suffix.lower() == ".json":
        return {SAVE: str(path.with_stem(f"{path.stem}-{label}"))}
    return {SAVE: str(path / label)}


def combinations(grid: Grid, known: Collection[str]) -> list[Fields]:
    """The values that set each point apart, for a notebook with the `known` parameters."""
    for name in [*grid.vary, *grid.fixed]:
        parameters.refuse_unknown(name, known)
    if not grid.vary or not all(grid.vary.values()):
        raise ValueError("there is nothing to sweep; give values, as in --vary seed=1,2,3")
    whole(math.prod(map(len, grid.vary.values())), "the number of points", 1, MAX_POINTS)
    points = (dict(zip(grid.vary, values, strict=True)) for values in product(*grid.vary.values()))
    return [varied | _own_place_to_save(grid, varied) for varied in points]
