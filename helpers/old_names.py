"""The names and module paths of earlier releases, which keep working. old_names.toml lists them.

An old path, such as `helpers.paper`, is a view of the modules that hold its names today. That
table is also the only way by which this package reaches `pd_gldpc`.
"""

import difflib
import importlib
import pkgutil
import sys
import tomllib
from collections.abc import Callable, Sequence
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
WAYS_UP: dict[str, str] = _TABLES["ways_up"]
MOVED: dict[str, list[str]] = _TABLES["moved"]
RENAMED: dict[str, dict[str, str]] = _TABLES["renamed"]


def way_up(name: str) -> Any:
    """The part of `pd_gldpc` that the table lists under `name`. It is imported only now."""
    return pkgutil.resolve_name(WAYS_UP[name])


def _old_names_of(path: str) -> dict[str, str]:
    """Those of the module `path` and of its homes, each with its place today."""
    names: dict[str, str] = {}
    for home in MOVED.get(path, []):
        names |= _old_names_of(home)
    return names | RENAMED.get(path, {})


def _is_module(path: str, name: str) -> bool:
    if not name.isidentifier() or name.startswith("_"):
        return False
    is_folder = hasattr(importlib.import_module(path), "__path__")
    return is_folder and find_spec(f"{path}.{name}") is not None


def look_up(path: str, name: str) -> Any:
    """A `name` that the module `path` lacks: an old one, or a module that is not imported yet."""
    old_names = _old_names_of(path)
    if name in old_names:
        return pkgutil.resolve_name(old_names[name])
    if name == "__all__" and old_names:  # which `import *` asks for
        return [*old_names, *(new for new in vars(sys.modules[path]) if not new.startswith("_"))]
    if _is_module(path, name):
        return importlib.import_module(f"{path}.{name}")
    raise AttributeError(f"module {path!r} has no attribute {name!r}")


def submodules_of(package: str) -> Callable[[str], Any]:
    """The `__getattr__` of a folder, whose modules then need no import of their own."""
    return partial(look_up, package)


def _homes(path: str) -> list[ModuleType]:
    return [importlib.import_module(home) for home in MOVED[path]]


class _View(ModuleType):
    """Holds the names of an old module. Setting one sets it where it lives now, too."""

    def __getattr__(self, name: str) -> object:
        return look_up(self.__name__, name)

    def __call__(self, *_: object, **__: object) -> NoReturn:
        """One gets here by a slip such as `h.ensemble(...)` for `h.Ensemble(...)`."""
        typed = self.__name__.removeprefix("helpers.")
        public = {name.lower(): name for name in sys.modules["helpers"].__all__ if name != typed}
        near = difflib.get_close_matches(typed, public, n=1, cutoff=0.7)
        advice = f" Did you mean h.{public[near[0]]}?" if near else ""
        raise TypeError(f"h.{typed} is a module, and cannot be called.{advice}")

    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        for home in _homes(self.__name__):
            if name in vars(home) and not name.startswith("__") and not isinstance(value, _View):
                setattr(home, name, value)


class _WithOldNames(SourceFileLoader):
    """Loads a module of today that has lost or renamed something."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(look_up, module.__name__)


class _Finder(MetaPathFinder, Loader):
    """Answers Python's import system for the modules in MOVED and RENAMED."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            was_folder = any(old.startswith(f"{name}.") for old in MOVED)
            return ModuleSpec(name, self, is_package=was_folder)
        spec = PathFinder.find_spec(name, path) if name in RENAMED and path else None
        if spec and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _View(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        for home in _homes(module.__name__):
            for name, value in vars(home).items():
                is_old_module = f"{module.__name__}.{name}" in MOVED  # it gets a view of its own
                if name not in ("__all__", "__getattr__") and not is_old_module:
                    vars(module).setdefault(name, value)


def install() -> None:
    """Make the old paths importable."""
    sys.meta_path.insert(0, _Finder())
