"""Set up an environment, then hand over to the pd-gldpc command. Needs Python 3.11 or later.

python run.py                    execute every notebook into output/
python run.py --scale paper      remake the paper's long runs first; "all" remakes ours too
python run.py lab                open the notebooks in JupyterLab
python run.py test               run ruff, mypy, pytest and nbval; --browser and --slow add tests
python run.py COMMAND ...        any other pd-gldpc command, such as sweep or export
"""

# Any Python must get as far as the sentence below, so this file has no modern syntax.
import platform
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "This is Python " + platform.python_version() + ", so please install Python 3.11 or later "
        "(3.13 suits every laptop) from https://www.python.org/downloads/ and use that."
    )

if __name__ == "__main__":
    from pathlib import Path

    sys.path.insert(0, str(Path(__file__).resolve().parent))  # PYTHONSAFEPATH would leave it out
    from launcher.commands import main

    if sys.argv[1:2] in (["-h"], ["--help"]):
        print(__doc__)
    else:
        sys.exit(main(sys.argv[1:]))
