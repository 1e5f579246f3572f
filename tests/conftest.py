import os
import subprocess
import sys
from pathlib import Path

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party records and measurements beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "records").is_dir():
        pytest.skip("needs third-party data in ../shared, which is not part of the project")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Run the command in a fresh process, in the test's own folder."""

    def run(*arguments):
        command = [sys.executable, "-m", "isobase", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)

    return run
