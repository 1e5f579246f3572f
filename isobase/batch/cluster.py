"""Runs cases on Dask distributed.

A Dask worker does not run a case itself. Each of its threads hands the case to a slot, as on one machine,
so no two analyses share a process, and a crash or a time-out spares the Dask worker.
"""

from __future__ import annotations

import contextlib
import queue
import sys
import time
import uuid
from collections.abc import Generator, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from isobase._version import __version__
from isobase.batch import cluster_slots
from isobase.batch.local import WAKE_SECONDS
from isobase.batch.outcome import Reply
from isobase.batch.slot import Work
from isobase.errors import AnalysisError, InputError

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0
_QUEUED_PER_THREAD = 2
_LEAST_QUEUED = 16  # an adaptive cluster grows only if it sees work waiting
_PATIENCE_SECONDS = 20.0


def run_on_cluster(
    work: Work, cases: Iterable[tuple[int, bytes]], scheduler: str | Client
) -> Generator[tuple[int, Reply]]:
    """Yield each case's number and reply as it ends. Closing the generator ends the cases under way."""
    with _client_of(scheduler) as client, contextlib.closing(_Submissions(client, work)) as submissions:
        for index, case in cases:
            while submissions.are_enough():
                yield from submissions.collect()
            submissions.add(index, case)
        while submissions.running:
            yield from submissions.collect()


@contextlib.contextmanager
def _client_of(scheduler: str | Client) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            'scheduler: Dask is not installed; run: python -m pip install "isobase[cluster]"'
        ) from None
    if isinstance(scheduler, distributed.Client):
        if scheduler.status != "running":
            raise InputError("scheduler: this Client is closed; open a new one")
        yield scheduler
        return
    fix = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(f"scheduler: {fix}, or a distributed.Client")
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"scheduler: nothing answers at '{scheduler}' ({error}); {fix}") from None
    with client:
        yield client


class _Submissions:
    """Keeps only a few cases for each thread with the scheduler, however long the batch is."""

    def __init__(self, client: Any, work: Work) -> None:
        self._client, self._batch = client, uuid.uuid4().hex
        # As a task of its own, the function travels once and survives the loss of a worker.
        self._work = client.submit(Work, work.function, work.timeout, key=f"isobase-work-{self._batch}")
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._threads, self._counted_at, self._staffed_at = 0, -_RECOUNT_SECONDS, time.monotonic()
        self.running: dict[Any, int] = {}

    def add(self, index: int, case: bytes) -> None:
        key = f"isobase-case-{self._batch}{index:08x}"
        future = self._client.submit(cluster_slots.run, self._batch, __version__, self._work, case, key=key)
        self.running[future] = index
        future.add_done_callback(self._ended.put)

    def are_enough(self) -> bool:
        return len(self.running) >= max(_LEAST_QUEUED, _QUEUED_PER_THREAD * self._threads)

    def collect(self) -> Iterator[tuple[int, Reply]]:
        """The next case to end, if one does soon."""
        from distributed import KilledWorker

        try:
            self._count_threads()
            future = self._ended.get(timeout=WAKE_SECONDS)
            if future.status in ("pending", "lost"):  # its worker died with the reply, so Dask runs it again
                future.add_done_callback(self._ended.put)
                return
            try:
                reply = future.result()
            except KilledWorker:
                reply = Reply(error="each Dask worker that took this case died")
        except queue.Empty:
            return
        except AnalysisError:
            raise
        except Exception as error:  # Dask passes on whatever the network or a worker raised
            raise AnalysisError(
                f"the cluster failed ({type(error).__name__}: {error}). "
                "See that the scheduler runs and that its workers have isobase, then run again to go on."
            ) from error
        index = self.running.pop(future)
        future.release()
        yield index, reply

    def _count_threads(self) -> None:
        now = time.monotonic()
        if now - self._counted_at < _RECOUNT_SECONDS:
            return
        self._threads, self._counted_at = sum(self._client.nthreads().values()), now
        if self._threads:
            self._staffed_at = now
        elif now - self._staffed_at > _PATIENCE_SECONDS:
            self._staffed_at = float("inf")
            print("Waiting for a Dask worker to join the scheduler.", file=sys.stderr)

    def close(self) -> None:
        with contextlib.suppress(Exception):  # a cluster that is gone has nothing left to end
            if self._client.status == "running":
                self._client.cancel([*self.running, self._work])
                self._client.run(cluster_slots.end, self._batch, on_error="ignore")
