"""What runs inside a Dask worker: the slots of each batch, kept from one case to the next."""

import threading
from dataclasses import dataclass, field

from isobase._version import __version__
from isobase.batch.outcome import Reply
from isobase.batch.slot import Slot, Work
from isobase.errors import AnalysisError

# A client that was killed cannot end its batch, so slots that stay idle this long end themselves.
_IDLE_SECONDS = 20.0


@dataclass
class _Batch:
    cancelled: threading.Event = field(default_factory=threading.Event)
    idle: list[Slot] = field(default_factory=list)
    busy: int = 0
    started: int = 0


_batches: dict[str, _Batch] = {}
_lock = threading.Lock()


def run(name: str, version: str, work: Work, case: bytes) -> Reply:
    if version != __version__:
        raise AnalysisError(
            f"a Dask worker has isobase {__version__}, not {version}; install the same everywhere"
        )
    with _lock:
        if name not in _batches:
            _batches[name] = _Batch()
            threading.Thread(target=_end_when_idle, args=(name, _batches[name]), daemon=True).start()
        batch = _batches[name]
        slot = batch.idle.pop() if batch.idle else Slot(work, batch.cancelled)
        batch.busy += 1
        batch.started += 1
    try:
        return slot.run(case)
    finally:
        with _lock:
            batch.busy -= 1
            if is_kept := not batch.cancelled.is_set():
                batch.idle.append(slot)
        if not is_kept:
            slot.close()


def end(name: str) -> None:
    """End a batch's processes, whether idle or at work."""
    with _lock:
        batch = _batches.pop(name, _Batch())
        batch.cancelled.set()


def _end_when_idle(name: str, batch: _Batch) -> None:
    seen = 0
    while not batch.cancelled.wait(_IDLE_SECONDS):
        with _lock:
            if not batch.busy and batch.started == seen:
                _batches.pop(name, None)
                batch.cancelled.set()
            seen = batch.started
    for slot in batch.idle:
        slot.close()
