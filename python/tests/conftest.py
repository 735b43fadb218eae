import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "isotrope"


@pytest.fixture
def run(binary, tmp_path):
    """Runs the command line in a scratch folder, and insists on its exit status."""

    def call(*arguments, text="", status=0):
        done = subprocess.run(
            [binary, *map(str, arguments)], input=text, capture_output=True, text=True, cwd=tmp_path
        )
        assert done.returncode == status, done.stderr
        return done

    return call
