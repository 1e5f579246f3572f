"""One row of `isobase verify`."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Check:
    """A computed value beside an independent one."""

    name: str
    """What is compared."""
    found: float
    """The computed value, in SI."""
    expected: float
    """The independent value, in SI."""
    source: str
    """The closed form, table or solver behind `expected`."""
    tolerance: float
    """The largest `difference` that passes, as a ratio."""
    unit: str = ""
    """The unit in which both values are shown."""
    scale: float | None = None
    """What the difference is relative to, in SI. By default, `expected`."""
    disagreement: str | None = None
    """Why a published value is known not to be met. Such a check is listed, and does not fail."""

    @property
    def difference(self) -> float:
        """`found` less `expected`, as a ratio to `scale` or else to `expected`."""
        return (self.found - self.expected) / abs(self.expected if self.scale is None else self.scale)

    @property
    def agrees(self) -> bool:
        """Whether the difference is within the tolerance."""
        return abs(self.difference) <= self.tolerance

    @property
    def status(self) -> str:
        """ "pass", "known disagreement" or "FAIL"."""
        if self.agrees:
            return "pass"
        return "known disagreement" if self.disagreement and math.isfinite(self.found) else "FAIL"
