"""Finished cases in a SQLite file, each committed as it ends."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from isobase._io.file_lock import sole_writer
from isobase._version import __version__
from isobase.batch.outcome import Reply
from isobase.errors import AnalysisError, InputError

STORE_NAME = "cases.sqlite"
FORMAT_VERSION = 1

_APPLICATION_ID = 0x49534F42  # "ISOB"
_SCHEMA = f"""
BEGIN;
CREATE TABLE cases (
    key TEXT PRIMARY KEY, label TEXT NOT NULL, position INTEGER NOT NULL, version TEXT NOT NULL,
    inputs TEXT NOT NULL, value TEXT, error TEXT, seconds REAL NOT NULL, warnings TEXT NOT NULL,
    timed_out INTEGER NOT NULL
);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""
_REPLY = "value, error, seconds, warnings, timed_out"


class Store:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def get(self, key: str) -> Reply | None:
        row = self._connection.execute(f"SELECT {_REPLY} FROM cases WHERE key = ?", (key,)).fetchone()
        return _reply(*row) if row else None

    def put(self, key: str, label: str, position: int, inputs: str, reply: Reply) -> None:
        stored = (reply.value, reply.error, reply.seconds, json.dumps(reply.warnings), reply.timed_out)
        self._connection.execute(
            "INSERT OR REPLACE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (key, label, position, __version__, inputs, *stored),
        )


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Open or create a store for one run to write to."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: the store's folder cannot be made ({error.strerror})") from None
    with (
        _explained(path),
        sole_writer(path.with_name(f".{path.name}.lock"), path, wait=1),
        closing(sqlite3.connect(path, isolation_level=None)) as database,
    ):
        is_new = _is_new(database, path)
        # A commit then survives the death of the process without waiting for the disk.
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = NORMAL")
        if is_new:
            database.executescript(_SCHEMA)
        yield Store(database)


def stored_cases(path: Path) -> Iterator[tuple[str, str, Reply]]:
    """The label, encoded inputs and reply of each case in a store, even while a run is writing to it."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such store")
    with _explained(path), closing(sqlite3.connect(path)) as database:
        if not _is_new(database, path):
            query = f"SELECT label, inputs, {_REPLY} FROM cases ORDER BY label, position, rowid"
            for label, inputs, *reply in database.execute(query):
                yield label, inputs, _reply(*reply)


def _reply(value: str | None, error: str | None, seconds: float, warnings: str, timed_out: int) -> Reply:
    return Reply(value, error, seconds, tuple(json.loads(warnings)), bool(timed_out))


def _is_new(database: sqlite3.Connection, path: Path) -> bool:
    if database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0:
        return True
    if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise InputError(f"{path} is another program's database; choose another place for the results")
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, and this release reads format {FORMAT_VERSION}; "
            "upgrade isobase, or choose another place for the results"
        )
    return False


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorname", "")
        if code.startswith("SQLITE_BUSY"):
            raise InputError(
                f"{path} is in use by another run; wait for it to end, or put the results elsewhere"
            ) from None
        if code.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            raise InputError(f"{path} is damaged, or is not a store; move it away to start afresh") from None
        if code.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY")):
            raise InputError(f"{path} cannot be written; choose another place for the results") from None
        raise AnalysisError(
            f"{path} could not be written ({error}). The cases already in it are safe: "
            "free some disk space, then run again to go on."
        ) from None
