"""A place where cases run one after another, in a process that is replaced when it dies or wears out."""

import dataclasses
import signal
import threading
import time
from dataclasses import dataclass

from isobase.batch import worker as _worker
from isobase.batch.outcome import Reply
from isobase.batch.process import WorkerLost, WorkerProcess
from isobase.errors import AnalysisError

RECYCLE_AFTER_CASES = 2_000
RECYCLE_AFTER_GROWTH = 200 * 2**20  # bytes since the worker's first case

# When a whole job is killed the workers may go first. That is no failure of their cases, so wait this
# long for our own turn before recording one.
_KILLED_TOO_SECONDS = 1.0
_SIGNALS_FROM_OUTSIDE = ("SIGKILL", "SIGTERM", "SIGHUP", "SIGINT")


@dataclass(frozen=True)
class Work:
    """What a batch asks of every worker: its pickled function, and the limits on a case."""

    function: bytes
    timeout: float | None
    cores: int = 1


class Slot:
    def __init__(self, work: Work, cancelled: threading.Event) -> None:
        self._work, self._cancelled = work, cancelled
        self._process: WorkerProcess | None = None
        self._cases = self._first_memory = 0

    def run(self, case: bytes) -> Reply:
        process = self._ready_process()
        start = time.perf_counter()
        try:
            reply = process.call(_worker.run, case, self._work.timeout)
        except TimeoutError:
            limit = self._work.timeout or 0.0
            reply = Reply(error=f"timed out after {limit:g} s", seconds=limit, timed_out=True)
        except WorkerLost:
            seconds = time.perf_counter() - start
            reply = Reply(error=self._cause_of_death(process), seconds=seconds)
        else:
            reply = _with_log(reply, process)
            if self._is_worn(process):
                self.close()
            return reply
        reply = _with_log(reply, process)
        self.close(idle=False)
        return reply

    def close(self, *, idle: bool = True) -> None:
        if self._process is not None:
            self._process.stop(idle=idle)
            self._process = None

    def _ready_process(self) -> WorkerProcess:
        if self._process is not None and self._process.exit_code is None:
            return self._process
        self.close(idle=False)
        for _ in range(2):  # one death during start-up may be chance
            self._process, self._cases = WorkerProcess(self._work.cores, self._cancelled), 0
            try:
                problem = self._process.call(_worker.load, self._work.function)
            except WorkerLost:
                problem = f"{self._cause_of_death(self._process)}\n{self._process.log_tail()}".strip()
            if problem is None:
                return self._process
            self.close(idle=False)
            if self._cancelled.is_set():
                break
        raise AnalysisError(f"a worker could not load the batch's function: {problem}")

    def _is_worn(self, process: WorkerProcess) -> bool:
        self._cases += 1
        memory = process.memory()
        if self._cases == 1:
            self._first_memory = memory
        return self._cases >= RECYCLE_AFTER_CASES or memory - self._first_memory > RECYCLE_AFTER_GROWTH

    def _cause_of_death(self, process: WorkerProcess) -> str:
        code = process.exit_code
        if code is None:
            return "the worker was stopped"
        if code >= 0:
            return f"the worker exited with status {code} before it gave a result"
        name = next((known.name for known in signal.Signals if known == -code), f"signal {-code}")
        if name in _SIGNALS_FROM_OUTSIDE:
            self._cancelled.wait(_KILLED_TOO_SECONDS)
            return f"the worker was killed ({name}), by a user or for want of memory"
        return f"the worker crashed ({name})"


def _with_log(reply: Reply, process: WorkerProcess) -> Reply:
    if reply.error is None or not (tail := process.log_tail()):
        return reply
    return dataclasses.replace(reply, error=f"{reply.error}\nEnd of its log:\n{tail}")
