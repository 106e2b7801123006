"""Finding the parameters of a running notebook, and noticing when they were set but not read.

From Python 3.14 on, a kernel remembers only the annotation of its last statement. So we take
the annotations from the text of each cell, as IPython runs it.
"""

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


def _reader_for(annotation: object, namespace: Namespace) -> Reader | None:
    """The reader of an `annotation` that is a kind, or the text of one."""
    for _ in range(2):  # the text may itself be in quotes
        if isinstance(annotation, str):
            with suppress(Exception):  # then it is no kind, and not for us to judge
                annotation = eval(annotation, namespace)
    if get_origin(annotation) is Annotated and callable(get_args(annotation)[-1]):
        return get_args(annotation)[-1]
    return None


def _readers(annotations: dict[str, Any], namespace: Namespace) -> dict[str, Reader]:
    found = {name: _reader_for(kind, namespace) for name, kind in annotations.items()}
    return {name: reader for name, reader in found.items() if reader and name in namespace}


def _annotations_outside_cells(namespace: Namespace) -> dict[str, Any]:
    """Those of a script, which Python compiles whole and therefore remembers whole."""
    annotations = dict(namespace.get("__annotations__", {}))
    if namespace.get("__annotate__"):  # from Python 3.14 on, they are computed on request
        with suppress(NameError):
            annotations |= namespace["__annotate__"](1)  # 1 asks for their values
    return annotations


class _Watcher:
    """Follows the cells that one IPython `shell` runs."""

    def __init__(self, shell: Any) -> None:
        self.namespace: Namespace = shell.user_ns
        self.annotations: dict[str, str] = {}
        self.unread: set[str] = set()  # names that were declared since the last reading
        self._running = ""
        # The cell that imports us has begun already. Under nbval, only its request holds it.
        request = getattr(shell, "parent_header", None) or {}
        for cell in [*self.namespace.get("In", []), request.get("content", {}).get("code", "")]:
            self._begin(cell)
        shell.events.register("pre_run_cell", lambda info: self._begin(info.raw_cell))
        shell.events.register("post_run_cell", lambda result: self._end(self._running))

    def _begin(self, cell: str) -> None:
        self._running = cell
        declared = cells.annotations(cell)
        self.annotations |= declared
        self.unread.update(declared)

    def _end(self, cell: str) -> None:
        waiting = {name: self.annotations[name] for name in self.unread}
        readers = _readers(waiting, self.namespace)
        if not readers:
            return
        if "read_parameters" in cell:  # it has refused a value, and has said why
            return
        if readers.keys() & cells.annotations(cell):
            self._convert_again(readers)
        elif readers.keys() & cells.names_used(cell):
            display(Notice(_SKIPPED))

    def _convert_again(self, readers: dict[str, Reader]) -> None:
        """Sliders that are on the screen go on using the parameters, with no cell being run."""
        for name in readers.keys() & parameters.converted_in(self.namespace):
            with suppress(ValueError):  # the next cell will say what is wrong
                parameters.convert(self.namespace, name, readers[name])


_watcher = _Watcher(get_ipython()) if get_ipython() else None


def read(namespace: Namespace) -> dict[str, Reader]:
    """Convert each parameter in `namespace` that has a kind, and return their readers."""
    annotations = _annotations_outside_cells(namespace)
    watcher = _watcher if _watcher and _watcher.namespace is namespace else None
    if watcher:
        annotations |= watcher.annotations
    readers = _readers(annotations, namespace)
    parameters.read(namespace, **readers)
    if watcher:
        watcher.unread.clear()
    return readers
