"""One component of a ground motion."""

from __future__ import annotations

import dataclasses
import hashlib
from dataclasses import dataclass

import numpy as np

from isobase._arrays import Array, frozen_array
from isobase._display import Displayable
from isobase.errors import InputError


@dataclass(frozen=True, eq=False)
class Record(Displayable):
    """Ground acceleration in m/s², sampled every `dt` seconds from time zero."""

    acceleration: Array = dataclasses.field(repr=False)
    dt: float
    name: str = "record"
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "acceleration", frozen_array(self.acceleration))

    @property
    def times(self) -> Array:
        return self.dt * np.arange(len(self.acceleration), dtype=float)

    @property
    def duration(self) -> float:
        return self.dt * (len(self.acceleration) - 1)

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def digest(self) -> str:
        """Identifies the content, whatever the name."""
        return hashlib.sha256(repr(self.dt).encode() + self.acceleration.tobytes()).hexdigest()

    def scaled(self, *, pga: float) -> Record:
        if self.pga == 0:
            raise InputError(f"{self.name} is zero throughout and cannot be scaled")
        return dataclasses.replace(self, acceleration=self.acceleration * (pga / self.pga))
