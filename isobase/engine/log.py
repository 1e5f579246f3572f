"""What the solver did: its steps, each fallback, and what OpenSees printed."""

import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from isobase.engine.loading import ops
from isobase.engine.lock import exclusive

_KEPT_CHARACTERS = 20_000


@dataclass(frozen=True)
class Fallback:
    """One use of a fallback, after a step failed to converge."""

    stage: str
    """The stage of the analysis."""
    time: float
    """The domain's time at the start of the step: seconds, or a load factor."""
    remedy: str
    """What was tried: another algorithm, half steps or a shorter step."""
    converged: bool
    """Whether that succeeded."""


@dataclass(frozen=True)
class SolverLog:
    """What the solver did during an analysis."""

    steps: int = 0
    """The number of steps that converged."""
    iterations: int = 0
    """The number of iterations, with those of tries that failed."""
    retries: int = 0
    """The number of steps that failed at the first try."""
    fallbacks: tuple[Fallback, ...] = field(default=(), repr=False)
    """Each use of a fallback, in order."""
    messages: str = field(default="", repr=False)
    """The last 20,000 characters that OpenSees printed."""

    def remedies(self) -> dict[str, int]:
        """How often each fallback was used."""
        return dict(Counter(fallback.remedy for fallback in self.fallbacks))


@dataclass
class Tally:
    """A log while it is being written."""

    steps: int = 0
    iterations: int = 0
    retries: int = 0
    fallbacks: list[Fallback] = field(default_factory=list)
    messages: str = ""

    def add(self, logs: Iterable[SolverLog]) -> None:
        """Take in logs that were written elsewhere, as in a worker process."""
        for log in logs:
            self.steps += log.steps
            self.iterations += log.iterations
            self.retries += log.retries
            self.fallbacks += log.fallbacks
            self.messages = (self.messages + log.messages)[-_KEPT_CHARACTERS:]

    def log(self) -> SolverLog:
        return SolverLog(self.steps, self.iterations, self.retries, tuple(self.fallbacks), self.messages)


_current: ContextVar[Tally | None] = ContextVar("tally", default=None)


def is_recording() -> bool:
    return _current.get() is not None


def current_tally() -> Tally:
    return _current.get() or Tally()


@contextmanager
def recording(*, apart: bool = False) -> Iterator[Tally]:
    """Log the block's solving, and keep OpenSees off the terminal and other threads out of it.

    An enclosing block gets the log too, unless this one is kept `apart`.
    """
    tally, enclosing = Tally(), _current.get()
    token = _current.set(tally)
    try:
        with exclusive(), nullcontext() if enclosing else _messages_into(tally):
            yield tally
    finally:
        _current.reset(token)
        if not apart:
            current_tally().add([tally.log()])


@contextmanager
def _messages_into(tally: Tally) -> Iterator[None]:
    with tempfile.TemporaryDirectory(prefix="isobase-") as folder:
        # A batch worker names its own log, so that the messages outlive a crash.
        path = Path(os.environ.get("ISOBASE_WORKER_LOG") or Path(folder, "opensees.log"))
        start = path.stat().st_size if path.exists() else 0
        ops.logFile(str(path), "-append", "-noEcho")
        try:
            yield
        finally:
            ops.logFile(os.devnull)  # back on the terminal, for users who go on in raw OpenSeesPy
            if path.exists():
                with path.open("rb") as file:
                    file.seek(max(start, path.stat().st_size - _KEPT_CHARACTERS))
                    printed = file.read().decode(errors="replace")
                tally.messages = (tally.messages + printed)[-_KEPT_CHARACTERS:]
