"""`python -m pd_gldpc` is the pd-gldpc command."""

import sys

from pd_gldpc.command.cli import main

if __name__ == "__main__":
    sys.exit(main())
