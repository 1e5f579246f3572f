"""A folder of results belongs to one run at a time."""

import contextlib
import sqlite3
import tempfile
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from isobase._core import warn
from isobase._io.file_lock import sole_writer
from isobase.errors import InputError

_LOCK = ".isobase.lock"
_claimed: ContextVar[Path | None] = ContextVar("claimed", default=None)


@contextlib.contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make the folder and keep other runs out of it. It goes again if it is new and nothing is put in it."""
    if _claimed.get() == folder.resolve():
        yield
        return
    is_new = _make(folder)
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(sole_writer(folder / _LOCK, folder))
        except sqlite3.Error as error:  # some network drives have no locks
            warn(f"{folder} could not be locked ({error}). Let no other run write to it at the same time.")
        stack.callback(_claimed.reset, _claimed.set(folder.resolve()))
        try:
            yield
        finally:
            if is_new and [each.name for each in folder.iterdir()] == [_LOCK]:
                stack.close()
                with contextlib.suppress(OSError):
                    (folder / _LOCK).unlink()
                    folder.rmdir()


def _make(folder: Path) -> bool:
    try:
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        is_file = isinstance(error, FileExistsError | NotADirectoryError)
        cause = "it is a file, or a file is in the way" if is_file else error.strerror
        raise InputError(
            f"{folder}: results cannot be written there ({cause}); name another folder"
        ) from None
    return is_new
