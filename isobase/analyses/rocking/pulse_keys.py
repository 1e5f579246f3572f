"""The keys that describe a pulse, by its own size or by the block's."""

from typing import Any, Literal, Self

from isobase._core import Spec, checks_keys, stated
from isobase._core.quantities import Phase, Positive, PulseAmplitude, PulseDuration, Ratio
from isobase.errors import InputError
from isobase.models import RigidBlock
from isobase.motions.pulses import PULSES, Cycles, GroundPulse
from isobase.units import g

A_BLOCK = "a rigid block"
_PAIRS = (("amplitude", "amplitude_coefficient"), ("duration", "frequency_ratio"))


class PulseKeys(Spec):
    """A pulse's shape, one key for its amplitude and one for its duration."""

    shape: Literal["rectangular", "sine", "ricker", "mavroeidis"] = "rectangular"
    """The shape of the acceleration pulse. "mavroeidis" is the near-fault pulse of Mavroeidis and
    Papageorgiou."""
    amplitude: PulseAmplitude | None = None
    """The peak ground acceleration ag of the pulse. Give this or `amplitude_coefficient`."""
    amplitude_coefficient: Ratio | None = None
    """The amplitude as μ = ag/(γ·g). The slenderness angle is γ = atan(b/h), with b half the distance between
    the outer rows and h the height of the mass centre."""
    duration: PulseDuration | None = None
    """tg: the length of the pulse, with all its cycles. Of a Ricker pulse it is the period at the peak of the
    Fourier spectrum, and the pulse lasts 2.5·tg. Give this or `frequency_ratio`."""
    frequency_ratio: Positive[Ratio] | None = None
    """The duration as ωp/p, with ωp = 1/tg for every shape (not 2π/tg). The frequency parameter is p =
    √(m·g·R/I), with R² = b² + h² and I about a corner."""
    cycles: Cycles | None = None
    """The number of cycles. Left out, it is 1 for a sine (0.5 is a half-sine) and 2 for a Mavroeidis pulse
    (their γ). The other shapes have none."""
    phase: Phase | None = None
    """The phase ν of a Mavroeidis pulse. Left out, it is 0. The other shapes have none."""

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
