"""The steady loop of a bilinear bearing along one line, in closed form."""

import math
from dataclasses import dataclass

from isobase.errors import InputError


@dataclass(frozen=True)
class Loop:
    """A closed, symmetric hysteresis loop."""

    amplitude: float
    """The peak displacement, in m."""
    force: float
    """The peak force, in N."""
    energy: float
    """The area that it encloses, in J."""

    @property
    def secant_stiffness(self) -> float:
        return self.force / self.amplitude

    @property
    def damping(self) -> float:
        """The viscous ratio that dissipates as much at resonance: E / (2π·F·D)."""
        return self.energy / (2 * math.pi * self.force * self.amplitude)


def bilinear_loop(
    k1: float, k2: float, yield_force: float, *, amplitude: float | None = None, force: float | None = None
) -> Loop:
    """The loop of a given displacement `amplitude` or peak `force`: E = 4·Qd·(D - Fy/k1)."""
    if not (0 <= k2 <= k1 and k1 > 0 and yield_force > 0):
        raise InputError("a loop needs 0 <= k2 <= k1 and a positive k1 and yield_force")
    if amplitude is None and force is not None:
        beyond = max(force - yield_force, 0.0)
        if beyond and k2 == 0:
            raise InputError("a bearing without hardening cannot carry more than its yield force")
        amplitude = (force - beyond) / k1 + (beyond and beyond / k2)
    elif force is not None:
        raise InputError("give amplitude or force, not both")
    if amplitude is None or not amplitude > 0:
        raise InputError("give a positive amplitude or force")
    slip = amplitude - yield_force / k1
    if slip <= 0:
        return Loop(amplitude, k1 * amplitude, 0.0)
    return Loop(amplitude, yield_force + k2 * slip, 4 * yield_force * (1 - k2 / k1) * slip)
