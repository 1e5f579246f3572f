"""Runs cases in worker processes on this machine."""

import os
import threading
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from isobase.batch.outcome import Reply
from isobase.batch.slot import Slot, Work
from isobase.batch.worker import CORES_VARIABLE

# On Windows a wait without a limit does not hear Ctrl-C.
WAKE_SECONDS = 0.5


def in_worker() -> bool:
    return CORES_VARIABLE in os.environ


def usable_cores(asked: int | None) -> int:
    """Inside a worker, no more than that worker's share."""
    import loky

    if in_worker():
        share = int(os.environ[CORES_VARIABLE])
        return min(asked or share, share)
    return asked or int(loky.cpu_count())


def run_locally(work: Work, cases: Iterable[tuple[int, bytes]], workers: int) -> Generator[tuple[int, Reply]]:
    """Yield each case's number and reply as it ends. Closing the generator ends every worker."""
    cancelled = threading.Event()
    slots = [Slot(work, cancelled) for _ in range(workers)]
    free = list(slots)
    running: dict[Future[Reply], tuple[int, Slot]] = {}

    def collect() -> Generator[tuple[int, Reply]]:
        for future in wait(running, WAKE_SECONDS, FIRST_COMPLETED).done:
            index, slot = running.pop(future)
            free.append(slot)
            yield index, future.result()

    threads = ThreadPoolExecutor(workers, thread_name_prefix="isobase-slot")
    try:
        for index, case in cases:
            while not free:
                yield from collect()
            slot = free.pop()
            running[threads.submit(slot.run, case)] = index, slot
        while running:
            yield from collect()
    finally:
        cancelled.set()
        threads.shutdown()
        with ThreadPoolExecutor(workers) as closers:
            list(closers.map(Slot.close, slots))
