"""The pd-gldpc command."""

import argparse
import io
import sys
import warnings
from contextlib import suppress
from pathlib import Path

from helpers.show import parameters
from helpers.study.results import SCALES
from helpers.study.store import NOTEBOOKS
from helpers.support.clusters import Watch, watch_of
from helpers.support.paths import expanded
from helpers.support.workers import CORES, cluster
from pd_gldpc.command import lab
from pd_gldpc.remake import remaking
from pd_gldpc.remake.recipes import OF_THE_PAPER, RECIPES
from pd_gldpc.running import bundle
from pd_gldpc.sweep import sweep
from pd_gldpc.sweep.grid import read_grid

_AT_A_TIME = "notebooks that run at a time; default here: %(default)s"


def _make_results(options: argparse.Namespace, names: list[str], reuse: bool) -> int:
    """Follow these recipes. With `reuse`, a result that an earlier run has finished will do."""
    for name in names:
        parameters.refuse_unknown(name, RECIPES, "result")
    results = remaking.Anew("all", options.workers, cluster(options.scheduler), options.output)
    results.due = frozenset() if reuse else frozenset(names)
    for k, name in enumerate(names, 1):
        print(f"[{k}/{len(names)}] {name}", flush=True)
        if reuse and remaking.reusable(results, name):
            print(f"kept from an earlier run; `pd-gldpc remake {name}` makes it again", flush=True)
        elif reuse or name in results.due:  # or an earlier one of the names has needed it
            remaking.remake(results, name)
    print(f"The remade results are in {options.output.resolve() / 'results'}")
    return 0


def _remake(options: argparse.Namespace) -> int:
    return _make_results(options, options.names or list(RECIPES), reuse=not options.names)


def _watch_for(notebooks: list[Path], scheduler: str) -> Watch | None:
    """A watch on the cluster, if one of the `notebooks` uses it."""
    if scheduler and any("scheduler" in bundle.parameter_names(path) for path in notebooks):
        with suppress(OSError, ImportError):  # that notebook will say so, and the others still run
            return watch_of(cluster(scheduler))
    return None


def _reproduce(options: argparse.Namespace) -> int:
    sources = []
    for name in options.notebooks:
        folder = expanded(name)
        sources += bundle.notebooks(folder) if folder.is_dir() else [bundle.find(name)]
    if options.scale != "quick" and not sources:  # here, where the progress bars can be seen
        names = list(OF_THE_PAPER if options.scale == "paper" else RECIPES)
        _make_results(options, names, reuse=True)
    values = {name: getattr(options, name) for name in ("scale", "workers", "scheduler")}
    values["output"] = str(options.output)
    jobs = options.jobs if options.scale == "quick" else 1  # or two might remake the same result
    # Our later notebooks take longer, so they start first and the short ones fill the end.
    chosen = sources or bundle.notebooks()[::-1]
    watch = _watch_for(chosen, options.scheduler)
    failures = bundle.reproduce(chosen, options.output, values, jobs, watch)
    if options.scale == "quick" and not sources:  # this is the check before a class
        failures += lab.faults()
    for failure in failures:
        print(failure, file=sys.stderr)
    print(f"The executed notebooks are in {options.output.resolve()}")
    return 1 if failures else 0


def _copy(options: argparse.Namespace) -> int:
    for path in bundle.copy(options.folder, options.student):
        print(f"kept your version of {path}")
    print(f"The notebooks are in {options.folder.resolve()}")
    return 0


def _lab(options: argparse.Namespace) -> int:
    return lab.start(options.rest)


def _export(options: argparse.Namespace) -> int:
    from pd_gldpc.book.book import export  # it takes seconds, which a sweep need not wait

    folder = options.output or Path("output", "html-student" if options.student else "html")
    print(f"Open {export(options.source, folder, options.student).resolve()}")
    return 0


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name.strip(), value


def _sweep(options: argparse.Namespace) -> int:
    grid = read_grid(options.grid)
    varied: dict[str, list[object]] = {}
    for name, values in options.vary:
        varied.setdefault(name, []).extend(parameters.items(values))
    for name, value in options.set:
        grid.fixed[name] = value
        grid.vary.pop(name, None)
    grid.vary |= varied
    grid.x = options.x or grid.x
    grid.y = options.y or grid.y
    folder = options.output or Path("output", "sweeps", Path(options.grid).stem)
    left_out = () if options.whole else sweep.LEFT_OUT
    failures = sweep.sweep(grid, folder, options.jobs, cluster(options.scheduler), left_out)
    return 1 if failures else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("pd-gldpc", description="Partially doped GLDPC notebooks.")
    add = parser.add_subparsers(required=True, metavar="COMMAND").add_parser
    long = argparse.ArgumentParser(add_help=False)
    long.add_argument("--output", type=expanded, default=Path("output"), help="default: output")
    long.add_argument("--workers", type=parameters.count, default=CORES, help="default: all cores")
    long.add_argument("--scheduler", default="", help="the address of a Dask scheduler")

    command = add("reproduce", parents=[long], help="execute the notebooks")
    command.add_argument("notebooks", nargs="*", help="names, numbers or folders; default: all")
    command.add_argument(
        "--scale",
        choices=SCALES,
        default="quick",
        help="paper remakes the paper's long runs; all, ours too",
    )
    command.add_argument("--jobs", type=parameters.count, default=min(CORES, 2), help=_AT_A_TIME)
    command.set_defaults(run=_reproduce)

    command = add("remake", parents=[long], help="redo long runs, without the notebooks")
    command.add_argument(
        "names", nargs="*", help="results to make anew; default: all that are not made yet"
    )
    command.set_defaults(run=_remake)

    command = add("copy", help="hand out the notebooks, never overwriting a file")
    command.add_argument("folder", type=expanded)
    command.add_argument(
        "--student",
        action="store_true",
        help="leave out the solutions, and the pages on upgrading and contributing",
    )
    command.set_defaults(run=_copy)

    add("lab", help="open JupyterLab; other options go to it").set_defaults(run=_lab)

    command = add("export", help="write executed notebooks as a small HTML book")
    command.add_argument(
        "source", nargs="?", type=expanded, default=NOTEBOOKS, help="default: the bundled notebooks"
    )
    command.add_argument("--student", action="store_true", help="leave out the solutions")
    command.add_argument(
        "--output", type=expanded, help="default: output/html, or output/html-student"
    )
    command.set_defaults(run=_export)

    command = add("sweep", help="run a notebook over a grid of parameters")
    command.add_argument("grid", help="a notebook, a YAML file, or the name of a bundled grid")
    for flag, meaning in ("--vary", "values to sweep"), ("--set", "a value for every point"):
        command.add_argument(
            flag, type=_assignment, action="append", default=[], metavar="NAME=...", help=meaning
        )
    command.add_argument(
        "--x",
        help="the column along the plot; default: the first one swept, or for a FER the channel",
    )
    command.add_argument("--y", help="the column to plot; default: the first one reported")
    command.add_argument("--output", type=expanded, help="default: output/sweeps/GRID")
    command.add_argument("--jobs", type=parameters.count, default=CORES, help=_AT_A_TIME)
    command.add_argument("--scheduler", default="", help="the address of a Dask scheduler")
    command.add_argument("--whole", action="store_true", help="run the lessons and exercises too")
    command.set_defaults(run=_sweep)
    return parser


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = _parser()
    options, rest = parser.parse_known_args(arguments)
    if rest and options.run is not _lab:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    options.rest = rest
    return options


def _say_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"pd-gldpc: {message}", file=sys.stderr, flush=True)


def main(arguments: list[str] | None = None) -> int:
    """Run the command; returns its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # its encoding may lack a letter of some path
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _say_warning
            options = _options(arguments)
            return int(options.run(options))
    except (ValueError, OSError, ImportError) as error:
        print(f"pd-gldpc: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. The same command goes on from here.", file=sys.stderr)
        return 130
