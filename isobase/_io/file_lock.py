"""One writer at a time, across threads and processes."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from isobase.errors import InputError


@contextmanager
def sole_writer(lock_file: Path, guarded: Path, wait: float = 0.0) -> Iterator[None]:
    """SQLite's lock on an empty file: it works on every system, and ends with the process that holds it."""
    with closing(sqlite3.connect(lock_file, timeout=wait, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN IMMEDIATE")  # of two that ask at once, exactly one gets this
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            raise InputError(
                f"{guarded} is in use by another run; wait for it to end, or put the results elsewhere"
            ) from None
        yield
