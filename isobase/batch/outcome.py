"""What became of one case."""

from dataclasses import dataclass
from typing import Any, Literal

from isobase.batch.codec import decode
from isobase.errors import AnalysisError

Status = Literal["done", "failed"]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one case."""

    status: Status
    """Whether it gave a complete value."""
    value: Any = None
    """What the function returned."""
    error: str | None = None
    """The cause of a failure on the first line, then the end of the case's log."""
    seconds: float = 0.0
    """The time that the case took when it was run, in s."""
    reused: bool = False
    """Whether it was answered from the store."""
    warnings: tuple[str, ...] = ()
    """Those that the case gave."""


@dataclass(frozen=True, slots=True)
class Reply:
    """An outcome as it travels and is stored, with its value encoded."""

    value: str | None = None
    error: str | None = None
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    timed_out: bool = False

    def outcome(self, *, reused: bool) -> Outcome:
        value = None if self.value is None else decode(self.value)
        status: Status = "done" if self.error is None else "failed"
        return Outcome(status, value, self.error, self.seconds, reused, self.warnings)


class IncompleteError(AnalysisError):
    """Raised by a case that has failed, yet has a value worth keeping."""

    def __init__(self, message: str, value: Any) -> None:
        super().__init__(message)
        self.value = value
