"""Runs cases in the caller's own process, where starting a worker would take longer than they do."""

from __future__ import annotations

import pickle
import time
from collections.abc import Generator, Iterable

from isobase._core import collecting
from isobase.batch.codec import encode
from isobase.batch.outcome import Reply
from isobase.batch.runner import Runner
from isobase.batch.slot import Work
from isobase.errors import IsobaseError


class _InProcess(Runner):
    def _replies(
        self, work: Work, cases: Iterable[tuple[int, bytes]], count: int
    ) -> Generator[tuple[int, Reply]]:
        function = pickle.loads(work.function)
        for index, case in cases:
            start, value, error = time.perf_counter(), None, None
            with collecting() as warnings:
                try:
                    value = encode(function(pickle.loads(case)))
                except IsobaseError as raised:
                    error = str(raised)
            yield index, Reply(value, error, time.perf_counter() - start, tuple(warnings))


def in_process(runner: Runner | None) -> Runner:
    """With the same store and progress. A cluster or a time limit still needs workers."""
    runner = runner or Runner()
    if runner.scheduler is not None or runner.timeout is not None:
        return runner
    return _InProcess(store=runner.store, retry_failed=runner.retry_failed, progress=runner.progress)
