"""The keys that describe a pulse, by its own size or by the block's."""

from typing import Any, Literal, Self

from isobase._core.quantities import Phase, Positive, PulseAmplitude, PulseDuration, Ratio
from isobase._core.ranges import stated
from isobase._core.spec import Spec, checks_keys
from isobase.errors import InputError
from isobase.models.block.model import RigidBlock
from isobase.motions.pulses import PULSES, Cycles, GroundPulse
from isobase.units import g

A_BLOCK = "a rigid block"
_PAIRS = (("amplitude", "amplitude_coefficient"), ("duration", "frequency_ratio"))


class PulseKeys(Spec):
    """Give `amplitude` (ag) or `amplitude_coefficient`, μ = ag/(γ·g); and `duration` (tg) or
    `frequency_ratio`, ωp/p = 1/(p·tg). `cycles` and `phase` are for the shapes that have them.
    """

    shape: Literal["rectangular", "sine", "ricker", "mavroeidis"] = "rectangular"
    amplitude: PulseAmplitude | None = None
    amplitude_coefficient: Ratio | None = None
    duration: PulseDuration | None = None
    frequency_ratio: Positive[Ratio] | None = None
    cycles: Cycles | None = None
    phase: Phase | None = None

    @checks_keys
    def _check_pulse(self) -> Self:
        for pair in _PAIRS:
            given = sum(getattr(self, key) is not None for key in pair)
            if given == 2:
                raise InputError(f"give {' or '.join(pair)}, not both")
            if self._has_pulse() and not given:
                raise InputError(f"the pulse needs its {' or '.join(pair)}")
        if unused := self._shape_keys().keys() - PULSES[self.shape].model_fields.keys():
            raise InputError(f"a {self.shape} pulse has no {' or '.join(sorted(unused))}: leave it out")
        self._shaped(1.0, 1.0)
        return self

    def _has_pulse(self) -> bool:
        return any(getattr(self, key) is not None for pair in _PAIRS for key in pair)

    @property
    def _length_key(self) -> str:
        return "duration" if self.duration else "frequency_ratio"

    def _shape_keys(self) -> dict[str, Any]:
        return {key: value for key in ("cycles", "phase") if (value := getattr(self, key)) is not None}

    def _shaped(self, amplitude: float, duration: float) -> GroundPulse:
        keys = {"amplitude": amplitude, "duration": duration, **self._shape_keys()}
        return PULSES[self.shape](**{key: stated(value) for key, value in keys.items()})

    def _scaled_to(self, block: RigidBlock, coefficient: float, ratio: float) -> GroundPulse:
        """The pulse of this shape with that μ and ωp/p."""
        return self._shaped(
            coefficient * block.slenderness_angle * g, 1 / (ratio * block.frequency_parameter)
        )

    def _coordinates(self, block: RigidBlock) -> tuple[float, float]:
        """The pulse's μ and ωp/p."""
        coefficient = self.amplitude_coefficient or (self.amplitude or 0.0) / (block.slenderness_angle * g)
        return coefficient, self.frequency_ratio or 1 / (block.frequency_parameter * (self.duration or 1.0))

    def _pulse(self, block: RigidBlock) -> GroundPulse:
        scaled = self._scaled_to(block, *self._coordinates(block))
        return self._shaped(self.amplitude or scaled.amplitude, self.duration or scaled.duration)
