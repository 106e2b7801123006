"""`python -m helpers` is the pd-gldpc command, as in earlier releases."""

import sys

from helpers.old_names import way_up

if __name__ == "__main__":
    sys.exit(way_up("main")())
