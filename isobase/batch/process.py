"""One worker process, in a loky executor of its own, so that its death costs no other case."""

import contextlib
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from pathlib import Path
from typing import Any, TypeVar

from isobase.batch import guardian as _guardian
from isobase.batch import worker

_T = TypeVar("_T")

_THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS",
)
_POLL_SECONDS = 0.1
_EXIT_SECONDS = 3.0
_LOG_READ_BYTES = 50_000
_LOG_KEPT_CHARACTERS = 2_000
# In the stack that Python prints on a crash, the pool's own frames and the list of modules say nothing.
_POOL_FRAMES = re.compile(r'^  File "[^\n]*batch[/\\]worker\.py", line \d+ in run$.*', re.M | re.S)

_starting = threading.Lock()


class WorkerLost(Exception):
    """The process ended, or was told to, before it answered."""


class WorkerProcess:
    """`cores` is what a batch inside this worker may use. Once `cancelled` is set, no call waits."""

    def __init__(self, cores: int, cancelled: threading.Event) -> None:
        import loky

        self._cancelled = cancelled
        handle, log = tempfile.mkstemp(prefix="isobase-worker-", suffix=".log")
        os.close(handle)
        self._log = Path(log)
        environment = {
            **dict.fromkeys(_THREAD_VARIABLES, "1"),
            "PYTHONUNBUFFERED": "1",
            "PYTHONIOENCODING": "utf-8",
            "MPLBACKEND": "Agg",
            worker.LOG_VARIABLE: log,
            worker.CORES_VARIABLE: str(cores),
        }
        # The executor does not show its process, so note it as the context makes it.
        context = loky.backend.context.LokyContext()
        context.Process = self._make_process
        self._executor = loky.ProcessPoolExecutor(
            1, context=context, initializer=worker.prepare, env=environment
        )
        with _starting:
            # A daemon, as a Dask worker is, may have no children lest they outlive it. Ours have a guardian.
            parent = multiprocessing.current_process()
            daemon, parent.daemon = parent.daemon, False
            try:
                self._executor.submit(int)
            finally:
                parent.daemon = daemon
        self._guardian = subprocess.Popen(
            [sys.executable, "-I", "-S", _guardian.__file__, str(self._process.pid), log],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def _make_process(self, **options: Any) -> Any:
        from loky.backend.process import LokyProcess

        self._process = LokyProcess(**options)
        return self._process

    @property
    def exit_code(self) -> int | None:
        """None while it lives, and minus the signal's number if one ended it."""
        code: int | None = self._process.exitcode
        return code

    def memory(self) -> int:
        """Resident bytes."""
        import psutil

        try:
            return int(psutil.Process(self._process.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def call(self, function: Callable[[bytes], _T], argument: bytes, timeout: float | None = None) -> _T:
        """Raises `TimeoutError` or `WorkerLost`."""
        start = time.monotonic()
        try:
            future: Future[_T] = self._executor.submit(function, argument)
            while True:
                with contextlib.suppress(TimeoutError):
                    return future.result(_POLL_SECONDS)
                # The executor misses a death while a forked child keeps the worker's pipes open.
                if self._cancelled.is_set() or self.exit_code is not None:
                    raise WorkerLost
                if timeout is not None and time.monotonic() - start >= timeout:
                    raise TimeoutError
        except BrokenExecutor:
            self._process.join(_EXIT_SECONDS)
            raise WorkerLost from None

    def log_tail(self) -> str:
        """The end of what the present case has printed."""
        try:
            with self._log.open("rb") as file:
                file.seek(max(0, self._log.stat().st_size - _LOG_READ_BYTES))
                text = file.read().decode(errors="replace").replace("\r\n", "\n").replace("\0", "")
        except OSError as error:
            return f"(the log could not be read: {error.strerror})"
        return _POOL_FRAMES.sub("", text).strip()[-_LOG_KEPT_CHARACTERS:]

    def stop(self, *, idle: bool) -> None:
        """End it and all that it started. An idle worker first gets the chance to close its files."""
        if idle:
            self._executor.shutdown(wait=False)
            self._process.join(_EXIT_SECONDS)
        _guardian.kill_tree(self._process.pid)
        self._executor.shutdown(wait=False)
        self._process.join(_EXIT_SECONDS)
        self._guardian.kill()
        self._guardian.communicate()
        with contextlib.suppress(OSError):
            self._log.unlink()
