"""What a format's reader finds in a file, before units are applied and the header's claims are checked."""

from dataclasses import dataclass

from isobase._arrays import Array
from isobase.errors import InputError
from isobase.motions._record import Direction


@dataclass(frozen=True, kw_only=True)
class Trace:
    """One component. `unit` is the size of the values' unit in m/s². None is what the file does not state."""

    values: Array
    unit: float | None
    dt: float | None
    component: str = ""
    direction: Direction = "unknown"
    stated_count: float | None = None
    stated_peak: str | None = None  # as printed, in the values' unit: its digits say how exact it is
    notes: tuple[str, ...] = ()


def not_acceleration(what: str) -> InputError:
    return InputError(f"it holds {what}, not an acceleration history; use the record's acceleration file")
