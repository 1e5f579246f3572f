"""What became of one case."""

from dataclasses import dataclass
from typing import Any, Literal

from isobase.batch._codec import decode


@dataclass(frozen=True, slots=True)
class Outcome:
    """`error` gives the cause on its first line, then the end of the case's log.

    `reused` says that the case was answered from the store, and `seconds` is then the time it once took.
    """

    status: Literal["done", "failed"]
    value: Any = None
    error: str | None = None
    seconds: float = 0.0
    reused: bool = False
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Reply:
    """An outcome as it travels and is stored, with its value encoded."""

    value: str | None = None
    error: str | None = None
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    timed_out: bool = False

    def outcome(self, *, reused: bool) -> Outcome:
        if self.value is None:
            return Outcome("failed", None, self.error, self.seconds, reused, self.warnings)
        return Outcome("done", decode(self.value), None, self.seconds, reused, self.warnings)
