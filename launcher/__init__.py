"""What run.py does before `helpers` is installed, so it imports the standard library alone.

commands      running the tests or the pd-gldpc command
environment   choosing the Python for that, and keeping .venv in working order
installing    putting the project into .venv, and explaining a failure
"""
