"""What runs inside a worker process."""

import contextlib
import faulthandler
import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

from isobase._core import collecting
from isobase._core.opensees_libraries import preload_blas
from isobase.batch.codec import encode
from isobase.batch.outcome import IncompleteError, Reply
from isobase.errors import IsobaseError

LOG_VARIABLE = "ISOBASE_WORKER_LOG"
CORES_VARIABLE = "ISOBASE_WORKER_CORES"

_function: Callable[[Any], Any]


def prepare() -> None:
    """Leave the terminal, and lead a process group, so that one signal ends all that a case starts."""
    import loky.process_executor

    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    else:
        os.setsid()
    log = os.open(os.environ[LOG_VARIABLE], os.O_WRONLY | os.O_APPEND)
    os.dup2(log, 1)
    os.dup2(log, 2)
    os.close(log)
    faulthandler.enable(all_threads=False)
    # For a function that imports OpenSeesPy itself. Should this fail, so will that import, with the reason.
    with contextlib.suppress(OSError):
        preload_blas()
    # The slot recycles this process. A replacement that loky started unasked would have no guardian.
    loky.process_executor._MAX_MEMORY_LEAK_SIZE = sys.maxsize


def load(function: bytes) -> str | None:
    """Take the batch's function. Returns the reason if that fails."""
    global _function
    try:
        _function = pickle.loads(function)
    except Exception as error:
        return _describe(error)
    return None


def run(case: bytes) -> Reply:
    os.ftruncate(1, 0)
    worker, start = os.getpid(), time.perf_counter()
    value = error = None
    with collecting() as warnings:
        try:
            value = encode(_function(pickle.loads(case)))
        except IncompleteError as raised:
            value, error = encode(raised.value), _describe(raised)
        except BaseException as raised:  # sys.exit() in a case fails that case
            error = _describe(raised)
            if not isinstance(raised, IsobaseError) and raised.__traceback__:
                traceback.print_tb(raised.__traceback__.tb_next)
    if os.getpid() != worker:  # a child that the case forked must not answer for it
        os._exit(1)
    return Reply(value, error, time.perf_counter() - start, tuple(warnings))


def _describe(error: BaseException) -> str:
    text = str(error) if isinstance(error, IsobaseError) else f"{type(error).__name__}: {error}"
    return text.encode(errors="backslashreplace").decode()
