"""Shared by the tests of batches."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="uses signals or fork")

# Static and linear, so a case is quick and has a closed form: four bearings move amplitude / (4 k1).
LAYER = """
[model]
kind = "isolation-layer"
x = [-3, 3]
y = [-3, 3]
mass = "400 t"
bearing = { k1 = "1000 kN/m" }
"""
LOADED_LAYER = f"""{LAYER}
[analysis]
kind = "cyclic-load"
amplitude = "100 kN"
steps_per_cycle = 40
"""


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def words_in(path):
    return path.read_text().split() if path.exists() else []


@contextmanager
def python_running(folder, *arguments):
    """A Python process, which is killed if the test leaves it running."""
    command = [sys.executable, *map(str, arguments)]
    # Tests that run in the background ignore Ctrl-C, and a child would inherit that. It inherits no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        started = subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
    finally:
        signal.signal(signal.SIGINT, before)
    with started as process:
        try:
            yield process
        finally:
            process.kill()


def without_times(table):
    return table.drop(columns="seconds", errors="ignore")
