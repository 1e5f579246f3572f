"""One row of `isobase verify`."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Check:
    """A computed value beside an independent one, both SI and shown in `unit`.

    `source` names the closed form, table or solver behind `expected`. `tolerance` is relative to `expected`,
    or to `scale` where that is given. `disagreement` says why a published value is known not to be met:
    such a row is listed, and does not fail.
    """

    name: str
    found: float
    expected: float
    source: str
    tolerance: float
    unit: str = ""
    scale: float | None = None
    disagreement: str | None = None

    @property
    def difference(self) -> float:
        return (self.found - self.expected) / abs(self.expected if self.scale is None else self.scale)

    @property
    def agrees(self) -> bool:
        return abs(self.difference) <= self.tolerance

    @property
    def status(self) -> str:
        if self.agrees:
            return "pass"
        return "known disagreement" if self.disagreement and math.isfinite(self.found) else "FAIL"
