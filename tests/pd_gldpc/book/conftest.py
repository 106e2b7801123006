"""The whole book, which takes a minute to export."""

import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    subprocess.run([sys.executable, "-m", "helpers", "export", "--output", folder], check=True)
    return folder
