"""Finding the parameters of a running notebook, and noticing when they were set but not read.

From Python 3.14 on, a kernel remembers only the annotation of its last statement. So on every
Python we keep the annotations ourselves: IPython adds a call of `note` after each of them.
"""

import ast
import linecache
import sys
import traceback
from contextlib import suppress
from typing import Annotated, Any, get_args, get_origin

from IPython import get_ipython
from IPython.display import display

from helpers.show import cells, parameters
from helpers.show.notebook import Notice
from helpers.show.parameters import Reader

Namespace = dict[str, Any]

_SKIPPED = (
    "The settings have been run, but not the cell after them, so this cell may fail or mix old "
    "and new settings. Run the cell that calls read_parameters, and then this one again."
)
_CALL = "__import__('sys').modules[{module!r}].note(globals(), {name!r}, {annotation!r})"


def _evaluated(annotation: object, namespace: Namespace) -> object:
    for _ in range(2):  # its text may itself be in quotes
        if isinstance(annotation, str):
            with suppress(Exception):  # then it is no kind, and not for us to judge
                annotation = eval(annotation, namespace)
    return annotation


def _noted_in(namespace: Namespace) -> dict[str, object]:
    return namespace.setdefault("_annotated", {})


def note(namespace: Namespace, name: str, annotation: str) -> None:
    """Remember that a cell has just set `name`, with the text of this `annotation`."""
    _noted_in(namespace)[name] = _evaluated(annotation, namespace)
    if _watcher:
        _watcher.just_set.add(name)


class _Noting(ast.NodeTransformer):
    """Adds a call of `note` after each annotated global name."""

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, cells.SCOPES):
            return node
        if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
            annotation = ast.unparse(node.annotation)
            call = _CALL.format(module=__name__, name=node.target.id, annotation=annotation)
            (added,) = ast.parse(call).body
            for part in ast.walk(added):
                ast.copy_location(part, node)
            return [node, added]
        return self.generic_visit(node)


def _kept_by_python(namespace: Namespace) -> dict[str, object]:
    """The annotations of a script, which Python compiles whole and therefore remembers whole."""
    annotations = dict(namespace.get("__annotations__", {}))
    if namespace.get("__annotate__"):  # from Python 3.14 on, they are computed on request
        with suppress(NameError):
            annotations |= namespace["__annotate__"](1)  # 1 asks for their values
    return annotations


def _readers(namespace: Namespace) -> dict[str, Reader]:
    """The reader of each parameter that has a kind."""
    early = namespace.get("_annotated_early", {})
    readers = {}
    for name, annotation in (early | _kept_by_python(namespace) | _noted_in(namespace)).items():
        kind = _evaluated(annotation, namespace)
        if name in namespace and get_origin(kind) is Annotated and callable(get_args(kind)[-1]):
            readers[name] = get_args(kind)[-1]
    return readers


def _cells_so_far(namespace: Namespace) -> list[str]:
    """Those that have run or are running. Under nbval, only the running ones can be had."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    files = [frame.f_code.co_filename for frame in frames if frame.f_globals is namespace]
    return [*namespace.get("In", []), *("".join(linecache.getlines(file)) for file in files)]


class _Watcher:
    """Follows the cells that an IPython `shell` runs."""

    def __init__(self, shell: Any) -> None:
        self._namespace: Namespace = shell.user_ns
        self._running = ""
        self._derived: set[str] = set()  # the names that the cell which reads the parameters sets
        self._unread: set[str] = set()  # the names that were set since that cell last ran
        # It is too late to add calls to the cell that imports us, so we go by its text.
        early: dict[str, str] = {}
        for cell in _cells_so_far(self._namespace):
            early |= cells.annotations(cell)
        self._namespace["_annotated_early"] = early
        self.just_set = set(early)
        shell.ast_transformers.append(_Noting())
        shell.events.register("pre_run_cell", self._before_cell)
        shell.events.register("post_run_cell", self._after_cell)

    def have_been_read(self) -> None:
        """Note that the running cell has read the parameters."""
        self._derived = {line.name for line in cells.declarations(self._running)}
        self._unread.clear()
        self.just_set.clear()

    def _before_cell(self, info: Any) -> None:
        self._running = info.raw_cell

    def _after_cell(self, result: Any) -> None:
        just_set, self.just_set = self.just_set, set()
        self._unread |= just_set
        readers = _readers(self._namespace) if self._unread else {}
        unread = self._unread & readers.keys()
        if not unread or "read_parameters" in self._running:  # which has said what is wrong
            return
        if unread & just_set:
            # Sliders that are on the screen go on using the parameters, with no cell being run.
            for name in unread & parameters.converted_in(self._namespace).keys():
                with suppress(ValueError):  # the next cell will say what is wrong
                    parameters.convert(self._namespace, name, readers[name])
        elif self._suffers(unread, getattr(result, "error_in_exec", None)):
            display(Notice(_SKIPPED))

    def _suffers(self, unread: set[str], error: BaseException | None) -> bool:
        """Whether the cell that has just run needed the one that was skipped."""
        used = set(cells.names_used(self._running))
        return isinstance(error, NameError) or bool(used & (unread | self._derived))


_watcher = _Watcher(get_ipython()) if get_ipython() else None


def read(namespace: Namespace) -> dict[str, Reader]:
    """Convert each parameter in `namespace` that has a kind, and return their readers."""
    readers = _readers(namespace)
    parameters.read(namespace, **readers)
    if _watcher:
        _watcher.have_been_read()
    return readers
